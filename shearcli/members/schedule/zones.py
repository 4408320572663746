"""Lays a schedule's rows over each other, and cuts members into pieces of one description."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shearcli.beams import Array, Beams, Mask, Outcome, Rows
from shearcli.beams.columns import same_quantity
from shearcli.beams.member_columns import EVERY_COLUMN
from shearcli.beams.units import INCH
from shearcli.members.runs import Parallel, place_key, ranges, spread, starts
from shearcli.members.schedule.as_drawn import with_depths
from shearcli.members.schedule.findings import Findings
from shearcli.read.raw_table import ROW
from shearcli.read.schedule import Schedule

Described = Callable[[Beams, Rows], Beams]
TAPER_PARTS = 8
TRACE = 1e-9
ROUND_TO = {"si": 50, "us": 3 * INCH}
_NOT_LAID = ("from", "to")
_GOES_WITH = {"size_As": "As", "size_As_top": "As_top", "size_Asw": "Asw", "legs_Asw": "Asw"}
_GOES_WITH |= {"fck_best": "fck", "Asw_best": "Asw", "ribbed_links": "Asw", "any_steel": "fy"}


def group_of(name: str) -> str:
    """One name for the columns that a zone overrides together, such as Asw and rho_w."""
    return same_quantity(_GOES_WITH.get(name, name))[0]


@dataclass
class Zones(Parallel):
    """Each row of the schedule on each of its members, from `low` to `high` in mm."""

    member: Rows
    row: Rows
    low: Array
    high: Array
    rank: Rows  # a zone overrides a whole row, and a member's rows those of its section


def placed_zones(
    schedule: Schedule,
    member: Rows,
    row: Rows,
    by_section: Rows,
    extent: tuple[Array, Array],
    findings: Findings,
) -> Zones:
    """Turns the `from` and `to` of each row on each member into places in mm."""
    first, last = extent[0][member], extent[1][member]
    typed, limits = schedule.batch.beams, []
    for name, otherwise in (("from", first), ("to", last)):
        share = schedule.share[name][row]
        x = np.where(np.isnan(share), typed[name][row], first + share * (last - first))
        limits.append(np.where(np.isnan(x), otherwise, x))
        findings.refuse(member[share > 1 + 1e-9], f"a zone's {name} is over 100 %: correct it")
    low, high = limits
    both = (typed.given("from") & typed.given("to"))[row]
    findings.refuse(
        member[both & (low >= high)], "a zone's from is not less than its to: correct them"
    )
    return Zones(member, row, low, high, 2 * (1 - by_section) + typed.given("from", "to")[row])


@dataclass
class Pieces:
    """Stretches of members within which each value is constant or linear, from `start` to `end`.

    They are sorted by member and x, and describe the section as drawn.
    """

    member: Rows
    x0: Array
    x1: Array
    start: Beams
    end: Beams
    source: dict[str, Rows]  # the schedule's row for each group of columns, or -1
    faults: Outcome
    marked: Mask  # it starts at a station, unlike a first piece or one that only goes on

    def index(self, member: Rows, x: Array, before: Mask | bool = False) -> Rows:
        """The piece at each place. At a boundary it is the later piece, unless `before`."""
        at = np.searchsorted(
            place_key(self.member, self.x0), place_key(member, x) - before, "right"
        )
        return np.maximum(at - 1, np.searchsorted(self.member, member))

    def slope(self, name: str) -> Array:
        """The change of a column for each mm along each piece."""
        return np.nan_to_num((self.end[name] - self.start[name]) / (self.x1 - self.x0))

    def sections(self, index: Rows, x: Array) -> Beams:
        """The sections as drawn at the places `x` of these pieces."""
        return along(self.start, self.end, index, (x - self.x0[index]) / (self.x1 - self.x0)[index])


def along(start: Beams, end: Beams, rows: Rows, share: Array) -> Beams:
    """These rows, `share` of the way from `start` to `end`."""
    columns = {}
    for name, values in start.columns.items():
        columns[name] = values.take(rows)
        if (rise := np.nan_to_num(end[name] - values)).any():
            columns[name] += rise.take(rows) * np.nan_to_num(share)
    return Beams(len(rows), columns, start.texts)


def varies(start: Beams, end: Beams) -> Mask:
    """The rows in which any value differs between `start` and `end`."""
    differs = np.zeros(start.size, dtype=bool)
    for name, values in start.columns.items():
        differs |= np.nan_to_num(end[name] - values) != 0
    return differs


def pieces_of(
    schedule: Schedule,
    zones: Zones,
    extent: tuple[Array, Array],
    cuts: int,
    findings: Findings,
    described: Described,
) -> Pieces:
    """Cuts the members wherever their description changes.

    `extent` is the first and last x of each member, and `cuts` equal parts divide it further.
    `described` completes the sections of some members, before the cover gives their depths.
    """
    first, last = extent
    everyone = np.arange(len(first))
    places = [
        (zones.member, zones.low),
        (zones.member, zones.high),
        (everyone, first),
        (everyone, last),
    ]
    pieces = _laid(schedule, zones, extent, places, findings, described)
    limits, transfer = _bar_limits(pieces), pieces.start["transfer_length"]
    more = [(limit.member, x) for limit in limits.values() for x in (limit.low, limit.high)]
    more += [(everyone, x) for x in cut_places(schedule, extent, cuts)[1:-1]]
    if (rows := ~np.isnan(transfer)).any():
        member = pieces.member[rows]
        more += [
            (member, x) for x in (first[member] + transfer[rows], last[member] - transfer[rows])
        ]
        more.append((member, (first + last)[member] / 2))
    if varies(pieces.start, pieces.end).any():
        more += _along_tapers(pieces)
    if more:
        pieces = _laid(schedule, zones, extent, places + more, findings, described)
        wanted = np.concatenate([place_key(member, x) for member, x in more])
        pieces.marked |= np.isin(place_key(pieces.member, pieces.x0), wanted)
        pieces.marked &= ~starts(pieces.member)
        _keep_tendons_in_one_half(pieces)
    for name, limit in limits.items():
        _curtail(pieces, name, limit)
    if pieces.start.any("transfer_length"):
        for side, x in (("start", pieces.x0), ("end", pieces.x1)):
            beams = getattr(pieces, side)
            distance = np.minimum(x - first[pieces.member], last[pieces.member] - x)
            share = np.minimum(distance / beams["transfer_length"], 1)
            setattr(pieces, side, beams.replace(alpha_l=np.fmin(beams["alpha_l"], share)))
    return pieces


def _along_tapers(pieces: Pieces) -> list[tuple[Rows, Array]]:
    """Where the section varies, the worst place can lie between two stations: so it gets more."""
    opens = pieces.marked | starts(pieces.member)
    rows = opens & varies(pieces.start, pieces.end)
    x0, x1 = pieces.x0[rows], spread(np.maximum, pieces.x1, opens)[rows]
    places = [
        (pieces.member[rows], x0 + (x1 - x0) * n / TAPER_PARTS) for n in range(1, TAPER_PARTS)
    ]
    # Tendons count as tension steel only in the half that is in tension.
    start, end = (beams["dp"] - beams["h"] / 2 for beams in (pieces.start, pieces.end))
    rows = (start * end <= 0) & (start != end)
    crossing = pieces.x0 + (pieces.x1 - pieces.x0) * start / (start - end)
    return [*places, (pieces.member[rows], crossing[rows])]


def _keep_tendons_in_one_half(pieces: Pieces) -> None:
    """At mid-depth, puts the end of each piece on the side on which the rest of it lies."""
    if pieces.start.any("dp"):
        below = {
            s: getattr(pieces, s)["dp"] - getattr(pieces, s)["h"] / 2 for s in ("start", "end")
        }
        half = np.sign(below["start"] + below["end"])
        for side, beams in (("start", pieces.start), ("end", pieces.end)):
            dp = np.where(half * below[side] <= 0, beams["h"] / 2 + 1e-6 * half, beams["dp"])
            setattr(pieces, side, beams.replace(dp=np.where(half == 0, beams["dp"], dp)))


def cut_places(schedule: Schedule, extent: tuple[Array, Array], cuts: int) -> Array:
    """The ends of `cuts` nearly equal parts of each member, at round distances; a row for each."""
    first, last = extent
    step = ROUND_TO[schedule.inventory.options.units]
    inner = [np.round((first + (last - first) * n / cuts) / step) * step for n in range(1, cuts)]
    return np.asarray(np.clip([first, *inner, last], first, last))


def _covered(pieces_key: Rows, member: Rows, low: Array, high: Array) -> tuple[Rows, Rows]:
    """For each piece within a stretch: the number of the stretch, and the piece."""
    return ranges(*(np.searchsorted(pieces_key, place_key(member, x)) for x in (low, high)))


def _laid(
    schedule: Schedule,
    zones: Zones,
    extent: tuple[Array, Array],
    places: list[tuple[Rows, Array]],
    findings: Findings,
    described: Described,
) -> Pieces:
    member, x = map(np.concatenate, zip(*places, strict=True))
    x = np.clip(x, extent[0][member], extent[1][member])
    key, at = np.unique(place_key(member, x), return_index=True)
    inner = np.flatnonzero(~starts(member[at])[1:])
    member, x0, x1 = member[at[inner]], x[at[inner]], x[at[inner + 1]]
    low, high = (
        np.clip(x, extent[0][zones.member], extent[1][zones.member])
        for x in (zones.low, zones.high)
    )
    zone, piece = _covered(key[inner], zones.member, low, high)
    order = np.lexsort((zones.rank[zone], piece))
    zone, piece = zone[order], piece[order]

    typed, source, groups = schedule.batch.beams, {}, dict[str, list[str]]()
    for name in (name for name in typed.columns if name not in _NOT_LAID and typed.any(name)):
        groups.setdefault(group_of(name), []).append(name)
    columns: tuple[dict[str, Array], dict[str, Array]] = {}, {}
    for group, names in groups.items():
        fills = typed.given(*names)[zones.row[zone]]
        _refuse_overlaps(schedule, zones, zone[fills], piece[fills], names[0], findings)
        winner = np.full(len(member), -1)
        winner[piece[fills]] = zone[fills]  # the last, which has the highest rank
        source[group] = rows = np.where(winner < 0, -1, zones.row[winner])
        for name in names:
            start = np.where(rows < 0, np.nan, typed[name][rows])
            rate = (schedule.end[name][rows] - start) / (zones.high - zones.low)[winner]
            for at_end, place in zip(columns, (x0, x1), strict=True):
                at_end[name] = start + np.nan_to_num(rate) * (place - zones.low[winner])
    for name in (name for name in columns[0] if EVERY_COLUMN[name].zero_is_none):
        # A 0 means none, but not where it is one end of a range.
        ends = [at_end[name] for at_end in columns]
        for at_end, other in zip(columns, reversed(ends), strict=True):
            at_end[name] = np.where(
                np.abs(at_end[name]) < TRACE * np.abs(other), TRACE * other, at_end[name]
            )
    faults, reader = Outcome(len(member)), schedule.inventory.reader
    at_x0, at_x1 = (
        with_depths(
            described(reader.completed(Beams(len(member), at_end, typed.texts), faults), member)
        )
        for at_end in columns
    )
    for flag, rows_in_doubt in list(faults.of_kind("doubt")):
        faults.invalid(rows_in_doubt, flag.code, flag.text)
    marked = ~starts(member) & _changes(at_x0, at_x1, x1 - x0)
    return Pieces(member, x0, x1, at_x0, at_x1, source, faults, marked)


def _changes(start: Beams, end: Beams, length: Array) -> Mask:
    """The pieces that do not simply go on from the one before, as the halves of a zone do."""
    changes = np.zeros(start.size, dtype=bool)
    for name, values in start.columns.items():
        changes |= ~np.isclose(values, np.roll(end[name], 1), equal_nan=True)
        if (slope := np.nan_to_num(end[name] - values) / length).any():
            changes |= ~np.isclose(slope, np.roll(slope, 1), rtol=1e-3, atol=0)
    return changes


def _refuse_overlaps(
    schedule: Schedule, zones: Zones, zone: Rows, piece: Rows, name: str, findings: Findings
) -> None:
    clash = np.flatnonzero(~starts(piece) & ~starts(zones.rank[zone]))

    def reason(at: int) -> str:
        rows = (
            schedule.batch.cells[int(zones.row[z]), ROW]
            for z in zone[clash[at] - 1 : clash[at] + 1]
        )
        word = schedule.inventory.table.row_word
        both = f"{word}s {' and '.join(map(str, rows))}"
        return f"{both} both give {name} for one stretch: correct from and to, or clear one"

    if len(clash):
        findings.refuse(zones.member[zone[clash]], reason)


@dataclass
class _Limit:
    member: Rows
    low: Array
    high: Array
    area: Array


def _area(beams: Beams, name: str) -> Array:
    by_ratio = beams["rho_l"] * beams["bw"] * beams["d"] if name == "As" else np.nan
    return np.nan_to_num(beams.get(name, by_ratio))


def _bar_limits(pieces: Pieces) -> dict[str, _Limit]:
    """Where the bars of a face change, the lesser amount, and the d over which it still counts."""
    limits, at = {}, np.flatnonzero(~starts(pieces.member))
    for name, depth in (("As", "d"), ("As_top", "d_top")):
        left, right = _area(pieces.end, name)[at - 1], _area(pieces.start, name)[at]
        reach = np.where(left < right, pieces.start[depth][at], -pieces.end[depth][at - 1])
        rows = ~np.isclose(left, right) & ~np.isnan(reach)
        if rows.any():
            x, far = pieces.x0[at[rows]], pieces.x0[at[rows]] + reach[rows]
            lesser = np.minimum(left, right)[rows]
            limits[name] = _Limit(
                pieces.member[at[rows]], np.minimum(x, far), np.maximum(x, far), lesser
            )
    return limits


def _curtail(pieces: Pieces, name: str, limit: _Limit) -> None:
    which, piece = _covered(
        place_key(pieces.member, pieces.x0), limit.member, limit.low, limit.high
    )
    most = pieces.start.full(np.inf)
    np.minimum.at(most, piece, limit.area[which])
    for side in ("start", "end"):
        beams = getattr(pieces, side)
        lower = most < _area(beams, name)
        changed = {name: np.where(lower, most, beams[name])}
        if name == "As" and beams.any("rho_l"):
            changed["rho_l"] = np.where(lower, np.nan, beams["rho_l"])
        changed[f"curtailed_{name}"] = np.where(lower, 1, np.nan)
        setattr(pieces, side, beams.replace(**changed))
