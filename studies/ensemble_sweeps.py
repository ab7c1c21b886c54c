"""Writes a sweep file of the ensemble study from the stored results, by the rules of its plan.

usage: ensemble_sweeps.py FOLDER NAME > sweeps/NAME.yaml
"""

import math
import sys
from collections.abc import Sequence
from pathlib import Path

import result_files
from result_files import Row
from scorecard import P_C

P_C_VALUES = [0.003, 0.0053, 0.0094, 0.017, P_C, 0.053, 0.094, 0.17, 0.3]
EXACT_P_C_VALUES = [0.0094, P_C, 0.094]
EQUAL_DRIVE_MEMBERS = 8
DRIVE_WEIGHTS = ("gr_pc.weight", "gr_bc.weight")

PLAIN = "study-ensemble"
ANCHOR = "study-ensemble-anchor"
EQUAL_DRIVE = "study-ensemble-equal-drive"
EXACT = "study-ensemble-exact"
DESCRIPTIONS = {
    PLAIN: "The members that were fitted at p_c = 0.029, along p_c.",
    ANCHOR: "The members that were fitted at p_c = 0.1, along p_c.",
    EQUAL_DRIVE: "Some members, with the same input to their Purkinje cells at every p_c.",
    EXACT: "Exact runs of a quarter of the members, to set beside their drafts."}


def kept_members(folder: Path, name: str) -> list[Row]:
    fit = "fit-ensemble-anchor" if name == ANCHOR else "fit-ensemble"
    return [row for row in result_files.read(folder / f"{fit}.csv") if row["required_met"]]


def chosen_places(name: str, kept: int) -> list[int]:
    """Which of the kept members a sweep has: all, or some that are evenly spaced."""
    count = {EQUAL_DRIVE: EQUAL_DRIVE_MEMBERS, EXACT: math.ceil(kept / 4)}.get(name, kept)
    return [round(place * (kept - 1) / max(count - 1, 1)) for place in range(count)]


def _number(value: float) -> str:
    """YAML 1.1 takes 1e-05 for a word."""
    digits, mark, exponent = f"{value:.6g}".partition("e")
    return digits + (".0" if mark and "." not in digits else "") + mark + exponent


def _row(values: Row) -> str:
    return "  - {" + ", ".join(f"{name}: {_number(value)}" for name, value in values.items()) + "}"


def _equal_drive_points(folder: Path, kept: Sequence[Row], places: Sequence[int]) -> list[str]:
    rate = {(row["member"], row["p_c"]): row["gr_rate_trial"]
            for row in result_files.read(folder / f"{PLAIN}.csv")}
    return [_row({"member": member, "p_c": p_c,
                  **{name: kept[place][name] * rate[place, P_C] / rate[place, p_c]
                     for name in DRIVE_WEIGHTS}})
            for member, place in enumerate(places) for p_c in P_C_VALUES]


def sweep_text(folder: Path, name: str) -> str:
    kept = kept_members(folder, name)
    places = chosen_places(name, len(kept))
    in_points = DRIVE_WEIGHTS if name == EQUAL_DRIVE else ()
    lines = ["# yaml-language-server: $schema=sweep.schema.json",
             f"# {DESCRIPTIONS[name]} studies/ensemble/run writes this file.",
             "preset: steady", "seed: 50", "realizations: 8",
             "parameters:", f"  draft.trials: {0 if name == EXACT else 24}", "members:"]
    for member in (kept[place] for place in places):
        values = {key: value for key, value in member.items()
                  if "." in key and key not in in_points}
        lines.append(f"{_row(values)}  # the fit's member {member['member']:g}")
    if name == EQUAL_DRIVE:
        lines += ["points:", *_equal_drive_points(folder, kept, places)]
    else:
        lines += ["axes:", f"  p_c: {EXACT_P_C_VALUES if name == EXACT else P_C_VALUES}"]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[2] not in DESCRIPTIONS:
        sys.exit(__doc__)
    print(sweep_text(Path(sys.argv[1]), sys.argv[2]), end="")
