"""XLSX and XLSM. fastexcel reads the values; the sheet's XML gives what it leaves out.

That is: error cells and formulas with no saved value, which it returns as blanks; number formats;
superscripts; merged cells; and which numbers were typed as text. A sheet that fastexcel cannot
read, or would pad with millions of blanks, is read from its XML alone.
"""

import posixpath
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from itertools import product
from xml.etree import ElementTree

import fastexcel
import polars as pl

from shearcli.errors import InputError
from shearcli.read.formats import xlsx_xml
from shearcli.read.formats.grid import Grid, GridBuilder, Merge, Place, Sheets, Worksheet, edited
from shearcli.read.formats.number_formats import PERCENT, PLAIN, Shown, shown_by
from shearcli.read.formats.xlsx_xml import position, rich_text, unescaped, unprefixed
from shearcli.read.limits import MAX_COLUMNS, MAX_SHEET_CELLS, check_scattered
from shearcli.read.raw_table import STORED
from shearcli.read.values.cells import UNSAVED

_BUILT_IN_FORMATS = {"9": PERCENT, "10": PERCENT}
_NUMERIC_TEXT = rb"(?=-?[0-9]+\.)(%s)<" % STORED.encode()
_TYPED = re.compile(rb"<t(?:\s[^>]*)?>" + _NUMERIC_TEXT)
_CALCULATED = re.compile(rb't="str"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>' + _NUMERIC_TEXT)
_ZERO = rb"-?0(?:\.0*)?"
SMALL = 2_000_000  # cells: a sheet up to this size is read whole, however blank it is
SPARSE = 8  # a larger one is read whole if at least one cell in this many is filled


def xlsx_sheets(name: str, data: bytes, archive: zipfile.ZipFile) -> Sheets:
    """The sheets of an XLSX workbook, by title. `name` is the file's, for messages."""
    book = _Book(name, data, archive)
    return {tab: Worksheet(partial(book.grid, tab), tab in book.hidden) for tab in book.parts}


class _Book:
    """What the sheets of a workbook share: its parts, number formats and strings."""

    def __init__(self, name: str, data: bytes, archive: zipfile.ZipFile) -> None:
        self.name, self.data, self.archive = name, data, archive
        self._names = {part.casefold(): part for part in archive.namelist()}
        path = self._linked(self._links(""), "officeDocument", "xl/workbook.xml")
        book, links = self._xml(path), self._links(path)
        self.parts, self.hidden = {}, set()
        for sheet in book.iterfind(".//{*}sheet"):
            link = next((links.get(v) for key, v in sheet.items() if key.endswith("}id")), None)
            if link and link[0] == "worksheet":
                title = sheet.get("name", "")
                self.parts[title] = link[1]
                if sheet.get("state", "visible") != "visible":
                    self.hidden.add(title)
        # A library that cannot calculate saves 0 for a formula and asks for a recalculation.
        self.zero_is_unsaved = any(
            setting.get("fullCalcOnLoad") in ("1", "true") for setting in book.iterfind("{*}calcPr")
        )
        styles = self._xml(self._linked(links, "styles", "xl/styles.xml"))
        codes = styles.iterfind("{*}numFmts/{*}numFmt")
        self.formats = {code.get("numFmtId", ""): code.get("formatCode", "") for code in codes}
        self.styles = [xf.get("numFmtId", "0") for xf in styles.iterfind("{*}cellXfs/{*}xf")]
        shown = _BUILT_IN_FORMATS | {key: shown_by(code) for key, code in self.formats.items()}
        self.unit_styles: dict[bytes, Shown] = {
            str(index).encode(): shown[key]
            for index, key in enumerate(self.styles)
            if shown.get(key, PLAIN) != PLAIN
        }
        shared = self._linked(links, "sharedStrings", "xl/sharedStrings.xml")
        self.shared = unprefixed(self._part(shared))
        self.texts = frozenset(text.decode() for text in _TYPED.findall(self.shared))
        self.usual = path == "xl/workbook.xml" and shared == "xl/sharedStrings.xml"

    def _part(self, path: str) -> bytes:
        name = self._names.get(path.casefold())
        return self.archive.read(name) if name else b""

    def _xml(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._part(path) or b"<none/>")

    def _links(self, path: str) -> dict[str | None, tuple[str, str]]:
        """The kind and the path of each part that this part refers to."""
        folder, name = posixpath.split(path)
        return {
            link.get("Id"): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(f"/{folder}", link.get("Target", "")))[1:],
            )
            for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @staticmethod
    def _linked(links: dict[str | None, tuple[str, str]], kind: str, usual: str) -> str:
        return next((path for linked, path in links.values() if linked == kind), usual)

    @cached_property
    def strings(self) -> list[bytes]:
        """The XML of each shared string, in the order by which cells refer to them."""
        return re.findall(rb"(?s)<si\b[^>]*?(?:/>|>.*?</si>)", self.shared)

    @cached_property
    def in_runs(self) -> set[bytes]:
        """The indices of the shared strings with digits and mixed styles, such as a superscript."""
        if b"<r>" not in self.shared:
            return set()
        return {
            str(index).encode()
            for index, xml in enumerate(self.strings)
            if b"<r>" in xml and re.search("[0-9⁰¹²³⁴-⁹]", rich_text(xml))
        }

    @cached_property
    def date_styles(self) -> set[bytes]:
        """The indices of the cell styles that show a number as a date."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        codes = (self.formats.get(key) or BUILTIN_FORMATS.get(int(key), "") for key in self.styles)
        return {str(index).encode() for index, code in enumerate(codes) if is_date_format(code)}

    @cached_property
    def reader(self) -> fastexcel.ExcelReader:
        """The workbook opened by fastexcel, once for all sheets."""
        return fastexcel.read_excel(self.data)

    def grid(self, sheet: str) -> Grid:
        """One sheet's cells: from fastexcel with corrections, or else from the XML alone."""
        xml = unprefixed(self._part(self.parts[sheet]))
        if b"<c>" in xml or re.search(rb"<c (?!r=)(?![^>]*\sr=)", xml):
            xml = xlsx_xml.with_references(xml)
        ranges = re.findall(rb"<mergeCell\s+ref=.([\w$]+):([\w$]+)", xml[xml.rfind(b"sheetData") :])
        merges = [Merge(*position(first), *position(last)) for first, last in ranges]
        cells, (rows, columns) = GridBuilder(f"{self.name}, sheet {sheet}"), xlsx_xml.extent(xml)
        dense = rows * columns <= SMALL or rows * columns <= SPARSE * xml.count(b"</c>")
        if self.usual and dense and columns <= MAX_COLUMNS:
            if rows * columns > MAX_SHEET_CELLS:
                text = f"has over the limit of {MAX_SHEET_CELLS:,} cells: use CSV."
                raise InputError(f"{cells.place} {text}")
            with ThreadPoolExecutor(1) as pool:
                values = pool.submit(self._values, sheet)
                self._read(xml, self._signs(xml), cells)
                typed = _TYPED.findall(xml) + (_CALCULATED.findall(xml) if b'"str"' in xml else [])
            if (frame := values.result()) is not None:
                in_sheet = cells.texts.union(text.decode() for text in typed)
                texts = self.texts | in_sheet if in_sheet else self.texts
                return Grid(edited(frame, cells.values), (), texts, merges, cells.doubtful)
        check_scattered(cells.place, xml.count(b"</c>"))
        self._read(xml, [rb"</c>"], cells)
        return cells.grid(merges)

    def _values(self, sheet: str) -> pl.DataFrame | None:
        try:
            loaded = self.reader.load_sheet(sheet, header_row=None, skip_rows=0, dtypes="string")
        except fastexcel.FastExcelError:  # such as for an error value newer than it knows
            return None
        if not loaded.selected_columns:
            return pl.DataFrame()
        frame = pl.DataFrame(loaded)
        frame.columns = [str(column.absolute_index) for column in loaded.selected_columns]
        return frame

    def _signs(self, xml: bytes) -> list[bytes]:
        """Patterns that occur in each cell which fastexcel would get wrong."""
        zero = rb"(?:%s)?" % _ZERO if self.zero_is_unsaved else b""
        empty = rb"\s*(?:<v\s*/>|<v>" + zero + rb"</v>)?\s*</c>"
        signs = [rb"""t=["']e["']""", rb"</f>" + empty, rb"<f\b[^>]*/>" + empty]
        if self.unit_styles:
            signs.append(rb"""s=["'](?:%s)["']""" % b"|".join(self.unit_styles))
        if b"<r>" in xml:
            signs.append(rb"</r>\s*(?:<[^r][^>]*/>)?</is>")
        if self.in_runs:
            signs.append(rb"""t=["']s["'][^>]*>\s*<v>(?:%s)<""" % b"|".join(self.in_runs))
        return signs

    def _read(self, xml: bytes, signs: list[bytes], cells: GridBuilder) -> None:
        """Reads from the XML into `cells` each cell that matches one of the patterns `signs`."""
        for attributes, body in (cell for sign in signs for cell in xlsx_xml.cells_at(xml, sign)):
            value, kind = xlsx_xml.VALUE.search(body), attributes.get(b"t", b"n")
            saved, style = value[1] if value else b"", attributes.get(b"s", b"0")
            at = position(attributes[b"r"])
            if kind == b"e":
                cells.text(at, unescaped(saved) or "#ERROR")
            elif b"<f" in body and self._unsaved(saved, kind, body):
                cells.values |= dict.fromkeys(_filled_by(body, at), UNSAVED)
            elif kind == b"inlineStr":
                cells.text(at, rich_text(body))
            elif not saved:
                continue
            elif kind == b"s":
                cells.text(at, rich_text(self.strings[int(saved)]))
            elif kind == b"b":
                cells.text(at, "true" if int(saved) else "false")
            elif kind != b"n":
                cells.text(at, unescaped(saved))
            elif style in self.unit_styles or style not in self.date_styles:
                cells.number(at, float(saved), self.unit_styles.get(style, PLAIN))
            else:
                from openpyxl.utils.datetime import from_excel

                cells.text(at, str(from_excel(float(saved))))

    def _unsaved(self, saved: bytes, kind: bytes, body: bytes) -> bool:
        """Whether a formula's cell lacks a calculated value."""
        if saved:
            return self.zero_is_unsaved and kind != b"s" and bool(re.fullmatch(_ZERO, saved))
        # A formula may well give the empty text, and then the value is there but empty.
        return kind != b"str" or b"<v" not in body or self.zero_is_unsaved


def _filled_by(body: bytes, first: Place) -> list[Place]:
    """The cells that a formula fills: one, or the whole range of an array formula."""
    spill = re.search(rb'<f[^>]*"array"[^>]*>', body)
    area = xlsx_xml.attributes_of(spill[0]).get(b"ref", b"") if spill else b""
    bottom, right = position(area.split(b":")[-1]) if area else first
    rows, columns = range(first[0], bottom + 1), range(first[1], right + 1)
    check_scattered("An array formula", SPARSE * len(rows) * len(columns))
    return list(product(rows, columns))
