"""What the figures of a trace have in common."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .colours import INK
from .marks import mark_puff
from .sheet import Sheet
from .summary import Study
from .trace import Spikes, Trace

SHORT_TIME = "time (ms)"


def note_trace(sheet: Sheet, study: Study, trace: Trace, first_trial_only: bool = False) -> None:
    trial = f", {trial_name(study, trace, trace.trials[0])}" if first_trial_only else ""
    point = study.points[trace.point]
    sheet.note(f"Preset {study.preset_of(point)}, {study.describe(point)}, "
               f"realization {trace.realization}{trial}.")
    if not first_trial_only and trace.trials != trace.recorded_trials:
        sheet.note(f"Shown: {len(trace.trials)} of {len(trace.recorded_trials)} recorded trials.")


def traced_parameter(study: Study, trace: Trace, name: str) -> Any:
    return study.parameter(study.points[trace.point], name)


def trial_name(study: Study, trace: Trace, trial: int) -> str:
    point = study.points[trace.point]
    phase = point.phase_of(trial)
    named = len(point.phases) > 1 and (study.has_protocol or trial not in point.phases[0].trials)
    remarks = [phase.shown_name] * named + ["probe"] * (phase.has_puff and trial in trace.omitted)
    return f"trial {trial}" + (f" ({', '.join(remarks)})" if remarks else "")


def frame_time(sheet: Sheet, axes: Axes, study: Study, trace: Trace, end: int,
               ticks: int = 3, trial: int = 0) -> None:
    """Of the first recorded trial, unless `trial` is another."""
    trial = trial or trace.trials[0]
    phase = study.points[trace.point].phase_of(trial)
    in_turn = phase.intervals[phase.trials.index(trial) % len(phase.intervals)]
    mark_puff(sheet, axes, [trace.puff_times.get(trial, in_turn)])  # an older trace has no times
    axes.set(xlim=(0, end), xticks=np.linspace(0, end, ticks))


def draw_raster(axes: Axes, spikes: Spikes, cells: int, colour: str = INK) -> None:
    dots = {"marker": ".", "markersize": 1.1, "markeredgewidth": 0}
    ticks = {"marker": "|", "markersize": min(9, 55 / max(cells, 1)), "markeredgewidth": 0.6}
    axes.plot(*spikes, linestyle="", color=colour, rasterized=len(spikes.times) > 500,
              **(dots if cells > 100 else ticks))
    axes.set(ylim=(-0.5, max(cells, 1) - 0.5), yticks=[0, cells - 1] if cells > 1 else [])
