"""Prestressed beams without stirrups, which may be uncracked in bending (section 6)."""

from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.beams.materials import PAPER
from shearcli.models.guarding import Cap
from shearcli.models.loa.chord import eq
from shearcli.models.model import Resistance

NEARLY_CRACKED = 0.9
TOKEN_STIRRUPS = Cap(
    "token-stirrups",
    "A prestressed beam with less than the minimum of stirrups resists at most the shear that"
    " cracks its web, plus what the stirrups carry.",
)


def applies(m: Member) -> bool:
    """Whether the group is prestressed and has neither stirrups nor external strips."""
    return m.has(Feature.PRESTRESS) and not m.has(Feature.STIRRUPS, Feature.STRENGTHENED)


def limits_only(m: Member) -> bool:
    """Whether web cracking can only lower the group's resistance, and never raise it.

    This holds for a short prestressed span with external strips, which do not count there, and no
    stirrups.
    """
    needed = {Feature.PRESTRESS, Feature.STRENGTHENED, Feature.NON_SLENDER}
    return m.features >= needed and not m.has(Feature.STIRRUPS)


def with_web_limit(m: Member, cracked: Resistance, gamma: Array) -> Resistance:
    """Limits the resistance of the cracked beam to the shear that cracks its web."""
    m.extend(Extension.UNCRACKED)
    return cracked.limited(web_cracking(m, gamma), Mechanism.WEB_SHEAR_CRACKING)


def few_stirrups(m: Member) -> Mask:
    """Rows below the minimum of EN 1992-1-1:2004, Eq. 9.5N, with any strips that count.

    The minimum is that of the web as built, or spalling would help stirrups to reach it.
    """
    force = m.Asw_s * m.fywd if m.has(Feature.NON_SLENDER) else m.q_w
    return np.asarray(force * m.gamma_s < 0.08 * np.sqrt(m.f) * m.bw_built)


def with_few_stirrups(m: Member, cracked: Resistance, gamma: Array) -> Resistance:
    """Limits prestressed rows with too few stirrups to web cracking plus the stirrups' share."""
    few = few_stirrups(m)
    m.note(Note.FEW_STIRRUPS, few)
    if not (m.has(Feature.PRESTRESS) and m.basis.guards and few.any()):
        return cracked
    assert cracked.V_su is not None
    limit = np.where(few, web_cracking(m, gamma) + cracked.V_su, np.inf)
    if m.basis.detail:
        V_web = m.outcome[Symbol.V_web_cracking]
        m.outcome.values[Symbol.V_web_cracking] = np.where(few, V_web, np.nan)
    TOKEN_STIRRUPS(m, cracked.V_Rd, limit)
    return cracked.limited(limit, Mechanism.WEB_SHEAR_CRACKING)


def cracking_moment(m: Member, gamma: Array) -> Array:
    """The moment in N·mm that cracks the tension face of the gross section, with f_ct/`gamma`."""
    force = m.alpha_l * m.P * (0.9 if m.basis.design else 1)
    force = m.step("P′", force, "N", "Prestress relied on against cracking")
    stress = m.fct / gamma + (force + m.N) / m.Ac
    moment = stress * m.Ic / m.y_t + force * (m.dp - m.y_top)
    return m.step(Symbol.M_cr, moment, source="elastic gross section")


def web_cracking(m: Member, gamma: Array) -> Array:
    """V_web, the shear in N that cracks the web. Eq. 29 prints no safety factor."""
    V = m.Ic * m.bw_net / m.Sc * 0.8 * m.fct * np.sqrt(1 + m.alpha_l * m.sigma_cp / m.fct) / gamma
    if m.frp_tendons.any():
        arch = np.where(m.frp_tendons, np.maximum(1 + 2 * (1 - 0.4 * m.a_d), 1), 1)
        V = m.step("K_ad,u", arch, "", "Gain from arch action, uncracked", eq(42)) * V
    return m.step(Symbol.V_web_cracking, V, "N", "Shear that cracks the web", eq(29))


def _cracking_shear(m: Member, M_cr: Array) -> Array:
    """The shear at which the shear span cracks in bending, here or at its peak moment."""
    beams = m.beams
    if m.has(Feature.TENSION):
        return beams.full(0)
    sheared = np.abs(np.asarray(beams["V_Ed"])) > 0
    arm = np.where(m.has_actions & sheared, np.maximum(m.a, m.moment_over_shear), m.a)
    V_cr = np.where(~sheared & (np.abs(beams["M_Ed"]) > M_cr), 0, np.maximum(M_cr, 0) / arm)
    return m.step("V_cr", V_cr, "N", "Shear at which the span cracks in bending")


def with_web_check(m: Member, cracked: Resistance, gamma: Array) -> Resistance:
    """The higher of the cracked resistance and the shear at flexural cracking, at most V_web."""
    m.extend(Extension.UNCRACKED)
    V_web, M_cr = web_cracking(m, gamma), cracking_moment(m, gamma)
    V_cr = _cracking_shear(m, M_cr)
    assert cracked.V_Rd_max is not None
    source = f"{PAPER}, section 6; the state of cracking is this program's choice"
    governing = [*cracked.governing, (Mechanism.FLEXURAL_CRACKING, V_cr > cracked.V_Rd)]
    V_Rd = np.maximum(cracked.V_Rd, V_cr)
    result = replace(cracked, V_Rd=V_Rd, governing=governing, source=source)
    result = result.limited(cracked.V_Rd_max, Mechanism.STRUT_CRUSHING)
    result = result.limited(V_web, Mechanism.WEB_SHEAR_CRACKING)

    moment = np.where(m.beams.given("M_Ed"), np.abs(m.beams["M_Ed"]), V_web * m.a)
    ratio = np.where(np.asarray(M_cr) > 0, moment / M_cr, np.inf)
    m.report(Symbol.mu_cr, m.step(Symbol.mu_cr, ratio))
    uncracked = np.asarray(result.V_Rd <= V_cr)
    m.note(Note.UNCRACKED_IN_BENDING, uncracked)
    m.note(Note.CRACKED_IN_BENDING, ~uncracked)
    m.note(Note.NEARLY_CRACKED, uncracked & (ratio > NEARLY_CRACKED))
    return result
