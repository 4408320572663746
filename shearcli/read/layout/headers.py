"""Decides which input column each header of a table names, and in what unit.

A header is called `newer` if its spelling was not an input in format 1, the first released input
format. A saved file may use such a name for something else, and must still give its results.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from shearcli.beams import COLUMNS, Column, Unit
from shearcli.beams.deck_columns import DECK
from shearcli.beams.member_columns import TableKind
from shearcli.errors import InputError
from shearcli.read.layout import header_units, mapping
from shearcli.read.layout.header_units import BRACKETS, unit_named, without_symbol
from shearcli.read.layout.mapping import IGNORE, Target, lettered, named_in, target
from shearcli.read.layout.spellings import fits, header_key, spelt
from shearcli.read.raw_table import RawTable, ReadOptions
from shearcli.read.values.cells import is_blank
from shearcli.read.values.stated_units import unit_in_cell
from shearcli.read.words.lexicon import Meaning
from shearcli.shell import option

# Spellings that mean something else in other codes, and what.
TREACHEROUS = {
    "V_f": "a factored shear",
    "e_p": "an eccentricity",
    **dict.fromkeys(("v_Ed", "vEd", "v Ed", "v,Ed"), "a stress"),
    "a_sw": "an area per metre",
    "c_1": "a cover",
}
_BY_THE_METRE = (("V_Ed", "line load"), ("As", "area per length"))  # the word lists read these
NAMES_OF_BEAMS = ("beam", "label")  # the id, where no column is called that
BY_MAP, BY_HEADER = "--map", "the header"


@dataclass(frozen=True)
class Header:
    """One column of a file: its header text, and the input and unit that it is read as."""

    index: int
    text: str
    column: Column | None = None  # None: not read
    unit: Unit | None = None
    unit_from: str = ""  # where the unit is stated; empty if it is the default
    ignored: bool = False
    mapped: bool = False
    # Not an input in format 1: it is still copied to the results, and a bad cell is only a doubt.
    newer: bool = False
    sign: int = 1
    codes: Mapping[str, str] = field(default_factory=dict, compare=False)
    meaning: Meaning | None = None  # by the word lists, whether or not it is read
    stated: Unit | None = None  # the unit that such a header states

    @property
    def word(self) -> str:
        """The name under which the word lists have this header, such as fck or cube."""
        return self.meaning.name if self.meaning else ""

    @property
    def key(self) -> str:
        """The name of this header's column in a chunk."""
        return str(self.index)

    @property
    def name(self) -> str:
        """The name of the input that the column is read as; empty if it is not read."""
        return self.column.name if self.column else ""

    @property
    def carried(self) -> bool:
        """Whether the column is copied into the results."""
        return self.column is None or self.newer


def named_column(text: str, system: str, kind: TableKind) -> Header:
    """The input column and unit that the left-hand side of --set names."""
    column, unit, sign, _ = target(text, kind)
    if sign < 0:
        raise InputError(f"--set {text}: put the sign before the value.")
    return with_unit(Header(-1, text, column), unit, "--set", system)


def with_unit(header: Header, unit: Unit | None, source: str, system: str) -> Header:
    """The header in this unit, which `source` states, or else in its input's default unit."""
    column = header.column
    if column is None or not column.si:
        return header
    if unit is None or unit.dimension != column.unit().dimension:
        unit, source = column.unit(system), ""
    return replace(header, unit=unit, unit_from=source)


def recognised(texts: Sequence[str], options: ReadOptions) -> set[str]:
    """The names of the inputs that a row of texts would give if it were the header."""
    names = set()
    for text in texts:
        if not text or len(text) > 200:
            continue
        source = named_in(text, options.mapping, texts) if options.mapping else None
        if source is not None and options.mapping[source].casefold() not in IGNORE:
            names.add(target(options.mapping[source], options.kind).column.name)
        elif (known := spelt(text, options.kind)) and not known.newer:
            names.add(known.column.name)
    return names


def shown_header(index: int, text: str) -> str:
    """A header as messages show it: its text, or column_J if it is blank."""
    return text or lettered(index)


def match_headers(table: RawTable, options: ReadOptions) -> tuple[list[Header], set[str]]:
    """A Header for each column of the table, and the entries of --map that were used."""
    headers, used = [], set()
    siblings = list(table.headers.values())
    for index, text in table.headers.items():
        shown, source, ignored = shown_header(index, text), None, None
        # A letter singles out one of two columns with the same header.
        if options.mapping:
            source = mapping.by_letter(index, text, options.mapping, siblings)
        if options.ignore and source is None:
            ignored = mapping.by_letter(index, text, options.ignore, siblings)
        if not (source or ignored):
            source = named_in(shown, options.mapping, siblings)
            ignored = (
                mapping.ignored_as(shown, options.ignore, siblings) if source is None else None
            )
        if source is not None:
            used.add(source)
        if ignored is not None:
            table.account.used.add(ignored)
        if ignored is not None or (source and options.mapping[source].casefold() in IGNORE):
            headers.append(Header(index, shown, ignored=True))
        else:
            mapped = None if source is None else target(options.mapping[source], options.kind)
            headers.append(replace(_match(table, index, mapped, options), text=shown))
    if options.kind == "forces":
        return headers, used
    set_names = (target(name, options.kind).column.name for name in options.defaults)
    if "deck_type" not in (*(header.name for header in headers), *set_names):
        # Without it these are an inventory's own columns, as they were in format 1.
        headers = [
            Header(h.index, h.text) if h.name in DECK and not h.mapped else h for h in headers
        ]
    return _by_their_neighbours(headers), used


def _by_their_neighbours(headers: list[Header]) -> list[Header]:
    """Settles the headers whose meaning depends on the others, such as D beside d, or `beam`."""
    read = {header.name for header in headers}
    changed: dict[int, Header] = {}
    # `section`, and `id` beside `member`, are labels that the results must still repeat.
    for header in headers:
        if header.name == "section" or (header.name == "id" and "member" in read):
            changed[header.index] = replace(header, newer=True)
    for name in NAMES_OF_BEAMS if not read & {"id", "member", "section"} else ():
        for header in headers:
            if header_key(header.text) == name and not (header.ignored or header.column or changed):
                changed[header.index] = replace(header, column=COLUMNS["id"], newer=True)
    depths = {
        known.name: header
        for header in headers
        if header.name == "d" and not header.mapped and (known := spelt(header.text))
    }
    for name in ("D", "Ds") if "h" not in read and "d" in depths else ():
        if name in depths:
            changed[depths[name].index] = replace(depths[name], column=COLUMNS["h"])
    return [changed.get(header.index, header) for header in headers]


def _match(table: RawTable, index: int, mapped: Target | None, options: ReadOptions) -> Header:
    """The Header of one column, with its unit from --map, the header or the cells around it."""
    system = options.units
    text, below = table.headers[index], table.units.get(index, "")
    where, unread, name = f"{table.place}, column {text!r}", Header(index, text), ""
    if mapped:
        column, unit = mapped.column, mapped.unit
        header = Header(index, text, column, mapped=True, sign=mapped.sign, codes=mapped.codes)
        if unit is not None:
            return with_unit(header, unit, BY_MAP, system)
        unit = unit_named(without_symbol(text, column), column) if column.si else None
        if unit is None and column.si and (odd := re.search(rf"{BRACKETS}|(?i:\btons?\b)", text)):
            raise InputError(
                f"{where}: {odd[0]} is not a known unit. "
                f"Give the unit in the map: {option('map', f'{text}={column.name}[{column.si}]')}."
            )
    elif known := spelt(text, options.kind):
        name, column, unit, _ = known
        header = Header(index, text, column, newer=known.newer)
        stated = [u for u in (unit, unit_in_cell(below)) if u]
        clear = (is_blank(below) or unit_in_cell(below)) and len(set(stated)) < 2
        if known.newer and not (clear and all(fits(column, u) for u in stated)):
            return unread
    else:
        return unread
    source = BY_HEADER
    if under := header_units.unit_below(where, column, unit, below):
        unit, source = under, source if unit else "the row of units"
    if unit is None and column.si and (above := header_units.unit_above(table, index, column)):
        unit, source = above[0], repr(above[1])
    ignore = option("ignore", text)
    remedy = f"Give it a header or a --map that `shear columns` lists, or give {ignore}."
    if name in TREACHEROUS and unit is None:
        raise InputError(f"{where} may be {column.name} or {TREACHEROUS[name]}. {remedy}")
    if not fits(column, unit):
        assert unit is not None
        stress = name.startswith("v") and unit.dimension == "stress"
        suffix = not mapped and not re.search(r"[\[({]", text) and name != text
        per_metre = (column.name, unit.dimension) in _BY_THE_METRE and not mapped
        if name in TREACHEROUS or stress or suffix or per_metre:
            return unread  # another quantity
        expected = f"is in {column.si}" if column.si else "has no unit"
        raise InputError(f"{where} is in {unit.name}, but {column.name} {expected}. {remedy}")
    return with_unit(header, unit, source, system)


def headers_of(headers: Sequence[Header], *names: str) -> list[Header]:
    """The headers read as these inputs. Newer spellings come last, so the others win."""
    return sorted((header for header in headers if header.name in names), key=lambda h: h.newer)


def option_name(headers: Sequence[Header], header: Header) -> str:
    """The name by which --map and --ignore know a column: its letter, if its header repeats."""
    repeated = sum(other.text == header.text for other in headers) > 1
    return lettered(header.index) if repeated else header.text


def needs_words(headers: Sequence[Header]) -> bool:
    """Whether a table has an input that is read by the word lists."""
    return any(header.column and header.meaning for header in headers)
