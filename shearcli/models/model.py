"""What a model declares, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Feature, Mask, Member, Note
from shearcli.beams.basis import PARTIAL_FACTORS
from shearcli.beams.member import TOLERANCE
from shearcli.models.crack_rule import USUAL_CRACK, CrackRule
from shearcli.models.design_code import NO_CODE, DesignCode, TieForces, code_named_by
from shearcli.models.flexure import Bending
from shearcli.models.guarding import Cap, Guard

SHORTEST = 0.25  # a/d
Governing = Sequence[tuple[str, Mask | bool]]


@dataclass(frozen=True)
class Resistance:
    """What a model returns, in N. A later entry of `governing` overrides an earlier one."""

    V_Rd: Array
    governing: Governing
    V_cu: Array | None = None
    V_su: Array | None = None
    V_Rd_max: Array | None = None
    source: str = ""  # of the equation for V_Rd
    V_bent: Array | None = None  # the part of V_su that bent-up bars carry

    def limited(self, limit: Array, mechanism: str) -> "Resistance":
        """The lower of V_Rd and `limit`, governed by `mechanism` where that is `limit`."""
        governing = [*self.governing, (mechanism, limit < self.V_Rd)]
        return replace(self, V_Rd=np.minimum(self.V_Rd, limit), governing=governing)


class Detail(NamedTuple):
    """A step that --detail writes as a column."""

    symbol: str
    column: str
    unit: str  # as written: kN, kNm, mm, mm², MPa, ° or none
    help: str


def net_shear(m: Member, helping: float = 0.9, harming: float = 1.1) -> Array | None:
    """V_Ed less V_p, with the worse of its factors. None where no row gives V_p."""
    beams = m.beams
    if not beams.any("V_p"):
        return None
    low, high = (helping, harming) if m.basis.design else (1, 1)
    gross, V_p = np.abs(beams["V_Ed"]), beams["V_p"]
    least = low * m.alpha_l * (1 - beams.get("loss_Ap", 0)) * V_p
    net = np.maximum(np.abs(gross - least), np.abs(gross - high * V_p))
    net = m.step("V_net", net, "N", "Shear less the vertical component of the prestress")
    m.note(Note.GROSS_SHEAR, beams.given("V_p"))
    return net if beams.given("V_p").all() else np.where(beams.given("V_p"), net, beams["V_Ed"])


@dataclass(frozen=True)
class Model:
    """A model of shear resistance: its scope, its equations, and the code that it belongs to."""

    name: str
    title: str
    source: str
    scope: str  # in words, for `shear models`
    needs: str  # the columns, in words
    covers: frozenset[str]  # a row with any other feature is not-applicable
    check: Callable[[Member], None]  # calls require and refuse; those rows never reach `resist`
    resist: Callable[[Member], Resistance]
    member: type[Member] = Member
    notes: Mapping[str, str] = field(default_factory=dict)  # its own codes, explained
    mechanisms: Mapping[str, str] = field(default_factory=dict)
    details: Sequence[Detail] = ()
    # Notes of its own guards that change an input, and so obey Member.guarding_inputs.
    input_guards: Sequence[str] = ()
    guards: Sequence[Guard | Cap] = ()  # its own, beside those of every beam model
    # The shear to set against V_Rd; None where that is V_Ed on every row.
    load: Callable[[Member], Array | None] = net_shear
    # From a direct support to the control section; None checks every station with its own shear.
    control: Callable[[Member], Array] | None = None
    uses_span: bool = True  # False if M_Ed/V_Ed takes the place of a
    # The rows whose bent-up bars count, if it covers them.
    bent_bars: Callable[[Member], Mask] = lambda m: m.beams.given("s_bent")
    takes_annex: bool = False
    # The least A_sw/s and the widest spacing, for `design`; None takes those of EN 1992-1-1.
    detailing: Callable[[Member], tuple[Array, Array]] | None = None
    # A bending, tie or torsion_limit given here replaces that of `code`.
    bending: type[Bending] | None = None
    tie: Callable[[Member], TieForces] | None = None
    crack: Callable[[Member], Array] | None = None  # cot θ of its critical crack, for the tie
    torsion_limit: Callable[[Member], Array] | None = None
    code: DesignCode = NO_CODE
    factors: Sequence[str] = PARTIAL_FACTORS  # that its equations or its checks may hold
    crack_rule: CrackRule = USUAL_CRACK  # the length over which --average-stirrups takes the mean

    def __post_init__(self) -> None:
        code = code_named_by(self.source) if self.code is NO_CODE else self.code
        rules = {name: getattr(self, name) for name in ("bending", "tie", "torsion_limit")}
        given = {name: rule for name, rule in rules.items() if rule}
        object.__setattr__(self, "code", replace(code, **given))

    @property
    def factors_used(self) -> set[str]:
        """The partial factors of a run that can change this model's results."""
        unused = set() if Feature.FRP in self.covers else {"gamma_frp"}
        return set() if self.code.own_factors else set(self.factors) - unused


def require_beam(m: Member, *, steel: bool = True, span: bool = True) -> None:
    """What every beam model needs, and the rows that none can take."""
    beams = m.beams
    axial = m.has(Feature.PRESTRESS, Feature.COMPRESSION, Feature.TENSION)
    m.require("bw", "b")
    m.require("d", rows=(beams["rho_l"] > 0) | np.isnan(m.ds))
    m.require("fck", "fcm", "fc")
    if span or axial:
        text = "is missing: give support for a shear span taken from span"
        m.outcome.invalid(m.beams.given("span") & ~m.has_span & ~m.has_actions, "support", text)
        m.require("a", "a_d", "span", rows=~m.has_actions, why="or else M_Ed with V_Ed")
    if axial:
        m.require("h", why="with prestress or axial force")
    unbonded = ~m.bonded & (m.P > 0)
    m.require("dp", rows=unbonded & ~m.has_bars)
    none = ~(m.has_bars | m.has_bonded_tendons | unbonded)
    stated = beams.given("As", "rho_l", "Ap") | (beams["loss_As"] == 1)
    m.outcome.invalid(
        none & stated, "As", "leaves no tension bars or tendons: check it and the losses"
    )
    if steel or axial:
        m.require("As", "rho_l", "Ap", rows=none & ~stated)
    reason = "a/d is below 0.25: check it as a corbel or a bearing"
    m.refuse(m.a_given / m.d < SHORTEST - TOLERANCE, reason)
    if axial:
        m.refuse(m.sigma_cp >= m.fcd, "the axial stress reaches f_cd: the section is crushed")
    if m.has(Feature.TENSION):
        tendons = np.where(m.has_bonded_tendons, np.maximum(m.Ap * m.fpd, m.P), m.P)
        capacity = np.where(m.has_bars, m.As * m.fyd, 0) + tendons
        # With a moment, the check of bending sees how the two faces share the tension.
        capacity += np.where(m.has_other_bars & beams.given("M_Ed"), m.As_other * m.fyd, 0)
        m.refuse(capacity < -m.N, "the axial tension exceeds what the bars and tendons can carry")
        m.note(Note.TENSION_NOT_CHECKED, np.isnan(capacity) & (m.F < 0))
