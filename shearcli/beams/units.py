"""Units, and their factors to N, mm and MPa. Angles are held in degrees."""

import re
import unicodedata
from typing import NamedTuple

INCH = 25.4
POUND = 4.4482216152605
KIP = 1000 * POUND
KGF = 9.80665


class Unit(NamedTuple):
    """A unit of measurement. A value in it, times `factor`, is in N, mm and MPa."""

    name: str
    dimension: str
    factor: float


# The first spelling is the one shown.
_TABLE: dict[str, dict[str, float]] = {
    "length": {
        "mm millimetres millimeters": 1,
        "cm": 10,
        "m metres meters": 1000,
        'in inch inches " ″': INCH,
        "ft foot feet ' ′": 12 * INCH,
    },
    "area": {"mm² sqmm mmq": 1, "cm² sqcm cmq": 100, "m²": 1e6, "in² sqin": INCH**2},
    "area per length": {
        "mm²/m": 1e-3,
        "cm²/m": 0.1,
        "mm²/mm": 1,
        "in²/ft": INCH / 12,
        "in²/in": INCH,
    },
    "stress": {
        "MPa N/mm² N/mmq MN/m²": 1,
        "GPa kN/mm²": 1000,
        "psi": POUND / INCH**2,
        "ksi": KIP / INCH**2,
        "kPa kN/m²": 1e-3,
        "ksf": KIP / (12 * INCH) ** 2,
        "Pa N/m²": 1e-6,
        "kN/cm²": 10,
        "kgf/cm² kg/cm² kp/cm² kg/cmq": KGF / 100,
    },
    "force": {
        "kN кН kilonewton kilonewtons": 1e3,
        "N newton newtons": 1,
        "MN МН meganewton meganewtons": 1e6,
        "daN": 10,
        "kip kips klb klbs klbf": KIP,
        "lbf lb lbs": POUND,
        "tf tonne tonnes tonf tonnen tonelada toneladas tonnellate тс": KGF * 1e3,
        "kgf": KGF,
    },
    "moment": {
        "kNm кНм": 1e6,
        "Nmm": 1,
        "Nm kNmm": 1e3,
        "MNm": 1e9,
        "kNcm daNm": 1e4,
        "kip·ft kipsft ftkip ftkips kft ftk": KIP * 12 * INCH,
        "kip·in kipsin inkip inkips": KIP * INCH,
        "lbf·ft lbft ftlb": POUND * 12 * INCH,
        "lbf·in lbin inlb": POUND * INCH,
        "tf·m tonfm tonnem Mpm тсм": KGF * 1e6,
        "kgf·m": KGF * 1e3,
        "kgf·cm": KGF * 10,
    },
    "line load": {
        "kN/m kN/ml": 1,
        "kip/ft kips/ft klf k/ft": KIP / (12 * INCH),
        "lbf/ft lb/ft plf": POUND / (12 * INCH),
        "tf/m t/m": KGF,
    },
    "ratio": {"- fraction": 1, "% percent pct": 0.01, "‰": 0.001},
    "angle": {"° deg degree degrees º": 1, "rad": 57.29577951308232},
    "density": {
        "kg/m³": 1,
        "t/m³ g/cm³ kg/dm³": 1000,
        "kN/m³": 1000 / KGF,
        "pcf lb/ft³": POUND / KGF / (12 * INCH / 1000) ** 3,
        "kcf kip/ft³": KIP / KGF / (12 * INCH / 1000) ** 3,
    },
    "second moment": {"mm⁴": 1, "in⁴": INCH**4},
    "count": {"cycles": 1, "million": 1e6},
}


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().strip()
    if text in ("-", "–", "—", "−", "--"):
        return "-"
    return re.sub(r"[\s.·⋅*^_-]", "", text.replace("_per_", "/"))


_UNITS = {
    _key(spelling): Unit(spellings.split()[0], dimension, factor)
    for dimension, units in _TABLE.items()
    for spellings, factor in units.items()
    for spelling in spellings.split()
}


# Units only where one is expected: after a number, in brackets or in a row of units.
_SHORT = {"t": "tf", "mp": "tf", "т": "tf", "k": "kip", "tm": "tf·m", "kin": "kip·in"}


def find_unit(text: str, *, expected: bool = False) -> Unit | None:
    """The unit that `text` spells, whatever its case and punctuation."""
    key = _key(text)
    return _UNITS.get(_key(_SHORT[key]) if expected and key in _SHORT else key)


def unit(name: str) -> Unit:
    """The unit with this name, which must be known; `find_unit` reads a user's text."""
    return _UNITS[_key(name)]


def units_of(dimension: str) -> list[Unit]:
    """The units of a dimension, the most usual first."""
    return [unit(spellings.split()[0]) for spellings in _TABLE[dimension]]


_US_OUTPUT = {
    "kN": "kip",
    "kNm": "kip·ft",
    "mm": "in",
    "m": "ft",
    "kN/m": "kip/ft",
    "mm²": "in²",
    "mm²/m": "in²/ft",
    "MPa": "psi",
}
_IN_HEADER = str.maketrans({"²": "2", "/": "_per_", "·": "_", "°": "deg", "%": "pct"})


def output_unit(si: str, system: str) -> Unit:
    """The unit in which results are written: `si`, or its counterpart in the system "us"."""
    return unit(_US_OUTPUT.get(si, si) if system == "us" else si)


def output_column(name: str, si: str, system: str) -> tuple[str, float]:
    """A result column's header, such as V_Rd_kN, and the divisor from N and mm."""
    if si in ("", "-"):
        return name, 1.0
    shown = output_unit(si, system)
    return f"{name}_{shown.name.translate(_IN_HEADER)}", shown.factor
