"""Punching by EN 1992-1-1:2004, 6.4, as corrected in 2010 and amended in 2014."""

from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Note, Symbol
from shearcli.models.codes.common import code_model, higher
from shearcli.models.codes.ec2_2004 import CODE, concrete_stress, eq
from shearcli.models.codes.perimeters import Slab
from shearcli.models.design_code import DesignCode
from shearcli.models.model import Resistance
from shearcli.models.slab import require_slab, steel_ratio

K_MAX = 1.5


def _check(m: Slab) -> None:
    require_slab(m)
    reason = "the annex's rules for punching are not covered: assess slabs without --annex"
    m.refuse(m.basis.annex is not None, reason)
    beams = m.beams
    eccentric = (np.abs(np.asarray(beams["M_Ed"])) > 0) & ~(m.edge | m.corner)
    why = "M_Ed gives an eccentricity only with a V_Ed other than 0"
    m.require("beta_ecc", rows=eccentric & ~m.moment_given, why=why)
    if m.has(Feature.STIRRUPS):
        m.require("Asw", "Asw_s", why="the area of one perimeter; rho_w has no meaning in a slab")
        for name in ("s", "perimeters", "s0"):
            m.require(name, why="for the shear reinforcement of a slab")
        whole = beams["perimeters"] == np.floor(beams["perimeters"])
        m.outcome.invalid(beams.given("perimeters") & ~whole, "perimeters", "is not a whole number")


def _reinforced(m: Slab, v: Array, V_c: Array) -> Resistance:
    beams, d = m.beams, m.d
    # Eq. 6.52 counts on reinforcement that every crack crosses.
    detailed = (beams["s"] <= 0.75 * d) & (beams["s0"] <= 0.5 * d) & (beams["perimeters"] >= 2)
    m.note(Note.REINFORCEMENT_IGNORED, ~detailed)
    m.note(Note.RADIAL_LAYOUT_ASSUMED, detailed)
    stress = np.minimum(250 + 0.25 * d, m.fywd)
    stress = m.step("f_ywd,ef", stress, "MPa", "Effective stress of the links", eq("6.52"))
    V_s = 1.5 * d * m.Asw_s * stress * m.sin_alpha / m.beta
    V_s = m.step(Symbol.V_su, V_s, "N", "Contribution of the shear reinforcement", eq("6.52"))
    V_cs = m.step("V_Rd,cs", 0.75 * V_c + V_s, "N", "Resistance within it", eq("6.52"))
    most = m.step("V_kmax", K_MAX * V_c, "N", "Most that it can give", f"{CODE}/A1, 6.4.5(1)")
    reach = beams["s0"] + (beams["perimeters"] - 1) * beams["s"] + 1.5 * d
    reach = m.step("r_out", reach, "mm", "Distance to the outer perimeter", f"{CODE}, 6.4.5(4)")
    u_out = m.perimeter(reach)
    u_out = m.step(Symbol.u_out, u_out, "mm", "Outer perimeter", f"{CODE}, Figure 6.22")
    V_out = m.step("V_Rd,out", v * u_out * d / m.beta, "N", "Resistance outside it", eq("6.54"))
    inside = Resistance(np.where(detailed, V_cs, 0), [(Mechanism.PUNCHING_REINFORCED, True)])
    inside = inside.limited(most, Mechanism.PUNCHING_LIMIT)
    inside = inside.limited(V_out, Mechanism.PUNCHING_OUTSIDE)
    counts = np.asarray(inside.V_Rd > V_c)
    best = higher(Resistance(V_c, [(Mechanism.PUNCHING, True)]), inside)
    V_cu, V_su = np.where(counts, 0.75 * V_c, V_c), np.where(counts, V_s, np.nan)
    return replace(best, V_cu=V_cu, V_su=V_su)


def _resist(m: Slab) -> Resistance:
    m.note(Note.COMPRESSION_IGNORED, m.has(Feature.PRESTRESS, Feature.COMPRESSION))
    v = np.maximum(*concrete_stress(m, steel_ratio(m), eq("6.47"), eq("6.3N")))
    v = m.step("v_Rd,c", v, "MPa", "Punching strength", eq("6.47"))
    V_c = v * m.u1 * m.d / m.beta
    V_c = m.step("V_Rd,c", V_c, "N", "Resistance without shear reinforcement", eq("6.38"))
    V_max = 0.4 * m.nu * m.fcd * m.u0 * m.d / m.beta
    V_max = m.step(Symbol.V_Rd_max, V_max, "N", "Crushing at the column face", eq("6.53"))
    result = Resistance(V_c, [(Mechanism.PUNCHING, True)], V_c)
    if m.has(Feature.STIRRUPS):
        result = _reinforced(m, v, V_c)
        assert result.V_su is not None
        m.share(Symbol.V_stirrups, result.V_su, "Carried by the shear reinforcement")
    assert result.V_cu is not None
    m.share(Symbol.V_chord, result.V_cu, "Carried by the concrete")
    return replace(result, V_Rd_max=V_max).limited(V_max, Mechanism.STRUT_CRUSHING)


MODELS = (
    code_model(
        "punching-ec2",
        "Punching by Eurocode 2, first generation",
        f"{CODE}, 6.4",
        scope="Interior, edge and corner columns; eccentric load; shear reinforcement",
        needs="c1, d, fck, rho_l",
        member=Slab,
        code=DesignCode(),
        check=_check,
        resist=_resist,
        covers=frozenset(
            {
                Feature.SLAB,
                Feature.STIRRUPS,
                Feature.INCLINED,
                Feature.CORROSION,
                Feature.SFRC,
                Feature.STRENGTHENED,
            }
            | {Feature.PRESTRESS, Feature.COMPRESSION}
        ),
        factors=("gamma_c",),
    ),
)
