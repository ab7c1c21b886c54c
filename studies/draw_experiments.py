"""Draws the figure of docs/experiments.md from the stored results. experiments/run calls it.

usage: draw_experiments.py FIGURE.png
"""

import sys
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from animal_results import INTERVALS, MICE_EYELID, MIXED, Results, mice, read_results
from animal_verdicts import mean_shares
from blinksweep.figures.colours import BLUE, GREY, INK, VERMILION
from blinksweep.figures.marks import name_places
from blinksweep.figures.sheet import Sheet
from blinksweep.figures.style import Style
from blinksweep.figures.summary import floats
from result_files import STUDIES, Row

COLOURS = {"steady": VERMILION, "mouse": BLUE}
SHARE = "share with a CR"
CLOSURE = "closure of the eyelid"
OLIVE_TESTS = {"tone alone": "tone\nalone", "inhibition blocked": "inhib.\nblocked",
               "paired": "paired", "excitation blocked": "excit.\nblocked"}
PANELS = [("Acquisition", "session", SHARE), ("Extinction and relearning", "session", SHARE),
          ("The trained blink", "time (ms)", CLOSURE),
          ("Timing", "interval (ms)", "peak on probes (ms)"),
          ("Mixed intervals", "time (ms)", CLOSURE),
          ("Blocking the olive's inputs", "", "closure at the puff"),
          ("Half of the puffs", "session", SHARE),
          ("The best interval", "interval (ms)", f"{SHARE}, all sessions"),
          ("A gap before the puff", "interval (ms), with a tone of 250", f"{SHARE}, late")]


def _estimates(rows: Sequence[Row], measure: str) -> Any:
    return floats([[row[measure + end] for row in rows] for end in ("", "_low", "_high")])


def _draw_curve(axes: Axes, places: Sequence[float], rows: Sequence[Row], measure: str,
                preset: str) -> None:
    value, low, high = _estimates(rows, measure)
    axes.plot(places, value, "o-", markersize=3, color=COLOURS[preset], label=preset)
    axes.fill_between(places, low, high, color=COLOURS[preset], alpha=0.2, linewidth=0)


def _draw_preset(panels: Sequence[Axes], preset: str, results: Results) -> None:
    acquisition, relearning, blink, timing, mixed, olive, partial, best, gap = panels
    colour = COLOURS[preset]
    for axes, sessions in ((acquisition, results.sessions("tone alone")),
                           (relearning, results.relearning), (partial, results.sessions("half"))):
        _draw_curve(axes, range(1, len(sessions) + 1), sessions, "cr_share", preset)
    partial.plot(range(1, 11), [row["cr_share"] for row in results.sessions("paired")], "--",
                 color=colour, linewidth=1)
    for axes, arm, phase in ((blink, "tone alone", "session10"), (mixed, "mixed", "test")):
        axes.plot(*zip((0, 0), *results.eyelid(arm, phase).items()), color=colour)
    _draw_curve(timing, INTERVALS, [results.test(str(isi)) for isi in INTERVALS],
                "probe_peak_time", preset)
    value, low, high = _estimates([results.test(arm) for arm in OLIVE_TESTS], "cr_amplitude")
    side = 0.2 if preset == "mouse" else -0.2
    olive.bar([place + side for place in range(len(value))], value, 0.38, color=colour,
              yerr=[value - low, high - value])
    best.plot(*zip(*mean_shares(results).items()), "o-", markersize=3, color=colour)
    _draw_curve(gap, [row["isi"] for row in results.trace], results.trace, "late_cr_share", preset)


def _draw_mice(axes: Axes, sessions: Sequence[Row]) -> None:
    axes.errorbar(*([row[name] for row in sessions]
                    for name in ("session", "cr_probability", "standard_error")),
                  fmt="s", markersize=3.5, color=INK, linewidth=1, label="mice", zorder=5)


def draw(presets: dict[str, Results]) -> Sheet:
    sheet = Sheet("Two presets beside mice")
    sheet.note("Mice: means of the data of Kim, Ohmae and Medina (2020), and standard errors of "
               "their shares. The model's bands and bars are 95% intervals, which are wide where "
               "all networks agree on 0 or 1. Dotted lines mark the puff, and dashed curves have "
               "it on every trial. Grey: sessions of the tone alone.")
    sheet.divide(3, 3, 9.6)
    panels = [sheet.panel(*divmod(place, 3), across, up, title)
              for place, (title, across, up) in enumerate(PANELS)]
    acquisition, relearning, blink, timing, mixed, olive, *_ = panels
    for preset, results in presets.items():
        _draw_preset(panels, preset, results)
    _draw_mice(acquisition, mice("acquisition"))
    _draw_mice(relearning, mice("extinction"))
    blink.plot(*zip(*MICE_EYELID.items()), "s", markersize=3.5, color=INK)

    relearning.axvspan(6.5, 16.5, color=GREY, alpha=0.12, linewidth=0)
    relearning.set_xticks([1, 5, 10, 15, 20])
    for axes, times in ((blink, [max(MICE_EYELID)]), (mixed, MIXED)):
        for time in times:
            axes.axvline(time, color=GREY, linestyle=":", linewidth=1)
    timing.plot(INTERVALS, INTERVALS, color=GREY, linestyle=":", linewidth=1)
    timing.set_ylim(0, 1000)
    name_places(olive.xaxis, list(OLIVE_TESTS.values()))
    for axes in panels:
        if axes is not timing:
            axes.set_ylim(-0.03, 1.05)
    sheet.key(acquisition)
    sheet.arrange()
    return sheet


if __name__ == "__main__":
    with Style().applied():
        draw(read_results(STUDIES / "experiments")).figure.savefig(sys.argv[1], dpi=110)
