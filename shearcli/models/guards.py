"""The guards that beam models share. Each is one entry: note, reason, rows and change."""

from collections.abc import Callable, Mapping

import numpy as np

from shearcli.beams import Array, Beams, Feature, Mask, Member, Outcome
from shearcli.beams.member import ASSUMED_SPAN, SLENDER
from shearcli.models.guarding import Change, Guard

WIDEST_SPACING = 1.6  # times d_s
SAME_SPAN = 0.1  # the share by which M/V may differ from a and still be the same
DAMAGE = ("loss_As", "loss_Asw", "loss_Ap", "spalling")
_STIRRUPS = ("Asw", "rho_w", "Asw_s")


def _given(*names: str, test: Callable[[Member], Mask]) -> Callable[[Member, Outcome], Mask]:
    """Rows that give one of these columns and meet `test`, which most files never need."""

    def rows(m: Member, _: Outcome) -> Mask:
        given = m.beams.given(*names)
        return given & np.asarray(test(m)) if m.beams.any(*names) else given

    return rows


def _blank(*names: str) -> Change:
    return lambda _: dict.fromkeys(names, np.nan)


def _span(length: Callable[[Member], Array]) -> Change:
    def change(m: Member) -> Mapping[str, Array | float]:
        return {"a": m.step("a_g", length(m), "mm", "Shear span under the guard"), "a_d": np.nan}

    return change


def _slender_span(m: Member) -> Mapping[str, Array]:
    """Lengthens `span` to give a = 2.5 d. A typed `a` would stand for a point load."""
    span = m.beams["span"] * SLENDER * m.d / m.a_from_span
    return {"span": m.step("L_g", span, "mm", "Span that gives a = 2.5 d, under the guard")}


def too_wide(m: Member, spacing: str) -> Mask:
    """Rows whose `spacing` column exceeds 1.6 d_s, so that a crack can miss every stirrup."""
    return np.asarray(m.beams[spacing] > WIDEST_SPACING * m.ds) & ~m.beams.given("c1")


def _any_too_wide(m: Member) -> Mask:
    stirrups = too_wide(m, "s") & m.beams.given(*_STIRRUPS)
    return stirrups | (too_wide(m, "s_ext") & m.beams.given("Asw_ext"))


def _without_wide_stirrups(m: Member) -> Mapping[str, Array]:
    spacings = dict.fromkeys(_STIRRUPS, "s") | {"Asw_ext": "s_ext"}
    return {
        name: np.where(too_wide(m, spacing), np.nan, np.asarray(m.beams[name]))
        for name, spacing in spacings.items()
    }


def bent_bars_too_wide(m: Member) -> Mask:
    """Rows whose bent-up bars are so far apart that a crack at 45° can pass between two."""
    reach = 0.9 * m.ds * (1 + 1 / np.tan(np.radians(m.beams.get("alpha_bent", 45))))
    return np.asarray(m.beams["s_bent"] > reach) & m.beams.given("Asb")


def counted_web_steel(m: Member) -> Beams:
    """The beams without the stirrups and bent-up bars that the guards leave out."""
    if not m.basis.guards:
        return m.beams
    Asb = np.where(bent_bars_too_wide(m), np.nan, np.asarray(m.beams["Asb"]))
    return m.beams.replace(**_without_wide_stirrups(m), Asb=Asb)


def _flange_in_doubt(m: Member, hogging: Mask | bool = False) -> Mask:
    """Hogging rows with a flange b that may be in tension, since they give no b_tens."""
    hogging = hogging | m.beams.chose("support", "hogging", "cantilever")
    return m.has_flange & hogging & ~m.beams.given("b_tens")


def _short_distributed(m: Member) -> Mask:
    """Short rows under a distributed load, once any flange in doubt has been left out."""
    return m.non_slender & ~m.beams.given("a", "a_d") & ~_flange_in_doubt(m)


def _transferred(m: Member) -> Mapping[str, Array | float]:
    force = m.step("P_g", m.alpha_l * m.beams["P"], "N", "Prestress transferred at the section")
    return {"P": np.where(np.asarray(force) > 0, force, np.nan), "alpha_l": 1}


NO_ARCH_ACTION = Guard(
    "no-arch-action",
    "A shear span taken from span was raised to 2.5 d: a distributed load forms no arch.",
    _given("span", test=_short_distributed),
    _slender_span,
    excuses=Feature.NON_SLENDER,
    remedy="give a for a point load",
)
HOGGING_FLANGE_IGNORED = Guard(
    "hogging-flange-ignored",
    "The flange of a hogging section may be in tension and was left out. Give b_tens to confirm"
    " that b is the compressed face.",
    _given("b", test=lambda m: _flange_in_doubt(m, np.asarray(m.beams["M_Ed"]) < 0)),
    _blank("b", "hf"),
    excuses=Feature.NON_SLENDER,
    remedy="give b_tens to confirm the compressed face",
)
STIRRUPS_IGNORED = Guard(
    "stirrups-ignored",
    "Stirrups or strips spaced wider than 1.6 d count as none: a crack can pass between them.",
    _given(*_STIRRUPS, "Asw_ext", test=_any_too_wide),
    _without_wide_stirrups,
    remedy="check the spacing",
)
BENT_BARS_MISSED = Guard(
    "bent-bars-missed",
    "Bent-up bars spaced wider than 0.9 d (1 + cot α) count as none: a crack can pass between"
    " them.",
    _given("s_bent", test=bent_bars_too_wide),
    _blank("Asb"),
    remedy="check s_bent",
)
# For the models that multiply the gain from the arch by that from a deeper chord.
GAINS_NOT_COMBINED = Guard(
    "gains-not-combined",
    "A short span under compression gets the gain from its arch or that from the compression,"
    " whichever is larger. Tests do not bear out both at once.",
    _given("P", "N_Ed", test=lambda m: m.non_slender & (m.F > 0)),
    _blank("P", "N_Ed"),
    or_else=_span(lambda m: SLENDER * m.d),
    bound=True,
)
_CONTRADICTED = (
    "The short shear span is contradicted by M_Ed/V_Ed or by span, and the longer one was used."
)
ARCH_AGAINST_SPAN = Guard(
    "arch-contradicted",
    _CONTRADICTED,
    _given(
        "span", test=lambda m: m.non_slender & m.beams.given("a", "a_d") & m.beams.given("support")
    ),
    _blank("a", "a_d"),
    remedy="give a or span, not both",
)
ARCH_AGAINST_MOMENT = Guard(
    "arch-contradicted",
    _CONTRADICTED,
    _given(
        "M_Ed", test=lambda m: m.non_slender & (m.moment_over_shear > (1 + SAME_SPAN) * m.a_given)
    ),
    _span(lambda m: np.minimum(m.moment_over_shear, ASSUMED_SPAN[1] * m.d)),
    remedy="check a against M_Ed/V_Ed",
)
_PARTLY_TRANSFERRED = _given("alpha_l", test=lambda m: (m.alpha_l < 1) & m.beams.given("P"))
PARTIAL_TRANSFER = Guard(
    "partial-transfer",
    "Only the prestress that has reached the section, α_l P, was counted.",
    _PARTLY_TRANSFERRED,
    _transferred,
)
# For the design codes, in which a prestress that outweighs the moment can lower the resistance.
TRANSFER_NO_GAIN = Guard(
    "transfer-no-gain",
    "The section would come out stronger with part of its prestress than with all of it, so the"
    " result for all of it was used.",
    _PARTLY_TRANSFERRED,
    lambda _: {"alpha_l": 1},
    bound=True,
)
MODULUS_NO_GAIN = Guard(
    "modulus-no-gain",
    "Ec is below the formula's modulus and would raise the result, so the formula's was used.",
    _given("Ec", test=lambda m: m.beams["Ec"] < m.Ec_formula()),
    _blank("Ec"),
)
DAMAGE_NO_GAIN = Guard(
    "damage-no-gain",
    "The damaged beam would come out stronger than the sound one, so the sound one's result"
    " was used.",
    lambda _, outcome: outcome.where("feature", Feature.CORROSION),
    _blank(*DAMAGE),
    bound=True,
    remedy="the beam as built must be within the model's scope too",
)

# A row that a later guard changes goes through the earlier ones, which it may newly need.
GUARDS = (
    NO_ARCH_ACTION,
    HOGGING_FLANGE_IGNORED,
    STIRRUPS_IGNORED,
    BENT_BARS_MISSED,
    ARCH_AGAINST_SPAN,
    ARCH_AGAINST_MOMENT,
    PARTIAL_TRANSFER,
    MODULUS_NO_GAIN,
    DAMAGE_NO_GAIN,
)
