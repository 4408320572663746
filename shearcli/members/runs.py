"""Work on runs of equal keys in sorted arrays, which takes the place of loops over members."""

from dataclasses import fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from shearcli.beams import Array, Mask, Rows

GRID = 10  # places along a member are told apart to a tenth of a millimetre
_ORIGIN, _BITS = 1 << 25, 27


class Parallel:
    """A dataclass of arrays that are equally long."""

    def _arrays(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)]  # type: ignore[arg-type]

    def __len__(self) -> int:
        return len(self._arrays()[0])

    def take(self, rows: Rows | Mask) -> Self:
        """These rows of every array."""
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        return type(self)(*(values.take(rows) for values in self._arrays()))

    def joined(self, *others: Self) -> Self:
        """These rows, and then those of the others."""
        columns = zip(*(part._arrays() for part in (self, *others)), strict=True)
        return type(self)(*map(np.concatenate, columns))


def place_key(group: Rows, x: Array) -> Rows:
    """One integer that sorts by group and then by the place along the member."""
    return np.asarray((group << _BITS) + (np.rint(x * GRID).astype(np.intp) + _ORIGIN))


def starts(keys: NDArray[Any]) -> Mask:
    """Where each run of equal keys starts."""
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return first


def ends(first: Mask) -> Mask:
    """Where each run ends, from where each starts."""
    return np.roll(first, -1)


def spread(reduce: np.ufunc, values: NDArray[Any], first: Mask) -> NDArray[Any]:
    """Reduces each run, as with np.maximum, and gives the result to every row of it."""
    at = np.flatnonzero(first)
    return np.repeat(reduce.reduceat(values, at), np.diff(at, append=len(first)))


def highest(values: NDArray[Any], first: Mask) -> Rows:
    """The row of each run with the highest value; of several, the first."""
    best = np.flatnonzero(values == spread(np.maximum, values, first))
    return best[starts(np.cumsum(first)[best])]


def ranges(start: Rows, stop: Rows) -> tuple[Rows, Rows]:
    """For every index in any of these ranges: the number of its range, and the index."""
    counts = np.maximum(stop - start, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (start - (np.cumsum(counts) - counts))[owner]


def rows_of(sorted_keys: Rows, wanted: Rows) -> tuple[Rows, Rows]:
    """Every row with a wanted key: which of `wanted` it has, and the row."""
    return ranges(
        np.searchsorted(sorted_keys, wanted), np.searchsorted(sorted_keys, wanted, "right")
    )
