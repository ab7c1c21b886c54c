"""What a paper's methods section needs to say of a sweep."""

from .summary import Json, Study
from .tables import Cell, Table
from .wording import Value, counted

_MOST_LISTED = 16
# The one place where even the preset `published` departs from the paper by choice.
_INTEGRATOR = {"name": "integrator", "meaning": "method of the 1 ms step", "unit": "",
               "published": "heun", "set_by": "preset"}


def _changes(study: Study) -> list[Json]:
    origin = study.provenance
    others = [change for change in origin["changes"] if change["name"] != "integrator"]
    used = sorted({study.parameter(point, "integrator") for point in study.points})
    return others if used == ["heun"] else [{**_INTEGRATOR, "values": used}, *others]


def _text(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


def _values_text(change: Json) -> str:
    values = list(map(_text, change["values"]))
    if len(values) > _MOST_LISTED:
        return f"{len(values):,} values from {values[0]} to {values[-1]}"
    return " and ".join(filter(None, (", ".join(values[:-1]), values[-1])))


def changes_table(study: Study) -> Table:
    return Table("changes", "Every value that differs from the paper's, and every value of a "
                 "phase. Where the paper has no such parameter, its column holds the value of the "
                 "preset published.",
                 ["parameter", "here", "the paper's", "unit", "set by", "meaning"],
                 [[Cell(change["name"]), Cell(_values_text(change)),
                   Cell(_text(change["published"])), Cell(change["unit"]),
                   Cell(f"the {change['set_by']}"), Cell(change["meaning"])]
                  for change in _changes(study)])


def paragraph(study: Study) -> str:
    changes = "; ".join(f"{change['name']} = {_values_text(change)} {change['unit']}".strip()
                        for change in _changes(study))
    counts = sorted({point.realizations for point in study.points})
    realizations = f"{counts[0]} to " * (len(counts) > 1) + counted(counts[-1], "realization")
    points = f" at each of {len(study.points):,} settings" * (len(study.points) > 1)
    sentences = [
        "We simulated the cerebellar ring network of Kim and Lim (arXiv:2006.14933) with "
        f"blinksweep {study.provenance['version']} (commit {study.provenance['commit']}), from its "
        f"preset {study.preset} and with the seed {study.seed}.",
        f"We ran {realizations} of the random network{points}.",
        "All parameters had the paper's values" + (f", except: {changes}." if changes else ".")]
    if any(point.draft for point in study.points):
        sentences.append("Runs with draft.trials above 0 are approximate: only that many trials of "
                         "the granular layer were simulated, and later trials reused their spikes.")
    return " ".join(sentences)
