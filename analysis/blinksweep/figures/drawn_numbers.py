"""The numbers that a figure draws, as CSV. They are read off its artists, so the two cannot
disagree."""

import csv
import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, StepPatch

from .marks import PlaceNames
from .sheet import Sheet
from .summary import Floats, floats
from .wording import as_plain_text

COLUMNS = ("panel", "title", "series", "mark", "point", "x_axis", "x", "x_low", "x_high",
           "y_axis", "y", "y_low", "y_high", "value_axis", "value")
Columns = dict[str, Any]  # each holds an array with a value for each row, or one value for all


def _in_data_units(axes: Axes, transform: Any) -> list[str]:
    """A rule or a span has only one of x and y."""
    if transform is axes.get_xaxis_transform():
        return ["x"]
    return ["y"] if transform is axes.get_yaxis_transform() else ["x", "y"]


def _of_line(axes: Axes, line: Line2D) -> Columns:
    x, y = floats(line.get_xydata()).reshape(-1, 2).T
    if len(names := _in_data_units(axes, line.get_transform())) == 1:
        return {"mark": "rule", names[0]: (x if names == ["x"] else y)[:1]}
    if len(x) > 3 and len(x) % 2 == 0 and (x[1:-1:2] == x[2::2]).all():  # by draw_bins
        return {"mark": "step", "x": (x[::2] + x[1::2]) / 2, "x_low": x[::2], "x_high": x[1::2],
                "y": y[::2]}
    return {"mark": "dot" if line.get_linestyle() == "None" else "line", "x": x, "y": y}


def _ranges(name: str, low: Floats, high: Floats) -> Columns:
    """A range of no width is a place."""
    if np.array_equal(low, high):
        return {name: low}
    return {f"{name}_low": low, f"{name}_high": high}


def _of_intervals(lines: LineCollection) -> Columns:
    ends = floats([segment for segment in lines.get_segments() if len(segment) == 2])
    (x_low, x_high), (y_low, y_high) = ends.reshape(-1, 2, 2).T
    return {"mark": "interval", **_ranges("x", x_low, x_high), **_ranges("y", y_low, y_high)}


def _of_band(band: PolyCollection) -> Columns:
    x, y = np.concatenate([np.empty((0, 2)), *(path.vertices for path in band.get_paths())]).T
    places, place_of = np.unique(x, return_inverse=True)
    low, high = np.full(len(places), np.inf), np.full(len(places), -np.inf)
    np.minimum.at(low, place_of, y)
    np.maximum.at(high, place_of, y)
    return {"mark": "band", "x": places, "y_low": low, "y_high": high}


def _of_map(image: AxesImage) -> Columns:
    values = image.get_array().astype(float).filled(np.nan)
    left, right, bottom, top = image.get_extent()
    rows, columns = np.indices(values.shape)
    label = image.colorbar.ax.get_ylabel() if image.colorbar else ""
    return {"mark": "cell", "value_axis": label, "value": values.ravel(),
            "x": left + (columns.ravel() + 0.5) * (right - left) / values.shape[1],
            "y": bottom + (rows.ravel() + 0.5) * (top - bottom) / values.shape[0]}


def _of_patch(axes: Axes, patch: Patch) -> Columns:
    if isinstance(patch, StepPatch):
        values, edges, _ = patch.get_data()
        return {"mark": "step", "x": (edges[:-1] + edges[1:]) / 2, "x_low": edges[:-1],
                "x_high": edges[1:], "y": floats(values)}
    for bars in axes.containers:
        if patch in bars:
            middle = patch.get_x() + patch.get_width() / 2, patch.get_y() + patch.get_height() / 2
            x, y = ((middle[0], patch.get_height()) if bars.orientation == "vertical"
                    else (patch.get_width(), middle[1]))
            return {"mark": "bar", "x": floats([x]), "y": floats([y])}
    corners = patch.get_patch_transform().transform(patch.get_path().vertices).T
    found: Columns = {"mark": "span"}
    for name, values in zip("xy", corners):
        if name in _in_data_units(axes, patch.get_data_transform()):
            found.update(_ranges(name, floats([values.min()]), floats([values.max()])))
    return found


def _marks(axes: Axes) -> Iterator[tuple[Artist, Columns]]:
    yield from ((image, _of_map(image)) for image in axes.images)
    for collection in axes.collections:
        if isinstance(collection, PathCollection):
            x, y = floats(collection.get_offsets()).reshape(-1, 2).T
            yield collection, {"mark": "dot", "x": x, "y": y}
        elif isinstance(collection, LineCollection):
            yield collection, _of_intervals(collection)
        else:
            yield collection, _of_band(collection)
    yield from ((line, _of_line(axes, line)) for line in axes.lines)
    yield from ((patch, _of_patch(axes, patch)) for patch in axes.patches)


def _axis_name(sheet: Sheet, axes: Axes, which: str) -> str:
    """Panels in a row or a column may share one label."""
    def start(panel: Axes) -> int:
        spec = panel.get_subplotspec().get_topmost_subplotspec()
        return int((spec.colspan if which == "x" else spec.rowspan).start)

    panels = [axes, *(panel for panel in sheet.panels if start(panel) == start(axes))]
    names = (sheet.csv_names.get(axis) or axis.get_label_text()
             for axis in (getattr(panel, f"{which}axis") for panel in panels))
    return next(filter(None, names), "")


def _text_cell(text: str) -> str:
    plain = as_plain_text(text)
    is_formula = plain[:1] in ("=", "+", "-", "@") and not plain[1:2].isdigit()
    return f"'{plain}" if is_formula else plain


def _cells(values: Any, count: int, formatter: Any = None) -> list[Any]:
    if isinstance(values, str):
        return [_text_cell(values)] * count
    numbers = np.asarray(values).tolist()
    if isinstance(formatter, PlaceNames):
        return [_text_cell(formatter.name_at(place)) for place in numbers]
    return ["" if math.isnan(number) else number for number in numbers]


def _series_name(artist: Artist) -> str:
    label = str(artist.get_label() or "_")
    return str(artist.get_gid() or "") if label.startswith("_") else label


def csv_of(sheet: Sheet) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for letter, axes in sorted((sheet.letter_of(axes), axes) for axes in sheet.panels):
        shared = {"panel": letter, "x_axis": _axis_name(sheet, axes, "x"),
                  "y_axis": _axis_name(sheet, axes, "y"),
                  "title": "".join(axes.get_title(side) for side in ("left", "center", "right"))}
        formatters = {"x": axes.xaxis.get_major_formatter(), "y": axes.yaxis.get_major_formatter()}
        for artist, drawn in _marks(axes):
            more = sheet.csv_columns.get(artist, {})
            if more is None:
                continue
            columns = {**shared, "series": _series_name(artist), **drawn, **more}
            count = max(len(values) for values in columns.values() if not isinstance(values, str))
            writer.writerows(zip(*(_cells(columns.get(name, ""), count, formatters.get(name))
                                   for name in COLUMNS)))
    return text.getvalue().encode("utf-8", errors="replace")
