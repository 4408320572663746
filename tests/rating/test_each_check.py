"""The factor in each check alone."""

import numpy as np
import pytest

import shearcli
from tests.files import SAMPLES
from tests.rating.girders import random_inventory, rated


@pytest.mark.slow
@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
def test_the_factors_of_random_girders(model):
    girders, options = random_inventory(12, seed=3), {"vehicles": "hl-93,su7", "model": model}
    found = shearcli.rate(girders, **options)
    assert found.filter(like="rating_factor_").min(axis=1).tolist() == found.rating_factor.tolist()
    alone = shearcli.rate(girders, shear_only=True, **options).rating_factor
    assert found.rating_factor_shear.tolist() == pytest.approx(alone.tolist(), rel=1e-4)


def test_bending_by_hand():
    # On 20 m, where light stirrups govern: 1.35 (1250 kNm + RF M_Q) = M_Rd.
    found = rated(fy=500, s=400, vehicles="lm1", options={"stations": 40})
    M_Rd = 8000 * 500 / 1.15 * (1200 - 8000 * 500 / 1.15 / (2 * 450 * 35 / 1.5)) / 1e6
    live = 600 * (10 - 0.3) ** 2 / 20 + 27 * 20**2 / 8
    assert found.rating_factor_bending == pytest.approx((M_Rd / 1.35 - 1250) / live, rel=5e-3)
    assert found.rating_factor == found.rating_factor_shear < found.rating_factor_bending
    assert np.isnan([found.rating_factor_torsion, rated().rating_factor_bending]).all()


@pytest.mark.slow
def test_after_another_position_has_governed():
    found = shearcli.rate(SAMPLES / "rating" / "girders.csv", vehicles="su7,hl-93")
    assert "V and M together" in set(found.case)
    assert found.filter(like="rating_factor_").min(axis=1).tolist() == found.rating_factor.tolist()
