"""The forces that the permanent load and a vehicle cause at the stations of some girders."""

from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Rows
from shearcli.members.girders.influence import LineGirder
from shearcli.members.girders.moving import Cells, Loading, Targets, worst_loadings
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import starts
from shearcli.read.vehicles.vehicle import Vehicle

# EN 1991-2, Table 6.2: the determinant length over the mean span, by the number of spans.
_DETERMINANT = (1, 1.2, 1.3, 1.4, 1.5)


class _Girder(NamedTuple):
    number: int
    rows: slice  # of its stations
    line: LineGirder
    span: Rows  # of each station, counted from the girder's first
    cells: Cells


def _girders(s: GirderStations) -> list[_Girder]:
    first, found = np.flatnonzero(starts(s.member)), []
    for start, stop in zip(first, [*first[1:], len(s.x)], strict=False):
        number, rows = int(s.member[start]), slice(start, stop)
        span = s.span[rows] - s.girders.first_span[number]
        found.append(_Girder(number, rows, s.girders.lines[number], span, Cells.between(s.x[rows])))
    return found


class Permanent:
    """Unfactored. Each is V and M, with a column for each station."""

    def __init__(self, s: GirderStations) -> None:
        self.girders = _girders(s)
        self.g, self.surfacing, self.secondary = np.zeros((3, 2, len(s.x)))
        self.over_pier = np.zeros(len(s.x), dtype=bool)
        if not self.girders:
            return
        pieces, counts = s.girders.pieces, [len(own.cells.points) for own in self.girders]
        x = np.concatenate([own.cells.points for own in self.girders])
        piece = pieces.index(np.repeat([own.number for own in self.girders], counts), x)
        loads = [
            np.nan_to_num(pieces.start[name][piece])
            + pieces.slope(name)[piece] * (x - pieces.x0[piece])
            for name in ("g", "g_surfacing")
        ]
        for own, (g, surfacing) in zip(
            self.girders, np.split(np.array(loads), np.cumsum(counts)[:-1], axis=1), strict=True
        ):
            rows, lengths = own.rows, own.cells.lengths
            where = s.x[rows, None], own.span[:, None], own.cells.points
            lines = np.array(own.line.lines(*where))
            self.surfacing[:, rows] = lines @ (surfacing * lengths)
            self.over_pier[rows] = lines[1] @ lengths < -1e-6 * lengths.sum() ** 2
            if s.girders.made_continuous[own.number]:
                lines = np.array(own.line.simple_lines(*where))
            self.g[:, rows] = lines @ (g * lengths)
            if (primary := s.girders.primary.get(own.number)) is not None:
                self.secondary[:, rows] = own.line.secondary(s.x[rows], own.span, primary)


class Live:
    """One vehicle, with its distribution and impact but no load factor.

    `forces` is V and M for each state and station. `diagrams` has, for each of those, the V and M
    of that position at all stations of the span, as in `GirderStations.of_span`.
    """

    def __init__(
        self, s: GirderStations, permanent: Permanent, vehicle: Vehicle, parts: int
    ) -> None:
        count, beams = len(s.x), s.sections.beams
        self.vehicle, self.dynamic = vehicle, vehicle.dynamic_factor(_determinant_lengths(s))
        share = np.array([beams["df_V"], beams.get("df_M", beams["df_V"])])[:, :count]
        lane = np.where(beams.given("df_lane")[:count], beams["df_lane"][:count], share)
        self.on_axles = vehicle.scale * share * self.dynamic
        self.on_lane = vehicle.scale * lane * (self.dynamic if vehicle.impact_on_lane else 1)
        self.forces = np.zeros((2, 4, count))
        self.diagrams = np.zeros((2, len(s.of_span), 4, count), dtype=np.float32)
        self._s, self.permanent, self._parts = s, permanent, parts
        for own in permanent.girders:
            self._load(own)

    def loading(self, own: _Girder) -> tuple[Loading, tuple[Array, Array]]:
        rows = own.rows
        side = np.where(self.permanent.g[0, rows] < 0, -1.0, 1.0)
        ratio = self.on_lane[:, rows] / self.on_axles[:, rows]
        at = Targets(self._s.x[rows], own.span, side, self.permanent.over_pier[rows], ratio)
        return worst_loadings(own.line, at, own.cells, self.vehicle, self._parts)

    def _load(self, own: _Girder) -> None:
        s, rows, cells = self._s, own.rows, own.cells
        loading, at_cells = self.loading(own)
        x, count = s.x[rows], rows.stop - rows.start
        places, axles, lane = (part.reshape(4, count, -1) for part in loading[:3])
        lines = own.line.lines(x[:, None], own.span[:, None], places)
        grid = s.x[s.of_span[:, s.column[rows]]][:, None]  # stations of the span, 1, stations
        own_row = s.index[rows], slice(None), np.arange(count)

        def add(factors: Array, forces: list[Array], left: Array, moment: Array) -> None:
            """`left` is the load to the left of each station of the span, with its first moment."""
            left, moment = left - left[own_row].T, moment - moment[own_row].T
            self.forces[:, :, rows] += factors[:, None, rows] * forces
            self.diagrams[0, :, :, rows] += factors[0, rows] * (forces[0] - left)
            along = forces[1] + forces[0] * (grid - x) - (grid * left - moment)
            self.diagrams[1, :, :, rows] += factors[1, rows] * along

        left, moment = np.zeros((2, len(grid), 4, count))
        for axle in range(places.shape[-1]):
            if axles[..., axle].any():
                passed = (places[..., axle] < grid) * axles[..., axle]
                left += passed
                moment += passed * places[..., axle]
        add(self.on_axles, [(line * axles).sum(axis=-1) for line in lines], left, moment)
        if self.vehicle.lane:
            lane = self.vehicle.lane * lane
            sums = np.zeros((2, 4, count, len(cells.edges)))
            np.cumsum([lane, lane * cells.points], axis=-1, out=sums[..., 1:])
            index = np.searchsorted(cells.points, grid) + len(cells.edges) * np.arange(
                4 * count
            ).reshape(4, count)
            forces = [np.einsum("ksc,sc->ks", lane, line) for line in at_cells]
            add(self.on_lane, forces, sums[0].take(index), sums[1].take(index))


def _determinant_lengths(s: GirderStations) -> Array:
    girders = s.girders
    lengths, spans = girders.span_end - girders.span_start, np.bincount(girders.span_member)
    mean = np.take(_DETERMINANT, np.minimum(spans, len(_DETERMINANT)) - 1) * girders.length / spans
    whole = np.maximum(mean, np.maximum.reduceat(lengths, girders.first_span))
    return np.asarray(np.where(girders.simple[s.member], lengths[s.span], whole[s.member]))
