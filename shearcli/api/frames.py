"""Hands results to pandas. polars' own `to_pandas` would need pyarrow."""

import pandas as pd
import polars as pl


def as_pandas(table: pl.DataFrame) -> pd.DataFrame:
    """The table with pandas' usual types. A blank number is NaN."""
    text = pd.Series([""]).dtype  # object until pandas 3
    columns = {
        cells.name: pd.Series(cells.to_numpy(), dtype=text if cells.dtype == pl.String else None)
        for cells in table
    }
    return pd.DataFrame(columns, copy=True)
