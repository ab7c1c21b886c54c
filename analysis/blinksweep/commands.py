"""`run`, `fit` and `load`."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

from .errors import InputError
from .inputs import in_users_terms, override_flags, write_sweep
from .launch import Launcher, launch
from .program import PathLike, error_of, find_program, flags, pass_on_warnings, path_word, warn
from .results import FitResults, Results, read_status

Sweep = Union[Mapping[str, Any], PathLike]

_STOPPED_EARLY = 75  # an exit status
_ONE_FAILURE = re.compile(r", realization \d+ failed: ")  # the results have its reason
_FAILED_TASKS = re.compile(r"^blinksweep: error: (\d+ tasks?) failed;", re.MULTILINE)


def execute(command: str, sweep: Sweep, output: PathLike, options: Sequence[str], *,
            ranks: Optional[int], launcher: Launcher, progress: bool) -> str:
    """Raises unless there is a file to read. Returns what that file lacks, in words."""
    program = find_program()
    with tempfile.TemporaryDirectory(prefix="blinksweep-") as name:
        folder = Path(name)
        if isinstance(sweep, Mapping):
            sweep = write_sweep(sweep, folder)
        elif not isinstance(sweep, str) and not hasattr(sweep, "__fspath__"):
            raise InputError(f"the sweep is a {type(sweep).__name__}; give a dict, or a path")
        words = [command, path_word(sweep), f"--output={path_word(output)}", *options]
        status, messages = launch(program, words, ranks, launcher, progress)
    messages = in_users_terms(messages, folder)
    pass_on_warnings(line for line in messages.splitlines() if not _ONE_FAILURE.search(line))
    if status == _STOPPED_EARLY:
        return f"{output} is unfinished, since the {command} was stopped; the same call continues"
    if failed := _FAILED_TASKS.search(messages):
        return f"{failed[1]} failed; summary(per='realization') has the reasons"
    if status != 0:
        raise error_of(status, messages)
    return ""


def common_options(threads: Optional[int], draft: bool, overrides: Optional[Mapping[str, Any]],
                   time_limit: Union[None, float, str] = None) -> list[str]:
    limit = time_limit if time_limit is None or isinstance(time_limit, str) else f"{time_limit:f}s"
    return [*flags({"threads": threads, "time-limit": limit}), *["--draft"] * bool(draft),
            *override_flags(overrides)]


def run(sweep: Sweep, output: PathLike, *, ranks: Optional[int] = None,
        threads: Optional[int] = None, draft: bool = False,
        overrides: Optional[Mapping[str, Any]] = None, time_limit: Union[None, float, str] = None,
        launcher: Launcher = None, progress: bool = True) -> Results:
    """Runs every task that the results file `output` lacks.

    `sweep` is a sweep file's path, or a dict with the same keys. `ranks` starts that many processes
    with mpirun, and `launcher`, such as "srun -n 64", starts them in another way. Without either,
    one process uses every core. `overrides` is like --set, and `time_limit` is in seconds.

    After an interrupt or the time limit, the same call continues. Failed tasks give a warning.
    """
    if lacking := execute("run", sweep, output,
                          common_options(threads, draft, overrides, time_limit),
                          ranks=ranks, launcher=launcher, progress=progress):
        warn(lacking)
    return Results(output)


def fit(sweep: Sweep, output: PathLike, *, write: Optional[PathLike] = None,
        ranks: Optional[int] = None, threads: Optional[int] = None, draft: bool = False,
        overrides: Optional[Mapping[str, Any]] = None, time_limit: Union[None, float, str] = None,
        launcher: Launcher = None, progress: bool = True) -> FitResults:
    """Searches for values that meet the targets of the sweep's `fit` block.

    `write` saves the answer as a sweep file. The other arguments are those of `run`.
    """
    options = [*common_options(threads, draft, overrides, time_limit),
               *flags({"write": write and path_word(write)})]
    if lacking := execute("fit", sweep, output, options, ranks=ranks, launcher=launcher,
                          progress=progress):
        warn(lacking)
    return FitResults(output)


def load(path: PathLike) -> Union[Results, FitResults]:
    """Opens a results file or a fit's file, of this release or an earlier one."""
    return FitResults(path) if "fits" in read_status(path) else Results(path)
