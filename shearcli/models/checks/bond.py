"""The stress that straight bars can anchor: EN 1992-1-1:2004, 8.4."""

import numpy as np

from shearcli.beams import Array, Feature, Mask, Note
from shearcli.models.checks.chord import TensionChord
from shearcli.models.codes.american import LEAST_LAMBDA
from shearcli.models.codes.ec2_2004 import CODE, eq

MILD_STEEL = 300  # MPa: weaker bars are nearly always plain
MOST_TENSILE = 4.4  # MPa, f_ctm of C60/75
SHALLOW = 250  # mm: all bars of a shallower beam bond well


def anchored_stress(chord: TensionChord, strength: Array, top: Mask, rows: Mask) -> Array:
    """The stress that the bars can anchor, in MPa, up to `strength`.

    It is NaN where the row lacks the diameter or the bond strength.
    """
    m, out, beams = chord.code, chord.out, chord.m.beams
    written = np.asarray(beams["size_As"]) > np.nan_to_num(np.asarray(beams["bar_diameter"]))
    diameter = np.where(written, beams["size_As"], beams["bar_diameter"])
    mild = ~beams.given("bar_surface") & np.asarray(beams["fy"] < MILD_STEEL)
    ribbed = ~(beams.chose("bar_surface", "plain") | m.frp_bars | mild)
    stated = beams.given("bar_surface") & beams.given("bond_conditions")
    out.note(Note.BOND_CONDITIONS_ASSUMED, rows & ribbed & ~stated)
    poor = top & ~np.asarray(m.h <= SHALLOW) & ~beams.given("bond_conditions")
    poor |= beams.chose("bond_conditions", "poor")
    place = m.step("η_b1", np.where(poor, 0.7, 1), "", "Effect of the bond conditions", eq("8.2"))
    size = m.step(
        "η_b2", np.minimum((132 - diameter) / 100, 1), "", "Effect of the diameter", eq("8.2")
    )
    tensile = np.where(np.asarray(m.fct) > MOST_TENSILE, m.fctd * MOST_TENSILE / m.fct, m.fctd)
    if m.has(Feature.LIGHTWEIGHT):
        tensile = tensile * LEAST_LAMBDA
    bond = np.where(ribbed, 2.25 * place * size * tensile, beams["tau_bond"] / m.gamma_c)
    bond = m.step("f_bd", bond, "MPa", "Design bond strength", eq("8.2"))
    length = beams["anchorage"]
    out.note(Note.ANCHORAGE_SHORT, rows & np.asarray(length < np.maximum(10 * diameter, 100)))
    why = "rust lowers the bond, and only the loss of section is counted"
    out.note(Note.WEAK_EVIDENCE, rows & beams.given("loss_As"), why)
    stress = np.minimum(4 * bond * length / diameter, strength)
    return m.step("σ_sd", stress, "MPa", "Stress that the bars can anchor", f"{CODE}, Eq. 8.3")
