"""A typed view of `blinksweep summary --detail` for a fit. What is undefined there is NaN here."""

import math
from typing import NamedTuple, Optional

from .summary import Estimate, Floats, Json, MemberValues, Record, floats
from .wording import Label, Value, counted, number, verbatim, with_unit

_KINDS = ("value", "at_least", "at_most")


def settings_text(values: dict[str, Value]) -> str:
    return ", ".join(f"{name} = {value if isinstance(value, str) else number(value, 4)}"
                     for name, value in values.items())


def _with_phases_marked(text: str, targets: list[Json]) -> str:
    """A target is named as in "timing in relearning"."""
    for target in targets:
        if target["phase"]:
            start = f"{target['measure']} in "
            text = text.replace(start + target["phase"], start + verbatim(target["phase"]))
    return text


class Varied(NamedTuple):
    name: str
    label: str
    ends: tuple[float, float]
    scale: str


class Stage(NamedTuple):
    name: str  # empty in a fit without stages
    vary: list[Varied]


def _ranges(vary: Json) -> list[Varied]:
    return [Varied(name, with_unit(name, item["unit"]), (item["from"], item["to"]), item["scale"])
            for name, item in vary.items()]


def _kind_of(target: Json) -> str:
    return next(kind for kind in _KINDS if kind in target)


class Target:
    def __init__(self, fields: Json, label: Label) -> None:
        self.kind = _kind_of(fields)
        self.within: float = fields["within"]
        stage = f"{verbatim(fields['stage'])}: " if "stage" in fields else ""
        self.subject = stage + _with_phases_marked(fields["subject"], [fields])
        self.demand: str = fields["demand"]
        self.conditions: dict[str, Value] = {
            **fields["at"], **{key: fields[key] for key in ("phase", "stage") if fields.get(key)}}
        self.units: dict[str, str] = fields["units"]  # of the parameters among them
        self.label = with_unit(fields["measure"], label.unit)


class Search:
    """Of one point in one stage."""

    def __init__(self, fields: Json) -> None:
        self.best: dict[str, float] = fields["best"] or {}  # empty if there is no answer
        self.evaluations: int = fields["evaluations"]
        self.losses: Floats = floats(fields["history"]["loss"])  # NaN for a bad candidate
        self.candidates: Floats = floats(fields["history"]["candidate"])  # [evaluation, varied]


class PointFit:
    def __init__(self, fields: Json, of_ensemble: bool) -> None:
        self.number: int = fields["point"]
        self.fixed: dict[str, Value] = {**({"member": fields["member"]} if of_ensemble else {}),
                                        **fields["fixed"]}
        self.label = settings_text(self.fixed)
        self.counts: bool = fields["required_met"] is not False  # in an ensemble's answer
        self.draft: bool = fields.get("draft", False)  # of the search; its check is exact
        self.best: dict[str, float] = fields["best"] or {}  # empty if there is no answer
        self.at_edge: list[str] = fields["at_edge"]
        self.evaluations: int = fields["evaluations"]
        self.searches = [Search(stage) for stage in fields.get("stages", [fields])]
        targets = fields["targets"]
        self.levels: list[float] = [target[_kind_of(target)] for target in targets]
        self.searched: Floats = floats([target["searched"] for target in targets])
        self.reached = [Record(target).estimate("reached") for target in targets]
        self.met: list[Optional[bool]] = [target["met"] for target in targets]
        # What a draft of the check reached. It is undefined unless the search was a draft.
        self.draft_reached = [Record(target).estimate("draft_reached") if "draft_reached" in target
                              else Estimate(math.nan, math.nan, math.nan) for target in targets]
        self.draft_disagrees = [bool(target.get("draft_disagrees")) for target in targets]


class Fit:
    def __init__(self, document: Json) -> None:
        plan = document["fit"]
        self.seed: int = document["seed"]
        self.answer: str = document["answer"]
        self.warnings = [_with_phases_marked(warning, plan["targets"])
                         for warning in document["warnings"]]
        self.source: Json = document["source"]
        self.earlier_sources: list[Json] = document["earlier_sources"]
        self.vary = _ranges(plan["vary"])
        self.stages = [Stage(stage.get("name", ""), _ranges(stage["vary"]))
                       for stage in plan.get("stages", [plan])]
        self.is_ensemble = "members" in plan
        self.member_values = [MemberValues(**fields) for fields in document["member_values"]]
        self.targets = [Target(fields, Label(**document["labels"][fields["measure"]]))
                        for fields in plan["targets"]]
        self.points = [PointFit(fields, self.is_ensemble) for fields in document["fits"]]
        self.has_drafts = any(point.draft for point in self.points)
        checked = "checked" if document["finished"] else "yet to be checked"
        self.extent = f"Preset {document['preset']}; " + (
            f"searched in {counted(len(self.stages), 'stage')}, and {checked} on unseen "
            "realizations" if "stages" in plan else
            f"searched on {counted(document['realizations'], 'realization')}, and {checked} on "
            f"{plan['check_realizations']} more")
