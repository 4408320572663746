"""The summary of `shear assess`: governing mechanisms, notes and the worst beams."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from shearcli.commands.assess import Assessed
from shearcli.models.engine import AUTO
from shearcli.run.run import Run
from shearcli.run.tally import Tally, counted
from shearcli.run.user_columns import grouping


class Summary(Tally):
    """Gathers the governing mechanisms and the worst beams; with `brief`, only the counts."""

    def __init__(self, run: Run, *, brief: bool = False) -> None:
        super().__init__(None if brief else pl.col("deciding"))
        self.group_name, self._group_of, self.brief = (
            run.options.group_by,
            grouping(run.inputs),
            brief,
        )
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
