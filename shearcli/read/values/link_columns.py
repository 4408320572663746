"""Turns the stirrups of a table, in whichever form a row gives them, into Asw and s."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Mask, Note, Outcome, Unit
from shearcli.beams.units import unit
from shearcli.read.layout.headers import Header, headers_of, needs_words
from shearcli.read.values.links import Links
from shearcli.read.values.numbers import cell_code
from shearcli.read.values.stirrups import (
    AMOUNTS,
    read_stirrups,
    speak_of_stirrups,
    with_legs,
    with_link_steel,
    with_stirrups,
)


@dataclass
class LinkColumns:
    """The columns of one table that give stirrups."""

    headers: Sequence[Header]
    system: str

    @cached_property
    def _lengths(self) -> Unit | None:
        """The unit of a spacing that has none: that of its header, or else of the section."""
        stated = [h.stated for h in headers_of(self.headers, "stirrups")]
        sizes = headers_of(self.headers, "d", "h", "bw", "b")
        stated += [h.unit for h in sizes if h.unit_from or self.system == "us"]
        stated += [h.unit for h in headers_of(self.headers, "cover") if h.unit == unit("in")]
        return next(filter(None, stated), None)

    def read(self, text: str) -> Links | str:
        """The links in one cell of `stirrups`, or why they cannot be read."""
        spaced = bool(headers_of(self.headers, "s"))
        return read_stirrups(text, self.system, self._lengths, spaced=spaced)

    def compared(self, texts: Sequence[str], index: Array) -> Array:
        """A_sw/s, and 1 for plain bars, of cells that are held as an `index` into `texts`."""
        leg, legs, spacing, plain, _ = np.array([*map(self.read, texts), 5 * [np.nan]], float).T
        areas = leg * np.nan_to_num(legs, nan=2) / np.nan_to_num(spacing, nan=1)
        return np.array([areas, plain])[:, np.nan_to_num(index, nan=-1).astype(np.intp)]

    def doubt_bare_zones(self, cells: pl.DataFrame, beams: Beams, faults: Outcome) -> None:
        """Doubts a word such as none or nominal, beside the links of another zone."""
        zones = headers_of(self.headers, "stirrups")
        for header in zones if len(zones) > 1 else ():
            words = cells[header.key].cast(pl.String).str.contains(r"^\D*\pL\D*$").fill_null(False)
            text = "may be a zone without links: write 0 or its links, or leave the cell blank"
            faults.doubt(words.to_numpy() & (beams["Asw"] > 0), cell_code(header), text)

    def from_one_cell(self, typed: Beams, beams: Beams, faults: Outcome) -> tuple[Beams, Mask]:
        """The beams with `stirrups` as Asw and s, and the rows that use it."""
        return with_stirrups(typed, beams, self.system, self._lengths, faults)

    def without_any(self, cells: pl.DataFrame, beams: Beams) -> tuple[Beams, Mask]:
        """The rows that say that they have no stirrups; a diameter there gives them none."""
        none = (beams["Asw"] == 0) | (beams["rho_w"] == 0) | (beams["Asw_s"] == 0)
        if beams.any("stirrup_diameter"):
            for header in headers_of(self.headers, "stirrups"):
                texts = cells[header.key].cast(pl.String)
                worded = texts.str.contains(r"\pL{2}").fill_null(False).to_numpy()
                none |= worded & ~speak_of_stirrups(texts)
            beams = beams.replace(Asw=np.where(none & ~beams.given(*AMOUNTS), 0, beams["Asw"]))
        return beams, none

    def completed(self, beams: Beams, faults: Outcome) -> Beams:
        """The beams with the stirrups' steel, their area from their legs, and any closer zone."""
        beams = with_legs(with_link_steel(beams, faults, always=needs_words(self.headers)), faults)
        if (weaker := (beams["weaker_links"] < 1) & (beams["weaker_links"] > 0)).any():
            closer = beams["s"] * beams["weaker_links"]
            beams = beams.replace(s_best=np.where(weaker, closer, np.nan))
        return beams

    def note_unread(
        self, cells: pl.DataFrame, beams: Beams, lacking: Mask, faults: Outcome
    ) -> None:
        """Notes the rows `lacking` stirrups whose cells say that there are some."""
        if needs_words(self.headers):
            faults.note(Note.STIRRUPS_UNREAD, lacking & beams.given("s") & beams.given("legs"))
        for header in self.headers if lacking.any() else ():
            if header.name == "stirrups" or (header.newer and header.name in AMOUNTS):
                faults.note(Note.STIRRUPS_UNREAD, lacking & speak_of_stirrups(cells[header.key]))


def unless_given_otherwise(before: Beams, header: Header, values: Array, faults: Outcome) -> Array:
    """Stirrups under a newer header, on the rows that do not give them in another form."""
    other = before.given(*(name for name in AMOUNTS if name != header.name))
    text = "is not read, because the row gives its stirrups in another form: keep one"
    faults.invalid(other & ~np.isnan(values), cell_code(header), text)
    return np.where(other, np.nan, values)


def without_half_stirrups(beams: Beams, rows: Mask, faults: Outcome) -> Beams:
    """Leaves out the stirrups of these rows that lack a spacing or a strength."""
    if not rows.any():
        return beams
    whole = beams.given("fyw", "ftu") & (beams.given("s") | ~beams.given("Asw"))
    rows = rows & beams.given(*AMOUNTS) & ~whole
    text = "is missing, or s is, so the stirrups were left out: give both, as with --set fyw=500"
    faults.doubt(rows, "fyw", text)
    return beams.replace(**{name: np.where(rows, np.nan, beams[name]) for name in AMOUNTS})
