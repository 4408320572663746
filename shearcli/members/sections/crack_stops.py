"""Where a shear crack must end: at a support, or at a point load that stays in its place."""

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.members.runs import place_key


class Stops:
    """Places along some groups, which are members or diagrams, sorted by group and x.

    `unknown` has the group, start and end of each stretch in which one may lie unseen.
    """

    def __init__(
        self, group: Rows, x: Array, unknown: tuple[Rows, Array, Array] | None = None
    ) -> None:
        self._key = place_key(group, x)
        # One more entry, of no group, serves a search that runs off either end.
        self._group, self._x = np.append(group, -1), np.append(x, np.nan)
        within, start, end = unknown or (group[:0], x[:0], x[:0])
        self._starts = np.append(place_key(within, start), np.iinfo(np.intp).max)
        self._ends = place_key(within, end)

    def around(self, group: Rows, x: Array, before: Mask, after: Mask) -> tuple[Array, Array]:
        """The nearest on each side of these places, or ∓inf. One on a stop has a side of it."""
        key = place_key(group, x)
        low = np.searchsorted(self._key, key - before, "right") - 1
        high = np.searchsorted(self._key, key + after)
        return (
            np.where(self._group[low] == group, self._x[low], -np.inf),
            np.where(self._group[high] == group, self._x[high], np.inf),
        )

    def may_hide(self, group: Rows, low: Array, high: Array) -> Mask:
        """Whether one may lie unseen between `low` and `high`."""
        first = np.searchsorted(self._ends, place_key(group, low), "right")
        return np.asarray(self._starts[first] < place_key(group, high))
