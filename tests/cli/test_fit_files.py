"""A fit's sweep file, its results file, and the other commands on them."""

import csv
import html
import json

import h5py
import pytest
import xarray
from matplotlib.text import Text

from blinksweep.figures import catalogue
from blinksweep.figures.fit import Fit
from fits import WEIGHT, endless_fit, fit, history, needs_optimiser, tasks_in, write_fit
from harness import blinksweep, run_sweep, summary
from plot_fixtures import assert_legible, plot, tagged

pytestmark = needs_optimiser

TARGETS = [{"measure": "gr_rate_trial", "value": 30, "within": 3},
           {"measure": "gr_rate_break", "at": {"isi": 250}, "at_least": 500, "within": 1000},
           {"measure": "go_rate_trial", "at_most": -50, "within": 20}]


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    sweep = write_fit(tmp_path_factory.mktemp("done") / "a.yaml", WEIGHT, TARGETS,
                      fit={"evaluations": 17}, axes={"p_c": [0.01, 0.03]})
    fit(sweep)
    return sweep.with_suffix(".h5")


def test_raising_evaluations_goes_on_and_ends_as_one_long_fit_would(tmp_path):
    sweep = endless_fit(tmp_path / "a.yaml", 13)
    assert "used all of its 13 evaluations" in " ".join(fit(sweep)["warnings"])
    result = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--set", "fit.evaluations=30")
    # 17 candidates twice, and the check if one of them wins.
    assert "finished 34 tasks" in result.stderr or "finished 37 tasks" in result.stderr
    whole = endless_fit(tmp_path / "whole.yaml", 30)
    assert fit(whole) == summary(tmp_path / "a.h5")
    assert history(tmp_path / "a.h5") == history(tmp_path / "whole.h5")


def test_a_finished_fit_is_left_as_it_is(done):
    before = done.read_bytes()
    result = blinksweep("fit", done.with_suffix(".yaml"), "-o", done)
    assert "nothing to run" in result.stderr and done.read_bytes() == before
    assert result.stdout == blinksweep("summary", done).stdout


@pytest.mark.parametrize("change, says", [
    ("seed=2", "seed is 2"), ("realizations=3", "realizations is 3"), ("trials=2", "trials")])
def test_another_fit_is_refused(done, change, says):
    before = done.read_bytes()
    result = blinksweep("fit", done.with_suffix(".yaml"), "-o", done, "--set", change, status=2)
    assert says in result.stderr and done.read_bytes() == before


def test_a_damaged_task_is_run_again(done, tmp_path):
    copy = tmp_path / "a.h5"
    copy.write_bytes(done.read_bytes())
    with h5py.File(copy, "r+") as file:
        file["tasks/pool"][3, 5] += 1
    result = blinksweep("fit", done.with_suffix(".yaml"), "-o", copy, "--json")
    assert "1 damaged task" in result.stderr and "finished 1 task " in result.stderr
    assert json.loads(result.stdout) == summary(done)


def test_fits_and_sweeps_are_not_mistaken_for_each_other(done, tmp_path):
    results, fit_sweep = run_sweep(tmp_path, "plain"), done.with_suffix(".yaml")
    before = results.read_bytes(), done.read_bytes()
    for words, says in [
            (["run", fit_sweep, "-o", tmp_path / "new.h5"], "blinksweep fit"),
            (["fit", tmp_path / "plain.yaml", "-o", tmp_path / "new.h5"], "no 'fit' block"),
            (["fit", fit_sweep, "-o", results], "not a file that 'blinksweep fit' wrote"),
            (["fit", fit_sweep, "-o", tmp_path / "new.h5", "--shard", "0/2"], "--shard"),
            (["run", tmp_path / "plain.yaml", "-o", done], "fit"),
            (["merge", done, results, "-o", tmp_path / "new.h5"], "fit"),
            (["trace", done, "--point", 0, "--realization", 0, "--trials", 1, "-o",
              tmp_path / "new.h5"], "fit"),
            (["summary", done, "--set", "measure.late_trials=1"], "--write")]:
        assert says in blinksweep(*words, status=2).stderr
    assert (results.read_bytes(), done.read_bytes()) == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["plain.h5", "plain.yaml"]


def test_write_replaces_only_an_earlier_answer_and_is_checked_first(tmp_path):
    sweep = endless_fit(tmp_path / "a.yaml", 2)
    text = sweep.read_text()
    for path in (sweep, tmp_path / "a.h5", tmp_path / "missing/best.yaml"):
        blinksweep("fit", sweep, "-o", tmp_path / "a.h5", "--write", path, status=2)
    assert sweep.read_text() == text and not (tmp_path / "a.h5").exists()
    for _ in range(2):
        fit(sweep, "--write", tmp_path / "best.yaml")


@pytest.mark.parametrize("vary, target, says", [
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timming, value: 1, within: 1}", "'timing'"),
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timing, value: 1}", "within"),
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timing, value: 1, within: 0}", "within"),
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timing, within: 1}", "at_least"),
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timing, value: 1, at_most: 2, within: 1}", "one"),
    ("{p_c: {from: 0.1, to: 0.2}}", "{measure: timing, value: 1, within: 1, at: {p_c: 0.1}}",
     "varied"),
    ("{p_c: {from: 0.1, to: 0.2, start: 0.5}}", "{measure: timing, value: 1, within: 1}", "start"),
    ("{wiring: {from: 0, to: 1}}", "{measure: timing, value: 1, within: 1}", "wiring"),
    ("{go_gr.reach: {from: 600, to: 900}}", "{measure: timing, value: 1, within: 1}", "reach")])
def test_a_bad_fit_block_is_refused_with_its_line(tmp_path, vary, target, says):
    sweep = tmp_path / "a.yaml"
    sweep.write_text(f"preset: calibrated\nfit: {{vary: {vary}, targets: [{target}]}}\n")
    message = blinksweep("fit", sweep, "-o", tmp_path / "a.h5", status=2).stderr
    assert "a.yaml:2" in message and says in message, message


@pytest.mark.parametrize("value, more, start, noted", [
    (3, {}, 3, False), (9, {}, 5, True), (3, {"start": 4}, 4, True)])
def test_a_set_value_of_what_is_varied_is_the_start(tmp_path, value, more, start, noted):
    sweep = write_fit(tmp_path / "a.yaml", {"mf_gr.weight": {"from": 2, "to": 8, **more}}, TARGETS,
                      {"trials": 1, "mf_gr.weight": value})
    result = blinksweep("plan", sweep, "--json")
    assert json.loads(result.stdout)["fit"]["vary"]["mf_gr.weight"]["start"] == start
    assert ("is not used" in result.stderr) == noted


@pytest.mark.parametrize("other", [
    {"axes": {"mf_gr.weight": [3]}}, {"points": [{"mf_gr.weight": 3}]},
    {"derived": {"mf_gr.weight": "3"}}, {"sample": {"count": 2, "of": dict(WEIGHT)}}])
def test_what_is_varied_has_no_other_role(tmp_path, other):
    sweep = write_fit(tmp_path / "a.yaml", WEIGHT, TARGETS, **other)
    assert "mf_gr.weight is given twice" in blinksweep("plan", sweep, status=2).stderr


def test_plan_bounds_the_cost(done):
    plan = json.loads(blinksweep("plan", done.with_suffix(".yaml"), "--json").stdout)
    assert plan["tasks"] == 2 * 2 * (17 * 2 + 8) >= tasks_in(done)
    assert plan["jobs"] == plan["tasks"] / 2  # both intervals share a granular layer
    assert plan["core_hours"] > 0 and plan["disk_bytes"] >= done.stat().st_size
    assert "at most 168" in blinksweep("plan", done.with_suffix(".yaml")).stdout


def test_the_csv_and_the_datasets_hold_what_the_json_does(done):
    fits = summary(done)["fits"]
    rows = list(csv.DictReader(blinksweep("summary", done, "--format", "csv").stdout.splitlines()))
    targets = [target for found in fits for target in found["targets"]]
    assert [float(row["reached"]) for row in rows] == [target["reached"] for target in targets]
    assert [row["met"] for row in rows] == [json.dumps(target["met"]) for target in targets]
    assert rows[1]["at"] == "isi=250" and rows[3]["p_c"] == "0.03"
    with xarray.open_dataset(done, engine="h5netcdf") as data:
        assert data["loss"].dims == ("point", "evaluation")
        assert data["loss"].min("evaluation").values.tolist() == [found["loss"] for found in fits]


def sheets_of(report):
    subject = Fit(report)
    (section,) = catalogue.FIT_SECTIONS
    sheets = {entry.name: catalogue.draw(section, entry, subject, subject.points[0], None)[0]
              for entry in section.entries}
    for sheet in sheets.values():
        assert_legible(sheet)
    return sheets


def test_plot_draws_the_convergence_and_the_targets(done, tmp_path):
    report = summary(done, "--detail")
    sheets = sheets_of(report)
    curves = tagged(sheets["convergence"].figure.axes[0], "best-so-far")
    assert [curve.get_ydata()[-1] for curve in curves] == [one["loss"] for one in report["fits"]]
    assert tagged(sheets["targets"].figure.axes[2], "unmet")[0].get_offsets().tolist() == [
        [one["point"], one["targets"][2]["reached"]] for one in report["fits"]]

    for _ in range(2):
        assert "note:" not in plot(done, tmp_path).stderr
    assert {path.stem for path in tmp_path.iterdir()} == {*sheets, "report", "summary-detail"}
    assert report["answer"] in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("ends", [(-10, -0.1), (-1, -2), (-1e-6, -100)])
def test_a_log_range_below_zero_is_drawn_to_scale(tmp_path, ends):
    vary = {"gr.i_ext": {"from": ends[0], "to": ends[1], "scale": "log"}}
    fit(write_fit(tmp_path / "a.yaml", vary, TARGETS[:1], fit={"evaluations": 3}))
    (axes,) = sheets_of(summary(tmp_path / "a.h5", "--detail"))["candidates"].figure.axes
    middle = -(ends[0] * ends[1]) ** 0.5
    places = (axes.transData - axes.transAxes).transform([(1, value) for value in
                                                         (min(ends), middle, max(ends))])
    assert places[:, 1] == pytest.approx([0.06 / 1.12, 0.5, 1.06 / 1.12])
    assert len(axes.get_yticks()) >= 3 and max(axes.get_yticks()) < 0


def test_a_phases_name_stays_text(tmp_path):
    names = ["-A1", "L_e", "g_tot"]
    targets = [{"measure": "late_cn_rate", "phase": name, "value": 900, "within": 1}
               for name in names]
    fit(write_fit(tmp_path / "a.yaml", {"protocol.g_tot.isi": {"from": 200, "to": 600}}, targets,
                  {}, {"evaluations": 2, "check_realizations": 2},
                  protocol=[{"name": name, "trials": 1} for name in names],
                  axes={"protocol.g_tot.us.rate": [10, 20]}))
    results = tmp_path / "a.h5"
    table = blinksweep("summary", results, "--format", "csv").stdout.splitlines()
    assert [row["phase"] for row in csv.DictReader(table)][:3] == ["'-A1", "L_e", "g_tot"]

    drawn = " ".join(text.get_text() for sheet in sheets_of(summary(results, "--detail")).values()
                     for text in sheet.figure.findobj(Text))
    plot(results, tmp_path / "figures")
    page = (tmp_path / "figures/report.html").read_text(encoding="utf-8")
    assert "_{" not in drawn and "<sub>" not in page
    assert {"-A1", "L_e"} <= set(drawn.split()) and "in -A1" in page and "in L_e" in page
    for text in ("protocol.g_tot.isi (ms)", "protocol.g_tot.us.rate = 10"):
        assert text in drawn and text in html.unescape(page)
