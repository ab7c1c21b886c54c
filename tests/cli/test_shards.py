import shutil

import h5py
import pytest

from harness import (assert_same_bits, blinksweep, counts, done_tasks, run_sweep, summary,
                     write_sweep)

SWEEP = {"realizations": 3, "axes": {"p_c": [0.1, 0.01, 0.03]}}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("whole"), "whole", **SWEEP)


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    return [run_sweep(folder, f"part{i}", "--shard", f"{i}/4", **SWEEP) for i in range(4)]


def test_merged_shards_equal_one_run(parts, whole, tmp_path):
    assert [counts(part) for part in parts] == [(3, 0, 0), (2, 0, 0), (2, 0, 0), (2, 0, 0)]
    result = blinksweep("merge", *reversed(parts), parts[0], "-o", tmp_path / "all.h5")
    assert "missing" not in result.stderr
    assert_same_bits(tmp_path / "all.h5", whole)
    assert summary(tmp_path / "all.h5") == summary(whole)


def test_missing_tasks_are_listed_and_a_run_fills_them(parts, whole, tmp_path):
    merged = tmp_path / "all.h5"
    message = blinksweep("merge", *parts[1:], "-o", merged).stderr
    assert "3 tasks missing" in message
    lines = [line for line in message.splitlines() if line.startswith("  point")]
    assert {int(line.split()[1]) for line in lines} == {point for point, _ in done_tasks(parts[0])}
    blinksweep("run", whole.with_suffix(".yaml"), "-o", merged)
    assert_same_bits(merged, whole)


def test_merging_into_an_earlier_merge_keeps_what_it_holds(parts, whole, tmp_path):
    blinksweep("merge", *parts[:2], "-o", tmp_path / "all.h5")
    blinksweep("merge", *parts[2:], "-o", tmp_path / "all.h5")
    assert_same_bits(tmp_path / "all.h5", whole)


def test_a_damaged_record_is_not_merged(parts, tmp_path):
    spoilt = shutil.copy(parts[0], tmp_path)
    with h5py.File(spoilt, "r+") as file:
        file["variety"][min(done_tasks(parts[0]))] = 1
    assert "damaged" in blinksweep("merge", spoilt, *parts[1:], "-o", tmp_path / "all.h5").stderr
    assert counts(tmp_path / "all.h5") == (8, 0, 1)


@pytest.mark.parametrize("change, says", [
    ({"seed": 2}, "seed"), ({"parameters": {"isi": 300}}, "isi"),
    ({"axes": {"p_c": [0.2]}}, "other points")])
def test_parts_of_different_sweeps_are_refused(parts, tmp_path, change, says):
    other = run_sweep(tmp_path, "other", "--shard", "1/4", **{**SWEEP, **change})
    assert says in blinksweep("merge", parts[0], other, "-o", tmp_path / "all.h5", status=2).stderr
    assert not (tmp_path / "all.h5").exists()
    before = other.read_bytes()
    blinksweep("merge", *parts, "-o", other, status=2)
    assert other.read_bytes() == before


def test_a_shard_with_no_tasks_is_complete(tmp_path):
    assert counts(run_sweep(tmp_path, "empty", "--shard", "5/9")) == (0, 0, 0)


def test_lone_runs_side_by_side_do_not_share_a_temporary_folder(tmp_path):
    """One that ended could remove it just as another started. Here no folder can be made."""
    (tmp_path / "file").touch()
    blinksweep("run", write_sweep(tmp_path / "a.yaml"), "-o", tmp_path / "a.h5",
               env={"OMPI_MCA_orte_tmpdir_base": str(tmp_path / "file" / "folder")})
    assert counts(tmp_path / "a.h5") == (2, 0, 0)
