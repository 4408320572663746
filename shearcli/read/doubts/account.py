"""What became of everything in an input that was not read as a beam's value.

Such a cell is plainly harmless, set aside by the user, or a doubt. `shear check` is never green
while a doubt stands.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from shearcli.shell import option as option  # every remedy needs it

Part = Literal["column", "sheet", "text"]
BY_NAME = "set aside by name"
LONGEST_NAME = 40


class Doubt(NamedTuple):
    """Something that may have been misread, where it is, and how to settle it."""

    place: str
    reason: str
    remedy: str  # the option that settles it
    of_some_rows: bool = False  # they carry a note; any other doubt is about every row

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}. {self.remedy}."


class LeftOut(NamedTuple):
    """A column, a sheet or a text that was not read."""

    part: Part
    name: str  # as --ignore takes it
    place: str
    why: str  # what makes it harmless, BY_NAME, or nothing if it is a doubt


class Aside(NamedTuple):
    """A row outside the table: a title, a footnote, a comment or a line of another sheet."""

    place: str
    cells: dict[int, str]
    units_only: bool = False  # its numbers are accounted for otherwise
    column: int | None = None  # the one column that it speaks of
    within: LeftOut | None = None  # the unread column or sheet that it stands in

    @property
    def name(self) -> str:
        """Its first cell, by which --ignore names it."""
        return next(iter(self.cells.values()))


def shortened(text: str) -> str:
    """A name for --ignore, in which * stands for the rest of a long text."""
    return text if len(text) <= LONGEST_NAME else text[:LONGEST_NAME] + "*"


@dataclass
class Account:
    """The doubts about one table, and the parts of it that were not read."""

    ignore: Sequence[str] = ()
    used: set[str] = field(default_factory=set)  # the names of `ignore` that named something
    doubts: dict[object, Doubt] = field(default_factory=dict)
    left_out: dict[tuple[Part, str], LeftOut] = field(default_factory=dict)

    def set_aside(self, *texts: str) -> bool:
        """Whether --ignore names one of these texts: whole, or its start followed by *."""
        names = {
            name
            for name in self.ignore
            for text in map(str.casefold, texts)
            if text == name.casefold()
            or (name.endswith("*") and len(name) > 3 and text.startswith(name[:-1].casefold()))
        }
        self.used |= names
        return bool(names)

    def doubt(
        self, key: object, place: str, reason: str, remedy: str, *, rows: bool = False
    ) -> None:
        """Records one doubt for each `key`, at the place where it first arose.

        With `rows`, it is about some rows only, which carry a note.
        """
        self.doubts.setdefault(key, Doubt(place, reason, remedy, rows))

    def leave(self, part: Part, name: str, place: str, why: str) -> None:
        """Records a part that was not read, and what makes that harmless."""
        self.left_out[part, name] = LeftOut(part, name, place, why)
