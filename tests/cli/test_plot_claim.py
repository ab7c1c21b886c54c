"""The figures of the claim, and of an ensemble."""

import math
import random

import numpy as np
import pytest

from blinksweep.figures import catalogue
from blinksweep.figures.fit import Fit
from blinksweep.figures.measure_axes import variety_ticks
from blinksweep.figures.summary import Study
from fits import fit, needs_optimiser, staged_fit
from harness import run_sweep, summary
from plot_fixtures import assert_legible, draw, plot, study_of, tagged

P_C = [0.003, 0.01, 0.03, 0.1]
MEMBERS = [{"go_gr.weight": 30 * (1 + i), "mf_gr.weight": 9 - i / 2, "pc.i_ext": 250 + i % 2}
           for i in range(7)]
RATES = "--x", "gr_rate_trial", "--y", "first_pc_rate"


@pytest.fixture(scope="module")
def ensemble(tmp_path_factory):
    return run_sweep(tmp_path_factory.mktemp("ensemble"), "a", parameters={"us.rate": 400},
                     members=MEMBERS, axes={"p_c": P_C}, realizations=3)


def test_ticks_name_the_v_of_their_angle_on_any_range():
    chance = random.Random(1)
    for _ in range(300):
        low = chance.uniform(0, 175)
        high = min(185, low + 10 ** chance.uniform(-1, 2.3))
        ticks = variety_ticks(low, high)
        assert len(ticks) >= 2 and (ticks.get(90) == "\N{INFINITY}") == (low <= 90 <= high)
        for angle, name in ticks.items():
            assert low <= angle <= high
            if angle != 90:
                assert float(name.replace("\N{MINUS SIGN}", "-")) == pytest.approx(
                    math.tan(math.radians(angle)), abs=1e-9)


def test_the_main_figure_has_every_member_and_every_interval_on_the_page(ensemble):
    report = summary(ensemble)
    assert any("variety_low" in point.get("open_ends", {}) for point in report["points"])
    sheet = draw(study_of(ensemble), "correlation")
    axes = sheet.figure.axes[0]
    assert np.vstack([dots.get_offsets() for dots in tagged(axes, "variety_angle")]).tolist() == [
        [point["variety_angle"], point["efficiency"]] for point in report["points"]]
    for name, (least, most) in (("variety_angle", axes.get_xlim()),
                                ("efficiency", axes.get_ylim())):
        assert all(least < point[f"{name}_low"] <= point[f"{name}_high"] < most
                   for point in report["points"])
    assert "\N{INFINITY}" in [label.get_text() for label in axes.get_xticklabels()]
    assert axes.get_title("left").startswith("pooled r")
    assert_legible(sheet)


@pytest.mark.parametrize("name", ["other-predictors", "study"])
def test_the_level_of_unrelated_patterns_is_marked(ensemble, name):
    (line,) = [line for axes in draw(study_of(ensemble), name).figure.axes
               for line in tagged(axes, "unrelated")]
    assert pytest.approx(1 / math.sqrt(39)) in line.get_xydata()[0].tolist()


def test_the_figures_of_the_members_are_the_claim(ensemble):
    report = summary(ensemble, "--detail", *RATES)
    sheets = {name: draw(Study(report), name) for name in ("members", "across", "member-values")}
    along, across = sheets["members"].figure.axes
    for axes, tag, results in ((along, "member-r", report["claim"]["along"][0]["members"]),
                               (across, "across-r", report["claim"]["across"])):
        spots = sorted(spot for dots in tagged(axes, tag) for spot in dots.get_offsets().tolist())
        assert spots == [[place, result["r"]] for place, result in enumerate(results)]
    assert tagged(sheets["across"].figure.axes[0], "members")[0].get_offsets().tolist() == [
        [point["gr_rate_trial"], point["first_pc_rate"]] for point in report["points"][2::4]]
    values, matrix, _ = sheets["member-values"].figure.axes
    assert [label.get_text() for label in values.get_yticklabels()] == [
        "pc.i_ext", "mf_gr.weight", "go_gr.weight"]
    assert matrix.images[0].get_array()[1, 2] == pytest.approx(-1)
    for sheet in sheets.values():
        assert_legible(sheet)


def test_plot_takes_the_measures_and_the_report_repeats_them(ensemble, tmp_path):
    plot(ensemble, tmp_path, *RATES)
    page = (tmp_path / "report.html").read_text()
    assert " ".join(RATES) in page and 'id="claim"' in page and 'id="across"' in page
    assert all((tmp_path / f"{name}.png").exists() for name in ("members", "across"))


def test_members_with_no_axis_lead_with_the_figure_across_them(tmp_path):
    results = run_sweep(tmp_path, "a", members=MEMBERS[:3])
    assert plot(results, tmp_path / "f", *RATES).stdout.splitlines()[0].endswith("across.png")
    assert (tmp_path / "f/across.png").exists()


@needs_optimiser
def test_a_fit_shows_each_stage_and_where_the_answers_lie(tmp_path):
    sweep = staged_fit(tmp_path / "a.yaml", 4)
    weights = [entry["best"]["mf_gr.weight"] for entry in fit(sweep)["fits"]]
    subject = Fit(summary(tmp_path / "a.h5", "--detail"))
    sheets = {entry.name: catalogue.draw(section, entry, subject, subject.points[0], None)[0]
              for section in catalogue.sections_for(subject) for entry in section.entries}
    panels = sheets["convergence"].figure.axes
    assert [len(tagged(axes, "best-so-far")) for axes in panels] == [4, 4]
    axes = sheets["member-values"].figure.axes[0]
    row = [label.get_text() for label in axes.get_yticklabels()].index("mf_gr.weight")
    assert tagged(axes, "values")[row].get_offsets()[:, 0].tolist() == pytest.approx(
        [(weight - 2) / 6 for weight in weights])
    for sheet in sheets.values():
        assert_legible(sheet)
    plot(tmp_path / "a.h5", tmp_path / "figures")
