"""Two real SLURM nodes, on a folder that looks and locks as NFS does."""

import signal
import subprocess

import pytest

from harness import PROGRAM, assert_same_bits, blinksweep, counts, run_sweep
from shims import open_in_h5py, preload
from test_slurm import cluster, pytestmark  # noqa: F401


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("whole"), "whole", realizations=4)


@pytest.fixture
def start(cluster, whole, tmp_path):  # noqa: F811
    steps = []

    def start_step(variables, *flags):
        settings = [f"{name}={value}" for name, value in variables.items()]
        steps.append(subprocess.Popen(
            ["srun", "--nodes=2", "--ntasks=2", "--mpi=pmix", "--kill-on-bad-exit", "--time=2",
             "env", *settings, PROGRAM, "run", whole.with_suffix(".yaml"), "-o", tmp_path / "a.h5",
             "--threads", "1", *flags], env=cluster.environment, stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True))
        return steps[-1]

    yield start_step
    for step in steps:
        step.terminate()
        step.communicate()


@pytest.mark.parametrize("shims", [["as_nfs"], ["no_locks", "as_nfs"]], ids=["local", "failing"])
def test_several_nodes_without_locks_are_refused_and_shards_are_named(start, tmp_path, shims):
    step = start({**preload(tmp_path, *shims), "NFS_NOLOCK": "1"})
    messages = step.stderr.read()
    assert step.wait() == 2 and messages.count("NFS without locks") == 1 and "--shard" in messages
    assert not list(tmp_path.glob("a.h5*"))


@pytest.fixture
def nfs(whole, tmp_path):
    """With the results file in place, so that a reader can be there first."""
    blinksweep("run", whole.with_suffix(".yaml"), "-o", tmp_path / "a.h5", "--time-limit", "0.001s",
               status=75)
    return preload(tmp_path, "as_nfs")


def await_warning(step):
    assert any("a reader holds a lock" in line and "HDF5_USE_FILE_LOCKING=FALSE" in line
               for line in step.stderr)


def test_a_reader_is_named_and_the_run_goes_on_when_it_leaves(start, nfs, whole, tmp_path):
    with open_in_h5py(tmp_path / "a.h5", nfs):
        step = start(nfs)
        await_warning(step)
        assert counts(tmp_path / "a.h5")[0] == 0
    assert step.wait() == 0
    assert_same_bits(tmp_path / "a.h5", whole)


def test_a_run_that_a_reader_holds_up_still_hears_signals(start, nfs, whole, tmp_path):
    with open_in_h5py(tmp_path / "a.h5", nfs):
        step = start(nfs)
        await_warning(step)
        step.send_signal(signal.SIGUSR1)
        assert "stopped by SIGUSR1 while a reader held up" in step.stderr.read()
        assert step.wait() in (75, 137, 143)  # srun gives the highest, and kills the other rank
    assert start(nfs).wait() == 0
    assert_same_bits(tmp_path / "a.h5", whole)


def test_a_reader_that_follows_the_advice_holds_nothing_up(start, nfs, whole, tmp_path):
    with open_in_h5py(tmp_path / "a.h5", {**nfs, "HDF5_USE_FILE_LOCKING": "FALSE"}):
        assert start(nfs).wait() == 0
    assert_same_bits(tmp_path / "a.h5", whole)
