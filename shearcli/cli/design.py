"""The command `shear design`."""

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.run.options import DesignOptions, Options


@command(DesignOptions, *WRITING)
def design(files: Files, options: Options) -> int:
    """The least stirrups that each beam needs, and bars to build."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.design import design as design_rows
    from shearcli.run.tally import Tally
    from shearcli.write.terminal import views
    from shearcli.write.totals import status_lines

    with Delivery(files, options) as delivery:
        run, tally = delivery.start(), Tally("zone" if options.forces else "beam")
        delivery.deliver(
            map(tally.take, design_rows(run)),
            lambda console: views.design(console, run, tally),
            (tally, lambda: status_lines(tally)),
        )
    return 3 if tally.with_message else 0
