"""EN 1992-1-1:2004, 6.2, with the recommended values of its national parameters."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mechanism, Note, Symbol
from shearcli.models.codes.common import EuropeanMember, code_model, concrete_alone, higher
from shearcli.models.codes.truss import balanced_cot, crushing, truss, truss_or_concrete
from shearcli.models.model import Governing, Resistance, require_beam

CODE = "EN 1992-1-1:2004"


def eq(number: str) -> str:
    return f"{CODE}, Eq. {number}"


class Member2004(EuropeanMember):
    f_limit = 90.0

    @cached_property
    def nu(self) -> Array:
        title = "Strength factor of cracked concrete"
        return self.step("ν", 0.6 * (1 - self.f / 250), "", title, eq("6.6N"))

    @cached_property
    def near_support(self) -> Array:
        """β, by which the shear from a load within 2 d of the support is reduced."""
        short = self.point_load & (self.a_given < 2 * self.d)
        if not np.asarray(short).any():
            return self.beams.full(1)
        self.note(Note.LOAD_NEAR_SUPPORT, short)
        beta = np.maximum(self.a_given / (2 * self.d), 0.25)
        beta = self.step("β", beta, "", "Share of a load near the support", f"{CODE}, 6.2.2(6)")
        return np.where(short, beta, 1)

    @cached_property
    def web_limit(self) -> Array:
        limit = 0.5 * self.bw_net * self.d * self.nu * self.fcd
        return self.step("V_lim", limit, "N", "Upper limit without a truss", eq("6.5"))


def concrete_stress(
    m: EuropeanMember, rho: Array, source: str, minimum_source: str, gain: Array | float = 1
) -> tuple[Array, Array]:
    """The stress of Eqs. 6.2a and 6.47, and v_min. `gain` is for the Model Code's fibres."""
    k = m.step("k", np.minimum(1 + np.sqrt(200 / m.d), 2), "", "Size factor", source)
    rho = m.step("ρ", np.minimum(rho, 0.02), "", "Ratio of the bonded tension steel", source)
    v = 0.18 / m.gamma_c * k * np.cbrt(100 * rho * gain * m.f)
    v = m.step("v_c", v, "MPa", "Shear strength without shear reinforcement", source)
    least = 0.035 * k**1.5 * np.sqrt(m.f)
    return v, m.step("v_min", least, "MPa", "Least shear strength", minimum_source)


def _cracked(m: Member2004) -> Resistance:
    v, least = concrete_stress(m, m.web_steel_ratio, eq("6.2a"), eq("6.3N"))
    stress = np.maximum(v, least)
    if m.axial:
        stress = np.maximum(stress + 0.15 * np.minimum(m.sigma_n, 0.2 * m.fcd), 0)
    V = m.step("V_Rd,c", stress * m.bw * m.d, "N", "Resistance cracked in bending", eq("6.2"))
    governing: Governing = [
        (Mechanism.DIAGONAL_TENSION, True),
        (Mechanism.CONCRETE_MINIMUM, least > v),
        (Mechanism.ARCH_ACTION, m.near_support < 1),
    ]
    return Resistance(V / m.near_support, governing)


def _with_uncracked_web(m: Member2004, cracked: Resistance) -> Resistance:
    """The resistance by Eq. 6.4 until the section cracks in bending, then by Eq. 6.2."""
    m.extend(Extension.UNCRACKED)
    fctd = m.step("f_ctd", m.fctk / m.gamma_c, "MPa", "Design tensile strength", eq("3.16"))
    V_web = m.Ic * m.bw_net / m.Sc * np.sqrt(fctd**2 + np.maximum(m.sigma_n, 0) * fctd)
    V_web = m.step(Symbol.V_web_cracking, V_web, "N", "Shear that cracks the web", eq("6.4"))
    M_cr = (fctd + m.sigma_n) * m.Ic / m.y_t + m.P_x * m.e_p
    M_cr = m.step(Symbol.M_cr, M_cr, source=f"{CODE}, 6.2.2(2)")
    V_cr = m.step("V_cr", M_cr / m.arm, "N", "Shear at which the section cracks in bending")
    continuous = m.beams.chose("support", "cantilever", "sagging", "hogging")
    single_span = ~continuous & ~(np.asarray(m.beams["M_Ed"]) < 0)
    V_cr = np.where(single_span & m.beams.given("dp") & (np.asarray(m.sigma_n) > 0), V_cr, 0)
    m.note(Note.SINGLE_SPAN_ASSUMED, (V_cr > cracked.V_Rd) & ~m.beams.given("support"))
    result = higher(cracked, Resistance(V_cr, [(Mechanism.FLEXURAL_CRACKING, True)]))
    return result.limited(V_web, Mechanism.WEB_SHEAR_CRACKING)


def _concrete(m: Member2004) -> Resistance:
    result = _cracked(m)
    if m.has(Feature.PRESTRESS):
        result = _with_uncracked_web(m, result)
    V_cu = m.step(Symbol.V_cu, result.V_Rd, "N", "Resistance without stirrups", f"{CODE}, 6.2.2")
    result = Resistance(V_cu, result.governing, V_cu, None, m.web_limit)
    return result.limited(m.web_limit, Mechanism.STRUT_CRUSHING)


def _strut_strength(m: Member2004) -> Array:
    strength = m.nu * m.fcd
    if m.axial:
        ratio = np.maximum(m.sigma_n, 0) / m.fcd
        factor = np.minimum(np.minimum(1 + ratio, 1.25), 2.5 * (1 - ratio))
        strength = (
            m.step(Symbol.alpha_cw, factor, "", "Effect of compression", eq("6.11N")) * strength
        )
    return m.step("σ_Rd", strength, "MPa", "Strength of the struts", eq("6.9"))


def _stirrups(m: Member2004) -> Resistance:
    m.note_detailing("the stirrups were counted")
    strength = _strut_strength(m)
    cot = np.clip(balanced_cot(m, strength), 1, 2.5)
    cot = m.step(Symbol.cot_theta, cot, "", "Best inclination of the struts", eq("6.7N"))
    sources = ("6.13", "6.14") if m.has(Feature.INCLINED) else ("6.8", "6.9")
    result = truss(m, strength, cot, *map(eq, sources))
    short = np.asarray(m.near_support) < 1
    if not short.any():
        return result
    hung = 0.75 * m.a_given * m.q * m.sin_alpha / m.near_support
    hung = m.step("V_Rd,a", hung, "N", "Stirrups between the load and the support", eq("6.19"))
    # The struts reach as far as the stirrups that are counted.
    implied = np.maximum(0.75 * m.a_given / m.z, 1)
    implied = m.step("cotθ_a", implied, "", "Inclination of the struts that Eq. 6.19 implies")
    limit = np.minimum(crushing(m, strength, implied), m.web_limit)
    limit = m.step("V_max,a", limit, "N", "Crushing near the support", f"{CODE}, 6.2.3(8)")
    direct = Resistance(np.where(short, hung, 0), [(Mechanism.ARCH_ACTION, True)])
    direct = direct.limited(limit, Mechanism.STRUT_CRUSHING)
    wins = np.asarray(direct.V_Rd > result.V_Rd)
    assert result.V_su is not None
    assert result.V_Rd_max is not None
    return replace(
        higher(result, direct),
        V_su=np.where(wins, hung, result.V_su),
        V_Rd_max=np.where(wins, limit, result.V_Rd_max),
    )


def _check(m: Member2004) -> None:
    require_beam(m, steel=not m.has(Feature.STIRRUPS), span=False)


def _resist(m: Member2004) -> Resistance:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    if m.has(Feature.STIRRUPS):
        return truss_or_concrete(m, _stirrups(m), _concrete(m))
    return concrete_alone(m, _concrete(m))


MODELS = (
    code_model(
        "ec2-2004",
        "Eurocode 2, first generation",
        f"{CODE}, 6.2",
        scope="Steel-reinforced or prestressed beams; axial force; loads near a support",
        needs="bw, d, fck, As",
        member=Member2004,
        check=_check,
        resist=_resist,
    ),
)
