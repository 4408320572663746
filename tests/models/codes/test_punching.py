import numpy as np
import pytest

from tests.arrays import MEAN, codes, run
from tests.models.codes.beams import LINKS, SLAB, kN

MODEL = "punching-ec2"


def test_where_beta_comes_from():
    concentric = kN(MODEL, SLAB | {"beta_ecc": 1})
    assert kN(MODEL, SLAB | {"M_Ed": 0}) == concentric
    assert kN(MODEL, SLAB) == pytest.approx(concentric / 1.15)
    assert "beta-recommended" in codes(run(MODEL, **SLAB), "note")
    given = SLAB | {"beta_ecc": 2, "M_Ed": 10, "V_Ed": 500}
    assert kN(MODEL, given) == pytest.approx(concentric / 2)
    assert run(MODEL, MEAN, **SLAB)["β_ecc"] == 1
    assert "moment-not-used" in codes(run(MODEL, **SLAB, position="edge", M_Ed=50), "note")
    assert run(MODEL, **SLAB, M_Ed=50).where("invalid", "beta_ecc").all()


@pytest.mark.parametrize(
    ("change", "governing"),
    [
        ({"Asw": 100}, "punching"),
        ({"Asw": 500}, "punching-reinforced"),
        ({"Asw": 2000, "perimeters": 8}, "punching-limit"),
        ({"Asw": 2000, "perimeters": 2}, "punching-outside"),
        ({"Asw": 2000, "c1": 150, "c2": 150}, "strut-crushing"),
    ],
)
def test_each_check_can_govern(change, governing):
    assert codes(run(MODEL, **SLAB | LINKS | change), "governing") == {governing}


def test_links_carry_their_effective_stress_over_one_and_a_half_depths():
    """At s = 0.75 d two perimeters act, at 312.5 MPa whatever the grade."""
    row = SLAB | LINKS | {"Asw": 500, "s": 187.5, "beta_ecc": 1, "fyw": [400, 500]}
    assert kN(MODEL, row, symbol="V_su") == pytest.approx(2 * 500 * 0.3125)


@pytest.mark.parametrize("position", ["interior", "edge", "corner"])
def test_reinforcement_that_ends_at_half_a_depth_gains_nothing(position):
    """Its outer perimeter is then the basic one."""
    row = SLAB | {"position": position}
    short = LINKS | {"Asw": 2000, "s0": 75, "s": 50, "perimeters": 2}
    assert kN(MODEL, row | short) == pytest.approx(kN(MODEL, row))


@pytest.mark.parametrize("change", [{"s": 200}, {"s0": 140}, {"perimeters": 1}])
def test_reinforcement_that_a_crack_can_miss_is_left_out(change):
    outcome = run(MODEL, **SLAB | LINKS | change)
    assert outcome["V_Rd"] / 1000 == kN(MODEL, SLAB)
    assert "reinforcement-ignored" in codes(outcome, "note")


@pytest.mark.parametrize("column", ["s0", "perimeters"])
def test_the_extent_of_the_reinforcement_is_required(column):
    assert run(MODEL, **SLAB | LINKS | {column: np.nan}).where("invalid", column).all()


def test_forces_in_the_plane_of_the_slab():
    outcome = run(MODEL, **SLAB, P=500, Ap=500, dp=100)
    assert outcome["V_Rd"] / 1000 == kN(MODEL, SLAB)
    assert "compression-ignored" in codes(outcome, "note")
    assert run(MODEL, **SLAB, N_Ed=-100).where("not-applicable").all()
