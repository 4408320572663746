"""The command `shear validate`."""

from pathlib import Path

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.cli.common.exit_status import tell
from shearcli.errors import InputError
from shearcli.run.config import on_mean_basis
from shearcli.run.options import Options, ValidateOptions


@command(ValidateOptions, *WRITING, "plot", adjust=on_mean_basis, basis="Always mean.")
def validate(files: Files, options: Options) -> int:
    """How well models predict tests: statistics of V_test/V_Rd."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.validate import Validation
    from shearcli.write.terminal import views

    with Delivery(files, options) as delivery:
        path = options.plot
        if path:
            kind = Path(path).suffix.casefold()[1:]
            if kind not in ("png", "svg"):
                raise InputError(f"--plot {path}: end the name in .png or .svg.")
            picture = delivery.open(path)
        run = delivery.start()
        result = Validation(run)
        statistics = result.statistics()
        delivery.deliver(
            [statistics],
            lambda console: views.validation(console, run, statistics),
            method=", ".join(choice.name for choice in result.choices),
        )
        if path:
            from shearcli.write.documents.plot import write_plot

            write_plot(picture, kind, result.points, options.units)
    if result.left_out:
        tell(f"{result.left_out:,} of {run.inputs.rows:,} rows were left out, for example:")
        for message in result.messages:
            tell(message)
    return 3 if result.left_out else 0
