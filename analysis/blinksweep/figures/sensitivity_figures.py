"""Which sampled parameters matter. Each function draws on a sheet and returns its caption."""

import math

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, INK, VERMILION
from .drafts import points_stamp
from .errors import NothingToDraw
from .marks import draw_map, name_places, scale_logarithmically
from .sheet import Sheet
from .style import text_size
from .summary import Effect, Point, Study, estimates, floats, settings
from .wording import for_figure, number

_MAIN_MEASURES = ("efficiency", "timing", "strength", "variety", "time_contrast", "gr_rate_trial")
_COLUMNS = 3
_MOST_BARS = 10
_R_SQUARED = "R\N{SUPERSCRIPT TWO}"
_PARTIAL_R = "partial rank correlation"


def _effects_by_measure(sheet: Sheet, study: Study, shown: Point) -> dict[str, list[Effect]]:
    """Those that are defined, of the sample that holds the shown point."""
    if not study.effects:
        raise NothingToDraw("These figures need a 'sample' block in the sweep file.")
    # The shown point may lie in two samples, or in none.
    first = next((effect for effect in study.effects if effect.covers(shown)), study.effects[0])
    found: dict[str, list[Effect]] = {}
    for effect in study.effects:
        if effect.r.defined and (effect.sample, effect.fixed) == (first.sample, first.fixed):
            found.setdefault(effect.measure, []).append(effect)
    if not found:
        raise NothingToDraw("No partial correlation is defined: too few points are done.")
    sheet.note(f"{study.extent}.")
    sheet.stamp = points_stamp(filter(first.covers, study.points))
    if first.sample:
        sheet.note(f"Only the sample of {first.sample}.")
    if first.fixed:
        inside = next(point for point in study.points if first.covers(point))
        axes = [axis for axis in study.axes if axis.name in first.fixed]
        sheet.note(f"At {settings(axes, inside)}.")
    return found


def _draw_bars(axes: Axes, effects: list[Effect]) -> None:
    r, low, high = floats([effect.r for effect in effects]).T
    places = np.arange(len(effects))
    axes.barh(places, r, height=0.65, color=[BLUE if value > 0 else VERMILION for value in r])
    axes.hlines(places, low, high, color=INK, linewidth=1)
    axes.axvline(0, color=INK, linewidth=0.6)
    name_places(axes.yaxis, [effect.parameter for effect in effects])
    axes.set(xlim=(-1.05, 1.05), ylim=(len(effects) - 0.5, -0.5))


def _draw_scatter(axes: Axes, study: Study, effect: Effect) -> None:
    axis = next(axis for axis in study.sampled_axes if axis.name == effect.parameter)
    points = [point for point in study.finished if effect.covers(point)]
    axes.scatter([point.value_on(axis) for point in points], estimates(points, effect.measure)[0],
                 s=14, color=BLUE, alpha=0.7, linewidths=0, gid=effect.measure,
                 rasterized=len(points) > 2000)
    axes.set_xlabel(for_figure(axis.label))
    if axis.scale == "log":
        scale_logarithmically(axes, "x", min(axis.values), max(axis.values))


def ranked(sheet: Sheet, study: Study, shown: Point) -> str:
    found = _effects_by_measure(sheet, study, shown)
    measures = [name for name in _MAIN_MEASURES if name in found] or list(found)[:_COLUMNS]
    bars = min(len(study.sampled_axes), _MOST_BARS)
    heights = [1.1 + 0.2 * bars, 2.2] * math.ceil(len(measures) / _COLUMNS)
    sheet.divide(len(heights), min(len(measures), _COLUMNS), sum(heights) + 0.6,
                 height_ratios=[height - 0.9 for height in heights])
    sheet.note("Lines: 95% intervals, from resampling the points.")
    if bars < len(study.sampled_axes):
        sheet.note(f"The strongest {bars} of {len(study.sampled_axes)} parameters are drawn.")
    for index, measure in enumerate(measures):
        row, column = divmod(index, _COLUMNS)
        effects = sorted(found[measure], key=lambda effect: -abs(effect.r.value))[:bars]
        label = study.labels[measure]
        title = f"{label.text}\n{_R_SQUARED} = {number(effects[0].r_squared, 2)}"
        _draw_bars(sheet.panel(2 * row, column, _PARTIAL_R, title=title), effects)
        _draw_scatter(sheet.panel(2 * row + 1, column, up=label.heading), study, effects[0])
    return (f"For each main measure, its {_PARTIAL_R} with the sampled parameters, in order, "
            f"and below that its values against the strongest. {_R_SQUARED} is the share of the "
            "ranks' variance that steady rises and falls explain. Where it is low, a parameter "
            "with a peaked effect can have a correlation near zero.")


def every_measure(sheet: Sheet, study: Study, shown: Point) -> str:
    found = _effects_by_measure(sheet, study, shown)
    names = [axis.name for axis in study.sampled_axes]
    values = np.full((len(found), len(names)), np.nan)
    for row, effects in enumerate(found.values()):
        for effect in effects:
            values[row, names.index(effect.parameter)] = effect.r.value
    sheet.divide(1, 1, 1.8 + 0.2 * len(found))
    axes = sheet.panel(0, 0)
    image = draw_map(axes, values, (-0.5, len(names) - 0.5, -0.5, len(found) - 0.5), cmap="RdBu",
                     vmin=-1, vmax=1)
    axes.invert_yaxis()
    name_places(axes.xaxis, names)
    axes.tick_params("x", labelrotation=90 if len(names) > 5 else 0)
    if len(names) > 50:
        axes.tick_params("x", labelsize=text_size(45 / len(names)))
    name_places(axes.yaxis, [f"{measure} ({_R_SQUARED} = {effects[0].r_squared:.2f})"
                             for measure, effects in found.items()])
    sheet.figure.colorbar(image, ax=axes, label=_PARTIAL_R)
    return (f"The {_PARTIAL_R} of every measure that varies with every sampled parameter. A grey "
            "cell is undefined.")
