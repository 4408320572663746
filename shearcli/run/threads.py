"""Runs one stage of the work on a thread of its own; numpy and polars release the GIL."""

import queue
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from typing import TypeVar

T = TypeVar("T")
POLLS = 5  # a second


def ahead(items: Iterable[T], *, meanwhile: tuple[T] | None = None) -> Iterator[T]:
    """Yields the items, making each on another thread while the one before is in use.

    The item in `meanwhile` is yielded for each second in which no other arrives.
    """
    ready: queue.Queue[tuple[T] | BaseException | None] = queue.Queue(1)
    stopped = threading.Event()

    def produce() -> None:
        try:
            for item in items:
                ready.put((item,))
                ready.join()  # hold no second item in memory
                if stopped.is_set():
                    return
            ready.put(None)
        except BaseException as error:
            ready.put(error)

    def take() -> tuple[T] | BaseException | None:
        for _ in range(POLLS) if meanwhile else count():
            with suppress(queue.Empty):  # polars' signal handler keeps Ctrl-C from ending a wait
                message = ready.get(timeout=1 / POLLS)
                ready.task_done()
                return message
        return meanwhile

    # A daemon, because it may be waiting on a pipe that never closes.
    threading.Thread(target=produce, daemon=True).start()
    try:
        while (message := take()) is not None:
            if isinstance(message, BaseException):
                raise message
            yield message[0]
    finally:
        stopped.set()
        if not ready.empty():
            ready.task_done()
