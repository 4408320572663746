"""The drawing of a deck's cross-section, with its lanes where they are worst for one girder."""

from typing import Any

import numpy as np

from shearcli.beams.units import output_unit
from shearcli.commands.rate.deck_sheet import DeckView
from shearcli.members.decks.aashto import AashtoDeck
from shearcli.members.decks.shares import DRAWN
from shearcli.run.run import Run
from shearcli.write.documents.blocks import Figure
from shearcli.write.documents.figures import drawn

WIDTH, DEEPEST, TOP, LINE = 640, 110, 52, 42  # in the drawing's own units
Box = tuple[float, float, float, float]  # the left edge, the depth of the top, width and height


def _girder(deck: AashtoDeck, centre: float) -> list[Box]:
    """The rectangles of one girder under its slab, in mm."""
    beams = deck.beams
    sizes = (deck.bw, deck.h, deck.t, deck.bottom, beams["hf"], beams["h_tens"], beams["shape_top"])
    bw, h, t, bottom, hf, flange, top = (float(np.nan_to_num(size[0])) for size in sizes)
    boxes = [(centre - bottom / 2, h - flange, bottom, flange)]
    if deck.box[0]:
        webs = (centre - bottom / 2, centre + (bottom - bw) / 2)
        lid = max(hf - t, float(np.nan_to_num(beams["shape_lid"][0])))
        return [*boxes, (webs[0], t, bottom, lid), *((x, t, bw / 2, h - t) for x in webs)]
    return [*boxes, (centre - bw / 2, t, bw, h - t), (centre - top / 2, t, top, 0.6 * flange)]


def _concrete(deck: AashtoDeck, rated: int) -> list[tuple[Box, bool]]:
    """Each rectangle of the cross-section, and whether it belongs to the girder that is rated."""
    B, h = float(deck.B[0]), float(deck.h[0])
    if deck.is_slab[0]:
        american = deck.traffic.code == "aashto"
        width = float(
            (deck.edge if deck.exterior[0] else deck.strip if american else deck.lane_width)[0]
        )
        start = 0 if deck.exterior[0] else float(deck.kerb[0])
        return [((-B / 2, 0, B, h), False), ((start - B / 2, 0, min(width, B - start), h), True)]
    count, S = int(deck.N[0]), float(deck.S[0])
    girders = (_girder(deck, (at - (count - 1) / 2) * S) for at in range(count))
    parts = [(box, at == rated) for at, boxes in enumerate(girders) for box in boxes]
    return [((-B / 2, 0, B, float(deck.t[0])), False), *parts]


def deck_figure(run: Run, view: DeckView) -> Figure:
    """The cross-section to scale, above the girder's influence line."""
    deck, unit = view.deck, output_unit("m", run.options.units)
    B, h, kerb, lane = (float(v[0]) for v in (deck.B, deck.h, deck.kerb, deck.lane_width))
    scale, (rule, worst) = (
        min(WIDTH / B, DEEPEST / h),
        next(iter(view.placings.items()), ("", None)),
    )

    def x(y: float) -> float:
        return round(360 + y * scale, 1)

    rated = int(worst.girder[0]) if worst else int(not deck.exterior[0])
    centres = worst.centres[0] if worst else np.array([kerb + lane / 2 - B / 2])
    wheels = worst.wheels[0, 0].ravel() if worst else np.empty(0)
    base = TOP + h * scale + 14 + LINE * (worst is not None)
    shape: dict[str, Any] = {
        "concrete": [
            (x(left), round(TOP + top * scale, 1), round(w * scale, 1), round(d * scale, 1), own)
            for (left, top, w, d), own in _concrete(deck, rated)
            if w and d
        ],
        "kerbs": [(x(y), round(kerb * scale, 1)) for y in (-B / 2, B / 2 - kerb)],
        "lanes": [(x(y - lane / 2), x(y + lane / 2)) for y in centres[~np.isnan(centres)]],
        "wheels": [x(y) for y in wheels[~np.isnan(wheels)]],
        "left": x(-B / 2),
        "right": x(B / 2),
        "top": TOP,
        "base": round(base, 1),
        "width": f"{B / unit.factor:.4g} {unit.name}",
        "line": "",
    }
    caption = "The cross-section. The darker part is the one that is rated."
    if worst:
        line = np.maximum(worst.line[0], -0.4 * worst.line[0].max())
        points = zip(B * DRAWN, base - LINE * line / line.max(), strict=True)
        shape["line"] = "M" + "L".join(f"{x(y)},{height:.1f}" for y, height in points)
        caption += f" {rule}; below it is the girder's share η of a load at each place."
    return Figure(drawn("deck_figure", shape), caption)
