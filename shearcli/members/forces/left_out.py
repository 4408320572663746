"""Finds the load cases of a table that are not shown to be part of any case that is checked."""

import re
from typing import NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.cases import CONCURRENT, FACTORED, Cases, Series

_NO_LOAD = re.compile(r"(?i)modal|modeigen|eigen|ritz|buck|^modes?\b")
_SERVICE = re.compile(r"(?i)sls|els|gzg|sle|serv|char|rare|freq|quasi|qp")
_NOT_LINEAR = re.compile(r"(?i)mov|non[ -]?(lin|stat|dir|mod)|stage|hist")
NOISE = 0.01  # of the forces that are checked
LEAST_FACTOR, LEADING_FACTOR = 0.05, 0.95
MOST_FITTED = 400  # series


class AllCases(NamedTuple):
    """Every row of the force tables, whether its case is checked or not."""

    element: Rows
    which: Rows  # of `series`
    x: Array
    V: Array
    M: Array
    series: list[Series]


def unchecked_cases(rows: AllCases, cases: Cases) -> list[str]:
    """The names of the cases that are left out, and may hold a load that was not checked."""
    series, left_out = rows.series, set(cases.left_out)
    loads = np.array([s.case in left_out and _is_a_load(s) for s in series], dtype=bool)
    if not loads.any():
        return []
    checked = np.array([s.label in cases.counted for s in series], dtype=bool)
    terms = np.array([cases.number[s.label] in cases.terms for s in series], dtype=bool)
    size = (len(series), rows.element.max() + 1)
    largest = np.zeros((2, *size))  # |V| and |M|, by series and element
    for each, force in zip(largest, (rows.V, rows.M), strict=True):
        np.fmax.at(each, (rows.which, rows.element), np.abs(force))
    verified = largest[:, checked | terms].max(axis=1, initial=0, keepdims=True)
    noise = NOISE * verified.max(axis=2, keepdims=True)
    loads &= (largest > NOISE * (verified + noise)).any(axis=(0, 2))
    # Each case is fitted on the few elements that it loads most.
    elements = np.argsort(-largest[0, loads], axis=1)[:, :4]
    part, explained = _parts_of_combinations(rows, checked, loads | (terms & ~checked), elements)
    # Where a combination cannot be taken apart, it is enough that a linear case is smaller.
    linear = np.array([_is_linear(s) for s in series], dtype=bool)
    smaller = (largest <= verified + noise).all(axis=(0, 2))
    untold = np.array([s.combination is None for s in series], dtype=bool)
    harmless = part | (linear & smaller & (untold | (not explained)) & checked.any())
    shown = {series[at].case for at in np.flatnonzero(part)}
    return sorted({series[at].case for at in np.flatnonzero(loads & ~harmless)} - shown)


def _is_a_load(s: Series) -> bool:
    """A mode shape is none, and to leave out a combination is the user's choice."""
    named = s.combination is None and (FACTORED.search(s.case) or _SERVICE.search(s.case))
    return not (s.combination or named or _NO_LOAD.search(s.kind or s.case))


def _is_linear(s: Series) -> bool:
    return not _NOT_LINEAR.search(s.kind) and (s.bound == CONCURRENT or s.combination is not None)


def _parts_of_combinations(
    rows: AllCases, checked: Mask, loads: Mask, elements: Rows
) -> tuple[Mask, bool]:
    """The loads that a sum equal to a checked series needs, and whether each has such a sum."""
    part, wanted = np.zeros(len(loads), dtype=bool), np.flatnonzero(checked | loads)
    if not (checked.any() and loads.any()) or len(wanted) > MOST_FITTED:
        return part, not checked.any()
    forces = _side_by_side(rows, np.isin(rows.element, elements), len(loads))
    terms = forces[:, loads]
    terms, sums = np.nan_to_num(terms), forces[:, checked]
    if not len(sums := sums[(given := ~np.isnan(forces[:, wanted]).any(axis=1))]):
        return part, False
    terms = terms[given]
    # Loads of one shape cannot be told apart, so each then takes the factor nearest to a usual one.
    inverse = np.linalg.pinv(terms, rtol=1e-4)
    free = 1.2 * (1 - inverse @ terms.sum(axis=1))[:, None]
    factors = inverse @ sums + free
    exact = np.abs(terms @ factors - sums).max(axis=0) <= NOISE * np.abs(sums).max(axis=0)
    told_apart = np.abs(np.diag(inverse @ terms) - 1) < 1e-3
    least = np.where(told_apart, LEAST_FACTOR, LEADING_FACTOR)[:, None]
    part[loads] = (np.abs(factors[:, exact]) >= least).any(axis=1)
    return part, bool(exact.all())


def _side_by_side(rows: AllCases, chosen: Mask, count: int) -> Array:
    """A column for each series: V at each station of the chosen rows, and then M, on one scale."""
    names = "element", "which", "x", "V", "M"
    table = pl.DataFrame({name: getattr(rows, name)[chosen] for name in names})
    # The mean of the two sides of a point load adds up as the forces themselves do.
    table = table.group_by("element", "x", "which").mean()
    station = table.select(pl.struct("element", "x").rank("dense") - 1).to_series().to_numpy()
    forces = np.full((2, station.max() + 1, count), np.nan)
    for each, name in zip(forces, "VM", strict=True):
        values = table[name].to_numpy()
        each[station, table["which"].to_numpy()] = values / np.nanmax(np.abs(values), initial=1)
    return forces.reshape(-1, count)
