"""Reads a table's moment diagrams: the face to check at each station, and its region.

A region is a stretch in which neither M nor V changes sign. A station at which one of them is 0
belongs to the regions on both its sides. So this works on sides: station i has side 2i just
before it, and side 2i + 1 just after it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.hidden import LEAST
from shearcli.members.forces.stations import CONTRAFLEXURE, Stations, at_places, within
from shearcli.members.runs import Parallel, ends, place_key, ranges, spread, starts
from shearcli.members.sections.states import ZERO, negligible_moment


@dataclass
class Regions(Parallel):
    """The region of each side of each station, or of each section that is checked."""

    face: Rows  # 1 sagging, -1 hogging, 0 where there is no moment at all
    span: Array  # max|M| of the region, over max|V| of the stretch of uniform load within it
    by_paper: Array  # and over that of the whole region
    peak: Array  # max|M|
    cut: Mask  # it sags, and is still rising where the member ends


class Contraflexures(NamedTuple):
    """The points at which the face in tension changes."""

    side: Rows  # the last before each point
    diagram: Rows
    reach: Array  # the x that lies d before each point, and the x that lies d after it
    shear: Array  # |V| at the point, or 0 where that is not known


def moment_signs(s: Stations) -> Rows:
    """1 where the moment sags, -1 where it hogs, and 0 where it is negligible."""
    return _signs(s.M, negligible_moment(spread(np.maximum, np.abs(s.M), starts(s.diagram))))


def faces_to_check(
    s: Stations, signs: Rows, depth: Array, *, as_published: bool
) -> tuple[Stations, Rows, Regions, Mask]:
    """The sections to check, given the face of each station and its d.

    Returns the stations, with new ones at the end. Then, for each section: its station, its
    region, and whether its face is the one beyond a point of contraflexure.
    """
    face = _on_both_sides(signs, starts(s.diagram))
    points = _contraflexures(s, face, depth)
    regions = _regions(s, signs, face, points, as_published=as_published)
    sides = _own_sides(regions)
    near, near_sides = _within_reach(s, regions.face, points)
    added, added_sides = _at_reach(s, points)
    station = np.concatenate([sides // 2, near, len(s) + np.arange(len(added))])
    chosen = regions.take(np.concatenate([sides, near_sides, added_sides]))
    return s.joined(added), station, chosen, np.arange(len(station)) >= len(sides)


def _signs(values: Array, least: Array) -> Rows:
    return np.asarray((values > least).view(np.int8) - (values < -least).view(np.int8))


def _on_both_sides(signs: Rows, opens: Mask) -> Rows:
    """The sign on each side of each station. A zero takes the sign of that side's neighbour."""
    before = np.where(opens, 0, np.roll(signs, 1))
    after = np.where(ends(opens), 0, np.roll(signs, -1))
    sides = np.empty(2 * len(signs), dtype=np.int8)
    sides[0::2] = np.where(signs != 0, signs, np.where(before != 0, before, after))
    sides[1::2] = np.where(signs != 0, signs, np.where(after != 0, after, before))
    return np.asarray(sides)


def _regions(
    s: Stations, signs: Rows, face: Rows, points: Contraflexures, *, as_published: bool
) -> Regions:
    opens = starts(s.diagram)
    shears = _signs(s.V * ~s.either_way, ZERO * spread(np.maximum, np.abs(s.V), opens))
    opens_region = starts(np.repeat(s.diagram, 2)) | starts(face)
    opens_region |= starts(_on_both_sides(shears, opens))

    def largest(values: Array | Mask) -> Array:
        return spread(np.maximum, np.repeat(values, 2), opens_region)

    # A point load beside a support must not shorten the span of the beam beyond it.
    opens_stretch, V = opens_region.copy(), np.repeat(np.abs(s.V), 2)
    opens_stretch[2::2] |= ~s.steady[:-1] & (not as_published)
    for side in (points.side, points.side + 1):
        V[side] = np.maximum(V[side], points.shear)
    rising = (opens & (np.roll(s.M, -1) < s.M)) | (ends(opens) & (np.roll(s.M, 1) < s.M))
    peak, cut = largest(np.abs(s.M)), largest(rising & (moment_signs(s) > 0) & (signs > 0))
    span, by_paper = (peak / spread(np.maximum, V, run) for run in (opens_stretch, opens_region))
    return Regions(face, span, by_paper, peak, cut > 0)


def _own_sides(regions: Regions) -> Rows:
    """Both sides of a station whose face changes; of any other, that with the longer span."""
    before = np.arange(0, len(regions), 2)
    changes = regions.face[0::2] != regions.face[1::2]
    longer_after = ~changes & (regions.span[1::2] > regions.span[0::2])
    return np.concatenate([before + longer_after, before[changes] + 1])


def _contraflexures(s: Stations, face: Rows, depth: Array) -> Contraflexures:
    same_diagram = ~starts(np.repeat(s.diagram, 2))[1:]
    side = np.flatnonzero(same_diagram & (face[1:] * face[:-1] < 0))
    before, after = side // 2, (side + 1) // 2
    zero = np.where(before == after, s.x[before], _zero_of_moment(s, before, after))
    # Unless the load is uniform, the point lies anywhere from there to another estimate.
    other = np.where((before == after) & ~s.added[before], np.nan, s.zero_x[before])
    d, (V_a, V_b) = np.maximum(depth[before], depth[after]), s.V[[before, after]]
    reach = np.array([np.fmin(zero, other) - d, np.fmax(zero, other) + d])
    share = np.nan_to_num((zero - s.x[before]) / (s.x[after] - s.x[before]))
    shear = np.where(s.uniform[before], np.abs(V_a + (V_b - V_a) * share), 0)
    shear = np.where(s.load[before] == LEAST, np.maximum(np.abs(V_a), np.abs(V_b)), shear)
    return Contraflexures(side, s.diagram[before], reach, shear * (s.x[after] > s.x[before]))


def _zero_of_moment(s: Stations, at: Rows, to: Rows) -> Array:
    """Where M is 0 between two stations, on a parabola if the load is uniform, else on a line."""
    dx, M_a, M_b = s.x[to] - s.x[at], s.M[at], s.M[to]
    curve = np.where(s.uniform[at], (s.V[to] - s.V[at]) * dx / 2, 0)
    slope = M_b - M_a - curve
    # The root of M_a + slope u + curve u² at which M goes from M_a towards M_b.
    root = np.sign(M_b - M_a) * np.sqrt(np.maximum(slope**2 - 4 * curve * M_a, 0))
    return np.asarray(s.x[at] + dx * np.clip(np.nan_to_num(-2 * M_a / (slope + root)), 0, 1))


def _within_reach(s: Stations, face: Rows, points: Contraflexures) -> tuple[Rows, Rows]:
    """The stations within d of a point that lack its other face, and the side that has it."""
    key, (low, high) = s.key, (place_key(points.diagram, x) for x in points.reach)
    point, station = ranges(np.searchsorted(key, low), np.searchsorted(key, high, "right"))
    beyond = points.side[point] + (station <= points.side[point] // 2)
    lacks = (face[beyond] != face[2 * station]) & (face[beyond] != face[2 * station + 1])
    return station[lacks], beyond[lacks]


def _at_reach(s: Stations, points: Contraflexures) -> tuple[Stations, Rows]:
    """New stations d from each point, where the shear is the larger, and the side to check."""
    inside = np.array([within(s, points.diagram, x) for x in points.reach])
    before, after = (
        at_places(s, points.diagram[rows], x[rows], CONTRAFLEXURE, after=later)
        for x, rows, later in zip(points.reach, inside, (False, True), strict=True)
    )
    both, shear = before.joined(after), np.zeros(inside.shape)
    shear[inside] = np.abs(both.V)
    larger = (shear >= (1 - ZERO) * shear.max(axis=0))[inside]
    return both.take(larger), np.array([points.side + 1, points.side])[inside][larger]
