"""What each zone's stirrups give a crack that crosses them, and how long a crack it has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Basis, Beams, Feature, Mask, Member, Rows
from shearcli.beams.features import groups
from shearcli.members.schedule.layout import Layout
from shearcli.members.schedule.zones import along
from shearcli.models.codes.american import AmericanMember
from shearcli.models.engine import Choice, models_of
from shearcli.models.guards import counted_web_steel
from shearcli.models.model import Model

Variant = Mapping[str, Array]  # other values that a station may have, with one for each piece


@dataclass
class ZoneStirrups:
    """An entry for every piece sagging, and then for every piece hogging. N and mm."""

    force: Array  # A_sw f_yw/s after any loss, at the middle of the piece
    slope: Array  # of that force along the piece
    stress: Array  # the f_yw that the model can use
    kind: Array  # the same for stirrups of one material and angle
    few: Mask  # below the minimum
    depth: Array  # that the crack's length is a multiple of
    half: Array  # of the crack's length; inf without stirrups


def as_modelled(beams: Beams, basis: Basis, choice: Choice) -> Iterator[tuple[Model, Member, Rows]]:
    """The beams that have stirrups, in groups as their models see them, each with its rows."""
    for model, mask in models_of(beams, choice):
        rows = np.flatnonzero(mask)
        own = basis.as_recommended() if model.code.own_factors else basis
        for features, part in groups(Member(beams.take(rows), own)):
            if Feature.STIRRUPS in features and Feature.SLAB not in features:
                yield model, model.member(beams.take(rows[part]), own, features), rows[part]


def _least(model: Model, m: Member) -> Array:
    """The model's own minimum of A_sw/s, or else that of EN 1992-1-1:2004, Eq. 9.5N."""
    usual = 0.08 * np.sqrt(m.f_uncapped) / (m.fywd * m.gamma_s) * m.bw_built * m.sin_alpha
    own = model.detailing(m)[0] if model.detailing else usual
    return np.where(np.isnan(own), usual, own)


def _webs(beams: Beams, basis: Basis, choice: Choice) -> Array:
    """Rows for A_sw/s as the guards count it, its stress, its minimum, and the crack's sizes."""
    found = np.full((5, beams.size), np.nan)
    beams = counted_web_steel(Member(beams.replace(V_Ed=None, M_Ed=None), basis))
    for model, m, rows in as_modelled(beams, replace(basis, detail=True), choice):
        stress = m.fyt if isinstance(m, AmericanMember) else m.fywd
        depth, ratio = model.crack_rule.depth(m), model.crack_rule.ratio(m)
        found[:, rows] = m.Asw_s, stress, _least(model, m), depth, depth * ratio
    return found


def zone_stirrups(layout: Layout, choice: Choice, variants: Sequence[Variant]) -> ZoneStirrups:
    """The stirrups of each piece. Its crack is the shortest at either end, under any variant."""
    (start, end), pieces = layout.faces.ends, layout.pieces
    middle = along(start, end, np.arange(start.size), start.full(0.5))
    others = [
        beams.replace(**{name: np.tile(values, 2) for name, values in variant.items()})
        for variant in variants
        for beams in (start, end)
    ]
    area, stress, least, depth, length = np.stack(
        [_webs(beams, layout.basis, choice) for beams in (start, middle, end, *others)], axis=1
    )
    force = np.nan_to_num(area * stress)[:3]
    counted = (force > 0).all(axis=0)
    length = np.where(length > 0, length, np.inf)
    shortest = length.argmin(axis=0), np.arange(start.size)
    return ZoneStirrups(
        force[1] * counted,
        (force[2] - force[0]) * counted / np.tile(pieces.x1 - pieces.x0, 2),
        np.fmax.reduce(stress),
        np.where(middle.given("ftu"), -1, 1) * middle.get("alpha", 90),
        ~(area >= least)[:3].all(axis=0),
        depth[shortest],
        np.where(counted, length[shortest] / 2, np.inf),
    )
