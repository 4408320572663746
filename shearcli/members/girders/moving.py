"""Finds the positions of a vehicle that give each station its largest and least V and M.

A search on an even grid finds the neighbourhood of each. The exact position is then the best of
those near it, and of those with an axle on either side of the station.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.girders.influence import LineGirder
from shearcli.read.vehicles.vehicle import Train, Vehicle

POSITIONS = ("largest V", "least V", "largest M", "least M")
BESIDE = 1e-3  # mm from the station
NOTHING = 1e-9  # of an influence line of V: less is rounding
_SIGNS = np.array([1.0, -1.0, 1.0, -1.0])
_NEAR = np.array([-1, -0.5, 0, 0.5, 1])  # steps of the grid
_GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2


class Cells(NamedTuple):
    """Two cells between each two stations. Loads at their `points` integrate a cubic exactly."""

    edges: Array
    points: Array
    lengths: Array

    @classmethod
    def between(cls, stations: Array) -> "Cells":
        x = np.unique(stations)
        gaps = np.diff(x)[:, None]
        edges = np.append((x[:-1, None] + gaps * [0, 0.5]).ravel(), x[-1])
        return cls(edges, (x[:-1, None] + gaps * _GAUSS).ravel(), np.diff(edges))


class Targets(NamedTuple):
    """The stations of one girder."""

    x: Array
    span: Rows
    side: Array  # on which an axle at the station stands when the moment is sought
    over_pier: Mask
    lane: Array  # the lane load over the axles' factor, in shear and in bending: a row for each


class Loading(NamedTuple):
    """A row for each state and station, the states first. The loads have no factor but `share`."""

    places: Array
    axles: Array  # 0 for one that is dropped
    lane: Array  # the length that is loaded in each cell
    train: Rows


def _shifted_best(values: Array, least: int, most: int) -> Array:
    """For each row, the largest of those from `least` to `most` above it. Beyond the top is 0."""
    if most - least >= len(values):
        values = np.maximum(np.maximum.accumulate(values, axis=0), 0)
    else:
        reach = 1
        while reach <= most - least:
            step, wider = min(reach, most - least + 1 - reach), values.copy()
            np.maximum(values[step:], values[:-step], out=wider[step:])
            np.maximum(values[:step], 0, out=wider[:step])
            values, reach = wider, reach + step
    return values[: len(values) - least]


class _Search:
    def __init__(
        self, line: LineGirder, at: Targets, cells: Cells, vehicle: Vehicle, parts: int
    ) -> None:
        self.line, self.vehicle, self.cells = line, vehicle, cells
        count, total = len(at.x), line.supports[-1]
        self.x, self.span = np.tile(at.x, 4), np.tile(at.span, 4)
        self.sign, self.shears = np.repeat(_SIGNS, count), np.arange(4 * count) < 2 * count
        self.side = BESIDE * np.concatenate([self.sign[: 2 * count], at.side, at.side])
        self.lane = vehicle.lane * np.repeat(at.lane, 2, axis=0).ravel()
        self.size = np.where(self.shears, 1, line.lengths[self.span])  # of its influence line
        steps = math.ceil(total / min(line.lengths.min() / (2 * parts), 12_000 / parts))
        steps = min(steps, 100 * parts * len(line.lengths))
        self.step = total / steps
        V, M = line.lines(at.x, at.span, np.linspace(0, total, steps + 1)[:, None])
        self.grid = np.concatenate([V, -V, M, -M], axis=1, dtype=np.float32)
        self.at_cells = line.lines(at.x[:, None], at.span[:, None], cells.points)
        V, M = self.at_cells
        signed = np.concatenate([V, -V, M, -M])
        self.adverse = signed > NOTHING * self.size[:, None]
        self.areas = signed * self.adverse * cells.lengths
        self.whole_lane = self.lane * self.areas.sum(axis=1)

    def _lane_up_to(self, rows: Rows, places: Array) -> Array:
        """The effect of the lane load to the left of these places, a column for each of `rows`."""
        edges, areas = self.cells.edges, self.areas[rows]
        place = np.interp(places, edges, np.arange(len(edges)))
        cell, column = np.minimum(place.astype(np.intp), len(edges) - 2), np.arange(len(rows))
        before = np.cumsum(areas, axis=1) - areas
        return np.asarray(
            self.lane[rows] * (before[column, cell] + (place - cell) * areas[column, cell])
        )

    def _on_the_grid(self, train: Train, rows: Rows) -> Array:
        """The best places of the axles on the grid: a row for each axle."""
        step, gap = self.step, self.vehicle.lane_gap
        line = self.grid if len(rows) == len(self.x) else self.grid[:, rows]
        line = np.maximum(line, 0) if self.vehicle.drop_relieving_axles else line
        least = np.diff(np.rint(np.cumsum([0, *(low for low, _ in train.spacings)]) / step))
        least, size = least.astype(np.intp), len(line) + int(least.sum())
        free = [round(min((high - low) / step, size)) for low, high in train.spacings]
        sums: list[Any] = []
        for axle, load in enumerate(train.axles):
            total = np.zeros((size, len(rows)), dtype=np.float32)
            np.multiply(line, load, out=total[: len(line)])
            if axle:
                shift = least[axle - 1]
                total[shift:] += _shifted_best(sums[-1], shift, shift + free[axle - 1])
            for end, way in ((0, -1), (len(train.axles) - 1, 1)) if gap is not None else ():
                if axle == end:
                    places = (np.arange(size) * step + way * (gap or 0))[:, None]
                    total -= way * self._lane_up_to(rows, places)
            sums.append(total)
        last, column = sums[-1].argmax(axis=0), np.arange(len(rows))
        on_grid, offsets = [last], [np.zeros(len(rows))]
        for axle in reversed(range(len(train.spacings))):
            (low, high), more = train.spacings[axle], np.zeros(len(rows), dtype=np.intp)
            if free[axle]:
                tried = on_grid[0] - least[axle] - np.arange(free[axle] + 1)[:, None]
                more = np.where(tried < 0, 0, sums[axle][np.maximum(tried, 0), column]).argmax(
                    axis=0
                )
            on_grid.insert(0, on_grid[0] - least[axle] - more)
            spacing = np.where(
                (more == free[axle]) & (more > 0) & (high < np.inf), high, low + more * step
            )
            offsets.insert(0, offsets[0] - np.minimum(spacing, high))
        return np.asarray(offsets + (step * np.mean(on_grid, axis=0) - np.mean(offsets, axis=0)))

    def best(self, train: Train, rows: Rows) -> tuple[Array, Array, Array]:
        """The highest effect of one train in one direction, its places and its loads."""
        found, anchor = self._on_the_grid(train, rows), self.x[rows] + self.side[rows]
        shapes = [found]
        if any(low < high for low, high in train.spacings):
            closest = np.cumsum([0, *(low for low, _ in train.spacings)])
            shapes.append(np.broadcast_to(closest[:, None], found.shape))
        # Candidates, axles, rows.
        places = np.concatenate(
            [*(s - s[:, None] + anchor for s in shapes), found + self.step * _NEAR[:, None, None]]
        )
        V, M = self.line.lines(self.x[rows], self.span[rows], places)
        lines = np.where(self.shears[rows], V, M) * self.sign[rows]
        counted = np.maximum(lines, 0) if self.vehicle.drop_relieving_axles else lines
        effects = np.asarray(train.axles) @ counted
        if (gap := self.vehicle.lane_gap) is not None:
            effects += self._lane_up_to(rows, places[:, 0] - gap)
            effects -= self._lane_up_to(rows, places[:, -1] + gap)
        which, column = effects.argmax(axis=0), np.arange(len(rows))
        loads = np.broadcast_to(train.axles, (len(rows), len(train.axles)))
        if self.vehicle.drop_relieving_axles:
            loads = loads * (lines[which, :, column] > NOTHING * self.size[rows, None])
        effect = train.share * (effects[which, column] + self.whole_lane[rows])
        return effect, places[which, :, column], train.share * loads


def worst_loadings(
    line: LineGirder, at: Targets, cells: Cells, vehicle: Vehicle, parts: int
) -> tuple[Loading, tuple[Array, Array]]:
    """`parts` sets the steps. Also returns the lines of V and M at the cells, for each station."""
    search = _Search(line, at, cells, vehicle, parts)
    size, width = len(search.x), max(len(train.axles) for train in vehicle.trains)
    places, axles = np.zeros((2, size, width))
    # A state in which nothing is adverse has no vehicle.
    highest, chosen = 1e3 * NOTHING * search.size, np.full(size, -1)
    for number, train in enumerate(vehicle.trains):
        rows = np.arange(size)
        if train.only_over_piers:
            rows = 3 * len(at.x) + np.flatnonzero(at.over_pier)
        for turned in dict.fromkeys([train, train.reversed()]) if len(rows) else ():
            effect, where, loads = search.best(turned, rows)
            better, count = effect > highest[rows] * (1 + 1e-12), len(train.axles)
            won = rows[better]
            highest[won], chosen[won], axles[won] = effect[better], number, 0
            places[won], axles[won, :count] = where[better, -1:], loads[better]
            places[won, :count] = where[better]
    share = np.array([*(train.share for train in vehicle.trains), 0])[chosen]
    loaded = cells.lengths * search.adverse
    if (gap := vehicle.lane_gap) is not None:
        start, end = places[:, :1] - gap, places[:, -1:] + gap
        loaded = loaded * (1 - np.diff(np.clip(cells.edges, start, end), axis=1) / cells.lengths)
    return Loading(places, axles, loaded * share[:, None], chosen), search.at_cells
