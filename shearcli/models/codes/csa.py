"""CSA A23.3, 11.3, with the general method for β and θ."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Member, Symbol
from shearcli.models.checks.bond_american import csa_bond
from shearcli.models.checks.torsion.american import CsaTruss
from shearcli.models.codes import general_method as method
from shearcli.models.codes.american import AMERICAN_COVERS, LEAST_LAMBDA, gross_shear
from shearcli.models.codes.american_bending import BlockBending
from shearcli.models.codes.common import code_model
from shearcli.models.codes.general_method import GeneralMember
from shearcli.models.design_code import STRENGTH_I, DesignCode
from shearcli.models.model import Resistance

CODE = "CSA A23.3"


class CsaBending(BlockBending):
    """The resistance to bending by CSA A23.3, 10.1 and 18.6."""

    source = f"{CODE}, 10.1 and 18.6"

    @cached_property
    def crushing_strain(self) -> Array:
        """The strain at which the concrete crushes, 0.0035."""
        return self.m.constant("ε_cu", 0.0035, "", "Crushing strain", f"{CODE}, 10.1.3")

    def block(self) -> tuple[Array, Array]:
        """The depth of the rectangular block over x, and its factored stress in MPa: 10.1.7."""
        m, source = self.m, f"{CODE}, 10.1.7"
        depth = m.step("β_1", 0.97 - 0.0025 * m.f, "", "Relative depth of the block", source)
        stress = (0.85 - 0.0015 * m.f) * m.fcd
        return depth, m.step("σ_u", stress, "MPa", "Stress of the rectangular block", source)

    @cached_property
    def bar_modulus(self) -> Array:
        """ϕ_s E_s in MPa: the factor acts before the bars yield too, and in compression."""
        return method.own(self.m).phi_steel * self.m.Es

    def tendon_stress(self, strain: Array) -> Array:
        """The elastic stress of bonded tendons in MPa, times ϕ_p."""
        return method.own(self.m).phi_tendons * super().tendon_stress(strain)

    def tension(self, x: Array) -> tuple[Array, Array]:
        """The forces in bars and tendons in N, with ϕ_p on unbonded tendons too."""
        m, (bars, tendons) = method.own(self.m), super().tension(x)
        return bars, np.where(m.has_bonded_tendons, tendons, m.phi_tendons * tendons)

    @cached_property
    def prestress(self) -> Array:
        """The tendons' effective stress in MPa, times ϕ_p."""
        return method.own(self.m).phi_tendons * self.m.P / self.m.Ap

    @cached_property
    def development(self) -> Array:
        """l_d = 0.145 (f_pr − 0.67 f_pe) d_b, over a transfer length of 50 d_b: 12.9.1."""
        stress = (self.full_stress - 0.67 * self.prestress) / method.own(self.m).phi_tendons
        return self._in_transfer_lengths(0.145 * stress / 50, "12.9.1")


class CsaMember(GeneralMember):
    """A beam under the general method of CSA A23.3."""

    code, most_web_stress, most_strain, f_limit = CODE, 500, 0.003, 80
    bending = CsaBending
    clauses = {  # noqa: RUF012
        "lambda": "8.6.5",
        "torsion": "11.2.9.1",
        "T_links": "11.3.10.3",
        "T_bars": "11.3.10.6",
        "T_struts": "11.3.10.4",
        "tie": "11.3.9",
        "minimum": "11.2.8.2",
        "f_yt": "8.5.1",
        "d_v": "3.2",
        "V_max": "11.3.3",
        "V_c": "11.3.4",
        "V_s": "11.3.5",
        "strain": "11.3.6.4",
    }

    def _phi(self, symbol: str, value: float, what: str) -> Array:
        value = value if self.basis.design else 1
        return self.constant(symbol, value, "", f"Resistance factor for {what}", f"{CODE}, 8.4")

    @cached_property
    def phi_concrete(self) -> Array:
        """Resistance factor for concrete: 0.65, or 1 on the mean basis."""
        return self._phi("ϕ_c", 0.65, "concrete")

    @cached_property
    def phi_steel(self) -> Array:
        """Resistance factor for bars and stirrups: 0.85, or 1 on the mean basis."""
        return self._phi("ϕ_s", 0.85, "bars")

    @cached_property
    def phi_tendons(self) -> Array:
        """Resistance factor for tendons: 0.9, or 1 on the mean basis."""
        return self._phi("ϕ_p", 0.9, "tendons")

    @cached_property
    def V_p_net(self) -> Array:
        """The V_p in N that is taken off the shear for the strain: here the factored one."""
        return self.V_p_r

    def lambda_of(self, density: Array) -> Array:
        """The lightweight factor λ for a density in kg/m³: 1, 0.85 or 0.75."""
        return np.where(density > 2150, 1, np.where(density > 1850, 0.85, LEAST_LAMBDA))

    @cached_property
    def fcd(self) -> Array:
        """The factored strength of the concrete, ϕ_c f'c, in MPa."""
        return self.step(Symbol.f_cd, self.phi_concrete * self.f)

    @cached_property
    def fyd(self) -> Array:
        """The factored strength of the bars in MPa, with f_y at most 500."""
        stress = self.phi_steel * np.minimum(self.beams["fy"], self.most_web_stress)
        return self.step("f_yd", stress, "MPa", "Design strength of the bars", self.cite("f_yt"))

    @cached_property
    def fpd(self) -> Array:
        """The factored strength of the tendons, ϕ_p f_pu, in MPa."""
        return self.phi_tendons * self.fpu

    @cached_property
    def unit_shear(self) -> Array:
        """The nominal V_c for β = 1, in N, with √f'c at most 8."""
        return self.lam * np.minimum(np.sqrt(self.f), 8) * self.bw_net * self.d_v

    @cached_property
    def least_stirrups(self) -> Array:
        """The least A_v/s in mm²/mm, by 11.2.8.2."""
        least = 0.06 * np.sqrt(self.f) * self.bw_built / self.fyt
        return self.step("a_w,min", least, "mm²/mm", "Least stirrups", self.cite("minimum"))

    @cached_property
    def deep_span(self) -> Array:
        """2 h in mm, or 2 d without h: a load nearer the support calls for struts and ties."""
        return 2 * self.beams.get("h", self.d)

    @cached_property
    def crack_spacing(self) -> Array:
        """The equivalent crack spacing s_ze in mm; 300 with the minimum of stirrups."""
        spacing = self.beams.full(np.nan)
        if not self.has_minimum.all():
            # From 60 MPa the crack begins to run through the aggregate.
            size = self.dg * np.clip((70 - self.f) / 10, 0, 1)
            spacing = np.maximum(35 * self.d_v / (15 + size), 0.85 * self.d_v)
        spacing = np.where(self.has_minimum, 300, spacing)
        return self.step("s_ze", spacing, "mm", "Crack spacing", self.cite("strain"))

    def strain_of(self, force: Array) -> Array:
        """The strain ε_x at mid-depth under this chord force in N; 0 under compression."""
        return np.where(np.asarray(force) > 0, force / (2 * self.chord_stiffness), 0)

    def beta_and_theta(self, strain: Array, tag: str) -> tuple[Array, Array]:
        """β, and θ in degrees, from the strain ε_x at mid-depth: 11.3.6.4."""
        source, under = self.cite("strain"), method.title_end(tag)
        symbol = f"ε_x,{tag[1:]}" if tag else Symbol.epsilon_x
        strain = self.step(symbol, strain, "", f"Strain at mid-depth{under}", source)
        beta = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + self.crack_spacing)
        return self._named(beta, 29 + 7000 * strain, tag)

    def twisted_shear(self, V: Array, twist: Array) -> Array:
        """V_p plus the term of 11.3.10.5 that takes the place of V_f − V_p, in N."""
        return np.sqrt((V - self.V_p_r) ** 2 + (0.9 * twist) ** 2) + self.V_p_r

    def chord_force(self, V: Array, V_s: Array, cot: Array, twist: Array | None = None) -> Array:
        """The last term of 11.3.9.2 or, with a torque, that of 11.3.10.6, in N."""
        shear: Array = np.abs(V - self.V_p_r) - 0.5 * np.minimum(V_s, V)
        if twist is not None:
            shear = np.sqrt(np.maximum(shear, 0) ** 2 + (0.45 * twist) ** 2)
        return shear * cot

    def chord_factors(self) -> tuple[Array, Array | float]:
        """1/d_v and 0.5."""
        return 1 / self.d_v, 0.5

    def widest(self, V: Array) -> Array:
        """The largest spacing of the stirrups in mm, which halves under a high shear V."""
        high = 0.125 * self.lam * self.fcd * self.bw_net * self.d_v + self.V_p_r
        return np.where(high < V, 0.5, 1) * np.minimum(0.7 * self.d_v, 600)


def _threshold_torsion(member: Member) -> Array:
    m = method.own(member)
    stress = 0.38 * m.lam * m.phi_concrete * np.minimum(np.sqrt(m.f), 8)
    prestress = m.phi_tendons * m.P_x / m.Ac if m.axial else 0  # an axial force only lowers it
    return 0.25 * m.cracking_torque(stress, np.minimum(m.sigma_n, prestress))


def _resist(m: CsaMember) -> Resistance:
    state = method.at_failure(m)
    return method.resistance(m, state, np.where(m.h > 750, 0, state.V_c + m.V_p_r))


MODELS = (
    code_model(
        "csa-a23.3",
        "CSA A23.3, general method",
        f"{CODE}, 11.3",
        scope="Steel-reinforced or prestressed beams; axial force; lightweight concrete",
        needs="bw, d, fck, As; a, or M_Ed with V_Ed",
        member=CsaMember,
        check=method.check_section,
        resist=_resist,
        covers=AMERICAN_COVERS,
        load=gross_shear,
        control=lambda m: method.own(m).d_v,
        guards=method.GUARDS,
        detailing=method.detailing,
        crack_rule=method.CRACK,
        code=DesignCode(
            *("csa", STRENGTH_I, CsaBending, method.tie_forces, _threshold_torsion),
            bond=csa_bond,
            torsion=CsaTruss,
            own_factors=True,
        ),
    ),
)
