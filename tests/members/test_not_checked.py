"""Forces that no check saw, and geometry that a table does not give."""

import pandas as pd
import pytest

import shearcli
from tests.files import ROOT
from tests.members.statics import STIRRUPS, envelope, member, schedule, span

pytestmark = pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
DEAD, LIVE = span(6, 8, case="Dead", stations=7), span(6, 0, [(2, 15)], case="Live", stations=7)
WIND = span(6, 0, ends=(-9, 9), case="Wind", stations=7)
TRUCK = envelope(*(span(6, 0, [(x + 0.5, 10)], stations=7) for x in range(6)), case="Truck")
MODE = span(6, 900, case="Modal", stations=7).assign(case_type="LinModEigen")


def combination(dead, live=0, wind=0, case="ULS"):
    forces = span(6, 8 * dead, [(2, 15 * live)], (-9 * wind, 9 * wind), 7, case=case)
    return forces.assign(case_type="Combination")


def doubted(*tables, **options):
    forces = pd.concat(
        [table.assign(case_type=table.get("case_type", "LinStatic")) for table in tables]
    )
    row = member(forces, options=options)
    assert row.status == "pass"
    return None if row.verdict == "pass" else row.reason.split("'")[1]


def test_load_cases_that_add_up_to_the_combinations_are_no_doubt():
    assert not doubted(DEAD, LIVE, WIND, MODE, combination(1.35, 1.5), combination(1, 0, 0.9, "W"))


def test_a_load_case_that_no_combination_holds_is_one_however_small():
    assert doubted(DEAD, LIVE, WIND, combination(1.35, 1.5)) == "Wind"
    assert doubted(DEAD, LIVE, WIND, combine="U=1.35*Dead+1.5*Wind") == "Live"
    assert not doubted(DEAD, LIVE, WIND, combination(1.35, 1.5), ignore="case:Wind")


def test_beside_an_envelope_a_linear_case_need_only_be_smaller():
    halves = (combination(*factors).drop_duplicates("x") for factors in ((1.35, 1.5), (1, 0, 1.5)))
    uls = envelope(*halves)
    assert not doubted(DEAD, LIVE, WIND, uls)
    assert doubted(DEAD, span(6, 30, case="Snow", stations=7), uls) == "Snow"
    assert doubted(DEAD, LIVE, WIND, TRUCK.assign(case_type="LinMoving"), uls) == "Truck"
    assert doubted(DEAD, WIND.assign(case_type="NonStatic"), uls) == "Wind"


def test_a_moving_load_can_be_shown_to_be_in_its_combination():
    names, dead = ["V_Ed", "M_Ed"], pd.concat([DEAD, DEAD], ignore_index=True)
    uls = TRUCK.assign(case="ULS", case_type="Combination")
    uls[names] = 1.25 * dead[names] + 1.75 * TRUCK[names]
    assert not doubted(DEAD, TRUCK.assign(case_type="LinMoving"), uls)


@pytest.mark.parametrize(("minor", "verdict"), [(9, "pass"), (90, "unverified")])
def test_a_larger_shear_across_the_width_matters_unless_it_is_small(minor, verdict):
    row = member(span(6, 1).assign(V_minor=minor))
    assert (row.verdict, "minor-axis-shear" in row.notes) == (verdict, True)


@pytest.mark.parametrize("options", [{}, {"moment_sign": "sagging"}])
def test_one_member_that_bends_upward_is_in_doubt_and_no_other(options):
    forces = pd.concat(span(6, w, member=f"B{n}") for n, w in enumerate((10, 10, -10), 1))
    table = schedule(member="B1-B3")
    assert list(shearcli.assess(table, forces=forces, **options).verdict) == [
        "pass",
        "pass",
        "unverified",
    ]
    assert shearcli.check(table, forces=forces, ignore="bends-upward", **options).passed


def test_an_axial_force_like_the_prestress_is_a_doubt_about_that_member_alone():
    forces = pd.concat([span(6, 10).assign(N_Ed=400), span(6, 10, member="B2")])
    table = pd.concat([schedule(P=500, Ap=500, dp=450, **STIRRUPS), schedule(member="B2")])
    results = shearcli.assess(table, forces=forces, prestress_in_forces="none")
    assert list(results.verdict) == ["unverified", "pass"]


def elements(joints, loads=()):
    """A span of 12 m under 30 kN/m, with the forces at the two ends of each element."""
    whole = span(12, 30, loads, stations=joints).drop(columns="x")
    ends = [
        whole.iloc[[n, n + 1]].assign(member=n + 1, part=["I", "J"]) for n in range(len(joints) - 1)
    ]
    return pd.concat(ends), {"member": "1+2+3+4+5", "length": 12}


@pytest.mark.parametrize(
    "joints", [[0, 3, 5, 7, 9, 12], [0, 2.4, 4.8, 7.2, 9.6, 12], [0, 1, 4, 9, 11, 12]]
)
@pytest.mark.slow
def test_joined_elements_take_their_lengths_from_the_moments(joints):
    (forces, joined), zone = elements(joints), {"from": 2.6, "to": 9.4, "bw": 200}
    row, placed = member(forces, zone, **joined), member(span(12, 30, stations=joints), zone)
    assert (row.x_m, row.utilisation) == pytest.approx((placed.x_m, placed.utilisation))


def test_lengths_that_do_not_add_up_leave_the_member_unverified():
    forces, joined = elements([0, 1, 4, 5, 11, 12])
    row = member(forces, **joined | {"length": 14}, Asw=400, s=100, fyw=500)
    assert (row.verdict, "lengths-unknown" in row.notes) == ("unverified", True)


@pytest.mark.parametrize(
    ("zone", "verdict"),
    [
        ({"to": 0.4, "h": 320, "d": 280, "d_top": 280}, "unverified"),
        ({"to": 0.1, "h": "320..600", "d": "280..550", "d_top": "280..540"}, "unverified"),
        ({"to": 1.5, "h": "320..600", "d": "280..550", "d_top": "280..540"}, "pass"),
        ({"to": 1.5, "h": 550, "d": 500, "d_top": 500}, "pass"),
    ],
)
def test_a_sudden_step_in_depth_is_no_beam_region(zone, verdict):
    assert member(span(6, 10), {"from": 0} | zone, **STIRRUPS).verdict == verdict


def test_members_to_set_aside_may_be_absent():
    assert shearcli.check(schedule(), forces=span(6, 10), ignore="member:S*").passed


@pytest.mark.slow
def test_a_real_export_is_not_turned_red():
    if not (path := ROOT.parent / "shared" / "exports" / "etabs-building.xlsx").exists():
        pytest.skip("the real exports are not ours to distribute, and ../shared/exports is absent")
    names = pd.read_excel(path, "Element Forces - Beams", header=1)["Unique Name"].dropna().unique()
    small = {"bw": 120, "h": 290, "d": 250, "d_top": 250, "As": 600, "As_top": 600}
    table = schedule(member=", ".join(map(str, names)), **STIRRUPS, **small)
    results = shearcli.assess(table, forces=path, compatibility_torsion=True)
    assert set(results.dropna(subset="utilisation").verdict) == {"pass"}


def test_two_opposite_cases_do_not_excuse_each_other():
    against = span(6, 0, ends=(9, -9), case="Wind-", stations=7)
    assert doubted(DEAD, LIVE, WIND, against, combination(1.35, 1.5)).startswith("Wind")
    assert doubted(DEAD, LIVE, WIND, against, combination(1.35, 1.5, 1)) == "Wind-"


def test_an_envelope_of_the_combinations_hides_no_case():
    first, second = (combination(*factors, case=str(factors)) for factors in ((1.35, 1.5), (1, 1)))
    assert doubted(DEAD, LIVE, WIND, first, second, envelope(first, second)) == "Wind"


def test_a_case_of_axial_force_is_a_load_too():
    cooling = span(6, 0, case="Cooling", stations=7).assign(N_Ed=-900)
    assert doubted(DEAD, LIVE, cooling, combination(1.35, 1.5)) == "Cooling"


def test_a_load_case_that_is_chosen_excuses_no_other():
    assert doubted(DEAD, span(6, 5, case="Live", stations=7), cases="Dead") == "Live"


@pytest.mark.parametrize(
    ("sums", "forgotten"),
    [([1.35 * 12 + 1.5 * 4], "SDL"), ([1.35 * 12 + 1.5 * w for w in (4, 5.3)], None), ([30], None)],
)
def test_loads_of_one_shape_are_told_apart_by_their_sum(sums, forgotten):
    loads = (span(6, w, case=name) for name, w in (("Dead", 12), ("Live", 4), ("SDL", 5.3)))
    combined = (span(6, w / 2, case=f"U{w}").assign(case_type="Combination") for w in sums)
    halved = (table.assign(V_Ed=table.V_Ed / 2, M_Ed=table.M_Ed / 2) for table in loads)
    assert doubted(*halved, *combined) == forgotten


def test_all_of_the_prestress_is_taken_out_where_the_analysis_holds_all_of_it():
    strands = {"P": 900, "Ap": 800, "dp": 300, "transfer_length": 700} | STIRRUPS
    bare = member(span(6, 40), options={"prestress_in_forces": "none"}, **strands)
    held = member(span(6, 40).assign(N_Ed=900), options={"prestress_in_forces": "all"}, **strands)
    assert held.utilisation == pytest.approx(bare.utilisation)


def test_a_length_that_is_set_guards_against_missing_stations():
    assert member(span(6, 10), options={"set": {"length": 9}}).status == "invalid"


def test_the_legs_of_a_zone_replace_the_stirrups_of_its_member():
    zone, forces = {"from": 0, "to": 2}, span(6, 40)
    parts = member(forces, zone | {"legs": 2, "stirrup_diameter": 6, "s": 250}, **STIRRUPS)
    assert parts.V_Rd_kN == member(forces, zone | {"stirrups": "2Ø6@250"}, **STIRRUPS).V_Rd_kN


def test_a_forgotten_load_may_be_a_sum_of_the_others():
    storage = span(6, 3.1, [(2, 7)], case="Storage", stations=7)
    assert doubted(DEAD, LIVE, storage, combination(1.35, 1.5)) == "Storage"


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        *(
            (load, "unverified")
            for load in ("Surcharge", "Services", "Prestress", "Wheels", "EQX+")
        ),
        *((combination, "pass") for combination in ("SLS char", "Service I", "ULS2", "1.0D+1.0L")),
    ],
)
def test_a_load_is_not_taken_for_a_combination_by_a_part_of_its_name(name, verdict):
    forces = pd.concat([span(6, 10), span(6, 60, [(3, 50)], case=name)])
    assert member(forces, options={"cases": "ULS"}).verdict == verdict
