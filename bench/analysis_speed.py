"""Times `summary` and `plot` against an older build, on the same made-up files."""

import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from made_up_results import make_results

MANY_POINTS: dict[str, object] = {
    "preset": "calibrated", "realizations": 4, "parameters": {"trials": 40},
    "axes": {"isi": list(range(250, 650, 25)), "us.rate": list(range(10, 42, 2)),
             "p_c": np.geomspace(0.003, 0.3, 10).round(4).tolist()}}
PAPERS_SIZE: dict[str, object] = {
    "preset": "calibrated", "realizations": 100, "parameters": {"trials": 300},
    "axes": {"p_c": np.geomspace(0.003, 0.3, 13).round(4).tolist()}}


class Seconds(NamedTuple):
    wall: float
    cpu: float  # of the command and all its processes


class Comparison(NamedTuple):
    today: Seconds
    older: Seconds

    @property
    def wall_ratio(self) -> float:
        return self.today.wall / self.older.wall

    @property
    def cpu_ratio(self) -> float:
        return self.today.cpu / self.older.cpu


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _timed(*words: object) -> Seconds:
    wall, cpu = time.perf_counter(), _cpu_seconds()
    subprocess.run([str(word) for word in words], capture_output=True, check=True)
    return Seconds(time.perf_counter() - wall, _cpu_seconds() - cpu)


def compare(program: Path, older: Path, scratch: Path) -> dict[str, Comparison]:
    """By the name of the case. Its files take 400 MB in a folder within `scratch`."""
    scratch.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=scratch) as name:
        folder = Path(name)
        many = make_results(older, MANY_POINTS, folder / "many.h5")
        papers = make_results(older, PAPERS_SIZE, folder / "papers.h5")
        return {
            "`summary` of 2,560 points": Comparison(
                _timed(program, "summary", many), _timed(older, "summary", many)),
            "`plot` at the paper's size": Comparison(
                _timed(program, "plot", papers, "-o", folder / "today"),
                _timed(older, "plot", papers, "-o", folder / "older"))}
