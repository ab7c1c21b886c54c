"""`simulate`: rows of parameters in, rows of measures out."""

from __future__ import annotations

import functools
import hashlib
import json
import secrets
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

from .commands import common_options, execute
from .errors import InputError, ProgramError
from .inputs import plain
from .launch import Launcher
from .program import PathLike, Program, find_program, path_word
from .results import read_summary

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]
_MOST_PHASES = 100


def _flat(row: Mapping[str, Any], prefix: str = "") -> Row:
    """With dotted names in lower case, as the program reads them."""
    found: Row = {}
    for key, value in row.items():
        name = prefix + key.lower().strip()
        cells = _flat(value, f"{name}.") if isinstance(value, dict) else {name: value}
        if twice := found.keys() & cells.keys():
            raise InputError(f"a row gives {twice.pop()} twice; remove one")
        found.update(cells)
    return found


def _rows_of(given: Any) -> list[Row]:
    rows = plain(given, "rows")
    if isinstance(rows, dict):  # columns, in which a single value holds for every row
        cells = _flat(rows)
        lengths = {len(column) for column in cells.values() if isinstance(column, list)} or {1}
        if len(lengths) > 1:
            raise InputError("the columns of rows differ in length; give them equal lengths")
        rows = [{name: column[row] if isinstance(column, list) else column
                 for name, column in cells.items()} for row in range(lengths.pop())]
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError("rows needs the parameters' names: give a DataFrame, a list of dicts or a "
                         "dict of columns. For an array, use "
                         "pandas.DataFrame(array, columns=names)")
    return [_flat(row) for row in rows]


def _as_compared(value: Any) -> str:
    """The program takes values that agree to 12 digits as equal."""
    try:
        return f"{float(value) + 0.0:.11e}"
    except (TypeError, ValueError):
        return str(value).strip().lower()


def _with_own_noise(rows: list[Row]) -> list[Row]:
    """Each repeat of a row gets the next `replicate`. A column that some rows lack may have the
    same value there, and the settings of measures and drafts do not change the noise."""
    deciding = [name for name in rows[0] if all(name in row for row in rows)
                and not name.startswith(("measure.", "draft.", "replicate"))]
    taken: dict[tuple[str, ...], set[Any]] = {}
    numbered = []
    for row in rows:
        used = taken.setdefault(tuple(_as_compared(row[name]) for name in deciding), set())
        replicate = row.get("replicate", len(used))
        while replicate in used:
            replicate += 1
        used.add(replicate)
        numbered.append({**row, "replicate": replicate})
    return numbered


@functools.cache
def _measure_names(program: Program) -> dict[str, list[str]]:
    scopes = json.loads(program.output("params", "--measures", "--json"))
    return {scope: list(measures) for scope, measures in scopes.items()}


def _phase_names(phase: Row) -> list[str]:
    """The program says what is wrong with a repeat that is no count."""
    name, repeat = phase.get("name"), str(phase.get("repeat")).removesuffix(".0")
    if not repeat.isdecimal():
        return [str(name)]
    return [f"{name}{number}" for number in range(1, min(int(repeat), _MOST_PHASES) + 1)]


def _checked_measures(measures: Union[None, str, Iterable[str]], phases: Any) -> list[str]:
    """Before the run, so that a slip costs nothing."""
    names = _measure_names(find_program())
    if measures is None:
        return names["point"]
    known = [*names["point"], *(f"{phase}.{name}" for row in phases if isinstance(row, dict)
                                for phase in _phase_names(row) for name in names["phase"])]
    wanted = [measures] if isinstance(measures, str) else list(map(str, measures))
    for name in wanted:
        if name not in known:
            raise InputError(f"unknown measure {name!r}; use {', '.join(names['point'])}. With a "
                             f"protocol, PHASE.NAME is one too, for {', '.join(names['phase'])}")
    return wanted


def simulate(rows: Any, *, preset: str = "steady", parameters: Optional[Mapping[str, Any]] = None,
             protocol: Any = None, measures: Union[None, str, Iterable[str]] = None,
             seed: Optional[int] = None, draft: bool = False, ranks: Optional[int] = None,
             threads: Optional[int] = None, launcher: Launcher = None,
             keep_in: Optional[PathLike] = None, progress: bool = True) -> pandas.DataFrame:
    """Trains one network for each row of parameter values, each with its own wiring and noise.

    `rows` is a DataFrame, a list of dicts, or a dict of columns. The answer has the same rows and
    index, with a column for each of `measures`, which are all by default. A row whose simulation
    failed is NaN, and has its reason in the last column, `failure`.

    The same call with the same `seed` gives the same table. Without one, each call draws a new
    seed, which the table has in `attrs["seed"]`. `keep_in` is a folder that keeps the results file,
    so that the same call with the same seed continues after an interrupt.
    """
    import pandas

    phases = plain(protocol, "protocol")
    wanted = _checked_measures(measures, phases if isinstance(phases, list) else [phases])
    points = _rows_of(rows)
    index = rows.index if isinstance(rows, pandas.DataFrame) else pandas.RangeIndex(len(points))
    if not points:
        return pandas.DataFrame(columns=[*wanted, "failure"], index=index)
    shared = plain({} if parameters is None else parameters, "parameters")
    if not isinstance(shared, dict):
        raise InputError("parameters takes names with values; give a dict")
    if "replicate" in shared or any(each.get("noise", "per_point") != "per_point"
                                    for each in (shared, *points)):
        raise InputError("simulate sets noise and replicate itself; leave them out, or use run")
    sweep = {"preset": preset,
             "seed": secrets.randbits(63) if seed is None else plain(seed, "seed"),
             "parameters": {**shared, "noise": "per_point"},
             **({} if phases is None else {"protocol": phases}), "points": _with_own_noise(points)}

    with tempfile.TemporaryDirectory(prefix="blinksweep-") as scratch:
        folder = Path(scratch if keep_in is None else path_word(keep_in))
        folder.mkdir(parents=True, exist_ok=True)
        digest = hashlib.sha256(json.dumps([sweep, bool(draft)]).encode()).hexdigest()
        output = folder / f"simulate-{digest[:16]}.h5"
        lacking = execute("run", sweep, output, common_options(threads, draft, None), ranks=ranks,
                          launcher=launcher, progress=progress)
        tasks = read_summary(output, ["--per=realization"], warn=False)
    if not tasks["status"].isin(["done", "failed"]).all():
        raise ProgramError(lacking)
    table = tasks[wanted].astype(float).assign(failure=tasks["failure"].fillna(""))
    table.index = index
    table.attrs.update(seed=sweep["seed"], draft=bool(tasks["draft"].any()))
    return table
