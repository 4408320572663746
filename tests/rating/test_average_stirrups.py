"""--average-stirrups in ratings."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.members.statics import schedule, span
from tests.rating.girders import random_inventory, rated

pytestmark = [pytest.mark.filterwarnings("ignore::shearcli.InputWarning"), pytest.mark.slow]
ON = {"average_stirrups": True}
ENDS = {"from": 0, "to": 3, "s": 80}, {"from": 17, "to": 20, "s": 80}


@pytest.mark.parametrize(
    ("options", "half"), [({}, 0.51), ({"loa": "auto"}, 0.51), ({"model": "aci-318-19"}, 0.6)]
)
def test_a_girder_rates_as_if_its_zones_were_half_a_crack_longer(options, half):
    longer = ENDS[0] | {"to": 3 + half}, ENDS[1] | {"from": 17 - half}
    on = rated(*ENDS, options=ON | options)
    assert on.rating_factor == pytest.approx(
        rated(*longer, options=options).rating_factor, rel=2e-3
    )
    assert on.rating_factor > 1.03 * rated(*ENDS, options=options).rating_factor
    assert min(on.x_m, 20 - on.x_m) == pytest.approx(3 + half)
    assert "stirrups-averaged" in on.notes


def test_uniform_stirrups_gain_nothing():
    pd.testing.assert_series_equal(rated(options=ON), rated())


def test_a_crack_does_not_cross_a_pier():
    girder = {"spans": "2x20", "direct_support": "no"}
    one_side = rated({"from": 15, "to": 20, "s": 80}, options=ON, **girder)
    assert one_side.x_m == 20
    assert one_side.rating_factor == pytest.approx(rated(**girder).rating_factor, rel=1e-4)


def test_a_control_section_that_gains_does_not_cover_the_weak_end_before_it():
    """The stirrups close up just beyond the control section, whose crack alone reaches them."""
    on = rated({"from": 1.25, "to": 18.75, "s": 80}, options=ON | {"model": "aci-318-19"})
    plain = rated(options={"model": "aci-318-19"})
    assert on.rating_factor == pytest.approx(plain.rating_factor, rel=1e-3)


@pytest.mark.parametrize("model", ["loa-2", "ec2-2004", "aashto-lrfd"])
def test_mirroring_changes_nothing_and_finer_stations_lower_little(model):
    def factors(table, **options):
        options |= {"vehicles": "type-3", "model": model, "shear_only": True}
        return shearcli.rate(table, **ON | options).rating_factor.to_numpy()

    table = random_inventory(8)
    table["stirrups"] = table.stirrups.replace({"2Ø12@300": "2Ø14@300", "2Ø12@150": "2Ø14@90"})
    spans = table.spans.ffill().str.split("+")
    length = spans.map(lambda each: sum(map(float, each)))
    mirrored = table.assign(
        spans=spans.map(lambda each: "+".join(each[::-1])).where(table.spans.notna()),
        **{"from": length - table["to"], "to": length - table["from"]},
    )
    coarse = factors(table)
    assert factors(mirrored) == pytest.approx(coarse, rel=2e-3)
    assert (factors(table, stations=120) > 0.99 * coarse).all()
    assert (coarse > 0.999 * factors(table, average_stirrups=False)).all()


def test_a_force_table_is_rated_with_the_mean_under_each_model():
    ends = {"from": 0, "to": 2, "s": 100}, {"from": 8, "to": 10, "s": 100}
    beams = schedule(*ends, Asw=100, s=250, fyw=500)
    forces = pd.concat([span(10, 10, stations=11, case=case) for case in "GQ"])
    options = {"permanent": "G", "live": "Q", "models": ["loa-2", "ec2-2004"]}
    on, off = (shearcli.rate(beams, forces=forces, **options | each).iloc[0] for each in (ON, {}))
    # 0.4 mm²/mm × 434.8 MPa × 495 mm × 2.5 resist (13.5 + 15 factor) kN/m × (3 − 0.619) m.
    assert on["rating_factor_ec2-2004"] == pytest.approx(5.125, abs=2e-3)
    assert np.all(on["rating_factor_loa-2"] > 1.05 * off["rating_factor_loa-2"])
