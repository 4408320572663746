"""A progress bar for long runs."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import TypeVar

from shearcli.run.inputs import Inputs

T = TypeVar("T")
PATIENCE = 1.0  # seconds before it appears


def with_progress(inputs: Inputs, outer: ExitStack, items: Iterator[T]) -> Iterator[T]:
    """Passes `items` on, and shows how far the inputs have been read if that takes long.

    The items may be on another thread, so `outer` takes the bar away if the run is interrupted.
    """
    due, bar = time.monotonic() + PATIENCE, None
    with outer.enter_context(ExitStack()) as stack:
        for item in items:
            if bar is None and time.monotonic() > due:
                from rich.console import Console
                from rich.progress import Progress

                bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
                task = stack.enter_context(bar).add_task("", total=1 if inputs.progress() else None)
            if bar is not None:
                done, text = inputs.progress() or 0, f"{inputs.rows:,} rows"
                bar.update(task, completed=done, description=text)
            yield item
