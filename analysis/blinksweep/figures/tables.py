"""What the report's tables hold."""

import math
from typing import NamedTuple, Optional

from . import paper
from .fit import Fit, settings_text
from .summary import R_OF_PREDICTOR, Estimate, Point, Result, Study
from .wording import number

_COLUMNS = ("variety", "efficiency", "timing", "strength", "naive_efficiency", "response_trial",
            "matching_mean", "matching_sd", "well_matched", "time_contrast", "variety_angle",
            "pattern_variety")
_PHASE_COLUMNS = ("response_share", "trials_to_criterion", "onset_latency", "peak_time",
                  "response_width", "timing", "strength", "efficiency")
_EYELID_COLUMNS = ("cr_share", "trials_to_cr_criterion", "late_cr_share", "cr_amplitude",
                   "eyelid_peak_time", "probe_peak_time")
_CORRELATIONS = {"r": "r", "spearman": "Spearman", "r_matching_sd": "r with s.d. of M",
                 "r_time_contrast": "r with time contrast"}
_SATURATED = {True: "yes", False: "no", None: "cannot tell"}
_MET = {True: "yes", False: "NO", None: "not yet checked"}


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
    return [Cell(point.number), *(Cell(axis.name_at(point)) for axis in study.axes + study.derived),
            Cell(point.realizations),
            *(_estimate_cell(point.estimate(name), papers.get(name)) for name in _COLUMNS),
            Cell(_SATURATED[point.fields["saturated"]])]


def points_table(study: Study) -> Table:
    caption = ("n counts the realizations that are done. Brackets are 95% intervals over them, "
               "and a dash is undefined. Values marked * are from the last paired "
               "trials. The response trial is the first by which the nucleus has fired in half "
               "of the realizations. Learning is saturated if L_e had stopped changing. Patterns "
               "unrelated to the puff give an s.d. of M of "
               f"{number(study.unrelated_matching_sd)}.")
    if compared := [point for point in study.points if paper.values_at(study, point)]:
        caption += " Values marked 'paper' are the paper's, not ours."
        if any(study.parameter(point, "trials") < paper.SATURATION_TRIAL for point in compared):
            caption += (f" Its learning saturates near trial {paper.SATURATION_TRIAL}, which is "
                        "more trials than were run here.")
    headings = ["point", *(axis.label for axis in study.axes + study.derived), "n",
                *(study.labels[name].heading for name in _COLUMNS), "saturated"]
    return Table("points", caption, headings, [_point_row(study, point) for point in study.points])


def _by_phase(study: Study, name: str, caption: str, points: list[Point],
              columns: tuple[str, ...]) -> Table:
    rows = [[Cell(point.number), Cell(phase.shown_name), Cell(len(phase.trials)),
             *(_estimate_cell(phase.estimate(column)) for column in columns)]
            for point in points for phase in point.phases]
    return Table(name, caption, ["point", "phase", "trials",
                                 *(study.labels[column].heading for column in columns)], rows)


def phases_table(study: Study) -> Table:
    return _by_phase(
        study, "phases", "The nucleus in each phase. A response is its spikes anywhere in the "
        "stage, even after the puff. Trials count from the phase's first. The shape and the values "
        "marked * are from its last trials.",
        [point for point in study.points
         if (study.has_protocol or len(point.phases) > 1) and not point.has_eyelid], _PHASE_COLUMNS)


def eyelid_table(study: Study) -> Table:
    return _by_phase(
        study, "eyelid", "The eyelid in each phase. A conditioned response (CR) is a closure "
        "beyond measure.cr_threshold before the puff's time. Trials count from the phase's first. "
        "The amplitude and the peaks are from its last trials.",
        [point for point in study.points if point.has_eyelid], _EYELID_COLUMNS)


def _result_cells(result: Result) -> list[Cell]:
    return [_estimate_cell(result.r), _estimate_cell(result.estimate("partial_r")),
            Cell(result.verdict, "draft" if result.fields.get("draft") else "")]


def _claim_caption(study: Study, over: str) -> str:
    x, y = (study.labels[name].symbol for name in (study.x, study.y))
    return f"The correlation of {y} with {x} {over}. The partial r holds the granule rate constant."


def _peak_cell(result: Result) -> Cell:
    peak, low, high = (value if value is None or isinstance(value, str) else number(value)
                       for value in (result.fields["peak" + end] for end in ("", "_low", "_high")))
    return Cell(f"{result.fields['peak_axis']} = {peak}" if peak else "\N{EN DASH}",
                f"[{low}, {high}]" if low else "")


def claim_table(study: Study) -> Table:
    rows = []
    for pooled in study.pooled:
        name = study.setting_of(pooled) or ("pooled" if study.is_ensemble else "all points")
        rows.append([Cell(name), *_result_cells(pooled), _peak_cell(pooled)])
        rows += [[Cell(f"member {member.fields['member']}"), *_result_cells(member), Cell("")]
                 for member in pooled.members if study.is_ensemble]
    return Table("claim", _claim_caption(study, f"along {study.along_name}"),
                 ["curve", "r", "partial r", "verdict",
                  f"largest {study.labels[study.y].symbol} at"], rows)


def across_table(study: Study) -> Table:
    return Table("across", _claim_caption(study, "across the members"),
                 ["at", "members", "r", "partial r", "verdict"],
                 [[Cell(study.setting_of(result)), Cell(result.fields["members_used"]),
                   *_result_cells(result)]
                  for result in study.across if len(result.fields["points"]) > 1])


def curves_table(study: Study) -> Table:
    rows = [[Cell(curve.label), Cell(curve.realizations),
             *(_estimate_cell(curve.estimate(name)) for name in _CORRELATIONS),
             Cell(curve.fields["verdict"], "draft" if curve.fields["draft"] else "")]
            for curve in study.curves]
    return Table("curves", f"Correlations of V itself with L_e* along {study.along_name}.",
                 ["curve", "n", *_CORRELATIONS.values(), "verdict"], rows)


def partials_table(study: Study) -> Table:
    first = 0 if len(study.curves) > 1 else 1  # one curve needs no name
    rows = [[Cell(curve.label), Cell(study.labels[measure].text),
             _estimate_cell(curve.estimate(name)),
             _estimate_cell(curve.estimate(f"partial_{name}"))][first:]
            for curve in study.curves if curve.estimate("r_matching_sd").defined
            for measure, name in R_OF_PREDICTOR.items()]
    return Table("partials", "Correlations with L_e*, plain and with the granule rate held "
                 "constant. The second needs four points.",
                 ["curve", "predictor", "r", "partial r"][first:], rows)


def sensitivity_table(study: Study) -> Table:
    rows: dict[str, list[Cell]] = {}
    sampled = [axis.name for axis in study.sampled_axes]
    for effect in study.effects:
        if math.isfinite(effect.r_squared):
            name = effect.measure + (f" at {settings_text(effect.fixed)}" if effect.fixed else "")
            name += f" ({effect.sample})" if effect.sample else ""
            row = rows.setdefault(name, [Cell(name), Cell(number(effect.r_squared, 2)),
                                         *(Cell("") for _ in sampled)])
            row[2 + sampled.index(effect.parameter)] = _estimate_cell(effect.r)
    return Table("sensitivity", "Partial rank correlations with the sampled parameters, with 95% "
                 "intervals from resampling the points.",
                 ["measure", "R\N{SUPERSCRIPT TWO}", *(axis.name for axis in study.sampled_axes)],
                 list(rows.values()))


def answers_table(fit: Fit) -> Table:
    rows = [[Cell(point.label or point.number), Cell(point.evaluations),
             *(Cell(number(point.best.get(varied.name, math.nan), 6),
                    "at the edge" if varied.name in point.at_edge else "")
               for varied in fit.vary)] for point in fit.points if point.best]
    return Table("answers", "The best candidate of each search.",
                 ["point", "evaluations", *(varied.label for varied in fit.vary)], rows)


def targets_table(fit: Fit) -> Table:
    rows = [[Cell(point.label or point.number), Cell(target.subject), Cell(target.demand),
             _estimate_cell(Estimate(searched, math.nan, math.nan)), _estimate_cell(reached),
             Cell(_MET[met])]
            for point in fit.points
            for target, searched, reached, met in zip(fit.targets, point.searched, point.reached,
                                                      point.met)]
    headings = ["point", "measure", "target", "in the search", "unseen", "met"]
    if fit.has_drafts:
        headings += ["unseen, as a draft", "draft and exact"]
        drafts = (pair for point in fit.points
                  for pair in zip(point.draft_reached, point.draft_disagrees))
        for row, (draft, disagrees) in zip(rows, drafts):
            row += [_estimate_cell(draft), Cell("DISAGREE" if disagrees else "")]
    return Table("targets", "Brackets are 95% intervals over the unseen realizations, "
                 "and a dash is undefined.", headings, rows)


def paper_table(study: Study) -> Table:
    """The paper's values for which the table of points has no column."""
    rows = [[Cell(study.labels[name].text), Cell(study.describe(point)),
             _estimate_cell(point.estimate(name)), Cell(f"{value:g}", is_papers=True)]
            for point in study.finished
            for name, value in paper.values_at(study, point).items() if name not in _COLUMNS]
    return Table("comparisons", "Granule values are from the first trial.",
                 ["measure", "at", "ours", "the paper's"], rows)
