"""The command `shear rate`."""

import sys

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.run.options import Options, RateOptions


@command(
    RateOptions,
    *WRITING,
    group_by="Rank by this column, such as bridge.",
    baseline="The model that the others are set against (default: the first design code).",
)
def rate(files: Files, options: Options) -> int:
    """The factor by which each vehicle can grow before its girder fails.

    Start with `shear template --rating bridges.xlsx`, and type what the drawing shows. Each deck is
    rated as two line girders. Settlement and temperature are for you to allow for.
    """
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.rate.ranking import Ranking
    from shearcli.write.terminal.rating_views import show_ranking
    from shearcli.write.totals import ranking_lines

    with Delivery(files, options) as delivery:
        ranking = Ranking(run := delivery.start(rating=True))
        delivery.deliver(
            ranking.tables(own_codes=delivery.kind == "table" or sys.stderr.isatty()),
            lambda console: show_ranking(console, run, ranking),
            (ranking, lambda: ranking_lines(ranking)),
            ranking.summary,
            ", ".join(ranking.models) or None,
        )
    return 3 if ranking.refused else 0
