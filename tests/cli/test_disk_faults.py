"""Full disks, missing folders, and file systems without locks."""

import os
import resource
import shutil
import subprocess
import tempfile

import pytest

from harness import (PROGRAM, Job, assert_same_bits, blinksweep, counts, done_tasks, environment,
                     run_sweep, wait_for, write_sweep)
from shims import preload


@pytest.fixture
def sweep(tmp_path):
    return write_sweep(tmp_path / "sweep.yaml")


def test_a_missing_folder_or_a_folder_as_the_file_is_named(sweep, tmp_path):
    assert "does not exist" in blinksweep("run", sweep, "-o", tmp_path / "no/a.h5", status=2).stderr
    assert "is a folder" in blinksweep("run", sweep, "-o", tmp_path, status=2).stderr


def test_a_folder_that_is_not_writable_is_named(sweep):
    with tempfile.TemporaryDirectory() as folder:
        program = shutil.copy(PROGRAM, folder)
        shutil.copy(sweep, folder)
        os.chmod(folder, 0o555)
        result = subprocess.run([program, "run", sweep.name, "-o", "a.h5"], cwd=folder, text=True,
                                capture_output=True, env=environment(HOME=folder),
                                user="nobody" if os.geteuid() == 0 else None)
    assert result.returncode == 2 and "is not writable" in result.stderr


def test_a_full_disk_is_found_first_and_the_old_file_is_kept(sweep, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400k", "tmpfs", disk],
                      capture_output=True).returncode != 0:
        pytest.skip("mounting a small disk needs root")
    try:
        blinksweep("run", sweep, "-o", disk / "a.h5")
        result = blinksweep("run", sweep, "-o", disk / "a.h5", "--set", "realizations=100",
                            status=2)
        assert "not enough disk space" in result.stderr and "running" not in result.stderr
        assert counts(disk / "a.h5") == (2, 0, 0) and os.listdir(disk) == ["a.h5"]
    finally:
        subprocess.run(["umount", disk], check=True)


def test_a_limit_on_file_size_is_found_before_any_simulation(sweep, tmp_path):
    result = blinksweep(
        "run", sweep, "-o", tmp_path / "a.h5", status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)))
    assert "File too large" in result.stderr and "running" not in result.stderr
    assert os.listdir(tmp_path) == [sweep.name]


@pytest.mark.parametrize("rank", [0, 1])
def test_a_write_that_fails_ends_the_run_and_keeps_finished_tasks(tmp_path, rank):
    whole = run_sweep(tmp_path, "whole", parameters={"trials": 20}, realizations=24)
    words = "run", whole.with_suffix(".yaml"), "-o", tmp_path / "a.h5"
    with Job(*words, ranks=2) as job:
        done = wait_for(lambda: done_tasks(tmp_path / "a.h5"))
        resource.prlimit(job.rank(rank), resource.RLIMIT_FSIZE, (1000, 1000))
        status, messages = job.finish()
    assert status == 1 and messages.count("blinksweep: error") == 1
    assert "check the disk" in messages and "HDF5-DIAG" not in messages
    assert done <= done_tasks(tmp_path / "a.h5")
    blinksweep(*words)
    assert_same_bits(tmp_path / "a.h5", whole)


def test_without_locks_it_warns_and_goes_on(sweep, tmp_path):
    result = blinksweep("run", sweep, "-o", tmp_path / "a.h5", env=preload(tmp_path, "no_locks"))
    assert "warning: cannot lock" in result.stderr
    assert counts(tmp_path / "a.h5") == (2, 0, 0)
