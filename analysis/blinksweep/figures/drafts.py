"""The stamps that tell a figure of drafts from an exact one. An empty stamp is not drawn."""

from collections.abc import Iterable

from .fit import PointFit
from .summary import Point

DRAFT = "DRAFT: approximate"


def points_stamp(points: Iterable[Point]) -> str:
    kinds = {point.draft for point in points}
    if True not in kinds:
        return ""
    return "DRAFT where draft.trials > 0" if False in kinds else DRAFT


def searches_stamp(searches: Iterable[PointFit]) -> str:
    kinds = {search.draft for search in searches}
    if True not in kinds:
        return ""
    return "DRAFT search" + (" where draft.trials > 0" if False in kinds else "")
