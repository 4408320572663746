"""The geometry of the report's drawings, in SVG coordinates. The templates draw it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from shearcli.beams import Feature, Member, Symbol
from shearcli.beams.units import output_unit
from shearcli.commands.explain import Sheet, resistance_curve
from shearcli.models.loa.chord import Chord
from shearcli.run.run import Run

WIDTH, HEIGHT = 300, 210


def ticks(top: float, most: int = 5) -> list[float]:
    """Round values from 0 to at least `top`."""
    top = top if top > 0 else 1
    power = 10.0 ** math.floor(math.log10(top / most))
    step = next(size * power for size in (1, 2, 5, 10) if size * power * most >= top)
    return [round(index * step, 10) for index in range(math.ceil(top / step - 1e-9) + 1)]


@dataclass(frozen=True)
class Scale:
    """Turns a value from 0 to `top` into a coordinate from `start` to `end`."""

    top: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * value / self.top, 1)


def section(run: Run, sheet: Sheet) -> dict[str, Any]:
    """The outline as it was entered, with the compressed face on top."""
    m = Member(sheet.batch.beams, run.basis, frozenset({Feature.PRESTRESS}))
    unit, slab = output_unit("mm", run.options.units), bool(m.beams.given("c1")[0])
    with np.errstate(all="ignore"):
        modelled = next((v for s in ("x", "d_NA") if np.isfinite(v := sheet.outcome[s][0])), None)
        axis = modelled or (sheet.outcome[Symbol.xi] * m.d if slab else Chord(m).x)[0]
    sizes = (m.bw, m.b, m.hf, m.b_tens, m.h_tens, m.h, m.ds, m.dp, m.beams["c1"])
    bw, b, hf, bt, ht, h, d, dp, c1 = (float(size[0]) for size in sizes)
    if slab:
        bw = b = bt = 5 * d
    known = not math.isnan(h)
    h = h if known else 1.1 * np.fmax(d, dp)
    scale = min(150 / max(b, bt), 160 / h)
    # An L has its flange on one side of the web.
    shift = (b - bw) / 2 if m.beams.chose("shape", "L")[0] else 0
    top, middle = (HEIGHT - h * scale) / 2, 135 - shift * scale

    def x(offset: float) -> float:
        return round(middle + offset * scale, 1)

    def y(depth: float) -> float:
        return round(top + depth * scale, 1)

    def label(name: str, value: float) -> tuple[str, str]:
        return name, f"{value / unit.factor:.{0 if unit.name == 'mm' else 1}f}"

    def side(sign: int) -> list[tuple[float, float]]:
        flange, web, foot = shift + sign * b / 2, sign * bw / 2, sign * bt / 2
        return [(flange, 0), (flange, hf), (web, hf), (web, h - ht), (foot, h - ht), (foot, h)]

    depths = [(y(d), label("d", d))] + ([(y(axis), label("x", axis))] if axis > 0 else [])
    if len(depths) == 2 and depths[0][0] - depths[1][0] < 11:
        depths[1] = (depths[0][0] - 11, depths[1][1])
    return {
        "outline": " ".join(f"{x(a)},{y(c)}" for a, c in side(1) + side(-1)[::-1]),
        "left": min(x(shift - b / 2), x(-bt / 2)),
        "right": max(x(shift + b / 2), x(bt / 2)),
        "middle": x(0),
        "top": y(0),
        "bottom": y(h),
        "axis": y(axis) if axis > 0 else None,
        "axis_is_own": modelled is not None or slab,
        "bars": [(x(k * bt * 0.3), y(d)) for k in (-1, 0, 1)] if slab or m.has_bars[0] else [],
        "tendon": (x(0), y(dp)) if m.beams.given("Ap", "P")[0] and dp > 0 else None,
        "stirrup": (x(-0.4 * bw), y(h - d) if known else y(0.08 * h), 0.8 * bw * scale, y(d) + 3)
        if not slab and m.Asw_s[0] > 0
        else None,
        "depths": depths,
        "height": label("h", h) if known else None,
        "above": label("c_1", c1) if slab else label("b", b) if b > bw else None,
        "below": None if slab else label("b_w", bw),
        "unit": unit.name,
    }


def curve(run: Run, sheet: Sheet) -> dict[str, Any] | None:
    """V_Rd against a/d, with the beam marked."""
    unit = output_unit("kN", run.options.units)
    ratios, resistances = resistance_curve(run, sheet)
    if np.isnan(resistances).all():
        return None
    resistances = resistances / unit.factor
    ratio_drawn = sheet.slenderness
    load = abs(sheet.result["V_Ed"] or 0)
    across = ticks(float(ratios[-1]), 8)
    up = ticks(1.05 * max(float(np.nanmax(resistances)), load, sheet.result["V_Rd"]))
    x, y = Scale(across[-1], 44, WIDTH - 10), Scale(up[-1], HEIGHT - 30, 18)
    path, drawing = [], False
    for ratio, value in zip(ratios, resistances, strict=True):
        if not np.isnan(value):
            path.append(f"{'L' if drawing else 'M'}{x(ratio)},{y(value)}")
        drawing = not np.isnan(value)
    return {
        "path": "".join(path),
        "x": x,
        "y": y,
        "across": across,
        "up": up,
        "load": load,
        "beam": (x(ratio_drawn), y(sheet.result["V_Rd"])) if ratio_drawn > 0 else None,
        "unit": unit.name,
    }
