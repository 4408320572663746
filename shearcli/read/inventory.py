"""One table, from its raw cells to batches of typed beams."""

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
from shearcli.read.audit import Audit
from shearcli.read.cells import LIGHTWEIGHT_CLASS, Cell, is_blank, read_choice, read_number, tidy
from shearcli.read.decimal_mark import Marks, with_marks
from shearcli.read.headers import Header, match_headers, named_column, recognised
from shearcli.read.raw import RAGGED, ROW, RawTable, ReadOptions
from shearcli.read.sources import Source, open_tables
from shearcli.read.stirrups import AMOUNTS, NONE, read_stirrups, with_stirrups
from shearcli.read.stray_rows import StrayRows
from shearcli.read.values import (
    cell_code,
    in_range,
    plain_numbers,
    read_each,
    read_numbers,
    rounding,
)

ModelName = Callable[[str], str | None]  # the model that a `model` cell names, if there is one
_SLAB_ONLY = ("position", "column_shape")
_CLASSES = ("fck", "fc")
_LOADS = ("V_Ed", "M_Ed", "N_Ed")
_ONLY_HELP = ("point_load", "bar_surface")  # unread, these cannot make a beam pass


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
        self.table, self.options, self.model_name = table, options, model_name
        self.headers, self.maps_used = match_headers(table, options)
        self.carried = [header for header in self.headers if header.carried]
        ids = [at for at, header in enumerate(self.headers) if header.name == "id"]
        ids = [at for at in ids if not self.headers[at].newer]
        self._strays = StrayRows(table, partial(recognised, options=options), ids)
        self.defaults = [(named_column(n, options.units), v) for n, v in options.defaults.items()]
        for header, text in self.defaults:
            self._default(header, text, {})
        self.audit = Audit(table, self.headers, self.has, options.units)

    def headers_of(self, *names: str) -> list[Header]:
        """Those that format 1 read come first, and their values win."""
        return sorted((h for h in self.headers if h.name in names), key=lambda h: h.newer)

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
        texts: dict[str, list[str]] = {}
        decoded = self._decoded(chunk)
        plain = plain_numbers(self.table, decoded, [h for h in self.headers if h.unit], marks)
        # Most columns hold plain numbers alone, and need not be searched for anything else.
        worded = decoded.drop(
            key for key, cells in plain.items() if cells.null_count() == decoded[key].null_count()
        )
        typed, newer = self._read_columns(decoded, plain, marks, texts, faults)
        self._check_shape(chunk, faults)
        beams = self._with_lightweight(worded, typed, self._with_defaults(typed, texts))
        beams, in_one_cell = with_stirrups(typed, beams, self.options.units, faults)
        beams = _without_zeros(beams, faults)
        beams = _without_stray_V_p(
            _without_half_stirrups(beams, newer | in_one_cell, faults), faults
        )
        loads = [header.key for header in self.headers_of(*_LOADS)]
        stray = self._strays.find(chunk, typed, beams, faults.refused, loads)
        batch = Batch(self, chunk, beams, faults)
        batch = batch.take(np.flatnonzero(~stray)) if stray.any() else batch
        if batch.beams.size:
            self.audit.look(batch.cells, worded.columns, batch.beams, batch.faults)
        return batch

    def _decoded(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """With each code that --map translates replaced by its meaning."""
        for header in (header for header in self.headers if header.codes):
            cells = pl.col(header.key).cast(pl.String)
            code = cells.str.strip_chars().str.to_lowercase().str.strip_suffix(".0")
            chunk = chunk.with_columns(code.replace_strict(dict(header.codes), default=cells))
        return chunk

    def _read_columns(
        self,
        chunk: pl.DataFrame,
        plain: dict[str, pl.Series],
        marks: Marks,
        texts: dict[str, list[str]],
        faults: Outcome,
    ) -> tuple[Beams, Mask]:
        """The values as typed, and the rows whose stirrups come from a newer header."""
        columns: dict[str, Array] = {}
        newer = np.zeros(chunk.height, dtype=bool)
        for header in sorted(self.headers, key=lambda h: (h.unit is None, h.newer)):
            column, cells = header.column, chunk[header.key]
            if column is None or column.name == "id" or cells.null_count() == len(cells):
                continue
            # A saved file may use a newer name for something else, and must still give its results.
            found = Outcome(chunk.height) if header.newer else faults
            before = Beams(chunk.height, dict(columns))
            if header.unit:
                mark = marks[header.key]
                values = read_numbers(self.table, cells, plain[header.key], header, mark, found)
            else:
                rows = cells.is_not_null().to_numpy()
                # A beam's "position" is the user's own.
                if column.name in _SLAB_ONLY and not self.is_set("c1"):
                    rows = rows & before.given("c1")
                values = np.full(chunk.height, np.nan)
                read = partial(self._word, column, texts)
                values[rows] = read_each(cells, rows, read, header, found)
            if header.newer and column.name in AMOUNTS:
                values = _unless_given_otherwise(before, header, values, found)
                newer |= ~np.isnan(values) & ~before.given(*AMOUNTS)
            self._merge(columns, chunk, header, values, found)
            if header.newer and column.name not in _ONLY_HELP:
                for flag, rows in found.of_kind("invalid"):
                    faults.doubt(rows, flag.code, f"{flag.text}, or give --ignore for the column")
        return Beams(chunk.height, columns, texts), newer

    def _with_lightweight(self, chunk: pl.DataFrame, typed: Beams, beams: Beams) -> Beams:
        """A class such as LC30/33 gives the kind of concrete as well as its strength."""
        light = np.zeros(chunk.height, dtype=bool)
        for header in self.headers_of(*_CLASSES):
            if header.key in chunk and (cells := chunk[header.key]).dtype == pl.String:
                light |= cells.str.contains(LIGHTWEIGHT_CLASS).fill_null(False).to_numpy()
        if any(h.name in _CLASSES and re.search(LIGHTWEIGHT_CLASS, v) for h, v in self.defaults):
            light |= ~typed.given(*same_quantity("fck"))
        if not light.any():
            return beams
        return beams.replace(lightweight=np.where(light, 0, beams["lightweight"]))

    def _word(self, column: Column, texts: dict[str, list[str]], text: str) -> Cell:
        if column.choices or is_blank(text):
            return read_choice(text, column)
        if column.name == "stirrups":
            # Such as "yes", "closed" or a hyperlink.
            if not (re.search("[1-9]", text) or NONE.fullmatch(tidy(text))) or "://" in text:
                return Cell()
            if fault := read_stirrups(text, self.options.units)[0].fault:
                return Cell(fault=fault)
        word = self.model_name(tidy(text)) if column.name == "model" else tidy(text)
        if word is None:
            return Cell(fault="is not a model: see `shear models`, or give --ignore model")
        known = texts.setdefault(column.name, [])
        if word not in known:
            known.append(word)
        return Cell(float(known.index(word)))

    def _merge(
        self,
        columns: dict[str, Array],
        chunk: pl.DataFrame,
        header: Header,
        values: Array,
        faults: Outcome,
    ) -> None:
        """Two columns for one input agree within their rounding, and the finer one counts."""
        if header.name in columns:
            first, there = self.headers_of(header.name)[0], columns[header.name]
            gap, kept = np.abs(values - there), ~np.isnan(there)
            differs = gap > 1e-3 * np.abs(values)
            if differs.any() and header.unit and first.unit:
                own = rounding(chunk[header.key], header.unit)
                other = rounding(chunk[first.key], first.unit)
                rounded = differs & (gap <= np.maximum(own, other)) & (own != other)
                differs, kept = differs & ~rounded, kept & ~(rounded & (own < other))
            text = f"disagrees with column {first.text!r}: correct one"
            if not header.newer:
                text += f", or give --ignore {self.audit.name_of(header)!r}"
            faults.invalid(differs, cell_code(header), text)
            values = np.where(kept, there, values)
        columns[header.name] = values

    def _check_shape(self, chunk: pl.DataFrame, faults: Outcome) -> None:
        if RAGGED in chunk.columns:
            extra = chunk[RAGGED].to_numpy()
            text = "has more cells than the header: quote any cell with a separator in it"
            faults.invalid(extra > 0, "", text)
            last = max((h.index for h in self.headers if h.column and not h.newer), default=0)
            width = sum(name.isdecimal() for name in chunk.columns)
            faults.note("short-row", width + extra <= last)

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
    text = "is not read, because the row's P cannot give it: correct one, or give --ignore for it"
    faults.doubt(stray, "V_p", text)
    return beams.replace(V_p=np.where(stray, np.nan, beams["V_p"]))


def _unless_given_otherwise(before: Beams, header: Header, values: Array, faults: Outcome) -> Array:
    """Stirrups under a newer header, on the rows that do not give them in another form."""
    other = before.given(*(name for name in AMOUNTS if name != header.name))
    text = "is not read, because the row gives its stirrups in another form: keep one"
    faults.invalid(other & ~np.isnan(values), cell_code(header), text)
    return np.where(other, np.nan, values)


def _without_half_stirrups(beams: Beams, rows: Mask, faults: Outcome) -> Beams:
    """Leaves out the stirrups of these rows that lack a spacing or a strength."""
    if not rows.any():
        return beams
    whole = beams.given("fyw", "ftu") & (beams.given("s") | ~beams.given("Asw"))
    rows = rows & beams.given(*AMOUNTS) & ~whole
    text = "is missing, or s is, so the stirrups were left out: give both, as with --set fyw=500"
    faults.doubt(rows, "fyw", text)
    return beams.replace(**{name: np.where(rows, np.nan, beams[name]) for name in AMOUNTS})
