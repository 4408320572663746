"""A document as PDF, set by Typst. All text reaches it as string literals, never as markup."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from xml.etree.ElementTree import Element

import typst

from shearcli import __version__
from shearcli.write.documents import blocks as b
from shearcli.write.documents import figures, fonts, mathml
from shearcli.write.text import printable

FONT = "Libertinus Serif"  # which comes with Typst
ROOM = 40  # average characters, that fit on any line outside a table
WIDEST = 2.1  # character, against the average one
PIECE = 3  # characters, between the places at which a long word may break
# Only in the alphabets of Europe: others join their letters, or break without help.
_WORD = re.compile(r"([!-,.-~¡-˿Ͱ-ԯ]{4,})(?![\u0300-\u036f])")
_STYLES = {"bold": "strong", "quiet": "quiet", "subscript": "sub", "status": "status", "low": "low"}
_SIGNS = {"(": r"\(", ")": r"\)", ",": r"\,", "/": r"\/", "·": "dot.op", "×": "times", "−": "-"}


def pdf(document: b.Document, warn: Callable[[str], None]) -> bytes:
    """The document as the bytes of a PDF. Calls `warn` if a character has no font."""
    values = {
        "title": document.title,
        "author": document.facts.get("Author", ""),
        "footer": f"{document.footer} · shear {__version__}",
        "paper": "us-letter" if document.letter else "a4",
    }
    source = "".join(f"#let {name} = {_string(value)}\n" for name, value in values.items())
    source += figures.templates().get_template("page.typ").render() + "\n"
    source += "#banner(title)\n" * document.heading + _blocks(document.blocks)
    if lacking := fonts.missing(source):
        named = ", ".join(f"{each} (U+{ord(each):04X})" for each in lacking)
        named += " and maybe others" * (len(lacking) == fonts.MOST_NAMED)
        warn(
            f"The PDF shows a box for {named}: no font on this machine has that. "
            "Install one, such as Noto, or write .docx or .html."
        )
    return _compiled(source, format="pdf")


def png(figure: b.Figure) -> bytes:
    """A figure as a PNG picture at 170 pixels an inch, for Word."""
    source = f"#set page(width: auto, height: auto, margin: 0pt)\n#{_image(figure, 'auto')}"
    return _compiled(source, format="png", ppi=170)


def _compiled(source: str, **output: Any) -> bytes:
    compiler = typst.Compiler(source.encode(), font_paths=fonts.fonts_for(source))
    content = compiler.compile(**output)
    assert isinstance(content, bytes)
    return content


def _string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _image(figure: b.Figure, width: str) -> str:
    svg = _string(figures.standalone(figure, FONT).decode())
    return f'image(bytes({svg}), format: "svg", width: {width})'


def _text(text: b.Text, room: float = ROOM) -> str:
    """Text as Typst content. A word wider than `room` average characters may break."""

    def one(span: b.Span) -> str:
        if span.style == "symbol":
            return f"${_math(mathml.parsed(mathml.symbol(span.text)))}$"
        shown = _breakable(span.text, room)
        shown = f"{_STYLES[span.style]}({shown})" if span.style else shown
        return f"#(link(label({_string(span.link)}), {shown}))" if span.link else f"#({shown})"

    return f"[{''.join(one(span) for span in b.spans(text) if span.text)}]"


def _width(word: str) -> float:
    """In average characters, and never much too little."""
    return sum(WIDEST if c in "WMwm@%" or c > "~" else 1.6 if c.isupper() else 1 for c in word)


def _breakable(text: str, room: float) -> str:
    parts = _WORD.split(text) if WIDEST * len(text) > room else []
    wide = {at for at in range(1, len(parts), 2) if _width(parts[at]) > room}
    if not wide:
        return _string(text)
    for at, part in enumerate(parts):
        pieces = (_string(part[n : n + PIECE]) for n in range(0, len(part), PIECE))
        parts[at] = f"long({_listed(pieces)})" if at in wide else _string(part)
    return f"[{''.join(f'#({part})' for part in parts)}]"


def _listed(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _blocks(blocks: Sequence[b.Block]) -> str:
    parts = []
    for at, block in enumerate(blocks):
        # A lone sheet starts under its title block.
        after_title = at == 1 and isinstance(blocks[0], b.Table)
        parts.append("#pagebreak(weak: true)\n" * (isinstance(block, b.Part) and not after_title))
        parts.append(f"{_block(block)}\n\n")
    return "".join(parts)


def _block(block: b.Block) -> str:
    match block:
        case b.Heading(text, level, aside, anchor):
            title = _text([text, b.Span(f"  {aside}" if aside else "", "quiet")])
            return f"#heading(level: {level}, {title}){f' <{anchor}>' if anchor else ''}"
        case b.Paragraph(text, quiet):
            return f"#{'quiet' if quiet else 'par'}({_text(text)})"
        case b.Verdict(status, text, detail):
            more = _text(detail) if detail else "none"
            return f"#verdict({_string(status)}, {_text(text)}, {more})"
        case b.Bullets(items):
            return f"#list{_listed(map(_text, items))}"
        case b.Table(_, rows, _, statuses):
            across = b.CHARACTERS / block.text_scale
            fits = [across * share - b.PADDING for share in block.shares]
            parts = (
                f"{block.text_scale:.3f}",
                _listed(f"{share:.4f}fr" for share in block.shares),
                _listed("right" if number else "left" for number in block.numeric),
                _listed(map(_text, block.headings, fits)) if block.headed else "none",
                _listed(map(_string, statuses)),
                _listed(cell for row in rows for cell in map(_text, row, fits)),
            )
            return f"#listing{_listed(parts)}"
        case b.Figure(_, caption):
            return f"#picture({_image(block, '100%')}, {_text(caption)})"
        case b.Beside(left, right):
            return f"#beside([{_blocks(left)}], [{_blocks(right)}])"
        case b.Steps(steps):
            return f"#steps({_listed(map(_step, steps))})"
        case b.Contents():
            return "#contents()"
        case b.Part(_, blocks):
            return _blocks(blocks)


def _step(step: b.Step) -> str:
    forms = (
        [f"box($display({_math(mathml.parsed(piece))})$)" for piece in form]
        for form in mathml.step(step)
    )
    title, remark = (_text(b.own(words)) for words in (step.label.title, step.remark))
    final = "true" if step.label.symbol == "V_Rd" else "false"
    return _listed([title, _text(step.label.source), _listed(map(_listed, forms)), remark, final])


def _math(element: Element) -> str:
    """MathML as Typst's mathematics."""
    parts, text = [_math(child) for child in element], element.text or ""
    match element.tag:
        case "mi" if len(text) == 1 and text.isalpha():
            return text
        case "mi" if len(text.rstrip("′")) == 1:
            return f"italic({_string(text)})"
        case "mi" | "mtext" if "√" in text:  # which the font for mathematics sets below the line
            return f"#box(text(font: {_string(FONT)}, {_string(text)}))"
        case "mi" | "mn" | "mtext":
            return f"word({_string(text)})"
        case "mo" if element.get("minsize"):
            return f"stretch({_SIGNS[text]}, size: #2em)"
        case "mo":
            return _SIGNS.get(text, text)
        case "mspace":
            return "thin"
        case "msub" | "msup":
            return f"attach({parts[0]}, {'br' if element.tag == 'msub' else 'tr'}: {parts[1]})"
        case "mfrac":
            return f"frac({parts[0]}, {parts[1]})"
        case "msqrt":
            return f"sqrt({parts[0]})"
        case "mroot":
            return f"root({parts[1]}, {parts[0]})"
    fenced = parts[:1] == [r"\("] and parts[-1:] == [r"\)"]
    return f"lr({' '.join(parts)})" if fenced else " ".join(parts)
