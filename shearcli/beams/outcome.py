"""What became of each row: numbers by symbol, and flags that are true on some rows."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.trace import Node, resumed

Kind = Literal[
    "model",
    "feature",
    "extension",
    "governing",
    "guard",  # whose assessment is the one reported
    "note",
    "doubt",  # about a cell; its code is the column
    "deck",  # a fault in a cell that matters only if its row is rated from its drawing
    "checked",  # a check of the verdict that was made
    "failed",  # a check of the verdict
    "invalid",
    "not-applicable",
]
REFUSALS: tuple[Kind, ...] = ("invalid", "not-applicable")


class Flag(NamedTuple):
    """Something that is true of some rows: a note, a refusal, the model, a failed check."""

    kind: Kind
    code: str  # for an invalid row, the column at fault
    text: str = ""  # the reason and the remedy


class Outcome:
    """The results of `size` rows: values by symbol, in N and mm, and flags with their rows."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.values: dict[str, Array] = {}
        self.flags: dict[Flag, Mask] = {}
        self.roots: list[Node] = []  # of the calculation sheet, when one beam is traced

    def __getitem__(self, symbol: str) -> Array:
        return self.values[symbol] if symbol in self.values else np.full(self.size, np.nan)

    def traced(self, symbol: str) -> Array:
        """A reported value, with its formula if the beam is traced. A guard's ends in _g."""
        names = (symbol, f"{symbol}_g")
        roots = (root for root in self.roots if root.label and root.label.symbol in names)
        return next(map(resumed, roots), self[symbol])

    def flag(self, flag: Flag, rows: Mask | bool = True) -> None:
        """Sets a flag on these rows."""
        mask = np.asarray(rows)
        if self.size and np.count_nonzero(mask):
            before = self.flags[flag] if flag in self.flags else np.zeros(self.size, dtype=bool)
            self.flags[flag] = before | mask

    def invalid(self, rows: Mask | bool, column: str, text: str) -> None:
        """Refuses these rows for a fault in `column`. `text` says what it is and what to do."""
        self.flag(Flag("invalid", column, text), rows)

    def refuse(self, rows: Mask | bool, reason: str, code: str = "") -> None:
        """Refuses these rows as outside the model's scope."""
        self.flag(Flag("not-applicable", code, reason), rows)

    def doubt(self, rows: Mask | bool, column: str, text: str) -> None:
        """Records that a cell of these rows may have been misread."""
        self.flag(Flag("doubt", column, text), rows)

    def note(self, code: str, rows: Mask | bool = True, why: str = "") -> None:
        """Adds a note to these rows. `why` adds a particular for the calculation sheet."""
        self.flag(Flag("note", code, why), rows)

    def drop_notes(self, *codes: str) -> None:
        """Takes these notes off every row."""
        for flag in [flag for flag in self.flags if flag.kind == "note" and flag.code in codes]:
            del self.flags[flag]

    def of_kind(self, *kinds: Kind) -> Iterator[tuple[Flag, Mask]]:
        """The flags of these kinds that any row has, each with its rows."""
        return ((f, rows) for f, rows in self.flags.items() if f.kind in kinds and rows.any())

    def where(self, kind: Kind, *codes: str) -> Mask:
        """Rows with a flag of this kind and, if any are named, one of these codes."""
        found = np.zeros(self.size, dtype=bool)
        for flag, rows in self.flags.items():
            if flag.kind == kind and (not codes or flag.code in codes):
                found |= rows
        return found

    @property
    def refused(self) -> Mask:
        """The rows that were not assessed: the invalid ones, and those outside the scope."""
        return self.where("invalid") | self.where("not-applicable")

    def clear(self, rows: Mask, *, keep: tuple[Kind, ...] = ()) -> None:
        """Forgets the numbers of these rows, and their flags of other kinds than `keep`."""
        if rows.any():
            self.values = {s: np.where(rows, np.nan, v) for s, v in self.values.items()}
            for flag, mask in self.flags.items():
                if flag.kind not in keep:
                    mask &= ~rows
            self.roots = []

    def take(self, rows: Rows) -> "Outcome":
        """The outcome of these rows, which may repeat."""
        part = Outcome(len(rows))
        part.values = {symbol: values[rows] for symbol, values in self.values.items()}
        part.flags = {flag: mask[rows] for flag, mask in self.flags.items()}
        return part

    def put(self, rows: Rows, part: "Outcome") -> None:
        """Adds the outcome of a subset, whose rows here are `rows`, distinct and in order."""
        whole = len(rows) == self.size
        for symbol, values in part.values.items():
            if whole:
                self.values[symbol] = np.array(values)
            else:
                self.values[symbol] = self[symbol]
                self.values[symbol][rows] = values
        for flag, mask in part.flags.items():
            if whole:
                self.flag(flag, mask)
            else:
                if flag not in self.flags:
                    self.flags[flag] = np.zeros(self.size, dtype=bool)
                self.flags[flag][rows if mask.all() else rows[mask]] = True
        self.roots += part.roots

    def overwrite(self, rows: Rows, part: "Outcome", chosen: Mask) -> None:
        """Replaces rows[chosen] with the same rows of `part`."""
        if not chosen.any():
            return
        target = np.zeros(self.size, dtype=bool)
        target[rows[chosen]] = True
        self.clear(target)
        kept = Outcome(int(chosen.sum()))
        kept.values = {symbol: values[chosen] for symbol, values in part.values.items()}
        kept.flags = {flag: mask[chosen] for flag, mask in part.flags.items()}
        kept.roots = part.roots
        self.put(rows[chosen], kept)
