"""The output folder: our earlier files make way for new ones, and the user's are kept."""

import base64
import itertools
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from . import checksum

REPORT = "report.html"
SUMMARY = "summary-detail.json"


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


def _is_ours(path: Path, old_report: bytes) -> bool:
    content = _read(path)
    if path.name == SUMMARY:
        return _is_summary(content)
    if checksum.is_present(content):
        return checksum.is_intact(content, path.suffix)
    if path.suffix == ".png":
        return b'base64,%s"' % base64.b64encode(content) in old_report
    if path.suffix == ".pdf":  # matplotlib dates a file unless told not to
        return (f"<code>{path.name}</code>".encode() in old_report
                and b"Matplotlib" in content and b"/CreationDate" not in content)
    return bool(old_report)


def _set_aside(path: Path) -> None:
    marks = itertools.chain(["kept"], (f"kept-{number}" for number in itertools.count(2)))
    names = (path.with_suffix(f".{mark}{path.suffix}") for mark in marks)
    free = next(name for name in names if not os.path.lexists(name))
    path.rename(free)
    print(f"note: {path} is not as blinksweep wrote it, so it is now {free.name}", file=sys.stderr)


def clear(folder: Path, figures: Iterable[str]) -> None:
    """Frees every name that we may use: a figure of other results would mislead beside these."""
    folder.mkdir(parents=True, exist_ok=True)
    old_report = _old_report(folder)
    for path in (folder / name for name in (*figures, SUMMARY, REPORT)):
        if not os.path.lexists(path):
            continue
        if _is_ours(path, old_report):
            path.unlink()
        else:
            _set_aside(path)


def write(path: Path, content: bytes) -> None:
    if path.name != SUMMARY:
        content = checksum.embedded(content, path.suffix)
    try:
        path.write_bytes(content)
    except OSError as error:
        path.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from error
