"""Fits in stages, and of several members."""

import csv
import json
import shutil

import pytest
import xarray
import yaml

from fits import (LAYER, READOUT, THREE, endless_fit, fit, history, needs_optimiser, staged_fit,
                  tasks_in)
from harness import blinksweep, summary, write_sweep

pytestmark = needs_optimiser


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    sweep = staged_fit(tmp_path_factory.mktemp("three") / "a.yaml")
    return sweep, fit(sweep, "--write", sweep.with_name("best.yaml"))


def test_each_member_meets_its_own_level_and_has_all_stages(three):
    sweep, report = three
    assert [(entry["point"], entry["member"]) for entry in report["fits"]] == [
        (0, 0), (0, 1), (0, 2)]
    for entry, level in zip(report["fits"], (20, 25, 30)):
        layer, readout = entry["targets"]
        assert layer["value"] == level and abs(layer["reached"] - level) <= 3
        assert (layer["stage"], layer["met"], readout["met"]) == ("layer", True, False)
        assert entry["best"].keys() == {*LAYER["vary"], *READOUT["vary"]}
        assert (entry["met"], entry["required_met"], entry["fixed"]) == (False, True, {})
        assert "draft_reached" in readout and "draft_reached" not in layer
    assert "3 of 3 members (0, 1, 2): stage readout: late_pc_rate is not met" in report["warnings"]
    assert summary(sweep.with_suffix(".h5")) == report
    assert "3 of 3 members met the targets of the required stages" in blinksweep(
        "status", sweep.with_suffix(".h5")).stdout
    rows = blinksweep("summary", sweep.with_suffix(".h5"), "--format", "csv").stdout.split()
    assert [(row["member"], row["stage"], row["level"]) for row in csv.DictReader(rows)][2:4] == [
        ("1", "layer", "25"), ("1", "readout", "900")]


def test_a_stage_runs_with_the_answers_before_it_and_the_written_members_repeat_that(three):
    sweep, report = three
    best = sweep.with_name("best.yaml")
    written = yaml.safe_load(best.read_text())
    assert written["members"] == [entry["best"] for entry in report["fits"]]
    assert written["parameters"]["trials"] == 4 and "draft.trials" not in written["parameters"]
    blinksweep("run", best, "-o", best.with_suffix(".h5"), "--set", "draft.trials=2")
    for point, entry in zip(summary(best.with_suffix(".h5"))["points"], report["fits"]):
        for target in entry["targets"]:
            assert point[target["measure"]] == pytest.approx(target["searched"])


def test_the_file_has_a_group_for_each_stage(three):
    results = three[0].with_suffix(".h5")
    assert list(xarray.load_dataset(results, engine="h5netcdf").member) == [0, 1, 2]
    stage = xarray.load_dataset(results, engine="h5netcdf", group="stages/readout")
    assert dict(stage.searched.sizes) == {"point": 3, "evaluation": 18, "target": 1}
    assert stage.loss[2].values.tolist() == history(results)[5]["loss"]


def test_members_start_apart_and_the_first_is_the_single_fit(tmp_path):
    sweep = endless_fit(tmp_path / "a.yaml", 20)
    (single,) = fit(sweep)["fits"]
    alone, done = history(tmp_path / "a.h5"), tasks_in(tmp_path / "a.h5")
    report = fit(sweep, "--set", "fit.members=4")
    assert report["fits"][0] == single and tasks_in(tmp_path / "a.h5") <= 4 * done
    first, *others = histories = history(tmp_path / "a.h5")
    assert [first] == alone
    for place in range(len(THREE)):
        assert len({search["candidate"][0][place] for search in histories}) == 4
    assert fit(sweep, "--set", "fit.members=4", output=tmp_path / "fresh.h5") == report


def test_more_members_keep_their_levels_and_their_answers(three, tmp_path):
    sweep, report = three
    results = shutil.copy(sweep.with_suffix(".h5"), tmp_path / "a.h5")
    assert "keep their levels" in blinksweep("fit", sweep, "-o", results, "--threads", 1,
                                             "--set", "fit.members=5").stderr
    fits = summary(results)["fits"]
    assert fits[:3] == report["fits"]
    assert [entry["targets"][0]["value"] for entry in fits[3:]] == [22.5, 27.5]
    done = tasks_in(results)
    assert fit(sweep, output=results) == report
    assert fit(sweep, "--set", "fit.members=5", output=results)["fits"] == fits
    assert tasks_in(results) == done


def test_members_that_miss_a_required_stage_are_reported_and_not_written(tmp_path):
    target = {**LAYER["targets"][0], "value": {"from": 25, "to": 900}}
    sweep = staged_fit(tmp_path / "a.yaml", 2, [{**LAYER, "targets": [target]}])
    result = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--write", tmp_path / "best.yaml")
    assert "1 of 2 members met every target" in result.stdout
    assert "leaves out 1 member that missed a required target: 1" in result.stderr
    text = (tmp_path / "best.yaml").read_text()
    assert len(yaml.safe_load(text)["members"]) == 1 and "Left out: 1 member" in text


def test_a_later_stage_starts_from_an_answer_and_the_check_sees_what_it_undid(tmp_path):
    first, second = ({**LAYER, "name": name, "targets": [{**LAYER["targets"][0], "value": level}]}
                     for name, level in (("first", 20), ("second", 30)))
    sweep = staged_fit(tmp_path / "a.yaml", 1, [first, {**second, "realizations": 3}])
    (entry,) = fit(sweep, "--write", tmp_path / "best.yaml")["fits"]
    assert history(tmp_path / "a.h5")[1]["candidate"][0] == [*entry["stages"][0]["best"].values()]
    assert [target["met"] for target in entry["targets"]] == [False, True]
    assert yaml.safe_load((tmp_path / "best.yaml").read_text())["points"] == [
        entry["stages"][1]["best"]]


def test_each_point_has_every_member(tmp_path):
    report = fit(staged_fit(tmp_path / "a.yaml", 2, [LAYER], axes={"p_c": [0.02, 0.03]}))
    assert [(entry["point"], entry["member"], entry["fixed"]) for entry in report["fits"]] == [
        (point, member, {"p_c": p_c}) for member in (0, 1)
        for point, p_c in enumerate([0.02, 0.03])]


@pytest.mark.parametrize("stages, message", [
    ([LAYER], "it has other stages"),
    ([{**LAYER, "parameters": {"trials": 2}}, READOUT], "'parameters' has changed in the stage")])
def test_other_stages_are_another_fit(three, tmp_path, stages, message):
    sweep = staged_fit(tmp_path / "a.yaml", 3, stages)
    assert message in blinksweep("fit", sweep, "-o", three[0].with_suffix(".h5"), status=2).stderr


def test_plan_counts_all_members_and_overrides_reach_every_stage(three):
    plan = json.loads(blinksweep("plan", three[0], "--json", "--set", "fit.evaluations=10",
                                 "--set", "draft.trials=0").stdout)
    assert plan["tasks"] == 3 * 2 * (10 * 2 + 4)
    assert [stage["parameters"] for stage in plan["fit"]["stages"]] == [{"trials": 1}, {}]


@pytest.mark.parametrize("block, top, message", [
    ({"stages": [LAYER], "vary": THREE}, {}, "cannot stand beside 'stages'"),
    ({"stages": []}, {}, "stages is empty"),
    ({"stages": [LAYER, LAYER]}, {}, "is named 'layer' too"),
    ({"stages": [{**LAYER, "name": "a/b"}]}, {}, "cannot name a stage"),
    ({"stages": [{**LAYER, "required": "maybe"}]}, {}, "required"),
    ({"stages": [{**LAYER, "parameters": {"mf_gr.weight": 3}}]}, {}, "is varied, so the stage's"),
    ({"stages": [{**LAYER, "parameters": {"gr_pc.reach": 500}}]}, {}, "gr_pc.reach"),
    ({"stages": [{**LAYER, "targets": [{"measure": "pattern_variety", "value": 1, "within": 1}]}]},
     {}, "can never be defined"),
    ({"stages": [{**LAYER, "targets": [{"measure": "timing", "value": {"from": 1}, "within": 1}]}]},
     {}, "the spread has no 'to'"),
    ({"stages": [LAYER], "members": 0}, {}, "fit.members"),
    ({"stages": [LAYER], "members": 2}, {"members": [{"isi": 200}]}, "remove one")])
def test_mistakes(tmp_path, block, top, message):
    sweep = write_sweep(tmp_path / "a.yaml", fit=block, **top)
    assert message in blinksweep("plan", sweep, status=2).stderr
