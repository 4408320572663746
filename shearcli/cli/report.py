import sys

from shearcli.cli.common.command import BASIS, CHOICE, FORCES, READING, SAMPLING, Files, command
from shearcli.errors import InputError
from shearcli.run.options import Options


@command(
    *(*CHOICE, "output", "group_by", "title", "worst", "ids"),
    *("reliability", *SAMPLING, *BASIS, *READING, *FORCES),
    output="The HTML file to write.",
)
def report(files: Files, options: Options) -> int:
    """One HTML file for the client, ready to print."""
    from collections import deque

    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.report import Report
    from shearcli.write.documents.html import report_page
    from shearcli.write.totals import totals_line

    options.format = options.format if "output" in options.given else "html"
    with Delivery(files, options) as delivery:
        if delivery.to_stdout and sys.stdout.isatty():
            raise InputError("The report is a file: add -o report.html.")
        run = delivery.start(["html"], "html")
        result = Report(run, with_beta=options.reliability or "target_beta" in options.given)
        deque(delivery.with_progress(result.chunks()), 0)
        delivery.file.write(report_page(result))
    delivery.conclude(result.summary, totals_line(result.summary))
    return 3 if result.summary.refused else 0
