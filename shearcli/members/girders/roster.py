"""Sorts the rows of an inventory into girders, with their zones, and sections with own loads."""

import math
import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Rows
from shearcli.beams.deck_columns import DECK
from shearcli.beams.member_columns import RATING
from shearcli.members.girders.span_counts import miscounted
from shearcli.members.schedule.roster import Roster, names_in
from shearcli.read.layout.spellings import header_key
from shearcli.read.raw_table import ROW
from shearcli.read.schedule import Schedule
from shearcli.read.values.cells import read_number, span_terms

_STRUCTURE = re.compile(r"(bridge|structure|asset)(id|name|no|number|ref)?")
_NO_SPANS = "spans is missing: give it, or V_G and V_Q for a single section"
_AMBIGUOUS = (
    "several girders have this name, and a zone of that name follows none of them: "
    "put each zone right under its girder"
)


@dataclass
class GirderRoster(Roster):
    """A member is what gets a rating factor: a girder, or one section with its own loads."""

    is_section: Mask

    def spans(self, row: int) -> Array:
        """The spans that this row gives, in mm; none if they could not be read."""
        if row not in self._spans:
            self._spans[row] = self._read_spans(row)
        return self._spans[row]

    def _read_spans(self, row: int) -> Array:
        batch, column = self.schedule.batch, RATING["spans"]
        text, total = self._texts[row], batch.beams["spans"][row]
        unit = next((h.unit for h in batch.inventory.headers_of("spans")), None)
        if text is None:
            header, text = next(
                ((h, t) for h, t in batch.inventory.defaults if h.name == "spans"), (None, "")
            )
            unit, total = header.unit if header else None, None
        for mark in ".," if unit else "":
            assert unit is not None
            spans = np.array([read_number(t, column, unit, mark).value for t in span_terms(text)])
            # The reader has summed them with the file's decimal mark.
            if np.isfinite(spans.sum()) and (
                total is None or math.isclose(spans.sum(), total, rel_tol=1e-5)
            ):
                return spans
        return np.empty(0)

    def __post_init__(self) -> None:
        batch, self._spans = self.schedule.batch, dict[int, Array]()
        unset = ~batch.beams.given("spans") & ~batch.faults.refused
        self._texts: list[str | None] = (
            batch.text("spans").scatter(np.flatnonzero(unset), None).to_list()
        )


def _strangers(
    schedule: Schedule, group: str, main: Rows, namesakes: list[list[int]]
) -> dict[int, str]:
    """Refuses the girders of a name if one of its zones seems to be of another bridge."""
    batch, faults = schedule.batch, dict[int, str]()
    zones, spanned = np.flatnonzero(main != np.arange(len(main))), batch.beams.given("spans")
    for header in (h for h in batch.inventory.carried.values() if h.name not in DECK):
        cells = batch.cells[header.key].cast(pl.String).str.strip_chars().replace("", None)
        key = header_key(header.text)
        names_a_bridge = key == header_key(group) or _STRUCTURE.fullmatch(key)
        differs = (cells.gather(zones) != cells.gather(main[zones])).fill_null(False)
        for row in zones[differs.to_numpy()].tolist():
            others = namesakes[row]
            if names_a_bridge or spanned[row] or cells[row] in cells.gather(others):
                text = (
                    f"the zone in row {batch.cells[row, ROW]} has {header.text} {cells[row]!r}, "
                    f"but its girder has {cells[int(main[row])]!r}: give each girder its own id"
                )
                faults |= dict.fromkeys(others, text)
    return faults


def girder_roster(
    schedule: Schedule, group_by: str = "", overriding: Mask | bool = False
) -> GirderRoster:
    """Finds the girder of each row. A zone belongs to the girder of its name above it.

    So do the rows that are `overriding` its cells.
    """
    batch, inventory = schedule.batch, schedule.inventory
    beams = batch.beams
    named = names_in(batch.text("member" if inventory.has("member") else "id"))
    limited = batch.text("from").is_not_null() | batch.text("to").is_not_null()
    zoned = beams.given("from", "to") | limited.to_numpy() | overriding
    spanned = beams.given("spans")
    section = beams.given("V_G", "V_Q") & ~spanned & ~zoned
    opens = spanned | (inventory.is_set("spans") & ~zoned & ~section)
    names = named.fill_null(batch.cells[ROW].cast(pl.String))
    labels, owners = names.to_list(), dict[str, list[int]]()
    for row in np.flatnonzero(opens & ~zoned):
        owners.setdefault(labels[row], []).append(int(row))
    for row in np.flatnonzero(opens & zoned):  # a girder may be all zones, each with its spans
        owners.setdefault(labels[row], [int(row)])
    main, faults = np.arange(beams.size), dict[int, str]()
    for row in np.flatnonzero(~section & ~(opens & ~zoned)):
        girders = owners.setdefault(labels[row], [int(row)])
        if (
            len(girders) > 1
            and labels[main[row - 1]] == labels[row]
            and row
            and not section[row - 1]
        ):
            main[row] = main[row - 1]
        else:
            main[row] = girders[0]
            faults |= dict.fromkeys(girders if len(girders) > 1 else (), _AMBIGUOUS)
        if main[row] == row and not opens[row]:
            faults[int(row)] = _NO_SPANS
    faults |= _strangers(schedule, group_by, main, [owners.get(label, []) for label in labels])
    for rows, reason in miscounted(batch):
        faults = dict.fromkeys(np.flatnonzero(rows).tolist(), reason) | faults
    main_row, member = np.unique(main, return_inverse=True)
    order = np.argsort(member, kind="stable")
    entries, why = (member[order], order, 0 * order), {int(member[r]): t for r, t in faults.items()}
    return GirderRoster(
        schedule, names.gather(main_row), main_row, *entries, why, section[main_row]
    )
