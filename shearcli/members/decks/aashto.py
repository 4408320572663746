"""A girder's share of a US vehicle, by AASHTO LRFD, 4.6.2.2 and 4.6.2.3, in its feet and inches."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Mask, Note
from shearcli.beams.units import INCH
from shearcli.members.decks.across import Lines
from shearcli.members.decks.cross_section import CrossSection
from shearcli.members.decks.lanes import Placing, with_vehicles
from shearcli.members.decks.shares import (
    LEVER,
    MOST_LANES,
    RIGID,
    Across,
    Positions,
    Shares,
    Worst,
    footways,
)

FOOT = 12 * INCH
CODE = "AASHTO LRFD"
PRESENCE = (1.2, 1, 0.85, *[0.65] * (MOST_LANES - 3))  # Table 3.6.1.1.2-1
MOST_SKEW, MOST_SLAB_SKEW = 60, 20
CLOSE = 1e-3  # so that a metric drawing of 3.5 ft is in range


def _within(value: Array, low: float, high: float) -> Mask:
    return np.asarray((value >= low - CLOSE * abs(low)) & (value <= high * (1 + CLOSE)))


class AashtoDeck(CrossSection):
    """Girders at the middle of a span."""

    def _in(self, symbol: str, value: Array, unit: str, title: str) -> Array:
        return self.step(
            symbol, value / {"ft": FOOT, "in": INCH, "in⁴": INCH**4}[unit], unit, title
        )

    @cached_property
    def S_ft(self) -> Array:
        """The spacing in ft."""
        return self._in("S", self.S, "ft", "Spacing")

    @cached_property
    def L(self) -> Array:
        """The span in ft."""
        return self._in("L", self.beams["deck_span"], "ft", "Span")

    @cached_property
    def t_s(self) -> Array:
        """The thickness of the slab in inches."""
        return self._in("t_s", self.t, "in", "Thickness of the slab")

    @cached_property
    def b(self) -> Array:
        """The width of a box in inches."""
        return self._in("b_box", self.bottom, "in", "Width of a box")

    @cached_property
    def d(self) -> Array:
        """The depth of a box in inches."""
        return self._in("d_box", self.depth, "in", "Depth of a box")

    @cached_property
    def d_e(self) -> Array:
        """From the outer web's centre to the kerb in ft, positive if the kerb lies outside it."""
        web = np.where(self.box, self.bottom / 2 - self.bw / 4, 0)
        return self._in(
            "d_e", self.overhang - web - self.kerb, "ft", "From the outer web to the kerb"
        )

    @cached_property
    def lanes(self) -> Array:
        """The number of lanes: 3.6.1.1.1, and MBE, 6A.2.3.2."""
        feet = self._in("w_ft", self.beams["roadway"], "ft", "Roadway")
        whole = np.maximum(np.floor(feet / 12 + CLOSE), 1)
        lanes = np.where(_within(feet, 18, 24), 2, whole)
        return self.step("N_L", lanes, "", "Number of lanes", f"{CODE}, 3.6.1.1.1")

    @cached_property
    def n(self) -> Array:
        """The modulus of the girder over that of the slab, by 5.4.2.4."""
        beams = self.beams
        own = beams.get("fck", lambda: beams.get("fc", lambda: beams["fcm"] - 8))
        ratio = self.step("n_E", (own / beams["fck_deck"]) ** 0.33, "", "Modular ratio")
        return np.where(beams.given("fck_deck"), ratio, 1)

    @cached_property
    def K_g(self) -> Array:
        """The longitudinal stiffness in in⁴."""
        e = self.step("e_g", self.h - self.t / 2 - self.bare.y, "mm", "From the girder to the slab")
        K = self.n * (self.bare.I + self.bare.A * e**2) / INCH**4
        return self.step("K_g", K, "in⁴", "Longitudinal stiffness", f"{CODE}, Eq. 4.6.2.2.1-1")

    @cached_property
    def k(self) -> Array:
        """The stiffness term of T- and I-beams."""
        return self.step("k_K", self.K_g / (12 * self.L * self.t_s**3), "", "Stiffness term")

    @cached_property
    def inertia(self) -> Array:
        """I of a box with its slab, in in⁴."""
        whole = self.with_slab(self.bottom / self.n).I
        return self._in("I", whole, "in⁴", "Second moment of a box")

    @cached_property
    def J(self) -> Array:
        """The torsion constant of a box in in⁴: Eq. C4.6.2.2.1-3."""
        top, bottom = self.beams["hf"], self.beams["h_tens"]
        b = self.step("b_0", self.bottom - self.bw / 2, "mm", "Between the centres of the webs")
        h = self.step("h_0", self.h - (top + bottom) / 2, "mm", "Between those of the flanges")
        J = 4 * (b * h) ** 2 / (b / top + b / bottom + 4 * h / self.bw)
        return self._in("J", J, "in⁴", "Torsion constant of a box")

    def _by_kind(self, beams: Array, adjacent: Array, spread: Array) -> Array:
        return np.where(self.adjacent, adjacent, np.where(self.spread, spread, beams))

    def _share(self, symbol: str, value: Array, what: str, table: str) -> Array:
        return self.step(symbol, value, "", what, f"{CODE}, Table 4.6.2.2.{table}-1")

    def interior_bending(self) -> tuple[Array, Array]:
        """An interior girder's share in bending, with one lane and with several."""
        S, L, k, b, ratio = self.S_ft, self.L, self.k, self.b, self.inertia / self.J
        few = self.step("k_N", np.maximum(2.5 * self.N**-0.2, 1.5), "", "Factor for few boxes")
        one = self._by_kind(
            0.06 + (S / 14) ** 0.4 * (S / L) ** 0.3 * k**0.1,
            few * (b / (33.3 * L)) ** 0.5 * ratio**0.25,
            (S / 3) ** 0.35 * (S * self.d / (12 * L**2)) ** 0.25,
        )
        several = self._by_kind(
            0.075 + (S / 9.5) ** 0.6 * (S / L) ** 0.2 * k**0.1,
            few * (b / 305) ** 0.6 * (b / (12 * L)) ** 0.2 * ratio**0.06,
            (S / 6.3) ** 0.6 * (S * self.d / (12 * L**2)) ** 0.125,
        )
        return (
            self._share("g_M1", one, "Interior girder in bending, one lane", "2b"),
            self._share("g_M2", several, "Interior girder in bending, several lanes", "2b"),
        )

    def interior_shear(self) -> tuple[Array, Array]:
        """The same in shear."""
        S, L, b, ratio = self.S_ft, self.L, self.b, self.inertia / self.J
        one = self._by_kind(
            0.36 + S / 25,
            (b / (130 * L)) ** 0.15 * ratio**0.05,
            (S / 10) ** 0.6 * (self.d / (12 * L)) ** 0.1,
        )
        several = self._by_kind(
            0.2 + S / 12 - (S / 35) ** 2,
            (b / 156) ** 0.4 * (b / (12 * L)) ** 0.1 * ratio**0.05 * np.maximum(b / 48, 1),
            (S / 7.4) ** 0.8 * (self.d / (12 * L)) ** 0.1,
        )
        return (
            self._share("g_V1", one, "Interior girder in shear, one lane", "3a"),
            self._share("g_V2", several, "Interior girder in shear, several lanes", "3a"),
        )

    def exterior_bending(self, lever: Array) -> tuple[Array, Array]:
        """An exterior girder's share in bending. `lever` is that of one lane by the lever rule."""
        (one, several), d_e = self.interior_bending(), self.d_e
        one = np.where(self.adjacent, one * np.maximum(1.125 + d_e / 30, 1), lever)
        e = self._by_kind(0.77 + d_e / 9.1, np.maximum(1.04 + d_e / 25, 1), 0.97 + d_e / 28.5)
        return (
            self._share("g_M1,e", one, "Exterior girder in bending, one lane", "2d"),
            self._share("g_M2,e", several * e, "Exterior girder in bending, several lanes", "2d"),
        )

    def exterior_shear(self, lever: Array) -> tuple[Array, Array]:
        """The same in shear."""
        (one, several), d_e, b = self.interior_shear(), self.d_e, self.b
        one = np.where(self.adjacent, one * np.maximum(1.25 + d_e / 20, 1), lever)
        boxes = (1 + np.sqrt(np.maximum(d_e + b / 12 - 2, 0) / 40)) * np.minimum(48 / b, 1)
        e = self._by_kind(0.6 + d_e / 10, boxes, 0.8 + d_e / 10)
        return (
            self._share("g_V1,e", one, "Exterior girder in shear, one lane", "3b"),
            self._share("g_V2,e", several * e, "Exterior girder in shear, several lanes", "3b"),
        )

    @cached_property
    def skew(self) -> Array:
        """The factor on the shear of a skewed deck."""
        tan, L = np.tan(np.radians(np.abs(self.beams.get("skew", 0)))), self.L
        factor = self._by_kind(
            1 + 0.2 * self.k**-0.3 * tan,
            1 + 12 * L / (90 * self.d) * np.sqrt(tan),
            1 + np.sqrt(L * self.d / 12) * tan / (6 * self.S_ft),
        )
        slab = self.step("k_φ", 1 + tan, "", "Factor for skew, on all shear", "safe side")
        factor = self._share("k_φ", factor, "Factor for skew, on the shear of the traffic", "3c")
        return np.where(np.asarray(tan) > 0, np.where(self.is_slab, slab, factor), 1)

    @cached_property
    def too_skew(self) -> Mask:
        """The decks beyond the rules for skew."""
        most = np.where(self.is_slab, MOST_SLAB_SKEW, MOST_SKEW)
        return np.asarray(np.abs(self.beams["skew"]) > most + 1e-6)

    @cached_property
    def in_range(self) -> Mask:
        """The girders within the ranges of the formulas."""
        S, L, N = self.S_ft, self.L, np.asarray(self.N)

        def kerb(low: float, high: float) -> Mask:
            return _within(self.d_e, low - CLOSE, high) | ~self.exterior

        beams = _within(S, 3.5, 16) & _within(self.t_s, 4.5, 12) & _within(L, 20, 240) & (N >= 4)
        beams &= _within(self.K_g, 1e4, 7e6) & kerb(-1, 5.5)
        boxes = _within(self.b, 35, 60) & _within(L, 20, 120) & _within(N, 5, 20) & kerb(-1e9, 2)
        boxes &= _within(self.J, 25e3, 610e3) & _within(self.inertia, 40e3, 610e3)
        spread = _within(S, 6, 18) & _within(L, 20, 140) & _within(self.d, 18, 65) & (N >= 3)
        spread &= kerb(0, 4.5)
        return np.where(self.adjacent, boxes, np.where(self.spread, spread, beams)) | self.is_slab

    @cached_property
    def strip(self) -> Array:
        """The width of slab that carries one lane, in mm: 4.6.2.3."""
        L, W = np.minimum(self.L, 60), self._in("W", self.B, "ft", "Width of the deck")
        one = 10 + 5 * np.sqrt(L * np.minimum(W, 30))
        one = self.step("E_1", one, "in", "Strip for one lane", f"{CODE}, Eq. 4.6.2.3-1")
        several = np.minimum(84 + 1.44 * np.sqrt(L * np.minimum(W, 60)), 12 * W / self.lanes)
        several = self.step("E_2", several, "in", "For several lanes", f"{CODE}, Eq. 4.6.2.3-2")
        width = np.where(self.lanes > 1, np.minimum(one, several), one) * INCH
        return self.step("E", width, "mm", "Width that carries a lane")

    @cached_property
    def edge(self) -> Array:
        """The width along the edge of a slab that carries one line of wheels, in mm."""
        width = np.minimum(np.minimum(self.kerb + FOOT + self.strip / 4, self.strip / 2), 72 * INCH)
        return self.step("E_e", width, "mm", "Width of the edge strip", f"{CODE}, 4.6.2.1.4b")

    @cached_property
    def lane_width(self) -> Array:
        """The width of a lane in mm."""
        return np.minimum(self.beams["roadway"] / self.lanes, 12 * FOOT)

    def _across(self, rows: Mask) -> Across:
        return Across(self, np.flatnonzero(rows), self.lanes, self.lane_width)

    def worst_trucks(self) -> Worst:
        """Where the lever rule puts the trucks, to draw a girder whose share is a formula's."""
        return self._placed(~self.is_slab, LEVER)[1]

    def _placed(self, rows: Mask, rule: str, *, one_lane: bool = False) -> tuple[Array, Worst]:
        """Trucks on wheels 6 ft apart, each 2 ft inside its lane, with multiple presence."""
        loads = np.tril(np.ones((MOST_LANES, MOST_LANES))) * np.array(PRESENCE)[:, None]

        def place(lines: Lines, group: Positions) -> Placing:
            clear = np.minimum(2 * FOOT, group.road.width / 2 - 3 * FOOT)
            most = 1 if one_lane else int(group.road.lanes.max())
            road = group.road
            if one_lane:  # alone, it has a whole lane
                road = road._replace(width=np.minimum(2 * road.kerb, 12 * FOOT))
                clear = np.minimum(2 * FOOT, road.width / 2 - 3 * FOOT)
            return with_vehicles(lines, road, 6 * FOOT, clear, loads[:most, :most].tolist())

        worst = self._across(rows).worst(
            Positions.lever if rule == LEVER else Positions.rigid, place
        )
        symbol = f"g_{rule.split()[1]}" + ",1" * one_lane
        title = f"By {rule}, with {'one lane' if one_lane else 'the worst lanes'}: m Σ η"
        uses = (self.S, self.overhang, self.kerb, self.lanes)
        return self.step(symbol, worst.share, "", title, f"{CODE}, C4.6.2.2", uses=uses), worst

    def _of_lanes(self, one: Array, several: Array) -> Array:
        return np.where(self.lanes > 1, np.maximum(one, several), one)

    def footway_reach(self) -> Array:
        """The width of footway whose load the girder carries, in mm; NaN if there is none."""
        if not (walked := np.asarray(self.footway) > 0).any():
            return self.beams.full(np.nan)
        on_girder = np.maximum(*footways(self, self._across(walked & ~self.is_slab)))
        spread = 2 * self.footway / self.B
        own = np.maximum(np.minimum(self.footway / self.edge, 1), spread)
        on_slab = self.bw * np.where(self.exterior, own, spread)
        reach = np.where(self.is_slab, on_slab, on_girder)
        reach = self.step("b_η", reach, "mm", "Width of footway on this girder")
        return np.where(walked, reach, np.nan)

    def shares(self) -> Shares:
        """The shares in shear and in bending, with their notes."""
        spaced, tied = ~self.adjacent & ~self.is_slab, ~self.beams.chose("diaphragms", "no")
        outside, held = spaced & ~self.in_range, spaced & ~self.box & self.exterior & tied
        lever, first = self._placed(spaced & self.exterior, LEVER, one_lane=True)
        levers, by_lever = self._placed(outside, LEVER)
        rigid, by_rigid = self._placed(outside | held, RIGID)
        edge = np.maximum(self.bw / (2 * self.edge), self.bw / self.strip)
        slab = np.where(self.exterior, edge, self.bw / self.strip)
        found = []
        for inner, outer in (
            (self.interior_shear(), self.exterior_shear(lever)),
            (self.interior_bending(), self.exterior_bending(lever)),
        ):
            share = np.where(self.exterior, self._of_lanes(*outer), self._of_lanes(*inner))
            share = np.where(outside | held, np.maximum(share, rigid), share)
            share = np.where(outside, np.maximum(share, levers), share)
            found.append(np.where(self.is_slab, slab, share))
        self.note(Note.OUTSIDE_FORMULAS, outside)
        self.note(Note.SHARES_UNVERIFIED, self.adjacent & ~self.in_range)
        self.note(Note.DIAPHRAGMS_ASSUMED, held & ~self.beams.given("diaphragms"))
        placings = {f"One lane, by {LEVER}": first, f"Trucks, by {LEVER}": by_lever}
        placings[f"Trucks, by {RIGID}"] = by_rigid
        none = self.beams.full(np.nan)
        reach = self.footway_reach() * np.where(self.is_slab, self.skew, 1)
        return Shares(found[0] * self.skew, found[1], none, none, reach, placings)
