"""The compression chord and the critical crack, which all levels share. N, mm and MPa."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.beams.materials import NOTATION, PAPER
from shearcli.models.crack_rule import CRACK_OVER_DEPTH, CrackRule
from shearcli.models.model import Resistance


def eq(number: int | str) -> str:
    """The citation of an equation of Cladera et al. 2026."""
    return f"{PAPER}, Eq. {number}"


def cracked_depth_ratio(n: Array) -> Array:
    """Relative depth x_0/d of the cracked neutral axis: Eq. 8a, arranged to hold at n = 0 too."""
    return np.sqrt(n**2 + 2 * n) - n


def size_factor(m: Member) -> Array:
    """ζ, the factor for size and slenderness, Eq. 11."""
    return 2 / np.sqrt(1 + m.d0 / 200) * (m.d / m.a) ** 0.2


def prestress_gain(m: Member, x0_d: Array) -> Array:
    """Δ_x/d, the depth that prestress adds to the chord, Eq. 18c. Eq. 8c prints h/d for d/h."""
    return (m.h / m.d - x0_d) * (m.d / m.h) * m.sigma_cp / (m.sigma_cp + m.fct)


class Chord:
    """The terms of the compression chord in 2026; an earlier edition overrides what differs."""

    gain_factor = 1.0

    def __init__(self, m: Member) -> None:
        self.m = m

    def cite(self, number: int | str) -> str:
        """The citation for this equation number of the 2026 paper, in the edition at hand."""
        return eq(number)

    def if_vertical(self, source: str, inclined: int) -> str:
        """Cites this source for vertical stirrups, and the 2019 paper for inclined ones."""
        return f"Cladera et al. 2019, Eq. {inclined}" if self.m.has(Feature.INCLINED) else source

    @cached_property
    def zeta(self) -> Array:
        """The size and slenderness factor ζ, Eq. 11."""
        return self.m.step(Symbol.zeta, size_factor(self.m), source=eq(11))

    @cached_property
    def xi(self) -> Array:
        """x/d, the relative depth of the neutral axis."""
        m, title = self.m, "Relative depth of the neutral axis, x/d"
        ratio = cracked_depth_ratio(m.n)
        if not m.has(Feature.PRESTRESS, Feature.COMPRESSION, Feature.TENSION):
            return m.step(Symbol.xi, ratio, "", title, eq("8a"))
        bare = m.step("ξ_0", ratio, "", "x/d without prestress or axial force", eq("8a"))
        ratio = np.minimum(bare + self.gain_factor * prestress_gain(m, bare), m.h / m.d)
        source, pulled = self.cite("18c"), np.asarray(m.F) < 0
        if pulled.any():
            # Eq. 18d is not dimensionless as printed.
            moment = m.beams.get("M_tension", lambda: np.abs(m.beams["M_Ed"]))
            reduced = np.maximum(bare * (1 + 0.1 * m.F * m.ds / moment), 0)
            ratio = np.where(pulled, np.where(np.asarray(moment) > 0, reduced, 0), ratio)
            source = "Cladera et al. 2019, Eq. 16"
            m.note(Note.NO_COMPRESSION_CHORD, pulled & (ratio == 0))
        return m.step(Symbol.xi, ratio, "", title, source)

    @cached_property
    def x(self) -> Array:
        """Depth of the neutral axis, and so of the compression chord, in mm."""
        return self.m.step(Symbol.x, self.xi * self.m.d)

    @cached_property
    def width(self) -> Array:
        """Effective width for shear b_v,eff, in mm. Eqs. 9a and 9b print b_w and b for b_v."""
        m, width = self.m, self.m.bw
        if m.has_flange.any():
            sides = np.where(m.beams.chose("shape", "L"), 1, 2)
            b_v = np.minimum(m.bw + sides * m.hf, m.b)
            b_v = m.step("b_v", b_v, "mm", "Width of flange that carries shear", eq("19a"))
            flanged = np.where(self.x <= m.hf, b_v, m.bw + (b_v - m.bw) * (m.hf / self.x) ** 1.5)
            width = np.where(m.has_flange, flanged, width)
        return m.step(Symbol.b_v_eff, width, source=eq(19))

    @cached_property
    def crack_height(self) -> Array:
        """Height of the critical crack in mm, from the tension bars to the neutral axis."""
        return np.maximum(self.m.ds - self.x, 0)

    @cached_property
    def slender_cot(self) -> Array:
        """cot θ of the critical crack in a slender beam, Eq. 10."""
        m = self.m
        cot = np.minimum(0.85 * m.ds / (m.ds - self.x), 2.5)
        return np.where(np.asarray(self.x < m.ds), cot, 2.5)

    @cached_property
    def cot_theta(self) -> Array:
        """cot θ of the critical crack: Eq. 10, or a/d but at least 0.5 in a short span."""
        m, title = self.m, "Inclination of the critical crack"
        if self.short:
            return m.step(Symbol.cot_theta, np.maximum(m.a_d, 0.5), "", title, f"{PAPER}, Table 5")
        return m.step(Symbol.cot_theta, self.slender_cot, "", title, eq(10))

    @property
    def short(self) -> bool:
        """Whether the equations for a non-slender beam, with a/d below 2.5, apply."""
        return self.m.has(Feature.NON_SLENDER)

    @cached_property
    def k_ad(self) -> Array:
        """The factor by which arch action raises the chord's share, Eq. 35; 1 if slender."""
        m = self.m
        if not self.short:
            return m.beams.full(1)
        return m.step(Symbol.k_ad, 1 + (2.5 - m.a_d) ** 2, source=eq(35))

    def truss(self, cot_theta: Array, force: Array) -> Array:
        """Shear in N in the stirrups that the crack crosses, which carry `force` in N/mm.

        This is Eq. 3a, with inclined stirrups as in Eq. 10 of 2019.
        """
        m = self.m
        return self.crack_height * m.sin_alpha * (cot_theta + m.cot_alpha) * force

    def web_steel(self) -> Array:
        """Shear in N in the stirrups, strips and bent-up bars, each at its angle to the crack."""
        m, cot = self.m, self.cot_theta
        V = self.truss(cot, m.q_w if m.alpha_ext is None else m.q_stirrups)
        if m.alpha_ext is not None:
            V = V + self.crack_height * m.q_ext * (np.sin(m.alpha_ext) * cot + np.cos(m.alpha_ext))
        if m.has(Feature.BENT):
            bent = self.crack_height * m.bent_truss(cot)
            V = V + m.step(Symbol.V_bent, bent, source="Cladera et al. 2019, Eq. 10")
        return V

    @cached_property
    def crushing(self) -> Array:
        """V_Rd,max, the shear in N that crushes the struts, Eq. 4."""
        m, cot = self.m, self.cot_theta
        # The paper prints 0.9 − f/200 as a product; the floor is from EN 1992-1-1.
        nu = np.where(m.f <= 60, 0.6, np.maximum(0.9 - m.f / 200, 0.5))
        nu = m.step("ν_1", nu, "", "Strength factor for cracked concrete", NOTATION)
        inclination = cot if self.short else cot + m.cot_alpha_struts
        V = strut_factor(m) * m.bw_net * 0.9 * m.d * nu * m.fcd * inclination / (1 + cot**2)
        source = self.cite(4) if self.short else self.if_vertical(self.cite(4), 8)
        return m.step(Symbol.V_Rd_max, V, source=source)


def crack_inclination(m: Member) -> Array:
    """cot θ of the critical crack, for the check of the tie."""
    return Chord(m).slender_cot


def _crack_over_depth(m: Member) -> Array:
    """Under a deep chord cot θ stops at 2.5, so the crack crosses less than 0.85 d of stirrups."""
    chord = Chord(m)
    crossed = np.maximum(chord.crack_height * chord.slender_cot, 1)
    return np.fmin(crossed / m.d, CRACK_OVER_DEPTH)


CHORD_CRACK = CrackRule("0.85 d, and at most (d_s − x) cot θ", lambda m: m.d, _crack_over_depth)


def strut_factor(m: Member) -> Array:
    """α_cw, the effect of compression on the strength of the struts."""
    if not m.has(Feature.PRESTRESS, Feature.COMPRESSION):
        return m.beams.full(1)
    r = m.sigma_cp / m.fcd
    factor = np.where(r <= 0.25, 1 + r, np.where(r <= 0.5, 1.25, 2.5 * (1 - r)))
    return m.step(Symbol.alpha_cw, factor, "", "Factor for the stress in the struts", NOTATION)


def total(
    m: Member,
    V_cu: Array,
    V_su: Array | None,
    V_max: Array,
    source: str,
    *concrete: tuple[str, Mask | bool],
) -> Resistance:
    """The resistance V_cu + V_su, at most V_Rd,max: Eq. 1.

    `concrete` lists the mechanisms that can set V_cu, each with its rows.
    """
    if V_su is None:
        result = Resistance(V_cu, concrete, V_cu, m.beams.full(0), V_max, source)
    else:
        if m.explaining:
            carried = np.where(np.asarray(V_su) > 0, V_su, np.nan)
            m.share(Symbol.V_stirrups, carried, "Carried by the web reinforcement")
        arch = concrete[0][0] == Mechanism.ARCH_ACTION
        governing = concrete if arch else [(Mechanism.CHORD_AND_STIRRUPS, True)]
        result = Resistance(V_cu + V_su, governing, V_cu, V_su, V_max, source)
    return result.limited(V_max, Mechanism.STRUT_CRUSHING)
