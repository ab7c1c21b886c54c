"""The stored results of docs/experiments.md for one preset, and the mice's beside them."""

from pathlib import Path
from typing import NamedTuple

import result_files
from result_files import STUDIES, Row

PRESETS = {"steady": "-steady", "mouse": ""}  # and the endings of their files' names
INTERVALS = (100, 200, 300, 400, 500, 600, 700, 800)  # [ms]
# The points of sweeps/experiment-training.yaml, in order.
ARMS = ("tone alone", "inhibition blocked", "paired", "excitation blocked", "cut", "cut untrained",
        "half", "mixed", *map(str, INTERVALS))
MIXED = (200, 700)  # [ms]
TRACE_TONE = 250  # [ms]
# The closure of trained mice by time [ms], from the source of studies/mice.csv.
MICE_EYELID = {50: 0.02, 100: 0.08, 150: 0.25, 200: 0.44}

Eyelid = dict[int, float]  # the closure by time [ms]


def mice(experiment: str) -> list[Row]:
    """By session. The experiment is "acquisition" or "extinction"."""
    return [row for row in result_files.read(STUDIES / "mice.csv")
            if row["experiment"] == experiment]


class Results(NamedTuple):
    training: list[Row]
    eyelids: list[Row]
    relearning: list[Row]  # by session
    trace: list[Row]  # by interval

    def sessions(self, arm: str) -> list[Row]:
        return [row for row in self.training
                if row["point"] == ARMS.index(arm) and row["phase"] != "test"]

    def trained(self, arm: str) -> Row:
        return self.sessions(arm)[-1]

    def test(self, arm: str) -> Row:
        return next(row for row in self.training
                    if (row["point"], row["phase"]) == (ARMS.index(arm), "test"))

    def eyelid(self, arm: str, phase: str) -> Eyelid:
        row = next(row for row in self.eyelids
                   if (row["point"], row["phase"]) == (ARMS.index(arm), phase))
        return {int(name): value for name, value in row.items() if name.isdecimal()}

    def across_gap(self, gap: int) -> Row:
        return next(row for row in self.trace if row["isi"] == TRACE_TONE + gap)


def read_results(folder: Path) -> dict[str, Results]:
    def of_preset(ending: str) -> Results:
        training, relearning, trace = (folder / f"experiment-{name}{ending}.csv"
                                       for name in ("training", "relearning", "trace"))
        return Results(*map(result_files.read, (training, result_files.eyelid_path(training),
                                                relearning, trace)))

    return {preset: of_preset(ending) for preset, ending in PRESETS.items()}
