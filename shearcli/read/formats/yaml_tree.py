"""YAML as a tree of text, with line numbers, refusing duplicate keys and runaway nesting.

Scalars stay text: YAML's own typing reads the id 007 as 7, 1:30 as 90 and `no` as false.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace

import yaml

from shearcli.errors import InputError
from shearcli.read.limits import MAX_YAML_COPIES, MAX_YAML_DEPTH

_NULLS = ("", "~", "null", "Null", "NULL")
_COMMENT = re.compile(r"(?<!\S)(#.*)")


@dataclass(slots=True)
class Item:
    """A node of a YAML file (a text, a list, a mapping or null), with the line it starts on."""

    value: "str | list[Item] | dict[str, Item] | None"
    line: int
    quoted: bool = False
    size: int = 1  # items inside, with every alias expanded
    inherited: bool = False  # through <<

    def plain(self) -> object:
        """The value as ordinary dicts, lists and strings, without line numbers."""
        if isinstance(self.value, dict):
            return {key: item.plain() for key, item in self.value.items()}
        return [item.plain() for item in self.value] if isinstance(self.value, list) else self.value


def load_tree(name: str, text: str, comments: dict[int, str] | None) -> Item:
    """Parses YAML into a tree of text, and fills `comments` by line."""
    try:
        events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        builder = _Builder(name, events)
        documents = [
            builder.item(next(events), 0)
            for event in events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{name}, line {mark.line + 1}" if mark else name
        problem = getattr(error, "problem", None) or "it holds a character that YAML forbids"
        raise InputError(f"{place} is not valid YAML ({problem}): correct it.") from error
    documents = [document for document in documents if document.value is not None]
    if len(documents) > 1:
        raise InputError(f"{name}, line {documents[1].line}: a second document starts. Keep one.")
    if comments is not None and "#" in text:
        for number, line in enumerate(re.split("[\n\x85\u2028\u2029]", text), 1):
            if comment := _COMMENT.search(line, builder.ends.get(number, 0)):
                comments[number] = comment[1].strip()
    return documents[0] if documents else Item(None, 1)


class _Builder:
    """Builds the tree from the parser's events, within the limits on depth and aliases."""

    def __init__(self, name: str, events: Iterator[yaml.Event]) -> None:
        self.name, self.events = name, events
        self.anchors: dict[str | None, Item] = {}
        self.copies = 0
        self.ends: dict[int, int] = {}  # by line: the column at which its last scalar ends

    def _error(self, line: int, text: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {text}")

    def item(self, event: yaml.Event, depth: int) -> Item:
        """The node that starts with this event, with everything inside it."""
        line = event.start_mark.line + 1 if event.start_mark else 0
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor, line)
        if depth > MAX_YAML_DEPTH:
            text = f"nested deeper than the limit of {MAX_YAML_DEPTH}. Flatten it."
            raise self._error(line, text)
        if isinstance(event, yaml.ScalarEvent):
            if end := event.end_mark:
                self.ends |= dict.fromkeys(range(line, end.line + 1), sys.maxsize)
                self.ends[end.line + 1] = end.column
            null = not event.style and event.value in _NULLS
            item = Item(None if null else event.value, line, bool(event.style))
        else:
            children = []
            while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
                children.append(self.item(child, depth + 1))
            mapping = isinstance(event, yaml.MappingStartEvent)
            size = 1 + sum(child.size for child in children)
            item = Item(self._mapping(children) if mapping else children, line, size=size)
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = item
        return item

    def _alias(self, anchor: str | None, line: int) -> Item:
        if anchor not in self.anchors:
            raise self._error(line, f"the alias *{anchor} has no anchor above it. Define it.")
        self.copies += self.anchors[anchor].size
        if self.copies > MAX_YAML_COPIES:
            text = f"aliases expand past the limit of {MAX_YAML_COPIES:,} values. Use defaults."
            raise self._error(line, text)
        return self.anchors[anchor]

    def _mapping(self, children: list[Item]) -> dict[str, Item]:
        items: dict[str, Item] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key.value, str):
                raise self._error(key.line, "a key must be a name.")
            if key.value in items:
                raise self._error(key.line, f"duplicate key {key.value!r}. Keep one of the two.")
            items[key.value] = value
        if merge := items.pop("<<", None):
            for base in merge.value if isinstance(merge.value, list) else [merge]:
                if not isinstance(base.value, dict):
                    raise self._error(merge.line, "<< must name a mapping.")
                items = {key: replace(v, inherited=True) for key, v in base.value.items()} | items
        return items
