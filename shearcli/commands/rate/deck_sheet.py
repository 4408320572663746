"""What the sheet of a deck's girder adds: its cross-section, and how each number follows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Beams, Note, Rows
from shearcli.beams.trace import Node, labelled, node_of
from shearcli.beams.us_steps import in_us_units
from shearcli.commands.explain_inputs import Input, inputs_of
from shearcli.members.decks.aashto import AashtoDeck
from shearcli.members.decks.layout import DeckGirders
from shearcli.members.decks.prestress import TRANSFER, effective_stress
from shearcli.members.decks.shares import LEVER, Worst
from shearcli.members.schedule.zones import along
from shearcli.members.sections.batch import MemberBatch
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.options import Options

_OF_THE_SHAPE = ("bw", "h", "hf", "b_tens", "h_tens", "girder_spacing")
ORIGINS = dict.fromkeys(
    ("g", "g_surfacing", "df_V", "df_M", "df_lane", "b", "P", "Ap", "fp", "shape", *_OF_THE_SHAPE),
    "from the deck, above",
)
_DRAWN_ORIGINS = dict.fromkeys(_OF_THE_SHAPE, "from girder_shape or deck_type") | {
    "deck_span": "from spans",
    "sagging_length": "from spans",
    "slab": "from hf",
    "Ap": "from strands",
}


@dataclass
class DeckView:
    """One girder in its deck. `placings` has the lanes under each rule, the drawn one first."""

    deck: AashtoDeck  # at the middle of the span that gives its share
    placings: dict[str, Worst]
    inputs: list[Input]
    constants: list[Node]
    steps: list[Node]


def _traced(girders: DeckGirders, beams: Beams) -> AashtoDeck:
    return girders.deck(Beams(1, dict(beams.columns), beams.texts, traced=True))


def _loads(deck: AashtoDeck) -> Iterator[Array]:
    given = deck.beams.given
    if not given("g")[0]:
        yield deck.permanent(deck.barriers(deck.edge))
    if not given("g_surfacing")[0]:
        yield deck.surfacing(deck.edge)
    if not (given("b") | deck.is_slab)[0]:
        yield deck.flange
    if deck.is_slab[0]:
        yield deck.skew


def _strands(deck: AashtoDeck, middle: AashtoDeck, typed: Beams) -> Iterator[Array]:
    beams, Ap = deck.beams, deck.beams["Ap"]
    if np.isclose(Ap, area := beams["strand_count"] * beams["strand_area"])[0]:
        yield (Ap := deck.step("A_p", area, "mm²", "Area of the strands"))
    if not typed.given("transfer_length").any():
        length = TRANSFER * beams["strand_diameter"]
        yield deck.step("l_t", length, "mm", "Transfer length", "AASHTO LRFD, 5.9.4.3.1")
    if not beams.given("P")[0]:
        yield deck.step("P", effective_stress(middle) * Ap, "N", "Prestress after losses")


def _rows_that_count(girders: DeckGirders, span: Rows, x: Array) -> Rows:
    """The `middles` whose shares a station may take."""
    rows = girders.rows_for_shares()
    if girders.traffic.code != "aashto":
        return rows
    return rows[np.isin(girders.middle_of[rows], [span, girders.spans_that_count(span, x)])]


def _shares(
    decks: list[AashtoDeck], typed: Beams, vehicle: Vehicle
) -> tuple[list[Array], AashtoDeck, dict[str, Worst]]:
    """The steps to each share that is not typed; the span with most shear, and its placings."""
    found, steps = [deck.shares() for deck in decks], []
    most = int(np.argmax([shares.shear[0] for shares in found]))
    deck, titles = (
        decks[most],
        ("of the axles in shear", "of the axles in bending", "of the lane load"),
    )
    for at, (name, title) in enumerate(zip(("df_V", "df_M", "df_lane"), titles, strict=True)):
        share = max(
            ((s.shear, s.bending, s.lane)[at] for s in found), key=lambda values: float(values[0])
        )
        if name == "df_M" and deck.outcome.where("note", Note.SHARES_UNVERIFIED)[0]:
            share = np.where(typed.given("df_V"), np.maximum(share, deck.beams["df_V"]), share)
        if not (typed.given(name)[0] or np.isnan(share[0])):
            steps.append(deck.step(name, share, "", f"Share {title}"))
    reach = found[most].footway
    if vehicle.lane and vehicle.footway and reach[0] > 0 and not typed.given("df_lane")[0]:
        crowd = deck.constant("q_fw", vehicle.footway, "MPa", "Load on the footways", vehicle.name)
        lane = deck.constant("q_l", vehicle.lane, "kN/m", "Lane load", vehicle.name)
        steps.append(deck.step("Δdf", reach * crowd / lane, "", "Added to the lane load's share"))
    placings = {name: worst for name, worst in found[most].placings.items() if worst.share[0] > 0}
    if not (placings or deck.is_slab[0]):
        placings = {f"For the drawing only, by {LEVER}": deck.worst_trucks()}
    order = sorted(placings, key=lambda n: (n.startswith("Uniform"), -placings[n].share[0]))
    return steps, deck, {name: placings[name] for name in order}


def deck_view(
    girders: DeckGirders,
    place: tuple[Rows, Rows, Array],
    batch: MemberBatch,
    vehicle: Vehicle,
    options: Options,
) -> DeckView:
    """Works out one girder again, with its formulas. `place` is a station's span, piece and x."""
    (span, piece, x), pieces = place, girders.pieces
    share = (x - pieces.x0[piece]) / (pieces.x1 - pieces.x0)[piece]
    here = along(girders.drawn[0], girders.drawn[1], piece, share)
    deck = shown = _traced(girders, here)
    roots, placings = list(_loads(deck)), dict[str, Worst]()
    if len(rows := _rows_that_count(girders, span, x)):
        spans = [_traced(girders, girders.middles.take(np.array([row]))) for row in rows]
        steps, shown, placings = _shares(spans, here, vehicle)
        roots += steps
    if here.given("strands")[0]:
        weakest = np.array([np.argmin(np.nan_to_num(girders.stress[girders.middle_of]))])
        typed = girders.schedule.batch.beams.take(girders.entry_row)
        roots += _strands(deck, _traced(girders, girders.middles.take(weakest)), typed)
    every = labelled(map(node_of, roots))
    nodes = list({(n.label and n.label.symbol, n.op, f"{n.value:.9g}"): n for n in every}.values())
    nodes = [*map(in_us_units, nodes)] if options.units == "us" else nodes
    given = [node for node in nodes if node.op == "given"]
    names = dict.fromkeys(node.label.column for node in given if node.label and node.label.column)
    names = {"deck_type": None, "girder_shape": None, "strands": None, "debonded": None} | names
    origins = {name: "from strands" if "strand_" in name else "from girder_shape" for name in names}
    origins = {n: text for n, text in origins.items() if n.startswith(("strand_", "shape_"))}
    drawn = replace(batch, beams=here.replace(deck_span=np.asarray(shown.beams["deck_span"])))
    return DeckView(
        shown,
        placings,
        inputs_of(drawn, _DRAWN_ORIGINS | origins, names, options),
        [node for node in given if node.label and not node.label.column],
        [node for node in nodes if node.op != "given"],
    )
