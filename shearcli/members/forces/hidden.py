"""What may hide between two stations of a table: a point load, a peak or a support.

While the load keeps its sense, V stays between its values at the two ends, and M between a
straight line and the two slopes from the ends. Those meet at a kink, as under one point load.
"""

from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.cases import COMPONENTS, FIRST_SET
from shearcli.members.forces.diagrams import CORNERS, FIRST_CORNER, Points, variant_of
from shearcli.members.forces.statics import TOLERANCE, Statics
from shearcli.members.runs import place_key, spread, starts

# The load in an interval. The first two are uniform, but FEW is too coarse for a control section.
# Under the other two, a station takes the worst forces that statics allows, or else the least.
UNIFORM, FEW, WORST, LEAST = range(4)
# Shares of the diagram's largest shear:
POINT_LOAD = 0.02  # from which a load that hides between two stations is checked for
SUPPORT = 0.05  # and a support
JOINT = 50  # mm: stations as close as this may lie on two sides of a joint
ROUNDING = 1e6, 10  # of the moments in a table in N·mm, and of its stations in mm


def with_both_sides_of_supports(points: Points, statics: Statics) -> tuple[Points, Rows]:
    """Adds the row that a station at a support lacks, and names the members that got one.

    It does so only where the load of the next interval, carried on, gives exactly the change in M.
    """
    gaps, sign = statics.gaps, statics.direction[statics.gaps.member]
    slack, slope = TOLERANCE * gaps.largest, sign * gaps.dM / gaps.dx
    balanced = np.abs(slope - gaps.mean) <= slack
    if not (gaps.concurrent & ~balanced).any():
        return points, gaps.member[:0]
    before, after = gaps.beside(np.where(balanced, gaps.dV / gaps.dx, np.nan)) * gaps.dx

    def fits(change: Array, mean: Array) -> Mask:
        pushes = (sign * (gaps.dV - change) > SUPPORT * gaps.largest) & statics.signed[gaps.member]
        return np.asarray(gaps.concurrent & pushes & (np.abs(mean - slope) <= slack))

    single = starts(points.key) & np.roll(starts(points.key), -1)
    at_end = fits(before, gaps.V_start + before / 2) & single[gaps.start + 1]
    at_start = fits(after, gaps.V_end - after / 2) & single[gaps.start] & ~at_end
    which = np.flatnonzero(at_end | at_start)
    twins = points.take((gaps.start + at_end)[which])
    V = np.where(at_end, gaps.V_start + before, gaps.V_end - after)[which]
    order = np.insert(
        np.arange(len(points)), gaps.start[which] + 1, len(points) + np.arange(len(which))
    )
    return points.joined(replace(twins, V=V)).take(order), gaps.member[which]


def other_bound(points: Points, *, of_V: bool = True) -> Rows:
    """For each row of an envelope, that with the other V or the other M. Any other is its own."""
    corner, rows = variant_of(points.diagram) - FIRST_CORNER, np.arange(len(points))
    paired = (corner >= 0) & (corner < len(CORNERS))
    if not paired.any():
        return rows
    count = spread(np.add, np.ones(len(rows), dtype=np.intp), starts(points.diagram))
    return np.asarray(rows + count * paired * ((corner ^ (1 + of_V)) - corner))


class Hidden:
    """For each row of `points`, about the interval from it to the next. V has the sign of dM/dx.

    `load` says what is known of its load. The kink lies `kink` beyond the row and `rise` above the
    straight line, or is NaN. `shows_load` marks the intervals whose kink is to be checked.
    Without `worst`, nothing is taken to hide.
    """

    def __init__(self, points: Points, statics: Statics, *, worst: bool) -> None:
        self._statics, self._gaps = statics, statics.gaps
        gaps, at, sign = statics.gaps, statics.gaps.start, statics.direction[statics.gaps.member]
        other = other_bound(points)
        # The shear at the start and at the end: of the diagram, and of an envelope's other bound.
        self._V, self._other = (
            sign * points.V[[r[at], r[at + 1]]] for r in (np.arange(len(other)), other)
        )
        self._slope, self._change = gaps.dM / gaps.dx, sign * gaps.dV
        self._largest = np.maximum(
            gaps.largest, spread(np.maximum, np.abs(self._other).max(axis=0), gaps.first)
        )
        jump = np.diff(points.V, append=0) * (np.diff(points.key, append=-1) == 0)
        self._jumps = sign * jump[[at - 1, at + 1]]  # just before the interval, and just after
        self._even = (np.abs(gaps.beside(gaps.dx) / gaps.dx - 1) < 0.02).any(axis=0)
        self._uniform, sparse, few = self._is_uniform(), self._coarse(2), self._coarse(5)
        self._uneven = self._shows_a_load()
        self.load = np.full(len(points), WORST if worst else LEAST, dtype=np.int8)
        self.kink, self.rise = np.full((2, len(points)), np.nan)
        self.shows_load = np.zeros(len(points), dtype=bool)
        uniform = self._uniform & ~(sparse & worst)
        if not worst:  # a bound of V may go with either bound of M
            uniform |= uniform[np.searchsorted(at, other_bound(points, of_V=False)[at])]
        self.load[at[uniform]] = np.where(few & worst, FEW, UNIFORM)[uniform]
        # The members whose forces may be less.
        self.bounded = np.flatnonzero(np.bincount(gaps.member[~uniform | few]))
        if worst:
            loaded = np.abs(self._change) > POINT_LOAD * self._largest
            # The moment of an envelope may follow its other bound of V.
            plain = self._uniform | self._uniform[np.searchsorted(at, other[at])]
            shows = (self._uneven & ~plain) | (
                loaded & np.where(gaps.concurrent | plain, sparse, few)
            )
            kinked = np.where(gaps.concurrent, ~uniform, shows)
            self.kink[at[kinked]], self.rise[at[kinked]] = (v[kinked] for v in self._kinks())
            self.shows_load[at] = kinked & shows

    def take_kinks(self, points: Points, envelopes: Points, theirs: "Hidden") -> None:
        """Gives each set of concurrent forces the kinks of its envelope.

        Its own shear jumps wherever the moving load changes sides, which shows no hidden load.
        """
        at = self._gaps.start[self._gaps.variant >= FIRST_SET]
        variant = variant_of(points.diagram[at])
        corner = FIRST_CORNER + (variant == FIRST_SET + 2 * COMPONENTS.index("M") + 1)
        place = place_key(points.diagram[at] - variant + corner, points.x[at])
        row = np.searchsorted(envelopes.key, place, "right") - 1
        found = envelopes.key[row] == place
        at, row = at[found], row[found]
        self.kink[at], self.rise[at] = theirs.kink[row], theirs.rise[row]
        self.shows_load[at] = theirs.shows_load[row]

    def _is_uniform(self) -> Mask:
        """Where M agrees with V, and V falls as in one neighbour and no faster than the other."""
        gaps, change, slack = self._gaps, self._change, TOLERANCE * self._gaps.largest
        balanced = np.abs(self._slope - self._V.mean(axis=0)) <= slack
        expected = gaps.beside(change / gaps.dx) * gaps.dx
        alike = np.abs(change - expected) <= slack
        lighter = (expected * change > 0) & (np.abs(change) < np.abs(expected))
        # The load may change at a support or a point load.
        apart = (gaps.beside(balanced) != 1) | (np.abs(self._jumps) > slack)
        steady = alike.any(axis=0) & (alike | lighter | apart).all(axis=0)
        return np.asarray(balanced & (steady | (np.abs(change) <= slack)))

    def _coarse(self, intervals: int) -> Mask:
        """Where a span has at most this many equal intervals, each of which may hold one load."""
        gaps, change = self._gaps, np.abs(self._change)
        long = gaps.dx > spread(np.add, gaps.dx, gaps.first) / (intervals + 0.5)
        steep = change > 2 * gaps.largest / (intervals + 0.7)
        return np.asarray(self._even & (long | steep) & (change > TOLERANCE * gaps.largest))

    def _shows_a_load(self) -> Mask:
        """Where V changes by more than a neighbour's load gives, or M does not agree with it."""
        gaps, least = self._gaps, POINT_LOAD * self._largest
        shows = gaps.concurrent & (np.abs(self._slope - self._V.mean(axis=0)) > least / 2)
        for start, end in (self._V, self._other):
            beside = gaps.beside((end - start) / gaps.dx) * gaps.dx * np.sign(end - start)
            shows |= np.abs(end - start) - np.fmax(np.fmin(*beside), 0) > least
        return np.asarray(shows & ~self._uniform)

    def _kinks(self) -> tuple[Array, Array]:
        gaps, (start, end), (other_start, other_end) = self._gaps, self._V, self._other
        # No case of an envelope rises faster than its largest V, or falls faster than its least.
        first, last = np.maximum(start, other_start), np.minimum(end, other_end)
        share = np.clip(np.nan_to_num((self._slope - last) / (first - last)), 0, 1)
        rise = (first - last) * share * (1 - share) * gaps.dx
        most = np.maximum(start - end + other_start - other_end, 0) * gaps.dx / 4
        # Its least moment is at worst the straight line, with the larger shear all along.
        least_moment = gaps.variant % 2 == 1
        share = np.where(least_moment, np.abs(start) > np.abs(end), share)
        rise = np.where(gaps.concurrent, rise, np.clip(rise, 0, most) * ~least_moment)
        return np.clip(share * gaps.dx, 1, gaps.dx - 1), rise

    def supports(self, h: Array, *, tendons: Mask, in_balance: bool) -> Rows:
        """The members in which a support may lie between two stations, so that V has no bound.

        Where the forces hold `tendons`, those push upwards too. A table that is not `in_balance`
        has been said not to obey statics.
        """
        gaps, slope, largest = self._gaps, self._slope, self._largest
        depths, shears = gaps.dx / h[gaps.member], np.vstack([self._V, self._other])
        signed, least = self._statics.signed[gaps.member], SUPPORT * largest
        slack = least + (ROUNDING[0] + ROUNDING[1] * largest) / gaps.dx
        steeper = np.abs(slope) > np.abs(shears).max(axis=0) + slack
        # In a rib or a girder of a deck, the slab takes a part of the change in M.
        flatter = (np.abs(slope) < np.abs(shears).min(axis=0)) & (slope * shears[0] > 0)
        slack = np.where(flatter & (depths < 4), slack + largest / 4, slack)
        outside = (slope > shears.max(axis=0) + slack) | (slope < shears.min(axis=0) - slack)

        rises = np.minimum(self._change, self._other[1] - self._other[0]) > least
        falls = np.minimum(self._change, self._jumps[1]) < -POINT_LOAD * largest
        turns = shears.min(axis=0) * shears.max(axis=0) < 0
        rises &= spread(np.logical_or, falls, gaps.first) & self._uneven
        rises &= turns | ((depths > 2) & ~tendons[gaps.member])
        # Few stations can miss a whole span, whose load then seems to stand near one of them.
        share = (slope - self._V[1]) / -self._change
        lopsided = gaps.concurrent & (np.abs(share - 0.5) > 0.25) & (-self._change > largest / 4)
        lopsided &= depths > 8

        # The faces of a column, or stations so close that a load between them bears on the support.
        across = rises & turns & (depths <= np.where(self._even, 0.25, 1))
        hides = steeper | (signed & (rises | (in_balance & (outside | lopsided))))
        # Where V has no sign, a valley in M with one row shows only one side of a support.
        valley = (slope < -least) & (gaps.beside(slope)[1] > least) & (self._jumps[1] == 0)
        hides |= ~signed & gaps.concurrent & valley & (depths > 2)
        return np.asarray(gaps.member[hides & ~across & (gaps.dx > JOINT)])
