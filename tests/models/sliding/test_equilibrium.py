"""Each solution, put back into Eqs. 1 to 9 with the section cut into thin strips."""

from dataclasses import replace

import numpy as np
import pytest

from tests.arrays import MEAN, codes, run
from tests.models.sliding.beams import BEAM, BOTH, CASES, CURVE, EYE, PLAIN, STIRRUPS

AS_PUBLISHED = replace(MEAN, guards=False)
STRIPS = 55_000
NUMERICAL = {
    "curve": PLAIN | {"stress_crack": CURVE},
    "curve that ends": PLAIN | EYE | {"stress_crack": "0:3 0.02:1 0.08:1.5"},
    "compression bars": BEAM | STIRRUPS | {"As_comp": 900, "d_comp": 40},
}


def stirrup_forces(model, beam, value, sin, cos):
    """The distance from the top of the crack, and the force, of each stirrup."""
    h, d, x, tan = beam["h"], beam["d"], value["d_NA"], sin / cos
    if "Asw" not in beam or value["β_cr"] == 90:
        return np.zeros(1), np.zeros(1)
    if model == "sliding":
        at = (h / 2 + (np.arange(2000) + 0.5) / 2000 * (d - h / 2)) / tan
        area, depth = beam["Asw"] / beam["s"] * (at[1] - at[0]), (h / 2 + d) / 2
    else:
        at = np.arange(d / tan - beam["s"], 0, -beam["s"])
        area, depth = beam["Asw"], at * tan
    rate = value["λ_st"]
    stiffness = 200_000 * 2 * rate / (np.tanh(rate * depth) + np.tanh(rate * (h - depth)))
    slip = value["θ_cr"] * (at - x / tan) / cos**2
    return at, area * np.clip(stiffness * slip, 0, beam["fyw"])


def check_equilibrium(model, beam):
    out = run(model, AS_PUBLISHED, **beam)
    value = {symbol: values[0] for symbol, values in out.values.items()}
    h, d, x, theta, S_cr = beam["h"], beam["d"], value["d_NA"], value["θ_cr"], value["S_cr"]
    sin, cos = np.sin(np.radians(value["β_cr"])), np.cos(np.radians(value["β_cr"]))
    y = (np.arange(STRIPS) + 0.5) * h / STRIPS
    width = np.where(y < beam.get("hf", 0), beam.get("b", 0), beam["bw"])
    area = np.where(y > h - beam.get("h_tens", 0), beam.get("b_tens", 0), width) * h / STRIPS

    def strain(y):
        length = S_cr / 2 * sin**2 + (0 if model == "sliding" else y * sin * cos)
        return np.maximum(theta * (x - y) / length, 0)

    stress = beam["Ec"] * strain(y)
    F_rc = 0
    if model == "sliding-numerical":
        n = 1 / (1 - beam["fc"] / (beam["Ec"] * value["ε_c1"]))
        stress /= 1 + (strain(y) / value["ε_c1"]) ** n / (n - 1)
        F_rc = beam.get("As_comp", 0) * min(200_000 * strain(beam.get("d_comp", 0)), beam["fy"])
    bridging = beam.get("sigma_tu", 0)
    if "stress_crack" in beam:
        points = np.array([pair.split(":") for pair in beam["stress_crack"].split()], dtype=float)
        bridging = np.interp(2 * theta * (y - x) / sin, *points.T, right=0)
    fibres, concrete = bridging * area / sin * (y > x), stress * area
    F_rt = min(value["K_rt"] * theta * (d - x) / sin**2, beam["fy"] * beam["As"])
    at, stirrups = stirrup_forces(model, beam, value, sin, cos)

    V = value["V_Rd"]
    S = (V - fibres.sum() * cos - stirrups.sum()) / sin
    tension = F_rt + fibres.sum() * sin
    assert tension == pytest.approx(F_rc + concrete.sum() + S * cos, rel=5e-4)
    moment = F_rt * d + fibres @ y / sin + stirrups @ at - concrete @ y
    span = beam["a"] - (S_cr / 2 if value["β_cr"] < 90 else 0)
    assert moment - F_rc * beam.get("d_comp", 0) == pytest.approx(V * span, rel=5e-4)
    strength = (value["m"] * stress * sin**2 + value["c"]) * (y < x)
    capacity = strength @ area / sin - concrete.sum() * cos
    if codes(out, "governing") == {"sliding"}:
        assert capacity == pytest.approx(S, abs=1e-3 * V)
    else:
        assert capacity > S
    assert 0 < x < d


@pytest.mark.parametrize("model", BOTH)
@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_both_forms(model, case):
    check_equilibrium(model, CASES[case])


@pytest.mark.parametrize("case", NUMERICAL)
@pytest.mark.slow
def test_curves_and_compression_bars(case):
    check_equilibrium("sliding-numerical", NUMERICAL[case])


def test_the_cases_reach_the_branches_that_they_name():
    def solved(case, model="sliding"):
        return run(model, AS_PUBLISHED, **CASES[case])

    assert solved("axis in the web of a T")["d_NA"] > 80
    assert solved("axis in the flange of a T")["d_NA"] < 250
    assert solved("axis in the tension flange")["d_NA"] > 100
    assert solved("elastic stirrups")["σ_2"] < 500
    assert 275 < solved("yielded stirrups")["y_2"] < 500
    assert "bars-yield" in codes(solved("yielded bars"), "note")
    assert "bars-yield" not in codes(solved("fibres"), "note")
    assert codes(solved("flexure"), "governing") == {"chord-crushing"}
    assert codes(solved("flexure", "sliding-numerical"), "governing") == {"flexure"}
