"""Seeded rows of every kind: a number for each, alone or together, and a sheet that adds up."""

from functools import cache

import numpy as np
import pytest

from shearcli.models import glossary
from shearcli.models.registry import get_model
from tests.arrays import DESIGN, MEAN, codes, run
from tests.models.codes.beams import BEAM_MODELS
from tests.random_beams import random_beams
from tests.sheets import check_sheet

SIZE = 1500


def sometimes(rng, share, values):
    return np.where(rng.random(SIZE) < share, values, np.nan)


@cache
def beams():
    rng = np.random.default_rng(7)
    frame = random_beams(SIZE, seed=7).drop(columns=["id", "cycles", "bar_type", "Es"])
    text = ("bonded", "support")
    rows = {n: frame[n].fillna("").to_numpy() if n in text else frame[n].to_numpy() for n in frame}
    rows["M_Ed"] = sometimes(rng, 0.6, rows["M_Ed"] * (rng.random(SIZE) > 0.05))
    rows["As"] = np.where(np.isnan(rows["P"]), rows["As"], sometimes(rng, 0.7, rows["As"]))
    plain = np.isnan(rows["P"]) & np.isnan(rows["N_Ed"])
    rows["a"] = np.where(plain, sometimes(rng, 0.9, rows["a"]), rows["a"])
    rows["fR1"] = sometimes(rng, 0.2, rng.uniform(1, 8, SIZE))
    rows["fR3"] = rows["fR1"] * rng.uniform(0.3, 1.4, SIZE)
    rows["ducts"] = sometimes(rng, 0.2, 0.3 * rows["bw"])
    rows["alpha_l"] = sometimes(rng, 0.3, rng.choice([0, 0.4, 0.9], SIZE))
    return rows


@cache
def slabs():
    rng = np.random.default_rng(8)
    d = rng.uniform(80, 600, SIZE)
    rows = {"d": d, "c1": d * rng.uniform(0.5, 8, SIZE), "fck": rng.uniform(12, 110, SIZE)}
    rows["c2"] = sometimes(rng, 0.6, d * rng.uniform(0.5, 8, SIZE))
    rows["rho_l"] = rng.uniform(0.1, 3, SIZE)
    rows["position"] = rng.choice(["", "interior", "edge", "corner"], SIZE)
    rows["column_shape"] = rng.choice(["", "circular"], SIZE)
    rows["V_Ed"] = d**2 * rng.uniform(-0.02, 0.02, SIZE)
    rows["M_Ed"] = sometimes(rng, 0.5, rows["V_Ed"] * rng.choice([0, 0.1, -0.5], SIZE))
    rows["beta_ecc"] = sometimes(rng, 0.2, rng.uniform(1, 2, SIZE))
    rows["Asw"] = sometimes(rng, 0.6, d**2 * rng.uniform(0.002, 0.04, SIZE))
    rows |= {"s": d * rng.uniform(0.4, 0.8, SIZE), "s0": d * rng.uniform(0.3, 0.52, SIZE)}
    rows |= {"perimeters": rng.integers(1, 9, SIZE), "fyw": np.full(SIZE, 500)}
    rows["alpha"] = sometimes(rng, 0.3, rng.uniform(45, 90, SIZE))
    rows["loss_As"] = sometimes(rng, 0.2, 20)
    return rows


@pytest.mark.parametrize("basis", [DESIGN, MEAN], ids=["design", "mean"])
@pytest.mark.parametrize("model", [*BEAM_MODELS, "punching-ec2"])
@pytest.mark.slow
def test_random_rows(model, basis):
    rows = slabs() if model == "punching-ec2" else beams()
    outcome = run(model, basis, **rows)
    done = ~outcome.refused
    V_Rd = outcome["V_Rd"][done]
    assert done.mean() > 0.25
    assert (np.isfinite(V_Rd) & (V_Rd >= 0)).all()
    assert not any("finds no" in flag.text for flag, _ in outcome.of_kind("not-applicable"))
    assert outcome.where("governing")[done].all()
    crushed = outcome.where("governing", "strut-crushing", "yield-and-crushing")
    assert outcome["V_Rd"][crushed] == pytest.approx(outcome["V_Rd,max"][crushed])
    shares = sum(np.nan_to_num(outcome[f"V_{action}"][done]) for action in ("chord", "stirrups"))
    assert (shares >= V_Rd * (1 - 1e-9)).all()
    entry = [get_model(model)]
    assert codes(outcome, "note") <= set(glossary.notes(entry))
    assert codes(outcome, "governing") <= set(glossary.mechanisms(entry))

    # The first rows with each feature, note and mechanism reach every branch of the sheet.
    chosen = {row for mask in outcome.flags.values() for row in np.flatnonzero(mask & done)[:2]}
    for row in sorted(chosen):
        alone = run(model, basis, traced=True, **{name: v[row] for name, v in rows.items()})
        assert alone["V_Rd"][0] == pytest.approx(outcome["V_Rd"][row], rel=1e-12)
        for kind in ("note", "governing"):
            assert codes(alone, kind) == {f.code for f, mask in outcome.of_kind(kind) if mask[row]}
        assert "V_Rd" in check_sheet(alone)
