"""Which of the paper's figures at p_c = 0.029 judge a preset, and which presets meet them.

usage: PYTHONPATH=analysis python3 studies/scorecard.py
"""

from pathlib import Path
from typing import Optional

import result_files
from blinksweep.figures import paper
from manual_tables import markdown
from result_files import Row

P_C = 0.029
PAPER = {name: paper.VALUES[P_C][name] for name in (
    "gr_rate_trial", "gr_rate_break", "activation_trial", "well_matched", "first_pc_rate",
    "late_pc_rate", "late_pf_weight", "late_io_rate", "response_trial", "timing", "strength")}
UNTRAINED_OLIVE = "first_io_rate"  # the twelfth figure, which needs hundreds of realizations
TOLERANCE = 0.15
QUIET_OLIVE = 0.2  # [Hz]


def meets(measure: str, value: Optional[float]) -> bool:
    if value is None:
        return False
    if measure == "late_io_rate":
        return value < QUIET_OLIVE
    papers = paper.VALUES[P_C][measure]
    return abs(value - papers) <= TOLERANCE * papers


def figures_by_preset(root: Path) -> dict[str, Row]:
    def first(name: str) -> Row:
        return next(row for row in result_files.read(root / f"{name}.csv")
                    if row.get("p_c", P_C) == P_C)

    return {"steady": {**first("steady/scorecard-steady-olive"),
                       **first("steady/scorecard-steady")},
            "timed": {**first("timed/scorecard-olive"), **first("timed/scorecard")},
            "calibrated": first("other-presets/optimum"),
            "published": first("other-presets/study-published")}


def _cell(figures: Row, measure: str) -> str:
    if figures[measure] is None:
        return "none"
    value, *ends = (f"{figures[measure + end]:.3g}" for end in ("", "_low", "_high")
                    if measure + end in figures)
    marked = f"**{value}**" if meets(measure, figures[measure]) else value
    return f"{marked} [{', '.join(ends)}]" if ends else marked


def table(presets: dict[str, Row]) -> str:
    measures = (*PAPER, UNTRAINED_OLIVE)
    return markdown([
        ["Measure", "Paper", *(f"`{name}`" for name in presets)],
        *([f"`{measure}`", f"{paper.VALUES[P_C][measure]:.3g}",
           *(_cell(figures, measure) for figures in presets.values())] for measure in measures),
        [f"met, of {len(measures)}", "",
         *(str(sum(meets(measure, figures[measure]) for measure in measures))
           for figures in presets.values())]])


if __name__ == "__main__":
    print(table(figures_by_preset(result_files.STUDIES)))
