"""Finds the columns of unfactored loads from which a design load can be bounded."""

import re
from collections.abc import Iterator
from dataclasses import replace

from shearcli.beams import Column
from shearcli.beams.member_columns import EVERY_COLUMN
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import ReadOptions
from shearcli.read.words.lexicon import Meaning

_LOADS = {"V": "shear", "M": "moment"}


def with_dead_loads(headers: dict[int, Header]) -> dict[int, Header]:
    """Beside a live load, VD is the dead load and no design value."""
    words = {header.word for header in headers.values()}
    for at, header in headers.items():
        dead = re.match(r"([VM])[ _]?D\b", header.text)
        if dead and f"variable_{_LOADS[dead[1]]}" in words:
            headers[at] = replace(
                header, meaning=Meaning("derived", f"permanent_{_LOADS[dead[1]]}")
            )
    return headers


def _one_load(kinds: list[tuple[Header, str]]) -> bool:
    at_ends = all(header.meaning and header.meaning.at_an_end for header, _ in kinds)
    return len(kinds) == 1 or (at_ends and len({kind for _, kind in kinds}) == 1)


def unfactored_loads(
    headers: list[Header], options: ReadOptions
) -> Iterator[tuple[Header, Column]]:
    """Each such header, with its column. A permanent and a variable load are read only together.

    A whole load must state its unit, and be the one column for its force, or that of one end.
    """
    names = {header.name for header in headers} | {*options.defaults}
    for symbol, load in _LOADS.items():
        unit = EVERY_COLUMN[f"{symbol}_Ed"].unit()
        kinds = [
            (header, header.word.removesuffix(f"_{load}"))
            for header in headers
            if header.word.endswith(f"_{load}")
            and (not header.stated or header.stated.dimension == unit.dimension)
        ]
        parts = [header for header, kind in kinds if kind == "part"]
        if len(parts) + ("V_Ed" in names) > 1:  # one alone may be only a part of the load
            yield from ((header, EVERY_COLUMN["V_part"]) for header in parts)
        if {"permanent", "variable"} <= {kind for _, kind in kinds}:
            kinds = [pair for pair in kinds if pair[1] in ("permanent", "variable")]
            ends = [kind for header, kind in kinds if header.meaning and header.meaning.at_an_end]
            if ends and (len(ends) < len(kinds) or max(map(ends.count, ends)) > 2):
                continue  # which of them add up cannot be told
        elif not _one_load(kinds) or names & {f"{symbol}_{of}" for of in ("Ed", "G", "Q")}:
            continue
        else:
            kinds = [(h, kind) for h, kind in kinds if h.stated and kind in ("service", "plain")]
        yield from ((header, EVERY_COLUMN[f"{symbol}_{kind}"]) for header, kind in kinds)
