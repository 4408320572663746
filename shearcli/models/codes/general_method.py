"""The general method of AASHTO LRFD and CSA A23.3, in which β and θ follow from one strain."""

from abc import abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from shearcli.beams import Array, Feature, Mask, Mechanism, Member, Note, Symbol
from shearcli.models.codes.american import AmericanMember
from shearcli.models.codes.american_bending import BlockBending
from shearcli.models.codes.load import failure_load
from shearcli.models.crack_rule import CrackRule
from shearcli.models.design_code import TieForces
from shearcli.models.guarding import Cap
from shearcli.models.model import Governing, Resistance, require_beam

LEAST_KEPT = 0.65  # of f_po, after all losses
PRESTRESS_CAPPED = Cap(
    "prestress-capped",
    "The code's f_po = 0.7 f_pu is for fully stressed tendons. These hold less than 65 % of it,"
    " so f_po was lowered with them.",
)
GUARDS = (PRESTRESS_CAPPED,)
_ALONG_THE_BEAM = (
    "P_x",
    "σ_n",
    "f_px",
    "η_p",
    "EA",
    "F_po",
    "V_p,x",
    "ε_s",
    "β_Ed",
    "θ_Ed",
    "cotθ",
    "V_su",
)


class State(NamedTuple):
    """The factored resistances in N of a section under one load, and its cot θ."""

    V_c: Array
    V_s: Array
    cot: Array
    V_r: Array


class GeneralMember(AmericanMember):
    """A beam under the general method. Each code supplies its factors, strain, β and θ."""

    most_strain: float
    bending: type[BlockBending]
    place = ""  # ends the title of each step, for a section other than the row's own

    def step(
        self, symbol: str, value: Array, unit: str = "", title: str = "", *args: Any, **kwargs: Any
    ) -> Array:
        """Names a value. At another `place`, those that change along the beam get a prime."""
        if self.place and symbol.startswith(_ALONG_THE_BEAM):
            symbol, title = f"{symbol}′", title.removesuffix(title_end("_Ed")) + self.place
        return super().step(symbol, value, unit, title, *args, **kwargs)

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

    @abstractmethod
    def chord_force(self, V: Array, V_s: Array, cot: Array, twist: Array | None = None) -> Array:
        """The force in N that the shear V puts into each chord, beside links that resist V_s.

        `twist` is p_h T/(2 A_o), where there is a torque.
        """

    @abstractmethod
    def chord_factors(self) -> tuple[Array, Array | float]:
        """The force in a chord from 1 N·mm of moment, and from 1 N of axial tension."""

    @abstractmethod
    def twisted_shear(self, V: Array, twist: Array) -> Array:
        """The shear in N that gives the same strain as V with a `twist` of p_h T/(2 A_o)."""

    @cached_property
    def duct_factor(self) -> Array | float:
        """The factor on the links' resistance for a duct in the web."""
        return 1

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
    def developed(self) -> Array:
        """The developed share of the tendons' area: f_px/f_ps, or α_l without a strength."""
        if not (self.has(Feature.PRESTRESS) and self.beams.any("transfers", "alpha_l")):
            return self.beams.full(1)
        section = self.bending(self)
        if section.developed is None:
            return self.alpha_l
        share = np.minimum(section.developed / section.full_stress, 1)
        share = self.step("η_p", share, "", "Developed share of the strands", self.cite("strain"))
        share = np.where(
            self.has_bonded_tendons & np.isfinite(np.asarray(self.fpu)), share, self.alpha_l
        )
        self.note(Note.UNDEVELOPED_TENDONS, self.has_bonded_tendons & np.asarray(share < 1))
        return share

    @cached_property
    def chord_stiffness(self) -> Array:
        """Axial stiffness EA of the bars and bonded tendons in the tension chord, in N."""
        stiffness, tendons = self.Es * self.As, self.has_bonded_tendons & self.tendons_pull
        if tendons.any():
            stiffness = stiffness + np.where(tendons, self.developed * self.Ep * self.Ap, 0)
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
        force = np.where(self.tendons_pull, self.developed * force, 0)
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
        symbols = (f"β{tag}", f"θ{tag}") if tag else (Symbol.beta_v, Symbol.theta)
        beta = self.step(symbols[0], beta, "", f"Factor of the concrete's share{under}", source)
        return beta, self.step(symbols[1], theta, "°", f"Angle of the struts{under}", source)

    def state(self, V: Array, M: Array, tag: str = "") -> State:
        """The resistances under V in N and M in N·mm.

        `tag` is empty for the load at failure. Otherwise it ends the symbols of the steps, so that
        one sheet can show two loads.
        """
        beta, theta = self.beta_and_theta(self.strain(V, M), tag)
        under, after = title_end(tag), tag.replace("_", ",")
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
            title, V_s = f"Stirrup contribution{under}", V_s * self.duct_factor
            V_s = self.step(f"V_su{after}", self.phi_steel * V_s, "N", title, self.cite("V_s"))
        return State(V_c, V_s, cot, np.clip(V_c + V_s + self.V_p_r, 0, self.crushing))

    @cached_property
    def loaded(self) -> State:
        """The section under the row's own V_Ed and M_Ed."""
        V = np.abs(self.beams["V_Ed"])
        return self.state(V, np.abs(self.beams.get("M_Ed", lambda: V * self.arm)), "_Ed")

    @cached_property
    def for_the_tie(self) -> "GeneralMember":
        """The section whose V_s, V_p and θ set the force in the chords."""
        return self


def title_end(tag: str) -> str:
    """The words that end the title of a step with this tag."""
    return {"": "", "_Ed": ", under the row's own loads", "_T": ", with the torque"}[tag]


def own(m: Member) -> GeneralMember:
    """The same member, typed as the `GeneralMember` that these models are always given."""
    assert isinstance(m, GeneralMember)
    return m


def _steepest(m: Member) -> Array:
    theta = own(m).beta_and_theta(m.beams.full(own(m).most_strain), "")[1]
    return np.asarray(1 / np.tan(np.radians(theta)))


CRACK = CrackRule("d_v cot θ, with the steepest θ under any load", lambda m: own(m).d_v, _steepest)


def tie_forces(member: Member) -> TieForces:
    """The force in the tension chord: AASHTO LRFD, 5.7.3.5; CSA A23.3, 11.3.9."""
    m = own(member)
    there, (per_moment, per_pull) = m.for_the_tie, m.chord_factors()
    state, V, M = there.loaded, np.abs(m.beams["V_Ed"]), np.abs(m.beams["M_Ed"])
    from_shear = there.chord_force(V, state.V_s, state.cot)
    from_shear = m.step("F_V", from_shear, "N", "Force of the shear in a chord", m.cite("tie"))
    axial = -m.N * per_pull if m.beams.any("N_Ed") else 0
    at_end = from_shear
    if there is m and (whole := m.beams.given("V_relief")).any():
        reaction = there.chord_force(V + m.beams["V_relief"], state.V_s, state.cot)
        at_end = np.where(whole, reaction, from_shear)
    forces = M * per_moment + axial + from_shear, at_end + np.maximum(axial, 0), per_moment
    share = m.beams.full(1) * m.tendons_pull
    return TieForces(*forces, m.fyd, share, m.cite("tie"), from_shear, per_pull)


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
    # A rating's condition multiplies the resistance under the real load, not under a higher one.
    V = failure_load(m, lambda m, V: m.beams.get("condition", 1) * m.state(V, V * m.arm).V_r, uses)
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
