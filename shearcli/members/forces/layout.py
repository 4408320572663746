"""Lays out members from a force table: their diagrams, and what is wrong with them as a whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from shearcli.beams import Array, Basis, Member, Note, Rows
from shearcli.members.forces.diagrams import diagrams
from shearcli.members.forces.placing import extent_of, placed_forces
from shearcli.members.forces.roster import TableRoster
from shearcli.members.forces.statics import Statics
from shearcli.members.forces.stations import (
    Stations,
    table_stations,
    with_boundaries,
    with_crests,
    with_peaks,
)
from shearcli.members.forces.table import ForceTables
from shearcli.members.runs import spread, starts
from shearcli.members.schedule.layout import LONGEST_SPAN, Layout

SHORTEST = 0.5  # in depths h


@dataclass
class TableSource:
    """The members of one schedule, with their force tables."""

    roster: TableRoster
    forces: ForceTables
    basis: Basis
    prestress: str | None  # what the forces hold of it
    factors: Mapping[str, float] = field(default_factory=dict)  # on the cases of a rating
    growth: Array | None = None  # in a rating, each member's factor on its live load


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
        s, pieces = table_stations(points, self.statics), self.pieces
        self._check_lengths(s)
        if source.prestress == "all":
            self._check_prestress()
        findings.note(Note.FORCES_HIDDEN, self.statics.hiding)
        s, inner = (
            with_crests(with_peaks(s.take(~findings.flags.refused[s.member]))),
            ~starts(pieces.member),
        )
        s = with_boundaries(s, pieces.member[inner], pieces.x0[inner])
        holds_prestress = source.prestress == "all" and pieces.start.any("P")
        self.diagrams = self._without_prestress(s) if holds_prestress else s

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
                f"describes {name!r}: add one, or give --ignore {f'member:{name}'!r}."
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
        P = m.alpha_l * m.beams.get("P", 0)
        eccentricity = np.where(P > 0, m.dp - m.y_top, 0)
        V = s.V + P * np.sin(np.arctan(self.pieces.slope("dp")[piece]))
        return replace(s, V=V, M=s.M + P * eccentricity, N=s.N - P, N_high=s.N_high - P)

    def _check_lengths(self, s: Stations) -> None:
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
        refuse(np.flatnonzero(length < SHORTEST * h), f"less than half the depth: {units}")
        slender = _least_spans(s, length) > LONGEST_SPAN * h[s.member]
        refuse(s.member[slender], f"with a span of over 100 depths: {units}")
        # A table may start and end at the faces of the columns.
        start, end, slack = first[zones.member], last[zones.member], 2 * h[zones.member]
        outside = (zones.high > end + slack) | (zones.low < start - slack)
        outside |= (zones.low >= end) | (zones.high <= start)
        text = "and a zone lies beyond them: check from and to, and their unit"
        refuse(zones.member[outside], text)
        differs = np.abs(typed - length) > np.minimum(2 * h, typed / 5)
        refuse(np.flatnonzero(differs), "which is not its length: check both")


def _least_spans(s: Stations, length: Array) -> Array:
    """How long the span at each station must be, since the shear keeps its sign for at most one."""
    opens = starts(s.diagram)
    run = opens | starts(s.V > 0)
    stretch = np.maximum(s.x - spread(np.minimum, s.x, run), np.diff(s.x, prepend=0) * ~opens)
    single_span = spread(np.add, run.astype(np.intp), opens) == 2
    return np.where(single_span, length[s.member], stretch)
