"""What the worked cases do not reach: bond, the state of cracking, and fatigue life."""

import numpy as np
import pytest

from tests.arrays import MEAN, run
from tests.files import GIRDER, assess_one, notes

TENDON = {"bw": 200, "h": 450, "d": None, "As": None, "a": 1400, "fck": 55, "P": 320, "Ap": 340}
TENDON |= {"dp": 390, "tendon_type": "cfrp", "Ep": 145_000, "Asw": 57, "s": 100, "ftu": 1200}
BOND = {"tendon_perimeter": 190, "overhang": 100}
DETAIL = {"detail": True}


def test_a_well_anchored_tendon_changes_nothing():
    unchecked, checked = assess_one(**TENDON), assess_one(DETAIL, **TENDON, **BOND, tau_bond=20)
    assert "bond-not-checked" in notes(unchecked) - notes(checked)
    assert checked.V_Rd_kN == unchecked.V_Rd_kN
    assert checked.l_av_mm > checked.l_req_mm


@pytest.mark.slow
def test_a_slipping_tendon_keeps_the_largest_prestress_that_is_anchored():
    row = assess_one(DETAIL, **TENDON, **BOND, tau_bond=3.6)
    assert row.governing == "tendon-bond"
    assert row.l_av_mm == pytest.approx(row.l_req_mm, rel=1e-6)
    assert row.V_Rd_kN == pytest.approx(assess_one(**TENDON | {"P": row.P_reduced_kN}).V_Rd_kN)
    assert row.V_Rd_kN < assess_one(**TENDON).V_Rd_kN
    for force in np.linspace(row.P_reduced_kN + 0.5, 320, 5):
        assert assess_one(**TENDON | {"P": force}, **BOND, tau_bond=3.6).governing == "tendon-bond"


def test_a_tendon_that_no_prestress_anchors_gives_no_number():
    row = assess_one(**TENDON, **BOND, tau_bond=0.5)
    assert row.status == "not-applicable"
    assert "not anchored" in row.message


def test_a_girder_holds_until_its_shear_span_cracks_in_bending():
    girder = GIRDER | {"bw": 200, "a": 6000}
    cracking = assess_one(DETAIL, **girder).M_cr_kNm
    low, near, over = (assess_one(**girder, M_Ed=share * cracking) for share in (0.5, 0.95, 1.01))
    assert (low.M_over_M_cr, low.governing) == (pytest.approx(0.5), "flexural-cracking")
    assert low.V_Rd_kN * 6 == pytest.approx(cracking)
    assert "uncracked-in-bending" in notes(low)
    assert "nearly-cracked" in notes(near) - notes(low)
    assert "cracked-in-bending" in notes(over)
    assert over.V_Rd_kN == over.V_cu_kN < near.V_Rd_kN


def test_the_web_of_a_rectangle_cracks_at_the_textbook_shear_stress():
    beam = {"bw": 300, "h": 600, "dp": 500, "Ap": 500, "P": 1e-6, "a": 2000, "fcm": 40, "fct": 3}
    assert 1.5 * run("loa-2", MEAN, **beam)["V_cr,web"] / (300 * 600) == pytest.approx(0.8 * 3)


@pytest.mark.parametrize("method", ["fracture", "mc2010"])
def test_a_beam_loaded_for_its_cycles_to_failure_is_just_used_up(method):
    load = {"V_Ed": 70, "V_min": 10}
    life = assess_one({"fatigue": method}, cycles=10, **load).cycles_to_failure
    assert assess_one({"fatigue": method}, cycles=life, **load).utilisation == pytest.approx(1)


def test_fatigue_limits():
    static = assess_one().V_Rd_kN
    assert assess_one(cycles=1).V_Rd_kN == static
    assert assess_one(cycles=1e12).V_Rd_kN == pytest.approx(static / 2)
    assert assess_one(cycles=1e6, V_Ed=40).cycles_to_failure == np.inf
    assert assess_one({"fatigue": "mc2010"}, cycles=1e6).V_Rd_kN == pytest.approx(static / 2)
    assert assess_one({"fatigue": "mc2010"}, cycles=1e13, V_Ed=1).status == "fail"


@pytest.mark.parametrize("loa", ["0", "II", "III"])
def test_the_shares_add_up(loa):
    row = assess_one({"loa": loa, **DETAIL}, Asw=101, s=200, fyw=500)
    shares = row[["V_chord_kN", "V_web_kN", "V_dowel_kN", "V_stirrups_kN"]].dropna()
    assert len(shares) == (4 if loa == "III" else 2)
    assert shares.sum() == pytest.approx(row.V_Rd_kN)
