"""Runs every benchmark, and prints the tables of docs/performance.md."""

import argparse
import os
import shutil
import statistics
import sys
from collections import defaultdict
from pathlib import Path
from typing import Callable, Iterable

from measurements import Bench, Run

CELLS = 51200
CORES = len(os.sched_getaffinity(0))
SHORT: dict[str, object] = {"trials": 30}
LARGE: dict[str, object] = {"trials": 10, "ring.clusters": 10240}
SWEEP: dict[str, object] = {"realizations": 4}
TINY: dict[str, object] = {"trials": 1, "ring.clusters": 16, "go_gr.reach": 1, "gr_go.reach": 1,
                           "gr_pc.reach": 1}
# One onset starts every conductance, and then nothing comes for two seconds.
SILENT: dict[str, object] = {**SHORT, "cs.sustained_rate": 0, "cs.background_rate": 0}
OTHER_TASKS: dict[str, dict[str, object]] = {
    "p_c = 0.003": {"p_c": 0.003}, "p_c = 0.3": {"p_c": 0.3}, "published": {"preset": "published"}}


def table(title: str, header: str, rows: Iterable[tuple[str, ...]]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def measure_runs(bench: Bench, rounds: int) -> tuple[dict[str, Run], dict[str, float]]:
    """The best of each. Rounds take turns, so that a slow spell of the machine hits all alike."""
    runs: dict[str, list[Run]] = defaultdict(list)
    numbers: dict[str, list[float]] = defaultdict(list)
    for number in range(rounds):
        print(f"round {number + 1} of {rounds}", file=sys.stderr)
        numbers["floor"].append(bench.floor(CELLS))
        runs["task"].append(bench.run({}))
        numbers["plan"].append(bench.planned_seconds({}))
        runs["short"].append(bench.run(SHORT))
        for name, settings in OTHER_TASKS.items():
            runs[name].append(bench.run(settings))
        numbers["large floor"].append(bench.floor(10 * CELLS))
        runs["large"].append(bench.run(LARGE))
        runs["tiny"].append(bench.run(TINY))
        runs["silent"].append(bench.run(SILENT))
        runs["crowded"].append(bench.run(SHORT, threads=4 * CORES))
        if "avx512" in bench.output(bench.program, "--version"):
            runs["AVX2"].append(bench.run({}, isa="avx2"))
    best = {name: min(all_runs, key=lambda run: run.seconds) for name, all_runs in runs.items()}
    return best, {name: min(values) for name, values in numbers.items()}


def speed_up(run_on: Callable[[int], Run], pairs: int) -> str:
    """Of two cores over one: the median and range over runs made back to back. Best times would
    be unfair to two cores, which a shared machine leaves quiet less often than one."""
    ratios = sorted(run_on(1).seconds / run_on(2).seconds for _ in range(pairs))
    return f"{statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"


def report_simulation(bench: Bench, rounds: int) -> None:
    run, number = measure_runs(bench, rounds)
    brian2 = bench.brian2(rounds)
    task, floor = run["task"], number["floor"]
    memory = [run[name].megabytes - run["tiny"].megabytes for name in ("task", "large")]

    table("Ratios", "Measure | Ratio | Target", [
        ("Brian2's time over ours, one core", f"{brian2 / task.step:.1f}", "50 or more"),
        ("our time over the floor", f"{task.step / floor:.2f}", "3 or less"),
        ("speed of 2 ranks over 1",
         speed_up(lambda cores: bench.run(SWEEP, ranks=cores), rounds + 2), "1.9"),
        ("speed of 2 threads over 1",
         speed_up(lambda cores: bench.run({}, threads=cores), rounds + 2), "1.6"),
        ("ten times the cells: time over that size's floor",
         f"{run['large'].step / number['large floor']:.2f}", "as at the usual size"),
        (f"ten times the cells: memory ({memory[0]:.0f} MB, then {memory[1]:.0f} MB)",
         f"{memory[1] / memory[0]:.1f}", "10"),
        ("ten times the trials: time", f"{task.seconds / run['short'].seconds:.1f}", "11 or less"),
        ("four threads to a core: time over one thread's",
         f"{run['crowded'].step / run['short'].step:.1f}", "4 or less"),
        ("a silent network: time over an active one's",
         f"{run['silent'].step / run['short'].step:.2f}", "1 or less"),
        ("`plan`'s estimate over the real time", f"{number['plan'] / task.seconds:.2f}",
         "0.7 to 1.3")])

    steps = {"calibrated, p_c = 0.029": task.step}
    steps.update({name: run[name].step for name in (*OTHER_TASKS, "AVX2") if name in run})
    steps.update({"Brian2, granular layer only": brian2, "the floor": floor})
    table("One step on one core", "Run | Microseconds | Over the floor",
          [(name, f"{step:.1f}", f"{step / floor:.1f}") for name, step in steps.items()])


def report_parts(bench: Bench) -> None:
    parts = bench.step_parts()
    table("Parts of a step", "Part | Share",
          [(name, f"{100 * time / sum(parts.values()):.0f}%") for name, time in parts.items()])


def report_engine(bench: Bench) -> None:
    rates = [
        ("10,000 small records", bench.task_rate({**TINY, "realizations": 10_000})),
        ("100,000 small records", bench.task_rate({**TINY, "realizations": 100_000})),
        ("2,000 records of the full study's size", bench.task_rate({"realizations": 2_000})),
        ("dispatch alone", bench.task_rate({**TINY, "realizations": 20_000}, "dispatch"))]
    table("The engine on empty tasks, 2 ranks (target: 500, at either count)",
          "Run | Tasks a second", [(name, f"{rate:,.0f}") for name, rate in rates])


def main() -> None:
    sections = ("simulation", "parts", "engine")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=3, help="each time is the best of this many")
    parser.add_argument("--only", choices=sections, action="append", help="run just this section")
    options = parser.parse_args()
    bench = Bench(options.build.resolve(), options.build.resolve() / "bench" / "scratch")

    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.startswith(("model name", "cpu family"))]
    print(f"{' family '.join(names[1::-1])}, {CORES} cores")
    print(bench.output(bench.program, "--version"), end="")
    chosen = options.only or sections
    try:
        if "simulation" in chosen:
            report_simulation(bench, options.rounds)
        if "parts" in chosen:
            report_parts(bench)
        if "engine" in chosen:
            report_engine(bench)
    finally:
        shutil.rmtree(bench.scratch, ignore_errors=True)


if __name__ == "__main__":
    main()
