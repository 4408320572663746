"""The states of girders under a moving vehicle, as its load grows.

Each position of the vehicle has a diagram of its own, and only one station of it is checked. So
a diagram here is a column of an array, with a row for each station of the span.
"""

from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Member, Rows
from shearcli.members.girders.combinations import POSITIONS, Combinations
from shearcli.members.schedule.as_drawn import bare_face, small_moment
from shearcli.members.sections.states import ZERO, ControlForces, States, negligible_moment
from shearcli.models.engine import Choice

BLOCK = 8192  # diagrams at a time, which is quicker than all at once
BLOCK_CELLS = 1_000_000  # and no more than these stations of theirs in all


class MovingStates(States):
    """The combinations `rows`, with the live load `growth` times its factored value.

    One near a point of contraflexure gives a second state, for the other face. Those come last,
    and `origin` is each state's place in `rows`.
    """

    def __init__(self, loads: Combinations, rows: Rows, growth: Array) -> None:
        self.loads, s, self.layout = loads, loads.stations, loads.stations.girders
        self._rows, self._growth, self._station = rows, growth, loads.station[rows]
        fixed, live = loads.forces(rows)
        self.V, self.M = fixed + growth * live
        step = min(BLOCK, BLOCK_CELLS // len(s.of_span))
        blocks = [self._read(slice(at, at + step)) for at in range(0, len(rows) or 1, step)]
        hogging, small, span, other_span, peak, by_paper = (
            np.concatenate(part) for part in zip(*blocks, strict=True)
        )
        twins = np.flatnonzero(other_span > 0)
        self.origin = origin = np.append(np.arange(len(rows)), twins)
        self._rows, self._growth, self._station = (
            rows[origin],
            growth[origin],
            self._station[origin],
        )
        self.V, self.M, self.small_moment = self.V[origin], self.M[origin], small[origin]
        self.other_face = np.arange(len(origin)) >= len(rows)
        self.region_span = np.append(span, np.maximum(span, other_span)[twins])
        self.whole_region = peak[origin], by_paper[origin]
        self._face = self._station + len(s.x) * (hogging[origin] ^ self.other_face)
        self.sections = s.sections.take(self._face)

    def _read(self, block: slice) -> tuple[Mask, Mask, Array, Array, Array, Array]:
        """Reads the diagrams of some rows.

        Returns the face of each, whether its moment is small, the span of its region, and the span
        of the other face's region where that is to be checked too. Then `whole_region`.
        """
        s, station, V, M = self.loads.stations, self._station[block], self.V[block], self.M[block]
        shears, moments = self.loads.diagrams(self._rows[block], self._growth[block])
        least = negligible_moment(np.maximum(moments.max(axis=0), -moments.min(axis=0)))
        hogging, steel = -least > M, s.steel.take(station, axis=1)
        small = turned = bare_face(hogging, steel)
        if turned.any():
            fixed = self.loads.permanent[0, self.loads.variant[self._rows[block]], station]
            extremes = fixed + self._growth[block] * self.loads.factored[0, :2][:, station]
            largest = np.abs(extremes).max(axis=0)
            small = small_moment(hogging, M, largest, steel, s.d[:, station]) & (np.abs(M) > least)
            turned = small | (turned & (np.abs(M) <= least))
        hogging = hogging ^ turned
        # From here on, a force is positive if it acts like that of the station.
        shears *= np.where(V < 0, np.float32(-1), np.float32(1))
        moments *= np.where(hogging, np.float32(-1), np.float32(1))
        stretch = self.loads.stretch(self._rows[block])
        if not self.layout.basis.guards:  # the paper takes the largest shear of the whole region
            stretch[0], stretch[1] = 0, len(shears)
        shear, moment = _largest_in_region(shears, moments, s.index[station], least, stretch)
        shear = whole = np.maximum(shear, np.abs(V))
        if self.layout.faces.slopes or self.layout.pieces.start.any("P"):
            everywhere = np.array([0, len(shears)], dtype=np.int16)
            whole = _largest_in_region(shears, moments, s.index[station], least, everywhere)[0]
        near = np.flatnonzero(steel.all(axis=0) & self._near_contraflexure(block, hogging))
        # The other face lies on the side towards which the moment falls.
        way, other_span = np.where((V < 0) == hogging, -1, 1)[near], np.zeros(len(V))
        beyond = shears[:, near], moments[:, near], s.index[station[near]], least[near]
        peak, there = _largest_beyond(*beyond, stretch[:, near], way)
        other_span[near] = peak / np.where(there > 0, np.minimum(there, shear[near]), shear[near])
        return hogging, small, moment / shear, other_span, moment, moment / np.maximum(whole, shear)

    def _near_contraflexure(self, block: slice, hogging: Mask) -> Mask:
        """The reach is a station further than d, so that no place between two is missed."""
        s, station = self.loads.stations, self._station[block]
        span, offset = s.span[station], -self.M[block] / self.V[block]
        zero, reach = (
            s.x[station] + offset,
            s.d[hogging.astype(np.intp), station] + s.spacing[station],
        )
        inside = (zero > s.girders.span_start[span]) & (zero < s.girders.span_end[span])
        return np.asarray(inside & (np.abs(offset) <= reach))

    def region_peaks(self) -> Array:
        """The peak of the envelope: in the span for sagging, at its nearer end for hogging."""
        loads, s, hogging = self.loads, self.loads.stations, self.sections.hogging
        along = s.of_span[:, s.column[self._station]]
        live = self._growth * loads.factored[1, 2 + hogging, along]
        moments = loads.permanent[1, loads.variant[self._rows], along] + live
        middle = (s.x[along[0]] + s.x[along[-1]]) / 2
        far = hogging & ((s.x[along] - middle) * (self.sections.x - middle) < 0)
        return np.asarray(np.where(far, 0, np.where(hogging, -moments, moments)).max(axis=0))

    def reversed_shears(self) -> Mask:
        """The states whose shear acts against the middle of the station's envelope."""
        middle = self.loads.permanent[0, 0] + self.loads.factored[0, :2].mean(axis=0)
        return np.asarray(self.V * middle[self._station] < 0)

    def control_forces(self, m: Member, choice: Choice) -> ControlForces:
        """The control section has stations of its own, whose positions give it its worst shear."""
        s = self.loads.stations
        rows = np.flatnonzero(s.way[self._station])
        station = self._station[rows]
        control, V = (
            s.control[station],
            self.loads.control_shear(self._rows[rows], self._growth[rows]),
        )
        # Its moment is of another position than the station's, and so is not handed on.
        return ControlForces(
            rows, s.way[station], s.x[control], V, 0 * V, s.covered[self._face[rows]]
        )

    def case_names(self, rows: Rows) -> pl.Series:
        """The position of the vehicle in these states, such as "largest V"."""
        return pl.Series(POSITIONS).gather(self.loads.position[self._rows[rows]])

    def sides(self) -> tuple[Mask, Mask]:
        """A support and a zone's boundary have a station on each side."""
        before = self.loads.stations.before[self._station]
        return before, ~before


def _largest_in_region(
    shears: Array, moments: Array, at: Rows, least: Array, stretch: Any
) -> tuple[Array, Array]:
    """max V and max M of the run of stations round row `at` in which neither force is negative.

    V counts only from the first to the last row of the `stretch`.
    """
    count = len(shears)
    index, at = np.arange(count, dtype=np.int16)[:, None], at.astype(np.int16)
    largest = np.maximum(shears.max(axis=0), -shears.min(axis=0))
    outside = (shears < -ZERO * largest) | (moments < -least)
    first = ((index + 1) * (outside & (index < at))).max(axis=0)
    last = count - 1 - ((count - index) * (outside & (index > at))).max(axis=0)
    counts = (index >= np.maximum(first, stretch[0])) & (index <= np.minimum(last, stretch[1]))
    shear = (shears * counts).max(axis=0)
    # The peak may lie between the last station of the region and the next.
    return shear, (moments * ((index >= first - 1) & (index <= last + 1))).max(axis=0)


def _largest_beyond(
    shears: Array, moments: Array, at: Rows, least: Array, stretch: Any, way: Rows
) -> tuple[Array, Array]:
    """The same for the negative moments that lie this `way` from row `at`; 0 if there are none."""
    index = np.arange(len(shears))[:, None]
    beyond = (way * (index - at) > 0) & (moments < -least)
    counts = beyond & (index >= stretch[0]) & (index <= stretch[1])
    return -(moments * beyond).min(axis=0), (shears * counts).max(axis=0)
