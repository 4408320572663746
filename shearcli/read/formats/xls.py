"""The binary workbooks of Excel 97 to 2003."""

import io
from functools import partial
from itertools import pairwise

import xlrd

from shearcli.read.formats.grid import Grid, GridBuilder, Merge, Sheets, Worksheet, raised
from shearcli.read.formats.number_formats import Shown, shown_by

SUPERSCRIPT = 1


def xls_sheets(name: str, data: bytes) -> Sheets:
    """The sheets of an XLS workbook, by title. `name` is the file's, for messages."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = [book.format_map.get(style.format_key) for style in book.xf_list]
    shown = [shown_by((style and style.format_str) or "") for style in formats]
    return {
        sheet.name: Worksheet(partial(_grid, name, sheet, shown), bool(sheet.visibility))
        for sheet in book.sheets()
    }


def _text(sheet: xlrd.sheet.Sheet, row: int, column: int) -> str:
    text: str = sheet.cell_value(row, column)
    runs = [*sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]
    for (start, font), (end, _) in pairwise(runs):
        if sheet.book.font_list[font].escapement == SUPERSCRIPT:
            text = text[:start] + raised(text[start:end]) + text[end:]
    return text


def _grid(name: str, sheet: xlrd.sheet.Sheet, shown: list[Shown]) -> Grid:
    cells = GridBuilder(f"{name}, sheet {sheet.name}")
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            at = row, column
            if cell.ctype == xlrd.XL_CELL_NUMBER:
                cells.number(at, cell.value, shown[cell.xf_index])
            elif cell.ctype == xlrd.XL_CELL_ERROR:
                cells.text(at, xlrd.error_text_from_code.get(cell.value, "#ERROR"))
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                cells.text(at, "true" if cell.value else "false")
            elif cell.ctype == xlrd.XL_CELL_DATE:
                cells.text(at, str(xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)))
            elif cell.value:
                cells.text(at, _text(sheet, row, column))
    return cells.grid(
        Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells
    )
