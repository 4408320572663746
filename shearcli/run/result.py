"""The verdict of each row and its reason. They are worked out here, and nowhere else.

A row fails if a check is over its limit, or if it carries a denied note. Otherwise it is
unverified if it was not assessed, has no load, has a note that blocks a pass, or comes from an
input that is in doubt. So is a row that fails only on what had to be assumed. The rest passes.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Note, Outcome
from shearcli.members.sections.batch import MemberBatch
from shearcli.models import glossary
from shearcli.models.checks import CHECKS, OTHER_CHECKS
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR, Check
from shearcli.read.inventory import Batch, Inventory
from shearcli.read.messages import NO_COLUMN, messages
from shearcli.read.raw_table import ROW
from shearcli.run.result_columns import appended, joined, quantity, texts_column
from shearcli.run.run import Part, Run

VERDICTS = ("pass", "unverified", "fail")  # a failure is certain, whatever else is unknown
_PLACE = r"^(.*?, (row|line|column) [0-9]+: )?"  # with which a message starts
IN_DOUBT = "its input is in doubt"


class Result:
    """Some rows of a command's results. Pass it through `run.doubts.settled` before reading it.

    `table` is what a file gets. `rows` is what summaries and documents read: the same rows under
    fixed names, with the columns of `judged`. `facts` is `rows` before any doubt about the input.
    """

    def __init__(
        self, run: Run, inventory: Inventory, table: pl.DataFrame, rows: pl.DataFrame
    ) -> None:
        self.run, self.inventory, self._table, self.facts = run, inventory, table, rows
        self.closing: list[pl.Series] = []  # any columns that follow the verdict
        run.doubts.rows += rows.height

    @cached_property
    def rows(self) -> pl.DataFrame:
        """The rows with their final verdicts: a doubt about the whole input leaves no pass."""
        if not (doubt := self.run.doubts.about(self.inventory)):
            return self.facts
        why, passes = f"{IN_DOUBT} ({doubt.place}: {doubt.reason})", pl.col("verdict") == "pass"
        texts = {"verdict": "unverified", "reason": _sentence(why), "doubt": why}
        return self.facts.with_columns(
            pl.when(passes).then(pl.lit(text)).otherwise(name).alias(name)
            for name, text in texts.items()
        )

    @cached_property
    def table(self) -> pl.DataFrame:
        """The command's table, with `verdict` and `reason` after its own columns."""
        return appended(self._table, [*self.rows["verdict", "reason"], *self.closing])


def side_by_side(table: pl.DataFrame, results: Mapping[str, Result]) -> pl.DataFrame:
    """A table of several models, with the verdict and the reason under each."""
    pairs = (
        (name, c) for name, result in results.items() for c in result.rows["verdict", "reason"]
    )
    return appended(table, (column.alias(f"{column.name}_{name}") for name, column in pairs))


def deciding(outcome: Outcome) -> Array:
    """The utilisation to rank by: that in shear, or a higher one of another check that fails."""
    used = outcome[SHEAR.column]
    for check in OTHER_CHECKS:
        if (failed := outcome.where("failed", check.name)).any():
            used = np.where(failed, np.fmax(used, outcome[check.column]), used)
    return used


def judged(run: Run, batch: Batch, outcome: Outcome, message: pl.Series) -> pl.DataFrame:
    """The `verdict` and `reason` of each row, what they rest on, and the row's place in its file.

    `over` says that a limit is exceeded, and over_NAME in which check, unless that is `unproven`.
    `denied` has the denied notes. `doubt` says what keeps the row from being verified, and
    `blocked` that this is more than an unproven failure. checked_NAME says whether a check was
    made. In a rating, the outcome's utilisation in shear is the pass mark over the factor.
    """
    size = outcome.size
    over = dict.fromkeys(CHECKS, np.zeros(size, dtype=bool)) | run.over(outcome)
    exceeds = np.logical_or.reduce(list(over.values()))
    unproven = {why: outcome.where("note", n) & exceeds for n, why in glossary.UNPROVEN.items()}
    unproven[Note.STIRRUPS_UNREAD.unproven] &= ~over[BENDING]  # which no stirrups can mend
    proven = ~np.logical_or.reduce(list(unproven.values()))
    over = {check: rows & proven for check, rows in over.items()}
    denied = {code: outcome.where("note", code) for code in run.options.deny}
    failures = {_failure(run, check): over[check] for check in run.limits if over[check].any()}
    failures |= {f"it has the denied note {code}": rows for code, rows in denied.items()}
    marks, (failure, failed) = _doubts(batch, outcome), joined(failures, size, "; ")
    doubts, doubted = joined(unproven | marks, size, "; and ")
    sentences = [_sentence(text.replace("; it fails", " and")) for text in failure + doubts]
    reason = texts_column("reason", sentences, np.where(failed, failed, len(failure) + doubted))
    doubt = texts_column("doubt", doubts, doubted)
    if (refused := outcome.refused).any():
        doubt = message.zip_with(pl.Series(refused), doubt).alias("doubt")
        why = message.filter(refused).str.replace(_PLACE, "It was not assessed: ")
        reason = reason.scatter(np.flatnonzero(refused), why)
    columns = {
        "verdict": texts_column("", VERDICTS, np.where(failed, 2, refused | (doubted > 0))),
        "reason": reason,
        "doubt": doubt,
        "denied": texts_column("", *joined(denied, size, ", ")),
        "deciding": quantity("", deciding(outcome)),
        "over": exceeds,
        "unproven": ~proven,
        "blocked": refused | np.logical_or.reduce(list(marks.values())),
        "assessed": ~refused,
        **{f"over_{check.name}": rows for check, rows in over.items()},
        **{f"checked_{c.name}": outcome.where("checked", c.name) & ~refused for c in CHECKS},
        "row": batch.cells[ROW],
    }
    table = batch.inventory.table
    file, sheet = (
        batch.at["file", "sheet"]
        if isinstance(batch, MemberBatch)
        else (pl.lit(table.file), pl.lit(table.sheet))
    )
    word = pl.lit("column" if table.transposed else "row")
    return pl.DataFrame(columns).with_columns(file=file, sheet=sheet, row_word=word)


def verdicts_of(run: Run, part: Part, *, all_rows: bool = False) -> pl.DataFrame:
    """What `judged` says of some beams or members, for a command whose own result is another."""
    batch, outcome = run.assessed(part, all_rows=all_rows)
    return judged(run, batch, outcome, messages(batch, outcome))


def _failure(run: Run, check: Check) -> str:
    if run.inputs.rating:
        return f"its rating factor is below {run.options.min_rating:g}"
    limit = run.limits[check]
    return f"it fails {check.within}" + f" against a limit of {limit:g}" * (limit != 1)


def _doubts(batch: Batch, outcome: Outcome) -> dict[str, Mask]:
    """What keeps rows from being verified, each with its rows."""
    where = "" if batch.inventory.has("V_Ed") else NO_COLUMN
    marks = {f"it has no V_Ed: give the design shear{where}": np.isnan(outcome[SHEAR.column])}
    present = {flag.code for flag in outcome.flags if flag.kind == "note"}
    blocking = ((note, why) for note, why in glossary.BLOCKING.items() if note in present)
    return marks | {why: outcome.where("note", note) for note, why in blocking}


def _sentence(clause: str) -> str:
    return clause and f"{clause[0].upper()}{clause[1:]}."
