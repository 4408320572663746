"""What the codes share: their scope, their materials and their words. N and mm."""

# ruff: noqa: E501

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from shearcli.beams import Array, Mask, Member
from shearcli.models.guards import TRANSFER_NO_GAIN
from shearcli.models.model import Detail, Model, Resistance, net_shear

M = TypeVar("M", bound=Member)

COVERS = frozenset(
    {"stirrups", "inclined", "strengthened", "non-slender", "sfrc", "corrosion"}
    | {"prestress", "compression", "tension"}
)
NOTES = {
    "compression-ignored": "The model cannot count this compression and leaves it out.",
    "moment-from-span": "M_Ed and V_Ed do not give M/V, which was taken as a − d, and at least a/2.",
    "spacing-exceeded": "The stirrups are spaced wider than the code allows.",
}
MECHANISMS = {
    "diagonal-tension": "The code's resistance without shear reinforcement is reached.",
    "yield-and-crushing": "The stirrups of a truss yield as its struts crush.",
    "concrete-and-stirrups": "The code's concrete and steel contributions are reached together.",
}
DETAILS = (
    Detail("z", "z", "mm", "Lever arm"),
    Detail("a_M", "M_over_V", "mm", "Moment over shear at the section checked"),
)
# γ_P = 1: EN 1992-1-1:2004, 2.4.2.2, and the Model Code likewise.
_UNFACTORED_PRESTRESS = partial(net_shear, helping=1, harming=1)


class CodeMember(Member):
    @cached_property
    def P_x(self) -> Array:
        """The prestress that has reached the section, along the axis."""
        if not self.has("prestress"):
            return self.beams.full(0)
        force = self.alpha_l * self.P * np.cos(np.radians(self.beams.get("delta_p", 0)))
        return self.step("P_x", force, "N", "Prestress along the axis, at the section")

    @cached_property
    def sigma_n(self) -> Array:
        """Unlike σ_cp of the mechanical models, this is negative under tension."""
        if not self.axial:
            return self.beams.full(0)
        stress = (self.P_x + self.N) / self.Ac
        return self.step("σ_n", stress, "MPa", "Mean axial stress, compression positive")

    @property
    def axial(self) -> bool:
        return self.has("prestress", "compression", "tension")

    @cached_property
    def e_p(self) -> Array:
        return self.step("e_p", self.dp - self.y_top, "mm", "Eccentricity of the tendons")

    @cached_property
    def z(self) -> Array:
        return self.step("z", 0.9 * self.d, "mm", "Lever arm")

    @cached_property
    def q(self) -> Array:
        """(A_sw/s) f_ywd. No code counts the external strips that `q_w` includes."""
        return self.step("q", self.Asw_s * self.fywd, "N/mm", "Force of the stirrups for each mm")

    @cached_property
    def moment_given(self) -> Mask:
        return self.beams.given("M_Ed") & (np.abs(np.asarray(self.beams["V_Ed"])) > 0)

    @cached_property
    def arm(self) -> Array:
        """M/V, which stays the same as the load grows. NaN where the row cannot give it."""
        self.note("moment-from-span", ~self.moment_given & (not self.has("no-span")))
        # At d from the load, but no nearer the support than the middle of a short span.
        a = self.a_given
        # A moment with no shear gives no ratio.
        if (assumed := ~self.has_span & self.has_actions & ~self.moment_given).any():
            self.note("shear-span-assumed", assumed)
            a = np.where(assumed, self.a_assumed, a)
        arm = np.maximum(a - self.d, a / 2)
        if self.moment_given.any():
            # 1 mm keeps a point of zero moment from dividing by zero.
            given = np.maximum(np.abs(self.beams["M_Ed"] / self.beams["V_Ed"]), 1)
            arm = np.where(self.moment_given, given, arm)
        return self.step("a_M", arm, "mm", "Moment over shear at the section checked")

    @cached_property
    def point_load(self) -> Mask:
        """A shear span taken from `span` stands for a distributed load."""
        return self.beams.given("a", "a_d")


class EuropeanMember(CodeMember):
    """The tensile strength of EN 1992-1-1:2004, Table 3.1, which Model Code 2010 shares."""

    materials_source = "EN 1992-1-1:2004, Table 3.1"

    def fct_formula(self) -> Array:
        fck = self.f if self.basis.design else np.maximum(self.f - 8, 1)
        return np.where(fck <= 50, 0.3 * np.cbrt(fck) ** 2, 2.12 * np.log(1 + (fck + 8) / 10))

    @cached_property
    def fctk(self) -> Array:
        """The 5 % fractile on the design basis, the mean on the mean basis."""
        if not self.basis.design:
            return self.fct
        title = "Characteristic tensile strength"
        return self.step("f_ctk", 0.7 * self.fct, "MPa", title, self.materials_source)

    @cached_property
    def few_stirrups(self) -> Mask:
        """Below ρ_w = 0.08 √f_ck/f_yk, the minimum of both Eurocodes and of the Model Code."""
        strength = self.Asw_s * self.beams.get("fyw", 0) / (self.bw_built * self.sin_alpha)
        return strength < 0.08 * np.sqrt(self.f)

    def note_detailing(self, why: str) -> None:
        self.note("few-stirrups", self.few_stirrups, why)
        self.note("spacing-exceeded", self.beams["s"] > 0.75 * self.d * (1 + self.cot_alpha))


def higher(first: Resistance, second: Resistance) -> Resistance:
    """The better of two checks, either of which satisfies the code."""
    wins = np.asarray(second.V_Rd > first.V_Rd)
    governing = [*first.governing, *((name, wins & rows) for name, rows in second.governing)]
    return replace(first, V_Rd=np.maximum(first.V_Rd, second.V_Rd), governing=governing)


def concrete_alone(m: Member, concrete: Resistance) -> Resistance:
    m.share("chord", concrete.V_Rd, "Carried by the concrete")
    return concrete


def code_model(
    name: str,
    title: str,
    source: str,
    *,
    scope: str,
    needs: str,
    member: type[M],
    check: Callable[[M], None],
    resist: Callable[[M], Resistance],
    covers: frozenset[str] = COVERS,
    notes: Mapping[str, str],
    mechanisms: Mapping[str, str] | None = None,
    details: Sequence[Detail] = (),
    load: Callable[[Member], Array | None] = _UNFACTORED_PRESTRESS,
) -> Model:
    """A registry entry whose functions take the code's own kind of member."""

    def own(m: Member) -> M:
        assert isinstance(m, member)
        return m

    def resist_unstrengthened(m: Member) -> Resistance:
        m.note("strengthening-ignored", m.has("strengthened"))
        return resist(own(m))

    return Model(
        name,
        title,
        source,
        scope,
        needs,
        covers,
        lambda m: check(own(m)),
        resist_unstrengthened,
        member,
        NOTES | dict(notes),
        MECHANISMS | dict(mechanisms or {}),
        (*DETAILS, *details),
        guards=(TRANSFER_NO_GAIN,),
        load=load,
        uses_span=False,
    )
