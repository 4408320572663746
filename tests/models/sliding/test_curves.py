import numpy as np
import pytest

from tests.arrays import MEAN, codes, run
from tests.models.sliding.beams import BEAM, CURVE, PLAIN

MODEL = "sliding-numerical"


def test_a_level_curve_is_a_constant_stress():
    out = run(MODEL, MEAN, **PLAIN, stress_crack="0:1.75 30:1.75")
    assert out["V_Rd"] == pytest.approx(run(MODEL, MEAN, **BEAM)["V_Rd"], rel=1e-6)
    assert codes(out, "extension") == {"sfrc"}


def test_spellings_of_one_curve():
    texts = [CURVE, "0:2.4;0.5:1.9; 2.5:0.8;", " 0 : 2.4  .5:1.9\t2.5:8e-1 "]
    V = run(MODEL, MEAN, **PLAIN, stress_crack=texts)["V_Rd"]
    assert pytest.approx(V[0], rel=1e-12) == V


def test_a_curve_carries_nothing_beyond_its_last_point():
    texts = ["0:2 0.01:2", "0:2 0.01:2 0.010001:0 9:0", "0:2 9:2"]
    ended, dropped, level = run(MODEL, MEAN, **PLAIN, S_cr=100, stress_crack=texts)["V_Rd"]
    assert ended == pytest.approx(dropped, rel=1e-3)
    assert ended < level / 2


@pytest.mark.slow
def test_each_row_takes_its_own_curve_before_sigma_tu():
    texts = [CURVE, "", "0:1 0.2:3 4:0", "junk"]
    out = run(MODEL, MEAN, **BEAM, stress_crack=texts)
    alone = [PLAIN | {"stress_crack": texts[0]}, BEAM, PLAIN | {"stress_crack": texts[2]}]
    expected = [run(MODEL, MEAN, **beam)["V_Rd"][0] for beam in alone]
    assert out["V_Rd"][:3] == pytest.approx(expected, rel=1e-9)
    assert out.refused.tolist() == [False, False, False, True]


def test_the_analytical_form_says_that_it_leaves_a_curve_out():
    out = run("sliding", MEAN, **PLAIN, stress_crack=CURVE)
    assert out["V_Rd"] == run("sliding", MEAN, **PLAIN)["V_Rd"]
    assert "fibres-ignored" in codes(out, "note")


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("2.4", "pairs"),
        ("0:2.4", "pairs"),
        ("0:2,4 0,5:1,9", "decimal points"),
        ("0:2.4 0.5:1.9 2.5", "pairs"),
        ("0:2.4 0.5:1.9:3", "pairs"),
        ("0:nan 1:inf", "pairs"),
        ("2.4:0 1.9:0.5", "width first"),
        ("0:2.4 1:1.9 1:0.8", "in order"),
        ("0:2.4 500:1.9", "in mm"),
        ("0:2.4 1e999:1.9", "in mm"),
        ("0:2.4 1:-1", "in MPa"),
        ("0:350 1:200", "in MPa"),
        ("0:8 2.5:9", "not flexural"),
    ],
)
def test_a_bad_curve_is_invalid(text, remedy):
    out = run(MODEL, **BEAM, stress_crack=text)
    ((flag, _),) = out.of_kind("invalid")
    assert flag.code == "stress_crack"
    assert remedy in flag.text
    assert np.isnan(out["V_Rd"])
