"""What an axis needs to show certain measures truly."""

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from .colours import GREY
from .sheet import Sheet
from .summary import Study
from .wording import for_figure, number

ANGLE = "variety_angle"
_POLE = 90.0  # [degrees] where V is infinite
_TICKS_APART = 1 / 7  # of the axis


def _angle_of(variety: float) -> float:
    return math.degrees(math.atan(variety)) % 180


def _varieties(low: float, high: float) -> Iterator[list[float]]:
    """Values of V for the ticks between two angles: the roundest, and then ever finer ones."""
    yield [sign * first * 10.0**power for first in (1, 2, 5) for power in (0, 1, -1, 2, 3)
           for sign in (1, -1)]
    for digits in range(1, 8):
        yield [float(f"{math.tan(math.radians(angle)):.{digits}g}")
               for angle in np.linspace(low, high, 24)]


def variety_ticks(low: float, high: float) -> dict[float, str]:
    """Names in V for some angles from `low` to `high`."""
    landmarks = {0.0: "0", _POLE: "\N{INFINITY}", 180.0: "\N{MINUS SIGN}0"}
    ticks = {angle: name for angle, name in landmarks.items() if low <= angle <= high}
    for varieties in _varieties(max(low, 0), min(high, 180)):
        for variety in varieties:
            angle = _angle_of(variety)
            if low <= angle <= high and all(abs(angle - other) >= _TICKS_APART * (high - low)
                                            for other in ticks):
                ticks[angle] = number(variety, 7)
        if len(ticks) >= 4:
            break
    return dict(sorted(ticks.items()))


def label_of(study: Study, measure: str) -> str:
    return study.labels["variety" if measure == ANGLE else measure].text


def finish_axis(sheet: Sheet, study: Study, axes: Axes, which: str, measure: str) -> None:
    """`which` is "x" or "y". Call it once that axis has its limits."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    mark = axes.axvline if which == "x" else axes.axhline
    low, high = map(float, axis.get_view_interval())
    axis.set_label_text(for_figure(label_of(study, measure)))
    sheet.csv_names[axis] = measure
    if measure == ANGLE:
        ticks = variety_ticks(low, high)
        axis.set_ticks(list(ticks), list(ticks.values()))
        sheet.note("The axis of V is linear in the angle whose tangent is V.")
        if low <= _POLE <= high:
            mark(_POLE, color=GREY, linewidth=0.6, alpha=0.6, zorder=1, gid="pole")
            sheet.note("At \N{INFINITY} the mean of M is zero, and beyond it V is negative.")
    elif measure == "matching_sd":
        level = study.unrelated_matching_sd
        margin = 0.05 * (max(high, level) - min(low, level))
        axes.set(**{f"{which}lim": (min(low, level - margin), max(high, level + margin))})
        mark(level, color=GREY, linestyle="--", linewidth=1, gid="unrelated")
        sheet.note(f"Dashed line: patterns unrelated to the puff give an s.d. of M of "
                   f"{number(level)}.")
