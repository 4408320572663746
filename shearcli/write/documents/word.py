"""A document for Word, with real styles, a table of contents and equations that can be edited."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from shearcli import __version__
from shearcli.write.documents import blocks as b
from shearcli.write.documents import formula, mathml, omml, pdf
from shearcli.write.text import printable

NAVY, GREY, WARN = "1F3A5F", "5B6675", "9A6700"
INKS, TINTS = {"pass": "23704A", "fail": "B3261E"}, {"pass": "EAF5EF", "fail": "FCEEED"}
ONE_LINE = 55  # characters that fit at 12 pt, in which LibreOffice sets every equation
# By name: the style that it is based on, its size, its colour, and the space before and after.
_STYLES = {
    "Normal": (None, 9.5, "1C2430", 0, 4),
    "Title": (None, 22, NAVY, 0, 8),
    "Heading 1": (None, 13, NAVY, 12, 4),
    "Heading 2": (None, 10.5, NAVY, 9, 3),
    "Caption": (None, 8, GREY, 0, 4),
    "Footer": (None, 8, GREY, 0, 0),
    "Remark": ("Normal", 8, GREY, 2, 3),
    "Verdict": ("Normal", 9.5, "1C2430", 8, 6),
    "Table Text": ("Normal", 8.5, "1C2430", 1, 1),
    "TOC Heading": ("Normal", 10.5, NAVY, 9, 3),
    "toc 1": ("Normal", 9.5, "1C2430", 0, 1),
}


def word(document: b.Document) -> bytes:
    """The document as the bytes of a DOCX file."""
    writer = _Writer(document)
    if document.heading:
        writer.paragraph(document.title, "Title")
    writer.blocks(document.blocks)
    file = io.BytesIO()
    writer.file.save(file)
    return file.getvalue()


def _xml(text: str) -> Any:
    return parse_xml(re.sub(r"^<[\w:]+", rf"\g<0> {nsdecls('w')}", text))


def _shading(colour: str) -> Any:
    return _xml(f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>')


def _field(paragraph: Paragraph, *parts: str) -> None:
    """Adds the marks begin, separate and end of a field, and any other text as its instruction."""
    for part in parts:
        mark = f'<w:fldChar w:fldCharType="{part}"/>'
        code = f'<w:instrText xml:space="preserve"> {part} </w:instrText>'
        paragraph.add_run()._r.append(_xml(mark if part in ("begin", "separate", "end") else code))


def _bookmark(anchor: str) -> str:
    return f"_{anchor.replace('-', '_')}"


class _Writer:
    """Builds the Word file: sets up its page and styles, then adds blocks at its end."""

    def __init__(self, document: b.Document) -> None:
        self.document, self.file = document, docx.Document()
        self._new_page, self._marks = False, 0
        page = self.file.sections[0]
        paper = (215.9, 279.4) if document.letter else (210, 297)
        page.page_width, page.page_height = map(Mm, paper)
        page.left_margin = page.right_margin = page.top_margin = Mm(16)
        page.bottom_margin, page.footer_distance = Mm(19), Mm(9)
        self.width = page.page_width - Mm(32)
        self._styles()
        about = self.file.core_properties
        about.title = printable(document.title)[:255]
        about.author = printable(document.facts.get("Author", ""))[:255]
        about.comments, about.last_modified_by = f"shear {__version__}", ""
        about.created = about.modified = datetime.now(UTC)
        footer = page.footer.paragraphs[0]
        footer.add_run(printable(f"{document.footer} · shear {__version__}") + "\t")
        _field(footer, "begin", "PAGE", "separate", "end")
        # The end of the body; adding before it spares a search of the whole document each time.
        self._end = self.file.add_paragraph()

    def _styles(self) -> None:
        styles, self._ids = self.file.styles, {}
        for name, (base, size, colour, before, after) in _STYLES.items():
            if name not in styles:
                styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style = styles[name]
            if base:
                style.base_style = styles[base]
            style.font.size, style.font.color.rgb = Pt(size), RGBColor.from_string(colour)
            layout = style.paragraph_format
            layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
            self._ids[name] = style.style_id
        self._ids["List Bullet"] = styles["List Bullet"].style_id
        styles["Normal"].font.name, styles["Caption"].font.bold = "Calibri", False
        styles["Footer"].paragraph_format.tab_stops.clear_all()
        for name, leader in (("Footer", WD_TAB_LEADER.SPACES), ("toc 1", WD_TAB_LEADER.DOTS)):
            stops = styles[name].paragraph_format.tab_stops
            stops.add_tab_stop(self.width, WD_TAB_ALIGNMENT.RIGHT, leader)

    def paragraph(self, text: b.Text, style: str = "Normal") -> Paragraph:
        """Adds a paragraph in this style at the end of the document."""
        paragraph = self.fill(self._end.insert_paragraph_before(), text, style)
        if self._new_page:
            paragraph.paragraph_format.page_break_before, self._new_page = True, False
        return paragraph

    def fill(self, paragraph: Paragraph, text: b.Text, style: str) -> Paragraph:
        """Gives a paragraph this style, and appends the text to it."""
        paragraph._p.style = self._ids[style]
        for span in b.spans(text):
            if not span.text:
                continue
            if span.style == "symbol":
                # As text, since a lone equation in a cell would be centred.
                base, _, index = span.text.partition("_")
                paragraph.add_run(base).italic = True
                paragraph.add_run(index).font.subscript = True
                continue
            run = paragraph.add_run(printable(span.text))
            if span.style in ("bold", "status", "low"):
                run.bold = True
            if span.style == "subscript":
                run.font.subscript = True
            colours = {"quiet": GREY, "low": INKS["fail"], "status": INKS.get(span.text, WARN)}
            if colour := colours.get(span.style):
                run.font.color.rgb = RGBColor.from_string(colour)
            if span.link:
                link = OxmlElement("w:hyperlink", {qn("w:anchor"): _bookmark(span.link)})
                paragraph._p.append(link)
                link.append(run._r)
        return paragraph

    def blocks(self, blocks: Sequence[b.Block]) -> None:
        """Adds these blocks at the end of the document."""
        for at, block in enumerate(blocks):
            match block:
                case b.Heading(text, level, aside, anchor):
                    title: b.Text = [text, b.Span(f"  {aside}" * bool(aside), "quiet")]
                    self._heading(self.paragraph(title, f"Heading {level}"), anchor)
                case b.Paragraph(text, quiet):
                    self.paragraph(text, "Remark" if quiet else "Normal")
                case b.Verdict():
                    self._verdict(block)
                case b.Bullets(items):
                    for item in items:
                        self.paragraph(item, "List Bullet")
                case b.Table():
                    self._table(block)
                case b.Figure():
                    self._figure(self.paragraph(""), block, self.width)
                    self.paragraph(block.caption, "Caption").alignment = WD_ALIGN_PARAGRAPH.CENTER
                case b.Beside([b.Figure() as left], right):
                    self._figures([left, *(f for f in right if isinstance(f, b.Figure))])
                case b.Beside(left_blocks, right_blocks):
                    self.blocks(left_blocks + right_blocks)
                case b.Steps(steps):
                    self._steps(steps)
                case b.Contents():
                    self._contents()
                case b.Part(_, inner):
                    # A lone sheet starts under its title block.
                    self._new_page = at > isinstance(blocks[0], b.Table)
                    self.blocks(inner)

    def _heading(self, paragraph: Paragraph, anchor: str) -> None:
        if anchor:
            self._marks += 1
            start = f'<w:bookmarkStart w:id="{self._marks}" w:name="{_bookmark(anchor)}"/>'
            paragraph._p.insert(1, _xml(start))
            paragraph._p.append(_xml(f'<w:bookmarkEnd w:id="{self._marks}"/>'))

    def _verdict(self, block: b.Verdict) -> None:
        paragraph = self.paragraph(block.text, "Verdict")
        if block.detail:
            for run in paragraph.runs:
                run.bold, run.font.size = True, Pt(14)
            paragraph.add_run().add_break()
            self.fill(paragraph, block.detail, "Verdict")
        ink = INKS.get(block.status, WARN)
        edge = f'<w:left w:val="single" w:sz="24" w:space="4" w:color="{ink}"/>'
        tint = _shading(TINTS.get(block.status, "FFF7E0"))
        paragraph._p.get_or_add_pPr().extend([_xml(f"<w:pBdr>{edge}</w:pBdr>"), tint])

    def _contents(self) -> None:
        """Adds the table of contents. Word fills in the page numbers when it opens the file."""
        self.paragraph(b.Span("Contents", "bold"), "TOC Heading")
        for at, heading in enumerate(self.document.chapters()):
            paragraph = self.paragraph("", "toc 1")
            _field(paragraph, *("begin", r'TOC \o "1-1" \h', "separate") * (at == 0))
            self.fill(paragraph, b.Span(heading.text, link=heading.anchor), "toc 1").add_run("\t")
            page_number = rf"PAGEREF {_bookmark(heading.anchor)} \h"
            _field(paragraph, "begin", page_number, "separate", "end")
        _field(paragraph, "end")
        settings = self.file.settings.element
        settings.find(qn("w:compat")).addprevious(_xml('<w:updateFields w:val="true"/>'))

    def _grid(self, rows: int, widths: Sequence[float], *, ruled: bool = True) -> list[Any]:
        """The cells of a new table, a list for each row."""
        table = self.file.add_table(rows, len(widths))
        self._end._p.addprevious(table._tbl)
        table.autofit = False
        line = 'w:val="single" w:sz="4" w:color="D9DEE5"'
        rules = f"<w:bottom {line}/><w:insideH {line}/>"
        margins = '<w:left w:w="30" w:type="dxa"/><w:right w:w="90" w:type="dxa"/>'
        layout = table._tbl.tblPr.find(qn("w:tblLayout"))
        layout.addprevious(_xml(f"<w:tblBorders>{rules * ruled}</w:tblBorders>"))
        layout.addnext(_xml(f"<w:tblCellMar>{margins}</w:tblCellMar>"))
        sizes = [Emu(int(self.width * width / sum(widths))) for width in widths]
        for column, size in zip(table.columns, sizes, strict=True):
            column.width = size
        cells = []
        for row in table.rows:
            row._tr.get_or_add_trPr().append(_xml("<w:cantSplit/>"))
            cells.append(row.cells)
            for cell, size in zip(cells[-1], sizes, strict=True):
                cell.width = size
        return cells

    def _table(self, table: b.Table) -> None:
        head = [[s._replace(style=s.style or "bold") for s in b.spans(t)] for t in table.headings]
        rows: list[Sequence[b.Text]] = [*[head] * table.headed, *table.rows]
        statuses = ["head"] * table.headed + list(table.statuses or [""] * len(table.rows))
        grid = self._grid(len(rows), table.shares)
        for cells, row, status in zip(grid, rows, statuses, strict=True):
            if status == "head":
                cells[0]._tc.getparent().trPr.append(_xml("<w:tblHeader/>"))
            for cell, text, number in zip(cells, row, table.numeric, strict=True):
                paragraph = self.fill(cell.paragraphs[0], text, "Table Text")
                for run in paragraph._p.iter(qn("w:r")) if table.text_scale < 1 else ():
                    run.get_or_add_rPr().sz_val = Pt(_STYLES["Table Text"][1] * table.text_scale)
                if number:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if status in ("head", "fail"):
                    cell._tc.get_or_add_tcPr().append(_shading(TINTS.get(status, "EAF0F8")))

    def _figure(self, paragraph: Paragraph, figure: b.Figure, width: int) -> None:
        paragraph.paragraph_format.keep_with_next = True
        picture = paragraph.add_run().add_picture(io.BytesIO(pdf.png(figure)), width=Emu(width))
        picture._inline.docPr.set("descr", re.findall('aria-label="(.*?)"', figure.svg)[0])

    def _figures(self, figures: list[b.Figure]) -> None:
        (cells,) = self._grid(1, (1, 1), ruled=False)
        for cell, figure in zip(cells, figures, strict=False):
            self._figure(cell.paragraphs[0], figure, int(0.44 * self.width))
            self.fill(cell.add_paragraph(), figure.caption, "Caption")

    def _steps(self, steps: list[b.Step]) -> None:
        for (left, right), step in zip(self._grid(len(steps), (27, 73)), steps, strict=True):
            self.fill(left.paragraphs[0], b.own(step.label.title), "Table Text")
            if step.label.source:
                self.fill(left.add_paragraph(), b.Span(step.label.source, "quiet"), "Table Text")
            (symbol,), first, *rest = mathml.step(step)
            forms = [[symbol + first[0], *first[1:]], *rest]
            texts = (formula.text(step.expression, n) for n in step.forms if step.expression)
            paragraph = self.fill(right.paragraphs[0], "", "Table Text")
            if sum(map(len, texts)) + len(step.result) <= ONE_LINE:
                forms = [["".join(piece for form in forms for piece in form)]]
            for at, form in enumerate(forms):
                # The first piece of a long form would read as the result of the line before.
                if len(form) > 1 and 0 < at < len(forms) - 1:
                    paragraph.add_run().add_break()
                for piece in form:
                    paragraph._p.append(parse_xml(omml.equation(piece)))
                    # Text beside it keeps an equation in the line, and lets the line break.
                    paragraph.add_run(" ")
            if step.remark:
                self.fill(right.add_paragraph(), b.own(step.remark), "Remark")
            for cell in (left, right) if step.label.symbol == "V_Rd" else ():
                cell._tc.get_or_add_tcPr().append(_shading("EAF0F8"))
