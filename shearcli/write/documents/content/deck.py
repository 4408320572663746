"""The part of a rating's sheet that works out a girder from its deck."""

import numpy as np

from shearcli.beams.units import output_unit
from shearcli.commands.rate.deck_sheet import DeckView
from shearcli.run.run import Run
from shearcli.write.documents import blocks as b
from shearcli.write.documents import sheet_text as words
from shearcli.write.documents.content.sheet import constants_table, inputs_table


def _lanes(run: Run, view: DeckView) -> b.Table:
    """Where each rule puts the lanes, measured from the left edge, and the ordinates there."""
    unit, half = output_unit("m", run.options.units), float(view.deck.B[0]) / 2
    rows: list[list[b.Text]] = []
    for rule, worst in view.placings.items():
        lanes = []
        for lane in np.flatnonzero(~np.isnan(worst.centres[0])):
            places, ordinates = worst.wheels[0, :, :, lane]
            wheels = (
                f"{eta:.3f} at {(y + half) / unit.factor:.2f}"
                for y, eta in zip(places, ordinates, strict=True)
            )
            centre = f"centred at {(worst.centres[0, lane] + half) / unit.factor:.2f}"
            lanes.append(f"{lane + 1}: {centre if np.isnan(places[0]) else ' and '.join(wheels)}")
        rows.append([rule, str(worst.girder[0] + 1), "; ".join(lanes), f"{worst.share[0]:.3f}"])
    headers = [
        "rule",
        ">girder",
        f"each lane: η under its wheels, at {unit.name} from the left edge",
        ">share",
    ]
    return b.Table(headers, rows, (4, 1, 6.5, 1))


def deck_blocks(run: Run, view: DeckView, *, paged: bool) -> list[b.Block]:
    """The cross-section with its lanes, what the drawing gives, and each step from there."""
    blocks: list[b.Block] = [b.Heading("From the drawing", aside=words.units_line(run))]
    if paged:
        from shearcli.write.documents.deck_figure import deck_figure

        blocks.append(deck_figure(run, view))
    blocks.append(inputs_table(run, view.inputs, paged=paged))
    blocks += [constants_table(words.constants(view))] if view.constants else []
    blocks += [_lanes(run, view)] if view.placings else []
    steps = (words.step(node) for node in view.steps)
    placed = "from the girder's influence line across the deck"
    return [*blocks, b.Steps([s if s.expression else s._replace(remark=placed) for s in steps])]
