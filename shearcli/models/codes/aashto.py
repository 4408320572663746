"""AASHTO LRFD Bridge Design Specifications, 5.7.3. Its kip and inch are converted to N and mm."""

from functools import cached_property, partial

import numpy as np

from shearcli.beams import Array, Feature, Member, Note, Symbol
from shearcli.beams.units import INCH, unit
from shearcli.models.codes import general_method as method
from shearcli.models.codes.american import AMERICAN_COVERS, gross_shear
from shearcli.models.codes.common import code_model
from shearcli.models.codes.general_method import BlockBending, GeneralMember
from shearcli.models.design_code import STRENGTH_I, DesignCode, TieForces
from shearcli.models.model import Model, Resistance

CODE = "AASHTO LRFD"
KSI = unit("ksi").factor
ROOT = 0.0316 * KSI**0.5  # 0.0316 √f'c in ksi is this times √f'c in MPa
SHALLOW = 16 * INCH
HIGH_STRENGTH = 10 * KSI


class AashtoMember(GeneralMember):
    """A beam under the general procedure of AASHTO LRFD."""

    code, most_web_stress, most_strain, f_limit = CODE, 75 * KSI, 0.006, 15 * KSI
    materials_source = f"{CODE}, 5.4.2.4"
    clauses = {  # noqa: RUF012
        "lambda": "5.4.2.8",
        "phi": "5.5.4.2",
        "torsion": "5.7.2.1",
        "minimum": "Eq. 5.7.2.5-1",
        "f_yt": "5.7.2.7",
        "d_v": "5.7.2.8",
        "V_max": "Eq. 5.7.3.3-2",
        "V_c": "Eq. 5.7.3.3-3",
        "V_s": "Eq. 5.7.3.3-4",
        "simplified": "5.7.3.4.1",
        "strain": "5.7.3.4.2",
    }

    def Ec_formula(self) -> Array:
        """Modulus of the concrete in MPa, by 5.4.2.4."""
        return 2500 * KSI * (self.f / KSI) ** 0.33

    def factor(self, symbol: str, value: Array | float, what: str) -> Array:
        """A resistance factor as a step of the sheet: `value`, or 1 on the mean basis."""
        values = self.beams.full(0) + (value if self.basis.design else 1)
        return self.step(symbol, values, "", f"Resistance factor for {what}", self.cite("phi"))

    @cached_property
    def phi_concrete(self) -> Array:
        """Resistance factor for shear: 0.9, or 0.85 with unbonded tendons."""
        unbonded = ~self.bonded & self.beams.given("P")
        return self.factor("ϕ", np.where(unbonded, 0.85, 0.9), "shear")

    @cached_property
    def phi_flexure(self) -> Array:
        """Resistance factor for tension-controlled bending: 0.9, or 1 with bonded prestress."""
        stressed = self.has_bonded_tendons & self.tendons_pull & self.beams.given("P")
        stressed = stressed & ~np.asarray(self.beams["transfers"] < 0.1)  # as over a joint
        return self.factor("ϕ_f", np.where(stressed, 1, 0.9), "tension-controlled bending")

    @cached_property
    def fcd(self) -> Array:
        """The stress 0.85 f'c in MPa. The resistance factors act on forces, not on strengths."""
        return self.step(Symbol.f_cd, 0.85 * self.f, source=f"{CODE}, 5.6.2.2")

    @cached_property
    def fyd(self) -> Array:
        """Yield strength of the bars in MPa, without a factor."""
        return self.beams["fy"]

    @cached_property
    def fpd(self) -> Array:
        """Tensile strength f_pu of the tendons in MPa, without a factor."""
        return self.fpu

    @cached_property
    def root(self) -> Array:
        """Shear strength of the concrete for β = 1, in MPa: 0.0316 λ √f'c in the code's ksi."""
        title = "Shear strength of the concrete for β = 1"
        return self.step("f_v", ROOT * self.lam * np.sqrt(self.f), "MPa", title, self.cite("V_c"))

    @cached_property
    def unit_shear(self) -> Array:
        """The nominal V_c for β = 1, in N: Eq. 5.7.3.3-3."""
        return self.root * self.bw_net * self.d_v

    @cached_property
    def least_stirrups(self) -> Array:
        """The least A_v/s in mm²/mm, Eq. 5.7.2.5-1."""
        least = self.root * self.bw_built / self.fyt
        return self.step("a_w,min", least, "mm²/mm", "Least stirrups", self.cite("minimum"))

    @cached_property
    def deep_span(self) -> Array:
        """2 d in mm: a load nearer the support calls for a strut-and-tie model."""
        return 2 * self.d

    @cached_property
    def size_factor(self) -> Array:
        """The factor on β for the crack spacing; 1 with the minimum of stirrups."""
        if self.has_minimum.all():
            return self.beams.full(1)
        spacing = np.clip(1.38 * self.d_v / (self.dg / INCH + 0.63), 12 * INCH, 80 * INCH)
        spacing = self.step("s_xe", spacing, "mm", "Crack spacing", f"{CODE}, Eq. 5.7.3.4.2-7")
        return np.where(self.has_minimum, 1, 51 / (39 + spacing / INCH))

    def strain_of(self, force: Array) -> Array:
        """The strain ε_s under this chord force in N; negative only where A_ct is given."""
        beams, stiffness = self.beams, self.chord_stiffness
        strain = np.where(np.asarray(force) > 0, force / stiffness, 0)
        if not beams.any("A_ct"):
            return strain
        uncracked = np.maximum(force / (stiffness + self.Ec * beams["A_ct"]), -0.0004)
        return np.where(beams.given("A_ct") & (force < 0), uncracked, strain)

    def beta_and_theta(self, strain: Array, tag: str) -> tuple[Array, Array]:
        """β, and θ in degrees, from the strain ε_s of the tension steel: 5.7.3.4.2."""
        source, under = self.cite("strain"), method.title_end(tag)
        symbol = "ε_s,Ed" if tag else Symbol.epsilon_s
        strain = self.step(symbol, strain, "", f"Strain of the tension steel{under}", source)
        beta = 4.8 / (1 + 750 * strain) * self.size_factor
        return self._named(beta, 29 + 3500 * strain, tag)

    def widest(self, V: Array) -> Array:
        """The largest spacing of the stirrups in mm, which halves under a high shear V."""
        stress = np.abs(V - self.V_p_r) / (self.phi_concrete * self.bw_net * self.d_v)
        return np.where(stress < 0.125 * self.f, 1, 0.5) * np.minimum(0.8 * self.d_v, 24 * INCH)


class SimplifiedMember(AashtoMember):
    """A beam under the simplified procedure of 5.7.3.4.1, with fixed β and θ."""

    def strain(self, V: Array, M: Array) -> Array:
        """0: the simplified procedure uses no strain."""
        return self.beams.full(0)

    def beta_and_theta(self, strain: Array, tag: str) -> tuple[Array, Array]:
        """β = 2 and θ = 45°, whatever the load."""
        source = self.cite("simplified")
        beta = self.constant(Symbol.beta_v, 2, "", "Factor of the concrete's share", source)
        theta = self.constant(Symbol.theta, 45, "°", "Angle of the struts", source)
        return self._kept(Symbol.beta_v, beta), self._kept(Symbol.theta, theta)


def _own(m: Member) -> AashtoMember:
    assert isinstance(m, AashtoMember)
    return m


class AashtoBending(BlockBending):
    """The resistance to bending by AASHTO LRFD, 5.6.3."""

    source = f"{CODE}, 5.6.3"

    @cached_property
    def crushing_strain(self) -> Array:
        """The strain at which the concrete crushes, 0.003."""
        return self.m.constant("ε_cu", 0.003, "", "Crushing strain", f"{CODE}, 5.6.2.1")

    def block(self) -> tuple[Array, Array]:
        """The depth of the rectangular block over x, and its stress in MPa: 5.6.2.2."""
        m, source = self.m, f"{CODE}, 5.6.2.2"
        stress = np.clip(0.85 - 0.02 * (m.f / KSI - 10), 0.75, 0.85) * m.f
        depth = np.clip(0.85 - 0.05 * (m.f / KSI - 4), 0.65, 0.85)
        depth = m.step("β_1", depth, "", "Relative depth of the rectangular block", source)
        return depth, m.step("σ_u", stress, "MPa", "Stress of the rectangular block", source)

    def factored(self, moment: Array, x: Array) -> Array:
        """ϕ times the nominal moment, in N·mm. ϕ falls to 0.75 as the steel strains less."""
        m = _own(self.m)
        if not m.basis.design:
            return moment
        deepest = np.where(m.has_bonded_tendons, np.maximum(m.ds, m.dp), m.ds)
        ductile = np.clip((self.crushing_strain * (deepest - x) / x - 0.002) / 0.003, 0, 1)
        phi = 0.75 + (m.phi_flexure - 0.75) * ductile
        return m.step("ϕ_M", phi, "", "Resistance factor for bending", m.cite("phi")) * moment


def _tie(member: Member) -> TieForces:
    m = _own(member)
    state, phi = m.loaded, m.phi_concrete
    per_moment = 1 / (m.d_v * m.phi_flexure)
    axial = -0.5 * m.N / m.factor("ϕ_c", 0.75, "axial force") if m.beams.any("N_Ed") else 0

    def from_shear(V: Array) -> Array:
        return (np.abs(V / phi - m.V_p) - 0.5 * np.minimum(state.V_s, V) / phi) * state.cot

    V, M = np.abs(m.beams["V_Ed"]), np.abs(m.beams["M_Ed"])
    at_end = from_shear(V + m.beams.get("V_relief", 0)) + np.maximum(axial, 0)
    force, one = M / (m.d_v * m.phi_flexure) + axial + from_shear(V), m.beams.full(1)
    return TieForces(force, at_end, per_moment, m.fyd, one * m.tendons_pull, f"{CODE}, 5.7.3.5")


def _threshold_torsion(member: Member) -> Array:
    m = _own(member)
    stress = 0.126 / 0.0316 * ROOT * m.lam * np.sqrt(np.minimum(m.f, HIGH_STRENGTH))
    return 0.25 * m.phi_concrete * m.cracking_torque(stress, m.sigma_n, 2)


def _result(m: AashtoMember, state: method.State) -> Resistance:
    why = "above 10 ksi the crack runs through the aggregate, which the code does not allow for"
    m.note(Note.WEAK_EVIDENCE, ~m.has_minimum & (np.asarray(m.f) > HIGH_STRENGTH), why)
    return method.resistance(m, state, 0.5 * (state.V_c + m.V_p_r))


def _check_simplified(m: SimplifiedMember) -> None:
    method.check_section(m, strain=False)
    few = ~np.asarray(m.has_minimum)
    m.require("h", rows=few & ~np.asarray(m.ds >= SHALLOW), why="without the minimum of stirrups")
    reason = "the simplified procedure needs the minimum of stirrups or h < 16 in: use aashto-lrfd"
    m.refuse(few & np.asarray(np.fmax(m.h, m.ds) >= SHALLOW * (1 - 1e-9)), reason)


def _simplified(m: SimplifiedMember) -> Resistance:
    m.note(Note.SLENDER_ASSUMED, m.has(Feature.NO_SPAN))
    return _result(m, m.state(m.beams.full(0), m.beams.full(0)))


_entry: partial[Model] = partial(
    code_model,
    load=gross_shear,
    control=lambda m: _own(m).d_v,
    bent_bars=lambda m: np.ones(m.size, dtype=bool),
    detailing=method.detailing,
    code=DesignCode("aashto", STRENGTH_I, AashtoBending, _tie, _threshold_torsion),
)
MODELS = (
    _entry(
        "aashto-lrfd",
        "AASHTO LRFD, general procedure",
        f"{CODE}, 5.7.3.4.2",
        scope="Steel-reinforced or prestressed beams; axial force; lightweight concrete",
        needs="bw, d, fck, As; a, or M_Ed with V_Ed",
        member=AashtoMember,
        check=method.check_section,
        resist=lambda m: _result(m, method.at_failure(m)),
        covers=AMERICAN_COVERS,
        guards=method.GUARDS,
    ),
    _entry(
        "aashto-lrfd-simplified",
        "AASHTO LRFD, simplified procedure",
        f"{CODE}, 5.7.3.4.1",
        scope="Reinforced beams without tension, with the minimum of stirrups or h below 16 in",
        needs="bw, d, fck",
        member=SimplifiedMember,
        check=_check_simplified,
        resist=_simplified,
        covers=AMERICAN_COVERS - {Feature.PRESTRESS, Feature.TENSION},
    ),
)
