from typing import Annotated

import typer

from shearcli.cli.common.command import BASIS, CHOICE, FORCES, READING, WRITING, command
from shearcli.run.options import Options


@command(*CHOICE, *WRITING, *BASIS, *READING, *FORCES, format="table|markdown|html")
def explain(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The input; - is standard input.")],
    beam: Annotated[str, typer.Argument(metavar="ID", help="The id of the beam.")],
    options: Options,
) -> int:
    """The calculation sheet of one beam."""
    from rich.console import Console

    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.explain import Finder, make_sheet
    from shearcli.write.documents.sheet_text import markdown_sheet, show_sheet

    with Delivery([file], options) as delivery:
        run, finder = delivery.start(("table", "markdown", "html"), "table"), Finder([beam])
        for batch in delivery.with_progress(run.batches()):
            finder.look(batch)
        sheets = [make_sheet(run, row) for row in finder.finish()]

        def show(console: Console) -> None:
            for sheet in sheets:
                show_sheet(console, run, sheet)

        if delivery.kind == "html":
            from shearcli.write.documents.html import sheets_page

            delivery.file.write(sheets_page(run, sheets))
        elif delivery.kind == "markdown":
            delivery.file.write("".join(markdown_sheet(run, sheet) for sheet in sheets).encode())
        else:
            delivery.show(show)
    return 3 if any(sheet.result["message"] for sheet in sheets) else 0
