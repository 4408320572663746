"""Turns a chunk of cells into typed beams: reads each column, and applies --set."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from shearcli.beams import Beams, Column, Mask, Note, Outcome
from shearcli.beams.columns import EXCLUSIVE, same_quantity
from shearcli.beams.deck_columns import DECK
from shearcli.beams.member_columns import EVERY_COLUMN, ZONED, TableKind
from shearcli.errors import InputError
from shearcli.read.layout.headers import Header, headers_of, needs_words
from shearcli.read.raw_table import RawTable
from shearcli.read.values import numbers
from shearcli.read.values.cells import Cell, is_blank, read_choice, read_number, tidy
from shearcli.read.values.decimal_mark import Marks
from shearcli.read.values.link_columns import (
    LinkColumns,
    unless_given_otherwise,
    without_half_stirrups,
)
from shearcli.read.values.numbers import cell_code, in_range, plain_numbers, read_numbers
from shearcli.read.values.repeats import Repeats
from shearcli.read.values.stirrups import AMOUNTS, NONE, with_legs
from shearcli.read.values.trade_cells import (
    CLASSES,
    strengths,
    with_any_depth,
    with_any_shear_span,
    with_notations,
    with_unsized_bars,
)
from shearcli.read.values.unfactored import with_design_loads

ModelName = Callable[[str], str | None]  # the model that a `model` cell names, if there is one
_SLAB_ONLY = ("position", "column_shape")
_LIGHTWEIGHT_CLASS = r"^\W*[LlＬｌ]"
# Leaving these unread cannot make a beam pass.
_ONLY_HELP = ("point_load", "bar_surface", "redistribution")


@dataclass
class ColumnReader:
    """Reads the chunks of one table into beams. `defaults` are the values of --set."""

    table: RawTable
    headers: Sequence[Header]
    defaults: Sequence[tuple[Header, str]]
    system: str
    model_name: ModelName
    kind: TableKind

    def __post_init__(self) -> None:
        names = {header.name for header in (*self.headers, *(h for h, _ in self.defaults))}
        self._has_depth = bool(names & {"d", "dp", "d_top", "cover", "c1"})
        self._links = LinkColumns(self.headers, self.system)
        for header, text in self.defaults:
            self._default(header, text, {})

    def read(
        self, chunk: pl.DataFrame, marks: Marks, faults: Outcome
    ) -> tuple[Beams, Beams, list[str]]:
        """Reads one chunk into beams in N and mm, and adds what is wrong with it to `faults`.

        Gives the beams as typed, the same beams completed by --set, and the keys of the columns
        that hold anything but plain numbers.
        """
        texts: dict[str, list[str]] = {}
        decoded = self._decoded(chunk)
        plain = plain_numbers(self.table, decoded, [h for h in self.headers if h.unit], marks)
        # Most columns hold plain numbers alone, and need not be searched for anything else.
        worded = decoded.drop(
            key for key, cells in plain.items() if cells.null_count() == decoded[key].null_count()
        )
        typed, newer = self._read_columns(decoded, plain, marks, texts, faults)
        typed = with_notations(self.headers, decoded, worded.columns, typed, faults)
        # In a zone a blank keeps the member's value and a 0 removes it, so both must stay for now.
        beams = typed if self.kind in ZONED else self._with_defaults(typed, texts, faults)
        beams = self._with_lightweight(worded, typed, beams)
        beams = self._with_links(decoded, typed, beams, newer, faults)
        if self.kind not in ZONED and needs_words(self.headers):
            for header in headers_of(self.headers, "As") if self.kind == "drawn" else ():
                beams = with_unsized_bars(beams, decoded[header.key], faults)
            if not self._has_depth:
                beams = with_any_depth(beams)
            parts = len(headers_of(self.headers, "V_part"))
            beams = with_any_shear_span(with_design_loads(beams, parts, faults))
        return typed, beams, worded.columns

    def _with_links(
        self, decoded: pl.DataFrame, typed: Beams, beams: Beams, newer: Mask, faults: Outcome
    ) -> Beams:
        """The beams with their stirrups as Asw and s, in whichever form the row gives them."""
        beams, in_one_cell = self._links.from_one_cell(typed, beams, faults)
        beams, none = self._links.without_any(decoded, beams)
        if self.kind in ZONED:  # so that a zone's stirrups replace those of its member
            beams = with_legs(beams, faults, beams.given("from", "to"))
        else:
            beams = _without_zeros(self._links.completed(beams, faults), faults)
            if self.kind == "beams":
                beams = without_half_stirrups(beams, newer | in_one_cell, faults)
            beams = _without_stray_V_p(beams, faults)
        self._links.doubt_bare_zones(decoded, beams, faults)
        self._links.note_unread(decoded, beams, ~(beams.given(*AMOUNTS) | none), faults)
        return beams

    def completed(self, typed: Beams, faults: Outcome) -> Beams:
        """Applies --set to a schedule's rows, which must wait until the zones are applied."""
        texts = {name: list(known) for name, known in typed.texts.items()}
        beams = self._with_defaults(Beams(typed.size, typed.columns, texts), texts, faults)
        beams = self._with_lightweight(pl.DataFrame(), typed, beams, by_default=True)
        beams = self._links.from_one_cell(typed, beams, faults)[0]
        beams = _without_zeros(self._links.completed(beams, faults), faults)
        return _without_stray_V_p(beams, faults)

    def _decoded(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """The cells, with each code that --map translates replaced by its meaning."""
        for header in (h for h in self.headers if h.codes):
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
        repeats = Repeats(
            self.headers, chunk, lambda at: self._links.compared(texts.get("stirrups", []), at)
        )
        newer = np.zeros(chunk.height, dtype=bool)
        for header in sorted(self.headers, key=lambda h: (h.unit is None, h.newer)):
            column, cells = header.column, chunk[header.key]
            if column is None or column.label or cells.null_count() == len(cells):
                continue
            if header.word.startswith("size"):
                continue
            # A saved file may use a newer name for something else, and must still give its results.
            flags = Outcome(chunk.height) if header.newer or column.name in DECK else faults
            before = Beams(chunk.height, dict(repeats.columns))
            if header.unit:
                mark = marks[header.key]
                values = read_numbers(self.table, cells, plain[header.key], header, mark, flags)
            else:
                rows = cells.is_not_null().to_numpy()
                # These are inputs only for a slab; on a beam, "position" is just a label.
                if column.name in _SLAB_ONLY and all(h.name != "c1" for h, _ in self.defaults):
                    rows = rows & before.given("c1")
                values = np.full(chunk.height, np.nan)
                read = partial(self._word, column, texts)
                values[rows] = numbers.read_each(cells, rows, read, header, flags)
            if header.newer and column.name in AMOUNTS:
                values = unless_given_otherwise(before, header, values, flags)
                newer |= ~np.isnan(values) & ~before.given(*AMOUNTS)
            repeats.add(header, values, flags)
            if header.newer and column.name == "point_load":
                sized = cells.cast(pl.String).str.contains("[1-9]").fill_null(False).to_numpy()
                text = (
                    "may be a load, where yes or no is meant: see that V_Ed has it, and --ignore it"
                )
                faults.doubt(sized & np.isnan(values), cell_code(header), text)
            if column.name in DECK:
                for flag, rows in flags.of_kind("invalid"):
                    faults.flag(flag._replace(kind="deck"), rows)
            elif header.newer and column.name not in _ONLY_HELP:
                for flag, rows in flags.of_kind("invalid"):
                    # Without a word's column, a check that the sheet fails might not be made.
                    otherwise = "" if header.meaning else ", or give --ignore for the column"
                    faults.doubt(rows, flag.code, flag.text + otherwise)
        return Beams(chunk.height, repeats.columns, texts), newer

    def _with_lightweight(
        self, chunk: pl.DataFrame, typed: Beams, beams: Beams, *, by_default: bool = False
    ) -> Beams:
        """Marks as lightweight the rows whose strength is a class such as LC30/33."""
        light = np.zeros(beams.size, dtype=bool)
        for header in headers_of(self.headers, *CLASSES):
            if header.key in chunk and (cells := chunk[header.key]).dtype == pl.String:
                light |= cells.str.contains(_LIGHTWEIGHT_CLASS).fill_null(False).to_numpy()
        defaults = self.defaults if by_default or self.kind not in ZONED else ()
        if any(h.name in CLASSES and re.search(_LIGHTWEIGHT_CLASS, v) for h, v in defaults):
            light |= ~typed.given(*same_quantity("fck"))
        if not light.any():
            return beams
        return beams.replace(lightweight=np.where(light, 0, beams["lightweight"]))

    def _word(self, column: Column, texts: dict[str, list[str]], text: str) -> Cell:
        """Reads a cell of words as an index: into the column's choices, or else into `texts`."""
        if column.choices or is_blank(text):
            return read_choice(text, column)
        if column.name == "stirrups":
            # Such as "yes", "closed" or a hyperlink.
            other = not (re.search("[1-9]", text) or NONE.fullmatch(tidy(text))) or "://" in text
            if other and self.kind == "beams":
                return Cell()
            if isinstance(fault := self._links.read(text), str):
                return Cell(fault=fault)
        word = self.model_name(tidy(text)) if column.name == "model" else tidy(text)
        if word is None:
            return Cell(fault="is not a model: see `shear models`, or give --ignore model")
        known = texts.setdefault(column.name, [])
        if word not in known:
            known.append(word)
        return Cell(float(known.index(word)))

    def _default(self, header: Header, text: str, texts: dict[str, list[str]]) -> float:
        """The value of one --set."""
        column, unit = header.column, header.unit
        assert column is not None

        def refuse(rows: Mask | bool, fault: str) -> None:
            if np.any(rows):
                raise InputError(f"--set {header.text}: {text!r} {fault}.")

        refuse(column.label, "cannot name every beam")
        if unit is None:
            cell = self._word(column, texts, text)
        else:
            cell = read_number(text, column, unit, None if "," in text else ".")
        fault = cell.fault.replace("give --decimal point or --decimal comma", "use a point")
        refuse(bool(fault), fault)
        return in_range(np.array([cell.value]), column, unit, refuse).item() if unit else cell.value

    def _with_defaults(self, beams: Beams, texts: dict[str, list[str]], faults: Outcome) -> Beams:
        for header, text in reversed(self.defaults):  # the command line's come last, and win
            name = header.name
            taken = beams.given(*same_quantity(name))
            for other in (n for pair in EXCLUSIVE if name in pair for n in pair):
                taken = taken | (beams[other] > 0)
            value = self._default(header, text, texts)
            values = {name: value} | ({"any_steel": 1} if header.word == "steel" else {})
            if name in CLASSES:
                values[name], best, cubes = strengths(header, tidy(text), value)
                values |= {"fck_best": best} if best > values[name] else {}
                faults.note(Note.CUBE_CONVERTED, ~taken & (cubes > 0))
            beams = beams.replace(**{n: np.where(taken, beams[n], v) for n, v in values.items()})
        return beams


def _without_zeros(beams: Beams, faults: Outcome) -> Beams:
    """Blanks each 0 that means none, and refuses it if another column gives that input."""
    blanked = {}
    for name, values in beams.columns.items():
        column = EVERY_COLUMN[name]
        if column.zero_is_none and not column.keep_zero and (zero := values == 0).any():
            blanked[name] = np.where(zero, np.nan, values)
            for other in same_quantity(name):
                text = f"disagrees with {other}: correct one, or leave it blank"
                faults.invalid(zero & (beams[other] > 0), name, text)
    return beams.replace(**blanked) if blanked else beams


def _without_stray_V_p(beams: Beams, faults: Outcome) -> Beams:
    """Blanks a V_p that the row's prestress cannot give: it is some other shear."""
    if not beams.any("V_p"):
        return beams
    stray = beams.given("V_p") & ~(np.abs(beams["V_p"]) <= beams["P"])
    text = "is not read, because the row's P cannot give it: correct one, or give --ignore for it"
    faults.doubt(stray, "V_p", text)
    return beams.replace(V_p=np.where(stray, np.nan, beams["V_p"]))
