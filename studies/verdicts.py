"""Applies the rules of docs/study-plan.md to the studies' stored results, and prints the tables.

usage: PYTHONPATH=analysis python3 studies/verdicts.py studies/replication
"""

import math
import sys
from pathlib import Path
from typing import Any, NamedTuple

import result_files
from blinksweep_figures.summary import R_OF_PREDICTOR
from result_files import TODAYS_INTERVALS, Row
from scorecard import P_C, PAPER, misses

TITLES = {"timed": "plain", "equal-drive": "equal drive", "equal-rate": "equal rate",
          "fit-2": "fit from seed 2", "fit-3": "fit from seed 3", "fit-4": "fit from seed 4",
          "anchor": "fitted at 0.1"}
FITTED_P_C = {name: 0.1 if name == "anchor" else P_C for name in TITLES}


class Study(NamedTuple):
    title: str
    points: list[Row]
    correlation: Row

    @property
    def predictor(self) -> str:
        clear = all((point["matching_mean_low"] or 0) > 0 for point in self.points)
        return "variety" if clear else "matching_sd"

    @property
    def verdict(self) -> str:
        low, high = (self.correlation[R_OF_PREDICTOR[self.predictor] + end] or 0
                     for end in ("_low", "_high"))
        return "supports" if low > 0 else "contradicts" if high < 0 else "cannot tell"

    @property
    def has_todays_intervals(self) -> bool:
        return bool(self.correlation["intervals"] == TODAYS_INTERVALS)

    @property
    def peak(self) -> Row:
        return max(self.points, key=lambda point: float(point["efficiency"]))

    def peaks_nearer(self, near: float, far: float) -> bool:
        return abs(math.log(self.peak["p_c"] / near)) < abs(math.log(self.peak["p_c"] / far))


def read_study(title: str, path: Path) -> Study:
    (correlation,) = result_files.read(result_files.correlation_path(path))
    return Study(title, result_files.read(path), correlation)


def read_studies(folder: Path) -> dict[str, Study]:
    return {name: read_study(title, folder / f"study-{name}.csv") for name, title in TITLES.items()}


def with_interval(fields: Row, name: str, digits: int = 2) -> str:
    values: list[Any] = [fields.get(name + end) for end in ("", "_low", "_high")]
    if values[0] is None:
        return "undefined"
    value, *ends = ("or never" if number == math.inf else
                    f"{round(number, digits) + 0.0:.{digits}f}"  # no negative zero
                    for number in values if number is not None)
    return (f"{value} [{', '.join(ends)}]" if ends else value).replace("-", "\N{MINUS SIGN}")


def row(study: Study) -> list[str]:
    cells = [study.title + ("" if study.has_todays_intervals else " \N{DOUBLE DAGGER}"),
             study.verdict]
    for measure, name in R_OF_PREDICTOR.items():
        plain = with_interval(study.correlation, name)
        cells.append((f"**{plain}**" if measure == study.predictor else plain) + "<br>"
                     + with_interval(study.correlation, f"partial_{name}"))
    return [*cells, f"{with_interval(study.peak, 'efficiency', 1)}<br>at {study.peak['p_c']}"]


def markdown(rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def table(studies: dict[str, Study]) -> str:
    return markdown([
        ["Study", "Verdict", "V", "`matching_sd`", "`time_contrast`", "Largest L_e\\* (Hz)"],
        *map(row, studies.values())])


def scores(studies: dict[str, Study]) -> str:
    """Each fit at its own p_c, on the study's realizations, which no search saw."""
    rows = [["Fit", f"Met, of {len(PAPER)}", "Missed"]]
    for name, study in studies.items():
        if name.startswith("equal"):
            continue
        fitted = next(point for point in study.points if point["p_c"] == FITTED_P_C[name])
        missed = misses(fitted)
        rows.append(["`timed`" if name == "timed" else study.title, str(len(PAPER) - len(missed)),
                     ", ".join(f"`{measure}` " + ("undefined" if fitted[measure] is None
                                                  else f"{fitted[measure]:.3g}")
                               for measure in missed)])
    return markdown(rows)


def findings(studies: dict[str, Study]) -> dict[str, object]:
    plain = studies["timed"]
    support = [studies[name].verdict == "supports"
               for name in ("timed", "equal-drive", "equal-rate")]
    highest_r = plain.correlation[R_OF_PREDICTOR[plain.predictor] + "_high"] or 0
    return {
        "the claim": "holds" if all(support) else "depends on the drive" if any(support)
        else "fails",
        "r is reproduced": highest_r >= 0.9,
        "the other fits agree": all(studies[f"fit-{seed}"].verdict == plain.verdict
                                    for seed in (2, 3, 4)),
        "the peak follows the anchor": plain.peaks_nearer(0.029, 0.1)
        and studies["anchor"].peaks_nearer(0.1, 0.029)}


if __name__ == "__main__":
    found = read_studies(Path(sys.argv[1]))
    answers = "\n".join(f"{name}: {answer}" for name, answer in findings(found).items())
    print(table(found), scores(found), answers, sep="\n\n")
