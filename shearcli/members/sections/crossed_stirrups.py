"""The mean of the stirrups that a crack crosses, for --average-stirrups. N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Beams, Mask, Member, Rows
from shearcli.members.runs import Parallel, place_key, ranges, starts
from shearcli.members.schedule.layout import Layout
from shearcli.members.sections.crack_stops import Stops
from shearcli.members.sections.zone_stirrups import Variant, as_modelled, zone_stirrups
from shearcli.models.checks.torsion.eurocode import small_torque
from shearcli.models.engine import Choice

SAME = 1e-6  # forces that differ by a smaller share are equal
TOUCH = 0.2  # mm: a crack that ends as near as this to a zone reaches it
CLOSEST = 1 / 40  # of h: the mean spacing of added stations, which bounds their number
PARTS = 4  # of half a crack, since a resistance need not be linear in the stirrups


@dataclass
class Places(Parallel):
    """Some sections. `group` is that of the stops; one on a stop lies `before` or `after` it."""

    group: Rows
    x: Array
    piece: Rows
    hogging: Mask
    before: Mask
    after: Mask


class Crossed(NamedTuple):
    """The crack at each of some places. It counts from `low` to `high`."""

    force: Array  # the mean of A_sw f_yw/s; NaN where the place has no stirrups that count
    stress: Array  # the place's own f_yw
    low: Array
    high: Array
    depth: Array
    length: Array
    mixed: Mask  # it reaches other stirrups than the place's own
    capped: Mask  # the place may gain nothing


class Cracks:
    """The cracks of some members under one choice of model."""

    def __init__(
        self, layout: Layout, choice: Choice, stops: Stops, variants: Sequence[Variant] = ()
    ) -> None:
        self.pieces, self.extent, self.basis = layout.pieces, layout.extent, layout.basis
        self.choice, self.stops, self.count = choice, stops, len(layout.pieces.member)
        self.h = layout.h
        with np.errstate(all="ignore"):
            self.zones = zone_stirrups(layout, choice, variants)
        self.zones.half[np.tile(layout.findings.flags.refused[self.pieces.member], 2)] = np.inf

    def _between(self, member: Rows, low: Array, high: Array) -> tuple[Rows, Rows]:
        """For each piece that one of these stretches overlaps: the stretch, and the piece."""
        low, high = np.clip([low, high], self.extent[0][member], self.extent[1][member])
        first = self.pieces.index(member, low)
        return ranges(first, np.maximum(self.pieces.index(member, high, True), first) + 1)

    def _half_cracks(self, member: Rows, x: Array, face: Rows, own: Rows) -> tuple[Array, Array]:
        """Half of each crack's length, and the depth of the zone that sets it.

        A zone with a shorter crack shortens it, but no further than to keep it out of that zone.
        """
        zones, pieces = self.zones, self.pieces
        half, depth = zones.half[own], zones.depth[own]
        at, piece = self._between(member, x - half, x + half)
        gap = np.maximum(pieces.x0[piece] - x[at], x[at] - pieces.x1[piece])
        allowed = np.maximum(zones.half[piece + face[at]], gap)
        np.minimum.at(half, at, allowed)
        sets = allowed == half[at]
        depth[at[sets]] = zones.depth[piece + face[at]][sets]
        return half, depth

    def crossed(self, places: Places) -> Crossed:
        """The cracks that are centred on these places."""
        zones, pieces, face = self.zones, self.pieces, self.count * places.hogging
        rows = np.flatnonzero(np.isfinite(zones.half[places.piece + face] + places.x))
        some, face = places.take(rows), face[rows]
        group, x, member, own = some.group, some.x, pieces.member[some.piece], some.piece + face
        half, depth = self._half_cracks(member, x, face, own)
        first, last = self.stops.around(group, x, some.before, some.after)
        first, last = np.fmax(first, self.extent[0][member]), np.fmin(last, self.extent[1][member])
        low, high = np.maximum(x - half, first), np.minimum(x + half, last)

        at, piece = self._between(member, np.fmax(low - TOUCH, first), np.fmin(high + TOUCH, last))
        x0, x1, zone = pieces.x0[piece], pieces.x1[piece], piece + face[at]
        start, end = np.maximum(x0, low[at]), np.minimum(x1, high[at])
        force = zones.force[zone] + zones.slope[zone] * (start + end - x0 - x1) / 2
        here = zones.force[own][at]
        # The model would take stirrups of another material or angle for the station's own.
        force = np.where(zones.kind[zone] == zones.kind[own][at], force, np.minimum(force, here))
        total = np.bincount(at, np.maximum(force, 0) * np.maximum(end - start, 0), len(rows))
        mixed = np.bincount(at, np.abs(force - here) > SAME * here, len(rows)) > 0
        mean = total / np.where(high - low > TOUCH, high - low, np.nan)

        numbers, marks = np.full((6, len(places.x)), np.nan), np.zeros((2, len(places.x)), bool)
        numbers[:, rows] = mean, zones.stress[own], low, high, depth, 2 * half
        marks[:, rows] = mixed, zones.few[own] | self.stops.may_hide(group, low, high)
        return Crossed(*numbers, *marks)

    def columns(self, places: Places, beams: Beams) -> dict[str, Array]:
        """The columns that give these loaded sections their mean; none if no section has one."""
        crack, m = self.crossed(places), Member(beams, self.basis)
        mean = crack.force / crack.stress
        # An arch has a crack of its own, and that of torsion winds round the whole section.
        capped = crack.capped | m.non_slender | self._twisted(beams, crack.mixed)
        used = crack.mixed & (mean > 0) & ~(capped & (mean > (1 - SAME) * m.Asw_s))
        columns = {
            "Asw_crossed": mean * (crack.high - crack.low),
            "crack_from": crack.low,
            "crack_to": crack.high,
            "crack_depth": crack.depth,
            "crack_ratio": crack.length / crack.depth,
        }
        return {n: np.where(used, v, np.nan) for n, v in columns.items()} if used.any() else {}

    def _twisted(self, beams: Beams, among: Mask) -> Mask:
        """The sections whose torque is above their model's threshold."""
        twisted, rows = among & False, np.flatnonzero(among & beams.given("T_Ed"))
        if len(rows) and not self.basis.compatibility_torsion:
            for model, m, part in as_modelled(beams.take(rows), self.basis, self.choice):
                limit = (model.code.torsion_limit or small_torque)(m)
                twisted[rows[part]] = ~(np.abs(m.beams["T_Ed"]) <= limit)
        return twisted

    def weaker(self, places: Places, x: Array, way: Array) -> Mask:
        """The places that count fewer stirrups than the control section `x`, this `way` on."""
        piece = self.pieces.index(self.pieces.member[places.piece], x, way < 0)
        forces = []
        for each in (places, replace(places, x=x, piece=piece)):
            crack, own = (
                self.crossed(each),
                self.zones.force[each.piece + self.count * each.hogging],
            )
            mean = np.where(crack.mixed & ~np.isnan(crack.force), crack.force, own)
            forces.append(np.where(crack.capped, np.minimum(mean, own), mean))
        return np.asarray(forces[0] < (1 - SAME) * forces[1])

    def stations(self) -> tuple[Rows, Array]:
        """The member and x of more places to check, up to half a crack from each change."""
        zones, pieces = self.zones, self.pieces
        force, half = zones.force.reshape(2, -1), zones.half.reshape(2, -1)
        rise = zones.slope.reshape(2, -1) * (pieces.x1 - pieces.x0) / 2
        changes = ~np.isclose(force - rise, np.roll(force + rise, 1, axis=1), rtol=SAME)
        at = np.flatnonzero(changes.any(axis=0) & pieces.marked)
        member, x = pieces.member[at], pieces.x0[at]
        longest = np.zeros(len(self.extent[0]))
        np.maximum.at(longest, pieces.member, 2 * np.where(half < np.inf, half, 0).max(axis=0))
        found = []
        for way, behind in ((1, at - 1), (-1, at)):
            which, piece = self._between(member, *np.sort([x, x + way * longest[member]], axis=0))
            gap = np.maximum(pieces.x0[piece] - x[which], x[which] - pieces.x1[piece])
            # From `near` the crack ends at the boundary, and from `far` it leaves it.
            far = np.full((len(at), 2), np.inf)
            np.minimum.at(far, which, np.maximum(half[:, piece], gap / 2).T)
            near = np.minimum(far.T, half[:, behind])
            found += [x + way * t for t in (*near, *far.T)]
            t = near.min(axis=0)
            found += [x + way * t * n / PARTS for n in range(1, PARTS)]
            t = np.where(t > self.h[member] / 2, t, np.inf)  # a long crack has twice as many
            found += [x + way * t * (n + 0.5) / PARTS for n in range(PARTS)]
        member, x = np.tile(member, len(found)), np.concatenate(found)
        inside = (x > self.extent[0][member] + 1) & (x < self.extent[1][member] - 1)
        return in_order(*self._thinned(*in_order(member[inside], x[inside])))

    def _thinned(self, member: Rows, x: Array) -> tuple[Rows, Array]:
        """Where places crowd between two boundaries, evenly spaced ones take their place."""
        pieces = self.pieces
        opens = pieces.marked | starts(pieces.member)
        stretch = np.cumsum(opens) - 1
        owner, start = pieces.member[opens], pieces.x0[opens]
        length, within = (
            np.bincount(stretch, pieces.x1 - pieces.x0),
            stretch[pieces.index(member, x)],
        )
        most = np.nan_to_num(length / (CLOSEST * self.h[owner]) + SAME).astype(np.intp)
        crowded = np.bincount(within, minlength=len(most)) > most
        which, n = ranges(0 * most, most * crowded)
        even = start[which] + length[which] * (n + 1) / (most[which] + 1)
        return np.append(member[~crowded[within]], owner[which]), np.append(
            x[~crowded[within]], even
        )


def in_order(member: Rows, x: Array) -> tuple[Rows, Array]:
    """These places sorted by member and x. Of those that coincide, the first is kept."""
    distinct = np.unique(place_key(member, x), return_index=True)[1]
    return member[distinct], x[distinct]


def girder_cracks(layout: Layout, choice: Choice, member: Rows, supports: Array) -> Cracks:
    """The cracks of girders, which stop at the start of each span: at `supports`, of `member`."""
    beams, variants = layout.pieces.start, []
    several = np.bincount(member, minlength=layout.size) > 1
    # Strands may end at a pier, and the struts are steepest without their prestress.
    ended = beams.given("transfer_length") & several[layout.pieces.member]
    if ended.any():
        variants.append({"alpha_l": np.where(ended, 0, beams["alpha_l"])})
    return Cracks(layout, choice, Stops(member, supports), variants)
