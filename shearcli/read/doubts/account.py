"""What became of everything in an input that was not read as a beam's value.

Such a cell is plainly harmless, set aside by the user, or a doubt. `shear check` is never green
while a doubt stands.
"""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Part = Literal["column", "sheet", "text"]
BY_NAME = "set aside by name"
LONGEST_NAME = 40


class Doubt(NamedTuple):
    place: str
    reason: str
    remedy: str  # the option that settles it

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}. {self.remedy}."


class LeftOut(NamedTuple):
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
        return next(iter(self.cells.values()))


def option(flag: str, value: str) -> str:
    return f"--{flag} {shlex.quote(value)}"


def shortened(text: str) -> str:
    """A name for --ignore, in which * stands for the rest of a long text."""
    return text if len(text) <= LONGEST_NAME else text[:LONGEST_NAME] + "*"


@dataclass
class Account:
    ignore: Sequence[str] = ()
    used: set[str] = field(default_factory=set)  # the names of `ignore` that named something
    doubts: dict[object, Doubt] = field(default_factory=dict)
    left_out: dict[tuple[Part, str], LeftOut] = field(default_factory=dict)

    def set_aside(self, *texts: str) -> bool:
        """Whether --ignore names one of these texts: whole, or its start followed by *."""
        found = {
            name
            for name in self.ignore
            for text in map(str.casefold, texts)
            if text == name.casefold()
            or (name.endswith("*") and len(name) > 3 and text.startswith(name[:-1].casefold()))
        }
        self.used |= found
        return bool(found)

    def doubt(self, key: object, place: str, reason: str, remedy: str) -> None:
        """Records one doubt for each `key`, at the place where it first arose."""
        self.doubts.setdefault(key, Doubt(place, reason, remedy))

    def leave(self, part: Part, name: str, place: str, why: str) -> None:
        self.left_out[part, name] = LeftOut(part, name, place, why)
