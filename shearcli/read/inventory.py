"""One input, from its raw cells to batches of typed beams."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.columns import COLUMNS, EXCLUSIVE, Column, same_quantity
from shearcli.beams.outcome import Outcome
from shearcli.beams.table import Beams
from shearcli.errors import InputError
from shearcli.read.cells import LIGHTWEIGHT_CLASS, Cell, is_blank, read_choice, read_number, tidy
from shearcli.read.decimal_mark import Marks, with_marks
from shearcli.read.headers import Header, match_headers, named_column, recognised
from shearcli.read.near_miss import near_miss
from shearcli.read.raw import RAGGED, ROW, ReadOptions
from shearcli.read.sources import Source, open_table
from shearcli.read.stray_rows import StrayRows
from shearcli.read.values import cell_code, in_range, plain_numbers, read_each, read_numbers

_SLAB_ONLY = ("position", "column_shape")
_CLASSES = (COLUMNS["fck"], COLUMNS["fc"])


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

    @property
    def ids(self) -> pl.Series:
        ids = self.text("id").str.strip_chars()
        if ids.has_nulls() or (ids == "").any():
            return ids.replace("", None).fill_null(self.cells[ROW].cast(pl.String))
        return ids


class Inventory:
    """`model_name` gives the model that a `model` cell names, if there is one."""

    def __init__(
        self, origin: Source, options: ReadOptions, model_name: Callable[[str], str | None]
    ) -> None:
        self.options, self.model_name = options, model_name
        recognise = partial(recognised, options=options)
        self.table = open_table(origin, options, recognise)
        self._strays = StrayRows(self.table, recognise)
        self.headers, self.maps_used = match_headers(self.table, options)
        self.carried = [header for header in self.headers if header.carried]
        self.near_misses = {
            header: meant
            for header in self.carried
            if not (header.ignored or header.column) and (meant := near_miss(header.text))
        }
        self.defaults = [(named_column(n, options.units), v) for n, v in options.defaults.items()]
        for header, text in self.defaults:
            self._default(header, text, {})

    def headers_of(self, name: str) -> list[Header]:
        return [header for header in self.headers if header.column and header.column.name == name]

    def has(self, name: str) -> bool:
        """Whether any row can have a value for this input."""
        return bool(self.headers_of(name)) or self._is_set(name)

    def _is_set(self, name: str) -> bool:
        return any(header.column and header.column.name == name for header, _ in self.defaults)

    def batches(self) -> Iterator[Batch]:
        numeric = [header.key for header in self.headers if header.unit]
        for chunk, marks in with_marks(self.table, numeric, self.options.decimal):
            if chunk.height and (batch := self._typed(chunk, marks)).beams.size:
                yield batch

    def _typed(self, chunk: pl.DataFrame, marks: Marks) -> Batch:
        faults = Outcome(chunk.height)
        columns: dict[str, Array] = {}
        texts: dict[str, list[str]] = {}
        plain = plain_numbers(self.table, chunk, [h for h in self.headers if h.unit], marks)
        for header in sorted(self.headers, key=lambda h: h.unit is None):
            column, cells = header.column, chunk[header.key]
            if column is None or column.name == "id" or cells.null_count() == len(cells):
                continue
            # A saved file may use such a name for something else, and must still give its results.
            found = Outcome(chunk.height) if column.carried else faults
            if header.unit:
                values = read_numbers(
                    self.table, cells, plain[header.key], header, marks[header.key], found
                )
            else:
                rows = cells.is_not_null().to_numpy()
                # A beam's "position" is the user's own.
                if column.name in _SLAB_ONLY and not self._is_set("c1"):
                    rows = rows & Beams(chunk.height, columns).given("c1")
                values = np.full(chunk.height, np.nan)
                values[rows] = read_each(
                    cells, rows, partial(self._word, column, texts), header, found
                )
            self._merge(columns, header, values, found)
            if column.carried:
                faults.note("unread-column", found.refused)
        self._check_shape(chunk, faults)
        typed = Beams(chunk.height, columns, texts)
        beams = _without_zeros(self._with_defaults(typed, texts), faults)
        beams = _without_stray_V_p(self._with_lightweight(chunk, typed, beams), faults)
        stray = self._strays.find(chunk, typed, beams, faults.refused)
        batch = Batch(self, chunk, beams, faults)
        return batch.take(np.flatnonzero(~stray)) if stray.any() else batch

    def _with_lightweight(self, chunk: pl.DataFrame, typed: Beams, beams: Beams) -> Beams:
        """A class such as LC30/33 gives the kind of concrete as well as its strength."""
        light = np.zeros(chunk.height, dtype=bool)
        for header in (*self.headers_of("fck"), *self.headers_of("fc")):
            if chunk[header.key].dtype == pl.String:
                cells = chunk[header.key]
                light |= cells.str.contains(LIGHTWEIGHT_CLASS).fill_null(False).to_numpy()
        if any(h.column in _CLASSES and re.search(LIGHTWEIGHT_CLASS, v) for h, v in self.defaults):
            light |= ~typed.given(*same_quantity("fck"))
        if not light.any():
            return beams
        return beams.replace(lightweight=np.where(light, 0, beams["lightweight"]))

    def _word(self, column: Column, texts: dict[str, list[str]], text: str) -> Cell:
        if column.choices or is_blank(text):
            return read_choice(text, column)
        word = self.model_name(tidy(text)) if column.name == "model" else tidy(text)
        if word is None:
            return Cell(fault="is not a model: see `shear models`, or give --ignore model")
        known = texts.setdefault(column.name, [])
        if word not in known:
            known.append(word)
        return Cell(float(known.index(word)))

    def _merge(
        self, columns: dict[str, Array], header: Header, values: Array, faults: Outcome
    ) -> None:
        assert header.column is not None
        name = header.column.name
        if name in columns:
            differs = np.abs(values - columns[name]) > 1e-3 * np.abs(values)
            first = self.headers_of(name)[0].text
            text = f"disagrees with column {first!r}: correct one, or --ignore it"
            faults.invalid(differs, cell_code(header), text)
            values = np.where(np.isnan(columns[name]), values, columns[name])
        columns[name] = values

    def _check_shape(self, chunk: pl.DataFrame, faults: Outcome) -> None:
        if RAGGED in chunk.columns:
            extra = chunk[RAGGED].to_numpy()
            text = "has more cells than the header: quote any cell with a separator in it"
            faults.invalid(extra > 0, "", text)
            last = max((header.index for header in self.headers if header.column), default=0)
            width = sum(name.isdecimal() for name in chunk.columns)
            faults.note("short-row", width + extra <= last)
        for header in self.near_misses:
            faults.note("unread-column", chunk[header.key].is_not_null().to_numpy())

    def _default(self, header: Header, text: str, texts: dict[str, list[str]]) -> float:
        """The value of one --set."""
        column, unit = header.column, header.unit
        assert column is not None

        def refuse(rows: Mask | bool, fault: str) -> None:
            if np.any(rows):
                raise InputError(f"--set {header.text}: {text!r} {fault}.")

        refuse(column.name == "id", "cannot name every beam")
        if unit is None:
            cell = self._word(column, texts, text)
        else:
            cell = read_number(text, column, unit, None if "," in text else ".")
        refuse(
            bool(cell.fault),
            cell.fault.replace("give --decimal point or --decimal comma", "use a point"),
        )
        return in_range(np.array([cell.value]), column, unit, refuse).item() if unit else cell.value

    def _with_defaults(self, beams: Beams, texts: dict[str, list[str]]) -> Beams:
        for header, text in reversed(self.defaults):  # the command line's come last, and win
            assert header.column is not None
            name = header.column.name
            taken = beams.given(*same_quantity(name))
            for other in (n for pair in EXCLUSIVE if name in pair for n in pair):
                taken = taken | (beams[other] > 0)
            value = self._default(header, text, texts)
            beams = beams.replace(**{name: np.where(taken, beams[name], value)})
        return beams


def _without_zeros(beams: Beams, faults: Outcome) -> Beams:
    """Blanks each 0 that means none, once it has had its say against defaults and other columns."""
    blanked = {}
    for name, values in beams.columns.items():
        column = COLUMNS[name]
        if column.zero_is_none and not column.keep_zero and (zero := values == 0).any():
            blanked[name] = np.where(zero, np.nan, values)
            for other in same_quantity(name):
                text = f"disagrees with {other}: correct one, or leave it blank"
                faults.invalid(zero & (beams[other] > 0), name, text)
    return beams.replace(**blanked) if blanked else beams


def _without_stray_V_p(beams: Beams, faults: Outcome) -> Beams:
    """A V_p that the row's prestress cannot give is some other shear."""
    if not beams.any("V_p"):
        return beams
    stray = beams.given("V_p") & ~(np.abs(beams["V_p"]) <= beams["P"])
    faults.note("unread-column", stray)
    return beams.replace(V_p=np.where(stray, np.nan, beams["V_p"]))
