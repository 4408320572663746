"""Seeded random members and girders, with steel that roughly suits their loads."""

from dataclasses import replace

import numpy as np

from tests.referee.beams import Beam, Case, Zone
from tests.referee.solver import Frame

MODELS = ("loa-2", "loa-3", "ec2-2004", "ec2-2023", "mc2010", "aashto-lrfd", "aci-318-19")
LAYOUTS = ("simple", "simple", "continuous", "continuous", "end span", "cantilever", "overhang")
# A point load and a uniform load that stand in for each factored vehicle, to size the steel.
STAND_INS = {"hl-93": (620, 16), "lm1": (780, 36), "type-3s2": (400, 0), "su5": (450, 0)}
STEEL = {"fy": 500, "fyw": 500}


def pick(rng, options):
    return options[rng.integers(len(options))]


def hogging_supports(beam):
    return [x for x in beam.supports if 0 < x < beam.length or x in beam.clamps]


def zone(start, end, **cells):
    return Zone(round(float(start), 2), round(float(end), 2), cells)


def add(beam, trait, zones=(), **cells):
    zones = (*beam.zones, *zones)
    return replace(beam, cells=beam.cells | cells, zones=zones, traits=(*beam.traits, trait))


def haunched(rng, beam):
    """Deeper at each support that hogs, or at both ends of a simple span."""
    extra, share = round(beam.cells["h"] * rng.uniform(0.15, 0.5)), rng.uniform(0.15, 0.35)
    deep, zones = hogging_supports(beam) or beam.supports, []
    for start, end in beam.spans():
        length = share * (end - start)
        for support, a, b, way in ((start, start, start + length, -1), (end, end - length, end, 1)):
            if support in deep:
                depths = {name: beam.cells[name] for name in ("h", "d", "d_top")}
                cells = {name: (v, v + extra)[::way] for name, v in depths.items()}
                if "g" in beam.cells:
                    cells["g"] = round(beam.cells["g"] + 25e-6 * extra * beam.cells["bw"], 1)
                zones.append(zone(a, b, **cells))
    return add(beam, "haunched", zones)


def draped(rng, beam):
    """Tendons that lie low in the spans, high where the beam hogs, and near mid-depth at an end."""
    h, share = beam.cells["h"], rng.uniform(0.25, 0.45)
    P = round(float(beam.gross(beam.length / 2)[0]) * rng.uniform(1.5, 4) / 1000)
    low, at_end = round(h * rng.uniform(0.75, 0.86)), round(h * rng.uniform(0.35, 0.6))
    zones = []
    for start, end in beam.spans():
        first, last = (
            round(0.17 * h) if x in hogging_supports(beam) else at_end for x in (start, end)
        )
        if start in beam.supports and end in beam.supports:
            length = share * (end - start)
            zones += [zone(start, start + length, dp=(first, low))]
            zones += [zone(end - length, end, dp=(low, last))]
        else:
            zones += [zone(start, end, dp=(first, last))]
    return add(beam, "draped", zones, P=P, Ap=round(P / 1.05), dp=low, fp=1600, fpu=1860)


def zoned(rng, beam):
    """Any of closer stirrups at the supports, curtailed bars and a corroded stretch."""
    cells, spans, hogs = beam.cells, beam.spans(), hogging_supports(beam)
    if "Asw_s" in cells and rng.random() < 0.55:
        zones = [
            zone(a + rng.uniform(0.12, 0.35) * (b - a), b - rng.uniform(0.12, 0.35) * (b - a),
                 Asw_s=round(cells["Asw_s"] * rng.uniform(0.5, 0.8)))
            for a, b in spans
        ]  # fmt: skip
        beam = add(beam, "stirrup zones", zones)
    if rng.random() < 0.45:
        zones = []
        for a, b in spans:
            bottom, top = (round(cells[bars] * rng.uniform(0.45, 0.8)) for bars in ("As", "As_top"))
            short, long = rng.uniform(0.08, 0.2) * (b - a), rng.uniform(0.25, 0.4) * (b - a)
            zones += [zone(a, a + short, As=bottom), zone(b - short, b, As=bottom)]
            zones += [zone(a + long * (a in hogs), b - long * (b in hogs), As_top=top)] * bool(hogs)
        beam = add(beam, "curtailed", zones)
    if rng.random() < 0.35:
        a, b = pick(rng, spans)
        length = rng.uniform(0.04, 0.25) * (b - a)
        start = pick(rng, (a, b - length, rng.uniform(a, b - length)))
        losses = {"loss_As": int(rng.integers(3, 20)), "spalling": int(rng.integers(0, 50))}
        if "Asw_s" in cells:
            losses["loss_Asw"] = int(rng.integers(10, 45))
        beam = add(beam, "corroded", [zone(start, start + length, **losses)])
    return beam


def bars_for(rng, moment, cells):
    """Mostly ample, so that shear governs more often than bending."""
    area = rng.uniform(1.1, 2) * moment * 1e6 / (0.9 * cells["d"] * 435)
    return round(
        float(np.clip(area / (cells["bw"] * cells["d"]), 0.005, 0.03)) * cells["bw"] * cells["d"]
    )


def random_cases(rng, beam):
    """One to three cases. Their size is set later, by the referee."""
    d, spans = beam.cells["d"] / 1000, beam.spans()
    pointed = rng.random() < 0.65
    cases = []
    for _ in range(pick(rng, (1, 1, 2, 3))):
        patches, points = [], []
        for a, b in spans:
            patches.append((a, b, rng.uniform(10, 40)))
            if rng.random() < 0.15:
                patches.append((*np.sort(rng.uniform(a, b, 2)).round(2), rng.uniform(10, 50)))
            for _ in range(rng.integers(0, 4) * pointed):
                close = rng.uniform(0.2, 2.5) * d
                even = a + (b - a) * rng.integers(1, 10) / 10
                x = pick(rng, (a + close, b - close, even, *rng.uniform(a, b, 2)))
                x = round(float(np.clip(x, a + 0.05, b - 0.05)), 3)
                points.append((x, rng.uniform(2, 25) * (b - a)))
        cases.append(Case(tuple(patches), tuple(points)))
    return tuple(cases)


def random_member(seed):
    """A member, and the utilisation to which the referee is to load it."""
    rng = np.random.default_rng([1, seed])
    layout, span = pick(rng, LAYOUTS), round(rng.uniform(5, 16), 1)
    h = 10 * round(max(span * 100 / rng.uniform(8, 16), 40))
    supports, clamps = (0, span), ()
    length = span
    if layout == "continuous":
        spans = span * rng.uniform(0.7, 1.15, rng.integers(2, 4))
        spans = pick(rng, (spans, np.full(len(spans), span))).round(1)
        supports = (0, *np.cumsum(spans).round(1).tolist())
        length = supports[-1]
    elif layout == "end span":
        clamps = (span,)
    elif layout == "cantilever":
        length, supports, clamps = round(h / 1000 * rng.uniform(4, 7), 1), (0,), (0,)
    elif layout == "overhang":
        length = round(span * rng.uniform(1.15, 1.35), 1)
    bw = 10 * round(max(h * rng.uniform(0.03, 0.05), 25))
    cells = {"bw": bw, "h": h, "d": h - 65, "d_top": h - 55, "fck": pick(rng, (25, 30, 40, 50))}
    if rng.random() < 0.5:
        cells |= {"b": 3 * bw, "hf": round(max(0.15 * h, 120))}
    ends = ("start", "end", "both", "both") if length in supports else ("start",)
    if named := pick(rng, (None, "no", pick(rng, ends), pick(rng, ends), pick(rng, ends))):
        cells["direct_support"] = named
    beam = Beam(length, supports, cells | STEEL, (), clamps, pick(rng, MODELS), seed=seed)
    beam = add(replace(beam, cases=random_cases(rng, beam)), layout)

    prestressed = rng.random() < 0.25
    stirrups = rng.uniform(0.002, 0.005) * (prestressed or rng.random() < 0.85)
    if stirrups:
        beam = replace(beam, cells=beam.cells | {"Asw_s": round(1000 * stirrups * bw)})
    frame, x = Frame(beam), beam.stations(20)
    V, M = np.swapaxes([frame.forces(x, case) for case in beam.cases], 0, 1)
    scale = (0.7 + 550 * stirrups) * bw * cells["d"] / 1000 / np.abs(V).max()
    bars = {"As": bars_for(rng, scale * M.max(), cells)}
    bars["As_top"] = bars_for(rng, -scale * M.min(), cells)
    cases = tuple(case.times(scale) for case in beam.cases)
    beam = replace(beam, cells=beam.cells | bars, cases=cases)
    if rng.random() < 0.25:
        beam = haunched(rng, beam)
    if prestressed:
        beam = draped(rng, beam)
    beam = zoned(rng, beam)
    if any(case.points for case in cases):
        beam = add(beam, "point loads")
    if len(cases) > 1 and rng.random() < 0.5:
        beam = add(replace(beam, envelope=True), "envelope")
    # A false pass is likeliest just over the limit, and a false alarm just under 15 % to spare.
    failing = rng.random() < 0.6
    return beam, rng.uniform(1.02, 1.12) if failing else rng.uniform(0.6, 0.85)


def random_girder(seed):
    rng = np.random.default_rng([2, seed])
    span, count = rng.uniform(10, 30), pick(rng, (1, 1, 2, 2, 3))
    supports = (0, *np.cumsum((span * rng.uniform(0.7, 1, count)).round(1)).round(1).tolist())
    span = np.diff(supports).max()
    h, bw = 10 * round(max(span * 100 / rng.uniform(11, 16), 80)), 10 * int(rng.integers(35, 56))
    vehicle = pick(rng, ("hl-93", "hl-93", "lm1", "lm1", "type-3s2", "su5"))
    cells = {"bw": bw, "h": h, "d": h - 100, "d_top": h - 70, "b": 2000, "hf": 190}
    cells |= {"fck": pick(rng, (30, 35, 40, 50)), "hold_down": "yes"}
    g = round(25e-6 * (bw * h + (2000 - bw) * 190) + rng.uniform(1, 6), 1)
    df = round(rng.uniform(0.45, 0.85), 2)
    cells |= {"g": g, "g_surfacing": round(rng.uniform(1, 5), 1), "df_V": df}
    for column, value, chance in (
        ("df_M", round(df * rng.uniform(0.75, 1.05), 2), 0.5),
        ("bearing", 100 * int(rng.integers(2, 7)), 0.5),
        ("condition", pick(rng, (0.95, 0.85)), 0.15),
        ("direct_support", "no", 0.2),
    ):
        if rng.random() < chance:
            cells[column] = value
    point, lane = df * np.array(STAND_INS[vehicle])
    w = 1.3 * (g + 3) + lane
    sagging = (w * span**2 / 8 + point * span / 4.5) * (1 if count == 1 else 0.75)
    hogging = (w * span**2 / 9 + point * span / 8) * (count > 1)
    shear = w * span * (0.45 if count == 1 else 0.55) + point
    stirrups = rng.uniform(0.6, 1.3) * shear * 1e6 / (0.9 * cells["d"] * 435 * 2)
    cells |= {"As": bars_for(rng, sagging, cells), "As_top": bars_for(rng, hogging, cells)}
    cells["Asw_s"] = round(max(stirrups, 2 * bw))
    model = pick(rng, MODELS)
    if model == "aashto-lrfd":  # it scales the resistance under the real load, which no row gives
        cells.pop("condition", None)
    beam = Beam(supports[-1], supports, cells | STEEL, model=model, seed=seed)
    beam = add(replace(beam, vehicle=vehicle), "simple" if count == 1 else "continuous")
    if rng.random() < (0.1 if count == 1 else 0.35):
        beam = haunched(rng, beam)
    if rng.random() < 0.25:
        beam = draped(rng, beam)
    return zoned(rng, beam)
