"""The rows of a schedule that describe one member, as its sheet lists them."""

import re
from typing import NamedTuple

import numpy as np

from shearcli.members.schedule.layout import Layout
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import ROW
from shearcli.read.schedule import NOT_USED

MOST_ZONES = 100
_NOT_LISTED = ("id", "member", "section", "from", "to", *NOT_USED)


class Zone(NamedTuple):
    """One row of the schedule, from `low` to `high` in mm."""

    low: float
    high: float
    values: list[str]  # each column that it fills, with its cell as written
    place: str


class ZoneTable(NamedTuple):
    """The first zones of a member, those that others override first, of `total` in all."""

    zones: list[Zone]
    total: int


def _written(header: Header, cell: object) -> str:
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell).strip()
    bare = header.unit and header.unit.name != "-" and re.fullmatch(r"[-+0-9.,… x×]+", text)
    name = re.sub(r"\s*[\[(].*", "", header.text) or header.name
    return f"{name} {text}" + (f" {header.unit.name}" if header.unit and bare else "")


def zone_table(layout: Layout) -> ZoneTable:
    """The zones of the one member in `layout`."""
    zones, inventory = layout.zones, layout.schedule.inventory
    headers = [h for h in inventory.headers if h.column and h.name not in _NOT_LISTED]
    listed = []
    for at in np.lexsort((zones.low, zones.rank))[:MOST_ZONES]:
        cells = layout.schedule.batch.cells.row(int(zones.row[at]), named=True)
        values = [_written(h, cells[h.key]) for h in headers if cells[h.key] not in (None, "")]
        place = f"{inventory.table.row_word} {cells[ROW]}"
        listed.append(Zone(float(zones.low[at]), float(zones.high[at]), values, place))
    return ZoneTable(listed, len(zones))
