"""The command `shear calibrate`."""

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.cli.common.exit_status import tell
from shearcli.run.options import CalibrateOptions, Options


@command(CalibrateOptions, *WRITING, loa="One level (default: all four).")
def calibrate(files: Files, options: Options) -> int:
    """The γ_v at which these beams reach a target β."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.reliability.calibrate import Calibration
    from shearcli.run.tally import SHOWN_MESSAGES
    from shearcli.write.terminal import reliability_views

    with Delivery(files, options) as delivery:
        run = delivery.start()
        result = Calibration(run)
        table = result.table()
        delivery.deliver(
            [table],
            lambda console: reliability_views.calibration(console, run, table),
            method=", ".join(result.models),
        )
    if result.unused:
        tell(f"{result.unused:,} of {run.inputs.rows:,} rows could not be used, for example:")
        for message in result.messages[:SHOWN_MESSAGES]:
            tell(message)
    return 3 if result.unused else 0
