"""Puts the force table's rows in their places along each member, with elements end to end."""

import numpy as np

from shearcli.beams import Array, Mask, Note, Rows
from shearcli.errors import suggest
from shearcli.members.forces.cases import FIRST_SET, MAXIMUM, MINIMUM
from shearcli.members.forces.diagrams import (
    MOST_CASES,
    Points,
    diagram_number,
    member_of,
    variant_of,
)
from shearcli.members.forces.element_lengths import joined_lengths
from shearcli.members.forces.roster import TableRoster
from shearcli.members.forces.table import ForceTables
from shearcli.members.runs import ends, rows_of, spread, starts
from shearcli.members.schedule.findings import Findings

NAMES_FOR_HINTS, MOST_HINTS = 2000, 20
SAME_PLACE = 1  # mm
ROUNDED = 0.01  # of a stated length
JUMP = 0.1  # of the largest moment: at a joint, more than this is a jump


def _each(reduce: np.ufunc, groups: Rows, values: Array, size: int) -> Array:
    """Reduces sorted groups, skipping NaN; NaN for a group with no rows."""
    result, at = np.full(size, np.nan), np.flatnonzero(starts(groups))
    result[groups[at]] = reduce.reduceat(values, at)
    return result


def placed_forces(
    forces: ForceTables, roster: TableRoster, members: Rows, findings: Findings
) -> tuple[Points, Rows]:
    """The forces of these members, with joined elements end to end, and their rows in `forces`."""
    owner, link = rows_of(roster.link_member, members)
    element = roster.link_element[link]
    which, index = rows_of(forces.rows.element, element)
    rows, member = forces.rows.take(index), owner[which]
    bad = np.flatnonzero(rows.message >= 0)
    findings.quote(member[bad], lambda at: forces.messages[rows.message[bad[at]]])
    _refuse_unloaded(
        forces, roster, owner, link, np.bincount(which, minlength=len(link)) == 0, findings
    )
    if faults := forces.geometry.faults:
        faulty = np.flatnonzero(np.isin(element, list(faults)))
        findings.quote(owner[faulty], lambda at: faults[element[faulty[at]]])
    for code, elements in forces.notes.items():
        findings.note(code, owner[elements[element] & (element >= 0)])
    shears = (_each(np.fmax, member, np.abs(V), len(members)) for V in (rows.V_minor, rows.V))
    findings.note(Note.MINOR_AXIS_SHEAR, np.flatnonzero(np.greater(*shears)))

    x, count = rows.x, np.bincount(owner, minlength=len(members))
    _note_missing_cases(forces, rows.case, which, owner, findings)
    if rows.relative.any():
        low, high = (_each(reduce, which, x, len(link)) for reduce in (np.fmin, np.fmax))
        findings.note(Note.STATIONS_MISSING, member[rows.relative & (high - low < 1)[which]])
        lengths, equal, against = joined_lengths(
            forces.lengths[:, element], owner, roster.length[members]
        )
        drawn = forces.geometry.length[element]
        found = spread(np.logical_or, np.isnan(drawn), starts(owner))
        x = np.where(rows.relative, x * np.where(found, lengths, drawn)[which], x)
        text = "length is missing: give it, since the force table has no stations in m or ft"
        text += ", or add the tables of elements and nodes" * bool(forces.tables[0].preset.nodes)
        findings.refuse(member[np.isnan(x)], text)
        joined = rows.relative & (count[member] > 1) & found[which]
        findings.note(Note.EQUAL_ELEMENTS, member[joined & equal[which]])
        findings.note(Note.LENGTHS_FROM_MOMENTS, member[joined & ~equal[which]])
        if not forces.account.set_aside(Note.LENGTHS_UNKNOWN):
            findings.note(Note.LENGTHS_UNKNOWN, member[joined & against[which]])
    side, V, bound = rows.side.astype(np.intp), rows.V, rows.bound
    if len(link) > len(members):
        low, high = (_each(reduce, which, x, len(link)) for reduce in (np.fmin, np.fmax))
        joined = count[member] > 1
        at_ends = np.array([x - low[which], high[which] - x]) <= SAME_PLACE
        of_elements = diagram_number(which, rows.case, bound)
        _note_gaps_at_joints(of_elements[joined], at_ends[:, joined], owner, findings)
        if (back := roster.link_backward[link][which]).any():
            # Seen from its other end, an element sags as before, so dM/dx changes sign.
            x = np.where(back, low[which] + (high[which] - x), x)
            side, V = np.where(back, -side, side), np.where(back, -V, V)
            bound = bound ^ (back & (bound // 2 == FIRST_SET // 2))  # the sets of V max and V min
            low, high = (_each(reduce, which, x, len(link)) for reduce in (np.fmin, np.fmax))
            findings.note(Note.ELEMENTS_REVERSED, member[back])
        first = starts(owner)
        # An element whose stations go on from the last one's needs no shift.
        shift = np.where(first | (low >= np.roll(high, 1) - SAME_PLACE), 0, np.roll(high, 1))
        shift = np.cumsum(np.nan_to_num(shift))
        opens, closes = x == low[which], x == high[which]
        _refuse_reversed(roster, link, owner, which, rows.M, opens, closes, findings)
        side = np.where(opens & ~first[which], 1, np.where(closes & ~ends(first)[which], -1, side))
        x = x + (shift - spread(np.minimum, shift, first))[which]
    diagram, never = diagram_number(member, rows.case, bound), np.zeros(len(x), dtype=bool)
    points = Points(diagram, x, side, V, rows.M, rows.N, rows.N, rows.T, never)
    kept = ~findings.flags.refused[member]
    return points.take(kept), index[kept]


def _note_missing_cases(
    forces: ForceTables, case: Rows, which: Rows, owner: Rows, findings: Findings
) -> None:
    """`which` is the element of each row, and `owner` the member of each element."""

    def cases_of(groups: Rows, size: int) -> Rows:
        pairs = np.sort(groups * MOST_CASES + case)
        return np.bincount(pairs[starts(pairs)] // MOST_CASES, minlength=size)

    counts = cases_of(which, len(owner))
    if len(owner) > findings.size:
        findings.note(
            Note.STATIONS_MISSING, owner[counts < cases_of(owner[which], findings.size)[owner]]
        )
    if not forces.account.set_aside(Note.CASES_MISSING):
        findings.note(Note.CASES_MISSING, owner[counts < forces.case_count])


def _note_gaps_at_joints(diagram: Rows, at_ends: Mask, owner: Rows, findings: Findings) -> None:
    """Notes an element that lacks an end, or half an envelope, which its neighbour would hide.

    Each row's `diagram` is numbered by element. `at_ends` marks those at its start, and its end.
    """
    every = np.unique(diagram)
    short = np.setdiff1d(every, np.intersect1d(diagram[at_ends[0]], diagram[at_ends[1]]))
    findings.note(Note.STATIONS_MISSING, owner[member_of(short)])
    high, low = (every[variant_of(every) == bound] - bound for bound in (MAXIMUM, MINIMUM))
    findings.note(Note.HALF_ENVELOPE, owner[member_of(np.setxor1d(high, low))])


def _refuse_unloaded(
    forces: ForceTables,
    roster: TableRoster,
    owner: Rows,
    link: Rows,
    unloaded: Mask,
    findings: Findings,
) -> None:
    links = link[unloaded]

    def reason(at: int) -> str:
        name = roster.link_name[int(links[at])]
        if roster.link_element[links[at]] >= 0:
            return f"{name!r} has no forces under the cases checked: export them, or see --cases"
        known = forces.elements.head(NAMES_FOR_HINTS if at < MOST_HINTS else 0)
        within = [other for other in known if other.endswith(f"/{name}")]
        hint = f" Did you mean {within[0]!r}?" if within else suggest(name, known)
        return f"the force table has no member {name!r}: export it, or correct the name.{hint}"

    findings.refuse(owner[unloaded], reason, invalid=False)


def _refuse_reversed(
    roster: TableRoster,
    link: Rows,
    owner: Rows,
    which: Rows,
    M: Array,
    opens: Mask,
    closes: Mask,
    findings: Findings,
) -> None:
    """Refuses a joined member whose moments would meet only if an element were turned round."""
    start, end = (
        np.bincount(which, M * rows, len(link)) / np.bincount(which, rows, len(link))
        for rows in (opens, closes)
    )
    first = starts(owner)
    scale = JUMP * spread(np.fmax, _each(np.fmax, which, np.abs(M), len(link)), first)
    before_start, before_end = np.roll(start, 1), np.roll(end, 1)
    otherwise = np.abs([before_end - end, before_start - start, before_start - end]).min(axis=0)
    listed = ~first & ~roster.link_by_nodes[link]
    wrong = np.flatnonzero(
        listed & (np.abs(before_end - start) > scale) & (otherwise < scale / 100)
    )

    def reason(at: int) -> str:
        names = " and ".join(roster.link_name[int(link[wrong[at] + step])] for step in (-1, 0))
        return f"the moments of {names} do not meet: join elements that run one way, in order"

    findings.refuse(owner[wrong], reason)


def note_short_of_length(
    forces: ForceTables, roster: TableRoster, members: Rows, h: Array, findings: Findings
) -> None:
    """Notes the members with an element whose stations cover less than its workbook's length.

    A `length` in the schedule comes first, and is checked in its own way.
    """
    if not any(table.lengths for table in forces.tables):
        return
    owner, link = rows_of(roster.link_member, members)
    element = roster.link_element[link]
    which, index = rows_of(forces.rows.element, element)
    x = np.where(forces.rows.relative[index], np.nan, forces.rows.x[index])
    low, high = (_each(reduce, which, x, len(link)) for reduce in (np.fmin, np.fmax))
    stated, at_faces = (values[element] for values in forces.stated_lengths)
    slack = np.where(at_faces, np.minimum(2 * h[owner], stated / 2), ROUNDED * stated)
    short = (np.maximum(low, stated - high) > slack) & np.isnan(roster.length[members])[owner]
    findings.note(Note.STATIONS_MISSING, owner[short])


def extent_of(points: Points, findings: Findings) -> tuple[Array, Array]:
    """The first and last station of each member. One with no forces gets a nominal length."""
    member, opens = member_of(points.diagram), starts(points.diagram)
    first, last = (_each(reduce, member, points.x, findings.size) for reduce in (np.fmin, np.fmax))
    short = last - first < SAME_PLACE
    findings.refuse(
        np.flatnonzero(short),
        "the member has one station, or its x is not in m: export both ends at least",
    )
    text = "the member has no forces under the cases checked: export them, or see --cases"
    findings.refuse(np.flatnonzero(np.isnan(first)), text, invalid=False)
    late = opens & (points.x > first[member] + SAME_PLACE)
    findings.note(
        Note.STATIONS_MISSING, member[late | (ends(opens) & (points.x < last[member] - SAME_PLACE))]
    )
    first = np.nan_to_num(first)
    return first, np.where(short | np.isnan(last), first + 1000, last)
