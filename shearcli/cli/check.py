from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shearcli.cli.ending import drop_stdout, tell
from shearcli.cli.flags import BASIS, CHOICE, READING, WRITING, Files, command
from shearcli.errors import InputError


@contextmanager
def _no_verdict_unheard() -> Iterator[None]:
    """Other commands end with 0 when an output closes early, which here would mean a pass."""
    try:
        yield
    except BrokenPipeError:
        drop_stdout()
        raise InputError("An output closed early, so there is no verdict.") from None


@command(
    *CHOICE,
    *("strict", "max_utilisation", "deny", "known", "junit", *WRITING, "detail", *BASIS, *READING),
    output="Also write the results of every beam to this file.",
    format="table (default), github, csv, json, jsonl or markdown.",
)
def check(files: Files, **given: Any) -> int:
    """A CI gate: the exit status is the verdict.

    It lists only what needs attention. 0: every beam was verified and passes. 1: a beam fails.
    2: wrong call, unreadable file or no beams. 3: a row was not verified, or there is a doubt about
    how the input was read; `shear inspect` shows more.
    """
    import sys
    from collections import deque
    from dataclasses import replace

    import polars as pl

    from shearcli.analysis.assess import assess
    from shearcli.analysis.gate import Gate
    from shearcli.cli.job import Job
    from shearcli.write import findings as show
    from shearcli.write.tables import TABULAR, write_tables

    with _no_verdict_unheard(), Job(files, given) as job:
        listing = job.options.format or "table"
        if not job.to_stdout:
            listing = "github" if listing == "github" else "table"
            job.options = replace(job.options, format=None) if listing == "github" else job.options
        junit = job.open(job.options.junit) if job.options.junit else None
        run = job.start([*TABULAR, "github"] if job.to_stdout else TABULAR[1:], "table")
        if not (run.basis.design and run.basis.guards):
            tell(f"This gate runs on the {run.basis.describe()}.", "Warning: ")
        gate = Gate(run)

        def tables() -> Iterator[pl.DataFrame]:
            for chunk in assess(run):
                gate.take(chunk)
                yield chunk.table

        if job.to_stdout:
            deque(job.with_progress(tables()), 0)
        else:
            job.deliver(tables(), lambda _: None)
        findings = gate.findings()
        if junit:
            show.write_junit(junit, findings, gate)
        try:
            if listing in ("table", "github"):
                for line in (show.lines if listing == "table" else show.annotations)(
                    findings, gate
                ):
                    print(line)
            else:
                write_tables(job.file, job.kind, [show.as_table(findings, gate)])
            sys.stdout.flush()
        except BrokenPipeError:  # the verdict stands, whoever is listening
            drop_stdout()
    tell(show.verdict(findings, gate))
    return gate.exit_status(findings)
