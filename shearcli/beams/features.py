"""The features of a row that decide which model or extension can take it."""

from collections.abc import Iterator

import numpy as np

from shearcli.beams.arrays import Mask, Rows
from shearcli.beams.member import Member

# Each in the words of a refusal: "the model does not cover ...".
FEATURES = {
    "slab": "punching of slabs",
    "stirrups": "stirrups",
    "inclined": "inclined stirrups",
    "strengthened": "external strengthening",
    "non-slender": "a/d below 2.5",
    "no-span": "a row with no shear span",
    "prestress": "prestress",
    "compression": "axial compression",
    "tension": "axial tension",
    "frp": "FRP reinforcement",
    "fibres": "fibres",
    "sfrc": "fibre concrete",  # fibres that the SFRC extension can count
    "fatigue": "fatigue",
    "corrosion": "corrosion",
    "lightweight": "lightweight concrete",
}
LIGHTEST_NORMAL = 2200  # kg/m³, EN 1992-1-1:2004, 11.1.1
LEAST_FIBRE_RATIO = 0.05


def feature_masks(m: Member) -> dict[str, Mask]:
    beams = m.beams
    slab = beams.given("c1")
    stirrups = np.where(slab, beams.given("Asw", "rho_w", "Asw_s"), m.Asw_s > 0)
    strengthened = m.q_ext > 0
    prestress, tension = m.P > 0, m.N < 0
    frp = m.frp_bars | m.frp_tendons | (stirrups & beams.given("ftu"))
    fibres = beams.given("Vf", "sigma_tu", "fR1", "fR3", "stress_crack")
    sfrc = fibres & ~(stirrups | strengthened | prestress | frp | tension)
    if sfrc.any():
        sfrc &= m.fibre_ratio >= LEAST_FIBRE_RATIO
    return {
        "slab": slab,
        "stirrups": stirrups,
        "inclined": (stirrups | strengthened) & (beams["alpha"] < 90),
        "strengthened": strengthened,
        "non-slender": m.non_slender,
        "no-span": ~m.has_span,
        "prestress": prestress,
        "compression": m.N > 0,
        "tension": tension,
        "frp": frp,
        "fibres": fibres,
        "sfrc": sfrc,
        "fatigue": beams.given("cycles"),
        "corrosion": beams.given("loss_As", "loss_Asw", "loss_Ap") | (beams["spalling"] > 0),
        "lightweight": _lightweight(m),
    }


def _lightweight(m: Member) -> Mask:
    beams, stated = m.beams, m.beams.chose("lightweight", "yes")
    if not beams.any("lambda", "density"):
        return stated
    return stated | np.asarray((beams["lambda"] < 1) | (beams["density"] < LIGHTEST_NORMAL))


def groups(m: Member) -> Iterator[tuple[frozenset[str], Rows]]:
    """The rows of `m`, in groups with the same features."""
    masks = feature_masks(m)
    present = [np.asarray(mask) for mask in masks.values() if mask.any()]
    # numpy sorts short integers far faster.
    key = np.zeros(m.size, dtype=np.min_scalar_type(2 ** len(present) - 1))
    for bit, mask in enumerate(present):
        key |= mask.astype(key.dtype) << bit
    order = np.argsort(key, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):
        yield frozenset(name for name, mask in masks.items() if mask[rows[0]]), rows
