"""Figures of the whole sweep. Each function draws on a sheet and returns its caption."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .colours import GREY
from .curves import CurvePlotter
from .drafts import points_stamp
from .errors import NothingToDraw
from .learning_figures import explain_cr
from .marks import draw_scaled_map, name_places
from .measure_axes import ANGLE
from .sheet import Sheet
from .summary import Axis, Point, Study, settings
from .wording import number

_STUDY_MEASURES = ("well_matched", "group_ratio", ANGLE, "matching_mean", "matching_sd",
                   "time_contrast", "pattern_variety", "gr_rate_trial", "gr_ripple",
                   "timing", "strength", "efficiency")
_MAPPED_MEASURES = (ANGLE, "matching_sd", "time_contrast", "timing", "strength", "efficiency")


def require_results(study: Study) -> None:
    if not study.finished:
        raise NothingToDraw("No task is done.")


def _eyelid_learning(sheet: Sheet, study: Study, shown: Point) -> str:
    sheet.divide(2, 2, 6.0)
    plotter = CurvePlotter(sheet, study, shown)
    panels = [plotter.along_axis(*divmod(index, 2), measure) for index, measure in enumerate(
        ("late_cr_share", "cr_amplitude", "eyelid_peak_time", "efficiency"))]
    sheet.key(panels[0])
    return (f"The learned response along {study.along_name}, in the last paired trials. "
            f"{explain_cr(study, shown)} The CR amplitude is its closure at that time. L_e* is the "
            "paper's measure, and comes from the nucleus.")


def learning(sheet: Sheet, study: Study, shown: Point) -> str:
    require_results(study)
    if all(point.has_eyelid for point in study.points):
        return _eyelid_learning(sheet, study, shown)
    sheet.divide(2, 2, 6.0, width_ratios=(1.8, 1))
    plotter = CurvePlotter(sheet, study, shown)
    sheet.key(plotter.along_axis(slice(0, 2), 0, "efficiency"))
    plotter.along_axis(0, 1, "timing")
    plotter.along_axis(1, 1, "strength")
    return (f"The learned response along {study.along_name}, in the last paired trials. Its "
            "efficiency L_e* is its timing T_d* times its strength S*.")


def _mark_peak(sheet: Sheet, study: Study, axes: Axes) -> None:
    fields = study.pooled[0].fields
    if len(study.pooled) > 1 or not study.along or not isinstance(fields["peak"], (int, float)):
        return
    axes.axvline(fields["peak"], color=GREY, linewidth=1, zorder=1, gid="peak")
    if fields["peak_low"] is not None:
        axes.axvspan(fields["peak_low"], fields["peak_high"], color=GREY, alpha=0.12, linewidth=0)
    mean = "the members' mean " if study.is_ensemble else ""
    sheet.note(f"Grey band: where {mean}{study.labels[study.y].symbol} is largest.")


def correlation(sheet: Sheet, study: Study, shown: Point) -> str:
    sheet.divide(2, 2, 6.0, width_ratios=(1.8, 1))
    plotter = CurvePlotter(sheet, study, shown)
    plotter.claim(sheet.panel(slice(0, 2), 0))
    plotter.along_axis(0, 1, study.x, whole=True)
    _mark_peak(sheet, study, plotter.along_axis(1, 1, study.y, whole=True))
    if not study.compares_varieties:
        sheet.note("This sweep does not test that: too few of its points differ in granule firing.")
    papers_pair = (study.x, study.y) == (ANGLE, "efficiency")
    x, y = (study.labels[name] for name in (study.x, study.y))
    if not papers_pair:
        sheet.title = f"Does {y.words or y.symbol} rise with {x.words or x.symbol}?"
    plotter.label()
    return (("Left: the efficiency L_e* of the learned response against the variety V of the "
             "granule clusters' firing. V is the standard deviation of the clusters' matching "
             "index M over its mean. r is Pearson's correlation of L_e* with the angle of V. L_e* "
             "is the response's timing times its strength, in the last paired trials."
             if papers_pair else f"Left: {y.text} against {x.text}, with Pearson's r.")
            + f" Right: each along {study.along_name}.")


def other_predictors(sheet: Sheet, study: Study, shown: Point) -> str:
    require_results(study)
    sheet.divide(1, 2, 5.0)
    plotter = CurvePlotter(sheet, study, shown)
    for column, measure in enumerate(("matching_sd", "time_contrast")):
        plotter.against_efficiency(sheet.panel(0, column), measure)
    plotter.label()
    return ("V is a ratio, and swings widely where the mean of M is near zero. These measures "
            "have no such denominator. Left: the standard deviation of M (matching_sd). Right: "
            "how well the time in a trial can be read from the clusters (time_contrast), which "
            "is our measure and not the paper's.")


def measures_along_axis(sheet: Sheet, study: Study, shown: Point) -> str:
    require_results(study)
    if len(study.points) == 1:
        raise NothingToDraw("The sweep has one point, and the table holds its values.")
    sheet.divide(4, 3, 10.0)
    plotter = CurvePlotter(sheet, study, shown)
    panels = [plotter.along_axis(index // 3, index % 3, measure)
              for index, measure in enumerate(_STUDY_MEASURES)]
    sheet.key(panels[0])
    return (f"Each measure along {study.along_name}. All but the bottom row: the granule "
            "code. A cluster is well-matched if M is positive and ill-matched otherwise, and R_sp "
            "is the ratio of the two groups' sizes. Bottom: the learned response.")


def _name_cells(ticks: Any, axis: Axis, most: int) -> None:
    name_places(ticks, [axis.names[value] for value in axis.values], most)


def heat_maps(sheet: Sheet, study: Study, shown: Point) -> str:
    varied = [axis for axis in study.running_axes + study.fixed_axes if len(axis.values) > 1]
    if len(varied) < 2:
        raise NothingToDraw("Heat maps need two axes.")
    require_results(study)
    across, up, *held = varied
    points = [point for point in study.points if settings(held, point) == settings(held, shown)]
    shape = len(up.values), len(across.values)
    cells = [(up.values.index(point.value_on(up)),
              across.values.index(point.value_on(across))) for point in points]
    # A grid that was extended may have holes. Other points make a grid only if they fill one.
    fewest = shape[0] * shape[1] / (3 if across.on_grid and up.on_grid else 1)
    if len(set(cells)) < fewest:
        raise NothingToDraw("The points do not lie on a grid.")

    sheet.divide(2, 3, 6.2)
    sheet.stamp = points_stamp(points)
    sheet.note(f"{study.extent}.")
    if held:
        sheet.note(f"At {settings(held, shown)}.")
    for index, measure in enumerate(_MAPPED_MEASURES):
        values = np.full(shape, np.nan)
        values[tuple(zip(*cells))] = [point.estimate(measure).value for point in points]
        axes = sheet.panel(index // 3, index % 3, across.label, up.label,
                           study.labels[measure].text)
        draw_scaled_map(axes, values, (-0.5, shape[1] - 0.5, -0.5, shape[0] - 0.5))
        if measure == "matching_sd":
            sheet.note("Patterns unrelated to the puff give an s.d. of M of "
                       f"{number(study.unrelated_matching_sd)}.")
        _name_cells(axes.xaxis, across, max(2, 26 // (max(map(len, across.names.values())) + 1)))
        _name_cells(axes.yaxis, up, 10)
    return (f"The main measures over {across.name} and {up.name}, one cell a point. A grey cell "
            "is undefined or has not been run.")
