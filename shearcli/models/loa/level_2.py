"""LoA II, the Compression Chord Capacity Model: Table 2 of Cladera et al. 2026."""

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Member, Symbol
from shearcli.models.loa import non_slender
from shearcli.models.loa.chord import Chord, eq, total
from shearcli.models.loa.short_forms import concrete_minimum
from shearcli.models.model import Resistance


def level_2(m: Member) -> Resistance:
    """The resistance at LoA II: the compression chord plus the stirrups, up to crushing."""
    c = Chord(m)
    chord = c.zeta * c.xi * c.k_ad * m.fct / m.gamma_v * c.width * m.d
    chord = m.step("V_c", chord, "N", "Shear in the compression chord", eq(31 if c.short else 15))
    return chord_and_stirrups(c, chord, concrete_minimum(m, c.zeta, eq("15a")))


def chord_and_stirrups(c: Chord, chord: Array, least: Array) -> Resistance:
    """Adds the web reinforcement to the concrete's share: `chord`, but at least `least`, in N."""
    m = c.m
    if m.basis.detail:  # shown for every row, whether or not its formula needs them
        _ = c.x, m.fct
    if m.has(Feature.FRP) and not m.has(Feature.PRESTRESS):
        # Cracks are too wide for the stresses that the minimum rests on (section 8.2).
        least = np.where(m.frp_bars | m.frp_tendons, 0, least)
    # Eq. 15 prints ≤ where "not less than" is meant.
    V_cu = m.step(Symbol.V_cu, np.maximum(chord, least), source=c.cite(31 if c.short else 15))
    m.share(Symbol.V_chord, V_cu, "Carried by the concrete")
    V_su = None
    if c.short:
        V_su = non_slender.web_reinforcement(c)
    elif m.has(Feature.STIRRUPS, Feature.STRENGTHENED, Feature.BENT):
        V_su = m.step(Symbol.V_su, 1.4 * c.web_steel(), source=c.if_vertical(c.cite(16), 10))
    governing = (Mechanism.ARCH_ACTION if c.short else Mechanism.COMPRESSION_CHORD, True)
    minimum = (Mechanism.CONCRETE_MINIMUM, least > chord)
    return total(m, V_cu, V_su, c.crushing, c.cite(30 if c.short else 14), governing, minimum)
