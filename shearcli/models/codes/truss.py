"""The truss with a variable strut angle, as both Eurocodes and the Model Code have it."""

from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Mechanism, Symbol
from shearcli.models.codes.common import CodeMember, higher
from shearcli.models.model import Governing, Resistance

BALANCE = 1e-9


def stirrup_yield(m: CodeMember, cot: Array) -> Array:
    return m.q * m.z * (cot + m.cot_alpha) * m.sin_alpha


def crushing(m: CodeMember, strength: Array, cot: Array) -> Array:
    """The shear that brings the struts to the stress `strength`."""
    return strength * m.bw_net * m.z * (cot + m.cot_alpha) / (1 + cot**2)


def balanced_cot(m: CodeMember, strength: Array) -> Array:
    """cot θ at which the stirrups yield as the struts crush: the best, limits aside."""
    return np.sqrt(np.maximum(strength * m.bw_net / (m.q * m.sin_alpha) - 1, 0))


def truss(
    m: CodeMember, strength: Array, cot: Array, yield_source: str, crushing_source: str
) -> Resistance:
    V_s = m.step("V_Rd,s", stirrup_yield(m, cot), "N", "Yield of the stirrups", yield_source)
    V_max = crushing(m, strength, cot)
    V_max = m.step(Symbol.V_Rd_max, V_max, source=crushing_source)
    ratio = np.asarray(V_s / V_max)
    governing: Governing = [
        (Mechanism.STIRRUP_YIELD, True),
        (Mechanism.YIELD_AND_CRUSHING, ratio > 1 - BALANCE),
        (Mechanism.STRUT_CRUSHING, ratio > 1 + BALANCE),
    ]
    V = m.step("V_truss", np.minimum(V_s, V_max), "N", "Resistance of the truss")
    return Resistance(V, governing, None, V_s, V_max)


def truss_or_concrete(m: CodeMember, steel: Resistance, concrete: Resistance) -> Resistance:
    """The higher of the truss and the concrete alone: stirrups make no member weaker."""
    by_truss = np.asarray(steel.V_Rd > concrete.V_Rd)
    m.share(Symbol.V_chord, np.where(by_truss, 0, concrete.V_Rd), "Carried by the concrete")
    m.share(Symbol.V_stirrups, np.where(by_truss, steel.V_Rd, 0), "Carried by the truss")
    limit = steel.V_Rd_max
    if limit is not None and concrete.V_Rd_max is not None:
        limit = np.where(by_truss, limit, concrete.V_Rd_max)
    return replace(higher(concrete, steel), V_su=steel.V_su, V_Rd_max=limit)
