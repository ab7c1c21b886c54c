"""The single measurements that the report is made of."""

import json
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import h5py

Settings = dict[str, object]
PARTS = "granular layer", "readouts", "measures of the layer"


@dataclass(frozen=True)
class Run:
    seconds: float  # of the whole command
    step: float  # the first task's wall time over its steps, in microseconds
    megabytes: float  # the largest resident size of a process


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path
    other_program: Path | None = None  # in place of the build's own

    @property
    def program(self) -> Path:
        return self.other_program or self.build / "blinksweep"

    def output(self, *words: object, text: str = "") -> str:
        return subprocess.run([str(word) for word in words], input=text, stdout=subprocess.PIPE,
                              text=True, check=True).stdout

    def fresh_files(self, settings: Settings) -> tuple[Path, Path]:
        """A sweep file, and the name of a results file that does not exist yet."""
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir(parents=True)
        top = {"preset": "calibrated", "realizations": 1, "axes": {}}
        sweep = {name: settings.get(name, default) for name, default in top.items()}
        if "fit" in settings:
            sweep["fit"] = settings["fit"]
        sweep["parameters"] = {name: value for name, value in settings.items() if name not in sweep}
        (self.scratch / "sweep.yaml").write_text(json.dumps(sweep))
        return self.scratch / "sweep.yaml", self.scratch / "results.h5"

    def run(self, settings: Settings, threads: int = 1, ranks: int = 0,
            isa: str = "") -> Run:
        sweep, results = self.fresh_files(settings)
        launcher = ["mpirun", "--oversubscribe", "-np", str(ranks)] if ranks else []
        # A child of this process would inherit its peak memory; GNU time's child does not.
        peak = self.scratch / "kilobytes"
        start = time.perf_counter()
        subprocess.run(
            ["time", "--format=%M", f"--output={peak}", *launcher, str(self.program), "run",
             str(sweep), "-o", str(results), "--quiet", "--threads", str(threads)],
            stderr=subprocess.DEVNULL, env={**os.environ, "BLINKSWEEP_ISA": isa}, check=True)
        seconds = time.perf_counter() - start
        with h5py.File(results) as file:
            steps = file["parameters"].attrs["preparation"] + 2000 * len(file["trial"])
            return Run(seconds, 1e6 * file["tasks/seconds"][0, 0] / steps,
                       int(peak.read_text()) * 1024 / 1e6)

    def fit_seconds(self, settings: Settings) -> float:
        sweep, results = self.fresh_files(settings)
        start = time.perf_counter()
        self.output(self.program, "fit", sweep, "-o", results, "--quiet", "--threads", 1)
        return time.perf_counter() - start

    def run_apart(self, settings: Settings, copies: int) -> float:
        """The seconds that separate processes take over the same sweep, all at once."""
        benches = [replace(self, scratch=self.scratch / str(copy)) for copy in range(copies)]
        with ThreadPoolExecutor(copies) as pool:
            runs = [pool.submit(bench.run, settings) for bench in benches]
        seconds: list[float] = [run.result().seconds for run in runs]
        return max(seconds)

    def floor(self, cells: int) -> float:
        return float(self.output(self.build / "bench" / "floor", cells))

    def brian2(self, rounds: int) -> float:
        peer = Path(__file__).with_name("brian2_peer.py")
        report = self.output(sys.executable, peer, "--trials", 3, "--rounds", rounds,
                             text=self.output(self.program, "params", "--json"))
        return float(json.loads(report.splitlines()[-1])["step_microseconds"])

    def planned_seconds(self, settings: Settings) -> float:
        plan = self.output(self.program, "plan", self.fresh_files(settings)[0], "--json")
        return 3600 * float(json.loads(plan)["core_hours"])

    def task_rate(self, settings: Settings, mode: str = "write") -> float:
        return float(self.output("mpirun", "--oversubscribe", "-np", 2,
                                 self.build / "bench" / "empty_tasks",
                                 *self.fresh_files(settings), mode))

    def fit_overhead(self, settings: Settings, ranks: int) -> tuple[float, float]:
        """A fit's core-seconds for each task: inside simulation, and outside it."""
        report = self.output("mpirun", "--oversubscribe", "-np", ranks,
                             self.build / "bench" / "fit_overhead", *self.fresh_files(settings))
        numbers = [float(word) for word in report.split()]
        whole, inside, tasks = (sum(numbers[column::3]) for column in range(3))
        return inside / tasks, (whole - inside) / tasks

    def step_parts(self) -> dict[str, list[float]]:
        """For each layout of the readouts, the microseconds a step of each of PARTS."""
        report = self.output(self.build / "bench" / "step_parts", "--benchmark_format=json")
        return {entry["name"].split("/")[1].replace("_", " "): [entry[part] for part in PARTS]
                for entry in json.loads(report)["benchmarks"]}
