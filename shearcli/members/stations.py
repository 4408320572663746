"""The stations that are checked: those of the table, and those added between them."""

from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.diagrams import Points, member_of, variant_of
from shearcli.members.runs import Parallel, ends, place_key, rows_of, spread, starts

TABLE, BOUNDARY, PEAK, CONTRAFLEXURE = range(4)  # why a station is there
TOLERANCE = 0.005  # of a diagram's largest shear: a smaller point load goes unseen
AGREEMENT = 0.3  # of the shears with the slopes of the moment, to be sure of their sign
HIDDEN = 0.05  # of the same: by so much the shear may exceed that at both ends of an interval
JOINT = 50  # mm: stations as close as this may lie on two sides of a joint
ROUNDING = 1e6  # N·mm, of the moments in a table
NEAREST = 1  # mm from a station, within which none is added


@dataclass
class Stations(Parallel):
    """Sorted by diagram and x. V has the sign of dM/dx, whatever sign the table gave it."""

    diagram: Rows
    x: Array
    V: Array
    M: Array
    N: Array
    N_high: Array
    T: Array
    reverses: Mask
    kind: Rows
    uniform: Mask  # the load from here to the next station
    added: Mask  # its forces are not those of a row of the table
    either_way: Mask  # it lies between shears of opposite signs, and may have either
    before: Mask  # at a boundary, it belongs to the zone that ends there

    @property
    def key(self) -> Rows:
        return place_key(self.diagram, self.x)

    @property
    def member(self) -> Rows:
        return member_of(self.diagram)

    @property
    def concurrent(self) -> Mask:
        return np.asarray(variant_of(self.diagram) == 0)

    def merged(self, *others: "Stations") -> "Stations":
        both = self.joined(*others)
        return both.take(np.argsort(both.key, kind="stable"))


@dataclass
class Statics:
    """What the diagrams say of each member."""

    direction: Array  # times the table's V, this gives dM/dx
    sure: Mask
    sags: Array  # 1 if the load seems to act downwards, -1 if upwards, else 0
    hiding: Rows  # the members whose shear must be larger between two stations than at them
    by_moment: float  # the sums of |ΔM| and of |V| Δx, which agree if the units do
    by_shear: float


def stations_of(points: Points, members: int) -> tuple[Stations, Statics]:
    opens = starts(points.diagram)
    at = np.flatnonzero(~ends(opens) & ends(starts(points.key)))  # intervals with a length
    member, V, M = member_of(points.diagram), points.V, points.M
    dx, dV, dM, mean = (
        points.x[at + 1] - points.x[at],
        V[at + 1] - V[at],
        M[at + 1] - M[at],
        (V[at + 1] + V[at]) / 2,
    )

    def total(values: Array, rows: Rows = at) -> Array:
        return np.bincount(member[rows], values, members).astype(np.float64)

    work, largest = total(mean * dM), spread(np.maximum, np.abs(V), opens)
    sure = np.abs(work) > AGREEMENT * total(np.abs(mean * dM)) + 1e-4 * total(largest[at] ** 2 * dx)
    first, last = np.flatnonzero(opens), np.flatnonzero(ends(opens))
    rise = total(V[last] - V[first], first)
    # Where the moments do not tell, the load is taken to act downwards.
    direction = np.where(np.where(sure, work, -rise) < 0, -1.0, 1.0)
    sags = np.where(
        sure & (np.abs(rise) > 0.1 * total(largest[first], first)), -np.sign(rise * direction), 0
    )

    slack, slope = TOLERANCE * largest[at], dV / dx
    new = starts(points.diagram[at])
    like_previous = new | (np.abs(dV - np.roll(slope, 1) * dx) <= slack)
    like_next = ends(new) | (np.abs(dV - np.roll(slope, -1) * dx) <= slack)
    steady = (like_previous & like_next & ~(new & ends(new))) | (np.abs(dV) <= slack)
    uniform, no = np.zeros(len(V), dtype=bool), np.zeros(len(V), dtype=bool)
    uniform[at] = steady & (np.abs(dM / dx - direction[member[at]] * mean) <= slack)
    stations = Stations(
        points.diagram, points.x, V * direction[member], M, points.N, points.N_high, points.T,
        points.reverses, np.full(len(V), TABLE, dtype=np.int8), uniform, no, no, no,
    )  # fmt: skip
    telling = stations.concurrent[at] & ~(new & ends(new)) & (V[at] * V[at + 1] >= 0)
    sums = float(np.abs(dM[telling]).sum()), float(np.abs(mean * dx)[telling].sum())
    # A shear that turns against the load on both sides has passed a support.
    beside = (
        np.where(new, np.roll(slope, -1), np.roll(slope, 1)),
        np.where(ends(new), np.roll(slope, 1), np.roll(slope, -1)),
    )
    turns = (
        (beside[0] * dV < 0) & (beside[1] * dV < 0) & (V[at] * V[at + 1] < 0) & ~(new & ends(new))
    )
    larger, margin = np.maximum(np.abs(V[at]), np.abs(V[at + 1])), HIDDEN * largest[at]
    hidden = (
        turns
        & (np.abs(beside).min(axis=0) * dx > margin)
        & (direction[member[at]] * dV * sags[member[at]] > 0)
    )
    hidden |= stations.concurrent[at] & (np.abs(dM) - ROUNDING > (larger + margin) * dx)
    return stations, Statics(direction, sure, sags, member[at[hidden & (dx > JOINT)]], *sums)


def between(s: Stations, at: Rows, x: Array, kind: int) -> Stations:
    """The forces at `x`, between the stations `at` and the next.

    Unless the load there is uniform, a point load may lie anywhere between them.
    """
    a, b = s.take(at), s.take(at + 1)
    dx, t = b.x - a.x, x - a.x
    chord = a.M + (b.M - a.M) * t / dx
    parabola = chord - (b.V - a.V) * t * (dx - t) / (2 * dx)
    from_a, from_b = a.M + a.V * t, b.M - b.V * (dx - t)
    tent = np.where(a.V > b.V, np.minimum(from_a, from_b), np.maximum(from_a, from_b))
    balanced = ((b.M - a.M) / dx - a.V) * ((b.M - a.M) / dx - b.V) < 0
    worst = np.where(a.concurrent & balanced & (np.abs(tent) > np.abs(chord)), tent, chord)
    larger = np.where(np.abs(a.V) >= np.abs(b.V), a.V, b.V)
    return replace(
        a,
        x=x,
        V=np.where(a.uniform, a.V + (b.V - a.V) * t / dx, larger),
        M=np.where(a.uniform, parabola, worst),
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
    found = between(s, at[~exact] - (not after), x[~exact], kind)
    if not exact.any():
        return found
    both = there.joined(found)
    return both.take(np.argsort(np.argsort(~exact, kind="stable")))


def within(s: Stations, diagram: Rows, x: Array) -> Mask:
    """Whether each place lies strictly between the ends of its diagram."""
    first, last = (
        np.searchsorted(s.diagram, diagram),
        np.searchsorted(s.diagram, diagram, "right") - 1,
    )
    return np.asarray((x > s.x[first] + 1 / 5) & (x < s.x[last] - 1 / 5))


def with_peaks(s: Stations) -> Stations:
    """Adds the peak of the moment wherever the shear changes sign between two stations."""
    same = ~ends(starts(s.diagram))
    at = np.flatnonzero(same & s.concurrent & (s.V * np.roll(s.V, -1) < 0))
    dx, V_a, V_b = s.x[at + 1] - s.x[at], s.V[at], s.V[at + 1]
    t = np.where(s.uniform[at], V_a * dx, s.M[at + 1] - s.M[at] - V_b * dx) / (V_a - V_b)
    inside = (t > NEAREST) & (t < dx - NEAREST)
    if not inside.any():
        return _with_crests(s)
    peaks = between(s, at[inside], s.x[at[inside]] + t[inside], PEAK)
    loaded, tent = ~peaks.uniform, s.M[at[inside]] + (V_a * t)[inside]
    peaks.either_way[:] = False
    peaks.M = np.where(loaded & (tent * V_a[inside] > 0), tent, peaks.M)
    left = replace(peaks, V=np.where(loaded, V_a[inside], 0))
    return _with_crests(s.merged(left, replace(peaks, V=V_b[inside]).take(loaded)))


def _with_crests(s: Stations) -> Stations:
    """Adds the top of the parabola through each highest sagging moment of an envelope."""
    if s.concurrent.all():
        return s
    opens, rise = starts(s.diagram), np.diff(s.M, prepend=0, append=0)
    at = np.flatnonzero(
        ~(s.concurrent | opens | ends(opens)) & (s.M > 0) & (rise[:-1] >= 0) & (rise[1:] <= 0)
    )
    left, right = s.x[at] - s.x[at - 1], s.x[at + 1] - s.x[at]
    curve = (rise[at + 1] / right - rise[at] / left) / (left + right)
    slope = rise[at] / left + curve * left
    t = -slope / (2 * curve)
    inside = (
        (np.minimum(left, right) > NEAREST)
        & (np.abs(t) > NEAREST)
        & (slope * t / 2 > TOLERANCE * s.M[at])
    )
    at, t = at[inside], t[inside]
    crests = between(s, at - (t < 0), s.x[at] + t, PEAK)
    return s.merged(replace(crests, M=s.M[at] + slope[inside] * t / 2))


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
    """For each station's diagram: how far the load is uniform from the start, and the end."""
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
