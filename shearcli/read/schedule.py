"""A schedule of members, read whole: the values at both ends of each row, and its zone."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Outcome
from shearcli.beams.member_columns import ZONED
from shearcli.errors import InputError
from shearcli.read.doubts.account import option
from shearcli.read.inventory import Batch, Inventory
from shearcli.read.layout.headers import named_column
from shearcli.read.messages import messages
from shearcli.read.raw_table import ROW, RawTable, ReadOptions
from shearcli.read.values.cells import BLANKS, bar_count, bar_size
from shearcli.read.values.column_reader import ModelName
from shearcli.read.values.span_lists import (
    TOO_MANY,
    TWO_WAYS,
    as_a_sum,
    mark_beside_spans,
    too_many,
)

# A member takes its loads from the force table, and is not checked for fatigue or punching.
NOT_USED: tuple[str, ...] = ("V_Ed", "M_Ed", "N_Ed", "T_Ed", "M_peak", "V_min", "V_G", "V_Q")
NOT_USED += ("V_test", "cycles", "c1")
OWN = "schedule:"  # starts a name in --ignore that is for the schedule, not the force table
_RANGE = r"^\s*(.*?[^.\s])\s*(?:\.\.\.?|…)\s*([-+]?[0-9][0-9.,]*)\s*([^0-9.].*)?$"
_INDEX, _END = "_index", "_end"
_IN_PERCENT = re.compile(r"(?i)(from|to)[\s_]*[\[(]?%[\])]?")


def bar_sizes(batch: Batch) -> dict[str, Array]:
    """The bar diameters in mm (size_*) and stirrup legs (legs_Asw) of cells such as 4Ø25."""

    def each(read: Callable[[str], float], cells: pl.Series) -> Array:
        sizes = {text: read(text) for text in cells.filter(cells.str.contains("[^0-9.]")).unique()}
        return cells.replace_strict(sizes, default=None, return_dtype=pl.Float64).to_numpy()

    inventory, columns = batch.inventory, {}
    if any(map(inventory.has, ("cover", "cover_top", "anchorage"))):
        links = batch.text("stirrups").fill_null(batch.text("Asw"))
        cells = {"As": batch.text("As"), "As_top": batch.text("As_top"), "Asw": links}
        columns = {f"size_{name}": each(bar_size, texts) for name, texts in cells.items()}
    if inventory.has("T_Ed") or inventory.options.kind in ZONED:
        legs = batch.beams.get("legs_Asw", each(bar_count, batch.text("Asw")))
        columns |= {} if np.isnan(legs).all() else {"legs_Asw": legs}
    return columns


class Schedule:
    """A table of members and their zones, with each row's values at its start and its end.

    A row with a range such as 1200..1800 is read twice, once for each end.
    """

    def __init__(
        self,
        table: RawTable,
        options: ReadOptions,
        model_name: ModelName,
        not_used: tuple[str, ...] = NOT_USED,
    ) -> None:
        self._not_used = not_used
        self._percent = set[str]()  # the keys of from and to, where their header says so
        self._bad_spans: dict[tuple[str, str], pl.Series] = {}  # by column and fault
        for index, text in table.headers.items():
            if match := _IN_PERCENT.fullmatch(text):
                table.headers[index] = match[1]
                self._percent.add(str(index))
        for name, text in options.defaults.items():
            if too_many(text) and named_column(name, options.units, options.kind).name == "spans":
                raise InputError(f"--set spans={text} {TOO_MANY}.")
        self.inventory = Inventory(table, options, model_name)
        for name in filter(self.inventory.is_set, (*not_used, "from", "to")):
            raise InputError(f"--set {name} cannot apply to members: leave it out.")
        for header, text in self.inventory.defaults:
            if header.name == "spans" and as_a_sum(text, options.decimal) != text:
                raise InputError(
                    f"--set spans={text} may be one span or several: write it as 10+12."
                )
        schema = dict.fromkeys(map(str, table.headers), pl.String) | {ROW: pl.Int64}
        self.written = pl.DataFrame(schema=schema)
        table.chunks = self._with_both_ends(table.chunks)

    def read(self, watch: Callable[[Batch], None]) -> None:
        """Reads every row, and then calls `watch` with the batch.

        It sets `batch` (the values at each row's start), `end` (those at its end), `messages` (why
        a row is refused) and `share` (`from` and `to` where they are percentages).
        """
        inventory = self.inventory
        none = self.written.with_columns(pl.lit(0).alias(_INDEX), pl.lit(False).alias(_END))
        (both,) = list(inventory.batches()) or [Batch(inventory, none, Beams(0, {}), Outcome(0))]
        index, is_end = both.cells[_INDEX].to_numpy(), both.cells[_END].to_numpy()
        first = np.flatnonzero(~is_end)
        last = np.zeros(self.written.height, dtype=np.intp)
        last[index] = np.arange(len(index))  # a twin comes after its row
        last = last[index[first]]
        self._doubt_loads(both)
        faults = both.faults.take(first)
        for flag, rows in both.faults.flags.items():
            faults.flag(flag, rows[last])
        for (key, fault), cells_at_fault in self._bad_spans.items():
            faults.invalid(cells_at_fault.to_numpy()[index[first]], f"@{key}", fault)
        beams = both.beams.replace(**dict.fromkeys(self._not_used), **bar_sizes(both))
        self.batch = Batch(inventory, self.written[index[first]], beams.take(first), faults)
        cells = self.batch.cells
        self.cells_and_a_blank = pl.concat([cells, cells.clear(1)], rechunk=True)  # as row -1
        self.end = beams.take(last)
        self._refuse_dashes()
        self.messages = messages(self.batch, faults)
        self.share = {name: self._share(name) for name in ("from", "to")}
        watch(self.batch)

    def _optional(self, cells: pl.DataFrame) -> list[str]:
        """The keys of the text columns in which 0 means none, such as stirrups."""
        headers = (h for h in self.inventory.headers if cells[h.key].dtype == pl.String)
        return [
            h.key for h in headers if h.column and (h.column.zero_is_none or h.name == "stirrups")
        ]

    def _refuse_dashes(self) -> None:
        """Refuses a dash in a row that overrides another: it may mean none, or no change."""
        cells, beams = self.batch.cells, self.batch.beams
        partial_section = self.inventory.has("section") & ~beams.given("bw", "b")
        overrides, dashes = beams.given("from", "to") | partial_section, list(BLANKS - {"", "none"})
        for key in self._optional(cells):
            dash = cells[key].str.strip_chars().str.to_lowercase().is_in(dashes)
            text = "may mean none or no change: write 0, or leave the cell empty"
            self.batch.faults.invalid(overrides & dash.fill_null(False).to_numpy(), f"@{key}", text)

    def _share(self, name: str) -> Array:
        """Where `from` or `to` is a percentage, as a share of the length; NaN elsewhere."""
        for header in self.inventory.headers_of(name)[:1]:
            assert header.unit is not None
            marked = self.batch.text(name).str.contains("%").fill_null(False).to_numpy()
            share = self.batch.beams[name] / header.unit.factor / 100
            return np.where(marked | (header.key in self._percent), share, np.nan)
        return self.batch.beams.full(np.nan)

    def _doubt_loads(self, batch: Batch) -> None:
        """Raises a doubt for each column of loads in the schedule, since it is not used."""
        table = self.inventory.table
        for header in self.inventory.headers_of(*self._not_used):
            if batch.beams.any(header.name):
                reason = "it is not used: a member takes its loads from the force table alone"
                place = f"{table.place}, column {header.text}"
                remedy = f"Give {option('ignore', OWN + header.text)}"
                table.account.doubt(header.key, place, reason, remedy)

    def _with_spans_as_sums(self, cells: pl.DataFrame) -> pl.DataFrame:
        inventory = self.inventory
        for key in (header.key for header in inventory.headers_of("spans")):
            if cells[key].dtype == pl.String and (listed := cells[key].str.contains("[,;]")).any():
                others = cells.with_columns(cells[key].set(listed.fill_null(False), None))
                keys = [header.key for header in inventory.headers if header.unit]
                mark = inventory.options.decimal or mark_beside_spans(inventory.table, others, keys)
                sums = {text: as_a_sum(text, mark) for text in cells[key].filter(listed).unique()}
                read = cells[key].replace(sums)
                self._bad_spans[key, TWO_WAYS] = read.is_null() & cells[key].is_not_null()
                cells = cells.with_columns(read.fill_null(cells[key]))
            texts = cells[key].drop_nulls().unique().cast(pl.String)
            if long := [text for text in texts if too_many(text)]:
                self._bad_spans[key, TOO_MANY] = cells[key].is_in(long).fill_null(False)
        return cells

    def _with_both_ends(self, chunks: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        """One chunk: every row with its start values, then a twin of each ranged row's end."""
        if not (parts := list(chunks)):
            return
        whole = pl.concat(parts, how="diagonal_relaxed").with_row_index(_INDEX)
        self.written = whole = self._with_spans_as_sums(whole)
        for (key, _), rows in self._bad_spans.items():
            whole = whole.with_columns(pl.when(~rows).then(key).alias(key))
        # In a zone, a blank leaves a value as it is, and "none" must not.
        whole = whole.with_columns(
            pl.col(key).str.replace(r"(?i)^\s*none\s*$", "0") for key in self._optional(whole)
        )
        starts, ends, ranged = [], [], [pl.lit(False)]
        for header in self.inventory.headers:
            if not header.unit or whole[header.key].dtype != pl.String:
                continue
            cells, written = pl.col(header.key), whole[header.key]
            if header.name in ("from", "to"):
                starts.append(cells.str.strip_chars().str.strip_suffix("%"))
                ends.append(starts[-1])
            elif header.name not in ("length", "spans") and written.str.contains(_RANGE).any():
                # A unit after the second value is that of both.
                start, with_unit = (cells.str.replace(_RANGE, form) for form in ("$1", "$1 $3"))
                bare = cells.str.contains(_RANGE) & start.str.contains("[0-9]$")
                starts.append(pl.when(bare).then(with_unit).otherwise(start))
                ends.append(cells.str.replace(_RANGE, "$2 $3"))
                ranged.append(cells.str.contains(_RANGE))
        twins = whole.filter(pl.any_horizontal(ranged)).with_columns(*ends, **{_END: True})
        yield pl.concat([whole.with_columns(*starts, **{_END: False}), twins])
