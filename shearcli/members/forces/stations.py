"""The stations that are checked: those of the table, and those added between them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.diagrams import Points, member_of, variant_of
from shearcli.members.forces.statics import TOLERANCE, Statics
from shearcli.members.runs import Parallel, ends, place_key, rows_of, spread, starts

TABLE, BOUNDARY, PEAK, CONTRAFLEXURE = range(4)  # why a station is there
NEAREST = 1  # mm from a station, within which none is added


@dataclass
class Stations(Parallel):
    """The forces along diagrams, sorted by diagram and x. V has the sign of dM/dx."""

    diagram: Rows
    x: Array
    V: Array
    M: Array
    N: Array
    N_high: Array
    T: Array
    reverses: Mask
    kind: NDArray[np.int8]
    uniform: Mask  # the load from here to the next station
    added: Mask  # its forces are not those of a row of the table
    either_way: Mask  # it lies between shears of opposite signs, and may have either
    before: Mask  # at a boundary, it belongs to the zone that ends there

    @property
    def key(self) -> Rows:
        """One integer that sorts the stations by diagram and x."""
        return place_key(self.diagram, self.x)

    @property
    def member(self) -> Rows:
        """The member of each station."""
        return member_of(self.diagram)

    @property
    def concurrent(self) -> Mask:
        """Where the forces act together, which those of an envelope need not."""
        return np.asarray(variant_of(self.diagram) == 0)

    def merged(self, *others: "Stations") -> "Stations":
        """These stations and the others, in order."""
        both = self.joined(*others)
        return both.take(np.argsort(both.key, kind="stable"))


def table_stations(points: Points, statics: Statics) -> Stations:
    """The table's own stations, with the sign of dM/dx on their shears."""
    V, no = (
        points.V * statics.direction[member_of(points.diagram)],
        np.zeros(len(points), dtype=bool),
    )
    forces = V, points.M, points.N, points.N_high, points.T, points.reverses
    kind = np.full(len(V), TABLE, dtype=np.int8)
    return Stations(points.diagram, points.x, *forces, kind, statics.uniform, no, no, no)


def _moment_between(a: Stations, b: Stations, x: Array) -> Array:
    """A parabola under a uniform load; else the worse of a straight line and one point load."""
    dx, t = b.x - a.x, x - a.x
    line, slope = a.M + (b.M - a.M) * t / dx, (b.M - a.M) / dx
    parabola = line - (b.V - a.V) * t * (dx - t) / (2 * dx)
    from_a, from_b = a.M + a.V * t, b.M - b.V * (dx - t)
    tent = np.where(a.V > b.V, np.minimum(from_a, from_b), np.maximum(from_a, from_b))
    one_load = a.concurrent & ((slope - a.V) * (slope - b.V) < 0)
    worse = np.where(one_load & (np.abs(tent) > np.abs(line)), tent, line)
    return np.where(a.uniform, parabola, worse)


def between(s: Stations, at: Rows, x: Array, kind: int) -> Stations:
    """The forces at `x`, between the stations `at` and the next.

    Unless the load there is uniform, a point load may lie anywhere between them.
    """
    a, b = s.take(at), s.take(at + 1)
    larger = np.where(np.abs(a.V) >= np.abs(b.V), a.V, b.V)
    return replace(
        a,
        x=x,
        V=np.where(a.uniform, a.V + (b.V - a.V) * (x - a.x) / (b.x - a.x), larger),
        M=_moment_between(a, b, x),
        N=np.minimum(a.N, b.N),
        N_high=np.maximum(a.N_high, b.N_high),
        T=np.maximum(np.abs(a.T), np.abs(b.T)),
        reverses=a.reverses | b.reverses,
        kind=np.full(len(at), kind, dtype=np.int8),
        added=np.ones(len(at), dtype=bool),
        either_way=(~a.uniform & (a.V * b.V < 0)) | a.either_way | b.either_way,
        before=np.zeros(len(at), dtype=bool),
    )


def at_places(s: Stations, diagram: Rows, x: Array, kind: int, *, after: bool = False) -> Stations:
    """The forces at places within the diagrams; of two rows there, the first unless `after`."""
    key, wanted = s.key, place_key(diagram, x)
    at = np.searchsorted(key, wanted, "right") - 1 if after else np.searchsorted(key, wanted)
    exact = key[at] == wanted
    there = s.take(at[exact])
    there.kind[:] = kind
    added = between(s, at[~exact] - (not after), x[~exact], kind)
    if not exact.any():
        return added
    both = there.joined(added)
    return both.take(np.argsort(np.argsort(~exact, kind="stable")))


def within(s: Stations, diagram: Rows, x: Array) -> Mask:
    """Whether each place lies strictly between the ends of its diagram."""
    first = np.searchsorted(s.diagram, diagram)
    last = np.searchsorted(s.diagram, diagram, "right") - 1
    return np.asarray((x > s.x[first] + 1 / 5) & (x < s.x[last] - 1 / 5))


def with_peaks(s: Stations) -> Stations:
    """Adds the peak of the moment wherever the shear changes sign between two stations.

    Under a uniform load the shear is 0 there. Otherwise the peak lies under a point load, where
    the slopes from both stations meet, and has the shear of each.
    """
    at = np.flatnonzero(~ends(starts(s.diagram)) & s.concurrent & (s.V * np.roll(s.V, -1) < 0))
    dx, V_a, V_b = s.x[at + 1] - s.x[at], s.V[at], s.V[at + 1]
    offset = np.where(s.uniform[at], V_a * dx, s.M[at + 1] - s.M[at] - V_b * dx) / (V_a - V_b)
    inside = (offset > NEAREST) & (offset < dx - NEAREST)
    if not inside.any():
        return s
    at, offset, V_a, V_b = at[inside], offset[inside], V_a[inside], V_b[inside]
    peaks = between(s, at, s.x[at] + offset, PEAK)
    point_load, tent = ~peaks.uniform, s.M[at] + V_a * offset
    peaks.either_way[:] = False
    peaks.M = np.where(point_load & (tent * V_a > 0), tent, peaks.M)
    before, after = replace(peaks, V=np.where(point_load, V_a, 0)), replace(peaks, V=V_b)
    return s.merged(before, after.take(point_load))


def with_crests(s: Stations) -> Stations:
    """Adds the top of the parabola through each highest sagging moment of an envelope."""
    if s.concurrent.all():
        return s
    opens, rise = starts(s.diagram), np.diff(s.M, prepend=0, append=0)
    inner = ~(s.concurrent | opens | ends(opens))
    at = np.flatnonzero(inner & (s.M > 0) & (rise[:-1] >= 0) & (rise[1:] <= 0))
    left, right = s.x[at] - s.x[at - 1], s.x[at + 1] - s.x[at]
    curve = (rise[at + 1] / right - rise[at] / left) / (left + right)
    slope = rise[at] / left + curve * left
    offset = -slope / (2 * curve)
    gain = slope * offset / 2
    counts = (np.minimum(left, right) > NEAREST) & (np.abs(offset) > NEAREST)
    counts &= gain > TOLERANCE * s.M[at]
    at, offset = at[counts], offset[counts]
    crests = between(s, at - (offset < 0), s.x[at] + offset, PEAK)
    return s.merged(replace(crests, M=s.M[at] + gain[counts]))


def with_boundaries(s: Stations, member: Rows, x: Array) -> Stations:
    """Adds a station on each side of these places, which are sorted by member."""
    diagrams = s.diagram[starts(s.diagram)]
    which, place = rows_of(member, member_of(diagrams))
    inside = within(s, diagrams[which], x[place])
    diagram, x = diagrams[which[inside]], x[place[inside]]
    if not len(x):
        return s
    left = right = at_places(s, diagram, x, BOUNDARY)
    key, places = s.key, left.key
    replaced = places[np.minimum(np.searchsorted(places, key), len(places) - 1)] == key
    if replaced.any():
        s, right = s.take(~replaced), at_places(s, diagram, x, BOUNDARY, after=True)
    return s.merged(replace(left, before=np.ones(len(x), dtype=bool)), right)


def uniform_reach(s: Stations) -> tuple[Array, Array]:
    """For each station's diagram, the x up to which the load is uniform from each end.

    Neither passes the middle of the member.
    """
    opens = starts(s.diagram)
    next_x, jump = np.roll(s.x, -1), np.abs(np.roll(s.V, -1) - s.V)
    steady = np.where(
        next_x > s.x, s.uniform, jump <= TOLERANCE * spread(np.maximum, np.abs(s.V), opens)
    )
    breaks = ~steady & ~ends(opens)
    middle = (spread(np.minimum, s.x, opens) + spread(np.maximum, s.x, opens)) / 2
    return (
        spread(np.minimum, np.where(breaks, np.minimum(s.x, middle), middle), opens),
        spread(np.maximum, np.where(breaks, np.maximum(next_x, middle), middle), opens),
    )
