"""Draws the figure of docs/replication.md from the stored results. ensemble/run calls it.

usage: draw_studies.py FOLDER FIGURE.png
"""

import itertools
import sys
from operator import itemgetter
from pathlib import Path

from matplotlib.axes import Axes

from blinksweep.figures.colours import BLUE, GREY, INK, VERMILION
from blinksweep.figures.drafts import DRAFT
from blinksweep.figures.marks import scale_logarithmically
from blinksweep.figures.measure_axes import ANGLE, variety_ticks
from blinksweep.figures.sheet import Sheet
from blinksweep.figures.style import Style
from blinksweep.figures.summary import Point, estimates
from ensemble_sweeps import ANCHOR, P_C_VALUES, PLAIN
from manual_tables import with_interval
from scorecard import P_C
from verdicts import ALONG, PREDICTORS, Study, read_studies

LABELS = {"p_c": "p_c", ANGLE: "variety V", "pattern_variety": "pattern variety",
          "efficiency": "learning efficiency L_e* (Hz)", "timing": "timing T_d*"}
COLOURS = {PLAIN: BLUE, ANCHOR: VERMILION}


def draw_curves(axes: Axes, studies: dict[str, Study], x: str, y: str) -> None:
    for name, colour in COLOURS.items():
        for member, points in itertools.groupby(studies[name].points, itemgetter("member")):
            axes.plot(*zip(*map(itemgetter(x, y), points)), "o-", color=colour, alpha=0.5,
                      linewidth=0.8, markersize=2, label="" if member else f"members {ALONG[name]}")


def draw_across(axes: Axes, study: Study, x: str) -> None:
    points = [Point(point) for point in study.points if point["p_c"] == P_C]
    across, up = estimates(points, x), estimates(points, "timing")
    axes.hlines(up[0], across[1], across[2], color=GREY, alpha=0.5, linewidth=1)
    axes.vlines(across[0], up[1], up[2], color=GREY, alpha=0.5, linewidth=1)
    axes.scatter(across[0], up[0], s=30, color=BLUE, edgecolors=INK, linewidths=0.4, zorder=3)


def draw(studies: dict[str, Study]) -> Sheet:
    sheet = Sheet("Does learning follow the variety of granule firing?")
    sheet.stamp = DRAFT
    sheet.note("Each line, and each dot of the bottom row, is one fitted model. The axis of V is "
               "linear in the angle whose tangent is V. Bars and brackets: 95% intervals.")
    sheet.divide(3, 6, 10, height_ratios=[1, 1.25, 1.25])
    panels: list[tuple[Axes, str, str]] = []

    def panel(row: int, columns: slice, x: str, y: str, title: str = "") -> Axes:
        panels.append((sheet.panel(row, columns, LABELS[x], LABELS[y], title), x, y))
        return panels[-1][0]

    for column, y in enumerate((*PREDICTORS, "efficiency")):
        axes = panel(0, slice(2 * column, 2 * column + 2), "p_c", y)
        draw_curves(axes, studies, "p_c", y)
        scale_logarithmically(axes, "x", P_C_VALUES[0], P_C_VALUES[-1])
    sheet.key(axes)
    for column, x in enumerate(PREDICTORS):
        half = slice(3 * column, 3 * column + 3)
        pooled = "".join(f"\n{ALONG[name]}: r = {with_interval(studies[name].pooled(x), 'r')}"
                         for name in COLOURS)
        draw_curves(panel(1, half, x, "efficiency", f"Along p_c{pooled}"), studies, x, "efficiency")
        r = with_interval(studies[PLAIN].across(x), "r")
        draw_across(panel(2, half, x, "timing", f"Across the members at p_c = {P_C}: r = {r}"),
                    studies[PLAIN], x)

    for axes, x, y in panels:
        for axis in [axis for axis, name in ((axes.xaxis, x), (axes.yaxis, y)) if name == ANGLE]:
            ticks = variety_ticks(*axis.get_view_interval())
            axis.set_ticks(list(ticks), list(ticks.values()))
    sheet.arrange()
    return sheet


if __name__ == "__main__":
    with Style().applied():
        draw(read_studies(Path(sys.argv[1]))).figure.savefig(sys.argv[2], dpi=110)
