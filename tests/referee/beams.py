"""What a beam and its loads are. Places along it are in m, and cells in the manual's units."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

HAIR = 1e-4  # m: how far a station stands off a load, a support or a boundary
LOSSES = ("loss_As", "loss_Asw", "spalling")


@dataclass(frozen=True)
class Zone:
    """A stretch with cells of its own. A pair of values varies linearly over it."""

    start: float
    end: float
    cells: dict


@dataclass(frozen=True)
class Case:
    """Downward loads: (start, end, kN/m) for each patch, and (x, kN) for each point load."""

    patches: tuple = ()
    points: tuple = ()

    def times(self, factor):
        return Case(
            tuple((start, end, float(factor * w)) for start, end, w in self.patches),
            tuple((x, float(factor * load)) for x, load in self.points),
        )

    def changes(self):
        """Where the load stops being uniform."""
        return [x for x, _ in self.points] + [x for patch in self.patches for x in patch[:2]]


@dataclass(frozen=True)
class Beam:
    """A member, which has cases, or a girder, which has a vehicle."""

    length: float
    supports: tuple
    cells: dict
    zones: tuple = ()
    clamps: tuple = ()
    model: str = "loa-2"
    cases: tuple = ()
    envelope: bool = False
    vehicle: str = ""
    seed: int = 0
    traits: tuple = field(default=(), compare=False)

    def value(self, column, x, blank=np.nan):
        """A column's value at each x."""
        values = np.full(np.shape(x), self.cells.get(column, blank), float)
        for zone in self.zones:
            if column in zone.cells:
                ends = np.broadcast_to(zone.cells[column], 2)
                inside = (x >= zone.start) & (x <= zone.end)
                values = np.where(inside, np.interp(x, (zone.start, zone.end), ends), values)
        return values

    def slope(self, column, x):
        """How fast a depth grows with x, as a tangent."""
        slopes = np.zeros(np.shape(x))
        for zone in self.zones:
            if column in zone.cells:
                first, last = np.broadcast_to(zone.cells[column], 2)
                inside = (x >= zone.start) & (x <= zone.end)
                slopes[inside] = (last - first) / (zone.end - zone.start) / 1000
        return slopes

    def boundaries(self, column=None):
        """The ends of the zones, or of those that fill one column."""
        zones = [zone for zone in self.zones if column is None or column in zone.cells]
        return sorted({x for zone in zones for x in (zone.start, zone.end)})

    def gross(self, x):
        """The area, the depth to the centroid and the second moment of area, in mm."""
        h, bw = self.value("h", x), self.value("bw", x)
        hf, h_tens = self.cells.get("hf", 0), self.cells.get("h_tens", 0)
        parts = [
            (bw, h, h / 2),
            (self.cells.get("b", bw) - bw, hf, hf / 2),
            (self.cells.get("b_tens", bw) - bw, h_tens, h - h_tens / 2),
        ]
        area = sum(b * t for b, t, _ in parts)
        centroid = sum(b * t * y for b, t, y in parts) / area
        inertia = sum(b * t**3 / 12 + b * t * (y - centroid) ** 2 for b, t, y in parts)
        return area, centroid, inertia

    def spans(self):
        """The start and end of each span, and of any cantilever."""
        return list(pairwise(sorted({0, self.length, *self.supports})))

    def stations(self, parts, marks=()):
        """Equal parts of each span, with a station just either side of everything that changes."""
        marks = np.array([0, self.length, *self.supports, *self.boundaries(), *marks])
        even = np.concatenate([np.linspace(*span, parts + 1) for span in self.spans()])
        even = even[np.abs(even[:, None] - marks).min(axis=1) > 2 * HAIR]
        x = np.unique(np.concatenate([even, marks - HAIR, marks + HAIR]).round(8))
        return x[(x > 0) & (x < self.length)]
