"""Formatted workbooks. openpyxl makes the workbook, and polars the XML of its rows.

Cell by cell, openpyxl would take several times longer than all the rest of a run.
"""

import io
import re
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from itertools import takewhile
from typing import IO, BinaryIO

import polars as pl
from openpyxl import Workbook
from openpyxl.cell import Cell, MergedCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

MAX_ROWS = 1_048_576
HEADER_COLOUR = "1F3A5F"
_FILLS = {"fail": "FFC7CE", "unverified": "FFEB9C"}
_ALWAYS_TEXT = {"id", "worst_beam", "model", "extensions", "status", "governing", "notes"}
_ALWAYS_TEXT |= {"message", "failed_checks"}
# Text that Excel would show unchanged as a number: no 007, no 1.10, no 17 digits.
_PLAIN_NUMBER = r"^-?(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{0,5}[1-9])?$"
_TEXT = '<t xml:space="preserve">'
_NOT_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"


def _number_format(name: str, kind: pl.DataType) -> str:
    if not kind.is_float():
        return "General"
    if name == "share":
        return "0.0%"
    if name.startswith(("Pf", "cycles")):
        return "0.00E+00"
    return (
        "0.0"
        if name.endswith(("_kN", "_kip", "_kNm", "_mm", "_per_m", "_pct", "_mm2"))
        else "0.000"
    )


def header_style(cell: Cell | MergedCell) -> None:
    """Gives a cell the look of a header."""
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=HEADER_COLOUR)
    cell.alignment = Alignment("left", "center", indent=1)


def _verdicts(frame: pl.DataFrame) -> pl.Series:
    """What colours each row: its verdict or, of several models, the worst."""
    own = re.compile("(result_)*verdict(_.+)?")
    names = list(takewhile(own.fullmatch, frame.columns[-2::-2]))
    # A column of the user's may be called verdict too, but then ours is not.
    names = names[:1] if names and names[0].endswith("verdict") else names
    worst = [
        pl.when(pl.any_horizontal(pl.col(names) == word)).then(pl.lit(word)) for word in _FILLS
    ]
    if not names:
        return pl.repeat("", frame.height, eager=True)
    verdicts = frame.select(pl.coalesce(*worst, pl.lit(""))).to_series()
    # A beam that misses its target reliability is marked, whatever its verdict.
    return verdicts.set(frame["status"] == "fail", "fail") if "target_beta" in frame else verdicts


class _Sheet:
    def __init__(self, book: Workbook, title: str, sample: pl.DataFrame, body: IO[bytes]) -> None:
        self.sheet, self.body, self.rows = book.create_sheet(title), body, 1
        self.letters = [get_column_letter(index + 1) for index in range(sample.width)]
        self.styles = [self._styles(*item) for item in sample.schema.items()]
        heading = Cell(self.sheet, row=1, column=1)
        header_style(heading)
        names = pl.DataFrame([sample.columns], orient="row")
        cells = (
            _text_cell(pl.nth(i), pl.lit(f'<c r="{letter}1" s="{heading.style_id}"'))
            for i, letter in enumerate(self.letters)
        )
        body.write(
            names.select(pl.concat_str(pl.lit('<row r="1">'), *cells, pl.lit("</row>")))
            .item()
            .encode()
        )
        for letter, cells_ in zip(self.letters, sample.head(500), strict=True):
            # Renamed, because polars takes a name such as ^x$ for a pattern.
            texts = cells_.alias("").drop_nulls()
            lengths = texts.str.len_chars().to_list() if cells_.dtype == pl.String else []
            width = max(len(cells_.name) + 5, min(max(lengths, default=0) + 4, 80), 9)
            self.sheet.column_dimensions[letter].width = width
        self.sheet.freeze_panes = "B2"
        self.sheet.page_setup.orientation = "landscape"
        self.sheet.print_title_rows = "1:1"

    def _styles(self, name: str, kind: pl.DataType) -> dict[str | None, str]:
        """The style of a cell by the verdict of its row."""
        styles: dict[str | None, str] = {}
        for verdict, colour in [(None, None), *_FILLS.items()]:
            cell = Cell(self.sheet, row=1, column=1)
            cell.number_format = _number_format(name, kind)
            cell.alignment = Alignment("right" if kind.is_numeric() else "left", indent=1)
            if colour:
                cell.fill = PatternFill("solid", fgColor=colour)
            styles[verdict] = f'" s="{cell.style_id}"'
        return styles

    def add(self, frame: pl.DataFrame) -> None:
        if not frame.height:
            return
        rows = pl.DataFrame({str(index): cells for index, cells in enumerate(frame)}).with_columns(
            row=pl.int_range(self.rows + 1, self.rows + 1 + frame.height).cast(pl.String),
            mark=_verdicts(frame).replace_strict(
                {s: i + 1 for i, s in enumerate(_FILLS)}, default=0, return_dtype=pl.UInt32
            ),
        )
        cells = []
        for index, column in enumerate(frame):
            style = pl.lit(pl.Series(list(self.styles[index].values()))).gather("mark")
            start = pl.concat_str(pl.lit(f'<c r="{self.letters[index]}'), "row", style)
            blank = pl.when(pl.col("mark") > 0).then(start + "/>")
            filled = column.null_count() < len(column)
            cells.append(
                _cell(pl.col(str(index)), column, start).fill_null(blank) if filled else blank
            )
        parts = [pl.lit('<row r="'), pl.col("row"), pl.lit('">'), *cells, pl.lit("</row>")]
        xml = rows.select(pl.concat_str(parts, ignore_nulls=True))
        xml.write_csv(self.body, include_header=False, quote_style="never")
        self.rows += frame.height

    @property
    def extent(self) -> str:
        return f"A1:{self.letters[-1]}{self.rows}"


def _text_cell(value: pl.Expr, start: pl.Expr) -> pl.Expr:
    """An inline string, which Excel never takes for a formula."""
    escaped = value.str.replace_many(["&", "<", ">", "\r"], ["&amp;", "&lt;", "&gt;", "&#13;"])
    escaped = escaped.str.replace_all(_NOT_XML, "\ufffd")
    # Excel would read _x0041_ as A, and pandas does not undo Excel's escape for that. Cut in two
    # runs, it is the same text to both.
    runs = escaped.str.replace_all("_x", f"_</t></r><r>{_TEXT}x", literal=True)
    content = (
        pl.when(escaped.str.contains("_x[0-9A-Fa-f]{1,4}_"))
        .then(pl.concat_str(pl.lit(f"<r>{_TEXT}"), runs, pl.lit("</t></r>")))
        .otherwise(pl.concat_str(pl.lit(_TEXT), escaped, pl.lit("</t>")))
    )
    return pl.concat_str(start, pl.lit(' t="inlineStr"><is>'), content, pl.lit("</is></c>"))


def _cell(value: pl.Expr, column: pl.Series, start: pl.Expr) -> pl.Expr:
    text = value.cast(pl.String)
    number = pl.concat_str(start, pl.lit("><v>"), text, pl.lit("</v></c>"))
    if column.dtype.is_numeric():
        if column.dtype.is_float() and column.is_infinite().any():
            return pl.when(value.is_finite()).then(number).otherwise(_text_cell(text, start))
        return number
    if column.name in _ALWAYS_TEXT:
        return _text_cell(text, start)
    return pl.when(text.str.contains(_PLAIN_NUMBER)).then(number).otherwise(_text_cell(text, start))


def write_workbook(
    file: BinaryIO,
    name: str,
    frames: Iterable[pl.DataFrame],
    extras: Callable[[], Mapping[str, pl.DataFrame]],
) -> None:
    """Writes the chunks as the sheet `name`, and then each of `extras` as a sheet of its own."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "shear"
    sheets: list[_Sheet] = []
    with ExitStack() as stack:

        def fill(title: str, chunks: Iterable[pl.DataFrame]) -> None:
            first = len(sheets)
            for rest in chunks:
                while rest.height or len(sheets) == first:
                    if len(sheets) == first or sheets[-1].rows == MAX_ROWS:
                        number = f" {len(sheets) - first + 1}" if len(sheets) > first else ""
                        body = stack.enter_context(tempfile.TemporaryFile())
                        sheets.append(_Sheet(book, title + number, rest, body))
                    room = MAX_ROWS - sheets[-1].rows
                    sheets[-1].body.flush()
                    sheets[-1].add(rest.head(room))
                    rest = rest.slice(room) if rest.height > room else rest.clear()

        fill(name, frames)
        for title, table in extras().items():
            fill(title, [table])
        _pack(file, book, sheets)


def _pack(file: BinaryIO, book: Workbook, sheets: list[_Sheet]) -> None:
    """Copies the empty workbook, putting each sheet's rows in."""
    for sheet in sheets:
        sheet.sheet.auto_filter.ref = sheet.extent
    empty = io.BytesIO()
    book.save(empty)
    by_part = {f"xl/worksheets/sheet{index + 1}.xml": sheet for index, sheet in enumerate(sheets)}
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed,
    ):
        for part in source.namelist():
            if part not in by_part:
                packed.writestr(part, source.read(part))
                continue
            sheet = by_part[part]
            xml = re.sub(rb'(?<=<dimension ref=")[^"]*', sheet.extent.encode(), source.read(part))
            before, after = re.split(rb"<sheetData\s*(?:/>|>.*</sheetData>)", xml)
            large = sheet.body.seek(0, io.SEEK_END) > zipfile.ZIP64_LIMIT // 2
            sheet.body.seek(0)
            with packed.open(part, "w", force_zip64=large) as out:
                out.write(before + b"<sheetData>")
                shutil.copyfileobj(sheet.body, out, 1 << 20)
                out.write(b"</sheetData>" + after)
