"""One flipped bit in what a file says of itself, or in a fit's answer."""

import shutil
import struct
from pathlib import Path

import h5py
import pytest

from damage import flip_in_dataset, flip_in_only, item_checksum, items_of
from fits import WEIGHT, endless_fit, fit, needs_optimiser, write_fit
from harness import Job, blinksweep, run_sweep, summary, wait_for
from plot_fixtures import plot, record_trace

SEED, ISI = 1234567891011, 432.1


def copied(path, folder):
    return Path(shutil.copy(path, folder))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("results"), "a", parameters={"isi": ISI}, seed=SEED,
                     axes={"p_c": [0.03, 0.1], "gr_go.wiring": ["cell"]},
                     derived={"us.rate": "20+100*p_c"})


@pytest.fixture(scope="module")
def trace(results):
    return record_trace(results, results.with_name("trace.h5"))


@pytest.fixture(scope="module")
def answered(tmp_path_factory):
    sweep = write_fit(tmp_path_factory.mktemp("fit") / "a.yaml", WEIGHT,
                      [{"measure": "gr_rate_trial", "value": 30, "within": 3}],
                      fit={"evaluations": 4, "check_realizations": 2}, axes={"p_c": [0.03]})
    fit(sweep)
    return sweep.with_suffix(".h5")


def assert_checksums_follow_the_manual(path, *covered):
    with h5py.File(path) as file:
        items = items_of(file)
        assert set(covered) <= set(items)
        assert [item_checksum(file, item) for item in items] == file["checksums/crc"][()].tolist()


def test_the_checksums_follow_the_manual(results, trace):
    assert_checksums_follow_the_manual(results, "p_c", "gr_go.wiring", "bin", "@shard_index",
                                       "parameters@isi", "sweep@axes", "tasks@fields")
    assert_checksums_follow_the_manual(trace, "@realization", "weights", "activity/gr_rate")


@pytest.mark.parametrize("spoil, says", [
    (lambda path: flip_in_dataset(path, "p_c", 6, 4), "the dataset p_c"),  # 0.03 becomes 0.015
    (lambda path: flip_in_dataset(path, "phase"), "the dataset phase"),
    (lambda path: flip_in_only(path, struct.pack("<d", ISI)), "the attribute isi of parameters"),
    (lambda path: flip_in_only(path, struct.pack("<Q", SEED)), "the attribute seed"),
    (lambda path: flip_in_only(path, b"realizations: 2", 14), "the dataset sweep/text"),
    (lambda path: flip_in_only(path, b"20+100*p_c\0", 1), "the attribute formula of us.rate")])
def test_a_flipped_bit_in_a_design_is_named_by_every_command(results, tmp_path, spoil, says):
    copy, other = copied(results, tmp_path), tmp_path / "other"
    spoil(copy)
    before = copy.read_bytes()
    for words in (["status"], ["summary"], ["plot", "-o", other], ["trace", "-o", other],
                  ["merge", "-o", other], ["run", results.with_suffix(".yaml"), "-o"]):
        assert f"damaged (wrong checksum for {says})" in blinksweep(*words, copy, status=2).stderr
    assert copy.read_bytes() == before and not other.exists()


def test_a_users_notes_and_labels_are_no_damage(results, tmp_path):
    copy = copied(results, tmp_path)
    with h5py.File(copy, "r+") as file:
        file.attrs["note"] = "for the thesis"
        file["mine"] = [1, 2]
        file["p_c"].attrs["long_name"] = "probability"
    assert summary(copy) == summary(results)


def test_without_its_checksums_a_file_is_taken_as_it_is_and_a_merge_adds_them(results, tmp_path):
    copy = copied(results, tmp_path)
    with h5py.File(copy, "r+") as file:
        del file["checksums"]
    assert summary(copy) == summary(results)
    blinksweep("merge", copy, "-o", tmp_path / "merged.h5")
    assert_checksums_follow_the_manual(tmp_path / "merged.h5", "p_c")


@pytest.mark.parametrize("dataset", ["weights", "activity/pc_rate", "spikes/pc/timestamps"])
def test_a_flipped_bit_in_a_trace_is_not_drawn(results, trace, tmp_path, dataset):
    copy = copied(trace, tmp_path)
    flip_in_dataset(copy, dataset, 20)
    message = plot(results, tmp_path / "figures", "--trace", copy, status=1).stderr
    assert "trace.h5 is damaged" in message and "Traceback" not in message


@needs_optimiser
@pytest.mark.parametrize("dataset", ["mf_gr.weight", "searched", "loss", "state", "p_c",
                                     "check/reached", "check/reached_low"])
def test_a_flipped_bit_in_an_answer_is_refused_and_then_repaired(answered, tmp_path, dataset):
    copy = copied(answered, tmp_path)
    flip_in_dataset(copy, dataset)
    for command in ("summary", "status"):
        message = blinksweep(command, copy, status=2).stderr
        assert f"wrong checksum for the dataset {dataset})" in message and "repairs" in message
    message = blinksweep("fit", answered.with_suffix(".yaml"), "-o", copy).stderr
    assert "is repaired" in message and "nothing to run" in message
    assert summary(copy, "--detail") == summary(answered, "--detail")


@needs_optimiser
def test_a_flipped_bit_in_a_fits_sweep_file_is_refused(answered, tmp_path):
    copy = copied(answered, tmp_path)
    flip_in_only(copy, b"value: 30", 8)
    before = copy.read_bytes()
    for words in (["summary"], ["fit", answered.with_suffix(".yaml"), "-o"]):
        assert "checksum for the dataset sweep/text" in blinksweep(*words, copy, status=2).stderr
    assert copy.read_bytes() == before


@needs_optimiser
def test_a_flipped_bit_in_an_unfinished_fit_is_noticed(tmp_path):
    sweep, path = endless_fit(tmp_path / "a.yaml", 10_000), tmp_path / "a.h5"
    with Job("fit", sweep, "-o", path, "--threads", 1):
        wait_for(lambda: path.exists() and summary(path)["fits"][0]["evaluations"] > 1)
    assert summary(path)["finished"] is False
    flip_in_dataset(path, "gr_go.weight", 8)
    assert "checksum for evaluation 1 of point 0" in blinksweep("summary", path, status=2).stderr
    assert fit(sweep, "--set", "fit.evaluations=2") == summary(path)
