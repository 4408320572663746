"""A station, a face and its forces as an ordinary row, and the assessment of such rows."""

import warnings

import numpy as np
import pandas as pd

import shearcli
from tests.referee.beams import HAIR, LOSSES

CHECKS = ("shear", "crushing", "bending", "tie")
ALL_CHECKS = np.array([True, False, True, True])  # V_Rd already covers crushing
SAME_ON_BOTH_FACES = ("bw", "h", "Asw_s", "fck", "fy", "fyw", "P", "fp", "fpu", *LOSSES)
TURNED = {"b": "b_tens", "hf": "h_tens", "b_tens": "b", "h_tens": "hf", "d": "d_top"}
NO_RELIEF = 1e6  # kNm: a peak moment that cannot limit the tie


def curtailments(beam):
    """(column, start, end, area): the lesser bars count for a further d into the greater."""
    found = []
    for bars, depth in (("As", "d"), ("As_top", "d_top")):
        for x in beam.boundaries(bars):
            before, after = beam.value(bars, np.array([x - HAIR, x + HAIR]))
            if 0 < x < beam.length and before != after:
                d = float(beam.value(depth, x)) / 1000
                found.append(
                    (bars, x, x + d, before) if before < after else (bars, x - d, x, after)
                )
    return found


def curtailment_ends(beam):
    return [x for _, start, end, _ in curtailments(beam) for x in (start, end)]


def largest_depth(beam, x):
    """The depth to the bars of the deeper face, in m."""
    return np.fmax(beam.value("d", x), beam.value("d_top", x)) / 1000


def control_distance(beam, x, face):
    """From a support to its control section, in m."""
    d, h = beam.value("d" if face > 0 else "d_top", x), beam.value("h", x)
    prestress = beam.cells.get("P", 0) * 1000 / beam.gross(x)[0]
    if beam.model.startswith("loa"):
        d = d * (1 + 0.4 * prestress / (0.3 * beam.cells["fck"] ** (2 / 3)))
    elif beam.model == "aashto-lrfd":
        d = max(0.9 * d, 0.72 * h)
    elif beam.model == "aci-318-19" and prestress:
        d = h / 2
    return float(d) / 1000


class Sections:
    """The sections of a beam at its stations, as drawn and turned over."""

    def __init__(self, beam, x):
        self.beam, self.x = beam, x
        bars = {column: beam.value(column, x) for column in ("As", "As_top")}
        for column, start, end, area in curtailments(beam):
            inside = (x > start) & (x < end)
            bars[column][inside] = np.minimum(bars[column][inside], area)
        h, dp = beam.value("h", x), beam.value("dp", x)
        cells = {column: [beam.value(column, x)] * 2 for column in SAME_ON_BOTH_FACES}
        cells |= {name: [beam.value(name, x), beam.value(TURNED[name], x)] for name in TURNED}
        cells |= {"As": [bars["As"], bars["As_top"]], "dp": [dp, h - dp]}
        # Tendons in the compressed half are a force, and not tension steel.
        Ap = beam.value("Ap", x)
        cells["Ap"] = [np.where(depth >= h / 2, Ap, np.nan) for depth in cells["dp"]]
        self.cells = {name: np.array(v) for name, v in cells.items() if not np.isnan(v).all()}
        As, Ap = self.cells["As"], np.nan_to_num(cells["Ap"])
        self.effective_depth = (As * cells["d"] + Ap * np.nan_to_num(cells["dp"])) / (As + Ap)
        self.h_slope, self.dp_slope = beam.slope("h", x), beam.slope("dp", x)
        self.d_slope = np.array([beam.slope("d", x), beam.slope("d_top", x)])

    def rows(self, at, face, V, M, a, peak):
        """Ordinary rows for the stations `at`. `a` is the longest and shortest span, in m."""
        beam, side = self.beam, (face < 0).astype(int)
        rows = {name: values[side, at] for name, values in self.cells.items()}
        d, shear = self.effective_depth[side, at], V
        for slope in (self.h_slope[at], self.d_slope[side, at]):
            with_chord = V - M * slope / (0.9 * d / 1000)
            shear = np.where(np.abs(with_chord) > np.abs(shear), with_chord, shear)
        rows |= {"V_Ed": np.abs(shear), "M_Ed": M, "model": np.full(len(at), beam.model, object)}
        if "P" in rows:
            # Either the top or the soffit may be level, and the less helpful counts.
            slopes = np.array([self.dp_slope[at], self.dp_slope[at] - self.h_slope[at]])
            slope = (slopes * np.where(shear < 0, -1, 1)).min(axis=0)
            rows["V_p"] = rows["P"] * np.sin(np.arctan(slope))
            if len(beam.supports) + len(beam.clamps) > 2:
                # EN 1992-1-1:2004 credits an uncracked section only in a single span.
                rows["support"] = np.array(["sagging", "hogging"], object)[side]
        # Tendons and chords may leave more shear than the diagram has.
        net = np.maximum(np.abs(np.abs(shear) - rows.get("V_p", 0)), 1e-9)
        a = np.minimum(a[0], np.maximum(peak / net, a[1]))
        rows["a"] = np.clip(1000 * a, 2.5001 * d, np.minimum(60 * d, 100_000))
        if beam.model == "aci-318-19":  # the bars of the other face count in compression
            left = 1 - np.nan_to_num(rows.get("loss_As", 0)) / 100
            rows["As_comp"] = self.cells["As"][1 - side, at] * left
            rows["d_comp"] = rows["h"] - self.cells["d"][1 - side, at]
        if beam.model == "aashto-lrfd":
            hung = (face < 0) & (beam.cells.get("direct_support") == "no")
            rows["M_peak"] = face * np.where(hung, NO_RELIEF, np.maximum(peak, np.abs(M)))
        return rows

    def describe(self, rows, utilisations, at, face, row):
        """One row, where it lies and what governs it."""
        cells = {name: values[row] for name, values in rows.items() if pd.notna(values[row])}
        return {
            "x": float(self.x[at[row]]),
            "face": "sagging" if face[row] > 0 else "hogging",
            "check": CHECKS[utilisations[row].argmax()],
            "utilisation": float(utilisations[row].max()),
            "row": cells,
        }


def joined(batches):
    """One DataFrame of dicts of arrays, blank where a dict lacks a column."""
    sizes = [len(next(iter(batch.values()))) for batch in batches]
    names = dict.fromkeys(name for batch in batches for name in batch)
    blanks = [np.full(size, np.nan) for size in sizes]
    pairs = list(zip(batches, blanks, strict=True))
    table = {name: np.concatenate([b.get(name, blank) for b, blank in pairs]) for name in names}
    return pd.DataFrame(table), sizes


def assess(batches):
    """For each batch of rows, their utilisations in each of CHECKS."""
    rows, sizes = joined(batches)
    if rows.empty:
        return [np.zeros((0, len(CHECKS)))] * len(batches)
    with warnings.catch_warnings():
        # A P without tendons is a doubt, which changes no number.
        warnings.simplefilter("ignore", shearcli.InputWarning)
        results = shearcli.assess(rows)
    refused = ~results.status.isin(["pass", "fail"])
    if refused.any():
        row = rows[refused.to_numpy()].iloc[0].dropna().to_dict()
        raise ValueError(f"{results.message[refused].iloc[0]} {row}")
    columns = ["V_checked_kN", "V_Rd_max_kN", "utilisation", "utilisation_bending"]
    shear, limit, *others = results.reindex(columns=[*columns, "utilisation_tie"]).to_numpy(float).T
    # EN 1992-1-1:2004, Eq. 6.5, where the model gives no limit of its own.
    struts = 0.5 * rows.bw * rows.d * 0.6 * (1 - rows.fck / 250) * rows.fck / 1.5 / 1000
    crushing = np.abs(np.where(np.isnan(shear), rows.V_Ed, shear))
    crushing /= np.where(np.isnan(limit), struts, limit)
    utilisations = np.nan_to_num(np.column_stack([others[0], crushing, *others[1:]]), posinf=1e9)
    return np.split(utilisations, np.cumsum(sizes)[:-1])


def together(jobs, at_once=40):
    """Run generators that yield rows and are sent their utilisations, and list what they return.

    A call of the product costs as much as thousands of rows, so the jobs share each call.
    """
    waiting, running, answers = enumerate(jobs), {}, {}
    while True:
        while len(running) < at_once and (entry := next(waiting, None)):
            number, job = entry
            running[number] = job, next(job)
        if not running:
            return [answers[number] for number in sorted(answers)]
        replies = assess([rows for _, rows in running.values()])
        for (number, (job, _)), reply in zip(list(running.items()), replies, strict=True):
            try:
                running[number] = job, job.send(reply)
            except StopIteration as stop:
                answers[number] = stop.value
                del running[number]
