"""The granule clusters' matching and reproducibility at one point."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREY, VERMILION
from .errors import NothingToDraw
from .marks import explain, legend_above, name_places
from .sheet import Sheet
from .summary import Floats, Point, Study, floats
from .wording import counted, for_figure, number

GROUP_COLOURS = {"well": BLUE, "ill": VERMILION}
MATCHING = "matching index M"
SHARE = "share of clusters"


def note_point(sheet: Sheet, study: Study, point: Point) -> None:
    sheet.note(f"Preset {study.preset_of(point)}, {study.describe(point)}; "
               f"{counted(point.realizations, 'realization')}.")


def _histogram(point: Point, name: str) -> tuple[Floats, Floats]:
    histogram = point.detail["histograms"][name]
    shares = floats(histogram["fractions"])
    return shares, floats(histogram["start"] + histogram["bin_width"] * np.arange(len(shares) + 1))


def _draw_histogram(axes: Axes, shares: Floats, edges: Floats, **style: Any) -> None:
    axes.stairs(np.nan_to_num(shares), edges, **{"fill": True, **style})


def draw_matching_histogram(axes: Axes, point: Point) -> None:
    shares, edges = _histogram(point, "matching")
    if not (shares > 0).any():
        explain(axes, "No cluster has a matching index.")
    zero = int(np.abs(edges).argmin())
    _draw_histogram(axes, shares[:zero], edges[:zero + 1], color=VERMILION, label="ill-matched")
    _draw_histogram(axes, shares[zero:], edges[zero:], color=BLUE, label="well-matched")
    axes.set_xlim(-1, 1)


def draw_group_shares(axes: Axes, point: Point) -> None:
    for place, group in enumerate(("ill", "well")):
        share = point.group(group)["fraction"]
        if math.isfinite(share):
            axes.bar_label(axes.bar(place, share, 0.6, color=GROUP_COLOURS[group]),
                           [f"{share:.1%}"], padding=2)
    name_places(axes.xaxis, ["ill", "well"])
    axes.set(xlim=(-0.6, 1.6), ylim=(0, 1.15))


def _require_firing(point: Point) -> None:
    if math.isnan(point.group("all")["matching_mean"]):
        raise NothingToDraw("No cluster has a matching index at this point: the granule cells "
                            "are silent, or there is no puff to match.")


def _spread(point: Point, group: str) -> str:
    values = point.group(group)
    if math.isnan(values["matching_mean"]):
        return "none"
    mean, deviation, least, most = (number(values[f"matching_{name}"])
                                    for name in ("mean", "sd", "min", "max"))
    return f"mean {mean}, s.d. {deviation}, from {least} to {most}"


def matching(sheet: Sheet, study: Study, point: Point) -> str:
    _require_firing(point)
    note_point(sheet, study, point)
    sheet.divide(1, 2, 3.8, width_ratios=(2.2, 1))
    axes = sheet.panel(0, 0, MATCHING, SHARE, point.estimate("variety").equation("V"))
    draw_matching_histogram(axes, point)
    sheet.key(axes)
    draw_group_shares(sheet.panel(0, 1, "matching group", SHARE,
                                  point.estimate("group_ratio").equation("R_sp")), point)
    return ("M is the correlation of a cluster's rate in the first trial with the puff. "
            f"All clusters: {_spread(point, 'all')}. Well-matched: {_spread(point, 'well')}. "
            f"Ill-matched: {_spread(point, 'ill')}. Patterns unrelated to the puff give an s.d. "
            f"of {number(study.unrelated_matching_sd)}.")


def reproducibility(sheet: Sheet, study: Study, point: Point) -> str:
    if math.isnan(point.group("all")["reproducibility"]):
        raise NothingToDraw("Reproducibility needs two trials in which granule cells fire.")
    note_point(sheet, study, point)
    sheet.divide(1, 2, 4.2)
    spread = sheet.panel(0, 0, "reproducibility R", SHARE)
    scatter = sheet.panel(0, 1, MATCHING, "reproducibility R")
    shares, edges = _histogram(point, "reproducibility_all")
    _draw_histogram(spread, shares, edges, color="#d5d5d5",
                    label=f"all clusters: mean {number(point.group('all')['reproducibility'])}")
    occupied = edges[np.flatnonzero(shares > 0)]
    spread.set_xlim(occupied[0] - 0.03, occupied[-1] + 0.04)

    sample = point.detail["cluster_sample"]
    indices, degrees = floats(sample["matching"]), floats(sample["reproducibility"])
    for (group, colour), members in zip(GROUP_COLOURS.items(), (indices > 0, indices <= 0)):
        values = point.group(group)
        _draw_histogram(spread, *_histogram(point, f"reproducibility_{group}"), color=colour,
                        fill=False, linewidth=1.2,
                        label=f"{group}-matched: mean {number(values['reproducibility'])}")
        scatter.scatter(indices[members], degrees[members], s=8, color=colour, alpha=0.6,
                        linewidths=0, rasterized=True,
                        label=f"{group}-matched: r = {number(values['r'])}")
    legend_above(spread, columns=1)
    legend_above(scatter, columns=1)
    return ("R says how alike a cluster's firing is from one trial to the next. Right: R against "
            f"M for a sample of {counted(len(indices), 'cluster')}; each group's r is over all "
            "of its clusters.")


def input_matching(sheet: Sheet, study: Study, point: Point) -> str:
    shares, edges = _histogram(point, "input_matching")
    if not (shares > 0).any():
        raise NothingToDraw("No cluster has an input matching index at this point: the input "
                            "never changes, or there is no puff to match.")
    note_point(sheet, study, point)
    sheet.divide(1, 1, 3.8)
    axes = sheet.panel(0, 0, "matching index", SHARE)
    _draw_histogram(axes, shares, edges, color=GREY, alpha=0.5, label=for_figure(
        "input, M_in: " + point.estimate("input_variety").equation("V_in")))
    _draw_histogram(axes, *_histogram(point, "matching"), color=BLUE, fill=False, linewidth=1.4,
                    label="firing, M: " + point.estimate("variety").equation("V"))
    axes.set_xlim(-1, 1)
    legend_above(axes)
    return ("The matching index of each cluster's total input (mossy excitation less Golgi "
            "inhibition), beside that of its firing. The two agree as far as the variety of the "
            "firing is inherited from the input.")
