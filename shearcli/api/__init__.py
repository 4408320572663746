"""The functions of `shearcli`. docs/python.md describes what they share."""

import os
from collections.abc import Iterable
from typing import Any

import polars as pl

from shearcli.api.calling import Beams, call, command, with_options
from shearcli.api.frames import as_pandas
from shearcli.api.results import Calculation, CheckResult, gate_for_pandas
from shearcli.commands.assess import assess as assess_rows
from shearcli.commands.check import Gate
from shearcli.commands.compare import Comparison
from shearcli.commands.design import design as design_rows
from shearcli.commands.validate import Validation
from shearcli.run import options as groups
from shearcli.run.run import Run
from shearcli.write.documents import compose
from shearcli.write.terminal import check_lines


def _frame(tables: Iterable[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(list(tables))


@command(groups.AssessOptions, as_pandas)
def assess(run: Run) -> pl.DataFrame:
    """The resistance, governing mechanism and verdict of each beam; at LoA II by default.

    `beams` is a path, a DataFrame, a dict or a list of them. With `forces`, it is a schedule of
    members. A bad row is a row with a `message`; a wrong call raises InputError.
    """
    return _frame(result.table for result in assess_rows(run, all_rows=run.options.all_rows))


@command(groups.CheckOptions, gate_for_pandas, rating=None)
def check(run: Run) -> CheckResult[pl.DataFrame]:
    """The gate: whether every beam was verified and passes. With `vehicles`, it gates a rating.

    The result has `passed`, `exit_status`, and the `table` of every beam.
    """
    gate = Gate(run)
    table, findings = _frame(gate.tables()), check_lines.as_table(gate)
    return CheckResult(gate.exit_status, check_lines.summary_line(gate), table, findings)


@command(groups.CompareOptions, as_pandas)
def compare(run: Run) -> pl.DataFrame:
    """Each beam under several `models`, side by side."""
    return _frame(Comparison(run).tables())


@command(groups.DesignOptions, as_pandas)
def design(run: Run) -> pl.DataFrame:
    """The least stirrups that each beam needs, and bars to build."""
    return _frame(result.table for result in design_rows(run))


@command(groups.RateOptions, as_pandas, rating=True)
def rate(run: Run) -> pl.DataFrame:
    """The rating factor of each member under each of the `vehicles`."""
    from shearcli.commands.rate.ranking import Ranking

    return _frame(Ranking(run).tables())


@command(groups.ValidateOptions, as_pandas)
def validate(run: Run) -> pl.DataFrame:
    """The statistics of V_test/V_Rd for tested beams, on the mean basis."""
    return Validation(run).statistics()


@command(groups.ReliabilityOptions, as_pandas)
def reliability(run: Run) -> pl.DataFrame:
    """The reliability index β of each beam, against `target_beta`."""
    from shearcli.commands.reliability.index import reliabilities

    return _frame(result.table for result in reliabilities(run))


@command(groups.CalibrateOptions, as_pandas)
def calibrate(run: Run) -> pl.DataFrame:
    """The γ_v at which these beams reach the target reliability, for each level."""
    from shearcli.commands.reliability.calibrate import Calibration

    return Calibration(run).table()


def _calculation(run: Run, build: compose.Builder) -> Calculation:
    return Calculation(build, [inventory.table.file for inventory in run.inputs.tables])


def explain(beams: Beams, id: str | int, **options: Any) -> Calculation:
    """The calculation sheet of the beam with this id; with `vehicles`, that of its rating.

    A notebook displays the sheet, and `save(path)` writes it as HTML, Word, PDF or Markdown.
    """

    def work(run: Run) -> Calculation:
        return _calculation(run, compose.explanation(run, str(id))[0])

    return call(groups.ExplainOptions, work, beams, (), options, rating=None)


def report(
    beams: Beams, output: str | os.PathLike[str] | None = None, **options: Any
) -> Calculation:
    """The document for the client; with `vehicles`, that of a rating.

    It is written to `output` if that is given, as HTML, Word or PDF. So does `save(path)`.
    """

    def work(run: Run) -> Calculation:
        document = compose.report(run)[0]
        return _calculation(run, lambda _: document)

    made = call(groups.ReportOptions, work, beams, (), options, rating=None)
    if output is not None:
        made.save(output)
    return made


with_options(explain, groups.ExplainOptions)
with_options(report, groups.ReportOptions)
