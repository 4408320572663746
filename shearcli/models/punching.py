"""Punching by the compression chord model, as Cladera et al. 2019 describe it in section 4.

That paper omits the equations. These come from a secondary account of Marí et al. 2018.
"""

import numpy as np

from shearcli.beams import Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.models.loa.chord import cracked_depth_ratio, eq, size_factor
from shearcli.models.model import SHORTEST, Model, Resistance
from shearcli.models.slab import column_perimeter, require_slab, steel_ratio

SOURCE = "Marí et al. 2018 (secondary account)"


def beyond_mechanical_model(m: Member) -> Mask:
    """Slabs that this model does not cover: edge and corner columns, and eccentric loads."""
    eccentric = (np.abs(m.beams["M_Ed"]) > 0) | (m.beams["beta_ecc"] > 1)
    return m.beams.chose("position", "edge", "corner") | eccentric


def _check(m: Member) -> None:
    reason = "punching covers interior columns under concentric load: use punching-ec2"
    beyond = beyond_mechanical_model(m)
    m.refuse(beyond, reason)
    require_slab(m)
    m.refuse(m.a_given / m.d < SHORTEST, "a/d is below 0.25: check it as a bearing")
    m.require("a", "a_d", rows=~beyond, why="column face to zero moment")
    m.require("fy", rows=~beyond, why="for the flexural limit of the slab")


def _resist(m: Member) -> Resistance:
    rho, sides = steel_ratio(m), m.beams["c1"] / m.beams["c2"]
    why = "the column is over three times as long as it is wide"
    m.note(Note.WEAK_EVIDENCE, (sides > 3) | (sides < 1 / 3), why)
    u = m.step(Symbol.u, column_perimeter(m) + np.pi * m.d, "mm", "Perimeter at 0.5 d", SOURCE)
    n = m.step("n", m.Es / m.Ec * rho, "", "Modular ratio times steel ratio", eq("8a"))
    xi = m.step(Symbol.xi, cracked_depth_ratio(n), source=eq("8a"))
    zeta = m.step(Symbol.zeta, size_factor(m), source=eq(11))
    chord = zeta * (0.425 + 1.125 * xi)
    least = zeta * (0.375 + 1.125 * np.minimum(xi, 0.2)) + 10 / m.d0
    V_cu = np.maximum(chord, least) * u * m.d * m.fct / m.gamma_v
    V_cu = m.step(Symbol.V_cu, V_cu, "N", "Punching resistance", SOURCE)
    m.share(Symbol.V_chord, V_cu, "Carried by the concrete")
    tension = rho * m.fyd
    yield_lines = 2 * np.pi * tension * m.d**2 * (1 - tension / (2 * m.fcd))
    yield_lines = m.step(Symbol.V_flexure, yield_lines, "N", "Flexural limit of the slab", SOURCE)
    m.refuse(yield_lines <= 0, "ρ_l f_yd reaches 2 f_cd, beyond the flexural limit's range")
    m.report(Symbol.V_flexure, yield_lines)
    result = Resistance(V_cu, [(Mechanism.PUNCHING, True)], V_cu)
    return result.limited(yield_lines, Mechanism.FLEXURE)


MODELS = (
    Model(
        "punching",
        "Punching by the compression chord model",
        SOURCE,
        "Interior columns, concentric load, no shear reinforcement",
        "c1, d, fck, rho_l, fy, a",
        frozenset({Feature.SLAB, Feature.CORROSION}),
        _check,
        _resist,
    ),
)
