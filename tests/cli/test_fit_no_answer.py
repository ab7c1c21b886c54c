"""Targets that can never be defined, and searches that find no candidate to call an answer."""

import re

import h5py
import pytest
import yaml

from fits import WEIGHT, fit, needs_optimiser, tasks_in, write_fit
from harness import blinksweep, run_sweep, summary
from plot_fixtures import plot

# The nucleus fires in every trial, so only the protocol leaves a measure undefined.
LIVELY = {"pc_cn.weight": 0, "mf_cn.weight": 0.01, "us.rate": 500, "measure.response_spikes": 1,
          "measure.criterion_responses": 2, "measure.criterion_trials": 2, "eyelid.gain": 0.001,
          "measure.cr_threshold": 0, "us.probe_every": 2, "us.background_rate": 20}
ONE_CLUSTER = {"ring.clusters": 1, "go_gr.reach": 0, "gr_go.reach": 0, "gr_pc.reach": 0}
NO_EXTINCTION = {"extinguished_cn_rate", "residual_response"}


def at_both(*measures):
    return {name + place for name in measures for place in ("", " in acquisition")}


NO_CRITERION = {"trials_to_criterion in acquisition", *at_both("trials_to_cr_criterion")}


def target(measure, **more):
    return {"measure": measure, "value": 0.5, "within": 0.1, **more}


def measures_in(values):
    return [name for name in values if f"{name}_low" in values]


def refused(sweep):
    message = blinksweep("plan", sweep, status=None).stderr
    return set(re.findall(r"yaml:\d+: (.*) can never be defined", message))


@pytest.mark.parametrize("parameters, expected", [
    ({"trials": 2, "extinction_trials": 2}, set()),
    ({"trials": 1, "extinction_trials": 2, "us.probe_every": 0},
     {"efficiency_change", *NO_CRITERION, *at_both("probe_peak_time")}),
    ({"trials": 1, "us.probe_every": 0},
     {*NO_EXTINCTION, "efficiency_change", "reproducibility", "time_contrast", "pattern_variety",
      *NO_CRITERION, *at_both("probe_peak_time")}),
    ({"trials": 2, "eyelid.gain": 0},
     {*NO_EXTINCTION, *at_both("cr_share", "late_cr_share", "cr_amplitude", "eyelid_peak_time",
                               "probe_peak_time", "trials_to_cr_criterion")}),
    ({"trials": 2, "us.rate": 0, "us.background_rate": 0},
     {*NO_EXTINCTION, "learning_progress", *at_both("probe_peak_time")}),
    ({"trials": 2, "us_io.weight": 0}, {*NO_EXTINCTION, "learning_progress"}),
    ({"trials": 2, "measure.contrast_lag": 950}, NO_EXTINCTION),
    ({"trials": 2, "measure.contrast_lag": 951}, {*NO_EXTINCTION, "time_contrast"}),
    ({"trials": 2, **ONE_CLUSTER}, {*NO_EXTINCTION, "time_contrast"}),
    ({"trials": 2, "us.duration": 1000}, {*NO_EXTINCTION, "timing", "timing in acquisition"})])
def test_plan_refuses_the_measures_that_a_run_leaves_undefined(tmp_path, parameters, expected):
    parameters = {**LIVELY, **parameters}
    (point,) = summary(run_sweep(tmp_path, "run", parameters=parameters))["points"]
    values = {name: point[name] for name in measures_in(point)}
    targets = [target(name) for name in values]
    for phase in point["phases"][:1]:
        values.update({f"{name} in acquisition": phase[name] for name in measures_in(phase)})
        targets += [target(name, phase="acquisition") for name in measures_in(phase)]
    assert refused(write_fit(tmp_path / "a.yaml", WEIGHT, targets, parameters)) == expected

    # A nucleus that fires evenly has an efficiency of 0, and R_sp needs an ill-matched cluster.
    uncertain = ("efficiency", "naive_efficiency", "group_ratio")
    undefined = {name for name, value in values.items() if value is None}
    assert expected <= undefined
    assert all(name.startswith(uncertain) for name in undefined - expected), undefined - expected


def varying(name, low, high):
    return {name: {"from": low, "to": high}}


@pytest.mark.parametrize("vary, wanted, top, is_refused", [
    (varying("extinction_trials", 0, 3), target("residual_response"), {}, False),
    (varying("trials", 1, 9), target("residual_response"), {}, True),
    (varying("trials", 1, 7), target("trials_to_criterion", phase="acquisition"), {}, True),
    (varying("trials", 1, 8), target("trials_to_criterion", phase="acquisition"), {}, False),
    (WEIGHT, target("residual_response", at={"extinction_trials": 1}), {}, False),
    (WEIGHT, target("timing", phase="extinction"), {}, True),
    (WEIGHT, target("residual_response"), {"axes": {"isi": [250, 500]}}, True),
    (WEIGHT, target("residual_response"), {"derived": {"extinction_trials": "trials"}}, False),
    (WEIGHT, target("residual_response"), {"derived": {"extinction_trials": "trials - 1"}}, True),
    (WEIGHT, target("residual_response"), {"derived": {"us.rate": "mf_gr.weight"}}, True),
    (WEIGHT, target("residual_response"),
     {"derived": {"extinction_trials": "floor(us.rate / 7.999)", "us.rate": "mf_gr.weight"}},
     False)])
def test_only_what_is_certain_is_refused(tmp_path, vary, wanted, top, is_refused):
    sweep = write_fit(tmp_path / "a.yaml", vary, [wanted], **top)
    message = blinksweep("plan", sweep, status=2 * is_refused).stderr
    assert ("can never be defined" in message) == is_refused


def test_points_that_can_be_fitted_are_not_refused_with_one_that_cannot(tmp_path):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, [target("residual_response")],
                      axes={"extinction_trials": [0, 2]})
    assert "can never be defined at point 0" in blinksweep("plan", sweep).stderr


@needs_optimiser
def test_fit_refuses_it_with_the_line_and_the_fix(tmp_path):
    sweep = tmp_path / "a.yaml"
    sweep.write_text("preset: timed\nfit:\n  vary: {p_c: {from: 0.1, to: 0.2}}\n  targets:\n"
                     "    - {measure: residual_response, value: 0.2, within: 0.1}\n")
    message = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", status=2).stderr
    assert "a.yaml:5: residual_response" in message and "set extinction_trials" in message
    assert not (tmp_path / "a.h5").exists()


def silent_fit(path, **top):
    """Without mossy fibres no granule cell fires, so M is undefined."""
    return write_fit(path, WEIGHT, [target("matching_sd")],
                     {"trials": 1, "mf_gr.fibres": 0}, {"evaluations": 3}, **top)


@needs_optimiser
def test_a_search_whose_candidates_are_all_bad_has_no_answer(tmp_path):
    sweep, results = silent_fit(tmp_path / "a.yaml"), tmp_path / "a.h5"
    result = blinksweep("fit", sweep, "-o", results)
    assert result.stdout.startswith("There is no answer") and "mf_gr.weight" not in result.stdout
    assert "every candidate left matching_sd undefined" in result.stderr
    report = summary(results)
    assert report["finished"] and tasks_in(results) == 3 * 2  # and none for a check
    assert (report["fits"][0]["best"], report["fits"][0]["met"]) == (None, False)

    blinksweep("fit", sweep, "-o", results, "--write", tmp_path / "best.yaml", status=1)
    assert not (tmp_path / "best.yaml").exists()
    plot(results, tmp_path / "figures")
    assert "There is no answer" in (tmp_path / "figures/report.html").read_text(encoding="utf-8")


@needs_optimiser
def test_write_leaves_out_a_point_that_has_no_answer(tmp_path):
    sweep = silent_fit(tmp_path / "a.yaml", axes={"mf_gr.fibres": [0, 4]})
    result = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--write", tmp_path / "best.yaml")
    assert "There is no answer at 1 point." in result.stdout
    assert "--write leaves out point 0 (mf_gr.fibres = 0)" in result.stderr
    points = yaml.safe_load((tmp_path / "best.yaml").read_text())["points"]
    assert [point["mf_gr.fibres"] for point in points] == [4]


@needs_optimiser
def test_a_file_from_before_such_targets_were_refused_opens(tmp_path):
    fit(silent_fit(tmp_path / "a.yaml"))
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        file["sweep/text"][0] = file["sweep/text"][0].replace(b"matching_sd", b"residual_response")
        del file["checksums"], file["checksum"]
    (found,) = summary(tmp_path / "a.h5")["fits"]
    assert found["targets"][0]["measure"] == "residual_response" and found["best"] is None
