"""Beams in YAML, JSON or JSON Lines: a list, or `defaults` and `beams`."""

import json
import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import polars as pl

from shearcli.beams.columns import same_quantity
from shearcli.errors import InputError
from shearcli.read.doubts.account import Aside
from shearcli.read.formats.byte_source import ByteSource, utf8_lines
from shearcli.read.formats.yaml_tree import Item, load_tree
from shearcli.read.layout.headers import recognised
from shearcli.read.limits import MAX_YAML_BYTES, check_width
from shearcli.read.raw_table import ROW, RawTable, ReadOptions, sliced, suspect

_NOT_YAML = "[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]"
_GIVES_WAY = {"span": "a", "fcm": "fck"}
_CUT_OFF = re.compile(r"# ?[0-9]{1,2}\s*(?:$|[@+/#]|bars?\b|at\b)|#(?:N/A|[A-Z/0_]+[!?])")
_CUT = "is followed by a #, which starts a comment in YAML: put the whole value in quotes"
_BEATEN = "is the beam's own, but a default for a or fck is used instead: set that to null here"


def read_yaml(
    source: ByteSource,
    encoding: str | None,
    remarks: list[str],
    comments: dict[int, str] | None = None,
) -> Item:
    """Parses YAML, JSON or JSON Lines into a tree of text, and fills `comments` by line."""
    blocks = []
    for block in utf8_lines(source, encoding, remarks):
        if max(source.size or 0, source.position) > MAX_YAML_BYTES:
            limit = MAX_YAML_BYTES >> 20
            raise InputError(f"{source.name} is over the limit of {limit} MB for YAML: use CSV.")
        blocks.append(block)
    text = b"".join(blocks).decode()
    if re.match(r"\s*\{.*\}\s*\n\s*\{", text) or source.name.endswith((".jsonl", ".ndjson")):
        text = "[" + re.sub(r"(?m)\}[ \t]*$", "},", text) + "]"  # JSON Lines, as one list
    # JSON writes an emoji as a pair of escapes, which YAML does not allow.
    pair = r"(?i)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}"
    text = re.sub(pair, lambda match: json.loads(f'"{match[0].lower()}"'), text)
    if re.match(r'\s*\[?\s*\{\s*"', text):  # and it allows these characters unescaped
        text = re.sub(_NOT_YAML, lambda match: f"\\u{ord(match[0]):04x}", text)
    return load_tree(source.name, text, comments)


def yaml_content(path: str | Path) -> object:
    """A YAML file as plain dicts, lists and strings. Numbers stay text."""
    return read_yaml(ByteSource(str(path)), None, []).plain()


def yaml_files(folder: Path) -> dict[str, Path]:
    """The YAML files of a folder, by name without the suffix, in alphabetical order."""
    return dict(sorted((path.stem, path) for path in folder.glob("*.yaml")))


def open_yaml(source: ByteSource, encoding: str | None, *, zones: bool) -> RawTable:
    """A YAML or JSON file as a table with a row for each beam and, with `zones`, each zone."""
    remarks: list[str] = []
    comments: dict[int, str] = {}
    defaults, beams = _parts(source.name, read_yaml(source, encoding, remarks, comments))
    if zones:
        beams = [row for beam in beams for row in _with_zones(source.name, beam, defaults)]
        defaults = {}
    columns: dict[str, list[str | None]] = {}
    suspects: dict[tuple[str, str], list[int]] = {}
    on_line: dict[int, dict[str, Item]] = {}
    texts = set()
    for index, beam in enumerate(beams):
        fields = _with_defaults(_fields(source.name, beam), defaults)
        # A comment after {…} is outside every value.
        lines = Counter(item.line for item in fields.values()) if comments else Counter()
        flowing = {line for line, count in lines.items() if count > 1}
        for key, item in fields.items():
            _check_value(source.name, key, item)
            if key not in columns:
                check_width(source.name, len(columns) + 1)
                columns[key] = [None] * len(beams)
            assert not isinstance(item.value, list | dict)
            columns[key][index] = item.value
            if item.quoted and item.value:
                texts.add(item.value.strip())
            if item.line in comments:
                on_line.setdefault(item.line, {})[key] = item
                exposed = not item.quoted and item.line not in flowing
                if exposed and _CUT_OFF.match(comments[item.line]):
                    suspects.setdefault((key, _CUT), []).append(index)
        for key in _beaten(fields):
            suspects.setdefault((key, _BEATEN), []).append(index)
    keys = {key: index for index, key in enumerate(columns)}
    cells = {str(keys[key]): pl.Series(values, dtype=pl.String) for key, values in columns.items()}
    frame = pl.DataFrame({**cells, ROW: [beam.line for beam in beams]}).with_columns(
        pl.int_range(pl.len()).is_in(rows).alias(suspect(keys[key], text))
        for (key, text), rows in suspects.items()
    )
    table = RawTable(source.name, dict(enumerate(columns)), (), texts=frozenset(texts))
    table.row_word, table.remarks, table.chunks = "line", remarks, sliced(table, frame)
    for line, comment in comments.items():
        beside = on_line.get(line, {})
        column = keys[next(iter(beside))] if len(beside) == 1 else None
        value = "" if column is None else str(*(item.value for item in beside.values()))
        if not re.search(r"[^\W\d]\S*$", value):  # else the value names its own unit
            text = {0: comment.lstrip("# ")}
            table.asides.append(Aside(table.at(line), text, units_only=True, column=column))
    return table


def _with_zones(name: str, member: Item, defaults: dict[str, Item]) -> list[Item]:
    """A member's own row, and a row under its name for each of its `zones`."""
    fields = dict(_fields(name, member))
    zones = fields.pop("zones", None)
    if zones and not isinstance(zones.value, list):
        raise InputError(f"{name}, line {zones.line}: zones must be a list, each with from and to.")
    if not fields.keys() & {"from", "to"}:
        fields = _with_defaults(fields, defaults)
    names = {key: item for key, item in fields.items() if key in ("id", "member", "section")}
    listed = zones.value if zones and isinstance(zones.value, list) else []
    rows = (replace(zone, value=names | _fields(name, zone)) for zone in listed)
    return [replace(member, value=fields), *rows]


def _with_defaults(fields: dict[str, Item], defaults: dict[str, Item]) -> dict[str, Item]:
    """A beam's fields, and the defaults for the inputs that it does not give in any form."""
    overridden = set(map(_quantity, fields))
    shared = {key: item for key, item in defaults.items() if _quantity(key) not in overridden}
    return fields | shared


def _check_value(name: str, key: str, item: Item) -> None:
    if isinstance(item.value, list | dict):
        text = f"{key!r} must be one value, not a list or a mapping."
        raise InputError(f"{name}, line {item.line}: {text}")
    if key[:1].isdigit() and item.value is None:
        text = f"{key!r} follows a comma inside a number: use a point, or quote the value."
        raise InputError(f"{name}, line {item.line}: {text}")


def _beaten(fields: dict[str, Item]) -> list[str]:
    """The keys of a beam that a default overrules: its span by an a, or its fcm by an fck."""
    shared = {_quantity(k): item for k, item in fields.items() if item.inherited and item.value}
    beaten = []
    for key, item in fields.items():
        default = shared.get(_GIVES_WAY.get(_quantity(key), ""))
        if default and item.value and not item.inherited:
            numbers = (re.search(r"[0-9]+\.?[0-9]*", str(i.value)) for i in (item, default))
            mean, fck = (float(number[0]) if number else 0 for number in numbers)
            if _quantity(key) != "fcm" or not fck + 8 <= mean < 200:  # else it is on the safe side
                beaten.append(key)
    return beaten


@lru_cache(4096)
def _quantity(key: str) -> str:
    """One name for all spellings and forms of an input; span and fcm stand beside a and fck."""
    name = next(iter(recognised([key], ReadOptions())), key)
    return name if name in _GIVES_WAY else same_quantity(name)[0]


def _fields(name: str, item: Item) -> dict[str, Item]:
    if not isinstance(item.value, dict):
        raise InputError(f"{name}, line {item.line}: expected names and values, such as `bw: 300`.")
    return item.value


def _parts(name: str, root: Item) -> tuple[dict[str, Item], list[Item]]:
    """The defaults and the list of beams of a file."""
    if isinstance(root.value, list):
        return {}, root.value
    parts = root.value if isinstance(root.value, dict) else {}
    shape = "Give a list of beams, or `defaults:` and `beams:`."
    other = "A file of options goes after --config."
    for key, item in parts.items():
        # A value here would be lost in silence, and with it perhaps a load.
        if key not in ("defaults", "beams"):
            raise InputError(f"{name}, line {item.line}: unknown key {key!r}. {shape} {other}")
    if "beams" not in parts or isinstance(parts["beams"].value, str | dict):
        raise InputError(f"{name} has no list of beams. {shape}")
    beams, defaults = parts["beams"].value, parts.get("defaults")
    shared = _fields(name, defaults) if defaults and defaults.value is not None else {}
    shared = {key: replace(item, inherited=True) for key, item in shared.items()}
    return shared, beams if isinstance(beams, list) else []
