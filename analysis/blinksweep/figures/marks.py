"""Marks that many panels use."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import (Formatter, FuncFormatter, Locator, LogLocator, MaxNLocator,
                               NullFormatter)

from .colours import GREY
from .sheet import Sheet, wrapped
from .summary import Floats
from .wording import for_figure, number

TIME = "time from the tone's onset (ms)"
LOG_SPAN = 20  # values that differ by this factor get a logarithmic axis


def legend_above(axes: Axes, columns: int = 3) -> None:
    """Outside the panel, where it can hide no data."""
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=columns)


def explain(axes: Axes, sentence: str) -> None:
    """Says why a panel is empty."""
    axes.text(0.5, 0.5, wrapped(sentence, 30), transform=axes.transAxes, color=GREY,
              ha="center", va="center", bbox={"facecolor": "white", "linewidth": 0})
    axes.tick_params(left=False, labelleft=False)


class _CountLocator(Locator):  # type: ignore[misc]
    """The roundest whole step that gives three ticks. matplotlib's own may leave just one."""

    def __call__(self) -> list[int]:
        low, high = sorted(self.axis.get_view_interval())
        for power in range(len(str(int(high - low))), -1, -1):
            for step in (int(first * 10**power) for first in (5, 2.5, 2, 1)):
                ticks = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
                if len(ticks) >= 3:
                    return list(ticks)
        return list(ticks)


def count_along(axis: Any) -> None:
    axis.set_major_locator(_CountLocator())


class PlaceNames(Formatter):  # type: ignore[misc]
    """For an axis whose places 0, 1, 2 ... stand for things with names."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = dict(enumerate(names))

    def name_at(self, place: float) -> str:
        return self._names.get(round(place), "")

    def __call__(self, place: float, _: object = None) -> str:
        return for_figure(self.name_at(place))


def name_places(axis: Any, names: Sequence[str], most_ticks: Optional[int] = None) -> None:
    axis.set_ticks(range(0, len(names), math.ceil(len(names) / (most_ticks or len(names)))))
    axis.set_major_formatter(PlaceNames(names))


def scale_logarithmically(axes: Axes, which: str, least: float, most: float) -> None:
    """`which` is "x" or "y". Values below zero get the mirror image of their magnitudes' scale."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    if most < 0:
        magnitudes = Figure().add_subplot()
        scale_logarithmically(magnitudes, "x", -most, -least)
        low, high = magnitudes.get_xlim()
        ticks = [-tick for tick in magnitudes.get_xticks() if low <= tick <= high]
        (axes.set_xscale if which == "x" else axes.set_yscale)("symlog", linthresh=low)
        axis.set_ticks(ticks, [number(tick) for tick in ticks])
        axes.set(**{f"{which}lim": (-high, -low)})
        return
    decades = np.log10(most) - np.log10(least)
    margin = 10 ** (0.06 * decades)
    axes.set(**{f"{which}scale": "log", f"{which}lim": (least / margin, most * margin)})
    axis.set_major_locator(MaxNLocator(5) if decades < 1 else
                           LogLocator(subs=(1, 3)) if decades < 2.6 else LogLocator(numticks=5))
    axis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axis.set_minor_formatter(NullFormatter())


def start_at_zero(axes: Axes) -> None:
    """For rates and shares. A line at zero stays clear of the frame."""
    highest = max(panel.dataLim.y1 for panel in axes.get_shared_y_axes().get_siblings(axes))
    top = 1.05 * highest if highest > 0 else 1
    axes.set_ylim(-0.03 * top, top)


def mark_puff(sheet: Sheet, axes: Axes, intervals: Iterable[float]) -> None:
    for isi in set(intervals):
        axes.axvline(isi, color=GREY, linestyle=":", linewidth=1, gid="puff")
    sheet.note("Dotted line: the time of the puff.")


def draw_bins(axes: Axes, values: Floats, bin_width: float, label: str = "", **style: Any) -> None:
    """Steps from time 0, with gaps where a bin is undefined."""
    edges = np.arange(len(values) + 1) * bin_width
    axes.plot(np.repeat(edges, 2)[1:-1], np.repeat(values, 2), label=for_figure(label), **style)
    axes.set_xlim(0, edges[-1])


def draw_map(axes: Axes, values: Floats, extent: tuple[float, float, float, float],
             **style: Any) -> Any:
    """A heat map, whose first row is the lowest. Undefined cells are grey."""
    axes.set_facecolor("#dddddd")
    return axes.imshow(values, extent=extent, origin="lower", aspect="auto",
                       interpolation="nearest", **style)


def draw_scaled_map(axes: Axes, values: Floats, extent: tuple[float, float, float, float],
                    label: str = "", ceiling: Optional[float] = None) -> None:
    """A heat map with its colour bar, or with a sentence where one colour would fill it."""
    image = draw_map(axes, values, extent, cmap="viridis", vmax=ceiling)
    levels = np.unique(values[np.isfinite(values)])
    if len(levels) > 1:
        axes.figure.colorbar(image, ax=axes, label=for_figure(label),
                             extend="max" if ceiling else "neither")
    else:
        image.set_alpha(0.25)
        level = number(levels[0]) if len(levels) else "undefined"
        explain(axes, f"{label}: {level} throughout" if label else f"{level} throughout")
        axes.tick_params(left=True, labelleft=True)
