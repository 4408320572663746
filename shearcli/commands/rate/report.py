"""Gathers what the report of a rating shows."""

from collections.abc import Callable
from functools import partial

from shearcli.commands.rate.ranking import Ranking
from shearcli.commands.rate.results import Rating, Ratings
from shearcli.commands.rate.sheet import RatingSheet, rating_sheet
from shearcli.commands.report import Listing
from shearcli.models.engine import Choice
from shearcli.run.run import Run


class RatingReport(Listing[RatingSheet]):
    """Rates every member. Each gets at most one sheet, under the vehicle that rates it lowest."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.ranking = Ranking(run, (), Rating(run))
        self.models_run = set[str]()
        rating = self.ranking.rating
        self.comparison = Ranking(run, self.models, rating) if self.models else None
        others = [Choice(name, forced=True) for name in self.models]
        for result, *compared in rating.under([run.choice, *others]):
            self.ranking.take(result)
            self.models_run.update(result.rows["model"].drop_nulls().unique())
            if self.comparison:
                self.comparison.take_each(dict(zip(self.models, compared, strict=True)))
            self.keep(result.rows, partial(_maker, result), "member")


def _maker(result: Ratings, index: int) -> Callable[[], RatingSheet]:
    row = result.rows.row(index, named=True)
    return partial(rating_sheet, result.group.only(row["member"], row["vehicle"]), row)
