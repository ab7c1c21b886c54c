"""Learning through the phases of a protocol, at one point."""

import numpy as np
from matplotlib.axes import Axes

from .cluster_figures import note_point
from .colours import BLUE, GREY, INK
from .errors import NothingToDraw
from .learning_figures import draw_by_trial, draw_late_eyelid, explain_cr
from .marks import draw_bins, mark_puff, start_at_zero
from .sheet import Sheet
from .style import text_size
from .summary import Phase, Point, Study
from .wording import counted

_MOST_COLUMNS = 5


def _name_phases(axes: Axes, phases: list[Phase]) -> None:
    """Above the panel. A name that is wider than its phase stands upright."""
    for phase in phases:
        narrow = len(phase.trials) / phases[-1].trials[-1] < 0.009 * len(phase.name)
        axes.text((phase.trials[0] + phase.trials[-1]) / 2, 1.03, phase.name,
                  size=text_size(0.9), transform=axes.get_xaxis_transform(), ha="center",
                  va="bottom", rotation=90 if narrow else 0)


def _draw_late_rate(axes: Axes, phase: Phase, stage_length: int) -> None:
    rate, low, high = phase.late_rate
    width = stage_length / len(rate)
    draw_bins(axes, rate, width, color=INK, gid="shape")
    axes.fill_between(np.arange(len(rate) + 1) * width, np.append(low, low[-1]),
                      np.append(high, high[-1]), step="post", color=BLUE, alpha=0.25, linewidth=0)


def _mark_stimuli(sheet: Sheet, axes: Axes, phase: Phase, stage_length: int) -> None:
    if phase.has_puff:
        mark_puff(sheet, axes, phase.intervals)
    if phase.tone_duration < stage_length:
        axes.axvspan(0, phase.tone_duration, color=GREY, alpha=0.1, linewidth=0)
        sheet.note("Grey: a tone that ends early.")
    axes.set_xticks([0, stage_length / 2, stage_length])


def phases(sheet: Sheet, study: Study, point: Point) -> str:
    if not point.by_bin("cn_rate").any():
        raise NothingToDraw("The nucleus never fires at this point, so no phase has a response.")
    shown = [phase for phase in point.phases if phase.trials]
    curves = {"response_share": "share with\na response", "cn_rate": "nucleus\nrate (Hz)"}
    shape, draw_shape = "nucleus rate (Hz)", _draw_late_rate
    if point.has_eyelid:
        curves = {"cr_share": "share with\na CR", "cr_amplitude": "eyelid at\nthe puff"}
        shape, draw_shape = "closure of the eyelid", draw_late_eyelid
    if point.detail["recorded"]["mf_cn_weight"] and (point.by_trial("mf_cn_weight") != 1).any():
        curves["mf_cn_weight"] = "mossy weight on\nthe nucleus"
    columns = min(len(shown), _MOST_COLUMNS)
    bands = -(-len(shown) // columns)
    note_point(sheet, study, point)
    sheet.divide(len(curves) + bands, columns, 1.7 * len(curves) + 2.5 * bands,
                 height_ratios=[1.0] * len(curves) + [1.3] * bands)
    for row, (name, label) in enumerate(curves.items()):
        axes = sheet.panel(row, slice(None), "trial" if row == len(curves) - 1 else "", label)
        draw_by_trial(sheet, axes, point, name)
        start_at_zero(axes)
        if row == 0:
            axes.set_ylim(-0.03, 1.05)
            _name_phases(axes, shown)

    first = None
    for index, phase in enumerate(shown):
        band, column = divmod(index, columns)
        axes = sheet.panel(len(curves) + band, column, "time (ms)",
                           "" if column else shape,
                           f"{phase.shown_name},\nlast {counted(phase.late_trials, 'trial')}",
                           like=first)
        first = first or axes
        draw_shape(axes, phase, study.stage_length)
        _mark_stimuli(sheet, axes, phase, study.stage_length)
    start_at_zero(axes)
    bottom = "Bottom: the response's shape at the end of each phase, on one scale."
    if point.has_eyelid:
        return ("Top: the share of the realizations with a CR in each trial, and the eyelid at the "
                f"puff's time. {explain_cr(study, point)} {bottom}")
    spikes = counted(study.parameter(point, "measure.response_spikes"), "spike")
    return (f"Top: the share of the realizations that respond in each trial, with {spikes} of the "
            "nucleus or more, and its mean rate. Spikes count anywhere in the stage, even after "
            f"the puff. {bottom}")
