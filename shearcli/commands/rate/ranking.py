"""The summary of `shear rate`: bridges ranked by their lowest factor, under each model."""

from collections.abc import Iterator, Sequence

import polars as pl

from shearcli.commands.assess_summary import named_groups
from shearcli.commands.compare import against_baseline, baseline_of, status_under_all
from shearcli.commands.rate.results import Rating, Ratings
from shearcli.models.engine import Choice
from shearcli.run.result import VERDICTS, Result, side_by_side
from shearcli.run.result_columns import any_message, under_model
from shearcli.run.run import Run
from shearcli.run.tally import Tally

_KEPT: tuple[str, ...] = ("group", "id", "vehicle", "model", "rating_factor", "safe_load")
_KEPT += ("posting_load", "x", "governing", "notes")
_SIDE_BY_SIDE = ("rating_factor", "status", "governing", "notes")


class Ranking(Tally):
    """Rates a run's members, and ranks its bridges. Without --group-by, each member is one."""

    def __init__(
        self, run: Run, models: Sequence[str] | None = None, rating: Rating | None = None
    ) -> None:
        """`models` are set side by side, by default those of --models. A `rating` can be shared."""
        super().__init__(run.noun, -pl.col("rating_factor"))
        options = run.options
        models = options.models if models is None else models
        self.run, self.rating = run, rating or Rating(run, each_check=not models)
        self.baseline = baseline_of(models, options.baseline) if models else ""
        self.models = list(dict.fromkeys([*models, self.baseline]))
        self._lowest: dict[str, list[pl.DataFrame]] = {name: [] for name in self.models}

    def tables(self, *, own_codes: bool = False) -> Iterator[pl.DataFrame]:
        """The table of results, a few members at a time. It can rank them under `own_codes` too."""
        if not self.baseline:
            others = list(self.rating.own_codes()) if own_codes else []
            self._lowest |= {choice.name: [] for choice in others}
            return (
                self._take_first(each, others)
                for each in self.rating.under([self.run.choice, *others])
            )
        each = self.rating.under([Choice(name, forced=True) for name in self.models])
        return (self.take_each(dict(zip(self.models, results, strict=True))) for results in each)

    def take(self, result: Result) -> pl.DataFrame:
        """Counts and ranks the ratings under the run's own model, and returns their table."""
        self._rank("", result.rows)
        return super().take(result)

    def _take_first(self, results: list[Ratings], others: list[Choice]) -> pl.DataFrame:
        for choice, result in zip(others, results[1:], strict=True):
            self._rank(choice.name, result.rows)
        return self.take(results[0])

    def under_own_codes(self) -> Iterator[tuple[str, list[str], pl.DataFrame]]:
        """For each code of loads that was also tried: its model, its vehicles, and the ranking."""
        for choice, code in self.rating.own_codes().items():
            if self._lowest.get(choice.name):
                names = [vehicle.name for vehicle in self.rating.vehicles if vehicle.code == code]
                yield choice.name, names, self.bridges(choice.name)

    def _rank(self, model: str, rows: pl.DataFrame) -> None:
        # Two girders may have one name, but they are one bridge only if --group-by says so.
        key = pl.concat_str("file", "sheet", "member", separator="|")
        key = pl.lit("") if self.run.options.group_by else key
        self._lowest[model].append(_lowest(rows.select(*_KEPT, "verdict", "reason", key=key)))

    def take_each(self, results: dict[str, Ratings]) -> pl.DataFrame:
        """Counts and ranks the ratings under each model, and returns them side by side."""
        base, message = (
            results[self.baseline],
            any_message(r.rows["message"] for r in results.values()),
        )
        for name, result in results.items():
            self._rank(name, result.rows)
        self.count_verdicts(*results.values())
        self.add(base.rows.with_columns(message), status_under_all(results))
        columns = [
            under_model(c, name) for name, r in results.items() for c in r.rows[_SIDE_BY_SIDE]
        ]
        table = pl.DataFrame(
            [base.rows["deck"].alias("id"), base.rows["vehicle"], *columns, message]
        )
        carried = [c.alias(f"input_{c.name}") if c.name in table else c for c in base.carried]
        return side_by_side(table.hstack(carried), results)

    def bridges(self, model: str | None = None) -> pl.DataFrame:
        """Each bridge with its lowest rating and its worst verdict, the lowest first."""
        rows = _lowest(pl.concat(self._lowest[self.baseline if model is None else model]))
        return rows.sort("rating_factor", nulls_last=True, maintain_order=True)

    def compared(self) -> pl.DataFrame:
        """The baseline's ranking, with the lowest factor and the verdict under each model."""
        table = self.bridges().select("group", "key")
        for name in self.models:
            rows = self.bridges(name).rename({"verdict": "status"})
            rows = rows.select(
                "group", "key", pl.col("rating_factor", "status").name.suffix(f"_{name}")
            )
            table = table.join(rows, ["group", "key"], "left", maintain_order="left")
        return table.drop("key")

    def summary(self) -> dict[str, pl.DataFrame]:
        """The further sheets of a workbook. In a ranking, `status` is the bridge's verdict."""
        name = self.run.options.group_by
        if not self.baseline:
            columns = ("rating_factor", "id", "vehicle", "model", "governing", "verdict", "reason")
            rows = self.bridges().select("group", pl.col("verdict").alias("status"), *columns)
            return {"Ranking": named_groups(rows, name)}
        table, base = self.compared(), pl.col(f"status_{self.baseline}")
        counts = (
            table.select(model=pl.lit(model), **against_baseline(pl.col(f"status_{model}"), base))
            for model in self.models
        )
        return {"Ranking": named_groups(table, name or "id"), "Models": pl.concat(counts)}


def _lowest(rows: pl.DataFrame) -> pl.DataFrame:
    """Each bridge's lowest rating, with the verdict and the reason of its worst."""
    rows = rows.with_row_index().sort("rating_factor", nulls_last=True, maintain_order=True)
    worst = pl.col("verdict", "reason").get(
        pl.col("verdict").cast(pl.Enum(VERDICTS)).to_physical().arg_max()
    )
    bridges = rows.group_by("group", "key").agg(pl.first(*_KEPT[1:]), worst, pl.min("index"))
    return bridges.sort("index").drop("index")
