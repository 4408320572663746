"""The charts along a member or a girder: its envelopes, its vehicle and its rating factors."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array
from shearcli.beams.units import output_unit
from shearcli.commands.explain_member import MemberSheet
from shearcli.commands.rate.sheet import GirderView
from shearcli.run.run import Run
from shearcli.write.documents.blocks import Figure, own
from shearcli.write.documents.drawings import Scale, ticks
from shearcli.write.documents.figures import drawn

TOP, BOTTOM = 18, 150
HIGHEST_SHOWN = 3  # times the larger of the lowest factor and the pass mark
Height = Callable[[float], float]


class _Along:
    """Charts of one envelope, with dashed lines at `dividers` and a dot at `station`. In mm."""

    def __init__(self, run: Run, envelope: pl.DataFrame, dividers: Array, station: float) -> None:
        self.table, self.dividers, self.station = envelope, dividers, station
        self.system, self.length = run.options.units, output_unit("m", run.options.units)
        self.places = envelope["x"].to_numpy()
        self._scale = Scale(float(self.places[-1] - self.places[0]), 52, 708)

    def x(self, place: float) -> float:
        return self._scale(place - self.places[0])

    def _chart(
        self, title: str, low: float, high: float, *, down: bool = False
    ) -> tuple[dict[str, Any], Height]:
        step = ticks(high - low, 6)[1]
        values = np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1) * step
        scale = Scale(
            float(values[-1] - values[0]) or 1, *((TOP, BOTTOM) if down else (BOTTOM, TOP))
        )

        def y(value: float) -> float:
            return scale(value - values[0])

        start, end = self.places[[0, -1]] / self.length.factor
        apart = ticks(end - start, 10)[1]
        marks = np.arange(math.ceil(start / apart), math.floor(end / apart + 1e-6) + 1) * apart
        shape = {
            "title": f"{title}, against x in {self.length.name}",
            "up": [(y(value), round(value, 9) + 0.0) for value in values],
            "across": [(self.x(mark * self.length.factor), round(mark, 6)) for mark in marks],
            "dividers": list(map(self.x, self.dividers)),
        }
        return shape | dict.fromkeys(("envelope", "curve", "mark")), y

    def _line(self, places: Array, values: Array, y: Height) -> str:
        """A path with a gap wherever a value is missing."""
        known = ~np.isnan(values)
        moves = np.where(np.append(False, known[:-1]), "L", "M")
        points = zip(moves[known], places[known], values[known], strict=True)
        return "".join(f"{move}{self.x(x)},{y(value)}" for move, x, value in points)

    def envelope(self, force: str, caption: str, dot: float | None = None) -> list[Figure]:
        """The envelope of V or M with its resistance; none if no resistance is known."""
        unit = output_unit("kN" if force == "V" else "kNm", self.system)
        limits = (pl.col("V_Rd"), -pl.col("V_Rd").alias("low")) if force == "V" else ["^M_Rd_.*$"]
        columns = self.table.select(f"{force}_max", f"{force}_min", *limits).cast(pl.Float64)
        high, low, upper, lower = values = columns.to_numpy().T / unit.factor
        if force == "M" and np.isnan([upper, lower]).all():
            return []
        title = (
            f"Shear in {unit.name}" if force == "V" else f"Moment in {unit.name}, sagging downwards"
        )
        extremes = np.nanmin(values, initial=0), np.nanmax(values, initial=0)
        shape, y = self._chart(title, *extremes, down=force == "M")
        outline = np.concatenate([np.maximum(high, 0), np.minimum(low, 0)[::-1]])
        shape["envelope"] = self._line(np.append(self.places, self.places[::-1]), outline, y) + "Z"
        shape["resistance"] = self._line(self.places, upper, y) + self._line(self.places, lower, y)
        shape["mark"] = None if dot is None else (self.x(self.station), y(dot / unit.factor))
        return [Figure(drawn("along_figure", shape), own(caption))]

    def factors(self, lowest: float, mark: float) -> Figure:
        factors = self.table["factor"].to_numpy()
        most = min(HIGHEST_SHOWN * max(lowest, mark), max(factors.max(), 1.2 * mark))
        shape, y = self._chart("Rating factor", 0, most)
        top = shape["up"][-1][1]
        shape["curve"] = self._line(self.places, np.minimum(factors, top), y)
        shape["resistance"], shape["mark"] = f"M52,{y(mark)}H708", (self.x(self.station), y(lowest))
        cut = f" Factors above {top:g} are drawn at {top:g}." * bool(factors.max() > top)
        caption = f"The factor at each station, and the pass mark (red).{cut}"
        return Figure(drawn("along_figure", shape), caption)

    def girder(self, view: GirderView) -> Figure:
        force, length, supports, x = (
            output_unit("kN", self.system),
            self.length,
            view.supports,
            self.x,
        )
        middles, spans = (supports[1:] + supports[:-1]) / 2, np.diff(supports) / length.factor
        axles: list[tuple[float, int, str]] = []
        for place, load in view.axles:
            # Axles that stand close take turns at two heights, so that their loads can be read.
            raised = axles and x(place) - axles[-1][0] < 24 and axles[-1][1] != 22
            axles.append((x(place), 22 if raised else 40, f"{load / force.factor:.3g}"))
        labels = [
            (x(m), f"{span:.4g} {length.name}") for m, span in zip(middles, spans, strict=True)
        ]
        shape = {
            "supports": list(map(x, supports)),
            "spans": labels if len(labels) <= 12 else [],
            "axles": axles,
            "lane": [(x(start), x(end)) for start, end in view.lane],
            "station": x(self.station),
            "anchor": "middle" if x(self.station) < 670 else "end",
            "place": f"x = {self.station / length.factor:.2f} {length.name}",
        }
        lane = " The band is the lane load." * bool(view.lane)
        caption = f"The vehicle in its governing position. Axles are in {force.name}, unfactored."
        return Figure(drawn("girder_figure", shape), caption + lane)


def member_figure(run: Run, member: MemberSheet) -> Figure:
    """The envelope of a member's shear against V_Rd, with its zones and its governing section."""
    zones = " Dashed lines part the zones." * bool(len(member.zones))
    caption = (
        "The envelope of the shear checked (shaded), with the force table's sign, and V_Rd under "
        f"the case that uses each station most (red).{zones} The dot is the section that "
        "governs."
    )
    along = _Along(run, member.envelope, member.zones, member.at["x"])
    return along.envelope("V", caption, member.shear)[0]


def girder_figures(run: Run, view: GirderView, row: dict[str, Any]) -> list[Figure]:
    """The girder of a row of ratings under its vehicle, its envelopes, and the factor along it."""
    station = row["x"] * output_unit("m", run.options.units).factor
    along = _Along(run, view.envelope, view.supports[1:-1], station)
    shear = "The envelope of the shear checked at the rating factor (shaded), and V_Rd (red)."
    return [
        along.girder(view),
        *along.envelope("V", f"{shear} That starts at the control sections."),
        *along.envelope("M", "The envelope at the rating factor (shaded), and M_Rd (red)."),
        along.factors(row["rating_factor"], run.options.min_rating),
    ]
