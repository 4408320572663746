import numpy as np
import pytest

from shearcli.models.stress_field import concrete_field, stirrup_field
from tests.arrays import MEAN, codes, run
from tests.files import GIRDER, STIRRUPS, assess_one, notes

BEAM = {"bw": 300, "h": 600, "d": 550, "a": 2200, "fcm": 30, "As": 2400}
STRUT = 0.6 * (1 - 30 / 250) * 30
SCALE = 300 * 0.9 * 550 * STRUT


def stress_field(omega, **more):
    sine = np.sin(np.radians(more.get("alpha", 90)))
    return run(
        "stress-field", MEAN, **BEAM, Asw=omega * STRUT * 300 * sine / 5, s=100, fyw=500, **more
    )


@pytest.mark.parametrize(("mu", "theta", "v"), [(0.02, 24.09, 0.380), (0, 22.78, 0.357)])
def test_stress_field_gives_the_papers_example(mu, theta, v):
    outcome = stress_field(0.15, mu_tension=mu)
    assert outcome["θ"] == pytest.approx(theta, abs=0.01)
    assert outcome["V_Rd"] / SCALE == pytest.approx(v, abs=0.0006)
    assert outcome["region"] == 2


@pytest.mark.parametrize("alpha", [90, 60, 45])
@pytest.mark.parametrize("omega", [0.05, 0.2, 0.35])
def test_stress_field_without_tension_is_the_eurocode_truss(omega, alpha):
    amount = omega * STRUT * 300 * np.sin(np.radians(alpha)) / 5
    truss = run("ec2-2004", MEAN, **BEAM, Asw=amount, s=100, fyw=500, alpha=alpha)["V_Rd"]
    assert stress_field(omega, mu_tension=0, alpha=alpha)["V_Rd"] == pytest.approx(truss)


@pytest.mark.parametrize("alpha", [75, 45])
@pytest.mark.parametrize("omega", [0.05, 0.2, 0.37])
def test_inclined_stress_field_finds_the_best_angle(omega, alpha):
    cot, angle = np.linspace(1, 2.5, 30_001), np.radians(alpha)
    fields = stirrup_field(omega, 0.04, cot, np.sin(angle), 1 / np.tan(angle))
    best = np.minimum(fields, concrete_field(0.04, cot, 1 / np.tan(angle))).max()
    assert stress_field(omega, mu_tension=0.04, alpha=alpha)["V_Rd"] / SCALE == pytest.approx(
        best, rel=1e-4
    )


def test_stress_field_scope_and_notes():
    assert list(stress_field(np.array([0, 0.01, 0.1, 0.5])).refused) == [True, True, False, True]
    assert stress_field(0.05)["region"] == 1
    assert "uncalibrated" not in codes(stress_field(0.1), "note")
    assert "uncalibrated" in notes(assess_one({"model": "stress-field"}, **STIRRUPS))


@pytest.mark.parametrize("model", ["cccm-2016", "masm-2016", "masm-2015", "masm-2015-simplified"])
def test_earlier_editions_gain_nothing_above_60_mpa(model):
    at_limit, above = (assess_one({"model": model}, fck=f, Ec=38_000, fcm=98) for f in (60, 90))
    assert above.V_Rd_kN == at_limit.V_Rd_kN
    assert "strength-capped" in notes(above)


def test_masm_2016_is_level_three_where_the_materials_agree():
    beam = BEAM | STIRRUPS | {"fct": 3, "Ec": 36_000, "P": 400, "Ap": 400, "dp": 500}
    assert run("masm-2016", MEAN, **beam)["V_Rd"] == pytest.approx(
        run("loa-3", MEAN, **beam)["V_Rd"]
    )


def test_masm_editions_start_at_their_shortest_test():
    outcome = run("masm-2015", MEAN, **BEAM | {"a": 550 * np.array([2.39, 2.4])})
    assert list(outcome.refused) == [True, False]


def test_an_earlier_edition_is_limited_by_web_cracking():
    row = assess_one({"model": "masm-2016", "detail": True}, **GIRDER | {"ducts": 70, "a": 3000})
    assert (row.governing, row.V_Rd_kN) == (
        "web-shear-cracking",
        pytest.approx(row.V_web_cracking_kN),
    )
