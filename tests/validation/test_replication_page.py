"""The numbers in the prose of docs/replication.md are those of the stored results."""

import re

import pytest
import yaml

from blinksweep.figures import paper
from harness import ROOT
from manual import table, table_row, unstated
from result_files import STUDIES
from stored import along_p_c, column, r_with_efficiency, rows, span
from verdicts import read_studies

PAGE = "replication.md"
ALL = read_studies(STUDIES / "replication")
PLAIN, DRIVE, RATE, ANCHOR = (ALL[name].points
                              for name in ("timed", "equal-drive", "equal-rate", "anchor"))
OTHER_FITS = [ALL[name] for name in ("fit-2", "fit-3", "fit-4", "anchor")]


def sweep_file(name):
    return yaml.safe_load((ROOT / f"sweeps/{name}.yaml").read_text())


def test_the_findings():
    assert sorted(fit.verdict for fit in OTHER_FITS) == ["cannot tell"] * 3 + ["contradicts"]
    assert [name for name, study in ALL.items() if study.predictor == "variety"] == ["anchor"]
    variety = along_p_c(ANCHOR, "variety")
    assert not unstated(
        PAGE, f"r = {paper.R:.3f}",
        f"interval ends at {ALL['timed'].correlation['r_matching_sd_high']:.2f}",
        f"learns best at {ALL['anchor'].peak['p_c']}",
        f"V is largest at {span(sorted(variety, key=variety.get)[-2:], 'g')}")


def test_the_readme_quotes_no_r_but_the_papers():
    assert set(re.findall(r"\br = (\S*\d)", (ROOT / "README.md").read_text())) == {f"{paper.R:.3f}"}


def test_the_plain_study_and_equal_drive():
    appears = along_p_c(DRIVE, "response_trial")
    assert not unstated(
        PAGE, f"spread stays between {span(column(PLAIN, 'matching_sd'), '.2f', 'and')}",
        f"runs from {span(column(PLAIN, 'efficiency'), '.0f')} Hz",
        f"learns most at p_c = {ALL['timed'].peak['p_c']}",
        f"falls from {PLAIN[0]['gr_rate_trial']:.0f} to {PLAIN[-1]['gr_rate_trial']:.0f} Hz",
        f"varies between {span(column(PLAIN, 'first_pc_rate'), '.0f', 'and')} Hz",
        f"stays between {span(column(DRIVE, 'first_pc_rate'), '.0f', 'and')} Hz",
        table_row(*(f"{appears[p_c]:g}" if appears[p_c] else "never" for p_c in paper.VALUES)),
        table_row(*(f"{values['response_trial']}" for values in paper.VALUES.values())))


def test_equal_rate():
    rates, weights = along_p_c(RATE, "gr_rate_trial"), along_p_c(RATE, "mf_gr.weight")
    furthest = max(abs(rate / rates[0.029] - 1) for rate in rates.values())
    assert not unstated(PAGE, f"within {furthest:.0%} of {rates[0.029]:.1f} Hz",
                        f"weights from {weights[0.003]:.1f} to {weights[0.3]:.0f}",
                        f"is {weights[0.02]:.1f} at p_c = 0.02",
                        f"own {weights[0.029]:g} at the next")
    assert all(point["go_rate_trial"] < 1 for point in RATE if point["p_c"] < 0.029)
    assert all(point["time_contrast"] < 0.05 for point in RATE if point["p_c"] > 0.1)


def learning_ends_at(study):
    return min(point["p_c"] for index, point in enumerate(study.points)
               if max(column(study.points[index:], "efficiency")) < 2)


def test_the_fits_side_by_side():
    *at_the_papers_p_c, elsewhere = fits = [ALL["timed"], *OTHER_FITS]
    assert [max(fit.points, key=lambda point: point["matching_sd"])["p_c"] == 0.3
            for fit in fits] == [False, True, True, True, True]
    (end,) = set(map(learning_ends_at, at_the_papers_p_c))
    near_peak = [point["p_c"] for point in ANCHOR
                 if point["efficiency"] > 0.93 * elsewhere.peak["efficiency"]]
    least_partial = min(study.correlation["partial_r_time_contrast"]
                        for name, study in ALL.items() if name != "equal-rate")
    edges = [name for stage in ("granular", "readout")
             for name in rows(f"fits/seed-5-{stage}")[0]["at_edge"].split()]
    assert len(edges) == 2
    assert not unstated(
        PAGE, f"peaks between p_c = {span([fit.peak['p_c'] for fit in fits], 'g', 'and')}",
        f"plain study's r is {r_with_efficiency(PLAIN[::2], 'matching_sd'):.2f}",
        f"within 7% of it from p_c = {span(near_peak, 'g')}",
        f"under 2 Hz from p_c = {end} up", f"only from {learning_ends_at(elsewhere)} up",
        f"is {least_partial:.2f} or more",
        f"fire at only {along_p_c(ANCHOR, 'go_rate_trial')[0.1]:.1f} Hz")


def named_points(cell, points):
    """A cell such as '0.003, 0.0065 to 0.02'."""
    ends = [[float(end) for end in part.split(" to ")] for part in cell.split(",") if part.strip()]
    return [point for point in points if any(run[0] <= point["p_c"] <= run[-1] for run in ends)]


@pytest.mark.parametrize("study", ALL.values(), ids=ALL)
def test_the_unusual_points_are_all_named(study):
    cells = {line[0]: line[1:] for line in table(PAGE, "| Study | The nucleus fires untrained")}
    untrained, silent_from, learning = cells[study.title]
    points = study.points
    assert named_points(untrained, points) == [p for p in points if p["naive_efficiency"]]
    assert named_points(learning, points) == [p for p in points if p["saturated"] is False]
    assert [p for p in points if p["p_c"] >= float(silent_from or "inf")] == [
        p for p in points if not p["strength"]]


@pytest.mark.parametrize("seed, study", [(2, "fit-2"), (3, "fit-3"), (4, "fit-4"), (5, "anchor")])
def test_a_study_has_its_fits_answer_with_the_learning_rates_divided_by_three(seed, study):
    answer = {**rows(f"fits/seed-{seed}-granular")[0], **rows(f"fits/seed-{seed}-readout")[0]}
    used = sweep_file(f"study-{study}")["parameters"]
    assert used == pytest.approx({name: value / (3 if name.startswith("plasticity.") else 1)
                                  for name, value in answer.items() if "." in name}, rel=0.005)


def test_equal_rate_has_its_fits_answers():
    used = along_p_c(sweep_file("study-equal-rate")["points"], "mf_gr.weight")
    del used[0.029]  # the preset's own
    assert used == pytest.approx(along_p_c(rows("fits/fit-equal-rate"), "mf_gr.weight"), rel=5e-4)
