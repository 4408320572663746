"""What a cell's number format adds to its meaning: a unit, a percentage or a scale."""

import math
import re
from typing import NamedTuple

from shearcli.read.values.stated_units import stated_units

_LITERAL = r'"([^"]*)"|\\(.)'
_NOT_SHOWN = r"[_*].|\[[^\]]*\]"
SHOWS_ANOTHER = "is stored, but its number format shows another value: clear the format"


class Shown(NamedTuple):
    """How a number format shows a stored number: multiplied by `scale`, followed by `unit`."""

    scale: float = 1
    unit: str = ""
    doubtful: bool = False  # what the cell shows cannot be told from the number alone


PLAIN, PERCENT = Shown(), Shown(100, "%")


def number_text(value: float, shown: Shown) -> str:
    """A stored number as text to 15 digits, with its format's scale and unit: 0.25 as 25%."""
    return f"{value * shown.scale:.15g}{shown.unit}"


def _labelled(before: str, after: str, scale: float) -> Shown:
    """What the labels before and after a number, and its scale, add to its meaning."""
    after = after.strip("()[]{} \u00a0")
    if scale != 1 and after in ("k", "K", "M", "m"):  # thousands or millions, so nothing changes
        return PLAIN
    # A letter before a number is rather a bar's mark.
    stated = stated_units(f"[{after}]") or stated_units(after)
    stated = stated or tuple(s for s in stated_units(before) if len(s.text.strip()) > 1)
    if stated and (unit := stated[0].unit):
        return Shown(scale, f" {unit.name}", len(stated) > 1)
    return Shown(doubtful=bool(stated) or scale != 1 or after[:1].isdigit())


def _section(code: str) -> Shown:
    """What one section of an Excel format, between semicolons, adds to a number."""
    literals = iter(quoted + escaped for quoted, escaped in re.findall(_LITERAL, code))
    with_currency = re.sub(r"\[\$([^\]-]*).*?\]", r"\1", code)
    bare = re.sub(_NOT_SHOWN, "", re.sub(_LITERAL, "\0", with_currency))
    if "%" in bare:
        return PERCENT
    digits = re.search(r"(?i)general|[#0?](?:[#0?,.]|e[+-])*", bare)
    if digits is None:
        return PLAIN
    before, after = (
        re.sub("\0", lambda _: next(literals, ""), part)
        for part in (bare[: digits.start()], bare[digits.end() :])
    )
    thousands = len(re.findall(r",(?=,*(?:\.|$))", digits[0]))
    return _labelled(before, after, 1000.0**-thousands)


def shown_by(number_format: str) -> Shown:
    """What an Excel format adds to a number, if its positive and negative sections agree."""
    sections = re.findall(rf"(?:{_LITERAL.replace('(', '(?:')}|[^;])+", number_format)[:2]
    first, *others = [_section(code) for code in sections] or [PLAIN]
    conditional = re.search(r"\[[<>=]", number_format)
    agreeing = {first} if conditional else {first, PLAIN}
    return first if agreeing.issuperset(others) else Shown(doubtful=True)


def shown_as(text: str, value: float) -> Shown:
    """What a format adds to a number, judged from the text that the cell displays."""
    number = re.search(r"[0-9](?:[0-9.,' \u00a0\u202f]*[0-9])?(?:E[+-]?[0-9]+)?", text)
    if number is None:
        return PLAIN
    scale = 1.0
    digits = re.sub(r"[^0-9.,]", "", number[0])
    if value and "E" not in number[0] and digits.strip("0.,"):
        # The last mark may or may not be the decimal one.
        whole = re.sub(r"[.,]", "", digits)
        decimals = len(re.split(r"[.,]", digits)[-1]) if whole != digits else 0
        powers = [math.log10(abs(value) * 10**n / float(whole)) / 3 for n in (0, decimals)]
        whole_powers = [round(power) for power in powers if abs(power - round(power)) < 0.1]
        scale = 1000.0 ** -max(min(whole_powers, default=0), 0)
    return _labelled(text[: number.start()], text[number.end() :], scale)
