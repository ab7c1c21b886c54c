"""Starts `run` or `fit`, follows it, and stops it cleanly if Python is interrupted."""

import contextlib
import ctypes
import os
import shlex
import shutil
import signal
import subprocess
import time
from collections.abc import Sequence
from typing import NamedTuple, Optional, Union

from .errors import InputError, ProgramError
from .program import Program
from .progress import Progress

Launcher = Union[None, str, Sequence[str]]

_PROGRESS = "progress: "
_PATIENCE = ((signal.SIGUSR1, 30), (signal.SIGTERM, 10), (signal.SIGKILL, 10))  # [s] for each
_PR_SET_PDEATHSIG = 1


class Ending(NamedTuple):
    status: int
    messages: str


def _launcher_words(program: Program, ranks: Optional[int], launcher: Launcher) -> list[str]:
    if launcher is not None:
        if ranks is not None:
            raise InputError("give ranks or a launcher, not both; a launcher has its own count")
        words = shlex.split(launcher) if isinstance(launcher, str) else list(map(str, launcher))
    elif ranks is not None and not (str(ranks).isdigit() and ranks >= 1):
        raise InputError(f"ranks is {ranks!r}; give a whole number from 1 up")
    elif ranks is None or ranks == 1:
        return []
    else:
        # Open MPI counts cores and not hardware threads, and would bind a rank's threads to one.
        words = ["mpirun", "-np", str(ranks), "--bind-to", "none",
                 *["--oversubscribe"] * program.has_open_mpi]
    if words and not shutil.which(words[0]):
        raise ProgramError(f"{words[0]} is not on PATH. Load or install the MPI that blinksweep "
                           "was built with, or leave out ranks and launcher to use threads")
    return words


def _stop(process: "subprocess.Popen[str]") -> None:
    """mpirun hands SIGUSR1 on to its ranks, which then close the file. One that comes while it
    starts may be lost, so it is repeated."""
    for number, seconds in _PATIENCE:
        deadline = time.monotonic() + seconds
        # A second interrupt moves on to the next signal.
        with contextlib.suppress(KeyboardInterrupt, ProcessLookupError):
            while time.monotonic() < deadline:
                (os.kill if number == signal.SIGUSR1 else os.killpg)(process.pid, number)
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.communicate(timeout=2)
                    return
        if process.poll() is not None:
            return


def launch(program: Program, words: Sequence[str], ranks: Optional[int], launcher: Launcher,
           progress: bool) -> Ending:
    command = [*_launcher_words(program, ranks, launcher), program.path, *words, "--quiet",
               *["--progress-lines"] * progress]
    prctl = ctypes.CDLL(None).prctl
    # In a session of its own, a terminal's Ctrl-C reaches only Python, and not mpirun, which would
    # kill its ranks. It must then be told if Python dies, as when a notebook's kernel restarts.
    process = subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace", start_new_session=True,
        preexec_fn=lambda: prctl(_PR_SET_PDEATHSIG, int(signal.SIGTERM)),
        # Notebooks in containers run as root.
        env={"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **os.environ})
    display = Progress() if progress else None
    messages = []
    try:
        for line in process.stderr or ():
            if display and line.startswith(_PROGRESS):
                display.show(line.removeprefix(_PROGRESS).rstrip())
            else:
                messages.append(line)
        process.communicate()
    except BaseException:
        _stop(process)
        raise
    finally:
        if display:
            display.end()
    return Ending(process.returncode, "".join(messages))
