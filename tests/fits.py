"""Fits on the small ring, whose targets come from a hidden setting."""

import json

import h5py
import pytest

from harness import blinksweep, run_sweep, summary, write_sweep

needs_optimiser = pytest.mark.usefixtures("optimiser")

ONE_TRIAL = {"trials": 1}
WEIGHT = {"mf_gr.weight": {"from": 2, "to": 8}}
THREE = {**WEIGHT, "gr_go.weight": {"from": 2e-6, "to": 4e-5, "scale": "log"},
         "cs.background_rate": {"from": 2, "to": 20, "scale": "log"}}


def write_fit(path, vary, targets, parameters=ONE_TRIAL, fit=None, **top):
    return write_sweep(path, parameters, fit={"vary": vary, "targets": targets, **(fit or {})},
                       **top)


def fit(sweep, *flags, output=None, **options):
    """Runs a fit into the file of the same name, and returns what it reports."""
    result = blinksweep("fit", sweep, "-o", output or sweep.with_suffix(".h5"), "--threads", 1,
                        "--json", "--quiet", *flags, **options)
    return json.loads(result.stdout)


def measured(folder, hidden, **top):
    """The summary's point for a setting."""
    path = run_sweep(folder, "hidden", parameters={**ONE_TRIAL, **hidden}, **top)
    point = summary(path)["points"][0]
    path.unlink()
    return point


def endless_fit(path, evaluations, trials=1):
    """Its targets cannot both be met, so it uses every evaluation."""
    return write_fit(path, THREE, [{"measure": "gr_rate_trial", "value": 20, "within": 1},
                                   {"measure": "gr_rate_trial", "value": 30, "within": 1}],
                     {"trials": trials}, {"evaluations": evaluations, "check_realizations": 3})


LAYER = {"name": "layer", "parameters": {"trials": 1}, "vary": WEIGHT, "evaluations": 14,
         "targets": [{"measure": "gr_rate_trial", "value": {"from": 20, "to": 30}, "within": 3}]}
READOUT = {"name": "readout", "required": False, "parameters": {"draft.trials": 2},
           "vary": {"pc.i_ext": {"from": 100, "to": 500}, "pc.g_leak": {"from": 1, "to": 4}},
           "targets": [{"measure": "late_pc_rate", "value": 900, "within": 1}], "evaluations": 18}


def staged_fit(path, members=3, stages=(LAYER, READOUT), parameters=None, **top):
    """No readout can meet its target, so that stage uses every evaluation."""
    return write_sweep(path, parameters, fit={"members": members, "stages": list(stages),
                                              "check_realizations": 4}, **top)


def history(results):
    """Of each search."""
    return [stage["history"] for point in summary(results, "--detail")["fits"]
            for stage in point.get("stages", [point])]


def tasks_in(results):
    if not results.exists():
        return 0
    with h5py.File(results, "r") as file:
        return int((file["tasks/checksum"][()] != 0).sum())
