"""Lays out some members from their schedule: zones, pieces, and both faces of each piece."""

from collections.abc import Callable
from typing import Any

import numpy as np

from shearcli.beams import Array, Basis, Beams, Member, Note, Rows
from shearcli.members.runs import rows_of, starts
from shearcli.members.schedule.as_drawn import check_face, facing, has_steel
from shearcli.members.schedule.findings import Findings
from shearcli.members.schedule.roster import Roster
from shearcli.members.schedule.zones import Pieces, pieces_of, placed_zones

LONGEST_SPAN = 100  # in depths h
STEP = {"h": 0.2, "d": 0.3}  # of the larger depth, within a quarter of the largest h


class BothFaces:
    """Every piece sagging, and then every piece hogging, with its compressed face on top.

    `steel` says whether the face in tension has any, and `depth` is the largest d of the piece.
    Each has a row for sagging and one for hogging.
    """

    def __init__(self, pieces: Pieces, basis: Basis) -> None:
        count, self.basis = len(pieces.member), basis
        twice, hogging = np.tile(np.arange(count), 2), np.arange(2 * count) >= count
        self.faults, drawn = pieces.faults.take(twice), (pieces.start, pieces.end)
        self.ends = []  # the sections at the start of each piece, and at its end
        for beams in (end.take(twice) for end in drawn):
            check_face(beams, hogging, basis, self.faults, lambda _: np.zeros(2 * count))
            self.ends.append(facing(beams, hogging, self.faults))
        self.steel = has_steel(pieces.start.take(twice), hogging).reshape(2, count)
        depths = (Member(beams, basis).ds for beams in self.ends)
        self.depth = np.nan_to_num(np.fmax(*depths)).reshape(2, count)
        # The slopes of h and of d, if any piece is a haunch.
        length = np.tile(pieces.x1 - pieces.x0, 2)
        rises = (np.nan_to_num(self.ends[1][name] - self.ends[0][name]) for name in ("h", "d"))
        self.slopes = [rise / length for rise in rises if rise.any()]

    def least(self, quantity: Callable[[Member], Array]) -> Array:
        """The lower of a quantity at the two ends of each piece."""
        return np.asarray(np.fmin(*(quantity(Member(end, self.basis)) for end in self.ends)))


class Layout:
    """Some members of a roster. `numbers` are theirs in it; all else counts them from 0."""

    def __init__(self, roster: Roster, numbers: Rows, basis: Basis) -> None:
        self.roster, self.schedule = roster, roster.schedule
        self.numbers, self.basis, self.size = numbers, basis, len(numbers)
        # For --average-stirrups: the Cracks of each choice of model that has its stations.
        self.cracks: dict[Any, Any] = {}
        self.main_row = roster.main_row[numbers]
        self.entry_member, entry = rows_of(roster.entry_member, numbers)
        self.entry_row, self.by_section = roster.entry_row[entry], roster.entry_by_section[entry]
        self.findings = Findings(self.schedule.batch, self.main_row)
        self.findings.take_in(self.schedule, self.entry_member, self.entry_row)
        faulty = np.flatnonzero(np.isin(numbers, list(roster.faults)))
        self.findings.refuse(faulty, lambda at: roster.faults[numbers[faulty[at]]])

    def cut(self, extent: tuple[Array, Array], cuts: int = 1) -> None:
        """Makes the pieces, once the source of forces has given each member's first and last x."""
        schedule, entries = self.schedule, (self.entry_member, self.entry_row, self.by_section)
        self.extent, self.zones = extent, placed_zones(schedule, *entries, extent, self.findings)
        self.pieces = pieces = pieces_of(
            schedule, self.zones, extent, cuts, self.findings, self.described
        )
        self.work_out(pieces)
        self.faces = BothFaces(pieces, self.basis)
        ends = (pieces.start, pieces.end)
        depths = np.fmax(*(end.get("h", np.fmax(end["d"], end["d_top"]) / 0.9) for end in ends))
        self.h = np.fmax.reduceat(depths, np.flatnonzero(starts(pieces.member)))  # the largest

    def described(self, beams: Beams, member: Rows) -> Beams:
        """The pieces of these members as they were laid, with any sizes that a name stands for."""
        return beams

    def work_out(self, pieces: Pieces) -> None:
        """Adds to the pieces anything that follows from their whole members."""

    def note_steps(self, supported: Rows, start: Array, end: Array) -> None:
        """Notes the members whose depth changes suddenly, other than over an inner support.

        Those are in the members `supported`, and each reaches from `start` to `end`.
        """
        pieces, at = self.pieces, np.flatnonzero(self.pieces.marked)
        member, x, steps = pieces.member[at], pieces.x0[at], np.zeros(len(at), dtype=bool)
        reach = self.h[member] / 8
        for name, most in STEP.items():
            slope, depths = pieces.slope(name), []
            for place in np.clip([x - reach, x + reach], *(e[member] for e in self.extent)):
                piece = pieces.index(member, np.nan_to_num(place))
                depths.append(pieces.start[name][piece] + slope[piece] * (place - pieces.x0[piece]))
            steps |= np.minimum(*depths) < (1 - most) * np.maximum(*depths)
        member, x, reach = member[steps], x[steps], reach[steps]
        step, support = rows_of(supported, member)
        over = (start[support] - reach[step] <= x[step]) & (x[step] <= end[support] + reach[step])
        over &= end[support] - start[support] <= self.h[member[step]]
        self.findings.note(Note.DEPTH_STEP, np.delete(member, step[over]))
