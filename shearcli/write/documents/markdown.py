"""A document as Markdown. It has no figures."""

from collections.abc import Iterator

from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.documents.sheet_text import equation


def _safe(content: b.Text) -> str:
    return text.markdown(b.plain(content))


def _lines(document: b.Document) -> Iterator[str]:
    number = 0
    for block in b.flat(document.blocks):
        match block:
            case b.Heading(title, level, aside):
                number *= level > 1
                yield f"{'#' * level} {_safe(title)}"
                yield from ["", _safe(aside)] if aside and level > 1 else ()
            case b.Paragraph(content) | b.Verdict(_, content):
                yield _safe(content)
            case b.Bullets(items):
                yield from (f"- {_safe(item)}" for item in items)
            case b.Table(_, rows):
                head = [map(_safe, block.titles), ["---"] * len(block.titles)]
                cells = [*head, *(map(_safe, row) for row in rows)]
                yield from (f"| {' | '.join(row)} |" for row in cells)
            case b.Steps(steps):
                for step in steps:
                    number += 1
                    source = f" ({_safe(step.label.source)})" if step.label.source else ""
                    remark = f"; {step.remark}" if step.remark else ""
                    yield f"{number}. {step.label.title}{source}{remark}\\"
                    yield f"    `{' = '.join(equation(step))}`"
        yield ""


def markdown(document: b.Document) -> bytes:
    """The document as the UTF-8 bytes of a Markdown file."""
    return "".join(f"{line}\n" for line in _lines(document)).encode()
