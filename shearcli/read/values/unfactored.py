"""Design loads from a sheet that gives only characteristic ones, or does not say which."""

import numpy as np

from shearcli.beams import Beams, Note, Outcome

# The largest and the least load factor among the codes in use.
FACTORS = {
    "permanent": (1.5, 1.15),
    "variable": (1.7, 1.3),
    "service": (1.7, 1.2),
    "plain": (1.7, 1),
}
LEAST_FACTOR = 1.18  # on the permanent and the variable load together
_OURS = {"V_permanent": "V_G", "V_variable": "V_Q"}


def with_design_loads(beams: Beams, parts: int, faults: Outcome) -> Beams:
    """The beams with the worst and the best V_Ed and M_Ed. V_part is the sum of `parts` columns."""
    for load in ("V", "M"):
        names, design = [f"{load}_{kind}" for kind in FACTORS], f"{load}_Ed"
        loads = np.array([beams.get(name, beams[_OURS.get(name, name)]) for name in names])
        given = ~np.isnan(loads)
        if not given.any():
            continue
        sizes, signed = np.abs(np.nan_to_num(loads)), np.nansum(loads, axis=0)
        if load == "M":
            text = "has parts of both signs: give the design moment as M_Ed"
            faults.doubt(~beams.given(design) & (loads[0] * loads[1] < 0), names[0], text)
        text = "is less than its permanent and variable parts, once factored: correct one"
        faults.doubt(np.abs(beams[design]) < LEAST_FACTOR * sizes.sum(axis=0), design, text)
        rows = ~beams.given(design) & ((given[0] & given[1]) | given[2] | given[3])
        worst, best = np.copysign(np.array(list(FACTORS.values())).T @ sizes, signed)
        faults.note(Note.LOADS_FACTORED, rows)
        factored = {design: np.where(rows, worst, beams[design])}
        beams = beams.replace(**factored, **{f"{design}_best": np.where(rows, best, np.nan)})
    return _with_further_shears(beams, parts) if beams.any("V_part") else beams


def _with_further_shears(beams: Beams, parts: int) -> Beams:
    """Several design shears add up at the worst. At the best only one counts."""
    rows, further = np.abs(beams["V_part"]) > 0, np.abs(beams["V_part"])
    if parts > 1:  # a V_Ed that equals their sum is their total
        rows &= ~np.isclose(np.abs(beams["V_Ed"]), further, rtol=0.005)
    worst = np.where(rows, np.abs(beams.get("V_Ed", 0)) + further, beams["V_Ed"])
    best = beams.get("V_Ed_best", beams.get("V_Ed", further / 3))
    return beams.replace(V_Ed=worst, V_Ed_best=np.where(rows, best, beams["V_Ed_best"]))
