"""Unread columns that add nothing, because they follow from what was read."""

from collections.abc import Callable, Iterator

import numpy as np
import polars as pl

from shearcli.beams import COLUMNS, Array, Basis, Beams, Mask, Member, Unit
from shearcli.beams.basis import FACTORS as BY_SITUATION
from shearcli.read.layout.headers import Header
from shearcli.read.values.cells import read_number
from shearcli.read.values.grades import cylinder_strength
from shearcli.read.values.links import Links, links_in
from shearcli.read.values.numbers import rounding
from shearcli.read.words.lexicon import column_of

CLOSE = 0.02
_NO_LINKS = Links(np.nan, np.nan, np.nan)
LEAST_DISTINCT = 3  # values, to tell a quantity by its numbers alone
LEAST_FACTOR = 1.3  # by which a design load exceeds the characteristic one
_, _GAMMA_C, _GAMMA_S, _ = BY_SITUATION["persistent"]
# Whether a stated factor is ours, or asks for less.
FACTORS: dict[str, Callable[[float], bool]] = {
    "gamma_c": lambda value: 1 <= value <= _GAMMA_C,
    "gamma_s": lambda value: 1 <= value <= _GAMMA_S,
    "gamma_f": lambda value: 1.2 <= value <= 1.7,  # which a design load already holds
    "phi": lambda value: 0.75 <= value <= 1,
}
# The factors to N and mm of the units that a column with none may be in.
_LENGTH, _STRESS, _RATIO = (1, 10, 1000, 25.4), (1, 0.0980665, 0.00689476, 10), (1, 0.01, 0.001)
_LOAD = {"service_shear": "V_Ed", "service_moment": "M_Ed"}
# Where a second column gives more than was read, the reading is on the safe side.
_MORE_HELPS = ("As", "fck", "fy", "fyw", "Asw", "Asw_s", "legs")


def _quantities(m: Member) -> dict[str, tuple[list[Array], tuple[float, ...]]]:
    """The usual forms of each quantity, and the units that it is given in."""
    beams, bw = m.beams, m.bw_built
    d = beams.get("d", m.h - beams["cover"] - 20)
    V, M, fy = np.abs(beams["V_Ed"]), np.abs(beams["M_Ed"]), beams["fy"]
    strengths = [f := m.f_uncapped, beams.get("fck_best", f)]
    steels = [fy, beams["fyw"], beams["fyw_best"]]
    tensile = [share * 0.3 * f ** (2 / 3) for f in strengths for share in (1, 0.7, 0.7 / 1.5, 0.5)]
    K = M / (bw * d**2)
    lever = np.minimum(0.5 + np.sqrt(0.25 - K / f / 1.134), 0.95) * d
    return {
        "z": ([0.9 * d, 0.95 * d, 0.85 * d, lever], _LENGTH),
        "k": ([np.minimum(1 + np.sqrt(200 / d), 2), K / f], (1,)),
        "rho": ([m.As / (bw * d), m.As / (bw * m.h), m.Asw_s / bw], _RATIO),
        "rho_w": ([m.Asw_s / bw, m.As / (bw * d)], _RATIO),
        "stress": ([V / (bw * d), V / (bw * 0.9 * d)], _STRESS),
        "fcd": (
            [f * share for f in strengths for share in (1 / 1.5, 0.85 / 1.5, 1 / 1.4)],
            _STRESS,
        ),
        "fyd": ([f / 1.15 for f in steels] + [np.minimum(fy / 1.15, 400)], _STRESS),
        "fctm": ([*tensile, 0.6 + 0.06 * f], _STRESS),
        "nu": ([share * (1 - f / 250) for f in strengths for share in (0.6, 1)], (1,)),
        "bending": (
            [K, K / 0.9, *(K / f * g for f in strengths for g in (1, 1.5, 1.5 / 0.85))],
            (1,),
        ),
        "area": ([bw * m.h, bw * d], (1, 100, 1e6, 645.16)),
        "slenderness": ([beams["span"] / d, beams["span"] / m.h], (1,)),
    }


def _numbers(cells: pl.Series) -> tuple[Array, Array]:
    """The value of each cell, and half of its last digit."""
    texts = cells.cast(pl.String).str.strip_chars(" %").str.replace(",", ".", literal=True)
    return texts.cast(pl.Float64, strict=False).to_numpy(), rounding(texts, Unit("", "", 1))


def _matches(header: Header, cells: pl.Series, beams: Beams, names: set[str]) -> Iterator[Mask]:
    """For each form and unit of these quantities, or of all, the rows that equal it."""
    values, slack = _numbers(cells)
    # An effective depth that is still to be found from the cover is known less well.
    close = np.where(beams.given("d"), CLOSE, 3 * CLOSE)
    for name, (forms, units) in _quantities(Member(beams, Basis())).items():
        units = (header.stated.factor,) if header.stated else units
        for form in forms if name in names or not names else ():
            for factor in units:
                yield np.abs(form / factor - values) <= np.maximum(
                    close * values, slack * bool(names)
                )


def _as_read(header: Header, cells: pl.Series, beams: Beams, system: str) -> Mask:
    """The rows on which a second column for an input says the same, or less against the beam."""
    assert header.meaning is not None
    column, texts = column_of(header.meaning), cells.cast(pl.String).fill_null("")
    if column.name == "stirrups":
        links = {text: links_in(text, header.stated) or _NO_LINKS for text in texts.unique()}
        leg, legs, spacing = np.array([links[text][:3] for text in texts]).T
        area = leg * np.where(np.isnan(legs), beams.get("legs_Asw", 2), legs) / spacing
        enough: Mask = area >= (1 - CLOSE) * Member(beams, Basis()).Asw_s
        return enough & beams.given("Asw")
    if header.word.startswith("size") or not column.si:
        return np.ones(len(cells), dtype=bool)
    unit, m = header.stated or column.unit(system), Member(beams, Basis())
    read = {text: read_number(text, column, unit).value for text in texts.unique()}
    if header.word == "cube":
        read = {text: cylinder_strength(value) for text, value in read.items()}
    values = np.abs([read[text] for text in texts])
    values = values * m.bw_built / 1000 if header.meaning.per_metre else values
    ours = {"As": m.As, "fck": m.f_uncapped, "Asw_s": m.Asw_s, "bw": m.bw_built}
    ours |= {
        "legs": beams.get("legs", beams["legs_Asw"]),
        "d": m.h - m.d if header.word == "axis" else m.d,
    }
    ours["stirrup_diameter"] = np.sqrt(4 * beams["Asw"] / ours["legs"] / np.pi)
    ratio = values / np.abs(ours.get(column.name, beams[column.name]))
    low = 0 if column.name in ("V_Ed", "M_Ed") and not header.meaning.per_metre else 1 - CLOSE
    return np.asarray(
        (ratio >= low) & (ratio <= (np.inf if column.name in _MORE_HELPS else 1 + CLOSE))
    )


@np.errstate(all="ignore")
def adds_nothing(
    header: Header, cells: pl.Series, beams: Beams, system: str, *, named: bool
) -> Mask:
    """The rows on which an unread column follows from what was read.

    A column that the word lists lack must do so on every row, with several values. One that is
    `named` like a load or a loss never does.
    """
    meaning, none = header.meaning, np.zeros(len(cells), dtype=bool)
    if meaning and meaning.part == "inputs":
        if meaning.name == "As_top":  # in a sagging section they are not counted on
            sags = (beams["M_Ed"] >= 0) | (~beams.given("M_Ed") & beams.given("a_d_best"))
            return sags & ~beams.chose("support", "hogging", "cantilever")
        if meaning.name in ("cover", "span", "id"):
            return ~none
        return _as_read(header, cells, beams, system)
    values = _numbers(cells)[0]
    if header.word in FACTORS:
        return np.array([FACTORS[header.word](value) for value in values])
    if header.word in _LOAD:
        load = _LOAD[header.word]
        factor = (header.stated or COLUMNS[load].unit(system)).factor
        return np.asarray(LEAST_FACTOR * np.abs(values) * factor <= np.abs(beams[load]))
    if header.word == "lesser_shear":
        factor = (header.stated or COLUMNS["V_Ed"].unit(system)).factor
        return np.asarray(np.abs(values) * factor <= np.abs(beams["V_Ed"]))
    if header.word == "line_load" and header.stated:
        width = beams.get("bw", beams["b"]) if header.stated.dimension == "stress" else 1
        shear = np.abs(values) * header.stated.factor * width * beams["span"] / 2
        return np.asarray(np.abs(shear / beams["V_Ed"] - 1) <= CLOSE)
    if meaning:
        return np.asarray(np.any([none, *_matches(header, cells, beams, {meaning.name})], axis=0))
    filled = ~np.isnan(values)
    if named or len(np.unique(values[filled])) < LEAST_DISTINCT:
        return none
    some = np.flatnonzero(filled)[:50]  # which rules out nearly every column at little cost
    if not any(rows.all() for rows in _matches(header, cells[some], beams.take(some), set())):
        return none
    return filled & any(rows[filled].all() for rows in _matches(header, cells, beams, set()))
