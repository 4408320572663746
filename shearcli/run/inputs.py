"""Opens the inputs of a run together, and hands out their rows in checked batches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from shearcli.beams import Basis, Beams, Outcome
from shearcli.errors import InputError, suggest
from shearcli.members.schedule.as_drawn import checked_rows
from shearcli.models.engine import AUTO, Choice
from shearcli.models.registry import find_model
from shearcli.read.formats.byte_source import STDIN
from shearcli.read.formats.opening import Source
from shearcli.read.inventory import Batch, Inventory, open_inventories
from shearcli.read.raw_table import ROW, ReadOptions
from shearcli.read.schedule import bar_sizes
from shearcli.run.notices import Notice, Say, say_columns, say_doubts, wrong_command
from shearcli.run.option_values import tables
from shearcli.run.options import Options
from shearcli.run.threads import ahead

if TYPE_CHECKING:
    from shearcli.members.sections.loading import LoadedSections

MOST_REMARKS = 10


def model_name(text: str) -> str | None:
    """The registered name of the model in a `model` cell; None if there is no such model."""
    model = find_model(text)
    return model.name if model else AUTO if text.casefold() == AUTO else None


class Inputs:
    """Tables with a beam in each row."""

    read_first = False  # whether every doubt is known before the first result
    compared: Sequence[str] = ()  # the models that will assess the same rows as the run's own

    def __init__(
        self, sources: Sequence[Source], options: Options, basis: Basis, say: Say, rating: bool
    ) -> None:
        if sum(isinstance(s, str) and s == STDIN for s in (*sources, *tables(options.forces))) > 1:
            raise InputError("Standard input can be read once: give - once.")
        self.options, self.basis, self.say, self.rating = options, basis, say, rating
        decimal = {"point": ".", "comma": ","}.get(options.decimal or "", options.decimal)
        defaults = {name: str(value) for name, value in options.set.items()}
        where = options.sheet, options.encoding, decimal, options.units
        reading = ReadOptions(*where, options.map, defaults, options.ignore, options.all_sheets)
        reading = replace(reading, words=tuple(options.words))
        self.described = self._open(sources, reading)  # the tables that describe beams
        self.several_files = len(sources) > 1
        self._names = {h.name for i in self.described for h in i.headers}
        self._names |= {h.name for i in self.described for h, _ in i.defaults}
        self.rows = self.overrides = self._finished = 0
        self.empty: list[Inventory] = []
        self.statements: list[str] = []  # how forces were taken, for the record of the run
        self.loads: list[str] = []  # likewise the vehicles of a rating
        self.advice: list[str] = []  # for tables that are meant for another command
        self.watch: Callable[[Batch], None] = lambda _: None  # sees each batch as it was read
        for name in (n for n in options.map if not any(n in i.maps_used for i in self.tables)):
            hint = suggest(name, (h.text for i in self.tables for h in i.headers))
            hint = hint or " Your header goes before the =, and ours after it."
            raise InputError(f"--map names {name!r}, but no input has that column.{hint}")
        self.carried = list(dict.fromkeys(name for i in self.described for name in i.carried))
        say_columns(self.described, options, say)

    def _open(self, sources: Sequence[Source], reading: ReadOptions) -> list[Inventory]:
        reading = replace(reading, kind="drawn") if self.options.as_drawn else reading
        self.tables = [i for s in sources for i in open_inventories(s, reading, model_name)]
        return self.tables

    def has(self, name: str) -> bool:
        """Whether any row of any input can have a value in this column."""
        return name in self._names

    def progress(self) -> float | None:
        """The share of the input that has been read; None if that is not known."""
        at = min(self._finished, len(self.tables) - 1)
        part = self.tables[at].table.progress()
        return None if part is None else (at + part) / len(self.tables)

    @property
    def misdirected(self) -> bool:
        """Whether every table is for another command. No row passes, and doubts would mislead."""
        return len(self.advice) == len(self.tables)

    def parts(self, choice: Choice) -> Iterator["Batch | LoadedSections"]:
        """What the models are to assess, a chunk at a time."""
        return self.batches()

    def batches(self) -> Iterator[Batch]:
        """The checked rows of every input, in order; one empty batch if there are none."""
        for inventory in self.tables:
            before = self.rows
            for batch in ahead(map(self._checked, inventory.batches())):
                self.rows += batch.beams.size
                self.overrides += int(batch.beams.given("model").sum())
                self.watch(batch)
                yield batch
            self._finished += 1
            self._conclude(inventory, empty=self.rows == before)
        self.advice = [text for table in self.tables if (text := wrong_command(table))]
        if not self.misdirected:
            say_doubts(self.tables, self.options, self.say)
        if not self.rows:
            first = self.tables[0]
            schema = dict.fromkeys((h.key for h in first.headers), pl.String) | {ROW: pl.Int64}
            yield Batch(first, pl.DataFrame(schema=schema), Beams(0, {}), Outcome(0))

    def _conclude(self, inventory: Inventory, *, empty: bool) -> None:
        remarks = inventory.table.remarks
        for remark in remarks[:MOST_REMARKS]:
            self.say(Notice(remark))
        if len(remarks) > MOST_REMARKS:
            self.say(Notice(f"And {len(remarks) - MOST_REMARKS:,} more like these."))
        if empty:
            self.empty.append(inventory)
            self.say(Notice(f"{inventory.table.place} has no beams.", loud=True))

    def _checked(self, batch: Batch) -> Batch:
        if sizes := bar_sizes(batch):
            batch.beams = batch.beams.replace(**sizes)
        drawn = batch.inventory.options.kind == "drawn"
        batch.beams = checked_rows(
            batch.beams, self.basis, batch.faults, batch.rounding, drawn=drawn
        )
        return batch

    def say_overrides(self, effect: str = "used their own model, from the model column") -> None:
        """Says how many rows have a `model` cell, and what came of it."""
        if self.overrides:
            self.say(Notice(f"{self.overrides:,} of {self.rows:,} rows {effect}."))
