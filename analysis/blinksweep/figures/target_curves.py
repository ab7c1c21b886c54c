"""Several targets of one measure as a curve: the data over the model."""

from collections.abc import Sequence
from typing import Any, Optional

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREY, INK, ORANGE, VERMILION, shades
from .fit import Fit, PointFit, Target, settings_text
from .marks import LOG_SPAN, name_places, scale_logarithmically
from .sheet import Sheet
from .summary import Floats, evenly_spaced, floats
from .wording import Value, for_figure, number, verbatim, with_unit

_MOST_NAMED = 6
_MARKERS = {"value": "s", "at_least": "^", "at_most": "v"}


def _running_condition(targets: Sequence[Target]) -> Optional[str]:
    """Of those that all the targets state, the one with the most values."""
    counts = {name: len({target.conditions[name] for target in targets})
              for name in targets[0].conditions
              if all(name in target.conditions for target in targets)}
    name = max(counts, key=counts.__getitem__, default=None)
    return name if name and counts[name] > 1 else None


def _place_targets(axes: Axes, targets: Sequence[Target], running: Optional[str]) -> Floats:
    values: list[Value] = [
        target.conditions[running] if running else settings_text(target.conditions) or "as set"
        for target in targets]
    if running:
        axes.set_xlabel(for_figure(with_unit(running, targets[0].units.get(running, ""))))
    if isinstance(values[0], str):
        names = list(dict.fromkeys(map(str, values)))
        name_places(axes.xaxis, [verbatim(name) for name in names], 20)
        axes.tick_params("x", labelrotation=90 if len("".join(names)) > 30 else 0)
        axes.set_xlim(-0.5, len(names) - 0.5)
        return floats([names.index(str(value)) for value in values])
    places = floats(values)
    if 0 < LOG_SPAN * places.min() <= places.max():
        scale_logarithmically(axes, "x", places.min(), places.max())
    return places


def _draw_model(sheet: Sheet, axes: Axes, point: PointFit, indices: Sequence[int], places: Floats,
                colour: Any, label: str, joined: bool) -> None:
    value, low, high = floats([point.reached[index] for index in indices]).T
    (line,) = axes.plot(places, value, "o-" if joined else "o", color=colour, markersize=4,
                        label=for_figure(label), gid="model")
    closed = np.isfinite(low) & np.isfinite(high)
    bars = axes.vlines(places[closed], low[closed], high[closed], color=colour, alpha=0.35,
                       linewidth=4)
    sheet.csv_columns.update({bars: None, line: {"y_low": low, "y_high": high}})
    if np.isinf(high).any():
        sheet.note("An interval with an open end has no bar on a curve; the table has it.")
    unmet = np.array([point.met[index] is False for index in indices])
    if np.isnan(value[unmet]).any():
        sheet.note("A value that is undefined is not met, and has no mark.")
    axes.scatter(places[unmet], value[unmet], s=50, color=VERMILION, marker="X", zorder=3,
                 label="unseen: not met", gid="unmet")
    axes.scatter(places, point.searched[list(indices)], s=28, facecolors="none", edgecolors=GREY,
                 label="in the search", gid="searched")
    if point.draft:
        axes.scatter(places, [point.draft_reached[index].value for index in indices], s=30,
                     marker="D", edgecolors=ORANGE, gid="draft", label="unseen, as a draft",
                     facecolors=[ORANGE if point.draft_disagrees[index] else "none"
                                 for index in indices])
        sheet.note("Diamonds: a draft of the exact check, filled where the two disagree.")


def _draw_data(sheet: Sheet, axes: Axes, targets: Sequence[Target], places: Floats,
               levels: Floats) -> None:
    for kind, marker in _MARKERS.items():
        chosen = np.array([target.kind == kind for target in targets])
        if not chosen.any():
            continue
        x, y = places[chosen], levels[chosen]
        within = floats([target.within for target in targets])[chosen]
        low, high = y - within * (kind != "at_most"), y + within * (kind != "at_least")
        bars = axes.vlines(x, low, high, color=INK, linewidth=1, zorder=4)
        dots = axes.scatter(x, y, s=22, color=INK, marker=marker, zorder=4, gid="data",
                            label="data" if kind == "value" else f"data: {kind.replace('_', ' ')}")
        sheet.csv_columns.update({bars: None, dots: {"y_low": low, "y_high": high}})
    sheet.note("Black bars: the miss that still counts as met.")


def draw_target_curve(sheet: Sheet, axes: Axes, fit: Fit, indices: Sequence[int]) -> None:
    targets = [fit.targets[index] for index in indices]
    running = _running_condition(targets)
    places = _place_targets(axes, targets, running)

    # Targets that also differ in something else get lines of their own.
    lines: dict[str, list[int]] = {}
    for at in np.argsort(places, kind="stable").tolist():
        rest = {name: value for name, value in targets[at].conditions.items() if name != running}
        lines.setdefault(settings_text(rest) if running else "", []).append(at)
    drawn = [(point, others) for point in fit.points for others in lines]
    named = evenly_spaced(drawn, _MOST_NAMED)
    for (point, others), colour in zip(drawn, shades(len(drawn)) if len(drawn) > 1 else [BLUE]):
        words = ", ".join(filter(None, ("model", point.label, others * (len(lines) > 1))))
        label = words if (point, others) in named else f"_{words}"  # which a legend leaves out
        _draw_model(sheet, axes, point, [indices[at] for at in lines[others]],
                    places[lines[others]], colour, label, joined=running is not None)
    for levels in sorted({tuple(point.levels[i] for i in indices) for point in fit.points}):
        _draw_data(sheet, axes, targets, places, floats(levels))
    axes.set_title(f"{number(len(targets))} targets")
