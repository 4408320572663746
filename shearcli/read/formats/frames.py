"""Tables that are typed already: Parquet files and pandas frames."""

import io
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import polars as pl

from shearcli.errors import InputError
from shearcli.read.formats.byte_source import ByteSource
from shearcli.read.limits import MAX_UNPACKED, check_width
from shearcli.read.raw_table import ROW, RawTable, check_lengths, chunk_rows, sliced, suspect

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

PARQUET = b"PAR1"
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


def _from_arrow(array: "pa.Array") -> pl.Series:
    from pyarrow import types

    if types.is_decimal(array.type):
        return pl.Series(array.cast("float64"))
    usual = (types.is_integer, types.is_floating, types.is_string, types.is_large_string)
    is_usual = any(kind(array.type) for kind in usual)
    return pl.Series(array) if is_usual else _as_text(array.to_pylist())


def open_parquet(source: ByteSource) -> RawTable:
    """A Parquet file as a table, whose rows are read as they are needed."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    damaged = InputError(f"{source.name} is not a whole Parquet file: write it again.")
    origin = source.path if source.size else io.BytesIO(source.whole(MAX_UNPACKED))
    try:
        with pq.ParquetFile(origin) as file:
            names, total = file.schema_arrow.names, file.metadata.num_rows
    except (pa.ArrowException, OSError) as error:
        raise damaged from error
    check_width(source.name, len(names))

    def chunks() -> Iterator[pl.DataFrame]:
        done = 0
        try:
            with pq.ParquetFile(origin, pre_buffer=False) as file:
                for batch in file.iter_batches(chunk_rows()):
                    columns = {str(i): _from_arrow(c) for i, c in enumerate(batch.columns)}
                    chunk = _cells(pl.DataFrame(columns), done + 1, has_nulls=True)
                    check_lengths(source.name, chunk)
                    yield chunk
                    done += batch.num_rows
                    table.progress = (done / total).__float__
        except (pa.ArrowException, OSError) as error:
            raise damaged from error

    table = RawTable(source.name, dict(enumerate(names)), chunks())
    return table


def open_frame(frame: "pd.DataFrame") -> RawTable:
    """A pandas DataFrame as a table. A named index becomes a column."""
    import pandas as pd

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
    headers = dict(enumerate(map(str, frame.columns)))
    table = RawTable("DataFrame", headers, (), texts=frozenset(texts), comma_separated=True)
    table.chunks = sliced(table, _cells(pl.DataFrame(columns), 1))
    return table
