"""A schedule and a force table to fill in, and an inventory to rate."""

# ruff: noqa: E501

from typing import BinaryIO

from shearcli.beams import COLUMNS, Column
from shearcli.beams.member_columns import ALONG, DRAWN, EVERY_COLUMN, FORCES, RATING
from shearcli.write.tables.template import Table, write_csv, write_workbook

MEMBER_COLUMNS = (*DRAWN.values(), *ALONG.values(), *FORCES.values())
_ALONG_A_GIRDER = [column for column in ALONG.values() if column.name != "section"]
RATING_COLUMNS = (*RATING.values(), *DRAWN.values(), *_ALONG_A_GIRDER)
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


_GIRDER_NAMES = "id from to spans continuous g g_surfacing df_V df_M bearing condition bw h b hf d As d_top As_top stirrups fck fy fyw"
_GIRDERS: dict[str, list[list[object]]] = {
    "si": [
        ["G1", None, None, "14", "no", 24, 4, 0.75, 0.6, 300, "good", 450, 1200, 2000, 180, 1090, "12Ø32", None, None, "2Ø12@150", 30, 500, 500],
        ["G2", None, None, "16+20+16", "yes", 26, 4, 0.75, 0.6, 400, "fair", 450, 1300, 2000, 180, 1200, "10Ø32", 1220, "12Ø32", "2Ø12@250", 35, 500, 500],
        ["G2", 12, 21, *[None] * 16, "2Ø12@125"],
        ["G2", 31, 40, *[None] * 16, "2Ø12@125"],
    ],
    "us": [
        ["G1", None, None, "46", "no", 1.65, 0.27, 0.75, 0.6, 12, "good", 18, 48, 80, 7, 43.5, "12#11", None, None, "2#4@6 in", 4000, 60, 60],
        ["G2", None, None, "52+66+52", "yes", 1.8, 0.27, 0.75, 0.6, 16, "fair", 18, 52, 80, 7, 48, "10#11", 49, "12#11", "2#4@9 in", 5000, 60, 60],
        ["G2", 39, 69, *[None] * 16, "2#4@5 in"],
        ["G2", 101, 131, *[None] * 16, "2#4@5 in"],
    ],
}  # fmt: skip


def write_rating_template(file: BinaryIO, kind: str, system: str) -> None:
    """Writes two example girders for `shear rate`. `kind` is xlsx or csv."""
    table = _padded([EVERY_COLUMN[name] for name in _GIRDER_NAMES.split()], _GIRDERS[system])
    if kind == "xlsx":
        write_workbook(file, {"Girders": table}, (*RATING_COLUMNS, *COLUMNS.values()), system)
    else:
        write_csv(file, table, system)
