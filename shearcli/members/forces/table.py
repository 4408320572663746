"""All rows of the force tables, sorted by element, so that they may come in any order."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Rows
from shearcli.members.forces.cases import CANDIDATE, Cases, RatedCases, Series
from shearcli.members.forces.element_lengths import element_lengths
from shearcli.members.forces.elements import Elements
from shearcli.members.forces.extremes import Components, check_extremes
from shearcli.members.forces.keys import load_cases_in, telling_keys
from shearcli.members.forces.left_out import AllCases, unchecked_cases
from shearcli.members.forces.spectra import unsigned_spectra, with_either_sign
from shearcli.members.runs import Parallel, starts
from shearcli.members.schedule.roster import names_in, plain_name
from shearcli.read.doubts.account import Account
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.read.programs.force_table import ForceTable, assigned_sections
from shearcli.read.programs.preset import PLAIN
from shearcli.read.programs.totals import without_totals
from shearcli.read.raw_table import ROW

_BETWEEN = "\x1f"
_SIDES = {"before": -1, "after": 1}
_FORCES = {"V": "V_Ed", "M": "M_Ed", "N": "N_Ed", "T": "T_Ed"}
_PARTS = {"i": 0.0, "j": 1.0, "0": 0.0, "1": 1.0}


@dataclass
class ForceRows(Parallel):
    """The rows of the force tables, in N and mm, with sagging and compression positive."""

    element: Rows
    case: Rows
    bound: Rows
    x: Array  # in mm or, where `relative`, as a share of the element's length
    relative: Mask
    side: Rows  # -1 just before the station, 1 just after it, 0 if the table does not say
    V: Array
    M: Array
    N: Array
    T: Array
    V_minor: Array
    table: Rows
    row: Rows
    message: Rows  # an index into `ForceTables.messages`; -1 for a row that was read


def naturally_sorted(names: pl.Series) -> pl.Series:
    """The names sorted as people sort them, with B9 before B10."""
    frame = pl.DataFrame({"name": names})
    name = pl.col("name")
    return frame.sort(name.str.extract(r"^(\D*)"), name.str.len_chars(), name)["name"]


def is_set_aside(account: Account, member: str) -> bool:
    """Whether --ignore names this member, in either Unicode spelling."""
    return account.set_aside(f"member:{member}", f"member:{unicodedata.normalize('NFD', member)}")


def _signs(table: ForceTable) -> dict[str, int]:
    of = table.inventory.headers_of
    return {ours: next((h.sign for h in of(name)), 1) for ours, name in _FORCES.items()}


def _coded(cells: pl.Series, names: pl.Series) -> Rows:
    return cells.cast(pl.Enum(names)).to_physical().to_numpy().astype(np.intp)


def _share(text: str) -> float:
    """A part such as I[12], 1/4 or 0.5."""
    if match := re.fullmatch(r"([0-9]+)/([1-9][0-9]*)|(0?[.,][0-9]+)", text):
        share = int(match[1]) / int(match[2]) if match[1] else float(match[3].replace(",", "."))
        return share if share <= 1 else np.nan
    return _PARTS.get(re.sub(r"\s*\[\s*\w*\s*\]$", "", text.casefold()), np.nan)


class ForceTables:
    """The force tables of a run. `read` gives it its `elements`, `cases` and `rows`."""

    def __init__(
        self,
        tables: Sequence[ForceTable],
        chosen: Sequence[str],
        formulas: Mapping[str, str],
        rated: RatedCases | None = None,
    ) -> None:
        self._rated = rated
        self.tables, self._chosen, self._formulas = tables, chosen, formulas
        self.account = tables[0].inventory.table.account  # it takes the doubts about them all
        self.messages: list[str] = []
        self._notes: dict[str, list[pl.Series]] = {}  # the elements that have each
        self._sections: list[pl.DataFrame] = []
        self._ends, self._components = [pl.DataFrame(schema=_ENDS)], Components()

    def read(self, watched: Callable[[Iterator[Batch]], Iterator[Batch]]) -> None:
        """Reads every table, and keeps the rows of the cases that count.

        `watched` hands on the batches of a table, so that `shear inspect` can see them.
        """
        parts = []
        for number, table in enumerate(self.tables):
            batches = watched(map(without_totals, table.inventory.batches()))
            parts += [self._kept(batch, number) for batch in batches]
        frame = pl.concat(parts) if parts else pl.DataFrame(schema=_SCHEMA)
        parts.clear()
        self.elements = naturally_sorted(frame["member"].unique())
        frame = frame.with_columns(pl.concat_str("series", telling_keys(frame), separator=_BETWEEN))
        keys = frame["series"].unique().sort()
        given, size = [self._series(key) for key in keys], frame.height
        self.spectra = sorted({given[at].case for at in unsigned_spectra(given)})
        frame, which, series = with_either_sign(
            frame, _coded(frame["series"], keys), given, list(map(_signs, self.tables))
        )
        asks = any(t.preset is not PLAIN and not t.tells_combinations for t in self.tables)
        place = self.tables[0].inventory.table.place
        self.cases = cases = Cases(
            series, place, self._chosen, self._formulas, must_choose=asks, rated=self._rated
        )
        numbers = np.array([cases.number[s.label] for s in series], dtype=np.int32)
        bounds = np.array([s.bound for s in series], dtype=np.int8)
        self.counted = np.isin(
            np.arange(len(cases.names)), [cases.number[n] for n in cases.counted]
        )
        used = (self.counted[numbers] | np.isin(numbers, list(cases.terms))) & np.array(
            cases.read, dtype=bool
        )
        element = _coded(frame["member"], self.elements)
        frame = _with_ends(frame, element)
        x, V, M, N = (frame[name].to_numpy()[:size] for name in ("x", "V", "M", "N"))
        whole = AllCases(element[:size], which[:size], x, V, M, N, series[: len(given)])
        account = self.account
        self._whole = [whole]
        keyed = frame["key"].null_count() < frame.height
        keys = frame["key"].filter(used[which]).drop_nulls().unique() if keyed else keys.clear()
        self._in_keys, self._used = load_cases_in(keys), used
        self.lengths = element_lengths(
            whole, frame["relative"].to_numpy()[:size], len(self.elements)
        )
        ends = pl.concat([*self._ends, frame.select(*_ENDS).drop_nulls()])
        geometry = [table.geometry for table in self.tables if table.geometry]
        self.geometry = Elements(self.elements, ends, geometry, account)
        self.geometry.check_unit(self.lengths[0], account)
        # A row with no case could belong to any.
        kept = np.flatnonzero((used | np.array([not s.case for s in series], dtype=bool))[which])
        order = kept[pl.Series(element[kept]).arg_sort().to_numpy()]
        rest = (
            frame[name].to_numpy().take(order)
            for name in _SCHEMA
            if name not in ("member", "series", "node", "key")
        )
        self.rows = ForceRows(element[order], numbers[which[order]], bounds[which[order]], *rest)
        self.notes = {
            c: self.elements.is_in(pl.concat(n).implode()).to_numpy()
            for c, n in self._notes.items()
        }

    def review_cases(self, described: Rows) -> None:
        """Finds `unchecked` and `case_count`, and doubts the sets that lack an extreme. Once only.

        An element that --ignore sets aside has no say, unless it is among those `described`.
        """
        whole, cases, rows, account = self._whole.pop(), self.cases, self.rows, self.account
        wanted = np.ones(len(self.elements), dtype=bool)
        if any(name.casefold().startswith("member:") for name in account.ignore):
            wanted = np.array([not is_set_aside(account, n) for n in self.elements], bool)
            wanted[described[described >= 0]] = True
        present = np.bincount(whole.which[wanted[whole.element]], minlength=len(whole.series))
        labels = {whole.series[at].label for at in np.flatnonzero(present)}
        used = self._used & np.array([s.label in labels for s in cases.series], dtype=bool)
        self.case_count = len({s.label for s in compress(cases.series, used)})
        if any(s.component is not None for s in cases.series):
            own = wanted[rows.element]
            acting = [name for name in "NT" if np.nan_to_num(getattr(rows, name)[own]).any()]
            check_extremes(cases.series, used, acting, cases.place, account)
        unchecked = [] if self._rated else unchecked_cases(whole, cases, wanted)
        self.unchecked = [name for name in unchecked if name not in self._in_keys]

    def assumptions(self) -> list[str]:
        """Sentences for the user on the cases that were not taken just as they stand."""
        series, said = self.cases.series, []
        for text, names in {
            "Taken with either sign, as response spectra": self.spectra,
            "Taken as sets of concurrent forces, at the extreme of each": {
                s.case for s in series if s.component is not None
            },
            "Taken as envelopes, since their combination keys change along the members": {
                s.case for s in series if s.bound == CANDIDATE
            },
        }.items():
            if used := sorted(set(names) - set(self.cases.left_out)):
                said.append(f"{text}: {', '.join(used)}.")
        return said

    @cached_property
    def longest(self) -> float:
        """The length in mm of the longest element that has stations; 0 if none has."""
        first, x = np.flatnonzero(starts(self.rows.element)), self.rows.x
        lengths = np.fmax.reduceat(x, first) - np.fmin.reduceat(x, first)
        return float(np.fmax.reduce(lengths, initial=0))

    @cached_property
    def stated_lengths(self) -> tuple[Array, Mask]:
        """Each element's length in mm by its workbook, or NaN; and if its stations may stop short.

        Both have one more entry, for the names that the force table lacks.
        """
        number = {name: at for at, name in enumerate(self.elements)}
        lengths, at_faces = np.full(len(number) + 1, np.nan), np.zeros(len(number) + 1, dtype=bool)
        for table in self.tables:
            for name, length in table.lengths.items():
                if (at := number.get(plain_name(name))) is not None:
                    lengths[at], at_faces[at] = length, table.preset.stations_end == "faces"
        return lengths, at_faces

    @cached_property
    def sections(self) -> pl.DataFrame:
        """The `member` and `section` of each element that has forces and an assigned section."""
        books = {id(table.source): table for table in reversed(self.tables)}
        listed = pl.concat([*map(assigned_sections, books.values()), *self._sections])
        pairs = pl.DataFrame([names_in(listed[name]) for name in ("member", "section")])
        elements = self.elements.to_frame("member")
        return elements.join(pairs.drop_nulls().unique(), "member", maintain_order="left")

    def place(self, row: int) -> str:
        """The file, sheet and row of one of `rows`, for a message."""
        return self.tables[int(self.rows.table[row])].inventory.table.at(int(self.rows.row[row]))

    def _series(self, key: str) -> Series:
        number, *words = key.split(_BETWEEN, 6)
        case, step, envelope, kind, force, summed = map(str.strip, words)
        table = self.tables[int(number)]
        envelope, component = self._components.of(table, envelope, force)
        # Where a split cell marks only the combinations, a case's name is all that it has.
        kind = kind or case * any("case_type" in s.cell.groupindex for s in table.preset.split)
        combination = bool(re.search(table.preset.combination, kind, re.IGNORECASE))
        combination |= table.only_combinations
        tells = combination or re.search(table.preset.load_case, kind, re.IGNORECASE)
        names = plain_name(case), plain_name(step)
        return Series(*names, envelope, combination if tells else None, kind, component, summed)

    def _kept(self, batch: Batch, number: int) -> pl.DataFrame:
        beams, faults, has = batch.beams, batch.faults, batch.inventory.has
        names, x = names_in(batch.text("member")), beams["x"]
        unread, blank = faults.refused, "is blank or cannot be read: give it"
        if not has("x") and has("part"):
            parts = names_in(batch.text("part"))
            shares = {text: _share(text) for text in parts.drop_nulls().unique()}
            x = parts.replace_strict(shares, default=None, return_dtype=pl.Float64).to_numpy()
            faults.invalid(np.isnan(x), "part", "is not I, J or a fraction such as 1/4: correct it")
        by_node = not (has("x") or has("part"))
        for name in ("member", *["case"] * has("case"), *["node"] * by_node):
            cells = names if name == "member" else batch.text(name)
            faults.invalid(cells.is_null().to_numpy() & ~unread, name, blank)
        for name in ("V_Ed", "M_Ed", *["x"] * has("x")):
            faults.invalid(~beams.given(name) & ~unread, name, blank)
        if has("parent"):
            names = (names_in(batch.text("parent")) + "/" + names).fill_null(names)
        names = names.fill_null("(no name)").alias("member")
        for flag, rows in faults.of_kind("note"):
            self._notes.setdefault(flag.code, []).append(names.filter(rows).unique())
        if not has("x") and has("part"):
            nodes = batch.text("part").str.extract(r"\[\s*(\w+)\s*\]").alias("node")
            self._ends.append(pl.DataFrame([names, pl.Series("x", x), nodes]).drop_nulls().unique())
        if has("section"):
            self._sections.append(pl.DataFrame([names, batch.text("section")]).unique())
        message = np.full(beams.size, -1)
        if (refused := faults.refused).any():
            message[refused] = len(self.messages) + np.arange(np.count_nonzero(refused))
            self.messages += messages(batch, faults).drop_nulls().to_list()
        words = ("case", "step", "envelope", "case_type", "extreme_of")
        texts = (
            pl.lit(batch.text(word)).fill_null("") if has(word) else pl.lit("") for word in words
        )
        sides = pl.lit(batch.text("side")).str.to_lowercase().replace_strict(_SIDES, default=0)
        columns: dict[str, Any] = {
            "member": names,
            "series": pl.concat_str(pl.lit(number), *texts, separator=_BETWEEN),
            "node": names_in(batch.text("node")) if by_node else pl.lit(None),
            "key": names_in(batch.text("combination_key"))
            if has("combination_key")
            else pl.lit(None),
            "x": x,
            "relative": pl.lit(not has("x")),
            "side": sides if has("side") else pl.lit(0),
            "V": beams["V_Ed"],
            "M": beams["M_Ed"],
            "N": beams.get("N_Ed", 0),
            "T": beams.get("T_Ed", 0),
            "V_minor": beams.get("V_minor", 0),
            "table": pl.lit(number),
            "row": batch.cells[ROW],
            "message": message,
        }
        named = (
            pl.lit(values).alias(name) if isinstance(values, np.ndarray) else values.alias(name)
            for name, values in columns.items()
        )
        return pl.select(named).cast(_SCHEMA)


_ENDS = pl.Schema({"member": pl.String(), "x": pl.Float64(), "node": pl.String()})
_SCHEMA = pl.Schema(
    dict.fromkeys(("member", "series", "node", "key"), pl.String())
    | {"x": pl.Float64(), "relative": pl.Boolean(), "side": pl.Int8()}
    | dict.fromkeys(("V", "M", "N", "T", "V_minor"), pl.Float64())
    | dict.fromkeys(("table", "row", "message"), pl.Int32())
)


def _with_ends(frame: pl.DataFrame, element: Rows) -> pl.DataFrame:
    """Places the rows that name only a node: an element's first node is its start."""
    if frame["node"].null_count() == frame.height:
        return frame
    node = pl.col("node")
    end = (node != node.first().over(pl.Series(element))).cast(pl.Float64)
    return frame.with_columns(x=pl.coalesce(end, "x"))
