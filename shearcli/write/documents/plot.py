"""The picture of `shear validate`: test against prediction, and the ratio against the inputs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import BinaryIO

import numpy as np
import polars as pl

from shearcli.beams import Array
from shearcli.beams.units import output_unit
from shearcli.write.documents.drawings import ticks
from shearcli.write.text import printable

WIDTH, CELL_WIDTH, CELL_HEIGHT, LEGEND_LINE = 1210, 400, 350, 22  # in pixels
PANEL_WIDTH, PANEL_HEIGHT = 322, 286
MOST_DOTS = 5000  # of a model in a panel; beyond that, dots that nearly coincide are drawn once
_FONTS = "Libertinus Serif, Cambria, Georgia, serif"  # the first comes with Typst
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# A circle, a square, a triangle, a diamond and a triangle on its tip, each about its centre.
_MARKERS = (
    "m-2.4,0a2.4,2.4 0 1 0 4.8,0a2.4,2.4 0 1 0-4.8,0",
    "m-2.1-2.1h4.2v4.2h-4.2z",
    "m0-2.8l2.7,4.8h-5.4z",
    "m0-3l3,3-3,3-3-3z",
    "m0,2.8l2.7-4.8h-5.4z",
)


def _symbol(letter: str, subscript: str, then: str = "") -> str:
    lowered = f'<tspan dy="4" font-size="12">{subscript}</tspan>'
    return f'<tspan font-style="italic">{letter}</tspan>{lowered}<tspan dy="-4">{then}</tspan>'


_RATIO = _symbol("V", "test", "/") + _symbol("V", "Rd")


@dataclass(frozen=True)
class _Axis:
    """A title, a range, and the round values that are marked on it."""

    title: str
    low: float
    high: float
    marks: list[float]
    logarithmic: bool = False

    def share(self, values: Array) -> Array:
        """How far along the axis each value lies, from 0 to 1."""
        if self.logarithmic:
            return np.asarray(np.log(values / self.low) / math.log(self.high / self.low))
        return (values - self.low) / (self.high - self.low)


def _linear(title: str, values: Array, *also: float) -> _Axis:
    """An axis that holds the values and `also`, with a margin on each side but none below 0."""
    known = np.append(values[np.isfinite(values)], also)
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    margin = 0.05 * max(high - low, 0.1 * abs(high)) or 1
    low, high = max(low - margin, min(low, 0)), high + margin
    step = ticks(high - low, 8)[1]
    steps = range(math.ceil(low / step), math.floor(high / step) + 1)
    return _Axis(title, low, high, [round(step * each, 10) for each in steps])


def _logarithmic(title: str, values: Array) -> _Axis:
    known = values[np.isfinite(values) & (values > 0)]
    low, high = (known.min() / 1.3, known.max() * 1.3) if known.size else (10, 1000)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    for leads in ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 4, 5, 6, 8)):
        marks = [v for power in powers for lead in leads if low <= (v := lead * 10**power) <= high]
        if len(marks) >= 4:
            break
    return _Axis(title, low, high, marks, logarithmic=True)


@dataclass(frozen=True)
class _Panel:
    """One chart, drawn with the origin at its top left corner."""

    across: _Axis
    up: _Axis

    def _places(self, x: Array, y: Array) -> Array:
        with np.errstate(all="ignore"):
            shares = np.column_stack([self.across.share(x), 1 - self.up.share(y)])
        return np.round(shares[np.isfinite(shares).all(axis=1)] * (PANEL_WIDTH, PANEL_HEIGHT), 1)

    def frame(self) -> Iterator[str]:
        """The grid, the axes and their labels."""
        for mark in self.across.marks:
            x = PANEL_WIDTH * self.across.share(np.array(mark))
            yield f'<path d="M{x:.1f},0V{PANEL_HEIGHT + 4}" stroke="#e5e5e5"/>'
            yield f'<text x="{x:.1f}" y="{PANEL_HEIGHT + 19}">{mark:g}</text>'
        for mark in self.up.marks:
            y = PANEL_HEIGHT * (1 - self.up.share(np.array(mark)))
            yield f'<path d="M-4,{y:.1f}H{PANEL_WIDTH}" stroke="#e5e5e5"/>'
            yield f'<text x="-7" y="{y + 5:.1f}" text-anchor="end">{mark:g}</text>'
        yield f'<path d="M0,0V{PANEL_HEIGHT}H{PANEL_WIDTH}" fill="none" stroke="black"/>'
        yield f'<text x="{PANEL_WIDTH / 2}" y="{PANEL_HEIGHT + 41}">{self.across.title}</text>'
        upright = f"translate(-50,{PANEL_HEIGHT / 2})rotate(-90)"
        yield f'<text transform="{upright}">{self.up.title}</text>'

    def dots(self, x: Array, y: Array, index: int) -> str:
        """A marker for each test that has both values."""
        places = self._places(x, y)
        if len(places) > MOST_DOTS:
            places = np.unique(np.round(places / 2) * 2, axis=0)
        colour, marker = _style(index)
        dots = "".join(f'<path d="M{x:g},{y:g}{marker}"/>' for x, y in places)
        return f'<g class="tests" fill="{colour}" fill-opacity="0.5">{dots}</g>'

    def line(self, x: Array, y: Array, colour: str = "black", width: float = 1) -> str:
        """A line through the points."""
        points = " ".join(dict.fromkeys(f"{x:g},{y:g}" for x, y in self._places(x, y)))
        return f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _style(index: int) -> tuple[str, str]:
    return _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]


def _values(rows: pl.DataFrame, name: str) -> Array:
    return rows[name].cast(pl.Float64).to_numpy()


def _forces(points: pl.DataFrame, models: list[pl.DataFrame], unit: str) -> Iterator[str]:
    both = np.append(_values(points, "V_Rd"), _values(points, "V_test"))
    panel = _Panel(*(_logarithmic(_symbol("V", s, f" ({unit})"), both) for s in ("Rd", "test")))
    yield from panel.frame()
    for index, rows in enumerate(models):
        yield panel.dots(_values(rows, "V_Rd"), _values(rows, "V_test"), index)
    ends = np.array([panel.up.low, panel.up.high])
    yield panel.line(ends, ends)


def _spread(points: pl.DataFrame, models: list[pl.DataFrame]) -> Iterator[str]:
    shares = _Axis("share of tests below", 0, 1, ticks(1))
    panel = _Panel(_linear(_RATIO, _values(points, "ratio"), 1), shares)
    yield from panel.frame()
    for index, rows in enumerate(models):
        ratios = np.sort(_values(rows, "ratio")).repeat(2)
        below = np.linspace(0, 1, rows.height + 1).repeat(2)[1:-1]
        yield panel.line(ratios, below, _style(index)[0], 2)
    yield panel.line(np.ones(2), np.array([0.0, 1.0]))


def _trend(points: pl.DataFrame, models: list[pl.DataFrame], key: str, title: str) -> Iterator[str]:
    ratios = _linear(_RATIO, _values(points, "ratio"), 0, 1)
    panel = _Panel(_linear(title, _values(points, key)), ratios)
    yield from panel.frame()
    for index, rows in enumerate(models):
        yield panel.dots(_values(rows, key), _values(rows, "ratio"), index)
    yield panel.line(np.array([panel.across.low, panel.across.high]), np.ones(2))


def _legend(models: list[pl.DataFrame]) -> Iterator[str]:
    for index, rows in enumerate(models):
        ratio, (colour, marker) = _values(rows, "ratio"), _style(index)
        name = printable(rows["model"][0])
        cov = ratio.std(ddof=1) / ratio.mean() if len(ratio) > 1 else 0
        label = f"{name}: n {len(ratio)}, mean {ratio.mean():.2f}, CoV {cov:.1%}"
        x, y = 50 + index % 3 * CELL_WIDTH, 18 + index // 3 * LEGEND_LINE
        yield f'<path transform="translate({x},{y})scale(2.2)" d="M0,0{marker}" fill="{colour}"/>'
        yield f'<text x="{x + 14}" y="{y + 5}" text-anchor="start">{escape(label)}</text>'


def _svg(points: pl.DataFrame, system: str) -> str:
    force, length, stress = (output_unit(unit, system) for unit in ("kN", "mm", "MPa"))
    points = points.drop_nulls("ratio").with_columns(
        pl.col("V_Rd", "V_test") / force.factor,
        pl.col("d") / length.factor,
        pl.col("fc") / stress.factor,
    )
    models = points.partition_by("model", maintain_order=True)
    panels = (
        _forces(points, models, force.name),
        _trend(points, models, "d", f'<tspan font-style="italic">d</tspan> ({length.name})'),
        _trend(points, models, "a_d", '<tspan font-style="italic">a/d</tspan>'),
        _spread(points, models),
        _trend(points, models, "fc", _symbol("f", "c", f" ({stress.name})")),
        _trend(points, models, "rho", _symbol("ρ", "l", " (%)")),
    )
    top = 20 + LEGEND_LINE * math.ceil(len(models) / 3)
    height = top + 2 * CELL_HEIGHT - 10
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="{_FONTS}" font-size="16" '
        'text-anchor="middle">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        *_legend(models),
    ]
    for index, panel in enumerate(panels):
        corner = f"{70 + index % 3 * CELL_WIDTH},{top + index // 3 * CELL_HEIGHT}"
        lines += [f'<g class="panel" transform="translate({corner})">', *panel, "</g>"]
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *lines, "</svg>\n"])


def _png(svg: str) -> bytes:
    import typst

    page = f"""#set page(width: auto, height: auto, margin: 0pt)
        #image(bytes(sys.inputs.svg), format: "svg", width: {WIDTH}pt)"""
    picture = typst.compile(
        page.encode(), format="png", ppi=72, sys_inputs={"svg": svg}, ignore_system_fonts=True
    )
    assert isinstance(picture, bytes)
    return picture


def write_plot(file: BinaryIO, kind: str, points: pl.DataFrame, system: str) -> None:
    """Draws six panels that compare tests with the models, and writes them as "svg" or "png".

    `points` has a row for each test and model, with V_test and V_Rd in N, their ratio, and d (mm),
    a_d, fc (MPa) and rho (%).
    """
    svg = _svg(points, system)
    file.write(_png(svg) if kind == "png" else svg.encode())
