"""The features of a row that decide which model or extension can take it."""

from collections.abc import Iterator

import numpy as np

from shearcli.beams.arrays import Mask, Rows
from shearcli.beams.member import Member
from shearcli.beams.vocabulary.features import Feature

LIGHTEST_NORMAL = 2200  # kg/m³, EN 1992-1-1:2004, 11.1.1
LEAST_FIBRE_RATIO = 0.05


def feature_masks(m: Member) -> dict[str, Mask]:
    """For each feature, such as stirrups or prestress, the rows that have it."""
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
        Feature.SLAB: slab,
        Feature.STIRRUPS: stirrups,
        Feature.INCLINED: (stirrups | strengthened) & (beams["alpha"] < 90),
        Feature.BENT: m.has_bent_bars,
        Feature.STRENGTHENED: strengthened,
        Feature.NON_SLENDER: m.non_slender,
        Feature.NO_SPAN: ~m.has_span,
        Feature.PRESTRESS: prestress,
        Feature.COMPRESSION: m.N > 0,
        Feature.TENSION: tension,
        Feature.FRP: frp,
        Feature.FIBRES: fibres,
        Feature.SFRC: sfrc,
        Feature.FATIGUE: beams.given("cycles"),
        Feature.CORROSION: beams.given("loss_As", "loss_Asw", "loss_Ap") | (beams["spalling"] > 0),
        Feature.LIGHTWEIGHT: _lightweight(m),
    }


def _lightweight(m: Member) -> Mask:
    beams, stated = m.beams, m.beams.chose("lightweight", "yes")
    if not beams.any("lambda", "density"):
        return stated
    return stated | np.asarray((beams["lambda"] < 1) | (beams["density"] < LIGHTEST_NORMAL))


def groups(m: Member) -> Iterator[tuple[frozenset[str], Rows]]:
    """Splits the rows into groups with the same features; yields those features and the rows."""
    masks = feature_masks(m)
    present = [np.asarray(mask) for mask in masks.values() if mask.any()]
    # numpy sorts short integers far faster.
    key = np.zeros(m.size, dtype=np.min_scalar_type(2 ** len(present) - 1))
    for bit, mask in enumerate(present):
        key |= mask.astype(key.dtype) << bit
    order = np.argsort(key, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):
        yield frozenset(name for name, mask in masks.items() if mask[rows[0]]), rows
