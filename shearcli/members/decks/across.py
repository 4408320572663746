"""Influence lines across a deck: one girder's share η of a load at y, measured from its centre.

A line is a row of ordinates at the girders, with a rule for what lies between them. Lengths are
in mm, and all the lines of one `Lines` belong to decks with the same number of girders.
"""

from copy import copy
from functools import cache
from typing import Self

import numpy as np

from shearcli.beams import Array, Rows

PARTS = 8  # of a spacing, between which a line is taken as straight
HARMONICS = np.arange(1, 26)


@cache
def _slab(count: int) -> tuple[Array, Array, Array]:
    """A continuous beam on `count` supports 1 apart, of stiffness 1, by the three-moment equation.

    Returns its curvatures under a settlement of each support, and its modes and their stiffness.
    """
    bends = np.diff(np.eye(count), 2, axis=0)
    inner = count - 2
    spans = (4 * np.eye(inner) + np.eye(inner, k=1) + np.eye(inner, k=-1)) / 6
    curvatures = np.linalg.solve(spans, bends) if inner else bends
    stiffness, modes = np.linalg.eigh(bends.T @ curvatures)
    return np.pad(curvatures, ((1, 1), (0, 0))), modes, np.where(stiffness > 1e-9, stiffness, 0)


@cache
def _between(count: int, beyond: int, *, bent: bool) -> Array:
    """Turns ordinates at the girders into those at PARTS to a spacing, and `beyond` each edge."""
    place = np.arange(-beyond, (count - 1) * PARTS + beyond + 1) / PARTS
    bay = np.clip(np.floor(place), 0, count - 2).astype(np.intp)
    t, each = (place - bay)[:, None], np.eye(count)
    weights = (1 - t) * each[bay] + t * each[bay + 1]
    if bent:  # a cubic between the girders, and straight on along an overhang
        left, right = _slab(count)[0][bay], _slab(count)[0][bay + 1]
        near = np.where(t > 1, t - 1, np.where(t < 0, -2 * t, (1 - t) ** 3 - (1 - t)))
        far = np.where(t > 1, 2 * (t - 1), np.where(t < 0, -t, t**3 - t))
        weights = weights + (near * left + far * right) / 6
    return np.asarray(weights.T)


class Lines:
    """Influence lines, a row each, over `half` the deck's width on both sides."""

    def __init__(self, ordinates: Array, spacing: Array, half: Array, *, bent: bool) -> None:
        count = ordinates.shape[1]
        beyond = int(np.ceil(PARTS * (half / spacing - (count - 1) / 2).max(initial=0))) + 1
        self._table = ordinates @ _between(count, beyond, bent=bent)
        self._step = spacing / PARTS
        self._first = -self._step * (self._table.shape[1] - 1) / 2

    @classmethod
    def lever(cls, count: int, girder: Rows, spacing: Array, half: Array) -> Self:
        """By the lever rule: the slab has a hinge over each inner girder."""
        return cls(np.eye(count)[girder], spacing, half, bent=False)

    @classmethod
    def rigid(cls, count: int, girder: Rows, spacing: Array, half: Array) -> Self:
        """For a cross-section that sinks and turns without bending (Courbon)."""
        x = np.arange(count) - (count - 1) / 2
        return cls(1 / count + np.outer(x[girder], x) / (x @ x), spacing, half, bent=False)

    @classmethod
    def elastic(
        cls, count: int, girder: Rows, spacing: Array, half: Array, slab: Array, parts: Array
    ) -> Self:
        """For a continuous slab on girders that bend and do not twist, by a sine series.

        `slab` is its stiffness over theirs, t³ L⁴/(12 π⁴ I S³). `parts` is the share of the force
        that each of HARMONICS gives; the rest of the series finds the girders rigid.
        """
        _, modes, stiffness = _slab(count)
        spread = slab[:, None, None] * stiffness[:, None] / HARMONICS**4.0
        kept = 1 - (parts[:, None] * spread / (1 + spread)).sum(axis=2)
        return cls((modes[girder] * kept) @ modes.T, spacing, half, bent=True)

    def beyond(self, other: Self, factor: Array) -> Self:
        """The lines that lie `factor` times as far from the `other` ones as these do."""
        lines = copy(self)
        lines._table = other._table + factor[:, None] * (self._table - other._table)
        return lines

    def _cell(self, y: Array) -> tuple[Rows, Array]:
        """The index into the flat table of the ordinate before each y, and how far on y lies."""
        shape, (rows, width) = (-1, *[1] * (y.ndim - 1)), self._table.shape
        place = (y - self._first.reshape(shape)) / self._step.reshape(shape)
        cell = np.clip(place, 0, width - 2).astype(np.intp)
        return cell + width * np.arange(rows).reshape(shape), place - cell

    def at(self, y: Array) -> Array:
        """η at the places y, whose first axis is that of the lines."""
        (cell, t), table = self._cell(y), self._table.ravel()
        return np.asarray(table[cell] * (1 - t) + table[cell + 1] * t)

    def adverse(self, start: Array, end: Array) -> Array:
        """The integral of η from `start` to `end`, where it is positive, in mm."""
        table = np.maximum(self._table, 0)
        sums = (np.cumsum(table, axis=1) - table / 2).ravel()

        def up_to(y: Array) -> Array:
            cell, t = self._cell(y)
            low, high = table.ravel()[cell], table.ravel()[cell + 1]
            return np.asarray(sums[cell] + t * (low + t * (high - low) / 2))

        return (up_to(end) - up_to(start)) * self._step.reshape(-1, *[1] * (start.ndim - 1))


def harmonics_of_shear(section: Array, axles: Array) -> Array:
    """The share that each harmonic gives of the shear at a `section`, from equal `axles` beyond it.

    Both are shares of the span; `axles` has a row for each section.
    """
    turn = np.pi * HARMONICS
    loads = np.sin(axles[..., None] * turn).sum(axis=1)
    whole = (1 - axles).sum(axis=1, keepdims=True)
    return np.asarray(2 * np.cos(section[:, None] * turn) * loads / turn / whole)
