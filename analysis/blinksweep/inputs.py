"""Turns what Python users have into a sweep file and its tables."""

import csv
import json
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from .errors import InputError
from .program import path_word

SWEEP = "sweep.yaml"
_TABLE_KEYS = ("points", "members", "targets")


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def _has_named_items(value: Any) -> bool:
    """A mapping, a row of a DataFrame, or one of a structured array."""
    if hasattr(value, "iloc"):
        return len(value) > 0 and all(isinstance(name, str) for name in value.index)
    return isinstance(value, Mapping)


def _records_of_columns(columns: Mapping[str, Any], name: str) -> list[dict[str, Any]]:
    cells = {str(key): [plain(cell, f"{name}.{key}") for cell in column]
             for key, column in columns.items()}
    return [dict(zip(cells, row)) for row in zip(*cells.values())]


def plain(value: Any, name: str) -> Any:
    """As what JSON can hold. A table becomes a list of rows. `name` is for a message."""
    if value is None or type(value).__name__ == "NAType":
        return None
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, Decimal)):
        # By its text, NumPy's float32(0.029) is 0.029 and not 0.028999999.
        return float(str(value) if hasattr(value, "dtype") else value)
    if _is_frame(value):
        if value.columns.has_duplicates:
            raise InputError(f"{name} has two columns of one name; remove one")
        return _records_of_columns({key: value[key].to_numpy() for key in value.columns}, name)
    if fields := getattr(getattr(value, "dtype", None), "names", None):
        columns = {key: value[key] for key in fields}
        return _records_of_columns(columns, name) if value.ndim else plain(columns, name)
    if _has_named_items(value):
        return {str(key): plain(item, f"{name}.{key}") for key, item in value.items()}
    if hasattr(value, "__array__") and not isinstance(value, numbers.Number):
        value = value.__array__()
        if value.ndim == 0 and value.dtype.kind in "biufOSU":
            return plain(value[()], name)
        if value.ndim == 0:
            value = value.item()
    if isinstance(value, Iterable):
        items = [plain(item, name) for item in value]
        return sorted(items) if isinstance(value, (set, frozenset)) else items
    raise InputError(f"{name} is a {type(value).__name__}; give a number, a text, a list, a dict "
                     "or a table")


def _is_table(rows: Any) -> bool:
    """Rows of single values that all have the same names."""
    if not (isinstance(rows, list) and rows and isinstance(rows[0], dict) and rows[0]):
        return False
    return all(isinstance(row, dict) and row.keys() == rows[0].keys()
               and not any(isinstance(cell, (dict, list)) for cell in row.values()) for row in rows)


def _with_table_files(node: Any, folder: Path, key: str = "") -> Any:
    """A table becomes a CSV file, which may be far larger than a sweep file."""
    if isinstance(node, dict):
        return {name: _with_table_files(item, folder, name.lower()) for name, item in node.items()}
    if key not in _TABLE_KEYS:
        is_list = isinstance(node, list)
        return [_with_table_files(item, folder) for item in node] if is_list else node
    if isinstance(node, str):
        return path_word(node)
    if not _is_table(node):
        return node
    columns = list(node[0])
    count = len(list(folder.glob(f"{key}*.csv")))  # each stage of a fit has targets
    path = folder / f"{key}{count + 1 if count else ''}.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        # A row of empty cells would be passed over.
        writer.writerows(["nan" if row[name] is None else row[name] for name in columns]
                         for row in node)
    return path.name


def write_sweep(sweep: Mapping[str, Any], folder: Path) -> Path:
    """JSON is YAML too."""
    document = _with_table_files(plain(sweep, "the sweep"), folder)
    path = folder / SWEEP
    path.write_text(json.dumps(document, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    return path


def in_users_terms(messages: str, folder: Path) -> str:
    """The user never saw those files, so their lines mean nothing. Rows count from 0."""
    def row(found: re.Match[str]) -> str:
        line = int(found["line"])
        return found["key"] + (f", row {line - 2}" if line > 1 else "")

    start = re.escape(f"{folder}{os.sep}")
    messages = re.sub(rf"{start}(?P<key>\w+)\.csv:(?P<line>\d+)", row, messages)
    messages = re.sub(rf"line (?P<line>\d+) of {start}(?P<key>\w+)\.csv", row, messages)
    messages = re.sub(rf"{start}{SWEEP}(:\d+)?: ", "", messages)
    return messages.replace(str(folder / SWEEP), "the sweep")


def override_flags(overrides: Any) -> list[str]:
    return [f"--set={name}={json.dumps(value, ensure_ascii=False)}"
            for name, value in plain(overrides or {}, "overrides").items()]
