"""The general method of AASHTO LRFD and CSA A23.3, in which β and θ follow from one strain."""

from abc import abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.models.codes.american import AmericanMember
from shearcli.models.codes.load import failure_load
from shearcli.models.flexure import Bending
from shearcli.models.guarding import Cap
from shearcli.models.model import Governing, Resistance, require_beam

PROOF_RATIO = 0.9  # f_py/f_pu of low-relaxation strand, which gives the lowest f_pu
LEAST_KEPT = 0.65  # of f_po, after all losses
PRESTRESS_CAPPED = Cap(
    "prestress-capped",
    "The code's f_po = 0.7 f_pu is for fully stressed tendons. These hold less than 65 % of it,"
    " so f_po was lowered with them.",
)
UNDEVELOPED_TENDONS = Cap(
    "undeveloped-tendons",
    "Within the transfer length, only α_l of the tendons' area stiffens the tension chord.",
)
GUARDS = (PRESTRESS_CAPPED, UNDEVELOPED_TENDONS)


class State(NamedTuple):
    """The factored resistances in N of a section under one load, and its cot θ."""

    V_c: Array
    V_s: Array
    cot: Array
    V_r: Array


class GeneralMember(AmericanMember):
    """A beam under the general method. Each code supplies its factors, strain, β and θ."""

    most_strain: float

    @property
    @abstractmethod
    def phi_concrete(self) -> Array:
        """Resistance factor on the concrete's share of the shear."""

    @property
    def phi_steel(self) -> Array:
        """Resistance factor on the web steel's share; by default that of the concrete."""
        return self.phi_concrete

    @property
    def phi_tendons(self) -> Array:
        """Resistance factor on the tendons' share; by default that of the concrete."""
        return self.phi_concrete

    @property
    @abstractmethod
    def unit_shear(self) -> Array:
        """The nominal V_c for β = 1, in N."""

    @property
    @abstractmethod
    def deep_span(self) -> Array:
        """The shear span in mm below which the code calls for a strut-and-tie model."""

    @abstractmethod
    def beta_and_theta(self, strain: Array, tag: str) -> tuple[Array, Array]:
        """The concrete's factor β and the struts' angle θ in degrees; `tag` as in `state`."""

    @abstractmethod
    def strain_of(self, force: Array) -> Array:
        """The code's strain under this force in the tension chord, before its upper limit."""

    @abstractmethod
    def widest(self, V: Array) -> Array:
        """The largest spacing of the stirrups in mm, under the shear V in N."""

    @cached_property
    def fpu(self) -> Array:
        """Tensile strength of the tendons in MPa: as given, else fp/0.9."""
        self.note(Note.FPU_ASSUMED, self.has_bonded_tendons & ~self.beams.given("fpu"))
        return self.beams.get("fpu", lambda: self.beams["fp"] / PROOF_RATIO)

    @cached_property
    def tendons_pull(self) -> Mask:
        """Rows whose tendons lie in the half in tension, and so belong to the tension chord."""
        return self.beams.given("dp") & ~np.asarray(self.dp < self.h / 2)

    @cached_property
    def d_e(self) -> Array:
        """Depth in mm to the resultant of the forces in the bars and tendons.

        Blank strengths are filled with values that give the tendons more weight.
        """
        both = self.has_bars & self.has_bonded_tendons
        if not both.any():
            return self.d
        bars = self.As * self.beams.get("fy", 420)
        tendons = self.Ap * np.where(np.isnan(np.asarray(self.fpu)), 1860, self.fpu)
        depth = (bars * self.ds + tendons * self.dp) / (bars + tendons)
        depth = self.step("d_e", depth, "mm", "Depth to the tensile force", self.cite("d_v"))
        return np.where(both, np.where(self.tendons_pull, depth, self.ds), self.d)

    @cached_property
    def d_v(self) -> Array:
        """Effective shear depth in mm: as given, else the larger of 0.9 d_e and 0.72 h."""

        def by_rule() -> Array:
            depth = 0.9 * self.d_e
            depth = np.where(self.beams.given("h"), np.maximum(depth, 0.72 * self.h), depth)
            return self.step("d_v", depth, "mm", "Effective shear depth", self.cite("d_v"))

        return self._kept(Symbol.z, self.beams.get("dv", by_rule))

    @cached_property
    def dg(self) -> Array:
        """Aggregate size in mm; 16 if blank, noted only without the minimum of stirrups."""
        self.note(Note.AGGREGATE_ASSUMED, ~self.beams.given("dg") & ~self.has_minimum)
        return self.default("dg", 16)

    @cached_property
    def chord_stiffness(self) -> Array:
        """Axial stiffness EA of the bars and bonded tendons in the tension chord, in N."""
        stiffness, tendons = self.Es * self.As, self.has_bonded_tendons & self.tendons_pull
        if tendons.any():
            developed = np.where(tendons, self.alpha_l, 1)
            share = UNDEVELOPED_TENDONS(self, self.beams.full(1), developed)
            stiffness = stiffness + np.where(tendons, share * self.Ep * self.Ap, 0)
        return self.step("EA", stiffness, "N", "Stiffness of the tension chord")

    @cached_property
    def locked_in(self) -> Array:
        """A_ps f_po, the force in N locked into the tendons of the tension chord.

        Tendons that are unbonded, or whose area or strength is blank, count with their force P.
        """
        if not self.has(Feature.PRESTRESS):
            return self.beams.full(0)
        known = self.has_bonded_tendons & ~np.isnan(np.asarray(self.fpu))
        force = np.where(known, 0.7 * self.fpu * self.Ap, self.P)
        force = PRESTRESS_CAPPED(self, force, np.where(known, self.P / LEAST_KEPT, np.inf))
        force = np.where(self.tendons_pull, self.alpha_l * force, 0)
        title = "A_ps f_po, the force locked into the tendons"
        return self.step("F_po", force, "N", title, self.cite("strain"))

    @cached_property
    def V_p_net(self) -> Array:
        """The V_p in N that is taken off the shear for the strain; by default unfactored."""
        return self.V_p

    def strain(self, V: Array, M: Array) -> Array:
        """The longitudinal strain that sets β and θ, under V in N and M in N·mm."""
        net = np.abs(V - self.V_p_net) if self.has(Feature.PRESTRESS) else V
        strain = self.strain_of(np.maximum(M / self.d_v, net) + net - 0.5 * self.N - self.locked_in)
        if self.has(Feature.TENSION):
            cracked = -self.sigma_n > 0.33 * self.lam * np.sqrt(self.f)
            strain = np.where(cracked, 2 * strain, strain)
        return np.minimum(strain, self.most_strain)

    @cached_property
    def V_p_r(self) -> Array:
        """The factored V_p in N. Where V_p adds to the shear, it is taken in full."""
        return np.where(np.asarray(self.V_p) < 0, self.V_p, self.phi_tendons * self.V_p)

    @cached_property
    def crushing(self) -> Array:
        """The factored shear in N that crushes the web, V_p included."""
        limit = self.phi_concrete * 0.25 * self.f * self.bw_net * self.d_v + self.V_p_r
        return self.step(Symbol.V_Rd_max, np.maximum(limit, 0), source=self.cite("V_max"))

    def _named(self, beta: Array, theta: Array, tag: str) -> tuple[Array, Array]:
        """β and θ as steps of the sheet."""
        source, under = self.cite("strain"), title_end(tag)
        symbols = (Symbol.beta_Ed, Symbol.theta_Ed) if tag else (Symbol.beta_v, Symbol.theta)
        beta = self.step(symbols[0], beta, "", f"Factor of the concrete's share{under}", source)
        return beta, self.step(symbols[1], theta, "°", f"Angle of the struts{under}", source)

    def state(self, V: Array, M: Array, tag: str = "") -> State:
        """The resistances under V in N and M in N·mm.

        `tag` is empty for the load at failure. Otherwise it ends the symbols of the steps, so that
        one sheet can show two loads.
        """
        beta, theta = self.beta_and_theta(self.strain(V, M), tag)
        under, after = title_end(tag), ",Ed" * bool(tag)
        V_c = self.phi_concrete * beta * self.unit_shear
        V_c = self.step(f"V_cu{after}", V_c, "N", f"Concrete contribution{under}", self.cite("V_c"))
        cot = 1 / np.tan(np.radians(theta))
        cot = self.step(f"cotθ{tag}", cot, "", f"Inclination of the struts{under}")
        V_s = self.beams.full(0)
        if self.has(Feature.STIRRUPS):
            V_s = self.Asw_s * self.fyt * self.d_v * (cot + self.cot_alpha) * self.sin_alpha
        if self.has(Feature.BENT):
            most = 0.25 * self.lam * np.sqrt(self.f) * self.bw_net * self.d_v
            bent, title = self.bent_shear(self.d_v, cot, most), f"{Symbol.V_bent.meaning}{under}"
            V_s = V_s + self.step(f"V_sb{after}", bent, "N", title, self.cite("V_s"))
        if self.has_truss:
            title = f"Stirrup contribution{under}"
            V_s = self.step(f"V_su{after}", self.phi_steel * V_s, "N", title, self.cite("V_s"))
        return State(V_c, V_s, cot, np.clip(V_c + V_s + self.V_p_r, 0, self.crushing))

    @cached_property
    def loaded(self) -> State:
        """The section under the row's own V_Ed and M_Ed."""
        V = np.abs(self.beams["V_Ed"])
        return self.state(V, np.abs(self.beams.get("M_Ed", lambda: V * self.arm)), "_Ed")


def title_end(tag: str) -> str:
    """The words that end the title of a step with this tag."""
    return ", under the row's own loads" if tag else ""


def own(m: Member) -> GeneralMember:
    """The same member, typed as the `GeneralMember` that these models are always given."""
    assert isinstance(m, GeneralMember)
    return m


class BlockBending(Bending):
    """Bending with ε_cu fixed, and with tendons up to f_pu (1 − k x/d_p)."""

    def most(self, x: Array) -> Array:
        """The highest stress in bonded tendons, in MPa, for the neutral axis at depth x."""
        m = own(self.m)
        ratio = np.where(m.beams.given("fp"), np.minimum(m.beams["fp"] / m.fpu, PROOF_RATIO), 0.85)
        return self.fp * np.maximum(1 - 2 * (1.04 - ratio) * x / m.dp, 0)


def check_section(m: GeneralMember, *, strain: bool = True) -> None:
    """Requires and checks the method's inputs; `strain` is false where β and θ are fixed."""
    require_beam(m, steel=strain, span=strain)
    deepest = np.fmax(np.fmax(m.ds, m.dp), 0.72 * m.h)
    text = "is more than the depth to the tension steel: check it"
    m.outcome.invalid(np.asarray(m.beams["dv"] > deepest), "dv", text)
    text = "is below fp, or below the stress that P gives: check both"
    weak = (m.beams["fpu"] < m.beams["fp"]) | (m.beams["P"] > m.beams["Ap"] * m.beams["fpu"])
    m.outcome.invalid(np.asarray(weak), "fpu", text)
    if strain and m.has(Feature.PRESTRESS):
        m.require("dp", why="to know which half holds the tendons")
        bare = ~m.has_bars & ~(m.has_bonded_tendons & m.tendons_pull) & m.beams.given("dp")
        m.refuse(bare, "the strain needs bars or bonded tendons in the half that is in tension")


def resistance(m: GeneralMember, state: State, free: Array) -> Resistance:
    """The resistance from the `state` at failure, with its notes and shares.

    `free` is the shear in N above which the code requires the minimum of stirrups.
    """
    beams, V_Ed = m.beams, np.abs(m.beams["V_Ed"])
    m.note(Note.STIRRUPS_REQUIRED, ~m.has_minimum & np.asarray(V_Ed > free))
    m.note(Note.DEEP_BEAM, m.point_load & np.asarray(m.a_given < m.deep_span))
    m.share(Symbol.V_chord, state.V_c, "Carried by the concrete")
    if beams.any("V_p", "delta_p"):
        m.share("tendons", m.V_p_r, "Carried by the tendons")
    governing: Governing = [(Mechanism.DIAGONAL_TENSION, True)]
    if m.has_truss:
        m.note(Note.FEW_STIRRUPS, ~m.has_minimum, "the stirrups were counted")
        widest = m.widest(np.where(beams.given("V_Ed"), V_Ed, state.V_r))
        m.note(Note.SPACING_EXCEEDED, beams["s"] > widest)
        m.share(Symbol.V_stirrups, state.V_s, "Carried by the stirrups")
        governing = [(Mechanism.CONCRETE_AND_STIRRUPS, True)]
    crushed = (Mechanism.STRUT_CRUSHING, np.asarray(state.V_r >= m.crushing))
    V_su = state.V_s if m.has_truss else None
    return Resistance(state.V_r, [*governing, crushed], state.V_c, V_su, m.crushing)


def at_failure(m: GeneralMember) -> State:
    """The section under the load that it just carries; also reports it under the row's own."""
    uses = (m.d_v, m.arm, m.chord_stiffness, m.locked_in)
    V = failure_load(m, lambda m, V: m.state(V, V * m.arm).V_r, uses)
    m.note(Note.STRAIN_CAPPED, np.asarray(m.strain(V, V * m.arm)) >= m.most_strain)
    if m.beams.any("V_p", "delta_p"):
        m.refuse_reversal(m.loaded.V_r - m.V_p_r)
    if m.explaining and m.beams.any("V_Ed"):
        title = "Resistance under the row's own loads"
        m.report(Symbol.V_r_Ed, m.step(Symbol.V_r_Ed, m.loaded.V_r, "N", title))
    return m.state(V, V * m.arm)


def detailing(m: Member) -> tuple[Array, Array]:
    """The least A_v/s in mm²/mm, and the widest spacing in mm under the row's V_Ed."""
    return own(m).least_stirrups, own(m).widest(np.abs(m.beams["V_Ed"]))
