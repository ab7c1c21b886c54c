"""Runs the real program for the tests, and reads what it writes."""

import contextlib
import functools
import json
import os
import signal
import subprocess
import time
import uuid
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


@functools.cache
def open_mpi():
    """Whether the program is built with Open MPI, and not with MPICH."""
    return "Open MPI" in blinksweep("--version").stdout


def command(*arguments, ranks=None, mpirun_flags=()):
    launcher = []
    if ranks:
        launcher = ["mpirun", *["--oversubscribe"] * open_mpi(), *mpirun_flags, "-np", ranks]
    return [str(word) for word in (*launcher, PROGRAM, *arguments)]


def blinksweep(*arguments, ranks=None, mpirun_flags=(), status=0, env=None, timeout=300, **options):
    """Runs a command to its end, and checks its exit status unless `status` is None."""
    result = subprocess.run(command(*arguments, ranks=ranks, mpirun_flags=mpirun_flags),
                            capture_output=True, text=True, errors="replace", timeout=timeout,
                            env=environment(**(env or {})), stdin=subprocess.DEVNULL, **options)
    assert status is None or result.returncode == status, (result.returncode, result.stderr)
    assert "HDF5-DIAG" not in result.stderr
    return result


def configure(folder, *options):
    """Runs CMake for FOLDER/build, and returns its exit status and its messages as one line."""
    result = subprocess.run(["cmake", "-S", ROOT, "-B", folder / "build", *options],
                            capture_output=True, text=True)
    return result.returncode, " ".join(result.stderr.split())


def failed_configuration(folder, *options):
    status, message = configure(folder, *options)
    assert status != 0
    return message


def preset_values(preset):
    table = json.loads(blinksweep("params", "--preset", preset, "--json").stdout)
    return {name: entry["value"] for name, entry in table.items()}


def write_sweep(path, parameters=None, ring=SMALL_RING, **top):
    """A calibrated sweep of two realizations and four trials, unless told otherwise."""
    values = {**ring, **({} if "protocol" in top else {"trials": 4}), **(parameters or {})}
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


def processes_with(**variables):
    """The living processes that started with these variables in their environment."""
    wanted = {f"{name}={value}".encode() for name, value in variables.items()}
    found = []
    for path in Path("/proc").glob("[0-9]*/environ"):
        with contextlib.suppress(OSError):
            if wanted <= set(path.read_bytes().split(b"\0")):
                found.append(int(path.parent.name))
    return found


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def rank_process(number, **variables):
    """The process of an MPI rank, in the job that these variables mark."""
    for name in ("PMIX_RANK", "PMI_RANK"):
        for pid in processes_with(**variables, **{name: number}):
            return pid
    raise LookupError(f"there is no rank {number} with {variables}")


class Job:
    """A run in the background. A mark in the environment finds all its processes."""

    def __init__(self, *arguments, ranks=None, env=None, **options):
        self.mark = {"BLINKSWEEP_TEST_JOB": uuid.uuid4().hex}
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE}
        self.process = subprocess.Popen(
            command(*arguments, ranks=ranks), env=environment(**(env or {}), **self.mark),
            text=True, start_new_session=True, **{**streams, **options})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill_all()
        self.process.communicate()

    def processes(self):
        return processes_with(**self.mark)

    def rank(self, number):
        return rank_process(number, **self.mark)

    def kill_all(self):
        # A dying process loses its environment before its files, so follow it to its end.
        killed = {self.process.pid} if self.process.poll() is None else set()
        while processes := {*self.processes(), *filter(is_alive, killed)}:
            killed = processes
            for pid in processes:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)

    def finish(self, seconds=60):
        """Waits for the end, and returns the exit status and the messages."""
        _, messages = self.process.communicate(timeout=seconds)
        return self.process.returncode, messages
