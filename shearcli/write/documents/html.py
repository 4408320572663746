"""A document as one self-contained HTML page."""

from collections.abc import Sequence
from html import escape

from markupsafe import Markup

from shearcli import __version__
from shearcli.write.documents import blocks as b
from shearcli.write.documents import figures, mathml
from shearcli.write.text import printable

SORTABLE = "beams"  # the anchor of the table that can be sorted and filtered
_TAGS = {"bold": "<b>{}</b>", "subscript": "<sub>{}</sub>"}
_CONTROLS = """<p class="controls">
<input id="filter" type="search" placeholder="Filter by any text" aria-label="Filter by any text">
<select id="status" aria-label="Status"><option value="">Any status</option>{}</select>
</p>
<p id="shown" class="quiet" aria-live="polite"></p>
"""


def page(document: b.Document) -> bytes:
    """The document as the UTF-8 bytes of an HTML page that needs no other file."""
    title = printable(document.title)
    content = f"<h1>{escape(title)}</h1>\n" * document.heading + _blocks(document, document.blocks)
    sortable = any(isinstance(t, b.Table) and t.anchor == SORTABLE for t in b.flat(document.blocks))
    template = figures.templates().get_template("page.html")
    values = {"title": title, "content": Markup(content), "sortable": sortable}
    return template.render(values, document=document, version=__version__).encode()


def _text(text: b.Text) -> str:
    def one(span: b.Span) -> str:
        if span.style == "symbol":
            return mathml.math(mathml.symbol(span.text))
        html = escape(printable(span.text), quote=False)
        html = f'<a href="#{span.link}">{html}</a>' if span.link else html
        style = f"status is-{escape(span.text)}" if span.style == "status" else span.style
        other = f'<span class="{style}">{{}}</span>' if style else "{}"
        return _TAGS.get(span.style, other).format(html)

    return "".join(one(span) for span in b.spans(text) if span.text)


def _blocks(document: b.Document, blocks: Sequence[b.Block]) -> str:
    return "".join(f"{_block(document, block)}\n" for block in blocks)


def _block(document: b.Document, block: b.Block) -> str:
    match block:
        case b.Heading(text, level, aside, anchor):
            mark = f' id="{anchor}"' if anchor.startswith("chapter") else ""
            kind = f' <span class="kind">{_text(aside)}</span>' if aside else ""
            return f"<h{level + 1}{mark}>{_text(text)}{kind}</h{level + 1}>"
        case b.Paragraph(text, quiet):
            return f'<p class="quiet">{_text(text)}</p>' if quiet else f"<p>{_text(text)}</p>"
        case b.Verdict(status, text, detail):
            more = f' <span class="detail">{_text(detail)}</span>' if detail else ""
            classes = f"verdict {'headline ' * bool(detail)}{status}"
            return f'<p class="{classes}">{_text(text)}{more}</p>'
        case b.Bullets(items):
            return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in items)}</ul>"
        case b.Table():
            return _table(block)
        case b.Figure(svg, caption):
            return f"<figure>{svg}<figcaption>{_text(caption)}</figcaption></figure>"
        case b.Beside(left, right):
            halves = "".join(f"<div>{_blocks(document, half)}</div>" for half in (left, right))
            return f'<div class="pair">{halves}</div>'
        case b.Steps(steps):
            return f'<table class="steps">{"".join(map(_step, steps))}</table>'
        case b.Contents():
            links = (_text(b.Span(h.text, link=h.anchor)) for h in document.chapters())
            return f"<nav><h3>Contents</h3><ol>{''.join(f'<li>{a}</li>' for a in links)}</ol></nav>"
        case b.Part(anchor, blocks):
            return f'<section class="sheet" id="{anchor}">\n{_blocks(document, blocks)}</section>'


def _table(table: b.Table) -> str:
    sortable, kinds = table.anchor == SORTABLE, [' class="number"' * n for n in table.numeric]
    widths = "".join(f'<col style="width:{share:.1%}">' for share in table.shares)
    titles = (f"<button>{t}</button>" if sortable else t for t in map(_text, table.headings))
    head = "".join(f"<th{kind}>{title}</th>" for kind, title in zip(kinds, titles, strict=True))
    lines = [f"<thead><tr>{head}</tr></thead>" * table.headed, "<tbody>"]
    for row, status in zip(table.rows, table.statuses or [""] * len(table.rows), strict=True):
        cells = "".join(f"<td{kind}>{_text(c)}</td>" for kind, c in zip(kinds, row, strict=True))
        lines.append(f'<tr class="{status}">{cells}</tr>' if status else f"<tr>{cells}</tr>")
    options = "".join(f"<option>{status}</option>" for status in sorted(set(table.statuses)))
    mark, body = f' id="{table.anchor}"' * bool(table.anchor), "\n".join(lines)
    mark += f' style="font-size:{0.93 * table.text_scale:.2f}rem"' * (table.text_scale < 1)
    controls = _CONTROLS.format(options) * sortable
    return f"{controls}<table{mark}><colgroup>{widths}</colgroup>{body}</tbody></table>"


def _step(step: b.Step) -> str:
    symbol, *forms = mathml.step(step)
    breakable = ("<wbr>".join(map(mathml.math, form)) for form in forms)
    parts = "".join(f'<span class="form">{form}</span>' for form in breakable)
    remark = f'<span class="remark">{_text(b.own(step.remark))}</span>' if step.remark else ""
    title = f'{_text(b.own(step.label.title))}<span class="quiet">{_text(step.label.source)}</span>'
    final = ' class="final"' * (step.label.symbol == "V_Rd")
    equation = mathml.math(symbol[0]) + parts
    return f'<tr{final}><th scope="row">{title}</th><td>{equation}{remark}</td></tr>\n'
