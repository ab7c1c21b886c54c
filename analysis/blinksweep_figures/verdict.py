"""Puts r and its interval into words."""

from collections import Counter
from enum import Enum

from . import paper
from .summary import Curve, Study, estimates
from .wording import counted, number

_FEW_REALIZATIONS = 10
_CLAIM = "the claim that more varied granule firing makes learning more efficient"

PRESET_NOTES = {
    "published": "The preset published has the paper's tables and wiring as printed.",
    "calibrated": (
        "The preset calibrated makes six changes to the printed model. They are ours, not the "
        "authors', and were picked at p_c = 0.029 to give the paper's firing rates, a timed "
        "response, a positive mean matching index and Golgi cells that fire. So none of those is "
        "evidence for the paper, and a peak near 0.029 would be none either."),
}


class Verdict(Enum):
    SUPPORTS = "supports"
    CONTRADICTS = "contradicts"
    CANNOT_TELL = "cannot tell"
    UNDEFINED = "undefined"


def _variety_is_unsound(curve: Curve) -> bool:
    """V is the spread of M over its mean, and only measures variety while that is positive."""
    return bool((estimates(curve.points, "matching_mean") <= 0).any())


def judge(curve: Curve) -> tuple[Verdict, str]:
    """The verdict on one curve, and its reason."""
    r = curve.estimate("r")
    if len(curve.points) < 3:
        return Verdict.UNDEFINED, "r needs three points"
    if not curve.realizations:
        return Verdict.UNDEFINED, "no realization is done at every point"
    if not r.defined:
        if not all(point.estimate("variety").defined for point in curve.points):
            return Verdict.UNDEFINED, "V is undefined at one point or more"
        if not estimates(curve.points, "efficiency")[0].any():
            return Verdict.UNDEFINED, "there is no learned response, and L_e* is 0 at every point"
        return Verdict.UNDEFINED, "V or L_e* is the same at every point"
    if not r.interval:
        return Verdict.CANNOT_TELL, f"r = {r}, but it has no interval"
    found = f"r = {number(r.value)}, and its 95% interval {r.interval}"
    if r.low <= 0 <= r.high:
        return Verdict.CANNOT_TELL, f"{found} includes zero"
    found += f" lies {'above' if r.low > 0 else 'below'} zero"
    if _variety_is_unsound(curve):
        return Verdict.CANNOT_TELL, f"{found}, but V does not measure variety at every point"
    return (Verdict.SUPPORTS if r.low > 0 else Verdict.CONTRADICTS), found


def answer(study: Study) -> str:
    verdicts = [judge(curve) for curve in study.curves]
    tally = Counter(verdict for verdict, _ in verdicts)
    opening = f"Under the preset {study.preset}, "
    if len(tally) > 1:
        counts = "; ".join(f"{verdict.value}: {tally[verdict]}" for verdict in Verdict
                           if tally[verdict])
        return (f"{opening}the {len(verdicts)} curves along {study.along_name} give different "
                f"verdicts on {_CLAIM} ({counts}).")
    verdict, reason = verdicts[0]
    finding = {
        Verdict.SUPPORTS: f"this sweep supports {_CLAIM}",
        Verdict.CONTRADICTS: f"this sweep contradicts {_CLAIM}",
        Verdict.CANNOT_TELL: "this sweep cannot tell whether more varied granule firing makes "
                             "learning more efficient",
        Verdict.UNDEFINED: "the correlation between granule variety and learning efficiency is "
                           "undefined",
    }[verdict]
    if len(verdicts) > 1:
        return f"{opening}{finding}, on each of its {len(verdicts)} curves."
    return f"{opening}{finding}: {reason}."


def context(study: Study) -> str:
    """What r is, and what the paper and the other measures give."""
    text = ("r is Pearson's correlation between the variety V and the learning efficiency L_e*"
            + (f", along {study.along_name}" if study.axes else "")
            + f". The paper's value, along p_c, is {paper.R}.")
    if len(study.curves) == 1 and study.curves[0].estimate("r").defined:
        estimate = study.curves[0].estimate
        text += (f" Here Spearman's rank correlation is {estimate('spearman')}. With the standard "
                 f"deviation of M in place of V, r is {estimate('r_matching_sd')}; with the time "
                 f"contrast, {estimate('r_time_contrast')}.")
    return text


def caveats(study: Study) -> list[str]:
    """Those of the warnings that bear on the answer, in brief."""
    missing = study.tasks["total"] - study.tasks["done"]
    found = [f"The sweep is unfinished: {missing:,} of {counted(study.tasks['total'], 'task')} "
             f"missing, {study.tasks['failed']:,} of them failed."] if missing else []
    points = study.finished
    conditions = (
        (sum(point.realizations < _FEW_REALIZATIONS for point in points),
         f"fewer than {_FEW_REALIZATIONS} realizations are done, so intervals are too narrow "
         "or missing"),
        (int((estimates(points, "matching_mean") <= 0).any(axis=0).sum()),
         "the mean matching index or its interval is not above zero, so V and r mean little"),
        (int((abs(estimates(points, "naive_efficiency")[0]) > 0).sum()),
         "the nucleus fires before any training, so not all of L_e* is learned"),
        (sum(point.fields["saturated"] is False for point in points),
         "learning has not saturated, so more trials would change L_e*"),
    )
    return found + [f"At {count:,} of {counted(len(study.points), 'point')}, {text}."
                    for count, text in conditions if count]
