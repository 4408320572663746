"""Tells a workbook's other tables from rows of forces that have lost their header."""

import re
from collections.abc import Collection, Sequence

from shearcli.read.doubts.account import option
from shearcli.read.inventory import Inventory
from shearcli.read.programs.preset import Preset
from shearcli.read.raw_table import STORED, RawTable
from shearcli.read.values.stated_units import unit_in_cell

HEADER_WITHIN = 5  # rows of a sheet
Cells = dict[int, str]


def unread_rows(table: RawTable) -> dict[str, list[Cells]]:
    """The first rows of each sheet that was opened beside this table, and is not read."""
    rows: dict[str, list[Cells]] = {}
    for aside in table.asides:
        if aside.within and aside.within.part == "sheet":
            rows.setdefault(aside.within.name.removeprefix("sheet:"), []).append(aside.cells)
    return rows


def is_another_table(preset: Preset, name: str, rows: Sequence[Cells]) -> bool:
    """Whether a sheet's name or its header shows that it holds no forces of beams."""
    headers = (cells.values() for cells in rows[:HEADER_WITHIN])
    return preset.is_other_sheet(name) or any(map(preset.is_other_table, headers))


def doubt_headless(inventories: Sequence[Inventory], rows: dict[str, list[Cells]]) -> list[str]:
    """Doubts and names the sheets that go on with a table of forces, under no header."""
    layouts = {
        tuple(header.index for header in inventory.headers_of("V_Ed", "M_Ed"))
        for inventory in inventories
    }
    names = [name for name in rows if any(_starts_with_numbers(rows[name], at) for at in layouts)]
    table = inventories[0].table
    for name in names:
        key, place = f"sheet:{name}", f"{table.file}, sheet {name}"
        reason = "the sheet has no header and is not read, but seems to hold more forces"
        remedy = f"Copy the header above its rows, or give {option('ignore', key)}"
        table.account.doubts.pop(key, None)
        table.account.doubt(("no header", name), place, reason, remedy)
        table.account.leave("sheet", key, place, "")
    return names


def _starts_with_numbers(rows: Sequence[Cells], columns: Collection[int]) -> bool:
    """Whether these columns have numbers with nothing above them but a title or units."""
    for cells in ([row[at] for at in columns] for row in rows if row.keys() >= set(columns)):
        if all(re.fullmatch(STORED, cell.strip().replace(",", "."), re.I) for cell in cells):
            return True
        if not all(map(unit_in_cell, cells)):
            return False
    return False
