"""A schedule and a force table to fill in."""

from typing import BinaryIO

from shearcli.beams import COLUMNS
from shearcli.beams.member_columns import ALONG, DRAWN, EVERY_COLUMN, FORCES
from shearcli.write.tables.template import Table, write_csv, write_workbook

MEMBER_COLUMNS = (*DRAWN.values(), *ALONG.values(), *FORCES.values())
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


def _tables(system: str) -> dict[str, Table]:
    span, load = _SPAN_AND_LOAD[system]
    forces = [
        [
            "B1",
            x,
            "ULS",
            round(load * (span / 2 - x), 2),
            round(load * (6 * x * (span - x) - span**2) / 12, 2),
        ]
        for x in (span * part / 8 for part in range(9))
    ]
    columns = [EVERY_COLUMN[name] for name in _NAMES.split()]
    rows = [row + [None] * (len(columns) - len(row)) for row in _SCHEDULES[system]]
    names = ("member", "x", "case", "V_Ed", "M_Ed", "N_Ed", "T_Ed", "envelope")
    return {
        "Schedule": (columns, rows),
        "Forces": ([FORCES[name] for name in names], [[*row, None, None, None] for row in forces]),
    }


def write_member_workbook(file: BinaryIO, system: str) -> None:
    write_workbook(file, _tables(system), (*MEMBER_COLUMNS, *COLUMNS.values()), system)


def write_member_csv(schedule: BinaryIO, forces: BinaryIO, system: str) -> None:
    for file, table in zip((schedule, forces), _tables(system).values(), strict=True):
        write_csv(file, table, system)
