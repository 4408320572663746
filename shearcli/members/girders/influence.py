"""Influence lines of a line girder on rigid supports, by the force method. N and mm.

Moments are positive when they sag, and V is dM/dx.
"""

from collections.abc import Sequence

import numpy as np

from shearcli.beams import Array, Mask, Rows

CELLS = 200  # of each span, over which the curvature is summed
MIDDLES = (np.arange(CELLS) + 0.5) / CELLS
_EDGES = np.arange(CELLS + 1) / CELLS
_SHAPES = np.array([1 - MIDDLES, MIDDLES])  # the moment from a unit moment at each end of a span


class LineGirder:
    """One girder on its `supports`."""

    def __init__(self, supports: Array, stiffness: Array | None = None) -> None:
        """`stiffness` is EI at the MIDDLES of each span. Without it the spans are simple."""
        self.supports, self.lengths = supports, np.diff(supports)
        spans = len(self.lengths)
        self.continuous = stiffness is not None and spans > 1
        # The moment at each support from a unit load at the edge of each cell.
        self.moments = np.zeros((spans + 1, spans * CELLS + 1 if self.continuous else 0))
        if stiffness is None or spans == 1:
            return
        self._weights = self.lengths[:, None] / CELLS / stiffness
        self._flexibility = np.zeros((spans + 1, spans + 1))
        rotations = np.zeros((spans + 1, spans * CELLS + 1))
        for span, length in enumerate(self.lengths):
            curved = _SHAPES * self._weights[span]
            self._flexibility[span : span + 2, span : span + 2] += curved @ _SHAPES.T
            # By Maxwell, an end's rotation under a load is the deflection under that end's moment.
            left, right = np.zeros((2, 2, CELLS + 1))
            np.cumsum(curved * MIDDLES, axis=1, out=left[:, 1:])
            np.cumsum(curved * (1 - MIDDLES), axis=1, out=right[:, 1:])
            deflection = length * ((1 - _EDGES) * left + _EDGES * (right[:, -1:] - right))
            rotations[span : span + 2, span * CELLS : (span + 1) * CELLS + 1] += deflection
        self.moments = self._restraining(rotations)

    def _restraining(self, rotations: Array) -> Array:
        """The moments at the supports that close these rotations."""
        moments = np.zeros(rotations.shape)
        moments[1:-1] = -np.linalg.solve(self._flexibility[1:-1, 1:-1], rotations[1:-1])
        return moments

    def _between(self, x: Array, span: Rows, moments: Array) -> tuple[Array, Array]:
        """V and M at each `x` from the `moments` at the supports: a row for each x."""
        V = (np.diff(moments, axis=0) / self.lengths[:, None])[span]
        return V, moments[span] + V * (x - self.supports[span])[:, None]

    def lines(self, x: Array, span: Rows, at: Array, *, simple: bool = False) -> Array:
        """V and M at each `x`, in its `span`, from a unit load at each `at`: 2 × x × at.

        With `simple`, they are those of the same spans with joints over the piers.
        """
        load = np.clip((at - self.supports[:-1, None]) / self.lengths[:, None], 0, 1)[span]
        here = ((x - self.supports[span]) / self.lengths[span])[:, None]
        lines = np.empty((2, *load.shape))
        np.subtract(load > here, load, out=lines[0])
        lines[0] *= load < 1
        np.minimum(load * (1 - here), here * (1 - load), out=lines[1])
        lines[1] *= self.lengths[span, None]
        if self.continuous and not simple:
            place = np.interp(at, self.supports, np.arange(len(self.supports)) * CELLS)
            cell = np.minimum(place.astype(np.intp), self.moments.shape[1] - 2)
            low, high = self.moments[:, cell], self.moments[:, cell + 1]
            for line, more in zip(
                lines, self._between(x, span, low + (place - cell) * (high - low)), strict=True
            ):
                line += more
        return lines

    def secondary(self, x: Array, span: Rows, primary: Array) -> tuple[Array, Array]:
        """V and M that the supports add to the primary moment of a prestress, given at MIDDLES."""
        if not self.continuous:
            return np.zeros(len(x)), np.zeros(len(x))
        ends, rotations = (primary * self._weights) @ _SHAPES.T, np.zeros(len(self.supports))
        rotations[:-1] += ends[:, 0]
        rotations[1:] += ends[:, 1]
        V, M = self._between(x, span, self._restraining(rotations)[:, None])
        return V[:, 0], M[:, 0]


class Marks:
    """Finds places among the rising `marks` of each of several girders, all at once."""

    def __init__(self, marks: Sequence[Array], apart: int = 1) -> None:
        """Each gap between two marks is divided into `apart` cells."""
        self._length = np.array([x[-1] for x in marks])
        self._offset = np.cumsum(self._length + 1) - self._length - 1
        self._x = np.concatenate(
            [x + offset for x, offset in zip(marks, self._offset, strict=True)]
        )
        self._cells = np.concatenate([np.arange(len(x)) * float(apart) for x in marks])

    def locate(self, girder: Rows, at: Array) -> tuple[Rows, Array]:
        """The cell of each place, and how far into it. One off its girder is at the nearer end."""
        on_girder = np.minimum(np.maximum(at, 0), self._length[girder])
        place = np.interp(on_girder + self._offset[girder], self._x, self._cells)
        cell = place.astype(np.intp)
        return cell, place - cell


class InfluenceLines:
    """The lines of many stations of several girders, for loads at different places on each."""

    def __init__(self, lines: Sequence[LineGirder], girder: Rows, x: Array, span: Rows) -> None:
        self._girder, self._marks = girder, Marks([line.supports for line in lines], CELLS)
        among_all = span + np.cumsum([0, *(len(line.lengths) for line in lines)])[girder]
        self._start = np.concatenate([line.supports[:-1] for line in lines])[among_all]
        self.length = np.concatenate([line.lengths for line in lines])[among_all]
        self._here = (x - self._start) / self.length
        # The moments of all girders in one array. A girder of simple spans has none.
        self._moments = np.concatenate([*(line.moments.ravel() for line in lines), [0]])
        self._slopes, width = np.diff(self._moments, append=0), [g.moments.shape[1] for g in lines]
        self._width = np.array(width)[girder]
        self._left = (
            np.cumsum([0, *(line.moments.size for line in lines)])[girder] + span * self._width
        )

    def at(self, station: Rows, shear: Mask, places: Array) -> Array:
        """V or M at each station from unit loads at `places`, whose last axis is the stations'."""
        length, here, width = self.length[station], self._here[station], self._width[station]
        load = np.minimum(np.maximum((places - self._start[station]) / length, 0), 1)
        before, after = np.where(shear, -1, (1 - here) * length), np.where(shear, 1, here * length)
        effect = np.where(load > here, after * (1 - load), before * load * (load < 1))
        if width.any():
            cell, part = self._marks.locate(self._girder[station], places)
            weights = np.where(shear, [-1 / length, 1 / length], [1 - here, here]) * (width > 0)
            for weight, first in zip(
                weights, (self._left[station], self._left[station] + width), strict=True
            ):
                index = cell + first
                effect += weight * (
                    self._moments.take(index, mode="clip")
                    + part * self._slopes.take(index, mode="clip")
                )
        return np.asarray(effect)
