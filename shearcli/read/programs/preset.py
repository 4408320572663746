"""A program's layout and signs, from one of the YAML files here or from the user's own."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl

from shearcli.beams.member_columns import FORCES
from shearcli.errors import InputError, suggest
from shearcli.read.formats.yaml_beams import yaml_content
from shearcli.read.layout.spellings import header_key, header_keys
from shearcli.read.values.cells import tidy

SIGNS = {"moment": ("sagging", "hogging"), "axial": ("compression", "tension")}  # ours first
_WORDS = SIGNS | {"stations_end": ("ends", "faces")}
AXES = ("X", "Y", "Z")


@dataclass(frozen=True)
class Split:
    """A column whose cells hold several inputs, which the named groups of `cell` pick out."""

    header: re.Pattern[str]
    cell: re.Pattern[str]


@dataclass(frozen=True)
class Preset:
    """How one analysis program exports its forces: the headers, signs and sheets."""

    title: str
    recognised_by: Sequence[str] = ()  # headers that must all be there
    moment: str = ""  # what a positive value means; if empty, the user must say
    axial: str = ""
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # headers, by input
    split: Sequence[Split] = ()
    # Patterns for the case_type of a combination and, failing that, of a single load case.
    combination: str = "[ck]omb"
    load_case: str = "static|lin|mod|spec|hist|mov|buck|stage|case|lastfall|dead|live"
    unused: Sequence[str] = ()
    other_sheets: str = ""  # the names of sheets that hold no forces of beams
    other_tables: Sequence[Sequence[str]] = ()  # for each such table, headers that it always has
    table: str = ""  # the name of its table of forces
    design_tables: str = ""  # a title or a header that only its tables of design results have
    sections: Mapping[str, Sequence[str]] = field(default_factory=dict)
    lengths: Mapping[str, Sequence[str]] = field(default_factory=dict)
    stations_end: str = "ends"  # or at the "faces" of the supports, short of the member's length
    # The headers of its tables of elements and of nodes.
    elements: Mapping[str, Sequence[str]] = field(default_factory=dict)
    nodes: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def fits(self, headers: Sequence[str]) -> bool:
        """Whether these headers include all those by which the program is recognised."""
        keys = {key for header in headers if len(header) < 200 for key in header_keys(header)}
        return keys >= set(map(header_key, self.recognised_by))

    def column_of(self, header: str) -> str | None:
        """The name of the input that one of the program's headers gives, if any."""
        keys, named = header_keys(header), self.columns.items()
        return next((ours for ours, names in named if keys & set(map(header_key, names))), None)

    def split_of(self, header: str) -> Split | None:
        """The rule for splitting this header's cells into several inputs, if there is one."""
        return next((s for s in self.split if s.header.fullmatch(tidy(header))), None)

    def is_unused(self, header: str) -> bool:
        """Whether this is one of the program's columns that can safely be left unread."""
        return bool(header_keys(header) & set(map(header_key, self.unused)))

    def is_other_sheet(self, name: str) -> bool:
        """Whether the program gives this name to a sheet that holds no forces of beams."""
        if self.table and name.casefold().startswith(self.table.casefold()):
            return False
        return bool(name and re.fullmatch(self.other_sheets, name, re.IGNORECASE))

    def is_other_table(self, headers: Iterable[str]) -> bool:
        """Whether these are the headers of one of the program's tables of other things."""
        keys = {header_key(re.split(r"[(\[]", text)[0]) for text in headers}
        return any(keys >= set(map(header_key, own)) for own in self.other_tables)

    def names(self, headers: Sequence[str]) -> set[str]:
        """The names of all the inputs that these headers give."""
        parts = (split.cell.groupindex for split in map(self.split_of, headers) if split)
        return {*filter(None, map(self.column_of, headers)), *(n for p in parts for n in p)}


PLAIN = Preset("a plain table", moment="sagging", axial="compression")


@cache
def built_in() -> dict[str, Preset]:
    """The presets that come with the package, by the name that --program takes."""
    return {path.stem: _load(str(path)) for path in sorted(Path(__file__).parent.glob("*.yaml"))}


def get_preset(name: str) -> Preset:
    """A built-in preset by name, or the user's by its path."""
    if preset := (built_in() | {"plain": PLAIN}).get(name.casefold()):
        return preset
    if not name.casefold().endswith((".yaml", ".yml")):
        known = ", ".join(built_in())
        hint = suggest(name, built_in())
        raise InputError(f"--program {name!r} is not one of {known}, plain or a YAML file.{hint}")
    return _load(name)


def _load(path: str) -> Preset:
    content = yaml_content(path)
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold a program's `title` and `columns`: see the manual.")
    values, known = {"title": Path(path).stem}, [f.name for f in fields(Preset)]
    for key, value in content.items():
        if key not in known:
            raise InputError(f"{path}: {key!r} is not part of a preset.{suggest(key, known)}")
        try:
            values[key] = _converted(key, value)
        except (AttributeError, KeyError, TypeError) as error:
            raise InputError(f"{path}: {key} has not the form that the manual shows.") from error
        except (ValueError, re.error, pl.exceptions.PolarsError) as error:
            raise InputError(f"{path}, {key}: {str(error).splitlines()[0]}. Correct it.") from error
    return Preset(**values)  # type: ignore[arg-type]


def _texts(value: Any) -> list[str]:
    return [tidy(item) for item in (value if isinstance(value, list) else [value])]


def _pattern(text: str) -> re.Pattern[str]:
    pl.Series([""]).str.contains(text)  # polars runs it, and knows no look-around
    return re.compile(text, re.IGNORECASE)


def _converted(key: str, value: Any) -> Any:
    """One entry of a preset's file, checked and converted to the type of its field."""

    def ours(name: str) -> str:
        if name not in FORCES:
            raise ValueError(f"{name!r} is not one of {', '.join(FORCES)}")
        return name

    if key == "columns":
        return {ours(name): _texts(headers) for name, headers in value.items()}
    if key in ("sections", "lengths"):
        _pattern(value["sheet"])
        return {name: _texts(value[name]) for name in ("sheet", "member", key.removesuffix("s"))}
    if key == "other_tables":
        if not all(isinstance(headers, list) and headers for headers in value):
            raise TypeError
        return [_texts(headers) for headers in value]
    if key == "elements":
        names = ("member", "start", "end", *["angle"] * ("angle" in value))
        return {name: _texts(value[name]) for name in names}
    if key == "nodes":
        return {name: _texts(value[name]) for name in ("node", *AXES)}
    if key == "split":
        splits = [Split(_pattern(item["header"]), _pattern(item["cell"])) for item in value]
        for split in splits:
            for name in split.cell.groupindex:
                ours(name)
        return splits
    if key in _WORDS and value not in _WORDS[key]:
        raise ValueError(f"{value!r} is not {' or '.join(_WORDS[key])}")
    if key in ("combination", "load_case", "other_sheets", "design_tables"):
        _pattern(value)
    return _texts(value) if key in ("recognised_by", "unused") else tidy(value)
