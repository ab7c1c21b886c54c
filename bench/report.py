"""Runs every benchmark, and prints the tables of docs/performance.md."""

import argparse
import json
import os
import shutil
import statistics
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Iterable

import analysis_speed
import python_overhead
from measurements import PARTS, Bench, Run, Settings

CELLS = 51200
CORES = len(os.sched_getaffinity(0))
SHORT: Settings = {"trials": 30}
LARGE: Settings = {"trials": 5, "ring.clusters": 10240}
TINY: Settings = {"trials": 1, "ring.clusters": 16, "go_gr.reach": 1, "gr_go.reach": 1,
                  "gr_pc.reach": 1}
# One onset starts every conductance, and then nothing comes for two seconds.
SILENT: Settings = {**SHORT, "cs.sustained_rate": 0, "cs.background_rate": 0}
OTHER_TASKS: dict[str, Settings] = {
    "calibrated, p_c = 0.029": {}, "p_c = 0.003": {"p_c": 0.003}, "p_c = 0.3": {"p_c": 0.3},
    "published": {"preset": "published"}}


def table(title: str, header: str, rows: Iterable[tuple[str, ...]]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def spread(ratios: Iterable[float], digits: int = 2) -> str:
    ordered = sorted(ratios)
    least, most = ordered[0], ordered[-1]
    return f"{statistics.median(ordered):.{digits}f} ({least:.{digits}f} to {most:.{digits}f})"


def report_tasks(bench: Bench, rounds: int) -> None:
    """Each ratio is of runs made back to back, so that a slow spell of the machine hits both."""
    ratios: dict[str, list[float]] = defaultdict(list)
    seconds = []
    for number in range(rounds):
        print(f"round {number + 1} of {rounds}", file=sys.stderr)
        alone, threads = (bench.run({}, threads).seconds for threads in (1, 2))
        apart = bench.run_apart({}, 2)
        one_rank, two_ranks = (bench.run({"realizations": 2}, ranks=n).seconds for n in (1, 2))
        seconds.append(alone)
        for name, ratio in {
                "speed of 2 threads over 1": alone / threads,
                "speed of 2 threads over 2 separate processes": apart / 2 / threads,
                "speed of 2 ranks over 1": one_rank / two_ranks,
                "speed of 2 ranks over 2 separate processes": apart / two_ranks,
                "`plan`'s estimate over the real time": bench.planned_seconds({}) / alone}.items():
            ratios[name].append(ratio)
    table(f"One task of 300 trials: {statistics.median(seconds):.1f} s", "Measure | Ratio",
          [(name, spread(values)) for name, values in ratios.items()])


def report_scaling(bench: Bench, rounds: int) -> None:
    """Each rank or process has two tasks, so that none waits for work."""
    task: Settings = {"trials": 75}
    counts = [2 ** power for power in range(CORES.bit_length())]
    speeds: dict[int, list[list[float]]] = defaultdict(list)
    for number in range(rounds):
        print(f"round {number + 1} of {rounds}", file=sys.stderr)
        times = {count: [bench.run({**task, "realizations": 2 * count}, 1, count).seconds / count,
                         bench.run_apart({**task, "realizations": 2}, count) / count,
                         bench.run(SHORT, threads=count).step,
                         bench.run(LARGE, threads=count).step] for count in counts}
        for count, own in times.items():
            speeds[count].append([alone / time for alone, time in zip(times[1], own)])
    table("Speed over that of one core",
          "Cores | Ranks | Separate processes | Threads | Threads, ten times the cells",
          [(str(count), *(spread(column, 1) for column in zip(*speeds[count])))
           for count in counts[1:]])


def intervals(count: int) -> Settings:
    return {"axes": {"isi": {"from": 200, "to": 800, "count": count}}} if count > 1 else {}


def report_drafts(bench: Bench, reference: Bench, rounds: int) -> None:
    """The unit is an exact task by the reference, run just before."""
    plan = bench.output(bench.program, "plan", bench.fresh_files(TINY)[0], "--draft", "--json")
    draft: Settings = {"draft.trials": json.loads(plan)["parameters"]["draft.trials"]}
    cases: dict[str, Settings] = {
        "one exact task": {}, "one draft": draft,
        "one draft of 3,000 trials": {**draft, "trials": 3000},
        "64 drafts that differ in `isi`": {**draft, **intervals(64)}}
    idle = bench.run(TINY)
    units = []
    runs: dict[str, list[Run]] = defaultdict(list)
    for _ in range(rounds):
        units.append(reference.run({}).seconds)
        for name, settings in cases.items():
            runs[name].append(bench.run(settings))
    rows = [(name, spread((run.seconds / unit for run, unit in zip(own, units)), 3),
             f"{own[0].megabytes - idle.megabytes:.0f}") for name, own in runs.items()]

    # Its targets conflict, so it uses every evaluation.
    fit = {"vary": {"gr_pc.weight": {"from": 0.004, "to": 0.008},
                    "bc_pc.weight": {"from": 3, "to": 6},
                    "plasticity.ltd_rate": {"from": 0.001, "to": 0.01}},
           "targets": [{"measure": "late_pc_rate", "value": hz, "within": 1} for hz in (20, 40)],
           "evaluations": 200, "check_realizations": 1}
    check = sum(runs[name][-1].seconds for name in ("one exact task", "one draft"))
    search = bench.fit_seconds({**draft, "realizations": 4, "fit": fit}) - check
    rows.append(("a fit of the readout: 200 candidates on 4 realizations, without its check",
                 f"{search / units[-1]:.1f}", ""))
    table(f"Drafts on one core, where an exact task takes {statistics.median(units):.1f} s and "
          f"starting the program {idle.seconds:.2f} s",
          "Run | Time, in exact tasks | Peak memory (MB)", rows)


def report_mouse(bench: Bench, rounds: int) -> None:
    """The two presets have one granular layer, so the rest is the cost of the readout."""
    def ratio(settings: Settings) -> float:
        mouse, steady = (bench.run({**settings, "preset": name}) for name in ("mouse", "steady"))
        return mouse.seconds / steady.seconds

    cases: dict[str, Settings] = {"one exact task": {"trials": 100},
                                  "one draft of 3,000 trials": {"draft.trials": 24, "trials": 3000}}
    table("The preset mouse, on one core", "Run | Time over that of `steady`",
          [(name, spread(ratio(settings) for _ in range(rounds)))
           for name, settings in cases.items()])


def report_sharing(bench: Bench) -> None:
    idle = bench.run(TINY).megabytes
    runs = {count: bench.run(intervals(count)) for count in (1, 4, 16, 64)}
    table("Points that differ in isi, on one core",
          "Points | Time, in tasks | Peak memory (MB)",
          [(str(count), f"{run.seconds / runs[1].seconds:.2f}",
            f"{run.megabytes - idle:.1f}") for count, run in runs.items()])


def report_steps(bench: Bench, rounds: int) -> None:
    """The best of each. Rounds take turns, so that a slow spell of the machine hits all alike."""
    runs: dict[str, list[Run]] = defaultdict(list)
    for _ in range(rounds):
        for name, settings in OTHER_TASKS.items():
            runs[name].append(bench.run({**SHORT, **settings}))
        for name, settings in {"large": LARGE, "tiny": TINY, "silent": SILENT}.items():
            runs[name].append(bench.run(settings))
        runs["crowded"].append(bench.run(SHORT, threads=4 * CORES))
        if "avx512" in bench.output(bench.program, "--version"):
            runs["AVX2"].append(bench.run(SHORT, isa="avx2"))
    run = {name: min(all_runs, key=lambda run: run.step) for name, all_runs in runs.items()}
    usual = run["calibrated, p_c = 0.029"]

    steps = {name: run[name].step for name in (*OTHER_TASKS, "AVX2") if name in run}
    steps["a silent network"] = run["silent"].step
    steps["ten times the cells"] = run["large"].step
    steps["four threads to a core"] = run["crowded"].step
    steps["Brian2, granular layer only"] = bench.brian2(rounds)
    steps["one pass over the cells' state"] = bench.floor(CELLS)
    memory = [each.megabytes - run["tiny"].megabytes for each in (usual, run["large"])]
    table(f"One step ({memory[0]:.0f} MB; {memory[1]:.0f} MB with ten times the cells)",
          "Run | Microseconds | Over the first row",
          [(name, f"{step:.1f}", f"{step / usual.step:.2f}") for name, step in steps.items()])


def report_parts(bench: Bench) -> None:
    table("Parts of a step, in microseconds", " | ".join(["Readouts", *PARTS]),
          [(name, *(f"{time:.1f}" for time in times))
           for name, times in bench.step_parts().items()])


def report_engine(bench: Bench) -> None:
    rates = [
        ("10,000 small records", bench.task_rate({**TINY, "realizations": 10_000})),
        ("100,000 small records", bench.task_rate({**TINY, "realizations": 100_000})),
        ("2,000 records of the full study's size", bench.task_rate({"realizations": 2_000})),
        ("dispatch alone", bench.task_rate({**TINY, "realizations": 20_000}, "dispatch"))]
    table("The engine on empty tasks, 2 ranks",
          "Run | Tasks a second", [(name, f"{rate:,.0f}") for name, rate in rates])


def report_fits(bench: Bench) -> None:
    def endless(evaluations: int) -> Settings:
        """Its targets conflict, so it uses every evaluation."""
        vary = {"mf_gr.weight": {"from": 4, "to": 12}, "go_gr.weight": {"from": 50, "to": 200},
                "cs.sustained_rate": {"from": 20, "to": 40}}
        targets = [{"measure": "gr_rate_trial", "value": rate, "within": 1} for rate in (20, 40)]
        return {"fit": {"vary": vary, "targets": targets, "evaluations": evaluations}}

    trials = max(1, round(1e6 / 2000 / bench.run(SHORT).step))
    cases = [("tiny", TINY, count, ranks) for ranks in (1, 2) for count in (200, 2000)]
    cases += [(f"of about a second, {count} to a candidate",
               {"trials": trials, "realizations": count}, 200, 2) for count in (1, 2)]
    rows = []
    for tasks, settings, evaluations, ranks in cases:
        inside, outside = bench.fit_overhead({**settings, **endless(evaluations)}, ranks)
        rows.append((tasks, f"{evaluations:,}", str(ranks), f"{1e3 * inside:,.1f}",
                     f"{1e3 * outside:.1f}"))
    table("A fit's core time for each task",
          "Tasks | Evaluations | Ranks | Simulating (ms) | All else (ms)", rows)


def report_analysis(bench: Bench, reference: Bench) -> None:
    times = analysis_speed.compare(bench.program, reference.program, bench.scratch)
    table("Summaries and figures, and their times over the reference's",
          "Command | Seconds | Ratio | Core-seconds | Ratio",
          [(name, f"{own.today.wall:.1f}", f"{own.wall_ratio:.2f}", f"{own.today.cpu:.1f}",
            f"{own.cpu_ratio:.2f}") for name, own in times.items()])


def main() -> None:
    sections = ("tasks", "scaling", "drafts", "mouse", "sharing", "steps", "parts", "engine",
                "fits", "analysis", "python")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=3, help="how often each run is repeated")
    parser.add_argument("--only", choices=sections, action="append", help="run just this section")
    parser.add_argument("--against", type=Path, metavar="PROGRAM",
                        help="another release, as the reference for drafts and analysis")
    options = parser.parse_args()
    bench = Bench(options.build.resolve(), options.build.resolve() / "bench" / "scratch")
    reference = replace(bench, other_program=options.against and options.against.resolve())

    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.startswith(("model name", "cpu family"))]
    print(f"{' family '.join(names[1::-1])}, {CORES} cores")
    print(bench.output(bench.program, "--version"), end="")
    chosen = options.only or sections
    try:
        if "tasks" in chosen:
            report_tasks(bench, options.rounds)
        if "scaling" in chosen:
            report_scaling(bench, options.rounds)
        if "drafts" in chosen:
            report_drafts(bench, reference, options.rounds)
        if "mouse" in chosen:
            report_mouse(bench, options.rounds)
        if "sharing" in chosen:
            report_sharing(bench)
        if "steps" in chosen:
            report_steps(bench, options.rounds)
        if "parts" in chosen:
            report_parts(bench)
        if "engine" in chosen:
            report_engine(bench)
        if "fits" in chosen:
            report_fits(bench)
        if "analysis" in chosen:
            report_analysis(bench, reference)
        if "python" in chosen:
            table("`simulate` of 100 tiny tasks", "Time over the bare command's", [
                (spread(python_overhead.over_bare_command(bench, TINY, options.rounds)),)])
    finally:
        shutil.rmtree(bench.scratch, ignore_errors=True)


if __name__ == "__main__":
    main()
