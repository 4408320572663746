"""The inputs of a calculation sheet, each with the cell or the rule that it comes from."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from shearcli.beams.member_columns import EVERY_COLUMN
from shearcli.beams.units import unit
from shearcli.members.schedule.as_drawn import TURNED
from shearcli.read.inventory import Batch
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import column_letters
from shearcli.read.schedule import NOT_USED
from shearcli.read.values.cells import is_blank
from shearcli.read.values.repeats import SUMMED
from shearcli.run.options import Options

DERIVED = {"Asw": ["stirrups"], "s": ["stirrups"], "lightweight": ["fck", "fc"], "bw": ["b"]}
DERIVED |= {
    "size_As": ["As"],
    "size_As_top": ["As_top"],
    "As_other": ["As_top"],
    "As_bottom": ["As"],
    "size_Asw": ["Asw", "stirrups"],
    "link_cover": ["cover", "cover_top"],
    "d_other": ["d_top", "cover_top", "cover"],
}
DERIVED |= {"d": ["cover"], "d_top": ["cover_top", "cover"]}


class Input(NamedTuple):
    """One input of a sheet, and the cell or the rule that it comes from."""

    name: str
    symbol: str
    value: str  # with its unit, in the units of the steps
    written: str  # as in the file, where that differs
    origin: str

    @property
    def meaning(self) -> str:
        """The first clause of the column's help."""
        return re.split(r"[;,] | \(", EVERY_COLUMN[self.name].help)[0]


def inputs_of(
    batch: Batch, origins: Mapping[str, str], names: Iterable[str], options: Options
) -> list[Input]:
    """These inputs of one row. `origins` says where the values come from that no cell gives."""
    inventory, inputs, system = batch.inventory, [], options.units
    turned = TURNED | {"size_As": "size_As_top", "As_other": "As_bottom"}
    turned = turned if batch.beams["turned"][0] == 1 else {}
    for name in names:
        column, drawn = EVERY_COLUMN[name], turned.get(name, name)
        header = next(
            (h for h in inventory.headers_of(drawn) if batch.cells[0, h.key] is not None), None
        )
        number, written = batch.beams[name][0], batch.text(drawn)[0] or ""
        if name == "id" or (np.isnan(number) and not (written and batch.faults.refused[0])):
            continue
        if name == "stirrups" and batch.beams.given("Asw")[0]:
            continue
        typed = (header is not None or inventory.is_set(name)) and name not in (
            *NOT_USED,
            "support",
        )
        if name in origins and not typed:
            origin, written = origins[name], ""
        elif (
            name == "V_Ed" and batch.beams.given("V_part")[0] and batch.beams.given("V_Ed_best")[0]
        ):
            origin = "ΣV below" + (f", added to {_cell(batch, header)}" if header else "")
        elif header is None or is_blank(written):
            origin, written = _derived(batch, drawn, options), ""
        elif len(several := _filled(batch, drawn)) > 1:
            summed = name in SUMMED and not (header.meaning and header.meaning.at_an_end)
            origin = "the sum of " if summed else "the worse of "
            origin += " and ".join(_cell(batch, each) for each in several)
            written = "; ".join(str(batch.cells[0, each.key]) for each in several)
        else:
            origin = _cell(batch, header) + (f", as h − {name}" if turned and name == "dp" else "")
        if np.isnan(number):
            value = "not read"
        elif column.si:
            shown = unit("ksi") if system == "us" and column.si == "MPa" else column.unit(system)
            value = f"{number / shown.factor:.6g} {shown.name}".removesuffix(" -")
            written = _as_written(written, header, value)
        else:
            value, written = list(column.choices or batch.beams.texts[name])[int(number)], ""
        inputs.append(Input(name, column.symbol, value, written, origin))
    return inputs


def _filled(batch: Batch, name: str) -> list[Header]:
    """The columns of the row that give this input for an end or a zone."""
    headers = batch.inventory.headers_of(name)
    filled = [header for header in headers if batch.cells[0, header.key] is not None]
    return filled if any(header.meaning for header in filled) else []


def _cell(batch: Batch, header: Header) -> str:
    table, row = batch.inventory.table, batch.cells[0, batch.cell_rows(header)]
    if table.has_addresses:
        return f"cell {column_letters(header.index)}{row}"
    return f"{table.row_word} {row}, {header.text}"


def _derived(batch: Batch, name: str, options: Options) -> str:
    """Where a value comes from that has no cell of its own."""
    inventory = batch.inventory
    if name in ("V_Ed", "M_Ed") and batch.beams.given(f"{name}_best")[0]:
        return "1.5 times the permanent load below, and 1.7 times any other"
    if name in ("d", "a_d") and batch.beams.given(f"{name}_best")[0]:
        return "the worst reading"
    for other in DERIVED.get(name, ()):
        if zones := _filled(batch, other):
            cells = " and ".join(_cell(batch, each) for each in zones)
            return f"from {'the weakest of ' * (len(zones) > 1)}{cells}"
        header = next(iter(inventory.headers_of(other)), None) if batch.text(other)[0] else None
        if header and inventory.options.kind != "beams":
            return f"from {other}, {_cell(batch, header)}"
        if header or (inventory.is_set(other) and not inventory.is_set(name)):
            return f"from {other}"
    for header, _ in inventory.defaults:
        if header.name == name:
            return (
                "the text above the table" if header.meaning else options.origin("set", header.text)
            )
    if name == "h" and (sizes := [h for h in inventory.headers if h.word.startswith("size")]):
        return _cell(batch, sizes[0])
    if name == "fyw" and batch.beams.given("fyw_best", "any_steel")[0]:
        return "the worst reading" if batch.beams.given("fyw_best")[0] else "from fy"
    return "the web's" if name in ("b", "b_tens") else "the next zone's"


def _as_written(text: str, header: Header | None, value: str) -> str:
    """The cell with its column's unit, unless that says just what `value` says."""
    if header and header.unit and re.fullmatch(r"[-+]?[0-9.]+", text):
        text = f"{text.removesuffix('.0')} {header.unit.name}".removesuffix(" -")
    if header and header.sign < 0 and text:
        return f"{text}, sign turned"
    return "" if text == value else text
