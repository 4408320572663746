"""The rating factor itself."""

import warnings

import numpy as np
import pandas as pd
import pytest

import shearcli
from shearcli.commands.search import first_failure
from tests.files import notes
from tests.members.statics import continuous, envelope, schedule, span
from tests.rating.girders import GIRDER, random_inventory, rated, trial, vehicle_file

MODELS = ["loa-2", "loa-3", "ec2-2004", "mc2010", "aashto-lrfd", "csa-a23.3"]
OWN = ("spans", "g", "df_V", "d_top", "As_top")
SECTION = {name: value for name, value in GIRDER.items() if name not in OWN}
STEEL = {"fy": 500, "As": 16000, "b": 2000, "hf": 200}
PRESTRESSED = {
    "P": 3000,
    "Ap": 2600,
    "fp": 1600,
    "dp": 1100,
    "As": 1500,
    "fy": 500,
    "b": 2000,
    "hf": 200,
}


def assessed(options, **row):
    return shearcli.assess(pd.DataFrame([SECTION | row]), **options).iloc[0]


def test_by_hand_under_the_eurocode():
    """At d from the face, x = 1.4 m. V_Rd = 1.13 × 1080 × 434.8 × 2.5 = 1326.5 kN."""
    row = rated(vehicles="lm1", options={"model": "ec2-2004"}, bearing=400, g_surfacing=5, df_V=0.6)
    permanent = 1.35 * 30 * (10 - 1.4)
    live = 1.35 * 0.6 * (300 * (18.6 + 17.4) / 20 + 27 * 18.6**2 / 40)
    assert (row.x_m, row.V_G_kN, row.V_Q_kN) == pytest.approx((1.4, permanent, live))
    assert row.rating_factor == pytest.approx((1326.52 - permanent) / live, rel=1e-4)
    assert (row.status, row.governing, row.checks) == ("pass", "stirrup-yield", "shear")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.slow
def test_assessing_the_governing_station_at_the_factor_gives_one(model, tmp_path):
    axle, options = vehicle_file(tmp_path, "axles: [400]"), {"model": model, "shear_only": True}
    row = rated(vehicles=axle, options=options)
    V, M = (
        row.V_G_kN + row.rating_factor * row.V_Q_kN,
        row.M_G_kNm + row.rating_factor * row.M_Q_kNm,
    )
    # The shear span of that position's own diagram, from the textbook.
    diagram = span(
        20, 1.35 * 25, [(min(row.x_m, 20 - row.x_m), row.rating_factor * 1.35 * 400)], stations=2001
    )
    region = diagram[diagram.V_Ed > 0]
    a = max(1000 * region.M_Ed.max() / region.V_Ed.max(), 3000)
    assert assessed(options, V_Ed=V, M_Ed=M, a=a).utilisation == pytest.approx(1, abs=1e-4)


def test_the_permanent_load_stays_while_the_vehicle_grows():
    """So the factor is not the ratio of a reserve found under the unit load."""
    options = {"model": "aashto-lrfd", "shear_only": True}
    row = rated(options=options, df_V=0.3)
    once = assessed(
        options | {"detail": True}, V_Ed=row.V_G_kN + row.V_Q_kN, M_Ed=row.M_G_kNm + row.M_Q_kNm
    )
    assert 2 < row.rating_factor < 0.9 * (once.V_r_at_load_kN - row.V_G_kN) / row.V_Q_kN
    assert rated(options=options, df_V=0.6).rating_factor == pytest.approx(
        row.rating_factor / 2, rel=1e-4
    )


@pytest.mark.parametrize(
    ("change", "governing"),
    [
        ({"fy": 500, "As": 6000}, "bending"),
        ({"fy": 500, "spans": "20+20", "As_top": 4000}, "bending"),  # at the pier itself
        (STEEL | {"anchorage": 100, "bar_diameter": 32}, "tie"),
        (STEEL | {"Asw": 2000, "s": 100, "bw": 200, "fck": 25}, "strut-crushing"),
    ],
)
@pytest.mark.slow
def test_the_first_check_to_fail_governs(change, governing):
    row = rated(**change)
    assert row.governing == governing
    assert (
        row.x_m in {"bending": (10, 20), "tie": (0,), "strut-crushing": (0,)}[governing]
        or row.x_m == 9
    )
    alone = rated(options={"shear_only": True}, **change)
    assert (alone.rating_factor > row.rating_factor) == (governing != "strut-crushing")


def test_a_girder_that_fails_under_its_permanent_load_rates_0():
    row = rated(g=200, vehicles="type-3")
    assert (row.rating_factor, row.status, row.safe_load_t, row.posting_load_t) == (0, "fail", 0, 0)


def test_the_lower_permanent_factor_counts_where_it_is_worse():
    """A heavy train on the long span lifts the middle of the short one, which has few top bars."""
    weak = {"from": 0, "to": 8, "As_top": 600}
    row, fixed = (
        rated(
            weak,
            vehicles="lm71",
            options={"gamma_g_low": low},
            spans="16+16",
            fy=500,
            As=16000,
            Asw=600,
        )
        for low in (None, 1.35)
    )
    assert (row.face, row.governing, row.M_G_kNm > 0) == ("hogging", "bending", True)
    assert row.rating_factor < fixed.rating_factor


@pytest.mark.parametrize(
    "worse",
    [
        {"condition": "poor"},
        {"condition": 0.7},
        {"loss_Asw": 30},
        {"g_surfacing": 5},
        {"df_lane": 1.5},
        {"direct_support": "no"},
    ],
    ids=str,
)
@pytest.mark.slow
def test_what_lowers_the_factor(worse):
    assert rated(**worse).rating_factor < rated().rating_factor < rated(bearing=600).rating_factor


def test_the_condition_factor_is_on_the_resistance():
    good, poor = (rated(options={"model": "ec2-2004"}, condition=word) for word in ("Good", "poor"))
    assert poor.V_Rd_kN == pytest.approx(0.85 * good.V_Rd_kN)
    assert poor.V_G_kN + poor.rating_factor * poor.V_Q_kN == pytest.approx(poor.V_Rd_kN, rel=1e-5)


def test_light_traffic_lowers_the_factor_on_a_legal_load():
    loads = [rated(vehicles="type-3", adtt=trucks).V_Q_kN for trucks in (None, 9000, 3000, 500)]
    assert np.divide(loads, loads[0]) * 1.45 == pytest.approx([1.45, 1.45, 1.375, 1.3])


def test_a_weak_zone_between_two_stations_is_found():
    row = rated({"from": 3.2, "to": 3.6, "s": 600})
    assert (row.x_m, row.rating_factor < 0.7 * rated().rating_factor) == (3.2, True)


@pytest.mark.slow
def test_strands_end_at_each_support_of_precast_spans():
    girders = {"transfer_length": 2500, "continuous": "no", "Asw": 57, "s": 400} | PRESTRESSED
    options = {"model": "ec2-2004", "shear_only": True}
    one, three = (rated(options=options, spans=spans, **girders) for spans in ("20", "12+20+12"))
    assert three.rating_factor == pytest.approx(one.rating_factor, rel=1e-4)


def test_a_section_that_cannot_be_assessed_matters_only_below_the_mark():
    bare = {"from": 0, "to": 7, "As_top": 0}
    low, high = (rated(bare, spans="16+16", df_V=share, Asw=600) for share in (3, 0.3))
    assert (low.status, "As_top" in low.message, "x = " in low.message) == ("invalid", True, True)
    assert (high.status, high.governing, "rating-limited" in notes(high)) == (
        "pass",
        "not-assessed",
        True,
    )


def varied_inventory(seed):
    """With haunches, draped tendons, corrosion and curtailed bars."""
    rng, table = np.random.default_rng(seed), random_inventory(8, seed)
    rows = []
    for number, (_, own) in enumerate(table.groupby("id", sort=False)):
        whole, *zones = own.to_dict("records")
        spans = np.array(whole["spans"].split("+"), dtype=float)
        pier, h = spans[0], whole["h"]
        whole["continuous"] = ("yes", "yes", "live", "no")[number % 4]
        more = [
            {"from": 0, "to": rng.uniform(2, 5), "loss_Asw": 35, "As": 0.6 * whole["As"]},
            {"from": pier - 6, "to": pier + 6, "As": 0.5 * whole["As"]},
        ]
        if number % 4 == 1:
            for ends, way in (((pier - 4, pier), 1), ((pier, pier + 4), -1)):
                depths = {
                    name: (whole[name], whole[name] + 0.3 * h)[::way]
                    for name in ("h", "d", "d_top")
                }
                more.append(
                    {"from": ends[0], "to": ends[1], "g": whole["g"] + 7}
                    | {n: "{}..{}".format(*v) for n, v in depths.items()}
                )
        if number >= 4:
            whole |= {"P": 2000, "Ap": 1800, "fp": 1600, "dp": 0.7 * h}
            whole |= {"transfer_length": 800, "overhang": 250} if number >= 6 else {}
        rows += [whole, *zones, *({"id": whole["id"]} | zone for zone in more)]
    return pd.DataFrame(rows)


@pytest.mark.parametrize(
    ("model", "shear_only"),
    [("loa-2", False), ("loa-2", True), ("aashto-lrfd", False), ("ec2-2004", True)],
)
@pytest.mark.slow
def test_finer_stations_and_steps_lower_no_factor_by_over_one_per_cent(model, shear_only):
    options = {"model": model, "shear_only": shear_only, "vehicles": "hl-93,su7"}
    usual, fine = (
        shearcli.rate(varied_inventory(1), stations=n, **options).rating_factor for n in (20, 60)
    )
    assert (usual > 0.2).sum() >= 12
    assert (fine >= 0.99 * usual).all()
    assert (fine <= 1.03 * usual + 0.01).all()


def mirrored(table):
    table = table.copy()
    length = (
        table.groupby("id")
        .spans.transform("first")
        .map(lambda text: sum(map(float, text.split("+"))))
    )
    table["from"], table["to"] = (length - table["to"]).round(9), (length - table["from"]).round(9)
    for name, mark in {"spans": "+", "h": "..", "d": "..", "d_top": ".."}.items():
        table[name] = [
            mark.join(v.split(mark)[::-1]) if isinstance(v, str) else v for v in table[name]
        ]
    return table


@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
@pytest.mark.slow
def test_a_mirrored_girder_rates_the_same(model):
    table, options = varied_inventory(2), {"model": model, "vehicles": "hl-93,type-3s2,lm71"}
    one, other = (shearcli.rate(own, **options) for own in (table, mirrored(table)))
    assert one.rating_factor.notna().all()
    assert other.rating_factor.to_numpy() == pytest.approx(one.rating_factor, rel=1e-3)


@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
@pytest.mark.slow
def test_no_smaller_load_fails_and_a_girder_rates_the_same_alone(model):
    table = varied_inventory(3)
    own = trial(table, model=model)
    with np.errstate(all="ignore"):
        factor, rows = own.solve()[0].factor, np.arange(len(own.member))
        for share in np.linspace(0.05, 1, 20):
            assert (own.used(rows, share * factor[own.member])[factor[own.member] > 0] <= 1).all()
        beyond = own.used(rows, 1.0001 * factor[own.member])
    assert (np.bincount(own.member, beyond > 1) > 0).all()
    alone = shearcli.rate(table[table.id == "G5"], vehicles="hl-93", model=model)
    assert alone.rating_factor[0] == pytest.approx(factor[5], rel=1e-5)


def test_the_search_finds_a_failure_that_a_larger_load_would_leave_behind():
    def used(rows, factor, whole):
        return np.where((rows == 1) & (factor > 0.9) & (factor < 1.2), 1.1, 0.6 + 0.2 * factor)

    found = first_failure(used, np.array([0, 0]), np.arange(2))
    assert (found.value[0], found.row[0]) == (pytest.approx(0.9, rel=1e-5), 1)


@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
def test_a_row_with_its_own_loads(model):
    row = SECTION | {"a": 5000, "V_G": 300, "V_Q": 200}
    options = {"model": model, "gamma_g": 1.3, "gamma_q": 1.6}
    found = shearcli.rate(
        pd.DataFrame([row, row | {"M_G": 900, "M_Q": 600}, row | {"V_G": -300}]), **options
    )
    for at, arm in enumerate([None, 3]):
        V = 1.3 * 300 + 1.6 * 200 * found.rating_factor[at]
        M = arm and 1.3 * 900 + 1.6 * 600 * found.rating_factor[at]
        assert assessed({"model": model}, a=5000, V_Ed=V, M_Ed=M).utilisation == pytest.approx(
            1, abs=1e-5
        )
    assert (found.rating_factor[2], "loads-added" in found.notes[2]) == (
        found.rating_factor[0],
        True,
    )


def test_such_rows_take_a_vehicles_factors_or_say_that_they_did_not():
    table = pd.DataFrame([SECTION | {"a": 5000, "V_G": 100, "V_Q": 100}])
    for options, factored in {
        (): (135, 150),
        (("model", "aashto-lrfd"),): (125, 175),
        (("vehicles", "type-3"),): (125, 145),
    }.items():
        row = shearcli.rate(table, **dict(options)).iloc[0]
        assert (row.V_G_kN, row.V_Q_kN) == factored
        assert ("load-factors-assumed" in notes(row)) == ("vehicles" not in dict(options))


STIRRUPS = {"Asw": 157, "s": 150, "fyw": 500}
TABLES = {
    "cases": lambda: [
        span(8, 20, case="Dead"),
        span(8, 10, case="L1"),
        span(8, loads=[(2, 90)], case="L2"),
    ],
    "envelope": lambda: [
        continuous([8, 8], [20, 20], names=["B1", "B2"], case="Dead"),
        envelope(*(continuous([8, 8], w) for w in ([20, 0], [0, 20], [20, 20])), case="L2"),
    ],
}


@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.slow
def test_a_force_table(model, kind):
    forces = pd.concat(TABLES[kind]())
    members = schedule(member=", ".join(forces.member.unique()), direct_support="both", **STIRRUPS)
    options = {"forces": forces, "model": model}
    row = shearcli.rate(
        members, permanent="Dead", live="L*", gamma_g=1.35, gamma_q=1.5, **options
    ).iloc[0]
    combine = f"ULS=1.35*Dead+{1.5 * row.rating_factor:.8f}*L2"
    with warnings.catch_warnings(action="ignore"):
        again = shearcli.assess(members, combine=combine, cases="L2", **options).iloc[0]
    assert (again.utilisation, again.x_m) == (pytest.approx(1, abs=1e-4), row.x_m)
    assert row.V_G_kN + row.rating_factor * row.V_Q_kN == pytest.approx(row.V_Rd_kN, rel=1e-4)
    assert row.case.startswith("L2 with full permanent load")
