"""A deck's cross-section, and the part of it that belongs to one girder."""

from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from shearcli.beams import Array, Basis, Beams, Mask
from shearcli.beams.recorder import Recorder
from shearcli.beams.units import unit
from shearcli.read.vehicles.vehicle import Vehicle

NARROWEST_FOOTWAY = 1000  # mm
KCF = unit("kcf").factor / unit("kN/m³").factor


class Traffic(NamedTuple):
    """What of a vehicle bears on a deck's loads and shares. Those that are equal share a layout."""

    code: str = "eurocode"  # empty if no rule gives its shares
    alpha_Q: tuple[float, ...] = (1,)
    alpha_q: tuple[float, ...] = (1,)

    @classmethod
    def of(cls, vehicle: Vehicle) -> Self:
        """That of a vehicle."""
        return cls("" if vehicle.rail else vehicle.code, vehicle.alpha_Q, vehicle.alpha_q)


class Part(NamedTuple):
    """The area of part of a section, its centroid above the soffit, and its own second moment."""

    A: Array
    y: Array
    I: Array  # noqa: E741

    def __add__(self, other: Self) -> "Part":  # type: ignore[override]
        A = self.A + other.A
        apart = self.A * other.A / A * (self.y - other.y) ** 2
        return Part(A, (self.A * self.y + other.A * other.y) / A, self.I + other.I + apart)


def _rectangle(width: Array, depth: Array, y: Array) -> Part:
    return Part(width * depth, y, width * depth**3 / 12)


class CrossSection(Recorder):
    """Girders with their decks, a row each. Lengths are in mm, and loads in kN/m."""

    def __init__(self, beams: Beams, basis: Basis, traffic: Traffic) -> None:
        super().__init__(beams, basis)
        self.traffic = traffic
        self.is_slab, self.adjacent, self.spread = (
            beams.chose("deck_type", kind) for kind in ("slab", "adjacent-box", "spread-box")
        )
        self.box: Mask = self.adjacent | self.spread
        self.shaped, self.exterior = beams.given("shape_area"), beams.given("exterior")
        self.N, self.S, self.B = beams["girders"], beams["girder_spacing"], beams["deck_width"]
        self.bw, self.h, self.t = beams["bw"], beams["h"], beams["slab"]

    @cached_property
    def kerb(self) -> Array:
        """From the edge to the kerb."""
        centred = (self.B - self.beams["roadway"]) / 2
        return self.beams.get("kerb", self.step("k", centred, "mm", "From the edge to the kerb"))

    @cached_property
    def footway(self) -> Array:
        """The width of each footway, which is taken to lie along the edge."""
        assumed = np.where(self.kerb > NARROWEST_FOOTWAY + 1e-6, self.kerb, 0)
        return self.beams.get("footway", self.step("b_fw", assumed, "mm", "Width of a footway"))

    @cached_property
    def overhang(self) -> Array:
        """From the edge to the outer girder's centre."""
        return self.step("o", (self.B - (self.N - 1) * self.S) / 2, "mm", "Overhang")

    @cached_property
    def width(self) -> Array:
        """The width of slab that a girder carries."""
        width = np.where(self.exterior, self.S / 2 + self.overhang, self.S)
        return self.step("b_g", width, "mm", "Width of slab on this girder")

    @cached_property
    def bottom(self) -> Array:
        """The width of the soffit: that of a box, or of a bottom flange, or else the web."""
        return self.beams.get("b_tens", self.bw)

    @cached_property
    def bare(self) -> Part:
        """The girder without the slab."""
        beams, depth = self.beams, self.h - self.t
        flange = beams.get("h_tens", 0)
        typed = _rectangle(self.bw, depth, depth / 2)
        if beams.any("h_tens"):
            typed += _rectangle(self.bottom - self.bw, flange, flange / 2)
        titles = {
            "A_g": ("mm²", "Area"),
            "y_b": ("mm", "Centroid"),
            "I_g": ("mm⁴", "Second moment"),
        }
        standard = (beams[f"shape_{name}"] for name in ("area", "centroid", "inertia"))
        steps = (
            self.step(symbol, value, size, f"{title} of the bare girder")
            for value, (symbol, (size, title)) in zip(typed, titles.items(), strict=True)
        )
        return Part(*(np.where(self.shaped, *pair) for pair in zip(standard, steps, strict=True)))

    def with_slab(self, width: Array) -> Part:
        """The girder with this width of the slab."""
        return self.bare + _rectangle(width, self.t, self.h - self.t / 2)

    @cached_property
    def depth(self) -> Array:
        """The depth of a box: that of its standard section, or else h."""
        return self.beams.get("shape_depth", self.h)

    @cached_property
    def concrete(self) -> Array:
        """The weight of concrete in kN/m³: the code's, or a heavier `density`."""
        weight = self._weight("γ_con", "concrete", 25, 0.150)
        if not self.beams.any("density"):
            return weight
        typed = self.beams["density"] / unit("kN/m³").factor
        return np.where(typed > weight, typed, weight)

    def _weight(self, symbol: str, what: str, metric: float, american: float) -> Array:
        us = self.traffic.code == "aashto"
        source = "AASHTO LRFD, Table 3.5.1-1" if us else "EN 1991-1-1, Annex A"
        value = american * KCF if us else metric
        return self.constant(symbol, value, "kN/m³", f"Weight of {what}", source)

    @cached_property
    def own_weight(self) -> Array:
        """The weight of the girder and its slab, or of a slab's strip."""
        beams, area = self.beams, self.bare.A + self.width * self.t
        haunch, wider = self.h - self.t - beams["shape_depth"], self.bw - beams["shape_web"]
        if np.asarray(haunch > 0.01).any():
            area = area + np.where(np.asarray(haunch > 0.01), beams["shape_top"] * haunch, 0)
        if np.asarray(wider > 0.01).any():  # as in a solid end
            area = area + np.where(
                np.asarray(wider > 0.01), wider * (self.depth - beams["h_tens"]), 0
            )
        area = np.where(self.is_slab, self.bw * self.h, area)
        area = self.step("A_con", area, "mm²", "Concrete that this girder carries")
        return self.step("g_con", self.concrete * area / 1e6, "kN/m", "Its weight")

    def barriers(self, edge: Array) -> Array:
        """The girder's share of the barriers. `edge` is the width that carries a slab's own."""
        barrier = self.beams["barrier"]
        spread = 2 * barrier * self.bw / self.B
        on_slab = np.where(self.exterior, np.maximum(barrier * self.bw / edge, spread), spread)
        load = np.where(
            self.is_slab, on_slab, np.where(self.exterior, barrier, 2 * barrier / self.N)
        )
        return self.step("g_bar", load, "kN/m", "Its share of the barriers")

    def permanent(self, barriers: Array) -> Array:
        """g, the permanent load on the girder without the surfacing."""
        load = self.own_weight + barriers + self.beams.get("g_extra", 0)
        return self.step("g", load, "kN/m", "Permanent load")

    def surfacing(self, edge: Array) -> Array:
        """The load of the surfacing. `edge` is as in `barriers`."""
        outer = np.where(self.is_slab, self.bw * (1 - self.kerb / edge), self.width - self.kerb)
        # Of the interior girders, the middle one has most of the roadway.
        middle = np.where(
            np.asarray(self.N) % 2 == 0, self.B / 2 - self.kerb, self.B - 2 * self.kerb
        )
        inner = np.where(self.is_slab, self.bw, np.minimum(self.S, middle))
        width = np.where(self.exterior, np.maximum(outer, 0), inner)
        width = self.step("b_s", width, "mm", "Width of roadway on this girder")
        weight = self._weight("γ_sur", "the surfacing", 23, 0.140)
        return self.step("g_s", weight * width * self.beams["surfacing"] / 1e6, "kN/m", "Surfacing")

    @cached_property
    def outstands(self) -> tuple[Array, Array]:
        """The slab beyond the web or the box, on the inner side and on the other."""
        stem = np.where(self.box, self.bottom, self.bw)
        inner = self.step("b_1", (self.S - stem) / 2, "mm", "Inner outstand of the slab")
        outer = self.step("b_2", self.overhang - stem / 2, "mm", "Outer outstand of the slab")
        return inner, np.where(self.exterior, outer, inner)

    @cached_property
    def flange(self) -> Array:
        """The effective width b of the slab."""
        l_0, whole = self.beams["sagging_length"], self.beams.given("whole_flange")
        inner, outer = (
            np.minimum(np.minimum(b, 0.2 * b + 0.1 * l_0), 0.2 * l_0) for b in self.outstands
        )
        width = np.where(self.box, self.bottom, self.bw) + inner + outer
        title = "Effective width of the slab"
        return np.where(
            whole,
            self.step("b", self.width, "mm", title, "AASHTO LRFD, 4.6.2.6.1"),
            self.step("b", width, "mm", title, "EN 1992-1-1:2004, Eq. 5.7"),
        )

    @cached_property
    def is_an_L(self) -> Mask:
        """Edge girders whose slab reaches out less than its own thickness."""
        return np.asarray(self.exterior & ~self.box & ~self.is_slab & (self.outstands[1] < self.t))
