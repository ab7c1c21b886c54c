"""Shares work among forked processes, since matplotlib can draw on only one thread."""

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
    """Takes up to 256 items. Those of a child that fails are done again in this process, where
    the error can be reported."""
    # Each process takes the next item's number from this pipe, whenever it is free.
    queue, writer = os.pipe()
    os.write(writer, bytes(range(len(items))))
    os.close(writer)

    def work() -> dict[int, Result]:
        return {number[0]: function(items[number[0]])
                for number in iter(lambda: os.read(queue, 1), b"")}

    try:
        count = min(_MOST_PROCESSES, len(os.sched_getaffinity(0)), len(items))
        children = [_Child(work) for _ in range(count - 1)]
        results = work()
    finally:
        os.read(queue, len(items))  # after an error, the children need not go on
        os.close(queue)
    for child in children:
        if answer := child.answer():
            results.update(pickle.loads(answer))
    return [results[number] if number in results else function(item)
            for number, item in enumerate(items)]
