"""The forces on a section as it fails in bending.

Rectangular stress block of EN 1992-1-1:2004, 3.1.7, with plane sections. Fibres are left out.
FRP is elastic up to rupture and carries no compression, and unbonded tendons keep their force.
"""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Mask, Member
from shearcli.beams.arrays import bisect

SOURCE = "EN 1992-1-1:2004"
DEVELOPMENT = 4  # in transfer lengths, from which pretensioned strands reach their strength
BALANCE = 1e-9  # of the forces, for accepting the closed-form depth


class Bending:
    """The forces on a section whose neutral axis is at depth x."""

    source = f"{SOURCE}, 6.1"

    def __init__(self, m: Member, *, top_bars: bool = True) -> None:
        self.m = m
        steel = m.beams.given("As_comp") & m.beams.given("fy") & ~m.frp_bars
        self.has_top_bars = steel & top_bars
        self.tendons = bool(m.has_bonded_tendons.any())
        self.depth_ratio, self.stress = self.block()
        self.fy = self._strength(m.fyd)
        self.fp = self._strength(m.fpd) if self.tendons else m.beams.full(0)
        self.P = m.P
        self.developed: Array | None = None
        if (short := np.asarray(m.beams["transfers"] < DEVELOPMENT)).any():
            self._develop(short)

    def _develop(self, short: Mask) -> None:
        """Near the end of pretensioned strands: their force, and the most that bond can hold."""
        m = self.m
        # A trace stays at the very end, so that a moment of rounding size fails nothing.
        lengths = np.where(short, np.maximum(m.beams["transfers"], 1e-3), DEVELOPMENT)
        self.P = m.step("P_x", np.minimum(lengths, 1) * m.P, "N", "Prestress transferred")
        if self.tendons:
            gained = np.clip((lengths - 1) / (DEVELOPMENT - 1), 0, 1)
            more = np.where(np.asarray(gained) > 0, gained * (self.fp - m.P / m.Ap), 0)
            title = "Stress that the strands can develop here"
            self.developed = m.step("f_px", self.P / m.Ap + more, "MPa", title)

    def block(self) -> tuple[Array, Array]:
        """The depth of the rectangular block over x, and its stress."""
        m, strength = self.m, self.m.fcd
        if (annex := m.basis.annex) and annex.values.keys() & {"alpha_cc", "alpha_cc_bending"}:
            value = annex.number("alpha_cc_bending") or annex.number("alpha_cc") or 1
            factor = m.constant("α_cc,M", value, "", "Factor on f_cd in bending", annex.title)
            strength = factor * m.fcd_without_annex
        excess = np.where(np.asarray(m.f) > 50, m.f - 50, 0)
        title, source = "Stress of the rectangular block", f"{SOURCE}, Eq. 3.22"
        stress = m.step("σ_u", (1 - excess / 200) * strength, "MPa", title, source)
        return 0.8 - excess / 400, stress  # Eqs. 3.19 and 3.20

    def factored(self, moment: Array, x: Array) -> Array:
        """M_Rd from the moment of the forces."""
        return moment

    @staticmethod
    def _strength(design: Array) -> Array:
        """The strength to use. FRP with none stated is still checked for concrete crushing."""
        return np.where(np.isnan(np.asarray(design)), np.inf, design)

    @cached_property
    def crushing_strain(self) -> Array:
        """ε_cu, the strain at which the concrete crushes."""
        m = self.m
        margin = (np.maximum(90 - m.f, 0) / 100) ** 2
        strain = np.where(np.asarray(m.f) > 50, 0.0026 + 0.035 * margin**2, 0.0035)
        return m.step("ε_cu", strain, "", "Crushing strain", f"{SOURCE}, Table 3.1")

    @cached_property
    def prestrain(self) -> Array:
        """The strain that the prestress leaves in bonded tendons."""
        m = self.m
        return np.where(m.has_bonded_tendons, self.P / (m.Ap * m.Ep), 0)

    def curvature(self, x: Array) -> Array:
        """The curvature at failure, in 1/mm: the concrete crushes, or FRP ruptures first."""
        m = self.m
        curvature = self.crushing_strain / x
        if m.frp_bars.any():
            rupture = np.where(
                m.frp_bars & np.asarray(x < m.ds), self.fy / m.Es / (m.ds - x), np.inf
            )
            curvature = np.minimum(curvature, rupture)
        if self.tendons and m.frp_tendons.any():
            reserve = np.maximum(self.fp / m.Ep - self.prestrain, 0) / (m.dp - x)
            ruptures = m.frp_tendons & m.has_bonded_tendons & np.asarray(x < m.dp)
            curvature = np.minimum(curvature, np.where(ruptures, reserve, np.inf))
        return curvature

    def tension(self, x: Array) -> tuple[Array, Array]:
        """The forces in the bars and in the tendons."""
        m, curvature = self.m, self.curvature(x)
        bars = m.As * np.clip(m.Es * curvature * (m.ds - x), -self.fy, self.fy)
        if not self.tendons:
            return bars, self.P
        stress = np.minimum(m.Ep * (self.prestrain + curvature * (m.dp - x)), self.most(x))
        stress = stress if self.developed is None else np.minimum(stress, self.developed)
        return bars, np.where(m.has_bonded_tendons, m.Ap * stress, self.P)

    def most(self, x: Array) -> Array:
        """The highest stress in bonded tendons."""
        return self.fp

    def compression(self, x: Array) -> tuple[Array, Array]:
        """The force in the concrete, and its moment about the compressed face."""
        m, block = self.m, self.depth_ratio * x
        flange = np.minimum(block, m.hf)
        force = self.stress * (m.bw * block + m.outstand * flange)
        return force, self.stress * (m.bw * block**2 + m.outstand * flange**2) / 2

    def top_bars(self, x: Array) -> Array:
        """The force in the compression bars."""
        m = self.m
        if not self.has_top_bars.any():
            return m.beams.full(0)
        stress = np.clip(m.Es * self.curvature(x) * (x - m.beams["d_comp"]), -self.fy, self.fy)
        return np.where(self.has_top_bars, m.beams["As_comp"] * stress, 0)

    def surplus(self, x: Array) -> Array:
        """Compression less tension, in N. It is 0 at the true depth of the neutral axis."""
        bars, tendons = self.tension(x)
        return self.compression(x)[0] + self.top_bars(x) - bars - tendons - self.m.N

    def _depth(self, force: Array, stiffness: Array | float = 0) -> Array:
        """The x at which the concrete balances a tension of force + stiffness/x."""
        m = self.m
        depths = []
        for width, flange in ((m.b, 0), (m.bw, self.stress * m.outstand * m.hf)):
            slope, net = self.stress * self.depth_ratio * width, force - flange
            depths.append((net + np.sqrt(net**2 + 4 * slope * stiffness)) / (2 * slope))
        return np.maximum(*depths)

    def neutral_axis(self) -> Array:
        """Depth of the neutral axis: in closed form for yielded or elastic bars, else bisected."""
        m = self.m
        force = np.where(m.has_bonded_tendons, m.Ap * self.fp, self.P) + m.N
        elastic = m.As * m.Es * self.crushing_strain
        x = np.fmin(
            self._depth(force + m.As * self.fy), self._depth(force - elastic, elastic * m.ds)
        )
        deepest = np.fmax(m.h, m.ds) / self.depth_ratio
        balanced = np.abs(self.surplus(x)) <= BALANCE * self.stress * m.bw * m.ds
        rows = np.flatnonzero(~(balanced & (x > 0) & (x <= deepest)))
        if len(rows):
            rest = type(self)(m.scratch(rows), top_bars=bool(self.has_top_bars.any()))
            x[rows] = bisect(lambda x: rest.surplus(x) >= 0, deepest[rows], np.zeros(len(rows)), 32)
        return x


def has_strengths(m: Member) -> Mask:
    """Rows that give the strength of all their tension steel."""
    tendons = ~np.isnan(np.asarray(m.fpd)) | m.frp_tendons
    bars = np.where(m.has_bars, m.beams.given("fy") | m.frp_bars, tendons)
    tendons |= ~m.has_bonded_tendons
    return np.asarray(bars & tendons & ((m.P == 0) | m.beams.given("dp")))
