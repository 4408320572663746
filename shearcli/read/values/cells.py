"""Reads one cell. This is the only statement of what a cell may hold."""

import math
import re
import unicodedata
from typing import NamedTuple

from shearcli.beams import COLUMNS, Column, Unit
from shearcli.beams.units import INCH, find_unit
from shearcli.read.values.cell_advice import advice
from shearcli.read.values.grades import concrete_grade, steel_grade

BLANKS = {"", "-", "--", "–", "—", "−", "n/a", "na", "n.a.", "n.a", "none", "null"}
UNSAVED = "=(formula)"  # stands in for a formula with no saved value
MARK_NAMES = {".": "point", ",": "comma"}

_TIDY = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2007\u2009\t\r\n", " ")
    | dict.fromkeys("\x1a\u200b\ufeff\u200e\u200f", "")
    | dict.fromkeys("\u2212\u2012\u2013\u2010\u2011", "-")
    | {"’": "'"}
    | {chr(wide): chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width forms
)
_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '](?=[0-9]))*)"
    r"(?:(?:[eE]| ?[x×*·] ?10\^)(?P<power>[+-]?[0-9]{1,3}))? ?(?P<unit>.*)"
)
# How a number is written when "." is the decimal mark, and when "," is.
_WRITTEN = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<by>[{other} '])[0-9]{{3}}(?:(?P=by)[0-9]{{3}})*)"
        rf"(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
_METRIC_BARS = re.compile(
    r"([0-9]{1,3}) ?[x×*-]? ?(?:[Øø⌀∅Φφϕ]|HA|DB|phi|dia|[THNYD]) ?"
    r"([0-9]{1,2}(?:[.,][0-9])?)(?: ?mm)?",
    re.IGNORECASE,
)
_US_BARS = re.compile(r"([0-9]{1,3}) ?[x×*-]? ?(?:#|No\.?) ?([0-9]{1,2})", re.IGNORECASE)
_SLAB_BARS = re.compile(
    r"(?i)(?P<bar>(?:[Øø⌀∅Φφϕ#]|HA|[THNYB]) ?[0-9]{1,2}(?:[.,][0-9])?) ?(?:mm)? ?"
    r"(?:@|c?//?|-|e ?=|s ?=|esp\.?|a) ?"
    r"(?P<s>[0-9]+(?:[.,][0-9])?) ?(?P<unit>mm|cm|in|\")? ?(?:c/c|o\.?c\.?|crs|cts)?"
)
_FEET_AND_INCHES = re.compile(r"([0-9]{1,3})' ?-? ?([0-9]|1[01])\"")
# ASTM A615, in².
_US_AREAS = {3: 0.11, 4: 0.2, 5: 0.31, 6: 0.44, 7: 0.6, 8: 0.79, 9: 1, 10: 1.27, 11: 1.56}
_US_AREAS |= {14: 2.25, 18: 4}
_CLASSES = ("fck", "fc", "fck_deck")
_BAR_COLUMNS = ("Asb", "As", "As_top", "As_comp", "Asw", "Ash", "Asw_ext")
_CONCRETE_CLASS = re.compile(r"L?C ?([0-9]{1,3}) ?/ ?([0-9]{2,3})", re.IGNORECASE)
CONDITIONS = {"good": 1, "fair": 0.95, "poor": 0.85}  # AASHTO MBE, 6A.4.2.3
_STEEL_GRADE = re.compile(r"B ?([0-9]{3}) ?(?:[A-C]|SD?)?", re.IGNORECASE)


class Cell(NamedTuple):
    """The value that was read from one cell, or why none could be."""

    value: float = math.nan  # in N and mm; NaN for a blank
    fault: str = ""  # follows the cell's text in the message


def tidy(text: str) -> str:
    """The text stripped, with typographic spaces, dashes and full-width forms made plain."""
    return text.translate(_TIDY).strip()


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds only a dash or a word such as n/a."""
    return tidy(text).casefold() in BLANKS


def _readings(digits: str) -> dict[str, str]:
    """The plain number that `digits` spells under each decimal mark that fits it."""
    return {
        mark: re.sub(rf"[^0-9{mark}]", "", digits).replace(",", ".")
        for mark, pattern in _WRITTEN.items()
        if pattern.fullmatch(digits)
    }


def decimal_evidence(text: str) -> str | None:
    """The decimal mark that a cell proves, "?" if it reads two ways, None if it shows nothing."""
    match = _QUANTITY.fullmatch(tidy(text))
    if not match or (match["unit"] and not find_unit(match["unit"], expected=True)):
        return None
    readings = _readings(match["digits"])
    if len(readings) == 1:
        return next(iter(readings))
    return "?" if len(set(readings.values())) == 2 and not match["power"] else None


def damage(text: str) -> str:
    """The fault of a cell with an error value or an uncalculated formula; else empty."""
    if text.startswith("="):
        remedy = "recalculate and save the workbook, or type the value"
        return f"is a formula with no saved value: {remedy}"
    if re.match(r"#[A-Za-z#]|Err:", text):
        return "is an error, not a value: repair the formula, or clear the cell"
    return ""


def quantity_in(text: str) -> tuple[float, str] | None:
    """The number that a cell starts with and the text after it; None if there is no number.

    Where the decimal mark is in doubt, as in 1,200, it gives the larger reading.
    """
    match = _QUANTITY.fullmatch(tidy(text).strip("()≈~<>≤≥± "))
    readings = _readings(match["digits"]) if match else {}
    if not match or not readings:
        return None
    plain = max(readings.values(), key=float)
    return float(f"{match['sign']}{plain}e{match['power'] or 0}"), match["unit"]


def span_terms(text: str) -> list[str]:
    """The text of each span in a cell such as 18+2x24 m. A bare span takes the last's unit."""
    terms: list[str] = []
    for term in tidy(text).split("+"):
        repeat = re.fullmatch(r"([1-9][0-9]?) ?[x×*@] ?(.+)", term.strip())
        terms += [repeat[2]] * int(repeat[1]) if repeat else [term.strip()]
    last = _QUANTITY.fullmatch(terms[-1])
    return [f"{t} {last['unit']}".strip() if last and t[-1:].isdigit() else t for t in terms]


def _raised(power: re.Match[str]) -> str:
    return f"10^{unicodedata.normalize('NFKC', power[1])}"


def read_number(text: str, column: Column, unit: Unit, mark: str | None = None) -> Cell:
    """One cell's value in N and mm. A bare number is in `unit`; `mark` is any decimal mark."""
    text = tidy(text)
    if text.casefold() in BLANKS:
        return Cell()
    if column.name == "spans" and len(terms := span_terms(text)) > 1:
        cells = [read_number(term, column, unit, mark) for term in terms]
        if any(cell.fault or not cell.value > 0 for cell in cells):
            return Cell(fault="is not a list of spans: write it as 18+24+18")
        return Cell(sum(cell.value for cell in cells))
    if column.name in ("span", "length") and (feet := _FEET_AND_INCHES.fullmatch(text)):
        return Cell((12 * int(feet[1]) + int(feet[2])) * INCH)
    if column.name == "s":
        text = re.sub(r"(?i)^@ ?| ?(?:o\.?c\.?|c/c|crs|cts)$", "", text)
    text = re.sub(r"^10\^", "1×10^", re.sub("10([⁰¹²³⁴-⁹]+)", _raised, text))
    match = _QUANTITY.fullmatch(text)
    cell_unit = find_unit(match["unit"], expected=True) if match and match["unit"] else unit
    if not match or cell_unit is None:
        return _notation(text, column)
    if column.name in ("fy", "fyw") and match["unit"] == "N":  # the Australian 500N
        return _notation(text, column)
    if cell_unit.dimension != unit.dimension or (match["unit"] and cell_unit.name == "-"):
        return Cell(fault=f"is not a value in {column.si} or a like unit: correct the cell")
    readings = _readings(match["digits"])
    if not readings:
        return Cell(fault="is not a number: check its separators")
    if mark and mark not in readings:
        return Cell(fault=f"lacks the decimal {MARK_NAMES[mark]} used elsewhere: retype it")
    if not mark and len(set(readings.values())) == 2:
        if not match["power"]:
            return Cell(fault="reads two ways: give --decimal point or --decimal comma")
        mark = "." if "." in match["digits"] else ","
    plain = readings[mark] if mark else next(iter(readings.values()))
    value = float(f"{match['sign']}{plain}e{match['power'] or 0}") * cell_unit.factor
    return Cell(value) if math.isfinite(value) else Cell(fault="is too large: correct the cell")


def _notation(text: str, column: Column) -> Cell:
    """Reads what is not a plain number: bars, a condition, a concrete class or a steel grade."""
    if fault := damage(text):
        return Cell(fault=fault)
    if column.name in ("As", "As_top") and (slab := slab_bars(text)):
        return Cell(slab)
    text = _as_on_a_drawing(text) if column.name in _BAR_COLUMNS else text
    if column.name in _BAR_COLUMNS and re.search(
        r"[Øø⌀∅Φφϕ#]|[0-9][ -]?[A-Za-z.]{1,3} ?[0-9]", text
    ):
        return read_bars(text, column)
    if column.name == "condition":
        word = CONDITIONS.get(text.casefold())
        return Cell(word) if word else Cell(fault="is not good, fair, poor or a factor: correct it")
    grade = _CONCRETE_CLASS.fullmatch(text)
    if grade and column.name in _CLASSES and int(grade[1]) < int(grade[2]):
        return Cell(float(grade[1]))
    grade = _STEEL_GRADE.fullmatch(text)
    if grade and column.name in ("fy", "fyw", "fyh", "fy_bent"):
        return Cell(float(grade[1]))
    if column.name in _CLASSES and (concrete := concrete_grade(text)):
        return Cell(float(concrete.worst))
    if column.name in ("fy", "fyw", "fyh", "fy_bent") and (steel := steel_grade(text)):
        return Cell(float(steel))
    if column.name in ("stirrup_diameter", "bar_diameter") and (size := bar_size(f"1 {text}")) > 0:
        return (
            Cell(size)
            if not read_bars(f"1 {text}", COLUMNS["Asw"]).fault
            else Cell(fault=advice(text, column))
        )
    return Cell(fault=advice(text, column))


def in_bar_numbers(text: str) -> str:
    """The text with each diameter in inches, such as Ø 3/8", as the number of that US bar."""
    eighths = {"3/8": 3, "1/2": 4, "5/8": 5, "3/4": 6, "7/8": 7, "1": 8}
    sizes = rf'[Øø⌀∅Φφϕ] ?({"|".join(eighths)})"'
    return re.sub(sizes, lambda size: f"#{eighths[size[1]]}", text)


def _as_on_a_drawing(text: str) -> str:
    """Bars in their other spellings, such as 4-20Ø, 4 Nos 16mm or (3) #8, rewritten as 4Ø20."""
    text = re.sub(r"\(([0-9]+)\) ?-?", r"\1", in_bar_numbers(tidy(text)).replace("&", "+"))
    text = re.sub(r"(?i)(?<=[0-9]) ?(?:vs|vars?|varillas|barras|bars?)\b\.? ?| CA.?50$", "", text)
    text = re.sub(
        r"(?i)(?<=[0-9]) ?-? ?(?:nos?\b\.?|stk\.?)(?: of)? ?-? ?"
        r"(?=[^0-9 .]|[1-4][0-9] ?[a-zØøφϕΦ])",
        "-",
        text,
    )
    text = re.sub(
        r"(?i)([0-9]) ?[-x×] ?([0-9]{1,2}) ?(?:mm ?)?(?:[Øø⌀∅Φφϕ]|#(?! ?[0-9])|dia\b\.?|mm|tor\b)",
        r"\1Ø\2",
        text,
    )
    return re.sub(
        r"(?i)(?<=[0-9]) ?-? ?(?:fi|phi|rond|diam?\.?|[BR]|HA ?Ø) ?(?=[0-9])",
        "Ø",
        re.sub(r"(?<=[0-9])(?: - |/(?=[NYHT#][0-9]))", "-", text),
    )


def slab_bars(text: str) -> float:
    """The area in mm² of a metre's width of bars such as Ø12/150; 0 for any other text."""
    if not (bars := _SLAB_BARS.fullmatch(tidy(text))):
        return 0
    one, number = read_bars(f"1{bars['bar']}", COLUMNS["As"]), float(bars["s"].replace(",", "."))
    unit = find_unit(
        bars["unit"] or ("in" if "#" in bars["bar"] else "mm" if number > 50 else "cm")
    )
    # Beside @, a small number may be in inches, which gives the least steel.
    unit = find_unit("in") if "@" in text and not bars["unit"] and number <= 18 else unit
    spacing = number * unit.factor if unit else 0
    return one.value * 1000 / spacing if 40 <= spacing <= 600 and not one.fault else 0


def read_bars(text: str, column: Column) -> Cell:
    """The area in mm² of bars written as on a drawing, such as 4Ø25 + 2Ø16 or 3#8."""
    area = 0.0
    for term in _as_on_a_drawing(text).split("+"):
        if bars := _METRIC_BARS.fullmatch(term.strip()):
            diameter = float(bars[2].replace(",", "."))
            if not 3 <= diameter <= 60:
                return Cell(fault="has a bar diameter outside 3 to 60 mm: correct it")
            area += int(bars[1]) * math.pi * diameter**2 / 4
        elif (bars := _US_BARS.fullmatch(term.strip())) and int(bars[2]) in _US_AREAS:
            if int(bars[2]) == 10 and column.name not in ("As", "As_top", "As_comp", "Asb"):
                return Cell(fault="may be a US No. 10 or a metric No. 10 bar: give the area")
            area += int(bars[1]) * _US_AREAS[int(bars[2])] * INCH**2
        else:
            text = "is not a count and a size such as 4Ø25 or 3#8; a spacing has its own column"
            return Cell(fault=text)
    return Cell(area)


def bar_size(text: str) -> float:
    """The largest diameter in mm among bars written as on a drawing; NaN if there are none."""
    text = _as_on_a_drawing(text)
    text = text if text[:1].isdigit() else f"1{text}"
    metric = [float(size.replace(",", ".")) for _, size in _METRIC_BARS.findall(text)]
    us = [_US_AREAS.get(int(size), 0) for _, size in _US_BARS.findall(text)]
    return max([*metric, *(INCH * math.sqrt(4 * a / math.pi) for a in us)], default=math.nan)


def bar_count(text: str) -> float:
    """The number of bars written as on a drawing; NaN if there are none."""
    text = _as_on_a_drawing(text)
    groups = (*_METRIC_BARS.findall(text), *_US_BARS.findall(text))
    return sum(int(count) for count, _ in groups) or math.nan


def word_key(text: str) -> str:
    """A word reduced for comparing: lower case, without spaces, underscores or hyphens."""
    return re.sub(r"[\s_-]", "", tidy(text).casefold())


def read_choice(text: str, column: Column) -> Cell:
    """The index, among the column's choices, of the one that a cell names."""
    if is_blank(text):
        return Cell()
    for index, (choice, others) in enumerate(column.choices.items()):
        if word_key(text) in map(word_key, (choice, *others.split())):
            return Cell(float(index))
    fault = damage(tidy(text)) or f"is not one of {', '.join(column.choices)}: choose one"
    return Cell(fault=fault)
