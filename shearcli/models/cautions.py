"""The notes that change no number, and that a row gets under any model."""

import numpy as np

from shearcli.beams import Array, Extension, Feature, Member, Note, Outcome
from shearcli.beams.member import SLENDER
from shearcli.models.guards import SAME_SPAN
from shearcli.models.model import Model

# The extremes of the test collections in docs/validation.md, rounded outwards.
BEAMS = {"d": (70, 2000), "f_c": (11, 125), "a/d": (0.25, 8.5), "ρ_l": (0.1, 11.5)}
SLABS = {"d": (30, 500), "f_c": (9, 125), "a/d": (1.1, 13.6), "ρ_l": (0.2, 5.1)}
UNITS = {"d": " mm", "f_c": " MPa", "a/d": "", "ρ_l": " %"}
WIDE_SPACING = 0.85  # times d_s, the reach of the critical crack


def note_cautions(m: Member, V_Rd: Array) -> None:
    """Notes what the engineer should know: assumptions, weak evidence, and untested ranges."""
    beams = m.beams
    if m.has(Feature.CORROSION):
        m.note(Note.CHECK_SPALLING, (beams["loss_Asw"] > 0.1) & ~beams.given("spalling"))
        why = "half of the tests with over 30 % stirrup loss fail below the prediction"
        m.note(Note.WEAK_EVIDENCE, beams["loss_Asw"] > 0.3, why)
    if m.has(Feature.FIBRES):
        m.note(Note.FIBRES_IGNORED, ~m.outcome.where("extension", Extension.SFRC))
    if m.has(Feature.PRESTRESS) and not m.has(Feature.SLAB):
        m.note(Note.FULL_TRANSFER_ASSUMED, ~beams.given("alpha_l"))
    m.note(Note.WEAK_EVIDENCE, beams.chose("bar_surface", "plain"), "the tests have ribbed bars")
    m.note(Note.SMALL_LOAD, (np.abs(beams["V_Ed"]) < 0.005 * V_Rd) & (beams["V_Ed"] != 0))
    _note_ranges(m)


def note_unconfirmed_arch(entered: Member, net: Member, outcome: Outcome, model: Model) -> None:
    """Notes rows that gain from arch action although their load may not be a point load.

    A short `a` that agrees with M_Ed/V_Ed may be only the M/V of the section, and no guard can
    tell. `entered` has the shear as given, and `net` the shear less that of the prestress.
    """
    beams = entered.beams
    if not beams.any("M_Ed", "point_load"):
        return
    rows = outcome.where("feature", Feature.NON_SLENDER) & beams.given("a", "a_d")
    rows &= ~outcome.refused
    if not model.uses_span:
        rows &= outcome.where("note", Note.LOAD_NEAR_SUPPORT)
    if entered.basis.guards:  # arch-contradicted has tried the span
        rows &= ~(beams.given("span") & beams.given("support"))
    doubtful = beams.chose("point_load", "no")
    for m in (entered, net):
        ratio = np.asarray(m.moment_over_shear / m.a_given)
        # A longer M/V is what arch-contradicted takes, and may still be short.
        short = np.asarray(m.moment_over_shear < SLENDER * m.d)
        doubtful |= (ratio >= 1 - SAME_SPAN) & ((1 / ratio >= 1 - SAME_SPAN) | short)
    outcome.note(Note.ARCH_UNCONFIRMED, rows & doubtful & ~beams.chose("point_load", "yes"))


def _note_ranges(m: Member) -> None:
    if m.has(Feature.SLAB):
        limits, ratio = SLABS, m.beams["rho_l"]
    else:
        limits, ratio = BEAMS, m.web_steel_ratio
        ratio = np.where(ratio > 0, ratio, np.nan)
        for feature, spacing in ((Feature.STIRRUPS, "s"), (Feature.STRENGTHENED, "s_ext")):
            if m.has(feature):
                m.note(Note.WIDE_SPACING, m.beams[spacing] > WIDE_SPACING * m.ds)
    values = {"d": m.d, "f_c": m.f_uncapped, "a/d": m.a_given / m.d, "ρ_l": 100 * ratio}
    for name, (low, high) in limits.items():
        why = f"the tests have {name} from {low:g} to {high:g}{UNITS[name]}"
        m.note(Note.OUTSIDE_TESTS, (values[name] < low) | (values[name] > high), why)
