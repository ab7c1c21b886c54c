"""The rules of docs/study-plan.md."""

import pytest

from harness import ROOT
from result_files import STUDIES
from scorecard import PAPER, misses
from verdicts import TITLES, Study, findings, read_studies, read_study, row, scores, table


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


def test_a_stored_study_gives_its_row():
    cells = row(read_study("calibrated", STUDIES / "other-presets/study-calibrated.csv"))
    assert cells[1] == "contradicts" and cells[2].startswith("**−0.43 [−0.54, −0.32]**")


def test_a_figure_is_met_within_15_percent_and_the_olive_under_its_bound():
    def point(strength, timing, olive):
        return {**PAPER, "strength": strength * PAPER["strength"], "late_io_rate": olive,
                "timing": timing and timing * PAPER["timing"]}

    assert misses(point(1.149, 0.851, 0.19)) == []
    assert misses(point(1.151, None, 0.2)) == ["late_io_rate", "timing", "strength"]
    assert misses(point(1, 0.849, 0)) == ["timing"]


def test_the_manual_has_the_tables_and_the_findings_of_the_stored_results():
    """test_stored_results.py ties those results to the model."""
    studies = read_studies(STUDIES / "replication")
    page = (ROOT / "docs/replication.md").read_text()
    assert f"\n{table(studies)}\n\n" in page and f"\n{scores(studies)}\n\n" in page
    assert list(findings(studies).values()) == ["holds", False, False, False]
