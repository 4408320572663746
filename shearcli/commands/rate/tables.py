"""The rating of members whose permanent and live forces come from a force table."""

from copy import copy
from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Mask, Note, Rows
from shearcli.commands.rate.trial import Trial
from shearcli.errors import InputError
from shearcli.members.forces.cases import RatedCases
from shearcli.members.forces.layout import TableSource
from shearcli.members.forces.states import TableStates
from shearcli.members.forces.stations import TABLE, at_places
from shearcli.members.sections.batch import MemberBatch, batch_of
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.option_values import items
from shearcli.run.options import Options
from shearcli.run.run import Run
from shearcli.shell import option


def rated_cases(options: Options) -> RatedCases:
    """The patterns that name the unfactored cases, once the options are seen to allow a rating."""
    if not (options.permanent and options.live):
        raise InputError(
            "To rate a force table, name its unfactored cases: --permanent Dead "
            f"{option('live', 'Truck*')}."
        )
    if options.impact is not None or options.load_scale:
        raise InputError(
            "--impact and --load-scale act only on a moving vehicle: the live cases must include "
            "them, or put them into --gamma-q."
        )
    if options.cases or options.combine:
        raise InputError("A rating builds its own combinations: leave out --cases and --combine.")
    if options.prestress_in_forces in ("secondary", "all") and not options.secondary:
        raise InputError(
            "Name the case that holds the prestress with --secondary: it is not factored."
        )
    return {n: items(getattr(options, n)) for n in ("permanent", "surfacing", "secondary", "live")}


class TableTrial(Trial):
    """A row is a whole member, whose stations and faces change with the load."""

    def __init__(
        self, run: Run, choice: Choice, vehicle: Vehicle, source: TableSource, numbers: Rows
    ) -> None:
        super().__init__(run, choice, vehicle)
        factors = {name: factor.value for name, factor in vehicle.factors.items()}
        self.source, self.numbers = replace(source, factors=factors, choices=(choice,)), numbers
        self.member = np.arange(len(numbers))

    def _states(self, rows: Rows, growth: Array | float) -> TableStates:
        everyone = np.ones(len(self.source.roster.names))
        everyone[self.numbers[rows]] = growth
        return TableStates(replace(self.source, growth=everyone), self.numbers[rows])

    def used(
        self, rows: Rows, growth: Array, whole: bool = False, verified_above: float = np.inf
    ) -> Array:
        """The utilisation of each row. A member has one load at a time, so repeats take turns."""
        used, left = np.empty(len(rows)), np.arange(len(rows))
        while len(left):
            turn = left[np.unique(rows[left], return_index=True)[1]]
            used[turn] = super().used(rows[turn], growth[turn], whole, verified_above)
            left = np.setdiff1d(left, turn)
        return used

    def loaded(self, rows: Rows, growth: Array) -> tuple[LoadedSections, Rows]:
        """Every station, case and face of these members."""
        sections = LoadedSections(self._states(rows, growth), self.choice)
        return sections, sections.member

    def governing(self, rows: Rows, growth: Array, picked: Rows) -> tuple[MemberBatch, Array]:
        """The governing sections. Their forces are read off the diagrams at factors of 0 and 1."""
        states = self._states(rows, growth)
        sections, s = LoadedSections(states, self.choice), states.stations.take(picked)
        x = np.where(np.isnan(sections.control_x[picked]), s.x, sections.control_x[picked])
        forces = np.full((2, 2, len(rows)), np.nan)
        way = states.layout.statics.direction * np.where(s.V < 0, -1, 1)
        for grown in (0, 1):
            layout = self._states(rows, grown).layout
            there = ~np.isnan(x) & ~layout.findings.flags.refused
            place = layout.diagrams, s.diagram[there], x[there], TABLE
            before, after = at_places(*place), at_places(*place, after=True)
            sign = (layout.statics.direction * way)[there]
            forces[grown][:, there] = np.maximum(sign * before.V, sign * after.V), before.M
        (V_G, M_G), (V_Q, M_Q) = forces[0], forces[1] - forces[0]
        batch = batch_of(sections, picked)
        batch.faults.note(Note.FAILS_BETWEEN, self._fail_on_a_bound(rows, growth))
        return batch, np.array([V_G, V_Q, M_G, M_Q])

    def _fail_on_a_bound(self, rows: Rows, factors: Array) -> Mask:
        """The members that would reach the pass mark under the least forces between stations."""
        mark, unproven = self.run.options.min_rating, np.zeros(len(rows), dtype=bool)
        if len(low := np.flatnonzero(factors < mark)):
            least = copy(self)
            least.source = replace(self.source, worst=False)
            used = (least.used(rows[low], np.full(len(low), float(load))) for load in (0, mark))
            unproven[low] = np.maximum(*used) <= 1
        return unproven
