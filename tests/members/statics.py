"""Beams solved by the textbook, and their forces in each program's layout. kN and m."""

import numpy as np
import pandas as pd

import shearcli

SECTION = {"bw": 300, "h": 600, "d": 550, "d_top": 540, "fck": 30, "As": 2400, "As_top": 1600}
STIRRUPS = {"Asw": 101, "s": 200, "fyw": 500}


def span(length, w=0, loads=(), ends=(0, 0), stations=9, member="B1", case="ULS"):
    """One span under a uniform load, point loads as (x, P), and end moments. V is dM/dx."""
    places = np.linspace(0, length, stations) if np.isscalar(stations) else stations
    start = w * length / 2 + sum(P * (1 - a / length) for a, P in loads)
    start += (ends[1] - ends[0]) / length
    rows = []
    for x in places:
        V = start - w * x - sum(P for a, P in loads if a < x - 1e-9)
        M = ends[0] + start * x - w * x**2 / 2 - sum(P * (x - a) for a, P in loads if a < x)
        rows.append((x, V, M))
        rows += [(x, V - P, M) for a, P in loads if abs(a - x) < 1e-9]
    table = pd.DataFrame(rows, columns=["x", "V_Ed", "M_Ed"], dtype=float).round(9)
    return table.assign(member=member, case=case)[["member", "x", "case", "V_Ed", "M_Ed"]]


def support_moments(lengths, loads):
    """Clapeyron's equations, for uniform loads on a prismatic beam."""
    n = len(lengths)
    matrix, right = np.eye(n + 1), np.zeros(n + 1)
    for i in range(1, n):
        a, b = lengths[i - 1 : i + 1]
        matrix[i, i - 1 : i + 2] = a, 2 * (a + b), b
        right[i] = -(loads[i - 1] * a**3 + loads[i] * b**3) / 4
    return np.linalg.solve(matrix, right)


def continuous(lengths, loads, names=None, **options):
    """A table with an element for each span."""
    moments = support_moments(lengths, loads)
    names = names or [f"B{n + 1}" for n in range(len(lengths))]
    return pd.concat(
        span(length, loads[i], ends=moments[i : i + 2], member=names[i], **options)
        for i, length in enumerate(lengths)
    ).reset_index(drop=True)


def envelope(*tables, case="ENV"):
    """The two rows of each station, for tables with the same stations."""
    forces = [name for name in tables[0] if name.endswith("_Ed")]
    values = np.array([table[forces] for table in tables])
    halves = []
    for word, extreme in (("max", values.max(axis=0)), ("min", values.min(axis=0))):
        halves.append(tables[0].assign(case=case, envelope=word))
        halves[-1][forces] = extreme
    return pd.concat(halves).reset_index(drop=True)


def schedule(*zones, **changes):
    """SECTION on member B1, and a row for each zone. None removes a value."""
    whole = {"member": "B1"} | SECTION | changes
    return pd.DataFrame([whole, *({"member": whole["member"]} | zone for zone in zones)])


def member(forces, *zones, options=None, **changes):
    return shearcli.assess(schedule(*zones, **changes), forces=forces, **options or {}).iloc[0]


def stations(forces, *zones, options=None, **changes):
    options = {"all_rows": True, "detail": True} | (options or {})
    return shearcli.assess(schedule(*zones, **changes), forces=forces, **options)


def by_hand(options=None, **row):
    """The result of an ordinary row, as an engineer would have prepared it."""
    section = {name: value for name, value in SECTION.items() if not name.endswith("_top")}
    return shearcli.assess(pd.DataFrame([section | row]), **options or {}).iloc[0]


def _each(table):
    filled = table.reindex(
        columns=[*["member", "x", "case", "V_Ed", "M_Ed", "N_Ed", "T_Ed", "envelope", "kind"]]
    )
    filled = filled.astype({"envelope": object, "kind": object})
    return filled.fillna({"N_Ed": 0, "T_Ed": 0, "envelope": "", "kind": "Combination"}).itertuples()


def _csi(r, force=1):
    """CSI's V2 is -dM/dx, and P is tension."""
    return [round(value / force, 4) for value in (-r.N_Ed, -r.V_Ed, 0, r.T_Ed, 0, r.M_Ed)]


def _step(r):
    return r.envelope.capitalize() or None


CSI = ["P", "V2", "V3", "T", "M2", "M3"]


def etabs(table):
    header = ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Step Type", "Station"]
    return [
        ["TABLE:  Element Forces - Beams"],
        header + CSI,
        [None] * 6 + ["m"] + ["tonf"] * 3 + ["tonf-m"] * 3,
        *(
            ["Story1", "B1", r.member, r.case, r.kind, _step(r), r.x, *_csi(r, 9.80665)]
            for r in _each(table)
        ),
    ]


def sap2000(table):
    return [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", "StepType", *CSI],
        ["Text", "m", "Text", "Text", "Text"] + ["KN"] * 3 + ["KN-m"] * 3,
        *([r.member, r.x, r.case, r.kind, _step(r), *_csi(r)] for r in _each(table)),
    ]


def csibridge(table, bridge="BOBJ1"):
    return [
        ["TABLE:  Bridge Object Girder Forces"],
        ["BridgeObj", "Girder", "Distance", "OutputCase", "CaseType", "StepType", *CSI],
        ["Text", "Text", "m", "Text", "Text", "Text"] + ["KN"] * 3 + ["KN-m"] * 3,
        *([bridge, r.member, r.x, r.case, r.kind, _step(r), *_csi(r)] for r in _each(table)),
    ]


def midas(table):
    """For five stations an element."""
    lengths, parts = table.groupby("member").x.max(), ["I[1]", "1/4", "2/4", "3/4", "J[2]"]
    forces = ["Axial (kN)", "Shear-y (kN)", "Shear-z (kN)"]
    moments = ["Torsion (kN*m)", "Moment-y (kN*m)", "Moment-z (kN*m)"]
    rows = [["Elem", "Load", "Part", *forces, *moments]]
    for r in _each(table):
        load = f"{r.case}({r.envelope})" if r.envelope else r.case
        part = parts[round(4 * r.x / lengths[r.member])]
        rows.append([r.member, load, part, -r.N_Ed, 0, -r.V_Ed, r.T_Ed, r.M_Ed, 0])
    return rows


def robot(table):
    """In French, with decimal commas."""
    header = [
        "Barre/Point (m)/Cas",
        "FX (kN)",
        "FY (kN)",
        "FZ (kN)",
        "MX (kNm)",
        "MY (kNm)",
        "MZ (kNm)",
    ]
    rows = [header]
    for r in _each(table):
        key = f"{r.member}/ {r.x:.2f}/ " + (f"{r.case} (C)" if r.kind == "Combination" else "1")
        forces = (f"{value:.3f}" for value in (r.N_Ed, 0, r.V_Ed, r.T_Ed, r.M_Ed, 0))
        rows.append([cell.replace(".", ",") for cell in (key, *forces)])
    return rows


def saf(table):
    header = [
        "Result on",
        "Member",
        "Result for",
        "Load case",
        "Load combination",
        "Section at [m]",
    ]
    rows = [[*header, "Index", "N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"]]
    for r in _each(table):
        names = (
            ["Load combination", None, r.case]
            if r.kind == "Combination"
            else ["Load case", r.case, None]
        )
        rows.append(
            ["On beam", r.member, *names, r.x, r.Index + 1, -r.N_Ed, 0, r.V_Ed, r.T_Ed, r.M_Ed, 0]
        )
    return rows
