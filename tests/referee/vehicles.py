"""The vehicles, as `shear vehicles` and a rating's sheet give them. Loads in kN, spacings in m."""

from dataclasses import dataclass

import numpy as np

KIP, FOOT = 4.4482216, 0.3048


@dataclass(frozen=True)
class Vehicle:
    """`trains` are the alternatives, each as (axles, spacings). `pairs` count only over piers."""

    trains: tuple
    live: float
    impact: float = 0.33
    lane: float = 0
    permanent: tuple = ((1.25, 1.5), (0.9, 0.65))  # on g and the surfacing: upper, then lower
    drop_relieving_axles: bool = False
    pairs: tuple = ()


def us(kips, feet):
    return KIP * np.array(kips), FOOT * np.array(feet)


VEHICLES = {
    "hl-93": Vehicle(
        trains=(*(us((8, 32, 32), (14, gap)) for gap in (14, 18, 22, 26, 30)), us((25, 25), (4,))),
        live=1.75,
        lane=0.64 * KIP / FOOT,
        drop_relieving_axles=True,  # AASHTO LRFD, 3.6.1.3.1
        pairs=tuple(us((8, 32, 32) * 2, (14, 14, gap, 14, 14)) for gap in range(50, 131, 8)),
    ),
    "lm1": Vehicle(
        trains=((np.array([300, 300]), np.array([1.2])),),
        live=1.35,
        impact=0,
        lane=27,
        permanent=((1.35, 1.35), (1, 1)),
    ),
    "type-3s2": Vehicle(trains=(us((10, 15.5, 15.5, 15.5, 15.5), (11, 4, 22, 4)),), live=1.45),
    "su5": Vehicle(trains=(us((12, 8, 8, 17, 17), (10, 4, 4, 4)),), live=1.45),
}
PAIR_SHARE = 0.9
