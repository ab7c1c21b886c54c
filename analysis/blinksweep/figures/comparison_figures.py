"""A few points side by side."""

from .cluster_figures import MATCHING, SHARE, draw_group_shares, draw_matching_histogram
from .colours import ORANGE, VERMILION
from .drafts import points_stamp
from .errors import NothingToDraw
from .learning_figures import (EYELID_LABELS, RESPONSE_LABELS, draw_by_trial, draw_late_mean,
                               explain_cr, mark_phases)
from .marks import count_along, draw_bins, draw_map, explain, mark_puff, start_at_zero
from .sheet import Sheet
from .summary import Point, Study, settings


def _choose(sheet: Sheet, study: Study, shown: Point) -> dict[Point, str]:
    """The points to compare, with their names."""
    points = study.compared or study.points_to_compare(shown)
    if len(points) < 2:
        raise NothingToDraw("A comparison needs two points with results.")

    sheet.stamp = points_stamp(points)
    differing = [axis for axis in study.axes if len({axis.name_at(p) for p in points}) > 1]
    common = settings([axis for axis in study.axes if axis not in differing], points[0])
    sheet.note(f"Preset {study.preset}{', ' if common else ''}{common}; "
               f"{len(points)} of {len(study.points):,} points.")
    if len(points) < len(study.finished) and not study.compared:
        sheet.note("To compare others, give --points.")
    return {point: settings(differing, point) if len(differing) < 3 else f"point {point.number}"
            for point in points}


def _title(name: str) -> str:
    return name.replace(", ", "\n")


def matching(sheet: Sheet, study: Study, shown: Point) -> str:
    points = _choose(sheet, study, shown)
    if not any(point.estimate("matching_mean").defined for point in points):
        raise NothingToDraw("No cluster has a matching index at these points.")
    sheet.divide(2, len(points), 5.2, height_ratios=(1.4, 1))
    first = None
    for column, (point, name) in enumerate(points.items()):
        up = "" if column else SHARE
        axes = sheet.panel(0, column, MATCHING, up, _title(name), like=first)
        first = first or axes
        draw_matching_histogram(axes, point)
        axes.set_xticks([-1, 0, 1])
        draw_group_shares(sheet.panel(1, column, "matching group", up), point)
    start_at_zero(axes)
    sheet.key(axes)
    return "The clusters' matching indices at each point, and the sizes of the two groups."


def nucleus(sheet: Sheet, study: Study, shown: Point) -> str:
    points = _choose(sheet, study, shown)
    highest = max(point.by_bin("cn_rate").max() for point in points)
    if not highest:
        raise NothingToDraw("The nucleus never fires in the trial stage at these points.")
    sheet.divide(2, len(points) + 1, 5.8, width_ratios=[1.0] * len(points) + [0.02 * len(points)])
    stage = study.stage_length
    first = None
    for column, (point, name) in enumerate(points.items()):
        rates = point.by_bin("cn_rate")
        axes = sheet.panel(0, column, "time (ms)", "" if column else "trial", _title(name))
        image = draw_map(axes, rates, (0, stage, 0.5, len(rates) + 0.5), vmin=0, vmax=highest)
        count_along(axes.yaxis)
        mark_phases(sheet, axes.axhline, point, VERMILION)

        profile = sheet.panel(1, column, "time (ms)", "" if column else "nucleus rate (Hz)",
                              like=first)
        first = first or profile
        draw_bins(profile, rates[0], stage / rates.shape[1], "first trial", color=ORANGE)
        draw_late_mean(profile, study, point, "cn_rate", "last paired trials")
        for panel in (axes, profile):
            mark_puff(sheet, panel, point.paired_phase.intervals)
            panel.set_xticks([0, stage / 2, stage])
    start_at_zero(profile)
    sheet.colour_bar(image, 0, len(points), "nucleus rate (Hz)")
    sheet.key(profile)
    return ("The nucleus rate through the trial at each point, on one scale. Top: every trial. "
            "Bottom: before training, and averaged over the late trials, as for L_e*.")


def learning(sheet: Sheet, study: Study, shown: Point) -> str:
    points = _choose(sheet, study, shown)
    eyelids = [point for point in points if point.has_eyelid]
    labels = {**(EYELID_LABELS if eyelids else {}), **RESPONSE_LABELS}
    sheet.divide(len(labels), len(points), 3 + 1.2 * len(labels))
    for row, (measure, label) in enumerate(labels.items()):
        first = None
        for column, (point, name) in enumerate(points.items()):
            axes = sheet.panel(row, column, "trial" if row == len(labels) - 1 else "",
                               "" if column else label, "" if row else _title(name), like=first)
            first = first or axes
            if measure in EYELID_LABELS and not point.has_eyelid:
                explain(axes, "No eyelid.")
            elif not draw_by_trial(sheet, axes, point, measure):
                explain(axes, "No response.")
    caption = ("The response's timing, strength and efficiency over the trials, at each point. A "
               "row has one scale.")
    if eyelids:
        caption += f" The first two rows are the eyelid's. {explain_cr(study, eyelids[0])}"
    return caption
