"""Every state of a girder: each station under each position of the vehicle and lane load."""

from itertools import pairwise

import numpy as np

from tests.referee.beams import HAIR, LOSSES, Case
from tests.referee.diagrams import faces
from tests.referee.sections import (
    ALL_CHECKS,
    Sections,
    control_distance,
    curtailment_ends,
    largest_depth,
)
from tests.referee.vehicles import PAIR_SHARE, VEHICLES

PARTS = 40  # stations a span
STEPS = 30  # positions of the vehicle along the shortest span
LEAST_M = 3  # the place of that effect in Traffic.effects
NEAR_SUPPORT = np.array([False, True, True, True])
SHEAR_ALONE = np.array([True, False, False, False])


def both_ways(trains, width):
    """The loads of each train and their distances from its first axle, padded to one width."""
    loads, offsets = [], []
    for axles, spacings in trains:
        for way in (1, -1):
            spare = (0, width - len(axles))
            loads.append(np.pad(axles[::way], spare))
            offsets.append(np.pad(np.cumsum([0, *spacings[::way]]), spare, mode="edge"))
    return np.array(loads, float), np.array(offsets)


def sweep(loads, offsets, length, step):
    """The loads and places of the axles as each train crosses the girder."""
    starts = [np.arange(-train[-1], length + step, step) for train in offsets]
    train = np.repeat(np.arange(len(loads)), [len(start) for start in starts])
    return loads[train], np.concatenate(starts)[:, None] + offsets[train]


def beside(loads, offsets, x):
    """The same with each axle in turn just either side of each x."""
    train, axle = np.nonzero(loads)
    places = offsets[train] - offsets[train, axle][:, None]
    places = np.concatenate([places - HAIR / 4, places + HAIR / 4])
    return np.tile(loads[train], (2, 1)), x[:, None, None] + places


def control_sections(beam):
    """(support, control section) on each side of each direct support."""
    named = beam.cells.get("direct_support", "both")
    found = []
    for start, end in beam.spans():
        for support, sign in ((start, 1), (end, -1)):
            if named != "no":
                face = 1 if support in (0, beam.length) else -1
                distance = control_distance(beam, support + sign * HAIR, face)
                distance += beam.cells.get("bearing", 0) / 2000
                found.append((support, support + sign * min(distance, (end - start) / 4)))
    return found


def weaker(beam, x, section, side):
    """Whether each x has less steel, less depth or more damage than the control section."""
    cells = Sections(beam, np.append(x, section)).cells
    signs = {"As": -1, "Asw_s": -1} | dict.fromkeys(LOSSES, 1)
    values = [sign * np.nan_to_num(cells[name]) for name, sign in signs.items() if name in cells]
    values = np.concatenate([*values, -cells["d"][[side]]])
    return np.any(values[:, :-1] > values[:, -1:], axis=0)


def uniform_case(beam, column):
    spans = pairwise(sorted({0, beam.length, *beam.boundaries(column)}))
    return Case(tuple((a, b, float(beam.value(column, (a + b) / 2, 0))) for a, b in spans))


class Traffic:
    """The factored forces of a girder, the live ones at a rating factor of 1.

    A state is (permanent factor, station, effect sought, position). The effect sought decides
    where the lane load lies, and which axles relieve.
    """

    def __init__(self, beam, frame):
        self.beam, self.frame, self.vehicle = beam, frame, VEHICLES[beam.vehicle]
        self.df_V = beam.cells["df_V"]
        self.df_M = beam.cells.get("df_M", self.df_V)
        self.place_stations()
        self.place_permanent_load()
        self.place_lane_load()
        self.place_axles()

    def place_stations(self):
        beam, controls = self.beam, control_sections(self.beam)
        self.grid = beam.stations(PARTS, [*curtailment_ends(beam), *(x for _, x in controls)])
        at = shear_at = np.arange(len(self.grid))
        counted = np.tile(ALL_CHECKS, (len(at), 1))
        for support, section in controls:
            near = np.flatnonzero((self.grid - support) * (section - self.grid) > 0)
            counted[near] = NEAR_SUPPORT
            # A weaker section is listed again, with the shear of the control section.
            control = np.abs(self.grid - section - np.sign(section - support) * HAIR).argmin()
            side = int(0 < support < beam.length)
            weak = near[weaker(beam, self.grid[near], self.grid[control], side)]
            at, shear_at = np.append(at, weak), np.append(shear_at, np.full(len(weak), control))
            counted = np.concatenate([counted, np.tile(SHEAR_ALONE, (len(weak), 1))])
        self.at, self.shear_at, self.counted = at, shear_at, counted
        self.x, self.x_shear = self.grid[at], self.grid[shear_at]
        self.span = np.searchsorted(beam.supports, self.x) - 1
        self.sections = Sections(beam, self.x)
        self.depth = largest_depth(beam, self.grid)

    def place_permanent_load(self):
        own, surfacing = (
            np.array(self.frame.forces(self.grid, uniform_case(self.beam, column)))
            for column in ("g", "g_surfacing")
        )
        secondary = np.array(self.frame.secondary(self.grid))
        factored = [a * own + b * surfacing + secondary for a, b in self.vehicle.permanent]
        self.V_G, self.M_G = np.swapaxes(factored, 0, 1)

    def effects(self, V, M, station):
        """V+, V-, M+, M- and, in a haunched girder, the shear with the chord's force, both ways."""
        if not (self.vehicle.lane or self.vehicle.drop_relieving_axles):
            return [V]
        if not self.sections.h_slope.any():
            return [V, -V, M, -M]
        chord = self.sections.h_slope[station] / (0.9 * self.depth[self.at[station]])
        haunch = self.df_V * V - self.df_M * M * chord
        return [V, -V, M, -M, haunch, -haunch]

    def place_lane_load(self):
        """Its whole diagram, for each station and effect."""
        edges = np.concatenate([[0], self.grid, [self.beam.length]])
        V, M = self.frame.influence(self.grid[:, None], (edges[1:] + edges[:-1]) / 2)
        station = np.arange(len(self.x))[:, None]
        adverse = np.stack(self.effects(V[self.shear_at], M[self.at], station), axis=1) > 0
        load = adverse * np.diff(edges) * self.vehicle.lane * self.vehicle.live
        self.V_lane = load @ V.T * self.beam.cells.get("df_lane", self.df_V)
        self.M_lane = load @ M.T * self.beam.cells.get("df_lane", self.df_M)

    def unit_forces(self, places, station):
        V = self.frame.influence(self.x_shear[station], places)[0]
        return V, self.frame.influence(self.x[station], places)[1]

    def place_axles(self):
        """V_Q and M_Q of every state."""
        beam, vehicle = self.beam, self.vehicle
        station, count = np.arange(len(self.x)), len(self.x)
        step = np.diff(beam.supports).min() / STEPS
        width = max(len(axles) for axles, _ in vehicle.trains)
        trains = both_ways(vehicle.trains, width)
        sets = [sweep(*trains, beam.length, step), beside(*trains, self.x_shear)]
        if (self.at != self.shear_at).any():
            sets.append(beside(*trains, self.x))
        self.factor = vehicle.live * (1 + vehicle.impact)
        self.loads = self.factor * np.concatenate([loads for loads, _ in sets])
        self.places = np.concatenate(
            [np.broadcast_to(places, (count, *loads.shape)) for loads, places in sets], axis=1
        )
        lines = [self.unit_forces(places, station[:, None, None]) for _, places in sets]
        V, M = np.concatenate(lines, axis=2)
        V_Q, M_Q = [], []
        for effect in self.effects(V, M, station[:, None, None]):
            loads = self.loads * (effect > 0 if vehicle.drop_relieving_axles else 1)
            V_Q.append(self.df_V * np.einsum("...k,...k", V, loads))
            M_Q.append(self.df_M * np.einsum("...k,...k", M, loads))
        self.V_Q = np.stack(V_Q, axis=1) + self.V_lane[station, :, self.shear_at][..., None]
        self.M_Q = np.stack(M_Q, axis=1) + self.M_lane[station, :, self.at][..., None]
        self.pair_loads = None
        if vehicle.pairs and len(beam.supports) > 2:
            self.place_pairs(step)

    def place_pairs(self, step):
        """Add a last position: two trucks, placed for the least moment where the girder hogs."""
        beam, station = self.beam, np.arange(len(self.x))
        hogs = self.frame.forces(self.x, Case(((0, beam.length, 1),)))[1] < 0
        over = station[hogs]
        loads, places = sweep(*both_ways(self.vehicle.pairs, 6), beam.length, step)
        M = self.frame.influence(self.x[over, None, None], places)[1]
        best = (np.minimum(M, 0) * loads).sum(axis=2).argmin(axis=1)
        self.pair_places, self.pair_loads = np.zeros((2, len(station), 6))
        self.pair_places[over] = places[best]
        V, M = self.unit_forces(self.pair_places, station[:, None])
        self.pair_loads[over] = PAIR_SHARE * self.factor * loads[best] * (M[over] < 0)
        V = self.df_V * (V * self.pair_loads).sum(axis=1)
        M = self.df_M * (M * self.pair_loads).sum(axis=1)
        V += PAIR_SHARE * self.V_lane[station, LEAST_M, self.shear_at]
        M += PAIR_SHARE * self.M_lane[station, LEAST_M, self.at]
        effects = self.V_Q.shape[1]
        self.V_Q = np.dstack([self.V_Q, np.repeat(V[:, None], effects, axis=1)])
        self.M_Q = np.dstack([self.M_Q, np.repeat(M[:, None], effects, axis=1)])

    def forces(self, states, factor):
        """V and M of each state at a rating factor."""
        side, station, *_ = states
        live = tuple(states[1:])
        return (
            self.V_G[side, self.shear_at[station]] + factor * self.V_Q[live],
            self.M_G[side, self.at[station]] + factor * self.M_Q[live],
        )

    def axles(self, states):
        """For each state, the loads and places of its axles, its lane's effect and its share."""
        _, station, effect, position = states
        paired = position == len(self.loads)
        position = np.where(paired, 0, position)
        loads, places = self.loads[position], self.places[station, position]
        if self.vehicle.drop_relieving_axles:
            effects = self.effects(*self.unit_forces(places, station[:, None]), station[:, None])
            loads = loads * (np.array(effects)[effect, np.arange(len(effect))] > 0)
        if paired.any():
            spare = ((0, 0), (0, 6 - loads.shape[1]))
            loads = np.where(paired[:, None], self.pair_loads[station], np.pad(loads, spare))
            places = np.where(paired[:, None], self.pair_places[station], np.pad(places, spare))
        return loads, places, np.where(paired, LEAST_M, effect), np.where(paired, PAIR_SHARE, 1)

    def diagrams(self, states, factor):
        """x, V, M and the stretches of each state's own span, with stations at its axles."""
        side, station = states[:2, :, None]
        loads, places, effect, share = self.axles(states)
        span, supports = self.span[station], np.array(self.beam.supports)
        start, end = supports[span] + HAIR, supports[span + 1] - HAIR
        steps = np.tile(self.beam.boundaries("g"), (len(loads), 1))
        changes = np.hstack([np.where(loads > 0, places, -1), steps])
        reach = self.depth[self.at[station]] - HAIR
        x = [start + (end - start) * np.linspace(0, 1, 21), self.x[station] + reach * [-1, 0, 1]]
        x = np.sort(np.clip(np.hstack([*x, changes - HAIR / 8, changes + HAIR / 8]), start, end))
        v, m = self.frame.influence(x[:, :, None], places[:, None, :])
        place = np.interp(x, self.grid, np.arange(len(self.grid)))
        left = np.minimum(place.astype(int), len(self.grid) - 2)

        def between(line, *index):
            return (left + 1 - place) * line[*index, left] + (place - left) * line[*index, left + 1]

        lines = []
        for permanent, lane, unit, df in (
            (self.V_G, self.V_lane, v, self.df_V),
            (self.M_G, self.M_lane, m, self.df_M),
        ):
            live = df * np.einsum("sxk,sk->sx", unit, loads)
            live += share[:, None] * between(lane, station, effect[:, None])
            lines.append(between(permanent, side) + factor[:, None] * live)
        return x, *lines, (x[:, :, None] > changes[:, None, :]).sum(axis=2)

    def rows(self, states, factor):
        """The rows of the states, each at its own factor: their states, faces and cells."""
        station = states[1]
        x, V, M, stretch = self.diagrams(states, factor)
        at = np.abs(x - self.x[station, None]).argmin(axis=1)
        depth = np.interp(x, self.grid, self.depth)
        which, face, other, a, peak = faces(
            x, V, M, stretch, depth, np.arange(len(at)), at, moving=True
        )
        V, M = self.forces(states, factor)
        M = np.where(other, 0, M[which])
        return which, face, self.sections.rows(station[which], face, V[which], M, a, peak)
