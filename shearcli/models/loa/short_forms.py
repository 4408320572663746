"""LoA 0 and LoA I: Table 3 of Cladera et al. 2026."""

import numpy as np

from shearcli.beams import Array, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.models.loa.chord import Chord, eq, prestress_gain, total
from shearcli.models.model import Resistance


def _size_factor(m: Member) -> Array:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    return m.step(Symbol.zeta_prime, 1.5 / np.sqrt(1 + m.d0 / 200), "", "Size factor", eq(28))


def concrete_minimum(m: Member, zeta: Array, source: str) -> Array:
    """V_cu,min, the least shear in N that the concrete carries, for the size factor `zeta`."""
    V = 0.18 * (zeta + 100 / m.d0) * m.fct / m.gamma_v * m.bw * m.d
    return m.step(Symbol.V_cu_min, V, source=source)


def _with_stirrups(m: Member, V_cu: Array, *concrete: tuple[str, Mask | bool]) -> Resistance:
    V_cu = m.step(Symbol.V_cu, V_cu, source=eq(23))
    m.share(Symbol.V_chord, V_cu, "Carried by the concrete")
    V_su = None
    if m.has(Feature.STIRRUPS, Feature.STRENGTHENED):
        if m.alpha_ext is None:
            V_su = 1.2 * m.q_w * m.sin_alpha * m.ds
        else:
            V_su = 1.2 * (m.q_stirrups * m.sin_alpha + m.q_ext * np.sin(m.alpha_ext)) * m.ds
        V_su = m.step(Symbol.V_su, V_su, source=eq(25))
    V_max = m.step(Symbol.V_Rd_max, 0.225 * m.fcd * m.bw_net * m.d, source=eq(26))
    return total(m, V_cu, V_su, V_max, eq(22), *concrete)


def level_0(m: Member) -> Resistance:
    """The resistance at LoA 0: the concrete's minimum plus the stirrups, up to crushing."""
    least = concrete_minimum(m, _size_factor(m), eq(24))
    return _with_stirrups(m, least, (Mechanism.CONCRETE_MINIMUM, True))


def level_1(m: Member) -> Resistance:
    """The resistance at LoA I: a chord depth estimated from the steel ratio, plus the stirrups."""
    zeta = _size_factor(m)
    rho = m.step("ρ_l,w", m.web_steel_ratio, "", "Steel ratio of the web", eq(23))
    x0_d = 1.35 * np.cbrt(rho)  # Appendix B
    chord = x0_d * zeta * m.fct / m.gamma_v * m.bw * m.d
    if m.has(Feature.PRESTRESS, Feature.COMPRESSION):
        gain = m.step("Δ", prestress_gain(m, x0_d), "", "Gain from compression", eq(27))
        chord = chord * (1 + gain)
    chord = m.step("V_c", chord, "N", "Shear in the compression chord", eq(23))
    least = concrete_minimum(m, zeta, eq(24))
    governing = (Mechanism.COMPRESSION_CHORD, True), (Mechanism.CONCRETE_MINIMUM, least > chord)
    return _with_stirrups(m, np.maximum(chord, least), *governing)


def overestimates(m: Member) -> Mask:
    """Rows under such compression that the fixed stirrup and strut terms exceed LoA II's."""
    if not m.has(Feature.PRESTRESS, Feature.COMPRESSION):
        return np.zeros(m.size, dtype=bool)
    m = m.scratch()
    return (m.sigma_cp > 0.5 * m.fcd) | ((m.sigma_cp > 0) & (Chord(m).x > 0.66 * m.ds))
