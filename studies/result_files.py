"""Reads and writes the CSV files of stored results. studies/README.md describes them."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

Row = dict[str, Any]

STUDIES = Path(__file__).resolve().parent
FINGERPRINTS = "fingerprints"  # the one folder whose files are no results
INTERVALS = "jackknife"  # their method, for the column `intervals`

# A hash such as 12e345 would pass for a number.
_TEXT_COLUMNS = {"phase", "at_edge", "missed", "x", "y", "direction", "verdict", "intervals",
                 "preset", "commit", "fingerprint", "experiment", "stage"}
_WORDS = {"": None, "True": True, "False": False}


def _parse(column: str, text: str) -> Any:
    if column in _TEXT_COLUMNS:
        return text
    return _WORDS[text] if text in _WORDS else float(text)


def read(path: Path) -> list[Row]:
    """An empty cell is a value that is undefined, and becomes None. An open end is inf."""
    with path.open(newline="") as file:
        return [{column: _parse(column, text) for column, text in row.items()}
                for row in csv.DictReader(file)]


def write(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def correlation_path(path: Path) -> Path:
    """Where the claims about a sweep's points are, given where the points are."""
    return path.with_name(f"{path.stem}-r.csv")


def eyelid_path(path: Path) -> Path:
    """The same for their eyelids."""
    return path.with_name(f"{path.stem}-eyelid.csv")


def all_paths(root: Path) -> list[Path]:
    return sorted(path for path in root.glob("*/*.csv") if path.parent.name != FINGERPRINTS)
