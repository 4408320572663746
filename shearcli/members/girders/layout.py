"""Lays out some girders: their spans, their pieces, their stiffness and what is wrong with them."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Basis, Beams, Mask, Member, Note, Rows
from shearcli.beams.units import KGF
from shearcli.members.girders.influence import CELLS, MIDDLES, LineGirder
from shearcli.members.girders.roster import GirderRoster
from shearcli.members.runs import place_key, spread, starts
from shearcli.members.schedule.layout import LONGEST_SPAN, Layout
from shearcli.members.schedule.zones import Pieces
from shearcli.read.limits import MAX_SPANS

LIGHTEST = {"normal": 2300, "lightweight": 1400}  # kg/m³, for the girder's own weight
# Each change of section is a station, and each station has diagrams along its span and influence
# lines along its girder. So the work grows with the square of these.
MOST_CHANGES = {"span": 2500, "girder": 5000}
SHORTEST_SPAN = 3  # in depths h
OWN_LOADS = ("V_Ed", "M_Ed", "M_peak", "V_G", "V_Q", "M_G", "M_Q", "V_min")


def _same(first: Array, second: Array) -> bool:
    return len(first) == len(second) and bool(np.allclose(first, second))


class Girders(Layout):
    """Some girders. Their spans are numbered through all of them, in order."""

    def __init__(self, roster: GirderRoster, numbers: Rows, basis: Basis) -> None:
        super().__init__(roster, numbers, basis)
        schedule, size, findings = self.schedule, self.size, self.findings
        member, row = self.entry_member, self.entry_row
        spans = [roster.spans(int(row)) for row in self.main_row]
        unread = np.flatnonzero([not len(each) for each in spans])
        findings.refuse(unread, "spans cannot be read: write it as 18+24+18")
        many = np.flatnonzero([len(each) > MAX_SPANS for each in spans])
        findings.refuse(many, f"the girder has over {MAX_SPANS} spans: split it at a joint")
        again = np.flatnonzero(schedule.batch.beams.given("spans")[row])
        other = [at for at in again if row[at] != self.main_row[member[at]]]
        other = [at for at in other if not _same(roster.spans(int(row[at])), spans[member[at]])]
        findings.refuse(member[other], "spans differs between its rows: give it once")
        self.supports = [np.append(0, np.cumsum(each if len(each) else [1000])) for each in spans]
        self.span_member = np.repeat(np.arange(size), [len(each) - 1 for each in self.supports])
        self.span_start = np.concatenate([each[:-1] for each in self.supports])
        self.span_end = np.concatenate([each[1:] for each in self.supports])
        self.first_span = np.flatnonzero(starts(self.span_member))
        self.length = np.array([each[-1] for each in self.supports])
        self.cut((np.zeros(size), self.length))
        pieces = self.pieces
        first = np.flatnonzero(starts(pieces.member))
        several = np.array([len(each) > 2 for each in self.supports])
        self.simple = pieces.start.chose("continuous", "no")[first] | ~several
        self.made_continuous = pieces.start.chose("continuous", "live")[first] & several
        self._check(pieces)
        self._limit_changes(pieces)
        piers = np.flatnonzero(~starts(self.span_member))
        self.note_steps(self.span_member[piers], self.span_start[piers], self.span_start[piers])
        self.lines, self.primary = self._lines()

    @cached_property
    def from_drawing(self) -> Mask:
        """The girders of decks, whose shares are added at their stations."""
        return np.zeros(self.size, dtype=bool)

    def _each(self, rows: Mask) -> Rows:
        return np.unique(self.pieces.member[rows])

    def _check(self, pieces: Pieces) -> None:
        findings, beams, first = self.findings, pieces.start, starts(pieces.member)
        unit, name = self.schedule.inventory.length_unit()
        for column, why in (
            ("h", "the overall depth, for the girder's stiffness and weight"),
            ("g", "the permanent load on this girder, its own weight included"),
            ("df_V", "the share of one vehicle that this girder carries"),
        ):
            lacking = ~beams.given(column) & ~(
                self.from_drawing[pieces.member] & (column == "df_V")
            )
            hint = "; or give deck_type and the drawing" * (column != "h")
            if column == "h" and self.schedule.inventory.has("girder_shape"):
                hint = " (beside both g and df_V, girder_shape and strands are not used)"
            findings.refuse(self._each(lacking), f"{column} is missing: give {why}{hint}")
        findings.refuse(self._each(~beams.given("bw", "b")), "bw is missing: give the web width")
        findings.refuse(self._each(~beams.given("fck", "fcm", "fc")), "fck is missing: give it")
        for column in ("spans", "continuous", "condition", "adtt"):
            values = np.nan_to_num(beams[column], nan=-1)
            varies = values != spread(np.maximum, values, first)
            text = f"{column} differs between its zones: give it once, for the whole girder"
            findings.refuse(self._each(varies), text)
        total, lengths = self.length[pieces.member], self.span_end - self.span_start
        text = "length is not the sum of spans: check both"
        findings.refuse(self._each(np.abs(beams["length"] - total) > 0.2 * total), text)
        longest = np.maximum.reduceat(lengths, self.first_span)
        text = "span exceeds all of spans, which must be lengths and not a count: check both"
        findings.refuse(self._each(beams["span"] > 1.05 * longest[pieces.member]), text)
        text = "delta_p cannot be rated: give the tendon's slope by dp, as in 400..900, or V_p"
        findings.refuse(self._each(np.abs(beams["delta_p"]) > 0), text)
        text = "dp is missing: give it for the moment of the prestress"
        findings.refuse(self._each(beams.given("P") & ~beams.given("dp")), text)
        precast = self.made_continuous[pieces.member] & beams.given("P", "Ap")
        text = "transfer_length is missing: give it for the strands that end at each pier"
        text += ", or 100 mm for anchored tendons"
        findings.refuse(self._each(precast & ~beams.given("transfer_length")), text)
        bare = ~np.logical_or.reduceat(beams.given("As_top", "Ap"), np.flatnonzero(first))
        text = "As_top is missing: give the top bars of a continuous girder, or continuous = no"
        findings.refuse(np.flatnonzero(bare & ~self.simple), text)
        h = self.h
        ratio = lengths / h[self.span_member]
        odd = np.flatnonzero((ratio < SHORTEST_SPAN) | (ratio > LONGEST_SPAN))
        findings.refuse(
            self.span_member[odd],
            lambda at: (
                f"a span of {lengths[odd[at]] / unit:g} {name} is {ratio[odd[at]]:.3g} times h, "
                f"outside {SHORTEST_SPAN} to {LONGEST_SPAN}: check the units of spans and h"
            ),
        )
        zones = self.zones
        outside = (zones.low >= self.length[zones.member]) | (
            zones.high > (self.length + 2 * h)[zones.member]
        )
        text = "a zone lies beyond the girder's end: check from and to, and their unit"
        findings.refuse(zones.member[outside], text)
        for ends in (pieces.start, pieces.end):
            self._check_weight(ends)
        findings.note(Note.LOADS_NOT_USED, self._each(beams.given(*OWN_LOADS)))
        own = np.fmax.reduce([np.abs(beams[name]) for name in OWN_LOADS]) > 0
        findings.note(Note.OWN_LOAD_UNCHECKED, self._each(own))
        stressed = self._each(beams.given("P"))
        findings.note(Note.NO_RESTRAINT_MOMENTS, stressed[self.made_continuous[stressed]])

    def _limit_changes(self, pieces: Pieces) -> None:
        member, x = pieces.member[pieces.marked], pieces.x0[pieces.marked]
        span_keys = place_key(self.span_member, self.span_start)
        span = np.searchsorted(span_keys, place_key(member, x), "right") - 1
        in_spans = np.bincount(span, minlength=len(span_keys))
        for part, reduce in (("span", np.maximum), ("girder", np.add)):
            counts = reduce.reduceat(in_spans, self.first_span)
            for number in np.flatnonzero(counts > MOST_CHANGES[part]):
                self.findings.refuse(
                    np.array([number]),
                    f"its section changes at {counts[number]:,} places in one {part}, over the "
                    f"limit of {MOST_CHANGES[part]:,}: join zones, giving each the weakest values",
                )

    def _check_weight(self, beams: Beams) -> None:
        light = beams.chose("lightweight", "yes") | (beams["lambda"] < 1)
        density = np.where(light, LIGHTEST["lightweight"], LIGHTEST["normal"])
        weight = Member(beams, self.basis).Ac * np.fmin(beams["density"], density) * KGF * 1e-9
        rows = np.flatnonzero(beams["g"] < weight)
        unit = self.schedule.inventory.load_unit()
        self.findings.refuse(
            self.pieces.member[rows],
            lambda at: (
                f"g is {beams['g'][rows[at]] / unit.factor:.4g} {unit.name}, less than the "
                f"section's own weight of {weight[rows[at]] / unit.factor:.4g}: include that"
            ),
        )

    def further_places(self, spans: Rows) -> list[Array]:
        """Any more places in each of these spans that need a station."""
        return []

    def at_stations(self, beams: Beams, span: Rows, piece: Rows, x: Array) -> Beams:
        """The sections at some stations, with anything that differs from span to span."""
        return beams

    def to_joint(self, span: Rows, x: Array, *, strands: bool) -> Array:
        """The distance to the nearest place at which the bars end or, with `strands`, those do."""
        member = self.span_member[span]
        jointed = (self.simple | (self.made_continuous & strands))[member]
        start = np.where(jointed, self.span_start[span], 0)
        end = np.where(jointed, self.span_end[span], self.length[member])
        return np.minimum(x - start, end - x)

    def _lines(self) -> tuple[list[LineGirder], dict[int, Array]]:
        """Each girder's influence lines, and the primary moments that its supports restrain."""
        lines, primary = [LineGirder(each) for each in self.supports], dict[int, Array]()
        members = np.flatnonzero(~self.simple & ~self.findings.flags.refused)
        if not len(members):
            return lines, primary
        spans = np.flatnonzero(np.isin(self.span_member, members))
        start, end = self.span_start[spans, None], self.span_end[spans, None]
        x = (start + (end - start) * MIDDLES).ravel()
        member = np.repeat(self.span_member[spans], CELLS)
        as_built = self.pieces.sections(self.pieces.index(member, x), x).replace(spalling=None)
        m = Member(as_built, self.basis)
        moments = np.where(m.beams.given("dp"), m.alpha_l * m.P * (m.y_top - m.dp), 0)
        cuts = np.flatnonzero(starts(self.span_member[spans]))[1:]
        parts = (np.split(v.reshape(-1, CELLS), cuts) for v in (m.Ec * m.Ic, moments))
        for number, stiffness, moment in zip(members, *parts, strict=True):
            lines[number] = LineGirder(self.supports[number], stiffness)
            if moment.any() and not self.made_continuous[number]:
                primary[int(number)] = moment
        return lines, primary
