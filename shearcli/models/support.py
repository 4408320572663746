"""Next to a direct support: the control section, and crushing under the whole shear."""

import numpy as np

from shearcli.beams import Array, Flag, Mechanism, Member, Note, Symbol


def crack_distance(m: Member) -> Array:
    """Distance in mm from a support to the control section: Cladera et al. 2026, section 3.5."""
    return m.ds * (1 + 0.4 * m.alpha_l * m.sigma_cp / m.fct)


def code_distance(m: Member) -> Array:
    """Distance in mm from a support to the control section of the European codes.

    It is d, as in EN 1992-1-1:2004, 6.2.1(8), and likewise in 2023 and in the Model Code.
    """
    return m.d


def aci_distance(m: Member) -> Array:
    """Distance in mm to the control section: d, or h/2 with prestress (ACI 318-19, 9.4.3.2)."""
    return np.where(np.asarray(m.P) > 0, m.h / 2, m.d)


def crushing_at_support(m: Member, load: Array) -> Array:
    """Checks the struts under the whole shear between a support and its control section.

    A station there is checked for `load`, the shear at the control section, but its struts carry
    V_relief as well. Where they are the more heavily used, their resistance replaces V_Rd in
    `m.outcome`. Returns the shear in N to set against V_Rd.
    """
    outcome, scratch = m.outcome, Member(m.beams, m.basis)
    whole = np.abs(load) + m.beams["V_relief"]
    struts = outcome.traced(Symbol.V_Rd_max)
    if (blank := np.isnan(np.asarray(struts))).any():
        web = 0.5 * scratch.bw_net * scratch.d * 0.6 * (1 - scratch.f / 250) * scratch.fcd
        web = scratch.step("V_lim", web, "N", "Crushing of the web", "EN 1992-1-1:2004, Eq. 6.5")
        struts = np.where(blank, web, struts)
    rows = np.asarray(whole / struts > np.abs(load) / outcome[Symbol.V_Rd])
    rows = rows | m.beams.given("struts_only")
    if not rows.any():
        return load
    m.report("V_sup", scratch.step("V_sup", whole, "N", "Shear at the station itself"))
    m.report("V_Rd,sup", scratch.step("V_Rd,sup", struts, "N", "Its resistance, which governs"))
    outcome.values[Symbol.V_Rd] = np.where(rows, np.asarray(struts), outcome[Symbol.V_Rd])
    for _, governed in list(outcome.of_kind("governing")):
        governed &= ~rows
    outcome.flag(Flag("governing", Mechanism.STRUT_CRUSHING), rows)
    outcome.note(Note.CRUSHING_AT_SUPPORT, rows)
    return np.where(rows, whole, load)
