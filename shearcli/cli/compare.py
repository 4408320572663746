"""The command `shear compare`."""

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.run.options import CompareOptions, Options


@command(
    CompareOptions,
    *WRITING,
    models="The models to set side by side (default: the four levels and ec2-2004).",
)
def compare(files: Files, options: Options) -> int:
    """Each beam under several models, side by side."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.compare import Comparison
    from shearcli.write.terminal import views
    from shearcli.write.totals import comparison_lines

    with Delivery(files, options) as delivery:
        result = Comparison(run := delivery.start())
        delivery.deliver(
            result.tables(),
            lambda console: views.comparison(console, run, result),
            (result, lambda: comparison_lines(result)),
            lambda: {"Summary": result.summary()},
            ", ".join(result.models),
        )
    return 3 if result.refused else 0
