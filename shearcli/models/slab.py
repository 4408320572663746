"""What the punching models share. N and mm."""

import numpy as np

from shearcli.beams import Array, Member, Note


def require_slab(m: Member) -> None:
    """Marks the slabs that lack an input that every punching model needs, or that none covers."""
    for name in ("c1", "d", "rho_l"):
        m.require(name, why="for a slab")
    m.require("fck", "fcm", "fc")
    m.outcome.invalid(m.beams["rho_l"] == 0, "rho_l", "leaves no tension bars: check it")
    m.outcome.invalid(m.beams["loss_As"] == 1, "loss_As", "leaves no tension bars: check it")
    m.refuse(m.beams["spalling"] > 0, "spalling is a loss of web width: reduce a slab's d instead")


def steel_ratio(m: Member) -> Array:
    """The slab's ratio of tension bars ρ_l after corrosion, as a fraction."""
    return m.beams["rho_l"] * (1 - m.beams.get("loss_As", 0))


def column_perimeter(m: Member) -> Array:
    """The whole perimeter of the column in mm, even where it stands at an edge."""
    c1 = m.beams["c1"]
    m.note(Note.INTERIOR_ASSUMED, ~m.beams.given("position"))
    circular = m.beams.chose("column_shape", "circular")
    m.note(Note.SQUARE_ASSUMED, ~m.beams.given("column_shape", "c2"))
    perimeter = np.where(circular, np.pi * c1, 2 * (c1 + m.beams.get("c2", c1)))
    return m.step("u_col", perimeter, "mm", "Perimeter of the column")
