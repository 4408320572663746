"""The content of a document, which every format sets in its own way.

A plain string is shown as it is, so users' text is safe anywhere. Only `own` reads any markup.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from shearcli.beams.trace import Label, Node

_SUBSCRIPTED = re.compile(
    r"(?<![\w-])(?!b_tens|f_fibre|s_bent|M_peak|g_surfacing)([A-Za-zα-ωΦ]′?)_([A-Za-z0-9]+(?:,[A-Za-z]+)?)(?!\w)"
)

CHARACTERS = 108  # of average width, that fit across a page in a table
PADDING = 2  # of a cell, in those characters
BOLD = 1.3  # a header's characters, against those
WHOLE_WORD = 14  # a column widens to keep a word of this length on one line


class Span(NamedTuple):
    """A run of text in one style."""

    text: str
    style: Literal["", "bold", "quiet", "subscript", "symbol", "status", "low"] = ""
    link: str = ""  # the anchor of a heading


Text: TypeAlias = str | Span | Sequence[str | Span]


def spans(text: Text) -> list[Span]:
    """Any text as a list of spans."""
    parts = [text] if isinstance(text, str | Span) else text
    return [Span(part) if isinstance(part, str) else part for part in parts]


def plain(text: Text) -> str:
    """Any text without its styles."""
    return "".join("_" * (span.style == "subscript") + span.text for span in spans(text))


def own(sentence: str) -> list[Span]:
    """V_Rd as V with a subscript. For the product's own sentences, never for a user's text."""
    parts = _SUBSCRIPTED.split(sentence)
    return [Span(part, "subscript" if at % 3 == 2 else "") for at, part in enumerate(parts) if part]


@dataclass
class Heading:
    """A heading, with a quieter `aside` after it."""

    text: str
    level: int = 2  # 1 is a chapter
    aside: str = ""
    anchor: str = ""


@dataclass
class Paragraph:
    """A paragraph. A `quiet` one is set smaller and grey."""

    text: Text
    quiet: bool = False


@dataclass
class Verdict:
    """A coloured box: green for pass, red for fail, and amber for any other `status`."""

    status: str
    text: Text
    detail: Text = ""  # with it, `text` is a headline


@dataclass
class Bullets:
    """A list."""

    items: Sequence[Text]


def _longest_word(text: str) -> int:
    """A short name such as ec2-2004 is one word. A longer one may break at its hyphens."""
    words = re.findall(r"\S{1,10}(?!\S)|[^\s-]+-?", text)
    return min(max(map(len, words), default=0), WHOLE_WORD)


@dataclass
class Table:
    """A header that starts with > is that of numbers; a space before it keeps a user's > as text.

    `widths` are relative.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[Text]]
    widths: Sequence[float]
    statuses: Sequence[str] = ()  # of the rows
    anchor: str = ""
    headed: bool = True

    @property
    def numeric(self) -> list[bool]:
        """Whether each column holds numbers, which are set to the right."""
        return [header.startswith(">") for header in self.headers]

    @property
    def titles(self) -> list[str]:
        """The headers without their marks."""
        return [header.removeprefix(">").lstrip() for header in self.headers]

    @property
    def headings(self) -> list[Text]:
        """The titles with their subscripts. Only a column of numbers surely has one of our own."""
        return [
            own(t) if number else t for t, number in zip(self.titles, self.numeric, strict=True)
        ]

    @cached_property
    def least_widths(self) -> list[float]:
        """The characters that each column needs, so that no header or number must be broken."""
        widths = []
        for at, title in enumerate(self.titles):
            cells = " ".join({plain(row[at]) for row in self.rows})
            longest = max(BOLD * _longest_word(title) * self.headed, _longest_word(cells))
            widths.append(longest + PADDING)
        return widths

    @cached_property
    def shares(self) -> list[float]:
        """Each column's share of the page: by `widths`, but none narrower than it needs."""
        page = max(CHARACTERS, sum(self.least_widths))
        spare = [
            max(page * width / sum(self.widths) - least, 0)
            for width, least in zip(self.widths, self.least_widths, strict=True)
        ]
        kept = (page - sum(self.least_widths)) / (sum(spare) or 1)
        return [
            (least + kept * more) / page
            for least, more in zip(self.least_widths, spare, strict=True)
        ]

    @property
    def text_scale(self) -> float:
        """Below 1 if the columns fit the page only in smaller type."""
        return min(CHARACTERS / sum(self.least_widths), 1)


@dataclass
class Figure:
    """An SVG drawing and its caption."""

    svg: str
    caption: Text


@dataclass
class Beside:
    """Two short parts, which a page may set side by side."""

    left: list["Block"]
    right: list["Block"]


class Step(NamedTuple):
    """One line of a calculation."""

    label: Label
    expression: Node | None  # None for a value found by iteration
    forms: list[int]  # the digits of each form that says something; 0 is in symbols
    result: str
    remark: str


@dataclass
class Steps:
    """The lines of a calculation."""

    steps: list[Step]


@dataclass
class Contents:
    """A list of the chapters."""


@dataclass
class Part:
    """A calculation sheet, which starts a page."""

    anchor: str
    blocks: list["Block"]


Block: TypeAlias = (
    Heading | Paragraph | Verdict | Bullets | Table | Figure | Beside | Steps | Contents | Part
)


@dataclass
class Document:
    """A whole document, which any format can set."""

    title: str
    blocks: list[Block]
    heading: bool = True  # whether the title is printed
    facts: dict[str, str] = field(default_factory=dict)  # of the title block
    letter: bool = False  # US Letter, not A4

    def chapters(self) -> list[Heading]:
        """The headings that the contents list."""
        headings = (block for block in flat(self.blocks) if isinstance(block, Heading))
        return [heading for heading in headings if heading.level == 1]

    def __post_init__(self) -> None:
        for number, heading in enumerate(self.chapters(), 1):
            heading.anchor = heading.anchor or f"chapter-{number}"

    @property
    def footer(self) -> str:
        """The line at the foot of each page."""
        revision = self.facts.get("Revision")
        parts = (self.facts.get("Project"), self.title, revision and f"revision {revision}")
        return " · ".join(part[:60] + "…" * (len(part) > 60) for part in parts if part)


def flat(blocks: Sequence[Block]) -> Iterator[Block]:
    """The blocks in order, with those inside others brought out."""
    for block in blocks:
        if isinstance(block, Beside):
            yield from flat(block.left + block.right)
        else:
            yield from flat(block.blocks) if isinstance(block, Part) else [block]
