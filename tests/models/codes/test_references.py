"""Values from other implementations, each named where it is used."""

import numpy as np
import pandas as pd
import pytest
from structuralcodes.codes import ec2_2023

import shearcli
from tests.arrays import MEAN, codes, run
from tests.models.codes.beams import BEAM, SLAB, STIRRUPS, TENDONS, kN


# mento 0.5.2, RectangularBeam.check_shear with f_y = 500 MPa: min(ϕV_n, ϕV_max).
@pytest.mark.parametrize(
    "values",
    [
        (300, 600, 562.5, 30, 1963.5, 0, 0, 81.329),
        (300, 220, 187.0, 25, 603.2, 0, 0, 30.646),
        (400, 1500, 1459.0, 40, 4021.2, 0, 0, 188.053),
        (300, 600, 562.5, 30, 1963.5, 0, 500, 139.923),
        (300, 600, 562.5, 30, 1963.5, 0, -300, 46.173),
        (300, 600, 562.5, 30, 1963.5, 0, -2000, 0.0),
        (300, 600, 552.5, 20, 1963.5, 785.4, 2200, 355.511),
        (300, 600, 557.0, 30, 402.1, 785.4, 0, 254.496),
        (300, 600, 549.0, 30, 3217.0, 785.4, 0, 256.08),
        (500, 600, 556.5, 30, 1963.5, 201.96, 0, 149.336),
        (200, 600, 546.5, 25, 1472.6, 5026.55, 0, 340.196),
        (300, 600, 552.5, 90, 1963.5, 1047.2, 0, 382.738),
    ],
)
def test_aci_agrees_with_mento(values):
    row = dict(zip(("bw", "h", "d", "fck", "As", "Asw_s", "N_Ed"), values, strict=False))
    assert kN("aci-318-19", row | {"fyw": 500, "a_d": 4}) == pytest.approx(values[-1], rel=1e-4)


@pytest.mark.parametrize(
    ("arm", "governing"), [(0.5, "web-shear-cracking"), (3, "diagonal-tension")]
)
def test_prestressed_aci_agrees_with_the_inch_pound_edition(arm, governing):
    """The SI coefficients are rounded from these, by up to 1 %."""
    psi = 145.0377
    root, area = np.sqrt(30 * psi) / psi, 300 * 480  # d_p is raised to 0.8 h
    modulus = 300 * 600**2 / 6
    V_ci = 0.6 * root * area + modulus * (6 * root + 5 + 9e5 * 150 / modulus) / (1000 * arm)
    V_cw = (3.5 * root + 0.3 * 5) * area
    outcome = run("aci-318-19", **BEAM | TENDONS, V_Ed=100, M_Ed=100 * arm)
    assert outcome["V_cu"] == pytest.approx(
        0.75 * min(max(V_ci, 1.7 * root * 300 * 525), V_cw), rel=0.01
    )
    assert codes(outcome, "governing") == {governing}


# The draft of section 8.2 for structuralcodes (not in 0.7.2), transcribed and solved for V_Ed.
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, 95.504),
        ({"As": 400}, 73.928),
        ({"fck": 80, "dg": 22}, 127.235),
        ({"dg": 32}, 102.878),
        ({"V_Ed": 100, "M_Ed": 100}, 108.916),
        ({"V_Ed": 100, "M_Ed": 20}, 120.327),
        ({"N_Ed": 600}, 109.421),
        ({"N_Ed": -400}, 88.012),
        (TENDONS, 137.985),
        (STIRRUPS, 271.712),
        (STIRRUPS | {"Asw": 402}, 674.73),
        (STIRRUPS | {"Asw": 1000}, 742.5),
        (STIRRUPS | {"Asw": 900, "fck": 70}, 1358.957),
        (STIRRUPS | {"N_Ed": -600}, 245.107),
    ],
)
def test_ec2_2023(change, expected):
    row = BEAM | {"fy": 500} | change
    if "P" in change:  # M/V = 3 m, whatever the tendons do to d
        row |= {"V_Ed": 100, "M_Ed": 300}
    assert kN("ec2-2023", row) == pytest.approx(expected, rel=1e-5)


# VRdF_mc2010 of FracHinge (GitHub, 1618Andela), transcribed; f_ctk from structuralcodes.
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, 183.662),
        ({"As": 4000, "fck": 70, "fR1": 5, "fR3": 6}, 297.471),
        ({"N_Ed": 360}, 233.162),
    ],
)
def test_mc2010_fibres(change, expected):
    outcome = run("mc2010", **BEAM | {"fR1": 3, "fR3": 2.5} | change)
    assert outcome["V_Rd"] / 1000 == pytest.approx(expected, rel=1e-5)
    assert codes(outcome, "extension") == {"sfrc"}
    assert "fibres-ignored" not in codes(outcome, "note")


# dx-punch 1.0.0, which builds the perimeters as polygons and integrates W along them.
@pytest.mark.parametrize(
    ("change", "u_1", "u_0", "beta"),
    [
        ({"M_Ed": 0}, 4941.3, 1800, 1),
        ({"M_Ed": 80}, 4941.3, 1800, 1.2127),
        ({"M_Ed": -80, "c1": 300, "c2": 600}, 4941.3, 1800, 1.2127),
        ({"M_Ed": 80, "c1": 500, "column_shape": "circular"}, 4711.9, 1570.6, 1.2011),
        ({"position": "edge"}, 3070.4, 1050, 1.4),
        ({"position": "edge", "c1": 1600}, 5070.4, 1050, 5070.4 / 2620.6),
        ({"position": "corner"}, 1685.1, 750, 1.5),  # u_0 = 3 d
    ],
)
def test_punching_agrees_with_dx_punch(change, u_1, u_0, beta):
    outcome = run("punching-ec2", **SLAB | change, V_Ed=500)
    found = [outcome[symbol][0] for symbol in ("u", "u_0", "v_Rd,c")]
    assert found == pytest.approx([u_1, u_0, 0.70762], rel=3e-4)
    assert outcome["β_ecc"] == pytest.approx(beta, rel=5e-3)
    assert outcome["V_Rd,c"] == pytest.approx(0.70762 * u_1 * 250 / beta, rel=5e-3)


def test_punching_agrees_with_xc():
    """test_ec2_punching_shear_01.py of XC: stresses of 0.409 and 1.623 MPa, and their ratios."""
    ratio = 100 * 0.754 / np.sqrt(350 * 340)
    outcome = run("punching-ec2", c1=400, d=345, rho_l=ratio, fck=30, beta_ecc=1)
    assert 0.409 / outcome["v_Rd,c"] == pytest.approx(0.912667, rel=1e-4)
    assert 1.623 / (outcome["V_Rd,max"] / (1600 * 345)) == pytest.approx(0.384233, rel=1e-4)


def test_the_mean_basis_has_no_strength_reduction():
    row = {key: value for key, value in BEAM.items() if key != "fck"} | STIRRUPS | {"fc": 30}
    assert kN("aci-318-19", row) == pytest.approx(0.75 * kN("aci-318-19", row, MEAN))


@pytest.mark.parametrize("given", ["V_p", "delta_p"])
def test_aci_gives_a_draped_tendon_no_credit_against_flexure_shear(given):
    """McCormac and Brown, Example 19.5: V_ci = 54.63 kip and V_cw = 142.0 kip."""
    beam = {"bw": 12, "h": 24, "dp": 18, "fck": 4000, "P": 250, "Ap": 1.5}
    shear, moment = 28.8 * np.array([1, 1.8]), 153.6 * np.array([1, 1.8])
    if given == "V_p":
        loads = {"V_Ed": shear, "M_Ed": moment, "V_p": 31}
    else:  # the net shear; the first load, which the tendon outweighs, cannot be written so
        loads = {
            "V_Ed": shear[1:] - 31,
            "M_Ed": moment[1:],
            "delta_p": np.degrees(np.arcsin(0.124)),
        }
    rows = shearcli.assess(pd.DataFrame(beam | loads), model="aci-318-19", units="us", detail=True)
    overloaded = rows.iloc[-1]
    assert overloaded.V_ci_kip == pytest.approx(54.63, rel=0.01)
    assert overloaded.V_cw_kip == pytest.approx(142.0, rel=0.01)
    assert overloaded.utilisation == pytest.approx(1.27, abs=0.015)
    assert list(rows.status) == ["pass", "fail"][-len(rows) :]


def test_ec2_2023_takes_k_tc():
    outcome = run("ec2-2023", **BEAM | STIRRUPS | {"Asw": 1000, "k_tc": [np.nan, 0.85]})
    assert outcome["f_cd"][1] == pytest.approx(ec2_2023.fcd(30, 1, 0.85, 1.5))
    assert outcome["V_Rd"] / 1000 == pytest.approx([742.5, 0.85 * 742.5])
