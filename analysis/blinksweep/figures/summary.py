"""A typed view of `blinksweep summary --detail`. What is undefined there is NaN here."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import methodcaller
from typing import Any, NamedTuple, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import NothingToDraw
from .wording import Label, Value, counted, distinct_names, number, verbatim, with_unit

Floats = NDArray[np.float64]
Json = dict[str, Any]
Item = TypeVar("Item")

MOST_COMPARED = 6  # points side by side, unless the user chooses more

# The key under which a curve has each measure's correlation with L_e*.
R_OF_PREDICTOR = {"variety": "r", "matching_sd": "r_matching_sd",
                  "time_contrast": "r_time_contrast"}


def floats(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


def evenly_spaced(items: Sequence[Item], most: int) -> list[Item]:
    """At most `most` evenly spaced items, with the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, most)]


class Estimate(NamedTuple):
    """An open end is infinite."""

    value: float
    low: float
    high: float

    @property
    def defined(self) -> bool:
        return math.isfinite(self.value)

    @property
    def interval(self) -> str:
        if not self.defined or math.isnan(self.low):
            return ""
        if math.isinf(self.low):
            return "[unbounded]"
        high = "unbounded" if math.isinf(self.high) else number(self.high)
        return f"[{number(self.low)}, {high}]"

    def __str__(self) -> str:
        return f"{number(self.value)} {self.interval}".strip()

    def equation(self, symbol: str) -> str:
        return f"{symbol} = {self}" if self.defined else f"{symbol} is undefined"


class EstimateOrNever(Estimate):
    """Of the time of something that may never happen."""

    @property
    def interval(self) -> str:
        return f"[{number(self.low)}, or never]"


@dataclass(frozen=True, eq=False)
class Record:
    fields: Json

    @property
    def realizations(self) -> int:
        return int(self.fields["realizations"])

    def estimate(self, name: str) -> Estimate:
        value, low, high = floats([self.fields[name + end] for end in ("", "_low", "_high")])
        open_ends = self.fields.get("open_ends", {})
        kind = EstimateOrNever if open_ends.get(f"{name}_high") == "never" else Estimate
        return kind(value, -math.inf if f"{name}_low" in open_ends else low,
                    math.inf if f"{name}_high" in open_ends else high)


class Phase(Record):
    """Those of a point with no finished realization have only their names and measures."""

    @property
    def name(self) -> str:
        return str(self.fields["name"])

    @property
    def shown_name(self) -> str:
        return verbatim(self.name)

    @property
    def trials(self) -> range:
        """They count from 1."""
        first = self.fields["first_trial"]
        return range(first, first + self.fields["trials"])

    @property
    def late_trials(self) -> int:
        return int(self.fields["late_trials"])

    @property
    def has_puff(self) -> bool:
        return bool(self.fields["has_puff"])

    @property
    def intervals(self) -> list[float]:
        return list(self.fields["intervals"])

    @property
    def tone_duration(self) -> float:
        return float(self.fields["tone_duration"])

    @property
    def late_rate(self) -> Floats:
        """Three rows: the nucleus rate by bin, and the low and high ends of its interval."""
        return floats(self.fields["late_profile"]).T

    @property
    def late_eyelid(self) -> Floats:
        """The same rows for the eyelid, at even steps from the tone's onset to the stage's end."""
        return floats([[0, 0, 0], *self.fields["late_eyelid"]]).T


class Point(Record):
    @property
    def number(self) -> int:
        return int(self.fields["point"])

    @property
    def draft(self) -> bool:
        return bool(self.fields["draft"])

    @property
    def has_eyelid(self) -> bool:
        return bool(self.fields["has_eyelid"])

    @property
    def detail(self) -> Json:
        if not self.realizations:
            raise NothingToDraw(f"No realization of point {self.number} is done.")
        return dict(self.fields["detail"])

    @property
    def phases(self) -> list[Phase]:
        details = self.detail["phases"] if self.realizations else itertools.repeat({})
        return [Phase({**fields, **more}) for fields, more in zip(self.fields["phases"], details)]

    @property
    def paired_phase(self) -> Phase:
        """The one that the starred values come from."""
        return self.phases[int(self.detail["paired_phase"])]

    def phase_of(self, trial: int) -> Phase:
        return next(phase for phase in self.phases if trial in phase.trials)

    def value_on(self, axis: "Axis") -> Any:
        return self.fields[axis.name]

    def require_recorded(self, name: str) -> int:
        """How many realizations have a dataset; NothingToDraw if none has."""
        if not (count := int(self.detail["recorded"][name])):
            raise NothingToDraw(f"{name} is not recorded at point {self.number}: its tasks are "
                                "older than that dataset.")
        return count

    def by_trial(self, name: str) -> Floats:
        return floats(self.detail["by_trial"][name])

    def by_bin(self, name: str) -> Floats:
        return floats(self.detail["by_bin"][name])

    def group(self, name: str) -> dict[str, float]:
        values = self.detail["groups"][name]
        return dict(zip(values, floats(list(values.values()))))


class Result(Record):
    """How the claim's y goes with its x over some points."""

    @property
    def r(self) -> Estimate:
        return self.estimate("r")

    @property
    def verdict(self) -> str:
        return str(self.fields["verdict"])

    @property
    def members(self) -> list["Result"]:
        """Of a result along the axis: each member's own."""
        return [Result(fields) for fields in self.fields["members"]]

    def covers(self, point: Point) -> bool:
        return point.number in self.fields["points"]

    def r_text(self, symbol: str) -> str:
        lacks_interval = self.r.defined and np.isnan(self.r.low) and self.fields["realizations"] > 1
        return self.r.equation(symbol) + ", with no meaningful interval" * bool(lacks_interval)


class MemberValues(NamedTuple):
    """How the parameters go together over some members."""

    members: int
    names: list[str]
    rank_correlations: list[list[Optional[float]]]


@dataclass(frozen=True, eq=False)
class Curve(Record):
    """The points that one r is taken over, in the order of their axis."""

    points: list[Point]
    label: str
    claim: Result  # of these points alone
    pooled: Result  # with the other members' curves

    def r_text(self, name: str) -> str:
        """One of its correlations, with what a reader must know of it."""
        r = self.estimate(name)
        if r.defined and name == "r" and self.fields["too_few_varieties"]:
            return "r means nothing: V takes only two values"
        if r.defined and name == "r" and self.fields["unbounded_points"]:
            return f"r = {r}, with no meaningful interval"
        return r.equation("r")


class Effect(NamedTuple):
    """Of one sampled parameter on one measure."""

    measure: str
    parameter: str
    r: Estimate
    r_squared: float
    fixed: Json
    sample: str  # its ranges, if the file also holds other points
    sample_points: frozenset[int]

    def covers(self, point: Point) -> bool:
        if self.sample:
            return point.number in self.sample_points
        return all(point.fields[name] == value for name, value in self.fixed.items())


class Axis:
    def __init__(self, fields: Json, values: Iterable[Value]) -> None:
        self.name: str = fields["name"]
        self.unit: str = fields["unit"]
        self.scale: Optional[str] = fields.get("scale")  # "log" or "linear", if it is sampled
        self.on_grid = not fields.keys() & {"listed", "sampled"}
        self.label = with_unit(self.name, self.unit)
        self.names = distinct_names(set(values))
        self.values: list[Any] = sorted(self.names)

    def name_at(self, point: Point) -> str:
        return self.names[point.value_on(self)]

    def setting_at(self, point: Point) -> str:
        return f"{self.name} = {self.name_at(point)} {self.unit}".strip()


class Study:
    def __init__(self, document: Json) -> None:
        self.document = document
        self.compared: list[Point] = []  # if the user chose them
        self.preset: str = document["preset"]
        self.seed: int = document["seed"]
        self.stage_length: int = document["stage_length"]  # [ms] of a trial before its break
        self.trial_length: int = document["trial_length"]  # [ms]
        self.tasks: dict[str, int] = document["tasks"]
        self.warnings: list[str] = document["warnings"]
        self.compares_varieties: bool = document["compares_varieties"]
        self.answer: str = document["answer"]
        self.caveats: list[str] = document["caveats"]
        self.labels = {name: Label(**label) for name, label in document["labels"].items()}
        self.provenance: Json = document["provenance"]
        self.points = [Point(fields) for fields in document["points"]]
        self.finished = [point for point in self.points if point.realizations]
        # What is derived or set by the members follows from the others, so it is no axis to draw
        # along.
        set_by_members = [axis for axis in document["axes"]
                          if "of_members" in axis and axis["name"] != "member"]
        self.axes = [self._axis(axis) for axis in document["axes"]
                     if "formula" not in axis and axis not in set_by_members]
        self.derived = [self._axis(axis) for axis in document["axes"] if "formula" in axis]
        self.member_axes = [self._axis(axis) for axis in set_by_members]
        self.member_values = MemberValues(**document["member_values"])
        self.is_ensemble = self.member_values.members > 1
        self.unrelated_matching_sd: float = document["unrelated_matching_sd"]
        self.x: str = document["claim"]["x"]
        self.y: str = document["claim"]["y"]
        self.pooled = [Result(fields) for fields in document["claim"]["along"]]
        self.across = [Result(fields) for fields in document["claim"]["across"]]
        sampled = {axis["name"] for axis in document["axes"] if "sampled" in axis}
        self.sampled_axes = [axis for axis in self.axes if axis.name in sampled]
        self.effects = [Effect(row["measure"], row["parameter"], Record(row).estimate("r"),
                               float(floats(row["r_squared"])), row["fixed"], row.get("sample", ""),
                               frozenset(row.get("sample_points", ())))
                        for row in document.get("sensitivity", [])]

        fixed = document["correlations"][0]["fixed"]
        self.fixed_axes = [axis for axis in self.axes if axis.name in fixed]
        self.running_axes = [axis for axis in self.axes if axis.name not in fixed]
        # Listed points change several parameters at once, and so have no one axis.
        self.along = self.running_axes[0] if len(self.running_axes) == 1 else None
        results = {member.fields["points"][0]: (member, pooled)
                   for pooled in self.pooled for member in pooled.members}
        self.curves = [self._curve(fields, *results[fields["points"][0]])
                       for fields in document["correlations"]]

    def _axis(self, fields: Json) -> Axis:
        return Axis(fields, (point.fields[fields["name"]] for point in self.points))

    def _curve(self, fields: Json, claim: Result, pooled: Result) -> Curve:
        points = [self.points[index] for index in fields["points"]]
        if self.along:
            points.sort(key=methodcaller("value_on", self.along))
        return Curve(fields, points, settings(self.fixed_axes, points[0]), claim, pooled)

    def setting_of(self, result: Result) -> str:
        """What sets its points apart from those of the other results."""
        return settings([axis for axis in self.axes if axis.name in result.fields["fixed"]],
                        self.points[result.fields["points"][0]])

    def curve_through(self, point: Point) -> Curve:
        return next(curve for curve in self.curves if point in curve.points)

    def preset_of(self, point: Point) -> str:
        return self.preset

    def parameter(self, point: Point, name: str) -> Any:
        shared = self.provenance["parameters"]
        return shared[name] if name in shared else point.fields[name]

    @property
    def has_protocol(self) -> bool:
        """Or a cycle: anything but the paper's own kind of experiment."""
        return any(name.startswith(("protocol.", "isi."))
                   for name in self.provenance["preset_values"])

    def describe(self, point: Point) -> str:
        return f"point {point.number}" + (f" ({settings(self.axes, point)})" if self.axes else "")

    @property
    def along_name(self) -> str:
        if self.along:
            return self.along.name
        sampled = any(axis in self.sampled_axes for axis in self.running_axes)
        return f"the {'sampled' if sampled else 'listed'} points"

    @property
    def extent(self) -> str:
        """The preset, and how much of the sweep is done."""
        if not self.finished:
            return f"Preset {self.preset}; no task is done"
        counts = [point.realizations for point in self.points]
        fewest = f"{min(counts)} to " if min(counts) < max(counts) else ""
        each = " each" if len(counts) > 1 else ""
        members = f" of {self.member_values.members:,} members" if self.is_ensemble else ""
        return (f"Preset {self.preset}; {counted(len(counts), 'point')}{members}, "
                f"{fewest}{counted(max(counts), 'realization')}{each}")

    def points_to_compare(self, shown: Point) -> list[Point]:
        """All if they are few, or else some of one curve. The shown point and the one nearest to
        the preset, which is usually the control, are among them."""
        if len(self.finished) <= MOST_COMPARED:
            return [point for curve in self.curves for point in curve.points if point.realizations]
        curve = [point for point in self.curve_through(shown).points if point.realizations]
        pool = curve if len(curve) > 1 else self.finished
        musts = [point for point in (self.point_to_show(None), shown) if point.realizations]
        for count in range(MOST_COMPARED, 0, -1):
            chosen = dict.fromkeys([*musts, *evenly_spaced(pool, count)])
            if len(chosen) <= MOST_COMPARED:
                break
        return sorted(chosen, key=lambda point: pool.index(point) if point in pool else -1)

    def point_to_show(self, chosen: Optional[int]) -> Point:
        """The chosen point, or else the finished one nearest to the preset."""
        if chosen is not None:
            return self.points[chosen]

        def distance(point: Point) -> tuple[float, float]:
            relative = absolute = 0.0
            for axis in self.axes + self.member_axes:
                if axis.name == "member":
                    continue
                value, preset = point.value_on(axis), self.provenance["preset_values"][axis.name]
                if isinstance(value, str):
                    relative += value != preset
                elif value != preset:
                    relative += abs(value - preset) / (abs(value) + abs(preset))
                    absolute += abs(value - preset)  # decides where the preset's value is 0
            return relative, absolute

        return min(self.finished or self.points, key=distance)


def settings(axes: Sequence[Axis], point: Point) -> str:
    return ", ".join(axis.setting_at(point) for axis in axes)


def estimates(points: Sequence[Point], name: str) -> Floats:
    """Three rows: the values, and the low and high ends of their intervals."""
    return floats([point.estimate(name) for point in points]).reshape(-1, 3).T
