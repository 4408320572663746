"""Delivers the results of a command to its files or to the terminal."""

import io
import sys
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import polars as pl

from shearcli.cli.common.exit_status import tell
from shearcli.cli.common.progress import with_progress
from shearcli.errors import InputError
from shearcli.run import option_values
from shearcli.run.notices import Notice
from shearcli.run.options import Options
from shearcli.run.provenance import run_facts
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_MESSAGES, Tally
from shearcli.run.threads import ahead
from shearcli.shell import quoted
from shearcli.write.files import STDOUT, is_on_disk, open_target, refuse_clashes
from shearcli.write.tables.formats import TABULAR, Extras, Frames, choose_format, write_tables

if TYPE_CHECKING:
    from rich.console import Console

FOR_EXCEL = (
    "Excel would garble the accents or symbols in this CSV file. "
    "For Excel, write an .xlsx file, or add --format csv-excel."
)


class Delivery(ExitStack):
    """A command's output files: opened before the work, and named only if it all succeeds."""

    def __init__(self, files: Sequence[str], options: Options) -> None:
        super().__init__()
        self.files, self.options = files, options
        outputs = (options.output, options.mechanisms, options.junit, options.plot)
        forces = [str(name) for name in option_values.tables(options.forces)]
        others = [str(options.config or ""), str(options.known or ""), options.program]
        others += [str(options.annex or ""), *option_values.words(options.vehicles)]
        refuse_clashes([*files, *forces, *others], outputs)
        for name in files[1:]:
            if not Path(name).exists() and name != "-" and (advice := _not_a_file(name, options)):
                raise InputError(f"Cannot read {name}: there is no such file. {advice}")
        self.kind = "table"
        self._garbled = False
        self._ending: tuple[Tally, list[str]] | None = None
        self.file: BinaryIO = sys.stdout.buffer

    def start(
        self, formats: Iterable[str] = TABULAR, default: str | None = None, *, rating: bool = False
    ) -> Run:
        """Chooses the format, opens the output, and opens the inputs."""
        default = default or ("table" if sys.stdout.isatty() else "csv")
        self.kind = choose_format(self.options.output, self.options.format, default, formats)
        on_terminal = self.to_stdout and sys.stdout.isatty()
        if on_terminal and self.kind in ("xlsx", "parquet", "docx", "pdf"):
            raise InputError(f"{self.kind} is not for a terminal: add -o results.{self.kind}.")
        self.file = self.open(self.options.output)
        run = self.run = Run(self.files, self.options, _say, rating=rating)
        self.callback(self._advise)
        if not (on_terminal and self.kind != "table"):  # results stream there
            self.watch(run)
        return run

    def watch(self, run: Run) -> None:
        """Shows the run's progress, if standard error is a terminal."""
        if sys.stderr.isatty():
            run.progress = partial(with_progress, run.inputs, self)

    def _advise(self) -> None:
        for line in self.run.inputs.advice:
            tell(line, "Warning: ")

    @property
    def to_stdout(self) -> bool:
        """Whether the results go to standard output."""
        return self.options.output in (None, STDOUT)

    def open(self, path: str | None) -> BinaryIO:
        """Opens a file that gets its name only if the whole command succeeds."""
        return self.enter_context(open_target(path))

    def deliver(
        self,
        frames: Iterable[pl.DataFrame],
        view: Callable[["Console"], None],
        ending: tuple[Tally, Callable[[], list[str]]] | None = None,
        extras: Extras = dict,
        method: str | None = None,
    ) -> None:
        """Writes the results, or shows their `view`. `ending` has their counts and last lines."""
        tally, lines = ending or (None, list[str])
        self.run.doubts.repeatable &= self.kind == "table" or not self.to_stdout

        def page(console: "Console") -> None:
            from shearcli.write.terminal.widgets import paragraph

            view(console)
            for line in filter(None, lines()):
                paragraph(console, line, "bold")

        def sheets() -> Mapping[str, pl.DataFrame]:
            facts = run_facts(self.run, method) + [("summary", line) for line in lines() if line]
            return {**extras(), "Run": pl.DataFrame(facts, schema=["item", "value"], orient="row")}

        if self.kind == "table":
            deque(ahead(frames), 0)
            self.show(page)
        else:
            self.write(
                self.file, self.kind, ahead(frames), sheets if self.kind == "xlsx" else extras
            )
        if tally and not (self.kind == "table" and self.to_stdout):
            self._ending = tally, lines()

    def write(
        self,
        file: BinaryIO,
        kind: str,
        frames: Frames,
        extras: Extras = dict,
        name: str = "Results",
    ) -> None:
        """Writes a table, and notes a CSV file that Excel would garble."""
        garbled = write_tables(file, kind, frames, extras, name)
        self._garbled |= garbled and self.options.format != "csv" and is_on_disk(file)

    def __exit__(self, *error: Any) -> bool | None:
        suppressed = super().__exit__(*error)
        if self._garbled and not error[0]:
            tell(FOR_EXCEL)
        if self._ending and not error[0]:  # only once the files are in place
            conclude(*self._ending)
        return suppressed

    def show(self, view: Callable[["Console"], None]) -> None:
        """Prints a view on the terminal, or into the output file."""
        from shearcli.write.terminal.widgets import make_console

        if self.to_stdout:
            view(make_console(sys.stdout))
        else:
            page = io.StringIO()
            view(make_console(page))
            self.file.write(page.getvalue().encode())


def conclude(tally: Tally, lines: Iterable[str]) -> None:
    """Prints the summary on standard error, for results that went to a file or a pipe."""
    shown, rest = tally.messages(SHOWN_MESSAGES)
    more = f"And {rest:,} more, in the message column." * bool(rest)
    for line in filter(None, (*shown, more, *lines)):
        tell(line)


def _not_a_file(name: str, options: Options) -> str:
    """Advice for a word that was taken for a second input."""
    if not Path(name).suffix and (options.models or options.vehicles or options.ids):
        return "Write a list with commas and no spaces, as in A,B."
    if Path(name).suffix and not options.output:
        return f"Check its name or, to write the results there, give -o {quoted(name)}."
    return ""


def _say(notice: Notice) -> None:
    tell(notice.text, "Warning: " if notice.loud else "")
