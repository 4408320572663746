"""Decides whether 1,200 and 1.200 are about one or about a thousand.

A column's own cells decide, or else the file's. The cells that count are those of the first
WINDOW rows or, where they prove nothing, the first row after them that does. So the answer does
not depend on the chunks, and a pipe waits only while it holds a cell that reads two ways.
"""

import pickle
import tempfile
from collections.abc import Iterator, Sequence
from itertools import chain

import polars as pl

from shearcli.read.raw_table import STORED, RawTable
from shearcli.read.values.cells import decimal_evidence

WINDOW = 1000
Marks = dict[str, str | None]  # by column of the chunk; None while, or because, it is undecided


def written(table: RawTable, cells: pl.Expr) -> pl.Expr:
    """True where a cell was typed as text. A stored number always has a decimal point."""
    if table.texts is None:
        return pl.lit(True)
    stored = cells.str.contains(f"^{STORED}$")
    return ~stored | cells.is_in(list(table.texts)) if table.texts else ~stored


class _Evidence:
    """Gathers the decimal marks that the cells of each column prove."""

    def __init__(self, table: RawTable, keys: Sequence[str]) -> None:
        self.table, self.keys = table, keys
        self.proofs: dict[str, set[str]] = {}
        self.rows = 0
        self.in_doubt = self.point_in_doubt = False

    @property
    def complete(self) -> bool:
        """Whether enough rows have been seen to settle the marks."""
        return self.rows >= WINDOW and bool(self.proofs)

    def add(self, chunk: pl.DataFrame) -> None:
        """Takes in the cells of the next chunk."""
        inside = chunk.head(max(WINDOW - self.rows, 0))
        for _, key, mark in self._find(inside):
            self.proofs.setdefault(key, set()).add(mark)
        self.rows += inside.height
        if inside.height and self.rows == WINDOW:
            self.presume_point()
        if not self.proofs:
            later = list(self._find(chunk[inside.height :]))
            first = min((row for row, _, _ in later), default=None)
            for row, key, mark in later:
                if row == first:
                    self.proofs.setdefault(key, set()).add(mark)

    def presume_point(self) -> None:
        """Takes 1.200 to have a decimal point in a comma-separated file that proves no mark."""
        if self.table.comma_separated and self.point_in_doubt and not self.proofs:
            self.proofs[""] = {"."}

    def _find(self, chunk: pl.DataFrame) -> Iterator[tuple[int, str, str]]:
        keys = [key for key in self.keys if chunk[key].dtype == pl.String]
        if not keys or not chunk.height:
            return
        marked = chunk.select(
            (pl.col(key).str.contains("[.,]") & written(self.table, pl.col(key))).alias(key)
            for key in keys
        )
        for key in (key for key in keys if marked[key].any()):
            rows = marked[key].fill_null(False).arg_true()
            cells = chunk[key].gather(rows)
            firsts = cells.arg_unique()
            for row, text in zip(rows.gather(firsts), cells.gather(firsts), strict=True):
                mark = decimal_evidence(text)
                if mark == "?":
                    self.in_doubt = True
                    self.point_in_doubt |= "." in text
                elif mark:
                    yield row, key, mark

    def marks(self) -> Marks:
        """The mark of each column, or else of the file; None if the cells prove both or none."""
        in_file: set[str] = set().union(*self.proofs.values())
        proven = {key: self.proofs.get(key, in_file) for key in self.keys}
        return {key: min(marks) if len(marks) == 1 else None for key, marks in proven.items()}


def with_marks(
    table: RawTable, keys: Sequence[str], declared: str | None
) -> Iterator[tuple[pl.DataFrame, Marks]]:
    """Each chunk of the table, with the decimal mark of each of the numeric columns `keys`."""
    chunks = iter(table.chunks)
    marks: Marks = dict.fromkeys(keys, declared)
    if declared is None:
        evidence, held = _Evidence(table, keys), 0
        with tempfile.SpooledTemporaryFile(1 << 25) as spool:
            for chunk in chunks:
                evidence.add(chunk)
                if evidence.complete:
                    chunks = chain([chunk], chunks)
                    break
                if evidence.in_doubt:
                    pickle.dump(chunk, spool)
                    held += 1
                else:
                    yield chunk, marks
            else:
                evidence.presume_point()
            marks = evidence.marks()
            spool.seek(0)
            for _ in range(held):
                yield pickle.load(spool), marks
    for chunk in chunks:
        yield chunk, marks
