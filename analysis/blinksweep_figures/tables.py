"""The report's tables, as HTML."""

from collections.abc import Iterable

from . import paper
from .summary import Estimate, Point, Study
from .verdict import judge
from .wording import MEASURES, for_page, number

_COLUMNS = ("variety", "efficiency", "timing", "strength", "naive_efficiency", "response_trial",
            "matching_mean", "matching_sd", "well_matched", "time_contrast")
_CORRELATIONS = {"r": "r", "spearman": "Spearman", "r_matching_sd": "r with s.d. of M",
                 "r_time_contrast": "r with time contrast"}
_MOST_ROWS = 2000
_SATURATED = {True: "yes", False: "no", None: "cannot tell"}


def _cell(text: object) -> str:
    return f"<td>{for_page(str(text))}</td>"


def _estimate_cell(estimate: Estimate, papers: str = "") -> str:
    value = number(estimate.value) if estimate.defined else "\N{EN DASH}"
    interval = f"<small>{estimate.interval}</small>" if estimate.interval else ""
    return f"<td>{value}{interval}{papers}</td>"


def _papers(value: float) -> str:
    return f'<small class="paper">paper: {value:g}</small>'


def _table(name: str, caption: str, headings: Iterable[str], rows: list[list[str]]) -> str:
    if len(rows) > _MOST_ROWS:
        caption += (f" These are the first {_MOST_ROWS:,} of {len(rows):,} rows; "
                    "'blinksweep summary' prints all.")
    head = "".join(f'<th scope="col">{for_page(heading)}</th>' for heading in headings)
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in rows[:_MOST_ROWS])
    return (f'<p class="note">{for_page(caption)}</p>\n'
            f'<div class="scroll" tabindex="0" role="region" aria-label="Table of {name}">'
            f'<table id="{name}"><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>'
            "</div>")


def _point_row(study: Study, point: Point) -> list[str]:
    papers = paper.values_at(study, point)
    return [_cell(point.number), *(_cell(axis.name_at(point)) for axis in study.axes),
            _cell(point.realizations),
            *(_estimate_cell(point.estimate(name), _papers(papers[name]) if name in papers else "")
              for name in _COLUMNS),
            _cell(_SATURATED[point.fields["saturated"]])]


def points_table(study: Study) -> str:
    caption = ("n counts the realizations that are done. Brackets are 95% bootstrap intervals "
               "over them, and a dash is undefined. Starred values are from the last paired "
               "trials. The response trial is the first by which the nucleus has fired in half "
               "of the realizations. Learning is saturated if L_e had stopped changing.")
    if compared := [point for point in study.points if paper.values_at(study, point)]:
        caption += " Values marked 'paper' are the paper's, not ours."
        if any(study.parameter(point, "trials") < paper.SATURATION_TRIAL for point in compared):
            caption += (f" Its learning saturates near trial {paper.SATURATION_TRIAL}, which is "
                        "more trials than were run here.")
    headings = ["point", *(axis.label for axis in study.axes), "n",
                *(MEASURES[name].heading for name in _COLUMNS), "saturated"]
    return _table("points", caption, headings, [_point_row(study, point) for point in study.points])


def curves_table(study: Study) -> str:
    if len(study.curves) == 1:
        return ""
    rows = [[_cell(curve.label), _cell(curve.realizations),
             *(_estimate_cell(curve.estimate(name)) for name in _CORRELATIONS),
             _cell(judge(curve)[0].value)] for curve in study.curves]
    return _table("curves", f"Correlations with L_e* along {study.along_name}.",
                  ["curve", "n", *_CORRELATIONS.values(), "verdict"], rows)


def paper_table(study: Study) -> str:
    """The paper's values for which the table of points has no column."""
    rows = [[_cell(MEASURES[name].label), _cell(study.describe(point)),
             _estimate_cell(point.estimate(name)), f'<td class="paper">{value:g}</td>']
            for point in study.finished
            for name, value in paper.values_at(study, point).items() if name not in _COLUMNS]
    if not rows:
        return ""
    return ("<details><summary>More of the paper's values beside ours</summary>"
            + _table("comparisons", "Granule values are from the first trial.",
                     ["measure", "at", "ours", "the paper's"], rows) + "</details>")
