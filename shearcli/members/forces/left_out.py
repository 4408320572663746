"""Finds the load cases of a table that are not shown to be part of any case that is checked."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.cases import MAXIMUM, MINIMUM, Cases, Series, named_as_a_load
from shearcli.members.forces.sums import NOISE, terms_of

_MODE = re.compile(r"(?i)^(?!.*(hist|spec)).*(modal|eigen|ritz|buckling|^modes?\b)")
# Whole words, since a load may be called Surcharge, Services or Prestress.
_COMBINATION = re.compile(
    r"(?i)(?<![a-z])([us]ls|el[us]|gz[tg]|sl[ue]|[ck]omb[a-z]*|env(elope)?|str(ength)?i*|factored"
    r"|serv(ice)?i*|char(acteristic)?|rare|freq(uent)?|quasi|qp)(?![a-z])"
    r"|[a-z] ?\+ ?[a-z0-9]|[0-9]\.[0-9]+ ?\*|^(u|c|co|[a-z]?lcb)[ _-]?[0-9]+$"
)
_NONLINEAR = re.compile(r"(?i)non[ -]?(lin|stat|dir|mod)|stage")
LEAST_LIVE_FACTOR = 1.25
MOST_FITTED, MOST_ELEMENTS = 300, 30  # series, and elements besides those that each loads most


class AllCases(NamedTuple):
    """Every row of the force tables, whether its case is checked or not."""

    element: Rows
    which: Rows  # of `series`
    x: Array
    V: Array
    M: Array
    N: Array
    series: list[Series]


def is_a_mode(s: Series) -> bool:
    """Whether a series is a mode shape, which is no load."""
    return bool(_MODE.search(s.kind or s.case))


def unchecked_cases(rows: AllCases, cases: Cases, wanted: Mask) -> list[str]:
    """The cases that may put an unchecked load on the `wanted` elements.

    They are left out or, beside a --combine of load cases, are checked only by themselves.
    """
    series = rows.series
    terms = np.array([cases.number[s.label] in cases.terms for s in series], dtype=bool)
    single = terms & np.array([_is_a_load(s, set()) for s in series], dtype=bool)
    alone = single.any() & np.array([s.case in cases.unclaimed for s in series], dtype=bool)
    # Neither a term nor a case that is checked for want of a word shows what a combination is.
    unsure = {series[at].label for at in np.flatnonzero(single | alone)}
    stems = {_stem(name) for name in cases.counted if name not in unsure}
    loads = alone | np.array([s.case in cases.left_out for s in series], dtype=bool)
    loads &= np.array([_is_a_load(s, stems) for s in series], dtype=bool)
    if not loads.any():
        return []
    largest = np.zeros((3, len(series), len(wanted)))  # |V|, |M| and |N|, by series and element
    for each, force in zip(largest, (rows.V, rows.M, rows.N), strict=True):
        np.fmax.at(each, (rows.which, rows.element), np.abs(force))
    largest *= wanted
    if single.any():
        equal, larger = _against_sums(rows, cases, largest[:2], wanted)
        # One that is larger and left out stays a doubt, since nothing checks as much.
        told = [s.combination is False or named_as_a_load(s.case) for s in series]
        loads &= ~(equal | (larger & alone)) | told
    checked = ~loads & np.array([s.label in cases.counted for s in series], dtype=bool)
    verified = largest[:, checked | terms].max(axis=1, initial=0, keepdims=True)
    scale = verified.max(axis=(1, 2))
    scale[2] = max(scale[2], 10 * scale[0])  # a beam bears much more axial force than shear
    size = largest / np.maximum(scale, 1)[:, None, None]
    loads &= (size > NOISE / 10).any(axis=(0, 2))
    smaller = (largest <= verified + NOISE * scale[:, None, None]).all(axis=(0, 2))
    sums = checked & ~single & np.array([s.combination is not False for s in series], dtype=bool)
    shown, parts = np.zeros(len(series), dtype=bool), loads | (terms & ~sums)
    if sums.any() and loads.any() and np.count_nonzero(sums | parts) <= MOST_FITTED:
        # The cases are compared on the elements that each loads most, and on a spread of the rest.
        most, rest = np.argsort(-size[:, loads].max(axis=0), axis=1)[:, :3], np.flatnonzero(wanted)
        elements = np.append(most, rest[:: len(rest) // MOST_ELEMENTS + 1])
        forces = _side_by_side(rows, np.isin(rows.element, elements), np.maximum(scale, 1))
        shown, unexplained = _in_a_sum(forces, series, sums, parts)
        shown &= smaller | [not _NONLINEAR.search(s.kind) for s in series]
        if unexplained.any():
            shown |= smaller & _has_room(forces, series, unexplained, parts)
    settled = {series[at].case for at in np.flatnonzero(shown)}
    # First those above all that is checked. The largest of the rest is usually the dead load.
    order = np.lexsort((size[:2].sum(axis=(0, 2)), smaller))
    return list(
        dict.fromkeys(
            series[at].case for at in order[loads[order]] if series[at].case not in settled
        )
    )


def _against_sums(rows: AllCases, cases: Cases, largest: Array, wanted: Mask) -> tuple[Mask, Mask]:
    """The series whose case equals a sum of --combine, and those whose case reaches all the sums.

    `largest` has |V| and |M| by series and element, and every element must show it.
    """
    number = np.array([cases.number[s.label] for s in rows.series])[rows.which]
    table = pl.DataFrame(
        {"element": rows.element, "x": rows.x, "case": number, "V": rows.V, "M": rows.M}
    )
    table = table.filter(np.array(cases.read)[rows.which]).drop_nans()
    peaks = np.zeros((len(cases.combinations), 2, 1, len(wanted)))
    for peak, built in zip(peaks, cases.combinations, strict=True):
        factor = pl.col("case").replace_strict(built.terms, default=None, return_dtype=pl.Float64)
        terms = table.with_columns(pl.col("V", "M") * factor).drop_nulls()
        for bound in (pl.col("V", "M").max(), pl.col("V", "M").min()):
            total = terms.group_by("element", "x", "case").agg(bound).group_by("element", "x").sum()
            for each, name in zip(peak, "VM", strict=True):
                np.fmax.at(each[0], total["element"].to_numpy(), total[name].abs().to_numpy())
    peaks *= wanted
    slack = NOISE * peaks.max(axis=3, keepdims=True)
    names = np.array([s.case for s in rows.series])
    equal, larger = np.zeros((2, len(names)), dtype=bool)
    for own in (names == name for name in set(names)):
        excess = largest[:, own].max(axis=1, keepdims=True) - peaks
        equal[own] = (np.abs(excess) <= slack).all(axis=(1, 2, 3)).any()
        larger[own] = (excess >= -slack).all()
    return equal, larger


def _stem(name: str) -> str:
    return name.rstrip("0123456789") if name[-1:].isdigit() else ""


def _is_a_load(s: Series, stems: set[str]) -> bool:
    """To leave out a combination is the user's choice. A case may only be named like one."""
    named = _COMBINATION.search(s.case) or _stem(s.case) in stems - {""}
    return not (s.combination or (s.combination is None and named) or is_a_mode(s))


def _side_by_side(rows: AllCases, chosen: Mask, scale: Array) -> Array:
    """V, M and N over their `scale`, by station and series. A series that lacks one has 0."""
    names = "element", "which", "x", "V", "M", "N"
    table = pl.DataFrame({name: getattr(rows, name)[chosen] for name in names}).drop_nans()
    # The mean of the two sides of a point load adds up as the forces themselves do.
    table = table.group_by("element", "x", "which").mean()
    counts = pl.len().over("element", "x")
    table = table.filter(counts == counts.max().over("element"))
    station = table.select(pl.struct("element", "x").rank("dense") - 1).to_series().to_numpy()
    forces = np.zeros((3, station.max(initial=0) + 1, len(rows.series)))
    forces[:, station, table["which"].to_numpy()] = table["V", "M", "N"].to_numpy().T
    return np.asarray(forces / scale[:, None, None])


def _in_a_sum(forces: Array, series: list[Series], sums: Mask, parts: Mask) -> tuple[Mask, Mask]:
    """The `parts` that add up to any of the `sums`, and the sums that could not be taken apart."""
    forces, shown, left = forces.reshape(-1, len(series)), parts & False, sums.copy()
    parts = parts.copy()
    for a, b in combinations(np.flatnonzero(parts), 2):  # a staged case gives its forces twice
        parts[b] &= series[a].case != series[b].case or (forces[:, a] != forces[:, b]).any()
    loads = forces[:, parts]
    shown[parts], exact = terms_of(loads, forces[:, sums])
    left[sums] = ~exact
    main = loads[:, np.abs(loads).sum(axis=0).argmax()]
    for at in np.flatnonzero(left):
        if (way := {MAXIMUM: 1, MINIMUM: -1}.get(series[at].bound)) is None:
            continue
        # An envelope may be only that of the other combinations.
        others = np.abs(forces[:, sums & ~left] - forces[:, [at]])
        left[at] = others.min(axis=1, initial=np.inf).max() > NOISE
        # Or its permanent load has one factor where it is adverse, and another elsewhere.
        adverse = way * main > 0.2 * np.abs(main).max()
        if left[at] and adverse.sum() > 2 * loads.shape[1]:
            found, exact = terms_of(loads[adverse], forces[adverse][:, [at]])
            shown[parts] |= found
    return shown, left


def _has_room(forces: Array, series: list[Series], sums: Mask, parts: Mask) -> Mask:
    """The cases for which the `sums` that could not be taken apart are large enough."""
    high, low = forces[..., sums].max(axis=2), forces[..., sums].min(axis=2)
    most = np.maximum(high, -low).max(axis=1, keepdims=True) + NOISE
    loads = np.flatnonzero(parts)
    loads = loads[np.argsort(-np.abs(forces[:2, :, loads]).sum(axis=(0, 1)))]
    room = np.zeros(len(series), dtype=bool)
    for at in (at for at in loads if not _NONLINEAR.search(series[at].kind)):
        s, own = series[at], forces[..., at]
        if "mov" in s.kind.casefold() or (s.bound and not s.kind):
            # An envelope that holds a moving load spreads at least as widely as that does.
            steps = forces[..., [other.case == s.case for other in series]]
            spread = LEAST_LIVE_FACTOR * (steps.max(axis=2) - steps.min(axis=2))
            room[at] = spread.any() and (spread <= high - low + NOISE).all()
        else:
            beside = next((forces[..., n] for n in loads if series[n].case != s.case), 0)
            room[at] = (np.abs(beside + own) <= most).all()
    return room
