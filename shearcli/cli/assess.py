from shearcli.cli.common.command import BASIS, CHOICE, FORCES, READING, WRITING, Files, command
from shearcli.run.options import Options


@command(
    *CHOICE, *WRITING, "group_by", "detail", "mechanisms", *BASIS, *READING, *FORCES, "all_rows"
)
def assess(files: Files, options: Options) -> int:
    """Resistance, governing mechanism and verdict of each beam."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.assess import assess as assess_rows
    from shearcli.commands.assess_summary import Summary
    from shearcli.write.tables.formats import TABULAR, choose_format, write_tables
    from shearcli.write.terminal import views
    from shearcli.write.totals import settled_line, totals_line

    with Delivery(files, options) as delivery:
        path = options.mechanisms
        if path:
            kind, file = choose_format(path, None, "csv", TABULAR[1:]), delivery.open(path)
        run = delivery.start()
        summary = Summary(
            run, brief=not path and delivery.kind not in ("table", "xlsx", "markdown")
        )
        summary.noun = run.noun
        seen = delivery.deliver(
            summary.watch(assess_rows(run, all_rows=options.all_rows)),
            lambda console: views.assessment(console, run, summary),
            lambda: {"Mechanisms": summary.mechanisms()},
        )
        if path:
            write_tables(file, kind, [summary.mechanisms()], name="Mechanisms")
    if not seen:
        delivery.conclude(summary, settled_line(summary), totals_line(summary))
    return 3 if summary.refused else 0
