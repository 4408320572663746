"""Fills in what a standard section and its strands stand for."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from shearcli.beams import Array, Beams
from shearcli.members.decks.prestress import TRANSFER
from shearcli.read.decks.shapes import Shape, shape_key
from shearcli.read.decks.strands import GRADE_270, strands_in


def _looked_up(
    beams: Beams, name: str, read: Callable[[str], Sequence[float] | None], count: int
) -> Array:
    """`count` figures for each row's text in a column, as rows; NaN where it has none."""
    none = count * [np.nan]
    table = [*(read(text) or none for text in beams.texts.get(name, ())), none]
    return np.array(table, dtype=float)[np.nan_to_num(beams[name], nan=-1).astype(np.intp)].T


def with_section(beams: Beams, shapes: Mapping[str, Shape]) -> Beams:
    """The beams with `slab`, and with the sizes that their shape or their kind of deck implies."""
    slab, adjacent = (beams.chose("deck_type", kind) for kind in ("slab", "adjacent-box"))

    def figures(text: str) -> Sequence[float] | None:
        shape = shapes.get(shape_key(text))
        return shape[1:] if shape else None

    depth, web, bottom, thickness, top, area, inertia, centroid, box_top = _looked_up(
        beams, "girder_shape", figures, len(Shape._fields) - 1
    )
    # The tops of adjacent boxes are the slab, with any topping.
    lid = np.where(adjacent, box_top, np.nan)
    t = np.where(np.isnan(lid), beams["hf"], np.nan_to_num(beams["hf"]))
    width = beams.get(
        "b_tens", np.where(adjacent & np.isnan(bottom), beams["girder_spacing"], bottom)
    )
    return beams.replace(
        slab=np.where(slab, 0, t),
        hf=np.where(slab, np.nan, t + np.nan_to_num(lid)),
        h=beams.get("h", np.where(slab, beams["hf"], depth + t)),
        bw=beams.get("bw", np.where(slab, beams["b"], web)),
        b=np.where(slab, np.nan, beams["b"]),
        b_tens=width,
        h_tens=beams.get("h_tens", thickness),
        girder_spacing=beams.get("girder_spacing", np.where(adjacent, width, np.nan)),
        shape_depth=depth,
        shape_web=web,
        shape_top=top,
        shape_area=area,
        shape_inertia=inertia,
        shape_centroid=centroid,
        shape_lid=box_top,
    )


def with_strands(beams: Beams) -> Beams:
    """The beams with the Ap and transfer length of their strands; of Grade 250 without fpu."""
    if not beams.any("strands"):
        return beams
    count, diameter, strong, weak = _looked_up(beams, "strands", strands_in, 4)
    area = np.where(beams["fpu"] >= GRADE_270, strong, weak)
    return beams.replace(
        Ap=beams.get("Ap", count * area),
        transfer_length=beams.get("transfer_length", TRANSFER * diameter),
        strand_count=count,
        strand_area=area,
        strand_diameter=diameter,
    )
