"""Tables that are typed already: Parquet files and DataFrames."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from shearcli.errors import InputError
from shearcli.read.formats.byte_source import ByteSource
from shearcli.read.limits import MAX_UNPACKED, check_width
from shearcli.read.raw_table import ROW, RawTable, check_lengths, chunk_rows, sliced, suspect

if TYPE_CHECKING:
    import pandas as pd

PARQUET = b"PAR1"
_ANY_ZONE = "POLARS_IGNORE_TIMEZONE_PARSE_ERROR"
_NAN = "is NaN, which was taken as a blank: write the value, or null for none"


def _cells(frame: pl.DataFrame, first_row: int, *, has_nulls: bool = False) -> pl.DataFrame:
    """A chunk with each column as numbers or else as text.

    NaN is read as a blank. If the format `has_nulls` for its blanks, a NaN is also a doubt.
    """
    columns = []
    for index, series in enumerate(frame):
        if series.dtype.is_float():
            if has_nulls and (nan := series.is_nan()).any():
                columns.append(nan.alias(suspect(index, _NAN)))
            series = series.cast(pl.Float64).fill_nan(None)
        elif not series.dtype.is_integer():
            series = series.cast(pl.String)
        columns.append(series.alias(str(index)))
    rows = pl.int_range(first_row, first_row + frame.height, eager=True).alias(ROW)
    return pl.DataFrame([*columns, rows])


def _as_text(values: Iterable[object]) -> pl.Series:
    return pl.Series([None if value is None else str(value) for value in values], dtype=pl.String)


def _plain(cells: pl.Series) -> pl.Series:
    """A column of any type as numbers, or as the text that Python gives its values."""
    if isinstance(cells.dtype, pl.BaseExtension):
        cells = cells.ext.storage()
    if cells.dtype.is_decimal():
        return cells.cast(pl.Float64)
    if cells.dtype.is_numeric() or cells.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Null):
        return cells
    return _as_text(cells.to_list())


def _numbered(frame: pl.DataFrame) -> pl.DataFrame:
    frame = frame.clone()
    frame.columns = list(
        map(str, range(frame.width))
    )  # polars takes a name such as ^x$ for a pattern
    return pl.DataFrame([_plain(cells).alias(cells.name) for cells in frame])


@contextmanager
def _scanned(source: ByteSource, content: bytes | None) -> Iterator[pl.LazyFrame]:
    """The rows of a Parquet file, or of the `content` of a pipe. Its faults become InputErrors."""
    with ExitStack() as stack:
        if _ANY_ZONE not in os.environ:  # or polars panics at an offset such as +05:30
            os.environ[_ANY_ZONE] = "1"
            stack.callback(os.environ.pop, _ANY_ZONE, None)
        try:
            # Opened here, because polars would look for a pattern or an address in the name.
            opened = content or stack.enter_context(Path(source.path).open("rb"))
            yield pl.scan_parquet(opened)
        except pl.exceptions.DuplicateError as error:
            text = f"{source.name} has two columns of one name: rename one, and write it again."
            raise InputError(text) from error
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
            raise InputError(
                f"{source.name} is not a whole Parquet file, or has a column of a rare type: "
                "write it again, with numbers and text."
            ) from error


def open_parquet(source: ByteSource) -> RawTable:
    """A Parquet file as a table, whose rows are read as they are needed."""
    content = None if source.size else source.whole(MAX_UNPACKED)
    with _scanned(source, content) as rows:
        names, total = rows.collect_schema().names(), rows.select(pl.len()).collect().item()
    check_width(source.name, len(names))

    def chunks() -> Iterator[pl.DataFrame]:
        for done in range(0, total, chunk_rows()):
            with _scanned(source, content) as rows:
                plain = _numbered(rows.slice(done, chunk_rows()).collect())
            chunk = _cells(plain, done + 1, has_nulls=True)
            check_lengths(source.name, chunk)
            yield chunk
            table.progress = ((done + chunk.height) / total).__float__

    table = RawTable(source.name, dict(enumerate(names)), chunks())
    return table


def open_frame(frame: "pd.DataFrame | pl.DataFrame") -> RawTable:
    """A DataFrame as a table. A named index of pandas becomes a column."""
    read = _from_polars(frame) if isinstance(frame, pl.DataFrame) else _from_pandas(frame)
    names, cells, texts = read
    headers = dict(enumerate(names))
    table = RawTable("DataFrame", headers, (), texts=frozenset(texts), comma_separated=True)
    table.chunks = sliced(table, _cells(cells, 1))
    return table


def _from_polars(frame: pl.DataFrame) -> tuple[list[str], pl.DataFrame, set[str]]:
    """The headers, the cells, and those with a point that were text and not numbers."""
    cells = _numbered(frame)
    words = (c.cast(pl.String) for c in cells if not c.dtype.is_numeric())
    texts = {text for c in words for text in c.filter(c.str.contains(".", literal=True))}
    return frame.columns, cells, texts


def _from_pandas(frame: "pd.DataFrame") -> tuple[list[str], pl.DataFrame, set[str]]:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A {type(frame).__name__} is no table: give a path or a DataFrame.")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns, texts = {}, set[str]()
    for index, (_, series) in enumerate(frame.items()):
        if pd.api.types.is_float_dtype(series):
            columns[str(index)] = pl.Series(series.astype("float64").to_numpy())
        elif series.dtype == "int64":
            columns[str(index)] = pl.Series(series.to_numpy())
        else:
            cells = series.astype(object).where(series.notna(), None).tolist()
            columns[str(index)] = _as_text(cells)
            texts |= {cell for cell in cells if isinstance(cell, str) and "." in cell}
    return list(map(str, frame.columns)), pl.DataFrame(columns), texts
