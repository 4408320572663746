"""Counts results and keeps the few rows to show, over any number of chunks, in flat memory."""

from collections import Counter

import polars as pl

from shearcli.models.checks import CHECKS
from shearcli.models.checks.check import Check
from shearcli.read.messages import NO_COLUMN
from shearcli.run.result import VERDICTS, Result
from shearcli.run.result_columns import REFUSED

SHOWN_WHOLE = 40  # rows up to which a terminal table lists every beam
SHOWN_WORST = 15
SHOWN_MESSAGES = SHOWN_IDS = 5


def counted(values: pl.Series) -> Counter[str]:
    """How often each value occurs, blanks aside."""
    return Counter(dict(values.drop_nulls().alias("value").value_counts().iter_rows()))


class Kept:
    """The first `limit` rows seen or, with `by`, the `limit` highest; ties keep input order."""

    def __init__(self, limit: int, by: pl.Expr | None = None) -> None:
        self.limit, self.by = limit, by
        self.rows = pl.DataFrame()

    def add(self, rows: pl.DataFrame) -> None:
        """Looks at more rows."""
        if self.by is not None:
            rows = rows.filter(self.by >= self.by.drop_nulls().top_k(self.limit).min())
        elif self.rows.height >= self.limit:
            return
        both = pl.concat([self.rows, rows]) if self.rows.width else rows
        if self.by is not None:
            both = both.sort(self.by, descending=True, maintain_order=True)
        # Copied, because a slice would keep its whole chunk alive.
        self.rows = pl.DataFrame(both.head(self.limit).to_dict(as_series=False), schema=both.schema)


class Tally:
    """What any command says at its end: its counts, its first and worst rows, and its messages.

    With `brief` it keeps only the counts and the messages, which is quicker.
    """

    def __init__(self, noun: str, worst_by: pl.Expr | None = None, *, brief: bool = False) -> None:
        self.noun, self.brief = noun, brief  # `noun` is what a row of the results is
        self.first, self.worst = Kept(SHOWN_WHOLE), Kept(SHOWN_WORST, worst_by)
        self.statuses: Counter[str] = Counter()
        self.verdicts: Counter[str] = Counter()
        self.unverified: Counter[str] = Counter()  # by status
        self.failed: Counter[Check] = Counter()
        self.unchecked: Counter[Check] = Counter()  # of the rows that were assessed
        self.assessed = self.with_message = 0
        self.notes: Counter[str] = Counter()
        self.doubts: dict[str, tuple[list[str], int]] = {}  # the first ids with each, and how many
        self._messages: dict[str, tuple[str, int]] = {}

    @property
    def rows(self) -> int:
        """The number of rows so far."""
        return self.statuses.total()

    @property
    def refused(self) -> int:
        """The number of rows that were not assessed."""
        return sum(self.statuses[status] for status in REFUSED)

    def messages(self, most: int) -> tuple[list[str], int]:
        """The first messages, and the number of rows that they leave out."""
        shown, rest = [], self.with_message
        for key, (first, count) in list(self._messages.items())[:most]:
            text = first if count == 1 else f"{key} That is so for {count:,} rows."
            faults = text.split("; column ")
            more = f"; and {len(faults) - 2} more in this row." if len(faults) > 2 else ""
            shown.append("; column ".join(faults[:2]) + more)
            rest -= count
        return shown, rest

    def _add_message(self, key: str, first: str, count: int) -> None:
        if key in self._messages or len(self._messages) < SHOWN_WHOLE:
            first, before = self._messages.get(key, (first, 0))
            self._messages[key] = first, before + count

    def take(self, result: Result) -> pl.DataFrame:
        """Counts a result, and returns its table."""
        self.count_verdicts(result)
        self.add(result.rows)
        return result.table

    def count_verdicts(self, *under_each_model: Result) -> None:
        """Counts the verdicts of some rows, their checks and their notes."""
        rows = pl.concat(result.rows.with_row_index("beam") for result in under_each_model)
        verdict, assessed = rows["verdict"], int(rows["assessed"].sum())
        self.verdicts += Counter({word: int((verdict == word).sum()) for word in VERDICTS})
        self.unverified += counted(rows["status"].filter(verdict == "unverified"))
        self.assessed += assessed
        for check in CHECKS:
            self.failed[check] += int(rows[f"over_{check.name}"].sum())
            self.unchecked[check] += assessed - int(rows[f"checked_{check.name}"].sum())
        if self.brief:
            return
        for notes, count in counted(rows["notes"]).items():
            self.notes += Counter(dict.fromkeys(notes.split(";"), count))
        first = pl.struct("beam", "reason").is_first_distinct()
        unverified = rows.filter("assessed", verdict="unverified").filter(first)
        doubted = unverified.group_by("reason", maintain_order=True)
        for reason, ids, count in doubted.agg(pl.col("id").head(SHOWN_IDS), pl.len()).rows():
            earlier, before = self.doubts.get(reason, ([], 0))
            self.doubts[reason] = [*earlier, *ids][:SHOWN_IDS], before + count

    def add(self, table: pl.DataFrame, status: pl.Series | None = None) -> None:
        """Counts rows by their status, and keeps those and the messages that will be shown."""
        self.statuses += counted(table["status"] if status is None else status)
        if not self.brief:
            self.first.add(table)
            self.worst.add(table)
        messages = table["message"].drop_nulls()
        self.with_message += len(messages)
        # A column that a table lacks is one message, however many rows need it.
        shared = messages.str.contains(NO_COLUMN, literal=True)
        if shared.any():
            lacking = messages.filter(shared)
            keys = lacking.str.replace(r", (?:row|line|column) [0-9]+: ", ": ").alias("key")
            groups = pl.DataFrame([keys, lacking]).group_by("key", maintain_order=True)
            for key, first, count in groups.agg(pl.first("message"), pl.len())[:SHOWN_WHOLE].rows():
                self._add_message(key, first, count)
        for message in messages.filter(~shared).head(SHOWN_WHOLE):
            self._add_message(message, message, 1)
