"""Reads the inputs, draws every figure that they allow, and writes the report."""

import argparse
import io
import json
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Optional, Union

from matplotlib.figure import Figure

from . import catalogue, output, report
from .errors import NothingToDraw, UnreadableInput
from .fit import Fit, PointFit
from .pdf_fonts import small_fonts
from .png import png_of
from .processes import map_in_processes
from .summary import Point, Study
from .trace import Trace


def _pdf_of(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    # Without a date, equal results give equal files.
    figure.savefig(buffer, format="pdf", metadata={"CreationDate": None})
    return buffer.getvalue()


_WRITERS = {"png": png_of, "pdf": _pdf_of}


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="The drawing half of 'blinksweep plot'. It reads "
                                     "the JSON of 'summary --detail' from standard input.")
    parser.add_argument("--output", required=True, help="the folder to write into")
    parser.add_argument("--results", required=True, help="the results file's name, for the report")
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


def _read(summary: bytes) -> Union[Study, Fit]:
    try:
        document = json.loads(summary.decode("utf-8", errors="replace"))
        return Fit(document) if "fits" in document else Study(document)
    except (ValueError, KeyError) as error:
        raise UnreadableInput(f"cannot read the summary: {error}") from error


def _draw_all(folder: Path, sections: Sequence[catalogue.Section], subject: Union[Study, Fit],
              shown: Union[Point, PointFit], trace: Optional[Trace]) -> list[report.FigureResult]:
    def draw(place: tuple[catalogue.Section, catalogue.Entry]) -> tuple[str, dict[str, bytes]]:
        """The caption and each kind of file, or the reason why there is none."""
        try:
            sheet, caption = catalogue.draw(*place, subject, shown, trace)
        except NothingToDraw as reason:
            return str(reason), {}
        return caption, {kind: write(sheet.figure) for kind, write in _WRITERS.items()}

    places = [(section, entry) for section in sections for entry in section.entries]
    with small_fonts():
        drawn = map_in_processes(draw, places)
    figures = []
    for (section, entry), (text, files) in zip(places, drawn):
        for kind, content in files.items():
            output.write(folder / f"{entry.name}.{kind}", content)
        figures.append(report.FigureResult(section.title, entry, text, files.get("png", b"")))
    return figures


def _plot(options: argparse.Namespace) -> None:
    summary = sys.stdin.buffer.read()
    subject = _read(summary)
    trace = None
    if options.trace and isinstance(subject, Study):
        trace = Trace(Path(options.trace), options.trace_point, subject.trial_length)
    folder = Path(options.output)
    output.clear(folder, (f"{entry.name}.{kind}"
                          for section in catalogue.ALL_SECTIONS
                          for entry in section.entries for kind in _WRITERS))
    output.write(folder / output.SUMMARY, summary)
    invocation = report.Invocation(options.results, options.output, options.point, options.trace,
                                   options.set, options.x, options.y)
    if isinstance(subject, Fit):
        figures = _draw_all(folder, catalogue.sections_for_fit(subject), subject,
                            subject.points[options.point or 0], None)
        page = report.fit_page(subject, figures, invocation)
    else:
        point = options.trace_point if options.point is None else options.point
        figures = _draw_all(folder, catalogue.sections_for(subject), subject,
                            subject.point_to_show(point), trace)
        page = report.page(subject, figures, invocation, trace)
    # A file's name need not be valid UTF-8.
    output.write(folder / output.REPORT, page.encode("utf-8", errors="replace"))


def main(arguments: Sequence[str]) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it without a traceback
    try:
        _plot(_parse(arguments))
        return 0
    except UnreadableInput as error:
        message = str(error)
    except OSError as error:
        message = f"cannot write {error.filename}: {error.strerror}"
    print("error:", " ".join(message.splitlines()), file=sys.stderr)
    return 1
