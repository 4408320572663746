"""Grades of concrete and of steel, as each country writes them."""

import re
from typing import NamedTuple

import numpy as np

from shearcli.beams.units import KGF, unit

# EN 206, Table 12: the cube strength of each class, and its cylinder strength.
_CUBES = (0, 10, 15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105, 115, 230)
_CYLINDERS = (0, 8, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 200)
_KGF_CM2 = KGF / 100
_CLASS = re.compile(
    r"(?:L?C|RC)?([0-9]{2,3})/([0-9]{2,3})"
    r"(?:[ /-]+(?:X[A-Z0-9()+]+|E[EIA][0-9]?|[SD][0-9]+|CL ?0[.,][0-9]+))*"
)
_CONCRETE = re.compile(r"([A-Z']+)=?([0-9]{2,3})(?:MPA|N/MM[²2]|(?:/[A-Z0-9+]{1,7}){3})?")
_OF_CYLINDERS, _OF_CUBES = ("HA", "HP", "N", "S", "FCK", "F'C"), ("M", "RCK", "FCU")
_OF_EITHER = ("B", "C", "G", "H", "K", "RC", "GRADE")
_IN_MPA = re.compile(
    r"(?:TMT|HYSD|MS)?(?:B|BE|BST|S|A|D|R|FE|FEE|FEB|AEH|ADN|GR|GRADE|HYSD|TMT)?"
    r"(22[05]|235|2[45]0|275|280|300|4[0-2]0|415|4[56]0|5[05]0|600)"
    r"(?:[A-FHKLMNRSTW]{1,4})?"
)
_NAMED = {"FEB44K": 430, "FEB38K": 375, "FEB32K": 315, "FEB22K": 215, "QR24": 235, "QR22": 215}
_NAMED |= {
    "CA25": 250,
    "CA50": 500,
    "CA50A": 500,
    "CA60": 600,
    "A6342H": 420,
    "A4428H": 280,
    "FEE22": 215,
    "AE215L": 215,
    "FEE24": 235,
    "FEE40": 400,
    "A630420H": 420,
    "A440280H": 280,
}
_NAMED |= {"BSTI": 220, "BSTIII": 420, "BSTIV": 500, "BST22/34": 220, "BST42/50": 420}
_NAMED |= {"BST220/340": 220, "BST420/500": 420, "BST500/550": 500, "MILDSTEEL": 220}
_IN_KSI = re.compile(
    r"(?:ASTM)?(?:A615|A706)?(?:GRADE|GRADO|GR|G|(?<=A615)|(?<=A706))(40|50|60|75|80|100)"
)
# Grades that can be nothing else, and so need no label.
PLAINLY = {"concrete": r"L?C ?\d+/\d+|HA-\d\d.*", "steel": r"B ?[45][05]0 ?[A-DS]+|Fe.*|CA-\d\d"}


class Grade(NamedTuple):
    """The cylinder strength in MPa that a grade has at the least, and at the most."""

    worst: float
    best: float
    from_cubes: bool = False


def cylinder_strength(cube: float) -> float:
    """The strength of cylinders in MPa, from that of cubes."""
    return float(np.interp(cube, _CUBES, _CYLINDERS))


def _compact(text: str) -> str:
    return re.sub(r"[\s.,-]", "", text.upper())


def concrete_grade(text: str) -> Grade | None:
    """What a grade such as HA-25, M25 or B25 stands for; None if the text is not one."""
    if explained := re.fullmatch(r"[^()Ll]+\((C ?[0-9]+/[0-9]+)\)", text):
        text = explained[1]
    if both := _CLASS.fullmatch(
        text.upper().replace(" /", "/").replace("/ ", "/").replace("C ", "C")
    ):
        cylinders, cubes = int(both[1]), int(both[2])
        return Grade(cylinders, cylinders) if cylinders < cubes <= 1.35 * cylinders else None
    if re.search("[0-9][.,][0-9]", text) or not (grade := _CONCRETE.fullmatch(_compact(text))):
        return None
    kind, strength = grade[1], float(grade[2])
    if strength >= 120 or (
        strength >= 100 and kind in "BHKM"
    ):  # in kgf/cm², and in older codes a mean strength
        strength *= _KGF_CM2
        if kind in (*_OF_CUBES, *_OF_EITHER):
            best = strength if kind == "H" else cylinder_strength(strength)
            return Grade(0.64 * strength, best)
    if kind in _OF_CYLINDERS:
        return Grade(strength, strength)
    if kind in _OF_CUBES:
        return Grade(cylinder_strength(strength), cylinder_strength(strength), from_cubes=True)
    return Grade(cylinder_strength(strength), strength) if kind in _OF_EITHER else None


def steel_grade(text: str) -> float | None:
    """The yield strength in MPa of a grade such as Fe415; of several, as CA-50/CA-60, the least."""
    key = _compact(text)
    if key in _NAMED:
        return _NAMED[key]
    if grade := _IN_KSI.fullmatch(key):
        return int(grade[1]) * unit("ksi").factor
    if (
        grade := _IN_MPA.fullmatch(key.replace("(A)", "").replace("(B)", ""))
    ) and not key.isdigit():
        return float(grade[1])
    parts = re.split(r"[/+;]", text)
    grades = [steel_grade(part) or 0 for part in parts] if len(parts) > 1 else [0]
    return min(grades) or None
