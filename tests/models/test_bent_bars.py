"""Bent-up bars, strips at their own angle, and the larger of LoA II and the truss."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.arrays import codes, run
from tests.files import assess_one, csv_of, frame, notes, write
from tests.members.statics import span, stations
from tests.models.codes.beams import BEAM, BEAM_MODELS, STIRRUPS, TENDONS, kN, rectangles
from tests.sheets import check_sheet

COUNTING = ["loa-2", "loa-3", "loa-2-or-truss", *BEAM_MODELS, "aashto-lrfd-simplified"]
BENT = {"Asb": 200, "s_bent": 400, "alpha_bent": 45, "fy_bent": 400}
LOADS = {"V_Ed": 200, "M_Ed": 200}


@pytest.mark.parametrize("model", COUNTING)
@pytest.mark.slow
def test_bars_bent_up_at_right_angles_are_stirrups(model):
    links = BEAM | LOADS | {"Asw_s": 500, "fyw": 400}
    both = run(model, traced=True, **links | BENT | {"alpha_bent": 90})
    assert both["V_Rd"] == pytest.approx(run(model, **links | {"Asw_s": 1000})["V_Rd"], rel=1e-6)
    assert "V_Rd" in check_sheet(both)


@pytest.mark.parametrize("model", ["loa-2", "ec2-2004", "ec2-2023", "mc2010-1", "mc2010-2"])
def test_alone_they_are_inclined_stirrups(model):
    inclined = {"Asw": 200, "s": 400, "alpha": 45, "fyw": 400}
    assert kN(model, BEAM | BENT) == pytest.approx(kN(model, BEAM | inclined))
    assert kN(model, BEAM | BENT) > 1.5 * kN(model, BEAM)


@pytest.mark.parametrize("model", ["ec2-2004", "ec2-2023", "mc2010-2"])
def test_links_and_bars_share_the_best_strut_angle(model):
    rows = rectangles(5, stirrups=True)
    rows |= {"alpha": 90, "s_bent": rows["d"], "Asb": 0.002 * rows["bw"] * rows["d"]}
    rows["As"] = 0.1 * rows["bw"] * rows["d"]  # or the strain sets the struts of the Model Code
    outcome = run(model, **rows, fy_bent=400)
    between = np.isclose(outcome["cotθ"], outcome["cotθ_b"]) & (outcome["cotθ"] > 1.001)
    assert between.sum() > 10
    assert outcome["V_su"][between] == pytest.approx(outcome["V_Rd,max"][between])


def test_the_struts_gain_nothing_from_their_angle():
    crushed = kN("ec2-2004", BEAM | BENT | {"Asb": 9000})
    assert crushed == pytest.approx(kN("ec2-2004", BEAM | STIRRUPS | {"Asw": 4000}))


@pytest.mark.parametrize(
    ("model", "change", "note"),
    [
        *((m, {}, "bent-bars-ignored") for m in ("loa-0", "loa-1", "cccm-2016", "stress-field")),
        ("loa-2", {"a": 900}, "bent-bars-ignored"),
        ("loa-2", {"s_bent": np.nan}, "bent-bars-ignored"),
        ("ec2-2004", {"s_bent": np.nan}, "bent-bars-ignored"),
        ("aci-318-19", TENDONS, "bent-bars-ignored"),
        ("ec2-2004", {"s_bent": 1000}, "bent-bars-missed"),
    ],
)
def test_where_they_do_not_count(model, change, note):
    row = BEAM | STIRRUPS | BENT | change
    outcome = run(model, **row)
    assert outcome["V_Rd"] == run(model, **row | {"Asb": np.nan})["V_Rd"]
    assert note in codes(outcome, "note")


def test_a_single_group_in_aci():
    """314 × 400 × sin 45° is 88.8 kN, and 0.25 √30 × 300 × 550 is 225.9 kN."""
    group = BEAM | BENT | {"s_bent": np.nan, "Asb": [314, 2000]}
    assert kN("aci-318-19", group, symbol="V_su") == pytest.approx([66.6, 169.5], rel=1e-3)


@pytest.mark.parametrize("loss", ["loss_As", "loss_Asw"])
def test_they_corrode(loss):
    lost, less = (BEAM | BENT | change for change in ({loss: 50}, {"Asb": 100}))
    assert kN("ec2-2004", lost, symbol="V_su") == pytest.approx(kN("ec2-2004", less, symbol="V_su"))


@pytest.mark.slow
def test_the_eurocode_asks_links_to_carry_half(shear):
    beam, code = BENT | LOADS | {"Asb": "2Ø20", "fyw": 500}, ("--model", "ec2-2004")
    result = shear("check", csv_of("in.csv", beam), *code)
    assert (result.status, "under half" in result.out) == (3, True)
    designed = shear("design", "in.csv", *code).table.iloc[0]
    assert designed.status == "add-stirrups"
    linked = beam | {"Asw": designed.Asw_mm2, "s": designed.spacing_mm}
    assert shear("check", csv_of("linked.csv", linked), *code).status == 0
    write("old.yaml", "beta_3: 0")
    assert shear("check", "in.csv", *code, "--annex", "old.yaml").status == 0


def test_a_column_asb_that_may_be_the_bottom_bars_is_in_doubt(shear):
    beam = {"Asb": 2400, "fy": 500, "V_Ed": 50}
    result = shear("check", csv_of("in.csv", beam), "--model", "aci-318-19")
    assert (result.status, "bottom bars" in result.err) == (3, True)
    assert shear("assess", "in.csv").table.Asb[0] == 2400


def test_design_counts_them():
    table = frame(*({"V_Ed": 350, "fyw": 500} | more for more in ({}, BENT)))
    plain, bent = shearcli.design(table).Asw_s_required_mm2_per_m
    assert 0 < bent < plain - 400


def test_they_do_not_count_under_a_reversed_shear():
    forces = pd.concat([span(8, 60, case="down"), span(8, -30, case="up")])
    rows = stations(forces, **BENT, options={"moment_sign": "sagging"}).query("x_m == 1")
    down, up = (rows[rows.case == case].iloc[0] for case in ("down", "up"))
    assert (down.extensions, "bent-bars-reversed" in notes(up)) == ("bent-up-bars", True)
    assert up.V_su_kN == 0


@pytest.mark.parametrize("model", ["loa-1", "loa-2", "loa-3"])
def test_strips_have_their_own_angle(model):
    strips = BEAM | {"Asw_ext": 100, "s_ext": 200, "f_ext": 400}
    assert kN(model, strips | {"alpha_ext": 45}) == pytest.approx(kN(model, strips | {"alpha": 45}))
    inclined = strips | STIRRUPS | {"alpha": 45}
    assert kN(model, inclined | {"alpha_ext": 45}) == pytest.approx(kN(model, inclined))
    assert kN(model, inclined | {"alpha_ext": 90}) != pytest.approx(kN(model, inclined))


def test_the_larger_of_level_2_and_the_truss():
    rows = rectangles(9, stirrups=True, axial=(0, 0.1))
    both, own, code = (run(model, **rows) for model in ("loa-2-or-truss", "loa-2", "ec2-2004"))
    truss = np.where(code.where("note", "few-stirrups"), 0, code["V_truss"])
    assert both["V_Rd"] == pytest.approx(np.maximum(own["V_Rd"], truss))
    wins = truss > own["V_Rd"]
    assert 10 < wins.sum() < len(wins) - 10
    assert (both.where("note", "truss-governs") == wins).all()
    assert (both.where("note", "loa-2-governs") == ~wins).all()
    for row in (np.argmax(wins), np.argmin(wins)):
        alone = run("loa-2-or-truss", traced=True, **{name: v[row] for name, v in rows.items()})
        assert {"V_II", "V_truss"} <= set(check_sheet(alone))


@pytest.mark.parametrize("change", [{"a": 1200}, {"Asw": 40}, {"fyw": None, "ftu": 2000}], ids=str)
def test_the_truss_is_only_for_slender_beams_with_enough_steel_stirrups(change):
    row = {"Asw": 200, "s": 200, "fyw": 500} | change
    both = assess_one({"model": "loa-2-or-truss"}, **row)
    assert (both.V_Rd_kN, "loa-2-governs" in notes(both)) == (assess_one(**row).V_Rd_kN, True)
