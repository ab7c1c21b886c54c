"""A typed view of `blinksweep summary --detail` for a fit. What is undefined there is NaN here."""

import math
import shlex
from typing import NamedTuple, Optional

from .summary import Estimate, Floats, Json, Record, floats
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


class Target:
    def __init__(self, fields: Json, label: Label) -> None:
        self.kind = next(kind for kind in _KINDS if kind in fields)
        self.level: float = fields[self.kind]
        self.within: float = fields["within"]
        self.subject = _with_phases_marked(fields["subject"], [fields])
        self.demand: str = fields["demand"]
        self.label = with_unit(fields["measure"], label.unit)


class PointFit:
    def __init__(self, fields: Json) -> None:
        self.number: int = fields["point"]
        self.fixed: dict[str, Value] = fields["fixed"]
        self.label = settings_text(self.fixed)
        self.draft: bool = fields.get("draft", False)  # of the search; its check is exact
        self.best: dict[str, float] = fields["best"] or {}  # empty if there is no answer
        self.at_edge: list[str] = fields["at_edge"]
        self.evaluations: int = fields["evaluations"]
        self.losses: Floats = floats(fields["history"]["loss"])  # NaN for a bad candidate
        self.candidates: Floats = floats(fields["history"]["candidate"])  # [evaluation, varied]
        targets = fields["targets"]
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
        self.vary = [Varied(name, with_unit(name, item["unit"]), (item["from"], item["to"]),
                            item["scale"]) for name, item in plan["vary"].items()]
        self.targets = [Target(fields, Label(**document["labels"][fields["measure"]]))
                        for fields in plan["targets"]]
        self.points = [PointFit(fields) for fields in document["fits"]]
        self.has_drafts = any(point.draft for point in self.points)
        self.extent = (f"Preset {document['preset']}; searched on "
                       f"{counted(document['realizations'], 'realization')}, and "
                       f"{'checked' if document['finished'] else 'yet to be checked'} on "
                       f"{plan['check_realizations']} more")

    def earlier_command(self, index: int, sweep: str, results: str) -> str:
        """The command that runs one of the earlier sources."""
        overrides = self.earlier_sources[index]["overrides"]
        return shlex.join(["mpirun", "blinksweep", "fit", sweep, f"--output={results}",
                           *(word for override in overrides for word in ("--set", override))])
