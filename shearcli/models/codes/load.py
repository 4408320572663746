"""The load at which the demand equals a resistance that itself depends on the load."""

from collections.abc import Callable, Sequence

import numpy as np

from shearcli.beams import Array, Mask
from shearcli.beams.arrays import bisect
from shearcli.models.codes.common import M

STEPS = 50


def failure_load(m: M, resistance: Callable[[M, Array], Array], uses: Sequence[Array]) -> Array:
    """The shear V in N at which resistance(V) = V, found by bisection and named as a step.

    M/V and the axial forces stay as they are while V grows.
    """
    trial = m.scratch()

    def holds(V: Array) -> Mask:
        return resistance(trial, V) >= V

    beyond = 4 * trial.f * trial.bw * trial.d
    # Axial force can give several such loads. One above a V_Ed that fails would pass the beam.
    V_Ed = np.abs(trial.beams["V_Ed"])
    if trial.beams.any("V_Ed"):
        beyond = np.where((V_Ed > 0) & (V_Ed < beyond) & ~holds(V_Ed), V_Ed, beyond)
    V = bisect(holds, beyond / 2**STEPS, beyond, STEPS)
    return m.step("V", V, "N", "Load at which the resistance below equals the load", uses=uses)
