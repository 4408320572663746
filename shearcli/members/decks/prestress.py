"""The force of pretensioned strands after losses, and how much of it debonding leaves."""

from collections.abc import Sequence

import numpy as np

from shearcli.beams import Array, Beams, Mask
from shearcli.beams.units import unit
from shearcli.members.decks.cross_section import CrossSection, Part

KSI = unit("ksi").factor
CODE = "AASHTO LRFD"
TRANSFER = 60  # diameters: 5.9.4.3.1


def effective_stress(deck: CrossSection) -> Array:
    """The stress of the strands after all losses, in MPa. The rows are sections at mid-span."""
    beams, step = deck.beams, deck.step
    low = beams.chose("strand_type", "low-relaxation")
    # An adjacent box that is no standard section is cast with the slab that the row gives.
    whole = zip(deck.with_slab(deck.bottom), deck.bare, strict=True)
    A, y, inertia = Part(*(np.where(deck.adjacent & ~deck.shaped, *pair) for pair in whole))
    Ap, fci, L = beams["Ap"], beams["fci"], beams["deck_span"]
    f_pi = np.where(low, 0.75 * beams["fpu"], 0.7 * beams["fpu"])
    f_pi = step("f_pi", f_pi, "MPa", "Stress before transfer", f"{CODE}, Table 5.9.2.2-1")
    e = step("e_m", beams["dp"] - (deck.h - y), "mm", "Eccentricity at mid-span")
    M = step("M_g", deck.concrete * A / 1e6 * L**2 / 8, "N·mm", "Moment of the bare girder")
    E = 2500 * KSI * (fci / KSI) ** 0.33
    E = step("E_ci", E, "MPa", "Modulus at transfer", f"{CODE}, 5.4.2.4")
    n = deck.default("Ep", 195_000) / E
    squeeze = step(
        "k_p", Ap * (1 / A + e**2 / inertia), "", "Stress of the concrete over the strands'"
    )
    at_once = np.maximum(n * (f_pi * squeeze - M * e / inertia) / (1 + n * squeeze), 0)
    at_once = step("Δf_pES", at_once, "MPa", "Elastic shortening", f"{CODE}, Eq. C5.9.3.2.3a-1")
    dry = deck.constant("H", 0.4, "", "Relative humidity", "default")
    source = f"{CODE}, 5.9.3.3"
    gamma_h = step("γ_h", 1.7 - beams.get("humidity", dry), "", "Factor for humidity", source)
    gamma_st = step("γ_st", 5 / (1 + fci / KSI), "", "Factor for the strength", source)
    later = (10 * f_pi * Ap / A + 12 * KSI) * gamma_h * gamma_st + np.where(low, 2.4, 10) * KSI
    later = step("Δf_pLT", later, "MPa", "Creep, shrinkage and relaxation", source)
    return step("f_pe", f_pi - at_once - later, "MPa", "Stress after losses")


def bonded_share(
    beams: Beams, groups: Sequence[tuple[int, float]], from_end: Array
) -> tuple[Array, Mask]:
    """The share of the strands that counts at these places, and where some are still sheathed.

    A debonded strand counts, in area and in force, by the share of f_pu that it can develop
    with κ = 2: AASHTO LRFD, 5.9.4.3.3.
    """
    fpu, transfer = beams.get("fpu", 1860), beams["transfer_length"]
    stress = np.nan_to_num(beams["P"] / beams["Ap"])
    development = np.maximum(
        2 * (fpu - stress / 1.5) / KSI * beams["strand_diameter"], 2 * transfer
    )
    lost = np.zeros(beams.size)
    for count, start in groups:
        taken_up = np.clip((from_end - start) / transfer, 0, 1)
        gained = np.clip((from_end - start - transfer) / (development - transfer), 0, 1)
        lost += count * (1 - (taken_up * stress + gained * (fpu - stress)) / fpu)
    sheathed = from_end < max(start for _, start in groups) + transfer
    return 1 - lost / beams["strand_count"], sheathed
