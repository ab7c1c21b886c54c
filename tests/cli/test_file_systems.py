"""NFS on one node, locks, syncs, lost writes, and paths that MPI-IO misreads."""

import os
import signal

import h5py
import pytest

from fits import WEIGHT, needs_optimiser, write_fit
from harness import (Job, assert_same_bits, blinksweep, counts, done_tasks, run_sweep, wait_for,
                     write_sweep)
from shims import open_in_h5py, preload


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("whole"), "whole", parameters={"trials": 20},
                     realizations=12)


def unstarted(whole, results):
    """The words of a run, whose file already exists."""
    words = "run", whole.with_suffix(".yaml"), "-o", results, "--threads", 1
    blinksweep(*words, "--time-limit", "0.001s", status=75)
    return words


@pytest.mark.parametrize("ranks", [None, 2])
def test_on_one_node_a_reader_on_nfs_holds_nothing_up(whole, tmp_path, ranks):
    nfs = preload(tmp_path, "as_nfs")
    words = unstarted(whole, tmp_path / "a.h5")
    with open_in_h5py(tmp_path / "a.h5", nfs):
        assert "holds a lock" not in blinksweep(*words, ranks=ranks, env=nfs, timeout=120).stderr
    assert_same_bits(tmp_path / "a.h5", whole)


def test_a_site_that_turns_hdf5s_locks_on_locks_nothing_here(whole, tmp_path):
    words = unstarted(whole, tmp_path / "a.h5")
    with open_in_h5py(tmp_path / "a.h5", {}):
        blinksweep(*words, env={"HDF5_USE_FILE_LOCKING": "TRUE"})
    assert_same_bits(tmp_path / "a.h5", whole)


def test_on_one_node_nfs_needs_no_locks(whole, tmp_path):
    result = blinksweep("run", whole.with_suffix(".yaml"), "-o", tmp_path / "a.h5", ranks=2,
                        env=preload(tmp_path, "no_locks", "as_nfs"))
    assert "warning: cannot lock" in result.stderr
    assert_same_bits(tmp_path / "a.h5", whole)


@pytest.mark.parametrize("kind, options, local", [
    ("lustre", "rw,localflock,lazystatfs", "localflock"), ("lustre", "rw,flock", ""),
    ("nfs", "rw,nolock,local_lock=all", "local_lock=all"), ("nfs4", "rw,local_lock=flock", "")])
def test_a_lock_that_other_nodes_do_not_see_is_reported(tmp_path, kind, options, local):
    results = tmp_path / "my scratch" / "a.h5"
    results.parent.mkdir()
    # Only the deepest mount above the file counts.
    (tmp_path / "mounts").write_text(f"disk {tmp_path}/my\\040scratch {kind} {options} 0 0\n"
                                     f"disk {tmp_path}/my\\040scratch/a lustre localflock 0 0\n"
                                     f"disk {tmp_path} lustre localflock 0 0\n")
    mounted = {**preload(tmp_path, "mount_table"), "MOUNT_TABLE": str(tmp_path / "mounts")}
    messages = blinksweep("run", write_sweep(tmp_path / "a.yaml"), "-o", results, "--time-limit",
                          "0.001s", env=mounted, status=75).stderr
    assert messages.count(f"mounted with {local}") == bool(local)
    status = blinksweep("status", results, env=mounted).stdout
    assert f"no run {'on this node ' * bool(local)}is writing" in status


@needs_optimiser
def test_a_fit_syncs_each_batch_and_never_the_same_bytes_twice(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT,
                      [{"measure": "gr_rate_trial", "value": 20, "within": 0.001}], realizations=1,
                      fit={"evaluations": 6, "check_realizations": 2})
    messages = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--threads", 1,
                          env=preload(tmp_path, "log_syncs")).stderr
    syncs = [line for line in messages.splitlines() if line.startswith("synced a.h5 ")]
    assert len(set(syncs)) == len(syncs) >= 3  # the ends of the range, a root, and its check


@pytest.mark.parametrize("dataset", ["status", "tasks/checksum"])
def test_a_write_that_the_file_system_lost_is_no_success(whole, tmp_path, dataset):
    results = tmp_path / "a.h5"
    words = unstarted(whole, results)
    with h5py.File(results) as file:
        offset, size = file[dataset].id.get_offset(), file[dataset].dtype.itemsize
    with Job(*words, "--quiet") as job:
        wait_for(lambda: (0, 0) in done_tasks(results))
        os.kill(job.process.pid, signal.SIGSTOP)
        with open(results, "r+b") as file:
            os.pwrite(file.fileno(), bytes(size), offset)
        os.kill(job.process.pid, signal.SIGCONT)
        status, messages = job.finish()
    assert status == 1 and "lacks 1 task on reading it back" in messages
    assert "--shard" in messages and "point 0: realization 0" in messages
    blinksweep(*words)
    assert_same_bits(results, whole)


@pytest.mark.parametrize("ranks", [None, 2])
@pytest.mark.parametrize("component", ["^ompio", "ompio"])  # ROMIO's name holds its version
def test_a_colon_in_the_path_is_no_drivers_name(tmp_path, ranks, component):
    results = tmp_path / "12:30" / "a:b.h5"
    results.parent.mkdir()
    (tmp_path / "scratch").mkdir()
    blinksweep("run", write_sweep(tmp_path / "sweep.yaml"), "-o", results, ranks=ranks,
               env={"OMPI_MCA_io": component, "TMPDIR": str(tmp_path / "scratch")})
    assert counts(results) == (2, 0, 0) and os.listdir(results.parent) == [results.name]
    assert not list((tmp_path / "scratch").glob("blinksweep*"))
