"""Counts results and keeps the few rows to show, over any number of chunks, in flat memory."""

from collections import Counter

import polars as pl

from shearcli.read.messages import NO_COLUMN
from shearcli.run.result_columns import REFUSED

SHOWN_WHOLE = 40  # rows up to which a terminal table lists every beam
SHOWN_WORST = 15
SHOWN_MESSAGES = 5


def counted(values: pl.Series) -> Counter[str]:
    return Counter(dict(values.drop_nulls().alias("value").value_counts().iter_rows()))


class Kept:
    """The first `limit` rows seen or, with `by`, the `limit` highest; ties keep input order."""

    def __init__(self, limit: int, by: pl.Expr | None = None) -> None:
        self.limit, self.by = limit, by
        self.rows = pl.DataFrame()

    def add(self, rows: pl.DataFrame) -> None:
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
    """What any command says at its end: counts by status and note, and the first messages."""

    def __init__(self, worst_by: pl.Expr | None = None, noun: str = "beam") -> None:
        self.noun = noun  # what a row of the results is
        self.worst = Kept(SHOWN_WORST, worst_by)
        self.statuses: Counter[str] = Counter()
        self.failed: Counter[str] = Counter()  # by check, where the command counts them
        self.first = Kept(SHOWN_WHOLE)
        self._messages: dict[str, tuple[str, int]] = {}
        self.with_message = 0

    @property
    def rows(self) -> int:
        return self.statuses.total()

    @property
    def refused(self) -> int:
        return sum(self.statuses[status] for status in REFUSED)

    def messages(self, most: int) -> tuple[list[str], int]:
        """The first messages, and the number of rows that they leave out."""
        shown, rest = [], self.with_message
        for key, (first, count) in list(self._messages.items())[:most]:
            faults = (first if count == 1 else f"{key} That is so for {count:,} rows.").split(
                "; column "
            )
            more = f"; and {len(faults) - 2} more in this row." if len(faults) > 2 else ""
            shown.append("; column ".join(faults[:2]) + more)
            rest -= count
        return shown, rest

    def _add_message(self, key: str, first: str, count: int) -> None:
        if key in self._messages or len(self._messages) < SHOWN_WHOLE:
            first, before = self._messages.get(key, (first, 0))
            self._messages[key] = first, before + count

    def add(self, table: pl.DataFrame, status: pl.Series | None = None) -> pl.DataFrame:
        self.statuses += counted(table["status"] if status is None else status)
        self.first.add(table)
        self.worst.add(table)
        messages = table["message"].drop_nulls()
        self.with_message += len(messages)
        # A column that a table lacks is one message, however many rows need it.
        shared = messages.str.contains(NO_COLUMN, literal=True)
        if shared.any():
            lacking = messages.filter(shared)
            keys = lacking.str.replace(r", (?:row|line|column) [0-9]+: ", ": ").alias("key")
            for key, first, count in (
                pl.DataFrame([keys, lacking])
                .group_by("key", maintain_order=True)
                .agg(pl.first(lacking.name), pl.len())
                .head(SHOWN_WHOLE)
                .rows()
            ):
                self._add_message(key, first, count)
        for message in messages.filter(~shared).head(SHOWN_WHOLE):
            self._add_message(message, message, 1)
        return table
