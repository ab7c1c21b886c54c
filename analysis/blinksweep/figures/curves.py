"""Measures of many points, with their intervals: against the swept axis, or against each other."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .colours import GREY, INK, MARKERS, PALETTE, shades
from .labels import label_points
from .marks import (LOG_SPAN, count_along, explain, legend_above, name_places,
                    scale_logarithmically)
from .measure_axes import ANGLE, finish_axis, label_of
from .sheet import Sheet, Span, wrapped
from .style import mark_area
from .summary import (R_OF_PREDICTOR, Curve, Estimate, Floats, Point, Study, estimates,
                      evenly_spaced, floats)
from .wording import for_figure

_MOST_CURVES = 40
_MOST_LABELS = 40


class _CurveStyle(NamedTuple):
    curve: Curve
    colour: Any
    fills: Any
    marker: str
    named: bool


def _segments(across: Floats, up: Floats) -> Floats:
    """The horizontal and vertical interval bars that are defined, as [bar, end, xy]."""
    x, x_low, x_high = across
    y, y_low, y_high = up
    bars = np.concatenate([floats([[x_low, y], [x_high, y]]), floats([[x, y_low], [x, y_high]])],
                          axis=2).transpose(2, 0, 1)
    return floats(bars[~np.isnan(bars).any(axis=(1, 2))])


def _draw_open_bars(axes: Axes, bars: Floats, colour: Any, gid: str) -> Any:
    """Cut at the frame, so call it once the limits are set."""
    lowest, highest = floats([axes.get_xlim(), axes.get_ylim()]).T
    return axes.add_collection(LineCollection(
        list(bars.clip(lowest, highest)), colors=[colour], gid=gid, linewidths=0.8, linestyles=":",
        alpha=0.7), autolim=False)


class CurvePlotter:
    """Gives a curve, and a point, the same look in every panel of a sheet."""

    def __init__(self, sheet: Sheet, study: Study, shown: Point) -> None:
        self.sheet = sheet
        self.study = study
        self._labelled_curve = study.curve_through(shown)
        curves = study.curves if study.is_ensemble else evenly_spaced(study.curves, _MOST_CURVES)
        self._points = [point for curve in curves for point in curve.points]
        self._pending_labels: list[tuple[Axes, Any, Floats, Floats]] = []
        self._open_bars: list[tuple[Floats, Any]] = []  # of the panel at hand, with their colours
        sheet.note(f"{study.extent}.")
        if any(point.realizations > 1 for point in self._points):
            sheet.note("Bars and brackets: 95% intervals.")

        if len(curves) == 1:
            self._styles = [_CurveStyle(curves[0], GREY, shades(len(self._points)), "o", False)]
            return
        if study.is_ensemble:
            self._styles = self._member_styles()
            return
        colours = PALETTE if len(curves) <= len(PALETTE) else shades(len(curves))
        named = evenly_spaced(curves, len(PALETTE))
        self._styles = [
            _CurveStyle(curve, colour, [colour], MARKERS[index % len(MARKERS)], curve in named)
            for index, (curve, colour) in enumerate(zip(curves, colours))]
        if self._labelled_curve not in curves:
            self._labelled_curve = curves[0]
        if len(named) < len(curves):
            sheet.note(f"Of {len(study.curves):,} curves, {len(curves)} are drawn and "
                       f"{len(named)} named.")

    def _member_styles(self) -> list[_CurveStyle]:
        """A colour for each member, or for each setting if the members have several curves."""
        study = self.study
        by_setting = len(study.pooled) > 1
        count = len(study.pooled) if by_setting else len(study.curves)
        colours = PALETTE if count <= len(PALETTE) else shades(count)
        named = evenly_spaced(study.pooled, len(PALETTE)) if by_setting else []
        self.sheet.note("Each line is a member." + (
            "" if by_setting or count <= len(PALETTE) else " They go from dark to light in order."))
        styles = []
        for index, curve in enumerate(study.curves):
            colour = colours[study.pooled.index(curve.pooled) if by_setting else index]
            leads = curve.pooled in named and curve.claim.fields is curve.pooled.members[0].fields
            styles.append(_CurveStyle(curve, colour, [colour], "o", leads))
        return styles

    def _label(self, curve: Curve) -> str:
        return self.study.setting_of(curve.pooled) if self.study.is_ensemble else curve.label

    def along_axis(self, row: Span, column: int, measure: str, whole: bool = False) -> Axes:
        """A panel of one measure against the swept axis. If `whole`, no interval is cut."""
        along = self.study.along
        axes = self.sheet.panel(row, column, along.label if along else "point",
                                label_of(self.study, measure))
        self._scale_swept_axis(axes)
        for style in self._styles:
            points = style.curve.points
            places = self._places(points)
            values = estimates(points, measure)
            if along and not isinstance(along.values[0], str):
                self._join(axes, places, values[0], color=style.colour, linewidth=1, alpha=0.7)
            unknown = np.full(len(points), np.nan)
            self._scatter(axes, style, floats([places, unknown, unknown]), values, measure,
                          self._label(style.curve), size=30)
        values = estimates(self._points, measure)
        if np.isfinite(values[0]).any():
            axes.set_ylim(self._limits(values, measure == ANGLE or whole and measure != "variety"))
            finish_axis(self.sheet, self.study, axes, "y", measure)
            self._finish_bars(axes, measure)
        else:
            explain(axes, f"{self.study.labels[measure].symbol} is undefined at every point.")
        return axes

    def against_efficiency(self, axes: Axes, measure: str) -> None:
        """L_e* up and `measure` across, under its r. `label` then names the points."""
        r_name = R_OF_PREDICTOR[measure]
        self._against(axes, measure, "efficiency", None if self.study.is_ensemble else
                      lambda curve: (curve.estimate(r_name), curve.r_text(r_name)))

    def claim(self, axes: Axes) -> None:
        """The same for the claim's two measures, with every interval on the page."""
        study = self.study
        symbol = "pooled r" if study.is_ensemble else "r"
        self._against(axes, study.x, study.y,
                      lambda curve: (curve.pooled.r, curve.pooled.r_text(symbol)),
                      whole="variety" not in (study.x, study.y))

    def _against(self, axes: Axes, x: str, y: str,
                 r_of: Optional[Callable[[Curve], tuple[Estimate, str]]],
                 whole: bool = False) -> None:
        axes.set(xlabel=for_figure(label_of(self.study, x)),
                 ylabel=for_figure(label_of(self.study, y)))
        for style in self._styles:
            across, up = (estimates(style.curve.points, name) for name in (x, y))
            if self.study.is_ensemble and self.study.along:
                self._join(axes, across[0], up[0], color=style.colour, linewidth=0.7, alpha=0.5)
            r = f": {r_of(style.curve)[1]}" if r_of else ""
            self._scatter(axes, style, across, up, x, self._label(style.curve) + r, size=60)
        if len(self.study.pooled) > 1:
            legend_above(axes, columns=1)
        elif r_of:
            curve = self._styles[0].curve
            axes.set_title(self._r_heading(curve, y, *r_of(curve)))

        across, up = estimates(self._points, x), estimates(self._points, y)
        visible = np.isfinite(across[0]) & np.isfinite(up[0])
        if not visible.any():
            lacking = y if np.isfinite(across[0]).any() else x
            explain(axes, f"{self.study.labels[lacking].symbol} is undefined at every point."
                    if self.study.finished else "No task is done, so there is nothing to draw.")
            axes.set_xticks([])
            return
        if not visible.all():
            self.sheet.note("Points with an undefined value are left out.")
        across, up = across[:, visible], up[:, visible]
        axes.set(xlim=self._limits(across, whole), ylim=self._limits(up, whole))
        for which, measure in (("x", x), ("y", y)):
            finish_axis(self.sheet, self.study, axes, which, measure)
        self._finish_bars(axes, x)
        points = self._points_to_label([p for p, shown in zip(self._points, visible) if shown])
        labels = [(self._name(point), point.estimate(x).value, point.estimate(y).value)
                  for point in points]
        bars = _segments(across, up)
        self._pending_labels.append((axes, labels, floats([across[0], up[0]]).T,
                                     bars[np.isfinite(bars).all(axis=(1, 2))]))

    def label(self) -> None:
        for pending in self._pending_labels:
            label_points(self.sheet, *pending)

    def _r_heading(self, curve: Curve, y: str, r: Estimate, text: str) -> str:
        if r.defined:
            return text
        if len(curve.points) < 3:
            return "r is undefined: it needs three points"
        if not estimates(self._points, y)[0].any():
            return for_figure(f"r is undefined: {self.study.labels[y].symbol} is 0 at every point")
        return text

    def _points_to_label(self, visible: list[Point]) -> list[Point]:
        running = self.study.running_axes
        if not running:
            return []
        names = ", ".join(axis.label for axis in running) if len(running) < 3 else "point numbers"
        if len(visible) <= _MOST_LABELS and not self.study.is_ensemble:
            self.sheet.note(f"Labels: {names}.")
            return visible
        curve = self._labelled_curve
        where = f" of {curve.label}" if len(self._styles) > 1 else ""
        self.sheet.note(f"Labels: {names}, on some points{where}.")
        on_curve = set(curve.points)
        return evenly_spaced([point for point in visible if point in on_curve], _MOST_LABELS // 3)

    def _name(self, point: Point) -> str:
        running = self.study.running_axes
        if len(running) < 3:
            return ", ".join(axis.name_at(point) for axis in running)
        return str(point.number)

    def _join(self, axes: Axes, across: Floats, up: Floats, **style: Any) -> None:
        (line,) = axes.plot(across, up, **style)
        self.sheet.csv_columns[line] = None  # the points have the same numbers

    def _scatter(self, axes: Axes, style: _CurveStyle, across: Floats, up: Floats, measure: str,
                 label: str, size: float) -> None:
        crowded = len(self._points) > (40 if self.study.is_ensemble else 100)
        bars = _segments(across, up)
        closed = np.isfinite(bars).all(axis=(1, 2))
        if not closed.all():
            self._open_bars.append((bars[~closed], style.colour))
        intervals = axes.add_collection(LineCollection(
            list(bars[closed]), colors=[style.colour], linewidths=1,
            alpha=0.25 if crowded else 0.55, gid=f"{measure}-intervals"), autolim=False)
        dots = axes.scatter(across[0], up[0], s=(size / 3 if crowded else size) * mark_area(),
                            c=style.fills, marker=style.marker, edgecolors=INK, linewidths=0.4,
                            zorder=3, gid=measure, rasterized=len(self._points) > 2000,
                            label=wrapped(label, 62) if style.named else None)
        self.sheet.csv_columns[intervals] = None
        self.sheet.csv_columns[dots] = {
            "series": style.curve.label, "point": [point.number for point in style.curve.points],
            "x_low": across[1], "x_high": across[2], "y_low": up[1], "y_high": up[2]}

    def _finish_bars(self, axes: Axes, measure: str) -> None:
        while self._open_bars:
            bars = _draw_open_bars(axes, *self._open_bars.pop(), gid=f"{measure}-unbounded")
            self.sheet.csv_columns[bars] = None
            self.sheet.note("Dotted bars: the interval is unbounded, because the measure divides "
                            "by something that may be zero.")

    def _limits(self, values: Floats, whole: bool) -> tuple[float, float]:
        """Room for the intervals. Unless `whole`, one that would squash the points is cut."""
        least, most = np.nanmin(values[0]), np.nanmax(values[0])
        reach = max(most - least, abs(least), abs(most)) / 2 or np.inf
        finite = values[np.isfinite(values)]
        low, high = finite.min(), finite.max()
        if not whole and (low < least - reach or high > most + reach):
            self.sheet.note("Bars that reach the frame go on beyond it.")
            low, high = max(low, least - reach), min(high, most + reach)
        margin = 0.08 * (high - low) or 0.1 * abs(high) or 1
        return float(low - margin), float(high + margin)

    def _places(self, points: Sequence[Point]) -> Floats:
        along = self.study.along
        if not along:
            return floats([point.number for point in points])
        values = [point.value_on(along) for point in points]
        return floats([along.values.index(value) if isinstance(value, str) else value
                       for value in values])

    def _scale_swept_axis(self, axes: Axes) -> None:
        along = self.study.along
        places = self._places(self.study.points)
        least, most = places.min(), places.max()
        margin = 0.06 * (most - least) or 0.5 * abs(most) or 1
        if along and isinstance(along.values[0], str):
            name_places(axes.xaxis, along.values)
            margin = 0.5
        elif along and 0 < LOG_SPAN * least <= most:
            scale_logarithmically(axes, "x", least, most)
            return
        elif (places == places.round()).all():
            count_along(axes.xaxis)
        axes.set_xlim(least - margin, most + margin)
