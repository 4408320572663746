"""The load combinations of a rating: each station, position of the vehicle and permanent factor."""

from typing import cast

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.girders.effects import Live, Permanent
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import ends, starts
from shearcli.read.vehicles.vehicle import Vehicle

# Whether g and the surfacing take their lower factor. They differ only if g acts on simple spans.
VARIANTS = ((False, False), (True, True), (False, True), (True, False))


class Combinations:
    """Each has a `station`, a `variant` of the permanent load, and a `position` of the vehicle.

    The positions are those that give the largest and the least V and M and, in a haunch, V with the
    force of the chord. Each of `lives` has four. Forces are in N and mm.
    """

    def __init__(
        self, s: GirderStations, permanent: Permanent, vehicle: Vehicle, parts: int
    ) -> None:
        self.stations, count, chord = s, len(s.x), s.chords()
        self.live = live = Live(s, permanent, vehicle, parts)
        self.lives, sought = [live], np.ones((4, count), dtype=bool)
        if chord.any():
            self.lives.append(Live(s, permanent, vehicle, parts, chord))
            sought = np.vstack([sought, np.repeat(chord != 0, 2, axis=0)])
        forces, self._live_diagrams, stretch = (
            np.concatenate([getattr(each, name) for each in self.lives], axis=-2)
            if chord.any()
            else getattr(live, name)
            for name in ("forces", "diagrams", "stretch")
        )
        first, last = s.under_one_load()
        self._stretch = np.array(
            [np.maximum(stretch[0], first), np.minimum(stretch[1], last)], np.int16
        )
        factors = {name: factor.value for name, factor in live.vehicle.factors.items()}
        factored = [
            factors["permanent" + "_low" * g] * permanent.g
            + factors["surfacing" + "_low" * surfacing] * permanent.surfacing
            + permanent.secondary
            for g, surfacing in VARIANTS
        ]
        self.permanent = np.stack(factored, axis=1)  # V and M, by variant and station
        self.gamma = live.vehicle.live_factor(s.sections.beams["adtt"][:count])
        self.factored = self.gamma * forces  # V and M, by position and station
        self.used = np.arange(4)[:, None] < np.where(s.girders.made_continuous[s.member], 4, 2)
        self.station, self.variant, self.position = np.nonzero(
            self.used.T[..., None] & sought.T[:, None]
        )
        # With no live load, the positions of a station are all its first.
        self.at_rest = np.maximum.accumulate(np.arange(len(self.position)) * (self.position == 0))
        spans = self.permanent[:, :, s.of_span].transpose(0, 2, 1, 3)
        self._permanent_diagrams = spans.reshape(2, len(s.of_span), -1).astype(np.float32)

    def forces(self, rows: Rows, station: Rows | None = None) -> tuple[Array, Array]:
        """The factored permanent V and M of these rows, and the live ones at a factor of 1.

        With `station`, they are those of the same combination at other stations.
        """
        station, count = self.station[rows] if station is None else station, len(self.gamma)
        fixed = self.permanent.reshape(2, -1).take(self.variant[rows] * count + station, axis=1)
        return fixed, self.factored.reshape(2, -1).take(
            self.position[rows] * count + station, axis=1
        )

    def diagrams(self, rows: Rows, growth: Array) -> Array:
        """V and M along the whole span under each row's own position: a column for each row."""
        s, station = self.stations, self.station[rows]
        live = self._live_diagrams.reshape(2, len(s.of_span), -1)
        diagrams = live.take(self.position[rows] * len(s.x) + station, axis=2)
        diagrams *= (growth * self.gamma[station]).astype(np.float32)
        spans = self.variant[rows] * s.of_span.shape[1] + s.column[station]
        diagrams += self._permanent_diagrams.take(spans, axis=2)
        return cast(Array, diagrams)

    def stretch(self, rows: Rows) -> Rows:
        """The first and last station of the span under the uniform load that holds each row's."""
        return (
            self._stretch.reshape(2, -1)
            .take(self.position[rows] * len(self.gamma) + self.station[rows], axis=1)
            .astype(np.intp)
        )

    def uplift(self, growth: Array) -> Mask:
        """The stations of a support whose reaction can turn upwards, under each one's `growth`."""
        s, (largest, least) = self.stations, growth * self.factored[0, :2]
        fixed, opens = np.where(self.used, self.permanent[0], np.nan), starts(s.span)
        # The two sides of a pier take their least shears, though those need not act together.
        pressing = np.where(opens, fixed + least, 0) - np.where(ends(opens), fixed + largest, 0)
        pier = np.flatnonzero(ends(opens) & ~ends(starts(s.member)))
        pressing[:, pier] = pressing[:, pier + 1] = pressing[:, pier] + pressing[:, pier + 1]
        return np.asarray((pressing < 0).any(axis=0) & ~s.girders.simple[s.member])
