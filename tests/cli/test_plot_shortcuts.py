"""What makes `plot` quick must not change what it draws."""

import io
import multiprocessing
import os
import re
import zlib

import pytest
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from PIL import Image

from blinksweep.figures.pdf_fonts import small_fonts
from blinksweep.figures.png import png_of
from blinksweep.figures.processes import map_in_processes
from blinksweep.figures.sheet import Sheet
from blinksweep.figures.style import Style


@pytest.fixture(autouse=True)
def our_style():
    with Style().applied():
        yield


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2})


def test_results_of_several_processes_keep_their_order(three_cores):
    all_busy = multiprocessing.Barrier(3)

    def work(item):
        all_busy.wait(timeout=60)
        return bytes([item]) * 100_000, os.getpid()

    results = map_in_processes(work, range(9))
    assert [content[-1] for content, _ in results] == list(range(9))
    assert len({process for _, process in results}) == 3


def test_the_work_of_a_child_that_fails_is_done_again(three_cores):
    parent, all_busy = os.getpid(), multiprocessing.Barrier(3)
    begun = []

    def work(item):
        if not begun:
            begun.append(all_busy.wait(timeout=60))
        assert os.getpid() == parent
        return -item

    assert map_in_processes(work, [1, 2, 3, 4]) == [-1, -2, -3, -4]


def test_an_error_reaches_the_caller(three_cores):
    with pytest.raises(ZeroDivisionError):
        map_in_processes(lambda item: 1 / item, [1, 0, 2])


def test_where_no_process_can_start_one_does_all(three_cores, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert map_in_processes(abs, [-1, -2, -3, -4]) == [1, 2, 3, 4]


def sheet_with(title):
    sheet = Sheet(title)
    sheet.divide(1, 1, 2)
    sheet.panel(0, 0, "L_e* (Hz)", "AV fit \N{MINUS SIGN}1")
    sheet.arrange()
    return sheet


def test_a_png_has_the_pixels_and_the_resolution_of_matplotlibs():
    figure = sheet_with("A title").figure
    ours = Image.open(io.BytesIO(png_of(figure)))
    figure.savefig(saved := io.BytesIO(), format="png")
    theirs = Image.open(saved)
    assert (ours.size, ours.info["dpi"]) == (theirs.size, theirs.info["dpi"])
    assert ours.tobytes() == theirs.tobytes()


def pdf_of(title):
    """The page's drawing commands, each character's outline and width, and the fonts' tables."""
    pdf = io.BytesIO()
    sheet_with(title).figure.savefig(pdf, format="pdf")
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
