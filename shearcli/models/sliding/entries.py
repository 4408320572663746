"""The two sliding models as the registry sees them: scope, notes and --detail columns."""

# ruff: noqa: E501

from dataclasses import replace

from shearcli.beams import COLUMNS, Member
from shearcli.models.model import Detail, Model, require_beam
from shearcli.models.sliding import analytical, guards, numerical
from shearcli.models.sliding.beam import PAPER, sliding_plane
from shearcli.models.sliding.curve import check_curves

DEEPEST = 2000  # d in mm, without stirrups: no test is deeper, and the size effect is too weak

NOTES = {
    "cohesion-assumed": "cohesion is blank and was taken as 1.15 f_ct.",
    "friction-assumed": "friction is blank and was taken as (0.389 f − c)/(0.25 f).",
    "bond-assumed": "A blank tau_max was taken as 2.57 √f, a blank bond_slip as 1.5 mm, or a blank bond_exponent as 0.3.",
    "bar-diameter-assumed": "bar_diameter is blank and was taken as 20 mm.",
    "tension-chord-assumed": "A_ct is blank and was taken as b_w min(2 (h − d), h/2).",
    "cracking-stress-assumed": "The fibres carry over 0.9 f_ct, so the crack spacing was found with f_ct − f_pc = 0.1 f_ct.",
    "stirrup-diameter-assumed": "stirrup_diameter is blank and was found from Asw with two legs or, without Asw, taken as 10 mm.",
    "stirrups-smeared": "s is blank, so the stirrups were taken as closely spaced.",
    "compression-bars-ignored": "The model leaves the compression bars out; sliding-numerical counts them.",
    "bars-yield": "The tension bars have yielded at the critical crack.",
    "wide-crack": "The crack opens over 2.5 mm at failure. Check that the fibres hold their stress that far.",
}

DETAILS = (
    Detail("β_cr", "crack_angle", "°", "Angle β of the critical crack"),
    Detail("d_NA", "d_NA", "mm", "Depth of the neutral axis at the critical crack"),
    Detail("θ_cr", "crack_rotation", "", "Rotation θ at failure, in radians"),
    Detail("w_D", "crack_width", "mm", "Crack width at the tension face at failure"),
    Detail("S_cr", "S_cr_used", "mm", "Crack spacing"),
    Detail("f_f", "fibre_stress", "MPa", "Constant stress in the fibres"),
    Detail("F_rt", "F_rt", "kN", "Force in the tension bars at failure"),
    Detail("F_c", "F_c", "kN", "Force in the compressed concrete at failure"),
    Detail("S_cap", "S_cap", "kN", "Sliding capacity of the compression zone"),
)


def _check(m: Member) -> None:
    require_beam(m)
    m.require("h", why="the crack runs through the whole depth")
    m.require("fy", why="the bars may yield before the concrete slides")
    if not m.has("stirrups"):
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
    frozenset({"stirrups", "fibres", "sfrc", "non-slender"}),
    _check,
    analytical.resist,
    notes=NOTES,
    mechanisms={
        "chord-crushing": "The concrete above the critical crack crushes before it slides."
    },
    details=DETAILS,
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
