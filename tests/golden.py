"""Hashes of small tasks, which pin every bit of each model_version.

Run as a program, it adds the hashes that golden.json lacks. It never changes one that is there.
"""

import hashlib
import json
import re
import tempfile
from pathlib import Path

import h5py

from harness import blinksweep, write_sweep

KEPT = Path(__file__).with_suffix(".json")
# Every kind of cell fires on this ring, and its size is no multiple of a block or a vector.
RING = {"ring.clusters": 150, "ring.cluster_size": 10, "ring.purkinje_cells": 5,
        "gr_pc.reach": 50, "gr_pc.weight": 0.05, "gr_bc.weight": 0.09, "gr_go.weight": 1.25e-5,
        "us.rate": 300, "mf_cn.fibres": 200, "trials": 3}
ANIMAL = {"plasticity.rule": "additive", "plasticity.ceiling": 1.01, "us.background_rate": 3,
          "eyelid.gain": 0.005, "us.probe_every": 3, "isi": {"random": [200, 700]},
          "pc.silenced": 0.4, "trials": 4}
CASES = {
    "calibrated": {},
    "published": {"preset": "published"},
    "heun": {"preset": "published", "parameters": {
        "integrator": "heun", "gr.capacitance": 8, "pc.capacitance": 300, "bc.capacitance": 300}},
    "fixed wiring": {"parameters": {"wiring": "fixed"}},
    "extinction": {"parameters": {"extinction_trials": 2}},
    "partial reinforcement": {"parameters": {"us.probability": 0.5}},
    # More spikes reach a Golgi cell in one step than 16 bits can count.
    "huge clusters": {"realizations": 1, "parameters": {
        "ring.clusters": 100, "ring.cluster_size": 1000, "gr_pc.reach": 21, "gr_go.reach": 45,
        "gr_go.probability": 1, "gr_go.weight": 2e-8, "cs.transient_rate": 1000, "trials": 1}},
    # A Golgi cell hears so many clusters that their counts are summed in several batches.
    "wide reach": {"realizations": 1, "parameters": {
        "ring.clusters": 700, "gr_go.reach": 340, "gr_go.probability": 1, "gr_go.weight": 2e-7,
        "trials": 1}},
    "single cells": {"parameters": {"ring.cluster_size": 1, "gr_go.weight": 1e-4}},
    "draft": {"parameters": {"draft.trials": 2, "trials": 5, "extinction_trials": 2}},
    "draft of huge clusters": {"realizations": 1, "parameters": {
        "ring.clusters": 100, "ring.cluster_size": 400, "gr_pc.reach": 21, "gr_go.weight": 3e-7,
        "gr_pc.weight": 0.003, "cs.transient_rate": 1000, "draft.trials": 1, "trials": 2}},
    # This pins how a point's values become its seed.
    "own noise": {"parameters": {"noise": "per_point", "replicate": 2, "extinction_trials": 1,
                                 "isi": {"cycle": [300, 600]}}},
    "animal": {"parameters": ANIMAL},
    "draft of an animal": {"parameters": {**ANIMAL, "draft.trials": 2}},
    "full draft": {"ring": {}, "realizations": 1, "preset": "timed",
                   "parameters": {"draft.trials": 2, "trials": 10}},
    "full calibrated": {"ring": {}, "realizations": 1},
    "full timed": {"ring": {}, "realizations": 1, "preset": "timed"},
    "full steady": {"ring": {}, "realizations": 1, "preset": "steady"},
    "full mouse": {"ring": {}, "realizations": 1, "preset": "mouse"},
    "full published": {"ring": {}, "realizations": 1, "preset": "published"},
}


def model_version():
    return int(re.search(r"model version: (\d+)", blinksweep("--version").stdout)[1])


def hashes_of(case, folder):
    """For each dataset of the case's records."""
    sweep = write_sweep(folder / "golden.yaml", **{"ring": RING, **CASES[case]})
    blinksweep("run", sweep, "-o", folder / "golden.h5", "--quiet")
    with h5py.File(folder / "golden.h5") as file:
        return {name: hashlib.sha256(file[name][()].tobytes()).hexdigest()[:16]
                for name, item in file.items() if getattr(item, "dtype", None) == "float32"}


def add_missing_hashes():
    kept = json.loads(KEPT.read_text())
    cases = kept.setdefault(str(model_version()), {})
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder:
            cases[case] = {**hashes_of(case, Path(folder)), **cases.get(case, {})}
    KEPT.write_text(json.dumps(kept, indent=1, sort_keys=True) + "\n")


if __name__ == "__main__":
    add_missing_hashes()
