"""What a table's stations do not show: loads, peaks and supports between them."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.members.statics import (
    STIRRUPS,
    by_hand,
    continuous,
    envelope,
    member,
    schedule,
    span,
    stations,
)

pytestmark = pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
TWENTIETHS = np.sort([0.4, 9.6, *np.linspace(0, 10, 21)])


def two_spans(**options):
    """Two spans of 8 m under 30 kN/m, as one member."""
    table = continuous([8, 8], [30, 30], **options)
    return table.assign(x=table.x + 8 * (table.member == "B2"), member="B1")


@pytest.mark.parametrize(("options", "a"), [({}, 845 / 145), ({"as_published": True}, 845 / 445)])
def test_a_load_beside_a_support_shortens_no_shear_span_beyond_it(options, a):
    forces = span(10, 0, [(0.4, 300), (5, 290), (9.6, 300)], stations=TWENTIETHS)
    rows = stations(forces, options=options).set_index("x_m")
    assert rows.a_used_mm[3.0] == pytest.approx(1000 * a)
    assert rows.a_used_mm[0.0] == pytest.approx(1000 * 845 / 445)


def test_a_load_that_is_not_uniform_leaves_each_station_its_own_shear():
    x = np.linspace(0, 9, 10)  # a load that grows from 0 to 18 kN/m
    forces = pd.DataFrame({"member": "B1", "x": x, "V_Ed": 27 - x**2, "M_Ed": 27 * x - x**3 / 3})
    rows = stations(forces).set_index("x_m")
    assert rows.a_used_mm[3.0] == pytest.approx(1000 * rows.M_Ed_kNm.max() / 18)


def test_the_shear_span_of_a_uniform_load_does_not_depend_on_the_stations():
    spans = [stations(span(8, 30, ends=(-160, -160), stations=n)) for n in (5, 9, 65)]
    at_contraflexure = 30 * 8 / np.sqrt(12)
    for rows in spans:
        sagging = rows[rows.face == "sagging"]
        assert list(sagging.a_used_mm) == pytest.approx(
            [max(80e3 / at_contraflexure, 1375)] * len(sagging)
        )


def test_a_hidden_load_gives_the_larger_shear_with_the_moment_under_it():
    rows = stations(span(10, 0, [(2.5, 200)], stations=11))
    (kink,) = rows[rows.x_m % 1 > 0].query("V_Ed_kN > 0").itertuples()
    assert (kink.x_m, kink.V_Ed_kN, kink.M_Ed_kNm) == pytest.approx((2.5, 150, 375))


def test_a_boundary_takes_no_more_shear_than_the_mean_of_its_interval_allows():
    forces = span(10, 0, [(1.2, 100), (5, 100)], stations=11)  # 138 kN, and then 38
    rows = stations(forces, {"from": 1.8, "to": 3, "fck": 25})
    assert list(rows[rows.x_m == 1.8].V_Ed_kN) == pytest.approx([38 + 100 * 0.2 / 0.8] * 2)


def test_an_envelope_shows_the_peak_under_a_load_between_its_stations():
    cases = span(10, 4, stations=11), span(10, 2, [(4.5, 100)], stations=11)
    peak = 2 * 4.5 * 5.5 / 2 + 100 * 4.5 * 5.5 / 10
    assert peak <= stations(envelope(*cases)).M_Ed_kNm.max() < 1.02 * peak


@pytest.mark.parametrize(("count", "verdict"), [(3, "unverified"), (5, "unverified"), (9, "pass")])
def test_a_few_stations_give_no_control_section(count, verdict):
    resistance = by_hand(a=1500).V_Rd_kN
    row = member(span(6, 1.1 * resistance / 3, stations=count), direct_support="both")
    assert row.verdict == verdict
    assert (row.status == "fail") == ("export more stations" in str(row.reason))


def test_a_member_that_fails_whatever_lies_between_still_fails():
    assert member(span(6, 100, stations=3), direct_support="both").verdict == "fail"


@pytest.mark.slow
def test_the_gate_and_a_rating_tell_a_bound_from_a_failure():
    w, table = 1.1 * by_hand(a=1500).V_Rd_kN / 3, schedule(direct_support="both")
    forces = span(6, w, stations=3)
    assert shearcli.check(table, forces=forces).exit_status == 3
    assert shearcli.check(table, forces=forces, known=shearcli.assess(table, forces=forces)).passed
    cases = pd.concat(span(6, w / 2, stations=3, case=name) for name in "GQ")
    row = shearcli.rate(table, forces=cases, permanent="G", live="Q", gamma_g=1, gamma_q=1).iloc[0]
    assert (row.rating_factor < 1, row.verdict) == (True, "unverified")


@pytest.mark.parametrize("keep", ["first", "last"])
def test_the_missing_side_of_a_support_is_found(keep):
    forces = two_spans()
    row = member(forces.drop_duplicates("x", keep=keep), {"from": 7, "to": 8, "bw": 280})
    assert row.utilisation == pytest.approx(
        member(forces, {"from": 7, "to": 8, "bw": 280}).utilisation
    )
    assert "support-shear-found" in row.notes


@pytest.mark.parametrize(
    "form", [lambda t: t, lambda t: envelope(t, t.assign(V_Ed=t.V_Ed / 2, M_Ed=t.M_Ed / 2))]
)
def test_a_support_between_two_stations_is_never_passed(form):
    row = member(form(two_spans().query("x != 8")), **STIRRUPS)
    assert (row.status, row.verdict, "forces-hidden" in row.notes) == ("pass", "unverified", True)


def test_nor_is_a_whole_span_between_them():
    forces = continuous([6, 6, 6], [30] * 3, stations=3)
    forces = forces.assign(x=[0, 3, 6, 6, 9, 12, 12, 15, 18], member="B1").query("x % 9 == 0")
    assert member(forces, **STIRRUPS).verdict == "unverified"


def test_the_gap_between_the_faces_of_a_column_hides_nothing():
    forces = continuous([8, 8], [30, 30], stations=np.linspace(0.2, 7.8, 9))
    assert member(forces, member="B1+B2", **STIRRUPS).verdict == "pass"


def test_a_table_may_give_only_the_size_of_the_shear():
    forces = span(6, 20, stations=11)
    assert member(forces.assign(V_Ed=forces.V_Ed.abs())).verdict == "pass"
