"""Links in one cell, as each country writes them: T10-200, eØ8c/15, 2L-8mm @ 150 c/c."""

import math
import re
from typing import NamedTuple

from shearcli.beams import COLUMNS, Unit
from shearcli.beams.units import find_unit
from shearcli.read.values.cells import in_bar_numbers, read_bars, tidy

PERHAPS_CM = 50  # mm: a spacing up to this with no unit may be meant in cm or inches
_LEG = (
    r"legged|legs?|lgd|leg'd|schnittig|schn|snedig|sn|benig|bracci[ao]?|br|brins?|ram[ao]s?"
    r"|pernas?|[lr](?![ ]?[0-9]{1,2}\b(?! ?mm| ?ø| ?dia))|s\b"
)
_LEGS = re.compile(
    rf"(?<![0-9.,#ø@])(?<![a-z])([1-8]) ?-? ?(?:{_LEG})\.?(?![a-z]{{2}})"
    r"|\b(?:legs|br|nb?) ?[=:] ?([1-8])\b"
)
_LEGS_IN_WORDS = {
    1: r"single[ -]?leg(?:ged)?|einschnittig|enkelsnedig|una rama|um ramo"
    r"|un brin|un braccio|[ée]pingles?",
    2: r"(?:two|double)[ -]?leg(?:ged)?|zweischnittig|(?:twee|dubbel)snedig"
    r"|dos ramas|dois ramos|due bracci",
    4: r"four[ -]?leg(?:ged)?|vierschnittig|viersnedig",
}
# A word for a closed link, with any count of them. Each has two legs.
_LINK = re.compile(
    r"^(?:([12]) ?)?(?:cadres?|cad|estribos?|estr|est|cercos?|flejes?|fl"
    r"|staffe|st|b[üu]gel|bü|beugels?|bgls?"
    r"|[ec](?= ?[ø#]))\.? ?"
)
_IDLE = re.compile(
    r"\b(?:links?|stirrups?|stirr|ligs?|ties|hoops|closed|vertical|crs|cts|ctrs|centres|typ|u|cadres?"
    r"|throughout|thru|full length)\b\.?|c/c\b|\bo\.? ?c\b\.?|[(),;](?![0-9])|\("
)
_BAR_AND_SPACING = re.compile(
    r"(?:(?P<count>[1-8]) ?[x×-]? ?(?=[^0-9 .,x×-]))?"
    r"(?P<kind>ø|#|no\.? ?|ha|rl|dx|fi|phi|rond|diam?\.?|[thnybrdl])? ?ø? ?"
    r"(?P<size>[0-9]{1,2}(?:[.,][0-9])?) ?(?P<suffix>mm ?(?:ø|dia\.?)?|ø|#|dia\.?|tor)? ?"
    r"(?P<by>@|c ?/\.?|//?|-|[esp]t? ?=|esp\.? ?=?|at|a cada|a|à|cada"
    r"|passo|af\.?|afast\.?|alle|h\.?o\.?h\.?|tous les|om de) ?"
    r"(?P<s>[0-9]*[.,]?[0-9]+) ?(?P<unit>mm|cm|m|in|\"|'')?\.?"
)
_PLAIN, _RIBBED = ("r", "rl", "dx"), ("t", "h", "y", "n", "b", "ha")


class Links(NamedTuple):
    """One leg's area in mm², the legs or NaN, the spacing in mm, and what the letter says."""

    leg: float
    legs: float
    spacing: float
    plain: bool = False
    ribbed: bool = False


def _without_legs(text: str) -> tuple[str, float]:
    for count, pattern in _LEGS_IN_WORDS.items():
        if match := re.search(pattern, text):
            return text.replace(match[0], " "), count
    if match := _LEGS.search(text):
        return f"{text[: match.start()]} {text[match.end() :]}", int(match[1] or match[2])
    return text, math.nan


def _spacing(parts: re.Match[str], lengths: Unit | None) -> float:
    """The spacing in mm. `lengths` is the unit of the section's sizes, if the table states one."""
    number, written = float(parts["s"].replace(",", ".")), parts["unit"]
    us = (parts["kind"] or "").startswith(("#", "no"))
    in_cm = lengths.name == "cm" if lengths else False
    if written in ('"', "''") and in_cm and parts["by"] == "/":  # as Italians write cm
        unit = lengths
    elif (
        written or number >= (100 if in_cm or "/" in parts["by"] else PERHAPS_CM + 1) or number < 1
    ):
        unit = find_unit(written.replace("''", "in") if written else "m" if number < 1 else "mm")
    elif lengths and lengths.name in ("in", "cm"):
        unit = lengths
    else:  # only where inches are in use is a spacing written with @
        unit = None if us or parts["by"] in ("@", "at") else find_unit("cm")
    return number * unit.factor if unit else math.nan


def one_link(text: str) -> Links | None:
    """The same for a cell such as 1 cad. HA8, whose spacing has a column of its own."""
    links = links_in(f"{text} @ 100 mm", None)
    return links and links._replace(spacing=math.nan)


def links_in(text: str, lengths: Unit | None) -> Links | None:
    """The links that a cell gives; None unless every part of it is understood."""
    text = re.sub("[⌀∅φϕф]", "ø", tidy(text).casefold().replace("”", '"').replace("″", '"'))
    text, legs = _without_legs(in_bar_numbers(text))
    text = re.sub(r" (?:a|à|de)\W*$", "", text).strip(" -,")
    if closed := _LINK.match(text):
        text = text[closed.end() :]
        legs = 2 * int(closed[1] or 1) if math.isnan(legs) else legs
    parts = _BAR_AND_SPACING.fullmatch(" ".join(_IDLE.sub(" ", text).split()).strip(" -"))
    if not parts or not (parts["kind"] or parts["suffix"] or closed or legs > 0):
        return None
    kind = (parts["kind"] or "").strip(". ")
    leg = read_bars(f"1{'#' if kind in ('#', 'no') else 'Ø'}{parts['size']}", COLUMNS["Asw"])
    spacing = _spacing(parts, lengths)
    if leg.fault or not COLUMNS["s"].low <= spacing <= COLUMNS["s"].high:
        return None
    if parts["count"]:
        if int(parts["count"]) > 4:  # it may count the links along the beam
            return None
        legs = int(parts["count"]) if math.isnan(legs) else legs
    return Links(leg.value, legs, spacing, kind in _PLAIN, kind in _RIBBED)
