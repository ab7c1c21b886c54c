"""What makes `plot` quick must not change what it draws."""

import io
import os
import re
import zlib

import pytest
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

from blinksweep_figures.pdf_fonts import small_fonts
from blinksweep_figures.processes import map_in_processes
from blinksweep_figures.sheet import Sheet


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2})


def test_results_of_several_processes_keep_their_order(three_cores):
    results = map_in_processes(lambda item: (bytes([item]) * 100_000, os.getpid()), range(8))
    assert [content[-1] for content, _ in results] == list(range(8))
    assert len({process for _, process in results}) == 3


def test_an_error_in_a_child_is_raised_in_the_parent(three_cores):
    with pytest.raises(ZeroDivisionError):
        map_in_processes(lambda item: 1 / item, [1, 0, 2])


def test_where_no_process_can_start_one_does_all(three_cores, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert map_in_processes(abs, [-1, -2, -3, -4]) == [1, 2, 3, 4]


def pdf_of(title):
    """The page's drawing commands, each character's outline and width, and the fonts' tables."""
    sheet = Sheet(title)
    sheet.divide(1, 1, 2)
    sheet.panel(0, 0, "L_e* (Hz)", "AV fit \N{MINUS SIGN}1")
    sheet.arrange()
    pdf = io.BytesIO()
    sheet.figure.savefig(pdf, format="pdf")
    page, *streams = (zlib.decompressobj().decompress(pdf.getvalue()[found.end():])
                      for found in re.finditer(rb"[^d]stream\n(?=x)", pdf.getvalue()))
    fonts = [TTFont(io.BytesIO(stream)) for stream in streams if b"glyf" in stream[:400]]
    outlines = []
    for font in fonts:
        glyphs = font.getGlyphSet()
        for code, name in sorted(font.getBestCmap().items()):
            glyphs[name].draw(pen := DecomposingRecordingPen(glyphs))
            outlines.append((code, glyphs[name].width, pen.value))
    assert len(fonts) == 2 and b"TJ" in page
    return page, outlines, ["GPOS" in font for font in fonts]


@pytest.mark.parametrize("title, whole_fonts", [("Latin", 0), ("\N{GREEK SMALL LETTER TAU}", 1)])
def test_small_fonts_give_the_same_page(title, whole_fonts):
    with small_fonts():
        *quick, has_layout = pdf_of(title)
    assert quick == list(pdf_of(title)[:2])
    assert sum(has_layout) == whole_fonts
