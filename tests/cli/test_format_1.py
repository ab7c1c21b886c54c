"""Files that the release of format 1 wrote. Never write them anew: every version must open them."""

import csv
import io
import json
import shutil
import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest

from golden import model_version
from harness import Job, blinksweep, counts, datasets, done_tasks, summary, wait_for
from plot_fixtures import draw, plot, study_of

DATA = Path(__file__).with_name("data")
KEPT = DATA / "format-1.h5"
SHARD = DATA / "format-1-shard.h5"
# In the order of the checksum.
FIELDS = """gr_rate_onset gr_rate_trial gr_rate_break go_rate_trial activation_trial
    activation_break matching_index input_matching_index reproducibility variety time_contrast
    pc_rate cn_rate io_rate pf_weight ltd ltp io_excitation io_inhibition""".split()


@pytest.fixture
def copy(tmp_path):
    with h5py.File(KEPT) as file:
        (tmp_path / "format-1.yaml").write_bytes(file["sweep/text"][0])
    return Path(shutil.copy(KEPT, tmp_path))


def simulates(*words, status=0):
    """Runs a command that simulates on an old file. False if the model has changed since, in which
    case it must be refused."""
    if model_version() == 1:
        blinksweep(*words, status=status)
        return True
    assert "model_version" in blinksweep(*words, status=2).stderr
    return False


def run_on(results, *settings):
    overrides = [word for setting in settings for word in ("--set", setting)]
    return "run", results.with_suffix(".yaml"), "-o", results, "--threads", 1, *overrides


def is_from_an_interval(name):
    """Those of the releases were too narrow."""
    return name.endswith(("_low", "_high")) or name == "saturated"


def assert_keeps_the_old_csv(results):
    """Every column is in its place, with its old values. Returns the new columns' names."""
    now = list(csv.reader(io.StringIO(blinksweep("summary", results, "--format", "csv").stdout)))
    then = list(csv.reader(io.StringIO(results.with_suffix(".csv").read_text())))
    assert now[0][:len(then[0])] == then[0]
    for row, old in zip(now[1:], then[1:], strict=True):
        assert [pair for pair in zip(then[0], row) if not is_from_an_interval(pair[0])] == [
            pair for pair in zip(then[0], old) if not is_from_an_interval(pair[0])]
    return now[0][len(then[0]):]


def assert_keeps_the_old_records(results):
    kept, now = datasets(KEPT), datasets(results)
    done = kept["status"] == 1
    for name in FIELDS:
        assert now[name][:4, :2][done].tobytes() == kept[name][done].tobytes(), name


def assert_checksums_follow_the_manual(results):
    with h5py.File(results) as file:
        tasks = file["tasks"]
        names = tasks.attrs["fields"].decode().split() if "recorded" in tasks else FIELDS
        for task in done_tasks(results):
            record = b"".join(file[name][task].tobytes() for i, name in enumerate(names)
                              if "recorded" not in tasks or tasks["recorded"][task][i])
            assert tasks["checksum"][task] == zlib.crc32(struct.pack("<QQ", *task) + record)


def test_it_opens_whole_with_the_summary_that_it_had():
    assert counts(KEPT) == (5, 2, 1)
    assert "diverged" in blinksweep("status", KEPT).stdout
    now, then = summary(KEPT), json.loads(KEPT.with_suffix(".json").read_text())
    assert then.keys() <= now.keys()
    for point, expected in zip(now["points"], then["points"], strict=True):
        assert expected.keys() <= point.keys()
        kept = {name: value for name, value in expected.items() if not is_from_an_interval(name)}
        assert {name: point[name] for name in kept} == pytest.approx(kept, rel=1e-9)


def test_the_csv_keeps_its_columns_and_new_ones_come_last():
    assert assert_keeps_the_old_csv(KEPT)[:3] == ["us_spikes", "us_spikes_low", "us_spikes_high"]


def test_its_checksums_are_as_the_manual_specifies():
    assert_checksums_follow_the_manual(KEPT)


def test_what_it_lacks_is_standard_or_not_recorded():
    report = summary(KEPT, "--detail")
    assert report["provenance"]["parameters"]["us.probability"] == 1
    assert (report["recorded"]["us_spikes"], report["recorded"]["ltd"]) == (0, 5)
    assert [point["us_spikes"] for point in report["points"]] == [None] * 4
    assert any("us_spikes is not recorded" in warning for warning in report["warnings"])


def test_it_is_plotted_with_its_trace_and_a_sentence_for_what_it_lacks(tmp_path):
    plot(KEPT, tmp_path, "--trace", DATA / "format-1-trace.h5")
    assert (tmp_path / "trace-rasters.png").exists() and not (tmp_path / "puff.png").exists()
    assert "us_spikes is not recorded" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_trace_from_a_newer_release_is_named(tmp_path):
    trace = shutil.copy(DATA / "format-1-trace.h5", tmp_path)
    with h5py.File(trace, "r+") as file:
        file["parameters"].attrs["us.colour"] = 1.0
    assert "newer release" in plot(KEPT, tmp_path / "figures", "--trace", trace, status=2).stderr


def test_its_tasks_replay_with_the_spikes_that_they_had(tmp_path):
    if simulates("trace", KEPT, "--point", 1, "--realization", 1, "--trials", 2, "-o",
                 tmp_path / "trace.h5"):
        with h5py.File(tmp_path / "trace.h5") as now, h5py.File(DATA / "format-1-trace.h5") as then:
            for name in ("weights", "spikes/gr/node_ids", "spikes/io/timestamps"):
                assert now[name][()].tobytes() == then[name][()].tobytes()


def test_it_resumes_in_place_with_the_same_bits(copy):
    with h5py.File(copy, "r+") as file:
        file["status"][:] = 0
    if simulates(*run_on(copy), status=1):
        assert counts(copy) == (6, 2, 0)
        assert datasets(copy).keys() == datasets(KEPT).keys()
        assert_keeps_the_old_records(copy)


def test_an_extension_records_the_new_dataset_for_the_new_tasks(copy):
    if not simulates(*run_on(copy, "realizations=3"), status=1):
        return
    assert_keeps_the_old_records(copy)
    assert_checksums_follow_the_manual(copy)
    report, spikes = summary(copy), datasets(copy)["us_spikes"]
    assert any("recorded for 4 of the 9 finished tasks" in text for text in report["warnings"])
    assert np.isnan(spikes[1, :2]).all()
    point = report["points"][1]
    assert point["us_spikes"] == pytest.approx(spikes[1, 2, :3].mean())
    assert point["us_spikes_low"] is None and point["late_ltd_low"] is not None
    assert not isinstance(draw(study_of(copy), "puff"), str)
    for realization in (0, 2):
        blinksweep("trace", copy, "--point", 1, "--realization", realization, "-o",
                   copy.with_name("trace.h5"))


def test_it_extends_along_the_new_parameter_and_refuses_another_value(copy):
    if simulates(*run_on(copy, "axes.us.probability=[0.5, 1]"), status=1):
        assert list(datasets(copy)["us.probability"]) == [1] * 4 + [0.5] * 4
        assert_keeps_the_old_records(copy)
        shutil.copy(KEPT, copy)
        refusal = blinksweep(*run_on(copy, "us.probability=0.5"), status=2).stderr
        assert "us.probability is 0.5, not 1" in refusal


def test_a_kill_while_it_is_rebuilt_loses_nothing(copy):
    if simulates(*run_on(copy), status=1):
        before = copy.read_bytes()
        with Job(*run_on(copy, "realizations=20000")):
            wait_for(copy.with_suffix(".h5.building").exists, pause=0.001)
        assert copy.read_bytes() == before or counts(copy)[0] >= 6
        assert_keeps_the_old_records(copy)


def test_a_shard_owns_the_tasks_that_it_owned(tmp_path):
    blinksweep("run", SHARD.with_suffix(".yaml"), "--shard", "0/3", "-o", tmp_path / "new.h5")
    assert done_tasks(tmp_path / "new.h5") == done_tasks(SHARD)
    assert counts(SHARD) == (6, 0, 0)


def test_an_old_shard_merges_with_new_ones(tmp_path):
    sweep, merged = SHARD.with_suffix(".yaml"), tmp_path / "merged.h5"
    new = [tmp_path / f"{index}.h5" for index in range(3)]
    for index, part in enumerate(new):
        blinksweep("run", sweep, "--shard", f"{index}/3", "-o", part)
    if not simulates("merge", SHARD, *new[1:], "-o", merged):
        return
    assert counts(merged) == (16, 0, 0) and summary(merged)["recorded"]["us_spikes"] == 10
    assert_checksums_follow_the_manual(merged)
    mixed = datasets(merged)
    # Of two copies of a task, the fuller is kept.
    blinksweep("merge", new[0], SHARD, "-o", merged)
    assert summary(merged)["recorded"]["us_spikes"] == 16
    for name in FIELDS:
        assert datasets(merged)[name].tobytes() == mixed[name].tobytes(), name
