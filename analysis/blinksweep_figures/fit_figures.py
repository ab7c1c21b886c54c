"""Figures of a fit. Each function draws on a sheet and returns its caption."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from .drafts import searches_stamp
from .errors import NothingToDraw
from .fit import Fit, PointFit, Target, Varied
from .marks import count_along, explain, scale_logarithmically
from .member_values import Column, draw_member_values
from .sheet import BLUE, GREEN, GREY, INK, ORANGE, VERMILION, Sheet, shades, wrapped
from .summary import Estimate, EstimateOrNever, Floats, evenly_spaced, floats
from .wording import for_figure, number, verbatim

_COLUMNS = 3
_MOST_CURVES = 12
_MOST_TICKS = 4
_LOSS_LINEAR_BELOW = 0.01  # a loss can be 0, which a logarithmic axis cannot show


def _begin(sheet: Sheet, fit: Fit) -> None:
    if not any(point.evaluations for point in fit.points):
        raise NothingToDraw("No candidate has been judged yet.")
    sheet.note(f"{fit.extent}.")


def _cells(sheet: Sheet, count: int, height: float) -> Iterator[tuple[int, int]]:
    rows = math.ceil(count / _COLUMNS)
    sheet.divide(rows, min(count, _COLUMNS), rows * height)
    return (divmod(index, _COLUMNS) for index in range(count))


def _draw_losses(sheet: Sheet, axes: Axes, points: Sequence[PointFit], stage: int) -> None:
    searches = [point.searches[stage] for point in points]
    named = evenly_spaced(points, _MOST_CURVES)
    for point, search, colour in zip(points, searches, shades(len(points))):
        counts = np.arange(1, search.evaluations + 1)
        if len(points) <= _MOST_CURVES:
            axes.scatter(counts, search.losses, s=9, color=colour, alpha=0.35, linewidths=0,
                         rasterized=search.evaluations > 2000)
        axes.step(counts, np.fmin.accumulate(search.losses), where="post", color=colour,
                  label=for_figure(point.label or "best so far") if point in named else None,
                  gid="best-so-far")
    if not any(search.evaluations for search in searches):
        explain(axes, "This stage has not begun.")
    elif not any(np.isfinite(search.losses).any() for search in searches):
        explain(axes, "Every candidate was bad.")
    else:
        axes.set_yscale("symlog", linthresh=_LOSS_LINEAR_BELOW)
        axes.axhline(1, color=GREY, linestyle=":", linewidth=1)
        axes.set_ylim(bottom=-0.1 * _LOSS_LINEAR_BELOW)
        sheet.note("Below the dotted line, every target is met.")
    if any(np.isnan(search.losses).any() for search in searches):
        sheet.note("Bad candidates have no loss, and are left out.")
    count_along(axes.xaxis)


def convergence(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    points = fit.points if fit.is_ensemble else evenly_spaced(fit.points, _MOST_CURVES)
    if len(points) < len(fit.points):
        sheet.note(f"{len(points)} of {len(fit.points):,} points are drawn.")
    for stage, cell in enumerate(_cells(sheet, len(fit.stages), 4.2)):
        axes = sheet.panel(*cell, "evaluation", "loss", verbatim(fit.stages[stage].name))
        _draw_losses(sheet, axes, points, stage)
    sheet.key(axes)
    return ("The loss of each candidate on the search's realizations, and the least so far. The "
            "loss is the sum over the targets of (miss / within)\N{SUPERSCRIPT TWO}.")


def _name_points(axes: Axes, points: Sequence[PointFit]) -> None:
    """By their value if they differ in one parameter, and else by their number."""
    axes.set_xlim(-0.5, len(points) - 0.5)
    if len(points) == 1:
        axes.set_xticks([])
        return
    places = evenly_spaced(range(len(points)), _MOST_TICKS)
    axis, *others = points[0].fixed
    if axis == "member" and points[-1].number == 0:
        others = []
    names = [place if others else points[place].fixed[axis] for place in places]
    axes.set_xticks(places, [name if isinstance(name, str) else number(name) for name in names])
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


def targets(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    sheet.note(fit.answer)
    places = np.arange(len(fit.points))
    for index, cell in enumerate(_cells(sheet, len(fit.targets), 3.0)):
        target = fit.targets[index]
        axes = sheet.panel(*cell, up=target.label)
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
    sheet.key(axes)
    return ("Each target against what the answer reached: on the search's realizations, and on "
            "unseen ones, with 95% intervals. Only the unseen ones decide whether it is met.")


def candidates(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    if not shown.evaluations:
        raise NothingToDraw(f"No candidate of point {shown.number} has been judged yet.")
    sheet.stamp = searches_stamp([shown])
    if shown.fixed:
        sheet.note(f"At {shown.label}.")
    if not shown.best:
        sheet.note("Every candidate was bad, so none is the best.")
    panels = [(stage, search, index) for stage, search in zip(fit.stages, shown.searches)
              for index in range(len(stage.vary)) if search.evaluations]
    for (stage, search, index), cell in zip(panels, _cells(sheet, len(panels), 2.8)):
        varied, values = stage.vary[index], search.candidates[:, index]
        counts = np.arange(1, search.evaluations + 1)
        bad = np.isnan(search.losses)
        axes = sheet.panel(*cell, "evaluation", varied.label, verbatim(stage.name))
        axes.scatter(counts[~bad], values[~bad], s=12, color=BLUE, alpha=0.6, linewidths=0,
                     label="candidate", gid="candidates")
        axes.scatter(counts[bad], values[bad], s=16, color=VERMILION, marker="x", linewidths=1,
                     label="bad candidate")
        if search.best:
            axes.axhline(search.best[varied.name], color=INK, linewidth=1, label="best")
        for end, label in zip(varied.ends, ("ends of the range", None)):
            axes.axhline(end, color=GREY, linestyle=":", linewidth=1, label=label)
        if varied.scale == "log":
            scale_logarithmically(axes, "y", *sorted(varied.ends))
        count_along(axes.xaxis)
    sheet.key(axes)
    return ("The values that the search tried, in order. One that never settles is not pinned down "
            "by the targets.")


def _shares(varied: Varied, members: Sequence[PointFit]) -> Floats:
    """How far along its range each member's answer lies."""
    values = floats([*varied.ends, *(member.best.get(varied.name) for member in members)])
    first, last, *answers = np.log(np.abs(values)) if varied.scale == "log" else values
    return floats((floats(answers) - first) / (last - first))


def parameters(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    _begin(sheet, fit)
    together = fit.member_values[shown.number]
    members = [point for point in fit.points if point.number == shown.number and point.best]
    kept, others = ([member for member in members if member.counts is counts]
                    for counts in (True, False))
    columns = [Column(varied.name, _shares(varied, kept), _shares(varied, others))
               for varied in fit.vary if varied.name in together.names]
    if not columns:
        raise NothingToDraw("This needs three members that meet the required targets.")
    axes = draw_member_values(sheet, columns, together, "share of the way along the range")
    axes.set_xlim(-0.04, 1.04)
    if fit.points[-1].number > 0:
        sheet.note(f"At point {shown.number}.")
    if others:
        sheet.note("Crosses: members that missed a required target. They do not count on the "
                   "right.")
    return ("Left: each member's answer, the least spread first. The targets pin down a parameter "
            "whose answers lie close together. Right: the rank correlation of each pair over the "
            "members. A strong one shows that the two trade against each other.")
