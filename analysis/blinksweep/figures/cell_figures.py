"""The potentials and conductances of the cells that a trace recorded."""

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION
from .errors import NothingToDraw
from .marks import scale_logarithmically
from .sheet import Sheet
from .summary import Study, evenly_spaced
from .trace import KINDS, Cell, Trace
from .trace_marks import (SHORT_TIME, draw_raster, frame_time, note_trace, traced_parameter,
                          trial_name)

_MOST_COLUMNS = 3
_SPAN_OF_CONDUCTANCES = 1000


def _draw_potential(axes: Axes, cell: Cell, row: int, steps: int, threshold: float) -> None:
    axes.plot(np.arange(1, steps + 1), cell.potential[row, :steps], color=INK, linewidth=0.6,
              gid="potential")
    axes.axhline(threshold, color=GREY, linestyle="--", linewidth=0.8, gid="threshold")
    times = cell.spike_times[row][cell.spike_times[row] < steps] + 1
    axes.plot(times, np.full(len(times), threshold + 4), "|", color=PURPLE, markersize=6,
              markeredgewidth=0.7, gid="spikes")


def _draw_conductances(axes: Axes, cell: Cell, row: int, steps: int) -> None:
    excitatory = iter((VERMILION, ORANGE))
    for name, values in cell.conductances.items():
        if name != "ahp":  # which would dwarf the rest, and only follows the spikes
            axes.plot(np.arange(1, steps + 1), values[row, :steps], linewidth=0.8, label=name,
                      color=BLUE if name.endswith("gaba") else next(excitatory), gid=name)


def cells(sheet: Sheet, study: Study, trace: Trace) -> str:
    if not trace.cells:
        raise NothingToDraw("The trace has no cells' potentials. Record some with "
                            "'blinksweep trace --cells pc:0,cn'.")
    note_trace(sheet, study, trace)
    if len(trace.cells) < len(trace.recorded_cells):
        sheet.note(f"Shown: {len(trace.cells)} of {len(trace.recorded_cells)} recorded cells.")
    rows = evenly_spaced(range(len(trace.trials)), _MOST_COLUMNS)
    if len(rows) < len(trace.trials):
        sheet.note(f"{len(rows)} of those trials have room here.")
    sheet.divide(1 + 2 * len(trace.cells), len(rows), 1.8 + 3.6 * len(trace.cells))
    leftmost: dict[int, Axes] = {}

    def panel(place: int, column: int, label: str, title: str = "") -> Axes:
        axes = sheet.panel(place, column, SHORT_TIME if place == 2 * len(trace.cells) else "",
                           "" if column else label, title, like=leftmost.get(place))
        leftmost.setdefault(place, axes)
        frame_time(sheet, axes, study, trace, study.stage_length, trial=trace.trials[rows[column]])
        return axes

    for column, row in enumerate(rows):
        draw_raster(panel(0, column, "basket cell", trial_name(study, trace, trace.trials[row])),
                    trace.output_spikes["bc"][row],
                    traced_parameter(study, trace, "ring.purkinje_cells"), GREEN)
        for index, cell in enumerate(trace.cells):
            name = KINDS[cell.kind] + ("" if cell.kind in ("cn", "io") else f" {cell.number}")
            _draw_potential(panel(1 + 2 * index, column, f"{name}\npotential (mV)"), cell, row,
                            study.stage_length,
                            traced_parameter(study, trace, f"{cell.kind}.v_threshold"))
            _draw_conductances(panel(2 + 2 * index, column, f"{name}\nconductance (nS)"), cell, row,
                               study.stage_length)
    for place in range(2, 2 * len(trace.cells) + 1, 2):
        axes = leftmost[place]
        # Inhibition can be a hundred times the excitation that it balances.
        if most := max(each.dataLim.y1 for each in axes.get_shared_y_axes().get_siblings(axes)):
            scale_logarithmically(axes, "y", most / _SPAN_OF_CONDUCTANCES, most)
        sheet.panels[place - 1 - 2 * len(trace.cells)].legend(  # of the last column
            loc="center left", bbox_to_anchor=(1.02, 0.5))
    return ("Top: the spikes of the basket cells, which inhibit the Purkinje cells. Below, for "
            "each recorded cell: its potential, with its threshold dashed and its spikes marked; "
            "and its synaptic conductances on a logarithmic scale, with inhibition in blue.")
