"""Picks values out of the stored results in studies/, and compares them with the manual's."""

import re

from result_files import STUDIES, read


def rows(name, where=None):
    """Of studies/NAME.csv, and only those with the values in `where`."""
    return [row for row in read(STUDIES / f"{name}.csv") if (where or {}).items() <= row.items()]


def column(points, measure):
    return [point[measure] for point in points]


def span(values, form, word="to"):
    return f"{min(values):{form}} {word} {max(values):{form}}"


def rounds_to(text, value):
    """A value halfway between two may go either way."""
    slack = 0.5 * 10**-len(text.partition(".")[2])
    return abs(float(text.replace("\N{MINUS SIGN}", "-")) - value) <= slack * (1 + 1e-9)


def assert_states(cell, row, measure):
    """Each number in the cell is the value or an end of its interval, to the digits shown."""
    values = [row[measure + end] for end in ("", "_low", "_high")]
    if cell.startswith("meaningless"):  # said of V
        assert row["matching_mean_low"] < 0 < row["matching_mean_high"]
    elif cell in ("undefined", "never"):
        assert values[0] is None
    else:
        stated = re.findall(r"\N{MINUS SIGN}?[\d.]+", cell)
        if len(stated) == 1:
            stated *= 3  # an interval of no width is left out
        assert len(stated) == 3 and all(map(rounds_to, stated, values)), (measure, cell, values)
