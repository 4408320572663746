from shearcli.cli.common.command import RANDOM, Files, command
from shearcli.run.options import Options


@command(*RANDOM, "shear_only", "all_rows")
def reliability(files: Files, options: Options) -> int:
    """The reliability index β of each beam, against a target."""
    import polars as pl

    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.reliability.index import reliability_tables
    from shearcli.run.tally import Tally
    from shearcli.write.terminal import reliability_views
    from shearcli.write.totals import totals_line

    with Delivery(files, options) as delivery:
        run = delivery.start()
        tally = Tally(-pl.col("beta"), run.noun)
        seen = delivery.deliver(
            map(tally.add, reliability_tables(run)),
            lambda console: reliability_views.indices(console, run, tally),
        )
    if not seen:
        delivery.conclude(tally, totals_line(tally))
    return 3 if tally.refused else 0
