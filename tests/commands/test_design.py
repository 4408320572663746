import numpy as np
import pytest

import shearcli
from tests.files import BRIDGES, GIRDER, STIRRUPS, frame
from tests.random_beams import random_beams


def design_one(options=None, **change):
    return shearcli.design(frame({"fyw": 500} | change), **options or {}).iloc[0]


@pytest.mark.parametrize(
    "options",
    [{"loa": level} for level in ("0", "II", "III", "auto")]
    + [{"model": name} for name in ("ec2-2004", "aci-318-19", "stress-field")],
    ids=str,
)
@pytest.mark.slow
def test_every_design_assessed_again_passes_and_less_does_not(options):
    beams = random_beams(150, seed=5).drop(columns="loss_Asw")
    designs = shearcli.design(beams, **options)
    bare, built = beams.drop(columns=["Asw", "s"]), designs.spacing_mm.notna()
    assert built.sum() > 15
    again = shearcli.assess(
        bare.assign(Asw=designs.Asw_mm2, s=designs.spacing_mm)[built], **options
    )
    assert set(again.status) == {"pass"}
    np.testing.assert_allclose(again.utilisation, designs.utilisation[built], rtol=1e-6)

    amount = designs.Asw_s_required_mm2_per_m
    needed = amount > 31  # the least that the reader takes
    options = options | {"shear_only": True}  # a beam that fails in bending still gets its amount
    assert set(shearcli.assess(bare.assign(Asw_s=amount)[needed], **options).status) == {"pass"}
    assert "pass" not in set(
        shearcli.assess(bare.assign(Asw_s=0.998 * amount)[needed], **options).status
    )

    # EN 1992-1-1:2004, Eqs. 9.5N, 9.6N and 9.8N.
    angle = np.radians(beams.alpha.fillna(90))
    ratio = designs.Asw_mm2 / (designs.spacing_mm * beams.bw * np.sin(angle))
    assert (ratio >= 0.08 * np.sqrt(beams.fck) / 500 - 1e-12)[built].all()
    assert (designs.spacing_mm <= 0.75 * beams.d * (1 + 1 / np.tan(angle)) + 1e-9)[built].all()
    assert ((beams.bw - 50) / (designs.legs - 1) <= np.minimum(0.75 * beams.d, 600))[built].all()


def test_the_shortfall_is_against_what_corrosion_has_left():
    row = design_one(**STIRRUPS, loss_Asw=20, V_Ed=300)
    assert (row.status, row.Asw_s_existing_mm2_per_m) == ("add-stirrups", pytest.approx(404))
    assert row.Asw_s_shortfall_mm2_per_m == pytest.approx(row.Asw_s_required_mm2_per_m - 404)


def test_a_beam_that_needs_none_is_offered_the_minimum():
    row = design_one(V_Ed=50)
    assert (row.status, row.Asw_s_required_mm2_per_m, row.spacing_mm) == ("sufficient", 0, 375)
    assert "minimum-governs" in row.notes


def test_stirrups_offered_to_an_uncracked_girder_make_up_for_the_state_it_loses():
    row = design_one(**GIRDER | {"a": 4500, "b": 130}, M_Ed=100, V_Ed=380)
    assert (row.Asw_s_required_mm2_per_m, row.utilisation <= 1) == (0, True)


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ({"V_Ed": 2000}, "no-solution", "struts crush"),
        ({"V_Ed": 80, "cycles": 1e7}, "no-solution", "stirrups cannot help"),
        ({"V_Ed": 300, "fyw": None}, "invalid", "--set fyw"),
        ({}, "invalid", "V_Ed is missing"),
    ],
)
def test_no_number_where_there_is_no_design(change, status, words):
    row = design_one(**change)
    assert (row.status, words in row.message) == (status, True)
    assert row[["Asw_s_required_mm2_per_m", "spacing_mm", "V_Rd_kN"]].isna().all()


@pytest.mark.slow
def test_the_users_bar_is_kept_and_us_units_get_us_bars(shear):
    assert tuple(design_one(V_Ed=400, stirrup_diameter=12, legs=4)[["diameter_mm", "legs"]]) == (
        12,
        4,
    )
    out = shear("design", BRIDGES.with_suffix(".xlsx"), "--units", "us", "--format", "table").out
    assert "2#3@" in out


def test_a_beam_that_passes_at_the_edge_of_a_models_scope_is_sufficient():
    row = design_one({"model": "stress-field"}, Asw=226, s=65, V_Ed=829)
    assert (row.status, row.Asw_s_shortfall_mm2_per_m) == ("sufficient", 0)
