"""Finds the decks of an inventory, and makes an interior and an exterior girder of each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from shearcli.beams import Beams, Mask, Outcome, Rows
from shearcli.beams.deck_columns import DECK
from shearcli.members.girders.roster import GirderRoster, girder_roster
from shearcli.members.runs import rows_of, starts
from shearcli.members.schedule.roster import names_in
from shearcli.read.decks.shapes import Shape
from shearcli.read.messages import messages
from shearcli.read.schedule import Schedule

TYPED, INTERIOR, EXTERIOR = range(3)
_OF_ALL_GIRDERS = ("deck_type", "girders", "girder_spacing", "deck_width", "roadway", "skew")
_DAMAGE = ("loss_As", "loss_Asw", "loss_Ap", "spalling")
_NAMES = (None, "interior", "exterior", None, "strip", "edge")


@dataclass
class DeckRoster(GirderRoster):
    """An inventory in which some members are girders of a deck. Each has one `role`."""

    role: Rows
    is_slab: Mask
    has_own_rows: Mask
    unused: Mask  # members with typed loads, whose drawing shows something more
    unreadable: dict[int, str]  # the message for a cell of a deck's own columns
    shapes: Mapping[str, Shape]

    def roles(self, numbers: Rows) -> pl.Series:
        """The column `girder` of these members; null for one that is no deck's."""
        return pl.Series("girder", _NAMES).gather(self.role[numbers] + 3 * self.is_slab[numbers])


def _completed(schedule: Schedule) -> Beams:
    return schedule.inventory.reader.completed(schedule.batch.beams, Outcome(schedule.end.size))


def _overriding(schedule: Schedule, beams: Beams) -> Mask:
    """The rows for one girder of the deck that has their name, further up."""
    batch, has = schedule.batch, schedule.inventory.has
    names = names_in(batch.text("member" if has("member") else "id")).to_list()
    drawn = beams.given("deck_type") & ~(beams.given("g") & beams.given("df_V"))
    decks, rows = set[str](), np.zeros(beams.size, dtype=bool)
    for at, (name, named) in enumerate(zip(names, batch.beams.given("girder"), strict=True)):
        rows[at] = named and name in decks
        if drawn[at] and name is not None:
            decks.add(name)
    return rows


def deck_roster(schedule: Schedule, group_by: str, shapes: Mapping[str, Shape]) -> DeckRoster:
    """The roster of an inventory that has the column deck_type."""
    beams = _completed(schedule)
    overrides = _overriding(schedule, beams)
    whole = girder_roster(schedule, group_by, overrides)
    member, row, main = whole.entry_member, whole.entry_row, whole.main_row

    def anywhere(rows: Mask) -> Mask:
        return np.bincount(member, rows[row], len(main)) > 0

    def in_full(name: str) -> Mask:
        in_zones = anywhere(beams.given(name)) & ~beams.given("deck_width")[main]
        return np.asarray(beams.given(name)[main] | in_zones)

    faults = Outcome(beams.size)
    for flag, rows in schedule.batch.faults.of_kind("deck"):
        faults.flag(flag._replace(kind="invalid"), rows)
    named = beams.given("deck_type") | schedule.batch.text("deck_type").is_not_null().to_numpy()
    typed = in_full("g") & in_full("df_V")
    deck = ~typed & ~whole.is_section & (beams.given("deck_type") | (named & faults.refused))[main]
    unused = anywhere(_shows_more(beams, anywhere(beams.given("g_surfacing"))[member], row)) & ~deck
    _blank_decks(schedule, row[~deck[member]])

    slab = deck & beams.chose("deck_type", "slab")[main]
    inner = deck & (slab | (beams["girders"][main] != 2))
    origin = np.repeat(np.arange(len(main)), 1 + inner)
    role = np.where(inner[origin] & starts(origin), INTERIOR, EXTERIOR * deck[origin])
    number, entry = rows_of(member, origin)
    girder = schedule.batch.beams["girder"][row[entry]] + INTERIOR
    own = (girder > 0) & (row != main[member])[entry]
    kept = ~own | (girder == role[number])
    number, entry, own = number[kept], entry[kept], own[kept]
    said, bad = messages(schedule.batch, faults), faults.refused[row] & deck[member]
    unreadable = {
        int(m): said[int(r)] for m, r in zip(member[bad][::-1], row[bad][::-1], strict=True)
    }

    def for_each(texts: dict[int, str]) -> dict[int, str]:
        return {at: texts[first] for at, first in enumerate(origin.tolist()) if first in texts}

    return DeckRoster(
        *(schedule, whole.names.gather(origin), main[origin], number, row[entry]),
        (deck[origin[number]] & ~own).astype(np.intp),  # the deck's rows give way to a girder's
        for_each(_clashes(whole, beams, overrides) | whole.faults),
        whole.is_section[origin],
        role,
        slab[origin],
        np.bincount(number, own, len(origin)) > 0,
        unused[origin],
        for_each(unreadable),
        shapes,
    )


def _clashes(whole: GirderRoster, beams: Beams, overrides: Mask) -> dict[int, str]:
    """The decks in which the row for one girder cannot simply override the others, and why."""
    typed, member, row = whole.schedule.batch.beams, whole.entry_member, whole.entry_row
    main, own, faults = whole.main_row[member], overrides[row], dict[int, str]()

    def refuse(entries: Mask, reason: str) -> None:
        faults.update(dict.fromkeys(member[own & entries].tolist(), reason))

    pair = (beams["girders"][main] == 2) & ~beams.chose("deck_type", "slab")[main]
    refuse(
        pair & typed.chose("girder", "interior")[row],
        "a row is for an interior girder, but there are only two: correct one",
    )
    for name in _OF_ALL_GIRDERS:
        differs = typed.given(name)[row] & (typed[name][row] != beams[name][main])
        refuse(differs, f"{name} differs between its girders: give it once, on the deck's row")
    other_width = typed.given("bw")[row] & (typed["bw"][row] != beams["bw"][main])
    other_width &= beams.chose("deck_type", "slab")[main] & ~typed.given("As", "rho_l")[row]
    refuse(other_width, "a row gives the slab another bw, but not the As of that width: give both")
    zoned = typed.given("from", "to")[row]
    for name in filter(typed.any, _DAMAGE):
        worst = np.zeros(len(whole.main_row))
        np.fmax.at(worst, member, np.where(zoned & ~own, typed[name][row], 0))
        text = f"a girder's row has less {name} than a zone of its deck: give the zone a girder"
        refuse(~zoned & (typed[name][row] < worst[member]), text)
    return faults


def _shows_more(beams: Beams, surfaced: Mask, row: Rows) -> Mask:
    """The rows whose drawing has a load or a weakness that typed loads may leave out."""
    more = (beams["barrier"] > 0) | (beams["g_extra"] > 0)
    more |= beams["fck_deck"] < beams.get("fck", beams["fc"])
    more |= (
        beams.given("debonded") & ~beams.chose("debonded", "0", "no")
        if beams.any("debonded")
        else False
    )
    more[row] |= (beams["surfacing"][row] > 0) & ~surfaced
    return np.asarray(more)


def _blank_decks(schedule: Schedule, rows: Rows) -> None:
    """Clears the deck's columns on rows that are no deck's, where they are only carried."""
    others = np.isin(np.arange(schedule.end.size), rows)

    def blanked(beams: Beams) -> Beams:
        names = (name for name in DECK if name in beams.columns)
        return beams.replace(**{name: np.where(others, np.nan, beams[name]) for name in names})

    schedule.batch.beams, schedule.end = blanked(schedule.batch.beams), blanked(schedule.end)
