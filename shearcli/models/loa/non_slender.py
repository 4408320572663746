"""Web reinforcement of a beam with a/d < 2.5: Table 5 of Cladera et al. 2026."""

import numpy as np

from shearcli.beams import Array, Feature, Note, Symbol
from shearcli.models.guarding import Cap
from shearcli.models.loa.chord import Chord, eq

SHORT_SPAN_CAPPED = Cap(
    "short-span-capped",
    "The stirrups of a short span carry no more than in a slender one: tests just below"
    " a/d = 2.5 have no margin otherwise.",
)


def web_reinforcement(c: Chord) -> Array | None:
    """Shear V_su in N in the stirrups and horizontal bars, which may not yield; None if absent."""
    m = c.m
    horizontal = m.beams.given("Ash", "rho_h")
    if not m.has(Feature.STIRRUPS) and not horizontal.any():
        return None
    xi_1 = np.minimum(c.xi + (1 - c.xi) * (1 - 0.4 * m.a_d) ** 2, 1)
    xi_1 = m.step("ξ_1", xi_1, "", "x/d of the non-slender beam", eq(36))
    # Unbonded tendons alone give ρ = 0; nothing then holds the crack shut, and the bars yield.
    least = np.where(m.has_bars | m.has_bonded_tendons, 0, 1e-9)
    rho = np.maximum((m.As + m.Ap) / (m.b * m.d), least)
    rho = m.step("ρ_l,b", rho, "", "Steel ratio of the compressed width")
    base = m.step("B", m.fct * c.k_ad * xi_1 / rho, "MPa", "Base stress of the web bars", eq(38))
    height = m.d * (1 - xi_1)
    V_su = _vertical(c, base, height) if m.has(Feature.STIRRUPS) else m.beams.full(0)
    if horizontal.any():
        V_su = V_su + np.where(horizontal, _horizontal(c, base, height), 0)
    return m.step(Symbol.V_su, V_su, "N", "Contribution of the web reinforcement", eq(32))


def _vertical(c: Chord, base: Array, height: Array) -> Array:
    m = c.m
    stress = np.minimum(base * c.cot_theta**3, m.fywd)
    stress = m.step("σ_v", stress, "MPa", "Stress in the stirrups", eq("38a"))
    V = m.Asw_s * m.sin_alpha * height * c.cot_theta * stress
    slender = 1.4 * c.truss(c.slender_cot, m.q_stirrups)
    slender = m.step("V_su,sl", slender, "N", "V_su of a slender beam (guard)", eq(16))
    V = SHORT_SPAN_CAPPED(m, V, slender)
    return m.step("V_swy", V, "N", "Shear in the stirrups", eq(33))


def _horizontal(c: Chord, base: Array, height: Array) -> Array:
    m, beams = c.m, c.m.beams
    area = np.where(beams.given("Ash"), beams["Ash"] / beams["sh"], beams["rho_h"] * m.bw_built)
    m.note(Note.FYH_ASSUMED, beams.given("Ash", "rho_h") & ~beams.given("fyh"))
    stress = np.minimum(base * c.cot_theta, beams.get("fyh", beams["fyw"]) / m.gamma_s)
    stress = m.step("σ_h", stress, "MPa", "Stress in the horizontal bars", eq("38b"))
    V = 0.5 * area * height / c.cot_theta * stress
    return m.step("V_swx", V, "N", "Shear from the horizontal bars", eq(34))
