"""Which fibres the sliding models count, and at what stress."""

import numpy as np

from shearcli.beams import Array, Extension, Flag, Mask, Member, Note, Symbol


def constant_stress(m: Member, unless: Mask | bool = False) -> Array:
    """The constant stress f_f in the fibres, in MPa: `sigma_tu`, else r f_ct.

    It is 0 where the row gives neither, and on the rows `unless`.
    """
    beams = m.beams
    described = beams.given("Vf") & beams.given("lf") & beams.given("df")
    counted = (beams.given("sigma_tu") | described) & np.logical_not(unless)
    if not counted.any():
        return beams.full(0)
    stress = m.fibre_ratio * m.fct
    # `fibre_ratio` notes its defaults on every row with Vf, counted here or not.
    assumed = Flag("note", Note.FIBRES_ASSUMED)
    if assumed in m.outcome.flags:
        m.outcome.flags[assumed] &= counted
    stress = beams.get("sigma_tu", stress)
    m.extend(Extension.SFRC, counted)
    stress = m.step(Symbol.f_f, np.where(counted, stress, np.nan), "MPa", "Stress in the fibres")
    return np.where(counted, stress, 0)
