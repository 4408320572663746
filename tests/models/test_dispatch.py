import pytest

import shearcli
from tests.files import GIRDER, STIRRUPS, assess_one, frame, notes

FIBRES = {"Vf": 0.75, "lf": 60, "df": 0.75}
FRP = {"bar_type": "gfrp", "Es": 50_000}
TENSION = {"N_Ed": -100, "M_Ed": 150}
SLAB = dict.fromkeys(("bw", "As")) | {"c1": 400, "d": 220, "h": 260, "rho_l": 1, "fy": 500}


@pytest.mark.parametrize(
    ("change", "extension"),
    [
        ({"a": 1000}, "non-slender"),
        (TENSION, "axial-tension"),
        (FRP, "frp"),
        ({"Asw": 101, "s": 200, "ftu": 900}, "frp"),
        (FIBRES, "sfrc"),
        ({"cycles": 1e6}, "fatigue"),
    ],
)
@pytest.mark.parametrize("level", ["0", "1", "3"])
@pytest.mark.slow
def test_an_extension_of_level_two_moves_the_row_there(change, extension, level):
    row = assess_one({"loa": level}, **change)
    assert (row.model, row.extensions) == ("loa-2", extension)
    assert "level-changed" in notes(row)
    assert row.V_Rd_kN == assess_one({"model": "loa-2"}, **change).V_Rd_kN
    exact = assess_one({"model": f"loa-{level}"}, **change)
    assert exact.status == "not-applicable"
    assert "does not cover" in exact.message


@pytest.mark.parametrize(
    ("change", "extension"),
    [
        (GIRDER | {"P": 1000}, "uncracked"),
        ({"loss_As": 10}, "corrosion"),
        ({"Asw_ext": 30, "s_ext": 150, "f_ext": 300}, "strengthened"),
    ],
)
def test_other_extensions_keep_the_level(change, extension):
    row = assess_one({"loa": "I"}, **change)
    assert (row.model, row.extensions) == ("loa-1", extension)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        *(
            ({"cycles": 1e6} | other, "fatigue")
            for other in (STIRRUPS, GIRDER, TENSION, FRP, FIBRES, {"a": 1000})
        ),
        ({"cycles": 1e6, **STIRRUPS, "s": 1000}, "fatigue"),
        ({"a": 130}, "0.25"),
        (SLAB | {"a": 45}, "0.25"),
        (GIRDER | {"b_tens": None, "h_tens": None, "P": 5000, "M_Ed": -9}, "give b_tens"),
        ({"N_Ed": 3700}, "f_cd"),
        ({"N_Ed": -1100, "M_Ed": 10, "fy": 500}, "tension exceeds"),
    ],
)
def test_outside_the_scope_there_is_a_reason_and_no_number(change, reason):
    row = assess_one(**change, V_Ed=1)
    assert row.status == "not-applicable"
    assert reason in row.message
    assert row[["V_Rd_kN", "V_cu_kN", "utilisation", "governing"]].isna().all()


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (FIBRES | STIRRUPS, "fibres-ignored"),
        ({"sigma_tu": 0.1}, "fibres-ignored"),
        (FIBRES, "fibres-assumed"),
        (FIBRES | {"d": 950, "h": 1000, "a": 3000}, "weak-evidence"),
        ({"fck": 110}, "strength-capped"),
        ({"fck": None, "fcm": 38}, "strength-converted"),
        ({"d": 2500, "h": 2600, "a": 9000}, "outside-tests"),
        (STIRRUPS | {"s": 600}, "wide-spacing"),
        (STIRRUPS | {"loss_Asw": 20}, "check-spalling"),
        ({"loss_As": 0.2}, "small-loss"),
        ({"V_Ed": 0.25}, "small-load"),
        ({"V_min": 10}, "no-cycles"),
        ({"N_Ed": -100, "M_Ed": 0}, "no-compression-chord"),
        (GIRDER, "full-transfer-assumed"),
        ({"cycles": 1e4, "V_Ed": 50, "V_min": -20}, "weak-evidence"),
        ({"As": 300, "fy": 400}, "flexure-first"),
        (FRP | {"P": 100, "Ap": 100, "dp": 500}, "flexure-not-checked"),
    ],
)
def test_notes(change, note):
    assert note in notes(assess_one(**change))


def test_an_ordinary_beam_has_no_notes():
    assert notes(assess_one(**STIRRUPS, V_Ed=100, loss_Asw=20, spalling=0)) == set()


def test_low_levels_need_less_data():
    assert "slender-assumed" in notes(assess_one({"loa": "0"}, a=None, As=None))
    assert assess_one({"loa": "I"}, a=None).status == "computed"
    assert "As" in assess_one({"loa": "I"}, As=None).message
    assert "a is missing" in assess_one({"loa": "II"}, a=None).message


@pytest.mark.parametrize("change", [{"As": 0}, {"loss_As": 100}, {"As": None, "loss_As": 100}])
def test_a_beam_with_no_bars_left_is_invalid_even_at_level_zero(change):
    assert assess_one({"loa": "0"}, **change).status == "invalid"


def test_the_verdict_turns_at_a_utilisation_of_one_for_either_sign():
    resistance = assess_one().V_Rd_kN
    loads = [resistance - 1e-3, resistance + 1e-3, -resistance - 1e-3, 0, None]
    result = shearcli.assess(frame(*({"V_Ed": load} for load in loads)))
    assert list(result.status) == ["pass", "fail", "fail", "pass", "computed"]


def test_a_model_cell_overrides_the_level(shear):
    frame({"model": "III"}, {"model": None}, {"model": "nope"}).to_csv("in.csv", index=False)
    result = shear("assess", "in.csv", "--loa", "0")
    assert list(result.table.model[:2]) == ["loa-3", "loa-0"]
    assert result.table.status[2] == "invalid"
    assert "1 of 3 rows" in result.err


@pytest.mark.parametrize(
    ("change", "model"),
    [
        ({}, "punching"),
        ({"position": "edge"}, "punching-ec2"),
        ({"M_Ed": 40, "V_Ed": 300}, "punching-ec2"),
        ({"Asw": 800, "s": 150, "fyw": 500, "perimeters": 4, "s0": 100}, "punching-ec2"),
    ],
)
def test_slabs_go_to_a_punching_model(change, model):
    row = assess_one(**SLAB | change)
    assert (row.model, row.V_Rd_kN > 0) == (model, True)
    exact = assess_one({"model": "punching"}, **SLAB | change)
    assert (exact.status == "not-applicable") == (model != "punching")


def test_factors():
    plain = assess_one().V_Rd_kN
    assert assess_one({"situation": "accidental"}).V_Rd_kN == pytest.approx(plain * 1.4 / 1.15)
    assert assess_one({"gamma_v": 2.8}).V_Rd_kN == pytest.approx(plain / 2)
    with pytest.raises(shearcli.InputError, match="gamma-v"):
        assess_one({"gamma_v": 0.75})


def test_tendons_do_not_deepen_a_slab():
    assert assess_one(**SLAB, Ap=100, dp=250).V_Rd_kN == assess_one(**SLAB).V_Rd_kN


def test_strips_that_are_not_counted_do_not_lift_the_limit_of_web_cracking():
    girder = GIRDER | {"a": 1400}
    assert assess_one(**girder).governing == "web-shear-cracking"
    assert (
        assess_one(**girder, Asw_ext=1, s_ext=300, f_ext=20).V_Rd_kN <= assess_one(**girder).V_Rd_kN
    )
