"""Turns the inputs of a run into trials: a few members at a time, under each vehicle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from shearcli.beams import Rows
from shearcli.commands.rate.girders import GirderTrial
from shearcli.commands.rate.loads import by_load_factors
from shearcli.commands.rate.sections import SectionTrial
from shearcli.commands.rate.tables import TableTrial, rated_cases
from shearcli.commands.rate.trial import FORCES, Rated, Trial
from shearcli.errors import InputError
from shearcli.members.decks.cross_section import Traffic
from shearcli.members.decks.roster import EXTERIOR, DeckRoster
from shearcli.members.forces.layout import TableLayout, TableSource
from shearcli.members.girders.combinations import Combinations
from shearcli.members.girders.layout import Girders
from shearcli.members.girders.permanent import Permanent
from shearcli.members.girders.roster import GirderRoster
from shearcli.members.girders.stations import GirderStations
from shearcli.members.schedule.layout import Layout
from shearcli.members.schedule.roster import Roster
from shearcli.members.sections.batch import whole_members
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.girder_inputs import GirderInputs, laid_out
from shearcli.run.member_inputs import MemberInputs
from shearcli.run.run import Run


@dataclass
class Group:
    """Some members of one roster. With a `table`, their forces come from that."""

    run: Run
    roster: Roster
    numbers: Rows
    vehicles: list[Vehicle]
    table: TableSource | None = None

    def only(self, number: int, vehicle: str | None) -> Self:
        """One of the members, under one of the vehicles."""
        vehicles = [each for each in self.vehicles if each.name == vehicle]
        return replace(self, numbers=np.array([number]), vehicles=vehicles)

    @cached_property
    def _layouts(self) -> dict[tuple[Traffic, str, bool] | None, Girders | None]:
        return {}

    def _girders(self, traffic: Traffic, choice: Choice) -> Girders | None:
        """The group's girders. The edge of a slab is rated under US traffic, or if it has a row."""
        roster, numbers, key = self.roster, self.numbers, None
        assert isinstance(roster, GirderRoster)
        wanted = ~roster.is_section[numbers]
        if isinstance(roster, DeckRoster):
            key = traffic, choice.model.code.family, choice.forced
            edge = roster.is_slab[numbers] & (roster.role[numbers] == EXTERIOR)
            wanted &= ~edge | roster.has_own_rows[numbers] | (traffic.code == "aashto")
        if key not in self._layouts:
            args = roster, numbers[wanted], self.run.basis, traffic, choice
            self._layouts[key] = laid_out(*args) if wanted.any() else None
        return self._layouts[key]

    @np.errstate(all="ignore")
    def trials(self, choice: Choice) -> list[Trial | Rated]:
        """The members, ready for the search. Girders that cannot be laid out come as a result."""
        run, roster, numbers = self.run, self.roster, self.numbers
        if isinstance(roster, GirderRoster):
            numbers = numbers[roster.is_section[numbers]]
        trials: list[Trial | Rated] = [
            TableTrial(run, choice, loads, self.table, alike)
            if self.table
            else SectionTrial(run, choice, loads, Layout(roster, alike, run.basis))
            for loads, alike in by_load_factors(run.options, self.vehicles, choice, roster, numbers)
            if len(alike) or not len(self.numbers)
        ]
        return trials if self.table else [*trials, *self._moving(choice)]

    def _moving(self, choice: Choice) -> Iterator[Trial | Rated]:
        """Each vehicle's trials, in their order, after the girders that it cannot rate."""
        parts, loaded = self.run.options.stations, dict[Girders, tuple[GirderStations, Permanent]]()
        for vehicle in self.vehicles or [Vehicle("")]:
            traffic = Traffic.of(vehicle) if self.vehicles else Traffic()
            if (girders := self._girders(traffic, choice)) is None:
                continue
            refused = girders.findings.flags.refused
            if not (self.vehicles or refused.all()):
                raise InputError(
                    "Name the vehicles, as in --vehicles hl-93,type-3. `shear vehicles` lists them."
                )
            if refused.any():
                batch = whole_members(girders, np.flatnonzero(refused))
                blank = np.full((len(FORCES), batch.faults.size), np.nan)
                yield Rated(vehicle, choice, batch, batch.faults, blank, blank[0])
            if not refused.all():
                if girders not in loaded:
                    stations = GirderStations(girders, choice, parts)
                    loaded[girders] = stations, Permanent(stations)
                yield GirderTrial(self.run, choice, Combinations(*loaded[girders], vehicle, parts))


def groups(run: Run, vehicles: list[Vehicle]) -> Iterator[Group]:
    """Every member of the run's inputs, a few at a time."""
    inputs = run.inputs
    if isinstance(inputs, GirderInputs):
        yield from (
            Group(run, each, numbers, vehicles) for each, numbers in run.progress(inputs.chunks())
        )
        return
    assert isinstance(inputs, MemberInputs)
    if len(vehicles) > 1:
        raise InputError(
            "A force table holds its own live load: name one vehicle, for its factors."
        )
    inputs.rated = rated_cases(run.options)
    for sections in run.progress(inputs.parts(run.choice)):
        layout: TableLayout = sections.layout
        yield Group(run, layout.roster, layout.numbers, vehicles, layout.source)
