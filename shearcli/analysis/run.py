"""One run of a command: its inputs, opened together, and what is said about them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from shearcli.analysis.ahead import ahead
from shearcli.analysis.options import Options
from shearcli.beams.basis import Basis
from shearcli.beams.checks import check_rows
from shearcli.beams.outcome import REFUSALS, Outcome
from shearcli.beams.table import Beams
from shearcli.errors import InputError, suggest
from shearcli.models.engine import AUTO, Choice, evaluate
from shearcli.models.registry import find_model
from shearcli.read.account import BY_NAME, Doubt, LeftOut, option
from shearcli.read.headers import Header
from shearcli.read.inventory import Batch, Inventory, open_inventories
from shearcli.read.raw import ROW, blank_text
from shearcli.read.sources import Source
from shearcli.read.spellings import header_key, spellings
from shearcli.read.stream import STDIN

MOST_REMARKS = 10
MOST_DOUBTS = 25


class Notice(NamedTuple):
    text: str
    loud: bool = False
    doubt: bool = False


def _model_name(text: str) -> str | None:
    model = find_model(text)
    return model.name if model else AUTO if text.casefold() == AUTO else None


class Run:
    def __init__(
        self, sources: Sequence[Source], options: Options, say: Callable[[Notice], None]
    ) -> None:
        if sum(isinstance(source, str) and source == STDIN for source in sources) > 1:
            raise InputError("Standard input can be read once: give - once.")
        self.options, self.say = options, say
        self.basis, self.choice = options.run_basis, options.choice
        self.inventories = [
            inventory
            for source in sources
            for inventory in open_inventories(source, options.reading, _model_name)
        ]
        self.several_files = len(sources) > 1
        self._inputs = {h.name for i in self.inventories for h in i.headers}
        self._inputs |= {h.name for h, _ in self.inventories[0].defaults}
        self.rows = self.overrides = self._finished = 0
        self.empty: list[Inventory] = []
        for name in options.map.keys() - {n for i in self.inventories for n in i.maps_used}:
            hint = suggest(name, (h.text for i in self.inventories for h in i.headers))
            raise InputError(f"--map names {name!r}, but no input has that column.{hint}")
        self.carried = list(dict.fromkeys(n for i in self.inventories for n in _carried(i)))
        self._announce()

    def _announce(self) -> None:
        unknown = [
            h.text for i in self.inventories for h in i.carried if not (h.ignored or h.column)
        ]
        if unknown:
            names = ", ".join(dict.fromkeys(unknown))
            self.say(Notice(f"Columns not used in the calculation: {names}."))
        if ignored := [h.text for i in self.inventories for h in i.carried if h.ignored]:
            self.say(Notice(f"Columns ignored on request: {', '.join(dict.fromkeys(ignored))}."))
        if self.options.units == "us":
            self.say(Notice("Columns that name no unit are read in US units."))

    def doubts(self) -> list[Doubt]:
        """Known once the rows have been read. Under --strict, all that is not named is one."""
        doubts = [d for i in self.inventories for d in i.table.account.doubts.values()]
        for item in self.not_read() if self.options.strict else ():
            if item.why:
                place = f"{item.place}, column {item.name}" if item.part == "column" else item.place
                remedy = f"Give {option('ignore', item.name)}, or see `shear inspect`"
                doubts.append(Doubt(place, "--strict does not let it go unread", remedy))
        return doubts

    def not_read(self) -> list[LeftOut]:
        """The columns and sheets that were neither read nor set aside by name."""
        parts = (item for i in self.inventories for item in i.table.account.left_out.values())
        return [item for item in parts if item.part != "text" and item.why != BY_NAME]

    def _conclude(self) -> None:
        used = {name for inventory in self.inventories for name in inventory.table.account.used}
        for name in (name for name in self.options.ignore if name not in used):
            hint = suggest(name, (h.text for i in self.inventories for h in i.headers))
            self.say(Notice(f"--ignore {name!r} sets nothing aside.{hint}", loud=True))
        doubts = self.doubts()
        for doubt in doubts[:MOST_DOUBTS]:
            self.say(Notice(str(doubt), loud=True, doubt=True))
        if len(doubts) > MOST_DOUBTS:
            text = f"And {len(doubts) - MOST_DOUBTS:,} more doubts, which `shear inspect` lists."
            self.say(Notice(text, loud=True, doubt=True))

    def has(self, name: str) -> bool:
        """Whether any row of any input can have a value in this column."""
        return name in self._inputs

    def progress(self) -> float | None:
        at = min(self._finished, len(self.inventories) - 1)
        part = self.inventories[at].table.progress()
        return None if part is None else (at + part) / len(self.inventories)

    def batches(self) -> Iterator[Batch]:
        """The checked rows of every input, in order; one empty batch if there are none."""
        for inventory in self.inventories:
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
        self._conclude()
        if not self.rows:
            first = self.inventories[0]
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

    def carried_columns(self, batch: Batch, taken: Sequence[str]) -> list[pl.Series]:
        """The unknown columns of all inputs, and the --group-by column, as text."""
        own, columns = _carried(batch.inventory), []
        for name in self.carried:
            cells = batch.cells[own[name].key] if name in own else blank_text(batch.beams.size)
            columns.append(cells.cast(pl.String).alias(name))
        grouped = spellings().get(header_key(self.options.group_by or ""))
        if grouped and grouped.name not in taken and self._carried_group() is None:
            columns.append(batch.text(grouped.name))
        used = {name.casefold() for name in (*taken, *RESERVED)}
        for index, cells in enumerate(columns):
            name = cells.name
            while name.casefold() in used or (name != cells.name and name in self.carried):
                name = f"input_{name}"
            columns[index] = cells.alias(name)
        return columns

    def _carried_group(self) -> str | None:
        wanted = self.options.group_by or ""
        near = (name for name in self.carried if header_key(name) == header_key(wanted))
        return wanted if wanted in self.carried else next(near, None)

    def grouping(
        self, *, results: bool = True
    ) -> Callable[[Batch, pl.DataFrame], pl.Series] | None:
        """What gives the --group-by value of each row, from its cells or its results."""
        wanted = self.options.group_by
        if wanted is None:
            return None
        key, carried = header_key(wanted), self._carried_group()
        column = spellings().get(key)
        own = (
            *(GROUPS if results else ()),
            "file",
            *(["sheet"] if self.options.all_sheets else []),
        )
        if carried is None and key not in own and not (column and self.has(column.name)):
            hint = suggest(wanted, [*self.carried, *own])
            raise InputError(f"--group-by {wanted!r}: no input has that column.{hint}")

        def values(batch: Batch, table: pl.DataFrame) -> pl.Series:
            size = batch.beams.size
            if carried is not None:
                header = _carried(batch.inventory).get(carried)
                cells = batch.cells[header.key] if header else blank_text(size)
            elif key in ("file", "sheet"):
                cells = blank_text(size).fill_null(getattr(batch.inventory.table, key))
            else:
                cells = table[key] if key in own else batch.text(column.name if column else "")
            cells = cells.cast(pl.String).str.strip_chars().replace("", None)
            return cells.fill_null("(blank)").alias("group")

        return values


GROUPS = ("model", "extensions", "status", "governing", "notes")
RESERVED = ("file", "status", "governing", "utilisation", "notes", "extensions", "message")


def _carried(inventory: Inventory) -> dict[str, Header]:
    found: dict[str, Header] = {}
    for header in inventory.carried:
        name, copy = header.text, 1
        while name in found:
            copy += 1
            name = f"{header.text}_{copy}"
        found[name] = header
    return found


def outcome_of(batch: Batch, basis: Basis, choice: Choice, beams: Beams | None = None) -> Outcome:
    """The reader's findings, and the model's for the rows that the reader let through."""
    beams = beams or batch.beams
    outcome = Outcome(beams.size)
    rows = np.flatnonzero(~batch.faults.refused)
    outcome.put(rows, evaluate(beams.subset(rows), basis, choice))
    for flag, mask in batch.faults.flags.items():
        outcome.flag(flag, mask if flag.kind in REFUSALS else mask & ~outcome.refused)
    return outcome
