"""Stores what the manual uses of a finished sweep or fit, with where it came from.

usage: store_results.py PROGRAM RESULTS.h5 STUDIES/GROUP/NAME.csv
"""

import json
import math
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import h5py

import ensemble_sweeps
import fingerprints
import result_files
from blinksweep.figures.summary import Json, Record
from draft_accuracy import NETWORKS, TOLERANCES
from result_files import INTERVALS, Row
from scorecard import PAPER, UNTRAINED_OLIVE
from verdicts import OUTCOMES, PREDICTORS


class Columns(NamedTuple):
    """What is kept of a sweep, beside the values of its axes."""

    estimates: Sequence[str] = ()  # each with its interval
    values: Sequence[str] = ()  # without one
    claims: Sequence[tuple[str, str]] = ()  # the claim for each x and y, in a file of its own
    by_phase: bool = False  # each phase has a row, with its own measures where it has them
    eyelids: Sequence[str] = ()  # the phases whose late eyelid is kept, in a file of its own


_DRAFT_CHECK = Columns((*TOLERANCES, "response_share", "late_cn_rate"), by_phase=True)
_ENSEMBLE = Columns(
    (*PREDICTORS, *OUTCOMES),
    (*(name for name in PAPER if name not in OUTCOMES), UNTRAINED_OLIVE, "naive_efficiency",
     "matching_mean", "matching_sd", "time_contrast", "gr_ripple", "go_rate_trial"),
    claims=[(x, y) for y in OUTCOMES for x in PREDICTORS])
_ANIMALS = {
    "training": Columns(("cr_share", "late_cr_share", "cr_amplitude", "probe_peak_time",
                         "trials_to_cr_criterion", "io_rate_break", "pc_rate_break"),
                        by_phase=True, eyelids=("session10", "test")),
    "relearning": Columns(["cr_share"], by_phase=True),
    "trace": Columns(["late_cr_share"])}

COLUMNS = {
    **dict.fromkeys(ensemble_sweeps.DESCRIPTIONS, _ENSEMBLE),
    "study-timed": Columns(("matching_sd", "efficiency"), claims=[
        (x, "efficiency") for x in ("variety_angle", "matching_sd")]),
    **{f"draft-check-{name}": _DRAFT_CHECK for name in NETWORKS},
    "scorecard": Columns((*PAPER, "response_centre"), (
        "naive_efficiency", "late_cn_rate", "residual_response", "go_rate_trial", "time_contrast")),
    "scorecard-olive": Columns([UNTRAINED_OLIVE]),
    "scorecard-steady": Columns((*PAPER, "gr_ripple", "response_centre"), (
        "peak_time", "naive_efficiency", "late_cn_rate", "residual_response", "go_rate_trial",
        "time_contrast", "pattern_variety"), by_phase=True),
    "scorecard-steady-olive": Columns([UNTRAINED_OLIVE]),
    **dict.fromkeys(("study-published", "optimum"),
                    Columns(values=(*PAPER, UNTRAINED_OLIVE, "efficiency", "time_contrast"))),
    "study-calibrated": Columns(values=("efficiency", "naive_efficiency")),
    "experiment-savings": Columns(["trials_to_criterion"], by_phase=True),
    "experiment-lesion": Columns(["late_cn_rate"], by_phase=True),
    **{f"experiment-{name}{suffix}": columns
       for name, columns in _ANIMALS.items() for suffix in ("", "-steady")},
    "experiment-training-draft": Columns(values=("cr_share", "cr_amplitude"), by_phase=True),
    "experiment-nucleus-rates": Columns(
        values=("trials_to_criterion", "late_response_share", "response_centre"), by_phase=True),
}


def _with_intervals(fields: Json, names: Iterable[str]) -> Row:
    return {name + end: None if math.isnan(value) else float(value) for name in names
            for end, value in zip(("", "_low", "_high"), Record(fields).estimate(name))}


def _point_rows(summary: Json, columns: Columns) -> list[Row]:
    # The members' own values are stored with their fit.
    axes = [axis["name"] for axis in summary["axes"]
            if axis["name"] == "member" or not axis.get("of_members")]
    axes = ["point"] * bool(columns.eyelids) + axes
    return [{**{name: point[name] for name in axes},
             **({"phase": fields["name"]} if columns.by_phase else {}),
             "realizations": point["realizations"],
             **_with_intervals(fields, columns.estimates),
             **{name: fields[name] for name in columns.values}}
            for point in summary["points"]
            for phase in (point["phases"] if columns.by_phase else [{}])
            for fields in [{**point, **phase}]]


def _eyelid_rows(summary: Json, phases: Sequence[str]) -> list[Row]:
    """There is a column for each sample, named by its time."""
    return [{"point": point["point"], "phase": phase["name"],
             **{str(summary["stage_length"] * place // len(eyelid)): round(value, 4)
                for place, (value, _, _) in enumerate(eyelid, start=1)}}
            for point in summary["points"]
            for phase, detail in zip(point["phases"], point["detail"]["phases"])
            if phase["name"] in phases and (eyelid := detail["late_eyelid"])]


def _claim_rows(claim: Json) -> list[Row]:
    """The pooled r along p_c, each member's own, and r across the members at each p_c that
    has several."""
    (along,) = claim["along"]
    results = [("pooled", along), *(("along", member) for member in along["members"]),
               *(("across", {**entry, **entry["fixed"]}) for entry in claim["across"]
                 if len(entry["points"]) > 1)]
    return [{"x": claim["x"], "y": claim["y"], "direction": direction,
             **{name: result.get(name) for name in ("member", "p_c")},
             **_with_intervals(result, ("r", "partial_r")),
             **{name: result.get(name) for name in ("verdict", "members_used", "members_left_out",
                                                    "peak", "peak_low", "peak_high")}}
            for direction, result in results]


def _of_member(fit: Json) -> Row:
    """Whether it is kept, and what it reached on unseen realizations."""
    return {"member": fit["member"], "required_met": fit["required_met"],
            **{target["measure"]: target["reached"] for target in fit["targets"]}}


def _fit_rows(summary: Json) -> list[Row]:
    is_ensemble = any(fit["member"] for fit in summary["fits"])
    return [{**(_of_member(fit) if is_ensemble else {}), **fit["fixed"], **fit["best"],
             "at_edge": " ".join(fit["at_edge"]),
             "missed": " ".join(target["measure"] for target in fit["targets"]
                                if not target["met"])} for fit in summary["fits"]]


def _is_finished(summary: Json) -> bool:
    if "fits" in summary:
        return bool(summary["finished"])
    return bool(summary["tasks"]["done"] == summary["tasks"]["total"])


def _commit_of(program: str) -> str:
    """That of the program which summarises, since the intervals are its work."""
    lines = subprocess.run([program, "--version"], stdout=subprocess.PIPE, check=True, text=True)
    return lines.stdout.split("commit: ")[1].split()[0]


def _summary_of(program: str, results: Path, *options: str) -> Json:
    summary: Json = json.loads(subprocess.run(
        [program, "summary", str(results), "--format", "json", *options],
        stdout=subprocess.PIPE, check=True).stdout)
    return summary


def write_tables(summary: Json, claims: Sequence[Json], origin: Row, path: Path) -> None:
    """`origin` has the columns that say what made the results."""
    if "fits" in summary:
        tables = {path: _fit_rows(summary)}
    else:
        columns = COLUMNS[path.stem]
        tables = {path: _point_rows(summary, columns)}
        if columns.eyelids:
            tables[result_files.eyelid_path(path)] = _eyelid_rows(summary, columns.eyelids)
        if claims:
            tables[result_files.correlation_path(path)] = [
                row for claim in claims for row in _claim_rows(claim)]
    for target, rows in tables.items():
        has_intervals = any(name.endswith("_low") for name in rows[0])
        method = {"intervals": INTERVALS} if has_intervals else {}
        result_files.write(target, [{**row, **method, **origin} for row in rows])


def store(program: str, results: Path, path: Path) -> None:
    columns = COLUMNS.get(path.stem, Columns())
    summary = _summary_of(program, results, *["--detail"] * bool(columns.eyelids))
    if not _is_finished(summary):
        sys.exit(f"{results} is unfinished, so it is not stored")
    if "fits" not in summary and path.stem not in COLUMNS:
        sys.exit(f"{path.stem} needs a line in COLUMNS of studies/store_results.py")
    with h5py.File(results, "r") as file:
        preset = file.attrs["preset"].decode()
        version = int(file.attrs["model_version"])
    root = path.parent.parent
    # With every preset in it, one fingerprint serves all the results of one model.
    fingerprint = fingerprints.take(program, version, {preset, *fingerprints.presets_in_use(root)})
    if not fingerprint.golden:
        sys.exit(f"model_version {version} has no golden hashes; scripts/generate adds them")
    claims = [_summary_of(program, results, "--x", x, "--y", y)["claim"] for x, y in columns.claims]
    origin = {"preset": preset, "commit": _commit_of(program), "model_version": version,
              "fingerprint": fingerprints.save(fingerprint, root)}
    write_tables(summary, claims, origin, path)
    fingerprints.remove_unused(root)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    store(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]).resolve())
