"""A schedule and a force table to fill in, and an inventory to rate."""

# ruff: noqa: E501

from typing import BinaryIO

from shearcli.beams import COLUMNS, Column
from shearcli.beams.deck_columns import DECK
from shearcli.beams.member_columns import ALONG, DRAWN, EVERY_COLUMN, FORCES, RATING
from shearcli.write.tables.template import Table, write_csv, write_workbook

MEMBER_COLUMNS = (*DRAWN.values(), *ALONG.values(), *FORCES.values())
_ALONG_A_GIRDER = [column for column in ALONG.values() if column.name != "section"]
RATING_COLUMNS = (*RATING.values(), *DECK.values(), *DRAWN.values(), *_ALONG_A_GIRDER)
_NAMES = "member from to bw h cover As As_top stirrups fck fy fyw b hf direct_support"
_SCHEDULES: dict[str, list[list[object]]] = {
    "si": [
        ["B1", None, None, 300, 600, 30, "4Ø20", "4Ø20", "2Ø8@300", 30, 500, 500],
        ["B1", "0%", "25%", *[None] * 5, "2Ø8@150"],
        ["B1", "75%", "100%", *[None] * 5, "2Ø8@150"],
    ],
    "us": [
        ["B1", None, None, 12, 24, 1.5, "4#7", "4#7", "2#3@12 in", 4000, 60, 60],
        ["B1", "0%", "25%", *[None] * 5, "2#3@6 in"],
        ["B1", "75%", "100%", *[None] * 5, "2#3@6 in"],
    ],
}
_SPAN_AND_LOAD = {"si": (6, 60), "us": (20, 3.6)}  # of a beam with fixed ends


def _padded(columns: list[Column], rows: list[list[object]]) -> Table:
    """The table with each row filled out with blanks to the number of columns."""
    return columns, [row + [None] * (len(columns) - len(row)) for row in rows]


def _tables(system: str) -> dict[str, Table]:
    span, load = _SPAN_AND_LOAD[system]
    forces: list[list[object]] = []
    for x in (span * part / 8 for part in range(9)):
        shear, moment = load * (span / 2 - x), load * (6 * x * (span - x) - span**2) / 12
        forces.append(["B1", x, "ULS", round(shear, 2), round(moment, 2)])
    names = ("member", "x", "case", "V_Ed", "M_Ed", "N_Ed", "T_Ed", "envelope")
    return {
        "Schedule": _padded([EVERY_COLUMN[name] for name in _NAMES.split()], _SCHEDULES[system]),
        "Forces": _padded([FORCES[name] for name in names], forces),
    }


def write_member_workbook(file: BinaryIO, system: str) -> None:
    """Writes an example beam as a workbook with the sheets Schedule, Forces and Help."""
    write_workbook(file, _tables(system), (*MEMBER_COLUMNS, *COLUMNS.values()), system)


def write_member_csv(schedule: BinaryIO, forces: BinaryIO, system: str) -> None:
    """Writes an example beam as two CSV files: its schedule and its force table."""
    for file, table in zip((schedule, forces), _tables(system).values(), strict=True):
        write_csv(file, table, system)


_DECK_NAMES = "id from to girder deck_type spans continuous girders girder_spacing deck_width roadway surfacing barrier g_extra skew bearing condition bw h hf d As d_top As_top stirrups fck fy fyw loss_Asw girder_shape strands strand_type fpu fci dp fck_deck overhang g g_surfacing df_V df_M"
_DECK = "deck_type spans continuous girders girder_spacing deck_width roadway surfacing barrier g_extra skew bearing condition"
_BEAM = "bw h hf d As d_top As_top stirrups fck fy fyw"
_PRECAST = "hf stirrups fck fy fyw girder_shape strands strand_type fpu fci dp fck_deck overhang"
# The id, some columns, and their cells in each system of units.
_EXAMPLES: list[tuple[str, str, tuple[list[object], list[object]]]] = [
    ("G1", f"{_DECK} {_BEAM}", (
        ["t-beam", "14", "no", 5, 2, 10, 9, 80, 5, 0.5, 0, 300, "good", 450, 1200, 180, 1090, "12Ø32", None, None, "2Ø12@150", 30, 500, 500],
        ["t-beam", "46", "no", 5, 6.5, 33, 30, 3, 0.35, 0.03, 0, 12, "good", 18, 48, 7, 43.5, "12#11", None, None, "2#4@6 in", 4000, 60, 60])),
    ("G1", "girder loss_Asw", (["exterior", 8], ["exterior", 8])),
    ("G2", f"{_DECK} {_BEAM}", (
        ["t-beam", "16+20+16", "yes", 5, 2, 10, 9, 80, 5, 0.5, 15, 400, "fair", 450, 1300, 180, 1200, "10Ø32", 1220, "12Ø32", "2Ø12@250", 35, 500, 500],
        ["t-beam", "52+66+52", "yes", 5, 6.5, 33, 30, 3, 0.35, 0.03, 15, 16, "fair", 18, 52, 7, 48, "10#11", 49, "12#11", "2#4@9 in", 5000, 60, 60])),
    ("G2", "from to stirrups", ([12, 21, "2Ø12@125"], [39, 69, "2#4@5 in"])),
    ("G2", "from to stirrups", ([31, 40, "2Ø12@125"], [101, 131, "2#4@5 in"])),
    ("G3", f"{_DECK} {_PRECAST}", (
        ["i-girder", "24", "no", 5, 2.2, 10.6, 9.6, 70, 6, 0.5, 0, 300, "good", 200, "2Ø12@125", 50, 420, 420, "AASHTO-IV", "40x0.5in", "low-relaxation", 1860, 38, 1440, 30, 400],
        ["i-girder", "80", "no", 5, 7, 34, 31, 3, 0.4, 0.03, 0, 12, "good", 8, "2#4@5 in", 7000, 60, 60, "AASHTO-IV", "40x0.5in", "low-relaxation", 270, 5500, 57, 4500, 16])),
]  # fmt: skip


def write_rating_template(file: BinaryIO, kind: str, system: str) -> None:
    """Writes three example decks for `shear rate`. `kind` is xlsx or csv."""
    names, rows = _DECK_NAMES.split(), []
    for name, columns, cells in _EXAMPLES:
        row = {"id": name} | dict(zip(columns.split(), cells[system == "us"], strict=True))
        rows.append([row.get(column) for column in names])
    table = [EVERY_COLUMN[name] for name in names], rows
    if kind == "xlsx":
        write_workbook(file, {"Girders": table}, (*RATING_COLUMNS, *COLUMNS.values()), system)
    else:
        write_csv(file, table, system)
