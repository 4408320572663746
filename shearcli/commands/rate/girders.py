"""The rating of girders under a moving vehicle."""

from copy import copy

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Mask, Note, Outcome, Rows
from shearcli.commands.rate.trial import SAME, Trial
from shearcli.commands.search import Turn
from shearcli.members.girders.combinations import VARIANTS, Combinations
from shearcli.members.girders.states import MovingStates
from shearcli.members.sections.batch import MemberBatch, batch_of
from shearcli.members.sections.governing import worst_rows
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR
from shearcli.models.engine import Choice
from shearcli.run import option_values
from shearcli.run.run import Run

# The utilisation from which other positions are tried, and at how many stations. The second of each
# is for a girder with tendons, whose two faces can differ widely.
CLOSE, MOST_STATIONS = np.array([0.92, 0.7]), np.array([6, 40])


class GirderTrial(Trial):
    """A row is one combination: a station, a position of the vehicle and a permanent factor."""

    def __init__(self, run: Run, choice: Choice, loads: Combinations) -> None:
        super().__init__(run, choice, loads.live.vehicle)
        self.loads, self.girders = loads, loads.stations.girders
        self._laid_out, self._of_station = np.unique(loads.stations.member, return_inverse=True)
        self.member, self.likely = self._of_station[loads.station], loads.variant == 0

    @property
    def at_rest(self) -> Rows:
        """The first position of the vehicle at each row's station."""
        return self.loads.at_rest

    def seen(self, rows: Rows, origin: Rows, outcome: Outcome, used: Array) -> None:
        """Keeps how close each row is to failing in a check that depends on both V and M."""
        peak = outcome.where("note", Note.TIE_AT_PEAK)
        peak |= (outcome[BENDING.column] >= used) & (self.only is None)
        self._closeness[rows] = 0
        otherwise = 0 if self.only else outcome[SHEAR.column]
        np.maximum.at(self._closeness, rows[origin], np.where(peak, otherwise, used))

    def search(self) -> Turn:
        """Searches the extreme positions, and then others at the stations that come closest."""
        self._closeness = np.zeros(len(self.member))
        turn = super().search()
        if self.only is BENDING:  # which no other position makes worse
            return turn
        self._closeness[turn.row] = np.inf
        if not len(rows := self._closest(turn.value > 0)):
            return turn
        (V_G, _), (V_Q, _) = self.loads.forces(rows)
        way = np.where(V_G + turn.value[self.member[rows]] * V_Q < 0, -1.0, 1.0)
        others = copy(self)
        others.loads = self.loads.in_other_positions(rows, way)
        others.member = self._of_station[others.loads.station]
        used = others.used(np.arange(len(others.member)), turn.value[others.member])
        if len(failing := np.flatnonzero(used > 1 + SAME)):
            self.loads = copy(self.loads)  # which the search in another check may share
            moved = self.loads.add(others.loads, failing)
            self.member, turn.row[:] = self._of_station[self.loads.station], moved[turn.row]
            self.likely = self.loads.variant == 0
            sooner = self.search_among(np.sort(moved[-len(failing) :]))
            for kept, found in zip(turn, sooner, strict=True):
                kept[self.member[sooner.row]] = found
        return turn

    def _closest(self, members: Mask) -> Rows:
        """The worst row of the stations that come closest; with tendons, of each permanent load."""
        loads, s = self.loads, self.loads.stations
        stressed = s.sections.beams.given("P")[loads.station].astype(np.intp)
        rows = worst_rows(self._closeness, len(VARIANTS) * loads.station + loads.variant * stressed)
        rows = rows[(self._closeness[rows] > CLOSE[stressed[rows]]) & members[self.member[rows]]]
        # A control section comes first, since the stations before it lean on it.
        first = self._closeness[rows] + np.isin(loads.station[rows], s.control[s.way != 0])
        rows = rows[np.lexsort((-first, self.member[rows]))]
        rank = np.arange(len(rows)) - np.searchsorted(self.member[rows], self.member[rows])
        return np.sort(rows[rank < MOST_STATIONS[stressed[rows]]])

    def loaded(self, rows: Rows, growth: Array) -> tuple[LoadedSections, Rows]:
        """One section for each row, and a second near a point of contraflexure."""
        states = MovingStates(self.loads, rows, growth)
        return LoadedSections(states, self.choice), states.origin

    def as_drawn(self, rows: Rows) -> Beams:
        """The sections of these rows, the right way up and with all their strands."""
        s, station = self.loads.stations, self.loads.station[rows]
        return self.girders.pieces.sections(s.piece[station], s.x[station])

    def governing(self, rows: Rows, growth: Array, picked: Rows) -> tuple[MemberBatch, Array]:
        """The governing sections, with the notes on their whole girders."""
        batch = batch_of(self.loaded(rows, growth)[0], picked)
        load = pl.Series([f", from a rating factor of {value:.2f}" for value in growth])
        batch.at = batch.at.with_columns(under=load)
        self._note_further_load(batch.faults)
        self._note_uplift(batch.faults, growth)
        (V_G, M_G), (V_Q, M_Q) = self.loads.forces(rows)
        way = np.where(V_G + np.maximum(growth, 1e-9) * V_Q < 0, -1, 1)
        return batch, np.array([way * V_G, way * V_Q, M_G, M_Q])

    def _note_uplift(self, notes: Outcome, factors: Array) -> None:
        """Under the load that a pass allows: the pass mark, or the factor if that is lower."""
        member = self._of_station
        lifts = self.loads.uplift(np.minimum(factors, self.run.options.min_rating)[member])
        lifts &= ~self.loads.stations.sections.beams.chose("hold_down", "yes")[: len(member)]
        notes.note(Note.UPLIFT, np.bincount(member[lifts], minlength=len(factors)) > 0)

    def _note_further_load(self, notes: Outcome) -> None:
        girders, vehicle = self.girders, self.vehicle
        named = {vehicle.name, *option_values.words(self.run.options.vehicles)}
        if vehicle.further_load and vehicle.further_load not in named:
            longest = np.maximum.reduceat(girders.span_end - girders.span_start, girders.first_span)
            needs = ~girders.simple | (longest > vehicle.further_above)
            notes.note(Note.FURTHER_LOAD, needs[self._laid_out], vehicle.further_load)
