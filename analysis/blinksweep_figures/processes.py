"""Shares work among forked processes, since matplotlib can draw on only one thread."""

import functools
import os
import pickle
from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_PROCESSES = 4  # more gain little, and this often runs on a shared login node


class _Child:
    """Sends back what `work` returns. If it fails it sends nothing, and says nothing."""

    def __init__(self, work: Callable[[], object]) -> None:
        reader, writer = os.pipe()
        try:
            self._pid = os.fork()
        except OSError:
            self._pid = -1
        if self._pid == 0:
            try:
                os.close(reader)
                with open(writer, "wb") as pipe:
                    pipe.write(pickle.dumps(work()))
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writer)
        self._pipe = open(reader, "rb")

    def answer(self) -> bytes:
        with self._pipe:
            sent = self._pipe.read()
        return sent if self._pid > 0 and os.waitpid(self._pid, 0)[1] == 0 else b""


def map_in_processes(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """The share of a child that fails is done again here, where its error can be reported."""
    count = max(1, min(_MOST_PROCESSES, len(os.sched_getaffinity(0)), len(items)))

    def share(number: int) -> list[Result]:
        return [function(item) for item in items[number::count]]

    children = [_Child(functools.partial(share, number)) for number in range(1, count)]
    shares = [share(0)]
    for number, child in enumerate(children, start=1):
        answer = child.answer()
        shares.append(pickle.loads(answer) if answer else share(number))
    return [shares[index % count][index // count] for index in range(len(items))]
