"""Applies the plans in the experiments' sweep files, and prints the table of docs/experiments.md.

usage: PYTHONPATH=analysis python3 studies/animal_verdicts.py
"""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from animal_results import INTERVALS, MIXED, Eyelid, Results, mice, read_results
from manual_tables import markdown, with_interval
from result_files import STUDIES, Row

MOST_ERROR = 0.12  # of a learning curve
FITTED, CONSTRAINED, PREDICTED = "fitted", "constrained", "predicted"
LEFT = "closure at the puff, after over before"


class Finding(NamedTuple):
    text: str
    agrees: bool


def curve_error(sessions: Sequence[Row], animals: Sequence[Row]) -> Finding:
    error = math.sqrt(fmean((ours["cr_share"] - theirs["cr_probability"]) ** 2
                            for ours, theirs in zip(sessions, animals)))
    return Finding(f"{error:.3f}", error <= MOST_ERROR)


def two_peaks(eyelid: Eyelid) -> Finding:
    """The highest closure to each side of the middle between the puffs, and the lowest between."""
    early, late = (max((time for time in eyelid if (time < fmean(MIXED)) == before),
                       key=eyelid.__getitem__) for before in (True, False))
    trough = min((time for time in eyelid if early <= time <= late), key=eyelid.__getitem__)
    if trough in (early, late):
        return Finding(f"one peak, at {max(eyelid, key=eyelid.__getitem__)} ms", False)
    depth = 1 - eyelid[trough] / min(eyelid[early], eyelid[late])
    return Finding(f"{early} and {late} ms; {depth:.0%}", True)


def _between(measure: str, least: float, most: float, digits: int) -> Callable[[Results], Finding]:
    def find(results: Results) -> Finding:
        trained = results.trained("tone alone")
        return Finding(with_interval(trained, measure, digits), least <= trained[measure] <= most)

    return find


def _timing(results: Results) -> Finding:
    peaks = {isi: results.test(str(isi))["probe_peak_time"] for isi in INTERVALS if isi >= 200}
    worst = max(math.inf if peak is None else abs(peak - isi) for isi, peak in peaks.items())
    return Finding(f"{worst:g} ms", worst <= 100)


def _left(results: Results, arm: str) -> float:
    return float(results.test(arm)["cr_amplitude"] / results.trained(arm)["cr_amplitude"])


def _extinguishes(results: Results, arm: str) -> Finding:
    return Finding(f"{_left(results, arm):.2f}", _left(results, arm) < 1 / 3)


def _persists(results: Results, arm: str) -> Finding:
    return Finding(f"{_left(results, arm):.2f}", _left(results, arm) > 2 / 3)


def _excitation_blocked(results: Results) -> Finding:
    blocked, control = _extinguishes(results, "excitation blocked"), _persists(results, "paired")
    return Finding(f"{blocked.text} against {control.text}", blocked.agrees and control.agrees)


def _savings(results: Results) -> Finding:
    first, again = (fmean(row["cr_share"] for row in sessions)
                    for sessions in (results.relearning[:4], results.relearning[-4:]))
    return Finding(f"{again:.2f} against {first:.2f}", again > first)


def _criterion_session(sessions: Sequence[Row]) -> float:
    return next((number for number, row in enumerate(sessions, start=1)
                 if row["trials_to_cr_criterion"]), math.inf)


def _partial(results: Results) -> Finding:
    half, whole = (_criterion_session(results.sessions(arm)) for arm in ("half", "paired"))
    return Finding(f"{half:g} against {whole:g}".replace("inf", "never"), half > whole)


def _cut(results: Results) -> Finding:
    trained, untrained = results.test("cut"), results.test("cut untrained")
    return Finding(f"{trained['cr_amplitude']:.2f} against {untrained['cr_amplitude']:.2f}",
                   trained["cr_amplitude_low"] > untrained["cr_amplitude_high"])


def mean_shares(results: Results) -> dict[int, float]:
    """Over all sessions, by interval."""
    return {isi: fmean(row["cr_share"] for row in results.sessions(str(isi))) for isi in INTERVALS}


def _best_interval(results: Results) -> Finding:
    shares = mean_shares(results)
    short = max(shares[200], shares[300])
    return Finding(f"{shares[100]:.2f}, {short:.2f}, {shares[800]:.2f}",
                   shares[100] == min(shares.values()) and short > shares[800])


def _gap(results: Results) -> Finding:
    short, long = (results.across_gap(gap)["late_cr_share"] for gap in (150, 350))
    return Finding(f"{short:.2f} and {long:.2f}", short > 0.5 > long)


class Comparison(NamedTuple):
    name: str
    measure: str
    needed: str
    find: Callable[[Results], Finding]
    mouse: str = PREDICTED
    steady: str = PREDICTED


COMPARISONS = [
    Comparison("Acquisition", "error of the learning curve", "0.12 or less",
               lambda results: curve_error(results.sessions("tone alone"), mice("acquisition")),
               FITTED),
    Comparison("The trained blink", "closure at the puff", "0.3 to 0.8",
               _between("cr_amplitude", 0.3, 0.8, 2), FITTED, FITTED),
    Comparison("The olive at rest", "rate (Hz)", "1 to 2.5",
               _between("io_rate_break", 1, 2.5, 2), FITTED),
    Comparison("Purkinje cells at rest", "rate (Hz)", "60 to 130",
               _between("pc_rate_break", 60, 130, 0), FITTED),
    Comparison("Timing", "largest distance of the peak from a puff at 200 to 800 ms",
               "100 ms or less", _timing, CONSTRAINED, CONSTRAINED),
    Comparison("Mixed intervals", "the peaks; the trough's depth below the lower one",
               "two, with a trough between",
               lambda results: two_peaks(results.eyelid("mixed", "test")), CONSTRAINED),
    Comparison("Extinction", LEFT, "under a third",
               lambda results: _extinguishes(results, "tone alone"), CONSTRAINED, CONSTRAINED),
    Comparison("The olive's inhibition blocked", LEFT, "over two thirds",
               lambda results: _persists(results, "inhibition blocked"), CONSTRAINED),
    Comparison("The olive's excitation blocked", f"{LEFT}, against a control",
               "under a third, against over two thirds", _excitation_blocked),
    Comparison("Course of extinction", "error of the curve", "0.12 or less",
               lambda results: curve_error(results.relearning[6:16], mice("extinction")[6:16])),
    Comparison("Course of relearning", "error of the curve", "0.12 or less",
               lambda results: curve_error(results.relearning[16:], mice("extinction")[16:])),
    Comparison("Savings", "share of CRs in relearning, against first learning", "higher", _savings),
    Comparison("Half of the puffs",
               "session in which learning meets a criterion, against all puffs", "later", _partial),
    Comparison("Purkinje cells silenced", "closure after training, against none", "larger", _cut),
    Comparison("The best interval",
               "share of CRs in all sessions at 100 ms, at the better of 200 and 300, and at 800",
               "the first lowest, and the second over the third", _best_interval),
    Comparison("A gap before the puff", "share of CRs across 150 and 350 ms",
               "the first over 0.5, and the second under", _gap),
]


def table(presets: dict[str, Results]) -> str:
    def cell(comparison: Comparison, preset: str) -> str:
        text, agrees = comparison.find(presets[preset])
        return f"{f'**{text}**' if agrees else text} *({getattr(comparison, preset)})*"

    return markdown([
        ["Experiment", "Measure", "To agree", *(f"`{preset}`" for preset in presets)],
        *([*comparison[:3], *(cell(comparison, preset) for preset in presets)]
          for comparison in COMPARISONS)])


if __name__ == "__main__":
    print(table(read_results(STUDIES / "experiments")))
