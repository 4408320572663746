"""Goes through all that an input holds beside its beams' values, and enters it in the account."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np
import polars as pl

from shearcli.beams import Beams, Flag, Mask, Note, Outcome, Unit
from shearcli.beams.member_columns import ZONED
from shearcli.read.doubts.account import BY_NAME, Aside, LeftOut, option, shortened
from shearcli.read.doubts.advice import mapping_advice
from shearcli.read.doubts.asides import weighty_cells
from shearcli.read.doubts.derived import adds_nothing
from shearcli.read.doubts.harmless import KINDS, Name, judge_name, rows_that_matter
from shearcli.read.doubts.second_meanings import findings
from shearcli.read.doubts.units import UnitDoubts
from shearcli.read.doubts.wording import Wording
from shearcli.read.layout.header_units import without_symbol
from shearcli.read.layout.headers import BY_MAP, Header, needs_words, option_name
from shearcli.read.layout.spellings import header_key
from shearcli.read.raw_table import ROW, SUSPECT, RawTable, ReadOptions
from shearcli.read.values.numbers import cell_code
from shearcli.read.values.stated_units import stated_units
from shearcli.read.words.lexicon import HARMLESS, column_of, lexicon

LONGEST_SHOWN = 40
MOST_TEXTS = 200  # of an unread column, searched for a unit
# A cell that may state a unit: a short one, or one with "in" or a bracket before a load's unit.
_MAY_STATE = (
    r"(?i)^\S{1,8}$|(?:\b[ie]n |[\[(])(?:k|t|m[np]|lb|n\b)|tonn?e|\b(?:ton[sf]|kips?|k?g?tf|kgf)\b"
)
_FACTOR = r"^\s*0?[.,][3-9][0-9]*\s*$"
_PLACE = r"^\s*[0-9][-0-9.,–% ]*(m|mm|ft|L)?\s*$"
_WORTH_A_LOOK = "|".join(f"(?:{pattern})" for pattern in (_MAY_STATE, *KINDS.values()))


class Audit:
    """Looks for signs that one table was misread, a chunk at a time."""

    def __init__(
        self,
        table: RawTable,
        headers: Sequence[Header],
        has: Callable[[str], bool],
        options: ReadOptions,
    ) -> None:
        self.zoned, system = options.kind in ZONED, options.units  # the table is a schedule
        by_words = needs_words(headers)
        self.wording = Wording(table, headers, lexicon(*options.words)) if by_words else None
        self._derived: set[int] = set()
        self.table, self.headers, self.has, self.system = table, headers, has, system
        self.account = table.account
        self.unread = [header for header in headers if not (header.column or header.ignored)]
        self.units = UnitDoubts(table, headers, system)
        self._filled: set[int] = set()
        self._texts: dict[str, Aside] = {}
        self._first: dict[Flag, str] = {}
        self._counts: Counter[Flag] = Counter()
        self._rows = 0

    def name_of(self, header: Header) -> str:
        """The name by which --map and --ignore know a column."""
        return option_name(self.headers, header)

    def look(self, cells: pl.DataFrame, worded: list[str], beams: Beams, faults: Outcome) -> None:
        """Notes the rows of one chunk that are in doubt. `worded` are its columns with any text."""
        for header in self.unread:
            self._look_at_unread(header, cells, beams, faults)
            if self.zoned and not header.meaning:
                self._look_for_zones(header, cells[header.key], beams, faults)
        for header, rows, text in findings(self.headers, cells[worded], beams, self.system):
            faults.doubt(rows, cell_code(header), text)
        for header, rows, text in self.wording.findings(beams) if self.wording else ():
            faults.doubt(rows, cell_code(header), text)
        for name in (name for name in cells.columns if name.startswith(SUSPECT)):
            index, _, text = name.removeprefix(SUSPECT).partition(" ")
            if any(header.key == index and header.column for header in self.headers):
                faults.doubt(cells[name].fill_null(False).to_numpy(), f"@{index}", text)
        for header in (header for header in self.headers if header.unit):
            values = beams[header.name]
            self.units.measure(header, cells[header.key], values, worded=header.key in worded)
        for flag, rows in list(faults.of_kind("doubt")):
            self._count(flag, rows, cells, faults)
        if not self._rows:  # at once, since the first rows of a pipe do not wait for its end
            for aside in self.table.above:
                self._judge(aside)
        self._rows += beams.size

    def _judged(self, header: Header) -> Name:
        """What the name of an unread column says, by the word lists or else by itself."""
        name, meaning = judge_name(self._described(header)), header.meaning
        if (
            meaning
            and meaning.part in HARMLESS
            and not (name.harmless and meaning.part != "remarks")
        ):
            return Name(HARMLESS[meaning.part])
        if meaning and meaning.part == "inputs" and (meaning.name == "axis" or not name.harmless):
            return Name(like=column_of(meaning).name, unit=name.unit, measure=True)
        # Among foreign headers, a small whole number may be a loss or a count of legs.
        return name._replace(measure=True) if self.wording and name.unit is None else name

    def _look_at_unread(
        self, header: Header, chunk: pl.DataFrame, beams: Beams, faults: Outcome
    ) -> None:
        cells, name = chunk[header.key], self._judged(header)
        if cells.null_count() == len(cells):
            return
        self._filled.add(header.index)
        rows, like = rows_that_matter(name, cells, self._rows), name.like
        worded = cells.dtype == pl.String
        if self.wording and worded and not (name.harmless or header.meaning):
            links = self.wording.links(cells)
            faults.note(Note.STIRRUPS_UNREAD, links & ~beams.given("Asw", "Asw_s", "rho_w"))
            rows, like = rows | links, "stirrups" if links.any() else like
        idle = np.zeros(beams.size, dtype=bool)
        if rows.any() and beams.any("bw", "b"):
            idle = rows & adds_nothing(header, cells, beams, self.system, named=bool(like))
            self._derived |= {header.index} if idle.any() else set()
        for found, text in self._other_meanings(header, name, cells, beams):
            faults.doubt(found & ~rows, cell_code(header), text)
        rows = rows & ~idle
        if worded and name.harmless != "a result":
            for kind, found in self._other_kinds(header, name, chunk):
                rows, like = rows | found, kind
        faults.doubt(rows, cell_code(header), self._unread(header, name, like))

    def _other_meanings(
        self, header: Header, name: Name, cells: pl.Series, beams: Beams
    ) -> Iterator[tuple[Mask, str]]:
        """The cells of a column of remarks or labels that may be more than that, and why."""
        ignore = option("ignore", self.name_of(header))
        if self.wording and cells.dtype == pl.String:
            text = "may tell of a load or a loss: put that in the row's own cells, and give "
            yield self.wording.warned(header, name, cells, beams), text + ignore
        if header_key(header.text) == "condition":  # a label, unless it is a rating's factor
            factor = cells.cast(pl.String).str.contains(_FACTOR).fill_null(False).to_numpy()
            text = "is a factor that only a rating applies: divide the loads by it, and give "
            yield factor, text + ignore

    def _other_kinds(
        self, header: Header, name: Name, chunk: pl.DataFrame
    ) -> Iterator[tuple[str, Mask]]:
        """The rows whose text makes them another kind of beam. It also keeps any text on units."""
        cells = chunk[header.key]
        texts = cells.drop_nulls().rle().struct.field("value")
        texts = texts.filter(texts.str.contains(_WORTH_A_LOOK)).unique(maintain_order=True)
        if not len(texts):
            return
        self._keep_statements(header, texts, chunk, labels=bool(name.harmless))
        for kind, pattern in KINDS.items() if name.harmless != "remarks" else ():
            if not self.has(kind) and texts.str.contains(pattern).any():
                yield kind, cells.str.contains(pattern).fill_null(False).to_numpy()

    def _look_for_zones(
        self, header: Header, cells: pl.Series, beams: Beams, faults: Outcome
    ) -> None:
        """On a row that is neither a zone nor a whole section, any number may be a zone's limit."""
        numbers = cells.cast(pl.String).str.contains(_PLACE).fill_null(False).to_numpy()
        key = self.name_of(header)
        remedy = f"give {option('map', f'{key}=from')} (or to), or {option('ignore', key)}"
        text = f"is not read, but may limit a zone, which now covers the whole member: {remedy}"
        faults.doubt(
            numbers & ~beams.given("from", "to", "bw", "b", "deck_type"), cell_code(header), text
        )

    def _unread(self, header: Header, name: Name, like: str | None) -> str:
        key = self.name_of(header)
        ignore = option("ignore", key)
        reason = f"looks like {like}" if like else "could lower the resistance or raise the load"
        if header.meaning and header.meaning.part != "labels" and like != "any input":
            reason = (
                "does not agree with the columns that were"
                if self.has(like or "") or not like
                else reason
            )
        remedy = mapping_advice(key, header.text, like, taken=self.has(like or ""))
        return f"is not read, but {reason}: {remedy}; if it does not matter, give {ignore}"

    def _described(self, header: Header) -> str:
        """The header of an unread column, with any unit that stands above or below it."""
        written = self.table.headers[header.index]
        cells = (row.cells.get(header.index, "") for row in reversed(self.table.above))
        stated = next((units for cell in cells if (units := stated_units(cell))), None)
        unit = stated[0].unit if stated and not stated_units(written) else None
        return f"{written} [{unit.name}]" if written and unit else written

    def _keep_statements(
        self, header: Header, texts: pl.Series, chunk: pl.DataFrame, *, labels: bool
    ) -> None:
        """Keeps the texts, such as a column of units, that may say what the loads are in."""
        if labels:  # a name such as MN or K is no unit
            texts = texts.filter(texts.str.contains(" ", literal=True))
        for text in texts.filter(texts.str.contains(_MAY_STATE)).head(MOST_TEXTS):
            if len(self._texts) < MOST_TEXTS and text not in self._texts and stated_units(text):
                row = chunk.filter(pl.col(header.key) == text)[0, ROW]
                place = f"{self.table.at(row)}, column {header.text}"
                within = LeftOut("column", self.name_of(header), self.table.place, "")
                self._texts[text] = Aside(place, {header.index: text}, True, within=within)

    def _count(self, flag: Flag, rows: Mask, cells: pl.DataFrame, faults: Outcome) -> None:
        header = next((h for h in self.headers if flag.code in (cell_code(h), h.name)), None)
        faults.note(Note.DOUBTFUL_CELL if not header or header.column else Note.UNREAD_COLUMN, rows)
        self._counts[flag] += int(np.count_nonzero(rows))
        if flag not in self._first:
            at = int(np.argmax(rows))
            place = (
                f"{self.table.at(cells[at, ROW])}\0, column {header.text if header else flag.code}"
            )
            value = cells[at, header.key] if header else None
            self._first[flag] = place + (f", value {str(value)[:LONGEST_SHOWN]!r}" if value else "")

    def finish(self) -> None:
        """Enters the doubts about whole columns, once all rows have been looked at."""
        for flag, place in self._first.items():
            more = self._counts[flag] - 1
            reason, _, remedy = flag.text.partition(": ")
            place = place.replace("\0", f" and {more:,} more" if more else "", 1)
            self._doubt(flag, place, reason, remedy, rows=True)
        doubted = {flag.code for flag in self._first}
        # Empty now, but meant as an input: its values may never have been saved.
        for header in (header for header in self.unread if header.index not in self._filled):
            if (
                (name := judge_name(header.text)).like
                and ":" not in header.text
                and not header.meaning
            ):
                reason, remedy = self._unread(header, name, name.like).split(": ", 1)
                place = f"{self.table.place}, column {header.text}"
                self._doubt(header, place, reason, remedy)
                doubted.add(cell_code(header))
        for header in (header for header in self.headers if not header.column):
            why = self._judged(header).harmless or "text, years or counts"
            why = "it adds nothing to what was read" if header.index in self._derived else why
            why = why if header.index in self._filled else "empty"
            why = BY_NAME if header.ignored else "" if cell_code(header) in doubted else why
            self.account.leave("column", self.name_of(header), self.table.place, why)
        for aside in self._asides():
            self._judge(aside)
        for header, reason in self.units.from_neighbours():
            place = f"{self.table.place}, column {header.text}"
            self.account.doubt(("unit", header.index), place, reason, self._give_unit(header))

    def _doubt(
        self, key: object, place: str, reason: str, remedy: str, *, rows: bool = False
    ) -> None:
        self.account.doubt(key, place, f"it {reason}", remedy[:1].upper() + remedy[1:], rows=rows)

    def _asides(self) -> Iterator[Aside]:
        table = self.table
        yield from (*table.above, *table.asides, *self._texts.values())
        # A header with nothing under it is a text beside the table.
        for header in (header for header in self.unread if header.index not in self._filled):
            place = f"{table.place}, column {header.text}"
            yield Aside(place, {header.index: header.text}, units_only=False, column=-1)
        for header in (h for h in self.headers if h.mapped and h.unit and h.unit_from != BY_MAP):
            place = f"{table.place}, column {header.text}"
            assert header.column is not None
            text = re.sub(r"(?<=[ ,_])([tт])$", r"[\1]", without_symbol(header.text, header.column))
            yield Aside(place, {header.index: text}, units_only=True, column=header.index)

    def _judge(self, aside: Aside) -> None:
        account, stands = self.account, False
        for key, name, reason, remedy in self._doubts_about(aside):
            if not account.set_aside(name):
                stands, ignore = True, option("ignore", shortened(name))
                account.doubt(key, aside.place, reason, f"{remedy} {ignore}")
                account.leave("text", shortened(name), aside.place, "")
                if aside.within:
                    account.leave(*aside.within)
        if aside.column is not None:
            return
        named = account.set_aside(*aside.cells.values())
        if not (stands or aside.units_only):
            sources = {header.unit_from for header in self.headers}
            used = aside.cells == self.table.units or sources & set(map(repr, aside.cells.values()))
            why = BY_NAME if named else "units" if used else "a title or a note"
            account.leave("text", shortened(aside.name), aside.place, why)

    def _doubts_about(self, aside: Aside) -> Iterator[tuple[object, str, str, str]]:
        """Each doubt's key, the text by which --ignore settles it, its reason and its remedy."""
        if not aside.units_only:
            aside = self.wording.unsettled(aside) if self.wording else aside
            remedy = "If it holds for the beams, apply it, as a column or with --set; then give"
            for label, value in weighty_cells(aside.cells):
                # Never by a name that would drop a column too.
                taken = header_key(label) in (header_key(h.text) for h in self.headers)
                text = f"{label} {value}".strip()
                reason = f"{text[:60]!r} stands outside the table and is not read"
                yield (aside.place, text), text if taken else label or text, reason, remedy
            for (kind, pattern), text in product(KINDS.items(), aside.cells.values()):
                if (match := re.search(pattern, text)) and not self.has(kind):
                    yield (
                        kind,
                        text,
                        f"it speaks of {match[0]!r}, but no column {kind} does",
                        remedy,
                    )
            for text, reason in self.wording.warnings_in(aside) if self.wording else ():
                yield ("warning", text), text, reason, remedy
        for header, text, reason, unit in self.units.from_text(aside):
            yield ("unit", header.index), text, reason, f"{self._give_unit(header, unit)}, or"

    def _give_unit(self, header: Header, unit: Unit | None = None) -> str:
        """Offers a map only to the `unit` that the file states, and only of a plain input."""
        if unit is None or header.word not in ("", header.name):
            return "Write its unit in its header, in brackets"
        mapped = f"{self.name_of(header)}={'-' * (header.sign < 0)}{header.name}[{unit.name}]"
        return f"If that is its unit, give {option('map', mapped)}"
