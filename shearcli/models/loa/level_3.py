"""LoA III, the Multi-Action Shear Model: Table 1 of Cladera et al. 2026."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Member, Symbol
from shearcli.beams.materials import NOTATION
from shearcli.models.guarding import Cap
from shearcli.models.loa.chord import Chord, eq, total
from shearcli.models.model import Resistance

TENSION_FLANGE_CAPPED = Cap(
    "tension-flange-capped", "K_T was limited to 1: a cracked tension flange adds no strength."
)


class MultiAction(Chord):
    """The terms of LoA III. A relative share v is a shear over f_ct b d."""

    prestress_factor = 0.3

    @property
    def gamma(self) -> Array:
        """The partial factor on the concrete's share, γ_v."""
        return self.m.gamma_v

    @property
    def short(self) -> bool:
        """Always false: this model has no equations for arch action."""
        return False

    @cached_property
    def K_T(self) -> Array:
        """The factor for the effect of flanges on the cracking moment, Eq. 12."""
        m = self.m
        tension = np.where(m.has_tension_flange, 2.5 * m.h_tens / m.h * m.outstand_tens / m.b, 0)
        factor = 0.1 + 0.9 * m.bw / m.b + tension
        factor = TENSION_FLANGE_CAPPED(m, factor, np.where(m.has_tension_flange, 1, np.inf))
        factor = np.where(m.flanged, factor, 1)
        return m.step(Symbol.K_T, factor, "", "Effect of flanges on the cracking moment", eq(12))

    @cached_property
    def K_p(self) -> Array:
        """The factor for the effect of prestress on the cracking moment, Eq. 13."""
        m = self.m
        if not m.has(Feature.PRESTRESS):
            return m.beams.full(1)
        force = m.P * np.cos(np.radians(m.beams.get("delta_p", 0)))
        factor = 1 + self.prestress_factor * force * m.y_t / (m.fct * m.b * m.d**2)
        title = "Effect of prestress on the cracking moment"
        return m.step(Symbol.K_p, factor, "", title, self.cite(13))

    @cached_property
    def V_su(self) -> Array | None:
        """Shear in the web reinforcement in N, Eq. 3a; None if the group has none."""
        m = self.m
        if not m.has(Feature.STIRRUPS, Feature.STRENGTHENED, Feature.BENT):
            return None
        return m.step(Symbol.V_su, self.web_steel(), source=self.if_vertical(eq("3a"), 10))

    @cached_property
    def v_c(self) -> Array:
        """Relative shear in the compression chord, which stirrups raise by confining it, Eq. 5."""
        m, confinement = self.m, self.m.beams.full(0)
        if self.V_su is not None:
            # Eq. 3b prints V_s for v_s.
            v_s = m.step("v_s", self.V_su / (m.fct * m.b * m.d), "", "Stirrups, relative", eq("3b"))
            confinement = (0.20 + 0.50 * m.b / m.bw) * v_s
        chord = (0.70 + 0.18 * self.K_T + confinement) * self.xi + 0.02 * self.K_T
        v_c = self.zeta * chord * self.width / m.b * self.K_p
        return m.step("v_c", v_c, "", "Compression chord, relative", self.cite(5))

    @cached_property
    def v_w(self) -> Array:
        """Relative shear carried across the cracked web, Eq. 6."""
        m = self.m
        G_f = m.step("G_f", 0.028 * m.fcm**0.18 * m.dg**0.32, "N/mm", "Fracture energy", NOTATION)
        v_w = 167 * m.fct / m.Ec * m.bw / m.b * (1 + 2 * G_f * m.Ec / (m.fct**2 * m.d0))
        return m.step("v_w", v_w, "", "Cracked web, relative", eq(6))

    @cached_property
    def v_l(self) -> Array:
        """Relative shear carried by dowel action of the tension bars, Eq. 7a.

        It needs stirrups (Eq. 7b prints v_s > 0). It is singular at x/d = 1, so x/d counts up to
        0.9.
        """
        m = self.m
        if not m.has(Feature.STIRRUPS):
            return m.beams.full(0)
        v_l = 0.23 * m.n / (1 - np.minimum(self.xi, 0.9))
        return m.step("v_l", v_l, "", "Dowel action, relative", eq("7a"))

    def concrete(self) -> Array:
        """The concrete's share V_cu in N: chord, cracked web and dowel action, Eq. 2."""
        m = self.m
        scale = m.fct / self.gamma * m.b * m.d
        m.share(Symbol.V_chord, self.v_c * scale, "Carried by the compression chord")
        m.share(Symbol.V_web, self.v_w * scale, "Carried across the crack")
        if m.has(Feature.STIRRUPS):
            m.share(Symbol.V_dowel, self.v_l * scale, "Carried by dowel action")
        V_cu = (self.v_c + self.v_w + self.v_l) * scale
        return m.step(Symbol.V_cu, V_cu, source=self.cite(2))

    def resistance(self) -> Resistance:
        """The concrete's share plus that of the web reinforcement, up to crushing, Eq. 1."""
        governing = (Mechanism.COMPRESSION_CHORD, True)
        return total(self.m, self.concrete(), self.V_su, self.crushing, self.cite(1), governing)


def level_3(m: Member) -> Resistance:
    """The resistance at LoA III, by the equations of 2026."""
    return MultiAction(m).resistance()
