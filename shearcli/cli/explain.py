"""The command `shear explain`."""

from typing import Annotated

import typer

from shearcli.cli.common.command import WRITING, command
from shearcli.cli.common.exit_status import tell
from shearcli.run.options import ExplainOptions, Options


@command(ExplainOptions, *WRITING, format="table|markdown|html|docx|pdf")
def explain(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The input; - is standard input.")],
    beam: Annotated[str, typer.Argument(metavar="ID", help="The id of the beam.")],
    options: Options,
) -> int:
    """The calculation sheet of one beam; with --vehicles, that of its rating."""
    from shearcli.cli.common.delivery import Delivery
    from shearcli.write.documents.compose import explanation
    from shearcli.write.documents.formats import PAGED, rendered
    from shearcli.write.terminal.documents import show

    with Delivery([file], options) as delivery:
        run = delivery.start(("table", "markdown", *PAGED), "table", rating=options.rates)
        build, rows = explanation(run, beam)
        document = build(delivery.kind in PAGED)
        if delivery.kind == "table":
            delivery.show(lambda console: show(console, document))
        else:
            delivery.file.write(rendered(delivery.kind, document, tell))
    messages = [row["message"] for row in rows if row["message"]]
    for message in () if delivery.to_stdout else messages:
        tell(message)
    return 3 if messages else 0
