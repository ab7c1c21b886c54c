"""What the report's tables hold."""

from typing import NamedTuple, Optional

from . import paper
from .summary import Estimate, Point, Study
from .wording import number

_COLUMNS = ("variety", "efficiency", "timing", "strength", "naive_efficiency", "response_trial",
            "matching_mean", "matching_sd", "well_matched", "time_contrast")
_CORRELATIONS = {"r": "r", "spearman": "Spearman", "r_matching_sd": "r with s.d. of M",
                 "r_time_contrast": "r with time contrast"}
_SATURATED = {True: "yes", False: "no", None: "cannot tell"}


class Cell(NamedTuple):
    text: object
    interval: str = ""
    papers: Optional[float] = None  # the paper's value, shown under ours
    is_papers: bool = False


class Table(NamedTuple):
    name: str
    caption: str
    headings: list[str]
    rows: list[list[Cell]]


def _estimate_cell(estimate: Estimate, papers: Optional[float] = None) -> Cell:
    value = number(estimate.value) if estimate.defined else "\N{EN DASH}"
    return Cell(value, estimate.interval, papers)


def _point_row(study: Study, point: Point) -> list[Cell]:
    papers = paper.values_at(study, point)
    return [Cell(point.number), *(Cell(axis.name_at(point)) for axis in study.axes),
            Cell(point.realizations),
            *(_estimate_cell(point.estimate(name), papers.get(name)) for name in _COLUMNS),
            Cell(_SATURATED[point.fields["saturated"]])]


def points_table(study: Study) -> Table:
    caption = ("n counts the realizations that are done. Brackets are 95% bootstrap intervals "
               "over them, and a dash is undefined. Values marked * are from the last paired "
               "trials. The response trial is the first by which the nucleus has fired in half "
               "of the realizations. Learning is saturated if L_e had stopped changing.")
    if compared := [point for point in study.points if paper.values_at(study, point)]:
        caption += " Values marked 'paper' are the paper's, not ours."
        if any(study.parameter(point, "trials") < paper.SATURATION_TRIAL for point in compared):
            caption += (f" Its learning saturates near trial {paper.SATURATION_TRIAL}, which is "
                        "more trials than were run here.")
    headings = ["point", *(axis.label for axis in study.axes), "n",
                *(study.labels[name].heading for name in _COLUMNS), "saturated"]
    return Table("points", caption, headings, [_point_row(study, point) for point in study.points])


def curves_table(study: Study) -> Table:
    rows = [[Cell(curve.label), Cell(curve.realizations),
             *(_estimate_cell(curve.estimate(name)) for name in _CORRELATIONS),
             Cell(curve.fields["verdict"])] for curve in study.curves]
    return Table("curves", f"Correlations with L_e* along {study.along_name}.",
                 ["curve", "n", *_CORRELATIONS.values(), "verdict"], rows)


def paper_table(study: Study) -> Table:
    """The paper's values for which the table of points has no column."""
    rows = [[Cell(study.labels[name].text), Cell(study.describe(point)),
             _estimate_cell(point.estimate(name)), Cell(f"{value:g}", is_papers=True)]
            for point in study.finished
            for name, value in paper.values_at(study, point).items() if name not in _COLUMNS]
    return Table("comparisons", "Granule values are from the first trial.",
                 ["measure", "at", "ours", "the paper's"], rows)
