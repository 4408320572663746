"""Matches a schedule with a force table: the elements and the rows that make each member."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Mask, Outcome, Rows
from shearcli.members.forces.elements import Elements
from shearcli.members.forces.table import ForceTables, is_set_aside
from shearcli.members.runs import starts
from shearcli.members.schedule.roster import Roster, names_in, plain_name
from shearcli.read.programs.totals import TOTAL
from shearcli.read.raw_table import ROW
from shearcli.read.schedule import Schedule

LONGEST_RANGE = 100_000
_RANGE = re.compile(r"(\D*)([0-9]{1,30})\s*(?:-|–|\.\.|to)\s*(?:\1)?([0-9]{1,30})")
_THROUGH = re.compile(r"(\D*)([0-9]{1,30})\s*\+\s*(?:\.\.\.?|…)\s*\+\s*(?:\1)?([0-9]{1,30})")
_NO_NAME = "the row names no member: fill in member or section"
_NO_SECTION = "no member with forces has this section: check its name, or remove the row"


def _numbered(ends: re.Match[str]) -> list[str]:
    """The names from one number to another, upwards or downwards."""
    first, last = int(ends[2]), int(ends[3])
    width = max(len(number) * number.startswith("0") for number in (ends[2], ends[3]))
    step = 1 if last > first else -1
    return [f"{ends[1]}{n:0{width}}" for n in range(first, last + step, step)]


def _joined(item: str, elements: Elements) -> list[str]:
    """The elements of a member such as 1+2 or 1+...+9+20."""
    terms, parts = [term.strip() for term in item.split("+")], list[str]()
    for at, term in enumerate(terms):
        ends = _THROUGH.fullmatch("+".join(terms[at - 1 : at + 2])) if at else None
        if ends and 0 < abs(int(ends[3]) - int(ends[2])) < LONGEST_RANGE:
            # The numbers may have gaps, since the nodes show any gap in the girder.
            first, *inner, _ = _numbered(ends)
            parts += elements.existing(inner) if elements.is_placed(first) else inner
        else:
            parts.append(term)
    return parts


def _long_range(name: str) -> str:
    """What is wrong with a name that is a range of too many numbers; nothing for any other."""
    terms = name.split("+")
    through = (_THROUGH.fullmatch("+".join(terms[at : at + 3])) for at in range(len(terms)))
    counts = [(ends[0], abs(int(ends[3]) - int(ends[2])) + 1) for ends in through if ends]
    if ends := _RANGE.fullmatch(name):
        counts.append((name, int(ends[3]) - int(ends[2]) + 1))
    for text, count in counts:
        if count > LONGEST_RANGE:
            return (
                f"the range {text} has {count:,} numbers, over the limit of {LONGEST_RANGE:,}: "
                "end it at the last that the force table has"
            )
    return ""


def _spelt_out(text: str, known: set[str], elements: Elements) -> Iterator[tuple[str, list[str]]]:
    """The members that a cell lists, each with its elements. A `known` name is never split."""
    for item in filter(None, (part.strip() for part in re.split("[,;]", text))):
        item = plain_name(item)
        ends = None if item in known else _RANGE.fullmatch(item)
        if ends and 0 < int(ends[3]) - int(ends[2]) < LONGEST_RANGE:
            yield from ((name, [name]) for name in _numbered(ends))
        elif item in known or not all(parts := [part.strip() for part in item.split("+")]):
            yield item, [item]
        else:
            yield "+".join(parts), _joined(item, elements)


@dataclass
class TableRoster(Roster):
    """A link is one element of the force table in one member. Links are sorted by member."""

    length: Array  # of each member, where the schedule gives it
    link_member: Rows
    link_element: Rows  # -1 for a name that the force table lacks
    link_name: pl.Series
    link_backward: Mask  # the element runs against its member
    link_by_nodes: Mask  # its place in the member follows from its nodes
    start_unclear: Mask  # of each member: its list of elements does not show where it starts
    set_aside: int  # elements that no row describes, and that --ignore names
    votes: int | None = None  # the members that sag, less those that bend upward, once counted


def total_rows(schedule: Schedule, forces: ForceTables) -> pl.Series:
    """The rows of the schedule that are called just Total, which is no member with forces."""
    batch = schedule.batch
    named = names_in(batch.text("member" if batch.inventory.has("member") else "id"))
    rest = named.str.replace(TOTAL, "").str.contains(r"(?i)^(grand)?[\s:]*$")
    return (rest & ~named.is_in(forces.elements.implode())).fill_null(False)


def _entries(schedule: Schedule, forces: ForceTables) -> tuple[pl.DataFrame, dict[str, list[str]]]:
    """A `row`, `name` and `fault` for each member that a row names, and the joined members."""
    batch, known = schedule.batch, forces.elements.implode()
    named = names_in(batch.text("member" if batch.inventory.has("member") else "id"))
    section = names_in(batch.text("section"))
    rows = pl.DataFrame(
        {"name": named, "section": section, "line": batch.cells[ROW]}
    ).with_row_index("row")
    rows = rows.filter(~total_rows(schedule, forces))
    lists = named.filter(~named.is_in(known) & named.str.contains(r"[-–,;+]|\.\.|to")).unique()
    names = set(forces.elements) if len(lists) else set()
    spelt = {
        text: list(_spelt_out(text, names, forces.geometry)) or [(text, [text])] for text in lists
    }
    joined = {name: parts for name, parts in chain(*spelt.values()) if len(parts) > 1}
    listed = pl.DataFrame(
        [(text, name) for text, members in spelt.items() for name, _ in members],
        {"name": pl.String, "member": pl.String},
        orient="row",
    )
    direct = rows.drop_nulls("name").join(listed, "name", "left", maintain_order="left_right")
    direct = direct.select(
        "row", name=pl.coalesce("member", "name"), by_section=0, fault=pl.lit(None, pl.String)
    )
    rest = rows.filter(pl.col("name").is_null())
    if rest.is_empty():
        return direct, joined
    # An element of a joined member is no member of its own.
    assigned = forces.sections.filter(~pl.col("member").is_in(list(chain(*joined.values()))))
    rest = rest.join(assigned, "section", "left", maintain_order="left_right")
    fault = (
        pl.when(pl.col("section").is_null()).then(pl.lit(_NO_NAME)).otherwise(pl.lit(_NO_SECTION))
    )
    rest = rest.select(
        "row",
        name=pl.coalesce("member", "section " + pl.col("section"), pl.format("row {}", "line")),
        by_section=1,
        fault=pl.when(pl.col("member").is_null()).then(fault),
    )
    return pl.concat([direct, rest]).sort("row", maintain_order=True), joined


def rosters(schedules: list[Schedule], forces: ForceTables) -> list[TableRoster]:
    """A roster for each schedule. The last also has the elements that none describes."""
    made, described = [], [pl.Series(dtype=pl.String)]
    account = schedules[0].inventory.table.account
    numbered = forces.elements.to_frame("part").with_row_index("element")
    for schedule in schedules:
        entries, joined = _entries(schedule, forces)
        names = entries["name"].unique(maintain_order=True)
        described += [names, pl.Series(list(chain(*joined.values())), dtype=pl.String)]
        left = loaded = forces.elements.clear()
        if schedule is schedules[-1]:
            loaded = forces.elements.gather(forces.rows.element[starts(forces.rows.element)])
            left = loaded = loaded.filter(~loaded.is_in(pl.concat(described).implode()))
            if len(left) and any(name.casefold().startswith("member:") for name in account.ignore):
                left = left.filter(
                    pl.Series([not is_set_aside(account, n) for n in left], dtype=pl.Boolean)
                )
            names = pl.concat([names, left])
        members = names.to_frame("name").with_row_index("member")
        entries = entries.join(members, "name").sort("member", "row")
        lines = {name: forces.geometry.line(elements) for name, elements in joined.items()}
        parts = pl.DataFrame(
            [
                (name, part, backward, line.by_nodes)
                for name, line in lines.items()
                for part, backward in zip(line.parts, line.backward, strict=True)
            ],
            {"name": pl.String, "part": pl.String, "backward": pl.Boolean, "by_nodes": pl.Boolean},
            orient="row",
        )
        links = members.join(parts, "name", "left", maintain_order="left_right")
        links = links.with_columns(part=pl.coalesce("part", "name"))
        links = links.join(numbered, "part", "left", maintain_order="left")
        member, row, by_section = (_numbers(entries[c]) for c in ("member", "row", "by_section"))
        main_row, length = _main_rows(schedule, len(names), member, row, by_section)
        faults = dict(entries.drop_nulls("fault").select("member", "fault").rows())
        for number, name in members.filter(names.is_in(list(lines))).rows():
            faults |= {number: fault} if (fault := lines[name].fault) else {}
        unknown = links.filter(pl.col("element").is_null())["member", "name"].unique()
        faults |= {number: fault for number, name in unknown.rows() if (fault := _long_range(name))}
        backward, by_nodes = (
            links[c].fill_null(False).to_numpy() for c in ("backward", "by_nodes")
        )
        linked = (
            _numbers(links["member"]),
            _numbers(links["element"]),
            links["part"],
            backward,
            by_nodes,
        )
        listed = schedule, names, main_row, member, row, by_section, faults
        unclear = names.is_in([name for name in lines if lines[name].start_unclear]).to_numpy()
        made.append(TableRoster(*listed, length, *linked, unclear, len(loaded) - len(left)))
    return made


def _main_rows(
    schedule: Schedule, size: int, member: Rows, row: Rows, by_section: Rows
) -> tuple[Rows, Array]:
    """Each member's main row and length: its own before its section's, and whole before a zone."""
    typed, main_row, length = schedule.batch.beams, np.full(size, -1), np.full(size, np.nan)
    order = np.argsort(by_section + 2 * typed.given("from", "to")[row], kind="stable")[::-1]
    main_row[member[order]] = row[order]
    if schedule.inventory.is_set("length"):
        length[:] = schedule.inventory.reader.completed(Beams(1, {}), Outcome(1))["length"]
    order = order[typed.given("length")[row[order]]]
    length[member[order]] = typed["length"][row[order]]
    return main_row, length


def _numbers(values: pl.Series) -> Rows:
    return values.cast(pl.Int64).fill_null(-1).to_numpy()
