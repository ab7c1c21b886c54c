"""Runs the real program for the tests, and reads what it writes."""

import contextlib
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import yaml

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("BLINKSWEEP", ROOT / "build" / "blinksweep")).resolve()

# A trial of this ring takes a few milliseconds. Its three blocks give threads something to share.
SMALL_RING = {"ring.clusters": 150, "ring.cluster_size": 10, "ring.purkinje_cells": 5,
              "gr_pc.reach": 50, "gr_go.weight": 1.25e-5, "gr_pc.weight": 0.05,
              "gr_bc.weight": 0.09}


def environment(**changes):
    variables = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    variables.pop("OMP_NUM_THREADS", None)
    # The tests run on one machine, and searching for networks takes most of a short run's time.
    variables.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader")
    return {**variables, **changes}


def command(*arguments, ranks=None):
    launcher = ["mpirun", "--oversubscribe", "-np", ranks] if ranks else []
    return [str(word) for word in (*launcher, PROGRAM, *arguments)]


def blinksweep(*arguments, ranks=None, status=0, env=None, timeout=300, **options):
    """Runs a command to its end, and checks its exit status unless `status` is None."""
    result = subprocess.run(command(*arguments, ranks=ranks), capture_output=True, text=True,
                            errors="replace", env=environment(**(env or {})), timeout=timeout,
                            stdin=subprocess.DEVNULL, **options)
    assert status is None or result.returncode == status, (result.returncode, result.stderr)
    assert "HDF5-DIAG" not in result.stderr
    return result


def write_sweep(path, parameters=None, ring=SMALL_RING, **top):
    """A calibrated sweep of two realizations and four trials, unless told otherwise."""
    values = {**ring, "trials": 4, **(parameters or {})}
    fixed = {name: value for name, value in values.items() if name not in top.get("axes", {})}
    sweep = {"preset": "calibrated", "seed": 1, "realizations": 2, "parameters": fixed, **top}
    path.write_text(yaml.safe_dump(sweep, sort_keys=False))
    return path


def run_sweep(folder, name, *flags, parameters=None, ring=SMALL_RING, status=0, **top):
    """Writes NAME.yaml, runs it on one thread, and returns the path of NAME.h5."""
    sweep = write_sweep(folder / f"{name}.yaml", parameters, ring, **top)
    blinksweep("run", sweep, "-o", folder / f"{name}.h5", "--threads", 1, "--quiet", *flags,
               status=status)
    return folder / f"{name}.h5"


def summary(results, *flags):
    return json.loads(blinksweep("summary", results, "--format", "json", *flags).stdout)


def counts(results):
    report = json.loads(blinksweep("status", results, "--json").stdout)
    return report["done"], report["failed"], report["pending"]


def datasets(results):
    """Every dataset of the root group."""
    with h5py.File(results, "r") as file:
        return {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def assert_same_bits(results, expected):
    found, wanted = datasets(results), datasets(expected)
    assert found.keys() == wanted.keys()
    assert np.all(wanted["status"] == 1)
    for name, values in wanted.items():
        assert found[name].shape == values.shape, name
        if values.dtype == object:  # text, whose bytes here would be addresses
            assert found[name].tolist() == values.tolist(), name
        else:
            assert found[name].tobytes() == values.tobytes(), name


def done_tasks(results):
    """The (point, realization) pairs that the file calls done; none if there is no file yet."""
    if not results.exists():
        return set()
    with h5py.File(results, "r") as file:
        return {tuple(task) for task in np.argwhere(file["status"][()] == 1)}


def wait_for(condition, seconds=120, pause=0.01):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(pause)
    return value


class Job:
    """A run in the background, in a session of its own, so that all its processes can be found."""

    def __init__(self, *arguments, ranks=None, env=None):
        self.process = subprocess.Popen(
            command(*arguments, ranks=ranks), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE, text=True, env=environment(**(env or {})),
            start_new_session=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill_all()
        self.process.communicate()

    def processes(self):
        found = []
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                state, _, _, session = stat.read_text().rpartition(")")[2].split()[:4]
                if int(session) == self.process.pid and state != "Z":
                    found.append(int(stat.parent.name))
        return found

    def rank(self, number):
        """The process of an MPI rank."""
        mark = f"\0OMPI_COMM_WORLD_RANK={number}\0".encode()
        return next(pid for pid in self.processes()
                    if mark in b"\0" + Path(f"/proc/{pid}/environ").read_bytes())

    def kill_all(self):
        while processes := self.processes():
            for pid in processes:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)

    def finish(self, seconds=60):
        """Waits for the end, and returns the exit status and the messages."""
        _, messages = self.process.communicate(timeout=seconds)
        return self.process.returncode, messages
