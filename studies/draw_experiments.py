"""Draws the figure of docs/experiments.md. experiments/run calls it.

It reads the results files in FOLDER, since its curves and shapes are not stored.

usage: draw_experiments.py PROGRAM FOLDER FIGURE.png
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from blinksweep.figures.colours import BLUE, GREY, VERMILION
from blinksweep.figures.marks import legend_above, start_at_zero
from blinksweep.figures.sheet import Sheet
from blinksweep.figures.style import Style
from blinksweep.figures.summary import Phase, Point, Study, floats

BLOCK = 20  # trials
COLOURS = (BLUE, VERMILION)
NUCLEUS = ("fixed nucleus", "plastic nucleus")
SHARE = "share with a response"
RATE = "nucleus rate (Hz)"


def read_study(program: str, folder: Path, name: str) -> Study:
    summary = subprocess.run(
        [program, "summary", str(folder / f"experiment-{name}.h5"), "--detail"],
        capture_output=True, check=True).stdout
    return Study(json.loads(summary))


def draw_learning(axes: Axes, points: Sequence[Point], labels: Sequence[str]) -> None:
    for point, label, colour, line in zip(points, labels, COLOURS, ("-", "--")):
        shares = point.by_trial("response_share").reshape(-1, BLOCK).mean(axis=1)
        axes.plot(BLOCK * (np.arange(len(shares)) + 0.5), shares, line, color=colour, label=label)
    for phase in points[0].phases[1:]:
        axes.axvline(phase.trials[0] - 0.5, color=GREY, linewidth=0.8)
    axes.set_ylim(-0.03, 1.05)


def draw_shape(axes: Axes, phase: Phase, stage_length: int, label: str, colour: str) -> None:
    rate, low, high = phase.late_rate
    times = (np.arange(len(rate)) + 0.5) * stage_length / len(rate)
    axes.plot(times, rate, color=colour, label=label)
    axes.fill_between(times, low, high, color=colour, alpha=0.2, linewidth=0)
    for isi in phase.intervals if phase.has_puff else []:
        axes.axvline(isi, color=GREY, linestyle=":", linewidth=1)
    start_at_zero(axes)


def draw_by_interval(axes: Axes, points: Sequence[Point], measure: str, label: str = "",
                     colour: str = BLUE) -> None:
    value, low, high = floats([point.phases[0].estimate(measure) for point in points]).T
    intervals = [point.fields["isi"] for point in points]
    axes.plot(intervals, value, "o-", markersize=4, color=colour, label=label)
    axes.fill_between(intervals, low, high, color=colour, alpha=0.2, linewidth=0)
    start_at_zero(axes)


def draw(program: str, folder: Path) -> Sheet:
    sheet = Sheet("Seven experiments under the preset timed")
    sheet.note(f"Learning curves are means over blocks of {BLOCK} trials; solid grey lines part "
               "the phases. Shapes are from a phase's last trials, and dotted lines mark the puff. "
               "Bands are 95% intervals.")
    sheet.divide(3, 3, 9.6)

    def panel(place: int, title: str, across: str, up: str) -> Axes:
        axes = sheet.panel(place // 3, place % 3, across, up)
        axes.set_title(title, weight="bold", pad=22)
        return axes

    def points(name: str) -> list[Point]:
        return read_study(program, folder, name).points

    lesion = read_study(program, folder, "lesion")
    stage_length = lesion.stage_length

    draw_learning(panel(0, "Savings", "trial", SHARE), points("savings"), NUCLEUS)
    axes = panel(1, "Purkinje output cut", "time (ms)", RATE)
    fixed, plastic = lesion.points
    draw_shape(axes, fixed.phases[0], stage_length, "untrained", GREY)
    for point, label, colour in zip((fixed, plastic), ("fixed", "plastic"), COLOURS):
        draw_shape(axes, point.phases[2], stage_length, label, colour)
    draw_learning(panel(2, "Extinction with the olive's inhibition", "trial", SHARE),
                  points("olive"), ("intact", "blocked"))
    draw_learning(panel(3, "The puff on", "trial", SHARE), points("partial"),
                  ("every trial", "half of the trials"))
    draw_shape(panel(4, "Two intervals mixed", "time (ms)", RATE), points("mixed")[0].phases[0],
               stage_length, "", BLUE)
    gap = points("gap")
    axes = panel(5, "A gap before the puff", "interval (ms)", SHARE + ", late")
    durations = sorted({point.fields["cs.duration"] for point in gap}, reverse=True)
    for duration, colour in zip(durations, COLOURS):
        draw_by_interval(axes, [point for point in gap if point.fields["cs.duration"] == duration],
                         "late_response_share", f"tone of {duration:g} ms", colour)
    intervals = points("intervals")
    for place, (title, measure, up) in enumerate([
            ("The interval: how soon", "response_share", SHARE + ", all trials"),
            ("The interval: how strong", "strength", "strength S* (Hz)"),
            ("The interval: when", "peak_time", "peak time (ms)")], start=6):
        axes = panel(place, title, "interval (ms)", up)
        draw_by_interval(axes, intervals, measure)
    axes.plot([0, stage_length], [0, stage_length], color=GREY, linestyle=":", linewidth=1)

    for axes in sheet.figure.axes:
        if axes.get_legend_handles_labels()[1]:
            legend_above(axes)
    sheet.arrange()
    return sheet


if __name__ == "__main__":
    with Style().applied():
        draw(sys.argv[1], Path(sys.argv[2])).figure.savefig(sys.argv[3], dpi=110)
