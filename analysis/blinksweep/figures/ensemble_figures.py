"""Figures of a sweep's members. Each function draws on a sheet and returns its caption."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREY, INK, VERMILION
from .drafts import points_stamp
from .errors import NothingToDraw
from .labels import label_points
from .marks import count_along, name_places
from .measure_axes import finish_axis
from .member_values import Column, draw_member_values
from .sheet import Sheet
from .summary import Point, Result, Study, estimates, floats
from .wording import for_figure

_MOST_LABELS = 40
_MOST_SETTINGS_NAMED = 13
_COLOURS = {"supports": BLUE, "contradicts": VERMILION, "cannot tell": GREY}
_KEY = {"supports": "above zero", "contradicts": "below zero", "cannot tell": "cannot tell"}


def _draw_results(axes: Axes, results: Sequence[Result], gid: str) -> None:
    """Each r at its place in the list, coloured by its verdict."""
    for verdict, colour in _COLOURS.items():
        places = [place for place, result in enumerate(results) if result.verdict == verdict]
        value, low, high = floats([results[place].r for place in places]).reshape(-1, 3).T
        barred = np.isfinite(low)
        axes.vlines(floats(places)[barred], low[barred], high[barred], color=colour, linewidth=1.2)
        axes.scatter(places, value, s=28, color=colour, zorder=3, label=_KEY[verdict], gid=gid)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set(ylim=(-1.05, 1.05), xlim=(-0.7, len(results) - 0.3))


def spread_of_r(sheet: Sheet, study: Study, shown: Point) -> str:
    curve = study.curve_through(shown)
    pooled = curve.pooled
    by_first_point = {number: result for result in study.across
                      for number in result.fields["points"]}
    across = [by_first_point[point.number] for point in curve.points]
    if not any(result.r.defined for result in (pooled, *across)):
        raise NothingToDraw("No r is defined: it needs three points, or three members.")
    sheet.stamp = points_stamp(point for point in study.points if pooled.covers(point))
    sheet.divide(1, 2, 4.6, width_ratios=(1.7, 1))
    x, y = (study.labels[name].symbol for name in (study.x, study.y))
    sheet.note(f"{study.extent}. r is that of {y} with {x}. Bars and bands: 95% intervals.")
    if pooled.fields["fixed"]:
        sheet.note(f"At {study.setting_of(pooled)}.")
    if left_out := pooled.fields["members_left_out"]:
        sheet.note(f"Members with no r: {left_out}.")

    axes = sheet.panel(0, 0, "member", "r",
                       f"Along {study.along_name}: {pooled.r.equation('pooled r')}")
    _draw_results(axes, pooled.members, "member-r")
    if pooled.r.defined:
        axes.axhline(pooled.r.value, color=INK, linestyle="--", linewidth=1, label="pooled r")
    if np.isfinite(pooled.r).all():
        axes.axhspan(pooled.r.low, pooled.r.high, color=GREY, alpha=0.15, linewidth=0)
    count_along(axes.xaxis)
    sheet.key(axes)

    along = study.along
    beside = sheet.panel(0, 1, along.label if along else "point", "", "Across the members", axes)
    _draw_results(beside, across, "across-r")
    name_places(beside.xaxis, [along.name_at(point) if along else str(point.number)
                               for point in curve.points], _MOST_SETTINGS_NAMED)
    beside.tick_params("x", labelrotation=90)
    return (f"Left: each member's own correlation along {study.along_name}, and their pooled r. "
            "Right: the correlation over the members, at each setting.")


def across(sheet: Sheet, study: Study, shown: Point) -> str:
    result = next(result for result in study.across if result.covers(shown))
    points = [point for point in study.points if result.covers(point)
              and point.estimate(study.x).defined and point.estimate(study.y).defined]
    if len(points) < 2:
        raise NothingToDraw("Fewer than two members have both measures at this setting.")
    sheet.stamp = points_stamp(points)
    sheet.divide(1, 1, 5.4)
    at = f" At {study.setting_of(result)}." if result.fields["fixed"] else ""
    sheet.note(f"{study.extent}.{at} Bars and brackets: 95% intervals.")
    if left_out := result.fields["members_left_out"]:
        sheet.note(f"Members that lack a value: {left_out}.")
    axes = sheet.panel(0, 0)
    axes.set_title(for_figure(result.r_text("r")))
    (x, *x_ends), (y, *y_ends) = (estimates(points, name) for name in (study.x, study.y))
    for bars, places, (low, high) in ((axes.hlines, y, x_ends), (axes.vlines, x, y_ends)):
        closed = np.isfinite(low) & np.isfinite(high)
        bars(places[closed], low[closed], high[closed], color=GREY, linewidth=1, alpha=0.5)
    axes.scatter(x, y, s=50, color=BLUE, edgecolors=INK, linewidths=0.4, zorder=3, gid="members")
    for which, measure in (("x", study.x), ("y", study.y)):
        finish_axis(sheet, study, axes, which, measure)
    if len(points) <= _MOST_LABELS:
        sheet.note("Labels: members.")
        label_points(sheet, axes, [(str(point.fields["member"]), left, up)
                                   for point, left, up in zip(points, x, y)],
                     floats([x, y]).T, np.empty((0, 2, 2)))
    return ("One dot for each member, at one setting. The members differ in many parameters, so "
            "this shows association, and not cause.")


def parameters(sheet: Sheet, study: Study, shown: Point) -> str:
    members = list({point.fields.get("member"): point for point in study.points}.values())
    columns = []
    for axis in study.member_axes:
        if axis.name in study.member_values.names and len(axis.values) > 1:
            values = floats([point.value_on(axis) for point in members])
            if middle := np.median(values):
                columns.append(Column(axis.name, values / middle))
    sheet.stamp = ""  # these are the inputs
    axes = draw_member_values(sheet, columns, study.member_values, "value over the median")
    axes.axvline(1, color=GREY, linewidth=0.6)
    return ("Left: each member's value of each parameter, the least spread first. Right: the rank "
            "correlation of each pair over the members. A strong one shows that they go together.")
