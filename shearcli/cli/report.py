"""The command `shear report`."""

import sys

from shearcli.cli.common.command import WRITING, Files, command
from shearcli.cli.common.exit_status import tell
from shearcli.errors import InputError
from shearcli.run.options import Options, ReportOptions


@command(
    ReportOptions,
    *WRITING,
    output="The file to write: .html, .docx or .pdf.",
    format="html|docx|pdf",
    models="Add a chapter with these side by side. The rest is under --model, or the baseline.",
)
def report(files: Files, options: Options) -> int:
    """The document for the client, as HTML, Word or PDF; with --vehicles, that of a rating."""
    from shearcli.cli.common.delivery import Delivery, conclude
    from shearcli.write.documents import compose
    from shearcli.write.documents.formats import PAGED, rendered

    # A config file's format is that of the results.
    options.format = options.format if options.given & {"output", "format"} else "html"
    with Delivery(files, options) as delivery:
        if delivery.to_stdout and sys.stdout.isatty():
            raise InputError("The report is a file: add -o report.html, report.docx or report.pdf.")
        document, tally, lines = compose.report(delivery.start(PAGED, "html", rating=options.rates))
        delivery.file.write(rendered(delivery.kind, document, tell))
    conclude(tally, lines)
    return 3 if tally.refused else 0
