"""What the commands share once they run: opening inputs, progress, and delivering results."""

import io
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

import polars as pl

from shearcli.analysis.ahead import ahead
from shearcli.analysis.options import load_options
from shearcli.analysis.provenance import run_facts
from shearcli.analysis.run import Notice, Run
from shearcli.analysis.summary import SHOWN_MESSAGES, Tally
from shearcli.cli.ending import tell
from shearcli.errors import InputError
from shearcli.write.tables import TABULAR, Extras, choose_format, write_tables
from shearcli.write.target import STDOUT, open_target, refuse_clashes

if TYPE_CHECKING:
    from rich.console import Console

T = TypeVar("T")
PATIENCE = 1.0  # seconds before a progress bar appears


class Job(ExitStack):
    """Output files are opened before the work, and get their names only if it all succeeds."""

    def __init__(self, files: Sequence[str], given: Mapping[str, Any]) -> None:
        super().__init__()
        self.files, self.options = files, load_options(**given)
        options = self.options
        outputs = (options.output, options.mechanisms, options.junit, options.plot)
        refuse_clashes([*files, options.config, options.known], outputs)
        self.kind = "table"
        self.file: BinaryIO = sys.stdout.buffer

    def start(self, formats: Iterable[str] = TABULAR, default: str | None = None) -> Run:
        default = default or ("table" if sys.stdout.isatty() else "csv")
        self.kind = choose_format(self.options.output, self.options.format, default, formats)
        if self.kind in ("xlsx", "parquet") and self.to_stdout and sys.stdout.isatty():
            raise InputError(f"{self.kind} is not for a terminal: add -o results.{self.kind}.")
        self.file = self.open(self.options.output)
        self.run = Run(self.files, self.options, _say)
        return self.run

    @property
    def to_stdout(self) -> bool:
        return self.options.output in (None, STDOUT)

    def open(self, path: str | None) -> BinaryIO:
        return self.enter_context(open_target(path))

    def with_progress(self, items: Iterable[T]) -> Iterator[T]:
        """The same items, with a progress bar if the work is long and somebody is watching."""
        streaming = self.to_stdout and self.kind != "table" and sys.stdout.isatty()
        due = time.monotonic() + PATIENCE if sys.stderr.isatty() and not streaming else None
        with ExitStack() as stack:
            bar = None
            for item in items:
                if bar is None and due is not None and time.monotonic() > due:
                    from rich.console import Console
                    from rich.progress import Progress

                    bar = Progress(
                        console=Console(stderr=True), transient=True, redirect_stdout=False
                    )
                    task = stack.enter_context(bar).add_task(
                        "", total=1 if self.run.progress() else None
                    )
                if bar is not None:
                    bar.update(
                        task,
                        completed=self.run.progress() or 0,
                        description=f"{self.run.rows:,} rows",
                    )
                yield item

    def deliver(
        self,
        frames: Iterable[pl.DataFrame],
        view: Callable[["Console"], None],
        extras: Extras = dict,
        method: str | None = None,
    ) -> bool:
        """Writes the results. Returns whether the user has seen the summary."""
        frames = self.with_progress(ahead(frames))
        if self.kind == "table":
            deque(frames, 0)
            self.show(view)
            return self.to_stdout

        def sheets() -> Mapping[str, pl.DataFrame]:
            facts = pl.DataFrame(
                run_facts(self.run, method), schema=["item", "value"], orient="row"
            )
            return {**extras(), "Run": facts}

        write_tables(self.file, self.kind, frames, sheets if self.kind == "xlsx" else extras)
        return False

    def show(self, view: Callable[["Console"], None]) -> None:
        from shearcli.write.terminal import make_console

        if self.to_stdout:
            view(make_console(sys.stdout))
        else:
            page = io.StringIO()
            view(make_console(page))
            self.file.write(page.getvalue().encode())

    def conclude(self, tally: Tally, *lines: str) -> None:
        """The summary on standard error, for results that went to a file or a pipe."""
        shown, rest = tally.messages(SHOWN_MESSAGES)
        for message in shown:
            tell(message)
        if rest:
            tell(f"And {rest:,} more, in the message column.")
        for line in filter(None, lines):
            tell(line)


def _say(notice: Notice) -> None:
    tell(notice.text, "Warning: " if notice.loud else "")
