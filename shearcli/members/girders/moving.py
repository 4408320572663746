"""Finds the positions of a vehicle that give each station its largest and least V and M.

A search on an even grid finds the neighbourhood of each. The exact position is then the best of
those near it, and of those with an axle on either side of the station.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.girders.influence import InfluenceLines, LineGirder, Marks
from shearcli.members.runs import starts
from shearcli.read.vehicles.vehicle import Train, Vehicle

SIGNS = np.array([1.0, -1.0, 1.0, -1.0])  # the largest and the least V, and then M
BESIDE = 1e-3  # mm from the station
NOTHING = 1e-9  # of an influence line of V: less is rounding
PEAK_MARGIN = 1.02  # by which the peak of an influence line may exceed its values on the grid
_NEAR = np.array([-1, -0.5, 0, 0.5, 1])  # steps of the grid
_GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2


class Girder:
    """One girder with its stations, and two cells between each two of them.

    Loads at the cells' `points` integrate a cubic exactly. `lines` has the influence lines of V
    and of M at those points, a row for each station. The two lines that are `sought` are the same,
    unless the girder is one `with_chord`.
    """

    def __init__(self, line: LineGirder, rows: slice, x: Array, span: Rows) -> None:
        self.line, self.rows, self.x, self.span = line, rows, x, span
        places = x[starts(x)]
        gaps = np.diff(places)[:, None]
        self.edges = np.append((places[:-1, None] + gaps * [0, 0.5]).ravel(), places[-1])
        self.points, self.lengths = (places[:-1, None] + gaps * _GAUSS).ravel(), np.diff(self.edges)
        self.lines = self.sought = line.lines(x, span, self.points)
        self.chord: Array | None = None

    def with_chord(self, chord: Array) -> "Girder":
        """The same girder, on which V - chord M is sought, for two values at each station."""
        other = copy(self)
        other.chord = chord
        other.sought = other.combined(self.lines)
        return other

    def combined(self, lines: Array) -> Array:
        """The lines that are sought, from those of V and M."""
        return lines if self.chord is None else lines[0] - self.chord[..., None] * lines[1]

    def steps(self, parts: int) -> int:
        """The number of steps of its grid, if stations divide each span into `parts`."""
        spans = self.line.lengths
        step = min(spans.min() / (2 * parts), 12_000 / parts)
        return min(math.ceil(self.line.supports[-1] / step), 100 * parts * len(spans))

    def adverse(self, stations: Rows | slice = slice(None)) -> Mask:
        """Where a load adds to the force sought: stations × positions × cells."""
        lines, lever = self.sought[:, stations], self.line.lengths[self.span[stations]]
        least = NOTHING * np.array([lever**0, lever ** (self.chord is None)])[:, :, None]
        both = np.stack([lines > least, lines < -least], axis=1)
        return both.reshape(4, len(lever), -1).swapaxes(0, 1)


class Placed(NamedTuple):
    """The worst position for each target. The loads have no factor but their train's `share`."""

    places: Array  # a row for each axle
    axles: Array  # 0 for one that is dropped
    share: Array  # 0 if nothing is adverse


def _with_earlier(combine: np.ufunc, values: Any, earlier: Any, by: Rows, out: Any) -> Any:
    """Combines each value with the one of `earlier` that is `by` steps before it, or with 0."""
    for first, stop in pairwise([*np.flatnonzero(starts(by)), len(by)]):
        rows, shift = slice(first, stop), min(by[first], values.shape[1])
        start = combine(values[rows, :shift], 0)
        # The rows are shifted as one long line, which is far quicker, and their starts put right.
        line, before, result = (each[rows].ravel() for each in (values, earlier, out))
        combine(line[shift:], before[: len(line) - shift], out=result[shift:])
        out[rows, :shift] = start
    return out


def _running_best(values: Any, free: Rows) -> Any:
    """For each step, the largest of its own value and the `free` ones before it."""
    reach = 1
    while reach <= free.max():  # each round doubles the reach
        by = np.clip(free + 1 - reach, 0, reach)
        values, reach = (
            _with_earlier(np.maximum, values, values, by, np.empty_like(values)),
            2 * reach,
        )
    return values


class VehicleSearch:
    """Seeks the positions on a few girders at once. A target is one position at one station.

    Targets are in the order of the stations. `side` says, for each station, on which side of it an
    axle stands when the moment is sought. `lane` is the lane load's factor over the axles', for V
    and for M.
    """

    def __init__(
        self, girders: Sequence[Girder], vehicle: Vehicle, parts: int, side: Array, lane: Array
    ) -> None:
        self.vehicle, steps = vehicle, np.array([girder.steps(parts) for girder in girders])
        girder = np.repeat(np.arange(len(girders)), [len(each.x) for each in girders])
        x, span = np.concatenate([g.x for g in girders]), np.concatenate([g.span for g in girders])
        self.lines = InfluenceLines([each.line for each in girders], girder, x, span)
        self.station, position = np.divmod(np.arange(4 * len(x)), 4)
        self.girder, self.sign, self.shears = girder[self.station], SIGNS[position], position < 2
        self.chord = None
        if chords := [each.chord for each in girders if each.chord is not None]:
            self.chord, self.shears = np.hstack(chords)[position // 2, self.station], position >= 0
        self.anchor = x[self.station] + BESIDE * np.where(
            self.shears, self.sign, side[self.station]
        )
        self.nothing = NOTHING * np.where(self.shears, 1, self.lines.length[self.station])
        self.steps = steps[self.girder]
        self.step = np.array([each.line.supports[-1] for each in girders])[self.girder] / self.steps
        # The grid runs on until the longest train has left the girder.
        longest = max(sum(low for low, _ in train.spacings) for train in vehicle.trains)
        width = int((self.steps + longest / self.step).max()) + 2
        self.grid = np.zeros((4 * len(x), width), dtype=np.float32)
        floor = np.float32(0 if vehicle.drop_relieving_axles else -np.inf)
        for each, count in zip(girders, steps, strict=True):
            places = np.arange(count + 1) * (each.line.supports[-1] / count)
            exact = each.combined(each.line.lines(each.x, each.span, places))
            lines = exact.astype(np.float32).swapaxes(0, 1)
            first = each.rows.start - girders[0].rows.start
            part = self.grid.reshape(-1, 2, 2, width)[first : first + len(each.x), ..., : count + 1]
            np.maximum(lines, floor, out=part[:, :, 0])
            np.maximum(-lines, floor, out=part[:, :, 1])
        self._lane = vehicle.lane * lane[np.where(self.shears, 0, 1), self.station]
        self._sum_lane(girders)

    def _sum_lane(self, girders: Sequence[Girder]) -> None:
        """The effect of the whole lane load and, if the axles leave a gap, up to each cell."""
        positive = np.hstack([np.maximum(g.sought, 0) @ g.lengths for g in girders])
        net = np.hstack([g.sought @ g.lengths for g in girders])
        self.whole_lane = (
            self._lane * np.stack([positive, positive - net]).transpose(2, 1, 0).ravel()
        )
        if self.vehicle.lane_gap is not None:
            self._edges = Marks([girder.edges for girder in girders])
            self._areas = np.zeros((len(self.sign), max(len(g.edges) for g in girders) + 1))
            for number, each in enumerate(girders):
                adverse = np.abs(each.sought.swapaxes(0, 1)).repeat(2, axis=1) * each.adverse()
                areas = np.cumsum(adverse * each.lengths, axis=2).reshape(4 * len(each.x), -1)
                self._areas[self.girder == number, 1 : len(each.edges)] = areas

    def _line(self, rows: Rows, places: Array) -> Array:
        """What a unit load at these places adds to the force that each of these targets seeks."""
        effect = self.lines.at(self.station[rows], self.shears[rows], places)
        if self.chord is not None:
            effect -= self.chord[rows] * self.lines.at(self.station[rows], rows < 0, places)
        return np.asarray(effect * self.sign[rows])

    def _lane_up_to(self, rows: Rows, places: Array) -> Array:
        """The effect of the lane load to the left of these places, a column for each of `rows`."""
        cell, part = self._edges.locate(self.girder[rows], places)
        before = self._areas[rows, cell]
        return np.asarray(
            self._lane[rows] * (before + part * (self._areas[rows, cell + 1] - before))
        )

    def _on_the_grid(self, train: Train, rows: Rows) -> Array:
        """The best places of the axles on the grid: a row for each axle.

        Axle by axle, `sums` has the highest effect of the train so far with that axle at each step.
        The way back from the last axle's best step then gives the spacings.
        """
        step, gap, every = self.step[rows], self.vehicle.lane_gap, np.arange(len(rows))
        low, high = np.array(train.spacings).reshape(-1, 2).T[:, :, None]
        least = np.diff(np.rint(np.cumsum(np.append(0, low))[:, None] / step), axis=0).astype(
            np.intp
        )
        size = self.steps[rows] + 1 + least.sum(axis=0)
        free = np.rint(np.minimum((high - low) / step, size)).astype(np.intp)
        line = self.grid[slice(None) if len(rows) == len(self.grid) else rows, : size.max()]
        sums, places = list[Any](), np.arange(line.shape[1])[:, None]
        for axle, load in enumerate(train.axles):
            total = line * load
            if axle:
                behind = _running_best(sums[-1], free[axle - 1])
                _with_earlier(np.add, total, behind, least[axle - 1], total)
            for end, way in ((0, -1), (len(train.axles) - 1, 1)) if gap is not None else ():
                if axle == end:
                    total -= way * self._lane_up_to(rows, places * step + way * (gap or 0)).T
            sums.append(total)
        if gap is not None:  # a longer girder beside it must not give this one more room
            sums[-1][(places >= size).T] = -np.inf
        on_grid, offsets = [sums[-1].argmax(axis=1)], [np.zeros(len(rows))]
        for axle in reversed(range(len(train.spacings))):
            back = np.minimum(np.arange(free[axle].max() + 1), free[axle, :, None])
            tried = (on_grid[0] - least[axle])[:, None] - back
            effects = sums[axle].take(tried + line.shape[1] * every[:, None], mode="clip")
            more = (effects * (tried >= 0)).argmax(axis=1)
            widest = (more == free[axle]) & (more > 0) & (high[axle] < np.inf)
            spacing = np.where(widest, high[axle], np.minimum(low[axle] + more * step, high[axle]))
            on_grid.insert(0, on_grid[0] - least[axle] - more)
            offsets.insert(0, offsets[0] - spacing)
        return np.asarray(offsets + (step * np.mean(on_grid, axis=0) - np.mean(offsets, axis=0)))

    def _candidates(self, train: Train, rows: Rows, on_peak: Mask) -> Iterator[tuple[Rows, Array]]:
        """Some of these targets, and places to try for them: candidates × axles × targets.

        An axle at the station can be the worst only if the line is adverse there: `on_peak`.
        """
        on_grid = self._on_the_grid(train, rows)
        closest = np.cumsum([0, *(low for low, _ in train.spacings)])[:, None]
        wider = on_peak[rows] & (on_grid[-1] - on_grid[0] > closest[-1] + BESIDE)
        for some, shape in ((rows[wider], on_grid[:, wider]), (rows[on_peak[rows]], closest)):
            yield some, shape - shape[:, None] + self.anchor[some]
        yield rows, on_grid + self.step[rows] * _NEAR[:, None, None]

    def _best(self, train: Train, rows: Rows, places: Array) -> tuple[Array, Array, Array]:
        """The highest effect of a train among these places, with its places and its loads."""
        lines = self._line(rows, places)
        dropping, loads = self.vehicle.drop_relieving_axles, np.array(train.axles)
        effects = loads @ (np.maximum(lines, 0) if dropping else lines)
        if (gap := self.vehicle.lane_gap) is not None:
            effects += self._lane_up_to(rows, places[:, 0] - gap)
            effects -= self._lane_up_to(rows, places[:, -1] + gap)
        which, every = effects.argmax(axis=0), np.arange(len(rows))
        counts = (self.nothing[rows] < lines[which, :, every].T) | (not dropping)
        effect = train.share * (effects[which, every] + self.whole_lane[rows])
        return effect, places[which, :, every].T, train.share * loads[:, None] * counts

    def worst(self, over_pier: Mask) -> Placed:
        """The worst of all the vehicle's trains, in both directions. `over_pier` marks stations."""
        trains, every = self.vehicle.trains, np.arange(len(self.sign))
        places, axles = np.zeros((2, max(len(train.axles) for train in trains), len(every)))
        highest, share = 1e3 * self.nothing, np.zeros(len(every))
        beside = self._line(every, self.anchor)
        peak = PEAK_MARGIN * np.maximum(self.grid.max(axis=1), beside)
        for train in trains:
            rows = 4 * np.flatnonzero(over_pier) + 3 if train.only_over_piers else every
            rows = rows[~(self.shears[rows] & train.only_over_piers)]
            # Even with every axle at the peak of the line, the train may not beat those before it.
            most = train.share * (sum(train.axles) * peak[rows] + self.whole_lane[rows])
            rows = rows[most > highest[rows]]
            for turned in dict.fromkeys([train, train.reversed()]) if len(rows) else ():
                for some, tried in self._candidates(turned, rows, beside > self.nothing):
                    effect, where, loads = self._best(turned, some, tried)
                    better, count = effect > highest[some] * (1 + 1e-12), len(train.axles)
                    won = some[better]
                    highest[won], share[won] = effect[better], train.share
                    places[:, won], axles[:, won] = where[-1, better], 0
                    places[:count, won], axles[:count, won] = where[:, better], loads[:, better]
        return Placed(places, axles, share)
