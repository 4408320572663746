"""A document on a terminal. It has no figures."""

from rich.console import Console
from rich.text import Text

from shearcli.write.documents import blocks as b
from shearcli.write.documents.sheet_text import equation
from shearcli.write.terminal.widgets import STYLES, paragraph, table
from shearcli.write.text import for_log


def show(console: Console, document: b.Document) -> None:
    """Prints a document."""
    for at, block in enumerate(b.flat(document.blocks)):
        match block:
            case b.Heading(title, level, aside):
                console.print(end="\n" * bool(at))
                paragraph(console, f"{title}. {aside}" if aside and level > 1 else title, "bold")
            case b.Paragraph(text, quiet):
                paragraph(console, b.plain(text), "dim" * quiet)
            case b.Verdict(status, text):
                paragraph(console, b.plain(text), STYLES.get(status, ""))
            case b.Bullets(items):
                for item in items:
                    paragraph(console, b.plain(item))
            case b.Table(headers, rows):
                table(console, headers, ([b.plain(cell) for cell in row] for row in rows))
            case b.Steps(steps):
                for step in steps:
                    _step(console, step)


def _step(console: Console, step: b.Step) -> None:
    source = f" [{for_log(step.label.source)}]" if step.label.source else ""
    console.print(Text.assemble(step.label.title, (source, "dim")))
    symbol, *parts = equation(step)
    if len(line := " = ".join([symbol, *parts])) <= console.width - 2:
        paragraph(console, line, "cyan", 2)
    else:
        paragraph(console, f"{symbol} = {parts[0]}", "cyan", 2)
        for part in parts[1:]:
            paragraph(console, f"= {part}", "cyan", 3 + len(symbol))
    if step.remark:
        paragraph(console, f"({step.remark})", "yellow", 2)
