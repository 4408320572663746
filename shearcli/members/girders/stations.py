"""The stations of some girders, and the section of each in sagging and in hogging."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Beams, Mask, Member, Rows
from shearcli.beams.member_columns import ALONG
from shearcli.members.girders.layout import OWN_LOADS, Girders
from shearcli.members.runs import ends, place_key, rows_of, spread, starts
from shearcli.members.sections.actions import control_distances
from shearcli.members.sections.cross_sections import SUPPORTS, Ends, cross_sections, face_beams
from shearcli.members.sections.crossed_stirrups import girder_cracks
from shearcli.models.engine import Choice

# How a section near a support can differ from its control section, and still be covered by it.
_MORE_HELPS = "Asw Asw_s rho_w fyw Asb Asw_ext bw b hf h d As rho_l As_other fck fcm fc legs_Asw"
_MORE_HELPS += " fck_deck"
_LESS_HELPS = "s s_ext loss_As loss_Asw loss_Ap spalling ducts duct_diameter df_V"
_EITHER = (
    "alpha_l dp anchorage overhang bearing g g_surfacing df_M df_lane hold_down d_other size_Asw"
    " fck_best fyw_best Asw_best ribbed_links g_late"
)
_OF_THE_PLACE = "same_section transfers to_joint to_end"


def _weaker(beams: Beams, control: Rows) -> Mask:
    """Sections that may carry less shear than those at `control`."""
    weaker = np.zeros(beams.size, dtype=bool)
    for name in set(beams.columns) - {*_EITHER.split(), *_OF_THE_PLACE.split(), *ALONG}:
        values = np.nan_to_num(beams[name])
        gain = values - values[control]
        more, less = name in _MORE_HELPS.split(), name in _LESS_HELPS.split()
        weaker |= gain < 0 if more else gain > 0 if less else gain != 0
    return weaker


class GirderStations:
    """The stations, sorted by span and x. A support is a station of both its spans.

    `sections` holds every station sagging, and then every station hogging. Between a support and
    its control section, `control` is that section's station and `way` points into the span.
    """

    def __init__(self, girders: Girders, choice: Choice, parts: int) -> None:
        self.girders = girders
        spans = np.flatnonzero(~girders.findings.flags.refused[girders.span_member])
        controls = {way: self._control_sections(spans, way, choice) for way in (1, -1)}
        self._place(spans, list(controls.values()), parts, choice)
        self.member = girders.span_member[self.span]
        self.piece = girders.pieces.index(self.member, self.x, self.before)
        self.control, self.way = np.arange(len(self.x)), np.zeros(len(self.x))
        key = place_key(self.span, self.x)
        for way, x in controls.items():
            near = way * (x[self.column] - self.x) > 0.1
            at = np.searchsorted(key, place_key(self.span[near], x[self.column[near]]))
            self.control[near], self.way[near] = at, way
        self._cut_sections()

    def _control_sections(self, spans: Rows, way: int, choice: Choice) -> Array:
        """The x of the control section at the start of each span (1), or at its end (-1)."""
        girders, member = self.girders, self.girders.span_member[spans]
        start, end = girders.span_start[spans], girders.span_end[spans]
        support, furthest = start if way > 0 else end, (end - start) / 4
        outer = (support == 0) | (support == girders.length[member])

        def section(x: Array) -> Beams:
            piece, hogging = (
                girders.pieces.index(member, x, way < 0),
                ~girders.simple[member] & ~outer,
            )
            return face_beams(girders, piece, x, hogging, girders.to_joint(spans, x, strands=True))

        def distance(beams: Beams) -> Array:
            by_model = control_distances(Member(beams, girders.basis), choice)
            return np.asarray(np.minimum(np.nan_to_num(by_model), furthest))

        face = support + way * np.minimum(section(support).get("bearing", 0) / 2, furthest)
        first = distance(section(face))
        # In a haunch the depth at the control section counts, where that is less.
        there = section(face + way * first)
        only_other_end = outer & there.chose("direct_support", "end" if way > 0 else "start")
        # An indirect support checks its own shear, and so does a model with no control section.
        none = there.chose("direct_support", "no") | only_other_end | (first == 0)
        return np.where(none, support, face + way * np.minimum(first, distance(there)))

    def _place(self, spans: Rows, controls: list[Array], parts: int, choice: Choice) -> None:
        """Puts stations at the supports, at equal parts, and wherever the section changes."""
        girders = self.girders
        pieces, start, end = girders.pieces, girders.span_start[spans], girders.span_end[spans]
        places = [start + (end - start) * (n / parts) for n in range(1, parts)] + controls
        places += girders.further_places(spans)
        # With tendons or a haunch, the resistance can change quickly between two stations.
        quick = pieces.start.given("P") | (pieces.slope("h") != 0)
        finer = (np.bincount(pieces.member, quick) > 0)[girders.span_member]
        for n in range(parts * finer.any()):
            places.append(np.where(finer[spans], start + (end - start) * (n + 0.5) / parts, start))
        if pieces.start.any("transfer_length"):
            piece = pieces.index(girders.span_member[spans], start)
            length = pieces.start["transfer_length"][piece]
            places += [start + length, end - length]
        inner = np.flatnonzero(pieces.marked)
        which, piece = rows_of(pieces.member[inner], girders.span_member[spans])
        # Boundaries come first, so that a station that is also one keeps its two sides.
        span = np.append(spans[which], np.tile(spans, len(places)))
        x = np.append(pieces.x0[inner[piece]], places)
        if girders.basis.average_stirrups:
            girders.cracks[choice] = girder_cracks(
                girders, choice, girders.span_member[spans], start
            )
            member, near_changes = girders.cracks[choice].stations()
            of_span, place = rows_of(member, girders.span_member[spans])
            span, x = np.append(span, spans[of_span]), np.append(x, near_changes[place])
        inside = (x > girders.span_start[span] + 0.1) & (x < girders.span_end[span] - 0.1)
        distinct = np.unique(place_key(span[inside], x[inside]), return_index=True)[1]
        kept = np.flatnonzero(inside)[distinct]
        kept = np.repeat(kept, 1 + (kept < len(which)))
        before = np.concatenate([spans < 0, (kept < len(which)) & starts(kept), spans >= 0])
        span, x = np.concatenate([spans, span[kept], spans]), np.concatenate([start, x[kept], end])
        order = np.argsort(place_key(span, x), kind="stable")
        self.span, self.x, self.before = span[order], x[order], before[order]
        # `of_span` has the stations of each span as a column, in which the last repeats to fill it.
        opens = starts(self.span)
        first, last = np.flatnonzero(opens), np.flatnonzero(ends(opens))
        self.column = np.cumsum(opens) - 1
        self.index = np.arange(len(self.x)) - first[self.column]
        self.of_span = np.minimum(first + np.arange(self.index.max(initial=0) + 1)[:, None], last)
        self.spacing = ((girders.span_end - girders.span_start) / (parts * (1 + finer)))[self.span]

    def _cut_sections(self) -> None:
        girders, count = self.girders, len(self.x)
        twice, hogging = np.tile(np.arange(count), 2), np.arange(2 * count) >= count
        span, member, x = self.span[twice], self.member[twice], self.x[twice]
        bars, strands = (girders.to_joint(span, x, strands=kind) for kind in (False, True))
        # A simple span has two ends of its own; a continuous girder has two in all.
        later = girders.to_joint(span, x + 1, strands=False) < bars
        number = 2 * np.where(girders.simple[member], span, girders.first_span[member]) + later
        place = self.piece[twice], x, hogging, Ends(bars, strands, number)
        self.sections = sections = cross_sections(girders, *place, ~girders.simple)
        beams = sections.beams
        control = self.control[twice] + count * hogging
        self.covered = ~_weaker(beams, control)
        support = np.where(girders.simple[member], SUPPORTS.index("simple"), beams["support"])
        beams = girders.at_stations(beams, span, sections.piece, x)
        if beams.any("bonded_share"):
            bonded = beams.get("bonded_share", 1)
            beams = beams.replace(bonded_gain=bonded[control] / bonded)
        sections.beams = beams.replace(**dict.fromkeys(OWN_LOADS), support=support)
        self.steel = girders.faces.steel[:, self.piece]
        self.d = Member(beams, girders.basis).d.reshape(2, count)

    def chords(self) -> Array:
        """tan α/z at each station: the largest and the least, of the slopes of h and of d."""
        faces = self.piece + len(self.girders.pieces.member) * np.arange(2)[:, None]
        slopes = [slope[faces] / (0.9 * self.d) for slope in self.girders.faces.slopes]
        chords = np.nan_to_num(np.vstack([np.zeros(len(self.x)), *slopes]))
        return np.array([chords.max(axis=0), chords.min(axis=0)])

    @cached_property
    def under_one_load(self) -> tuple[Rows, Rows]:
        """The first and last station of the span that have the same permanent load as each."""
        beams, opens = self.sections.beams, starts(self.span)
        for name in ("g", "g_surfacing"):
            opens |= starts(beams.get(name, 0)[: len(self.x)])
        return spread(np.minimum, self.index, opens), spread(np.maximum, self.index, opens)
