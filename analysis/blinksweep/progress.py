"""Shows a run's progress in a terminal, a notebook or a log."""

import shutil
import sys
import time

_BAR_WIDTH = 28
_FIRST_LINE_AFTER = 5.0  # [s] in a log, where lines then grow rarer
_LONGEST_SILENCE = 300.0  # [s]


class Progress:
    def __init__(self) -> None:
        in_notebook = "ipykernel" in type(sys.stdout).__module__
        # A notebook shows standard error in red, as if something were wrong.
        self._stream = sys.stdout if in_notebook else sys.stderr
        self._redraws = in_notebook or self._stream.isatty()
        self._columns = 120 if in_notebook else shutil.get_terminal_size().columns
        self._shown = 0  # letters on the line
        self._start = time.monotonic()
        self._next_line = _FIRST_LINE_AFTER

    def show(self, text: str) -> None:
        """`text` is the program's, such as '12%  3/24 tasks, 20 s left'."""
        if self._redraws:
            filled = int(text.partition("%")[0]) * _BAR_WIDTH // 100
            line = f"[{'#' * filled:-<{_BAR_WIDTH}}] {text}"[:self._columns - 1]
            print(f"\r{line:<{self._shown}}", end="", file=self._stream, flush=True)
            self._shown = len(line)
        elif (now := time.monotonic() - self._start) >= self._next_line:
            print(text, file=self._stream, flush=True)
            self._next_line = now + min(now, _LONGEST_SILENCE)

    def end(self) -> None:
        if self._shown:
            print(file=self._stream, flush=True)
