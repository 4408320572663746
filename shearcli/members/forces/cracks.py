"""What a force table adds to --average-stirrups: where cracks stop, and the stations they need."""

from collections.abc import Iterable

import numpy as np

from shearcli.beams import Array, Member, Rows
from shearcli.members.forces.hidden import WORST, Hidden
from shearcli.members.forces.statics import TOLERANCE
from shearcli.members.forces.stations import Stations
from shearcli.members.runs import ends, spread, starts
from shearcli.members.schedule.layout import Layout
from shearcli.members.sections.actions import control_distances
from shearcli.members.sections.crack_stops import Stops
from shearcli.members.sections.crossed_stirrups import Cracks, in_order
from shearcli.members.sections.zone_stirrups import Variant
from shearcli.models.engine import Choice


def table_cracks(
    layout: Layout, choices: Iterable[Choice], table: Stations, hidden: Hidden
) -> dict[Choice, Cracks]:
    """The cracks under each choice of model. `table` has the table's own stations."""
    stops, variants = _stops(table, hidden), _axial_forces(layout, table)
    return {choice: Cracks(layout, choice, stops, variants) for choice in choices}


def _stops(s: Stations, hidden: Hidden) -> Stops:
    """Each jump in V, and the intervals in which a point load or a support may stand."""
    opens, next_x = starts(s.diagram), np.roll(s.x, -1)
    together = s.key == np.roll(s.key, -1)
    jumps = together & ~s.steady & ~ends(opens)
    rises = np.roll(s.V, -1) - s.V > TOLERANCE * spread(np.maximum, np.abs(s.V), opens)
    # The bounds of a moving load are curved, which shows no load that stays in its place.
    uneven = ((s.load == WORST) & (s.concurrent | rises)) | ~np.isnan(hidden.kink)
    uneven &= ~together & ~ends(opens)
    return Stops(s.diagram[jumps], s.x[jumps], (s.diagram[uneven], s.x[uneven], next_x[uneven]))


def _axial_forces(layout: Layout, s: Stations) -> list[Variant]:
    """Each member's most tensile and most compressive force, since either can steepen a crack."""
    member, variants = layout.pieces.member, list[Variant]()
    if not (np.abs([s.N, s.N_high]) > 0).any():
        return variants
    noise = layout.faces.least(lambda m: m.small_force)[: len(member)]
    for extreme, N in ((np.fmin, s.N), (np.fmax, s.N_high)):
        most = np.zeros(layout.size)
        extreme.at(most, s.member, N)
        if (counts := np.abs(most[member]) >= noise).any():
            variants.append({"N_Ed": np.where(counts, most[member], np.nan)})
    return variants


def with_crack_stations(
    layout: Layout, cracks: Iterable[Cracks], member: Rows, x: Array
) -> tuple[Rows, Array]:
    """These places, and those that the cracks need, sorted by member and x."""
    places = [(member, x)]
    for each in cracks:
        places.append(each.stations())
        places += _control_sections(layout, each.choice, np.unique(places[-1][0]))
    return in_order(*map(np.concatenate, zip(*places, strict=True)))


def _control_sections(layout: Layout, choice: Choice, member: Rows) -> list[tuple[Rows, Array]]:
    """The shear checked is level up to a control section, while the mean may fall."""
    pieces, places = layout.pieces, []
    for end, (name, way) in enumerate((("start", 1), ("end", -1))):
        x = layout.extent[end][member]
        piece = pieces.index(member, x, way < 0)
        beams = layout.faces.ends[end].take(np.append(piece, piece + len(pieces.member)))
        distance = control_distances(Member(beams, layout.basis), choice)
        direct = beams.chose("direct_support", name, "both") & (distance > 0)
        places.append((np.tile(member, 2)[direct], (np.tile(x, 2) + way * distance)[direct]))
    return places
