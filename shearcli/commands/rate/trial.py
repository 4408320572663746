"""What every kind of rating shares: rows whose live load can grow, and the search for its limit."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Mask, Note, Outcome, Rows
from shearcli.commands.search import Turn, first_failure, utilisation
from shearcli.members.sections.batch import MemberBatch
from shearcli.members.sections.governing import in_any_section, worst_rows
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.run import Assessable, Run, outcome_of

MOST = 100.0  # no factor is sought beyond this
FORCES = ("V_G", "V_Q", "M_G", "M_Q")


@dataclass
class Rated:
    """Some members under one vehicle and one model, each at its governing section."""

    vehicle: Vehicle
    choice: Choice
    batch: MemberBatch  # under the load at the factor
    outcome: Outcome  # with the checks made, and the notes that matter, anywhere in the member
    forces: Array  # factored, a row for each of FORCES; the live ones at a factor of 1
    factor: Array


class Trial(ABC):
    """Some members under one vehicle and one model. `member` counts that of each row from 0."""

    member: Rows
    likely: Mask | bool = True  # the rows that usually govern

    def __init__(self, run: Run, choice: Choice, vehicle: Vehicle) -> None:
        self.run, self.choice, self.vehicle = run, choice, vehicle
        self.basis = replace(run.basis, detail=False)

    @property
    def at_rest(self) -> Rows:
        """For each row, one that equals it without the live load."""
        return np.arange(len(self.member))

    @abstractmethod
    def loaded(self, rows: Rows, growth: Array) -> tuple[Assessable, Rows]:
        """The sections of these rows under `growth` times the live load, and each one's row."""

    @abstractmethod
    def governing(self, rows: Rows, growth: Array, picked: Rows) -> tuple[MemberBatch, Array]:
        """The sections `picked` out of `loaded(rows, growth)`, and their FORCES."""

    def _assessed(self, rows: Rows, growth: Array) -> tuple[Rows, Outcome, Array]:
        sections, origin = self.loaded(rows, growth)
        outcome = outcome_of(sections, self.basis, self.choice)
        return (
            origin,
            outcome,
            utilisation(outcome, self.basis) / sections.beams.get("condition", 1),
        )

    def used(self, rows: Rows, growth: Array, whole: bool = False) -> Array:
        """The utilisation of each row. With `whole`, it keeps what it finds in their members."""
        origin, outcome, used = self._assessed(rows, growth)
        if whole:
            member, size = self.member[rows][origin], self._anywhere.size
            latest = in_any_section(outcome, member, size, self.run.options.deny)
            self._anywhere.overwrite(
                np.arange(size), latest, np.bincount(member, minlength=size) > 0
            )
        worst = np.zeros(len(rows))
        np.maximum.at(worst, origin, used)
        return worst

    @np.errstate(all="ignore")
    def solve(self) -> tuple[Rated, Turn]:
        """Finds the rating factor of each member, and the section that sets it."""
        self._anywhere = Outcome(int(self.member.max(initial=-1)) + 1)
        turn = first_failure(self.used, self.member, self.at_rest, MOST, self.likely)
        origin, outcome, used = self._assessed(turn.row, turn.shown)
        picked = worst_rows(used, origin)
        (batch, forces), outcome = (
            self.governing(turn.row, turn.shown, picked),
            outcome.take(picked),
        )
        outcome.flags = {f: rows for f, rows in outcome.flags.items() if f.kind != "checked"}
        for flag, rows in (
            *self._anywhere.of_kind("checked", "note"),
            *batch.faults.of_kind("note"),
        ):
            outcome.flag(flag, rows)
        outcome.note(Note.RATING_LIMITED, turn.value == MOST)
        outcome.note(Note.SEARCH_UNSETTLED, ~turn.converged)
        return Rated(self.vehicle, self.choice, batch, outcome, forces, turn.value), turn
