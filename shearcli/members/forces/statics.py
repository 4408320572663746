"""What statics makes of the intervals between a table's stations.

The slope of M in an interval is its mean shear. Set against the shears at its ends, that shows
the table's sign for V, whether the load is uniform, and whether anything hides there.
"""

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.diagrams import Points, member_of, variant_of
from shearcli.members.runs import ends, spread, starts

TOLERANCE = 0.005  # of a diagram's largest shear: a smaller point load goes unseen
AGREEMENT = 0.3  # of the shears with the slopes of the moment, to be sure of their sign
HIDDEN = 0.05  # of the largest shear: by so much it may exceed that at both ends of an interval
JOINT = 50  # mm: stations as close as this may lie on two sides of a joint
ROUNDING = 1e6  # N·mm, of the moments in a table


class Intervals:
    """An entry for each interval that has a length. `start` is the row at which it starts."""

    def __init__(self, points: Points) -> None:
        opens = starts(points.diagram)
        self.start = at = np.flatnonzero(~ends(opens) & ends(starts(points.key)))
        self.member, self.concurrent = (
            member_of(points.diagram[at]),
            variant_of(points.diagram[at]) == 0,
        )
        self.dx, self.dV, self.dM = (v[at + 1] - v[at] for v in (points.x, points.V, points.M))
        self.V_start, self.V_end = points.V[at], points.V[at + 1]
        self.mean, self.load = (self.V_start + self.V_end) / 2, self.dV / self.dx
        self.largest = spread(np.maximum, np.abs(points.V), opens)[at]  # of its diagram
        self.first = starts(points.diagram[at])
        self.last = ends(self.first)
        self.alone = self.first & self.last

    def uniform(self, direction: Array) -> Mask:
        """Where V falls as in the neighbouring intervals, and M agrees with it."""
        slack = TOLERANCE * self.largest
        like_previous = self.first | (np.abs(self.dV - np.roll(self.load, 1) * self.dx) <= slack)
        like_next = self.last | (np.abs(self.dV - np.roll(self.load, -1) * self.dx) <= slack)
        steady = (like_previous & like_next & ~self.alone) | (np.abs(self.dV) <= slack)
        balanced = np.abs(self.dM / self.dx - direction[self.member] * self.mean) <= slack
        return np.asarray(steady & balanced)

    def hide_a_support(self, falling: Array) -> Mask:
        """Where V changes sign against the load on both sides. `falling` is the load's sense."""
        previous, following = np.roll(self.load, 1), np.roll(self.load, -1)
        beside = np.where([self.first, self.last], [following, previous], [previous, following])
        turns = (beside * self.dV < 0).all(axis=0) & (self.V_start * self.V_end < 0) & ~self.alone
        loaded = np.abs(beside).min(axis=0) * self.dx > HIDDEN * self.largest
        return np.asarray(turns & loaded & (falling[self.member] * self.dV > 0))

    def hide_a_shear(self) -> Mask:
        """Where M changes faster than the shear at either end allows."""
        most = np.maximum(np.abs(self.V_start), np.abs(self.V_end)) + HIDDEN * self.largest
        return np.asarray(self.concurrent & (np.abs(self.dM) - ROUNDING > most * self.dx))


class Statics:
    """What the diagrams say of each of `size` members.

    `direction` times the table's V gives dM/dx, and `sure` says whether the moments show that.
    `sags` is 1 if the load seems to act downwards, -1 if upwards, and else 0.
    """

    def __init__(self, points: Points, size: int) -> None:
        self._size, gaps = size, Intervals(points)
        work = self._total(gaps.member, gaps.mean * gaps.dM)
        least = AGREEMENT * np.abs(gaps.mean * gaps.dM) + 1e-4 * gaps.largest**2 * gaps.dx
        self.sure = np.abs(work) > self._total(gaps.member, least)
        rise, largest = self._rise_of_shear(points)
        # Where the moments do not tell, the load is taken to act downwards.
        self.direction = np.where(np.where(self.sure, work, -rise) < 0, -1.0, 1.0)
        telling = self.sure & (np.abs(rise) > 0.1 * largest)
        self.sags = np.where(telling, -np.sign(rise * self.direction), 0)
        self.uniform = np.zeros(len(points), dtype=bool)  # from each row to the next
        self.uniform[gaps.start] = gaps.uniform(self.direction)
        hidden = gaps.hide_a_support(self.direction * self.sags) | gaps.hide_a_shear()
        self.hiding = gaps.member[hidden & (gaps.dx > JOINT)]
        # The sums of |ΔM| and of |V| Δx agree if the table's units do.
        plain = gaps.concurrent & ~gaps.alone & (gaps.V_start * gaps.V_end >= 0)
        self.by_moment = float(np.abs(gaps.dM[plain]).sum())
        self.by_shear = float(np.abs(gaps.mean * gaps.dx)[plain].sum())

    def _total(self, member: Rows, values: Array) -> Array:
        return np.bincount(member, values, self._size).astype(np.float64)

    def _rise_of_shear(self, points: Points) -> tuple[Array, Array]:
        """Summed over each member's diagrams: the change of V from end to end, and the largest."""
        opens, V = starts(points.diagram), points.V
        first, member = np.flatnonzero(opens), member_of(points.diagram[opens])
        largest = np.maximum.reduceat(np.abs(V), first)
        return self._total(member, V[ends(opens)] - V[first]), self._total(member, largest)
