"""The numbers in docs/experiments.md are those of the stored results."""

import pytest

import stored
from manual import table, table_row, unstated
from manual_tables import with_interval
from stored import assert_states, column, span

PAGE = "experiments.md"


def rows(name, where=None):
    return stored.rows(f"experiments/experiment-{name}", where)


def criterion(row):
    return with_interval(row, "trials_to_criterion", 0)


@pytest.mark.parametrize("nucleus", ["fixed", "plastic"])
def test_savings_and_the_lesion(nucleus):
    def phases(name):
        return [row for row in rows(name) if bool(row["mf_cn.ltp_rate"]) == (nucleus == "plastic")]

    first, _, again = phases("savings")
    before, _, after = phases("lesion")
    assert again["trials_to_criterion_high"] < first["trials_to_criterion_low"]
    assert not unstated(
        PAGE, table_row(f"{nucleus} nucleus", criterion(first), criterion(again)),
        table_row(f"{nucleus} nucleus",
                  *(with_interval(row, "late_cn_rate", 0) for row in (before, after))))


def test_partial_reinforcement():
    always, half = rows("partial")
    assert not unstated(PAGE, f"every trial, it reaches criterion at trial {criterion(always)}",
                        f"half of them, it does so at trial {criterion(half)}",
                        f"runs {always['realizations']:g} realizations")


def test_the_intervals():
    by_interval = {row["isi"]: row for row in rows("intervals")}
    shown = (50, 250, 500, 950)
    (early_peak,) = {row["peak_time"] for isi, row in by_interval.items() if isi <= 400}
    assert not unstated(
        PAGE, table_row("Interval (ms)", *map(str, shown)),
        table_row("trials to criterion", *(criterion(by_interval[isi]) for isi in shown)),
        f"up to 400 ms, the response peaks at {early_peak:g} ms")


def test_the_gap():
    share = "late_response_share"
    points = rows("gap", {"cs.duration": 250})
    gaps = [point["isi"] - 250 for point in points]
    ((_, none, short, longer),) = table(PAGE, "| Gap (ms) | {:g} | {:g} | {:g} or".format(*gaps))
    for cell, point in zip([none, short, *[longer] * len(points)], points):
        assert_states(cell, point, share)
    assert not unstated(
        PAGE, f"Its share is {span(column(rows('gap', {'cs.duration': 1000}), share), '.2f')}")


def test_the_blocked_olive_and_mixed_intervals():
    assert column(rows("olive", {"phase": "extinction"}), "late_response_share") == [0, 0]
    (mixed,) = rows("mixed")
    assert not unstated(PAGE, f"The highest is at {mixed['peak_time']:g} ms",
                        f"is only {with_interval(mixed, 'timing')}")


def test_the_nucleus_has_the_rates_that_its_sweep_files_rule_picks():
    tried = rows("nucleus-rates")
    shares = {}
    for first, extinction, again in zip(tried[::3], tried[1::3], tried[2::3]):
        rates = first["mf_cn.ltp_rate"], first["mf_cn.ltd_rate"]
        if (all(rates) and extinction["late_response_share"] <= 0.1
                and again["trials_to_criterion"] and abs(again["response_centre"] - 500) <= 75):
            shares[rates] = again["trials_to_criterion"] / first["trials_to_criterion"]
    ltp, ltd = min(shares, key=shares.get)
    assert ltp == max(column(tried, "mf_cn.ltp_rate"))
    for name in ("savings", "lesion"):
        assert rows(name, {"mf_cn.ltp_rate": ltp, "mf_cn.ltd_rate": ltd})
    assert not unstated(PAGE, f"tried {len(tried) // 3} pairs",
                        f"`mf_cn.ltp_rate` {ltp} and `mf_cn.ltd_rate` {ltd}")
