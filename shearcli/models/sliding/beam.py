"""What the sliding models know of a beam, with the assumptions that fill the paper's gaps."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from shearcli.beams import Array, Feature, Member, Note, Rows, Symbol

PAPER = "Sturm et al. 2021"
ASSUMED = "assumed"


def eq(number: int | str) -> str:
    """The citation of an equation of Sturm et al. 2021."""
    return f"{PAPER}, Eq. {number}"


@dataclass(frozen=True)
class Beam:
    """The properties of the beams, one array each, in N and mm, without partial factors."""

    h: Array
    d: Array
    bw: Array
    outstand: Array  # of the compression flange
    hf: Array
    outstand_tens: Array
    h_tens: Array
    span: Array  # a′
    S_cr: Array
    f: Array
    Ec: Array
    cohesion: Array
    friction: Array
    fibre_stress: Array  # constant; 0 on a row with a curve
    curve: Array  # index into Curves
    As: Array
    fy: Array
    Es: Array
    K_rt: Array
    As_comp: Array
    d_comp: Array
    Asw_s: Array
    spacing: Array  # 0 where it is not given
    fyw: Array
    Esw: Array
    lambda_st: Array

    def take(self, rows: Rows) -> Self:
        """These rows, which may repeat, without a trace."""
        return replace(self, **{name: np.asarray(v)[rows] for name, v in vars(self).items()})


def sliding_plane(m: Member) -> tuple[Array, Array]:
    """The cohesion c in MPa and the friction coefficient m of the sliding plane, Eq. 27."""
    beams = m.beams
    m.note(Note.COHESION_ASSUMED, ~beams.given("cohesion"))
    m.note(Note.FRICTION_ASSUMED, ~beams.given("friction"))
    c = beams.get("cohesion", m.step("c", 1.15 * m.fct, "MPa", "Cohesion", ASSUMED))
    friction = m.step("m", (0.389 * m.f - c) / (0.25 * m.f), "", "Friction coefficient", ASSUMED)
    return c, beams.get("friction", friction)


class _Bond:
    """Partial interaction between the concrete and the bars, Eqs. 13 to 18."""

    def __init__(self, m: Member) -> None:
        self.m, beams = m, m.beams
        m.note(Note.BOND_ASSUMED, ~(beams.given("tau_max") & beams.given("bond_slip")))
        peak = m.step("τ_max", 2.57 * np.sqrt(m.f), "MPa", "Peak bond stress", ASSUMED)
        self.peak, self.slip = beams.get("tau_max", peak), m.default("bond_slip", 1.5)
        self.stiffness = m.step("k_b", self.peak / self.slip, "N/mm³", "Bond stiffness", eq(16))
        m.note(Note.TENSION_CHORD_ASSUMED, ~beams.given("A_ct"))
        area = m.bw * np.minimum(2 * (m.h - m.ds), m.h / 2)
        area = m.step("A_ct", area, "mm²", "Concrete in the tension chord", ASSUMED)
        self.area = beams.get("A_ct", area)
        perimeter = 4 * m.As / m.default("bar_diameter", 20, Note.BAR_DIAMETER_ASSUMED)
        self.perimeter = m.step("L_per", perimeter, "mm", "Perimeter of the tension bars")
        self.compliance = 1 / (m.Ec * self.area) + 1 / (m.Es * m.As)

    def crack_spacing(self, post_cracking: Array) -> Array:
        """S_cr in mm: as given, else by Eq. 13 with the fibres' stress `post_cracking`."""
        m = self.m
        computed = ~m.beams.given("S_cr")
        m.note(Note.BOND_ASSUMED, computed & ~m.beams.given("bond_exponent"))
        m.note(Note.CRACKING_STRESS_ASSUMED, computed & (post_cracking > 0.9 * m.fct))
        alpha = m.default("bond_exponent", 0.3)
        lambda_2 = self.peak * self.perimeter / self.slip**alpha * self.compliance
        lambda_2 = m.step("λ_2", lambda_2, "", "Bond parameter, in SI units", eq(14))
        stress = np.maximum(m.fct - post_cracking, 0.1 * m.fct)
        strain = stress / m.Ec * (m.Ec * self.area / (m.Es * m.As) + 1)
        strain = m.step("ε_cr", strain, "", "Slip strain that opens the next crack", eq(13))
        shape = 2**alpha * (1 + alpha) / (lambda_2 * (1 - alpha) ** (1 + alpha))
        spacing = shape ** (1 / (1 + alpha)) * strain ** ((1 - alpha) / (1 + alpha))
        return m.beams.get("S_cr", m.step(Symbol.S_cr, spacing, source=eq(13)))

    def bar_stiffness(self, S_cr: Array) -> Array:
        """K_rt, the force in the tension bars per unit of slip, in N/mm: Eq. 15."""
        m = self.m
        lambda_1 = np.sqrt(self.stiffness * self.perimeter * self.compliance)
        lambda_1 = m.step("λ_1", lambda_1, "1/mm", "Bond parameter of the bars", eq(16))
        stiffness = m.Es * m.As * lambda_1 / np.tanh(lambda_1 * S_cr / 2)
        return m.step("K_rt", stiffness, "N/mm", "Force in the bars per unit of slip", eq(15))

    def stirrup_parameter(self, modulus: Array) -> Array:
        """The stirrups' bond parameter λ_st, in 1/mm.

        Eq. 18, with L_per = 4 A/φ and the web between two stirrups as the tension chord.
        """
        m, beams = self.m, self.m.beams
        from_area = beams.given("Asw") & ~beams.given("stirrup_diameter")
        known = beams.given("stirrup_diameter") | (from_area & beams.given("legs"))
        m.note(Note.STIRRUP_DIAMETER_ASSUMED, ~known)
        derived = np.sqrt(4 * beams["Asw"] / (np.pi * m.default("legs", 2)))
        derived = m.step("φ_w", derived, "mm", "Diameter of the stirrups")
        diameter = np.where(from_area, derived, m.default("stirrup_diameter", 10))
        compliance = 1 / modulus + m.Asw_s / (m.Ec * m.bw)
        value = np.sqrt(4 * self.stiffness / diameter * compliance)
        return m.step("λ_st", value, "1/mm", "Bond parameter of the stirrups", eq(18))


def describe(m: Member, fibre_stress: Array, post_cracking: Array) -> Beam:
    """Collects the properties of the beams, leaving out fibre curves and compression bars.

    `fibre_stress` is the constant stress in the fibres and `post_cracking` is f_pc of Eq. 13, both
    in MPa.
    """
    none, stirrups = m.beams.full(0), m.has(Feature.STIRRUPS)
    cohesion, friction = sliding_plane(m)
    bond = _Bond(m)
    S_cr = bond.crack_spacing(post_cracking)
    span = m.step("a′", m.a - S_cr / 2, "mm", "Effective shear span", eq(3))
    Esw = m.constant("E_sw", 200_000, "MPa", "Modulus of the stirrups", ASSUMED)
    for symbol, value in (("c", cohesion), ("m", friction), ("S_cr", S_cr)):
        m.report(symbol, value)
    return Beam(
        h=m.h,
        d=m.ds,
        bw=m.bw_net,
        outstand=m.outstand,
        hf=m.hf,
        outstand_tens=m.outstand_tens,
        h_tens=m.h_tens,
        span=span,
        S_cr=S_cr,
        f=m.f,
        Ec=m.Ec,
        cohesion=cohesion,
        friction=friction,
        fibre_stress=fibre_stress,
        curve=none,
        As=m.As,
        fy=m.beams["fy"],
        Es=m.Es,
        K_rt=bond.bar_stiffness(S_cr),
        As_comp=none,
        d_comp=none,
        Asw_s=m.Asw_s if stirrups else none,
        spacing=m.beams.get("s", 0) if stirrups else none,
        fyw=m.beams["fyw"] if stirrups else none,
        Esw=Esw if stirrups else none,
        lambda_st=bond.stirrup_parameter(Esw) if stirrups else none,
    )
