"""The tables of elements, nodes and lengths that a workbook may hold beside its forces."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from shearcli.beams import Unit
from shearcli.errors import InputError
from shearcli.read.formats.opening import Source, open_tables
from shearcli.read.layout.spellings import header_key, splits
from shearcli.read.programs.preset import AXES, Preset
from shearcli.read.raw_table import ROW, RawTable, ReadOptions
from shearcli.read.values.stated_units import unit_in_cell

_NUMBERS = (*AXES, "angle")


@dataclass
class Geometry:
    """Each element's two nodes, and each node's coordinates in mm. Rows have their `place`."""

    elements: pl.DataFrame  # member, start, end, angle
    nodes: pl.DataFrame  # node, X, Y, Z
    sheets: list[str]
    node_table: RawTable
    unit: Unit  # of the coordinates
    unit_stated: bool


def read_geometry(
    source: Source, sheets: Iterable[str], preset: Preset, unit: Unit, *, unit_given: bool
) -> Geometry | None:
    """The geometry in these sheets, known by their headers; None without elements or nodes.

    `unit` is that of coordinates which state none.
    """
    elements, nodes, names, stated = [], [], [], True
    node_tables, default = [], unit
    for sheet in sheets if preset.elements and preset.nodes else ():
        if found := _opened(source, sheet, preset.elements):
            elements.append(_rows(*found, ("member", "start", "end", "angle")))
        elif found := _opened(source, sheet, preset.nodes):
            rows = _rows(*found, ("node", *AXES))
            for axis in AXES:
                own = _unit_of(found[0], found[1][axis])
                unit, stated = own or default, stated and (unit_given or own is not None)
                rows = rows.with_columns(pl.col(axis) * unit.factor)
            nodes.append(rows)
            node_tables.append(found[0])
        names += [sheet] * bool(found)
    if not (elements and nodes):
        return None
    return Geometry(pl.concat(elements), pl.concat(nodes), names, node_tables[0], unit, stated)


def read_lengths(
    source: Source, sheets: Iterable[str], preset: Preset, unit: Unit
) -> dict[str, float]:
    """The length in mm of each member for which these sheets state one, by default in `unit`."""
    lengths, where = dict[str, float](), preset.lengths
    for sheet in (name for name in sheets if where and re.fullmatch(where["sheet"][0], name, re.I)):
        if found := _opened(source, sheet, {name: where[name] for name in ("member", "length")}):
            factor = (_unit_of(found[0], found[1]["length"]) or unit).factor
            rows = _rows(*found, ("member", "length"))
            numbers = pl.col("length").str.replace(",", ".").cast(pl.Float64, strict=False)
            lengths |= dict(rows.select("member", numbers * factor).drop_nulls().rows())
    return lengths


def _opened(
    source: Source, sheet: str, headers: Mapping[str, Sequence[str]]
) -> tuple[RawTable, dict[str, int]] | None:
    """The sheet and the index of each column, if it has these headers. The angle may lack."""
    ours = {header_key(text): name for name, texts in headers.items() for text in texts}

    def name_of(text: str) -> str | None:
        return ours.get(header_key(re.split(r"[(\[]", text)[0]))

    def recognise(texts: Sequence[str]) -> set[str]:
        names = set(filter(None, map(name_of, texts)))
        # One header is asked about to see if a unit may stand under it, as under a station.
        return names if len(texts) > 1 else {"x" for name in names if name in (*AXES, "length")}

    try:
        (table,) = open_tables(source, ReadOptions(sheet), recognise)
    except InputError:
        return None  # it stays a sheet that is not read
    index = {name: at for at, text in reversed(table.headers.items()) if (name := name_of(text))}
    return (table, index) if index.keys() >= headers.keys() - {"angle"} else None


def _unit_of(table: RawTable, index: int) -> Unit | None:
    text, below = table.headers[index], table.units.get(index, "")
    unit = next((unit for _, unit in splits(text) if unit), None) or unit_in_cell(below)
    if (unit is None and re.search(r"[(\[]", text)) or (unit and unit.dimension != "length"):
        raise InputError(f"{table.place}, column {text}: its unit is no length. Write it as X (m).")
    return unit


def _rows(table: RawTable, index: Mapping[str, int], names: Sequence[str]) -> pl.DataFrame:
    """These columns of the rows that have the first. A cell that cannot be read is an error."""
    columns = {
        name: (pl.col(str(index[name])) if name in index else pl.lit("0")).cast(pl.String)
        for name in names
    }
    empty = pl.DataFrame(schema={ROW: pl.Int64} | dict.fromkeys(names, pl.String))
    parts = (chunk.select(ROW, **columns) for chunk in table.chunks)
    rows = pl.concat([empty, *parts], how="vertical_relaxed")
    rows = rows.with_columns(pl.col(names).str.strip_chars().replace("", None)).drop_nulls(names[0])
    for name in (name for name in names if name in _NUMBERS):
        cells = rows[name].fill_null("0") if name == "angle" else rows[name]
        numbers = cells.cast(pl.Float64, strict=False)
        for row in rows[ROW].filter(~numbers.is_finite().fill_null(False)):
            column = table.headers[index[name]]
            raise InputError(f"{table.at(row)}, column {column} is not a number: correct it.")
        rows = rows.with_columns(numbers)
    return rows.select(*names, place=pl.lit(f"{table.place}, row ") + pl.col(ROW).cast(pl.String))
