"""Rows of a table that are not beams: blank ones, totals, footnotes and repeated headers."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Mask, Rows
from shearcli.beams.member_columns import TableKind
from shearcli.errors import InputError
from shearcli.read.doubts.account import BY_NAME, Aside, option, shortened
from shearcli.read.layout.header_row import CLEAR_HEADER, header_names
from shearcli.read.raw_table import ROW, RawTable, Recogniser
from shearcli.read.values.cells import is_blank, tidy

_TOTAL = r"(?i)^\s*((grand |sub-? ?)?totals?|sum|summe|gesamt|suma|totale|totaal|Σ)\s*:?\s*$"
_SUMMARY = r"(?i)\b(sub)?totals?\b|^\s*(average|mean|count)\s*:?\s*$"
_FOOTNOTE = (
    r"(?i)^\s*(# |[*†]|(notes?|source|remarks?|legend|end of|page|(checked|prepared|approved) by"
    r"|generated|exported|printed|all (dimensions|sizes|units))\b)"
)
_STOREY = (
    r"(?i)^\s*((level|floor|storey|planta|nivel|niveau|piano|piso|geschoss|ebene|verdieping) \S+"
    r"|\w+ (floor|level)( beams)?)\s*$"
)
_WORDS = r"\S \S+ \S|[^\W\d]{6,}:? \D|[^\W\d] [^\W\d]{6}"  # more than the name of a beam
_SECTION = ("d", "dp", "bw", "b", "c1")
_ESSENTIAL = {"forces": ("V_Ed", "M_Ed"), "schedule": (*_SECTION, "from", "to")}
_ESSENTIAL["girders"] = (*_ESSENTIAL["schedule"], "spans")


class StrayRows:
    """Picks out the rows that are not beams, and enters totals and notes in the account."""

    def __init__(
        self, table: RawTable, recognise: Recogniser, ids: Sequence[int], kind: TableKind
    ) -> None:
        """`ids` are the positions of the columns that name the beams."""
        self.table, self.recognise = table, recognise
        self._depths, self._counted = 0.0, 0  # of all rows so far
        self._ids = ids
        self._essential = _ESSENTIAL.get(kind, _SECTION)

    def find(
        self, chunk: pl.DataFrame, typed: Beams, beams: Beams, faulty: Mask, loads: Sequence[str]
    ) -> Mask:
        """A mask of the rows of a chunk to leave out.

        `typed` is `beams` before --set filled any blanks. `faulty` marks the rows that were
        refused, and `loads` are the keys of the chunk's columns of forces.
        """
        table, stray = self.table, np.zeros(beams.size, dtype=bool)
        empty, sums = ~typed.given(*typed.columns, "d"), self._sums(typed["d"])
        no_section = ~beams.given(*self._essential)
        rows = np.flatnonzero(faulty | no_section | empty | sums)
        if not len(rows):
            return stray
        suspects, empty = chunk[rows], empty[rows]
        cells = suspects[[str(index) for index in table.headers]].cast(pl.String).rows()
        filled = [[text for cell in row if cell and (text := cell.strip())] for row in cells]
        label = [texts[0] if texts else "" for texts in filled]

        def labelled(pattern: str) -> Mask:
            search = re.compile(pattern).search
            return np.array([bool(search(text)) for text in label])

        whole = beams.given("d", "dp") & beams.given("bw", "b", "c1")
        whole &= beams.given("fck", "fcm", "fc")
        aside = labelled(_TOTAL) & ((~whole | sums)[rows] | empty)
        aside |= labelled(_SUMMARY) & (no_section & ~faulty)[rows]
        # A row with an id of its own is a beam, and "Total" is its load case.
        aside &= [
            all((row[at] or "").strip() in ("", text) for at in self._ids)
            for row, text in zip(cells, label, strict=True)
        ]
        aside |= labelled(_FOOTNOTE) & empty & np.array([len(texts) <= 2 for texts in filled])
        aside |= labelled(_STOREY) & np.array([len(set(texts)) == 1 for texts in filled])
        alone = self._signed_off(chunk, rows, filled) & empty & labelled(_WORDS)
        aside |= alone
        for index in np.flatnonzero(aside).tolist():
            forces = (str(suspects[index, key] or "") for key in loads)
            loaded = any(not is_blank(text) and text != label[index] for text in forces)
            self._leave(suspects[index, ROW], filled[index], loaded=loaded, note=alone[index])
        blank = np.array([not texts for texts in filled])
        for index in np.flatnonzero(empty & ~aside & ~blank).tolist():
            row = [tidy(cell or "") for cell in cells[index]]
            blank[index] = all(map(is_blank, row)) or self._is_header(row, suspects[index, ROW])
        stray[rows] = aside | blank
        return stray

    def _signed_off(self, chunk: pl.DataFrame, rows: Rows, filled: list[list[str]]) -> Mask:
        """Which of these rows close a table that has no ids of ours: a few texts, after a gap."""
        closing = np.zeros(chunk.height, dtype=bool)
        closing[rows] = [len(texts) <= 4 and not self._ids for texts in filled]
        gap = np.append(False, np.diff(chunk[ROW].to_numpy()) > 1)
        gap[rows] |= np.array([not texts for texts in filled])
        last = np.logical_and.accumulate(closing[::-1])[::-1]
        return np.asarray((np.cumsum(gap & last) > 0)[rows])

    def _leave(self, number: int, texts: list[str], *, loaded: bool, note: bool) -> None:
        table, place, name = self.table, self.table.at(number), shortened(texts[0])
        table.remarks.append(f"{place}: {texts[0][:40]!r} is a total or a note, not a beam.")
        note = note or re.search(_FOOTNOTE, texts[0]) is not None
        table.asides.append(Aside(place, dict(enumerate(texts)), units_only=not note))
        if note:
            return
        if table.account.set_aside(texts[0]):
            table.account.leave("text", name, place, BY_NAME)
            return
        table.account.leave("text", name, place, "" if loaded else "a total")
        if loaded:
            reason = f"the row {name!r} was skipped as a total, but may be a load case"
            remedy = f"Give it an id and a section or, if it is a sum, {option('ignore', name)}"
            table.account.doubt(("total", name), place, reason, remedy)

    def _sums(self, depths: Array) -> Mask:
        """Rows whose d is the sum of the two or more above: a total that could pass for a beam."""
        running = self._depths + np.nancumsum(depths)
        counted = self._counted + np.cumsum(~np.isnan(depths))
        self._depths, self._counted = float(running[-1]), int(counted[-1])
        return np.asarray((np.abs(running - 2 * depths) < 1e-3) & (counted > 2))

    def _is_header(self, row: list[str], number: int) -> bool:
        table = self.table
        if row == list(table.headers.values()):
            return True
        if table.units and row == [table.units.get(index, "") for index in table.headers]:
            return True
        if len(header_names(row, self.recognise)) >= CLEAR_HEADER:
            raise InputError(
                f"{table.at(number)} starts a second table with other "
                "columns: put each table in a file or sheet of its own."
            )
        return False
