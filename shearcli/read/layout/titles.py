"""The materials and the cover, where a sheet states them once above its table."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from shearcli.beams.columns import same_quantity
from shearcli.beams.member_columns import COLUMNS_OF, EVERY_COLUMN
from shearcli.read.doubts.account import Aside
from shearcli.read.doubts.derived import FACTORS
from shearcli.read.layout.headers import Header, with_unit
from shearcli.read.layout.spellings import header_key, spellings
from shearcli.read.raw_table import RawTable, ReadOptions
from shearcli.read.values.cells import read_number
from shearcli.read.values.grades import PLAINLY, concrete_grade, steel_grade
from shearcli.read.words.lexicon import OTHER_INPUTS, Lexicon, Meaning, lexicon

BY_TITLE = "the title"
_SETTINGS = ("fck", "fc", "concrete", "cube", "fy", "steel", "fyw", "cover")
_UNIT = r"MPa|N/mm[²2]|psi|ksi|kgf?/cm[²2]|mm|cm|m\b|in\b|\""
_NUMBER = re.compile(
    rf"(?i)\s*(?:[\[(](?P<before>{_UNIT})[\])])?\s*[=:]?\s*"
    rf"(?P<number>[0-9]+(?:[.,][0-9]+)?)(?![0-9/x-])\s*[\[(]?(?P<after>{_UNIT})?[\])]?"
)
_COVER_FIRST = re.compile(
    r"(?:^|(?<=[;,] )|(?<=- ))(?P<whole>[0-9]+(?:\.[0-9]+)?)?[ -]?(?P<part>[1-7]/[248])? ?"
    r"(?P<unit>mm|cm|in|\")\.? (?P<label>(?:[Cc]lear |CLEAR )?[^\W\d]+)\b(?!\W*[0-9])"
)
_OTHER_MEMBERS = re.compile(
    r"(?i)\b(?:columns?|walls?|piles?|stützen|wände|pilares|columnas|poteaux|pilastri|kolommen)\b"
)
_SLABS = re.compile(
    r"(?i)\b(?:slabs?|topping|deck|decken?|platten?|losas?|dalles?|vloer\w*|lajes?)\b"
)
_A_COVER = re.compile(
    r'(?i)(?<![0-9.,/])(?:[2-9][05] ?mm|[2-9](?:[.,][05])? ?cm|[1-3](?:\.5| 1/2)? ?(?:"|in\b))'
)
_WORD = re.compile(r"[^\s;|=:()\[\]]*[^\s;|=:()\[\],.]")


class Setting(NamedTuple):
    """A value in the text above a table: what it is, and where in its row it stands."""

    name: str
    text: str
    row: int
    start: int
    end: int


def _label(text: str, words: Lexicon) -> str:
    released = spellings("drawn").get(header_key(text))
    names = [released.name] if released else [m.name for m in words.meanings(text)]
    names = ["fyw" if name == "stirrups" else name for name in names]
    # One letter could be anything in running text.
    return next((n for n in names if n in (*_SETTINGS, *FACTORS) and len(text) > 1), "")


def _grade(name: str, text: str) -> bool:
    if name in ("fck", "fc", "concrete", "cube"):
        return concrete_grade(text) is not None
    return name in ("fy", "fyw", "steel") and steel_grade(text) is not None


def _settings(row: int, line: str, words: Lexicon) -> Iterator[Setting]:
    tokens, done = list(_WORD.finditer(line[:1000])), 0
    for cover in _COVER_FIRST.finditer(line[:1000]):
        size = float(cover["whole"] or 0) + float(Fraction(cover["part"] or 0))
        if size and _label(cover["label"], words) == "cover":
            yield Setting("cover", f"{size:g} {cover['unit']}", row, cover.start(), cover.end())

    def runs(at: int) -> Iterator[tuple[int, str, int]]:
        for last in reversed(range(at, min(at + 3, len(tokens)))):
            yield last, line[tokens[at].start() : tokens[last].end()], tokens[last].end()

    for at, token in enumerate(tokens):
        found = []
        for last, label, end in runs(at) if token.start() >= done else ():
            if name := _label(label, words):
                found += [(name, text, to) for _, text, to in runs(last + 1) if _grade(name, text)]
                if number := _NUMBER.match(line, end):
                    unit = number["before"] or number["after"] or ""
                    if name == "fyw" and not (unit or label[0] == "f"):  # as in Links 10
                        continue
                    digits = number["number"].replace(",", "" if unit.lower() == "psi" else ".")
                    found.append((name, f"{digits} {unit}".strip(), number.end()))
            for name, pattern in PLAINLY.items():
                if re.fullmatch(pattern, label) and _grade(name, label):
                    found.append((name, label, end))
        if found:
            name, text, done = found[0]
            yield Setting(name, text, row, token.start(), done)


def _all(table: RawTable, options: ReadOptions) -> list[Setting]:
    rows = [(at, row) for at, row in enumerate(table.above) if row.cells != table.units]
    rows = [(at, row) for at, row in rows if not table.account.set_aside(*row.cells.values())]
    lines = [(at, " ".join(row.cells.values())) for at, row in rows]
    lines = [(at, line) for at, line in lines if not _OTHER_MEMBERS.search(line)]
    words = lexicon(*options.words)
    found = ((s, line) for at, line in lines for s in _settings(at, line, words))
    return [s for s, line in found if s.name != "cover" or _is_the_only_cover(line)]


def _is_the_only_cover(line: str) -> bool:
    """Not so in a line that gives one for each face or each kind of member."""
    return not _SLABS.search(line) and len(_A_COVER.findall(line)) < 2


def of_other_members(text: str) -> bool:
    """Whether a header speaks of columns, walls, slabs or the like."""
    return bool(_OTHER_MEMBERS.search(text) or _SLABS.search(text))


def states_link_steel(text: str, words: Lexicon) -> bool:
    """Whether a text outside the table gives the stirrups a steel of their own."""
    return any(setting.name == "fyw" for setting in _settings(0, text, words))


def given_in(table: RawTable, options: ReadOptions) -> set[str]:
    """What the text above a table gives a value for."""
    return {setting.name for setting in _all(table, options)}


def _value(header: Header, text: str) -> float:
    """The value in N and mm; NaN if it cannot be read, or is not plausible."""
    assert header.column is not None
    assert header.unit is not None
    value = read_number(text, header.column, header.unit).value
    inside = header.column.low <= value / header.column.unit().factor <= header.column.high
    return value if inside else float("nan")


def take_settings(
    table: RawTable,
    options: ReadOptions,
    has: Callable[[str], bool],
    typed: Sequence[tuple[Header, str]],
) -> list[tuple[Header, str]]:
    """The values for inputs that no column or --set gives. They leave the text, and its doubts.

    Of several grades of steel the lowest counts. Any other input must have one value.
    """
    by_input: dict[str, list[tuple[Header, Setting]]] = {}
    taken, defaults = [], []
    for setting in _all(table, options):
        if setting.name in FACTORS:
            stated = float(setting.text.split()[0].replace(",", "."))
            taken += [setting] if FACTORS[setting.name](stated) else []
            continue
        column = EVERY_COLUMN[OTHER_INPUTS.get(setting.name, setting.name)]
        header = Header(-1, column.name, column, meaning=Meaning("inputs", setting.name))
        header = replace(with_unit(header, None, "", options.units), unit_from=BY_TITLE)
        by_input.setdefault(same_quantity(column.name)[0], []).append((header, setting))
    for name, found in by_input.items():
        values = [_value(header, setting.text) for header, setting in found]
        if not all(value > 0 for value in values):
            continue
        header, lowest = found[values.index(min(values))]
        if name not in COLUMNS_OF[options.kind]:  # the cover, beside d
            settled = True
        elif any(map(has, same_quantity(name))):
            set_to = [_value(h, text) for h, text in typed if h.name in same_quantity(name)]
            settled = bool(set_to) and max(set_to) <= min(values) and header.word != "cube"
        elif settled := name == "fy" or max(values) <= 1.001 * min(values):
            defaults.append((header, lowest.text))
        taken += [setting for _, setting in found] if settled else []
    rows = (_without(row, [s for s in taken if s.row == at]) for at, row in enumerate(table.above))
    table.above = [row for row in rows if row.cells]
    return defaults


def _without(row: Aside, settings: list[Setting]) -> Aside:
    if not settings:
        return row
    line, cells, start = " ".join(row.cells.values()), {}, 0
    for setting in settings:
        line = line[: setting.start] + " " * (setting.end - setting.start) + line[setting.end :]
    for at, cell in row.cells.items():
        cells[at], start = " ".join(line[start : start + len(cell)].split()), start + len(cell) + 1
    return row._replace(cells={at: cell for at, cell in cells.items() if cell.strip(" ,;")})
