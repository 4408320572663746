"""Exact totals over any number of chunks, in flat memory."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from shearcli.analysis.assess import Assessed
from shearcli.analysis.columns import REFUSED
from shearcli.analysis.run import Run
from shearcli.models.engine import AUTO
from shearcli.read.messages import NO_COLUMN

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

    def __init__(self, worst_by: pl.Expr | None = None) -> None:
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


class Summary(Tally):
    """The governing-mechanism table and the worst beams. `brief` keeps the tally alone."""

    def __init__(self, run: Run, *, brief: bool = False) -> None:
        super().__init__(None if brief else pl.col("deciding"))
        self.group_name, self._group_of, self.brief = run.options.group_by, run.grouping(), brief
        self.by_level = run.choice.name == AUTO
        self.models: Counter[str] = Counter()
        self._details = run.options.detail and not brief
        self.settled: Counter[tuple[str, str]] = Counter()  # by model and verdict
        self.notes: Counter[str] = Counter()
        self._groups = pl.DataFrame()

    def watch(self, chunks: Iterable[Assessed]) -> Iterator[pl.DataFrame]:
        for chunk in chunks:
            self.take(chunk)
            yield chunk.table

    def take(self, chunk: Assessed) -> None:
        table = chunk.table if self.brief else chunk.located()
        if self._details:
            numbers = [name for name, kind in chunk.table.schema.items() if kind.is_float()]
            table = table.with_columns(details=chunk.table.select(numbers).to_struct())
        self.add(table)
        for flag, mask in chunk.outcome.of_kind("failed"):
            self.failed[flag.code] += int(np.count_nonzero(mask))
        if self.by_level:
            verdicts = table.filter(pl.col("status").is_in(["pass", "fail"]))
            for model, status, count in verdicts.group_by("model", "status").len().rows():
                self.settled[model, status] += count
        if self.brief:
            return
        self.models += counted(table.filter(pl.col("governing").is_not_null())["model"])
        for code in {flag.code for flag, _ in chunk.outcome.of_kind("note")}:
            self.notes[code] += int(chunk.outcome.where("note", code).sum())
        rows = table.select(
            group=self.group_values(chunk),
            governing="governing",
            count=pl.lit(1, pl.Int64),
            failures=(pl.col("status") == "fail").cast(pl.Int64),
            passes=(pl.col("status") == "pass").cast(pl.Int64),
            worst_beam="id",
            worst_utilisation="deciding",
        )
        both = pl.concat([self._groups, rows]) if self._groups.width else rows
        self._groups = _totals(both, "group", "governing")

    def group_values(self, chunk: Assessed) -> pl.Series | pl.Expr:
        return self._group_of(chunk.batch, chunk.table) if self._group_of else pl.lit("")

    def mechanisms(self, *, grouped: bool = True) -> pl.DataFrame:
        """Count, share, failures and worst beam of each mechanism, among the rows assessed."""
        rows = self._groups.filter(pl.col("governing").is_not_null())
        if not grouped:
            rows = _totals(rows.with_columns(group=pl.lit("")), "group", "governing")
        order = {
            group: place for place, group in enumerate(rows["group"].unique(maintain_order=True))
        }
        rows = rows.sort(
            pl.col("group").replace_strict(order, default=0), -pl.col("count"), "governing"
        )
        share = (pl.col("count") / pl.col("count").sum().over("group")).round(6).alias("share")
        table = rows.select(
            "group", "governing", "count", share, "failures", "worst_beam", "worst_utilisation"
        )
        return named_groups(table, self.group_name if grouped else None)

    def by_group(self) -> pl.DataFrame:
        rows = self._groups.drop("governing")
        return _totals(rows, "group").sort(
            "worst_utilisation", descending=True, nulls_last=True, maintain_order=True
        )


def named_groups(table: pl.DataFrame, name: str | None) -> pl.DataFrame:
    """Gives the column `group` the user's name for it, or drops it."""
    if name is None:
        return table.drop("group")
    taken = name in table.columns and name != "group"
    table.columns = [
        (f"by_{name}" if taken else name) if c == "group" else c for c in table.columns
    ]
    return table


def _totals(rows: pl.DataFrame, *keys: str) -> pl.DataFrame:
    worst = pl.col("worst_utilisation")
    totals = rows.group_by(keys, maintain_order=True).agg(
        pl.col(pl.Int64).sum(),
        pl.col("worst_beam").filter(worst == worst.max()).first(),
        worst.max(),
    )
    return totals.select(rows.columns)
