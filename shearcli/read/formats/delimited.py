"""Reads CSV and other delimited text, a block of lines at a time."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from shearcli.errors import InputError
from shearcli.read.doubts.account import option, shortened
from shearcli.read.formats.byte_source import ByteSource, utf8_lines
from shearcli.read.formats.grid import GridBuilder
from shearcli.read.layout.grid_table import find_table
from shearcli.read.layout.header_row import CLEAR_HEADER, HeaderLayout, find_layout, no_header
from shearcli.read.limits import HEAD_ROWS, KEPT_ROWS, MAX_CELL, cell_too_long, check_width
from shearcli.read.raw_table import RAGGED, ROW, RawTable, Recogniser, check_lengths, chunk_rows

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = ",;\t|"
_DECLARED = re.compile(rb'"?sep=([,;\t|])"?[,;\t]*\n', re.IGNORECASE)


def open_delimited(source: ByteSource, encoding: str | None, recognise: Recogniser) -> RawTable:
    """Finds the separator and the header of a text file. Its rows are read as they are needed."""
    remarks: list[str] = []
    blocks = utf8_lines(source, encoding, remarks)
    head = b""
    while True:
        block = next(blocks, None)
        head += block or b""
        declared = _DECLARED.match(head)
        separators = declared[1].decode() if declared else SEPARATORS
        separator, rows, ends, layout = _best_reading(source.name, head, separators, recognise)
        if block is None or head.count(b"\n") > 10 * HEAD_ROWS or _settled(layout, rows):
            break
    if block is None and (turned := _transposed(source.name, head, layout, recognise)):
        turned.remarks = remarks
        return turned
    if layout is None:
        raise no_header(source.name, rows)
    headers = {
        index: text
        for index, text in enumerate(layout.headers)
        if text or any(row[index : index + 1] not in ([], [""]) for row in rows[layout.start :])
    }
    table = RawTable(source.name, headers, (), remarks=remarks)
    layout.apply(table)
    table.comma_separated, table.progress = separator == ",", source.progress
    lines = ends[layout.start - 1]
    body = b"".join(head.split(b"\n", lines)[lines:])
    parser = _Parser(table, separator, _width(layout, rows), lines + 1)
    for line, row in zip([0, *ends], rows[: layout.start], strict=False):
        parser.check_quotes(row, line + 1)
    table.chunks = parser.chunks(chain([body], blocks))
    return table


def _transposed(
    name: str, text: bytes, layout: HeaderLayout | None, recognise: Recogniser
) -> RawTable | None:
    """The table of a whole, short file that has a beam in each column."""
    if (layout and len(layout.known) >= CLEAR_HEADER) or text.count(b"\n") > HEAD_ROWS:
        return None
    for separator in SEPARATORS:
        cells = GridBuilder(name)
        for row, line in enumerate(_reader(text.decode(), separator)):
            for column, cell in enumerate(line):
                cells.text((row, column), cell)
        candidate = find_table(cells.grid(()), recognise)
        if candidate.transposed:
            table = candidate.table(name)
            table.texts, table.comma_separated = None, separator == ","
            return table
    return None


def _settled(layout: HeaderLayout | None, rows: list[list[str]]) -> bool:
    """Whether more rows could not change the layout, so that a pipe need not wait for them."""
    if len(rows) >= KEPT_ROWS:
        return True
    if layout is None or not layout.sure:
        return False
    return all(layout.headers) and len(rows[layout.start]) <= len(layout.headers)


def _width(layout: HeaderLayout, rows: list[list[str]]) -> int:
    """The number of columns, allowing for a separator at the end of every line."""
    widths = [len(row) for row in rows[layout.start :] if any(row)]
    return max(len(layout.headers), min(widths) if len(widths) > 1 else 0)


def _best_reading(
    name: str, head: bytes, separators: str, recognise: Recogniser
) -> tuple[str, list[list[str]], list[int], HeaderLayout | None]:
    """Reads the first rows with the separator under which the most known columns appear.

    Gives that separator, the rows, the line on which each row ends, and the header's layout.
    """
    readings = []
    for separator in separators:
        if separator != separators[0] and separator.encode() not in head:
            continue
        reader = _reader(head.decode(), separator)
        rows, ends = [], []
        try:
            for row in islice(reader, KEPT_ROWS):
                check_width(name, len(row))
                rows.append(row)
                ends.append(reader.line_num)
        except csv.Error as error:
            raise cell_too_long(name, reader.line_num) from error
        readings.append((separator, rows, ends, find_layout(rows, recognise)))
    return max(readings, key=lambda reading: len(reading[3].known) if reading[3] else 0)


def _reader(text: str, separator: str, *, strict: bool = False) -> "Reader":
    lines = io.StringIO(text, newline="\n")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


class _Parser:
    """Turns blocks of lines into chunks of text cells, and counts the lines for messages."""

    def __init__(self, table: RawTable, separator: str, width: int, line: int) -> None:
        self.table, self.separator, self.width, self.line = table, separator, width, line
        self.schema = {str(index): pl.String for index in range(width)}
        self.unnamed = [str(index) for index in range(width) if index not in table.headers]
        sep = re.escape(separator)
        field = f'(?:"(?:[^"]|"")*"|[^"{sep}]*)'
        self.record = f"^{field}(?:{sep}{field}){{{width - 1}}}$"

    def chunks(self, blocks: Iterator[bytes]) -> Iterator[pl.DataFrame]:
        """The cells of these blocks, with ROW, and RAGGED where a row's width is wrong."""
        rest = b""
        for block in blocks:
            data, rest = rest + block, b""
            frame = self._regular(data)
            if frame is None:
                frame, rest = self._irregular(data)
                check_lengths(self.table.file, frame)
            if self.unnamed:
                stray = pl.any_horizontal(pl.col(self.unnamed).str.strip_chars() != "")
                ragged = pl.col(RAGGED) if RAGGED in frame.columns else 0
                frame = frame.with_columns(pl.when(stray).then(1).otherwise(ragged).alias(RAGGED))
            if frame.height <= 2 * chunk_rows():
                yield frame
            else:
                yield from frame.iter_slices(chunk_rows())
        if rest:
            raise self._bad_quote(self.line)

    def _regular(self, data: bytes) -> pl.DataFrame | None:
        """The fast path: reads a block if every line is one record of the header's width."""
        octets = np.frombuffer(data, dtype=np.uint8)
        ends = np.flatnonzero(octets == ord("\n"))
        lines = len(ends)
        if not lines or np.diff(ends, prepend=0).max() > MAX_CELL:
            return None
        if b'"' in data:
            records = pl.Series([data[:-1].decode()]).str.split("\n").explode()
            if self.width > 200 or not records.str.contains(self.record).all():
                return None
        elif np.count_nonzero(octets == ord(self.separator)) != lines * (self.width - 1):
            return None
        try:
            frame = pl.read_csv(
                data, has_header=False, separator=self.separator, schema=self.schema
            )
        except pl.exceptions.PolarsError:  # a long line and a short one add up right
            return None
        if frame.height != lines:
            return None
        self.line += lines
        return frame.with_columns(pl.int_range(self.line - lines, self.line).alias(ROW))

    def _irregular(self, data: bytes) -> tuple[pl.DataFrame, bytes]:
        """The slow path: a block's records, and the start of any that goes on in the next."""
        reader = _reader(data.decode(), self.separator, strict=True)
        records, done, rest = [], 0, b""
        try:
            for row in reader:
                extra = len(row) - self.width
                if reader.line_num - done > 1 and self._swallows_a_row(row):
                    raise self._bad_quote(self.line + done)
                if reader.line_num - done > 1 or extra < 0:
                    self.check_quotes(row, self.line + done)
                cells = row[: self.width] + [""] * (self.width - len(row))
                records.append((*(cell or None for cell in cells), self.line + done, extra))
                done = reader.line_num
        except csv.Error as error:
            if "field larger" in str(error):
                raise cell_too_long(self.table.file, self.line + done) from error
            if "end of data" not in str(error):
                raise self._bad_quote(self.line + done) from error
            rest = data.split(b"\n", done)[-1]
            if len(rest) > 8 * MAX_CELL:
                raise self._bad_quote(self.line + done) from error
        self.line += done
        schema = {**self.schema, ROW: pl.Int64, RAGGED: pl.Int64}
        return pl.DataFrame(records, schema=schema, orient="row"), rest

    def _swallows_a_row(self, row: list[str]) -> bool:
        """Whether two stray quotation marks, such as ditto marks, made one cell of many lines."""
        least = max(self.width - 2, 3)
        return any(
            "\n" in cell and any(line.count(self.separator) >= least for line in cell.split("\n"))
            for cell in row
        )

    def check_quotes(self, row: list[str], line: int) -> None:
        """Raises a doubt for a quoted cell that seems to hold several cells of the table."""
        for cell in row:
            parts = [part.strip() for part in re.split(f"[\n{re.escape(self.separator)}]", cell)]
            numbers = sum(bool(re.fullmatch(r"[-+]?[0-9][0-9.,]*", part)) for part in parts)
            lines = "\n" in cell and len(parts) >= self.width and numbers >= 2
            cells = len(parts) > 1 and not (parts[0] or parts[-1]) and len(row) < self.width
            text, account = " ".join(cell.split()), self.table.account
            if (lines or cells) and not account.set_aside(text):
                reason = "two quotation marks, perhaps ditto marks, make one cell of several"
                ignore = option("ignore", shortened(text))
                remedy = f"Write the values out or, if it is one text, give {ignore}"
                account.doubt("ditto", self.table.at(line), reason, remedy)

    def _bad_quote(self, line: int) -> InputError:
        return InputError(
            f"{self.table.file}, row {line}: a quotation mark is not closed, or text follows it. "
            'Correct the cell; a quotation mark inside a quoted cell is written "".'
        )
