"""The command `shear reliability`."""

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.run.options import Options, ReliabilityOptions


@command(ReliabilityOptions, *WRITING)
def reliability(files: Files, options: Options) -> int:
    """The reliability index β of each beam, against a target."""
    import polars as pl

    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.reliability.index import reliabilities
    from shearcli.run.tally import Tally
    from shearcli.write.terminal import reliability_views
    from shearcli.write.totals import status_lines

    with Delivery(files, options) as delivery:
        run = delivery.start()
        tally = Tally(run.noun, -pl.col("beta"))
        delivery.deliver(
            map(tally.take, reliabilities(run)),
            lambda console: reliability_views.indices(console, run, tally),
            (tally, lambda: status_lines(tally)),
        )
    return 3 if tally.refused else 0
