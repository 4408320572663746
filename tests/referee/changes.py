"""Changes that make a beam worse, and changes that only describe it in another way."""

from dataclasses import replace

import numpy as np

from tests.referee.beams import Case, Zone
from tests.referee.members import scaled
from tests.referee.specimens import pick


def chance(beam):
    return np.random.default_rng([3, beam.seed])


def times(beam, columns, factor):
    """The same beam with these columns multiplied, in its zones too."""

    def changed(cells):
        return cells | {column: cells[column] * factor for column in columns if column in cells}

    zones = tuple(replace(zone, cells=changed(zone.cells)) for zone in beam.zones)
    return replace(beam, cells=changed(beam.cells), zones=zones)


def with_load(beam, patches=(), points=()):
    cases = tuple(Case(case.patches + patches, case.points + points) for case in beam.cases)
    return replace(beam, cases=cases)


def further_point_load(beam):
    """Often close to a support, where it raises the largest shear more than the largest moment."""
    rng = chance(beam)
    start, end = pick(rng, beam.spans())
    close = rng.uniform(0.02, 0.12)
    x = start + (end - start) * pick(rng, (close, 1 - close, rng.uniform(0.05, 0.95)))
    load = rng.uniform(0.05, 0.4) * beam.cases[0].patches[0][2] * (end - start)
    return with_load(beam, points=((round(x, 3), load),))


def further_uniform_load(beam):
    return with_load(beam, patches=((0, beam.length, 0.1 * beam.cases[0].patches[0][2]),))


def further_case(beam):
    return replace(beam, cases=(*beam.cases, further_point_load(beam).cases[0].times(0.7)))


def more_damage(beam):
    """Deeper losses in the corroded zone, or else a new one."""
    if beam.boundaries("loss_As"):
        return times(beam, ("loss_As", "loss_Asw", "spalling"), 1.3)
    rng = chance(beam)
    start = round(rng.uniform(0, 0.7) * beam.length, 2)
    losses = {"loss_As": 3, "spalling": 5} | ({"loss_Asw": 4} if "Asw_s" in beam.cells else {})
    end = round(start + rng.uniform(0.05, 0.29) * beam.length, 2)
    return replace(beam, zones=(*beam.zones, Zone(start, end, losses)))


WEAKER = {
    "fewer stirrups": lambda beam: times(beam, ["Asw_s"], 0.95),
    "fewer bottom bars": lambda beam: times(beam, ["As"], 0.9),
    "fewer top bars": lambda beam: times(beam, ["As_top"], 0.9),
    "more damage": more_damage,
}
WORSE_MEMBERS = WEAKER | {
    "all loads larger": lambda beam: scaled(beam, 1.02),
    "a further case": further_case,
}
WORSE_GIRDERS = WEAKER | {
    "a larger share in shear": lambda beam: replace(
        beam, cells={"df_M": beam.cells["df_V"]} | times(beam, ["df_V"], 1.04).cells
    ),
    "a larger share in bending": lambda beam: replace(
        beam, cells=beam.cells | {"df_M": 1.1 * beam.cells.get("df_M", beam.cells["df_V"])}
    ),
}
# These relieve some sections, so they count only where they add to the governing forces.
MEMBER_LOADS = {
    "a further point load": further_point_load,
    "a further uniform load": further_uniform_load,
}
GIRDER_LOADS = {"more permanent load": lambda beam: times(beam, ["g"], 1.05)}


def split(beam):
    """Each zone cut in two. A beam without any gets one that repeats its own bars."""
    rng, zones = chance(beam), []
    for zone in beam.zones or [Zone(0, beam.length, {"As": beam.cells["As"]})]:
        cut = round(zone.start + rng.uniform(0.2, 0.8) * (zone.end - zone.start), 2)
        first, second = dict(zone.cells), dict(zone.cells)
        for column, value in zone.cells.items():
            if isinstance(value, tuple):
                middle = float(np.interp(cut, (zone.start, zone.end), value))
                first[column], second[column] = (value[0], middle), (middle, value[1])
        zones += [Zone(zone.start, cut, first), Zone(cut, zone.end, second)]
    return replace(beam, zones=tuple(zones))


def turned_round(beam):
    """The same beam, measured from its other end."""

    def back(x):
        return round(beam.length - x, 8)

    def zone_back(zone):
        cells = {c: v[::-1] if isinstance(v, tuple) else v for c, v in zone.cells.items()}
        return Zone(back(zone.end), back(zone.start), cells)

    def case_back(case):
        patches = tuple((back(end), back(start), w) for start, end, w in case.patches)
        return Case(patches, tuple((back(x), load) for x, load in case.points))

    cells = dict(beam.cells)
    if named := {"start": "end", "end": "start"}.get(cells.get("direct_support")):
        cells["direct_support"] = named
    return replace(
        beam,
        cells=cells,
        supports=tuple(map(back, beam.supports[::-1])),
        clamps=tuple(map(back, beam.clamps)),
        zones=tuple(map(zone_back, beam.zones)),
        cases=tuple(map(case_back, beam.cases)),
    )


def table_turned_round(table, length):
    turned = table | {"x": (length - table["x"]).round(8), "V_Ed": -table["V_Ed"]}
    if "envelope" in table:
        # The least shear becomes the largest, and the moments stay as they were.
        turned["V_Ed"] = np.roll(turned["V_Ed"], len(table["x"]) // 2)
    if "side" in table:
        swapped = {"before": "after", "after": "before", None: None}
        turned["side"] = np.array([swapped[side] for side in table["side"]], object)
    return {column: values[::-1] for column, values in turned.items()}
