"""`blinksweep export`."""

import json

import jsonschema
import numpy as np
import pytest
import yaml

from harness import ROOT, assert_same_bits, blinksweep, datasets, run_sweep, summary

DATA = ROOT / "tests/cli/data"
SCHEMA = json.loads((ROOT / "sweeps/sweep.schema.json").read_text())
MEMBERS = [{"go_gr.weight": 50}, {"go_gr.weight": 100 / 3}]
SAMPLED = {"p_c": {"from": 0.01, "to": 0.1, "scale": "log"}, "isi": {"from": 200, "to": 800}}
PHASES = [{"name": "On", "trials": 2, "isi": {"cycle": [250, 750]}},
          {"name": "010", "trials": 1, "us.rate": 0}]
# Each is the sweeps that went into one file, and the blocks that its export must have.
HISTORIES = {
    "one point": ([{"parameters": {"gr_go.weight": 1e-5, "noise": "per_point"},
                    "seed": 2**64 - 1}], set()),
    "grid": ([{"axes": {"gr_go.wiring": ["cluster", "cell"], "p_c": [0.1, 0.01]},
               "derived": {"us.rate": "1 / p_c"}}], {"axes", "derived"}),
    "a grid that grew": ([{"axes": {"isi": [250, 500], "p_c": [0.01, 0.1]}},
                          {"axes": {"isi": [250, 500], "p_c": [0.03]}, "realizations": 3},
                          {"axes": {"us.rate": [50]}}], {"points", "as_axes"}),
    "members": ([{"members": MEMBERS, "points": [{"p_c": 0.01, "isi": 250}, {"p_c": 0.1}]}],
                {"members", "points"}),
    "members that grew": ([{"members": MEMBERS, "axes": {"p_c": [0.01]}},
                           {"members": [*MEMBERS, {}], "axes": {"p_c": [0.1, 0.01]}}],
                          {"members", "points", "as_axes"}),
    "sample": ([{"sample": {"count": count, "of": SAMPLED}} for count in (2, 5)], {"sample"}),
    "protocol": ([{"protocol": PHASES, "axes": {"protocol.010.trials": [2, 0],
                                                "protocol.on.isi.2": [600, 700]}}],
                 {"protocol", "axes"}),
    "cycle": ([{"parameters": {"isi": {"cycle": [300, 600]}, "extinction_trials": 1}}], set()),
}


def run_again(results, folder, status=0):
    (folder / "again.yaml").write_text(blinksweep("export", results).stdout)
    blinksweep("run", folder / "again.yaml", "-o", folder / "again.h5", "--threads", 1,
               status=status)
    return yaml.safe_load((folder / "again.yaml").read_text())


@pytest.mark.parametrize("name", HISTORIES)
def test_the_exported_sweep_gives_the_same_file_and_summary(tmp_path, name):
    sweeps, blocks = HISTORIES[name]
    for sweep in sweeps:
        results = run_sweep(tmp_path, "a", "--set", "cn_io.weight=6", **sweep)
    exported = run_again(results, tmp_path)
    jsonschema.validate(exported, SCHEMA)
    assert exported.keys() == {"preset", "seed", "realizations", "parameters", *blocks}
    assert_same_bits(tmp_path / "again.h5", results)
    assert summary(tmp_path / "again.h5") == summary(results)


def test_a_merge_is_exported_whole_and_a_shard_says_which_it_is(tmp_path):
    parts = [run_sweep(tmp_path, f"part{shard}", "--shard", f"{shard}/2", axes={"isi": [250, 500]})
             for shard in range(2)]
    assert "--shard 1/2" in blinksweep("export", parts[1]).stderr
    blinksweep("merge", *parts, "-o", tmp_path / "all.h5")
    run_again(tmp_path / "all.h5", tmp_path)
    assert_same_bits(tmp_path / "again.h5", tmp_path / "all.h5")


@pytest.mark.parametrize("name", ["format-1.h5", "format-2-run.h5", "format-2-protocol.h5"])
def test_an_old_file_is_recomputed(tmp_path, name):
    run_again(DATA / name, tmp_path, status=None)  # some of their tasks failed
    old, new = datasets(DATA / name), datasets(tmp_path / "again.h5")
    done = old["status"] == 1
    assert done.any() and (new["status"][done] == 1).all()
    for dataset in ("cn_rate", "pc_rate", "matching_index"):
        assert np.array_equal(old[dataset][done], new[dataset][done], equal_nan=True)


def test_what_it_cannot_give_is_said():
    assert "12 digits" in blinksweep("export", DATA / "format-1-twins.h5").stderr
    assert "holds a fit" in blinksweep("export", DATA / "format-2-fit.h5", status=2).stderr


def test_as_axes_names_columns_of_points(tmp_path):
    (tmp_path / "a.yaml").write_text("preset: steady\npoints: [{p_c: 0.1}]\nas_axes: [isi, pc]\n")
    message = blinksweep("plan", tmp_path / "a.yaml", status=2).stderr
    assert "isi, which is no column" in message and "unknown name 'pc'" in message
