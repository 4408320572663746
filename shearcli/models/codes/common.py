"""What the codes share: their scope and their materials. N and mm."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np

from shearcli.beams import Array, Feature, Mask, Member, Note, Symbol
from shearcli.models.guarding import Cap, Guard
from shearcli.models.guards import TRANSFER_NO_GAIN
from shearcli.models.model import Model, Resistance, net_shear
from shearcli.models.support import code_distance

M = TypeVar("M", bound=Member)

COVERS = frozenset(
    {
        Feature.STIRRUPS,
        Feature.INCLINED,
        Feature.BENT,
        Feature.STRENGTHENED,
        Feature.NON_SLENDER,
        Feature.SFRC,
        Feature.CORROSION,
    }
    | {Feature.PRESTRESS, Feature.COMPRESSION, Feature.TENSION}
)
# γ_P = 1: EN 1992-1-1:2004, 2.4.2.2, and the Model Code likewise.
_UNFACTORED_PRESTRESS = partial(net_shear, helping=1, harming=1)


class CodeMember(Member):
    """A beam with the quantities that every design code uses."""

    takes_deck_concrete = False  # their rules for shear are those of the web

    @cached_property
    def P_x(self) -> Array:
        """The prestress that has reached the section, along the axis, in N."""
        if not self.has(Feature.PRESTRESS):
            return self.beams.full(0)
        force = self.alpha_l * self.P * np.cos(np.radians(self.beams.get("delta_p", 0)))
        return self.step("P_x", force, "N", "Prestress along the axis, at the section")

    @cached_property
    def sigma_n(self) -> Array:
        """Mean axial stress in MPa; unlike σ_cp of the mechanical models, negative in tension."""
        if not self.axial:
            return self.beams.full(0)
        stress = (self.P_x + self.N) / self.Ac
        return self.step("σ_n", stress, "MPa", "Mean axial stress, compression positive")

    @property
    def axial(self) -> bool:
        """Whether the group has prestress or an axial force."""
        return self.has(Feature.PRESTRESS, Feature.COMPRESSION, Feature.TENSION)

    @cached_property
    def e_p(self) -> Array:
        """Eccentricity of the tendons in mm, from the centroid towards the tension face."""
        return self.step("e_p", self.dp - self.y_top, "mm", "Eccentricity of the tendons")

    @cached_property
    def z(self) -> Array:
        """The lever arm 0.9 d, in mm."""
        return self.step(Symbol.z, 0.9 * self.d)

    @cached_property
    def q(self) -> Array:
        """The stirrups' force (A_sw/s) f_ywd in N/mm. No code counts the strips that `q_w` has."""
        return self.step("q", self.Asw_s * self.fywd, "N/mm", "Force of the stirrups per length")

    @property
    def has_truss(self) -> bool:
        """Whether the group has stirrups or bent-up bars."""
        return self.has(Feature.STIRRUPS, Feature.BENT)

    @cached_property
    def cot_alpha_struts(self) -> Array:
        """cot α for the crushing of the struts: that of the stirrups, or 0 with bent-up bars."""
        return self.beams.full(0) if self.has(Feature.BENT) else self.cot_alpha

    @cached_property
    def moment_given(self) -> Mask:
        """Rows that give M_Ed and a V_Ed other than 0, and so a ratio M/V."""
        return self.beams.given("M_Ed") & (np.abs(np.asarray(self.beams["V_Ed"])) > 0)

    @cached_property
    def arm(self) -> Array:
        """M/V in mm, which stays the same as the load grows. NaN where the row cannot give it."""
        self.note(Note.MOMENT_FROM_SPAN, ~self.moment_given & (not self.has(Feature.NO_SPAN)))
        # At d from the load, but no nearer the support than the middle of a short span.
        a = self.a_given
        # A moment with no shear gives no ratio.
        if (assumed := ~self.has_span & self.has_actions & ~self.moment_given).any():
            self.note(Note.SHEAR_SPAN_ASSUMED, assumed)
            a = np.where(assumed, self.a_assumed, a)
        arm = np.maximum(a - self.d, a / 2)
        if self.moment_given.any():
            # 1 mm keeps a point of zero moment from dividing by zero.
            given = np.maximum(np.abs(self.beams["M_Ed"] / self.beams["V_Ed"]), 1)
            arm = np.where(self.moment_given, given, arm)
        return self.step(Symbol.a_M, arm)

    @cached_property
    def point_load(self) -> Mask:
        """Rows with a point load. A shear span taken from `span` stands for a distributed one."""
        return self.beams.given("a", "a_d")


class EuropeanMember(CodeMember):
    """A beam with the materials of EN 1992-1-1:2004, Table 3.1, as in Model Code 2010."""

    materials_source = "EN 1992-1-1:2004, Table 3.1"

    def fct_formula(self) -> Array:
        """Mean tensile strength f_ctm in MPa, from f_ck."""
        fck = self.f if self.basis.design else np.maximum(self.f - 8, 1)
        return np.where(fck <= 50, 0.3 * np.cbrt(fck) ** 2, 2.12 * np.log(1 + (fck + 8) / 10))

    @cached_property
    def fctk(self) -> Array:
        """Tensile strength in MPa: the 5 % fractile on the design basis, else the mean."""
        if not self.basis.design:
            return self.fct
        title = "Characteristic tensile strength"
        return self.step("f_ctk", 0.7 * self.fct, "MPa", title, self.materials_source)

    def national(self, name: str, recommended: Array | float, **known: Array) -> Array | float:
        """The value of a parameter of EN 1992-1-1:2004: here always `recommended`.

        `NationalMember` overrides this to read the annex.
        """
        return recommended

    @cached_property
    def few_stirrups(self) -> Mask:
        """Rows below ρ_w = 0.08 √f_ck/f_yk, the minimum of both Eurocodes and the Model Code."""
        strength = self.Asw_s * self.beams.get("fyw", 0) / (self.bw_built * self.sin_alpha)
        return strength < 0.08 * np.sqrt(self.f)

    @cached_property
    def widest(self) -> Array | float:
        """The largest spacing of the stirrups that the code allows, in mm."""
        return self.national("s_max", 0.75 * self.d * (1 + self.cot_alpha))

    def note_detailing(
        self, why: str, truss: Resistance | None = None, alone: Array | float = 0
    ) -> None:
        """Notes the rows that break the detailing rules of EN 1992-1-1:2004, 9.2.2.

        `why` is added to the note for too few stirrups. With bent-up bars and a `truss`, the links
        must also carry their share of any load above `alone`, the resistance of the concrete alone.
        """
        self.note(Note.FEW_STIRRUPS, self.few_stirrups, why)
        self.note(Note.SPACING_EXCEEDED, self.beams["s"] > self.widest)
        if not self.has(Feature.BENT):
            return
        cot = 1 / np.tan(self.alpha_bent)
        widest = self.national("s_bent_max", 0.6 * self.d * (1 + cot), cot_alpha_bent=cot)
        self.note(Note.SPACING_EXCEEDED, self.beams["s_bent"] > widest)
        if truss is not None and truss.V_su is not None:
            share = self.basis.annex.number("beta_3") if self.basis.annex else None
            load = np.fmin(np.abs(self.beams["V_Ed"]), truss.V_Rd)
            links = truss.V_su - (0 if truss.V_bent is None else truss.V_bent)
            few = links < (0.5 if share is None else share) * load - 1
            self.note(Note.FEW_LINKS, few & np.asarray(load > alone))


def higher(first: Resistance, second: Resistance) -> Resistance:
    """The better of two checks, either of which satisfies the code."""
    wins = np.asarray(second.V_Rd > first.V_Rd)
    governing = [*first.governing, *((name, wins & rows) for name, rows in second.governing)]
    return replace(first, V_Rd=np.maximum(first.V_Rd, second.V_Rd), governing=governing)


def concrete_alone(m: Member, concrete: Resistance) -> Resistance:
    """Records that the concrete carries the whole resistance, and returns that resistance."""
    m.share(Symbol.V_chord, concrete.V_Rd, "Carried by the concrete")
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
    load: Callable[[Member], Array | None] = _UNFACTORED_PRESTRESS,
    control: Callable[[Member], Array] = code_distance,
    guards: tuple[Guard | Cap, ...] = (),
    **more: Any,
) -> Model:
    """A registry entry whose functions take the code's own kind of member.

    `more` holds further fields of `Model`.
    """

    def own(m: Member) -> M:
        assert isinstance(m, member)
        return m

    def resist_unstrengthened(m: Member) -> Resistance:
        m.note(Note.STRENGTHENING_IGNORED, m.has(Feature.STRENGTHENED))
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
        guards=(TRANSFER_NO_GAIN, *guards),
        load=load,
        control=control,
        uses_span=False,
        **more,
    )
