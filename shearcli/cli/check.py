"""The command `shear check`."""

from collections.abc import Iterator
from contextlib import contextmanager

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.cli.common.exit_status import drop_stdout, tell
from shearcli.errors import InputError
from shearcli.run.options import CheckOptions, Options


@contextmanager
def _no_verdict_unheard() -> Iterator[None]:
    """Ends with an error if an output closes early, where 0 would mean a pass."""
    try:
        yield
    except BrokenPipeError:
        drop_stdout()
        raise InputError("An output closed early, so there is no verdict.") from None


@command(
    CheckOptions,
    *WRITING,
    "junit",
    output="Also write the results of every beam to this file.",
    format="table|github|csv|csv-excel|json|jsonl|markdown",
)
def check(files: Files, options: Options) -> int:
    """A CI gate: the exit status is the verdict.

    It lists only what needs attention. 0: every beam was verified and passes. 1: a beam fails.
    2: wrong call, unreadable file or no beams. 3: a row was not verified, or there is a doubt about
    how the input was read; `shear inspect` shows more.

    With --vehicles, --live or --min-rating it gates on the rating factor.
    """
    import sys
    from collections import deque

    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.check import Gate
    from shearcli.write.tables.formats import TABULAR
    from shearcli.write.tables.junit import write_junit
    from shearcli.write.terminal import check_lines as show

    with _no_verdict_unheard(), Delivery(files, options) as delivery:
        listing = options.format or "table"
        if not delivery.to_stdout:
            listing = "github" if listing == "github" else "table"
            options.format = None if listing == "github" else options.format
        junit = delivery.open(options.junit) if options.junit else None
        formats = [*TABULAR, "github"] if delivery.to_stdout else TABULAR[1:]
        gate = Gate(delivery.start(formats, "table", rating=options.rates))
        if delivery.to_stdout:
            deque(gate.tables(), 0)
        else:
            delivery.deliver(gate.tables(), lambda _: None)
        if junit:
            write_junit(junit, gate)
        try:
            if listing in ("table", "github"):
                for line in show.lines(gate) if listing == "table" else show.annotations(gate):
                    print(line)
            else:
                delivery.write(delivery.file, delivery.kind, [show.as_table(gate)])
            sys.stdout.flush()
        except BrokenPipeError:  # the verdict stands, whoever is listening
            drop_stdout()
    tell(show.summary_line(gate))
    return gate.exit_status
