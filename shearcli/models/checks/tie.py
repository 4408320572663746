"""The tension chord under bending and shear, and its anchorage at an end support."""

import numpy as np

from shearcli.beams import Array, Basis, Beams, Feature, Mask, Member, Note, Symbol
from shearcli.models.checks.bond import BarEnds, anchored_stress
from shearcli.models.checks.check import Assessment, Check
from shearcli.models.checks.chord import TensionChord, tension_chords
from shearcli.models.checks.torsion.truss import BAR_FORCE, STRUTS
from shearcli.models.codes.ec2_2004 import CODE, eq
from shearcli.models.codes.truss import web_forces
from shearcli.models.design_code import TieForces
from shearcli.models.model import Model

FLATTEST_CRACK, FLATTEST_TRUSS = 2.5, 3.0
_ASKING = ("anchorage", "M_peak", "tied")  # a row with one of these asks for the check


def _shift(model: Model, chord: TensionChord, rows: Mask) -> Array:
    """a_l. The steepest struts at which the web steel carries the shear spare the tie most."""
    m, V, source = chord.code, chord.V, f"{CODE}, 9.2.1.3(2)"
    title = "Shift of the moment diagram"
    if not m.has_truss:
        return m.step("a_l", m.d, "mm", title, source)
    vertical, horizontal = web_forces(m)
    flattest = (
        FLATTEST_CRACK
        if model.crack and not (model.takes_annex and m.basis.annex)
        else FLATTEST_TRUSS
    )
    needed = np.minimum((V / m.z - horizontal) / vertical, flattest)
    cot = np.where(np.asarray(vertical) > 0, needed, flattest)
    cot = m.step("cotθ_V", cot, "", "Struts at which the web steel carries the shear", eq("6.13"))
    if model.crack:
        crack = m.step("cotθ_c", model.crack(chord.m), "", "Inclination of the critical crack")
        chord.out.note(Note.STRUTS_FLATTENED, rows & np.asarray(cot > crack) & m.basis.guards)
        cot = np.maximum(cot, crack) if m.basis.guards else crack
    else:
        cot = np.maximum(cot, m.cot_limits(np.maximum(V, 1))[0])
    # Where the concrete alone carries the shear, stirrups cannot make the tie worse.
    most = np.where(np.asarray(V) <= chord.earlier[Symbol.V_cu], m.d, np.inf)
    shift = np.minimum(m.z * (cot - m.cot_alpha_struts) / 2, most)
    if (twisted := ~np.isnan(chord.earlier[STRUTS])).any():
        shift = np.where(twisted, np.maximum(shift, m.z * chord.earlier.traced(STRUTS) / 2), shift)
    return m.step("a_l", shift, "mm", title, source)


def _by_eurocode(model: Model, chord: TensionChord, rows: Mask) -> TieForces:
    m, shift = chord.code, _shift(model, chord, rows)
    force = (chord.M + chord.V * shift) / m.z + 0.5 * chord.pull
    at_end = chord.whole_shear * np.maximum(shift / m.z, 0.5) + chord.pull
    source = f"{CODE}, 6.2.3(7) and 9.2.1.4"
    forces = force, at_end, 1 / m.z, model.code.bending.tie_stress(chord.m), chord.tendon_share
    return TieForces(*forces, source, chord.V * shift / m.z)


def _at_section(chord: TensionChord, forces: TieForces, rows: Mask) -> tuple[Array, Array]:
    """The force in the chord, and its resistance."""
    m, out = chord.m, chord.out
    resistance = chord.resistance(forces.bars, forces.tendons)
    resistance = m.step("F_R", resistance, "N", "Resistance of the chord at the section")
    title = "Force in the chord from bending and shear"
    full = m.step("F_MV", np.maximum(forces.at_section, 0), "N", title, forces.source)
    over, has_peak = np.asarray(full > resistance), ~np.isnan(np.asarray(chord.peak))
    alone = chord.at_moment(np.where(has_peak, chord.peak, chord.M), resistance)
    title = "Force under the peak moment alone" if has_peak.all() else "Force under M_Ed alone"
    alone = m.step("F_M", alone, "N", title, forces.source)
    # A row that does not know its peak is let off only as far as "not verified".
    force = np.where((has_peak | over) & np.asarray(alone < full), alone, full)
    relieved = rows & over & np.asarray(force <= resistance)
    out.note(Note.TIE_AT_PEAK, relieved & has_peak)
    out.note(Note.TIE_UNCONFIRMED, relieved & ~has_peak)
    return force, resistance


def _at_end(chord: TensionChord, forces: TieForces, rows: Mask) -> tuple[Array, Array]:
    """The force to anchor, and the force that the bond can hold; NaN where that lacks data."""
    m, beams, force = chord.m, chord.m.beams, forces.at_end
    if (twisted := ~np.isnan(chord.earlier[BAR_FORCE])).any():
        force = np.where(twisted, force + chord.earlier.traced(BAR_FORCE) / 2, force)
    hogging = beams.chose("support", "hogging", "cantilever") | (np.asarray(beams["M_Ed"]) < 0)
    moment = beams.get("M_anchored", lambda: np.where(hogging, chord.M, 0))
    if (
        arch := chord.earlier.where("note", Note.LOAD_NEAR_SUPPORT) & m.beams.given("a", "a_d")
    ).any():
        # The tie of an arch has one force from end to end.
        moment = np.where(arch, np.maximum(moment, chord.whole_shear * m.a_given), moment)
    if (np.asarray(moment) > 0).any():
        force = np.maximum(force, moment * forces.per_moment + chord.pull)
    force = m.step("F_E", np.maximum(force, 0), "N", "Force to be anchored", forces.source)
    stress = anchored_stress(BarEnds(chord, forces.bars, hogging, rows & m.has_bars), chord.rules)
    held = np.where(m.has_bars, m.As * stress, 0)
    if m.has(Feature.PRESTRESS):
        held = held + forces.tendons * np.minimum(chord.transferred, chord.tendon_force)
    return force, m.step("F_bd", held, "N", "Force that the anchorage can hold")


def _other_chord(chord: TensionChord, forces: TieForces, rows: Mask) -> tuple[Array, Array]:
    """The tension in the compressed chord, and its resistance; NaN where there is none to check."""
    m, out = chord.m, chord.out
    pulled = chord.other_axial(forces.per_pull) - chord.M * forces.per_moment
    out.note(Note.TIE_NOT_CHECKED, rows & np.asarray(pulled > 0) & ~m.has_other_bars)
    pulled = pulled + chord.other_shear(forces.from_shear, forces.per_moment)
    pulled = m.step("F_2", pulled, "N", "Tension in the compressed chord", forces.source)
    held = m.step("F_2R", chord.other_bars(forces.bars), "N", "Resistance of its bars")
    there = rows & m.has_other_bars & (np.asarray(pulled) > 0)
    return np.where(there, pulled, np.nan), held


def _worse(
    first: tuple[Array, Array], second: tuple[Array, Array], rows: Mask
) -> tuple[Array, Array]:
    """Of two pairs of a force and its resistance, the more used. `second` counts on `rows`."""
    one, other = (np.where(np.asarray(F) == 0, 0, np.asarray(F / R)) for F, R in (first, second))
    worse = rows & ~np.isnan(other) & ~(other < one)
    return np.where(worse, second[0], first[0]), np.where(worse, second[1], first[1])


def _applies(model: Model, beams: Beams) -> Mask:
    """The rows of `_whole_check`, and those whose other face has bars under axial tension."""
    rows = _whole_check(model, beams)
    if beams.any("N_Ed") and beams.any("As_comp", "As_other"):
        pulled = Member(beams, Basis()).pulled & beams.given("As_comp", "As_other")
        rows = rows | (pulled & beams.given("M_Ed") & beams.given("V_Ed") & beams.given("fy"))
    return rows


def _whole_check(model: Model, beams: Beams) -> Mask:
    """The rows that ask for the check and, under a code with its own rule, all that allow it."""
    able = beams.given("M_Ed") & beams.given("fy", "fp", "fpu") if model.code.tie else False
    return beams.given(*_ASKING) | able


def _check_tie(assessment: Assessment, rows: Mask) -> None:
    if (m := assessment.checked).beams.any("Asw_crossed"):
        # The tie's crack starts at the section, so a mean that is centred there does not hold.
        own = Member(m.beams.replace(Asw_crossed=None), m.basis, outcome=m.outcome)
        assessment = assessment._replace(checked=own)
    for chord in tension_chords(assessment, rows):
        _check_group(assessment.model, chord)


def _check_group(model: Model, chord: TensionChord) -> None:
    m, beams, out, code = chord.m, chord.m.beams, chord.out, model.code
    rows = chord.known & beams.given("V_Ed") & beams.given("M_Ed", "anchorage")
    whole = _whole_check(model, beams)
    out.note(Note.TIE_NOT_CHECKED, whole & ~rows & beams.given(*_ASKING, "V_Ed"))
    anchored, bent = rows & beams.given("anchorage"), rows & beams.given("M_Ed")
    if not rows.any():
        return
    forces = code.tie(m) if code.tie else _by_eurocode(model, chord, rows & whole)
    whole = whole & rows
    out.note(Note.ANCHORAGE_ASSUMED, whole & ~beams.given(*_ASKING))
    out.note(Note.OVERHANG_ASSUMED, whole & (beams["transfers"] < 1) & ~beams.given("overhang"))
    force, resistance = _at_section(chord, forces, whole & bent)
    force = np.where(whole & bent, force, np.nan)
    out.note(Note.TIE_NOT_CHECKED, whole & beams.given("M_peak") & ~bent)
    other = beams.full(np.nan)
    if m.has(Feature.TENSION) or m.has_other_bars.any():
        other, held = _other_chord(chord, forces, bent & (whole | m.has_other_bars))
        force, resistance = _worse((force, resistance), (other, held), bent)
    if anchored.any():
        pulled, held = _at_end(chord, forces, anchored)
        lacking = np.isnan(np.asarray(pulled * held))
        out.note(Note.TIE_NOT_CHECKED, anchored & lacking)
        if chord.m.explaining:  # the lesser of the two is on the sheet too
            chord.report("F_E", pulled, anchored & ~lacking)
            chord.report("F_bd", held, anchored & ~lacking)
            chord.report(
                "F_s", m.step("F_s", force, "N", "Force in the chord at the section"), rows
            )
            chord.report("F_R", resistance, rows & beams.given("M_Ed"))
        force, resistance = _worse((force, resistance), (pulled, held), anchored)
    rows = rows & ~np.isnan(np.asarray(force))
    out.note(Note.EN_1992_USED, rows & code.borrows & (code.tie is None), "the tie")
    out.note(Note.OTHER_CHORD, rows & (np.asarray(force) == np.asarray(other)))
    chord.report(Symbol.F_td, m.step(Symbol.F_td, force), rows)
    chord.report(Symbol.F_Rd, m.step(Symbol.F_Rd, resistance), rows)
    TIE.judge(out, out.outcome[Symbol.F_td], out.outcome[Symbol.F_Rd])


TIE = Check(
    "tie",
    "the tie",
    "Check of the tension chord and its anchorage",
    inputs=("anchorage",),
    applies=_applies,
    make=_check_tie,
    compares=(Symbol.F_td, Symbol.F_Rd),
    symbols=("F_s", "F_R", "F_E", "F_bd"),
    fails=Note.TIE_FAILS,
    notes=(
        *(Note.TIE_UNCONFIRMED, Note.TIE_NOT_CHECKED, Note.TIE_AT_PEAK, Note.ANCHORAGE_SHORT),
        *(Note.BOND_CONDITIONS_ASSUMED, Note.BAR_SPACING_ASSUMED, Note.EN_1992_USED),
    ),
    remedy="add bars or lengthen their anchorage",
    also_shown=lambda has, model: (
        has("M_peak") or (has("M_Ed") and (has("model") or model.code.tie is not None))
    ),
    shown_last=lambda has: has("M_Ed") and has("N_Ed") and (has("As_comp") or has("As_top")),
)
