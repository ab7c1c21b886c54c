"""Reads the inputs, draws every figure that they allow, and writes the report."""

import argparse
import contextlib
import io
import json
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Optional, Union

from matplotlib.figure import Figure

from . import catalogue, checksum, output, report
from .combined import Combined
from .drawn_numbers import csv_of
from .errors import BadStyle, NothingToDraw, UnreadableInput
from .fit import Fit, PointFit
from .pdf_fonts import small_fonts
from .png import png_of
from .processes import map_in_processes
from .style import Style, read_style
from .summary import Point, Study
from .trace import Trace

_KINDS = ("png", "pdf", "svg", "csv")
_DATE_KEYS = {"pdf": "CreationDate", "svg": "Date"}


def _vector_file(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    # Without a date, equal results give equal files.
    figure.savefig(buffer, format=kind, metadata={_DATE_KEYS[kind]: None})
    return buffer.getvalue()


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="The drawing half of 'blinksweep plot'. It reads "
                                     "the JSON of 'summary --detail' from standard input.")
    parser.add_argument("--output", required=True, help="the folder to write into")
    parser.add_argument("--results", action="append", required=True, help="a results file's name")
    parser.add_argument("--formats", default="png,pdf", help="of the figures' files")
    parser.add_argument("--style", action="append", default=[], help="a style's file or name")
    parser.add_argument("--points", help="the points to compare")
    parser.add_argument("--point", type=int, help="the point of the single-point figures")
    parser.add_argument("--set", action="append", default=[], help="an override, for the report")
    for name in ("x", "y"):
        parser.add_argument(f"--{name}", help="a measure of the claim, for the report")
    parser.add_argument("--trace", help="a trace file")
    parser.add_argument("--trace-point", type=int, help="the trace's point in the summary")
    options = parser.parse_args(arguments)
    if (options.trace is None) != (options.trace_point is None):
        parser.error("--trace and --trace-point go together")
    return options


def _read(summary: bytes, paths: Sequence[str]) -> Union[Study, Fit]:
    try:
        document = json.loads(summary.decode("utf-8", errors="replace"))
        if isinstance(document, list):
            return Combined(list(map(Study, document)), paths)
        return Fit(document) if "fits" in document else Study(document)
    except (ValueError, KeyError) as error:
        raise UnreadableInput(f"cannot read the summary: {error}") from error


def _draw_all(subject: Union[Study, Fit], shown: Union[Point, PointFit], trace: Optional[Trace],
              style: Style, formats: Sequence[str]) -> list[report.FigureResult]:
    def draw(place: tuple[catalogue.Section, catalogue.Entry]) -> tuple[str, dict[str, bytes]]:
        """The caption and each kind of file, or the reason why there is none."""
        try:
            sheet, caption = catalogue.draw(*place, subject, shown, trace, style)
        except NothingToDraw as reason:
            return str(reason), {}
        return caption, {"png": png_of(sheet.figure), "csv": csv_of(sheet),
                         **{kind: _vector_file(sheet.figure, kind) for kind in formats
                            if kind in _DATE_KEYS}}

    places = [(section, entry) for section in catalogue.sections_for(subject)
              for entry in section.entries]
    with style.applied(), small_fonts() if "pdf" in formats else contextlib.nullcontext():
        drawn = map_in_processes(draw, places)
    return [report.FigureResult(section.title, entry, text, files)
            for (section, entry), (text, files) in zip(places, drawn)]


def _write(folder: Path, summary: bytes, figures: Sequence[report.FigureResult], page: str,
           formats: Sequence[str]) -> None:
    output.clear(folder, (f"{entry.name}.{kind}" for section in catalogue.ALL_SECTIONS
                          for entry in section.entries for kind in _KINDS))
    output.write(folder / output.SUMMARY, summary)
    drawn = [figure for figure in figures if figure.files]
    for kind in (*formats, "csv"):
        for figure in drawn:
            output.write(folder / f"{figure.entry.name}.{kind}", figure.files[kind])
    # A file's name need not be valid UTF-8.
    output.write(folder / output.REPORT, page.encode("utf-8", errors="replace")
                 + b"".join(checksum.mention(figure.files["csv"]) for figure in drawn))


def _plot(options: argparse.Namespace) -> None:
    style = read_style(options.style)
    if options.style and (font := style.missing_font()):
        print(f"warning: the font {font} is not installed, so another stands in", file=sys.stderr)
    summary = sys.stdin.buffer.read()
    subject = _read(summary, options.results)
    formats = options.formats.split(",")
    invocation = report.Invocation(
        options.results, options.output, options.trace, options.set, options.style, formats,
        {name: getattr(options, name) for name in ("point", "points", "x", "y")})
    if isinstance(subject, Fit):
        figures = _draw_all(subject, subject.points[options.point or 0], None, style, formats)
        page = report.fit_page(subject, figures, invocation)
    else:
        trace = None
        if options.trace:
            trace = Trace(Path(options.trace), options.trace_point, subject.trial_length)
        if options.points:
            subject.compared = [subject.points[int(number)] for number in options.points.split(",")]
        point = options.trace_point if options.point is None else options.point
        figures = _draw_all(subject, subject.point_to_show(point), trace, style, formats)
        page = report.page(subject, figures, invocation, trace)
    _write(Path(options.output), summary, figures, page, formats)


def main(arguments: Sequence[str]) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it without a traceback
    try:
        _plot(_parse(arguments))
        return 0
    except BadStyle as error:
        print("error:", error, file=sys.stderr)
        return 2
    except UnreadableInput as error:
        message = str(error)
    except OSError as error:
        message = f"cannot write {error.filename}: {error.strerror}"
    print("error:", " ".join(message.splitlines()), file=sys.stderr)
    return 1
