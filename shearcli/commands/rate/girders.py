"""The rating of girders under a moving vehicle."""

import numpy as np
import polars as pl

from shearcli.beams import Array, Note, Outcome, Rows
from shearcli.commands.rate.trial import Trial
from shearcli.members.girders.combinations import Combinations
from shearcli.members.girders.states import MovingStates
from shearcli.members.sections.batch import MemberBatch, batch_of
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.engine import Choice
from shearcli.run import option_values
from shearcli.run.run import Run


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

    def loaded(self, rows: Rows, growth: Array) -> tuple[LoadedSections, Rows]:
        """One section for each row, and a second near a point of contraflexure."""
        states = MovingStates(self.loads, rows, growth)
        return LoadedSections(states, self.choice), states.origin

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
