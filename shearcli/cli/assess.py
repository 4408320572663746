"""The command `shear assess`."""

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.run.options import AssessOptions, Options


@command(AssessOptions, *WRITING, "mechanisms")
def assess(files: Files, options: Options) -> int:
    """Resistance, governing mechanism and verdict of each beam."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.assess import assess as assess_rows
    from shearcli.commands.assess_summary import Summary
    from shearcli.write.tables.formats import TABULAR, choose_format
    from shearcli.write.terminal import views
    from shearcli.write.totals import assessment_lines

    with Delivery(files, options) as delivery:
        if path := options.mechanisms:
            kind, file = choose_format(path, None, "csv", TABULAR[1:]), delivery.open(path)
            kind = "csv-excel" if (kind, options.format) == ("csv", "csv-excel") else kind
        run = delivery.start()
        summary = Summary(
            run, brief=not path and delivery.kind not in ("table", "xlsx", "markdown")
        )
        delivery.deliver(
            map(summary.take, assess_rows(run, all_rows=options.all_rows)),
            lambda console: views.assessment(console, run, summary),
            (summary, lambda: assessment_lines(summary)),
            lambda: {"Mechanisms": summary.mechanisms()},
        )
        if path:
            delivery.write(file, kind, [summary.mechanisms()], name="Mechanisms")
    return 3 if summary.refused else 0
