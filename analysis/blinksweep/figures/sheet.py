"""One figure: its heading, and its grid of panels. Make and save one within `Style.applied`."""

import itertools
import string
import textwrap
from collections.abc import Sequence
from typing import Any, Optional, Union

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .colours import GREY, VERMILION
from .style import USUAL_FONT_SIZE, USUAL_WIDTH, Style, text_size
from .wording import for_figure

_MARGIN = 0.15  # [in]
_LEAST_SHARE_OF_PANELS = 0.6  # of a figure's height

Span = Union[int, slice]


def wrapped(text: str, width: int) -> str:
    return for_figure(textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False))


class Sheet:
    def __init__(self, title: str, style: Style = Style()) -> None:
        self.style = style
        self.figure = Figure(figsize=(style.width, 1))
        self.renderer = FigureCanvasAgg(self.figure).get_renderer()
        self.panels: list[Axes] = []
        # More columns for an artist's rows in the figure's CSV file. None leaves it out.
        self.csv_columns: dict[Artist, Optional[dict[str, Any]]] = {}
        self.csv_names: dict[Artist, str] = {}  # of axes, in place of their labels
        self._text_scale = text_size(1) / USUAL_FONT_SIZE
        self._room = style.width / USUAL_WIDTH / self._text_scale  # for letters, over the usual
        self.stamp = ""  # a warning beside the title
        self.title = title
        self._notes: list[str] = []
        self._key: Any = None
        self._arranged = False

    def divide(self, rows: int, columns: int, height: float, **ratios: Sequence[float]) -> None:
        """`height` is that of all panels together, in inches at the usual width."""
        self.figure.set_figheight(height * max(self.style.width / USUAL_WIDTH, self._text_scale))
        self._grid = self.figure.add_gridspec(rows, columns, **ratios)

    def panel(self, row: Span, column: Span, across: str = "", up: str = "", title: str = "",
              like: Optional[Axes] = None) -> Axes:
        """A panel `like` another has the same vertical scale."""
        axes = self.figure.add_subplot(self._grid[row, column], sharey=like)
        self.panels.append(axes)
        axes.set_xlabel(for_figure(across))
        axes.set_ylabel(for_figure(up))
        axes.set_title(for_figure(title))
        wide = axes.get_position().width > 0.3
        axes.xaxis.set_major_locator(MaxNLocator(7 if wide else 4, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        return axes

    def colour_bar(self, image: Any, row: Span, column: Span, label: str, **options: Any) -> None:
        self.figure.colorbar(image, cax=self.figure.add_subplot(self._grid[row, column]),
                             label=for_figure(label), **options)

    def letter_of(self, axes: Axes) -> str:
        """Panels count by rows."""
        def place(panel: Axes) -> tuple[int, int]:
            spec = panel.get_subplotspec().get_topmost_subplotspec()
            return spec.rowspan.start, spec.colspan.start

        letters = ("".join(word) for length in itertools.count(1)
                   for word in itertools.product(string.ascii_lowercase, repeat=length))
        return next(letter for panel, letter in zip(sorted(self.panels, key=place), letters)
                    if panel is axes)

    @property
    def notes(self) -> str:
        return " ".join(self._notes)

    def note(self, sentence: str) -> None:
        """Adds a sentence under the title, once."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def key(self, *panels: Axes) -> None:
        """Puts the legend of some panels at the foot of the sheet, for all panels."""
        handles = {label: handle for axes in panels
                   for handle, label in zip(*axes.get_legend_handles_labels())}
        if handles:
            longest = max(len(line) for label in handles for line in label.splitlines())
            columns = min(len(handles), int(140 * self._room) // (longest + 8))
            self._key = self.figure.legend(list(handles.values()), list(handles),
                                           loc="lower center", ncol=max(1, columns))

    def arrange(self) -> None:
        """Fixes the layout, so that what is measured afterwards stays where it is."""
        if self._arranged:
            return
        self._arranged = True
        figure, width = self.figure, self.style.width
        if self.style.for_paper and len(self.panels) > 1:
            self._letter_panels()
        heading = self._heading()
        head = max((depth + self._inches(text) + 0.05 for text, depth in heading), default=0)
        foot = self._inches(self._key) if self._key else 0
        height = figure.get_figheight() + head + foot
        if self.style.height:
            height = max(self.style.height, (head + foot) / (1 - _LEAST_SHARE_OF_PANELS))
        figure.set_figheight(height)
        for text, depth in heading:
            left = width - _MARGIN if text.get_gid() == "stamp" else _MARGIN
            text.set_position((left / width, 1 - depth / height))
        figure.tight_layout(rect=(0, foot / height, 1, 1 - head / height), h_pad=1.4, w_pad=1.6)

    def _inches(self, artist: Any) -> float:
        return float(artist.get_window_extent(self.renderer).height / self.figure.dpi)

    def _heading(self) -> list[tuple[Any, float]]:
        """Its texts, each with how far it lies below the top [in]."""
        figure, margin = self.figure, _MARGIN * self._text_scale
        texts = []
        if self.stamp:
            texts.append((figure.text(
                0, 0, self.stamp, size=text_size(1.1), weight="bold", color="white", ha="right",
                va="top", gid="stamp",
                bbox={"facecolor": VERMILION, "linewidth": 0, "pad": text_size(0.35)}), margin))
        if self.style.for_paper:
            return texts
        font = {name: matplotlib.rcParams[f"figure.title{name}"] for name in ("size", "weight")}
        title = figure.text(0, 0, "", va="top", **font)
        letters = 90 * self._room * text_size(1.4) / title.get_fontsize()
        title.set_text(wrapped(self.title, max(12, int(letters - len(self.stamp) * 0.9))))
        notes = figure.text(0, 0, wrapped(self.notes, max(20, int(145 * self._room))), color=GREY,
                            size=text_size(0.95), va="top", linespacing=1.3)
        lines = title.get_text().count("\n") + 1
        below_title = (lines * 1.2 + 0.45) * title.get_fontsize() / 72
        return [(title, margin), (notes, margin + below_title), *texts]

    def _letter_panels(self) -> None:
        for axes in self.panels:
            axes.annotate(self.letter_of(axes), (0, 1), xycoords="axes fraction",
                          xytext=(-text_size(1.2), text_size(0.8)), textcoords="offset points",
                          size=text_size(1.3), weight="bold", ha="right", gid="panel-letter")
