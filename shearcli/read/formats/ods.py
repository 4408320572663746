"""OpenDocument spreadsheets. Read from their XML, because calamine blanks error cells."""

import zipfile
from functools import partial
from itertools import product
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from shearcli.errors import InputError
from shearcli.read.formats.grid import Grid, GridBuilder, Merge, Place, Sheets, Worksheet, raised
from shearcli.read.formats.number_formats import PERCENT, shown_as
from shearcli.read.limits import KEPT_ROWS
from shearcli.read.values.cells import UNSAVED, is_blank

_ODF = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
TABLE, OFFICE, TEXT, STYLE = (_ODF % name for name in ("table", "office", "text", "style"))
MOST_REPEATS = 2_000_000  # a few bytes of XML can repeat a cell without end


def ods_sheets(name: str, archive: zipfile.ZipFile) -> Sheets:
    """The sheets of an OpenDocument workbook, by title. `name` is the file's, for messages."""
    content = ElementTree.fromstring(archive.read("content.xml"))
    hidden, superscripts = set(), set()
    for style in content.iter(f"{STYLE}style"):
        for properties in style:
            if properties.get(f"{TABLE}display") == "false":
                hidden.add(style.get(f"{STYLE}name"))
            if not properties.get(f"{STYLE}text-position", "0").startswith(("0", "-", "sub")):
                superscripts.add(style.get(f"{STYLE}name", ""))
    sheets = {}
    for table in content.iter(f"{TABLE}table"):
        title = table.get(f"{TABLE}name", "")
        load = partial(_grid, f"{name}, sheet {title}", table, superscripts)
        sheets[title] = Worksheet(load, table.get(f"{TABLE}style-name", "") in hidden)
    return sheets


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{TABLE}number-{what}", "1"))


def _shown(element: Element, superscripts: set[str]) -> str:
    spacing = " " if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break") else ""
    inner = "".join(_shown(child, superscripts) + (child.tail or "") for child in element)
    text = spacing + (element.text or "") + inner
    return raised(text) if element.get(f"{TEXT}style-name") in superscripts else text


def _read(cell: Element, shown: str, cells: GridBuilder, at: Place) -> None:
    kind = cell.get(f"{OFFICE}value-type")
    if "error" in cell.attrib.values() or (shown.startswith(("#", "Err:")) and shown.strip("#")):
        cells.text(at, shown or "#ERROR")
    elif kind in ("float", "percentage", "currency"):
        value = float(cell.get(f"{OFFICE}value", "nan"))
        cells.number(at, value, PERCENT if kind == "percentage" else shown_as(shown, value))
    elif kind in ("boolean", "date", "time"):
        cells.text(at, cell.get(f"{OFFICE}{kind}-value", shown))
    elif kind is None and cell.find(f"{TEXT}p") is None and cell.get(f"{TABLE}formula"):
        cells.text(at, UNSAVED)
    else:
        cells.text(at, shown)


def _grid(place: str, table: Element, superscripts: set[str]) -> Grid:
    cells, merges, row, repeats = GridBuilder(place), [], 0, 0
    for line in table.iter(f"{TABLE}table-row"):
        rows, column = _count(line, "rows-repeated"), 0
        for cell in line:
            columns, at = _count(cell, "columns-repeated"), (row, column)
            column += columns
            if cell.tag != f"{TABLE}table-cell":
                continue
            shown = "\n".join(_shown(p, superscripts) for p in cell.findall(f"{TEXT}p"))
            _read(cell, shown, cells, at)
            text = cells.values.get(at)
            if text is None:
                continue
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                merges.append(Merge(*at, row + down - 1, at[1] + across - 1))
            if rows * columns > 1 and not (is_blank(text) and rows * columns > KEPT_ROWS):
                repeats += rows * columns - 1
                if repeats > MOST_REPEATS:
                    raise InputError(
                        f"{place} repeats over the limit of {MOST_REPEATS:,} cells: delete what "
                        "lies outside the table, or use CSV."
                    )
                copies = list(product(range(row, row + rows), range(at[1], column)))
                cells.values |= dict.fromkeys(copies, text)
                cells.doubtful.update(copies if at in cells.doubtful else ())
        row += rows
    return cells.grid(merges)
