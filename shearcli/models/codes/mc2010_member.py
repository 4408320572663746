"""A beam as fib Model Code 2010 sees it: strengths, the strain ε_x, and fibres."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Mask, Symbol
from shearcli.models.codes.common import EuropeanMember
from shearcli.models.codes.ec2_2004 import concrete_stress

CODE = "fib Model Code 2010"
MOST_STRAIN = 0.003


def eq(number: str) -> str:
    """The citation of an equation of fib Model Code 2010."""
    return f"{CODE}, Eq. {number}"


class Member2010(EuropeanMember):
    """A beam under fib Model Code 2010, whose concrete counts up to 120 MPa."""

    f_limit = 120.0
    materials_source = f"{CODE}, 5.1.5.1"

    @cached_property
    def unit_shear(self) -> Array:
        """The concrete's resistance V_Rd,c for k_v = 1, in N."""
        shear = np.minimum(np.sqrt(self.f), 8) / self.gamma_c * self.z * self.bw
        return self.step("V_0", shear, "N", "Concrete contribution for k_v = 1", eq("7.3-17"))

    @cached_property
    def k_dg(self) -> Array:
        """The factor for the size of the aggregate, Eq. 7.3-20."""
        # Above 70 MPa the crack runs through the aggregate.
        factor = np.where(self.f > 70, 2, np.maximum(32 / (16 + self.dg), 0.75))
        return self.step("k_dg", factor, "", "Aggregate factor", eq("7.3-20"))

    @cached_property
    def plastic_strength(self) -> Array:
        """η_fc f_cd in MPa: the strength of the struts before cracking softens them."""
        eta = np.minimum(np.cbrt(30 / self.f), 1)
        return self.step("η_fc", eta, "", "Brittleness factor", eq("7.3-28")) * self.fcd

    @cached_property
    def few_web_bars(self) -> Mask:
        """Rows whose stirrups and bent-up bars together are below the minimum."""
        if not self.has(Feature.BENT):
            return np.asarray(self.few_stirrups)
        force = self.q / self.sin_alpha + self.q_bent / np.sin(self.alpha_bent)
        return np.asarray(force * self.gamma_s < 0.08 * np.sqrt(self.f) * self.bw_built)

    def _lever(self, depth: Array) -> Array:
        """The distance from the compression chord, at d − z, to this depth, over z."""
        return (depth - (self.d - self.z)) / self.z

    @cached_property
    def chord_stiffness(self) -> Array:
        """Axial stiffness EA of the tension chord in N, with bonded tendons weighted by depth."""
        stiffness, tendons = self.Es * self.As, self.has_bonded_tendons
        if tendons.any():
            both = self._lever(self.ds) * stiffness + self._lever(self.dp) * self.Ep * self.Ap
            stiffness = np.where(tendons, both, stiffness)
        return self.step("EA", stiffness, "N", "Stiffness of the tension chord", f"{CODE}, 7.3.3.1")

    @cached_property
    def chord_relief(self) -> Array:
        """The force that prestress and N_Ed, at the centroid, take off the tension chord."""
        if not self.axial:
            return self.beams.full(0)
        force = self.N * self._lever(self.y_top)
        if self.has(Feature.PRESTRESS):
            force = force + self.P_x * self._lever(self.dp)
        title = "Compression of the tension chord from axial force and prestress"
        return self.step("C", force, "N", title, f"{CODE}, 7.3.3.1")

    def strain(self, V: Array) -> Array:
        """The strain ε_x at mid-depth under the shear V in N, from 0 to 0.003."""
        strain = (V * self.arm / self.z + V - self.chord_relief) / (2 * self.chord_stiffness)
        if self.has(Feature.TENSION):
            # With both faces cracked, mid-depth strains as much as the tension chord.
            strain = np.where(-self.sigma_n > self.fctk, 2 * strain, strain)
        source = f"{CODE}, 7.3.3.1" if self.has(Feature.PRESTRESS) else eq("7.3-16")
        return self.step(Symbol.epsilon_x, np.clip(strain, 0, MOST_STRAIN), source=source)

    @cached_property
    def fibres_count(self) -> Mask:
        """Rows whose fibres count: ductile by Eq. 5.6-3, and not spent on axial tension."""
        ductile = np.asarray(self.beams["fR3"]) > 0.5 * np.asarray(self.beams["fR1"])
        return ductile & ~(np.asarray(self.sigma_n) < 0)

    @cached_property
    def fibre_shear(self) -> Array:
        """V_Rd,F, the resistance in N of fibre concrete without stirrups, Eq. 7.7-5."""
        fR1, fR3 = self.beams["fR1"], self.beams["fR3"]
        service = self.step("f_Fts", 0.45 * fR1, "MPa", "Residual stress in service", eq("5.6-5"))
        stress = service - 1.5 / 2.5 * (service - 0.5 * fR3 + 0.2 * fR1)
        stress = self.step(Symbol.f_Ftu, stress, "MPa", "Residual stress at 1.5 mm", eq("5.6-6"))
        rho, gain = self.web_steel_ratio, 1 + 7.5 * stress / self.fctk
        gain = self.step("k_F", gain, "", "Gain from the fibres", eq("7.7-5"))
        v = np.maximum(*concrete_stress(self, rho, eq("7.7-5"), eq("7.7-6"), gain))
        if self.axial:
            v = v + 0.15 * np.minimum(self.sigma_n, 0.2 * self.fcd)
        title = "Resistance of the fibre concrete"
        return self.step("V_Rd,F", v * self.bw * self.d, "N", title, eq("7.7-5"))
