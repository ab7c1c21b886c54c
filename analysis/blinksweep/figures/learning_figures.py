"""Learning at one point, from the weights to the olive, as means over realizations."""

from typing import Any, Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .cluster_figures import note_point
from .colours import BLUE, GREY, INK, VERMILION, shades
from .errors import NothingToDraw
from .marks import (TIME, count_along, draw_bins, draw_scaled_map, explain, legend_above,
                    mark_puff, start_at_zero)
from .sheet import Sheet
from .summary import Floats, Phase, Point, Study, evenly_spaced, floats
from .wording import counted, for_figure, number

RESPONSE_LABELS = {"timing": "timing T_d", "strength": "strength S (Hz)",
                   "efficiency": "learning efficiency L_e (Hz)"}
EYELID_LABELS = {"cr_share": "share with a CR", "cr_amplitude": "eyelid at the puff"}
_FEW_TRIALS = 30  # up to here, every trial gets a marker


def mark_phases(sheet: Sheet, rule: Any, point: Point, colour: str) -> None:
    """`rule` is a panel's axvline or axhline."""
    later = [phase for phase in point.phases if phase.trials][1:]
    for phase in later:
        rule(phase.trials[0] - 0.5, color=colour, linestyle="--", linewidth=1, gid=phase.name)
    if later:
        sheet.note(f"Dashed line: the start of {later[0].shown_name}." if len(later) == 1
                   else "Dashed lines: the start of each phase.")


def draw_by_trial(sheet: Sheet, axes: Axes, point: Point, name: str, colour: Any = BLUE,
                  label: str = "", marker: str = "o") -> bool:
    """Draws a series, with its interval if it has one. False if it is undefined throughout."""
    singles = point.by_trial(name)
    trials = floats(np.arange(1, len(singles) + 1))
    curves, tag = point.detail["by_trial"], name
    if blocks := point.detail["by_block"]:
        # As a bare artist, it does not widen the scale.
        axes.add_artist(Line2D(trials, singles, color=colour, gid=name, linewidth=0.5, alpha=0.3,
                               rasterized=len(singles) > 2000))
        first, last = floats(blocks["first_trial"]), floats(blocks["last_trial"])
        curves, tag, trials = blocks, f"{name} by block", (first + last) / 2
        sheet.note(f"Thick lines: blocks of {number((last - first).max() + 1)} trials. Thin lines: "
                   "single trials, which may leave the frame.")
    values = floats(curves[name])
    defined = np.pad(np.isfinite(values), 1)
    # A value between two gaps has no line to show it.
    marked = defined[1:-1] & (~(defined[:-2] | defined[2:]) | (len(singles) <= _FEW_TRIALS))
    (line,) = axes.plot(trials, values, color=colour, label=label, gid=tag, marker=marker,
                        linewidth=1.6 if blocks else 1.1, markersize=3.5, markevery=marked.tolist())
    sheet.csv_columns[line] = {"series": tag}
    if f"{name}_low" in curves and point.realizations > 1:
        low, high = floats(curves[f"{name}_low"]), floats(curves[f"{name}_high"])
        band = axes.fill_between(trials, low, high, color=colour, alpha=0.18, linewidth=0)
        sheet.csv_columns.update({band: None, line: {"series": tag, "y_low": low, "y_high": high}})
        sheet.note("Bands: 95% intervals.")
    mark_phases(sheet, axes.axvline, point, GREY)
    axes.set_xlim(0.5, len(singles) + 0.5)
    count_along(axes.xaxis)
    return bool(defined.any())


def draw_late_mean(axes: Axes, study: Study, point: Point, name: str, label: str) -> None:
    values = floats(point.detail["late_by_bin"][name])
    draw_bins(axes, values, study.stage_length / len(values), label, color=INK, linewidth=2)


def draw_late_eyelid(axes: Axes, phase: Phase, stage_length: int, colour: Any = INK,
                     label: str = "") -> None:
    closure, low, high = phase.late_eyelid
    times = np.linspace(0, stage_length, len(closure))
    axes.plot(times, closure, color=colour, label=label, gid="eyelid")
    axes.fill_between(times, low, high, color=colour, alpha=0.2, linewidth=0)
    axes.set_xlim(0, stage_length)


def explain_cr(study: Study, point: Point) -> str:
    threshold = number(study.parameter(point, "measure.cr_threshold"))
    return (f"A trial has a conditioned response (CR) if the eyelid is over {threshold} closed "
            "before the puff's time.")


def _ceiling_after_onset(values: Floats) -> Optional[float]:
    """A top for the scale, if the burst at the tone's onset would flatten all that follows."""
    later = float(values[:, 1:].max())
    return 1.15 * later if 0 < 2 * later < values[:, 0].max() else None


class _Layout:
    """A quantity through the trial stage on top, and a row of series by trial below it."""

    def __init__(self, sheet: Sheet, study: Study, point: Point, name: str, label: str,
                 columns: int) -> None:
        values = point.by_bin(name)
        self.sheet, self.point = sheet, point
        self._used = 0
        note_point(sheet, study, point)
        sheet.divide(2, 2 * columns, 6.6, height_ratios=(1.2, 1))
        profiles = sheet.panel(0, slice(0, columns), TIME, label)
        paired = point.paired_phase.trials[-1]
        trials = sorted({*evenly_spaced(range(1, paired + 1), 4), len(values)})
        for trial, colour in zip(trials, shades(max(len(trials), 2) + 1)[1:]):
            draw_bins(profiles, values[trial - 1], study.stage_length / values.shape[1],
                      f"trial {trial}", color=colour, linewidth=1.2)
        if (late := point.detail["late_trials"]) > 1:
            draw_late_mean(profiles, study, point, name, f"mean of {paired - late + 1} to {paired}")
        mark_puff(sheet, profiles, point.paired_phase.intervals)
        legend_above(profiles)
        if name != "pf_weight":
            start_at_zero(profiles)
        ceiling = _ceiling_after_onset(values)
        if ceiling:
            profiles.set_ylim(-0.03 * ceiling, ceiling)
            sheet.note(f"The first bin is off the scale: it reaches {number(values[:, 0].max())}.")

        axes = sheet.panel(0, slice(columns, None), TIME, "trial")
        draw_scaled_map(axes, values, (0, study.stage_length, 0.5, len(values) + 0.5), label,
                        ceiling)
        count_along(axes.yaxis)
        mark_phases(sheet, axes.axhline, point, VERMILION)

    def next_panel(self, label: str) -> Axes:
        self._used += 2
        return self.sheet.panel(1, slice(self._used - 2, self._used), "trial", label)

    def series(self, name: str, label: str, why_undefined: str = "Undefined throughout.") -> None:
        axes = self.next_panel(label)
        if not draw_by_trial(self.sheet, axes, self.point, name):
            explain(axes, why_undefined)

    def pair(self, label: str, **names: str) -> None:
        axes = self.next_panel(label)
        for (name, legend), colour, marker in zip(names.items(), (VERMILION, BLUE), "so"):
            draw_by_trial(self.sheet, axes, self.point, name, colour, for_figure(legend), marker)
        legend_above(axes)


def weights(sheet: Sheet, study: Study, point: Point) -> str:
    if np.isnan(point.by_bin("pf_weight")).all():
        raise NothingToDraw("No parallel fibre fires at this point, so none has a weight to show.")
    layout = _Layout(sheet, study, point, "pf_weight", "weight J/J_0", 4)
    layout.series("pf_weight", "mean of J/J_0")
    layout.series("pf_weight_modulation", "modulation of J/J_0")
    layout.pair("change of J/J_0 in a trial", ltd="LTD", ltp="LTP")
    layout.series("ltd_ltp_ratio", "|LTD| / LTP", "There is no LTP.")
    return ("Top: the mean weight of the parallel fibres that fire in each bin, relative to its "
            "starting value. Bottom: its mean and modulation (half its range) over the bins, and "
            "the change that depression (LTD) and potentiation (LTP) each make. They balance "
            "where their ratio is 1.")


def purkinje(sheet: Sheet, study: Study, point: Point) -> str:
    layout = _Layout(sheet, study, point, "pc_rate", "Purkinje rate (Hz)", 2)
    layout.series("pc_rate", "mean rate (Hz)")
    layout.series("pc_rate_modulation", "modulation (Hz)")
    return ("Top: the rate of a Purkinje cell through the trial. A dip at the puff's time is "
            "what releases the nucleus. Bottom: its mean and modulation (half its range).")


def nucleus(sheet: Sheet, study: Study, point: Point) -> str:
    layout = _Layout(sheet, study, point, "cn_rate", "nucleus rate (Hz)", 3)
    for name, label in RESPONSE_LABELS.items():
        layout.series(name, label, "The nucleus rate is flat or silent in every trial.")
    return ("Top: the rate of the nucleus, which drives the blink. Bottom: its correlation with "
            "the puff (T_d), half its range (S), and their product (L_e). For a block of trials, "
            "as for T_d*, S* and L_e*, the rate is averaged first. Noise makes a single trial's "
            "T_d smaller, and its S larger.")


def eyelid(sheet: Sheet, study: Study, point: Point) -> str:
    if not point.has_eyelid:
        raise NothingToDraw("This point has no eyelid; eyelid.gain above 0 gives it one.")
    phase = point.paired_phase
    note_point(sheet, study, point)
    sheet.divide(2, 2, 4.8, width_ratios=(1.5, 1))
    for row, (name, label) in enumerate(EYELID_LABELS.items()):
        axes = sheet.panel(row, 0, "trial" if row else "", label)
        draw_by_trial(sheet, axes, point, name)
        start_at_zero(axes)
    axes = sheet.panel(slice(0, 2), 1, TIME, "closure of the eyelid",
                       f"last {counted(phase.late_trials, 'trial')} of {phase.shown_name}")
    draw_late_eyelid(axes, phase, study.stage_length)
    mark_puff(sheet, axes, phase.intervals)
    start_at_zero(axes)
    return ("Left: the learning curve, and how far the eyelid has closed by the puff's time. "
            f"{explain_cr(study, point)} Right: the trained blink, from 0 open to 1 closed.")


def olive(sheet: Sheet, study: Study, point: Point) -> str:
    layout = _Layout(sheet, study, point, "io_rate", "olive rate (Hz)", 3)
    layout.series("io_rate", "mean rate (Hz)")
    layout.pair("mean current (pA)", io_excitation="excitation", io_inhibition="inhibition")
    layout.series("learning_progress", "learning progress L_p", "No puff reached the olive.")
    return ("Top: the rate of the olive, which sends the error signal. Bottom: its mean rate, "
            "its excitation by the puff and inhibition by the nucleus, and L_p, the inhibition "
            "over the excitation. L_p has gaps in trials where no puff spike arrived.")


def puff(sheet: Sheet, study: Study, point: Point) -> str:
    recorded = point.require_recorded("us_spikes")
    note_point(sheet, study, point)
    if recorded < point.realizations:
        sheet.note(f"Recorded for {counted(recorded, 'realization')} of them.")
    sheet.divide(1, 1, 3.0)
    axes = sheet.panel(0, 0, "trial", "puff spikes")
    draw_by_trial(sheet, axes, point, "us_spikes")
    start_at_zero(axes)
    return ("The spikes of the puff's fibre in each trial, as a mean over realizations. A trial "
            "has none by chance, or if its puff is left out (us.probability, us.probe_every). Any "
            "spikes at rest (us.background_rate) count too.")
