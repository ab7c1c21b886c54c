"""Finds the program, and runs its short commands."""

import functools
import inspect
import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from typing import NamedTuple, Union

from .errors import BlinksweepWarning, InputError, ProgramError
from .version import __version__

PathLike = Union[str, "os.PathLike[str]"]

BAD_INPUT = 2  # an exit status
_ERROR = "blinksweep: error: "
_HOW_TO_GET_IT = ("Build it with scripts/quickstart in a clone, or install its .deb. Then put it "
                  "on PATH, or set BLINKSWEEP to its path")


class Program(NamedTuple):
    path: str
    has_open_mpi: bool

    def output(self, *words: str, warn: bool = True) -> str:
        """The standard output of a command that ends by itself."""
        result = subprocess.run([self.path, *words], stdin=subprocess.DEVNULL, capture_output=True,
                                encoding="utf-8", errors="replace")
        if result.returncode != 0:
            raise error_of(result.returncode, result.stderr)
        if warn:
            pass_on_warnings(result.stderr.splitlines())
        return result.stdout


def pass_on_warnings(lines: Iterable[str]) -> None:
    """As one, which takes less room in a notebook."""
    found = [line.partition(": ")[2] for line in lines if line.startswith(("warning: ", "note: "))]
    if found:
        warn("".join(f"\n- {each}" for each in found) if len(found) > 1 else found[0])


def warn(message: str) -> None:
    """At the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, BlinksweepWarning, stacklevel=level)


def error_of(status: int, messages: str) -> Exception:
    # What mpirun adds after the program's own message starts with a rule of dashes.
    own = re.search(rf"^(?:{_ERROR}|error: )(.*?)(?:^-{{20,}}|^={{20,}}|\Z)", messages,
                    re.DOTALL | re.MULTILINE)
    if own:
        return (InputError if status == BAD_INPUT else ProgramError)(own[1].strip())
    ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    return ProgramError(f"blinksweep {ending}\n{messages[-2000:]}".strip())


def path_word(path: PathLike) -> str:
    """Absolute, so that it is no option, and outlasts a change of folder."""
    return os.path.join(os.getcwd(), os.path.expanduser(os.fspath(path)))


def flags(values: Mapping[str, object]) -> list[str]:
    """None leaves a flag out."""
    return [f"--{name}={value}" for name, value in values.items() if value is not None]


@functools.cache
def _checked(path: str, changed: int) -> Program:
    """`changed` makes the cache notice a new build."""
    try:
        result = subprocess.run([path, "--version"], stdin=subprocess.DEVNULL, capture_output=True,
                                encoding="utf-8", errors="replace")
    except OSError as error:
        raise ProgramError(f"cannot start {path}: {error.strerror}. {_HOW_TO_GET_IT}") from error
    version = re.match(r"blinksweep (\S+)", result.stdout)
    if result.returncode != 0 or not version:
        answer = (result.stderr or result.stdout).strip()[:300]
        raise ProgramError(f"{path} is not a working blinksweep: --version gave {answer!r}. "
                           f"{_HOW_TO_GET_IT}")
    if version[1] != __version__:
        raise ProgramError(
            f"{path} is blinksweep {version[1]}, and this Python package is {__version__}. Install "
            "both from one clone: rebuild the program and run 'pip install .' there, or set "
            "BLINKSWEEP to the program that matches")
    return Program(path, "Open MPI" in result.stdout)


def find_program() -> Program:
    named = os.environ.get("BLINKSWEEP")
    path = shutil.which(os.path.expanduser(named or "blinksweep"))
    if not path:
        where = f"BLINKSWEEP is {named}, which is no program" if named else (
            "the program blinksweep is not on PATH, and BLINKSWEEP is not set")
        raise ProgramError(f"{where}. {_HOW_TO_GET_IT}")
    return _checked(os.path.abspath(path), os.stat(path).st_mtime_ns)
