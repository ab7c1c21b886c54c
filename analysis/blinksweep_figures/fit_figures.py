"""Figures of a fit. Each function draws on a sheet and returns its caption."""

import math
import textwrap
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .errors import NothingToDraw
from .fit import Fit, PointFit, Target, Verbatim
from .marks import count_along, explain, scale_logarithmically
from .sheet import BLUE, GREEN, GREY, INK, VERMILION, Sheet, shades, wrapped
from .summary import evenly_spaced, floats
from .wording import for_figure, number

_COLUMNS = 3
_MOST_CURVES = 12
_MOST_TICKS = 4
_TITLE_WIDTH = 42
_LOSS_LINEAR_BELOW = 0.01  # a loss can be 0, which a logarithmic axis cannot show


def _shown(text: str) -> str:
    return text if isinstance(text, Verbatim) else for_figure(text)


def _title(target: Target) -> str:
    subject = target.subject
    lines = (textwrap.fill(subject, _TITLE_WIDTH, break_long_words=False, break_on_hyphens=False)
             if isinstance(subject, Verbatim) else wrapped(subject, _TITLE_WIDTH))
    return f"{lines}\n{target.demand}"


def _begin(sheet: Sheet, fit: Fit) -> None:
    if not any(point.evaluations for point in fit.points):
        raise NothingToDraw("No candidate has been judged yet.")
    sheet.note(f"{fit.extent}.")


def _cells(sheet: Sheet, count: int, height: float) -> Iterator[tuple[int, int]]:
    rows = math.ceil(count / _COLUMNS)
    sheet.divide(rows, min(count, _COLUMNS), rows * height)
    return (divmod(index, _COLUMNS) for index in range(count))


def convergence(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    sheet.divide(1, 1, 4.2)
    axes = sheet.panel(0, 0, "evaluation", "loss")
    points = evenly_spaced(fit.points, _MOST_CURVES)
    if len(points) < len(fit.points):
        sheet.note(f"{len(points)} of {len(fit.points):,} points are drawn.")
    for point, colour in zip(points, shades(len(points))):
        counts = np.arange(1, point.evaluations + 1)
        axes.scatter(counts, point.losses, s=9, color=colour, alpha=0.35, linewidths=0,
                     rasterized=point.evaluations > 2000)
        axes.step(counts, np.fmin.accumulate(point.losses), where="post", color=colour,
                  label=_shown(point.label or "best so far"), gid="best-so-far")
    if not any(np.isfinite(point.losses).any() for point in points):
        explain(axes, "Every candidate was bad.")
    else:
        axes.set_yscale("symlog", linthresh=_LOSS_LINEAR_BELOW)
        axes.axhline(1, color=GREY, linestyle=":", linewidth=1)
        axes.set_ylim(bottom=-0.1 * _LOSS_LINEAR_BELOW)
        sheet.note("Below the dotted line, every target is met.")
    if any(np.isnan(point.losses).any() for point in points):
        sheet.note("Bad candidates have no loss, and are left out.")
    count_along(axes.xaxis)
    sheet.key(axes)
    return ("The loss of each candidate on the search's realizations, and the least so far. The "
            "loss is the sum over the targets of (miss / within)\N{SUPERSCRIPT TWO}.")


def _name_points(axes: Axes, points: Sequence[PointFit]) -> None:
    """By their value if they differ in one parameter, and else by their number."""
    axes.set_xlim(-0.5, len(points) - 0.5)
    if len(points) == 1:
        axes.set_xticks([])
        return
    named = evenly_spaced(points, _MOST_TICKS)
    axis, *others = points[0].axes
    names = [point.number if others else point.fixed[axis] for point in named]
    axes.set_xticks([point.number for point in named],
                    [name if isinstance(name, str) else number(name) for name in names])
    axes.set_xlabel(_shown("point" if others else axis))


def _shade_what_is_met(axes: Axes, target: Target) -> None:
    low, high = target.level - target.within, target.level + target.within
    bottom, top = min(axes.dataLim.y0, low), max(axes.dataLim.y1, high)
    bottom, top = bottom - 0.1 * (top - bottom), top + 0.1 * (top - bottom)
    axes.axhspan(bottom if target.kind == "at_most" else low,
                 top if target.kind == "at_least" else high,
                 color=GREEN, alpha=0.15, linewidth=0, label="counts as met")
    axes.axhline(target.level, color=GREEN, linewidth=1, label="target")
    axes.set_ylim(bottom, top)


def targets(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    sheet.note(fit.answer)
    places = np.arange(len(fit.points))
    for index, cell in enumerate(_cells(sheet, len(fit.targets), 3.0)):
        target = fit.targets[index]
        axes = sheet.panel(*cell, up=target.label)
        axes.set_title(_title(target))
        axes.scatter(places - 0.15, [point.searched[index] for point in fit.points], s=28,
                     facecolors="none", edgecolors=GREY, label="in the search", gid="searched")
        reached = floats([point.reached[index] for point in fit.points]).T
        for met, colour, marker, label in ((True, BLUE, "o", "unseen: met"),
                                           (False, VERMILION, "X", "unseen: not met")):
            chosen = np.array([point.met[index] is met for point in fit.points])
            barred = chosen & ~np.isnan(reached[1])
            axes.vlines(places[barred], *reached[1:, barred], color=colour, linewidth=1.2)
            axes.scatter(places[chosen], reached[0, chosen], s=50, color=colour, marker=marker,
                         zorder=3, label=label, gid="met" if met else "unmet")
        if any(point.met[index] is False and not point.reached[index].defined
               for point in fit.points):
            sheet.note("A value that is undefined is not met, and has no mark.")
        _shade_what_is_met(axes, target)
        _name_points(axes, fit.points)
    sheet.key(axes)
    return ("Each target against what the answer reached: on the search's realizations, and on "
            "unseen ones, with 95% intervals. Only the unseen ones decide whether it is met.")


def _scale_to_log_range(axes: Axes, ends: tuple[float, float]) -> None:
    """A range below zero gets the mirror image of the scale of its magnitudes."""
    if ends[0] > 0:
        scale_logarithmically(axes, "y", *sorted(ends))
        return
    magnitudes = Figure().add_subplot()
    scale_logarithmically(magnitudes, "y", *sorted(-end for end in ends))
    least, most = magnitudes.get_ylim()
    ticks = [-tick for tick in magnitudes.get_yticks() if least <= tick <= most]
    axes.set_yscale("symlog", linthresh=least)
    axes.set_yticks(ticks, [number(tick) for tick in ticks])
    axes.set_ylim(-most, -least)


def candidates(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    if not shown.evaluations:
        raise NothingToDraw(f"No candidate of point {shown.number} has been judged yet.")
    if shown.fixed:
        where = f"point {shown.number}" if isinstance(shown.label, Verbatim) else shown.label
        sheet.note(f"At {where}.")
    if not shown.best:
        sheet.note("Every candidate was bad, so none is the best.")
    counts = np.arange(1, shown.evaluations + 1)
    bad = np.isnan(shown.losses)
    for index, cell in enumerate(_cells(sheet, len(fit.vary), 2.8)):
        varied, values = fit.vary[index], shown.candidates[:, index]
        axes = sheet.panel(*cell, "evaluation")
        axes.set_ylabel(_shown(varied.label))
        axes.scatter(counts[~bad], values[~bad], s=12, color=BLUE, alpha=0.6, linewidths=0,
                     label="candidate", gid="candidates")
        axes.scatter(counts[bad], values[bad], s=16, color=VERMILION, marker="x", linewidths=1,
                     label="bad candidate")
        if shown.best:
            axes.axhline(shown.best[varied.name], color=INK, linewidth=1, label="best")
        for end, label in zip(varied.ends, ("ends of the range", None)):
            axes.axhline(end, color=GREY, linestyle=":", linewidth=1, label=label)
        if varied.scale == "log":
            _scale_to_log_range(axes, varied.ends)
        count_along(axes.xaxis)
    sheet.key(axes)
    return ("The values that the search tried, in order. One that never settles is not pinned down "
            "by the targets.")
