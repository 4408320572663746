"""The summary of `shear assess`: governing mechanisms, notes and the worst beams."""

from collections import Counter

import polars as pl
import polars.selectors as cs

from shearcli.commands.assess import Assessed
from shearcli.models.engine import AUTO
from shearcli.run.result import Result
from shearcli.run.run import Run
from shearcli.run.tally import Tally, counted
from shearcli.run.user_columns import grouping


class Summary(Tally):
    """Gathers the governing mechanisms and the worst beams; with `brief`, only the counts."""

    def __init__(self, run: Run, *, brief: bool = False) -> None:
        super().__init__(run.noun, pl.col("deciding"), brief=brief)
        self.group_name, self._group_of = run.options.group_by, grouping(run.inputs)
        self.by_level, self._details = run.choice.name == AUTO, run.options.detail and not brief
        self.models: Counter[str] = Counter()
        self.settled: Counter[tuple[str, str]] = Counter()  # by model and verdict
        self._groups = pl.DataFrame()

    def take(self, result: Result) -> pl.DataFrame:
        """Counts a result of `assess`, and returns its table."""
        assert isinstance(result, Assessed)
        rows, table = result.rows, result.table
        if self._details:
            rows = rows.with_columns(details=table.select(cs.float()).to_struct())
        self.count_verdicts(result)
        self.add(rows)
        if self.by_level:
            judged = rows.filter(pl.col("deciding").is_not_null()).group_by("model", "verdict")
            self.settled += Counter({(model, word): n for model, word, n in judged.len().rows()})
        if not self.brief:
            self.models += counted(rows["model"].filter(rows["assessed"]))
            counts = rows.select(
                group=self.group_values(result),
                governing="governing",
                count=pl.lit(1, pl.Int64),
                failures=(pl.col("verdict") == "fail").cast(pl.Int64),
                unverified=(pl.col("verdict") == "unverified").cast(pl.Int64),
                worst_beam="id",
                worst_utilisation="deciding",
            )
            both = pl.concat([self._groups, counts]) if self._groups.width else counts
            self._groups = _totals(both, "group", "governing")
        return table

    def group_values(self, chunk: Assessed) -> pl.Series | pl.Expr:
        """The --group-by value of each row."""
        return self._group_of(chunk.batch, chunk.table) if self._group_of else pl.lit("")

    def mechanisms(self, *, grouped: bool = True) -> pl.DataFrame:
        """Count, share, failures and worst beam of each mechanism, among the rows assessed."""
        rows = self._groups.filter(pl.col("governing").is_not_null())
        if not grouped:
            rows = _totals(rows.with_columns(group=pl.lit("")), "group", "governing")
        first_seen = pl.col("index").min().over("group")
        rows = rows.with_row_index().sort(first_seen, -pl.col("count"), "governing")
        share = (pl.col("count") / pl.col("count").sum().over("group")).round(6).alias("share")
        table = rows.select(
            "group",
            "governing",
            "count",
            share,
            "failures",
            "worst_beam",
            "worst_utilisation",
            "unverified",
        )
        return named_groups(table, self.group_name if grouped else None)

    def by_group(self) -> pl.DataFrame:
        """The counts and the worst beam of each group, the worst group first."""
        rows = self._groups.drop("governing")
        return _totals(rows, "group").sort(
            "worst_utilisation", descending=True, nulls_last=True, maintain_order=True
        )


def named_groups(table: pl.DataFrame, name: str | None) -> pl.DataFrame:
    """Gives the column `group` the user's name for it, or drops it."""
    if name is None:
        return table.drop("group")
    taken = name in table.columns and name != "group"
    return table.rename({"group": f"by_{name}" if taken else name})


def _totals(rows: pl.DataFrame, *keys: str) -> pl.DataFrame:
    worst = pl.col("worst_utilisation")
    totals = rows.group_by(keys, maintain_order=True).agg(
        pl.col(pl.Int64).sum(),
        pl.col("worst_beam").filter(worst == worst.max()).first(),
        worst.max(),
    )
    return totals.select(rows.columns)
