"""Turns whole columns of cells into numbers. What is not a plain number goes to cells.py."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from shearcli.beams import Array, Column, Mask, Outcome, Unit
from shearcli.beams.units import units_of
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import STORED, RawTable
from shearcli.read.values.cells import Cell, read_number
from shearcli.read.values.decimal_mark import Marks, written

_SLACK = 1e-9  # a limit typed in another unit may land a hair outside


def cell_code(header: Header) -> str:
    """The code that ties a fault to this column of the file, since two may give one input."""
    return f"@{header.index}"


def plain_numbers(
    table: RawTable, chunk: pl.DataFrame, headers: Sequence[Header], marks: Marks
) -> dict[str, pl.Series]:
    """The fast path: each column's plain numbers by key, unconverted, and null for other cells."""

    def has_point(key: str) -> bool:
        return chunk[key].dtype != pl.String or marks[key] == "."

    def decimals(key: str) -> pl.Expr:
        cells = pl.col(key)
        doubtful = cells.str.contains(".", literal=True) & written(table, cells)
        if marks[key] == ",":
            cells = cells.str.replace(",", ".", literal=True)
        return pl.when(~doubtful).then(cells.cast(pl.Float64, strict=False)).alias(key)

    # Whole numbers read the same under any mark, and most columns hold nothing else.
    keys = [header.key for header in headers]
    plain = chunk.select(
        pl.col(key).cast(pl.Float64 if has_point(key) else pl.Int64, strict=False) for key in keys
    )
    rest = [k for k in keys if not has_point(k) and plain[k].null_count() > chunk[k].null_count()]
    return {**plain.to_dict(), **(chunk.select(map(decimals, rest)).to_dict() if rest else {})}


def read_numbers(
    table: RawTable,
    cells: pl.Series,
    plain: pl.Series,
    header: Header,
    mark: str | None,
    faults: Outcome,
) -> Array:
    """The column in N and mm, NaN where a cell is blank or at fault."""
    column, unit = header.column, header.unit
    assert column is not None
    assert unit is not None
    with np.errstate(over="ignore"):
        values: Array = plain.to_numpy() * float(unit.factor)
    finite = np.isfinite(values)
    if np.count_nonzero(finite) + cells.null_count() < len(cells):

        def read(text: str) -> Cell:
            typed = table.texts is None or text in table.texts or not re.fullmatch(STORED, text)
            return read_number(text, column, unit, mark if typed else ".")

        odd = ~finite & cells.is_not_null().to_numpy()
        values[odd] = read_each(cells, odd, read, header, faults)
    if header.sign < 0:
        values = 0 - values
    code = cell_code(header)
    return in_range(values, column, unit, lambda rows, text: faults.invalid(rows, code, text))


def read_each(
    cells: pl.Series, rows: Mask, read: Callable[[str], Cell], header: Header, faults: Outcome
) -> Array:
    """The values of these rows, calling `read` once for each distinct text. Faults are flagged."""
    texts = cells.filter(pl.Series(rows)).cast(pl.String)
    distinct = texts.unique().sort()
    readings = [read(text) for text in distinct]
    which = texts.cast(pl.Enum(distinct)).to_physical().to_numpy()
    for fault in sorted({cell.fault for cell in readings} - {""}):
        bad = np.zeros(len(rows), dtype=bool)
        bad[rows] = np.array([cell.fault == fault for cell in readings])[which]
        faults.invalid(bad, cell_code(header), fault)
    return np.array([cell.value for cell in readings], dtype=np.float64).take(which)


def rounding(cells: pl.Series, unit: Unit) -> Array:
    """Half of each plain number's last digit, in N and mm; 0 for any other cell."""
    text = cells.cast(pl.String).str.strip_chars()
    decimals = text.str.extract(r"^[-+]?[0-9]*[.,]?([0-9]*)$").str.len_chars()
    half: Array = 0.5 * unit.factor / 10.0 ** decimals.cast(pl.Float64).to_numpy()
    return np.nan_to_num(half)


def in_range(
    values: Array, column: Column, unit: Unit, refuse: Callable[[Mask, str], None]
) -> Array:
    """The values (N and mm) with NaN for those outside the column's plausible range.

    It calls `refuse` with those rows and a message, which names the unit that was probably meant.
    """
    low, high = (limit * column.unit().factor for limit in (column.low, column.high))
    low, high = low - abs(low) * _SLACK, high + abs(high) * _SLACK
    outside = (values < low) | (values > high)
    if column.zero_is_none:
        outside &= values != 0
    if not outside.any():
        return values
    limits = f"{column.limits(unit)} {unit.name}".removesuffix(" -")
    left = outside.copy()
    for other in units_of(unit.dimension):
        with np.errstate(over="ignore"):
            meant = values / unit.factor * other.factor
        if (fits := left & (meant >= low) & (meant <= high)).any():
            name = "a fraction" if other.name == "-" else f"in {other.name}"
            remedy = f"if it is {name}, head the column '{column.name} [{other.name}]'"
            refuse(fits, f"is outside {limits}: {remedy}, or use --map")
            left &= ~fits
    refuse(left, f"is outside {limits}: correct it")
    return np.where(outside, np.nan, values)
