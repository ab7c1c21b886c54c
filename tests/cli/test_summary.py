"""The verdict, and what `summary` can change without a new simulation."""

import pytest

from harness import blinksweep, run_sweep, summary

SWEEP = {"parameters": {"trials": 8, "us.rate": 300}, "axes": {"p_c": [0.01, 0.03, 0.1]}}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("summary"), "a", **SWEEP)


def test_the_table_starts_with_the_verdict_of_the_json(results):
    verdict = summary(results)["verdict"]
    assert "more varied granule firing" in verdict and "fewer than 10 realizations" in verdict
    assert blinksweep("summary", results).stdout.split("\n\n")[0].replace("\n", " ") == verdict


def test_a_sweep_of_the_interval_does_not_judge_the_paper(tmp_path):
    verdict = summary(run_sweep(tmp_path, "a", axes={"isi": [250, 500, 750]}))["verdict"]
    assert "along isi" in verdict
    assert not any(word in verdict for word in ("claim", "paper", "more varied"))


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
