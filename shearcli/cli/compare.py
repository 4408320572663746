from shearcli.cli.common.command import BASIS, FORCES, READING, WRITING, Files, command
from shearcli.run.options import Options


@command(
    *("models", "baseline", *WRITING, "group_by", *BASIS, *READING, *FORCES, "all_rows"),
    models="The models to set side by side (default: the four levels and ec2-2004).",
)
def compare(files: Files, options: Options) -> int:
    """Each beam under several models, side by side."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.compare import Comparison
    from shearcli.write.terminal import views
    from shearcli.write.totals import comparison_lines

    with Delivery(files, options) as delivery:
        run = delivery.start()
        result = Comparison(run)
        seen = delivery.deliver(
            result.tables(),
            lambda console: views.comparison(console, run, result),
            lambda: {"Summary": result.summary()},
            ", ".join(result.models),
        )
    if not seen:
        delivery.conclude(result, *comparison_lines(result))
    return 3 if result.refused else 0
