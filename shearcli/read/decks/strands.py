"""Pretensioned strands as a drawing lists them: 32x0.5in, of which 6@3, 4@6 are debonded."""

import re
from fractions import Fraction
from typing import NamedTuple

from shearcli.beams import Unit
from shearcli.beams.units import INCH, find_unit
from shearcli.read.values.cells import tidy

# The area of a seven-wire strand in Grade 270 and in Grade 250, by its diameter: ASTM A416.
_US = {0.375: (0.085, 0.080), 0.4375: (0.115, 0.108), 0.5: (0.153, 0.144), 0.52: (0.167, 0.167)}
_US |= {0.5625: (0.192, 0.192), 0.6: (0.217, 0.216), 0.62: (0.231, 0.231), 0.7: (0.294, 0.294)}
# The same in mm and mm², with the sizes of prEN 10138-3.
_METRIC = {9.3: (52, 52), 9.5: (54.8, 51.6), 11.1: (74.2, 69.7), 12.5: (93, 93), 12.9: (100, 100)}
_METRIC |= {12.7: (98.7, 92.9), 15.2: (139, 139), 15.24: (140, 139), 15.3: (140, 140)}
_METRIC |= {15.7: (150, 150)}
GRADE_270 = 1850  # MPa, and above
_STRANDS = re.compile(
    r"(?i)\(?([1-9][0-9]{0,2})\)? ?(?:[x×*-] ?[Øøφ]?|[Øøφ]|(?<=\)) ?) ?"
    r"([0-9]{1,2}/[1-9][0-9]?|[0-9]{0,2}[.,]?[0-9]+) ?(?:mm|in\.?|\")?"
)
_GROUP = re.compile(r"(?i)([1-9][0-9]{0,2}) ?@ ?([0-9]*[.,]?[0-9]+) ?(mm|cm|m|ft|in|'|\")?")


class Strands(NamedTuple):
    """Their number, their diameter in mm, and the area of one in mm², in each grade."""

    number: float
    diameter: float
    area: float
    area_250: float


def strands_in(text: str) -> Strands | None:
    """The strands of a cell; None unless it has a number and a standard size."""
    if not (cell := _STRANDS.fullmatch(tidy(text))):
        return None
    size = float(Fraction(cell[2].replace(",", ".")))
    sizes, scale = (_US, INCH) if size < 1 else (_METRIC, 1.0)
    nearest = min(sizes, key=lambda standard: abs(standard - size))
    if abs(nearest / size - 1) > 0.007 if size else True:
        return None
    strong, weak = sizes[nearest]
    return Strands(int(cell[1]), nearest * scale, strong * scale**2, weak * scale**2)


def debonded_in(text: str, lengths: Unit) -> list[tuple[int, float]] | None:
    """The number in each debonded group, and its length in mm; None if the cell is not that."""
    if tidy(text).casefold() in ("0", "no"):
        return []
    groups = []
    for part in re.split(r"[;+]|,(?= |[0-9]+ ?@)", tidy(text)):
        if not (group := _GROUP.fullmatch(part.strip())):
            return None
        unit = find_unit({"'": "ft", '"': "in"}.get(group[3], group[3])) if group[3] else lengths
        assert unit is not None
        groups.append((int(group[1]), float(group[2].replace(",", ".")) * unit.factor))
    return groups
