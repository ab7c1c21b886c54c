"""The potentials and conductances in a trace follow the model's equations."""

import h5py
import numpy as np
import pytest

from harness import blinksweep, run_sweep

CELLS = "gr:777,go:70,pc:2,bc:2,cn,io"
KINDS = [cell.partition(":")[0] for cell in CELLS.split(",")]
TRIAL = 3  # which a draft of two trials reuses
START = 2000 * (TRIAL - 1)


@pytest.fixture(scope="module", params=[0, 2], ids=["exact", "draft"])
def trace(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cells")
    results = run_sweep(folder, "a", realizations=1, parameters={
        "draft.trials": request.param, "us.rate": 400, "cn.i_ext": 200, "p_c": 0.02,
        "gr_go.wiring": "cell", "gr_go.weight": 5e-5, "go_gr.weight": 20})
    blinksweep("trace", results, "--trials", f"1,{TRIAL}", "--cells", CELLS, "--threads", 2, "-o",
               folder / "trace.h5")
    with h5py.File(folder / "trace.h5") as file:
        yield file


def spikes_by_step(trace, kind, cells):
    times, numbers = (trace[f"spikes/{kind}/{name}"][()] for name in ("timestamps", "node_ids"))
    chosen = np.isin(numbers, cells) & (times >= START)
    return np.bincount(times[chosen].astype(int) - START, minlength=2000)


def cell_of(trace, kind):
    ((number, group),) = trace[f"cells/{kind}"].items()
    return int(number), {name: values[1].astype(float) for name, values in group.items()}


@pytest.mark.parametrize("kind", KINDS)
def test_the_potential_follows_from_the_conductances_and_spikes_from_the_potential(trace, kind):
    values = trace["parameters"].attrs
    number, series = cell_of(trace, kind)
    potential = series.pop("potential")
    fired = spikes_by_step(trace, kind, [number]) > 0
    assert fired.any() and np.array_equal(fired, potential >= values[f"{kind}.v_threshold"])
    assert series["ahp"][fired] == pytest.approx(values[f"{kind}.g_ahp"], rel=1e-5)

    # Each conductance enters a step as the mean of its start and its end.
    means = {"ahp": series.pop("ahp")[:-1] * (1 + np.exp(-1 / values[f"{kind}.tau_ahp"])) / 2}
    reversals = {"ahp": values[f"{kind}.v_ahp"]}
    for name, conductance in series.items():
        tau = values.get(f"{name}.tau") or np.sqrt(  # two parts, whose shares are not recorded
            values[f"{name}.tau_fast"] * values[f"{name}.tau_slow"])
        means[name] = conductance[1:] * (1 + np.exp(1 / tau)) / 2
        reversals[name] = values[f"{name}.v_reversal"]
        assert conductance.max() > 0, name
    total = values[f"{kind}.g_leak"] + sum(means.values())
    rest = (values[f"{kind}.g_leak"] * values[f"{kind}.v_leak"] + values[f"{kind}.i_ext"]
            + sum(means[name] * reversals[name] for name in means)) / total
    expected = rest + (potential[:-1] - rest) * np.exp(-total / values[f"{kind}.capacitance"])
    assert potential[1:] == pytest.approx(expected, abs=1 if kind == "gr" else 0.05)


def test_a_purkinje_cells_inhibition_is_that_of_its_basket_cells_spikes(trace):
    values = trace["parameters"].attrs
    inhibition = cell_of(trace, "pc")[1]["bc_pc.gaba"]
    opened = values["bc_pc.weight"] * values["bc_pc.gaba.g_max"] * spikes_by_step(trace, "bc",
                                                                                  [1, 2, 3])
    assert inhibition[1:] == pytest.approx(
        (inhibition[:-1] + opened[:-1]) * np.exp(-1 / values["bc_pc.gaba.tau"]), abs=1e-4)


@pytest.mark.parametrize("cells, says", [("pc:5", "counts pc from 0 to 4"), ("xx", "gr, go"),
                                         ("gr:0-300", "at most 200"), ("pc:a", "whole number")])
def test_a_cell_that_does_not_exist_is_refused(trace, cells, says, tmp_path):
    results = trace.filename.replace("trace.h5", "a.h5")
    assert says in blinksweep("trace", results, "--cells", cells, "-o", tmp_path / "t.h5",
                              status=2).stderr
