"""Which parameters the members of an ensemble agree on, and which go together."""

from collections.abc import Sequence
from typing import NamedTuple, Optional

import numpy as np
from matplotlib.axes import Axes

from .colours import BLUE, GREY
from .errors import NothingToDraw
from .marks import draw_map, name_places
from .sheet import Sheet
from .summary import Floats, MemberValues, floats


class Column(NamedTuple):
    """One parameter, on the scale that all share."""

    name: str
    values: Floats
    left_out: Optional[Floats] = None  # of members that do not count


def draw_member_values(sheet: Sheet, columns: Sequence[Column], together: MemberValues,
                       scale: str) -> Axes:
    """Returns the panel of the values."""
    if not columns:
        raise NothingToDraw("This needs three members that differ in a parameter.")
    columns = sorted(columns, key=lambda column: float(np.std(column.values)))
    names = [column.name for column in columns]
    sheet.divide(1, 2, 2.6 + 0.24 * len(columns))
    axes = sheet.panel(0, 0, scale)
    for row, column in enumerate(columns):
        axes.scatter(column.values, np.full(len(column.values), row), s=22, color=BLUE, alpha=0.55,
                     linewidths=0, gid="values")
        if column.left_out is not None:
            axes.scatter(column.left_out, np.full(len(column.left_out), row), s=18, color=GREY,
                         marker="x", linewidths=0.8, gid="left-out")
    name_places(axes.yaxis, names)
    axes.set_ylim(len(names) - 0.5, -0.5)

    order = [together.names.index(column.name) for column in columns]
    correlations = floats(together.rank_correlations)[np.ix_(order, order)]
    np.fill_diagonal(correlations, np.nan)
    matrix = sheet.panel(0, 1)
    image = draw_map(matrix, correlations, (-0.5, len(names) - 0.5, -0.5, len(names) - 0.5),
                     cmap="RdBu_r", vmin=-1, vmax=1, gid="together")
    matrix.set_ylim(axes.get_ylim())
    for axis in (matrix.xaxis, matrix.yaxis):
        name_places(axis, names)
    matrix.tick_params("x", labelrotation=90)
    matrix.tick_params(labelleft=False)
    sheet.figure.colorbar(image, ax=matrix, label="rank correlation")
    return axes
