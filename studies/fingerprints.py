"""Ties stored results to the model that made them.

A fingerprint is a copy of the golden hashes and of the presets' values, taken when a result is
stored. The result is stale once something in that copy has changed. What is new does not count.
"""

import hashlib
import json
import subprocess
from pathlib import Path
from typing import NamedTuple

import result_files
from result_files import FINGERPRINTS, STUDIES

GOLDEN = STUDIES.parent / "tests" / "golden.json"
BASE_PRESET = "published"  # the others are lists of changes to it

Values = dict[str, str]


class Fingerprint(NamedTuple):
    golden: dict[str, Values]  # for each case, the hash of each dataset
    presets: dict[str, Values]  # all values of the base preset, and the changes of the others

    def preset(self, name: str) -> Values:
        return {**self.presets[BASE_PRESET], **self.presets[name]}


def _preset_values(program: str, preset: str) -> Values:
    table = json.loads(subprocess.run([program, "params", "--preset", preset, "--json"],
                                      stdout=subprocess.PIPE, check=True).stdout)
    return {name: str(entry["value"]) for name, entry in table.items()}


def presets_in_use(root: Path) -> set[str]:
    return {result_files.read(path)[0]["preset"] for path in result_files.all_paths(root)}


def take(program: str, model_version: int, presets: set[str]) -> Fingerprint:
    """It has no hashes if tests/golden.json does not know the version."""
    base = _preset_values(program, BASE_PRESET)
    changes = {preset: dict(_preset_values(program, preset).items() - base.items())
               for preset in presets - {BASE_PRESET}}
    return Fingerprint(json.loads(GOLDEN.read_text()).get(str(model_version), {}),
                       {BASE_PRESET: base, **changes})


def save(fingerprint: Fingerprint, root: Path) -> str:
    """Returns its name, which is a hash of its content."""
    lines = [f"{kind},{name},{' '.join(map('='.join, sorted(values.items())))}\n"
             for kind, table in fingerprint._asdict().items()
             for name, values in sorted(table.items())]
    text = "".join(["kind,name,values\n", *lines])
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    (root / FINGERPRINTS).mkdir(exist_ok=True)
    (root / FINGERPRINTS / f"{digest}.csv").write_text(text)
    return digest


def load(digest: str, root: Path) -> Fingerprint:
    fingerprint = Fingerprint({}, {})
    for line in (root / FINGERPRINTS / f"{digest}.csv").read_text().splitlines()[1:]:
        kind, name, values = line.split(",")
        getattr(fingerprint, kind)[name] = dict(pair.split("=") for pair in values.split())
    return fingerprint


def remove_unused(root: Path) -> None:
    used = {result_files.read(path)[0]["fingerprint"] for path in result_files.all_paths(root)}
    for path in (root / FINGERPRINTS).glob("*.csv"):
        if path.stem not in used:
            path.unlink()


def _differing(then: Values, now: Values) -> list[str]:
    return sorted(name for name, value in then.items() if now.get(name) != value)


def why_stale(path: Path, model_version: int, now: Fingerprint) -> str:
    """Empty if today's model would give these results again."""
    origin = result_files.read(path)[0]
    if origin["model_version"] != model_version:
        return f"model_version was {origin['model_version']:g}, and is now {model_version}"
    then, preset = load(origin["fingerprint"], path.parent.parent), origin["preset"]
    # The base value of a new parameter gives the old behaviour, so only another value counts.
    values_then = {**now.presets[BASE_PRESET], **then.preset(preset)}
    if parameters := _differing(values_then, now.preset(preset)):
        return f"the preset {preset} has changed in {', '.join(parameters)}"
    if cases := [repr(case) for case, hashes in then.golden.items()
                 if _differing(hashes, now.golden.get(case, {}))]:
        return f"the golden hashes have changed for {', '.join(cases)}"
    return ""


def stale_report(root: Path, model_version: int, now: Fingerprint) -> str:
    """Which stored results are stale, why, and how to make them again. Empty if none is."""
    stale: dict[tuple[str, str], list[str]] = {}
    for path in result_files.all_paths(root):
        if reason := why_stale(path, model_version, now):
            stale.setdefault((path.parent.name, reason), []).append(path.name)
    return "".join(
        f"Stale in studies/{group}: {', '.join(names)}\n  Why: {reason}.\n"
        f"  Undo that, or run `studies/{group}/run NEW_FOLDER` and then correct the manual.\n"
        for (group, reason), names in stale.items())
