"""The columns that describe a deck as its drawing shows it, and those worked out from them."""

# ruff: noqa: E501

from dataclasses import replace

from shearcli.beams.columns import COLUMNS, Column

DECK_GROUP = "deck"
_US = {"m": "ft", "mm": "in", "mm²": "in²", "kN/m": "kip/ft", "kN": "kip", "mm⁴": "in⁴"}
_YES_OR_NO = {"yes": "y true 1", "no": "n false 0"}


def _number(
    name: str, symbol: str, si: str, low: float, high: float, text: str, aliases: str = ""
) -> Column:
    return Column(name, text, aliases, symbol, si, _US.get(si, si), low, high)


def _concrete(name: str, symbol: str, text: str, aliases: str = "") -> Column:
    return replace(COLUMNS["fck"], name=name, symbol=symbol, help=text, aliases=aliases)


def _derived(name: str, symbol: str, si: str, text: str) -> Column:
    return Column(name, text, "", symbol, si, _US.get(si, si), group="derived")


# fmt: off
# Format 1 copied all of these to the results, so they still are.
DECK = {column.name: replace(column, group=DECK_GROUP, carried=True) for column in (
    Column("deck_type", "Kind of deck; with it, a row that lacks g or df_V is rated from its drawing", choices={"t-beam": "tee T t-beams", "i-girder": "I i-beam i-girders", "adjacent-box": "adjacent-boxes", "spread-box": "spread-boxes", "slab": ""}),
    Column("girder", "On a further row of a deck, the girder whose cells it overrides", choices={"interior": "strip inner", "exterior": "edge outer"}),
    _number("girders", "N", "-", 2, 40, "Number of girders"),
    _number("girder_spacing", "s_g", "m", 0.3, 12, "Distance between the girders' centres"),
    _number("deck_width", "B", "m", 2.5, 60, "Width of the deck, from edge to edge"),
    _number("roadway", "w", "m", 2.5, 60, "Width of the roadway, from kerb to kerb"),
    _number("kerb", "k", "m", 0, 10, "Least distance from an edge to a kerb, if the roadway is not centred", "curb"),
    _number("footway", "b_fw", "m", 0, 10, "Width of each footway (default: the kerb's distance from the edge, if over 1 m)", "sidewalk"),
    _number("surfacing", "t_w", "mm", 0, 1500, "Thickness of the surfacing"),
    _number("barrier", "g_b", "kN/m", 0, 150, "Weight of one barrier, with its footway"),
    _number("g_extra", "g_x", "kN/m", 0, 500, "Any further permanent load on each girder, such as cross-beams or pipes"),
    _number("skew", "φ", "°", -85, 85, "Angle of the supports from square"),
    Column("diaphragms", "Whether cross-beams tie the girders within the span (default yes)", choices=_YES_OR_NO),
    Column("girder_shape", "A standard precast section, such as AASHTO-IV or BT-72"),
    _concrete("fck_deck", "f_ck,deck", "Strength of the slab's concrete, if it is not the girder's", "fc_deck"),
    Column("strands", "Number and size of the pretensioned strands, such as 32x0.5in or 24x15.2"),
    Column("debonded", "How many of them start how far from each end, such as 6@3, 4@6, in the unit of spans"),
    Column("strand_type", "For the losses (default stress-relieved, which loses more)", choices={"stress-relieved": "SR normal", "low-relaxation": "LR low-lax lolax"}),
    _concrete("fci", "f_ci", "Strength of the concrete at transfer", "f'ci"),
    _number("humidity", "H", "%", 10, 100, "Mean relative humidity, for the losses (default 40)"),
)}
DECK_DERIVED = {column.name: column for column in (
    _derived("exterior", "", "-", "1 for an exterior girder or the edge of a slab"),
    _derived("deck_span", "L_s", "m", "Span"),
    _derived("sagging_length", "l_0", "m", "Least distance between points of zero moment"),
    _derived("whole_flange", "", "-", "1 where the model counts the whole width of the slab"),
    _derived("slab", "h_s", "mm", "Thickness of the slab"),
    _derived("shape_depth", "h_g", "mm", "Depth of the standard section"),
    _derived("shape_web", "b_w,g", "mm", "Web of the standard section"),
    _derived("shape_top", "b_t", "mm", "Top of the standard section"),
    _derived("shape_lid", "t_t", "mm", "Thickness of the top flange, if it is a box"),
    _derived("shape_area", "A_g", "mm²", "Area of the standard section"),
    _derived("shape_inertia", "I_g", "mm⁴", "Second moment of the standard section"),
    _derived("shape_centroid", "y_b", "mm", "Centroid of the standard section"),
    _derived("strand_count", "n_p", "-", "Number of strands"),
    _derived("strand_area", "A_p1", "mm²", "Area of one strand"),
    _derived("strand_diameter", "φ_p", "mm", "Diameter of a strand"),
    _derived("g_late", "", "kN/m", "The part of g that is added once the spans are continuous"),
    _derived("footway_reach", "b_η", "mm", "Width of footway whose load this girder carries"),
    _derived("lane_skew", "k_φ", "-", "Factor for skew on the shear of df_lane and the footways"),
    _derived("permanent_skew", "k_φ,G", "-", "Factor for skew on the shear of the permanent load"),
    _derived("bonded_share", "η_b", "-", "Share of the strands that counts, where some are debonded"),
    _derived("bonded_gain", "k_b", "-", "Strands that count at the control section, over those here"),
    _derived("sheathed", "", "-", "1 where some strands are debonded, or take up their force"),
)}
# fmt: on
