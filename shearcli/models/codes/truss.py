"""The truss with a variable strut angle, as both Eurocodes and the Model Code have it."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Symbol
from shearcli.models.codes.common import CodeMember, M, higher
from shearcli.models.crack_rule import CrackRule
from shearcli.models.model import Governing, Resistance

BALANCE = 1e-9
FLATTEST = 4.0  # cot θ, beyond the limit of any code
NEWTON_STEPS = 12
BALANCED = "Inclination at which the web steel yields as the struts crush, from 1 to 4"


def truss_crack(cot: Callable[[M], Array], words: str = "the steepest θ of its zones") -> CrackRule:
    """The crack of a truss: z cot θ."""
    return CrackRule(
        f"z cot θ, with {words}", lambda m: cast(CodeMember, m).z, lambda m: cot(cast(M, m))
    )


def stirrup_yield(m: CodeMember, cot: Array) -> Array:
    """The shear in N at which the stirrups and any bent-up bars yield, for struts at cot θ."""
    links = m.q * m.z * (cot + m.cot_alpha) * m.sin_alpha
    return links + m.z * m.bent_truss(cot) if m.has(Feature.BENT) else links


def crushing(m: CodeMember, strength: Array, cot: Array) -> Array:
    """The shear in N that brings struts at cot θ to the stress `strength`, in MPa."""
    return strength * m.bw_net * m.z * (cot + m.cot_alpha_struts) / (1 + cot**2)


def web_forces(m: CodeMember) -> tuple[Array, Array]:
    """The vertical and the horizontal force of the web steel per length of beam, in N/mm."""
    vertical, horizontal = m.q * m.sin_alpha, m.q * m.sin_alpha * m.cot_alpha
    if not m.has(Feature.BENT):
        return vertical, horizontal
    return vertical + m.q_bent * np.sin(m.alpha_bent), horizontal + m.q_bent * np.cos(m.alpha_bent)


def balanced_cot(m: CodeMember, strength: Array) -> Array:
    """cot θ at which the stirrups yield as the struts crush: the best, before a code's limits."""
    if not m.has(Feature.BENT):
        return np.sqrt(np.maximum(strength * m.bw_net / (m.q * m.sin_alpha) - 1, 0))
    forces = web_forces(m)
    A, B, S = (np.asarray(value) for value in (*forces, strength * m.bw_net))
    # Newton's method on (A c + B)(1 + c²) = S c, from above, where the cubic is convex.
    c = np.full(m.size, FLATTEST)
    for _ in range(NEWTON_STEPS):
        excess = np.maximum((A * c + B) * (1 + c**2) - S * c, 0)
        c = np.maximum(c - np.where(excess > 0, excess / (3 * A * c**2 + 2 * B * c + A - S), 0), 1)
    return m.step("cotθ_b", c, "", BALANCED, uses=(*forces, strength))


def truss(
    m: CodeMember, strength: Array, cot: Array, yield_source: str, crushing_source: str
) -> Resistance:
    """The lower of the web steel's yield and the crushing of struts of `strength` MPa at cot θ."""
    V_s, bent = m.q * m.z * (cot + m.cot_alpha) * m.sin_alpha, None
    if m.has(Feature.BENT):
        bent = m.step(Symbol.V_bent, m.z * m.bent_truss(cot))
        V_s = V_s + bent
    V_s = m.step("V_Rd,s", V_s, "N", "Yield of the stirrups", yield_source)
    V_max = crushing(m, strength, cot)
    V_max = m.step(Symbol.V_Rd_max, V_max, source=crushing_source)
    ratio = np.asarray(V_s / V_max)
    governing: Governing = [
        (Mechanism.STIRRUP_YIELD, True),
        (Mechanism.YIELD_AND_CRUSHING, ratio > 1 - BALANCE),
        (Mechanism.STRUT_CRUSHING, ratio > 1 + BALANCE),
    ]
    V = m.step("V_truss", np.minimum(V_s, V_max), "N", "Resistance of the truss")
    return Resistance(V, governing, None, V_s, V_max, V_bent=bent)


def truss_or_concrete(m: CodeMember, steel: Resistance, concrete: Resistance) -> Resistance:
    """The higher of the truss and the concrete alone: stirrups make no member weaker."""
    by_truss = np.asarray(steel.V_Rd > concrete.V_Rd)
    m.share(Symbol.V_chord, np.where(by_truss, 0, concrete.V_Rd), "Carried by the concrete")
    m.share(Symbol.V_stirrups, np.where(by_truss, steel.V_Rd, 0), "Carried by the truss")
    limit = steel.V_Rd_max
    if limit is not None and concrete.V_Rd_max is not None:
        limit = np.where(by_truss, limit, concrete.V_Rd_max)
    return replace(higher(concrete, steel), V_su=steel.V_su, V_Rd_max=limit)
