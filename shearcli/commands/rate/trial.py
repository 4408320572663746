"""What every kind of rating shares: rows whose live load can grow, and the search for its limit."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from shearcli.beams import Array, Beams, Mask, Note, Outcome, Rows
from shearcli.commands.search import Turn, Used, first_failure, utilisation
from shearcli.members.sections.batch import MemberBatch
from shearcli.members.sections.governing import in_any_section, worst_rows
from shearcli.models import glossary
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import Check
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.run import Assessable, Run, outcome_of

MOST = 100.0  # no factor is sought beyond this
SAME = 2e-5  # utilisations as close as this fail together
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
    as_drawn: Beams | None = None  # the same sections of girders, before they are turned over
    by_check: Mapping[Check, Array] = field(default_factory=dict)  # the factor in each alone


class Trial(ABC):
    """Some members under one vehicle and one model. `member` counts that of each row from 0."""

    member: Rows
    likely: Mask | bool = True  # the rows that usually govern
    only: Check | None = None  # the one check that counts, if not all do
    settled: Mask | None = None  # members that need no search, and so count as failing at once
    few_rows = False  # so that it costs little to assess them again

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

    def as_drawn(self, rows: Rows) -> Beams | None:
        """The sections of these rows as a girder's schedule has them; None for other members."""
        return None

    def _assessed(self, rows: Rows, growth: Array) -> tuple[Rows, Outcome, Array]:
        sections, origin = self.loaded(rows, growth)
        outcome = outcome_of(sections, self.basis, self.choice)
        used = utilisation(outcome, self.basis, self.only)
        return origin, outcome, used / sections.beams.get("condition", 1)

    def used(
        self, rows: Rows, growth: Array, whole: bool = False, verified_above: float = np.inf
    ) -> Array:
        """The utilisation of each row. With `whole`, it keeps what it finds in their members.

        Under a growth above `verified_above`, a note that blocks a pass counts as a failure.
        """
        if self.settled is not None and (left_out := self.settled[self.member[rows]]).any():
            worst = np.full(len(rows), np.inf)
            if not left_out.all():
                worst[~left_out] = self.used(rows[~left_out], growth[~left_out], whole)
            return worst
        origin, outcome, used = self._assessed(rows, growth)
        if verified_above < np.inf:
            blocked = outcome.where("note", *glossary.BLOCKING)
            used[blocked & (growth[origin] > verified_above)] = np.inf
        if whole:
            self.seen(rows, origin, outcome, used)
        if whole and not self.only:
            member, size = self.member[rows][origin], self._anywhere.size
            latest = in_any_section(outcome, member, size, self.run.options.deny)
            self._anywhere.overwrite(
                np.arange(size), latest, np.bincount(member, minlength=size) > 0
            )
        worst = np.zeros(len(rows))
        np.maximum.at(worst, origin, used)
        return worst

    def search(self) -> Turn:
        """Where each member first fails."""
        return first_failure(self.used, self.member, self.at_rest, MOST, self.likely)

    def search_among(self, rows: Rows, verified_above: float = np.inf) -> Turn:
        """The same among these rows alone, for the members that have any."""
        member = np.unique(self.member[rows], return_inverse=True)[1]
        used: Used = lambda some, growth, _: self.used(rows[some], growth, False, verified_above)  # noqa: E731
        turn = first_failure(used, member, np.arange(len(rows)), MOST)
        return turn._replace(row=rows[turn.row])

    def seen(self, rows: Rows, origin: Rows, outcome: Outcome, used: Array) -> None:  # noqa: B027
        """Is shown the sections of all rows of some members, under one load a member."""

    @np.errstate(all="ignore")
    def solve(self) -> tuple[Rated, Turn]:
        """Finds the rating factor of each member, and the section that sets it."""
        self._anywhere = Outcome(int(self.member.max(initial=-1)) + 1)
        turn = self.search()
        limited = self._keep_to_what_is_verified(turn)
        picked, outcome = self._governing_sections(turn)
        batch, forces = self.governing(turn.row, turn.shown, picked)
        outcome.drop_notes(*glossary.BLOCKING)
        outcome.flags = {f: rows for f, rows in outcome.flags.items() if f.kind != "checked"}
        for flag, rows in (
            *self._anywhere.of_kind("checked", "note"),
            *batch.faults.of_kind("note"),
        ):
            outcome.flag(flag, rows)
        outcome.note(Note.RATING_LIMITED, limited | (turn.value == MOST))
        outcome.note(Note.SEARCH_UNSETTLED, ~turn.converged)
        rated = Rated(self.vehicle, self.choice, batch, outcome, forces, turn.value)
        return replace(rated, as_drawn=self.as_drawn(turn.row)), turn

    def _keep_to_what_is_verified(self, turn: Turn) -> Mask:
        """Takes the notes that block a pass from the load at the pass mark, not that at the factor.

        If one arises between the two, the factor stops there. Returns the members where it does.
        """
        mark, found = self.run.options.min_rating, self._anywhere
        blocked = found.where("note", *glossary.BLOCKING)
        again = (turn.value > mark) & (blocked | self.few_rows)
        if not len(rows := np.flatnonzero(again[self.member])):
            return again
        for flag, members in found.of_kind("note"):
            members &= ~(again & (flag.code in glossary.BLOCKING))
        for growth in {mark, min(mark, 1)}:
            origin, outcome, _ = self._assessed(rows, np.full(len(rows), growth))
            there = in_any_section(outcome, self.member[rows][origin], found.size, ())
            for code in glossary.BLOCKING:
                found.note(code, there.where("note", code))
        limited = again & blocked & ~found.where("note", *glossary.BLOCKING)
        if len(rows := np.flatnonzero(limited[self.member])):
            sooner = self.search_among(rows, mark)
            turn.value[limited] = turn.shown[limited] = np.maximum(sooner.value, mark)
            turn.row[limited] = sooner.row
        return limited

    def _governing_sections(self, turn: Turn) -> tuple[Rows, Outcome]:
        """The section of each member's governing row that sets its factor, and its outcome."""

        def worst(rows: Rows, growth: Array) -> tuple[Rows, Rows, Outcome]:
            origin, outcome, used = self._assessed(rows, growth)
            # A tie that is limited by the peak moment fails with the bending there, which is named.
            bends = outcome[BENDING.column] >= (1 - SAME) * utilisation(outcome, self.basis)
            used = np.where(bends & (not self.basis.shear_only), (1 + SAME) * used, used)
            picked = worst_rows(used, self.member[rows][origin])
            return picked, rows[origin[picked]], outcome.take(picked)

        picked, _, outcome = worst(turn.row, turn.shown)
        capped = outcome.where("note", Note.TIE_AT_PEAK) & (turn.value == turn.shown)
        if len(rows := np.flatnonzero(capped[self.member])):
            turn.row[capped] = worst(rows, turn.shown[self.member[rows]])[1]
            picked, _, outcome = worst(turn.row, turn.shown)
        return picked, outcome
