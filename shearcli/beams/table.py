"""A chunk of beams: one float array an input column, in N and mm, with NaN for a blank."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce

import numpy as np

from shearcli.beams import trace
from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.member_columns import EVERY_COLUMN

INTERNAL_UNIT = {"kN": "N", "kNm": "N·mm", "%": "", "-": "", "cycles": "", "mm²/m": "mm²/mm"}
INTERNAL_UNIT["m"] = "mm"


FEW_ROWS = 16  # copied at once, so that a row kept for later does not keep its chunk alive


class _Borrowed(Mapping[str, Array]):
    """The columns of other beams: some of their `rows` or all, with any `changes`.

    A column is copied when first used, and most never are.
    """

    def __init__(
        self, whole: "Beams", rows: Rows | None, changes: Mapping[str, Array | None]
    ) -> None:
        self.whole, self.rows, self.changes = whole, rows, changes
        self._columns: dict[str, Array | None] = dict.fromkeys(whole.columns) | dict(changes)
        for name in [name for name, values in changes.items() if values is None]:
            del self._columns[name]

    def __getitem__(self, name: str) -> Array:
        if (values := self._columns[name]) is None:
            values = self.whole.columns[name]
            values = values if self.rows is None else np.asarray(values).take(self.rows)
            self._columns[name] = values
        return values

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


class Beams:
    """Rows of beams by column. Text is held as an index into its choices, or into `texts`."""

    def __init__(
        self,
        size: int,
        columns: Mapping[str, Array],
        texts: Mapping[str, Sequence[str]] | None = None,
        *,
        traced: bool = False,
    ) -> None:
        self.size = size
        self.columns = columns
        self.texts = {} if texts is None else texts
        self.traced = traced
        self._given: dict[str, Mask] = {}
        self._counts: dict[str, int] = {}

    def __getitem__(self, name: str) -> Array:
        column = EVERY_COLUMN[name]
        values = self.columns[name] if name in self.columns else self.full(np.nan)
        # A value that a guard changed keeps its formula.
        if not self.traced or not column.si or trace.is_step(values):
            return values
        unit = INTERNAL_UNIT.get(column.si, column.si)
        return trace.given(values, trace.Label(column.symbol, unit, column.help, column=name))

    def full(self, value: float) -> Array:
        """An array with this value for every row."""
        values = np.empty(self.size)
        values.fill(value)
        return values

    def given(self, *names: str) -> Mask:
        """Rows with a value in any of these columns. The reader blanks a 0 that means none."""
        for name in names:
            if name not in self._given:
                self._given[name] = self._find_given(EVERY_COLUMN[name].name)
        if len(names) == 1:
            return self._given[names[0]]
        return reduce(np.logical_or, [self._given[name] for name in names])

    def _find_given(self, name: str) -> Mask:
        if name not in self.columns:
            return np.zeros(self.size, dtype=bool)
        if isinstance(self.columns, _Borrowed) and name not in self.columns.changes:
            whole, rows = self.columns.whole, self.columns.rows
            if whole._count(name) == whole.size:
                return np.ones(self.size, dtype=bool)
            return whole.given(name) if rows is None else whole.given(name).take(rows)
        return ~np.isnan(np.asarray(self.columns[name]))

    def any(self, *names: str) -> bool:
        """Whether any row has a value in any of these columns."""
        return any(map(self._count, names))

    def _count(self, name: str) -> int:
        if name not in self._counts:
            present = name in self.columns
            self._counts[name] = int(np.count_nonzero(self.given(name))) if present else 0
        return self._counts[name]

    def get(self, name: str, otherwise: Array | float | Callable[[], Array]) -> Array:
        """The column, with `otherwise` in its blanks. A function is called only if needed."""
        some = self.any(name)
        if some and self._count(name) == self.size:
            return self[name]
        fallback = otherwise() if callable(otherwise) else otherwise
        if some:
            return np.where(self.given(name), self[name], fallback)
        return fallback if isinstance(fallback, np.ndarray) else self.full(fallback)

    def chose(self, name: str, *choices: str) -> Mask:
        """Rows whose text column holds one of these values."""
        if not self.any(name):
            return np.zeros(self.size, dtype=bool)
        known = list(EVERY_COLUMN[name].choices or self.texts[name])
        return np.isin(self.columns[name], [i for i, text in enumerate(known) if text in choices])

    def take(self, rows: Rows) -> "Beams":
        """These rows, which may repeat, without a trace."""
        whole, lent = self, self.columns
        if isinstance(lent, _Borrowed) and lent.rows is not None:
            whole, rows = lent.whole, lent.rows.take(rows)
        columns = _Borrowed(whole, rows, {})
        return Beams(len(rows), dict(columns) if len(rows) <= FEW_ROWS else columns, self.texts)

    def subset(self, rows: Rows) -> "Beams":
        """These distinct rows, in order; the same object, and so the same trace, if all."""
        return self if len(rows) == self.size else self.take(rows)

    def replace(self, **columns: Array | None) -> "Beams":
        """The same beams with other values; None blanks a column."""
        return Beams(self.size, _Borrowed(self, None, columns), self.texts, traced=self.traced)
