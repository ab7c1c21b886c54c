"""The output folder: our earlier files make way for new ones, and the user's are kept."""

import base64
import itertools
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from . import checksum
from .drawn_numbers import COLUMNS

REPORT = "report.html"
SUMMARY = "summary-detail.json"
_SPARE_TABLE = ".drawn.csv"


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() and not path.is_symlink() else b""
    except OSError:
        return b""


def _is_summary(content: bytes) -> bool:
    try:
        summary = json.loads(content)
    except ValueError:
        return False
    if isinstance(summary, list) and summary:  # of several files
        summary = summary[0]
    # Ours is one line; an edited or reformatted copy seldom is.
    return (isinstance(summary, dict) and content.count(b"\n") == 1
            and (summary.keys() >= {"preset", "points", "correlations", "provenance"}
                 or summary.keys() >= {"preset", "fits", "fit", "source"}))


def _old_report(folder: Path) -> bytes:
    """The report of the first release, which had no checksums but held each of its figures."""
    page = _read(folder / REPORT)
    ours = (page.startswith(b"<!DOCTYPE html>") and b"\n<title>blinksweep: " in page
            and b'<section id="reproduce">' in page)
    return page if ours and not checksum.is_present(page) else b""


def _is_users_table(path: Path) -> bool:
    """It never was ours. It may be the sweep's own table, or a script's, so it stays in place."""
    return (path.suffix == ".csv" and os.path.lexists(path)
            and not _read(path).startswith(",".join(COLUMNS).encode()))


def _is_ours(path: Path, report: bytes, old_report: bytes) -> bool:
    content = _read(path)
    if path.suffix == ".csv":
        return checksum.mention(content) in report
    if path.name == SUMMARY:
        return _is_summary(content)
    if checksum.is_present(content):
        return checksum.is_intact(content, path.suffix)
    if path.suffix == ".png":
        return b'base64,%s"' % base64.b64encode(content) in old_report
    if path.suffix == ".pdf":  # matplotlib dates a file unless told not to
        return (f"<code>{path.name}</code>".encode() in old_report
                and b"Matplotlib" in content and b"/CreationDate" not in content)
    return path.name == REPORT and bool(old_report)


def _set_aside(path: Path) -> None:
    marks = itertools.chain(["kept"], (f"kept-{number}" for number in itertools.count(2)))
    names = (path.with_suffix(f".{mark}{path.suffix}") for mark in marks)
    free = next(name for name in names if not os.path.lexists(name))
    path.rename(free)
    print(f"note: {path} is not as blinksweep wrote it, so it is now {free.name}", file=sys.stderr)


def clear(folder: Path, figures: Iterable[str]) -> None:
    """Frees every name that we may use: a figure of other results would mislead beside these."""
    folder.mkdir(parents=True, exist_ok=True)
    report, old_report = _read(folder / REPORT), _old_report(folder)
    paths = [folder / name for name in (*figures, SUMMARY, REPORT)]
    paths += [path.with_suffix(_SPARE_TABLE) for path in paths if path.suffix == ".csv"]
    for path in paths:
        if not os.path.lexists(path) or (_is_users_table(path) and len(path.suffixes) == 1):
            continue
        if _is_ours(path, report, old_report):
            path.unlink()
        else:
            _set_aside(path)


def write(path: Path, content: bytes) -> None:
    if _is_users_table(path):
        print(f"note: {path} is yours, so the figure's numbers are in {path.stem}{_SPARE_TABLE}",
              file=sys.stderr)
        path = path.with_suffix(_SPARE_TABLE)
    if path.name != SUMMARY and path.suffix != ".csv":
        content = checksum.embedded(content, path.suffix)
    try:
        path.write_bytes(content)
    except OSError as error:
        path.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from error
