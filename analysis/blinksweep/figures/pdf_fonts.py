"""Makes a PDF's fonts quick to embed.

For each PDF, matplotlib parses a font of 6,000 glyphs and cuts it down to the few that are used.
That can take longer than the drawing. Here each font is cut down to the Latin letters once, and
matplotlib starts from that copy. It has no setting for this, so one of its functions is wrapped.
"""

import contextlib
import io
import os
from collections.abc import Iterator
from typing import IO, Any

from matplotlib import font_manager

_COMMON = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)])) | set(
    "\N{MINUS SIGN}\N{EN DASH}")
# matplotlib has already placed the glyphs, so a PDF needs no rules of layout. FFTM holds dates.
_UNUSED_TABLES = ["GDEF", "GPOS", "GSUB", "MATH", "kern", "FFTM"]


def _write_small_copy(path: str, copy: IO[bytes]) -> None:
    from fontTools import subset

    options = subset.Options(glyph_names=True, recommended_glyphs=True)
    options.drop_tables += _UNUSED_TABLES
    with subset.load_font(path, options) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(text="".join(_COMMON))
        subsetter.subset(font)
        content = io.BytesIO()
        font.save(content)
    if copy.write(content.getvalue()) != content.tell():
        raise OSError("the copy of the font is cut short")


@contextlib.contextmanager
def small_fonts() -> Iterator[None]:
    """Where that cannot be done, the PDFs look the same and only take longer."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ImportError, AttributeError, OSError):
            from matplotlib.backends import _backend_pdf_ps as backend

            cut_down = backend.get_glyphs_subset
            copies = {}
            for weight in ("normal", "bold"):
                path = font_manager.findfont(font_manager.FontProperties(family="DejaVu Sans",
                                                                         weight=weight))
                # It is in memory, so that Ctrl-C leaves nothing behind.
                copy = stack.enter_context(open(os.memfd_create("font"), "wb", buffering=0))
                _write_small_copy(path, copy)
                copies[os.path.realpath(path)] = f"/proc/self/fd/{copy.fileno()}"

            def from_copy(path: str, characters: Any) -> Any:
                if _COMMON.issuperset(characters):
                    path = copies.get(os.path.realpath(path), path)
                return cut_down(path, characters)

            backend.get_glyphs_subset = from_copy
            stack.callback(setattr, backend, "get_glyphs_subset", cut_down)
        yield
