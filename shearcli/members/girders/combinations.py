"""The load combinations of a rating: each station, position of the vehicle and permanent factor."""

from copy import copy
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.girders.live import Live, at_extremes
from shearcli.members.girders.other_positions import other_positions
from shearcli.members.girders.permanent import Permanent
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import ends, starts
from shearcli.read.vehicles.vehicle import Vehicle

POSITIONS = (
    *("largest V", "least V", "largest M", "least M"),
    *2 * ("largest V with the chord", "least V with the chord"),
    "V and M together",
)
# Whether g and the surfacing take their lower factor. They differ only if g acts on simple spans.
VARIANTS = ((False, False), (True, True), (False, True), (True, False))


@dataclass
class Placings:
    """Positions of the vehicle, each at one station, along the last axis. N and mm, unfactored."""

    forces: Array  # V and M
    control_shear: Array  # at the station's control section
    diagrams: Array  # V and M, at each station of the span
    stretch: Rows  # the first and last of those under the uniform load that holds the station

    @classmethod
    def of(cls, s: GirderStations, live: Live) -> Self:
        """Those of `live`, position by position."""
        at, (first, last) = live.station, s.under_one_load
        if live.lane_for is None:  # that section has positions of its own, which are worse for it
            share, control = s.sections.beams["df_V"], s.control[at]
            shear = live.forces[0][:, control] * np.fmax(share[at] / share[control], 1)
        else:
            shear = live.diagrams[0, s.index[s.control[at]], :, np.arange(len(at))].T
        stretch = [np.maximum(live.stretch[0], first[at]), np.minimum(live.stretch[1], last[at])]
        arrays: list[Any] = [live.forces, shear, live.diagrams, np.array(stretch, np.int16)]
        return cls(*(each.reshape(*each.shape[:-2], -1) for each in arrays))

    def joined(self, other: Self) -> Self:
        """These, and then the others."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*(np.concatenate(pair, axis=-1) for pair in pairs))


class Combinations:
    """Each has a `station`, a `variant` of the permanent load, and a `position` of the vehicle.

    They are sorted by station. The positions are numbered as in POSITIONS, and lie in `lives`.
    Forces are in N and mm.
    """

    def __init__(
        self, s: GirderStations, permanent: Permanent, vehicle: Vehicle, parts: int
    ) -> None:
        self.stations, count, chord = s, len(s.x), s.chords()
        self.live = live = at_extremes(s, permanent, vehicle, parts)
        self.lives, self._placings, sought = [live], Placings.of(s, live), np.ones((4, count), bool)
        if chord.any():
            self.lives.append(at_extremes(s, permanent, vehicle, parts, chord))
            self._placings = self._placings.joined(Placings.of(s, self.lives[1]))
            sought = np.vstack([sought, np.repeat(chord != 0, 2, axis=0)])
        factors = {name: factor.value for name, factor in live.vehicle.factors.items()}
        factored = [
            factors["permanent" + "_low" * g] * permanent.g
            + factors["surfacing" + "_low" * surfacing] * permanent.surfacing
            + permanent.secondary
            for g, surfacing in VARIANTS
        ]
        self.permanent = np.stack(factored, axis=1)  # V and M, by variant and station
        self.gamma = live.vehicle.live_factor(s.sections.beams["adtt"][:count])
        self.factored = self.gamma * live.forces  # V and M, by extreme position and station
        self.used = np.arange(4)[:, None] < np.where(s.girders.made_continuous[s.member], 4, 2)
        every = self.used.T[..., None] & sought.T[:, None]
        self.station, self.variant, self.position = np.nonzero(every)
        self._placing = self.position * count + self.station
        spans = self.permanent[:, :, s.of_span].transpose(0, 2, 1, 3)
        self._permanent_diagrams = spans.reshape(2, len(s.of_span), -1).astype(np.float32)

    @property
    def at_rest(self) -> Rows:
        """For each row, the first of those that equal it without the live load."""
        opens = starts(self.station) | starts(self.variant)
        return np.asarray(np.maximum.accumulate(np.arange(len(opens)) * opens))

    def in_other_positions(self, rows: Rows, way: Array) -> Self:
        """These rows, in order, with the vehicle elsewhere. `way` is the sign of their V."""
        live = other_positions(self.stations, self.live, self.station[rows], way)
        others, count = copy(self), len(live.share)
        others.lives, others._placings = [live], Placings.of(self.stations, live)
        others.station, others.variant = (
            np.repeat(v[rows], count) for v in (self.station, self.variant)
        )
        others._placing = np.arange(count * len(rows)).reshape(count, -1).T.ravel()
        others.position = np.full(len(others.station), len(POSITIONS) - 1)
        return others

    def add(self, others: Self, rows: Rows) -> Rows:
        """Takes in some rows of others. Returns where its own rows now are, and then those."""
        station, variant, position, placing = (
            np.append(getattr(self, name), getattr(others, name)[rows])
            for name in ("station", "variant", "position", "_placing")
        )
        placing[len(self.station) :] += len(self._placings.control_shear)
        order = np.lexsort((variant, station))
        self.station, self.variant, self.position = station[order], variant[order], position[order]
        self._placing, self._placings = placing[order], self._placings.joined(others._placings)
        self.lives = self.lives + others.lives
        return np.argsort(order)

    def placed(self, row: int) -> tuple[Live, int, int]:
        """Where the vehicle of one row is kept: in which of `lives`, position and column."""
        at = int(self._placing[row])
        for live in self.lives:
            if at < live.share.size:
                break
            at -= live.share.size
        return live, *divmod(at, len(live.station))

    def forces(self, rows: Rows) -> tuple[Array, Array]:
        """The factored permanent V and M of these rows, and the live ones at a factor of 1."""
        station = self.station[rows]
        at = self.variant[rows] * len(self.gamma) + station
        live = self._placings.forces.take(self._placing[rows], axis=1)
        return self.permanent.reshape(2, -1).take(at, axis=1), self.gamma[station] * live

    def control_shear(self, rows: Rows, growth: Array) -> Array:
        """The factored shear at the control section of each row."""
        station = self.station[rows]
        live = self.gamma[station] * self._placings.control_shear[self._placing[rows]]
        fixed = self.permanent[0, self.variant[rows], self.stations.control[station]]
        return np.asarray(fixed + growth * live)

    def diagrams(self, rows: Rows, growth: Array) -> Array:
        """V and M along the whole span under each row's own position: a column for each row."""
        s, station = self.stations, self.station[rows]
        diagrams = self._placings.diagrams.take(self._placing[rows], axis=2)
        diagrams *= (growth * self.gamma[station]).astype(np.float32)
        spans = self.variant[rows] * s.of_span.shape[1] + s.column[station]
        diagrams += self._permanent_diagrams.take(spans, axis=2)
        return diagrams

    def stretch(self, rows: Rows) -> Rows:
        """The first and last station of the span under the uniform load that holds each row's."""
        return self._placings.stretch.take(self._placing[rows], axis=1)

    def uplift(self, growth: Array) -> Mask:
        """The stations of a support whose reaction can turn upwards, under each one's `growth`."""
        s, (largest, least) = self.stations, growth * self.factored[0, :2]
        fixed, opens = np.where(self.used, self.permanent[0], np.nan), starts(s.span)
        # The two sides of a pier take their least shears, though those need not act together.
        pressing = np.where(opens, fixed + least, 0) - np.where(ends(opens), fixed + largest, 0)
        pier = np.flatnonzero(ends(opens) & ~ends(starts(s.member)))
        pressing[:, pier] = pressing[:, pier + 1] = pressing[:, pier] + pressing[:, pier + 1]
        return np.asarray((pressing < 0).any(axis=0) & ~s.girders.simple[s.member])
