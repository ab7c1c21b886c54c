"""What a fit finds, and what it says about it."""

import pytest
import yaml
from scipy import stats

from fits import THREE, WEIGHT, fit, history, measured, needs_optimiser, write_fit
from harness import blinksweep, datasets, summary

pytestmark = needs_optimiser

# Golgi feedback makes the small ring's rates ragged, so that several settings give the same ones.
UNINHIBITED = {"trials": 1, "go_gr.weight": 0}
ONE_OF_EACH = {"evaluations": 1, "check_realizations": 1}


def rate(value, within=0.5, **more):
    return {"measure": "gr_rate_trial", "value": value, "within": within, **more}


def test_one_hidden_value_is_found_in_about_a_dozen_evaluations(tmp_path):
    wanted = measured(tmp_path, {**UNINHIBITED, "mf_gr.weight": 4.6})["gr_rate_trial"]
    (found,) = fit(write_fit(tmp_path / "a.yaml", WEIGHT, [rate(wanted, 0.1)], UNINHIBITED))["fits"]
    assert found["best"]["mf_gr.weight"] == pytest.approx(4.6, rel=0.01)
    assert found["evaluations"] <= 12 and found["fixed"] == {} and found["at_edge"] == []


def test_three_hidden_values_are_found(tmp_path):
    hidden = {"mf_gr.weight": 4.6, "gr_go.weight": 6e-6, "cs.background_rate": 9}
    point = measured(tmp_path, {**UNINHIBITED, **hidden})
    targets = [{"measure": name, "value": point[name], "within": 0.02 * point[name]}
               for name in ("gr_rate_trial", "gr_rate_break", "go_rate_trial")]
    sweep = write_fit(tmp_path / "a.yaml", THREE, targets, UNINHIBITED, {"evaluations": 400})
    (found,) = fit(sweep)["fits"]
    assert found["best"] == pytest.approx(hidden, rel=0.05)
    assert found["loss"] < 1


def test_the_answer_is_judged_on_unseen_realizations(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, [rate(30, 5)], fit={"check_realizations": 3})
    (found,) = fit(sweep, "--write", tmp_path / "best.yaml")["fits"]
    (target,) = found["targets"]
    assert "fit" not in yaml.safe_load((tmp_path / "best.yaml").read_text())

    blinksweep("run", tmp_path / "best.yaml", "-o", tmp_path / "best.h5")
    (point,) = summary(tmp_path / "best.h5")["points"]
    assert point["mf_gr.weight"] == found["best"]["mf_gr.weight"]
    assert point["gr_rate_trial"] == target["searched"]

    blinksweep("run", tmp_path / "best.yaml", "-o", tmp_path / "best.h5", "--set", "realizations=5")
    unseen = datasets(tmp_path / "best.h5")["gr_rate_trial"][0, 2:]
    assert target["reached"] == pytest.approx(unseen.mean(), rel=1e-6) != target["searched"]
    assert [target["reached_low"], target["reached_high"]] == pytest.approx(
        stats.t.interval(0.95, 2, unseen.mean(), stats.sem(unseen)), rel=1e-5)
    assert target["met"] is found["met"] is True


def test_a_target_that_only_the_search_meets_is_not_met(tmp_path):
    report = fit(write_fit(tmp_path / "a.yaml", WEIGHT, [rate(30, 0.02)], realizations=1))
    (target,) = report["fits"][0]["targets"]
    assert abs(target["searched"] - 30) <= 0.02 < abs(target["reached"] - 30)
    assert target["met"] is False and "the search's own realizations" in report["warnings"][0]


def test_a_target_out_of_reach_ends_with_the_closest_answer_and_says_so(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, [rate(900)], UNINHIBITED, {"evaluations": 30})
    result = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--write", tmp_path / "best.yaml")
    assert result.stdout.startswith("1 of 1 target is not met")
    assert "gr_rate_trial is not met" in result.stderr and "edge of its range" in result.stderr
    assert "not met: gr_rate_trial" in (tmp_path / "best.yaml").read_text()
    (found,) = summary(tmp_path / "a.h5")["fits"]
    assert found["best"] == {"mf_gr.weight": 8} and found["at_edge"] == ["mf_gr.weight"]
    assert found["met"] is False and found["evaluations"] <= 30


def test_each_point_gets_its_own_fit_and_the_answer_holds_the_measure_still(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, [rate(30)], axes={"p_c": [0.01, 0.02, 0.04]},
                      derived={"us.rate": "5 * mf_gr.weight"})
    fits = fit(sweep, "--write", tmp_path / "best.yaml")["fits"]
    assert [found["fixed"] for found in fits] == [{"p_c": 0.01}, {"p_c": 0.02}, {"p_c": 0.04}]
    weights = [found["best"]["mf_gr.weight"] for found in fits]
    assert weights[0] < weights[1] < weights[2]
    blinksweep("run", tmp_path / "best.yaml", "-o", tmp_path / "best.h5")
    points = summary(tmp_path / "best.h5")["points"]
    assert [point["gr_rate_trial"] for point in points] == pytest.approx([30] * 3, abs=0.5)
    assert [point["us.rate"] for point in points] == pytest.approx([5 * w for w in weights])


def test_a_target_is_judged_under_its_own_conditions(tmp_path):
    conditions = [{"cs.sustained_rate": 15}, {"cs.sustained_rate": 45}]
    rates = [measured(tmp_path, {**UNINHIBITED, "mf_gr.weight": 4.6, **at})["gr_rate_trial"]
             for at in conditions]
    targets = [rate(value, at=at) for value, at in zip(rates, conditions)]
    (found,) = fit(write_fit(tmp_path / "a.yaml", WEIGHT, targets, UNINHIBITED))["fits"]
    assert found["best"]["mf_gr.weight"] == pytest.approx(4.6, rel=0.02)
    assert [target["at"] for target in found["targets"]] == conditions
    assert [target["searched"] for target in found["targets"]] == pytest.approx(rates, abs=0.5)


def test_bounds_cost_nothing_on_their_right_side(tmp_path):
    targets = [{"measure": "gr_rate_trial", "at_least": 15, "within": 0.1},
               {"measure": "gr_rate_trial", "at_most": 20, "within": 0.1}]
    (found,) = fit(write_fit(tmp_path / "a.yaml", WEIGHT, targets))["fits"]
    assert found["loss"] <= 0.01 and 14.99 <= found["targets"][0]["searched"] <= 20.01
    tried = history(tmp_path / "a.h5")[0]
    assert tried["loss"] == pytest.approx(
        [(max(15 - value, value - 20, 0) / 0.1) ** 2 for value, _ in tried["searched"]])


def test_a_varied_count_is_whole(tmp_path):
    wanted = measured(tmp_path, {"go_gr.reach": 23})["gr_rate_trial"]
    vary = {"go_gr.reach": {"from": 5, "to": 70}}
    (found,) = fit(write_fit(tmp_path / "a.yaml", vary, [rate(wanted, 0.01)]))["fits"]
    assert found["best"] == {"go_gr.reach": 23} and isinstance(found["best"]["go_gr.reach"], int)


@pytest.mark.parametrize("vary, measure, says", [
    ({"pc.i_ext": {"from": 100, "to": 1e6, "scale": "log"}}, "first_pc_rate", "diverged"),
    ({"mf_gr.weight": {"from": 0, "to": 6}}, "matching_sd", "left a measure undefined"),
    ({"go_gr.reach": {"from": 10, "to": 400}}, "gr_rate_trial", "not allowed")])
def test_bad_candidates_end_nothing(tmp_path, vary, measure, says):
    wanted = measured(tmp_path, {})[measure]
    target = {"measure": measure, "value": wanted, "within": 0.05 * wanted}
    report = fit(write_fit(tmp_path / "a.yaml", vary, [target]))
    assert report["fits"][0]["loss"] <= 1 and None in history(tmp_path / "a.h5")[0]["loss"]
    assert any(says in warning for warning in report["warnings"])


def test_a_fit_in_which_all_diverges_is_unmet(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, [rate(30)], {"trials": 1, "v_limit": 10},
                      {"evaluations": 12})
    report = fit(sweep)
    assert report["fits"][0]["met"] is False and report["fits"][0]["targets"][0]["reached"] is None
    assert any("12 diverged" in warning for warning in report["warnings"])
    blinksweep("plot", tmp_path / "a.h5", "-o", tmp_path / "figures")


@pytest.mark.parametrize("name, start, to, says", [
    ("p_c", 0, 0.3, ", and 0 is the parameter's own limit"),
    ("p_c", 1, 0.3, ", and 1 is the parameter's own limit"),
    ("p_c", 1e-9, 0.3, "; a wider range may do better"),
    ("isi", 5, 500, ", and the other parameters allow no value just beyond 5"),
    ("go_gr.reach", 74, 10, ", and the other parameters allow no value just beyond 74"),
    ("go_gr.reach", 73, 10, "; a wider range may do better")])
def test_a_wider_range_is_advised_only_where_there_can_be_one(tmp_path, name, start, to, says):
    vary = {name: {"from": start, "to": to, "start": start}}
    report = fit(write_fit(tmp_path / "a.yaml", vary, [rate(900)], fit=ONE_OF_EACH))
    (warning,) = (text for text in report["warnings"] if "edge" in text)
    assert warning.endswith("at the edge of its range" + says)
    assert report["fits"][0]["at_edge"] == [name]


def test_no_wider_range_is_advised_when_nothing_could_be_better(tmp_path):
    vary = {"p_c": {"from": 0.01, "to": 0.3, "start": 0.01}}
    targets = [{"measure": "gr_rate_trial", "at_least": 1, "within": 1}]
    report = fit(write_fit(tmp_path / "a.yaml", vary, targets, fit=ONE_OF_EACH))
    assert "p_c = 0.01 sits at the edge of its range" in report["warnings"]
