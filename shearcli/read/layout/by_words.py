"""Reads the headers that no released name, --map or --ignore settles, by the trade's words."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from shearcli.beams import Column, Unit
from shearcli.beams.columns import same_quantity
from shearcli.beams.member_columns import COLUMNS_OF, EVERY_COLUMN, ZONED
from shearcli.read.layout import header_units
from shearcli.read.layout.by_cells import (
    FirstCells,
    bars_or_grade,
    by_contents,
    in_psi_or_ksi,
    without_grid_lines,
)
from shearcli.read.layout.headers import BY_HEADER, Header, named_column, recognised, with_unit
from shearcli.read.layout.loads import unfactored_loads, with_dead_loads
from shearcli.read.layout.spellings import fits, splits
from shearcli.read.layout.titles import given_in, of_other_members
from shearcli.read.raw_table import RawTable, ReadOptions
from shearcli.read.values.cells import is_blank
from shearcli.read.values.repeats import LINK_FIGURES
from shearcli.read.values.stated_units import LOADS, unit_in_cell
from shearcli.read.words.lexicon import HARMLESS, Lexicon, Meaning, column_of, lexicon

_PER_METRE = re.compile(r"((?:kN|daN|tf?)[.·]?m?|[mc]m[²2])/ml?\b")
INDIAN_CODE = re.compile(r"\b(?:IS|I\.S\.|IRC)\W{0,3}(?:456|112|13920|1343)\b")
_INDIAN_SYMBOLS = re.compile(r"(?:Ast|pt|τ_?[vc]|[Tt]au.?[vc])\b")
_METRIC_STRESS = re.compile(r"(?i)kgf?/cm")
_TWO_LEGS = re.compile(r"(?i) ?\((?:2.?(?:schn|sned|leg|br|ram)[^()]*|mm/cm)\)")
_ALSO_RIVALS = {"Asw": {"stirrup_diameter"}, "Asw_s": {"stirrup_diameter"}}
_ALSO_RIVALS |= {"bar_count": {"As", "rho_l"}, "id": {"member", "section"}}
# Of several columns for one quantity, the one that says most is read.
_FIRST = ("stirrups", "stirrup_diameter", "d", "bw", "h", "fck", "fy")


def _can_mean(meaning: Meaning, name: str, unit: Unit | None) -> bool:
    dimension = unit.dimension if unit else ""
    if meaning.name == "stress":  # V is a force, unless its unit or a slash says otherwise
        return dimension == "stress" if dimension else name[0] != "V" or "/" in name
    if meaning.part != "inputs":  # a force is no label, whatever it is called
        return dimension not in LOADS or meaning.part in ("results", "derived")
    if meaning.name == "stirrups":
        return dimension in ("", "length")
    if meaning.name.startswith("loss"):  # which could as well be in mm
        return dimension == "ratio"
    # In lower case and with no unit, v and m are a stress and a ratio.
    unclear = meaning.name in ("V_Ed", "M_Ed") and name[0] in "vm" and not unit
    return fits(column_of(meaning), unit) and not unclear


def _meaning(text: str, below: str, words: Lexicon) -> tuple[Meaning, Unit | None] | None:
    """The first meaning that fits the unit of the header, or the one in the cell `below` it."""
    text = re.sub(r"(?:,| in) (k|t|t-m)$", r" (\1)", _TWO_LEGS.sub("", text[:200]))
    if _PER_METRE.search(text) or _PER_METRE.search(below):
        plain, under = (_PER_METRE.sub(r"\1", part) for part in (text, below))
        for name, unit in splits(plain):
            stated = unit or unit_in_cell(under)
            for meaning in words.meanings(name) + words.inputs(name) if stated else ():
                if meaning.name in ("V_Ed", "M_Ed", "As") and _can_mean(meaning, name, stated):
                    return meaning._replace(per_metre=True), stated
    under_it = unit_in_cell(below)
    for name, unit in reversed(list(splits(text))):
        for meaning in words.meanings(name):
            stated = unit or (under_it if under_it and under_it.name != "-" else None)
            if meaning.name == "Asw" and stated and stated.dimension == "area per length":
                meaning = meaning._replace(name="Asw_s")
            if _can_mean(meaning, name, stated):
                return meaning, stated
    if (bracket := re.search(r"[\[(](\w+)[\])]$", text)) and words.listed(bracket[1], "inventory"):
        return Meaning("inventory"), None
    # The unit of a label or a quantity need not be one of ours.
    bare = re.sub(r"[\[({][^\[\](){}]*[\])}]\s*$| (?:m[3³]|kg|kN/m[2²])$", "", text)
    loads = any(unit and unit.dimension in LOADS for _, unit in splits(text))
    harmless = (m for m in words.meanings(bare) if m.part in HARMLESS and bare != text)
    return next(((m, None) for m in harmless if m.part == "results" or not loads), None)


def _in_tonnes(header: Header, words: Lexicon) -> tuple[Meaning, Unit | None] | None:
    """The meaning of a load in tons, which beside kgf/cm² are metric ones."""
    text = re.sub(r"(?i)\bton\b", "tf", header.text)
    for name, unit in splits(text) if text != header.text else ():
        for meaning in words.meanings(name) + words.inputs(name) if unit else ():
            load = meaning.name in ("V_Ed", "M_Ed") or meaning.name.endswith(("_shear", "_moment"))
            if load and _can_mean(meaning, name, unit):
                return meaning, unit
    return None


def group_of(table: RawTable, header: Header) -> str:
    """The heading above a header that spans it and its neighbours; empty if there is none."""
    start = [at for at in table.captions if at <= header.index]
    return table.captions[max(start)] if start and len(table.captions) > 1 else ""


def _under_its_group(
    table: RawTable, header: Header, words: Lexicon
) -> tuple[Meaning, Unit | None] | None:
    """The meaning of a header with the heading that spans it, if they have one, or else alone."""
    below, group = table.units.get(header.index, ""), group_of(table, header)
    alone = _meaning(header.text, below, words)
    both = (
        _meaning(f"{group} {header.text}", below, words) if group not in ("", header.text) else None
    )
    return (
        both if both and (both[0].part == "inputs" or (not alone and both[0].at_an_end)) else alone
    )


def recognised_by_words(texts: Sequence[str], options: ReadOptions) -> set[str]:
    """The inputs that a row of texts would give if it were the header, by any name or word."""
    found = (_meaning(text, "", lexicon(*options.words)) for text in texts if text)
    names = {column_of(pair[0]).name for pair in found if pair and pair[0].part == "inputs"}
    return recognised(texts, options) | names


def by_words(table: RawTable, headers: list[Header], options: ReadOptions) -> list[Header]:
    """The headers, with the `meaning` of each unread one, and the input of those that give one."""
    headers, cells = _with_cubes(table, headers), FirstCells(table)
    if not (found := _with_meanings(table, headers, cells, lexicon(*options.words))):
        return headers
    if any(header.word == "As" for header in found.values()):
        headers = without_grid_lines(headers, cells)
        headers = _without_ratio_of_bars(headers, options)
    found |= _inputs(table, headers, list(found.values()), options)
    if any(header.column for header in found.values()):
        for header in headers:
            if header.name == "fck" and not header.mapped and "concrete" in header.text.casefold():
                found[header.index] = replace(
                    header, meaning=header.meaning or Meaning("inputs", "concrete")
                )
        if options.kind not in ZONED:
            loads = unfactored_loads([found.get(h.index, h) for h in headers], options)
            found |= {h.index: _read(table, h, column, options) or h for h, column in loads}
    headers = [found.get(header.index, header) for header in headers]
    if options.units == "us" and any(header.column for header in found.values()):
        headers = [in_psi_or_ksi(header, cells) for header in headers]
    covered = any(map(_is_capital_d, headers)) and "cover" in given_in(table, options)
    # Where our own names could not assess the table, the overall depth is the safe reading.
    worded = any(h.meaning and h.name in ("bw", "fck", "As") for h in headers)
    return _with_overall_depth(headers, covered=covered or (worded and options.kind == "beams"))


def _with_meanings(
    table: RawTable, headers: list[Header], cells: FirstCells, words: Lexicon
) -> dict[int, Header]:
    """The unread headers that the lists know, by their index."""
    unread = [h for h in headers if not (h.column or h.ignored) and table.headers[h.index]]
    texts = chain(table.headers.values(), table.units.values())
    tonnes, found = any(map(_METRIC_STRESS.search, texts)), {}
    for header in unread:
        if pair := _under_its_group(table, header, words) or (tonnes and _in_tonnes(header, words)):
            meaning = bars_or_grade(replace(header, stated=pair[1]), pair[0], cells)
            found[header.index] = replace(header, meaning=meaning, stated=pair[1])
    if any(header.meaning and header.meaning.part == "inputs" for header in found.values()):
        for header in (h for h in unread if h.index not in found and not of_other_members(h.text)):
            hints = words.hints(f"{group_of(table, header)} {header.text}")
            if shown := by_contents(header, hints, cells):
                found[header.index] = replace(header, meaning=shown)
            elif "V_Ed" in hints and (force := _force_unit(table, header)):
                found[header.index] = replace(
                    header, meaning=Meaning("derived", "part_shear"), stated=force
                )
    return with_dead_loads(found)


def _force_unit(table: RawTable, header: Header) -> Unit | None:
    stated = [unit for _, unit in splits(header.text)]
    stated.append(unit_in_cell(table.units.get(header.index, "")))
    return next((unit for unit in stated if unit and unit.dimension == "force"), None)


def _without_ratio_of_bars(headers: list[Header], options: ReadOptions) -> list[Header]:
    """Written bars come before a rounded ρ_l, in a table that our own names cannot assess."""
    names = {header.name for header in headers} | {*options.defaults}
    if all(names & {*group} for group in (("bw", "b"), ("d", "dp"), same_quantity("fck"))):
        return headers
    ratio = (h.name == "rho_l" and not h.mapped for h in headers)
    return [
        Header(h.index, h.text, meaning=Meaning("derived", "rho")) if is_ratio else h
        for h, is_ratio in zip(headers, ratio, strict=True)
    ]


def _rivals(meaning: Meaning, taken: set[str]) -> set[str]:
    """The inputs beside which a header of this meaning is not read."""
    name = column_of(meaning).name
    rivals = {name} if name == "stirrups" else {*same_quantity(name)}
    rivals |= {"b", "h"} if meaning.name.startswith("size") else set()
    rivals |= {"b"} if name == "bw" and "hf" not in taken else set()
    return rivals | _ALSO_RIVALS.get(name, set())


def _inputs(
    table: RawTable, headers: list[Header], known: list[Header], options: ReadOptions
) -> dict[int, Header]:
    """Those of the `known` headers that give an input which nothing else gives."""
    columns = COLUMNS_OF[options.kind] | {"bar_count": EVERY_COLUMN["bar_count"]}
    chosen = {named_column(name, options.units, options.kind).name for name in options.defaults}
    chosen |= {header.name for header in headers if header.mapped}
    taken = chosen | {header.name for header in headers if not _is_capital_d(header)}
    zones = {*LINK_FIGURES} - chosen if options.kind not in ZONED else set()
    inputs = [(h, h.meaning) for h in known if h.meaning and h.meaning.part == "inputs"]
    inputs.sort(key=lambda pair: (pair[1].name == "id", pair[1].name not in _FIRST))
    at_ends, found = set[tuple[str, bool]](), dict[int, Header]()
    for header, meaning in inputs:
        name = column_of(meaning).name
        if name == "id" and options.kind != "schedule" and not found:
            continue  # a table that ran without the words keeps its ids
        repeats = meaning.at_an_end and (name, meaning.per_metre) in at_ends
        repeats = repeats or (name in zones and name in taken and bool(found))
        free = repeats or not _rivals(meaning, taken) & taken
        if name in columns and free and (read := _read(table, header, columns[name], options)):
            found[header.index] = read
            taken.add(name)
            at_ends |= {(name, meaning.per_metre)} if meaning.at_an_end else set()
    return found


def _read(table: RawTable, header: Header, column: Column, options: ReadOptions) -> Header | None:
    """The header as this input; None if the cell under it gives another unit, or an unknown one."""
    below, unit, source = table.units.get(header.index, ""), header.stated, BY_HEADER
    under = unit_in_cell(
        _PER_METRE.sub(r"\1", below) if header.meaning and header.meaning.per_metre else below
    )
    if column.si and not is_blank(below.strip("[]()")) and not (under and under.name == "-"):
        if under is None or (unit and unit != under):
            return None
        unit, source = (
            under,
            source if any(u for _, u in splits(header.text)) else "the row of units",
        )
    if (
        unit is None
        and column.si
        and (above := header_units.unit_above(table, header.index, column))
    ):
        unit, source = above[0], repr(above[1])
    return with_unit(replace(header, column=column, newer=True), unit, source, options.units)


def _is_capital_d(header: Header) -> bool:
    return header.name == "d" and not header.mapped and bool(re.match(r"D\b", header.text))


def _with_overall_depth(headers: list[Header], *, covered: bool) -> list[Header]:
    """D is the overall depth where another column, or the cover, gives the effective one."""
    depths = [h for h in headers if _is_capital_d(h)]
    names = {h.meaning.name for h in headers if h.meaning} | {
        h.name for h in headers if h not in depths
    }
    if len(depths) != 1 or "h" in names or not (covered or names & {"cover", "d", "axis"}):
        return headers
    overall = replace(depths[0], column=EVERY_COLUMN["h"])
    return [overall if header is depths[0] else header for header in headers]


def _with_cubes(table: RawTable, headers: list[Header]) -> list[Header]:
    """In the Indian code, f_ck is the strength of cubes. Its other symbols make that a question."""
    if any(INDIAN_CODE.search(text) for row in table.above for text in row.cells.values()):
        meaning = Meaning("inputs", "cube")
    elif any(_INDIAN_SYMBOLS.match(text) for text in table.headers.values()):
        meaning = Meaning("inputs", "concrete")
    else:
        return headers
    named = (
        h.name == "fck" and not h.mapped and h.text.casefold()[:2] in ("fc", "f_") for h in headers
    )
    return [
        replace(h, meaning=meaning) if is_fck else h
        for h, is_fck in zip(headers, named, strict=True)
    ]
