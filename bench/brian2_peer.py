"""The granular layer in Brian2: the peer of the benchmark, and a second oracle for the tests.

It is written for speed. It runs as standalone C++ in single precision; inhibition is stored once
for each cluster; the update is one branch-free block; and a cell's input takes one uniform number.
"""

import argparse
import json
import sys
import tempfile
from typing import Any

import brian2 as b2
import numpy as np
from numpy.typing import NDArray

Parameters = dict[str, Any]
Channel = tuple[str, float, float]  # variable, time constant, reversal potential
Contacts = tuple[NDArray[np.int64], NDArray[np.int64]]

STAGE, TRIAL = 1000, 2000
MOST_MOSSY_SPIKES = 5  # in one step; more come once in 100,000 cells even at the onset


def cells(p: Parameters, kind: str, count: int, own: list[Channel],
          shared: list[Channel]) -> Any:
    """Cells that advance by the exponential step. `shared` conductances are linked variables."""
    own = own + [("ahp", p[f"{kind}.tau_ahp"], p[f"{kind}.v_ahp"])]
    variables = ["v : 1"] + [f"{name} : 1" for name, _, _ in own]
    variables += [f"{name} : 1 (linked)" for name, _, _ in shared]
    group = b2.NeuronGroup(count, "\n".join(variables),
                           threshold=f"v >= {p[kind + '.v_threshold']}",
                           reset=f"ahp = {p[kind + '.g_ahp']}", name=kind)
    means = [(f"{name} * {(1 + np.exp(-1 / tau)) / 2}", reversal) for name, tau, reversal in own]
    means += [(name, reversal) for name, _, reversal in shared]
    steady = p[f"{kind}.g_leak"] * p[f"{kind}.v_leak"] + p[f"{kind}.i_ext"]
    group.run_regularly("\n".join([
        f"total = {p[kind + '.g_leak']} + " + " + ".join(mean for mean, _ in means),
        f"goal = ({steady} + " + " + ".join(f"{m} * {e}" for m, e in means if e != 0) + ") / total",
        f"v = goal + (v - goal) * exp(total * {-1 / p[kind + '.capacitance']})",
        *(f"{name} *= {np.exp(-1 / tau)}" for name, tau, _ in own)]), when="groups")
    group.v = f"{p[kind + '.v_leak']} + {p['v_spread']} * (2 * rand() - 1)"
    return group


def channels(p: Parameters, receptor: str, name: str) -> list[Channel]:
    """One channel for each of a receptor's time constants."""
    return [(name + part, p[f"{receptor}.tau{part}"], p[f"{receptor}.v_reversal"])
            for part in ("", "_fast", "_slow") if f"{receptor}.tau{part}" in p]


def opening(p: Parameters, receptor: str, name: str, spikes: str = "1", suffix: str = "") -> str:
    """The code that opens a receptor's channels."""
    gain = p[receptor.split(".")[0] + ".weight"] * p[f"{receptor}.g_max"]
    return "\n".join(
        f"{variable}{suffix} += {spikes} * {gain * p.get(f'{receptor}.amplitude{part}', 1)}"
        for variable, _, _ in channels(p, receptor, name) for part in [variable[len(name):]])


def add_mossy_input(p: Parameters, granule: Any, steps: int) -> dict[str, Any]:
    """Poisson counts, by comparing one uniform number with the distribution's first bounds."""
    since_start = np.arange(steps) - p["preparation"]
    time = np.where(since_start < 0, TRIAL - 1, since_start % TRIAL)
    background = p["cs.background_rate"]
    transient = np.where(time < p["cs.transient_duration"], p["cs.transient_rate"], background)
    sustained = np.where(time < STAGE, p["cs.sustained_rate"], background)
    mean = p["mf_gr.fibres"] / 2 * (transient + sustained) / 1000
    ratios = [np.exp(-mean)] + [mean / count for count in range(1, MOST_MOSSY_SPIKES)]
    bounds = np.cumsum(np.cumprod(ratios, axis=0), axis=0)

    count = " + ".join(f"int(u > bound{i}(t))" for i in range(MOST_MOSSY_SPIKES))
    granule.run_regularly("\n".join([
        "u = rand()", f"spikes = {count}", opening(p, "mf_gr.ampa", "ampa", "spikes"),
        opening(p, "mf_gr.nmda", "nmda", "spikes")]), when="start")
    return {f"bound{i}": b2.TimedArray(bound, dt=b2.ms) for i, bound in enumerate(bounds)}


def draw_wiring(p: Parameters, random: np.random.Generator) -> tuple[Contacts, Contacts]:
    """Golgi cells to clusters, and granule cells to Golgi cells."""
    ring, size = p["ring.clusters"], p["ring.cluster_size"]
    draws = random.random((ring, p["go_gr.glomeruli"], 2 * p["go_gr.reach"] + 1))
    boundary, _, offset = np.nonzero(draws < p["p_c"])
    golgi = (boundary + offset - p["go_gr.reach"]) % ring
    inhibition = np.tile(golgi, 2), np.concatenate([boundary, (boundary - 1) % ring])

    bundle = size if p["gr_go.wiring"] == "cluster" else 1
    draws = random.random((ring * size // bundle, 2 * p["gr_go.reach"] + 1))
    fibre, offset = np.nonzero(np.repeat(draws < p["gr_go.probability"], bundle, axis=0))
    return inhibition, (fibre, (fibre // size + offset - p["gr_go.reach"]) % ring)


def simulate(p: Parameters, trials: int, seed: int, rounds: int) -> dict[str, float]:
    """The first trial's rates, and the least time for a step over `rounds` runs."""
    b2.prefs.core.default_float_dtype = np.float32
    b2.prefs.logging.file_log = False
    b2.set_device("cpp_standalone", build_on_run=False)
    b2.defaultclock.dt = b2.ms
    b2.seed(seed)
    ring, size = p["ring.clusters"], p["ring.cluster_size"]
    steps = p["preparation"] + trials * TRIAL

    gaba = channels(p, "go_gr.gaba", "gaba")
    clusters = b2.NeuronGroup(ring, "mean : 1\n" + "\n".join(f"{name} : 1" for name, _, _ in gaba))
    clusters.run_regularly("\n".join([
        "mean = " + " + ".join(f"{name} * {(1 + np.exp(-1 / tau)) / 2}" for name, tau, _ in gaba),
        *(f"{name} *= {np.exp(-1 / tau)}" for name, tau, _ in gaba)]), when="start")
    granule = cells(p, "gr", ring * size,
                    channels(p, "mf_gr.ampa", "ampa") + channels(p, "mf_gr.nmda", "nmda"),
                    [("inhibition", 0, p["go_gr.gaba.v_reversal"])])
    granule.inhibition = b2.linked_var(clusters, "mean", index=np.arange(ring * size) // size)
    golgi = cells(p, "go", ring,
                  channels(p, "gr_go.ampa", "ampa") + channels(p, "gr_go.nmda", "nmda"), [])

    inhibition = b2.Synapses(golgi, clusters, on_pre=opening(p, "go_gr.gaba", "gaba", "1", "_post"))
    excitation = b2.Synapses(granule, golgi, on_pre="\n".join(
        opening(p, f"gr_go.{name}", name, "1", "_post") for name in ("ampa", "nmda")))
    for synapses, (source, target) in zip((inhibition, excitation),
                                          draw_wiring(p, np.random.default_rng(seed))):
        synapses.connect(i=source, j=target)

    monitors = [b2.PopulationRateMonitor(group) for group in (granule, golgi)]
    namespace = add_mossy_input(p, granule, steps)
    network = b2.Network(clusters, granule, golgi, inhibition, excitation, *monitors)
    network.run(steps * b2.ms, namespace=namespace)

    with tempfile.TemporaryDirectory() as folder:
        b2.device.build(directory=folder, run=False)
        seconds = []
        for _ in range(rounds):
            b2.device.run(directory=folder, with_output=False, run_args=[])
            seconds.append(b2.device._last_run_time)  # the loop alone: no compiling or loading
        gr_rate, go_rate = (np.array(m.rate / b2.Hz)[p["preparation"]:] for m in monitors)
    onset = p["measure.onset"]
    return {"step_microseconds": 1e6 * min(seconds) / steps,
            "gr_rate_onset": float(gr_rate[:onset].mean()),
            "gr_rate_trial": float(gr_rate[onset:STAGE].mean()),
            "gr_rate_break": float(gr_rate[STAGE:TRIAL].mean()),
            "go_rate_trial": float(go_rate[onset:STAGE].mean())}


def main() -> None:
    parser = argparse.ArgumentParser(description="Reads `blinksweep params --json` from its input.")
    parser.add_argument("--trials", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=1)
    options = parser.parse_args()
    parameters = {name: entry["value"] for name, entry in json.load(sys.stdin).items()}
    print(json.dumps(simulate(parameters, options.trials, options.seed, options.rounds)))


if __name__ == "__main__":
    main()
