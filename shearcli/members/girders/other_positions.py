"""More positions of a vehicle, for the few stations that come close to governing.

A resistance can depend on M, on the face and on the shear span. So the worst position may give
neither the largest V nor the largest M, but lie between them.
"""

from collections.abc import Iterator

import numpy as np

from shearcli.beams import Array, Rows
from shearcli.members.girders.influence import InfluenceLines
from shearcli.members.girders.live import Live
from shearcli.members.girders.moving import Placed
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import starts
from shearcli.read.vehicles.vehicle import Train

BESIDE = 0.02  # mm from the station, which a diagram in single precision can tell
STEPS = 24  # of the vehicle, over a span on each side of the station
# Each kept position gives the most V + weight × M/d. Next to those come the highest shears.
WEIGHTS = np.array([0.04, 0.12, 0.3, 0.7, 2, 30])
HIGHEST_SHEARS = 6
COUNT = 2 * len(WEIGHTS) + HIGHEST_SHEARS


def _shapes(trains: tuple[Train, ...]) -> Iterator[tuple[Train, Array]]:
    """Each train in both directions, with its axles' distances at their least and their most."""
    for train in (train for train in trains if not train.only_over_piers):
        for turned in dict.fromkeys([train, train.reversed()]):
            least = tuple(low for low, _ in turned.spacings)
            most = tuple(high if high < np.inf else low for low, high in turned.spacings)
            yield from ((turned, np.cumsum([0, *each])) for each in dict.fromkeys([least, most]))


def _tried(live: Live, anchor: Array, span: Array, way: Array) -> tuple[Placed, Array]:
    """Each axle just to one side of the `anchor`, and the train in steps. Also which are the first.

    The arrays have a row for each axle, and then positions × stations.
    """
    places, axles, share, anchored = [], [], [], []
    for train, offsets in _shapes(live.vehicle.trains):
        at_anchor = anchor + way * BESIDE - offsets[:, None]
        stepped = anchor - offsets[-1] / 2 + span * np.linspace(-0.8, 0.8, STEPS)[:, None]
        first, spare = np.vstack([at_anchor, stepped]), (0, len(live.axles) - len(offsets))
        places.append(first + np.pad(offsets, spare, "edge")[:, None, None])
        loads = train.share * np.pad(train.axles, spare)
        axles.append(np.broadcast_to(loads[:, None], (len(loads), len(first))))
        share += [train.share] * len(first)
        anchored += [1] * len(offsets) + [0] * STEPS
    return Placed(np.hstack(places), np.hstack(axles)[..., None], np.array(share)), np.array(
        anchored
    )


def other_positions(s: GirderStations, extremes: Live, station: Rows, way: Array) -> Live:
    """COUNT positions for each of these stations, whose shear has the sign `way`."""
    vehicle, every = extremes.vehicle, np.arange(len(station))
    live = Live(s, extremes.permanent, vehicle, station, COUNT)
    opens = starts(s.member[station])
    number = np.searchsorted(s.member[starts(s.member)], s.member[station][opens])
    girders, span = [live.girders[n] for n in number], s.span[station]
    of_girder = [g.line for g in girders], np.cumsum(opens) - 1
    local = span - s.girders.first_span[s.member[station]]
    lines = InfluenceLines(*of_girder, s.x[station], local)
    # Next to a support, the shear that counts is that of the control section.
    control = s.x[s.control[station]]
    tried, anchored = _tried(live, control, (s.girders.span_end - s.girders.span_start)[span], way)
    V = InfluenceLines(*of_girder, control, local).at(every, every >= 0, tried.places)
    M = lines.at(every, every < 0, tried.places)

    # The lane load lies for the shear, or for a moment of either sign. So may the axles be dropped.
    lane_for = np.array([way < 0, 2 + 0 * every, 3 + 0 * every])
    adverse = np.array([way * V > 0, M > 0, M < 0]) | (not vehicle.drop_relieving_axles)
    loads = tried.axles * adverse
    forces = np.array(
        [live.on_axles[n] * (loads * line).sum(axis=1) for n, line in enumerate((V, M))]
    )
    forces += extremes.lane_forces[:, lane_for, station][:, :, None] * tried.share[:, None]
    shear, moment = way * forces[0], forces[1] / s.d[0, station]
    weights = np.append(WEIGHTS, -WEIGHTS).astype(np.float32)[:, None, None]
    flat = (each.reshape(-1, len(every)).T.astype(np.float32) for each in (shear, moment))
    best = (next(flat) + weights * next(flat)).argmax(axis=2)
    highest = np.argsort(np.where(anchored[:, None], -shear[0], np.inf), axis=0)[:HIGHEST_SHEARS]
    pattern, position = np.divmod(np.vstack([best, highest]), len(anchored))

    live.lane_for = lane_for[pattern, every]
    axles = np.moveaxis(loads[pattern, :, position, every], -1, 0)
    live.place(
        slice(None), Placed(tried.places[:, position, every], axles, tried.share[position]), lines
    )
    for girder in girders if vehicle.lane else ():
        live.add_lane(girder)
    return live
