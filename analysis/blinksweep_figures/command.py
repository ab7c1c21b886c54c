"""Reads the inputs, draws every figure that they allow, and writes the report."""

import argparse
import io
import json
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Optional

from . import catalogue, report
from .errors import NothingToDraw, UnreadableInput
from .sheet import Sheet
from .summary import Point, Study
from .trace import Trace

_REPORT = "report.html"
# Without a date, equal results give equal files.
_METADATA = {"png": {}, "pdf": {"CreationDate": None}}


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="The drawing half of 'blinksweep plot'.")
    parser.add_argument("--summary", required=True, help="the JSON of 'summary --detail'")
    parser.add_argument("--output", required=True, help="the folder to write into")
    parser.add_argument("--results", required=True, help="the results file's name, for the report")
    parser.add_argument("--point", type=int, help="the point of the single-point figures")
    parser.add_argument("--set", action="append", default=[], help="an override, for the report")
    parser.add_argument("--trace", help="a trace file")
    parser.add_argument("--trace-point", type=int, help="the trace's point in the summary")
    options = parser.parse_args(arguments)
    if (options.trace is None) != (options.trace_point is None):
        parser.error("--trace and --trace-point go together")
    return options


def _read_study(path: Path) -> Study:
    try:
        return Study(json.loads(path.read_text(encoding="utf-8", errors="replace")))
    except (OSError, ValueError, KeyError) as error:
        raise UnreadableInput(f"cannot read the summary {path}: {error}") from error


def _remove_earlier_output(folder: Path) -> None:
    """A figure of other results would mislead beside these. Other files are the user's."""
    (folder / _REPORT).unlink(missing_ok=True)
    for section in catalogue.SECTIONS:
        for entry in section.entries:
            for suffix in _METADATA:
                (folder / f"{entry.name}.{suffix}").unlink(missing_ok=True)


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        path.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from error


def _save(sheet: Sheet, path: Path) -> bytes:
    buffer = io.BytesIO()
    kind = path.suffix[1:]
    sheet.figure.savefig(buffer, format=kind, metadata=_METADATA[kind])
    _write(path, buffer.getvalue())
    return buffer.getvalue()


def _draw_all(folder: Path, study: Study, shown: Point,
              trace: Optional[Trace]) -> list[report.Outcome]:
    outcomes = []
    for section in catalogue.SECTIONS:
        for entry in section.entries:
            try:
                sheet, caption = catalogue.draw(section, entry, study, shown, trace)
            except NothingToDraw as reason:
                outcomes.append(report.Outcome(section.title, entry, str(reason)))
                continue
            png = _save(sheet, folder / f"{entry.name}.png")
            _save(sheet, folder / f"{entry.name}.pdf")
            outcomes.append(report.Outcome(section.title, entry, caption, png))
    return outcomes


def _plot(options: argparse.Namespace) -> None:
    study = _read_study(Path(options.summary))
    trace = Trace(Path(options.trace), options.trace_point) if options.trace else None
    shown = study.point_to_show(options.trace_point if options.point is None else options.point)
    folder = Path(options.output)
    folder.mkdir(parents=True, exist_ok=True)
    _remove_earlier_output(folder)
    outcomes = _draw_all(folder, study, shown, trace)
    invocation = report.Invocation(options.results, options.output, options.point, options.trace,
                                   options.set)
    # A file's name need not be valid UTF-8.
    _write(folder / _REPORT,
           report.page(study, outcomes, invocation, trace).encode("utf-8", errors="replace"))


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
