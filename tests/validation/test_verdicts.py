"""The rules of the plan in docs/replication.md."""

import copy

import pytest

from ensemble_sweeps import ANCHOR, EQUAL_DRIVE, EXACT, PLAIN
from result_files import STUDIES
from scorecard import P_C, PAPER, meets
from verdicts import efficiency_agrees, exact_and_draft, findings, read_studies, timing_agrees

STORED = read_studies(STUDIES / "ensemble")
ANGLE = "variety_angle"


@pytest.mark.parametrize("verdicts, finding", [
    (["supports"] * 3, "holds"),
    (["supports", "supports", "cannot tell"], "depends on the control"),
    (["cannot tell", "contradicts", "cannot tell"], "fails")])
def test_the_claim_needs_all_three_runs(verdicts, finding):
    studies = copy.deepcopy(STORED)
    for name, verdict in zip((PLAIN, ANCHOR, EQUAL_DRIVE), verdicts):
        studies[name].pooled(ANGLE)["verdict"] = verdict
    assert findings(studies)[f"along p_c, the claim for {ANGLE}"] == finding


@pytest.mark.parametrize("name, values, finding, expected", [
    (PLAIN, {"r_low": 0.5, "r_high": 1}, "r is reproduced", False),
    (PLAIN, {"r_low": 0.91, "r_high": 0.95}, "r is reproduced", True),
    (ANCHOR, {"peak_low": 0.029, "peak_high": 0.094}, "the peak agrees with the paper", False),
    (ANCHOR, {"peak_low": 0.003, "peak_high": 0.017}, "the peak agrees with the paper", False),
    (ANCHOR, {"peak_low": 0.029, "peak_high": 0.053}, "the peak agrees with the paper", True)])
def test_an_interval_must_lie_where_the_plan_says(name, values, finding, expected):
    studies = copy.deepcopy(STORED)
    studies[name].pooled(ANGLE).update(values)
    assert findings(studies)[finding] is expected


def test_how_far_a_draft_may_be_off():
    assert [efficiency_agrees({"efficiency": exact}, {"efficiency": draft})
            for exact, draft in ((20, 22.9), (20, 16.9), (0, 1.9), (5, 7.1))] == [True, False] * 2
    assert [timing_agrees({"timing": exact}, {"timing": draft}) for exact, draft
            in ((0.5, 0.55), (0.5, 0.43), (None, None), (None, 0))] == [True, False] * 2


@pytest.mark.parametrize("off, confirmed", [(1, True), (2, False)])
def test_the_drafts_may_be_off_at_one_point_of_the_18(off, confirmed):
    studies = copy.deepcopy(STORED)
    for exact, draft in exact_and_draft(studies):
        exact.update(efficiency=draft["efficiency"], timing=draft["timing"])
    for point in [point for point in studies[EXACT].points if point["p_c"] == P_C][:off]:
        point.update(efficiency=100, timing=-1)
    assert list(findings(studies).values())[-2:] == [confirmed] * 2


def test_a_figure_is_met_within_15_percent_and_the_olive_under_its_bound():
    assert [meets("strength", share * PAPER["strength"])
            for share in (1.149, 1.151, 0.851, 0.849)] == [True, False] * 2
    assert meets("late_io_rate", 0.19) and not meets("late_io_rate", 0.2)
    assert not meets("timing", None)
