"""Gathers what the report of a rating shows."""

from collections.abc import Callable
from functools import partial

from shearcli.commands.rate.ranking import Ranking
from shearcli.commands.rate.results import Ratings
from shearcli.commands.rate.sheet import RatingSheet, rating_sheet
from shearcli.commands.report import Listing
from shearcli.run.run import Run


class RatingReport(Listing[RatingSheet]):
    """Rates every member. Each gets at most one sheet, under the vehicle that rates it lowest."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.ranking = Ranking(run)
        for result in self.ranking.rating:
            self.ranking.take(result)
            self.keep(result.rows, partial(_maker, result), "member")


def _maker(result: Ratings, index: int) -> Callable[[], RatingSheet]:
    row = result.rows.row(index, named=True)
    return partial(rating_sheet, result.group.only(row["member"], row["vehicle"]), row)
