"""What docs/replication.md says of the ensemble is what its stored results hold."""

import math
import re
import statistics

import pytest

import ensemble_sweeps
from blinksweep.figures import paper
from ensemble_sweeps import ANCHOR, EQUAL_DRIVE, EXACT, P_C_VALUES, PLAIN
from harness import ROOT
from manual import table_row, unstated
from manual_tables import with_interval
from result_files import STUDIES
from scorecard import P_C, meets
from stored import column, rows, span
from verdicts import (ALONG, PREDICTORS, efficiency_agrees, exact_and_draft, findings, read_studies,
                      read_study, table)

PAGE = "replication.md"
ALL = read_studies(STUDIES / "ensemble")
ANGLE, PATTERN = PREDICTORS


def at(p_c, name=PLAIN):
    return [point for point in ALL[name].points if point["p_c"] == p_c]


def test_the_table_and_the_findings():
    assert f"\n{table(ALL)}\n\n" in (ROOT / "docs" / PAGE).read_text()
    assert list(findings(ALL).values()) == ["fails", "holds", False, True, False, True]
    plain, members = ALL[PLAIN], ALL[PLAIN].members + ALL[ANCHOR].members
    assert plain.count_members(ANGLE, "supports") == 0
    assert [plain.across(x)["verdict"] for x in PREDICTORS] == ["supports"] * 2
    assert not unstated(
        PAGE, f"r = {paper.R:.3f}", f"of {members} fitted models",
        f"Of the {plain.members} members fitted at 0.029, "
        f"{plain.count_members(ANGLE, 'contradicts')} contradict",
        f"members, {plain.count_members(PATTERN, 'supports')} support")
    readme = (ROOT / "README.md").read_text()
    assert f"We fitted {members} versions" in readme
    assert set(re.findall(r"\br = (\S*\d)", readme)) == {f"{paper.R:.3f}"}


def test_the_granule_rate_and_the_extremes():
    first, last = (statistics.median(column(at(p_c), "gr_rate_trial")) for p_c in (0.003, 0.3))
    assert [ALL[name].pooled(ANGLE)["partial_r_high"] < 0 for name in ALONG] == [True, False, False]
    assert [ALL[name].pooled(PATTERN)["partial_r_low"] > 0 for name in ALONG] == [True, False, True]
    assert not any(column(ALL[EQUAL_DRIVE].points, "naive_efficiency"))
    assert not unstated(
        PAGE, f"falls from {first:.0f} to {last:.0f} Hz",
        f"members, {sum(map(bool, column(at(0.003), 'naive_efficiency')))} fire before any",
        f"At 0.094, {column(at(0.094), 'strength').count(0)} of them never fire")


def test_the_peak_and_the_members_most_like_the_papers():
    means = [statistics.mean(column(at(p_c, ANCHOR), "efficiency")) for p_c in P_C_VALUES]
    peak = ALL[ANCHOR].pooled(ANGLE)
    *_, next_most, most = sorted(at(P_C), key=lambda point: point["well_matched"])
    timings = sorted(column(at(P_C), "timing"))
    assert {next_most["timing"], most["timing"]} == set(timings[:2])
    assert not unstated(
        PAGE, f"between {math.floor(min(means[:7]))} and {math.ceil(max(means))} Hz",
        f"largest at {peak['peak']}, with an interval from {peak['peak_low']} to "
        f"{peak['peak_high']}", f"Our best has {timings[-1]:.2f}",
        f"with {most['well_matched']:.0%} have a T_d\\* of {span(timings[:2], '.2f', 'and')}")


def test_the_exact_runs():
    pairs = exact_and_draft(ALL)
    for exact, draft in pairs:  # which shows that they are the same members
        assert exact["variety_angle"] == draft["variety_angle"]
    missed = [pair for pair in pairs if not efficiency_agrees(*pair)]
    (p_c,) = {exact["p_c"] for exact, _ in missed}
    largest = max(abs(exact["efficiency"] - draft["efficiency"]) for exact, draft in missed)
    assert sum(exact["strength"] == draft["strength"] == 0 for exact, draft in pairs) == 6
    assert not unstated(
        PAGE, f"at {math.ceil(0.9 * len(pairs))} of {len(pairs)} points, and it did at "
        f"{len(pairs) - len(missed)}.", f"all at p_c = {p_c}, and the largest is {largest:.1f} Hz",
        f"Over their {ALL[EXACT].members} members",
        *(f"has r = {with_interval(ALL[EXACT].pooled(x), 'r')}" for x in PREDICTORS))


def test_the_earlier_verdict():
    timed = read_study(STUDIES / "timed/study-timed.csv")
    assert timed.pooled(ANGLE)["verdict"] == "contradicts"
    assert not unstated(
        PAGE, f"stays between {span(column(timed.points, 'matching_sd'), '.2f', 'and')}",
        *(f"has r = {with_interval(timed.pooled(x), 'r')}" for x in (ANGLE, "matching_sd")))


def test_the_members():
    for name, p_c, study in (("fit-ensemble", 0.029, PLAIN), ("fit-ensemble-anchor", 0.1, ANCHOR)):
        assert not unstated(PAGE, table_row(f"`{name}.yaml`", f"{p_c}",
                                            f"{len(rows(f'ensemble/{name}'))}",
                                            f"{ALL[study].members}"))
    kept = rows("ensemble/fit-ensemble", {"required_met": True})
    assert 2 * sum(map(bool, column(kept, "at_edge"))) > len(kept)
    strong, timely = (sum(meets(name, point[name]) for point in at(P_C))
                      for name in ("strength", "response_trial"))
    assert not unstated(PAGE, f"{strong} of the {len(kept)} have", f"and {timely} its response",
                        f"differ in {sum('.' in name for name in kept[0])} parameters")


@pytest.mark.parametrize("name", ensemble_sweeps.DESCRIPTIONS)
def test_each_sweep_file_follows_from_the_stored_members(name):
    assert (ROOT / f"sweeps/{name}.yaml").read_text() == ensemble_sweeps.sweep_text(
        STUDIES / "ensemble", name)
