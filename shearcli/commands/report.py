"""Gathers what a report shows, keeping no more of a large inventory than it will print."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

import numpy as np
import polars as pl

from shearcli.commands.assess import Assessed
from shearcli.commands.assess_summary import Summary
from shearcli.commands.compare import Comparison, baseline_of
from shearcli.commands.explain import IDS_FOR_HINTS, Sheet, make_sheet, refuse_unknown
from shearcli.errors import InputError
from shearcli.models.engine import AUTO, Choice
from shearcli.read.inventory import Batch
from shearcli.run.result import Result
from shearcli.run.run import Part, Run
from shearcli.run.tally import SHOWN_WHOLE, Kept

S = TypeVar("S")
MOST_ROWS = 1000
MOST_REFUSED = 200
WORST_SHEETS = 20
BINS = np.arange(0, 16) / 10  # of utilisation; the last is open
_RANK = pl.col("deciding").fill_null(-1)  # rows with no load rank below all others


def _models_to_compare(run: Run) -> list[str]:
    """Those of --models, with the baseline and the report's own model.

    Unless --model or --loa names that, it becomes the baseline. A config file's list, which
    `compare` may share, leaves it as it is.
    """
    options = run.options
    if not options.models:
        if "baseline" in options.given:
            raise InputError("--baseline is one of several models: give --models A,B too.")
        return []
    baseline = baseline_of(options.models, options.baseline)
    if "models" in options.given and not (options.model or options.loa):
        run.choice = Choice(baseline, False, run.choice.limit)
    own = [run.choice.name] * (run.choice.name != AUTO)
    return list(dict.fromkeys([*options.models, baseline, *own]))


class Listing(Generic[S]):
    """The rows that any report lists, and the makers of its sheets."""

    def __init__(self, run: Run) -> None:
        self.run, self.rows, self.refused = run, Kept(MOST_ROWS, _RANK), Kept(MOST_REFUSED)
        self.models = _models_to_compare(run)
        self._named: list[tuple[str, Callable[[], S]]] = []
        self._worst: list[tuple[float, Callable[[], S]]] = []
        self._seen: list[str] = []

    def keep(self, rows: pl.DataFrame, maker: Callable[[int], Callable[[], S]], *sole: str) -> None:
        """Looks at more rows. Of those that are alike in `sole`, only the worst gets a sheet."""
        self.rows.add(rows.filter("assessed"))
        self.refused.add(rows.filter(~pl.col("assessed")))
        rows = rows.with_columns(id="deck") if "deck" in rows else rows  # which names both girders
        self._seen += rows["id"].head(IDS_FOR_HINTS - len(self._seen)).to_list()
        ids, most = self.run.options.ids, max(self.run.options.worst or 0, SHOWN_WHOLE)
        rows = rows.with_row_index().select("index", "id", *sole, "assessed", rank=_RANK)
        rows = rows.sort("assessed", "rank", descending=True, maintain_order=True)
        rows = rows.unique(sole, keep="first", maintain_order=True) if sole else rows
        named = rows.filter(pl.col("id").is_in(ids))
        makers = {index: maker(index) for index in named["index"].sort()}
        self._named += [(name, makers[index]) for index, name in named["index", "id"].rows()]
        floor = self._worst[-1][0] if len(self._worst) == most else -np.inf
        for index, rank in rows.filter("assessed", pl.col("rank") > floor)[:most][
            "index", "rank"
        ].rows():
            self._worst.append((rank, makers.get(index) or maker(index)))
        self._worst = sorted(self._worst, key=lambda item: -item[0])[:most]

    def sheets(self, usual: int, noun: str) -> list[S]:
        """The sheets that --ids names, then those of the --worst or the `usual` number."""
        options = self.run.options
        refuse_unknown(options.ids, (name for name, _ in self._named), self._seen, noun)
        count = options.worst if options.worst is not None else 0 if options.ids else usual
        return [make() for make in dict.fromkeys(m for _, m in self._named + self._worst[:count])]


class Report(Listing[Sheet]):
    """Assesses every beam, for the report of an assessment."""

    def __init__(self, run: Run, *, with_beta: bool) -> None:
        super().__init__(run)
        self.with_beta, self.summary = with_beta, Summary(run)
        self.histogram = np.zeros(len(BINS), dtype=int)
        self.below_target = self.without_beta = 0
        self.comparison = Comparison(run, self.models, grouped=False) if self.models else None
        self.compared = Kept(MOST_ROWS, _RANK)  # each model's utilisation and verdict
        for result, under_each in run.doubts.settled(map(self._assessed, run.parts())):
            self._keep_compared(result, under_each)
            self.summary.take(result)
            beta = self._beta(result.batch)
            self.below_target += int((beta < run.options.target_beta).sum())
            self.without_beta += beta.null_count()
            rows = result.rows.with_columns(group=self.summary.group_values(result), beta=beta)
            used = rows["deciding"].drop_nulls().to_numpy()
            self.histogram += np.bincount(np.searchsorted(BINS[1:], used), minlength=len(BINS))
            self.keep(rows, partial(self._maker, result.batch))
        run.inputs.say_overrides()

    def _assessed(self, part: Part) -> tuple[Assessed, dict[str, Result]]:
        own = Assessed(self.run, *self.run.assessed(part))
        return own, self.comparison.compare(part)[1] if self.comparison else {}

    def _keep_compared(self, own: Result, results: dict[str, Result]) -> None:
        if self.comparison:
            self.comparison.count(results)
            columns = {
                f"{name}_{model}": result.rows[name]
                for model, result in results.items()
                for name in ("V_Rd", "deciding", "verdict")
            }
            self.compared.add(own.rows.select("id", "deciding", **columns))

    def _beta(self, batch: Batch) -> pl.Series:
        if not self.with_beta:
            return pl.Series(batch.beams.full(np.nan), nan_to_null=True)
        from shearcli.commands.reliability.index import reliability_of

        return pl.Series(reliability_of(self.run, batch)[1]["beta"], nan_to_null=True)

    def _maker(self, batch: Batch, index: int) -> Callable[[], Sheet]:
        return partial(self._sheet, batch.take(np.array([index])))

    def _sheet(self, batch: Batch) -> Sheet:
        sheet = make_sheet(self.run, batch)
        sheet.result["beta"] = self._beta(sheet.batch)[0]
        return sheet
