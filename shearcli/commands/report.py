"""Gathers what the report shows, keeping no more of a large inventory than it will print."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from shearcli.commands.assess import Assessed, assess
from shearcli.commands.assess_summary import Summary
from shearcli.commands.explain import Finder, Sheet, make_sheet
from shearcli.models import verdict
from shearcli.read.inventory import Batch
from shearcli.read.raw_table import ROW
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_WHOLE, Kept

MOST_ROWS = 1000
MOST_REFUSED = 200
WORST_SHEETS = 20
BINS = np.arange(0, 16) / 10  # of utilisation; the last is open


class Report:
    def __init__(self, run: Run, *, with_beta: bool) -> None:
        self.run, self.with_beta = run, with_beta
        self.summary = Summary(run)
        # Rows with no load rank below all others.
        self.rows = Kept(MOST_ROWS, pl.col("deciding").fill_null(-1))
        self.refused = Kept(MOST_REFUSED)
        self.histogram = np.zeros(len(BINS), dtype=int)
        self.unverified = 0  # beams that pass, with a note that keeps them from being verified
        self.below_target = self.without_beta = 0
        self._finder = Finder(run.options.ids)
        self._worst: list[tuple[float, int, Batch]] = []

    def chunks(self) -> Iterator[None]:
        for chunk in assess(self.run):
            self._take(chunk)
            yield

    def _take(self, chunk: Assessed) -> None:
        first = self.summary.rows
        self.summary.take(chunk)
        rows = chunk.located().with_columns(
            group=self.summary.group_values(chunk), beta=self._beta(chunk)
        )
        self.rows.add(rows.filter(pl.col("message").is_null()))
        self.refused.add(rows.filter(pl.col("message").is_not_null()))
        used = rows["deciding"].drop_nulls().to_numpy()
        self.histogram += np.bincount(np.searchsorted(BINS[1:], used), minlength=len(BINS))
        doubtful = chunk.outcome.where("note", *verdict.UNVERIFIED_NOTES)
        self.unverified += int((doubtful & verdict.passes(chunk.outcome)).sum())
        self._finder.look(chunk.batch)
        rank = np.where(chunk.outcome.refused, -np.inf, rows["deciding"].fill_null(-1).to_numpy())
        keep = max(self.run.options.worst or 0, SHOWN_WHOLE)
        floor = -self._worst[-1][0] if len(self._worst) == keep else -np.inf
        for index in np.argsort(-rank, kind="stable")[:keep]:
            if rank[index] > floor:
                self._worst.append(
                    (-rank[index], first + index, chunk.batch.take(np.array([index])))
                )
        self._worst = sorted(self._worst, key=lambda item: item[:2])[:keep]

    def _beta(self, chunk: Assessed) -> pl.Series | pl.Expr:
        if not self.with_beta:
            return pl.lit(None, pl.Float64)
        from shearcli.commands.reliability.index import reliability_of

        beta = reliability_of(self.run, chunk.batch)[1]["beta"]
        self.below_target += int((beta < self.run.options.target_beta).sum())
        self.without_beta += int(np.isnan(beta).sum())
        return pl.Series(beta, nan_to_null=True)

    def sheets(self) -> list[Sheet]:
        """The sheets to print, worst first: all of a small file, else the worst or those chosen."""
        options = self.run.options
        count = options.worst
        if count is None:
            small = self.summary.rows <= SHOWN_WHOLE
            count = 0 if options.ids else SHOWN_WHOLE if small else WORST_SHEETS
        batches = [*self._finder.finish(), *(batch for _, _, batch in self._worst[:count])]
        distinct = {
            (id(batch.inventory), batch.ids[0], batch.cells[0, ROW]): batch for batch in batches
        }
        sheets = [make_sheet(self.run, batch) for batch in distinct.values()]
        if self.with_beta:
            from shearcli.commands.reliability.index import reliability_of

            for sheet in sheets:
                sheet.result["beta"] = float(reliability_of(self.run, sheet.batch)[1]["beta"][0])
        return sheets
