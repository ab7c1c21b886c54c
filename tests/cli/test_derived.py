"""Parameters that are formulas of others."""

import json

import h5py
import pytest

from harness import assert_same_bits, blinksweep, counts, datasets, run_sweep, summary, write_sweep
from plot_fixtures import assert_legible, draw, study_of

P_C = [0.01, 0.029, 0.1]
INHIBITION = {"go_gr.weight": "100 * 0.029 / p_c"}


@pytest.fixture(scope="module")
def tied(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("tied"), "tied", axes={"p_c": P_C}, derived=INHIBITION)


def planned(tmp_path, *flags, **top):
    sweep = write_sweep(tmp_path / "a.yaml", **top)
    return json.loads(blinksweep("plan", sweep, "--json", *flags).stdout)


def test_a_formula_gives_the_bits_of_its_values_typed_out(tied, tmp_path):
    weights = datasets(tied)["go_gr.weight"].tolist()
    assert weights == pytest.approx([2.9 / p_c for p_c in P_C], rel=1e-11)
    typed = run_sweep(tmp_path, "typed", points=[
        {"p_c": p_c, "go_gr.weight": weight} for p_c, weight in zip(P_C, weights)])
    assert_same_bits(tied, typed)
    with h5py.File(tied) as file:
        assert file["go_gr.weight"].dims[0][0].name == "/point"


def test_the_curve_runs_along_the_free_axis_alone(tied):
    report = summary(tied)
    assert report["correlation"]["along"] == "p_c" and report["correlation"]["fixed"] == {}
    assert report["points"][0]["go_gr.weight"] == 100 * 0.029 / 0.01
    sheet = draw(study_of(tied), "correlation")
    assert sheet.figure.axes[1].get_xlabel() == "$p_{c}$"
    assert_legible(sheet)


def test_formulas_use_one_another_in_any_order_and_plan_shows_them(tmp_path):
    derived = {"us.rate": "us.duration * 2", "us.duration": "round(sqrt(isi))",
               "mf_cn.fibres": "max(3, isi / 100)"}
    plan = planned(tmp_path, axes={"isi": [100, 400]}, derived=derived)
    assert plan["derived"] == derived
    assert plan["point_values"] == {"isi": [100, 400], "us.duration": [10, 20], "us.rate": [20, 40],
                                    "mf_cn.fibres": [3, 4]}
    text = blinksweep("plan", tmp_path / "a.yaml").stdout
    assert "= round(sqrt(isi))" in text and "us.rate = 40" in text


def test_set_fixes_or_replaces_a_formula(tmp_path):
    top = {"axes": {"p_c": [0.1]}, "derived": INHIBITION}
    assert planned(tmp_path, "--set", "go_gr.weight=7", **top)["parameters"]["go_gr.weight"] == 7
    assert planned(tmp_path, "--set", "derived.go_gr.weight=50*p_c",
                   **top)["point_values"]["go_gr.weight"] == [5]


@pytest.mark.parametrize("derived, says", [
    ("isi: us.rate\n  us.rate: isi", ["cycle", "isi", "us.rate"]),
    ("isi: isi + 1", ["cycle"]),
    ("isi: 500 * p_cc", ["p_cc", "did you mean 'p_c'"]),
    ("isi: 1 / (p_c - 0.1)^2", ["finite", "point 1 (p_c = 0.1)"]),
    ("isi: sqrt(0.05 - p_c)", ["finite", "point 1 (p_c = 0.1)"]),
    ("us.probability: 20 * p_c", ["0 to 1", "point 1 (p_c = 0.1)"]),
    ("trials: 75 * p_c", ["round", "point 0"]),
    ("isi: 2 * (p_c", ["isi", "parenthesis"]),
    ("isi: p_c = 3", ["'='"]),
    ("wiring: 1", ["wiring"]),
    ("p_c: 0.5", ["p_c", "given twice"])])
def test_a_bad_formula_is_refused_with_its_line(tmp_path, derived, says):
    sweep = tmp_path / "a.yaml"
    sweep.write_text(f"preset: calibrated\naxes: {{p_c: [0.02, 0.1]}}\nderived:\n  {derived}\n")
    message = blinksweep("run", sweep, "-o", tmp_path / "a.h5", status=2).stderr
    assert "a.yaml:4" in message and all(part in message for part in says), message
    assert not (tmp_path / "a.h5").exists()


def test_a_file_extends_under_its_formula_and_refuses_another(tmp_path):
    run_sweep(tmp_path, "a", axes={"p_c": P_C[:2]}, derived=INHIBITION)
    results = run_sweep(tmp_path, "a", axes={"p_c": P_C}, derived=INHIBITION)
    assert counts(results) == (6, 0, 0)
    run_sweep(tmp_path, "a", axes={"p_c": P_C}, derived={"go_gr.weight": "1 / p_c"}, status=2)
    assert counts(results) == (6, 0, 0)


def test_a_respaced_formula_continues_the_file(tmp_path):
    results = run_sweep(tmp_path, "a", axes={"isi": [100, 400]}, derived={"us.rate": "2*sqrt(isi)"})
    before = results.read_bytes()
    run_sweep(tmp_path, "a", axes={"isi": [100, 400]}, derived={"us.rate": "2 * sqrt (isi)"})
    assert results.read_bytes() == before and datasets(results)["us.rate"].tolist() == [20, 40]


def test_shards_merge_and_trace_replays(tied, tmp_path):
    parts = [run_sweep(tmp_path, f"part{i}", "--shard", f"{i}/2", axes={"p_c": P_C},
                       derived=INHIBITION) for i in range(2)]
    blinksweep("merge", *parts, "-o", tmp_path / "all.h5")
    assert_same_bits(tmp_path / "all.h5", tied)
    assert summary(tmp_path / "all.h5") == summary(tied)
    blinksweep("trace", tied, "--point", 2, "--realization", 0, "--trials", 1, "-o",
               tmp_path / "trace.h5")
