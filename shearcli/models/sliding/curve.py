"""The column `stress_crack`: fibre stress (MPa) against crack width (mm), as straight lines."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from shearcli.beams import Array, Member

COLUMN = "stress_crack"
EXAMPLE = "0:2.4 0.5:1.9 2.5:0.8"
WIDEST = 60  # mm: half the longest fibre
STRONGEST = 20  # MPa, as for sigma_tu
MOST_OVER_FCT = 2
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_PAIR = re.compile(f"({_NUMBER}):({_NUMBER})")

Points = tuple[tuple[float, float], ...]
NO_FIBRES: Points = ((0, 0), (1, 0))


@lru_cache(maxsize=4096)
def parse(text: str) -> tuple[Points, str]:
    """The points of a curve, and what is wrong with it, if anything."""
    words = re.sub(r"\s*:\s*", ":", text).replace(";", " ").split()
    pairs = [_PAIR.fullmatch(word) for word in words]
    points = tuple((float(pair[1]), float(pair[2])) for pair in pairs if pair)
    if len(points) < max(len(words), 2):
        fault = f"is not a curve: give two or more mm:MPa pairs with decimal points, as {EXAMPLE}"
    elif points[0][0] != 0:
        fault = f"does not start at a crack width of 0: put the width first, as in {EXAMPLE}"
    elif any(after[0] <= before[0] for before, after in pairwise(points)):
        fault = "has crack widths that do not rise: list each width once, in order"
    elif points[-1][0] > WIDEST:
        fault = f"has a crack wider than {WIDEST} mm: give the widths in mm"
    elif not all(0 <= stress <= STRONGEST for _, stress in points):
        fault = f"has a stress outside 0 to {STRONGEST} MPa: give tensile stresses in MPa"
    else:
        return points, ""
    return NO_FIBRES, fault


class Curves:
    """The distinct curves of a group in one table. Beyond its last point a curve carries nothing.

    `index` gives each row's curve; a row with none, or a faulty one, gets a curve of no stress.
    """

    def __init__(self, m: Member) -> None:
        cells = np.nan_to_num(m.beams[COLUMN], nan=-1).astype(np.intp)
        used, index = np.unique(cells, return_inverse=True)
        parsed = [parse(m.beams.texts[COLUMN][i]) if i >= 0 else (NO_FIBRES, "") for i in used]
        self.index: Array = index.astype(np.float64)
        self.faults = np.array([fault for _, fault in parsed], dtype=object)[index]
        self.peak: Array = np.array([max(s for _, s in points) for points, _ in parsed])[index]
        tables = [_segments(points) for points, _ in parsed]
        self._table = np.concatenate(tables, axis=1)
        owner = np.repeat(np.arange(len(tables)), [table.shape[1] for table in tables])
        self._keys = owner + 1j * self._table[0]  # complex numbers sort by curve, then by width

    def integrals(self, index: Array, width: Array) -> tuple[Array, Array]:
        """∫σ dw and ∫σ w dw from 0 to `width`, exactly, so that a sharp drop is never missed."""
        segment = np.searchsorted(self._keys, index + 1j * width, side="right") - 1
        start, stress, slope, area, moment = self._table[:, segment]
        more_area, more_moment = _along(start, stress, slope, width - start)
        return area + more_area, moment + more_moment


def _along(start: Array, stress: Array, slope: Array, length: Array) -> tuple[Array, Array]:
    area = length * (stress + slope * length / 2)
    return area, start * area + length**2 * (stress / 2 + slope * length / 3)


def _segments(points: Sequence[tuple[float, float]]) -> Array:
    """For each segment: its first width and stress, its slope, and the integrals up to it."""
    width, stress = np.array(points, dtype=np.float64).T
    slope = np.diff(stress) / np.diff(width)
    sums = np.cumsum(_along(width[:-1], stress[:-1], slope, np.diff(width)), axis=1)
    lines = [width, np.append(stress[:-1], 0), np.append(slope, 0)]
    return np.vstack([*lines, np.pad(sums, ((0, 0), (1, 0)))])


def check_curves(m: Member) -> None:
    """Marks as invalid the rows whose curve is malformed, or too strong for their concrete."""
    if not m.beams.given(COLUMN).any():
        return
    curves = Curves(m)
    for fault in sorted(set(curves.faults) - {""}):
        m.outcome.invalid(curves.faults == fault, COLUMN, fault)
    text = (
        f"has a stress above {MOST_OVER_FCT} f_ct: give direct tensile stresses, not flexural "
        "strengths, or give the measured fct"
    )
    m.outcome.invalid(curves.peak > MOST_OVER_FCT * m.fct, COLUMN, text)
