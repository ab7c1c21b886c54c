"""Figures of one replayed realization."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from .cluster_figures import GROUP_COLOURS
from .colours import BLUE, GREEN, GREY, INK, VERMILION
from .errors import NothingToDraw
from .marks import TIME, draw_bins, draw_map, explain, legend_above, start_at_zero
from .sheet import Sheet
from .summary import Floats, Study, evenly_spaced
from .trace import Example, Trace
from .trace_marks import (SHORT_TIME, draw_raster, frame_time, note_trace, traced_parameter,
                          trial_name)
from .wording import number


def _draw_over_trial(axes: Axes, study: Study, values: Floats, label: str = "",
                     **style: Any) -> None:
    draw_bins(axes, values, study.trial_length / len(values), label, **{"linewidth": 1.1, **style})


def stimuli(sheet: Sheet, study: Study, trace: Trace) -> str:
    point = study.points[trace.point]
    sheet.note(f"Preset {study.preset_of(point)}, {study.describe(point)}.")
    sheet.divide(3, 2, 4.8, width_ratios=(1.5, 1))
    fibres = (("transient_rate", "tone: transient mossy fibre", BLUE),
              ("sustained_rate", "tone: sustained mossy fibre", GREEN),
              ("puff_rate", "puff", VERMILION))
    for row, (name, title, colour) in enumerate(fibres):
        axes = sheet.panel(row, 0, TIME if row == 2 else "", "rate (Hz)", title)
        _draw_over_trial(axes, study, trace.protocol[name], color=colour)
        axes.set_xlim(-40, study.trial_length)
        start_at_zero(axes)
    window = sheet.panel(slice(0, 3), 1, "climbing-fibre time less parallel-fibre time (ms)",
                         "LTD window W")
    lags, strengths = trace.protocol["ltd_lag"], trace.protocol["ltd_window"]
    window.axhline(0, color=GREY, linewidth=0.8)
    window.plot(lags, strengths, color=INK)
    window.fill_between(lags, strengths.clip(min=0), color=BLUE, alpha=0.2, linewidth=0)
    return ("Left: the rates of the input fibres through the first paired trial. Right: how "
            "strongly a parallel-fibre spike is depressed, by its lag to a climbing-fibre spike. "
            "Only the shaded part acts.")


def granule_activity(sheet: Sheet, study: Study, trace: Trace) -> str:
    if not trace.granule_rate.any():
        raise NothingToDraw(f"No granule cell fires in trial {trace.trials[0]}.")
    note_trace(sheet, study, trace, first_trial_only=True)
    sheet.divide(4, 1, 8.4, height_ratios=(2, 1, 1.2, 1))
    panels = raster, rate, activation, active_rate = [
        sheet.panel(row, 0, TIME if row == 3 else "", label) for row, label in enumerate(
            ("sampled cell", "mean rate (Hz)", "share active", "rate if active (Hz)"))]
    draw_raster(raster, trace.raster, trace.raster_cells)
    _draw_over_trial(rate, study, trace.granule_rate, color=INK)
    for shares, label, colour in zip(trace.activation, ("all", "well-matched", "ill-matched"),
                                     (INK, *GROUP_COLOURS.values())):
        _draw_over_trial(activation, study, shares, label, color=colour)
    legend_above(activation)
    _draw_over_trial(active_rate, study, trace.active_cell_rate, color=INK)
    for axes in panels:
        frame_time(sheet, axes, study, trace, study.trial_length, ticks=5)
        if axes is not raster:
            start_at_zero(axes)
    tone = study.points[trace.point].phase_of(trace.trials[0]).tone_duration
    return (f"From the top: the spikes of {trace.raster_cells:,} granule cells drawn at random; "
            "the smoothed rate of the whole population; the share of cells that fire in each "
            f"{number(traced_parameter(study, trace, 'measure.activation_bin'))} ms bin, by group; "
            f"and the rate of those that do. The tone ends at {tone:,g} ms.")


def _groups(trace: Trace) -> dict[str, list[Example]]:
    if not trace.examples:
        raise NothingToDraw("No cluster has a matching index in this realization.")
    return {"well": [example for example in trace.examples if example.matching > 0],
            "ill": [example for example in trace.examples if example.matching <= 0]}


def _example_title(example: Example) -> str:
    return f"cluster {example.cluster}\nM = {number(example.matching, 2)}"


def clusters(sheet: Sheet, study: Study, trace: Trace) -> str:
    examples = [(example, GROUP_COLOURS[group])
                for group, members in _groups(trace).items() for example in members]
    note_trace(sheet, study, trace, first_trial_only=True)
    sheet.note("Blue: well-matched (M > 0). Orange: ill-matched.")
    columns = min(5, len(examples))
    bands = -(-len(examples) // columns)
    sheet.divide(2 * bands, columns, 4.2 * bands)
    first = None
    for index, (example, colour) in enumerate(examples):
        band, column = divmod(index, columns)
        raster = sheet.panel(2 * band, column, "", "" if column else "cell",
                             _example_title(example))
        draw_raster(raster, example.spikes, trace.cluster_size, colour)
        rate = sheet.panel(2 * band + 1, column, SHORT_TIME, "" if column else "rate (Hz)",
                           like=first)
        first = first or rate
        rate.plot(example.rate, color=colour, linewidth=1.1)
        for axes in (raster, rate):
            frame_time(sheet, axes, study, trace, study.stage_length)
    start_at_zero(rate)
    return ("The spikes and smoothed rate of single clusters through the trial. The examples are "
            "evenly spaced in rank within each group, starting from its most extreme M.")


def cluster_inputs(sheet: Sheet, study: Study, trace: Trace) -> str:
    examples = [(example, GROUP_COLOURS[group]) for group, members in _groups(trace).items()
                for example in evenly_spaced(members, 2)]
    note_trace(sheet, study, trace, first_trial_only=True)
    sheet.divide(4, len(examples), 7.6)
    labels = ("Golgi cell", "input rate (Hz)", "g_tot (nS Hz)", "cluster's rate (Hz)")
    for column, (example, colour) in enumerate(examples):
        panels = raster, inputs, conductance, rate = [
            sheet.panel(row, column, SHORT_TIME if row == 3 else "", "" if column else label,
                        "" if row else _example_title(example))
            for row, label in enumerate(labels)]
        draw_raster(raster, example.golgi_spikes, example.golgi_cells)
        if not example.golgi_cells:
            explain(raster, "No Golgi contacts.")
        _draw_over_trial(inputs, study, trace.sustained_rate, "sustained mossy fibre", color=GREEN)
        _draw_over_trial(inputs, study, example.golgi_rate, "mean of the Golgi contacts", color=INK)
        _draw_over_trial(conductance, study, example.conductance, color=colour)
        rate.plot(example.rate, color=colour, linewidth=1.1)
        for axes in panels:
            frame_time(sheet, axes, study, trace, study.stage_length)
    sheet.key(inputs)
    return ("Why clusters differ. From the top: the spikes of the Golgi cells that reach a "
            "cluster; their mean rate, beside a mossy fibre's; the total input g_tot, which is "
            "excitation less inhibition; and the cluster's own rate.")


def weight_distribution(sheet: Sheet, study: Study, trace: Trace) -> str:
    if np.isnan(trace.weight_shares).all():
        raise NothingToDraw("No parallel fibre fires in the stage of the recorded trials.")
    note_trace(sheet, study, trace)
    count = len(trace.trials)
    sheet.divide(1, count + 1, 3.8, width_ratios=[1.0] * count + [0.02 * count])
    scale = PowerNorm(0.4, 0, 1)  # untrained weights all share one cell, and would drown the rest
    additive = traced_parameter(study, trace, "plasticity.rule") == "additive"
    highest = traced_parameter(study, trace, "plasticity.ceiling") if additive else 1
    for column, (trial, shares) in enumerate(zip(trace.trials, trace.weight_shares)):
        axes = sheet.panel(0, column, SHORT_TIME, "" if column else "weight J/J_0",
                           trial_name(study, trace, trial).replace(" (", "\n("))
        image = draw_map(axes, shares.T, (0, study.stage_length, 0, highest), cmap="Blues",
                         norm=scale)
        frame_time(sheet, axes, study, trace, study.stage_length, trial=trial)
    sheet.colour_bar(image, 0, count, "share of the bin's spikes",
                     ticks=[0, 0.03, 0.1, 0.3, 0.6, 1])
    return ("The weights that the parallel fibres' spikes carry in each bin of the trial, relative "
            "to their starting value. A grey bin has no spikes.")


def output_rasters(sheet: Sheet, study: Study, trace: Trace) -> str:
    note_trace(sheet, study, trace)
    heights = {"basket cell": 2.4, "Purkinje cell": 3, "Purkinje rate (Hz)": 2.4, "nucleus": 1,
               "olive": 1, **({"eyelid": 2} if trace.eyelids else {})}
    sheet.divide(len(heights), len(trace.trials), 0.775 * sum(heights.values()),
                 height_ratios=list(heights.values()))
    cells = traced_parameter(study, trace, "ring.purkinje_cells")
    first = None
    for column, trial in enumerate(trace.trials):
        title = trial_name(study, trace, trial).replace(" (", "\n(")
        panels = [sheet.panel(row, column, SHORT_TIME if row == len(heights) - 1 else "",
                              "" if column else label, "" if row else title,
                              like=first if row == 2 else None)
                  for row, label in enumerate(heights)]
        basket, purkinje, rate, nucleus, olive = panels[:5]
        if trace.eyelids:
            panels[-1].plot(trace.eyelids[column], color=BLUE, linewidth=1.1)
            panels[-1].set_ylim(-0.03, 1.03)
        first = first or rate
        draw_raster(basket, trace.output_spikes["bc"][column], cells, GREEN)
        draw_raster(purkinje, trace.output_spikes["pc"][column], cells)
        rate.plot(trace.purkinje_rates[column], color=INK, linewidth=1.1)
        draw_raster(nucleus, trace.output_spikes["cn"][column], 1, BLUE)
        draw_raster(olive, trace.output_spikes["io"][column], 1, VERMILION)
        for axes in panels:
            frame_time(sheet, axes, study, trace, study.stage_length, trial=trial)
    start_at_zero(rate)
    return ("The spikes of the basket cells, of the Purkinje cells that they inhibit, and of the "
            "nucleus and the olive, through the trial. An empty row has no spikes: the puff's "
            "fibre is a Poisson source, and can leave the olive silent in a trial.")
