"""A vehicle: its axles, its lane load and its load factors. N and mm."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array

FACTORS = {
    "permanent": "Permanent load",
    "permanent_low": "Permanent load, where less is worse",
    "surfacing": "Surfacing",
    "surfacing_low": "Surfacing, where less is worse",
    "live": "Live load",
    "live_light_traffic": "Live load, at 1000 trucks a day or fewer",
}
TRUCKS = (1000, 5000)  # a day, between which the live factor rises
# EN 1991-2, Eqs. 6.4 and 6.5: a/(√L − 0.2) + b, from 1 to c.
DYNAMIC = {"phi_2": (1.44, 0.82, 1.67), "phi_3": (2.16, 0.73, 2.0)}


class Factor(NamedTuple):
    """A load factor, and the clause or file that it comes from."""

    value: float
    source: str


class Train(NamedTuple):
    """One arrangement of axles: the loads in N, and each spacing's least and largest in mm."""

    axles: tuple[float, ...]
    spacings: tuple[tuple[float, float], ...]
    share: float = 1  # of the axles and of the lane load
    only_over_piers: bool = False

    def reversed(self) -> "Train":
        """The same axles driving the other way."""
        return self._replace(axles=self.axles[::-1], spacings=self.spacings[::-1])


@dataclass(frozen=True)
class Vehicle:
    """A traffic load: its axles, lane load (N/mm), impact and load factors. Lengths are in mm."""

    name: str
    title: str = ""
    source: str = ""
    code: str = ""  # the design code that its load factors belong to: aashto or eurocode
    trains: tuple[Train, ...] = ()
    lane: float = 0
    lane_gap: float | None = None  # kept clear of the lane load, beyond the outer axles
    impact: float | str = 0  # a share of the load, or a key of DYNAMIC
    impact_source: str = ""
    impact_on_lane: bool = False
    drop_relieving_axles: bool = False
    factors: Mapping[str, Factor] = field(default_factory=dict)
    scale: float = 1
    weight: float | None = None  # None for a notional load
    posting: bool = False
    further_load: str = ""  # another load that its code requires on continuous girders
    further_above: float = np.inf  # that load is also required on spans longer than this
    # For decks that are rated from their drawing:
    built_in: bool = False
    rail: bool = False  # so no rule for roads gives its shares
    footway: float = 0  # the crowd that goes with it, in MPa
    alpha_Q: tuple[float, ...] = (1,)  # on the tandem of each lane; the last holds for the rest
    alpha_q: tuple[float, ...] = (1,)  # likewise on the uniform load

    def dynamic_factor(self, length: Array) -> Array:
        """The factor for impact, 1 or more, for each determinant length in mm."""
        if not isinstance(self.impact, str):
            return np.full(len(length), 1 + self.impact)
        a, b, most = DYNAMIC[self.impact]
        return np.clip(a / (np.sqrt(length / 1000) - 0.2) + b, 1, most)

    def live_factor(self, trucks: Array) -> Array:
        """The live load factor for each count of trucks a day. NaN takes the full factor."""
        full = self.factors["live"].value
        light = self.factors.get("live_light_traffic", self.factors["live"]).value
        return np.interp(np.nan_to_num(trucks, nan=np.inf), TRUCKS, (light, full))
