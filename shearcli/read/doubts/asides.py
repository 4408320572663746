"""Finds the numbers outside a table that could matter: settings, and other sheets' data."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from shearcli.read.doubts.harmless import MAY_MATTER, Name, judge_name, matters, sets
from shearcli.read.layout.spellings import spelt
from shearcli.read.raw_table import ROW, column_letters
from shearcli.read.values.cells import quantity_in
from shearcli.read.values.stated_units import unit_in_cell

MOST_LOOKED_AT = 5000  # numbers of another sheet; more than this is a table of something


def _is_label(text: str) -> bool:
    return quantity_in(text) is None and bool(re.search(r"[^\W\d]", text))


def weighty_cells(cells: dict[int, str]) -> Iterator[tuple[str, str]]:
    """The label and text of each value in a row outside the table that could change a verdict."""
    label = ""
    for text in cells.values():
        name = judge_name(label)
        if not _is_label(text) or (name.like and spelt(label)):
            if matters(name, text) and not unit_in_cell(text):
                yield label, text
                continue
        elif matters(Name(), text):
            yield "", text
        if _is_label(text):
            unit = unit_in_cell(text) if label else None
            label = f"{label} [{unit.name}]" if unit else text


def _weighty_between(text: str, heading: str, row: Sequence[str | None], at: int) -> bool:
    """Whether a number matters, under its column's heading and after its row's label."""
    label = next((cell for cell in reversed(row[:at]) if cell and _is_label(cell)), "")
    above, left = judge_name(heading), judge_name(label)
    if named := [name for name in (above, left) if name.like or name.unit]:
        return any(matters(name, text) for name in named)
    # A label with a digit, such as Beam 1, names the row; any other says what the number is.
    if label and not re.search("[0-9]", label):
        alone = sum(bool(cell) and not _is_label(cell or "") for cell in row) == 1
        return matters(left if alone or not left.harmless else Name(), text)
    return matters(above, text)


def first_weighty(frame: pl.DataFrame) -> str | None:
    """The address, such as C7, of the first value in an unread sheet that could matter."""
    looked_at = 0
    for at, cells in enumerate(frame.drop(ROW)):
        heading, done = "", 0
        for row in cells.str.contains(MAY_MATTER).fill_null(False).arg_true():
            above = cells[done:row].drop_nulls().reverse().head(5)
            heading, done, text = next(filter(_is_label, above), heading), row + 1, cells[row]
            if _is_label(text):
                weighty = sets(text)
            else:
                weighty = _weighty_between(text, heading, frame.row(row)[:-1], at)
            looked_at += 1
            if weighty or looked_at > MOST_LOOKED_AT:
                return f"{column_letters(int(cells.name))}{frame[row, ROW]}"
    return None
