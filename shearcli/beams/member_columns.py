"""The columns that only a schedule or a force table has, and the columns of each kind of table."""

# ruff: noqa: E501

from dataclasses import replace
from typing import Literal

from shearcli.beams.columns import COLUMNS, Column
from shearcli.beams.deck_columns import DECK, DECK_DERIVED

TableKind = Literal["beams", "drawn", "schedule", "girders", "forces"]
ZONED: tuple[TableKind, ...] = ("schedule", "girders")


def _label(name: str, text: str, aliases: str = "") -> Column:
    return Column(name, text, aliases, label=True)


def _along(name: str, low: float, text: str, aliases: str = "") -> Column:
    return Column(name, text, aliases, "", "m", "ft", low, 2000)


def _like(model: str, name: str, text: str, aliases: str = "") -> Column:
    return replace(COLUMNS[model], name=name, help=text, aliases=aliases, carried=False)


def _by_name(group: str, *columns: Column) -> dict[str, Column]:
    return {column.name: replace(column, group=group) for column in columns}


# fmt: off
DRAWN = _by_name(
    "as drawn",
    _like("As", "As_top", "Area of the top bars, or bars such as 4Ø25"),
    _like("d", "d_top", "Depth from the soffit to the top bars"),
    Column("cover", "Cover to the stirrups; with bars such as 4Ø25 in one layer, it gives d", "cover_bot", "", "mm", "in", 10, 200),
    Column("cover_top", "Cover at the top, which gives d_top (default cover)", "", "", "mm", "in", 10, 200),
)
ALONG = _by_name(
    "member",
    _label("member", "Its name in the force table; 101-124, 130 lists members, and 101+102 or 101+...+124 joins elements end to end"),
    _label("section", "In place of member: all members to which the force table assigns this section"),
    _along("from", 0, "Start of a zone, or a percentage of the length (default: the member's start)"),
    _along("to", 0, "End of a zone, or a percentage of the length (default: the member's end)"),
    _along("length", 0.05, "Length of the member; needed where the force table has no stations"),
    Column("transfer_length", "Pretensioning: alpha_l rises from 0 at each end to 1 over this length", "l_pt", "", "mm", "in", 100, 5000),
    Column("direct_support", "Where the member sits on a bearing and is loaded from above", choices={"start": "", "end": "", "both": "", "no": "neither"}),
)
RATING = _by_name(
    "rating",
    Column("spans", "Spans between the centres of the bearings, such as 18+24+18 or 3x20", "", "", "m", "ft", 1, 2000),
    Column("continuous", "Whether the spans are continuous (default yes); live if they were made so after they carried g", choices={"yes": "y true", "no": "n false simple", "live": ""}),
    Column("g", "Unfactored permanent load on this girder, its own weight included", "", "g", "kN/m", "kip/ft", 0.5, 3000),
    Column("g_surfacing", "Unfactored load of the surfacing on this girder (default 0)", "", "g_s", "kN/m", "kip/ft", 0, 1000),
    Column("df_V", "Share of one vehicle that this girder carries in shear", "", "", "-", "-", 0.02, 12),
    Column("df_M", "The same in bending (default df_V)", "", "", "-", "-", 0.02, 12),
    Column("df_lane", "Share of the vehicle's lane load (default df_V in shear, df_M in bending)", "", "", "-", "-", 0, 12),
    Column("bearing", "Width of a support along the girder; the control section is measured from its face (default 0)", "bearing_width", "", "mm", "in", 0, 4000),
    Column("condition", "Factor on the resistance: a number, or good, fair, poor for 1, 0.95, 0.85 (default 1)", "condition_factor", "ϕ_cond", "-", "-", 0.3, 1),
    Column("hold_down", "Whether the bearings are held down against uplift (default no)", choices={"yes": "y true", "no": "n false"}),
    Column("adtt", "Trucks a day in one direction; below 5000 it lowers the factor on the US legal loads", "", "", "-", "-", 1, 100000),
    _like("M_Ed", "M_G", "Characteristic permanent moment, on a row with V_G and V_Q"),
    _like("M_Ed", "M_Q", "Characteristic variable moment that acts with V_Q"),
)
# What only a moving vehicle uses.
OF_A_LINE_GIRDER = ("g", "g_surfacing", "df_V", "df_M", "df_lane")
FORCES = _by_name(
    "force table",
    _label("member", "Name of the member", "id"),
    _along("x", -2000, "Station: the distance along the member", "station"),
    _label("case", "Name of the load combination or load case", "load_case combination combo"),
    _like("V_Ed", "V_Ed", "Shear, either sign", COLUMNS["V_Ed"].aliases),
    _like("M_Ed", "M_Ed", "Moment, sagging positive", COLUMNS["M_Ed"].aliases),
    _like("N_Ed", "N_Ed", "Axial force, compression positive", COLUMNS["N_Ed"].aliases),
    _like("M_Ed", "T_Ed", "Torque, either sign", COLUMNS["T_Ed"].aliases),
    _label("envelope", "max or min, for the two rows of an envelope"),
    _label("extreme_of", "V, M, N or T: the force that is at its max or min, in a row of forces that act together"),
    _label("combination_key", "The sum of load cases that gave this row of an envelope, such as 1.35*G+1.5*Q"),
    _label("case_type", "combination, or load case for one that is unfactored"),
    _label("step", "Number of a step or a mode; each is a case of its own"),
    _label("side", "before or after, for two rows at one station"),
    _label("part", "In place of x: a fraction of the member's length, such as I, 1/4, 0.5 or J"),
    _label("node", "In place of x: the node at an end, the start coming first"),
    _label("parent", "Name of the structure, which goes before the member's as parent/member"),
    _label("section", "Name of the member's section"),
    _like("V_Ed", "V_minor", "Shear across the width, which is only compared with V_Ed"),
)
# No file gives these: they are worked out for the rows of a member.
DERIVED = _by_name(
    "derived",
    Column("V_relief", "Shear left out between a direct support and its control section", "", "ΔV", "kN", "kip"),
    Column("M_tension", "Moment that Eq. 18d takes under axial tension", "", "M_N", "kNm", "kip·ft"),
    Column("M_region", "Largest moment of the region", "", "M_max", "kNm", "kip·ft"),
    Column("M_anchored", "Moment at the end of the member", "", "M_end", "kNm", "kip·ft"),
    Column("transfers", "Length of the tendons up to the section, in transfer lengths", "", "n_t", "-"),
    Column("to_joint", "The same up to a joint over a pier, which no strand crosses", si="-"),
    Column("As_other", "Area of the bars in the compressed face", "", "A_s2", "mm²", "in²"),
    Column("d_other", "Depth of the bars in the compressed face", "", "d_s2", "mm", "in"),
    Column("link_cover", "Cover to the stirrups", "", "c_w", "mm", "in"),
    Column("to_end", "Distance to the nearer end of the member", "", "l_e", "mm", "in"),
    Column("M_control", "Moment at the control section", "", "M_cs", "kNm", "kip·ft"),
    Column("transfers_control", "Length of the tendons up to the control section, in transfer lengths", "", "n_t,cs", "-"),
    Column("legs_Asw", "Legs of one stirrup, as written", "", "n_legs", "-"),
    Column("Asw_crossed", "Area of the stirrups that the crack crosses, after any loss, as steel of the station's own strength", si="mm²"),
    *(Column(f"crack_{end}", f"The x {end} which they count", si="mm") for end in ("from", "to")),
    Column("crack_depth", "The depth that the crack's length is a multiple of", si="mm"),
    Column("crack_ratio", "That multiple", si="-"),
    Column("tied", "1 along a member that gives its anchorage", si="-"),
    Column("struts_only", "1 between a support and its control section, in a rating", si="-"),
    Column("same_section", "Rows with the same whole number have the same section and axial force", si="-"),
    Column("turned", "1 where the section is turned over for hogging", si="-"),
    *(Column(f"covered_{name}", f"{name}, where the cover gave it", si="mm") for name in ("d", "d_top")),
    *(Column(f"curtailed_{name}", f"1 where {name} is that of the next zone", si="-") for name in ("As", "As_top")),
    *(Column(f"size_{name}", f"Largest diameter written for {name}", "", "φ", "mm", "in") for name in ("As", "As_top", "Asw")),
)
_UNFACTORED = {"permanent": ("G", "Characteristic permanent {}"), "variable": ("Q", "Characteristic variable {}"), "service": ("k", "Characteristic {}"), "plain": ("k", "A {} that may be unfactored")}
# Nor these, which the reader keeps beside an input that has several readings.
READINGS = _by_name(
    "derived",
    *(_like(name, f"{name}_best", f"The best reading of {name}") for name in ("fck", "fyw", "Asw", "s", "d", "a_d", "V_Ed", "M_Ed")),
    *(replace(_like(f"{load}_Ed", f"{load}_{kind}", text.format(name)), symbol=f"{load}_{index}") for load, name in (("V", "shear"), ("M", "moment")) for kind, (index, text) in _UNFACTORED.items()),
    replace(_like("V_Ed", "V_part", "Further design shears, which may add up or exclude each other"), symbol="ΣV"),
    Column("weaker_links", "The weakest of the row's zones of links over the strongest", si="-"),
    Column("bar_count", "Number of tension bars", si="-", low=1, high=200),
    Column("any_steel", "1 where fy comes from a column that does not say which steel it is", si="-"),
    Column("ribbed_links", "1 where the links are written as ribbed bars, and 0 as plain ones", si="-"),
)
# fmt: on

_FACES = {"b": "b_top", "hf": "h_top", "b_tens": "b_bot", "h_tens": "h_bot", "As": "As_bot"}
_AS_DRAWN = DRAWN | {
    name: replace(column, aliases=f"{column.aliases} {(_FACES | {'d': 'd_bot'}).get(name, '')}")
    for name, column in COLUMNS.items()
}
COLUMNS_OF: dict[TableKind, dict[str, Column]] = {
    "beams": COLUMNS,
    "drawn": _AS_DRAWN,
    "schedule": _AS_DRAWN | ALONG,
    "girders": _AS_DRAWN | ALONG | RATING | DECK,
    "forces": FORCES,
}
EVERY_COLUMN = FORCES | DERIVED | READINGS | DRAWN | ALONG | RATING | COLUMNS
EVERY_COLUMN |= DECK | DECK_DERIVED
