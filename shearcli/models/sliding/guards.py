"""The guards of the sliding models."""

from collections.abc import Mapping

import numpy as np

from shearcli.beams import Array, Mask, Member, Outcome
from shearcli.models.guarding import Cap, Guard

OPEN_CRACK = "l_open"  # along the beam, from the neutral axis to the bars


def _reach(m: Member, thickness: Array) -> Array:
    return m.bw + np.where(m.beams.chose("shape", "L"), 1, 2) * thickness


def _wide_flange(m: Member, _: Outcome) -> Mask:
    # A tension flange acts only through its fibres.
    fibres = m.beams.given("sigma_tu", "Vf", "stress_crack")
    return np.asarray((m.b > _reach(m, m.hf)) | (fibres & (m.b_tens > _reach(m, m.h_tens))))


def _narrowed(m: Member) -> Mapping[str, Array]:
    columns = {}
    for name, thickness, present in (
        ("b", m.hf, m.has_flange),
        ("b_tens", m.h_tens, m.has_tension_flange),
    ):
        if present.any():
            width = np.minimum(m.beams[name], _reach(m, thickness))
            width = np.where(present, width, m.beams[name])
            columns[name] = m.step(f"{name},g", width, "mm", "Width of the flange counted")
    return columns


FLANGE_WIDTH_CAPPED = Guard(
    "flange-width-capped",
    "A flange counts only up to its own thickness on each side of the web. The paper lets a whole"
    " slab resist sliding.",
    _wide_flange,
    _narrowed,
)
FIBRE_STRESS_CAPPED = Guard(
    "fibre-stress-capped",
    "sigma_tu was limited to f_ct: the paper's tests go up to 0.97 f_ct.",
    lambda m, _: np.asarray(m.beams["sigma_tu"] > m.fct),
    lambda m: {"sigma_tu": m.fct},
)
STIRRUPS_MISSED = Guard(
    "stirrups-missed",
    "The open part of the crack can pass between two stirrups, so they count as none.",
    lambda m, outcome: np.asarray(m.beams["s"]) > outcome[OPEN_CRACK],
    lambda _: dict.fromkeys(("Asw", "rho_w", "Asw_s"), np.nan),
    remedy="check the spacing",
)
FLEXURE_CAPPED = Cap(
    "flexure-capped",
    "sliding looks at one crack only, and was limited to the shear at which sliding-numerical"
    " fails in bending.",
)
