"""--map and --ignore: which column of a file they name, and what a map says of it."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from shearcli.beams import Column, Unit
from shearcli.beams.member_columns import COLUMNS_OF, TableKind
from shearcli.errors import InputError, suggest
from shearcli.read.layout.spellings import fits, header_key, header_keys, spelt
from shearcli.read.raw_table import column_letters
from shearcli.read.values.cells import tidy

IGNORE = ("", "ignore")  # as the right-hand side of --map
_TARGET = re.compile(
    r"\s*(?P<sign>[-−+]?)(?P<name>.*?)\s*(?:\{(?P<codes>[^{}]*:[^{}]*)\})?\s*", re.S
)
_WHICH = "`shear columns` lists them. In --map, your header goes before the = and ours after it."


class Target(NamedTuple):
    """What --map says a column is: the input, its unit, its sign and any codes in its cells."""

    column: Column
    unit: Unit | None
    sign: int = 1
    codes: Mapping[str, str] = {}  # what a cell holds, in lower case, and what that stands for


def target(text: str, kind: TableKind) -> Target:
    """Parses the right-hand side of --map: -N_Ed[kN] or column_shape{C:circular}."""
    parts = _TARGET.fullmatch(text)
    assert parts is not None
    known = spelt(parts["name"], kind)
    if known is None:
        hint = suggest(parts["name"].split("[")[0], COLUMNS_OF[kind])
        raise InputError(f"There is no input column {text!r}.{hint} {_WHICH}")
    column, unit = known.column, known.unit
    if not fits(column, unit):
        raise InputError(f"{text!r}: {column.name} takes {column.si or 'no unit'} or a like unit.")
    sign = -1 if parts["sign"] in ("-", "−") else 1
    if sign < 0 and not column.si:
        raise InputError(f"{text!r}: {column.name} is not a number, so leave out the sign.")
    codes = {}
    for pair in filter(str.strip, re.split(r"[,;](?=[^,;]*:)", parts["codes"] or "")):
        code, _, meaning = pair.rpartition(":")
        codes[tidy(code).casefold()] = meaning.strip()
    return Target(column, unit, sign, codes)


def for_kind(mapping: Mapping[str, str], kind: TableKind) -> dict[str, str]:
    """The entries of --map that apply to this kind of table.

    Forces go to the force table and other inputs to the schedule. Both take `member`, `section` and
    the columns to ignore.
    """

    def taken(text: str) -> bool:
        parts = _TARGET.fullmatch(text)
        known = spelt(parts["name"], "forces") if parts else None
        if text.casefold() in IGNORE or (known and known.column.name in ("member", "section")):
            return True
        return (known is not None) == (kind == "forces")

    return {header: text for header, text in mapping.items() if taken(text)}


def lettered(index: int) -> str:
    """The name by which an option can give a column's letter: column_J for index 9."""
    return f"column_{column_letters(index)}"


def named_in(text: str, names: Collection[str], siblings: Sequence[str]) -> str | None:
    """Which of an option's `names` means the header `text`. `siblings` are all the headers.

    An exact spelling wins. Otherwise case, spaces and the unit do not matter.
    """
    if text in names:
        return text
    keys = header_keys(text) - {""}
    return next((n for n in names if n not in siblings and header_key(n) in keys), None)


def by_letter(index: int, text: str, names: Collection[str], siblings: Sequence[str]) -> str | None:
    """Which of `names` gives this column by letter: column_J, or J if its header is no help.

    The bare letter counts only where the header is blank or repeated.
    """
    letters = {lettered(index).casefold()}
    if not text or siblings.count(text) > 1:
        letters.add(column_letters(index).casefold())
    headers = {key for sibling in siblings for key in header_keys(sibling)}
    candidates = (name for name in names if name.casefold() in letters)
    return next((name for name in candidates if header_key(name) not in headers), None)


def ignored_as(text: str, names: Collection[str], siblings: Sequence[str]) -> str | None:
    """Which name of --ignore means this header. An input is ignored only by its full header."""
    name, known = named_in(text, names, siblings), spelt(text)
    exact = name is not None and name.casefold() == text.casefold()
    return name if exact or not known or known.newer else None
