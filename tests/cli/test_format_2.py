"""Files that the release of format 2 wrote. Never write them anew: every version must open them."""

import shutil

import h5py
import pytest

from fits import fit, history, needs_optimiser
from harness import assert_same_bits, blinksweep, counts, datasets, summary
from plot_fixtures import plot
from test_format_1 import DATA, assert_keeps_the_old_csv, run_on, simulates

TRACE = DATA / "format-2-trace.h5"


def kept(name):
    return DATA / f"format-2-{name}.h5"


def copy_of(name, folder):
    """With its own sweep file beside it."""
    with h5py.File(kept(name)) as file:
        (folder / f"{name}.yaml").write_bytes(file["sweep/text"][0])
    return shutil.copy(kept(name), folder / f"{name}.h5")


def assert_keeps_the_old_records(results, name):
    now = datasets(results)
    for dataset, values in datasets(kept(name)).items():
        if values.dtype == "float32":
            assert now[dataset][:, :2].tobytes() == values.tobytes(), dataset


def tasks_of_fit(path):
    """By key: why it failed, and the sums that it holds."""
    with h5py.File(path) as file:
        rows = zip(*(file["tasks"][name][()] for name in ("key", "failure", "pool")))
        return {key: (failure, pool.tobytes()) for key, failure, pool in rows}


@pytest.mark.parametrize("name", ["run", "protocol", "fit"])
def test_it_opens_with_the_summary_that_it_had(name):
    assert_keeps_the_old_csv(kept(name))
    assert "complete" in blinksweep("status", kept(name)).stdout


def test_a_fits_narrow_intervals_are_taken_anew_from_its_tasks():
    report = summary(kept("fit"))
    with h5py.File(kept("fit")) as file:
        assert [file[f"check/reached{end}"][0, 1] for end in ("", "_low", "_high")] == [10, 10, 15]
    target = report["fits"][0]["targets"][1]
    # The strength is 10 and 15 Hz in each alone, and t is 12.706 standard errors of 2.5 Hz.
    assert [target[f"reached{end}"] for end in ("", "_low", "_high")] == pytest.approx(
        [10, 0, 10 + 12.706 * 2.5], abs=0.001)
    assert any("only a rough guide" in warning for warning in report["warnings"])


def test_a_sampled_axis_has_the_scale_of_its_sweep_file():
    assert summary(kept("run"), "--detail")["axes"][0]["scale"] == "log"


@pytest.mark.parametrize("name, flags, figure", [("protocol", ["--trace", TRACE], "trace-rasters"),
                                                 ("fit", [], "targets")])
def test_it_is_plotted(name, flags, figure, tmp_path):
    plot(kept(name), tmp_path, *flags)
    assert (tmp_path / f"{figure}.png").exists()


def test_a_task_replays_with_the_spikes_that_it_had(tmp_path):
    if simulates("trace", kept("protocol"), "--point", 1, "--realization", 1, "--trials", 5, "-o",
                 tmp_path / "trace.h5"):
        with h5py.File(tmp_path / "trace.h5") as now, h5py.File(TRACE) as then:
            for name in ("weights", "spikes/gr/node_ids", "spikes/cn/timestamps"):
                assert now[name][()].tobytes() == then[name][()].tobytes()


@pytest.mark.parametrize("name, points", [("run", 3), ("protocol", 2)])
def test_a_run_resumes_extends_and_merges_with_the_same_bits(name, points, tmp_path):
    results = copy_of(name, tmp_path)
    with h5py.File(results, "r+") as file:
        file["status"][:, 1] = 0
        file["cn_rate"][:, 1] = 0
    if not simulates(*run_on(results)):
        return
    assert_same_bits(results, kept(name))
    blinksweep(*run_on(results, "realizations=3"))
    blinksweep("merge", kept(name), results, "-o", tmp_path / "merged.h5")
    assert counts(tmp_path / "merged.h5") == (3 * points, 0, 0)
    assert_keeps_the_old_records(tmp_path / "merged.h5", name)


@needs_optimiser
def test_a_fit_goes_on_from_its_tasks_to_the_answer_of_a_new_one(tmp_path):
    results, more = copy_of("fit", tmp_path), ("--set", "fit.evaluations=9")
    sweep = results.with_suffix(".yaml")
    if not simulates("fit", sweep, "-o", results, *more):
        return
    assert summary(results) == fit(sweep, *more, output=tmp_path / "new.h5")
    assert history(results) == history(tmp_path / "new.h5")

    # Whatever pagmo's version, the first candidate is the same: 2 conditions, 2 realizations.
    old, new = tasks_of_fit(kept("fit")), tasks_of_fit(tmp_path / "new.h5")
    assert len(old.keys() & new.keys()) >= 4
    for key in old.keys() & new.keys():
        assert new[key][0] == old[key][0] and new[key][1].startswith(old[key][1])


@pytest.mark.parametrize("command, name", [("run", "fit"), ("merge", "fit"), ("trace", "fit"),
                                           pytest.param("fit", "run", marks=needs_optimiser)])
def test_a_command_for_the_other_kind_of_file_refuses_it_unchanged(command, name, tmp_path):
    files = {each: copy_of(each, tmp_path) for each in ("run", "fit")}
    words = {"merge": [files[name], "-o", tmp_path / "out.h5"],
             "trace": [files[name], "--point", 0, "--realization", 0, "-o", tmp_path / "out.h5"]}
    refusal = blinksweep(command, *words.get(command, [tmp_path / f"{command}.yaml", "-o",
                                                       files[name]]), status=2)
    assert "blinksweep fit" in refusal.stderr
    assert files[name].read_bytes() == kept(name).read_bytes()
