"""The further doubts about a table that is read by the trade's words."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import polars as pl

from shearcli.beams import Beams, Mask
from shearcli.beams.units import unit
from shearcli.read.doubts.account import Aside
from shearcli.read.doubts.harmless import Name, matters
from shearcli.read.doubts.second_meanings import Finding
from shearcli.read.layout.by_words import INDIAN_CODE, group_of
from shearcli.read.layout.headers import Header
from shearcli.read.layout.titles import states_link_steel
from shearcli.read.raw_table import RawTable
from shearcli.read.values.cells import quantity_in
from shearcli.read.values.grades import steel_grade
from shearcli.read.values.links import links_in
from shearcli.read.values.stirrups import AMOUNTS
from shearcli.read.words.lexicon import Lexicon
from shearcli.read.words.remarks import speaks_of_the_beam, without_combinations

_BOTTOM = re.compile(r"(?i)\b(?:bot|btm|unte|feld|inf|onder|veld|pos|u\b|B1\b)")
_HOGGING = re.compile(r"[-−](?:\)|\s*$|\s*[\[(])")
_BAR_OR_CLASS = re.compile(r"[Øø⌀∅Φφϕ] ?=? ?[0-9]|\w .*\bC ?[0-9]{2}/[0-9]{2}\b")
_UNFACTORED = ("V_permanent", "V_service", "V_plain", "V_G")
# Such as R = mild steel. Plain links are known by their letter, and ribbed ones are strong.
_KEY_TO_BARS = re.compile(
    r"\b(?:RL?(?: ?[=:]| bars)|(?:[THNY]|HA)(?: ?[=:]| bars)(?=[^;.]*(?:46|5[05])0))"
    r"(?:[^;.,]|, fy)*"
)
_MOMENTS = ("M_Ed", "M_permanent", "M_variable", "M_service", "M_plain")
_HIGH_FACTOR = re.compile(r"(?<![0-9.,])(?:1[.,][6-9]|2[.,][0-9])[0-9]?(?![0-9.,]| ?[cm]?m\b)")
_PLAIN_BARS = ("R", "RL", "MS", "M.S.")


def _cells_where(cells: pl.Series, test: Callable[[str], object]) -> Mask:
    found = [text for text in cells.drop_nulls().unique() if test(text)]
    return np.asarray(cells.is_in(pl.Series(found, dtype=pl.String).implode()).fill_null(False))


class Wording:
    """Looks at what the words of headers, remarks and titles say against a table's numbers."""

    def __init__(self, table: RawTable, headers: Sequence[Header], words: Lexicon) -> None:
        self.table, self.words = table, words
        self.read = [header for header in headers if header.column and not header.mapped]
        self._unfactored = any(header.name in _UNFACTORED for header in self.read)

    def warned(self, header: Header, name: Name, cells: pl.Series, beams: Beams) -> Mask:
        """The cells of an unread column that speak of rust, a further load or other bars."""
        of_links = name.harmless == "labels" and "stirrups" in self.words.hints(header.text)

        def warns(text: str, *, links: bool = True) -> object:
            plain = text.strip() in _PLAIN_BARS
            if of_links:
                return plain or self.words.warning_in(text) or steel_grade(text)
            if name.harmless not in ("", "remarks"):
                return plain and name.harmless == "labels"
            stated = matters(Name(), text) and not quantity_in(text)
            return (
                plain
                or stated
                or self.words.warning_in(text)
                or self._of_the_beam(text, links=links)
            )

        if not (rows := _cells_where(cells, warns)).any():
            return rows
        # What is said of links cannot weaken a row that has none.
        return (rows & beams.given(*AMOUNTS)) | _cells_where(cells, partial(warns, links=False))

    def _of_the_beam(self, remark: str, *, links: bool = True) -> bool:
        return bool(_BAR_OR_CLASS.search(remark)) or speaks_of_the_beam(
            self.words, remark, links=links
        )

    @staticmethod
    def links(cells: pl.Series) -> Mask:
        """The cells of an unread column that hold links."""
        return _cells_where(cells, lambda text: links_in(text, unit("cm")))

    def unsettled(self, aside: Aside) -> Aside:
        """A title less its key to the letters of bars, and less factors on loads read without."""
        cells = {at: _KEY_TO_BARS.sub("", text) for at, text in aside.cells.items()}
        if self._unfactored:
            cells = {at: without_combinations(self.words, text) for at, text in cells.items()}
        return aside._replace(cells=cells)

    def warnings_in(self, aside: Aside) -> Iterator[tuple[str, str]]:
        """The same among the texts of a title or a footnote, each with its reason."""
        for text in aside.cells.values() if aside.cells != self.table.units else ():
            if (word := self.words.warning_in(text)) and not self.words.inputs(text):
                yield text, f"it speaks of {word!r}"
            elif self._unfactored and (factor := _HIGH_FACTOR.search(text)):
                yield text, f"its {factor[0]} may be a load factor, above those that were taken"
            elif INDIAN_CODE.search(text) and any(
                h.name == "fck" and not h.meaning for h in self.read
            ):
                yield text, "it names a code whose fck is the strength of cubes: head that fcu"
            elif states_link_steel(text, self.words):
                yield text, "it gives the stirrups a steel that was not read"
            elif (
                aside in self.table.asides and re.search("[0-9]", text) and self._of_the_beam(text)
            ):
                yield text, "it gives a figure that was not read"

    def findings(self, beams: Beams) -> Iterator[Finding]:
        """The columns whose heading or sign says that they are not what they were read as."""
        bars = next((h for h in self.read if h.name == "As"), None)
        bottom = bars and _BOTTOM.search(bars.text) and not beams.any("As_top")
        for header in self.read:
            group, rows = group_of(self.table, header), np.ones(beams.size, dtype=bool)
            if group and self.words.changes(group, header.name):
                reason = f"was read as {header.name}, but stands under {group!r}"
                yield header, rows, f"{reason}: give the design value, or the steel that is built"
            if header.name in _MOMENTS and _HOGGING.search(header.text):
                remedy = "write it with a minus sign under M_Ed, and give --as-drawn"
                yield header, beams["M_Ed"] > 0, f"was read as sagging, but may hog: {remedy}"
            elif header.name in _MOMENTS and bottom:
                text = (
                    "hogs, but the bars are those of the bottom: give the top bars and --as-drawn"
                )
                yield header, beams["M_Ed"] < 0, text
