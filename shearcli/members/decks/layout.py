"""Lays out girders from their decks. A typed value replaces itself, and nothing else."""

import re

import numpy as np

from shearcli.beams import COLUMNS, Array, Basis, Beams, Mask, Note, Rows
from shearcli.beams.deck_columns import DECK, DECK_DERIVED
from shearcli.beams.units import find_unit, output_unit
from shearcli.members.decks import geometry
from shearcli.members.decks.aashto import AashtoDeck
from shearcli.members.decks.cross_section import Traffic
from shearcli.members.decks.load_model_1 import EurocodeDeck
from shearcli.members.decks.precast import with_section, with_strands
from shearcli.members.decks.prestress import bonded_share, effective_stress
from shearcli.members.decks.roster import EXTERIOR, TYPED, DeckRoster
from shearcli.members.girders.layout import Girders
from shearcli.members.runs import ends, highest, spread, starts
from shearcli.members.schedule.zones import Pieces, along
from shearcli.models.engine import Choice, models_of
from shearcli.read.decks.strands import debonded_in

PIER = 0.25  # of a span, over which a continuous girder takes the larger share of two spans
SHARES = ("df_V", "df_M", "df_lane", "lane_skew", "footway_reach")
_UNIT = re.compile(r"(?<![a-wyz])(?:mm|cm|m|ft)\b|'")
_L_SHAPE = list(COLUMNS["shape"].choices).index("L")
_ONLY_DRAWN = dict.fromkeys({*DECK, *DECK_DERIVED} - {"fck_deck"})


class DeckGirders(Girders):
    """Some girders under one kind of traffic, of which those `from_drawing` belong to a deck.

    `drawn` has the two ends of each piece as the drawing shows them, and `middles` the middle of
    each span in `middle_of`.
    """

    def __init__(
        self, roster: DeckRoster, numbers: Rows, basis: Basis, traffic: Traffic, choice: Choice
    ) -> None:
        self.decks, self.traffic, self.choice = roster, traffic, choice
        self.role = roster.role[numbers]
        self.from_drawing = self.role != TYPED
        self._debonded: dict[int, list[tuple[int, float]]] = {}
        super().__init__(roster, numbers, basis)

    def deck(self, beams: Beams) -> AashtoDeck:
        """The rules of this traffic for some drawn sections."""
        kind = AashtoDeck if self.traffic.code == "aashto" else EurocodeDeck
        return kind(beams, self.basis, self.traffic)

    def described(self, beams: Beams, member: Rows) -> Beams:
        """The pieces with their standard sections and strands."""
        drawn = self.from_drawing[member]
        names = (name for name in DECK if name in beams.columns)  # --set fills every row
        beams = beams.replace(**{name: np.where(drawn, beams[name], np.nan) for name in names})
        return with_strands(with_section(beams, self.decks.shapes))

    @np.errstate(all="ignore")
    def work_out(self, pieces: Pieces) -> None:
        """Gives the pieces of decks their loads, their flange and their prestress."""
        findings, numbers, unreadable = self.findings, self.numbers, self.decks.unreadable
        bad = np.flatnonzero(np.isin(numbers, list(unreadable)))
        findings.quote(bad, lambda at: unreadable[numbers[bad[at]]])
        findings.note(Note.DECK_NOT_USED, np.flatnonzero(self.decks.unused[numbers]))
        findings.note(Note.FROM_DRAWING, np.flatnonzero(self.from_drawing))
        self.drawn = [self._in_its_deck(side, pieces.member) for side in (pieces.start, pieces.end)]
        self._refuse_misfits(pieces)
        self._read_debonded(pieces)
        sound = self.from_drawing & ~findings.flags.refused
        self.middle_of = spans = np.flatnonzero(sound[self.span_member])
        start, end = self.span_start[spans], self.span_end[spans]
        piece = pieces.index(self.span_member[spans], (start + end) / 2)
        share = ((start + end) / 2 - pieces.x0[piece]) / (pieces.x1 - pieces.x0)[piece]
        self.middles = along(self.drawn[0], self.drawn[1], piece, share).replace(
            deck_span=end - start
        )
        self.shares = self._share_out(pieces)
        self.stress: Array = np.full(len(self.span_member), np.nan)
        if self.middles.any("fci"):
            self.stress[spans] = effective_stress(self.deck(self.middles))
        least = np.fmin.reduceat(self.stress, self.first_span)[pieces.member]
        pieces.start, pieces.end = (self._loaded(side, pieces.member, least) for side in self.drawn)

    def _in_its_deck(self, beams: Beams, member: Rows) -> Beams:
        """The pieces with what they take from their whole girder and from their model."""
        lengths, first = self.span_end - self.span_start, starts(self.span_member)
        joined = ~beams.chose("continuous", "no")[starts(member)][self.span_member]
        inner_ends = joined * (2 - first - ends(first).astype(int))
        sagging = lengths * (1 - 0.15 * inner_ends)  # EN 1992-1-1:2004, Figure 5.2
        whole = np.zeros(beams.size, dtype=bool)
        for model, rows in models_of(beams, self.choice):
            whole |= rows & (model.code.family == "aashto")
        return beams.replace(
            exterior=np.where(self.role[member] == EXTERIOR, 1, np.nan),
            deck_span=np.minimum.reduceat(lengths, self.first_span)[member],
            sagging_length=np.minimum.reduceat(sagging, self.first_span)[member],
            whole_flange=np.where(whole, 1, np.nan),
        )

    def _refuse(self, rows: Mask, member: Rows, reason: str) -> None:
        if rows.any():
            self.findings.refuse(member[rows & self.from_drawing[member]], reason)

    def _refuse_misfits(self, pieces: Pieces) -> None:
        member, beams = pieces.member, self.drawn[0]
        for find in (geometry.missing, geometry.misfits):
            for side in self.drawn:
                for rows, reason in find(self.deck(side)):
                    self._refuse(rows, member, reason)
        for name in filter(beams.any, geometry.OF_THE_WHOLE_DECK):
            values = np.nan_to_num([side[name] for side in self.drawn], nan=-1)
            varies = (values != spread(np.maximum, values[0], starts(member))).any(axis=0)
            self._refuse(varies, member, f"{name} differs along the deck: give it once")
        jointless = (np.bincount(self.span_member) > 1)[member] & ~beams.given("continuous")
        text = "continuous is missing: give live or no for precast girders, or else yes"
        self._refuse(jointless & beams.given("strands", "girder_shape"), member, text)
        if not self.traffic.code:
            text = "df_V is missing: give it or, for a road vehicle, the key code in its file"
            self._refuse(~beams.given("df_V"), member, text)

    def _read_debonded(self, pieces: Pieces) -> None:
        beams, inventory = self.drawn[0], self.schedule.inventory
        typed = (header.unit for header in inventory.headers_of("spans"))
        unit = next(filter(None, typed), output_unit("m", inventory.options.units))
        spans, written = np.bincount(self.span_member), self.schedule.batch.text("spans")
        for piece in np.flatnonzero(starts(pieces.member) & beams.given("debonded")).tolist():
            member = int(pieces.member[piece])
            own = _UNIT.search(written[int(self.main_row[member])] or "")
            lengths = find_unit(own[0].replace("'", "ft")) if own else None
            cell = beams.texts["debonded"][int(beams["debonded"][piece])]
            groups = debonded_in(cell, lengths or unit)
            if groups is None:
                fault = "is not numbers of strands and their lengths: write it as 6@3, 4@6"
            elif sum(count for count, _ in groups) >= beams["strand_count"][piece]:
                fault = "leaves no strand bonded to the end: check it"
            elif any(2 * length >= beams["deck_span"][piece] for _, length in groups):
                fault = "reaches beyond the middle of a span: check its unit"
            elif (
                groups and spans[member] > 1 and not beams.chose("continuous", "no", "live")[piece]
            ):
                fault = (
                    "is for girders that were made in single spans: give continuous = no or live"
                )
            else:
                self._debonded |= {member: groups} if groups else {}
                continue
            self.findings.refuse(np.array([member]), f"debonded {fault}")

    def rows_for_shares(self) -> Rows:
        """The `middles` that give shares. Load Model 1 has one for a deck, from its extremes."""
        middles, member = self.middles, self.span_member[self.middle_of]
        if not self.traffic.code or not middles.size:
            return np.empty(0, dtype=np.intp)
        if self.traffic.code == "aashto":
            return np.arange(middles.size)
        longest = highest(middles["deck_span"], starts(member))
        shortest = highest(-middles["deck_span"], starts(member))
        return np.union1d(shortest, longest[np.abs(middles["skew"][longest]) > 0])

    def _share_out(self, pieces: Pieces) -> Array:
        """Each of SHARES for each span; NaN where it is not worked out."""
        shares, rows = np.full((len(SHARES), len(self.span_member)), np.nan), self.rows_for_shares()
        if not len(rows):
            return shares
        deck, spans = self.deck(self.middles.take(rows)), self.middle_of[rows]
        shares[:, spans] = deck.shares()[: len(SHARES)]
        # Where no formula holds, a typed df_V is all that is known of bending too.
        beyond = deck.outcome.where("note", Note.SHARES_UNVERIFIED)
        shares[1, spans] = np.fmax(shares[1, spans], np.where(beyond, deck.beams["df_V"], 0))
        deck.note(Note.SHARES_UNVERIFIED, deck.too_skew)
        typed = np.logical_and.reduceat(
            self.drawn[0].given("df_V"), np.flatnonzero(starts(pieces.member))
        )
        member = self.span_member[spans]
        for flag, noted in deck.outcome.of_kind("note"):
            self.findings.note(flag.code, member[noted & ~typed[member]])
        self.findings.note(Note.FOOTWAY_LOADED, member[deck.footway > 0])
        if self.traffic.code == "aashto":
            return shares
        return np.asarray(np.fmax.reduceat(shares, self.first_span, axis=1)[:, self.span_member])

    def _loaded(self, beams: Beams, member: Rows, stress: Array) -> Beams:
        """One end of the pieces, as if its numbers had been typed."""
        deck, drawn = self.deck(beams), self.from_drawing[member]
        barriers, estimated = deck.barriers(deck.edge), beams.given("strands") & ~beams.given("P")
        self.findings.note(Note.PRESTRESS_ESTIMATED, member[estimated])
        text = "the losses leave the strands no force: check fci, dp and strands, or give P"
        self._refuse(estimated & ~(stress > 0), member, text)
        low = beams.chose("strand_type", "low-relaxation") & beams.given("whole_flange")
        worked_out = {
            "g": deck.permanent(barriers),
            "g_late": np.where(
                beams.chose("continuous", "live") & ~beams.given("g"), barriers, np.nan
            ),
            "g_surfacing": deck.surfacing(deck.edge),
            "b": np.where(deck.is_slab, np.nan, deck.flange),
            "shape": np.where(deck.is_an_L, _L_SHAPE, np.nan),
            "P": np.where(estimated, stress * beams["Ap"], np.nan),
            "fp": np.where(low, 0.9 * beams["fpu"], np.nan),  # AASHTO LRFD, Table 5.4.4.1-1
            "permanent_skew": np.where(deck.is_slab & (deck.skew > 1), deck.skew, np.nan),
        }
        columns = {
            name: beams.get(name, np.where(drawn, values, np.nan))
            for name, values in worked_out.items()
        }
        beams = beams.replace(**_ONLY_DRAWN | columns)
        kept = {name: beams[name] for name in beams.columns if beams.any(name)}
        return Beams(beams.size, kept, beams.texts)

    def spans_that_count(self, span: Rows, x: Array) -> Rows:
        """For each place, the span beyond a pier that it lies near, or else its own."""
        member, reach = self.span_member[span], PIER * (self.span_end - self.span_start)[span]
        back = (x - self.span_start[span] < reach) & (self.span_start[span] > 0)
        on = (self.span_end[span] - x < reach) & (self.span_end[span] < self.length[member])
        return np.asarray(span + ~self.simple[member] * (on.astype(np.intp) - back))

    def further_places(self, spans: Rows) -> list[Array]:
        """Where debonded strands start: the others have least help there."""
        most = max(map(len, self._debonded.values()), default=0)
        lengths = np.zeros((most, self.size))
        for number, groups in self._debonded.items():
            lengths[: len(groups), number] = [length for _, length in groups]
        member = self.span_member[spans]
        beyond = self.pieces.start.get("overhang", 0)[
            self.pieces.index(member, self.span_start[spans])
        ]
        inside = np.maximum(lengths[:, member] - beyond, 0)
        return [*(self.span_start[spans] + inside), *(self.span_end[spans] - inside)]

    def at_stations(self, beams: Beams, span: Rows, piece: Rows, x: Array) -> Beams:
        """The sections with their shares of the vehicle, and without any debonded strands."""
        shares = np.fmax(self.shares[:, span], self.shares[:, self.spans_that_count(span, x)])
        shares[3:, beams.given("df_lane")] = np.nan
        columns = {name: beams.get(name, share) for name, share in zip(SHARES, shares, strict=True)}
        beams = beams.replace(**{n: v for n, v in columns.items() if not np.isnan(v).all()})
        return self._less_debonded(beams, span, piece, x) if self._debonded else beams

    def _less_debonded(self, beams: Beams, span: Rows, piece: Rows, x: Array) -> Beams:
        member, share, sheathed = self.span_member[span], beams.full(1), beams.full(np.nan)
        from_end = self.to_joint(span, x, strands=True) + beams.get("overhang", 0)
        order = np.argsort(member, kind="stable")
        strands = self.drawn[0].take(piece).replace(P=self.pieces.sections(piece, x)["P"])
        for number, groups in self._debonded.items():
            rows = order[slice(*np.searchsorted(member, [number, number + 1], sorter=order))]
            share[rows], within = bonded_share(strands.take(rows), groups, from_end[rows])
            sheathed[rows[within]] = 1
        less = share < 1
        alone = beams["same_section"].max() + 1 + np.arange(beams.size)
        return beams.replace(
            Ap=beams["Ap"] * share,
            P=beams["P"] * share,
            bonded_share=np.where(less, share, np.nan),
            sheathed=sheathed,
            same_section=np.where(less, alone, beams["same_section"]),
        )
