"""Settles by a column's first cells what its word leaves open, such as bars or their grade."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain, islice

import polars as pl

from shearcli.beams import COLUMNS
from shearcli.beams.units import unit
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import RawTable
from shearcli.read.values.cells import bar_size, is_blank, quantity_in, read_bars
from shearcli.read.values.grades import PLAINLY, concrete_grade, steel_grade
from shearcli.read.values.links import links_in
from shearcli.read.words.lexicon import Meaning

LOOKED_AT = 20  # rows
# What a word means where its cells are grades of steel, and where they are bars.
_AS_A_GRADE = {"As": "fy", "stirrups": "fyw"}
_AS_BARS = {"fy": "As", "steel": "As", "fyw": "stirrups"}
_GRID_LINE = re.compile(r"[A-Z]{1,2}(?:[-/ ][-/A-Z0-9]*)?")


class FirstCells:
    """The first rows of a table. They are read only if asked for, and stay in the table."""

    def __init__(self, table: RawTable) -> None:
        self.table = table
        self._rows: pl.DataFrame | None = None

    def all(self, header: Header, test: Callable[[str], object]) -> bool:
        """Whether the column has cells, and each passes the test."""
        if self._rows is None:
            rest = iter(self.table.chunks)
            first = list(islice(rest, 1))
            self.table.chunks = chain(first, rest)
            self._rows = first[0].head(LOOKED_AT) if first else pl.DataFrame()
        cells = self._rows.get_column(header.key, default=pl.Series()).cast(pl.String)
        texts = [text.strip() for text in cells if text and not is_blank(text)]
        return bool(texts) and all(map(test, texts))


def _is_no_strength(text: str) -> bool:
    return text.replace(",", "").replace(".", "").isdigit() and not steel_grade(f"B{text}")


def bars_or_grade(header: Header, meaning: Meaning, cells: FirstCells) -> Meaning:
    """The meaning of a word such as Main steel, which offices use for both."""
    if meaning.part != "inputs":
        return meaning
    if meaning.name in _AS_A_GRADE and cells.all(header, steel_grade):
        return meaning._replace(name=_AS_A_GRADE[meaning.name])
    if meaning.name == "stirrups" and cells.all(header, re.compile("[68]|1[0246]").fullmatch):
        return meaning._replace(name="stirrup_diameter")
    if meaning.name == "steel" and not header.stated and cells.all(header, _is_no_strength):
        return Meaning("derived", "weight")  # which follows from nothing, and so is a doubt
    if meaning.name in _AS_BARS and cells.all(
        header, lambda t: not steel_grade(t) and bar_size(t) > 0
    ):
        return meaning._replace(name=_AS_BARS[meaning.name])
    return meaning


def by_contents(header: Header, hints: set[str], cells: FirstCells) -> Meaning | None:
    """The meaning of a header that the lists lack, if its cells can be one thing only.

    Links and bars also need a word of the header to agree, which is among the `hints`.
    """
    if cells.all(
        header, lambda text: re.fullmatch(PLAINLY["concrete"], text) and concrete_grade(text)
    ):
        return Meaning("inputs", "concrete")
    if cells.all(header, lambda text: re.fullmatch(PLAINLY["steel"], text) and steel_grade(text)):
        return Meaning("inputs", "fyw" if "stirrups" in hints else "fy")
    if "stirrups" in hints and cells.all(header, lambda text: links_in(text, unit("cm"))):
        return Meaning("inputs", "stirrups")
    if cells.all(header, lambda text: not read_bars(text, COLUMNS["As"]).fault):
        return next((Meaning("inputs", name) for name in ("As_top", "As") if name in hints), None)
    return None


def without_grid_lines(headers: list[Header], cells: FirstCells) -> list[Header]:
    """In Dutch, As is the grid line."""
    grid = (h.text == "As" and not h.mapped and cells.all(h, _GRID_LINE.fullmatch) for h in headers)
    pairs = zip(headers, grid, strict=True)
    return [Header(h.index, h.text, meaning=Meaning("labels")) if line else h for h, line in pairs]


def in_psi_or_ksi(header: Header, cells: FirstCells) -> Header:
    """A US strength with no unit is in the one of the two in which it is plausible."""
    if header.name not in ("fck", "fc", "fy", "fyw") or header.unit_from or not header.unit:
        return header
    column, other = COLUMNS[header.name], unit("ksi" if header.unit.name == "psi" else "psi")

    def plausible(text: str) -> bool:
        number, rest = quantity_in(text) or (0, "")
        return not rest and column.low <= number * other.factor <= column.high

    if not cells.all(header, plausible):
        return header
    return replace(header, unit=other, unit_from="the size of its values")
