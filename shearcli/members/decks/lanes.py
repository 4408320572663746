"""Places traffic lanes across a roadway where they load one girder most. Lengths are in mm."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array
from shearcli.members.decks.across import Lines

SHIFTS = 12  # by which the lanes are moved, within the width of one


class Roadway(NamedTuple):
    """Where lanes may lie, for each influence line: within `kerb` of the centre."""

    kerb: Array
    lanes: Array  # their number
    width: Array  # of one
    girder: Array  # the y of the girder


class Placing(NamedTuple):
    """The most that some lanes give a girder, and where they then lie, the heaviest first."""

    share: Array
    centres: Array  # of each loaded lane, or NaN
    wheels: Array  # the left and the right one in each


def _side_by_side(road: Roadway, wheels: Array) -> tuple[Array, Array]:
    """The left edges of lanes that fill the roadway: by line, shift and lane; and which fit.

    A gap between lanes never helps. The shifts put a lane at each kerb, and a wheel on the girder.
    """
    kerb, width = road.kerb[:, None], road.width[:, None]
    steps = width * np.arange(SHIFTS) / SHIFTS
    first = np.hstack(
        [0 * kerb, 2 * kerb, road.girder[:, None] + kerb - np.hstack([wheels, steps])]
    )
    first = (first + 1e-6) % width - 1e-6 - kerb
    most = int(np.max(2 * road.kerb / road.width + 1e-6, initial=1))
    edges = first[..., None] + width[..., None] * np.arange(most)
    return edges, np.asarray(edges + width[..., None] <= kerb[..., None] + 1e-3, dtype=float)


def _best(road: Roadway, edges: Array, wheels: Array, effects: Array, loads: Array) -> Placing:
    """Numbers the lanes by their effect, and takes the best shift and the best row of `loads`."""
    order = np.argsort(-effects, axis=2, kind="stable")[..., : loads.shape[1]]
    effects = np.maximum(np.take_along_axis(effects, order, axis=2), 0)
    effects *= np.arange(order.shape[2]) < road.lanes[:, None, None]
    loads = loads[:, : order.shape[2]]
    totals = (effects @ loads.T).reshape(len(edges), -1)
    rows, best = np.arange(len(edges)), totals.argmax(axis=1)
    shift, loading = np.divmod(best, len(loads))
    loaded = effects[rows, shift] * loads[loading] > 0
    centres, *places = (
        np.where(loaded, np.take_along_axis(y[rows, shift], order[rows, shift], axis=1), np.nan)
        for y in (edges + road.width[:, None, None] / 2, *wheels)
    )
    return Placing(totals[rows, best], centres, np.stack(places, axis=1))


def with_vehicles(
    lines: Lines, road: Roadway, track: float, clear: Array, loads: Sequence[Sequence[float]]
) -> Placing:
    """Vehicles whose wheels are `track` apart, and at least `clear` from their lane's edges.

    Each row of `loads` is one way to load the lanes, the heaviest first.
    """
    offsets = np.column_stack([clear, road.width - clear - track])
    edges, fits = _side_by_side(road, np.hstack([offsets, offsets + track]))
    low, high = (edges + offset[:, None, None] for offset in offsets.T)
    over = road.girder[:, None, None]
    lefts = np.array([low, high, np.clip(over, low, high), np.clip(over - track, low, high)])
    lefts = np.moveaxis(lefts[:1] if np.allclose(low, high) else lefts, 0, -1)
    effects = (lines.at(lefts) + lines.at(lefts + track)) / 2
    worst = np.take_along_axis(lefts, effects.argmax(axis=-1)[..., None], axis=-1)[..., 0]
    wheels = np.array([worst, worst + track])
    return _best(road, edges, wheels, effects.max(axis=-1) * fits, np.array(loads))


def with_uniform_load(lines: Lines, road: Roadway, loads: Sequence[float]) -> Placing:
    """A load on the lanes, in their order, and the last of `loads` on all else, where adverse."""
    edges, fits = _side_by_side(road, np.empty((len(road.kerb), 0)))
    areas = lines.adverse(edges, edges + road.width[:, None, None]) * fits
    more = np.maximum(np.array([sorted(loads, reverse=True)]) - loads[-1], 0)
    placing = _best(road, edges, np.full((2, *edges.shape), np.nan), areas, more)
    return placing._replace(share=placing.share + loads[-1] * lines.adverse(-road.kerb, road.kerb))
