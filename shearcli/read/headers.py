"""Decides which input column a header names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from shearcli.beams.columns import COLUMNS, Column
from shearcli.beams.units import Unit, find_unit
from shearcli.errors import InputError, suggest
from shearcli.read.cells import is_blank, tidy
from shearcli.read.raw import RawTable, ReadOptions, column_letters

IGNORE = ("", "ignore")
# Spellings that mean something else in other codes, and what.
TREACHEROUS = {
    "V_f": "a factored shear",
    "e_p": "an eccentricity",
    "v_Ed": "a stress",
    "vEd": "a stress",
    "v Ed": "a stress",
    "v,Ed": "a stress",
    "a_sw": "an area per metre",
    "c_1": "a cover",
}
_LOOK_ALIKES = str.maketrans("′´ΝΜАМР", "''NMAMP")  # primes, Greek and Cyrillic capitals
_BRACKETS = r"[\[({][^\[\](){}]*[\])}]"
_BRACKETED = re.compile(r"(.*\S)\s*[\[({]([^\[\](){}]*)[\])}]")


@dataclass(frozen=True)
class Header:
    index: int
    text: str
    column: Column | None = None  # None: carried through
    unit: Unit | None = None
    ignored: bool = False

    @property
    def key(self) -> str:
        """Its column in a chunk."""
        return str(self.index)

    @property
    def carried(self) -> bool:
        """Whether the results repeat its cells."""
        return self.column is None or self.column.carried


def header_key(text: str) -> str:
    text = unicodedata.normalize("NFKC", tidy(text).translate(_LOOK_ALIKES))
    return re.sub(r"[\s_,.\-{}$\\]", "", text.casefold())


@cache
def spellings() -> dict[str, Column]:
    return {
        header_key(spelling): column
        for column in COLUMNS.values()
        for spelling in (column.name, *column.aliases.split())
    }


def splits(text: str) -> Iterator[tuple[str, Unit | None]]:
    """The ways to read a header as a name and a unit: whole first, then split at a separator."""
    text = tidy(text)
    yield text, None
    if bracketed := _BRACKETED.fullmatch(text):
        inside = "tf" if bracketed[2].strip() == "t" else bracketed[2]
        if not inside.strip() or find_unit(inside):
            yield bracketed[1].rstrip("_ ,"), find_unit(inside)
        return
    for separator in re.finditer(r"\s+in\s+|[\s_,/:]+|(?=[%°]$)", text):
        name, rest = text[: separator.start()], text[separator.end() :]
        # P_n is a nominal load, not P in newtons.
        if name and rest != "n" and find_unit(rest):
            yield name, find_unit(rest)


def _fits(column: Column, unit: Unit | None) -> bool:
    if unit is None or unit.name == "-":
        return not column.si or unit is None or column.unit().dimension in ("ratio", "count")
    return bool(column.si) and unit.dimension == column.unit().dimension


def _known(text: str) -> tuple[str, Column, Unit | None] | None:
    for name, unit in splits(text):
        column = spellings().get(header_key(name))
        if column and column.name == "Asw" and unit and unit.dimension == "area per length":
            column = COLUMNS["Asw_s"]
        if column:
            return name, column, unit
    return None


def _target(text: str) -> tuple[Column, Unit | None]:
    """The right-hand side of --map or the left-hand side of --set."""
    found = _known(text)
    if found is None:
        hint = suggest(text.split("[")[0], COLUMNS)
        raise InputError(f"There is no input column {text!r}.{hint} `shear columns` lists them.")
    _, column, unit = found
    if not _fits(column, unit):
        raise InputError(f"{text!r}: {column.name} takes {column.si or 'no unit'} or a like unit.")
    return column, unit


def named_column(text: str, system: str) -> Header:
    column, unit = _target(text)
    return _header(-1, text, column, unit, system)


def _header(index: int, text: str, column: Column, unit: Unit | None, system: str) -> Header:
    if not column.si:
        return Header(index, text, column)
    if unit is None or unit.dimension != column.unit().dimension:
        unit = column.unit(system)
    return Header(index, text, column, unit)


def _named_in(text: str, names: Sequence[str], siblings: Sequence[str]) -> str | None:
    """Which of `names`, from --map or --ignore, means this header. An exact spelling wins."""
    if text in names:
        return text
    keys = {header_key(name) for name, _ in splits(text)} - {""}
    return next((n for n in names if n not in siblings and header_key(n) in keys), None)


def _ignored(text: str, names: Sequence[str], siblings: Sequence[str]) -> bool:
    """An input is dropped only under its own spelling, never for a name that resembles it."""
    name = _named_in(text, names, siblings)
    known = _known(text)
    return name is not None and (
        name.casefold() == text.casefold() or not known or known[1].carried
    )


def _stated_unit(text: str, column: Column) -> Unit | None:
    """The unit that a foreign header or a caption names anywhere: `Shear [MN] max`."""
    bracketed = (unit_in_cell(part) for part in re.findall(_BRACKETS, text))
    words = (
        find_unit(word) for word in re.split(r"[\s_,;:]+", text) if len(word) > 1 and word != "in"
    )
    last = (unit for _, unit in splits(text))
    return next(filter(None, bracketed), None) or next(
        (unit for unit in (*last, *words, unit_in_cell(text)) if unit and _fits(column, unit)), None
    )


def recognised(texts: Sequence[str], options: ReadOptions) -> set[str]:
    """The input columns that a row would name if it were the header."""
    found = set()
    for text in texts:
        if not text or len(text) > 200:
            continue
        source = _named_in(text, list(options.mapping), texts)
        if source is not None and options.mapping[source].casefold() not in IGNORE:
            found.add(_target(options.mapping[source])[0].name)
        elif known := _known(text):
            found.add(known[1].name)
    return found


def shown_header(index: int, text: str) -> str:
    return text or f"column_{column_letters(index)}"


def match_headers(table: RawTable, options: ReadOptions) -> tuple[list[Header], set[str]]:
    """A Header for each column of the table, and the entries of --map that found their column."""
    headers, used = [], set()
    siblings = list(table.headers.values())
    for index, text in table.headers.items():
        shown = shown_header(index, text)
        source = _named_in(shown, list(options.mapping), siblings)
        target = None if source is None else options.mapping[source]
        used |= set() if source is None else {source}
        if (
            _ignored(shown, options.ignore, siblings)
            if target is None
            else target.casefold() in IGNORE
        ):
            headers.append(Header(index, shown, ignored=True))
        else:
            headers.append(replace(_match(table, index, target, options.units), text=shown))
    return headers, used


def _match(table: RawTable, index: int, target: str | None, system: str) -> Header:
    text = table.headers[index]
    where = f"{table.place}, column {text!r}"
    if target is not None:
        column, unit = _target(target)
        if unit is not None:
            return _header(index, text, column, unit, system)
        name, unit = "", _stated_unit(text, column) if column.si else None
        if unit is None and column.si and (odd := re.search(rf"{_BRACKETS}|(?i:\btons?\b)", text)):
            raise InputError(
                f"{where}: {odd[0]} is not a known unit. "
                f"Give the unit in the map: --map '{text}={column.name}[{column.si}]'."
            )
    elif known := _known(text):
        name, column, unit = known
    else:
        return Header(index, text)
    below = table.units.get(index, "")
    if target is None and column.carried:
        fits = _fits(column, unit) and _fits(column, unit_in_cell(below))
        if not fits or not (is_blank(below) or unit_in_cell(below)):
            return Header(index, text)
    unit = _with_unit_row(where, column, unit, below)
    above = _stated_unit(table.captions.get(index, ""), column) if column.si else None
    unit = unit or (above if _fits(column, above) else None)
    remedy = f"Say what it is with --map '{text}=COLUMN[unit]', or give --ignore '{text}'."
    if name in TREACHEROUS and unit is None:
        raise InputError(f"{where} may be {column.name} or {TREACHEROUS[name]}. {remedy}")
    if not _fits(column, unit):
        if name in TREACHEROUS or (
            target is None and not re.search(r"[\[({]", text) and name != text
        ):
            return Header(index, text)  # another quantity; near_miss decides whether to warn
        assert unit is not None
        expected = f"is in {column.si}" if column.si else "has no unit"
        raise InputError(f"{where} is in {unit.name}, but {column.name} {expected}. {remedy}")
    return _header(index, text, column, unit, system)


def unit_in_cell(text: str) -> Unit | None:
    text = tidy(text)
    inner = text[1:-1] if re.fullmatch(r"[\[({].*[\])}]", text) else text
    return find_unit("tf" if inner == "t" else inner)


def _with_unit_row(where: str, column: Column, unit: Unit | None, cell: str) -> Unit | None:
    below = unit_in_cell(cell)
    if not column.si:
        return unit
    if below is None or (below.name == "-" and not _fits(column, below)):
        if not is_blank(cell.strip("[]()")):
            raise InputError(f"{where}: {cell!r} under the header is not a known unit. Correct it.")
        return unit
    if unit is not None and unit != below:
        raise InputError(f"{where}: the row below says {cell!r}. Give one unit.")
    return below
