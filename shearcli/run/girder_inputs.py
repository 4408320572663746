"""Opens the inventories of a rating, and hands out their girders and sections in chunks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from shearcli.beams import Basis, Rows
from shearcli.members.decks.cross_section import Traffic
from shearcli.members.decks.layout import DeckGirders
from shearcli.members.decks.roster import DeckRoster, deck_roster
from shearcli.members.girders.layout import Girders
from shearcli.members.girders.roster import GirderRoster, girder_roster
from shearcli.members.sections.batch import whole_members
from shearcli.models.engine import Choice
from shearcli.read.decks.shapes import read_shapes
from shearcli.read.formats.opening import Source, open_tables
from shearcli.read.inventory import Batch, Inventory
from shearcli.read.layout.headers import recognised
from shearcli.read.raw_table import ReadOptions
from shearcli.read.schedule import Schedule
from shearcli.run.inputs import Inputs, model_name
from shearcli.run.notices import say_doubts

STATIONS_AT_A_TIME = 10_000
ZONE_STATIONS = 4  # that a zone's row adds, roughly


def laid_out(
    roster: GirderRoster, numbers: Rows, basis: Basis, traffic: Traffic, choice: Choice
) -> Girders:
    """These girders of a roster. Only those of decks depend on the traffic and the model."""
    if isinstance(roster, DeckRoster):
        return DeckGirders(roster, numbers, basis, traffic, choice)
    return Girders(roster, numbers, basis)


class GirderInputs(Inputs):
    """Inventories to rate. `rows` counts girders, and sections that have their own loads."""

    _members = 0
    read_first = True

    def _open(self, sources: Sequence[Source], reading: ReadOptions) -> list[Inventory]:
        reading = replace(reading, kind="girders")
        self.schedules = [
            Schedule(table, reading, model_name, not_used=())
            for source in sources
            for table in open_tables(source, reading, lambda texts: recognised(texts, reading))
        ]
        self.tables = [schedule.inventory for schedule in self.schedules]
        return self.tables

    def progress(self) -> float | None:
        """The share of the members that have been handed out."""
        return self.rows / self._members if self._members else None

    def chunks(self) -> Iterator[tuple[GirderRoster, Rows]]:
        """The numbers of a few members of a roster at a time; at least once for each table."""
        for schedule in self.schedules:
            schedule.read(self.watch)
            self._conclude(schedule.inventory, empty=not schedule.batch.beams.size)
        group_by, shapes = self.options.group_by or "", read_shapes(*self.options.shapes)
        rosters = [
            deck_roster(each, group_by, shapes)
            if each.inventory.has("deck_type")
            else girder_roster(each, group_by)
            for each in self.schedules
        ]
        self._members = sum(len(roster.names) for roster in rosters)
        for roster in rosters:
            girders = ~roster.is_section
            spans = np.array([len(roster.spans(int(row))) for row in roster.main_row[girders]])
            stations = np.bincount(roster.entry_member, minlength=len(girders)) + 0.0
            stations[girders] = ZONE_STATIONS * stations[girders] + spans * self.options.stations
            chunk = np.cumsum(stations) // STATIONS_AT_A_TIME
            for start, stop in pairwise([0, *(np.flatnonzero(np.diff(chunk)) + 1), len(chunk)]):
                yield roster, np.arange(start, stop)
                self.rows += stop - start
        say_doubts(self.tables, self.options, self.say)

    def parts(self, choice: Choice) -> Iterator[Batch]:
        """The first row of each girder, with what is wrong with the girder as a whole."""
        for roster, numbers in self.chunks():
            if len(girders := numbers[~roster.is_section[numbers]]):
                layout = laid_out(roster, girders, self.basis, Traffic(), choice)
                yield whole_members(layout, np.arange(len(girders)))
            yield roster.schedule.batch.take(roster.main_row[numbers[roster.is_section[numbers]]])
