"""Values that agree to 12 digits are one point."""

import re
import shutil

import h5py
import pytest
import yaml

from harness import ROOT, assert_same_bits, blinksweep, counts, datasets, run_sweep, summary
from plot_fixtures import record_trace

NEAR = 0.1 + 0.2


@pytest.mark.parametrize("held, new", [(0.3, NEAR), (NEAR, 0.3)])
def test_extending_finds_the_held_point_and_never_rounds_it(tmp_path, held, new):
    results = run_sweep(tmp_path, "a", axes={"p_c": [0.01, 0.029, held]})
    before = results.read_bytes()
    run_sweep(tmp_path, "a", axes={"p_c": [0.01, 0.029, new]})
    assert results.read_bytes() == before
    run_sweep(tmp_path, "a", axes={"p_c": [new, 0.300000000001], "isi": [250]})
    assert datasets(results)["p_c"].tolist() == [0.01, 0.029, held, held, 0.300000000001]


def test_a_fixed_parameter_that_agrees_is_no_difference(tmp_path):
    results = run_sweep(tmp_path, "a", parameters={"p_c": NEAR})
    run_sweep(tmp_path, "a", parameters={"p_c": 0.3}, realizations=3)
    run_sweep(tmp_path, "a", parameters={"p_c": 0.300000000001}, status=2)
    with h5py.File(results) as file:
        assert file["parameters"].attrs["p_c"] == NEAR and file["status"].shape == (1, 3)


def test_shards_that_agree_merge(tmp_path):
    def sweep(value):
        return {"axes": {"p_c": [0.01, value]}, "parameters": {"gr_go.probability": value}}

    parts = [run_sweep(tmp_path, f"part{i}", "--shard", f"{i}/2", **sweep(value))
             for i, value in enumerate([0.3, NEAR])]
    blinksweep("merge", *parts, "-o", tmp_path / "all.h5")
    assert_same_bits(tmp_path / "all.h5", run_sweep(tmp_path, "whole", **sweep(0.3)))


def test_a_trace_is_matched_with_the_point_that_agrees(tmp_path):
    trace = record_trace(run_sweep(tmp_path, "a", parameters={"p_c": NEAR}), tmp_path / "trace.h5")
    other = run_sweep(tmp_path, "b", axes={"p_c": [0.01, 0.3]})
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\necho "$@"\n')
    python.chmod(0o755)
    assert "--trace-point=1" in blinksweep("plot", other, "--trace", trace, "-o", tmp_path,
                                           env={"BLINKSWEEP_PYTHON": str(python)}).stdout


def test_an_old_file_that_holds_both_keeps_both_and_the_summary_warns(tmp_path):
    results = shutil.copy(ROOT / "tests/cli/data/format-1-twins.h5", tmp_path / "a.h5")
    before = datasets(results)
    with h5py.File(results) as file:
        (tmp_path / "a.yaml").write_bytes(file["sweep/text"][0])
    result = blinksweep("run", tmp_path / "a.yaml", "-o", results, "--set", "realizations=2")
    assert f"a.yaml:5: p_c = {NEAR} agrees with 0.3 to 12 digits" in result.stderr
    blinksweep("merge", results, "-o", tmp_path / "merged.h5")
    for path in (results, tmp_path / "merged.h5"):
        after = datasets(path)
        assert after["p_c"].tolist() == [0.01, 0.3, NEAR] and counts(path) == (6, 0, 0)
        assert after["pc_rate"][:, :1].tobytes() == before["pc_rate"].tobytes()
        assert any(re.match(r"at point 1 \(.*\), point 2 \(.*\): points agree to 12", warning)
                   for warning in summary(path)["warnings"])


def test_sorted_keys_continue_a_file_in_its_own_order(tmp_path):
    def sweep(rates):
        return {"protocol": [{"name": "a", "trials": 1, "us.rate": 20, "cs.duration": 500}],
                "points": [{"pc.i_ext": 200, "cn.i_ext": 10}],
                "axes": {"p_c": [0.01, 0.03], "cs.sustained_rate": rates},
                "derived": {"us.duration": "go_gr.weight / 10", "go_gr.weight": "2.9 / p_c"}}

    for name in ("typed", "sorted"):
        results = run_sweep(tmp_path, name, realizations=1, **sweep([20]))
    typed = run_sweep(tmp_path, "typed", realizations=1, **sweep([20, 30, 40]))
    path = tmp_path / "sorted.yaml"
    path.write_text(yaml.safe_dump(yaml.safe_load((tmp_path / "typed.yaml").read_text())))
    blinksweep("run", path, "-o", results, "--threads", 1)
    assert_same_bits(results, typed)
    assert summary(results) == summary(typed)
