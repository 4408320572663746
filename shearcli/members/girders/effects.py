"""The forces that the permanent load and a vehicle cause at the stations of some girders."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from shearcli.beams import Array
from shearcli.members.girders.moving import Girder, VehicleSearch
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import starts
from shearcli.read.vehicles.vehicle import Vehicle

GRID_AT_A_TIME = 250_000  # stations times steps
# EN 1991-2, Table 6.2: the determinant length over the mean span, by the number of spans.
_DETERMINANT = (1, 1.2, 1.3, 1.4, 1.5)


class Permanent:
    """The unfactored permanent forces. Each is V and M, with a column for each station."""

    def __init__(self, s: GirderStations) -> None:
        layout, pieces, first = s.girders, s.girders.pieces, np.flatnonzero(starts(s.member))
        span, numbers = s.span - layout.first_span[s.member], s.member[first]
        slices = (slice(*ends) for ends in pairwise([*first, len(s.x)]))
        self.girders = [
            Girder(layout.lines[number], rows, s.x[rows], span[rows])
            for number, rows in zip(numbers, slices, strict=True)
        ]
        self.g, self.surfacing, self.secondary = np.zeros((3, 2, len(s.x)))
        self.over_pier = np.zeros(len(s.x), dtype=bool)
        counts = [len(girder.points) for girder in self.girders]
        x = np.concatenate([girder.points for girder in self.girders])
        piece = pieces.index(np.repeat(numbers, counts), x)
        loads = [
            np.nan_to_num(pieces.start[name][piece])
            + pieces.slope(name)[piece] * (x - pieces.x0[piece])
            for name in ("g", "g_surfacing")
        ]
        each = np.split(np.array(loads), np.cumsum(counts)[:-1], axis=1)
        for number, girder, (g, surfacing) in zip(numbers, self.girders, each, strict=True):
            rows, lengths, lines = girder.rows, girder.lengths, girder.lines
            self.surfacing[:, rows] = lines @ (surfacing * lengths)
            self.over_pier[rows] = lines[1] @ lengths < -1e-6 * girder.edges[-1] ** 2
            if layout.made_continuous[number]:
                lines = girder.line.lines(girder.x, girder.span, girder.points, simple=True)
            self.g[:, rows] = lines @ (g * lengths)
            if (primary := layout.primary.get(int(number))) is not None:
                self.secondary[:, rows] = girder.line.secondary(girder.x, girder.span, primary)


class Live:
    """One vehicle, with its distribution and impact but no load factor.

    `forces` is V and M for each position and station. `diagrams` has, for each of those, the V and
    M of that position at all stations of the span, as in `GirderStations.of_span`. `places` and
    `axles` have a row for each axle. `stretch` is the first and the last station of the span that
    no axle parts from the station. With `chord`, the positions are those for V - chord M.
    """

    def __init__(
        self,
        s: GirderStations,
        permanent: Permanent,
        vehicle: Vehicle,
        parts: int,
        chord: Array | None = None,
    ) -> None:
        count, beams = len(s.x), s.sections.beams
        self._s, self.permanent = s, permanent
        self.vehicle, self.dynamic = vehicle, vehicle.dynamic_factor(_determinant_lengths(s))
        share = np.array([beams["df_V"], beams.get("df_M", beams["df_V"])])[:, :count]
        lane = np.where(beams.given("df_lane")[:count], beams["df_lane"][:count], share)
        self.on_axles = vehicle.scale * share * self.dynamic
        self.on_lane = vehicle.scale * lane * (self.dynamic if vehicle.impact_on_lane else 1)
        self.forces, self.share = np.zeros((2, 4, count)), np.zeros((4, count))
        self.diagrams = np.zeros((2, len(s.of_span), 4, count), dtype=np.float32)
        self.places, self.axles = np.zeros((2, max(len(t.axles) for t in vehicle.trains), 4, count))
        self.stretch, self.girders = np.zeros((2, 4, count), dtype=np.int16), permanent.girders
        if chord is not None:
            chord = chord * share[1] / share[0]
            self.girders = [
                g.with_chord(chord[:, g.rows]) for g in self.girders if chord[:, g.rows].any()
            ]
        for girders in _a_few_at_a_time(self.girders, parts):
            self._place_axles(girders, parts)
        for girder in self.girders if vehicle.lane else ():
            self._add_lane(girder)

    def _place_axles(self, girders: list[Girder], parts: int) -> None:
        s, rows = self._s, slice(girders[0].rows.start, girders[-1].rows.stop)
        side, lane = (
            np.where(self.permanent.g[0, rows] < 0, -1.0, 1.0),
            self.on_lane[:, rows] / self.on_axles[:, rows],
        )
        search = VehicleSearch(girders, self.vehicle, parts, side, lane)
        placed = search.worst(self.permanent.over_pier[rows])
        for kept, values in zip((self.places, self.axles, self.share), placed, strict=True):
            kept[..., rows] = values.reshape(*values.shape[:-1], -1, 4).swapaxes(-1, -2)
        places, axles, station = self.places[..., rows], self.axles[..., rows], np.arange(len(side))
        V, M = (
            (search.lines.at(station, shear, places) * axles).sum(axis=0)
            for shear in (side != 0, side == 0)
        )
        self.forces[..., rows] = self.on_axles[:, None, rows] * [V, M]
        # From the station, statics gives the rest of the span: each axle passed changes V.
        along = (s.x[s.of_span[:, s.column[rows]]] - s.x[rows])[:, None].astype(np.float32)
        offsets, diagrams = places - s.x[rows], self.diagrams[..., rows]
        left = axles * (offsets < 0)
        shears = np.zeros(diagrams.shape[1:], dtype=np.float32) + (V + left.sum(axis=0)).astype(
            np.float32
        )
        moments = shears * along + (M - (left * offsets).sum(axis=0)).astype(np.float32)
        for offset, load in zip(offsets.astype(np.float32), axles.astype(np.float32), strict=True):
            beyond = np.maximum(along - offset, 0)
            shears -= load * (beyond > 0)
            moments -= load * beyond
        for end, way in enumerate((-1, 1)):
            nearest = way * np.where((axles > 0) & (way * offsets > 0), way * offsets, np.inf).min(
                axis=0
            )
            self.stretch[end, :, rows] = (along <= nearest.astype(np.float32)).sum(axis=0) - end
        diagrams[0], diagrams[1] = self.on_axles[0, rows] * shears, self.on_axles[1, rows] * moments

    def lane(self, girder: Girder) -> Array:
        """The length of each cell that the lane load covers: stations × positions × cells."""
        covered, rows = girder.lengths, girder.rows
        if (gap := self.vehicle.lane_gap) is not None:
            start, end = self.places[0, :, rows].T - gap, self.places[-1, :, rows].T + gap
            covered = covered - np.diff(np.clip(girder.edges, start[..., None], end[..., None]))
        return np.asarray(girder.adverse() * covered * self.share[:, rows].T[..., None])

    def _add_lane(self, girder: Girder) -> None:
        s, covered, first = self._s, self.lane(girder), girder.rows.start
        load = self.vehicle.lane * self.on_lane[:, girder.rows]
        own = (covered @ girder.lines.transpose(1, 2, 0)).T
        self.forces[..., girder.rows] += load[:, None] * own
        # Single precision is enough for the diagrams, and twice as quick.
        lengths, lines = covered.astype(np.float32), girder.lines.astype(np.float32)
        for start, stop in pairwise([*np.flatnonzero(starts(girder.span)), len(girder.x)]):
            of_span = lines[:, s.of_span[:, s.column[first + start]] - first]
            # V and M at each station of the span, under each station's positions.
            positions = lengths[start:stop].swapaxes(0, 1).reshape(-1, len(girder.points))
            effects = (of_span @ positions.T).reshape(2, -1, 4, stop - start)
            effects *= load[:, None, None, start:stop].astype(np.float32)
            self.diagrams[..., first + start : first + stop] += effects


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
