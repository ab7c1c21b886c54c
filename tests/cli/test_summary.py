"""The verdict, and what `summary` can change without a new simulation."""

import pytest
from matplotlib.text import Text

from blinksweep.figures import catalogue, tables
from blinksweep.figures.wording import for_page
from harness import blinksweep, run_sweep, summary
from plot_fixtures import assert_legible, draw, study_of

SWEEP = {"parameters": {"trials": 8, "us.rate": 300}, "axes": {"p_c": [0.01, 0.03, 0.1]}}
RESPONDING = {"trials": 4, "us.rate": 300, "cn.i_ext": 1500}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("summary"), "a", **SWEEP)


def test_the_table_starts_with_the_verdict_of_the_json(results):
    verdict = summary(results)["verdict"]
    assert "more varied granule firing" in verdict and "fewer than 4 realizations" in verdict
    assert blinksweep("summary", results).stdout.split("\n\n")[0].replace("\n", " ") == verdict


def test_the_verdict_says_when_the_drive_changes_along_p_c(tmp_path):
    sweep = {"parameters": {"trials": 1}, "ring": {}, "realizations": 1}
    plain = summary(run_sweep(tmp_path, "a", axes={"p_c": [0.003, 0.3]}, **sweep))
    rates = {point["p_c"]: point["gr_rate_trial"] for point in plain["points"]}
    assert f"varies {rates[0.003] / rates[0.3]:.3g}-fold" in plain["verdict"]
    assert "docs/fitting.md has two controls, equal drive and equal rate" in plain["verdict"]

    for name, points in {
            "equal": [{"p_c": p_c, "gr_pc.weight": 0.1 / rate} for p_c, rate in rates.items()],
            "one-p_c": [{"gr_pc.weight": 0.001}, {"gr_pc.weight": 0.01}]}.items():
        assert "drive" not in summary(run_sweep(tmp_path, name, points=points, **sweep))["verdict"]


def test_three_points_are_too_few_for_a_partial_correlation(results):
    report = summary(results)
    assert report["correlation"]["r_matching_sd"] is not None
    assert report["correlation"]["partial_r_matching_sd"] is None
    assert any("need four points" in warning for warning in report["warnings"])


def test_what_is_left_of_the_response_needs_extinction_trials(tmp_path):
    none, some = summary(run_sweep(tmp_path, "a", axes={"extinction_trials": [0, 4]},
                                   parameters={"trials": 4, "cn.i_ext": 3000}))["points"]
    assert none["extinguished_cn_rate"] is None and none["residual_response"] is None
    assert some["residual_response"] == some["extinguished_cn_rate"] / some["late_cn_rate"] > 0


def test_late_trials_can_be_set_afterwards(results, tmp_path):
    before = results.read_bytes()
    simulated = run_sweep(tmp_path, "b", "--set", "measure.late_trials=2", **SWEEP)
    assert summary(results, "--set", "measure.late_trials=2") == summary(simulated)
    assert summary(results) != summary(simulated)
    assert results.read_bytes() == before


def test_more_late_trials_than_half_are_capped_with_a_warning(results):
    assert "4 of 8" in blinksweep("summary", results, "--set", "measure.late_trials=7").stderr


@pytest.mark.parametrize("setting, says", [
    ("isi=250", "without a new simulation"), ("seed=2", "without a new simulation"),
    ("measure.late_trial=2", "did you mean"), ("measure.late_trials=0", "out of range"),
    ("measure.late_trials", "no '='")])
def test_other_settings_are_refused(results, tmp_path, setting, says):
    for words in (["summary"], ["plot", "-o", tmp_path / "figures"]):
        assert says in blinksweep(*words, results, "--set", setting, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_late_trials_that_are_an_axis_cannot_be_set(tmp_path):
    results = run_sweep(tmp_path, "a", axes={"measure.late_trials": [1, 2]})
    refusal = blinksweep("summary", results, "--set", "measure.late_trials=1", status=2)
    assert "is an axis" in refusal.stderr


@pytest.mark.parametrize("sweep, names", [
    ({"axes": {"isi": [250, 500, 750]}}, "isi"),
    ({"axes": {"mf_cn.weight": [0.002, 0.01, 0.05]}}, "mf_cn.weight"),
    ({"points": [{"mf_gr.weight": 8 + n % 2, "mf_cn.weight": n / 1000} for n in range(1, 5)]},
     "mf_gr.weight and mf_cn.weight")], ids=["interval", "one V", "two Vs"])
def test_without_three_granular_layers_the_answer_is_what_the_sweep_varies(tmp_path, sweep, names):
    results = run_sweep(tmp_path, "a", parameters=RESPONDING, **sweep)
    report = summary(results, "--detail")
    assert report["answer"].startswith(f"Under the preset calibrated, this sweep varies {names}.")
    efficiencies = [point["efficiency"] for point in report["points"]]
    assert f"runs from {min(efficiencies):.3g} " in report["answer"]
    assert f" to {max(efficiencies):.3g} " in report["answer"]
    assert not any(word in report["verdict"] for word in ("r =", "claim", "paper", "matching"))
    sections = catalogue.sections_for(study_of(results))
    assert sections[0].entries[0].name == "learning"
    assert_legible(draw(study_of(results), "learning"))
    if "points" in sweep:
        assert report["correlation"]["verdict"] == "cannot tell"
        assert "V takes only two values" in blinksweep("summary", results).stdout


def test_points_that_differ_only_after_training_are_told_apart_by_that_phase(tmp_path):
    results = run_sweep(tmp_path, "a", parameters={"cn.i_ext": 1500},
                        protocol=[{"name": "training", "trials": 2},
                                  {"name": "cut", "trials": 2, "us.rate": 0}],
                        axes={"protocol.cut.mf_cn.weight": [0.002, 0.05]})
    assert "The nucleus rate at the end of the phase 'cut' runs from" in summary(results)["verdict"]


def test_three_granular_layers_along_any_axis_give_r(tmp_path):
    results = run_sweep(tmp_path, "a", parameters=RESPONDING, axes={"mf_gr.weight": [6, 8, 10]})
    assert "with granule variety along mf_gr.weight: r = " in summary(results)["verdict"]


def test_a_phases_name_stays_text(tmp_path):
    phases = [{"name": name, "trials": 2} for name in ("-A1", "L_e")]
    results = run_sweep(tmp_path, "a", parameters={"cn.i_ext": 1500}, protocol=phases,
                        axes={"protocol.L_e.isi": [250, 500]})
    names = blinksweep("summary", results, "--format", "csv").stdout.splitlines()[0].split(",")
    assert "'-A1.timing" in names and not any(name[0] in "-+=@" for name in names)

    study = study_of(results)
    texts = [text.get_text() for text in draw(study, "phases").figure.findobj(Text)]
    assert any(text.startswith("L_e,\nlast") for text in texts)
    assert not any("$L_" in text for text in texts)
    assert [for_page(row[1].text) for row in tables.phases_table(study).rows][:2] == ["-A1", "L_e"]
    assert for_page("L_e* at protocol.L_e.isi, phase 'L_e'") == (
        "L<sub>e</sub>* at protocol.L_e.isi, phase &#39;L_e&#39;")
