"""One figure: its heading, its grid of panels, and the style that all figures share."""

import textwrap
from collections.abc import Sequence
from typing import Any, Optional, Union

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .wording import for_figure

# The Okabe-Ito palette, which stays distinct under the common kinds of colour blindness.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
MARKERS = "osD^vP"
INK = "#222222"
GREY = "#666666"

_WIDTH = 11.0  # [in]
_MARGIN = 0.15  # [in]
_STYLE = {
    "font.size": 10, "mathtext.default": "regular", "pdf.fonttype": 42, "text.color": INK,
    "axes.spines.top": False, "axes.spines.right": False, "axes.edgecolor": GREY,
    "axes.titlesize": 10, "axes.titlelocation": "left", "axes.titley": 1.0,
    "axes.formatter.useoffset": False, "axes.formatter.limits": (-12, 12),
    "xtick.labelsize": 9, "ytick.labelsize": 9, "xtick.color": GREY, "ytick.color": GREY,
    "xtick.labelcolor": INK, "ytick.labelcolor": INK, "lines.linewidth": 1.4,
    "legend.frameon": False, "legend.fontsize": 9, "legend.handlelength": 1.4,
    "legend.columnspacing": 1.2, "legend.handletextpad": 0.5, "legend.borderaxespad": 0.1,
}

Span = Union[int, slice]


def shades(count: int) -> list[Any]:
    """Ordered colours from dark to light, short of the yellow that vanishes on white."""
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.88, count)))


def wrapped(text: str, width: int) -> str:
    return for_figure(textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False))


class Sheet:
    def __init__(self, title: str) -> None:
        matplotlib.rcdefaults()  # a user's matplotlibrc could ask for LaTeX, or for huge type
        matplotlib.rcParams.update(_STYLE)
        self.figure = Figure(figsize=(_WIDTH, 1), dpi=150)
        self.renderer = FigureCanvasAgg(self.figure).get_renderer()
        self.stamp = ""  # a warning beside the title
        self.title = title
        self._notes: list[str] = []
        self._key: Any = None
        self._arranged = False

    def divide(self, rows: int, columns: int, height: float, **ratios: Sequence[float]) -> None:
        """`height` is that of all panels together, in inches."""
        self.figure.set_figheight(height)
        self._grid = self.figure.add_gridspec(rows, columns, **ratios)

    def panel(self, row: Span, column: Span, across: str = "", up: str = "", title: str = "",
              like: Optional[Axes] = None) -> Axes:
        """A panel `like` another has the same vertical scale."""
        axes = self.figure.add_subplot(self._grid[row, column], sharey=like)
        axes.set_xlabel(for_figure(across))
        axes.set_ylabel(for_figure(up))
        axes.set_title(for_figure(title))
        wide = axes.get_position().width > 0.3
        axes.xaxis.set_major_locator(MaxNLocator(7 if wide else 4, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        return axes

    def note(self, sentence: str) -> None:
        """Adds a sentence under the title, once."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def key(self, axes: Axes) -> None:
        """Puts the legend of one panel at the foot of the sheet, for all panels."""
        handles, labels = axes.get_legend_handles_labels()
        if labels:
            longest = max(len(line) for label in labels for line in label.splitlines())
            self._key = self.figure.legend(handles, labels, loc="lower center",
                                           ncol=max(1, min(len(labels), 140 // (longest + 8))))

    def arrange(self) -> None:
        """Fixes the layout, so that what is measured afterwards stays where it is."""
        if self._arranged:
            return
        self._arranged = True
        figure = self.figure
        title = figure.text(0, 0, for_figure(self.title), size=14, weight="bold", va="top")
        notes = figure.text(0, 0, wrapped(" ".join(self._notes), 145), size=9.5, color=GREY,
                            va="top", linespacing=1.3)

        def inches(artist: Any) -> float:
            return float(artist.get_window_extent(self.renderer).height / figure.dpi)

        above_notes = _MARGIN + 0.32
        head = above_notes + inches(notes) + 0.05
        foot = inches(self._key) if self._key else 0
        height = figure.get_figheight() + head + foot
        figure.set_figheight(height)
        for text, depth in ((title, _MARGIN), (notes, above_notes)):
            text.set_position((_MARGIN / _WIDTH, 1 - depth / height))
        if self.stamp:
            figure.text(1 - _MARGIN / _WIDTH, 1 - _MARGIN / height, self.stamp, size=11,
                        weight="bold", color="white", ha="right", va="top", gid="stamp",
                        bbox={"facecolor": VERMILION, "linewidth": 0, "pad": 3.5})
        figure.tight_layout(rect=(0, foot / height, 1, 1 - head / height), h_pad=1.4, w_pad=1.6)
