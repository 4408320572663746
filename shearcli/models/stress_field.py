"""Stress fields with concrete in tension: De Domenico and Ricciardi 2020."""

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Member, Note, Symbol
from shearcli.beams.basis import MATERIAL_FACTORS
from shearcli.models.crack_rule import CrackRule, cot_found_by
from shearcli.models.model import Governing, Model, Resistance, require_beam

PAPER = "De Domenico and Ricciardi 2020"
MOST_STIRRUPS = 0.2  # ρ_w f_yw/f_c
DEEPEST = 1200


def _check(m: Member) -> None:
    require_beam(m, steel=False, span=False)
    if not m.has(Feature.STIRRUPS):
        m.refuse(True, "stress-field needs stirrups")
        return
    strength = m.Asw_s * m.beams["fyw"] / (m.bw * m.sin_alpha)
    reason = "stress-field needs the minimum stirrups of EN 1992-1-1, 9.2.2"
    m.refuse(strength < 0.08 * np.sqrt(m.f), reason)
    m.refuse(strength / m.f > MOST_STIRRUPS, "stress-field covers ρ_w f_yw/f_c up to 0.2")


def strut_inclination(omega: Array, mu: Array, sin_alpha: Array) -> Array:
    """cot θ at which v_1 = v_2, within 1 and 2.5: Eq. 25, for any stirrup angle."""
    steel = omega * sin_alpha**2
    return np.clip(np.sqrt(np.maximum(1 - steel, 0) / (steel + mu)), 1, 2.5)


def stirrup_field(omega: Array, mu: Array, cot: Array, sin_alpha: Array, cot_alpha: Array) -> Array:
    """v_1, the relative shear at which the stirrups yield, Eq. 17."""
    return omega * (cot_alpha + cot) * sin_alpha**2 + mu * cot


def concrete_field(mu: Array, cot: Array, cot_alpha: Array) -> Array:
    """v_2, the relative shear that crushes the web: Eq. 18, printing cot²θ for 1 + cot²θ."""
    return (cot + cot_alpha + mu * (cot - cot**2 * cot_alpha)) / (1 + cot**2)


def _resist(m: Member) -> Resistance:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    m.note(Note.UNCALIBRATED, m.basis.design)
    why = "stress-field has no size effect, and no test is as deep"
    m.note(Note.WEAK_EVIDENCE, m.d > DEEPEST, why)
    nu = m.step("ν_1", 0.6 * (1 - m.f / 250), "", "Strength factor", "EN 1992-1-1:2004, Eq. 6.6N")
    omega = m.q_w / (m.bw_net * nu * m.fcd * m.sin_alpha)
    omega = m.step(Symbol.omega_w, omega, source=f"{PAPER}, section 2")
    mu = np.minimum(0.015 * (1 + 6 * omega), 0.06)
    mu = m.beams.get("mu_tension", m.step("μ", mu, "", "Tensile stress ratio", f"{PAPER}, Eq. 32"))
    cot = strut_inclination(omega, mu, m.sin_alpha)
    cot = m.step(Symbol.cot_theta, cot, "", "Inclination of the struts", f"{PAPER}, Eq. 25")
    m.report(Symbol.theta, m.step(Symbol.theta, np.degrees(np.arctan(1 / cot))))
    region = np.where(cot >= 2.5, 1.0, np.where(cot > 1, 2.0, 3.0))
    m.report(Symbol.region, m.step(Symbol.region, region, "", "Design region", f"{PAPER}, Table 1"))
    scale = m.bw_net * 0.9 * m.d * nu * m.fcd
    scale = m.step("R", scale, "N", "Reference force", f"{PAPER}, Eq. 17")
    V_1 = stirrup_field(omega, mu, cot, m.sin_alpha, m.cot_alpha) * scale
    V_1 = m.step("V_Rd1", V_1, "N", "Yield of the stirrups", f"{PAPER}, Eq. 17")
    V_2 = concrete_field(mu, cot, m.cot_alpha) * scale
    V_2 = m.step(Symbol.V_Rd_max, V_2, "N", "Failure of the web concrete", f"{PAPER}, Eq. 18")
    V_cu = mu * cot * scale
    m.share(Symbol.V_web, V_cu, "Carried by concrete in tension")
    m.share(Symbol.V_stirrups, V_1 - V_cu, "Carried by the stirrups")
    crushed = (Mechanism.STRUT_CRUSHING, np.asarray(cot) < 2.5)
    governing: Governing = [(Mechanism.STIRRUP_YIELD, True), crushed]
    return Resistance(np.minimum(V_1, V_2), governing, V_cu, V_1 - V_cu, V_2, f"{PAPER}, Eq. 23")


MODELS = (
    Model(
        "stress-field",
        "Stress fields with concrete in tension",
        PAPER,
        "Slender reinforced beams with at least the minimum of stirrups",
        "bw, d, fck, Asw, s, fyw",
        frozenset({Feature.STIRRUPS, Feature.INCLINED, Feature.CORROSION, Feature.SFRC}),
        _check,
        _resist,
        factors=MATERIAL_FACTORS,
        crack_rule=CrackRule(
            "0.9 d cot θ, with the steepest θ of its zones",
            lambda m: 0.9 * m.d,
            lambda m: cot_found_by(m, lambda: _resist(m)),
        ),
    ),
)
