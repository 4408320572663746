"""Finds the units that a piece of text states: a caption, a title, a footnote or a comment."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from shearcli.beams import Unit
from shearcli.beams.units import find_unit
from shearcli.read.values.cells import tidy

LOADS = ("force", "moment")
# A ton has three sizes, and a kilogram may be a mass.
_UNSURE = r"tons?|tn|[sl]t|kg|kp|吨|トン|тонн\w*"
_WORD = re.compile(r"[^\W\d_][\w²³]*(?:[·⋅*./-][^\W\d_][\w²³]*)?|[‰°]")
# Also words or initials, so they count only where a unit is expected.
_COMMON = {"in", "m", "n", "t", "k", "т", "mp", "tm", "kin", "pa", "st", "lt", "kg", "kp", "dan"}
_COMMON |= {"foot", "newton", "cycles", "million", "rad", "degree", "nm", "tn"}
_EXPECTED_AFTER = re.compile(r"(?i)(?:[\[({=:]|\b(?:in|en|em|w|v|в|units?|are))\s*$")
_IN_A_LIST = re.compile(r"(?:[,;/&]|\band)\s*$")
_ENDS = re.compile(r"\s*(?:$|[\])(},;.:/&]|(?:and|unless|for|per|pro|throughout)\b)")
_SCALED = re.compile(r"(?i)(?:\bin|[x×*\[(])\s*10(?:0*|[ ,.]000|\^?[-³⁶0-9]+)\s*$")
_AMOUNT = re.compile(r"[0-9]\s?-?$")
_INITIALS = re.compile(r"(?i)\b(?:by|checked|approved|drawn)\W*$")


class Stated(NamedTuple):
    """A unit that a text names: the word as written, its dimension, and the unit itself."""

    text: str
    dimension: str
    unit: Unit | None  # None where its size is not certain


def unit_in_cell(text: str) -> Unit | None:
    """The unit of a cell that holds nothing else, in brackets or not."""
    text = tidy(text)
    inner = text[1:-1] if re.fullmatch(r"[\[({].*[\])}]", text) else text
    return find_unit(inner, expected=True)


def _named(word: str) -> Stated | None:
    if unit := find_unit(word, expected=True):
        return Stated(word, unit.dimension, unit)
    if unsure := re.fullmatch(rf"(?i)(?:{_UNSURE})([·⋅*.-]?(?:m|cm|ft))?", word):
        return Stated(word, "moment" if unsure[1] else "force", None)
    return None


@lru_cache(4096)
def stated_units(text: str) -> tuple[Stated, ...]:
    """The units that a text states for other numbers. The t of `a 40 t lorry` is not one."""
    text = tidy(text)[:2000]
    if (whole := unit_in_cell(text)) and whole.name != "-":
        return (Stated(text, whole.dimension, whole),)
    return tuple(_in_prose(text))


def statements(cells: Iterable[str]) -> Iterator[tuple[str, Stated]]:
    """Each unit that a row of cells states, with its cell. MN after `Checked by` is no unit."""
    for before, text in pairwise(["", *cells]):
        if not _INITIALS.search(before):
            yield from ((text, stated) for stated in stated_units(text))


def _words(text: str) -> Iterator[tuple[int, int, Stated]]:
    for match in _WORD.finditer(text):
        parts = [match] if _named(match[0]) else re.finditer(r"[^/.]+", match[0])
        for part in parts:
            if stated := _named(part[0]):
                start = match.start() + (0 if part is match else part.start())
                yield start, start + len(part[0]), stated


def _in_prose(text: str) -> Iterator[Stated]:
    listing, symbols = False, re.search(r"\b[VMQY]\b", text)  # as in (N, V) or Y/N
    for start, end, stated in _words(text):
        # A text that starts with t or k can only be stating a unit.
        before, after = text[:start] or "(" * (stated.text in ("t", "k")), text[end:]
        if _SCALED.search(before):
            yield stated._replace(unit=None)
        elif _AMOUNT.search(before) or _INITIALS.search(before) or (symbols and stated.text == "N"):
            continue
        elif stated.text.casefold() not in _COMMON or (
            (_EXPECTED_AFTER.search(before) or (listing and _IN_A_LIST.search(before)))
            and _ENDS.match(after)
        ):
            listing = True
            yield stated
