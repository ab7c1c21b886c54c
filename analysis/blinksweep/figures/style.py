"""How figures look: our settings of matplotlib, with the user's styles laid over them."""

import contextlib
import logging.handlers
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Union

import matplotlib
from matplotlib import font_manager

from .colours import GREY, INK
from .errors import BadStyle

PAPER = "paper"
USUAL_WIDTH = 11.0  # [in]
USUAL_FONT_SIZE = 10.0  # [pt]

Source = Union[str, "os.PathLike[str]", Mapping[str, Any]]

_PAPER_WIDTH = 7.2  # [in] two columns of a journal
_PAPER_SETTINGS = {"font.size": 7, "figure.dpi": 300, "lines.linewidth": 1, "axes.linewidth": 0.6,
                   "xtick.major.width": 0.6, "ytick.major.width": 0.6}
_SETTINGS = {
    "figure.dpi": 150, "mathtext.default": "regular", "pdf.fonttype": 42, "text.color": INK,
    "svg.fonttype": "none", "svg.hashsalt": "blinksweep",
    "axes.spines.top": False, "axes.spines.right": False, "axes.edgecolor": GREY,
    "axes.titlelocation": "left", "axes.titley": 1.0, "figure.titleweight": "bold",
    "axes.formatter.useoffset": False, "axes.formatter.limits": (-12, 12),
    "xtick.color": GREY, "ytick.color": GREY, "xtick.labelcolor": INK, "ytick.labelcolor": INK,
    "lines.linewidth": 1.4, "legend.frameon": False, "legend.handlelength": 1.4,
    "legend.columnspacing": 1.2, "legend.handletextpad": 0.5, "legend.borderaxespad": 0.1,
}
_SHARES_OF_FONT_SIZE = {"font.size": 1, "axes.titlesize": 1, "figure.titlesize": 1.4,
                        "xtick.labelsize": 0.9, "ytick.labelsize": 0.9, "legend.fontsize": 0.9}
# A sheet makes its own layout and canvas, and its text is not LaTeX.
_IGNORED = {"backend", "interactive", "figure.autolayout", "figure.constrained_layout.use",
            "savefig.bbox", "text.usetex"}


def text_size(share: float) -> float:
    """Relative to the font size of the style in force."""
    return share * float(matplotlib.rcParams["font.size"])


def mark_area() -> float:
    """Over the usual one. Marks keep their size beside the text."""
    return (text_size(1) / USUAL_FONT_SIZE) ** 2


@dataclass(frozen=True)
class Style:
    settings: Mapping[str, Any] = field(default_factory=dict)
    for_paper: bool = False  # with panel letters, and no heading

    @property
    def width(self) -> float:
        usual = _PAPER_WIDTH if self.for_paper else USUAL_WIDTH
        return float(self.settings.get("figure.figsize", [usual])[0])

    @property
    def height(self) -> Optional[float]:
        """None if each figure may choose."""
        size = self.settings.get("figure.figsize")
        return float(size[1]) if size else None

    @contextlib.contextmanager
    def applied(self) -> Iterator[None]:
        """The user's own settings come back afterwards."""
        chosen = {**(_PAPER_SETTINGS if self.for_paper else {}), **self.settings}
        size = chosen.get("font.size", USUAL_FONT_SIZE)
        sizes = {name: share * size for name, share in _SHARES_OF_FONT_SIZE.items()}
        if chosen.get("savefig.dpi", "figure") != "figure":
            chosen["figure.dpi"] = chosen["savefig.dpi"]
        with matplotlib.rc_context():
            matplotlib.rcdefaults()  # a user's matplotlibrc could ask for LaTeX, or for huge type
            matplotlib.rcParams.update({**_SETTINGS, **sizes, **chosen})
            yield

    def missing_font(self) -> str:
        """The family that it asks for, if matplotlib has to use another."""
        with self.applied():
            wanted = font_manager.FontProperties()
            try:
                font_manager.findfont(wanted, fallback_to_default=False)
            except ValueError:
                return ", ".join(wanted.get_family())
        return ""


def _read_file(path: Path) -> Mapping[str, Any]:
    # matplotlib only logs a line that it cannot use, and takes a byte-order mark for part of a key.
    logger = logging.getLogger("matplotlib")
    complaints = logging.handlers.BufferingHandler(capacity=10_000)
    level = logger.level
    logger.setLevel(logging.WARNING)
    logger.addHandler(complaints)
    try:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as copy:
            copy.write(path.read_text(encoding="utf-8-sig", errors="replace"))
            copy.flush()
            settings = matplotlib.rc_params_from_file(copy.name, use_default_template=False)
    except OSError as error:
        raise BadStyle(f"cannot read the style {path}: {error.strerror}") from error
    finally:
        logger.removeHandler(complaints)
        logger.setLevel(level)
    if complaints.buffer:
        complaint = complaints.buffer[0].getMessage().strip().splitlines()[0]
        raise BadStyle(f"matplotlib refuses a style: {complaint.replace(copy.name, str(path))}")
    return dict(settings)


def _settings_of(source: Source) -> Mapping[str, Any]:
    if isinstance(source, Mapping):
        try:
            return dict(matplotlib.RcParams(source))
        except (KeyError, ValueError) as error:
            raise BadStyle(f"matplotlib refuses a style: {error}") from error
    if os.path.exists(source) and not os.path.isdir(source):
        return _read_file(Path(source))
    from matplotlib.style import available, library

    if source in library:
        return dict(library[source])
    raise BadStyle(f"the style {source} is no file, and no name of a style; the names are "
                   + ", ".join([PAPER, *available]))


def read_style(sources: Sequence[Source]) -> Style:
    """Later sources win over earlier ones, and all over the paper style."""
    settings = {name: value for source in sources if source != PAPER
                for name, value in _settings_of(source).items() if name not in _IGNORED}
    return Style(settings, PAPER in sources)
