"""The stations that are checked: those of the table, and those added between them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.diagrams import Points, member_of, variant_of
from shearcli.members.forces.hidden import FEW, LEAST, WORST, Hidden
from shearcli.members.forces.statics import TOLERANCE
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
    load: NDArray[np.int8]  # what is known of it from here to the next station
    zero_x: Array  # a place up to which either face may be in tension, in the table's interval
    M_line: Array  # at an added station, the other bound of its moment; else 0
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

    @property
    def uniform(self) -> Mask:
        """Where the load from here to the next station is uniform."""
        return np.asarray(self.load <= FEW)

    @property
    def steady(self) -> Mask:
        """Where no point load stands between a station and the next of its diagram."""
        opens, jump = starts(self.diagram), np.abs(np.roll(self.V, -1) - self.V)
        small = jump <= TOLERANCE * spread(np.maximum, np.abs(self.V), opens)
        return np.where(np.roll(self.x, -1) > self.x, self.uniform, small) & ~ends(opens)

    def merged(self, *others: "Stations") -> "Stations":
        """These stations and the others, in order."""
        both = self.joined(*others)
        return both.take(np.argsort(both.key, kind="stable"))


def table_stations(points: Points, direction: Array, hidden: Hidden) -> Stations:
    """The table's own stations, with the sign of dM/dx on their shears."""
    x, M, no = points.x, points.M, np.zeros(len(points), dtype=bool)
    forces = points.V * direction[member_of(points.diagram)], M, points.N, points.N_high, points.T
    M_next, kind = np.roll(M, -1), np.full(len(M), TABLE, dtype=np.int8)
    on_the_line = np.nan_to_num(M / (M - M_next)) * (np.roll(x, -1) - x)
    zero_x = x + np.where((M * M_next > 0) | np.isnan(hidden.kink), hidden.kink, on_the_line)
    bounds = hidden.load, zero_x, np.zeros(len(M))
    return Stations(points.diagram, x, *forces, points.reverses, kind, *bounds, no, no, no)


def between(s: Stations, at: Rows, x: Array, kind: int, hidden: Hidden | None = None) -> Stations:
    """The forces at `x`, between the stations `at` and the next.

    Unless the load there is uniform, they are bounds. With `hidden`, `s` is the table itself.
    """
    a, b = s.take(at), s.take(at + 1)
    dx, t = b.x - a.x, x - a.x
    kink, rise = (hidden.kink[at], hidden.rise[at]) if hidden else np.full((2, len(at)), np.nan)
    # The shear of one end can last only as far as the kink, or the mean would be another.
    shares = np.where(a.concurrent, np.fmin([kink / t, (dx - kink) / (dx - t)], 1), 1)
    from_a, from_b = b.V + (a.V - b.V) * shares[0], a.V + (b.V - a.V) * shares[1]
    worst, least = a.load == WORST, np.clip(0, np.minimum(a.V, b.V), np.maximum(a.V, b.V))
    V = np.where(worst, np.where(np.abs(from_a) >= np.abs(from_b), from_a, from_b), least)

    line, bulge = a.M + (b.M - a.M) * t / dx, (a.V - b.V) * t * (dx - t) / (2 * dx)
    tent = line + rise * np.minimum(t / kink, (dx - t) / (dx - kink))
    M = np.where(np.isnan(tent), line + worst * np.maximum(bulge, 0), tent)
    M = np.where((M * line > 0) & (np.abs(line) > np.abs(M)), line, M)
    return replace(
        a,
        x=x,
        V=np.where(a.uniform, a.V + (b.V - a.V) * t / dx, V),
        M=np.where(a.uniform & np.isnan(tent), line + bulge, M),
        M_line=np.where(np.isnan(tent), 0, line),
        N=np.minimum(a.N, b.N),
        N_high=np.maximum(a.N_high, b.N_high),
        T=np.maximum(np.abs(a.T), np.abs(b.T)),
        reverses=a.reverses | b.reverses,
        kind=np.full(len(at), kind, dtype=np.int8),
        added=np.ones(len(at), dtype=bool),
        either_way=(worst & (a.V * b.V < 0)) | a.either_way | b.either_way,
        before=np.zeros(len(at), dtype=bool),
    )


def at_places(
    s: Stations,
    diagram: Rows,
    x: Array,
    kind: int,
    hidden: Hidden | None = None,
    *,
    after: bool = False,
) -> Stations:
    """The forces at places within the diagrams; of two rows there, the first unless `after`."""
    key, wanted = s.key, place_key(diagram, x)
    at = np.searchsorted(key, wanted, "right") - 1 if after else np.searchsorted(key, wanted)
    exact = key[at] == wanted
    there = s.take(at[exact])
    there.kind[:] = kind
    added = between(s, at[~exact] - (not after), x[~exact], kind, hidden)
    if not exact.any():
        return added
    both = there.joined(added)
    return both.take(np.argsort(np.argsort(~exact, kind="stable")))


def within(s: Stations, diagram: Rows, x: Array) -> Mask:
    """Whether each place lies strictly between the ends of its diagram."""
    first = np.searchsorted(s.diagram, diagram)
    last = np.searchsorted(s.diagram, diagram, "right") - 1
    return np.asarray((x > s.x[first] + 1 / 5) & (x < s.x[last] - 1 / 5))


def with_added(table: Stations, hidden: Hidden, member: Rows, x: Array) -> Stations:
    """The table's stations, the peaks and kinks between them, and both sides of these places.

    The places are sorted by member.
    """
    inner = _peaks(table).joined(_kinks(table, hidden), _crests(table, hidden))
    diagrams = table.diagram[starts(table.diagram)]
    which, place = rows_of(member, member_of(diagrams))
    inside = within(table, diagrams[which], x[place])
    if not inside.any():
        return table.merged(inner) if len(inner) else table
    places = table, diagrams[which[inside]], x[place[inside]], BOUNDARY, hidden
    left = right = at_places(*places)

    def at_a_boundary(s: Stations) -> Mask:
        keys = left.key
        return np.asarray(keys[np.minimum(np.searchsorted(keys, s.key), len(keys) - 1)] == s.key)

    if (replaced := at_a_boundary(table)).any():
        table, right = table.take(~replaced), at_places(*places, after=True)
    inner = inner.take(~(at_a_boundary(inner) & inner.uniform))
    return table.merged(replace(left, before=np.ones(len(left), dtype=bool)), right, inner)


def _peaks(s: Stations) -> Stations:
    """The peak of the moment, where the shear of a uniform load is 0 between two stations."""
    at = np.flatnonzero(s.uniform & s.concurrent & (s.V * np.roll(s.V, -1) < 0))
    dx = s.x[at + 1] - s.x[at]
    offset = dx * s.V[at] / (s.V[at] - s.V[at + 1])
    inside = (offset > NEAREST) & (offset < dx - NEAREST)
    peaks = between(s, at[inside], (s.x[at] + offset)[inside], PEAK)
    return replace(peaks, V=np.zeros(len(peaks)))


def _kinks(s: Stations, hidden: Hidden) -> Stations:
    """The place of one point load, with the larger shear of the two ends or, if V turns, each."""
    turns = s.V * np.roll(s.V, -1) < 0
    at = np.flatnonzero((hidden.shows_load | turns) & (hidden.kink >= NEAREST))
    kinks, turns = between(s, at, s.x[at] + hidden.kink[at], PEAK, hidden), turns[at]
    kinks.either_way[:] = False
    before = replace(kinks, V=np.where(turns, s.V[at], kinks.V))
    return before.joined(replace(kinks, V=s.V[at + 1]).take(turns))


def _crests(s: Stations, hidden: Hidden) -> Stations:
    """The top of the parabola through each highest sagging moment of an envelope."""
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
    crests = replace(crests, M=s.M[at] + gain[counts])
    return crests.take(~hidden.shows_load[at - (offset < 0)] & (crests.load != LEAST))


def uniform_reach(s: Stations) -> tuple[Array, Array]:
    """For each station's diagram, the x up to which the load is shown to be uniform from each end.

    Neither passes the middle of the member.
    """
    opens, next_x = starts(s.diagram), np.roll(s.x, -1)
    breaks = (~s.steady | ((s.load == FEW) & (next_x > s.x))) & ~ends(opens)
    middle = (spread(np.minimum, s.x, opens) + spread(np.maximum, s.x, opens)) / 2
    return (
        spread(np.minimum, np.where(breaks, np.minimum(s.x, middle), middle), opens),
        spread(np.maximum, np.where(breaks, np.maximum(next_x, middle), middle), opens),
    )
