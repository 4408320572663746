"""Which input column a name spells, and which unit it carries."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from shearcli.beams import COLUMNS, Column, Unit
from shearcli.beams.deck_columns import DECK_GROUP
from shearcli.beams.member_columns import COLUMNS_OF, TableKind
from shearcli.beams.units import find_unit
from shearcli.read.values.cells import tidy

_LOOK_ALIKES = str.maketrans("′´ΝΜАМР", "''NMAMP")  # primes, Greek and Cyrillic capitals
_BRACKETED = re.compile(r"(.*\S)\s*[\[({]([^\[\](){}]*)[\])}]")


class Spelt(NamedTuple):
    """A header that spells an input: which input, and the unit that the header states."""

    name: str  # as written, without its unit
    column: Column
    unit: Unit | None
    newer: bool  # this spelling was not an input in format 1


def header_key(text: str) -> str:
    """A name reduced for comparing: lower case, without spaces, underscores or punctuation."""
    text = unicodedata.normalize("NFKC", tidy(text).translate(_LOOK_ALIKES))
    return re.sub(r"[\s_,.\-{}$\\]", "", text.casefold())


@cache
def spellings(kind: TableKind = "beams", *, newer: bool = True) -> dict[str, Column]:
    """The input column for each accepted spelling, by its `header_key`."""
    return {
        header_key(spelling): column
        for column in COLUMNS_OF[kind].values()
        if newer or not column.carried
        for spelling in f"{column.name} {column.aliases} {column.newer_aliases * newer}".split()
    }


def splits(text: str) -> Iterator[tuple[str, Unit | None]]:
    """The ways to read a header as a name and a unit: whole first, then split at a separator."""
    text = tidy(text)
    yield text, None
    if bracketed := _BRACKETED.fullmatch(text):
        unit = find_unit(bracketed[2], expected=True)
        if unit or not bracketed[2].strip():
            yield bracketed[1].rstrip("_ ,"), unit
        return
    for separator in re.finditer(r"\s+in\s+|[\s_,/:]+|(?=[%°]$)", text):
        name, rest = text[: separator.start()], text[separator.end() :]
        # P_n is a nominal load, not P in newtons.
        if name and rest != "n" and (unit := find_unit(rest)):
            yield name, unit


def header_keys(text: str) -> set[str]:
    """The keys under which a header may be known, with and without its unit."""
    return {header_key(name) for name, _ in splits(text)}


def fits(column: Column, unit: Unit | None) -> bool:
    """Whether an input can be in this unit. No unit at all always fits."""
    if unit is None or unit.name == "-":
        return not column.si or unit is None or column.unit().dimension in ("ratio", "count")
    return bool(column.si) and unit.dimension == column.unit().dimension


def spelt(text: str, kind: TableKind = "beams") -> Spelt | None:
    """The input that a header spells, with its unit; None if it spells none."""
    for name, unit in splits(text):
        key = header_key(name)
        if column := spellings(kind).get(key):
            if column.name == "Asw" and unit and unit.dimension == "area per length":
                column = COLUMNS["Asw_s"]
            newer = kind == "beams" and key not in spellings(newer=False)
            newer = newer or column.group == DECK_GROUP
            return Spelt(name, column, unit, newer)
    return None
