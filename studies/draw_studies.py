"""Draws the figure of docs/replication.md from the stored results. replication/run calls it.

usage: draw_studies.py FOLDER FIGURE.png
"""

import sys
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from blinksweep_figures.marks import scale_logarithmically, start_at_zero
from blinksweep_figures.sheet import BLUE, GREEN, GREY, MARKERS, VERMILION, Sheet
from blinksweep_figures.summary import R_OF_PREDICTOR, Point, estimates
from verdicts import FITTED_P_C, Study, read_studies, with_interval

COLUMNS = {"Plain": ["timed"], "Equal drive": ["equal-drive"], "Equal rate": ["equal-rate"],
           "Other fits": ["fit-2", "fit-3", "fit-4"], "Other anchor": ["anchor"]}
PREDICTORS = {"variety": "V", "matching_sd": "matching_sd"}
COLOURS = (BLUE, VERMILION, GREEN)
ROWS = {"efficiency": "learning efficiency\nL_e* (Hz)", "matching_sd": "spread of M\n(matching_sd)",
        "gr_rate_trial": "granule rate\n(Hz)", "first_pc_rate": "untrained Purkinje\nrate (Hz)"}


def draw_along(axes: Axes, study: Study, measure: str, colour: str, **style: Any) -> None:
    value, low, high = estimates(list(map(Point, study.points)), measure)
    p_c = [point["p_c"] for point in study.points]
    axes.plot(p_c, value, color=colour, markersize=3, **style)
    axes.fill_between(p_c, low, high, color=colour, alpha=0.2, linewidth=0)
    scale_logarithmically(axes, "x", min(p_c), max(p_c))
    axes.set_xticks([0.003, 0.03, 0.3])


def draw_against_predictor(axes: Axes, study: Study, name: str, colour: str, marker: str) -> None:
    points = list(map(Point, study.points))
    across, up = estimates(points, study.predictor), estimates(points, "efficiency")
    axes.hlines(up[0], across[1], across[2], color=colour, alpha=0.4, linewidth=1)
    axes.vlines(across[0], up[1], up[2], color=colour, alpha=0.4, linewidth=1)
    r = with_interval(study.correlation, R_OF_PREDICTOR[study.predictor])
    axes.plot(across[0], up[0], marker, color=colour, markersize=4, label=f"{name}: {r}")


def draw(studies: dict[str, Study]) -> Sheet:
    sheet = Sheet("Does learning follow the variety of granule firing?")
    sheet.note("Top: L_e* against each study's predictor, with Pearson's r. Below: the same "
               "points along p_c. Dashed: L_e before training. Dotted: the p_c at which the "
               "network was fitted. Bands and bars are 95% intervals.")
    sheet.divide(1 + len(ROWS), len(COLUMNS), 11, height_ratios=[1.5, 1.5, 1, 1, 1])
    leftmost: dict[int, Axes] = {}

    def panel(row: int, column: int, across: str, up: str) -> Axes:
        axes = sheet.panel(row, column, across, "" if column else up, like=leftmost.get(row))
        leftmost.setdefault(row, axes)
        return axes

    for column, (title, names) in enumerate(COLUMNS.items()):
        drawn = list(zip((studies[name] for name in names), COLOURS, MARKERS))
        predictors = " or ".join(sorted({PREDICTORS[study.predictor] for study, _, _ in drawn}))
        axes = panel(0, column, predictors, ROWS["efficiency"])
        for study, colour, marker in drawn:
            name = study.title.removeprefix("fit from ") if len(drawn) > 1 else "r"
            draw_against_predictor(axes, study, name, colour, marker)
        axes.set_title(title, weight="bold", pad=44)
        # Wider than its panel, so the layout would shrink every column to make room for it.
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), fontsize=8, handlelength=0.7,
                    borderpad=0).set_in_layout(False)

        for row, (measure, label) in enumerate(ROWS.items(), start=1):
            axes = panel(row, column, "p_c" if row == len(ROWS) else "", label)
            axes.axvline(FITTED_P_C[names[0]], color=GREY, linestyle=":", linewidth=1)
            for study, colour, marker in drawn:
                draw_along(axes, study, measure, colour, marker=marker)
                if measure == "efficiency":
                    draw_along(axes, study, "naive_efficiency", colour, linestyle="--")

    for row, measure in enumerate(ROWS, start=1):
        if measure != "efficiency":  # which can be negative
            start_at_zero(leftmost[row])
    sheet.arrange()
    return sheet


if __name__ == "__main__":
    draw(read_studies(Path(sys.argv[1]))).figure.savefig(sys.argv[2], dpi=110)
