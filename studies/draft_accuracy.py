"""Sets the stored drafts beside their exact runs, and prints the table of docs/drafts.md.

usage: PYTHONPATH=analysis python3 studies/draft_accuracy.py studies/drafts DRAFT_TRIALS
"""

import sys
from pathlib import Path
from typing import NamedTuple

import result_files
from manual_tables import markdown, with_interval
from result_files import Row


class Tolerance(NamedTuple):
    heading: str
    digits: int
    most: float
    relative: bool = False

    def holds(self, exact: float | None, draft: float | None) -> bool:
        if exact is None or draft is None:
            return exact is draft
        return abs(draft - exact) <= self.most * (abs(exact) if self.relative else 1)


NETWORKS = {"calibrated": "`calibrated`", "timed": "`timed`", "flat": "flat"}
TOLERANCES = {"first_pc_rate": Tolerance("Purkinje rate, untrained (Hz)", 1, 2),
              "late_pc_rate": Tolerance("trained (Hz)", 1, 2),
              "response_centre": Tolerance("Centre (ms)", 0, 25),
              "timing": Tolerance("T_d\\*", 2, 0.06),
              "strength": Tolerance("S\\* (Hz)", 1, 0.15, relative=True)}


class Pair(NamedTuple):
    network: str
    exact: Row
    draft: Row

    @property
    def misses(self) -> list[str]:
        return [name for name, tolerance in TOLERANCES.items()
                if not tolerance.holds(self.exact[name], self.draft[name])]


def read_pairs(folder: Path, draft_trials: int, phase: str = "acquisition") -> list[Pair]:
    pairs = []
    for network in NETWORKS:
        rows = result_files.read(folder / f"draft-check-{network}.csv")
        exact, draft = ({row["p_c"]: row for row in rows
                         if (row["draft.trials"], row["phase"]) == (trials, phase)}
                        for trials in (0, draft_trials))
        pairs += [Pair(network, exact[p_c], draft[p_c]) for p_c in sorted(draft)]
    return pairs


def _cell(pair: Pair, name: str) -> str:
    exact, draft = (with_interval({name: row[name]}, name, TOLERANCES[name].digits)
                    for row in (pair.exact, pair.draft))
    return f"{exact}, **{draft}**" if name in pair.misses else f"{exact}, {draft}"


def table(pairs: list[Pair]) -> str:
    return markdown([["Network", "p_c", *(tolerance.heading for tolerance in TOLERANCES.values())],
                     *([NETWORKS[pair.network], str(pair.exact["p_c"]),
                        *(_cell(pair, name) for name in TOLERANCES)] for pair in pairs)])


if __name__ == "__main__":
    print(table(read_pairs(Path(sys.argv[1]), int(sys.argv[2]))))
