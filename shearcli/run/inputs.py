"""Opens the inputs of a run together, and hands out their rows in checked batches."""

from collections.abc import Iterator, Sequence

import polars as pl

from shearcli.beams import Basis, Beams, Outcome
from shearcli.beams.checks import check_rows
from shearcli.errors import InputError, suggest
from shearcli.models.engine import AUTO
from shearcli.models.registry import find_model
from shearcli.read.formats.byte_source import STDIN
from shearcli.read.formats.opening import Source
from shearcli.read.inventory import Batch, Inventory, open_inventories
from shearcli.read.raw_table import ROW, ReadOptions
from shearcli.run.notices import Notice, Say, say_columns, say_doubts
from shearcli.run.options import Options
from shearcli.run.threads import ahead

MOST_REMARKS = 10


def _model_name(text: str) -> str | None:
    model = find_model(text)
    return model.name if model else AUTO if text.casefold() == AUTO else None


class Inputs:
    def __init__(self, sources: Sequence[Source], options: Options, basis: Basis, say: Say) -> None:
        if sum(isinstance(source, str) and source == STDIN for source in sources) > 1:
            raise InputError("Standard input can be read once: give - once.")
        self.options, self.basis, self.say = options, basis, say
        decimal = {"point": ".", "comma": ","}.get(options.decimal or "", options.decimal)
        defaults = {name: str(value) for name, value in options.set.items()}
        where = options.sheet, options.encoding, decimal, options.units
        reading = ReadOptions(*where, options.map, defaults, options.ignore, options.all_sheets)
        self.tables = [
            i for source in sources for i in open_inventories(source, reading, _model_name)
        ]
        self.several_files = len(sources) > 1
        self._names = {h.name for i in self.tables for h in i.headers}
        self._names |= {h.name for h, _ in self.tables[0].defaults}
        self.rows = self.overrides = self._finished = 0
        self.empty: list[Inventory] = []
        for name in options.map.keys() - {n for i in self.tables for n in i.maps_used}:
            hint = suggest(name, (h.text for i in self.tables for h in i.headers))
            raise InputError(f"--map names {name!r}, but no input has that column.{hint}")
        self.carried = list(dict.fromkeys(name for i in self.tables for name in i.carried))
        say_columns(self.tables, options, say)

    def has(self, name: str) -> bool:
        """Whether any row of any input can have a value in this column."""
        return name in self._names

    def progress(self) -> float | None:
        at = min(self._finished, len(self.tables) - 1)
        part = self.tables[at].table.progress()
        return None if part is None else (at + part) / len(self.tables)

    def batches(self) -> Iterator[Batch]:
        """The checked rows of every input, in order; one empty batch if there are none."""
        for inventory in self.tables:
            before = self.rows
            for batch in ahead(map(self._checked, inventory.batches())):
                self.rows += batch.beams.size
                self.overrides += int(batch.beams.given("model").sum())
                yield batch
            self._finished += 1
            remarks = inventory.table.remarks
            for remark in remarks[:MOST_REMARKS]:
                self.say(Notice(remark))
            if len(remarks) > MOST_REMARKS:
                self.say(Notice(f"And {len(remarks) - MOST_REMARKS:,} more like these."))
            if self.rows == before:
                self.empty.append(inventory)
                self.say(Notice(f"{inventory.table.place} has no beams.", loud=True))
        say_doubts(self.tables, self.options, self.say)
        if not self.rows:
            first = self.tables[0]
            schema = dict.fromkeys((h.key for h in first.headers), pl.String) | {ROW: pl.Int64}
            yield Batch(first, pl.DataFrame(schema=schema), Beams(0, {}), Outcome(0))

    def _checked(self, batch: Batch) -> Batch:
        # A cell that could not be read is blank by now, which would set off further checks.
        unread, between = batch.faults.refused, Outcome(batch.beams.size)
        check_rows(batch.beams, self.basis, between, batch.rounding)
        for flag, rows in between.flags.items():
            batch.faults.flag(flag, rows & ~unread)
        return batch

    def say_overrides(self, effect: str = "used their own model, from the model column") -> None:
        if self.overrides:
            self.say(Notice(f"{self.overrides:,} of {self.rows:,} rows {effect}."))
