"""A fit's targets against what it reached."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREEN, GREY, INK, ORANGE, VERMILION
from .fit import Fit, PointFit, Target
from .fit_figures import grid_cells, note_fit
from .marks import name_places
from .sheet import Sheet, wrapped
from .summary import Estimate, EstimateOrNever, Floats, floats
from .target_curves import draw_target_curve
from .wording import for_figure, number

_MOST_TICKS = 4


def _name_points(axes: Axes, points: Sequence[PointFit]) -> None:
    """By their value if they differ in one parameter, and else by their number."""
    axes.set_xlim(-0.5, len(points) - 0.5)
    if len(points) == 1:
        axes.set_xticks([])
        return
    axis, *others = points[0].fixed
    if axis == "member" and points[-1].number == 0:
        others = []
    names = [place if others else point.fixed[axis] for place, point in enumerate(points)]
    name_places(axes.xaxis, [name if isinstance(name, str) else number(name) for name in names],
                _MOST_TICKS)
    axes.set_xlabel(for_figure("point" if others else axis))


def _shade_what_is_met(axes: Axes, target: Target, levels: Floats) -> None:
    """Each point has a level of its own."""
    low, high = levels - target.within, levels + target.within
    bottom, top = min(axes.dataLim.y0, low.min()), max(axes.dataLim.y1, high.max())
    bottom, top = bottom - 0.1 * (top - bottom), top + 0.1 * (top - bottom)
    edges = np.repeat(np.arange(len(levels) + 1) - 0.5, 2)[1:-1]
    axes.fill_between(edges, bottom if target.kind == "at_most" else np.repeat(low, 2),
                      top if target.kind == "at_least" else np.repeat(high, 2),
                      color=GREEN, alpha=0.15, linewidth=0, label="counts as met")
    axes.plot(edges, np.repeat(levels, 2), color=GREEN, linewidth=1, label="target")
    axes.set_ylim(bottom, top)


def _draw_open_intervals(sheet: Sheet, axes: Axes, reached: Sequence[Estimate]) -> None:
    """Up to the frame, so the limits must be set."""
    for place, estimate in enumerate(reached):
        if math.isinf(estimate.high):
            axes.vlines(place, *np.clip(estimate[1:], *axes.get_ylim()), color=INK, linewidth=1,
                        linestyles=":", gid="open")
            sheet.note("Dotted bar: later, or never." if isinstance(estimate, EstimateOrNever) else
                       "Dotted bar: the interval is unbounded.")


def _draw_drafts(sheet: Sheet, axes: Axes, points: Sequence[PointFit], target: int) -> None:
    """Beside the exact check, what a draft gave on the same realizations."""
    places = np.arange(len(points)) + 0.15
    reached = floats([point.draft_reached[target] for point in points]).T
    barred = np.isfinite(reached).all(axis=0)
    axes.vlines(places[barred], *reached[1:, barred], color=ORANGE, linewidth=1.2)
    axes.scatter(places, reached[0], s=30, marker="D", edgecolors=ORANGE, zorder=3, gid="draft",
                 facecolors=[ORANGE if point.draft_disagrees[target] else "white"
                             for point in points], label="unseen, as a draft")
    sheet.note("Diamonds: a draft of the exact check, filled where the two disagree.")


def _draw_target(sheet: Sheet, axes: Axes, fit: Fit, index: int) -> None:
    target, places = fit.targets[index], np.arange(len(fit.points))
    axes.set_title(f"{wrapped(target.subject, 42)}\n{target.demand}")
    axes.scatter(places - 0.15, [point.searched[index] for point in fit.points], s=28,
                 facecolors="none", edgecolors=GREY, label="in the search", gid="searched")
    reached = floats([point.reached[index] for point in fit.points]).T
    for met, colour, marker, label in ((True, BLUE, "o", "unseen: met"),
                                       (False, VERMILION, "X", "unseen: not met")):
        chosen = np.array([point.met[index] is met for point in fit.points])
        barred = chosen & np.isfinite(reached).all(axis=0)
        axes.vlines(places[barred], *reached[1:, barred], color=colour, linewidth=1.2)
        axes.scatter(places[chosen], reached[0, chosen], s=50, color=colour, marker=marker,
                     zorder=3, label=label, gid="met" if met else "unmet")
    if any(point.met[index] is False and not point.reached[index].defined
           for point in fit.points):
        sheet.note("A value that is undefined is not met, and has no mark.")
    if fit.has_drafts:
        _draw_drafts(sheet, axes, fit.points, index)
    _shade_what_is_met(axes, target, floats([point.levels[index] for point in fit.points]))
    _draw_open_intervals(sheet, axes, [point.reached[index] for point in fit.points])
    _name_points(axes, fit.points)


def targets(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    note_fit(sheet, fit)
    sheet.note(fit.answer)
    by_measure: dict[str, list[int]] = {}
    for index, target in enumerate(fit.targets):
        by_measure.setdefault(target.label, []).append(index)
    cells = grid_cells(sheet, len(by_measure), 3.0 if len(by_measure) > 1 else 4.2)
    for (label, indices), cell in zip(by_measure.items(), cells):
        axes = sheet.panel(*cell, up=label)
        if len(indices) > 1:
            draw_target_curve(sheet, axes, fit, indices)
        else:
            _draw_target(sheet, axes, fit, indices[0])
    sheet.key(*sheet.panels)
    return ("Each target against what the answer reached: on the search's realizations, and on "
            "unseen ones, with 95% intervals. Only the unseen ones decide whether it is met. "
            "Targets that share a measure are drawn as one curve.")
