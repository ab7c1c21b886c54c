"""Times `summary` and `plot` against an older build, on the same made-up files."""

import argparse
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="today's blinksweep")
    parser.add_argument("older", type=Path, help="the blinksweep to compare it with")
    parser.add_argument("--scratch", type=Path, default=Path(tempfile.gettempdir()))
    options = parser.parse_args()
    for name, times in compare(options.program, options.older, options.scratch).items():
        print(f"{name}: {times.wall_ratio:.2f} of the wall time ({times.today.wall:.1f} s against "
              f"{times.older.wall:.1f} s), and {times.cpu_ratio:.2f} of the CPU time "
              f"({times.today.cpu:.1f} s against {times.older.cpu:.1f} s)")


if __name__ == "__main__":
    main()
