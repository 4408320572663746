"""Keeps a doubt about a whole input from leaving any of its rows with a pass.

Such a doubt can arise at the very end, as from a footnote. So results wait for the end of the
input. Too many to hold are let go, and if a doubt then arises, the run is repeated.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from shearcli.errors import DoubtCameLateError
from shearcli.read.doubts.account import Doubt
from shearcli.read.inventory import Inventory
from shearcli.run.inputs import Inputs
from shearcli.run.notices import Notice, doubts_of
from shearcli.run.threads import ahead

T = TypeVar("T")
MOST_HELD = 30_000  # rows of results


class InputDoubts:
    """The doubts of a run. `repeatable` is false for a pipe, at either end."""

    def __init__(self, inputs: Inputs, sources: Sequence[object]) -> None:
        self.inputs, self.rows = inputs, 0  # of the results so far
        paths = (source for source in sources if isinstance(source, str | os.PathLike))
        self.piped = not all(Path(path).is_file() for path in paths)
        self.repeatable = not self.piped
        self._trusted: set[Inventory] = set()

    def all(self) -> list[Doubt]:
        """Every doubt found so far."""
        return doubts_of(self.inputs.tables, self.inputs.options)

    def about(self, inventory: Inventory) -> Doubt | None:
        """The first doubt that bears on every row of this table, or of the force tables."""
        inputs = self.inputs
        tables = [inventory, *inputs.tables[len(inputs.described) :]]
        whole = (doubt for doubt in doubts_of(tables, inputs.options) if not doubt.of_some_rows)
        doubt = next(whole, inputs.options.late_doubts.get(inputs.described.index(inventory)))
        if doubt is None:
            self._trusted.add(inventory)
        return doubt

    def settled(self, results: Iterable[T]) -> Iterator[T]:
        """Hands the results on once the input has ended, or a pipe has paused."""
        held: list[T] = []
        items: Iterable[T | None] = results
        for item in ahead(items, meanwhile=(None,)) if self.piped else items:
            held += [] if item is None else [item]
            if item is None or self.rows > MOST_HELD or self.inputs.read_first:
                while held:
                    yield held.pop(0)
        yield from held
        number = self.inputs.described.index
        late = {number(table): d for table in list(self._trusted) if (d := self.about(table))}
        if late and self.repeatable:
            raise DoubtCameLateError(late)
        for place in (self.inputs.described[at].table.place for at in late):
            text = "rows had gone down a pipe before this doubt was found, and their verdict of"
            self.inputs.say(Notice(f"{place}: {text} pass does not hold.", loud=True, doubt=True))
