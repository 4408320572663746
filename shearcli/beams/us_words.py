"""Restates the figures in the product's own sentences in US units."""

import re

from shearcli.beams.units import INCH, KIP

_KSI = KIP / INCH**2
_US = {"mm": ("in", INCH), "MPa": ("ksi", _KSI), "GPa": ("ksi", _KSI / 1000)}
_FIGURE = re.compile(r"(?<![\w.])([0-9]+(?:\.[0-9]+)?) (mm|MPa|GPa)(?![\w²/])")
# Empirical constants and advice, which no factor on a figure converts.
_PHRASES = {
    "0.08 √f_ck/f_yk": f"{0.08 / _KSI**0.5:.3g} √f_ck/f_yk in ksi",
    "2.57 √f": f"{2.57 / _KSI**0.5:.3g} √f in ksi",
    "√f'c = 8.3 MPa": "√f'c = 100 psi",
    "Check that it is not in MN": "Check its unit",
}
_ABOUT_METRIC_CELLS = "With no unit it is in mm"


def _converted(figure: re.Match[str]) -> str:
    name, size = _US[figure[2]]
    return f"{float(f'{float(figure[1]) / size:.3g}'):g} {name}"


def in_words_of(system: str, sentence: str) -> str:
    """The sentence for a reader of `system`, si or us. Never for a user's text."""
    if system != "us" or _ABOUT_METRIC_CELLS in sentence:
        return sentence
    for metric, customary in _PHRASES.items():
        sentence = sentence.replace(metric, customary)
    return _FIGURE.sub(_converted, sentence)
