"""One table, from its raw cells to batches of typed beams."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Note, Outcome, Rows
from shearcli.read.doubts.audit import Audit
from shearcli.read.formats.opening import Source, open_tables
from shearcli.read.layout.headers import Header, headers_of, match_headers, named_column, recognised
from shearcli.read.layout.stray_rows import StrayRows
from shearcli.read.raw_table import RAGGED, ROW, RawTable, ReadOptions
from shearcli.read.values.column_reader import ColumnReader, ModelName
from shearcli.read.values.decimal_mark import Marks, with_marks
from shearcli.read.values.numbers import rounding


@dataclass
class Batch:
    inventory: "Inventory"
    cells: pl.DataFrame
    beams: Beams
    faults: Outcome  # what the reader found

    def take(self, rows: Rows) -> "Batch":
        faults = Outcome(len(rows))
        faults.flags = {flag: mask[rows] for flag, mask in self.faults.flags.items()}
        return Batch(self.inventory, self.cells[rows], self.beams.take(rows), faults)

    def text(self, name: str) -> pl.Series:
        """The cells of an input column, as written."""
        keys = [header.key for header in self.inventory.headers_of(name)]
        if len(keys) == 1:
            return self.cells[keys[0]].cast(pl.String).alias(name)
        cells = pl.coalesce(pl.col(keys).cast(pl.String)) if keys else pl.lit(None, pl.String)
        return self.cells.select(pl.col(ROW), cells.alias(name))[name]

    def rounding(self, name: str) -> Array:
        """How far each value of an input may lie from what was typed for it."""
        headers = self.inventory.headers_of(name)
        unit = headers[0].unit if headers else None
        return rounding(self.cells[headers[0].key], unit) if unit else self.beams.full(0)

    @property
    def ids(self) -> pl.Series:
        ids = self.text("id").str.strip_chars()
        if ids.has_nulls() or (ids == "").any():
            return ids.replace("", None).fill_null(self.cells[ROW].cast(pl.String))
        return ids


def open_inventories(origin: Source, options: ReadOptions, name: ModelName) -> list["Inventory"]:
    tables = open_tables(origin, options, partial(recognised, options=options))
    return [Inventory(table, options, name) for table in tables]


class Inventory:
    def __init__(self, table: RawTable, options: ReadOptions, model_name: ModelName) -> None:
        self.table, self.options = table, options
        self.headers, self.maps_used = match_headers(table, options)
        self.carried: dict[str, Header] = {}  # by its name in the results
        for header in (header for header in self.headers if header.carried):
            names = (f"{header.text}_{copy}" if copy > 1 else header.text for copy in count(1))
            self.carried[next(name for name in names if name not in self.carried)] = header
        ids = [at for at, header in enumerate(self.headers) if header.name == "id"]
        ids = [at for at in ids if not self.headers[at].newer]
        self._strays = StrayRows(table, partial(recognised, options=options), ids)
        self.defaults = [(named_column(n, options.units), v) for n, v in options.defaults.items()]
        self.audit = Audit(table, self.headers, self.has, options.units)
        self._reader = ColumnReader(table, self.headers, self.defaults, options.units, model_name)

    def headers_of(self, *names: str) -> list[Header]:
        return headers_of(self.headers, *names)

    def has(self, name: str) -> bool:
        """Whether any row can have a value for this input."""
        return bool(self.headers_of(name)) or self.is_set(name)

    def is_set(self, name: str) -> bool:
        return any(header.name == name for header, _ in self.defaults)

    def batches(self) -> Iterator[Batch]:
        numeric = [header.key for header in self.headers if header.unit]
        for chunk, marks in with_marks(self.table, numeric, self.options.decimal):
            if chunk.height and (batch := self._typed(chunk, marks)).beams.size:
                yield batch
        self.audit.finish()

    def _typed(self, chunk: pl.DataFrame, marks: Marks) -> Batch:
        faults = Outcome(chunk.height)
        self._check_shape(chunk, faults)
        typed, beams, worded = self._reader.read(chunk, marks, faults)
        loads = [header.key for header in self.headers_of("V_Ed", "M_Ed", "N_Ed")]
        stray = self._strays.find(chunk, typed, beams, faults.refused, loads)
        batch = Batch(self, chunk, beams, faults)
        batch = batch.take(np.flatnonzero(~stray)) if stray.any() else batch
        if batch.beams.size:
            self.audit.look(batch.cells, worded, batch.beams, batch.faults)
        return batch

    def _check_shape(self, chunk: pl.DataFrame, faults: Outcome) -> None:
        if RAGGED in chunk.columns:
            extra = chunk[RAGGED].to_numpy()
            text = "has more cells than the header: quote any cell with a separator in it"
            faults.invalid(extra > 0, "", text)
            last = max((h.index for h in self.headers if h.column and not h.newer), default=0)
            width = sum(name.isdecimal() for name in chunk.columns)
            faults.note(Note.SHORT_ROW, width + extra <= last)
