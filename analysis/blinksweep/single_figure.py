"""Draws one figure of the catalogue, for use in Python."""

import io
from collections.abc import Iterable, Sequence
from typing import Any, Optional, TypeVar, Union

from matplotlib.figure import Figure

from .errors import InputError
from .figures import catalogue
from .figures.combined import Combined
from .figures.errors import BadStyle, NothingToDraw
from .figures.fit import Fit
from .figures.style import read_style
from .figures.summary import Json, Study

Item = TypeVar("Item")


class _ShownInNotebooks(Figure):  # type: ignore[misc]
    """A notebook draws a plain Figure only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()


def _numbered(points: Sequence[Item], number: int) -> Item:
    if number not in range(len(points)):
        raise InputError(f"there is no point {number!r}; they count from 0 to {len(points) - 1}")
    return points[int(number)]


def _subject_of(documents: Sequence[Json], paths: Sequence[str]) -> Union[Study, Fit]:
    if len(documents) == 1:
        return Fit(documents[0]) if "fits" in documents[0] else Study(documents[0])
    if any("fits" in document for document in documents):
        raise InputError("a fit cannot be drawn with other files; draw it alone")
    return Combined(list(map(Study, documents)), paths)


def draw_figure(name: str, documents: Sequence[Json], paths: Sequence[str], point: Optional[int],
                points: Optional[Iterable[int]], styles: Sequence[Any]) -> Figure:
    subject = _subject_of(documents, paths)
    sections = catalogue.sections_for(subject)
    shown: Any = _numbered(list[Any](subject.points), point or 0)
    if isinstance(subject, Study):
        sections.append(catalogue.LEARNING_SECTION)
        shown = subject.point_to_show(None if point is None else shown.number)
        subject.compared = [_numbered(subject.points, number)
                            for number in (() if points is None else points)]
    places = {entry.name: (section, entry) for section in sections for entry in section.entries
              if not section.from_trace}
    if name not in places:
        raise InputError(f"these results have no figure {name!r}; they have {', '.join(places)}. "
                         "Those of a trace come from plot(trace=...)")
    try:
        sheet, _ = catalogue.draw(*places[name], subject, shown, None, read_style(styles))
    except (BadStyle, NothingToDraw) as reason:
        raise InputError(f"cannot draw {name}: {reason}") from None
    sheet.figure.__class__ = _ShownInNotebooks
    return sheet.figure
