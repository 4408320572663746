"""V_Rd is continuous in every input, but for the steps that docs/steps.md lists."""

import re
from functools import cache, reduce
from itertools import product
from operator import or_

import numpy as np
import pytest

from shearcli.models.guards import DAMAGE
from tests.files import ROOT
from tests.models.test_monotony import BEAM_MODELS, assess, members

JUMP = 0.01
HALVINGS = 9
SIZES = {"sliding": 30, "sliding-numerical": 3}


def arm(rows):
    return 1000 * rows["M_Ed"] / rows["V_Ed"]


def flag(kind, code):
    return lambda a, b, rows: a.where(kind, code) != b.where(kind, code)


def value(symbol):
    return lambda a, b, rows: np.abs(a[symbol] / b[symbol] - 1) > JUMP


def crossed(ratio, limit):
    return lambda a, b, rows: (ratio(a, rows[0]) > limit) != (ratio(b, rows[1]) > limit)


# The first column of the manual's table, and how to tell that two near beams lie across it.
STEPS = {
    "a/d = 2.5": flag("feature", "non-slender"),
    "M/V = 1.1 a": crossed(lambda o, rows: arm(rows) / np.fmax(rows["a"], rows["span"] / 4), 1.1),
    "Leaving LoA 0 or I": flag("model", "loa-2"),
    "Minimum stirrups": flag("note", "few-stirrups"),
    "s = 1.6 d": crossed(lambda o, rows: rows["s"] / rows["d"], 1.6),
    "A crack between two stirrups": crossed(lambda o, rows: rows["s"] / o["l_open"], 1),
    "σ_tu = 0.05 f_ct": flag("extension", "sfrc"),
    "x = 0.25 d": value("cotθ_min"),
    "Two loads that balance": value("k_vp"),
    "f_ck = 70 MPa": value("k_dg"),
    "Mean compression of 3 MPa": value("θ_min"),
    "Prestress of 40 % of the steel's strength": value("V_ci,min"),
    "Tendons at mid-depth": crossed(lambda o, rows: rows["dp"] / rows["h"], 0.5),
    "a = 2 h": flag("note", "deep-beam"),
}


def as_the_guards_see_it(rows):
    """The row, and each other row that a guard may assess in its place."""
    transferred = {"P": rows["P"] * np.nan_to_num(rows["alpha_l"], nan=1), "alpha_l": np.nan}
    narrow = {"b": np.fmin(rows["b"], rows["bw"] + 2 * rows["hf"])}
    for changes in product(
        ({}, {"a": arm(rows), "span": np.nan}, narrow),
        ({}, {"Ec": np.nan}),
        ({}, transferred, {"alpha_l": np.nan}),
        ({}, dict.fromkeys(DAMAGE, np.nan)),
    ):
        yield reduce(or_, changes, rows)


@cache
def jumps(model):
    """Pairs of beams that differ by a hair in one input, and by over 1 % in V_Rd."""
    size, rng = SIZES.get(model, 120), np.random.default_rng(0)
    rows = {name: values[:size] for name, values in members(model, seed=2).items()}
    rare = {"alpha_l": 0.6, "loss_As": 20.0, "loss_Asw": 45.0, "spalling": 20.0, "Ec": 27_000.0}
    rate = 0 if model in SIZES else 0.15
    rows |= {name: np.where(rng.random(size) < rate, v, np.nan) for name, v in rare.items()}
    names = [n for n, v in rows.items() if v.dtype.kind == "f" and n not in ("h", "alpha")]
    varied, beam = np.nonzero(~np.isnan([rows[name] for name in names]))

    def scaled(factor):
        found = {name: values[beam] for name, values in rows.items()}
        return found | {n: found[n] * np.where(varied == i, factor, 1) for i, n in enumerate(names)}

    def resistance(factor):
        return np.log(assess(model, scaled(factor))["V_Rd"])

    low, high = np.full(len(beam), 0.8), np.full(len(beam), 1.1)
    at_low, at_high = resistance(low), resistance(high)
    for halving in range(HALVINGS + 1):
        steep = np.abs(at_high - at_low) > JUMP
        state = (v[steep] for v in (varied, beam, low, high, at_low, at_high))
        varied, beam, low, high, at_low, at_high = state
        if not len(beam) or halving == HALVINGS:
            break
        middle = (low + high) / 2
        at_middle = resistance(middle)
        left = np.abs(at_middle - at_low) > np.abs(at_high - at_middle)
        low, at_low = np.where(left, (low, at_low), (middle, at_middle))
        high, at_high = np.where(left, (middle, at_middle), (high, at_high))
    return scaled(low), scaled(high), [names[index] for index in varied]


@pytest.mark.parametrize("model", BEAM_MODELS)
@pytest.mark.slow
def test_every_jump_is_a_listed_step(model):
    with np.errstate(all="ignore"):
        low, high, varied = jumps(model)
        explained = np.zeros(len(varied), dtype=bool)
        for pair in zip(as_the_guards_see_it(low), as_the_guards_see_it(high), strict=True):
            if not explained.all():
                below, above = (assess(model, rows, guards=False, detail=True) for rows in pair)
                for across in STEPS.values():
                    explained |= across(below, above, pair)
    assert [name for name, known in zip(varied, explained, strict=True) if not known] == []
    # The search does find the steps that are there.
    assert {"loa-2": {"a"}, "mc2010": {"Asw", "fck"}}.get(model, set()) <= set(varied)


def test_the_manual_lists_each_step():
    listed = re.findall(r"^\| (.*?) \|", (ROOT / "docs/steps.md").read_text(), re.MULTILINE)
    assert STEPS.keys() <= set(listed)
