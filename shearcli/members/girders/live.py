"""The forces that a vehicle causes, in a few positions for each of some stations."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from shearcli.beams import Array, Beams, Rows
from shearcli.members.girders.influence import InfluenceLines
from shearcli.members.girders.moving import BESIDE, Girder, Placed, VehicleSearch
from shearcli.members.girders.permanent import Permanent
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import starts
from shearcli.read.vehicles.vehicle import Vehicle

GRID_AT_A_TIME = 250_000  # stations times steps
# EN 1991-2, Table 6.2: the determinant length over the mean span, by the number of spans.
_DETERMINANT = (1, 1.2, 1.3, 1.4, 1.5)


def shares_of(beams: Beams, vehicle: Vehicle) -> tuple[Array, Array]:
    """The shares of the axles, and of the lane load with any footways: in shear, and in bending."""
    share = np.array([beams["df_V"], beams.get("df_M", beams["df_V"])])
    lane = np.where(beams.given("df_lane"), beams["df_lane"], share)
    if vehicle.lane and beams.any("footway_reach"):
        lane = lane + beams.get("footway_reach", 0) * vehicle.footway / vehicle.lane
    lane[0] *= beams.get("lane_skew", 1)
    return share, lane


class Live:
    """One vehicle, with its distribution and impact but no load factor.

    The last two axes of its arrays are the positions, and the stations that `station` lists in
    order. `forces` is V and M, of which `lane_forces` is a part. `diagrams` has them along the
    span, as in `GirderStations.of_span`, and `stretch` the first and last of those stations that
    no axle parts from the station. `places` and `axles` have a row for each axle. The lane load
    lies where it adds to the force that `lane_for` numbers: the largest or least V, or M.
    """

    def __init__(
        self, s: GirderStations, permanent: Permanent, vehicle: Vehicle, station: Rows, count: int
    ) -> None:
        beams, shape = s.sections.beams, (count, len(station))
        self._s, self.permanent, self.vehicle, self.station = s, permanent, vehicle, station
        self.dynamic = vehicle.dynamic_factor(_determinant_lengths(s)[station])
        share, lane = (each[:, station] for each in shares_of(beams, vehicle))
        self.on_axles = vehicle.scale * share * self.dynamic
        self.on_lane = vehicle.scale * lane * (self.dynamic if vehicle.impact_on_lane else 1)
        (self.forces, self.lane_forces), self.share = np.zeros((2, 2, *shape)), np.zeros(shape)
        self.diagrams = np.zeros((2, len(s.of_span), *shape), dtype=np.float32)
        self.places, self.axles = np.zeros((2, max(len(t.axles) for t in vehicle.trains), *shape))
        self.stretch = np.zeros((2, *shape), dtype=np.int16)
        self.girders = permanent.girders
        self.lane_for: Rows | None = None  # None for the force that each position seeks

    def columns(self, girder: Girder) -> slice:
        """Those of its stations that lie on this girder."""
        return slice(*np.searchsorted(self.station, [girder.rows.start, girder.rows.stop]))

    def place(self, columns: slice, placed: Placed, lines: InfluenceLines) -> None:
        """Puts the axles at these places. `lines` are those of the stations `columns`."""
        s, at = self._s, self.station[columns]
        (places, axles, _), each = placed, np.arange(len(at))
        if (on_it := np.abs(places - s.x[at]) < BESIDE / 2).any():
            # An axle on the station itself goes to the side on which its influence line took it.
            jump = lines.at(each, at >= 0, places) - lines.at(each, at >= 0, places - BESIDE)
            places[on_it] += np.where(jump > 0.5, BESIDE, -BESIDE)[on_it]
        for kept, values in zip((self.places, self.axles, self.share), placed, strict=True):
            kept[..., columns] = values
        V, M = ((lines.at(each, shear, places) * axles).sum(axis=0) for shear in (at >= 0, at < 0))
        self.forces[..., columns] = self.on_axles[:, None, columns] * [V, M]
        first, step = columns.start or 0, self._stations_at_a_time
        for start in range(0, len(at), step):
            some = slice(start, min(start + step, len(at)))
            self._draw(slice(first + some.start, first + some.stop), V[:, some], M[:, some])

    @property
    def _stations_at_a_time(self) -> int:
        return max(GRID_AT_A_TIME // len(self._s.of_span), 1)

    def _draw(self, columns: slice, V: Array, M: Array) -> None:
        """From a station's V and M, statics gives the rest of its span: each axle changes V."""
        s, at, axles = self._s, self.station[columns], self.axles[..., columns]
        along = (s.x[s.of_span[:, s.column[at]]] - s.x[at])[:, None].astype(np.float32)
        offsets, diagrams = self.places[..., columns] - s.x[at], self.diagrams[..., columns]
        on_axles = self.on_axles[:, None, columns]
        left = axles * (offsets < 0)
        shears = np.zeros(diagrams.shape[1:], dtype=np.float32)
        shears += (V + left.sum(axis=0)).astype(np.float32)
        moments = shears * along + (M - (left * offsets).sum(axis=0)).astype(np.float32)
        for offset, load in zip(offsets.astype(np.float32), axles.astype(np.float32), strict=True):
            beyond = np.maximum(along - offset, 0)
            shears -= load * (beyond > 0)
            moments -= load * beyond
        diagrams[0], diagrams[1] = on_axles[0] * shears, on_axles[1] * moments
        for end, way in enumerate((-1, 1)):
            distances = np.where((axles > 0) & (way * offsets > 0), way * offsets, np.inf)
            nearest = way * distances.min(axis=0).astype(np.float32)
            self.stretch[end, :, columns] = (along <= nearest).sum(axis=0) - end

    def lane(self, girder: Girder) -> Array:
        """The length of each cell that the lane load covers: stations × positions × cells."""
        covered, columns = girder.lengths, self.columns(girder)
        if (gap := self.vehicle.lane_gap) is not None:
            start, end = self.places[0, :, columns].T - gap, self.places[-1, :, columns].T + gap
            covered = covered - np.diff(np.clip(girder.edges, start[..., None], end[..., None]))
        if self.lane_for is None:
            adverse = girder.adverse()
        else:
            adverse = girder.adverse(self.station[columns] - girder.rows.start)
            adverse = adverse[np.arange(len(adverse))[:, None], self.lane_for[:, columns].T]
        return np.asarray(adverse * covered * self.share[:, columns].T[..., None])

    def add_lane(self, girder: Girder) -> None:
        """Adds the lane load on one girder, once the axles have been placed."""
        s, covered, columns = self._s, self.lane(girder), self.columns(girder)
        at, first = self.station[columns], girder.rows.start
        load, diagrams = self.vehicle.lane * self.on_lane[:, columns], self.diagrams[..., columns]
        own = girder.lines if self.lane_for is None else girder.lines[:, at - first]
        self.lane_forces[..., columns] = load[:, None] * (covered @ own.transpose(1, 2, 0)).T
        self.forces[..., columns] += self.lane_forces[..., columns]
        # Single precision is enough for the diagrams, and twice as quick.
        lines = girder.lines.astype(np.float32)
        for start, stop in pairwise([*np.flatnonzero(starts(s.span[at])), len(at)]):
            of_span = lines[:, s.of_span[:, s.column[at[start]]] - first]
            for low, high in pairwise([*range(start, stop, self._stations_at_a_time), stop]):
                # V and M at each station of the span, under each station's positions.
                lengths = covered[low:high].astype(np.float32)
                positions = lengths.swapaxes(0, 1).reshape(-1, len(girder.points))
                effects = (of_span @ positions.T).reshape(2, len(s.of_span), -1, high - low)
                effects *= load[:, None, None, low:high].astype(np.float32)
                diagrams[..., low:high] += effects


def at_extremes(
    s: GirderStations,
    permanent: Permanent,
    vehicle: Vehicle,
    parts: int,
    chord: Array | None = None,
) -> Live:
    """The vehicle where it gives each station its largest and least V and M, or V - chord M."""
    live = Live(s, permanent, vehicle, np.arange(len(s.x)), 4)
    if chord is not None:
        chord = chord * live.on_axles[1] / live.on_axles[0]
        haunched = (girder for girder in live.girders if chord[:, girder.rows].any())
        live.girders = [girder.with_chord(chord[:, girder.rows]) for girder in haunched]
    for girders in _a_few_at_a_time(live.girders, parts):
        rows = slice(girders[0].rows.start, girders[-1].rows.stop)
        side = np.where(permanent.g[0, rows] < 0, -1.0, 1.0)
        lane = live.on_lane[:, rows] / live.on_axles[:, rows]
        search = VehicleSearch(girders, vehicle, parts, side, lane)
        placed = search.worst(permanent.over_pier[rows])
        by_station = (each.reshape(*each.shape[:-1], -1, 4).swapaxes(-1, -2) for each in placed)
        live.place(rows, Placed(*map(np.ascontiguousarray, by_station)), search.lines)
    for girder in live.girders if vehicle.lane else ():
        live.add_lane(girder)
    return live


def _a_few_at_a_time(girders: list[Girder], parts: int) -> Iterator[list[Girder]]:
    block, stations, steps = list[Girder](), 0, 0
    for girder in girders:
        stations, steps = stations + len(girder.x), max(steps, girder.steps(parts))
        if block and (stations * steps > GRID_AT_A_TIME or girder.rows.start > block[-1].rows.stop):
            yield block
            block, stations, steps = [], len(girder.x), girder.steps(parts)
        block.append(girder)
    yield from [block] * bool(block)


def _determinant_lengths(s: GirderStations) -> Array:
    girders = s.girders
    lengths, spans = girders.span_end - girders.span_start, np.bincount(girders.span_member)
    mean = np.take(_DETERMINANT, np.minimum(spans, len(_DETERMINANT)) - 1) * girders.length / spans
    whole = np.maximum(mean, np.maximum.reduceat(lengths, girders.first_span))
    return np.asarray(np.where(girders.simple[s.member], lengths[s.span], whole[s.member]))
