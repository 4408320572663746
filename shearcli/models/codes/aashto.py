"""AASHTO LRFD Bridge Design Specifications, 5.7.3. Its kip and inch are converted to N and mm."""

from functools import cached_property, partial

import numpy as np

from shearcli.beams import Array, Feature, Member, Note, Symbol
from shearcli.beams.units import INCH
from shearcli.models.checks.bond_american import aashto_bond
from shearcli.models.checks.torsion.american import GeneralTruss
from shearcli.models.codes import general_method as method
from shearcli.models.codes.american import AMERICAN_COVERS, GRADE_60, KSI, gross_shear
from shearcli.models.codes.american_bending import FactoredBending
from shearcli.models.codes.common import code_model
from shearcli.models.codes.general_method import GeneralMember
from shearcli.models.design_code import STRENGTH_I, DesignCode
from shearcli.models.model import Model, Resistance

CODE = "AASHTO LRFD"
EDITION = f"{CODE}, 9th edition"
ROOT = 0.0316 * KSI**0.5  # 0.0316 √f'c in ksi is this times √f'c in MPa
SHALLOW = 16 * INCH
HIGH_STRENGTH = 10 * KSI


class AashtoBending(FactoredBending):
    """The resistance to bending by AASHTO LRFD, 5.6.3."""

    source, least_phi = f"{CODE}, 5.6.3", 0.75

    def block(self) -> tuple[Array, Array]:
        """The depth of the rectangular block over x, and its stress in MPa: 5.6.2.2."""
        m, source = self.m, f"{CODE}, 5.6.2.2"
        stress = np.clip(0.85 - 0.02 * (m.f / KSI - 10), 0.75, 0.85) * m.f
        depth = np.clip(0.85 - 0.05 * (m.f / KSI - 4), 0.65, 0.85)
        depth = m.step("β_1", depth, "", "Relative depth of the rectangular block", source)
        return depth, m.step("σ_u", stress, "MPa", "Stress of the rectangular block", source)

    @cached_property
    def strain_limits(self) -> tuple[Array, Array]:
        """ε_cl and ε_tl of 5.6.2.1: 0.002 and 0.005, which rise to 0.004 and 0.008 at Grade 100."""
        m, source = self.m, f"{CODE}, 5.6.2.1"
        low, high = m.beams.full(0.002), m.beams.full(0.005)
        if (strong := m.has_bars & np.asarray(m.beams["fy"] > GRADE_60)).any():
            low = np.where(strong, 0.002 + 0.002 * np.minimum((m.fyd / KSI - 60) / 40, 1), low)
            high = np.where(strong, 0.005 + 0.003 * np.clip((m.fyd / KSI - 75) / 25, 0, 1), high)
            low = m.step("ε_cl", low, "", "Compression-controlled strain limit", source)
            high = m.step("ε_tl", high, "", "Tension-controlled strain limit", source)
        return low, high

    @property
    def most_phi(self) -> Array:
        """0.9, or 1 with bonded prestress in the face that is in tension."""
        return self.m.beams.full(0.9) if self.turned else _own(self.m).phi_flexure

    @cached_property
    def development(self) -> Array:
        """l_d = κ (f_ps − ⅔ f_pe) d_b, over a transfer length of 60 d_b: Eq. 5.9.4.3.2-1."""
        m = self.m
        kappa = np.where(np.asarray(m.h <= 24 * INCH + 0.01), 1, 1.6)
        length = kappa * (self.full_stress - self.prestress / 1.5) / KSI / 60
        return self._in_transfer_lengths(length, "Eq. 5.9.4.3.2-1")


class AashtoMember(GeneralMember):
    """A beam under the general procedure of AASHTO LRFD."""

    code, most_web_stress, most_strain, f_limit = CODE, 75 * KSI, 0.006, 15 * KSI
    materials_source, bending = f"{CODE}, 5.4.2.4", AashtoBending
    clauses = {  # noqa: RUF012
        "lambda": "5.4.2.8",
        "phi": "5.5.4.2",
        "crushing": "5.6.2.1",
        "block": "5.6.2.2",
        "torsion": "5.7.2.1",
        "T_links": "Eq. 5.7.3.6.2-1",
        "T_bars": "Eq. 5.7.3.6.3-1",
        "T_struts": "Eqs. 5.7.3.3-2 and 5.7.3.4.2-5",
        "tie": "5.7.3.5",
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
        """Resistance factor for shear: 0.9, or 0.85 with unbonded tendons or debonded strands."""
        unbonded = (~self.bonded & self.beams.given("P")) | self.beams.given("sheathed")
        return self.factor("ϕ", np.where(unbonded, 0.85, 0.9), "shear")

    @cached_property
    def phi_flexure(self) -> Array:
        """Resistance factor for tension-controlled bending: 0.9, or 1 with bonded prestress."""
        stressed = self.has_bonded_tendons & self.tendons_pull & self.beams.given("P")
        stressed = stressed & ~np.asarray(self.beams["transfers"] < 0.1)  # as over a joint
        return self.factor("ϕ_f", np.where(stressed, 1, 0.9), "tension-controlled bending")

    @cached_property
    def bw_net(self) -> Array:
        """b_v in mm: a grouted duct leaves the web whole, and an ungrouted one does not."""
        beams = self.beams
        if not beams.any("ducts", "duct_diameter") or self.bonded.all():
            return self.bw
        lost = np.where(
            self.bonded, 0, np.maximum(beams.get("ducts", 0), beams.get("duct_diameter", 0))
        )
        title = "Web width less its ungrouted ducts"
        return self.step("b_v", np.maximum(self.bw - lost, 1), "mm", title, self.cite("d_v"))

    @cached_property
    def duct_factor(self) -> Array | float:
        """λ_duct, for a grouted duct: Eq. 5.7.3.3-5."""
        beams = self.beams
        if not (grouted := beams.given("ducts", "duct_diameter") & self.bonded).any():
            return 1
        self.note(Note.DUCTS_ASSUMED, grouted & ~beams.given("duct_diameter"))
        # Before the 9th edition, a quarter of a grouted duct was taken off the web.
        duct = beams.get("duct_diameter", lambda: 4 * beams["ducts"])
        factor, source = np.maximum(1 - 2 * (duct / self.bw) ** 2, 0), f"{CODE}, Eq. 5.7.3.3-5"
        return np.where(grouted, self.step("λ_duct", factor, "", "Effect of the duct", source), 1)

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
        symbol = f"ε_s,{tag[1:]}" if tag else Symbol.epsilon_s
        strain = self.step(symbol, strain, "", f"Strain of the tension steel{under}", source)
        beta = 4.8 / (1 + 750 * strain) * self.size_factor
        return self._named(beta, 29 + 3500 * strain, tag)

    def twisted_shear(self, V: Array, twist: Array) -> Array:
        """V_eff in N, Eq. 5.7.3.4.2-5."""
        return np.sqrt(V**2 + (0.9 * twist) ** 2)

    def chord_force(self, V: Array, V_s: Array, cot: Array, twist: Array | None = None) -> Array:
        """The last term of Eq. 5.7.3.5-1 or, with a torque, of Eq. 5.7.3.6.3-1, in N."""
        phi = self.phi_concrete
        shear: Array = np.abs(V / phi - self.V_p) - 0.5 * np.minimum(V_s, V) / phi
        if twist is not None:
            shear = np.sqrt(np.maximum(shear, 0) ** 2 + (0.45 * twist / phi) ** 2)
        return shear * cot

    def chord_factors(self) -> tuple[Array, Array | float]:
        """1/(d_v ϕ_f) and 0.5/ϕ_c."""
        return 1 / (self.d_v * self.phi_flexure), 0.5 / self.factor("ϕ_c", 0.75, "axial force")

    @cached_property
    def for_the_tie(self) -> GeneralMember:
        """Next to a direct support, the control section: 5.7.3.5."""
        beams = self.beams
        if not beams.any("M_control"):
            return self
        columns = {"M_Ed": beams.get("M_control", lambda: beams["M_Ed"])}
        if beams.any("transfers_control"):
            columns["transfers"] = beams.get("transfers_control", lambda: beams["transfers"])
            share = np.minimum(beams["transfers_control"], 1)
            columns["alpha_l"] = np.where(beams.given("transfers_control"), share, self.alpha_l)
        if beams.any("bonded_gain"):
            columns |= {name: beams[name] * beams.get("bonded_gain", 1) for name in ("Ap", "P")}
        there = type(self)(beams.replace(**columns), self.basis, self.features)
        there.place = ", at the control section"
        return there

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


def _threshold_torsion(member: Member) -> Array:
    m = _own(member)
    stress = 0.126 / 0.0316 * ROOT * m.lam * np.sqrt(np.minimum(m.f, HIGH_STRENGTH))
    most: Array | float = 2
    if (np.asarray(m.sigma_n) > 0).any():  # K is at most 1 in a section that bending has cracked
        M = np.abs(m.beams.get("M_Ed", lambda: m.beams["V_Ed"] * m.arm))
        M = M - np.where(m.beams.given("dp"), m.P_x * m.e_p, 0)
        whole = M * m.y_t / m.Ic - m.sigma_n <= 0.19 / 0.0316 * ROOT * m.lam * np.sqrt(m.f)
        most = np.where(whole, 2, 1)
    return 0.25 * m.phi_concrete * m.cracking_torque(stress, m.sigma_n, most)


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
    crack_rule=method.CRACK,
    code=DesignCode(
        *("aashto", STRENGTH_I, AashtoBending, method.tie_forces, _threshold_torsion),
        bond=aashto_bond,
        torsion=GeneralTruss,
        own_factors=True,
    ),
)
MODELS = (
    _entry(
        "aashto-lrfd",
        "AASHTO LRFD, general procedure",
        f"{EDITION}, 5.7.3.4.2",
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
        f"{EDITION}, 5.7.3.4.1",
        scope="Reinforced beams without tension, with the minimum of stirrups or h below 16 in",
        needs="bw, d, fck",
        member=SimplifiedMember,
        check=_check_simplified,
        resist=_simplified,
        covers=AMERICAN_COVERS - {Feature.PRESTRESS, Feature.TENSION},
    ),
)
