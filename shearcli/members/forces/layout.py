"""Lays out members from a force table: their diagrams, and what is wrong with them as a whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from shearcli.beams import Array, Basis, Mask, Member, Note, Rows
from shearcli.members.forces.assembly import diagrams
from shearcli.members.forces.cracks import table_cracks, with_crack_stations
from shearcli.members.forces.diagrams import Points, member_of
from shearcli.members.forces.envelopes import sets_as_envelopes
from shearcli.members.forces.hidden import (
    ROUNDING,
    Hidden,
    other_bound,
    with_both_sides_of_supports,
)
from shearcli.members.forces.placing import extent_of, note_short_of_length, placed_forces
from shearcli.members.forces.roster import TableRoster
from shearcli.members.forces.statics import Intervals, Statics
from shearcli.members.forces.stations import Stations, table_stations, with_added
from shearcli.members.forces.table import ForceTables
from shearcli.members.runs import spread, starts
from shearcli.members.schedule.findings import Findings
from shearcli.members.schedule.layout import LONGEST_SPAN, Layout
from shearcli.members.schedule.zones import Pieces
from shearcli.models.engine import Choice
from shearcli.shell import option

SHORTEST, SHORTEST_BEAM = 0.5, 4  # in depths h
EQUILIBRIUM = 2  # the factor by which |ΔM| may differ from |V| Δx
MIRRORED = 10  # mm, within which two boundaries of zones mirror each other
VOTERS = 2000  # the members that show whether a whole table bends upward
BALANCE, COMPRESSION = "equilibrium", "compression"  # the names by which --ignore settles doubts


@dataclass
class TableSource:
    """The members of one schedule, with their force tables."""

    roster: TableRoster
    forces: ForceTables
    basis: Basis
    prestress: str | None  # what the forces hold of it
    factors: Mapping[str, float] = field(default_factory=dict)  # on the cases of a rating
    growth: Array | None = None  # in a rating, each member's factor on its live load
    worst: bool = True  # between the stations, take the worst forces that statics allows
    choices: tuple[Choice, ...] = ()  # the models whose cracks --average-stirrups needs


class TableLayout(Layout):
    """Some members with their `diagrams`. `cuts` divides each further, for a design's zones."""

    def __init__(self, source: TableSource, numbers: Rows, cuts: int) -> None:
        super().__init__(source.roster, numbers, source.basis)
        self.source, forces, findings = source, source.forces, self.findings
        self._refuse_undescribed()
        self.table_rows, self.force_rows = placed_forces(forces, source.roster, numbers, findings)
        self.combinations = [built.factored(source.factors) for built in forces.cases.combinations]
        growth = np.ones(self.size) if source.growth is None else source.growth[numbers]
        points = diagrams(self.table_rows, forces, self.combinations, growth, findings)
        self.cut(extent_of(points, findings), cuts)
        self.statics = Statics(points, self.size)
        points, completed = with_both_sides_of_supports(points, self.statics)
        if len(completed):
            self.statics = Statics(points, self.size)
            findings.note(Note.SUPPORT_SHEAR_FOUND, completed)
        self._check_lengths(points)
        note_short_of_length(forces, source.roster, numbers, self.h, findings)
        if (unclear := source.roster.start_unclear[numbers]).any():
            lopsided = _lopsided(self.pieces, self.extent)
            findings.note(Note.START_UNCLEAR, lopsided[unclear[lopsided]])
        if source.prestress == "all":
            self._check_prestress()
        if (refused := findings.flags.refused[member_of(points.diagram)]).any():
            points = points.take(~refused)
            self.statics = Statics(points, self.size)
        hidden, pieces = Hidden(points, self.statics, worst=source.worst), self.pieces
        bounds = hidden
        if (envelopes := sets_as_envelopes(points)) is not points:
            bounds = Hidden(envelopes, Statics(envelopes, self.size), worst=source.worst)
            hidden.take_kinks(points, envelopes, bounds)
        s, self.bounded = table_stations(points, self.statics.direction, hidden), hidden.bounded
        self._note_what_is_not_checked(s, bounds)
        places = pieces.member[pieces.marked], pieces.x0[pieces.marked]
        holds_prestress = source.prestress == "all" and pieces.start.any("P")
        if self.basis.average_stirrups and len(s):
            table = replace(self._without_prestress(s), V=s.V) if holds_prestress else s
            self.cracks = table_cracks(self, source.choices, table, hidden)
            places = with_crack_stations(self, self.cracks.values(), *places)
        s = with_added(s, hidden, *places)
        self.diagrams = self._without_prestress(s) if holds_prestress else s

    def _note_what_is_not_checked(self, s: Stations, hidden: Hidden) -> None:
        """A support between stations, a step in depth, turned axes, and a member upside down."""
        source, note, pieces = self.source, self.findings.note, self.pieces
        first = np.flatnonzero(starts(pieces.member))
        tendons = np.logical_or.reduceat(pieces.start.given("P"), first) & (
            source.prestress == "all"
        )
        in_balance = not source.forces.account.set_aside(BALANCE)
        note(Note.FORCES_HIDDEN, hidden.supports(self.h, tendons=tendons, in_balance=in_balance))
        at = np.flatnonzero(~starts(s.diagram)[1:] & (s.V[:-1] < 0) & (s.V[1:] > 0))
        self.note_steps(member_of(s.diagram[at]), s.x[at], s.x[at + 1])

        if (turned := self.findings.flags.where("note", Note.MINOR_AXIS_SHEAR)).any():
            minor, rows = np.zeros(self.size), source.forces.rows.V_minor[self.force_rows]
            np.maximum.at(minor, member_of(self.table_rows.diagram), np.abs(rows))
            small = self.faces.least(_across_the_width)[: len(pieces.member)]
            note(
                Note.AXES_TURNED, np.flatnonzero(turned & (minor > np.fmin.reduceat(small, first)))
            )
        lifted = np.flatnonzero(self.statics.lifted & ~tendons)
        if len(lifted) and not (
            source.forces.account.set_aside(Note.BENDS_UPWARD) or self._all_lifted()
        ):
            note(Note.BENDS_UPWARD, lifted)

    def _all_lifted(self) -> bool:
        """Whether most members bend upward, which is a doubt about the table's sign instead."""
        source, voters = self.source, np.arange(min(len(self.roster.names), VOTERS))
        if (votes := source.roster.votes) is None:
            findings = Findings(self.schedule.batch, source.roster.main_row[voters])
            rows, _ = placed_forces(source.forces, source.roster, voters, findings)
            points = diagrams(
                rows, source.forces, self.combinations, np.ones(len(voters)), findings
            )
            source.roster.votes = votes = int(Statics(points, len(voters)).sags.sum())
        return votes < 0

    def _refuse_undescribed(self) -> None:
        """Refuses the members that have forces but no row in the schedule."""
        roster, forces = self.source.roster, self.source.forces
        unknown = np.flatnonzero(self.main_row < 0)
        element = roster.link_element[np.searchsorted(roster.link_member, self.numbers[unknown])]
        first_row = np.searchsorted(forces.rows.element, element)
        for member, row in zip(unknown.tolist(), first_row, strict=True):
            table = forces.tables[forces.rows.table[row]].inventory.table
            self.findings.elsewhere[member] = table.file, table.sheet, int(forces.rows.row[row])

        def message(at: int) -> str:
            if (unread := forces.rows.message[first_row[at]]) >= 0:
                return forces.messages[int(unread)]
            name = roster.names[int(self.numbers[unknown[at]])]
            return (
                f"{forces.place(first_row[at])}: no row of the schedule "
                f"describes {name!r}: add one, or give {option('ignore', f'member:{name}')}."
            )

        self.findings.quote(unknown, message)

    def _check_prestress(self) -> None:
        member, beams, refuse = self.pieces.member, self.pieces.start, self.findings.refuse
        text = "the moments do not show which way the shear acts, so the prestress cannot be"
        unsure = beams.given("P") & ~self.statics.sure[member]
        refuse(member[unsure], f"{text} taken out: export the forces without it")
        text = "V_p or delta_p cannot be taken out of the forces: give the tendon's slope by dp"
        typed = beams.given("V_p") | (np.abs(beams["delta_p"]) > 0)
        refuse(member[typed], f"{text}, as in 400..900")

    def _without_prestress(self, s: Stations) -> Stations:
        """The forces less the primary effects of the prestress."""
        piece = self.pieces.index(s.member, s.x, s.before)
        m = Member(self.pieces.sections(piece, s.x), self.basis)
        # Within a transfer length the analysis may hold all of P, which its axial force then shows.
        whole = m.beams.get("P", 0)
        P = np.clip(np.nan_to_num(s.N), m.alpha_l * whole, whole)
        eccentricity = np.where(P > 0, m.dp - m.y_top, 0)
        V = s.V + P * np.sin(np.arctan(self.pieces.slope("dp")[piece]))
        M, M_line = s.M + P * eccentricity, (s.M_line + P * eccentricity) * (s.M_line != 0)
        return replace(s, V=V, M=M, M_line=M_line, N=s.N - P, N_high=s.N_high - P)

    def _check_lengths(self, points: Points) -> None:
        """Refuses the members whose stations suggest a wrong unit."""
        (first, last), zones, h = self.extent, self.zones, self.h
        unit, name = self.schedule.inventory.length_unit()

        def refuse(members: Rows, why: str) -> None:
            def reason(at: int) -> str:
                start, end = first[members[at]] / unit, last[members[at]] / unit
                return f"the stations run from {start:g} to {end:g} {name}, {why}"

            self.findings.refuse(members, reason)

        length, typed = last - first, self.source.roster.length[self.numbers]
        units = "check the units of x and h"
        if (short := length < SHORTEST * h).any():
            short &= ~self._true_to_length(points, length, typed)
            refuse(np.flatnonzero(short), f"less than half the depth: {units}, or give length")
        points = sets_as_envelopes(points)
        member = member_of(points.diagram)
        slender = (
            _least_spans(points, self.statics.direction[member], length[member])
            > LONGEST_SPAN * h[member]
        )
        refuse(member[slender], f"with a span of over 100 depths: {units}")
        # A table may start and end at the faces of the columns.
        start, end, slack = first[zones.member], last[zones.member], 2 * h[zones.member]
        outside = (zones.high > end + slack) | (zones.low < start - slack)
        outside |= (zones.low >= end) | (zones.high <= start)
        text = "and a zone lies beyond them: check from and to, and their unit"
        refuse(zones.member[outside], text)
        differs = np.abs(typed - length) > np.minimum(2 * h, typed / 5)
        refuse(np.flatnonzero(differs), "which is not its length: check both")

    def _true_to_length(self, points: Points, length: Array, typed: Array) -> Mask:
        """The members whose length is borne out, as that of a real stub is.

        The evidence is their moments, their nodes, the schedule or, since a unit holds for a whole
        column, the table's longer members. Moments that outrun every shear refute it.
        """
        points = sets_as_envelopes(points)
        gaps, largest = Intervals(points), np.zeros(self.size)
        np.maximum.at(largest, member_of(points.diagram), np.abs(points.V))
        change, most, count = (
            np.bincount(gaps.member, values, self.size)
            for values in (np.abs(gaps.dM), largest[gaps.member] * gaps.dx, gaps.first)
        )
        by_moments = change > most / (2 * EQUILIBRIUM)
        by_others = self.source.forces.longest > SHORTEST_BEAM * self.h
        roster = self.source.roster
        element = roster.link_element[np.searchsorted(roster.link_member, self.numbers)]
        by_others |= ~np.isnan(np.append(self.source.forces.geometry.length, np.nan)[element])
        refuted = change > EQUILIBRIUM * most + count * ROUNDING[0]
        return np.asarray((by_moments | by_others | ~np.isnan(typed)) & ~refuted)


def _least_spans(s: Points, direction: Array, length: Array) -> Array:
    """How long the span at each station must be, since the shear keeps its sign for at most one."""
    opens = starts(s.diagram)
    # One bound of a moving load keeps its sign over every span, but the middle of the two does not.
    V = s.V + s.V[other_bound(s)]
    run = opens | starts(V * direction > 0)
    loaded = (s.x - spread(np.minimum, s.x, run)) * (V != 0)
    stretch = np.maximum(loaded, np.diff(s.x, prepend=0) * ~opens)
    single_span = spread(np.add, run.astype(np.intp), opens) == 2
    return np.where(single_span, length, stretch)


def _lopsided(pieces: Pieces, extent: tuple[Array, Array]) -> Rows:
    """The members whose description is not the same from either end."""
    own, member = np.arange(len(pieces.member)), pieces.member
    differs = pieces.start.chose("direct_support", "start", "end")
    inset = np.minimum(MIRRORED, (pieces.x1 - pieces.x0) / 2)
    for x in (pieces.x0 + inset, pieces.x1 - inset):
        mirror = np.nan_to_num(extent[0][member] + extent[1][member] - x)
        here, there = pieces.sections(own, x), pieces.sections(pieces.index(member, mirror), mirror)
        for name, values in here.columns.items():
            differs = differs | ~np.isclose(values, there[name], rtol=1e-3, equal_nan=True)
    return np.unique(member[differs])


def _across_the_width(m: Member) -> Array:
    """A shear that the section surely resists across its width: some two thirds of what it can."""
    return 0.1 * m.fct * m.Ac + 0.5 * np.nan_to_num(m.Asw_s * m.fywd) * m.bw
