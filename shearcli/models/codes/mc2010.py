"""fib Model Code 2010, 7.3.3 at its levels I to III, and 7.7.3.2 for fibres."""

from dataclasses import replace
from functools import partial

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mask, Mechanism, Note, Symbol
from shearcli.beams.arrays import bisect
from shearcli.beams.basis import MATERIAL_FACTORS
from shearcli.models.checks.torsion.eurocode import small_torque
from shearcli.models.codes.common import code_model, higher
from shearcli.models.codes.load import failure_load
from shearcli.models.codes.mc2010_member import CODE, MOST_STRAIN, Member2010, eq
from shearcli.models.codes.truss import (
    BALANCED,
    FLATTEST,
    balanced_cot,
    crushing,
    stirrup_yield,
    truss,
    truss_crack,
    web_forces,
)
from shearcli.models.crack_rule import cot_found_by
from shearcli.models.design_code import DesignCode
from shearcli.models.model import Governing, Model, Resistance, require_beam

SIGNIFICANT_COMPRESSION = 3  # MPa. The code gives no figure; this is that of EN 1992-1-1:2023.
MOST_K_EPSILON = 0.65


def _beyond_level_1(m: Member2010) -> Mask:
    """Rows for which Eq. 7.3-19 does not hold."""
    return np.asarray((m.f > 70) | (m.beams["fy"] > 600) | (m.beams["dg"] < 10) | (m.sigma_n < 0))


def _concrete(m: Member2010, strain: Array | None) -> Resistance:
    """The resistance without stirrups: level I where there is no strain, else level II."""
    if strain is None:
        k_v, source = np.where(_beyond_level_1(m), 0, 180 / (1000 + 1.25 * m.z)), eq("7.3-19")
    else:
        k_v, source = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + m.k_dg * m.z), eq("7.3-21")
    k_v = m.step("k_v", k_v, "", "Shear factor without stirrups", source)
    V = m.step("V_Rd,c", k_v * m.unit_shear, "N", "Resistance without stirrups", eq("7.3-17"))
    if m.fibres_count.any():
        V = np.where(m.fibres_count, m.fibre_shear, V)
    fibres = (Mechanism.FIBRE_BRIDGING, m.fibres_count)
    return Resistance(V, [(Mechanism.DIAGONAL_TENSION, True), fibres], V)


def _cot(m: Member2010, angle: Array, source: str) -> Array:
    angle = m.step(Symbol.theta_min, angle, source=source)
    return m.step("cotθ_min", 1 / np.tan(np.radians(angle)), "", "Its cotangent")


def _truss(m: Member2010, strength: Array, cot: Array) -> Resistance:
    inclined = m.has(Feature.INCLINED, Feature.BENT)
    numbers = ("7.3-29", "7.3-30") if inclined else ("7.3-25", "7.3-26")
    return truss(m, strength, cot, *map(eq, numbers))


def _level_1(m: Member2010) -> Resistance:
    angle = m.beams.full(30)
    if m.axial:
        angle = np.where(m.sigma_n < 0, 40.0, np.where(m.sigma_n < SIGNIFICANT_COMPRESSION, 30, 25))
    flattest = _cot(m, angle, f"{CODE}, 7.3.3.3")
    strength = 0.55 * m.plastic_strength
    strength = m.step("σ_Rd", strength, "MPa", "Strength of the struts", eq("7.3-37"))
    cot = np.clip(balanced_cot(m, strength), 1, flattest)
    return _truss(m, strength, m.step(Symbol.cot_theta, cot, "", "Best inclination of the struts"))


def _strut_strength(m: Member2010, strain: Array, cot: Array, tag: str = "") -> Array:
    principal = strain + (strain + 0.002) * cot**2
    principal = m.step(f"ε_1{tag}", principal, "", "Principal tensile strain", eq("7.3-41"))
    k = np.minimum(1 / (1.2 + 55 * principal), MOST_K_EPSILON)
    return m.step(f"k_ε{tag}", k, "", "Softening of the struts", eq("7.3-40")) * m.plastic_strength


def _balanced_with_bent_bars(m: Member2010, strain: Array) -> Array:
    """cot θ at which the web steel yields as the struts crush. Two angles leave no closed form."""
    trial, plain = m.scratch() if m.beams.traced else m, np.asarray(strain)

    def yields(cot: Array) -> Mask:
        return stirrup_yield(trial, cot) <= crushing(trial, _strut_strength(trial, plain, cot), cot)

    best = bisect(yields, m.beams.full(1), m.beams.full(FLATTEST), 34)
    return m.step("cotθ_b", best, "", BALANCED, uses=(strain, *web_forces(m)))


def _balanced(m: Member2010, strain: Array) -> Array:
    """cot θ at which the stirrups yield as the softened struts crush, and at least 1."""
    omega = m.q * m.sin_alpha / (m.bw_net * m.plastic_strength)
    omega = m.step("ω", omega, "", "Mechanical ratio of the stirrups")
    # Yield and crushing meet where ω (1 + cot²θ) = k_ε = 1/(A + B cot²θ), a quadratic.
    A = m.step("A", 1.2 + 55 * strain, "", "Constant part of 1/k_ε")
    B = m.step("B", 55 * (strain + 0.002), "", "Part of 1/k_ε that goes with cot²θ")
    square = (np.sqrt((A - B) ** 2 + 4 * B / omega) - A - B) / (2 * B)
    square = np.minimum(square, MOST_K_EPSILON / omega - 1)
    square = m.step("t", square, "", "cot²θ at which the stirrups yield as the struts crush")
    return np.sqrt(np.maximum(square, 1))


def _level_2(m: Member2010, strain: Array, flattest: Array) -> Resistance:
    best = _balanced_with_bent_bars(m, strain) if m.has(Feature.BENT) else _balanced(m, strain)
    cot = m.step(Symbol.cot_theta, np.minimum(best, flattest), "", "Best inclination of the struts")
    return _truss(m, _strut_strength(m, strain, cot), cot)


def _level_3(m: Member2010, V: Array, strain: Array, flattest: Array) -> Resistance:
    V_max = crushing(m, _strut_strength(m, strain, flattest, ",III"), flattest)
    V_max = m.step("V_max,III", V_max, "N", "Crushing of the struts at θ_min", eq("7.3-26"))
    k_v = np.maximum(0.4 / (1 + 1500 * strain) * (1 - V / V_max), 0)
    k_v = m.step("k_v,III", k_v, "", "Shear factor with stirrups", eq("7.3-43"))
    V_c = m.step("V_c,III", k_v * m.unit_shear, "N", "Concrete contribution", eq("7.3-17"))
    V_s = m.step("V_s,III", stirrup_yield(m, flattest), "N", "Stirrups at θ_min", eq("7.3-29"))
    total = np.minimum(V_c + V_s, V_max)
    total = m.step("V_III", total, "N", "Resistance at level III", f"{CODE}, 7.3.3.3")
    crushed = (Mechanism.STRUT_CRUSHING, V_max < V_c + V_s)
    governing: Governing = [(Mechanism.CONCRETE_AND_STIRRUPS, True), crushed]
    return Resistance(total, governing, V_c, V_s, V_max)


def _checks(level: int, m: Member2010, V: Array | None) -> list[Resistance]:
    """The checks that the level allows under the load V, without stirrups first."""
    strain = None if V is None else m.strain(V)
    checks = [_concrete(m, strain)]
    if not m.has_truss:
        return checks
    if V is None or strain is None:
        checks.append(_level_1(m))
    else:
        flattest = _cot(m, 20 + 10_000 * strain, eq("7.3-39"))
        checks.append(_level_2(m, strain, flattest))
        if level == 3:
            checks.append(_level_3(m, V, strain, flattest))
            if m.has(Feature.BENT):  # the concrete's share rests on links that spread the cracks
                checks[-1] = _left_out(checks[-1], np.asarray(m.few_stirrups))
    few = m.few_web_bars
    if few.any():
        checks[1:] = [_left_out(check, few) for check in checks[1:]]
    return checks


def _left_out(check: Resistance, rows: Mask) -> Resistance:
    blank = np.full(len(rows), np.nan)
    V_su, V_max = _part(rows, blank, check.V_su), _part(rows, blank, check.V_Rd_max)
    return replace(check, V_Rd=np.where(rows, 0, check.V_Rd), V_su=V_su, V_Rd_max=V_max)


def _at(level: int, m: Member2010, V: Array) -> Array:
    return np.asarray(np.maximum.reduce([check.V_Rd for check in _checks(level, m, V)]))


def _part(wins: Mask, new: Array | None, old: Array | None) -> Array | None:
    if new is None or old is None:
        return old if new is None else new
    return np.where(wins, new, old)


def _best(checks: list[Resistance]) -> tuple[Resistance, Array]:
    """The highest check with its own parts, and the shear that its concrete carries."""
    best, carried = checks[0], checks[0].V_Rd
    for check in checks[1:]:
        wins = np.asarray(check.V_Rd > best.V_Rd)
        carried = np.where(wins, 0 if check.V_cu is None else check.V_cu, carried)
        best = replace(
            higher(best, check),
            V_cu=_part(wins, check.V_cu, best.V_cu),
            V_su=_part(wins, check.V_su, best.V_su),
            V_Rd_max=_part(wins, check.V_Rd_max, best.V_Rd_max),
        )
    return best, carried


def _check(level: int, only: bool, m: Member2010) -> None:
    require_beam(m, steel=level > 1, span=False)
    plain = m.few_web_bars
    if level == 1:
        reason = (
            "without the minimum of stirrups, level I needs f_c ≤ 70 MPa, fy ≤ 600 MPa,"
            " dg ≥ 10 mm and no net tension: use mc2010-2"
        )
        m.refuse(plain & _beyond_level_1(m) & ~m.fibres_count, reason)
        return
    m.require("a", "a_d", "span", rows=~m.has_actions, why="or M_Ed with V_Ed, for ε_x")
    if m.has(Feature.PRESTRESS):
        m.require("dp", why="for the moment of the prestress")
        bare = ~m.has_bars & ~m.has_bonded_tendons & ~m.bonded
        m.refuse(bare, "ε_x needs bars or bonded tendons: use mc2010-1")
    if level == 3 and only:
        m.refuse(m.few_stirrups, "level III needs the minimum of stirrups: use mc2010-2")


def _resist(level: int, m: Member2010) -> Resistance:
    V = None
    if level > 1:
        V = failure_load(m, partial(_at, level), (m.z, m.arm, m.chord_stiffness))
        m.note(Note.STRAIN_CAPPED, m.scratch().strain(np.asarray(V)) >= MOST_STRAIN)
    else:
        m.note(Note.STRAIN_NOT_CHECKED)
    checks = _checks(level, m, V)
    best, carried = _best(checks)
    fibres = m.fibres_count & np.asarray(checks[0].V_Rd >= best.V_Rd)
    m.extend(Extension.SFRC, fibres)
    # Eq. 7.7-5 does not separate the fibres from the concrete.
    m.share(Symbol.V_chord, carried, "Carried by the concrete, with any fibres")
    if m.has_truss:
        m.note_detailing("" if m.has(Feature.BENT) else "the stirrups were left out")
        m.share(Symbol.V_stirrups, best.V_Rd - carried, "Carried by the stirrups")
    return best


def _steepest(level: int, m: Member2010) -> Array:
    if level == 1:
        return cot_found_by(m, lambda: _level_1(m))
    return _cot(m, m.beams.full(20 + 10_000 * MOST_STRAIN), eq("7.3-39"))


def _entry(name: str, title: str, level: int, *, only: bool = True) -> Model:
    return code_model(
        name,
        f"{CODE}, {title}",
        f"{CODE}, 7.3.3",
        scope="Steel-reinforced or prestressed beams"
        + (" with stirrups" if level == 3 and only else "")
        + "; axial force; fibres given by fR1 and fR3",
        needs="bw, d, fck" + (", As, a" if level > 1 else ""),
        member=Member2010,
        check=partial(_check, level, only),
        resist=partial(_resist, level),
        code=DesignCode(torsion_limit=small_torque, baseline=not only),
        factors=MATERIAL_FACTORS,
        crack_rule=truss_crack(partial(_steepest, level), "the steepest θ under any load"),
    )


MODELS = (
    _entry("mc2010", "level II without stirrups and III with them", 3, only=False),
    _entry("mc2010-1", "level I", 1),
    _entry("mc2010-2", "level II", 2),
    _entry("mc2010-3", "level III", 3),
)
