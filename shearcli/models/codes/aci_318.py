"""ACI 318-19, 22.5, with the coefficients of its SI edition."""

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Member, Note, Symbol
from shearcli.models.checks.bond_american import aci_bond
from shearcli.models.codes.aci_member import (
    AciBending,
    AciMember,
    AciTruss,
    cite,
    threshold_torsion,
)
from shearcli.models.codes.american import AMERICAN_COVERS, gross_shear
from shearcli.models.codes.common import code_model
from shearcli.models.crack_rule import CrackRule
from shearcli.models.design_code import STRENGTH_I, DesignCode
from shearcli.models.model import Governing, Resistance, require_beam
from shearcli.models.support import aci_distance


def _reinforced(m: AciMember) -> Resistance:
    table = cite("Table 22.5.5.1")
    rho = m.step("ρ", m.web_steel_ratio, "", "Ratio of the tension steel")
    size = np.minimum(np.sqrt(2 / (1 + 0.004 * m.d)), 1)
    size = m.step(Symbol.lambda_s, size, "", "Size factor", cite("Eq. 22.5.5.1.3"))
    by_steel = 0.66 * np.cbrt(rho)
    v = np.where(m.has_minimum, np.maximum(0.17, by_steel), size * by_steel) * m.tensile
    if m.axial:
        axial = np.minimum(m.sigma_n / 6, 0.05 * m.f)
        v = v + m.step("v_N", axial, "MPa", "Effect of the axial force", cite("22.5.5.1.2"))
    v = np.clip(v, 0, 0.42 * m.tensile)
    v = m.step("v_c", v, "MPa", "Shear strength of the concrete", table)
    V_c = m.step("V_c", v * m.bw * m.d, "N", "Nominal concrete contribution", table)
    return Resistance(V_c, [(Mechanism.DIAGONAL_TENSION, True)])


def _prestressed(m: AciMember) -> Resistance:
    """The lower of V_ci and V_cw. The code counts no axial compression here; tension counts."""
    m.note(Note.PROPORTIONAL_LOADS)
    m.note(Note.COMPRESSION_IGNORED, m.has(Feature.COMPRESSION))
    dp = m.step("d_pv", np.maximum(m.dp, 0.8 * m.h), "mm", "Tendon depth used", cite("22.5.6.3"))
    force = m.P_x + m.N if m.has(Feature.TENSION) else m.P_x
    f_pc = m.step("f_pc", force / m.Ac, "MPa", "Compression at the centroid")
    M_ct = (0.5 * m.tensile + f_pc) * m.Ic / m.y_t + m.P_x * m.e_p
    title = "Cracking moment, dead load included"
    M_ct = m.step(Symbol.M_cr, M_ct, "N·mm", title, cite("R22.5.6.3.1"))
    least = np.where(m.well_prestressed, 0.17, 0.14) * m.tensile * m.bw * m.d_v
    least = m.step("V_ci,min", least, "N", "Least flexure-shear strength", cite("22.5.6.3.1"))
    V_ci = 0.05 * m.tensile * m.bw * dp + M_ct / m.arm
    V_ci = m.step(Symbol.V_ci, V_ci, "N", "Flexure-shear strength", cite("Eq. 22.5.6.3.1a"))
    V_cw = np.maximum(0.29 * m.tensile + 0.3 * f_pc, 0) * m.bw_net * dp
    if m.beams.any("V_p", "delta_p"):
        m.refuse_reversal(m.phi * V_cw)
        V_cw = np.maximum(V_cw + m.V_p, 0)
    V_cw = m.step(Symbol.V_cw, V_cw, "N", "Web-shear strength", cite("Eq. 22.5.6.3.2"))
    minimum = (Mechanism.CONCRETE_MINIMUM, least > V_ci)
    governing: Governing = [(Mechanism.DIAGONAL_TENSION, True), minimum]
    result = Resistance(np.maximum(V_ci, least), governing)
    result = result.limited(V_cw, Mechanism.WEB_SHEAR_CRACKING)
    V_c = m.step("V_c", result.V_Rd, "N", "Nominal concrete contribution", cite("22.5.6.3"))
    return Resistance(V_c, result.governing)


def _upper_limit(m: AciMember, V_c: Array) -> Array:
    web = m.root * m.bw_net * m.d_v
    limit = V_c + 0.66 * web
    deep = m.point_load & np.asarray(m.a_given < 2 * m.beams.get("h", m.d))
    m.note(Note.DEEP_BEAM, deep)
    limit = np.where(deep, np.minimum(limit, 0.83 * web), limit)
    source = cite("Eq. 22.5.1.2" + (" and 9.9.2.1" if deep.any() else ""))
    return m.step(Symbol.V_Rd_max, m.phi * limit, "N", "Limit on the size of the section", source)


def _web_steel(m: AciMember) -> Array:
    m.note(Note.FEW_STIRRUPS, ~m.has_minimum, "the stirrups were counted")
    V_s, web = m.beams.full(0), m.root * m.bw * m.d_v
    if m.has(Feature.STIRRUPS):
        V_s = m.Asw_s * m.fyt * m.sin_alpha * (1 + m.cot_alpha) * m.d_v
    if m.has(Feature.BENT):
        bent = m.bent_shear(m.d_v, m.beams.full(1), 0.25 * web)
        V_s = V_s + m.step(Symbol.V_bent, bent, source=cite("22.5.8.6"))
    source = cite("Eq. 22.5.8.5.4" if m.has(Feature.INCLINED) else "Eq. 22.5.8.5.3")
    V_s = m.step("V_s", V_s, "N", "Nominal contribution of the stirrups", source)
    share = np.where(np.asarray(V_s > 0.33 * web), 0.5, 1)
    widest = np.minimum(0.75 * m.h if m.has(Feature.PRESTRESS) else m.d / 2, 600)
    m.note(Note.SPACING_EXCEEDED, m.beams["s"] > share * widest)
    if m.has(Feature.BENT):  # 9.7.6.2.3, with the middle three quarters of each bar
        widest = 0.375 * m.d * (1 + 1 / np.tan(m.alpha_bent))
        m.note(Note.SPACING_EXCEEDED, m.beams["s_bent"] > share * widest)
    return V_s


def _detailing(m: Member) -> tuple[Array, Array]:
    """The least A_v/s in mm²/mm, and the widest spacing in mm under V_Ed: Table 9.7.6.2.2."""
    assert isinstance(m, AciMember)
    # The stirrups carry over 0.33 √f'c b_w d only if the shear is over this.
    high = np.abs(m.beams["V_Ed"]) > m.phi * (0.17 * m.lam + 0.33) * np.sqrt(m.f) * m.bw * m.d
    widest = np.minimum(np.where(np.asarray(m.P) > 0, 0.75 * m.h, m.d / 2), 600)
    return m.least_stirrups, np.where(high, 0.5, 1) * widest


def _crack_depth(m: Member) -> Array:
    assert isinstance(m, AciMember)
    return m.d_v


def _check(m: AciMember) -> None:
    require_beam(m, steel=False, span=False)
    blank = ~m.beams.given("As", "rho_l", "Ap") & (not m.axial)
    m.require("As", "rho_l", rows=blank & ~np.asarray(m.has_minimum))
    if m.has(Feature.PRESTRESS):
        m.require("dp", why="for the moment of the prestress")
        reason = "ACI 318-19 allows inclined stirrups only without prestress (22.5.8.5.2)"
        m.refuse(m.has(Feature.INCLINED) and m.has(Feature.STIRRUPS), reason)


def _resist(m: AciMember) -> Resistance:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    concrete = _prestressed(m) if m.has(Feature.PRESTRESS) else _reinforced(m)
    V_cu = m.step(Symbol.V_cu, m.phi * concrete.V_Rd)
    m.share(Symbol.V_chord, V_cu, "Carried by the concrete")
    V_max = _upper_limit(m, concrete.V_Rd)
    free = 0.5 * V_cu if m.has(Feature.PRESTRESS) else 0.083 * m.phi * m.tensile * m.bw * m.d
    m.note(Note.STIRRUPS_REQUIRED, ~m.has_minimum & (np.abs(m.beams["V_Ed"]) > free))
    result = Resistance(V_cu, concrete.governing, V_cu, None, V_max)
    if m.has_truss:
        V_s = _web_steel(m)
        V_su = m.step(Symbol.V_su, m.phi * V_s, "N", "Contribution of the stirrups")
        m.share(Symbol.V_stirrups, V_su, "Carried by the stirrups")
        governing = [(Mechanism.CONCRETE_AND_STIRRUPS, True)]
        result = Resistance(V_cu + V_su, governing, V_cu, V_su, V_max)
    return result.limited(V_max, Mechanism.STRUT_CRUSHING)


MODELS = (
    code_model(
        "aci-318-19",
        "ACI 318-19, one-way shear",
        cite("22.5"),
        scope="Steel-reinforced or prestressed beams; axial force; lightweight concrete",
        needs="bw, d, fck, As",
        member=AciMember,
        check=_check,
        resist=_resist,
        covers=AMERICAN_COVERS,
        load=gross_shear,
        code=DesignCode(
            *("aci", STRENGTH_I, AciBending, None, threshold_torsion),
            bond=aci_bond,
            torsion=AciTruss,
            own_factors=True,
        ),
        bent_bars=lambda m: np.full(m.size, not m.has(Feature.PRESTRESS)),  # 22.5.8.6
        control=aci_distance,
        detailing=_detailing,
        crack_rule=CrackRule("d, for a crack at 45°", _crack_depth, lambda m: m.beams.full(1)),
    ),
)
