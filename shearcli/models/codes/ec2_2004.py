"""EN 1992-1-1:2004, 6.2, with the recommended parameters or those of a national annex."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.beams.basis import MATERIAL_FACTORS
from shearcli.models.codes.common import EuropeanMember, code_model, concrete_alone, higher
from shearcli.models.codes.load import failure_load
from shearcli.models.codes.national import NationalMember
from shearcli.models.codes.truss import (
    balanced_cot,
    crushing,
    truss,
    truss_crack,
    truss_or_concrete,
)
from shearcli.models.crack_rule import cot_found_by
from shearcli.models.design_code import DesignCode
from shearcli.models.model import Governing, Resistance, require_beam

CODE = "EN 1992-1-1:2004"


def eq(number: str) -> str:
    """The citation of an equation of EN 1992-1-1:2004."""
    return f"{CODE}, Eq. {number}"


class Member2004(NationalMember):
    """A beam under EN 1992-1-1:2004, with the strengths of its web and struts."""

    @cached_property
    def nu(self) -> Array:
        """The strength factor ν of concrete cracked in shear: Eq. 6.6N, or the annex's."""
        nu = 0.6 * (1 - self.f / 250)
        nu = self.step("ν", nu, "", "Strength factor of cracked concrete", eq("6.6N"))
        return np.asanyarray(self.national("nu", nu))

    @cached_property
    def fctd(self) -> Array:
        """Design tensile strength of the concrete in MPa, Eq. 3.16."""
        strength = self.national("alpha_ct", 1) * self.fctk / self.gamma_c
        return self.step("f_ctd", strength, "MPa", "Design tensile strength", eq("3.16"))

    @cached_property
    def alpha_cw(self) -> Array | float:
        """The factor α_cw for axial compression on the struts: Eq. 6.11N, or the annex's."""
        if not self.axial:
            return self.national("alpha_cw", 1)
        ratio = gain = np.maximum(self.sigma_n, 0) / self.fcd
        if self.has(Feature.COMPRESSION):  # 6.2.3(3) gives the gain to prestress alone
            gain = self.sigma_p / self.fcd
        factor = np.minimum(np.minimum(1 + gain, 1.25), 2.5 * (1 - ratio))
        factor = self.step(Symbol.alpha_cw, factor, "", "Effect of compression", eq("6.11N"))
        return self.national("alpha_cw", factor)

    @cached_property
    def strut_strength(self) -> Array:
        """The stress α_cw ν_1 f_cd that crushes the struts, in MPa."""
        strength = self.alpha_cw * (self.national("nu_1", self.nu) * self.fcd)
        strength = np.maximum(strength, 0) if self.basis.annex else strength
        return self.step("σ_Rd", strength, "MPa", "Strength of the struts", eq("6.9"))

    def cot_limits(self, V: Array) -> tuple[Array | float, Array | float]:
        """The least and the largest cot θ under the shear V."""
        steepest = self.national("cot_theta_min", 1, V_Ed=V)
        flattest = self.national("cot_theta_max", 2.5, V_Ed=V)
        if self.has(Feature.TENSION):
            flattest = self.national("cot_theta_max_tension", flattest, V_Ed=V)
        if self.basis.annex is None:
            return steepest, flattest
        steepest = np.maximum(steepest, 1)
        return steepest, np.maximum(flattest, steepest)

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
        """The shear in N that crushes a web without shear reinforcement, Eq. 6.5."""
        limit = 0.5 * self.bw_net * self.d * self.nu * self.fcd
        return self.step("V_lim", limit, "N", "Upper limit without a truss", eq("6.5"))


def concrete_stress(
    m: EuropeanMember, rho: Array, source: str, minimum_source: str, gain: Array | float = 1
) -> tuple[Array, Array]:
    """The shear strength without stirrups, of Eqs. 6.2a and 6.47, and its minimum v_min, in MPa.

    `rho` is the ratio of tension steel, and `gain` the Model Code's factor on it for fibres.
    """
    k = m.step("k", np.minimum(1 + np.sqrt(200 / m.d), 2), "", "Size factor", source)
    rho = m.step("ρ", np.minimum(rho, 0.02), "", "Ratio of the bonded tension steel", source)
    v = m.national("C_Rd_c", 0.18 / m.gamma_c) * k * np.cbrt(100 * rho * gain * m.f)
    v = m.step("v_c", v, "MPa", "Shear strength without shear reinforcement", source)
    least = 0.035 * k**1.5 * np.sqrt(m.f)
    least = m.step("v_min", least, "MPa", "Least shear strength", minimum_source)
    least = np.asanyarray(m.national("v_min", least))
    if m.beams.any("redistribution"):
        slab = m.beams.chose("redistribution", "yes")
        least = np.where(slab, m.national("v_min_slab", least), least)
    return v, least


def cracked_resistance(m: Member2004) -> tuple[Array, Mask]:
    """V_Rd,c in N by Eq. 6.2, and the rows in which its minimum governs."""
    v, least = concrete_stress(m, m.web_steel_ratio, eq("6.2a"), eq("6.3N"))
    stress = np.maximum(v, least)
    if m.axial:
        axial = m.national("k_1", 0.15) * np.minimum(m.sigma_n, 0.2 * m.fcd)
        stress = np.maximum(stress + axial, 0)
    V = m.step("V_Rd,c", stress * m.bw * m.d, "N", "Resistance cracked in bending", eq("6.2"))
    return V, least > v


def _cracked(m: Member2004) -> Resistance:
    V, at_minimum = cracked_resistance(m)
    governing: Governing = [
        (Mechanism.DIAGONAL_TENSION, True),
        (Mechanism.CONCRETE_MINIMUM, at_minimum),
        (Mechanism.ARCH_ACTION, m.near_support < 1),
    ]
    return Resistance(V / m.near_support, governing)


def _with_uncracked_web(m: Member2004, cracked: Resistance) -> Resistance:
    """The resistance by Eq. 6.4 until the section cracks in bending, then by Eq. 6.2."""
    m.extend(Extension.UNCRACKED)
    fctd = m.fctd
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


def _truss_under(m: Member2004, V: Array) -> Resistance:
    cot = np.clip(balanced_cot(m, m.strut_strength), *m.cot_limits(V))
    cot = m.step(Symbol.cot_theta, cot, "", "Best inclination of the struts", eq("6.7N"))
    sources = ("6.13", "6.14") if m.has(Feature.INCLINED, Feature.BENT) else ("6.8", "6.9")
    return truss(m, m.strut_strength, cot, *map(eq, sources))


def plain_truss(m: Member2004) -> Resistance:
    """The truss of 6.2.3. Under some annexes its struts steepen as the load grows."""
    annex, V = m.basis.annex, m.beams.full(np.nan)
    if annex and annex.uses("V_Ed", "cot_theta_min", "cot_theta_max", "cot_theta_max_tension"):
        V = failure_load(m, lambda m, V: _truss_under(m, V).V_Rd, (m.z, m.strut_strength))
    return _truss_under(m, V)


def _steepest(m: Member2004) -> Array:
    return cot_found_by(m, lambda: plain_truss(m))


def _stirrups(m: Member2004, alone: Array) -> Resistance:
    strength, result = m.strut_strength, plain_truss(m)
    m.note_detailing("the stirrups were counted", result, alone)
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
    V_su, V_max = np.where(wins, hung, result.V_su), np.where(wins, limit, result.V_Rd_max)
    return replace(higher(result, direct), V_su=V_su, V_Rd_max=V_max)


def detailing(m: Member) -> tuple[Array, Array]:
    """The least A_sw/s in mm²/mm and the widest spacing in mm that an annex sets, else NaN."""
    annexed, blank = Member2004(m.beams, m.basis), m.beams.full(np.nan)
    ratio = annexed.national("rho_w_min", blank, f_yk=m.beams["fyw"])
    return ratio * m.bw_built, np.asarray(annexed.national("s_max", blank))


def _check(m: Member2004) -> None:
    require_beam(m, steel=not m.has_truss, span=False)


def _resist(m: Member2004) -> Resistance:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    concrete = _concrete(m)
    if m.has_truss:
        return truss_or_concrete(m, _stirrups(m, concrete.V_Rd), concrete)
    return concrete_alone(m, concrete)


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
        code=DesignCode(borrows=False, every_torque=True),
        takes_annex=True,
        detailing=detailing,
        crack_rule=truss_crack(_steepest),
        factors=MATERIAL_FACTORS,
    ),
)
