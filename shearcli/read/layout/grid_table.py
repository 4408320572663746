"""Finds the table in a grid of cells, with a beam in each row or in each column."""

from dataclasses import dataclass

import polars as pl

from shearcli.read.formats.grid import Grid
from shearcli.read.formats.number_formats import SHOWS_ANOTHER
from shearcli.read.layout.header_row import CLEAR_HEADER, HeaderLayout, find_layout, no_header
from shearcli.read.limits import KEPT_ROWS
from shearcli.read.raw_table import ROW, RawTable, Recogniser, sliced, suspect
from shearcli.read.values.cells import tidy

LEADING_COLUMNS = 6  # among which the names of a transposed table are looked for


def _head(frame: pl.DataFrame) -> list[list[str | None]]:
    cells = frame.head(KEPT_ROWS).drop(ROW)
    width = max(map(int, cells.columns), default=-1) + 1
    return [[row.get(str(index)) for index in range(width)] for row in cells.iter_rows(named=True)]


def _turned(head: list[list[str | None]]) -> pl.DataFrame:
    columns = {str(index): pl.Series(row, dtype=pl.String) for index, row in enumerate(head)}
    return pl.DataFrame(columns).with_columns(pl.int_range(1, pl.len() + 1).alias(ROW))


@dataclass
class GridTable:
    """A grid with its header found. `layout` is None if it has no header."""

    grid: Grid
    frame: pl.DataFrame  # with ROW, and a beam in each row
    layout: HeaderLayout | None
    transposed: bool = False

    @property
    def known(self) -> set[str]:
        """The names of the input columns that the header gives."""
        return self.layout.known if self.layout else set()

    def table(self, file: str, sheet: str = "") -> RawTable:
        """The rows under the header as a RawTable. Raises InputError if there is no header."""
        layout = self.layout
        table = RawTable(file, {}, (), sheet, texts=self.grid.texts)
        if layout is None:
            raise no_header(table.place, _head(self.frame))
        body = self.frame[layout.start :]
        table.headers = {
            index: text
            for index, text in enumerate(layout.headers)
            if text or (str(index) in body and body[str(index)].null_count() < body.height)
        }
        table.row_word = "column" if self.transposed else "row"
        layout.apply(table)
        marked: dict[int, list[int]] = {}
        for place in self.grid.doubtful:
            row, column = reversed(place) if self.transposed else place
            marked.setdefault(column, []).append(row + 1)
        suspects = {suspect(c, SHOWS_ANOTHER): pl.col(ROW).is_in(r) for c, r in marked.items()}
        body = body.select(*map(str, table.headers), ROW, **suspects)
        table.chunks = sliced(table, body)
        return table


def find_table(grid: Grid, recognise: Recogniser) -> GridTable:
    """Looks for the header along a row of the grid and, failing that, down a column."""
    frame = grid.numbered()
    head = _head(frame)
    upright = GridTable(grid, frame, find_layout(head, recognise))
    if len(upright.known) >= CLEAR_HEADER or frame.is_empty() or frame[-1, ROW] > len(head):
        return upright
    leading = list(zip(*head, strict=True))[:LEADING_COLUMNS]
    if all(len(recognise([tidy(c or "") for c in cells])) < CLEAR_HEADER for cells in leading):
        return upright
    turned = _turned(head)
    layout = find_layout(_head(turned), recognise)
    # A list of settings has such a column too, but no section.
    if layout and layout.known & {"d", "dp"}:
        return GridTable(grid, turned, layout, transposed=True)
    return upright
