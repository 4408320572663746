"""Writes a stream of result chunks as one Parquet file, without holding them all."""

import io
import queue
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain
from typing import Any, BinaryIO, cast

import polars as pl
from polars.io.plugins import register_io_source

ROW_GROUP = 50_000
POLL = 0.1  # seconds


class _Encoded(io.RawIOBase):
    """Keeps what polars writes until it is passed on, so that a full disk raises Python's error."""

    def __init__(self) -> None:
        self._parts = deque[bytes]()

    def write(self, data: Any) -> int:
        self._parts.append(part := bytes(data))
        return len(part)

    def pass_to(self, file: BinaryIO) -> None:
        while self._parts:
            file.write(self._parts.popleft())


def write_parquet(file: BinaryIO, frames: Iterable[pl.DataFrame]) -> None:
    """Writes the chunks, of which there is at least one.

    polars pulls its rows, and hears no signal meanwhile. So it gets a thread of its own, and
    this one keeps the reading, the writing and their errors.
    """
    chunks, encoded, ended = iter(frames), _Encoded(), False
    first, waiting = next(chunks), queue.Queue[pl.DataFrame | None](1)

    def pull(*_: object) -> Iterator[pl.DataFrame]:
        while not ended:
            with suppress(queue.Empty):
                if (frame := waiting.get(timeout=POLL)) is None:
                    return
                yield frame

    rows, sink = register_io_source(pull, schema=first.schema), cast(BinaryIO, encoded)
    with ThreadPoolExecutor(1) as pool:
        try:
            writing = pool.submit(
                rows.sink_parquet, sink, compression="snappy", row_group_size=ROW_GROUP
            )
            for frame in chain([first], chunks, [None]):
                while not writing.done():
                    with suppress(queue.Full):
                        waiting.put(frame, timeout=POLL)
                        break
                encoded.pass_to(file)
            writing.result()
        finally:
            ended = True
    encoded.pass_to(file)
