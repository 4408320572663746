"""The states of members from a force table: one for each station, case and face."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Member, Note, Rows
from shearcli.members.forces.diagrams import case_label, case_of, diagram_number, variant_of
from shearcli.members.forces.layout import COMPRESSION, TableLayout, TableSource
from shearcli.members.forces.regions import Regions, faces_to_check, moment_signs
from shearcli.members.forces.stations import BOUNDARY, TABLE, Stations, at_places, uniform_reach
from shearcli.members.runs import place_key, spread, starts
from shearcli.members.schedule.as_drawn import bare_face, small_moment
from shearcli.members.sections.actions import control_distances
from shearcli.members.sections.cross_sections import Ends, cross_sections
from shearcli.members.sections.crossed_stirrups import Places
from shearcli.members.sections.states import AxialForces, ControlForces, States
from shearcli.models.engine import Choice

HIGH_COMPRESSION = 0.25  # of f_cd A_c, from which more compression may do harm
BY_FAR = 1.15  # more than a shorter shear span could make up for
HELD = 0.5  # of P: an axial force that looks like the prestress
SHORTEST_WHOLE = 4  # in depths h: a shorter member may be a piece of a girder


class TableStates(States):
    """Sorted by member, case and x. A member that cannot be assessed has one blank state."""

    layout: TableLayout
    fixed_loads = True
    pressed: Mask | np.bool_ = np.False_  # the axial force throughout looks like the prestress

    def __init__(self, source: TableSource, numbers: Rows, cuts: int = 1) -> None:
        self.rebuild = partial(TableStates, source)
        with np.errstate(all="ignore"):
            self.layout = TableLayout(source, numbers, cuts)
            self._choose_faces()
            self._add_compressed_twins()
            self._add_blank_states()
            self._describe()

    def _choose_faces(self) -> None:
        """Finds the faces to check at each station, and the region of each."""
        layout, s = self.layout, self.layout.diagrams
        piece = layout.pieces.index(s.member, s.x, s.before)
        steel, depth = layout.faces.steel, layout.faces.depth
        signs = moment_signs(s)
        small = (signs != 0) & bare_face(signs < 0, steel[:, piece])
        if small.any():
            small &= small_moment(
                signs < 0, s.M, _largest_shear(s), steel[:, piece], depth[:, piece]
            )
        signs = np.where(small, -signs, signs)
        self._hogs = np.bincount(s.member[signs < 0], minlength=layout.size) > 0
        every, station, regions, other = faces_to_check(
            s, signs, (steel * depth).max(axis=0)[piece], as_published=not layout.basis.guards
        )
        added = every.take(np.arange(len(s), len(every)))
        piece = np.append(piece, layout.pieces.index(added.member, added.x))[station]
        signs, small = (np.pad(values, (0, len(added)))[station] for values in (signs, small))
        # With no moment to speak of, a face without steel is not one to check.
        hogging = regions.face < 0
        bare = other & ~steel[hogging.astype(np.intp), piece]
        if bare.any():
            self._doubt_bare_faces(every.take(station[bare]), regions.face[bare], piece[bare])
        checked = np.flatnonzero(~bare)
        regions.face = np.where(
            hogging ^ ((signs == 0) & bare_face(hogging, steel[:, piece])), -1, 1
        )
        order = checked[np.argsort(every.key[station[checked]], kind="stable")]
        self.station = station[order]  # its number in the diagrams
        self.stations, self._regions = every.take(self.station), regions.take(order)
        self._piece, self.other_face, self.small_moment = piece[order], other[order], small[order]

    def _doubt_bare_faces(self, s: Stations, face: Rows, piece: Rows) -> None:
        """Between the table's stations, the moment may pull on a face that has no steel."""
        faces, M = self.layout.faces, np.maximum(s.M_line * face, 0)
        small = small_moment(face < 0, M, np.abs(s.V), faces.steel[:, piece], faces.depth[:, piece])
        self.layout.findings.note(Note.FORCES_HIDDEN, s.member[(M > 0) & ~small])

    def _keep(self, rows: Rows) -> None:
        self.stations, self._regions = self.stations.take(rows), self._regions.take(rows)
        self.station, self._piece = self.station[rows], self._piece[rows]
        self.other_face, self.small_moment = self.other_face[rows], self.small_moment[rows]

    def _add_compressed_twins(self) -> None:
        """Repeats an envelope's states with its more compressive N, where that can be the worse."""
        s, m = self.stations, Member(self.layout.pieces.start, self.layout.basis)
        if (differs := s.N_high > s.N).any():
            high = differs & (s.N_high > (HIGH_COMPRESSION * m.fcd * m.Ac - m.P)[self._piece])
            rows = np.repeat(np.arange(len(s)), 1 + high)
            self._keep(rows)
            self.stations.N = np.where(starts(rows), self.stations.N, self.stations.N_high)

    def _add_blank_states(self) -> None:
        """Gives each refused member a state, so that no member is lost from the results."""
        members = np.flatnonzero(self.layout.findings.flags.refused)
        if not len(members):
            return
        blank, no, zero = np.full(len(members), np.nan), members < 0, 0 * members
        forces = dict.fromkeys(("x", "V", "M", "N", "N_high", "T", "zero_x", "M_line"), blank)
        flags = dict.fromkeys(("reverses", "added", "either_way", "before"), no)
        values: dict[str, Any] = {"kind": zero, "load": zero, **forces, **flags}
        stations = Stations(diagram_number(members, 0, 0), **values)
        self.stations, self.station = self.stations.joined(stations), np.append(self.station, zero)
        self._regions = self._regions.joined(Regions(zero + 1, blank, blank, blank, no))
        self._piece = np.append(self._piece, np.searchsorted(self.layout.pieces.member, members))
        self.other_face = np.append(self.other_face, no)
        self.small_moment = np.append(self.small_moment, no)
        self._keep(np.argsort(self.stations.member, kind="stable"))

    def _describe(self) -> None:
        """Fills in what `States` declares."""
        layout, s, regions, member = self.layout, self.stations, self._regions, self.stations.member
        first, last = (end[member] for end in layout.extent)
        to_end = np.minimum(s.x - first, last - s.x)
        ends = Ends(to_end, to_end, 2 * member + (s.x - first > last - s.x))
        self.sections = cross_sections(layout, self._piece, s.x, regions.face < 0, ends, self._hogs)
        self.V, self.M, self.axial = s.V, s.M, AxialForces(s.N, s.T, s.reverses)
        self.other_moment = np.where(s.M_line * regions.face > 0, s.M_line, 0)
        # The forces of an envelope need not act together, so its regions are no more than a guide.
        at_station = np.where(s.concurrent | self.other_face, 0, np.abs(s.M / s.V))
        self.region_span = np.fmax(regions.span, at_station)
        self.whole_region = regions.peak, np.fmax(regions.by_paper, at_station)
        self.piece_of_girder = regions.cut | (last - first < SHORTEST_WHOLE * layout.h[member])
        self.sure = layout.statics.sure[member] & ~s.either_way
        self.printed_sign = layout.statics.direction[member]
        notes, stressed = self.sections.faults, self.sections.beams.given("P")
        notes.note(Note.POINT_LOAD_ASSUMED, s.added & ~s.uniform)
        notes.note(Note.PRESTRESS_REMOVED, stressed & (layout.source.prestress == "all"))
        if layout.source.prestress != "all" and stressed.any():
            pressed = HELD * self.sections.beams["P"] < s.N
            self.pressed = spread(np.logical_and, pressed, starts(member))
            if self.pressed.any() and not layout.source.forces.account.set_aside(COMPRESSION):
                notes.note(Note.PRESTRESS_IN_FORCES, self.pressed)
        if layout.source.prestress == "none":
            notes.note(Note.NO_SECONDARY_MOMENTS, stressed & self._hogs[member])

    def at_least(self, failing: Rows, excess: Array) -> tuple[Rows, "TableStates"] | None:
        """A member that fails by far at a station of the table need not be looked at again."""
        layout, member = self.layout, self.sections.member[failing]
        direct = self.sections.beams.chose("direct_support", "start", "end", "both")[failing]
        certain = ~(self.stations.added | self.other_face)[failing] & (excess > BY_FAR + direct / 3)
        members = np.intersect1d(np.setdiff1d(member, member[certain]), layout.bounded)
        if not len(members):
            return None
        return members, TableStates(replace(layout.source, worst=False), layout.numbers[members])

    def places(self) -> Places:
        """Each diagram has its own point loads, at which a crack stops."""
        return replace(super().places(), group=self.stations.diagram)

    def region_peaks(self) -> Array:
        """The largest moment of each region; NaN where the member ends before the peak."""
        return np.where(self._regions.cut, np.nan, self._regions.peak)

    def reversed_shears(self) -> Mask:
        """The states whose shear acts against the larger of those of all cases at their place."""
        s = self.stations
        key, signs = s.key, np.sign(s.V)
        # Two rows at one place lie on either side of a support or a load.
        first, last = (
            signs[np.searchsorted(key, key)],
            signs[np.searchsorted(key, key, "right") - 1],
        )
        side = np.where(first == last, 0, np.where(signs == first, -1, 1))
        place, shared = 3 * place_key(s.member, s.x) + side, np.isin(s.kind, (TABLE, BOUNDARY))
        if not shared.any():
            return shared
        order = np.flatnonzero(shared)[np.argsort(place[shared], kind="stable")]
        at = np.flatnonzero(starts(place[order]))
        larger = np.maximum.reduceat(s.V[order], at) + np.minimum.reduceat(s.V[order], at)
        return np.asarray(s.V * np.interp(place, place[order][at], larger) < 0)

    def control_forces(self, m: Member, choice: Choice) -> ControlForces | None:
        """Those of slender spans at a `direct_support`, if the load is uniform up to there."""
        s, whole = self.stations, self.layout.diagrams
        if not (m.beams.any("direct_support") and len(whole)):
            return None
        distance, reach = control_distances(m, choice), uniform_reach(whole)
        station = np.minimum(np.searchsorted(whole.diagram, s.diagram), len(whole) - 1)
        x, ways = np.full((2, len(s)), np.nan)
        for end, (name, way) in enumerate((("start", 1), ("end", -1))):
            control = self.layout.extent[end][s.member] + way * distance
            near = m.beams.chose("direct_support", name, "both") & (way * (control - s.x) > 0)
            near &= way * (reach[end][station] - control) >= 0
            x[near], ways[near] = control[near], way
        rows = np.flatnonzero(~np.isnan(x) & self.sure & ~m.non_slender)
        there = at_places(whole, s.diagram[rows], x[rows], TABLE)
        return ControlForces(rows, ways[rows], there.x, there.V, there.M, rows < 0)

    def case_names(self, rows: Rows) -> pl.Series:
        """The case of these states, with the pairing of V and M if it is an envelope."""
        diagram, names = self.stations.diagram[rows], self.layout.source.forces.cases.names or [""]
        kinds, kind = np.unique(
            [case_of(diagram), variant_of(diagram)], axis=1, return_inverse=True
        )
        labels = [case_label(names[case], variant) or None for case, variant in kinds.T]
        return pl.Series(labels, dtype=pl.String).gather(kind.ravel())

    def sides(self) -> tuple[Mask, Mask]:
        """The first and the last row of each place that all cases share."""
        s = self.stations
        opens, shared = starts(s.key), np.isin(s.kind, (TABLE, BOUNDARY))
        first, last = (spread(end, self.station, opens) for end in (np.minimum, np.maximum))
        return shared & (self.station == first), shared & (self.station == last)


def _largest_shear(s: Stations) -> Array:
    """The largest |V| of all cases at the place of each station."""
    place = place_key(s.member, s.x)
    order, shear = np.argsort(place, kind="stable"), np.empty(len(s))
    shear[order] = spread(np.maximum, np.abs(s.V[order]), starts(place[order]))
    return shear
