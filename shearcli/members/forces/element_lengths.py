"""The lengths of elements whose table has no stations, from ΔM = V Δx."""

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.cases import CONCURRENT
from shearcli.members.forces.left_out import AllCases
from shearcli.members.runs import spread, starts

CLEAR = 0.2  # of an element's largest shear: a lower mean shear tells nothing of its length
AGREE = 0.02  # of a length


def element_lengths(rows: AllCases, relative: Mask, size: int) -> Array:
    """The length in mm that each of `size` elements shows under any case; NaN if it shows none.

    A second row has its load in the envelopes, which is a guide where there are only those.
    """
    if not relative.any():
        return np.full((2, size), np.nan)
    order = np.flatnonzero(relative & ~np.isnan(rows.x + rows.V + rows.M))
    order = order[np.lexsort((rows.x[order], rows.which[order], rows.element[order]))]
    inner = np.flatnonzero(~(starts(rows.element[order]) | starts(rows.which[order])))
    a, b = order[inner - 1], order[inner]
    concurrent = np.array([s.bound == CONCURRENT for s in rows.series])[rows.which[a]]
    share, mean = rows.x[b] - rows.x[a], (rows.V[a] + rows.V[b]) / 2
    clear = concurrent & (share > 0) & (np.abs(mean) > CLEAR * np.abs(rows.V[[a, b]]).max(axis=0))

    def total(values: Array | Mask) -> Array:
        return np.bincount(rows.element[a], values, size).astype(np.float64)

    work, weight = (
        total(clear * np.abs((rows.M[b] - rows.M[a]) * mean)),
        total(clear * mean**2 * share),
    )
    load = total((share > 0) * np.abs(rows.V[b] - rows.V[a]))
    # Beside the rest of the table, a smaller shear is rounding.
    told = (weight > 1e-6 * weight.max(initial=0)) & (work > 0)
    return np.array([np.where(told, work / np.where(told, weight, 1), np.nan), load])


def joined_lengths(shown: Array, owner: Rows, whole: Array) -> tuple[Array, Mask, Mask]:
    """Divides each member's `whole` length among its elements, given what they have `shown`.

    Returns the length of each element; whether it was taken as equal to others for want of
    evidence; and whether the evidence fits no such division.
    """
    (found, load), first = shown, starts(owner)
    unknown, whole = np.isnan(found), whole[owner]

    def total(values: Array | Mask) -> Array:
        return spread(np.add, np.nan_to_num(values * 1.0), first)

    def differ(values: Array, by: float) -> Mask:
        return np.asarray(
            spread(np.fmax, values, first) > (1 + by) * spread(np.fmin, values, first)
        )

    count, left = total(np.ones(len(owner))), whole - total(found)
    equal = whole / count
    lengths = np.where(
        unknown, left / total(unknown), found * np.where(total(unknown), 1, whole / total(found))
    )
    fits = np.where(total(unknown), left > AGREE * equal, np.abs(left) <= AGREE * whole)
    unequal = (count > 1) & differ(np.where(fits, lengths, found), 2 * AGREE)
    guessed = unknown & (total(unknown) > 1)
    against = (unequal & ~fits) | differ(np.where(guessed, load, np.nan), 0.25)
    return np.where(unequal & fits, lengths, equal), guessed | (~unequal & (count > 1)), against
