"""Makes users' text safe to print, and formats numbers for people."""

import math
import re

# Control characters, and the marks that reorder a line.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
MARKDOWN_SPECIAL = r"[\\`*\[\]<>|&~$!#]|\b_|_\b"


def printable(text: object) -> str:
    """The text on one line, with each control character replaced by a visible mark."""
    return _UNPRINTABLE.sub("\ufffd", re.sub(r"[\t\r\n]+", " ", str(text)))


def for_log(text: object) -> str:
    """Text for a CI log, with an invisible joiner breaking up what a runner takes as a command."""
    return re.sub(r"(?<=#)(?=#\w*\[)|(?<=:)(?=:[\w-]+(?: .*)?::)", "\u2060", printable(text))


def markdown(text: object) -> str:
    """The text on one line, with Markdown's special characters escaped."""
    return re.sub(MARKDOWN_SPECIAL, r"\\\g<0>", printable(text))


def fixed(value: float | None, decimals: int = 1) -> str:
    """A number with this many decimals; empty for None or NaN."""
    return "" if value is None or math.isnan(value) else f"{value:z.{decimals}f}"


def utilisation(value: float | None) -> str:
    """Prints a utilisation, rounded up so that a beam that fails never shows 1.00."""
    if value is None or not math.isfinite(value):
        return "∞" if value == math.inf else ""
    return f"{math.ceil(round(value * 100, 7)) / 100:.2f}"


def beta(value: float | None) -> str:
    """Prints β, rounded down so that a beam below its target never shows the target."""
    if value is None or math.isnan(value):
        return ""
    return fixed(math.floor(round(value * 100, 7)) / 100, 2)


def count(number: int, noun: str) -> str:
    """A number with its noun, plural unless it is one: 1 beam, 1,200 beams."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rating(value: float | None) -> str:
    """Prints a rating factor, rounded down so that a girder that fails never shows its mark."""
    return beta(value)
