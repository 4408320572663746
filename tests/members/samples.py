"""Writes the invented force tables in samples/members: python -m tests.members.samples."""

import csv

import numpy as np
import pandas as pd
from openpyxl import Workbook

from tests.files import SAMPLES
from tests.members.statics import continuous, csibridge, envelope, etabs, span, support_moments

FOLDER = SAMPLES / "members"


def building():
    """Two floors of three-span beams, and a balcony."""
    lengths, parts, sections = [6, 7.2, 6], [], []
    for first, dead, live in ((101, 30, 18), (104, 16, 9), (201, 24, 6), (204, 13, 3)):
        names = [str(first + n) for n in range(3)]
        sections += [[name, "B30x60" if dead > 20 else "B25x50"] for name in names]
        cases = {"Dead": [dead] * 3, "Live": [live] * 3}
        for case, loaded in {
            "ULS all": (1, 1, 1),
            "ULS 1+2": (1, 1, 0),
            "ULS 1+3": (1, 0, 1),
        }.items():
            cases[case] = [1.35 * dead + 1.5 * live * on for on in loaded]
        for case, loads in cases.items():
            kind = "Combination" if case.startswith("ULS") else "LinStatic"
            table = continuous(lengths, loads, names, case=case, stations=13)
            parts.append(table.assign(kind=kind, N_Ed=-1.5, T_Ed=0.4))
    for case in cases:
        w = {"Dead": 22, "Live": 16, "ULS all": 53.7}.get(case, 29.7)
        balcony = span(2.5, w, ends=(-w * 2.5**2 / 2, 0), member="107", case=case, stations=6)
        parts.append(balcony.assign(kind="Combination" if case.startswith("ULS") else "LinStatic"))
    book = Workbook()
    book.active.title = "Element Forces - Beams"
    for row in etabs(pd.concat(parts)):
        book.active.append(row)
    assigns = book.create_sheet("Frame Assigns - Sect Prop")
    title, header = (
        ["TABLE:  Frame Assignments - Section Properties"],
        ["UniqueName", "Section Property"],
    )
    for row in (title, header, [], *sections, ["107", "B25x50"]):
        assigns.append(row)
    book.save(FOLDER / "building-etabs.xlsx")


def bridge():
    """Girders over 18 + 24 + 18 m, under permanent load and every pattern of a lane load."""
    lengths, halves = [18, 24, 18], []
    for name, dead, live in (("Exterior Girder", 38, 24), ("Interior Girder", 34, 30)):
        patterns = []
        for loaded in np.ndindex(2, 2, 2):
            loads = [1.35 * (dead + live * on) for on in loaded]
            moments, spans = support_moments(lengths, loads), []
            for i, length in enumerate(lengths):
                one = span(length, loads[i], ends=moments[i : i + 2], stations=13, member=name)
                spans.append(one.assign(x=one.x + sum(lengths[:i])))
            patterns.append(pd.concat(spans).reset_index(drop=True))
        halves.append(envelope(*patterns, case="ULS"))
    with (FOLDER / "bridge-csibridge.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(csibridge(pd.concat(halves), "Creek"))


if __name__ == "__main__":
    building()
    bridge()
