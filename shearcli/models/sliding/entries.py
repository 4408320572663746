"""The two sliding models as the registry sees them: their scope, checks and guards."""

from dataclasses import replace

from shearcli.beams import COLUMNS, Feature, Member
from shearcli.models.model import Model, require_beam
from shearcli.models.sliding import analytical, guards, numerical
from shearcli.models.sliding.beam import PAPER, sliding_plane
from shearcli.models.sliding.curve import check_curves

DEEPEST = 2000  # d in mm, without stirrups: no test is deeper, and the size effect is too weak


def _check(m: Member) -> None:
    require_beam(m)
    m.require("h", why="the crack runs through the whole depth")
    m.require("fy", why="the bars may yield before the concrete slides")
    if not m.has(Feature.STIRRUPS):
        m.refuse(m.ds > DEEPEST, f"without stirrups the sliding models cover d up to {DEEPEST} mm")
    least = COLUMNS["friction"].low
    text = f"is missing, and its default is below {least} for this cohesion or fct: give friction"
    m.outcome.invalid(sliding_plane(m.scratch())[1] < least, "friction", text)


def _check_numerical(m: Member) -> None:
    _check(m)
    check_curves(m)
    bars = m.beams.given("As_comp")
    m.require("d_comp", rows=bars, why="for the compression bars")
    text = "is not less than d: measure it from the compressed face"
    m.outcome.invalid(bars & (m.beams["d_comp"] >= m.ds), "d_comp", text)


_SHARED_GUARDS = (guards.FLANGE_WIDTH_CAPPED, guards.FIBRE_STRESS_CAPPED)
_ANALYTICAL = Model(
    "sliding",
    "Sliding along the critical crack, analytical",
    PAPER,
    "Rectangular, T or I beams of fibre concrete, with or without vertical stirrups",
    "bw, h, d, a, fck, As, fy; sigma_tu, or Vf, lf and df",
    frozenset({Feature.STIRRUPS, Feature.FIBRES, Feature.SFRC, Feature.NON_SLENDER}),
    _check,
    analytical.resist,
    guards=(guards.STIRRUPS_MISSED, *_SHARED_GUARDS, guards.FLEXURE_CAPPED),
)

MODELS = (
    _ANALYTICAL,
    replace(
        _ANALYTICAL,
        name="sliding-numerical",
        title="Sliding along the critical crack, numerical",
        needs="bw, h, d, a, fck, As, fy; stress_crack, sigma_tu, or Vf, lf and df",
        check=_check_numerical,
        resist=numerical.resist,
        guards=_SHARED_GUARDS,
    ),
)
