"""What a cell in the trade's notation gives besides its own column's value."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from shearcli.beams import COLUMNS, Array, Beams, Mask, Note, Outcome
from shearcli.beams.member import ASSUMED_SPAN, SLENDER
from shearcli.beams.member_columns import COLUMNS_OF
from shearcli.beams.units import find_unit
from shearcli.read.layout.headers import Header, headers_of
from shearcli.read.values.cells import bar_size, is_blank, slab_bars, tidy
from shearcli.read.values.grades import concrete_grade, cylinder_strength
from shearcli.read.values.numbers import cell_code

CLASSES = ("fck", "fc")  # the inputs that a class of concrete can give
TWO_LAYERS = 14  # mm² of bars for each mm of width, as two layers of Ø25 give
LINK = 13  # mm
DEEPEST_BARS = 125  # mm to the centre of two layers, inside links and a cover of 75 mm
_NUMBER = r"([0-9]*[.,]?[0-9]+)"
_SIZE = re.compile(
    rf"(?i)(?:R )?{_NUMBER} ?(?:mm|cm|m|in|\")? ?([wbdh])? ?[x×*/] ?"
    rf"{_NUMBER} ?(mm|cm|m|in|\")? ?([wbdh]t?)?"
)


def _each(cells: pl.Series, read: Callable[[str], tuple[float, ...]], count: int) -> Array:
    """`count` numbers for each cell, as rows of an array, with each distinct text read once."""
    texts = cells.cast(pl.String).fill_null("")
    distinct = texts.unique().sort()
    blank = (math.nan,) * count
    values = np.array([blank if is_blank(text) else read(tidy(text)) for text in distinct])
    return np.asarray(values[texts.cast(pl.Enum(distinct)).to_physical().to_numpy()].T, float)


def strengths(header: Header, text: str, value: float) -> tuple[float, float, float]:
    """The worst and the best f_ck that a cell with this `value` stands for, and 1 if of cubes."""
    if grade := concrete_grade(text):
        best = grade.worst if header.word == "cube" else grade.best
        return grade.worst, best, float(grade.from_cubes or best < grade.best)
    american = "psi" in text or "ksi" in text or (header.unit and header.unit.name == "psi")
    if header.word == "cube":
        return cylinder_strength(value), cylinder_strength(value), 1
    if header.word == "concrete" and not american:
        return cylinder_strength(value), value, 0
    return value, value, 0


def with_strengths(beams: Beams, header: Header, cells: pl.Series, faults: Outcome) -> Beams:
    """The beams with the cylinder strength, and with the best one where that is in question."""
    values, texts = beams[header.name], cells.cast(pl.String).fill_null("")
    first = texts.arg_unique()
    by_text = dict(zip(map(tidy, texts[first]), values[first.to_numpy()].tolist(), strict=True))
    worst, best, cubes = _each(cells, lambda text: strengths(header, text, by_text[text]), 3)
    rows = ~np.isnan(values + worst)
    faults.note(Note.CUBE_CONVERTED, rows & (cubes > 0))
    columns = {header.name: np.where(rows, worst, values)}
    if (best > worst).any():
        columns["fck_best"] = np.where(rows & (best > worst), best, beams["fck_best"])
    return beams.replace(**columns)


def _size(header: Header, text: str) -> tuple[float, float, float]:
    """The two sides in mm as written, and 1 if the cell says that the depth comes first."""
    if not (size := _SIZE.fullmatch(text)):
        return -1, -1, 0
    first, second = (float(size[at].replace(",", ".")) for at in (1, 3))
    unit = find_unit(size[4]) if size[4] else header.unit
    if not (size[4] or header.unit_from) and unit and unit.name == "mm":
        # No beam is less than 150 mm on both sides, or more than 3 m.
        unit = find_unit(
            "m" if max(first, second) < 3 else "cm" if max(first, second) < 150 else "mm"
        )
    assert unit is not None
    return first * unit.factor, second * unit.factor, float((size[2] or "w") in "dhDH")


def with_size(beams: Beams, header: Header, cells: pl.Series, faults: Outcome) -> Beams:
    """The beams with bw and h from a size such as 300x600. Where d is given, it tells the order."""
    first, second, turned = _each(cells, lambda text: _size(header, text), 3)
    d = beams["d"]
    fits = [(d < side) & (d > 0.6 * side) for side in (first, second)]
    turned = np.where(fits[0] != fits[1], fits[0], (turned > 0) | (header.word == "size_turned"))
    width, depth = np.where(turned, second, first), np.where(turned, first, second)
    bad = (np.minimum(width, depth) < COLUMNS["h"].low) | (np.maximum(width, depth) > 15000)
    text = "is not a width and a depth: write it as 300x600 mm, or give --ignore for the column"
    faults.doubt(bad, cell_code(header), text)
    faults.note(Note.SIZE_READ, ~bad & ~np.isnan(width))
    return beams.replace(bw=np.where(bad, np.nan, width), h=np.where(bad, np.nan, depth))


def with_slab_bars(beams: Beams, header: Header, cells: pl.Series, faults: Outcome) -> Beams:
    """The beams with bars such as Ø12/150 counted over their width, in place of a metre."""
    if not (rows := _each(cells, lambda text: (slab_bars(text),), 1)[0] > 0).any():
        return beams
    return over_the_width(beams, header, rows, faults)


def over_the_width(beams: Beams, header: Header, rows: Mask, faults: Outcome) -> Beams:
    """The beams with a value that these rows give for a metre taken over their width."""
    width = beams.get("bw", beams["b"])
    if header.name in ("V_Ed", "M_Ed"):  # a rib carries the load on its whole flange
        width = np.fmax(width, beams["b"])
    text = "holds for a metre's width, on a row with no width: give bw on this row"
    faults.invalid(rows & np.isnan(width), cell_code(header), text)
    area = beams[header.name]
    return beams.replace(**{header.name: np.where(rows, area * width / 1000, area)})


def with_any_shear_span(beams: Beams) -> Beams:
    """The beams with the longest and the shortest shear span, where nothing else tells theirs."""
    told = beams.given("a", "a_d", "M_Ed", "c1") | (beams.given("span") & beams.given("support"))
    if not (rows := ~told & beams.given("V_Ed")).any():
        return beams
    shortest, longest = ASSUMED_SPAN
    whole = beams["span"] / beams.get("d", 0.8 * beams["h"])
    worst = np.where(rows, np.fmin(np.maximum(whole, shortest), longest), beams["a_d"])
    return beams.replace(a_d=worst, a_d_best=np.where(rows, SLENDER, np.nan))


def with_any_depth(beams: Beams) -> Beams:
    """The beams with the least and the greatest d that their h allows, in a table with no cover."""
    h, rows = beams["h"], beams["As"] <= TWO_LAYERS * beams.get("bw", beams["b"])
    worst, best = h - np.minimum(DEEPEST_BARS, h / 3), h - COLUMNS_OF["drawn"]["cover"].low
    return beams.replace(d=np.where(rows, worst, np.nan), d_best=np.where(rows, best, np.nan))


def with_unsized_bars(beams: Beams, cells: pl.Series, faults: Outcome) -> Beams:
    """The beams with d for two layers, where their `cells` give only an area, or too many bars."""
    size, width = _each(cells, lambda text: (bar_size(text),), 1)[0], beams.get("bw", beams["b"])
    count = beams["As"] / (np.pi * size**2 / 4)
    crowded = count * size + (count - 1) * np.maximum(size, 20) > width - 2 * (
        beams["cover"] + LINK
    )
    crowded &= ~beams.given("b_tens")
    rows = (np.isnan(size) | crowded) & beams.given("cover") & ~beams.given("d", "bar_diameter")
    rows &= beams["As"] <= TWO_LAYERS * width * np.fmax(size / 25, 1)
    if not rows.any():
        return beams
    faults.note(Note.BARS_UNSIZED, rows)
    d = beams["h"] - beams["cover"] - np.fmax(LINK + 1.5 * size, 50)
    return beams.replace(d=np.where(rows, d, beams["d"]))


def with_notations(
    headers: Sequence[Header], chunk: pl.DataFrame, worded: list[str], beams: Beams, faults: Outcome
) -> Beams:
    """Adds what sizes, grades and the bars of slabs give besides their own column's value."""
    read = [h for h in headers if h.column and (h.meaning or h.key in worded)]
    for header in (h for h in read if h.word.startswith("size")):
        axis = any(h.word == "axis" for h in read)
        sized = with_size(
            beams.replace(d=None) if axis else beams, header, chunk[header.key], faults
        )
        beams = beams.replace(bw=sized["bw"], h=sized["h"])
    for header in read:
        cells = chunk[header.key]
        if header.meaning and header.meaning.per_metre:
            if header is headers_of(headers, header.name)[0]:  # the two ends are one value by now
                beams = over_the_width(beams, header, ~np.isnan(beams[header.name]), faults)
        elif header.word == "bar_count":
            area = beams["bar_count"] * np.pi * beams["bar_diameter"] ** 2 / 4
            beams = beams.replace(As=area, bar_count=None)
        elif header.name in CLASSES and len(headers_of(headers, header.name)) == 1:
            beams = with_strengths(beams, header, cells, faults)
        elif header.name in ("As", "As_top") and header.key in worded:
            beams = with_slab_bars(beams, header, cells, faults)
        elif header.word == "axis":
            beams = beams.replace(d=beams["h"] - beams["d"])
        elif header.word == "steel":
            beams = beams.replace(any_steel=beams["fy"] * 0 + 1)
        elif header.name == "stirrup_diameter" and header.key in worded:
            plain = cells.cast(pl.String).str.contains(r"^\s*R").fill_null(False).to_numpy()
            beams = beams.replace(ribbed_links=np.where(plain, 0, beams["ribbed_links"]))
    return beams
