"""Members against the rows that an engineer would work out from the textbook diagrams."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.files import notes
from tests.members.statics import (
    SECTION,
    STIRRUPS,
    by_hand,
    continuous,
    envelope,
    member,
    span,
    stations,
)

TEE = {"b": 1200, "hf": 150}
HOGGING = {"As": 1600, "d": 540}


def at(rows, x, face=None):
    found = rows[np.isclose(rows.x_m, x, atol=1e-3)]
    return found[found.face == face] if face else found


def test_a_point_load_gives_the_worked_case():
    """edge-very-wide-spacing in cases/expected.csv: 92.3 kN at a = 2200."""
    result = member(span(4.4, loads=[(2.2, 160)], stations=5))
    assert (result.V_Rd_kN, result.V_Ed_kN, result.status) == (
        pytest.approx(92.3, abs=0.05),
        80,
        "pass",
    )


@pytest.mark.parametrize("count", [3, 4, 6, 21])
def test_a_uniform_load_gives_a_quarter_of_the_span_with_or_without_a_station_at_midspan(count):
    result = member(span(8, 30, stations=count), fy=500)
    row = by_hand(a=2000, V_Ed=120, fy=500, M_Ed=240)
    assert (result.x_m, result.face, result.sections >= count) == (0, "sagging", True)
    assert result.V_Rd_kN == pytest.approx(row.V_Rd_kN)
    assert result.utilisation_bending == pytest.approx(row.utilisation_bending)


def test_a_point_load_between_stations_is_found_from_the_shears():
    rows = stations(span(8, loads=[(3, 160)], stations=5))
    assert set(at(rows, 3).M_Ed_kNm) == {300}
    assert (at(rows, 0).a_used_mm.item(), at(rows, 8).a_used_mm.item()) == pytest.approx(
        (3000, 5000)
    )


def test_a_cantilever_is_turned_over_and_loses_its_flange():
    result = member(span(4, 25, ends=(-200, 0)), **TEE, As=None, d=None)
    row = by_hand(**HOGGING, b_tens=1200, h_tens=150, a=2000, V_Ed=100)
    assert (result.face, result.M_Ed_kNm, result.V_Ed_kN) == ("hogging", -200, 100)
    assert result.V_Rd_kN == pytest.approx(row.V_Rd_kN)
    assert result.V_Rd_kN < by_hand(**HOGGING, **TEE, a=2000).V_Rd_kN


def test_a_bottom_flange_counts_in_hogging():
    result = member(span(4, 25, ends=(-200, 0)), b_bot=700, h_bot=150)
    assert result.V_Rd_kN == pytest.approx(by_hand(**HOGGING, b=700, hf=150, a=2000).V_Rd_kN)


def test_two_equal_spans():
    """V = 3/8 and 5/8 wL; M = 9/128 and −1/8 wL², and 0 at 3/4 L."""
    rows = stations(continuous([12, 12], [20, 20], stations=9).query("member == 'B1'"), **TEE)
    end, pier = at(rows, 0).iloc[0], at(rows, 12).iloc[0]
    assert (end.V_Ed_kN, end.a_used_mm) == pytest.approx((90, 202.5 / 90 * 1000))
    assert (pier.V_Ed_kN, pier.a_used_mm) == pytest.approx((-150, 360 / 150 * 1000))
    assert pier.V_Rd_kN == pytest.approx(
        by_hand(**HOGGING, b_tens=1200, h_tens=150, a=2400).V_Rd_kN
    )
    assert set(at(rows, 9).face) == {"sagging", "hogging"}
    beyond = at(rows, 9.55).iloc[0]
    assert (beyond.face, beyond.V_Ed_kN, beyond.a_used_mm) == (
        "sagging",
        pytest.approx(-101),
        pytest.approx(2250),
    )


def test_weak_bottom_bars_govern_beside_a_point_of_contraflexure():
    forces = span(12, 20, ends=(-240, -240), stations=5)
    result = member(forces, As=500, As_top=5000)
    zero = 6 - 6 / 3**0.5
    assert (result.face, result.x_m) == ("sagging", pytest.approx(zero - 0.55, abs=1e-3))
    assert result.V_Ed_kN == pytest.approx(20 * (6 - zero + 0.55), rel=1e-4)


def test_joined_elements_are_one_girder():
    whole = span(12, 20, stations=13)
    parts = pd.concat(
        whole[whole.x.between(start, start + 4)].assign(member=name, x=lambda t, s=start: t.x - s)
        for name, start in (("1", 0), ("2", 4), ("3", 8))
    )
    assert member(parts, member="1+2+3").V_Rd_kN == pytest.approx(member(whole).V_Rd_kN)
    alone = member(parts, member="1-3")
    assert "piece-of-girder" in notes(alone)
    assert alone.V_Rd_kN == pytest.approx(by_hand(a=8 * 550).V_Rd_kN)
    assert "do not meet" in member(parts, member="2+1+3").message


def test_a_weak_zone_between_stations_is_not_missed():
    weak = {"from": 0.7, "to": 1.1, "s": 400}
    result = member(span(8, 50, stations=5), weak, **STIRRUPS)
    assert (result.x_m, result.V_Ed_kN) == pytest.approx((0.7, 165))
    assert result.V_Rd_kN == pytest.approx(by_hand(**STIRRUPS | {"s": 400}, a=2000).V_Rd_kN)
    # With a point load somewhere in the interval, the larger shear holds throughout it.
    loaded = member(span(8, 20, [(1.5, 100)], stations=5), weak, **STIRRUPS)
    assert loaded.V_Ed_kN == pytest.approx(80 + 100 * 6.5 / 8)
    assert "point-load-assumed" in notes(loaded)


def test_the_lesser_bars_count_for_a_further_d():
    rows = stations(span(8, 20, stations=17), {"from": 0, "to": 1.5, "As": 900})
    light, full = (by_hand(As=area, a=2000).V_Rd_kN for area in (900, 2400))
    assert list(at(rows, 2.05).V_Rd_kN) == pytest.approx([light, full])
    assert "bars-curtailed" in at(rows, 2).notes.item()


def test_a_haunch_adds_shear_only_where_it_is_adverse():
    forces = span(10, 20, stations=11)
    deepening = stations(
        forces,
        {"from": 0, "to": 4, "h": "600..1000", "d": "550..950"},
        {"from": 4, "h": 1000, "d": 950},
    )
    assert at(deepening, 2).V_Ed_kN.max() == pytest.approx(60)
    thinning = stations(forces, {"from": 0, "to": 4, "h": "1000..600", "d": "0.95..0.55 m"})
    assert at(thinning, 2).d_eff_mm.max() == pytest.approx(750)
    assert at(thinning, 2).V_Ed_kN.max() == pytest.approx(60 + 160 * 0.1 / (0.9 * 0.75))


def test_the_control_section_lies_at_d_and_keeps_the_moment_at_the_support():
    result = member(span(8, 30), direct_support="both")
    assert (result.x_m, result.V_Ed_kN) == pytest.approx((0, 120 - 30 * 0.55))
    assert abs(member(span(8, 30), direct_support="start").V_Ed_kN) == 120
    root = member(span(4, 25, ends=(-200, 0)), direct_support="start", fy=500)
    assert (root.V_Ed_kN, root.M_Ed_kNm) == pytest.approx((100 - 25 * 0.54, -200))


@pytest.mark.parametrize(
    ("forces", "options"),
    [
        (span(8, 30, [(0.3, 40)]), {}),
        (span(8, 30, [(0.5, 40)], stations=17), {}),
        (span(8, -30), {"moment_sign": "sagging"}),
        (span(8, 30), {"model": "stress-field"}),
    ],
    ids=["hidden point load", "point load", "uplift", "no such rule"],
)
def test_no_control_section(forces, options):
    result = member(forces, direct_support="both", options=options, **STIRRUPS)
    assert abs(result.V_Ed_kN) == pytest.approx(forces.V_Ed.abs().max())


def test_the_struts_carry_the_whole_shear_at_a_support():
    heavy = {"Asw": 452, "s": 80, "fyw": 500}
    limit = by_hand(a=2000, **heavy).V_Rd_max_kN
    result = member(span(8, 1.05 * limit / 4), direct_support="both", **heavy)
    assert abs(result.V_Ed_kN) < limit
    assert (result.status, result.governing) == ("fail", "strut-crushing")
    assert result.utilisation == pytest.approx(1.05)


def test_an_envelope_is_four_cases_and_no_better_than_those_that_it_came_from():
    cases = span(10, 25, ends=(-200, 0)), span(10, 10, ends=(0, -150))
    rows = stations(envelope(*cases))
    assert rows.case.nunique() == 4
    assert rows.utilisation.max() >= max(member(case).utilisation for case in cases)


def test_an_envelope_finds_the_moment_at_midspan_between_its_stations():
    forces = span(9, 20, stations=4)
    assert stations(envelope(forces, forces)).M_Ed_kNm.max() == pytest.approx(20 * 81 / 8)


def test_an_envelope_that_spans_zero_takes_the_least_moment_under_tension():
    cases = [span(8, 1, ends=(m, -m)).assign(N_Ed=-200.0) for m in (-400, 400)]
    result = member(envelope(*cases))
    shear = abs(result.V_Ed_kN)
    assert result.V_Rd_kN <= by_hand(**HOGGING, a=3000, N_Ed=-200, M_Ed=shear * 0.54).V_Rd_kN


def test_an_envelope_is_checked_under_its_greater_compression_too():
    heavy, forces = {"Asw": 452, "s": 80, "fyw": 500}, span(8, 150)
    result = member(envelope(forces.assign(N_Ed=0.0), forces.assign(N_Ed=3000.0)), **heavy)
    assert result.V_Rd_kN == pytest.approx(by_hand(a=2000, N_Ed=3000, **heavy).V_Rd_kN)
    assert result.V_Rd_kN < member(forces, **heavy).V_Rd_kN


def test_noise():
    """0.05 f_ct A_c is 26 kN, and a quarter of the cracking torque 6.8 kNm."""
    forces = span(8, 20)
    quiet = member(forces.assign(N_Ed=-25, T_Ed=6.5))
    assert quiet.V_Rd_kN == member(forces).V_Rd_kN
    assert notes(quiet) == {"small-tension", "small-torsion"}
    pulled = member(forces.assign(N_Ed=-100))
    assert pulled.V_Rd_kN == pytest.approx(by_hand(a=2000, N_Ed=-100, M_Ed=80 * 0.55).V_Rd_kN)
    assert member(forces.assign(T_Ed=forces.x.eq(4) * 7.0)).utilisation_torsion > 0.25


def test_hogging_needs_top_bars_unless_it_is_small():
    small, large = (member(span(8, 20, ends=(m, 0)), As_top=None) for m in (-10, -14))
    assert (small.status, "small-moment" in notes(small)) == ("pass", True)
    assert (large.status, "As_top is missing" in large.message) == ("invalid", True)


def test_arch_action_comes_only_from_the_schedule_and_only_where_the_diagram_agrees():
    forces = span(5, loads=[(1, 200)], stations=6)
    assert list(stations(forces).a_used_mm[[0]]) == [2.5 * 550]
    rows = stations(forces, a=1000, point_load="yes")
    assert (at(rows, 0).a_used_mm.item(), at(rows, 5).a_used_mm.item()) == (1000, 4000)
    assert at(rows, 0).V_Rd_kN.item() == pytest.approx(by_hand(a=1000).V_Rd_kN)


PRESTRESSED = {"P": 900, "Ap": 900, "dp": 400, **STIRRUPS}
DRAPE = [
    {"to": 4, "dp": "300..500"},
    {"from": 4, "to": 8, "dp": 500},
    {"from": 8, "dp": "500..300"},
]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.slow
def test_a_draped_tendon_helps_or_harms_whatever_sign_the_table_gives_the_shear(sign):
    forces = span(12, 30, stations=13)
    forces.V_Ed *= sign
    options, V_p = {"prestress_in_forces": "none"}, 900 * np.sin(np.arctan(0.05))
    rows = stations(forces, *DRAPE, options=options, **PRESTRESSED)
    assert [at(rows, x).V_checked_kN.max() for x in (2, 10)] == pytest.approx([120 - 0.9 * V_p] * 2)
    wrong = stations(forces, options=options, **PRESTRESSED | {"dp": "500..350"})
    assert at(wrong, 2).V_checked_kN.max() == pytest.approx(120 + 1.1 * 900 * 0.0125, rel=1e-4)


def test_a_straight_tendon_under_a_sloping_top_gives_no_help():
    roof = {"h": "600..1200", "d": "550..1150", "d_top": "540..1140", "dp": "450..1050"}
    rows = stations(span(12, 30), options={"prestress_in_forces": "none"}, **PRESTRESSED | roof)
    assert at(rows, 3).V_checked_kN.max() == pytest.approx(90)


def test_prestress_in_the_forces_is_taken_out():
    forces, section = (
        span(12, 30, stations=13),
        PRESTRESSED | {"dp": "350..500", "fy": 500, "fp": 1600},
    )
    held = forces.assign(
        V_Ed=forces.V_Ed - 900 * np.sin(np.arctan(0.0125)),
        M_Ed=forces.M_Ed - 900 * (0.05 + 0.0125 * forces.x),
        N_Ed=900,
    )
    results = [
        member(table, options={"prestress_in_forces": word}, **section)
        for table, word in ((forces, "none"), (held, "all"))
    ]
    assert results[1].utilisation == pytest.approx(results[0].utilisation)
    assert results[1].utilisation_bending == pytest.approx(results[0].utilisation_bending, rel=5e-3)
    with pytest.raises(shearcli.InputError, match="--prestress-in-forces"):
        member(held, **section)


def test_prestress_builds_up_over_the_transfer_length():
    options = {"prestress_in_forces": "none"}
    rows = stations(span(12, 30, stations=25), options=options, transfer_length=1000, **PRESTRESSED)
    for x, share in ((0, 0), (0.5, 0.5), (11.5, 0.5), (2, 1)):
        row = by_hand(**PRESTRESSED, a=3000, alpha_l=share)
        assert at(rows, x).V_Rd_kN.item() == pytest.approx(row.V_Rd_kN)


def test_cover_gives_the_depth_of_one_layer_only():
    bars = {"d": None, "d_top": None, "cover": 30, "As": "4Ø25", "stirrups": "2Ø10@200", "fyw": 500}
    assert set(stations(span(8, 20), **bars).d_eff_mm) == {600 - 30 - 10 - 12.5}
    assert "does not fit in one layer" in member(span(8, 20), **bars | {"As": "6Ø25"}).message
    assert "bars written as" in member(span(8, 20), **bars | {"As": 2000}).message


def test_rows_as_drawn():
    drawn = SECTION | TEE | {"a": 2000, "V_Ed": 90}
    rows = pd.DataFrame(
        [drawn | {"M_Ed": -90}, drawn | {"M_Ed": 90}, drawn | {"support": "cantilever"}]
    )
    turned = by_hand(**HOGGING, a=2000).V_Rd_kN
    expected = [turned, by_hand(**TEE, a=2000).V_Rd_kN, turned]
    assert list(shearcli.assess(rows, as_drawn=True).V_Rd_kN) == pytest.approx(expected)
