"""How long a model's shear crack is, for the mean of the stirrups that it crosses."""

from collections.abc import Callable
from typing import NamedTuple

from shearcli.beams import Array, Member, Symbol, trace

CRACK_OVER_DEPTH = 0.85  # Cladera et al. 2026, Eq. 10


class CrackRule(NamedTuple):
    """A crack's length along the beam is `depth` times `ratio`, as in z cot θ.

    Both are given sections with stirrups and no V_Ed or M_Ed. Where the angle depends on the load,
    `ratio` is that of the steepest crack.
    """

    words: str  # for the sheet
    depth: Callable[[Member], Array]
    ratio: Callable[[Member], Array]


USUAL_CRACK = CrackRule("0.85 d", lambda m: m.d, lambda m: m.beams.full(CRACK_OVER_DEPTH))


def cot_found_by(m: Member, truss: Callable[[], object]) -> Array:
    """The cot θ that `truss` names as a step of `m`, whose basis must keep the details."""
    truss()
    return m.outcome[Symbol.cot_theta]


def show_crack(m: Member, rule: CrackRule) -> None:
    """Puts the crack's length and the mean of its stirrups on the sheet of a traced row."""
    source = "the zone with the shortest crack"
    depth, ratio = (
        m.worked_out(name, trace.Label(symbol, unit, title, source))
        for name, symbol, unit, title in (
            ("crack_depth", "z_cr", "mm", "Depth that sets the crack's length"),
            ("crack_ratio", "k_cr", "", "Length of the crack over that depth"),
        )
    )
    title = "Length of the crack, centred on the station"
    m.report("l_cr", m.step("l_cr", ratio * depth, "mm", title, rule.words))
    m.report("a_w,m", m.Asw_s)
