"""A sheet as a grid of text, whichever kind of workbook it came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from shearcli.read.formats.number_formats import Shown, number_text
from shearcli.read.limits import KEPT_ROWS, check_scattered, check_width
from shearcli.read.raw_table import ROW, blank_text
from shearcli.read.values.stated_units import stated_units

# A value, a symbol or a caption with a unit; not a title or a footnote.
_SPREADS = re.compile(r"[-0-9].{0,20}|\S+|.*[\])]", re.DOTALL)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


Place = tuple[int, int]  # row and column, from 0
Edits = dict[Place, str]


class Merge(NamedTuple):
    """A range of merged cells: its first and last row and column, counted from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """A sheet's cells as text, in columns named by index.

    `rows` gives the sheet's row, from 0, of each row of `frame`. It is empty if none is skipped.
    """

    frame: pl.DataFrame
    rows: Collection[int] = ()
    texts: frozenset[str] = frozenset()  # see RawTable.texts
    merges: list[Merge] = field(default_factory=list)
    doubtful: set[Place] = field(default_factory=set)  # numbers whose format shows another value

    def numbered(self) -> pl.DataFrame:
        """The cells with their row numbers in ROW, and the merged ranges filled in.

        A merged cell's text is repeated down its rows. A value or a caption is repeated across its
        columns too, but a title is not.
        """
        rows = list(self.rows) or range(self.frame.height)
        frame, edits = self.frame, Edits()
        for merge in self.merges:
            top, bottom = bisect_left(rows, merge.top), bisect_right(rows, merge.bottom)
            inside = top < frame.height and rows[top] == merge.top
            text = frame[top, str(merge.left)] if inside and str(merge.left) in frame else None
            if text:
                group = merge.left > int(frame.columns[0]) and stated_units(text)
                wide = group or _SPREADS.fullmatch(text)
                right = min(merge.right, int(frame.columns[-1])) if wide else merge.left
                across = range(merge.left, right + 1)
                edits |= {(row, column): text for row in range(top, bottom) for column in across}
        numbers = pl.Series(ROW, rows, pl.Int64) + 1
        return edited(frame, edits).with_columns(numbers)


class Worksheet(NamedTuple):
    """One sheet of a workbook, which is not read until `load` is called."""

    load: Callable[[], Grid]
    hidden: bool = False


Sheets = Mapping[str, Worksheet]


@dataclass
class GridBuilder:
    """Gathers a Grid cell by cell. Blank rows and columns between the cells take no memory."""

    place: str
    values: Edits = field(default_factory=dict)
    texts: set[str] = field(default_factory=set)
    doubtful: set[Place] = field(default_factory=set)

    def text(self, at: Place, text: str) -> None:
        """Adds a cell that holds text, unless it is empty."""
        if text:
            self.values[at] = text
            self.texts.add(text.strip())

    def number(self, at: Place, value: float, shown: Shown) -> None:
        """Adds a cell that holds a number, with the scale and unit of its number format."""
        self.values[at] = number_text(value, shown)
        if shown.doubtful:
            self.doubtful.add(at)

    def grid(self, merges: Iterable[Merge]) -> Grid:
        """The finished grid. Raises InputError if it would be too large."""
        filled = {row for row, _ in self.values}
        rows = sorted(filled.union(range(min(max(filled, default=0), KEPT_ROWS))))
        columns = len({column for _, column in self.values})
        check_width(self.place, columns)
        check_scattered(self.place, len(rows) * columns)
        index = {row: at for at, row in enumerate(rows)}
        cells = {(index[row], column): text for (row, column), text in self.values.items()}
        frame = edited(pl.DataFrame(), cells)
        return Grid(frame, rows, frozenset(self.texts), list(merges), self.doubtful)


def raised(text: str) -> str:
    """The text with superscript digits, so that they cannot join the number before them."""
    return text.translate(_RAISED)


def edited(frame: pl.DataFrame, edits: Edits) -> pl.DataFrame:
    """The frame with these cells overwritten, grown to hold them."""
    if not edits:
        return frame
    height = max(frame.height, max(row for row, _ in edits) + 1)
    columns = {s.name: s.extend_constant(None, height - frame.height) for s in frame}
    by_column: dict[str, dict[int, str]] = {}
    for (row, column), text in edits.items():
        by_column.setdefault(str(column), {})[row] = text
    for name, cells in by_column.items():
        old = columns.get(name, blank_text(height))
        new = pl.repeat(None, height, dtype=pl.UInt32, eager=True)
        new = new.scatter(list(cells), range(len(cells)))
        columns[name] = pl.Series(list(cells.values())).gather(new).fill_null(old)
    return pl.DataFrame({name: columns[name] for name in sorted(columns, key=int)})
