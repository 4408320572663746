"""EN 1992-1-1:2023, 8.2, with the recommended values of its national parameters."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Note, Symbol
from shearcli.models.checks.bond import bond_2023
from shearcli.models.checks.torsion.eurocode import Truss2023
from shearcli.models.codes.common import EuropeanMember, code_model, concrete_alone
from shearcli.models.codes.load import failure_load
from shearcli.models.codes.truss import balanced_cot, truss, truss_crack, truss_or_concrete
from shearcli.models.crack_rule import cot_found_by
from shearcli.models.design_code import DesignCode
from shearcli.models.flexure import Bending
from shearcli.models.model import Resistance, require_beam

CODE = "EN 1992-1-1:2023"
LEAST_RESERVE = 200  # MPa; Eq. 8.20 grows without bound as f_pd − σ_p vanishes


def eq(number: str) -> str:
    """The citation of an equation of EN 1992-1-1:2023."""
    return f"{CODE}, Eq. {number}"


class Bending2023(Bending):
    """Bending by EN 1992-1-1:2023, 8.1. η_cc in f_cd takes the place of the η and λ of 2004."""

    source = f"{CODE}, 8.1"

    def block(self) -> tuple[Array, Array]:
        """The depth of the rectangular block over x, and its stress in MPa: 8.1.2(2)."""
        return self.m.beams.full(0.8), self.m.fcd

    @cached_property
    def crushing_strain(self) -> Array:
        """The strain at which concrete of any class crushes, 0.0035."""
        return self.m.constant("ε_cu", 0.0035, "", "Crushing strain", f"{CODE}, 8.1.2")

    @cached_property
    def squash_strain(self) -> Array:
        """ε_c2, 0.002."""
        return self.m.beams.full(0.002)


class Member2023(EuropeanMember):
    """A beam under EN 1992-1-1:2023."""

    @cached_property
    def fcd(self) -> Array:
        """Design compressive strength in MPa, lowered for brittleness above 40 MPa: Eq. 5.3."""
        eta = np.minimum(np.cbrt(40 / self.f), 1)
        eta = self.step("η_cc", eta, "", "Brittleness factor", eq("5.4"))
        strength = eta * self.default("k_tc", 1) * self.f / self.gamma_c
        return self.step(Symbol.f_cd, strength, source=eq("5.3"))

    @cached_property
    def d_v(self) -> Array:
        """Effective depth in mm, with bars and tendons weighted by depth as well as by area."""
        both = self.has_bars & self.has_bonded_tendons
        if not both.any():
            return self.d
        depth = (self.ds**2 * self.As + self.dp**2 * self.Ap) / self._steel_moment
        depth = self.step("d_v", depth, "mm", "Effective depth for shear", eq("8.36"))
        return np.where(both, depth, self.d)

    @cached_property
    def _steel_moment(self) -> Array:
        return self.ds * self.As + np.where(self.has_bonded_tendons, self.dp * self.Ap, 0)

    @cached_property
    def z(self) -> Array:
        """The lever arm in mm, 0.9 times the effective depth for shear."""
        return self.step(Symbol.z, 0.9 * self.d_v, source=eq("8.18"))

    @cached_property
    def rho(self) -> Array:
        """Ratio of the bonded tension steel: Eq. 8.28, or Eq. 8.37 with tendons."""
        title, tendons = "Ratio of the bonded tension steel", self.has_bonded_tendons
        ratio = self.As / (self.bw * self.d_v)
        if tendons.any():
            ratio = np.where(tendons, self._steel_moment / (self.bw * self.d_v**2), ratio)
        return self.step("ρ", ratio, "", title, eq("8.37" if tendons.any() else "8.28"))

    @cached_property
    def d_dg(self) -> Array:
        """The roughness of the failure zone in mm, from the aggregate size: 8.2.1(4)."""
        size = np.where(self.f <= 60, self.dg, self.dg * (60 / self.f) ** 2)
        title = "Roughness of the failure zone"
        return self.step(Symbol.d_dg, np.minimum(16 + size, 40), "mm", title, f"{CODE}, 8.2.1(4)")

    @cached_property
    def tau_min(self) -> Array:
        """The least shear strength in MPa; 0 where the strength of the steel is not given."""
        strength, known = self.fyd, self.has_bars & self.beams.given("fy")
        tendons = ~self.has_bars & self.has_bonded_tendons & self.beams.given("fp")
        if tendons.any():
            reserve = np.maximum(self.fpd - self.P / self.Ap, LEAST_RESERVE)
            strength = np.where(tendons, reserve, strength)
        self.note(Note.MINIMUM_OMITTED, ~(known | tendons))
        tau = 11 / self.gamma_v * np.sqrt(self.f / strength * self.d_dg / self.d_v)
        tau = self.step("τ_Rdc,min", tau, "MPa", "Least shear strength", eq("8.20"))
        return np.where(known | tendons, tau, 0)

    @cached_property
    def cot_without_tension(self) -> Array:
        """The largest cot θ: 2.5, and up to 3 under compression with a shallow chord."""
        compressed = np.asarray(self.sigma_n) > 0
        if not compressed.any():
            return self.beams.full(2.5)
        x = Bending2023(self.scratch(), top_bars=False).neutral_axis()
        x = self.step("x_c", x, "mm", "Compression chord at failure in bending", uses=())
        raised = np.minimum(2.5 + self.sigma_n / 6, 3)
        return np.where(compressed & (x < 0.25 * self.d_v), raised, 2.5)


def _span_depth(m: Member2023, V: Array | None) -> Array:
    """The length that takes the place of d in Eq. 8.27."""
    d, arm = m.d_v, m.arm
    if V is not None and m.has(Feature.PRESTRESS):
        arm = np.abs(arm - m.P_x * m.e_p / V)
    a_cs = m.step(Symbol.a_cs, np.maximum(arm, d), source=eq("8.30"))
    a_v = np.minimum(np.sqrt(a_cs * d / 4), d)
    a_v = m.step("a_v", a_v, "mm", "Mechanical shear span, at most d", eq("8.29"))
    if m.has(Feature.NO_SPAN):
        m.note(Note.SLENDER_ASSUMED, ~m.moment_given)
        a_v = np.where(m.moment_given, a_v, d)
    if V is None:
        return a_v
    # The code takes tension as positive.
    k_vp = np.maximum(1 - (m.P_x + m.N) / V * d / (3 * a_cs), 0.1)
    return m.step(Symbol.k_vp, k_vp, source=eq("8.31")) * a_v


def _concrete(m: Member2023, V: Array | None) -> Resistance:
    tau = 0.66 / m.gamma_v * np.cbrt(100 * m.rho * m.f * m.d_dg / _span_depth(m, V))
    tau = m.step("τ_Rd,c", tau, "MPa", "Shear strength without stirrups", eq("8.27"))
    V_cu = np.maximum(tau, m.tau_min) * m.bw * m.z
    V_cu = m.step("V_Rd,c", V_cu, "N", "Resistance without stirrups", eq("8.18"))
    minimum = (Mechanism.CONCRETE_MINIMUM, m.tau_min > tau)
    return Resistance(V_cu, [(Mechanism.DIAGONAL_TENSION, True), minimum], V_cu)


def _stirrups(m: Member2023, V: Array | None) -> Resistance:
    flattest = m.cot_without_tension
    if V is not None and m.has(Feature.TENSION):
        net = m.P_x + m.N
        flattest = np.where(net < 0, np.maximum(2.5 + 0.1 * net / V, 1), flattest)
    flattest = m.step("cotθ_min", flattest, "", "Flattest struts allowed", f"{CODE}, 8.2.3(4)")
    strength = m.step("σ_Rd", 0.5 * m.fcd, "MPa", "Strength of the struts", f"{CODE}, 8.2.3(6)")
    steepest, numbers = m.beams.full(1), ("8.41", "8.42", "8.44")
    if m.has(Feature.BENT):
        numbers = ("8.41", "8.59", "8.44")
    elif m.has(Feature.INCLINED):
        steepest, numbers = np.tan(np.radians(m.beams["alpha"]) / 2), ("8.58", "8.59", "8.60")
    cot = np.clip(balanced_cot(m, strength), steepest, flattest)
    cot = m.step(Symbol.cot_theta, cot, "", "Best inclination of the struts", eq(numbers[0]))
    return truss(m, strength, cot, eq(numbers[1]), eq(numbers[2]))


def _steepest(m: Member2023) -> Array:
    """Tension steepens the struts most under the least shear."""
    return cot_found_by(m, lambda: _stirrups(m, m.beams.full(1)))


def _at(m: Member2023, V: Array) -> Array:
    concrete = _concrete(m, V).V_Rd
    return np.maximum(concrete, _stirrups(m, V).V_Rd) if m.has_truss else concrete


def _check(m: Member2023) -> None:
    require_beam(m, steel=not m.has_truss, span=False)
    if m.has(Feature.PRESTRESS):
        m.require("dp", why="for the moment of the prestress")
        bare = ~m.has_bars & ~m.has_bonded_tendons & ~m.bonded & (not m.has_truss)
        m.refuse(bare, "without stirrups, ec2-2023 needs bars or bonded tendons")


def _resist(m: Member2023) -> Resistance:
    V = failure_load(m, _at, (m.rho, m.d_dg, m.z, m.arm)) if m.axial else None
    if not m.has_truss:
        return concrete_alone(m, _concrete(m, V))
    steel, concrete = _stirrups(m, V), _concrete(m, V)
    m.note_detailing("the stirrups were counted", steel, concrete.V_Rd)
    m.note(Note.CLASSES_ASSUMED)
    return truss_or_concrete(m, steel, concrete)


MODELS = (
    code_model(
        "ec2-2023",
        "Eurocode 2, second generation",
        f"{CODE}, 8.2",
        scope="Steel-reinforced or prestressed beams; axial force",
        needs="bw, d, fck, As",
        member=Member2023,
        check=_check,
        resist=_resist,
        crack_rule=truss_crack(_steepest),
        code=DesignCode(bending=Bending2023, bond=bond_2023, torsion=Truss2023, every_torque=True),
    ),
)
