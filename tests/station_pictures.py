"""Draws the beam of docs/stations.md from the rows that `shear` makes of it, as plain SVG."""

import io
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

import pandas as pd

from tests.files import ROOT, SHEAR
from tests.test_manual import BLOCK

WIDTH, LEFT, RIGHT = 760, 80, 690
INK, GREY, PALE = "#1f2328", "#6e7781", "#eef1f4"
BLUE, ORANGE, GREEN, RED = "#0b62c4", "#b85c00", "#1a7f37", "#c4232b"
FACES = {"sagging": BLUE, "hogging": ORANGE}
NAMES = {"x_m": "x", "V_Ed_kN": "V", "M_Ed_kNm": "M", "V_Rd_kN": "V_Rd", "a_used_mm": "a"}


def number(value, decimals=1):
    return f"{round(value, decimals) + 0:g}".replace("-", "−")


def assessed(schedule, table):
    with tempfile.TemporaryDirectory() as folder:
        schedule.to_csv(Path(folder, "beam.csv"), index=False)
        table.to_csv(Path(folder, "forces.csv"), index=False)
        command = [*SHEAR, "assess", f"{folder}/beam.csv", "--forces", f"{folder}/forces.csv"]
        printed = subprocess.check_output([*command, "--all-rows", "--detail"], cwd=ROOT)
    rows = pd.read_csv(io.BytesIO(printed)).rename(columns=NAMES)
    return rows.assign(other=rows.notes.str.contains("other-face", na=False))


class Beam:
    """The page's files, their `rows`, and the stations' `own` forces without a control section."""

    def __init__(self):
        blocks = BLOCK.findall((ROOT / "docs/stations.md").read_text())
        files = {n: pd.read_csv(io.StringIO(text)) for kind, n, text in blocks if kind == "csv"}
        schedule, table = files["beam.csv"], files["forces.csv"]
        self.whole, self.zone = schedule.iloc[0], schedule.iloc[1]
        self.table = table.rename(columns={"V_Ed": "V", "M_Ed": "M"})
        self.rows = assessed(schedule, table)
        self.own = assessed(schedule.drop(columns="direct_support"), table).query("not other")
        self.length, self.d = table.x.max(), self.whole.d / 1000
        self.load = (table.V_Ed[0] - table.V_Ed[1]) / table.x[1]
        self.reach = self.rows.query("other").iloc[-1]  # the station d beyond the contraflexure
        self.contraflexure = self.reach.x - self.d
        self.peak = self.own.loc[self.own.M.idxmax()]


class Drawing:
    """Places along the beam are in m, and heights in pixels."""

    def __init__(self, beam, height):
        self.beam, self.height, self.parts = beam, height, []

    def px(self, x):
        return round(LEFT + (RIGHT - LEFT) * x / self.beam.length, 1)

    def add(self, tag, content="", **attributes):
        words = (
            f'{key.replace("_", "-")}="{round(value, 1) if isinstance(value, float) else value}"'
            for key, value in attributes.items()
        )
        self.parts.append(
            f"<{tag} {' '.join(words)}" + (f">{content}</{tag}>" if content else "/>")
        )

    def text(self, x, y, words, colour=INK, anchor="middle", dx=0):
        self.add("text", words, x=self.px(x) + dx, y=y, fill=colour, text_anchor=anchor)

    def line(self, x1, y1, x2, y2, colour=GREY, **style):
        self.add("line", x1=self.px(x1), y1=y1, x2=self.px(x2), y2=y2, stroke=colour, **style)

    def guide(self, x, top, bottom, colour=GREY):
        self.line(x, top, x, bottom, colour, stroke_dasharray="4 3")

    def box(self, start, end, top, height, fill=PALE, **style):
        width = self.px(end) - self.px(start)
        self.add("rect", x=self.px(start), y=top, width=width, height=height, fill=fill, **style)

    def dot(self, x, y, colour=INK, r=3.5, fill=None):
        self.add("circle", cx=self.px(x), cy=y, r=r, fill=fill or colour, stroke=colour)

    def triangle(self, x, tip, base, half, fill):
        at = self.px(x)
        self.add("path", d=f"M{at} {tip}L{at - half:g} {base}h{2 * half}z", fill=fill)

    def arrow(self, x, top, tip, colour=GREY, size=3):
        self.line(x, top, x, tip - size, colour, stroke_width=size / 3)
        self.triangle(x, tip, tip - 2 * size, size, colour)

    def diagram(self, name, zero, scale, colour=INK):
        """Draws V or M, with sagging downwards. Returns the height of a value."""

        def y(value):
            return round(zero + scale * value * (1 if name == "M" else -1), 1)

        own = list(self.beam.own.itertuples())
        path = f"M{self.px(0)} {zero}V{y(getattr(own[0], name))}"
        for a, b in pairwise(own):
            half = (b.x - a.x) / 2  # V is the slope of M, which fixes each parabola
            bend = f"Q{self.px(a.x + half)} {y(a.M + a.V * half)} " if name == "M" else "L"
            path += f"{bend}{self.px(b.x)} {y(getattr(b, name))}"
        self.add("path", d=f"{path}V{zero}", fill=GREY, fill_opacity="0.12", stroke=colour)
        self.line(0, zero, self.beam.length, zero)
        self.text(0, zero + 4, {"V": "V, kN", "M": "M, kNm"}[name], GREY, "end", -12)
        return y

    def forces(self, rows, heights, colour=INK, r=3.5):
        for row in rows.itertuples():
            for name, y in heights.items():
                self.dot(row.x, y(getattr(row, name)), colour, r)

    def save(self, path):
        axis = self.height - 30
        self.line(0, axis, self.beam.length, axis)
        self.text(0, axis + 19, "x, m", GREY, "end", -12)
        for x in range(int(self.beam.length) + 1):
            self.line(x, axis, x, axis + 5)
            self.text(x, axis + 19, str(x), GREY)
        size = f'width="{WIDTH}" height="{self.height}"'
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {self.height}" '
            f'font-family="Helvetica, Arial, sans-serif" font-size="13">'
        )
        lines = [head, f'<rect {size} fill="#fff"/>', *self.parts, "</svg>\n"]
        path.write_text("\n".join(lines), encoding="utf-8")


def table(beam):
    g, length, boundary = Drawing(beam, 570), beam.length, beam.zone["from"]
    for n in range(33):
        g.arrow(length * n / 32, 50, 70)
    g.line(0, 50, length, 50)
    g.text(1.5, 42, f"{number(beam.load)} kN/m")
    before, after = beam.table[beam.table.x.duplicated(keep=False)].itertuples()
    g.arrow(before.x, 18, 70, INK, 6)
    g.text(before.x, 30, f"{number(before.V - after.V)} kN", anchor="start", dx=8)
    g.box(0, length, 70, 42, stroke=INK)
    g.box(length, length + 0.6, 70, 42, "none", stroke=GREY, stroke_dasharray="4 3")
    for start, end, row in ((0, boundary, beam.whole), (boundary, length, beam.zone)):
        spacing = int(row.stirrups.split("@")[1]) / 1000
        for n in range(int((end - start) / spacing) + 1):
            g.line(start + n * spacing, 74, start + n * spacing, 108)
        g.text((start + end) / 2, 130, row.stirrups)
    g.guide(boundary, 112, 136)
    for y, colour in ((75, ORANGE), (107, BLUE)):
        g.line(0, y, length, y, colour, stroke_width=2)
    g.text(0, 80, beam.whole.As_top, ORANGE, "end", -12)
    g.text(0, 110, beam.whole.As, BLUE, "end", -12)
    for x in (0, length):
        g.triangle(x, 112, 128, 9, INK)
    V, M = g.diagram("V", 220, 0.36), g.diagram("M", 460, 0.2)
    g.forces(beam.table, {"V": V, "M": M})
    for row in beam.table.itertuples():
        if row.Index == before.Index:
            g.text(row.x, V(row.V) + 9, number(row.V), anchor="start", dx=7)
        else:
            g.text(row.x, V(row.V) + (-9 if row.V > 0 else 19), number(row.V))
        if row.Index != after.Index:
            g.text(row.x, M(row.M) + (-9 if row.M <= 0 else 19), number(row.M), dx=-8 * (row.M < 0))
    return g


def added(beam):
    g = Drawing(beam, 440)
    V, M = g.diagram("V", 115, 0.36), g.diagram("M", 325, 0.2)
    g.forces(beam.table, {"V": V, "M": M}, GREY, 3)
    boundary = beam.own[beam.own.x == beam.zone["from"]].iloc[0]
    for row, words, colour, anchor, dx in (
        (beam.peak, "peak of the moment", GREEN, "end", -6),
        (beam.reach, "d from contraflexure", BLUE, "end", -6),
        (boundary, "zone boundary", ORANGE, "start", 6),
    ):
        g.guide(row.x, 16, 410, colour)
        g.text(row.x, 28, words, colour, anchor, dx)
        g.text(row.x, 45, f"x = {number(row.x, 3)} m", colour, anchor, dx)
        g.dot(row.x, V(row.V), colour, 5)
    g.text(beam.reach.x, V(beam.reach.V) + 20, number(beam.reach.V), BLUE, "end", -6)
    g.text(boundary.x, V(boundary.V) - 8, number(boundary.V), ORANGE, "start", 8)
    g.dot(beam.peak.x, M(beam.peak.M), GREEN, 5)
    g.text(beam.peak.x, M(beam.peak.M) + 20, number(beam.peak.M), GREEN, "end", -6)
    g.dot(boundary.x, M(boundary.M), ORANGE, 5)
    g.text(boundary.x, M(boundary.M) + 14, number(boundary.M), ORANGE, "start", 8)
    g.line(beam.contraflexure, 345, beam.reach.x, 345, BLUE)
    g.line(beam.contraflexure, 325, beam.contraflexure, 350, BLUE)
    g.text(beam.contraflexure + beam.d / 2, 361, "d", BLUE)
    g.dot(0.1, 200, GREY, 3)
    g.text(0.1, 204, "station of the table", GREY, "start", 10)
    return g


def face(beam):
    g, zero = Drawing(beam, 410), beam.contraflexure
    g.box(zero - beam.d, zero + beam.d, 36, 214, "#fff3c4")
    g.text(zero, 28, "both faces, within d")
    g.diagram("M", 125, 0.2)
    g.guide(zero, 36, 250)
    g.text(zero - beam.d, 112, f"M = 0 at {number(zero, 3)} m", anchor="end", dx=-6)
    for name, y, start, end, middle, bars, words in (
        ("sagging", 205, 0, zero + beam.d, 1.4, beam.whole.As, "as drawn"),
        ("hogging", 232, zero - beam.d, beam.length, 6.1, beam.whole.As_top, "turned over"),
    ):
        colour = FACES[name]
        g.text(0, y + 4, name, colour, "end", -12)
        g.line(start, y, end, y, colour, stroke_width=2)
        for row in beam.rows[beam.rows.face == name].itertuples():
            g.dot(row.x, y, colour, 4.5, "#fff" if row.other else None)
        g.box(middle - 0.38, middle + 0.38, 272, 90, stroke=INK)
        g.box(middle - 0.37, middle + 0.37, 273, 24, GREY, fill_opacity="0.45")
        count = int(bars.split("Ø")[0])
        for n in range(count):
            g.dot(middle - 0.27 + 0.54 * n / (count - 1), 352, colour, 3)
        g.text(middle + 0.5, 290, "compressed", GREY, "start")
        g.text(middle + 0.5, 323, words, INK, "start")
        g.text(middle + 0.5, 356, f"{bars} in tension", colour, "start")
    g.dot(0.1, 50, INK, 4.5, "#fff")
    g.text(0.1, 54, "a row for the other face", INK, "start", 10)
    g.dot(0.1, 30, INK, 4.5)
    g.text(0.1, 34, "a row for the station's own face", INK, "start", 10)
    return g


def regions(beam):
    g, own = Drawing(beam, 480), beam.own
    limits = pairwise([0, beam.peak.x, beam.contraflexure, beam.length])
    parts = list(zip(limits, (GREEN, BLUE, ORANGE), strict=True))
    for (start, end), colour in parts:
        g.box(start, end, 12, 432, colour, fill_opacity="0.08")
    V, M = g.diagram("V", 145, 0.34), g.diagram("M", 370, 0.19)
    g.forces(own, {"V": V, "M": M}, GREY, 2.5)
    for n, ((start, end), colour) in enumerate(parts, 1):
        rows, middle = own[own.x.between(start, end)], (start + end) / 2
        shear, moment = (rows.loc[rows[name].abs().idxmax()] for name in "VM")
        if n == 2:  # its larger stretch ends at the point of contraflexure
            shear = shear.copy()
            shear["x"], shear["V"] = end, shear.V - beam.load * (end - shear.x)
        ratio = f"{number(abs(moment.M))}/{number(round(abs(shear.V)))}"
        g.text(middle, 32, f"region {n}", colour)
        g.text(middle, 50, f"a = {ratio}", colour)
        g.text(middle, 67, f"= {rows.a.iloc[-2] / 1000:.3f} m", colour)
        g.dot(shear.x, V(shear.V), colour, 5)
        g.text(shear.x, V(shear.V) - 5, number(round(shear.V)), colour, "start", 8)
        side = -1 if n == 1 else 1
        g.dot(moment.x + 0.06 * side * (n < 3), M(moment.M), colour, 5)
        g.text(moment.x, M(moment.M) + 18, number(moment.M), colour, dx=25 * side)
    return g


def control(beam):
    g = Drawing(beam, 340)
    V = g.diagram("V", 140, 0.55, GREY)
    for at, way, anchor in ((0, 1, "start"), (-1, -1, "end")):
        own, row = beam.own.iloc[at], beam.rows.iloc[at]
        x = own.x + (own.V - row.V) / beam.load
        corners = f"M{g.px(own.x)} {V(own.V)}V{V(row.V)}H{g.px(x)}z"
        g.add("path", d=corners, fill=RED, fill_opacity="0.3")
        g.guide(x, 16, 310, RED)
        g.text(x, 28, "control section", RED, anchor, 6 * way)
        g.text(x, 45, f"x = {number(x)} m", RED, anchor, 6 * way)
        g.line(own.x, V(row.V), x, V(row.V), RED, stroke_width=2)
        g.dot(own.x, V(own.V), GREY, fill="#fff")
        g.dot(own.x, V(row.V), RED, 4.5)
        outside = "end" if way > 0 else "start"
        g.text(own.x, V(own.V) + 4 - 4 * way, number(own.V), GREY, outside, -10 * way)
        g.text(own.x, V(row.V) + 4 + 2 * way, number(row.V), RED, outside, -10 * way)
        g.triangle(own.x, 140, 154, 8, INK)
    g.dot(1, 240, RED, 4.5)
    g.text(1, 244, "the shear that is checked", RED, "start", 10)
    g.dot(1, 262, GREY, fill="#fff")
    g.text(1, 266, "the station's own shear, for crushing", GREY, "start", 10)
    return g


def verdict(beam):
    g, rows = Drawing(beam, 360), beam.rows

    def y(shear):
        return round(330 - 0.92 * abs(shear), 1)

    for level in (100, 200, 300):
        g.line(0, y(level), beam.length, y(level), PALE)
        g.text(0, y(level) + 4, f"{level} kN", GREY, "end", -12)
    for name, colour in FACES.items():
        mine = rows[rows.face == name]
        points = " ".join(f"{g.px(row.x)},{y(row.V_Rd)}" for row in mine.itertuples())
        g.add("polyline", points=points, fill="none", stroke=colour, stroke_width=2)
        end = mine.iloc[0 if name == "sagging" else -1]
        anchor = "start" if name == "sagging" else "end"
        g.text(end.x, y(end.V_Rd) - 8, f"V_Rd, {name}", colour, anchor)
    for row in rows.itertuples():
        g.line(row.x, y(0), row.x, y(row.V))
    for row in rows.itertuples():
        g.dot(row.x, y(row.V))
    g.text(0, y(rows.V[0]) - 10, "|V| checked", INK, "start")
    worst = rows.loc[rows.utilisation.idxmax()]
    g.dot(worst.x, y(worst.V), RED, 5.5)
    g.line(worst.x, y(worst.V), worst.x - 1.4, 100, RED)
    ratio = f"{abs(worst.V):.1f}/{worst.V_Rd:.1f} = {worst.utilisation:.3f}"
    g.text(worst.x - 1.4, 76, f"governs: x = {number(worst.x, 3)} m, {worst.face}", RED)
    g.text(worst.x - 1.4, 93, ratio, RED)
    return g


def draw(folder):
    beam = Beam()
    for picture in (table, added, face, regions, control, verdict):
        picture(beam).save(folder / f"stations-{picture.__name__}.svg")
