"""The rules of docs/study-plan.md."""

import json

import pytest

from harness import ROOT
from scorecard import PAPER, misses
from verdicts import TITLES, Study, findings, read_studies, row, scores, table, with_interval


def study(low, high, mean_low=-0.01, peak=0.029):
    points = [{"p_c": p_c, "efficiency": 2.0 if p_c == peak else 1.0,
               "matching_mean_low": mean_low if p_c == 0.1 else 0.1}
              for p_c in (0.029, 0.045, 0.065, 0.1)]
    return Study("", points, {"r_low": -1, "r_high": -0.9, "r_matching_sd_low": low,
                              "r_matching_sd_high": high})


@pytest.mark.parametrize("low, high, verdict", [
    (0.1, 0.5, "supports"), (-0.5, -0.1, "contradicts"), (-0.1, 0.5, "cannot tell"),
    (None, None, "cannot tell")])
def test_one_unclear_mean_of_m_hands_the_verdict_to_its_spread(low, high, verdict):
    assert study(low, high).verdict == verdict
    assert study(low, high, mean_low=0.01).verdict == "contradicts"


def test_the_findings_over_all_studies():
    studies = dict.fromkeys(TITLES, study(0.1, 0.9))
    assert list(findings(studies).values()) == ["holds", True, True, False]
    studies.update({"timed": study(-0.1, 0.89, peak=0.045), "anchor": study(0, 1, peak=0.065)})
    assert list(findings(studies).values()) == ["depends on the drive", False, False, True]
    assert findings(dict.fromkeys(TITLES, study(-1, 1)))["the claim"] == "fails"


def test_a_real_summary_gives_its_row():
    summary = json.loads((ROOT / "docs/replication/study-calibrated.json").read_text())
    cells = row(Study("calibrated", summary["points"], summary["correlation"]))
    assert cells[1] == "contradicts" and cells[2].startswith("**−0.43 [−0.54, −0.32]**")


def test_a_figure_is_met_within_15_percent_and_the_olive_under_its_bound():
    assert misses({**PAPER, "strength": 37.2, "timing": 0.295, "late_io_rate": 0.19}) == []
    assert misses({**PAPER, "strength": 37.3, "timing": None, "late_io_rate": 0.2}) == [
        "late_io_rate", "timing", "strength"]


def test_the_manual_states_what_the_summaries_hold():
    studies = read_studies(ROOT / "docs/replication")
    page = (ROOT / "docs/replication.md").read_text()
    assert f"\n{table(studies)}\n\n" in page and f"\n{scores(studies)}\n\n" in page
    readme = (ROOT / "README.md").read_text()
    for name, field in (("timed", "r"), ("timed", "r_matching_sd"), ("anchor", "r")):
        assert with_interval(studies[name].correlation, field) in readme
    assert list(findings(studies).values()) == ["holds", False, False, False]
