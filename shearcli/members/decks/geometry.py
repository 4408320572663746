"""What a deck lacks, and where its geometry does not add up."""

from collections.abc import Iterator

import numpy as np

from shearcli.beams import Mask
from shearcli.beams.deck_columns import DECK
from shearcli.members.decks.cross_section import CrossSection

SLACK = 20  # mm, for rounded figures
LONGEST_OVERHANG = 2600  # mm, or 1.25 spacings if that is more
THINNEST_SURFACING = 10  # mm: a thinner one was typed in cm or m
HIGHEST_HAUNCH = 300  # mm
WIDEST_JOINT = 150  # mm between adjacent boxes
OF_THE_WHOLE_DECK = (
    "deck_type",
    "girders",
    "girder_spacing",
    "deck_width",
    "roadway",
    "kerb",
    "footway",
    "skew",
    "diaphragms",
    "debonded",
)
Faults = Iterator[tuple[Mask, str]]


def missing(deck: CrossSection) -> Faults:
    """The rows that lack something, each with what to give."""
    beams, girders = deck.beams, ~deck.is_slab
    given = beams.given
    yield ~given("deck_type"), f"deck_type is missing: give {', '.join(DECK['deck_type'].choices)}"
    text = "girder_shape is not a known section: see docs/decks.md, or add yours with --shapes"
    yield given("girder_shape") & ~deck.shaped, text
    text = "strands is not a number and a standard size: write it as 32x0.5in or 24x15.2"
    yield given("strands") & ~given("strand_count"), text
    needs: dict[str, tuple[Mask | bool, str]] = {
        "girders": (girders, "their number"),
        "girder_spacing": (girders, "the distance between the girders' centres"),
        "deck_width": (True, "the width from edge to edge"),
        "roadway": (True, "the width from kerb to kerb"),
        "hf": (girders, "the thickness of the slab"),
        "h": (True, "the overall depth, with the slab"),
        "bw": (
            True,
            "the web of a girder, both webs of a box, or the width of slab that As is for",
        ),
        "b_tens": (deck.box, "the width of a box"),
        "h_tens": (deck.box | given("b_tens"), "the thickness of the bottom flange"),
        "surfacing": (~given("g_surfacing"), "its thickness, or 0"),
        "barrier": (~given("g"), "the weight of one barrier with its footway, or 0"),
        "skew": (~given("df_V") | deck.is_slab, "the angle from square, or 0"),
        "strands": (given("debonded"), "them all, beside debonded"),
        "fpu": (given("strands") & ~given("P"), "it and fci for the losses, or P"),
        "fci": (given("strands") & ~given("P"), "the strength at transfer for the losses, or P"),
        "dp": (given("strands"), "the depth of the strands below the top of the slab"),
    }
    for name, (rows, what) in needs.items():
        yield rows & ~given(name), f"{name} is missing: give {what}"
    yield ~given("fck", "fc", "fcm"), "fck is missing: give it"


def misfits(deck: CrossSection) -> Faults:
    """The rows whose figures contradict each other, each with the cause."""
    beams, girders, S, B = deck.beams, ~deck.is_slab, deck.S, deck.B
    roadway, stem = beams["roadway"], np.fmax(deck.bw, deck.bottom)
    units = "check them and their units"
    yield girders & (deck.N % 1 != 0), "girders is not a whole number: give their number"
    yield roadway > B + SLACK, f"the roadway is wider than deck_width: {units}"
    yield girders & (stem > S + SLACK), f"the girders are wider than girder_spacing: {units}"
    text = f"the girders, at girder_spacing, are wider than deck_width: {units}"
    yield girders & (deck.overhang < stem / 2 - SLACK), text
    longest = np.where(deck.adjacent, S / 2 + 1000, np.maximum(1.25 * S, LONGEST_OVERHANG))
    text = f"girders and girder_spacing leave too much of deck_width as an overhang: {units}"
    yield girders & (deck.overhang > longest), text
    text = "the boxes are too far apart to be adjacent: check b_tens, or give spread-box"
    yield deck.adjacent & (stem + WIDEST_JOINT < S), text
    text = "a box's two webs fill its width: give their sum as bw, and its width as b_tens"
    yield deck.box & (deck.bw > deck.bottom + SLACK), text
    yield deck.is_slab & (deck.bw > B + SLACK), f"bw is wider than deck_width: {units}"
    text = "a slab has no girder_shape or b_tens: check deck_type"
    yield deck.is_slab & (deck.shaped | (deck.bottom > deck.bw)), text
    text = "kerb is more than half of what the roadway leaves of deck_width: give the lesser side"
    yield deck.kerb > (B - roadway) / 2 + SLACK, text
    text = "footway is wider than what the roadway leaves of deck_width: check them"
    yield deck.footway > B - roadway - deck.kerb + SLACK, text
    text = "the roadway is under 40 % of deck_width: check their units, or give footway"
    yield (roadway < 0.4 * B) & ~beams.given("footway"), text
    thin = (beams["surfacing"] > 0) & (beams["surfacing"] < THINNEST_SURFACING)
    yield thin, "surfacing is under 10 mm: check its unit, or give 0 and its load as g_surfacing"
    text = "h is not more than hf and h_tens: give the overall depth, with the slab"
    yield girders & (deck.h <= beams["hf"] + beams.get("h_tens", 0)), text
    haunch = deck.h - deck.t - beams["shape_depth"]
    text = (
        "h is not the depth of girder_shape with the slab hf and a haunch: correct it, or clear it"
    )
    yield (haunch < -SLACK) | (haunch > HIGHEST_HAUNCH), text
    text = "girder_shape and deck_type differ in whether the girders are boxes: correct one"
    yield deck.shaped & (beams.given("shape_lid") != deck.box), text
    text = "fci is above the final strength of the concrete: check both"
    yield beams["fci"] > 1.001 * beams.get("fck", beams.get("fc", beams["fcm"])), text
    text = "strands are pretensioned, and so bonded: for other tendons give Ap and P"
    yield beams.given("strands") & beams.chose("bonded", "no"), text
