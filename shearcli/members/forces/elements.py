"""Where the elements lie: their lengths, and the order and direction of those that are joined."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array
from shearcli.errors import InputError
from shearcli.members.schedule.roster import names_in
from shearcli.read.doubts.account import Account
from shearcli.read.programs.geometry import Geometry
from shearcli.read.programs.preset import AXES
from shearcli.read.programs.units import OPTION

ANGLES = "element-angles"  # the name by which --ignore accepts turned axes
MOST_ANGLE, MOST_BEND = 15, 45  # degrees, about an element's axis and between two elements
NEAR_AN_END = 1 / 3  # of a member's length
AGREE = 1.5  # the factor by which ΔM/V may differ from the lengths; units differ by 2.5 or more


class Line(NamedTuple):
    """Joined elements, in their order along the member."""

    parts: list[str]
    backward: list[bool]  # the element runs against the member
    by_nodes: bool  # if not, they are as the schedule lists them
    fault: str | None = None
    start_unclear: bool = False  # the listing does not show at which end the member starts


class Elements:
    """What is known of each of the elements `names`, from tables of geometry or of forces.

    `length` is in mm, and NaN where no table gives it. `faults` says why some cannot be used.
    """

    def __init__(
        self, names: pl.Series, ends: pl.DataFrame, geometry: Sequence[Geometry], account: Account
    ) -> None:
        """`ends` has the `member`, `x` (0 or 1) and `node` that the force tables name."""
        self._geometry, self._names = geometry, set(names) if geometry else set()
        self.length, self.faults = np.full(len(names), np.nan), dict[int, str]()
        self._nodes: dict[str, tuple[object, object]] = {}
        self._vectors: dict[str, Array] = {}
        single = ends.unique().filter(pl.len().over("member", "x") == 1)
        named = {(member, x): node for member, x, node in single.rows()}
        for member, _ in named:
            if (member, 0) in named and (member, 1) in named:
                self._nodes[member] = named[member, 0], named[member, 1]
        if geometry:
            self._place(names, account)

    def _place(self, names: pl.Series, account: Account) -> None:
        elements = _by_name([g.elements for g in self._geometry], "member", "start", "end")
        nodes = _by_name([g.nodes for g in self._geometry], "node")
        points = {node: point for node, *point in nodes.select("node", *AXES).rows()}
        number = {name: at for at, name in enumerate(names)}
        self._names |= set(elements["member"])
        for name, start, end, angle, place in elements.rows():
            if (at := number.get(name)) is None:
                continue
            if lacking := [node for node in (start, end) if node not in points]:
                self.faults[at] = f"{place}: no table has the node {lacking[0]!r}: export them all."
            elif (theirs := self._nodes.get(name, (start, end))) != (start, end):
                self.faults[at] = (
                    f"{place}: the element runs from node {start} to {end}, but its forces from "
                    f"{theirs[0]} to {theirs[1]}: export both from the same model."
                )
            elif abs((angle + 180) % 360 - 180) > MOST_ANGLE and not account.set_aside(ANGLES):
                self.faults[at] = (
                    f"{place}: the element is turned by {angle:g}° about its axis, so its top may "
                    f"not be up. If the schedule describes it in its own axes, --ignore {ANGLES}."
                )
            if not lacking:
                # Two nodes at one place are one joint.
                first, last = (tuple(map(round, points[node])) for node in (start, end))
                self._nodes[name] = first, last
                self._vectors[name] = np.subtract(points[end], points[start])
                self.length[at] = np.linalg.norm(self._vectors[name])

    def is_placed(self, name: str) -> bool:
        """Whether the coordinates of this element are known."""
        return name in self._vectors

    def existing(self, names: list[str]) -> list[str]:
        """Those of the names that have forces, or a row in a table of elements."""
        return [name for name in names if name in self._names]

    def check_unit(self, shown: Array, account: Account) -> None:
        """Sets the lengths against those `shown` by ΔM/V, which do not depend on the nodes."""
        ratios = (self.length / shown)[~np.isnan(self.length / shown)]
        for geometry in self._geometry:
            place, read = geometry.node_table.place, f"were read in {geometry.unit.name}"
            if len(ratios) and not 1 / AGREE < (ratio := np.median(ratios)) < AGREE:
                raise InputError(
                    f"{place}: the coordinates {read}, which makes the elements {ratio:.3g} times "
                    "as long as ΔM/V shows. Put their unit in the headers, as in X (mm)."
                )
            if not (len(ratios) or geometry.unit_stated):
                reason = f"the coordinates name no unit, and {read}"
                remedy = f"Put their unit in the headers, as in X (m), or give {OPTION}"
                account.doubt("coordinates", place, reason, remedy)

    def line(self, parts: list[str]) -> Line:
        """These elements end to end, from the end that is nearer the one listed first.

        Where their nodes are not known, they stay as listed.
        """
        as_listed = Line(parts, [False] * len(parts), by_nodes=False)
        lacking = [part for part in parts if not self.is_placed(part)]
        if 0 < len(lacking) < len(parts):
            fault = f"{lacking[0]} is not among the elements with forces and nodes: export it"
            return as_listed._replace(fault=fault)
        if not all(part in self._nodes for part in parts):
            return as_listed
        at_node = defaultdict[object, list[str]](list)
        for part in parts:
            for node in self._nodes[part]:
                at_node[node].append(part)
        order, backward, left = list[str](), list[bool](), set(parts)
        node = next((node for node, meeting in at_node.items() if len(meeting) == 1), None)
        while len(onward := [part for part in at_node[node] if part in left]) == 1:
            start, end = self._nodes[onward[0]]
            left.remove(onward[0])
            order.append(onward[0])
            backward.append(node != start)
            node = start if backward[-1] else end
        placed = not lacking
        if len(order) == len(parts):
            turned, unclear = self._start(parts, order)
            if turned:
                order, backward = order[::-1], [not back for back in reversed(backward)]
            corner = self._corner(order, backward) if placed else None
            return Line(order, backward, True, corner, unclear)
        # A ring has no end. Without coordinates, two nodes may be one joint.
        if not order or not (placed or any(backward)):
            return as_listed
        how = "branch" if onward else "break off"
        fault = f"the elements {how} after {order[-1]}: join those of one girder, end to end"
        return as_listed._replace(fault=fault)

    def _start(self, listed: list[str], order: list[str]) -> tuple[bool, bool]:
        """Whether the first element `listed` is nearer the far end of `order`, and if in doubt.

        An inner element must be near one end, and most of the list must lead away from that end.
        """
        place = {part: at for at, part in enumerate(order)}
        if (first := place[listed[0]]) in (0, len(order) - 1):
            return first > 0, False
        sizes = [np.linalg.norm(self._vectors.get(part, 1.0)) for part in order]
        before, after = sum(sizes[:first]), sum(sizes[first + 1 :])
        turned = bool(after < before)
        onward = np.sign(np.diff([place[part] for part in listed])).sum() * (-1 if turned else 1)
        return turned, bool(min(before, after) >= NEAR_AN_END * (before + after) or onward <= 0)

    def _corner(self, parts: list[str], backward: list[bool]) -> str | None:
        vectors = np.array([self._vectors[part] for part in parts])
        vectors[backward] *= -1
        sizes = np.linalg.norm(vectors, axis=1)
        least = np.cos(np.radians(MOST_BEND)) * sizes[1:] * sizes[:-1]
        for at in np.flatnonzero((vectors[1:] * vectors[:-1]).sum(axis=1) < least):
            return f"{parts[at]} and {parts[at + 1]} meet at a corner: make them two members"
        return None


def _by_name(tables: list[pl.DataFrame], *names: str) -> pl.DataFrame:
    """The rows of all tables, one for each name in the first column."""
    rows = pl.concat(tables)
    rows = rows.with_columns(names_in(rows[name]) for name in names)
    rows = rows.unique(pl.exclude("place"), keep="first", maintain_order=True)
    for name, place in rows.filter(~rows[names[0]].is_first_distinct())[names[0], "place"].rows():
        raise InputError(f"{place} gives {name} again, with other values: keep one of the two.")
    return rows
