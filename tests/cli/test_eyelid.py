"""The eyelid, and trials as experimenters run them, through every command."""

import csv
import json

import h5py
import jsonschema
import numpy as np
import pytest
import xarray
import yaml

from fits import fit, needs_optimiser, write_fit
from harness import (ROOT, assert_same_bits, blinksweep, datasets, run_sweep, summary, write_sweep)
from plot_fixtures import assert_legible, draw, plot, record_trace, study_of, tagged

ANIMAL = {"us.rate": 400, "mf_cn.fibres": 120, "plasticity.rule": "additive",
          "plasticity.ltd_rate": 0.001, "us.background_rate": 2, "eyelid.gain": 0.004,
          "isi": {"random": [200, 700]}}
PHASES = [{"name": "Day", "repeat": 2, "trials": 6, "us.probe_every": 3},
          {"name": "lesion", "trials": 2, "isi": 300, "us.rate": 0, "pc.silenced": 1}]
GAINS = {"eyelid.gain": [0, 0.004]}


def run_animal(folder, name, *flags, **top):
    return run_sweep(folder, name, *flags, parameters=ANIMAL, protocol=PHASES, **top)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Point 0 has no eyelid."""
    return run_animal(tmp_path_factory.mktemp("eyelid"), "a", axes=GAINS)


def test_the_file_says_what_each_trial_delivered(results):
    with xarray.open_dataset(results, engine="h5netcdf") as data:
        assert data["phase_name"].values.tolist() == ["Day1", "Day2", "lesion"]
        assert data["us_given"].dims == data["us_time"].dims == ("point", "realization", "trial")
        assert (data["us_given"] == [1, 1, 0] * 4 + [0, 0]).all()
        first, second = data["us_time"][0].values
        assert set(first[:12]) == {200, 700} and set(first[12:]) == {300}
        assert (first != second).any()
        olive = data["io_rate"].sel(bin=data["us_time"] + 25)
        assert olive.where(data["us_given"] == 1).mean() > 10 * olive.where(
            data["us_given"] == 0).mean()
        assert (data["pc_rate"][..., 12:, :] == 0).all() and data["pc_rate_break"][0, 0, 11] > 0


def test_only_a_point_with_an_eyelid_stores_one(results, tmp_path):
    with xarray.open_dataset(results, engine="h5netcdf") as data:
        assert data["eyelid"].dims == ("point", "realization", "trial", "eyelid_time")
        assert data["eyelid_time"].values.tolist() == list(range(10, 1001, 10))
        assert data["eyelid"][0].isnull().all() and 0.1 < data["eyelid"][1].max() <= 1
    report = summary(results)
    assert [point["cr_share"] is None for point in report["points"]] == [True, False]
    assert not any("recorded" in warning for warning in report["warnings"])
    assert not {"eyelid", "eyelid_time"} & datasets(run_sweep(tmp_path, "plain")).keys()


@pytest.mark.parametrize("flags", [[], ["--draft"]])
def test_extending_merging_ranks_and_export_keep_the_bits(tmp_path, flags):
    whole = run_animal(tmp_path, "whole", *flags, axes=GAINS)
    run_animal(tmp_path, "grown", *flags, axes={"eyelid.gain": [0]})
    assert_same_bits(run_animal(tmp_path, "grown", *flags, axes=GAINS), whole)
    shards = [run_animal(tmp_path, f"part{index}", *flags, "--shard", f"{index}/2", axes=GAINS)
              for index in range(2)]
    blinksweep("merge", *shards, "-o", tmp_path / "merged.h5")
    assert_same_bits(tmp_path / "merged.h5", whole)
    exported = blinksweep("export", whole).stdout
    assert "isi: {random: [200, 700]}" in exported
    (tmp_path / "again.yaml").write_text(exported)
    blinksweep("run", tmp_path / "again.yaml", "-o", tmp_path / "again.h5", ranks=2)
    assert_same_bits(tmp_path / "again.h5", whole)


def test_random_intervals_do_not_continue_a_cycle(tmp_path):
    cycled = run_sweep(tmp_path, "a", parameters={"isi": {"cycle": [200, 700]}})
    assert "isi_order is random, not cycle" in blinksweep(
        "run", tmp_path / "a.yaml", "-o", cycled, "--set", "isi={random: [200, 700]}",
        status=2).stderr
    undone = run_sweep(tmp_path, "b", "--set", "isi={cycle: [200, 700]}",
                       parameters={"isi": {"random": [100, 300]}})
    assert_same_bits(undone, cycled)


@pytest.mark.parametrize("per", ["point", "realization"])
def test_the_new_csv_columns_follow_those_of_the_phases(results, per):
    text = blinksweep("summary", results, "--format", "csv", "--per", per).stdout
    names = next(csv.reader(text.splitlines()))
    order = ["Day1.timing", "lesion.late_cn_rate", "io_rate_break", "cr_share", "Day1.cr_share"]
    assert sorted(order, key=names.index) == order


def test_the_table_and_the_answer_say_what_each_share_counts(results):
    text = blinksweep("summary", results).stdout
    assert "the eyelid closes before the puff, late_cr_share, is" in text
    with_eyelid, without = text.split("share with a CR")[1].split("share with a response")
    assert "before the puff's time" in with_eyelid and "even after the puff" in without


def test_the_additive_rule_warns_of_a_silent_olive(tmp_path):
    report = summary(run_sweep(tmp_path, "a", parameters={"trials": 2, "cn_io.weight": 0}, points=[
        {"plasticity.rule": rule, "us.background_rate": rate}
        for rule, rate in (("additive", 0), ("additive", 50), ("multiplicative", 0))]))
    (warning,) = [text for text in report["warnings"] if "olive is silent at rest" in text]
    assert warning.count("us.background_rate") == 2 and "= 0" in warning and "= 50" not in warning


@pytest.mark.parametrize("top, advice", [
    ({"parameters": {"isi": {"random": [200, 700]}, "isi_order": "cycle"}}, "sets it too"),
    ({"axes": {"isi": [{"random": [200, 700]}, 300]}}, "under parameters or in a phase")])
def test_misplaced_random_intervals_get_advice(tmp_path, top, advice):
    assert advice in blinksweep("plan", write_sweep(tmp_path / "a.yaml", **top), status=2).stderr


def test_the_threshold_can_change_without_a_new_run(results):
    shares = [summary(results, "--set", f"measure.cr_threshold={level}")["points"][1]["cr_share"]
              for level in (0, 1)]
    assert shares == [1, 0]


def test_the_learning_curve_is_the_eyelids_wherever_there_is_one(results):
    study = study_of(results)
    for name in ("eyelid", "phases", "compare-learning"):
        sheet = draw(study, name, study.points[1])
        assert_legible(sheet)
        (curve,) = [line for axes in sheet.figure.axes for line in tagged(axes, "cr_share")]
        assert np.array_equal(curve.get_ydata(), study.points[1].by_trial("cr_share"))
    assert tagged(draw(study, "phases").figure.axes[0], "response_share")
    assert "no eyelid" in draw(study, "eyelid")


def test_a_trace_has_the_eyelid_and_the_probes(results, tmp_path):
    trace = record_trace(results, tmp_path / "trace.h5", point=1, trials="2,3")
    stored = datasets(results)
    with h5py.File(trace) as file:
        assert np.array_equal(file["activity/eyelid"][:, 9:1000:10], stored["eyelid"][1, 0, 1:3])
        assert file["protocol/us_given"][()].tolist() == [1, 0]
        assert np.array_equal(file["protocol/us_time"], stored["us_time"][1, 0, 1:3])
        assert file["protocol/puff_rate_by_trial"][()].max(axis=1).tolist() == [400, 2]
    plot(results, tmp_path / "figures", "--trace", trace, "--point", 1, "--formats", "svg,png")
    assert "(Day1, probe)" in (tmp_path / "figures/trace-rasters.csv").read_text()
    assert "trials to CR criterion" in (tmp_path / "figures/report.html").read_text()


def test_a_sweep_of_eyelids_leads_with_them(tmp_path):
    study = study_of(run_animal(tmp_path, "a", axes={"protocol.day2.pc.silenced": [0, 0.4, 0.8]}))
    sheet = draw(study, "learning")
    assert_legible(sheet)
    assert "CR" in sheet.figure.axes[0].get_ylabel()


@pytest.mark.parametrize("flags", [[], ["--draft"]])
def test_a_fit_finds_a_hidden_gain_and_keeps_what_it_found(results, tmp_path, flags):
    wanted = summary(results)["points"][1]["phases"][1]
    rest = {name: value for name, value in ANIMAL.items() if name != "eyelid.gain"}
    sweep = write_fit(tmp_path / "a.yaml", {"eyelid.gain": {"from": 0, "to": 0.007}},
                      [{"measure": "cr_amplitude", "phase": "day2",
                        "value": wanted["cr_amplitude"], "within": 0.01}],
                      rest, protocol=PHASES)
    report = fit(sweep, *flags)
    assert report["fits"][0]["best"]["eyelid.gain"] == pytest.approx(0.004, rel=0.05)
    assert summary(tmp_path / "a.h5")["fits"] == report["fits"]


@needs_optimiser
def test_a_fit_reads_each_phase_from_its_own_place(results, tmp_path):
    point = summary(results)["points"][1]
    wanted = [(None, "cr_amplitude"), (None, "io_rate_break"), (0, "probe_peak_time"),
              (1, "cr_share"), (2, "eyelid_peak_time"), (2, "late_cn_rate")]
    values = [(point if phase is None else point["phases"][phase])[name] for phase, name in wanted]
    targets = [{"measure": name, "value": 0, "within": 1,
                **({} if phase is None else {"phase": point["phases"][phase]["name"]})}
               for phase, name in wanted]
    sweep = write_fit(tmp_path / "a.yaml", {"v_limit": {"from": 400, "to": 500}}, targets, ANIMAL,
                      {"evaluations": 1}, protocol=PHASES)
    assert [target["searched"] for target in fit(sweep)["fits"][0]["targets"]] == values


@pytest.mark.parametrize("measure, parameters, cause", [
    ("cr_share", {}, "there is no eyelid"),
    ("probe_peak_time", {"eyelid.gain": 0.01}, "make us.probe_every 2 or more"),
    ("trials_to_cr_criterion", {"eyelid.gain": 0.01}, "the criterion takes 8 responses")])
def test_a_target_that_can_never_be_defined_is_refused(tmp_path, measure, parameters, cause):
    sweep = write_fit(tmp_path / "a.yaml", {"cn.i_ext": {"from": 0, "to": 1}},
                      [{"measure": measure, "value": 1, "within": 1}], parameters)
    assert cause in blinksweep("plan", sweep, status=2).stderr


@pytest.mark.parametrize("phases, cause", [
    ([{"name": "a", "trials": 1, "repeat": 0}], "repeat: '0' is out of range; use 1 to 100"),
    ([{"name": "a", "trials": 1, "repeat": 2.5}], "use a whole number"),
    ([{"name": "a", "trials": 1, "repeat": 3}, {"name": "A2", "trials": 1}], "'A2' is repeated"),
    ([{"name": name, "trials": 1, "repeat": 60} for name in "ab"], "the limit of 100 phases"),
    ([{"name": "a" * 40, "trials": 1, "repeat": 2}], "cannot name a phase"),
    ([{"name": "a", "trials": 1, "repeat": 9, "us.rate": -1}], "is out of range"),
    ([{"name": "a", "trials": 1, "repeats": 9}], "did you mean 'repeat'"),
    ([{"name": "a", "trials": 1, "isi": {"random": []}}], "random is a list of 1 to 100"),
    ([{"name": "a", "trials": 1, "isi": {"random": [200], "cycle": [300]}}], "give either"),
    ([{"name": "a", "trials": 1, "isi": {"randon": [200]}}], "did you mean 'random'"),
    ([{"name": "a", "trials": 1, "isi": {"random": [200, 999]}}], "outside the trial stage"),
    ([{"name": "a", "trials": 1, "eyelid.gain": 1}], "cannot change in mid-run")])
def test_a_mistake_is_named_once(tmp_path, phases, cause):
    sweep = write_sweep(tmp_path / "a.yaml", protocol=phases)
    assert blinksweep("plan", sweep, status=2).stderr.count(cause) == 1


def test_a_repeated_phase_is_named_by_its_number(tmp_path):
    sweep = write_sweep(tmp_path / "a.yaml", ANIMAL, protocol=PHASES)
    jsonschema.validate(yaml.safe_load(sweep.read_text()),
                        json.loads((ROOT / "sweeps/sweep.schema.json").read_text()))
    assert "Day1" in blinksweep("plan", sweep, "--set", "protocol.day.trials=1", status=2).stderr
