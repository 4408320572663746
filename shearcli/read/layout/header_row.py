"""Finds the header, and any units above or below it, among the first rows of a sheet or file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from shearcli.beams.member_columns import EVERY_COLUMN
from shearcli.errors import InputError
from shearcli.read.doubts.account import Aside
from shearcli.read.layout.headers import shown_header
from shearcli.read.limits import HEAD_ROWS, KEPT_ROWS
from shearcli.read.raw_table import RawTable, Recogniser
from shearcli.read.values.cells import tidy
from shearcli.read.values.stated_units import unit_in_cell
from shearcli.shell import option

CLEAR_HEADER = 3  # known columns that make a row a header, and numbers that make it data
_NUMBER = re.compile(r"[+-]?[.,]?[0-9]")
_PLAIN_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")


@dataclass
class HeaderLayout:
    """Where a table's header is, which inputs it names, and what stands above and below it."""

    headers: list[str]
    known: set[str]
    start: int  # index of the first row of data
    sure: bool  # data follow, so no later row can be the header
    at: int  # index of the header
    around: dict[int, dict[int, str]] = field(default_factory=dict)  # the other rows before `start`
    units: dict[int, str] = field(default_factory=dict)
    captions: dict[int, str] = field(default_factory=dict)
    stray: int | None = None  # index of a row of data above the header

    def apply(self, table: RawTable) -> None:
        """Gives the table its units, captions and titles. Data above the header is an error."""
        if self.stray is not None:
            raise InputError(
                f"{table.at(self.stray + 1)} holds data above the header: "
                "move it below the header, or to another file or sheet."
            )
        table.units, table.captions = self.units, self.captions
        table.header_row = self.at + 1
        table.above = [Aside(table.at(at + 1), cells) for at, cells in self.around.items() if cells]


def _numbers(row: Sequence[str]) -> int:
    return sum(bool(_NUMBER.match(cell)) for cell in row)


def _filled(row: Sequence[str]) -> dict[int, str]:
    return {at: cell for at, cell in enumerate(row) if cell}


def header_names(row: Sequence[str], recognise: Recogniser) -> set[str]:
    """The inputs that a row names; none if it looks like a line of settings such as `fck, 30`."""
    known = recognise(row)
    return known if len(known) > _numbers(row) else set()


def find_layout(rows: Sequence[Sequence[str | None]], recognise: Recogniser) -> HeaderLayout | None:
    """Takes the row that names the most inputs as the header. None if no row names any."""
    texts = [[tidy(cell or "") for cell in row] for row in rows[:KEPT_ROWS]]
    known: list[set[str]] = []
    sure = False
    for row in texts:
        known.append(header_names(row, recognise))
        if sure := not known[-1] and _numbers(row) >= CLEAR_HEADER <= max(map(len, known)):
            break
    if not any(known):
        return None
    at = max(range(len(known)), key=lambda index: len(known[index]))
    layout = HeaderLayout(list(texts[at]), known[at], at + 1, sure, at)
    _look_above(layout, texts[:at], recognise)
    _look_below(layout, texts, recognise)
    return layout


def _look_above(layout: HeaderLayout, rows: list[list[str]], recognise: Recogniser) -> None:
    """Takes in the titles and captions above the header, and notes any row of data there."""
    for index, row in enumerate(rows):
        cells, numbers = _filled(row), sum(bool(_PLAIN_NUMBER.fullmatch(cell)) for cell in row)
        if numbers >= CLEAR_HEADER:
            if list(cells.values()) == [str(n + 1) for n in range(numbers)]:
                continue  # the row only numbers the columns
            # Settings come in pairs of a name and a number; a beam is mostly numbers.
            if numbers > len(cells) / 2:
                layout.stray = index
        layout.around[index] = cells
    layout.captions = _filled(rows[-1] if rows else [])
    # A header of two rows may name a column in the upper row alone.
    for index, cell in layout.captions.items():
        unnamed = not any(layout.headers[index : index + 1])
        if unnamed and (len(layout.captions) > 1 or recognise([cell])):
            layout.headers += [""] * (index + 1 - len(layout.headers))
            layout.headers[index] = cell


def _look_below(layout: HeaderLayout, rows: list[list[str]], recognise: Recogniser) -> None:
    """Takes in a row of units and a row of descriptions, whatever blank rows lie between."""
    for index in range(layout.start, len(rows)):
        pairs = enumerate(zip(rows[index], layout.headers, strict=False))
        cells = {i: cell for i, (cell, header) in pairs if cell and cell != header}
        # An id or a remark can look like a unit, so only the columns of numbers count.
        with_unit = (i for i, cell in cells.items() if (u := unit_in_cell(cell)) and u.name != "-")
        names = [n for i in with_unit for n in recognise([shown_header(i, layout.headers[i])])]
        if _numbers(list(cells.values())):
            return
        if any(EVERY_COLUMN[name].si for name in names) and not layout.units:
            layout.units = cells
        elif index == layout.at + 1 and _splits_groups(layout.headers, rows[index]):
            _join_with_groups(layout, rows[index])
            layout.start = index + 1
            continue
        elif len(recognise(list(cells.values()))) >= CLEAR_HEADER:
            layout.captions |= cells
        elif cells:
            return
        if cells:
            layout.start = index + 1
            filled = _filled(rows[index]).items()
            layout.around[index] = {i: c for i, c in filled if c not in layout.headers[i : i + 1]}


def _splits_groups(headers: list[str], row: list[str]) -> bool:
    """Whether a row heads the parts of groups: two or more texts under a header that spans them."""
    padded = [*headers, *[""] * len(row)]
    own = ["" if text == above else text for text, above in zip(row, padded, strict=False)]
    pairs = (at for at in range(1, len(row)) if own[at - 1] and own[at])
    spanned = any(padded[at] in ("", padded[at - 1]) for at in pairs)
    first = min(_filled(headers))
    return spanned and not _numbers(row) and not any(own[first : first + 1])


def _join_with_groups(layout: HeaderLayout, row: list[str]) -> None:
    """Makes the lower row the header where it has a text, and keeps the upper one as captions."""
    layout.captions = _filled(layout.headers)
    layout.headers += [""] * (len(row) - len(layout.headers))
    for at, text in _filled(row).items():
        layout.headers[at] = text


def no_header(place: str, rows: Sequence[Sequence[str | None]]) -> InputError:
    """The error to raise for a table that is empty or has no header."""
    first = next((row for row in rows if any(row)), None)
    if first is None:
        remedy = "`shear template beams.xlsx` writes a file to fill in."
        return InputError(f"{place} is empty. {remedy}")
    shown = ", ".join(cell for cell in first if cell)[:120]
    return InputError(
        f"{place}: none of the first {HEAD_ROWS} rows is a header with known columns; the first "
        f"is {shown!r}. See `shear columns`, or name yours with {option('map', 'Web width=bw')}."
    )
