"""Stirrups that a row gives in parts, or that cannot be read; and a span with no support."""

import pytest

import shearcli

BEAM = {"bw": 300, "d": 550, "a": 1800, "fck": 30, "As": "4Ø25", "fyw": 500, "V_Ed": 160}
pytestmark = pytest.mark.filterwarnings("ignore::shearcli.InputWarning")


def row(**changes):
    return shearcli.assess(BEAM | changes).iloc[0]


def test_legs_their_size_and_their_spacing_are_the_stirrups():
    parts = {"legs": 2, "stirrup_diameter": 8, "s": 150}
    assert row(**parts).V_Rd_kN == row(stirrups="2Ø8@150").V_Rd_kN == pytest.approx(279.3, abs=0.05)
    assert row(**parts, Asw=0).V_Rd_kN == row(**parts, stirrups="none").V_Rd_kN == row().V_Rd_kN


@pytest.mark.parametrize(
    "cells",
    [
        {"stirrups": "see dwg"},
        {"stirrups": "Ø8@100/150"},
        {"stirrups": "2Ø8@150", "fyw": None},
        {"stirrup_diameter": 8, "s": 150, "fyw": None},
    ],
)
def test_a_row_does_not_fail_for_stirrups_that_were_not_read(cells):
    assert (row(**cells).status, row(**cells).verdict) == ("fail", "unverified")
    assert row(**cells, h=600, fy=500, M_Ed=900).verdict == "fail"


@pytest.mark.parametrize("text", ["none", "no stirrups", "0", "-", "ohne"])
def test_but_it_does_if_it_has_none(text):
    assert row(stirrups=text).verdict == "fail"


def test_words_about_stirrups_that_are_not_needed_are_harmless():
    assert row(stirrups="see dwg", V_Ed=60).verdict == "pass"
    assert row(stirrups="closed", Asw=20, s=300).verdict == "fail"


@pytest.mark.parametrize("amount", [{"rho_w [%]": 0.17}, {"Asw_s": 510}])
def test_a_rounded_ratio_adds_nothing_to_the_links_beside_it(amount):
    assert row(stirrups="2Ø8@200", **amount).V_Rd_kN == row(stirrups="2Ø8@200").V_Rd_kN


def test_links_keep_their_spacing_beside_a_ratio():
    assert "wide-spacing" in row(stirrups="2Ø16@600", **{"rho_w [%]": 0.223}).notes


@pytest.mark.parametrize("amount", [{"rho_w [%]": 0.167}, {"Asw": 100.5, "s": 200}])
def test_plain_links_stay_mild_steel_beside_their_amount(amount):
    cells = {"fyw": None, "Steel": "B500B", "V_Ed": 200} | amount
    assert row(stirrups="H8-200", **cells).verdict == "pass"
    assert row(stirrups="R8-200", **cells).verdict == "fail"


def test_a_span_with_no_support_is_left_out():
    assert row(a=None, span=7200, M_Ed=150).V_Rd_kN == row(a=None, M_Ed=150).V_Rd_kN
    assert "support" in row(a=None, span=7200).message
