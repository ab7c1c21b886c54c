"""Several results files as one study, with the file as one more axis. No statistic is pooled."""

import itertools
from collections import ChainMap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Optional

from .summary import MOST_COMPARED, Curve, Json, Point, Result, Study
from .wording import Value


class Part(NamedTuple):
    name: str
    study: Study
    first_point: int  # its number among those of all parts

    def value(self, point: Point, name: str) -> Optional[Value]:
        """None if the parameter belongs to another file's protocol."""
        values: ChainMap[str, Value] = ChainMap(
            {"file": self.name}, point.fields, self.study.provenance["parameters"], {"member": 0})
        return values.get(name)

    def renumbered(self, fields: Json, label: str = "") -> Json:
        return {**fields, "points": [self.first_point + number for number in fields["points"]],
                "label": ", ".join(filter(None, (self.name, label)))}


def _names(paths: Sequence[str]) -> list[str]:
    stems = [Path(path).stem for path in paths]
    return stems if len(set(stems)) == len(stems) else list(paths)


def _joined_document(parts: Sequence[Part]) -> Json:
    axes = {"file": {"name": "file", "unit": ""}}
    for part in parts:
        for axis in part.study.axes:
            if all(other.value(other.study.points[0], axis.name) is not None for other in parts):
                axes[axis.name] = {"name": axis.name, "unit": axis.unit}
    running = {axis.name for part in parts for axis in part.study.running_axes}
    fixed = dict.fromkeys(axes.keys() - running)

    points: list[Json] = []
    curves, pooled = [], []
    for part in parts:
        study = part.study
        points += [{**point.fields, "point": part.first_point + point.number,
                    **{name: part.value(point, name) for name in axes}} for point in study.points]
        curves += [{**part.renumbered(curve.fields, curve.label), "fixed": fixed}
                   for curve in study.curves]
        pooled += [{**part.renumbered(result.fields, study.setting_of(result)),
                    "members": [part.renumbered(member.fields) for member in result.members]}
                   for result in study.pooled]
    first = parts[0].study.document
    return {**first, "axes": list(axes.values()), "points": points, "correlations": curves,
            "claim": {**first["claim"], "along": pooled, "across": []}, "sensitivity": [],
            "preset": " and ".join(dict.fromkeys(part.study.preset for part in parts)),
            "compares_varieties": any(part.study.compares_varieties for part in parts),
            "warnings": [f"{part.name}: {warning}"
                         for part in parts for warning in part.study.warnings]}


class Combined(Study):
    def __init__(self, studies: Sequence[Study], paths: Sequence[str]) -> None:
        firsts = itertools.accumulate((len(study.points) for study in studies), initial=0)
        self.parts = list(map(Part, _names(paths), studies, firsts))
        super().__init__(_joined_document(self.parts))
        self.is_ensemble = any(study.is_ensemble for study in studies)
        if len({study.unrelated_matching_sd for study in studies}) > 1:
            self.warnings.append("The files differ in their time bins, so M and T_d do not mean "
                                 "the same in all. The level of unrelated patterns is that of "
                                 f"{self.parts[0].name}.")

    def _curve(self, fields: Json, claim: Result, pooled: Result) -> Curve:
        return Curve(fields, super()._curve(fields, claim, pooled).points, fields["label"], claim,
                     pooled)

    def _own(self, point: Point) -> tuple[Study, Point]:
        part = next(part for part in reversed(self.parts) if part.first_point <= point.number)
        return part.study, part.study.points[point.number - part.first_point]

    def setting_of(self, result: Result) -> str:
        return str(result.fields["label"])

    def preset_of(self, point: Point) -> str:
        return self._own(point)[0].preset

    def parameter(self, point: Point, name: str) -> object:
        study, own = self._own(point)
        return study.parameter(own, name)

    @property
    def has_protocol(self) -> bool:
        return any(part.study.has_protocol for part in self.parts)

    @property
    def extent(self) -> str:
        return ". ".join(f"{part.name}: {part.study.extent}" for part in self.parts)

    def _nearest_to_presets(self) -> list[Point]:
        return [self.points[part.first_point + part.study.point_to_show(None).number]
                for part in self.parts if part.study.finished]

    def point_to_show(self, chosen: Optional[int]) -> Point:
        if chosen is not None:
            return self.points[chosen]
        return (self._nearest_to_presets() or self.points)[0]

    def points_to_compare(self, shown: Point) -> list[Point]:
        if len(self.finished) <= MOST_COMPARED:
            return super().points_to_compare(shown)
        return self._nearest_to_presets()
