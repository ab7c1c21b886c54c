"""Writes stored results as the manual's tables show them."""

import math
from typing import Any

from result_files import Row


def with_interval(fields: Row, name: str, digits: int = 2) -> str:
    values: list[Any] = [fields.get(name + end) for end in ("", "_low", "_high")]
    if values[0] is None:
        return "undefined"
    value, *ends = ("or never" if number == math.inf else
                    f"{round(number, digits) + 0.0:.{digits}f}"  # no negative zero
                    for number in values if number is not None)
    return (f"{value} [{', '.join(ends)}]" if ends else value).replace("-", "\N{MINUS SIGN}")


def markdown(rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])
