"""Figures of a fit. Each function draws on a sheet and returns its caption."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREY, INK, VERMILION, shades
from .drafts import searches_stamp
from .errors import NothingToDraw
from .fit import Fit, PointFit, Varied
from .marks import count_along, explain, scale_logarithmically
from .member_values import Column, draw_member_values
from .sheet import Sheet
from .summary import Floats, evenly_spaced, floats
from .wording import for_figure, verbatim

_COLUMNS = 3
_MOST_CURVES = 12
_LOSS_LINEAR_BELOW = 0.01  # a loss can be 0, which a logarithmic axis cannot show


def note_fit(sheet: Sheet, fit: Fit) -> None:
    if not any(point.evaluations for point in fit.points):
        raise NothingToDraw("No candidate has been judged yet.")
    sheet.note(f"{fit.extent}.")


def grid_cells(sheet: Sheet, count: int, height: float) -> Iterator[tuple[int, int]]:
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
    note_fit(sheet, fit)
    points = fit.points if fit.is_ensemble else evenly_spaced(fit.points, _MOST_CURVES)
    if len(points) < len(fit.points):
        sheet.note(f"{len(points)} of {len(fit.points):,} points are drawn.")
    for stage, cell in enumerate(grid_cells(sheet, len(fit.stages), 4.2)):
        axes = sheet.panel(*cell, "evaluation", "loss", verbatim(fit.stages[stage].name))
        _draw_losses(sheet, axes, points, stage)
    sheet.key(axes)
    return ("The loss of each candidate on the search's realizations, and the least so far. The "
            "loss is the sum over the targets of (miss / within)\N{SUPERSCRIPT TWO}.")


def candidates(sheet: Sheet, fit: Fit, shown: PointFit) -> str:
    note_fit(sheet, fit)
    if not shown.evaluations:
        raise NothingToDraw(f"No candidate of point {shown.number} has been judged yet.")
    sheet.stamp = searches_stamp([shown])
    if shown.fixed:
        sheet.note(f"At {shown.label}.")
    if not shown.best:
        sheet.note("Every candidate was bad, so none is the best.")
    panels = [(stage, search, index) for stage, search in zip(fit.stages, shown.searches)
              for index in range(len(stage.vary)) if search.evaluations]
    for (stage, search, index), cell in zip(panels, grid_cells(sheet, len(panels), 2.8)):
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
    note_fit(sheet, fit)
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
