"""A deck's loads, its rows, and what is refused."""

import io

import pandas as pd
import pytest

import shearcli
from tests.decks.decks import DECK, PRECAST, SLAB, TOP, as_typed, deck, random_decks, rated
from tests.files import notes, write
from tests.rating.girders import GIRDER, forces, trial

approx = pytest.approx


def test_the_girders_together_weigh_what_the_deck_does():
    found = rated(vehicles="lm1", barrier=0, g_extra=1)
    whole = 3 * found.loc["interior", "g_kN_per_m":"g_surfacing_kN_per_m"]
    whole += 2 * found.loc["exterior", "g_kN_per_m":"g_surfacing_kN_per_m"]
    assert whole.tolist() == approx([25 * (11 * 0.2 + 5 * 0.4) + 5, 23 * 10 * 0.08])


def test_barriers_and_the_weights_of_each_code():
    found = rated(vehicles="lm1,hl-93").g_kN_per_m.tolist()
    assert found == approx([20 + 2.4, 18.85 + 2.4, 22.5 + 6, 21.21 + 6], abs=0.01)
    assert rated(vehicles="lm1", **SLAB).g_kN_per_m.to_dict() == {"strip": approx(13.75 + 12 / 11)}


def test_barriers_act_on_the_girder_once_it_is_continuous():
    made = trial(deck(spans="2x16", continuous="live", **TOP), "lm1").loads
    pier = (made.stations.x == 16000) & (made.stations.member == 1)
    assert made.live.permanent.g[1, pier] / 1e6 == approx(-6 * 16**2 / 8, rel=2e-3)
    assert forces(spans="2x16", continuous="live").g[1].min() > -1e-6


def test_the_flange_of_each_model():
    wide = {"girders": 3, "girder_spacing": 3.6, "spans": "8", "h": 800, "d": 700}
    assert rated(**wide).b_mm["interior"] == approx(400 + 2 * (0.2 * 1600 + 800))
    assert rated(**wide, options={"model": "aashto-lrfd"}).b_mm.tolist() == approx([3600, 3700])


@pytest.mark.slow
@pytest.mark.parametrize("model", ["loa-2", "aashto-lrfd"])
def test_a_deck_rates_as_its_two_girders_do(model):
    decks = random_decks(4).assign(
        spans=lambda table: table.spans.where(table.spans.isna(), "3x21")
    )
    found = shearcli.rate(decks, vehicles="hl-93", model=model).sort_values(["id", "girder"])
    typed = shearcli.rate(as_typed(decks, found), vehicles="hl-93", model=model)
    assert found.rating_factor.tolist() == approx(typed.rating_factor.tolist(), rel=2e-3)


@pytest.mark.parametrize(
    ("name", "value", "column"),
    [
        ("g", 40, "g_kN_per_m"),
        ("g_surfacing", 9, "g_surfacing_kN_per_m"),
        ("df_V", 0.9, "df_V"),
        ("df_M", 0.9, "df_M"),
        ("df_lane", 0.9, "df_lane"),
        ("b", 1500, "b_mm"),
        ("P", 3000, "P_kN"),
    ],
)
@pytest.mark.slow
def test_a_typed_value_replaces_itself_and_nothing_else(name, value, column):
    plain, typed = (
        rated(vehicles="lm1", **PRECAST | {name: v}).loc["interior", "b_mm":] for v in (None, value)
    )
    assert typed.to_dict() == approx(plain.to_dict() | {column: value})


def test_a_further_row_is_for_one_girder():
    rows = (
        {"girder": "exterior", "bw": 500, "spans": "16"},
        {"girder": "exterior", "from": 0, "to": 3, "loss_Asw": 9},
    )
    plain, found = rated(), rated(*rows)
    assert found.loc["interior", "rating_factor"] == plain.rating_factor["interior"]
    assert found.g_kN_per_m["exterior"] - plain.g_kN_per_m["exterior"] == approx(2.356, abs=1e-3)
    assert found.x_m["exterior"] < 8
    assert list(rated({"girder": "edge", "As": 3000}, vehicles="lm1", **SLAB).index) == [
        "strip",
        "edge",
    ]
    assert list(rated(girders=2, girder_spacing=6).index) == ["exterior"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"girder_spacing": 6.5}, "wider than deck_width"),
        ({"girder_spacing": 2000}, "column girder_spacing, value '2000'"),
        ({"girder_spacing": 0.6}, "as an overhang"),
        ({"roadway": 33}, "roadway is wider"),
        ({"roadway": 3}, "under 40 %"),
        ({"kerb": 2}, "kerb is more than half"),
        ({"footway": 2}, "footway is wider"),
        ({"girders": 4.5}, "not a whole number"),
        ({"surfacing": 0.08}, "surfacing is under 10 mm"),
        ({"deck_type": "arch"}, "column deck_type, value 'arch'"),
        ({"deck_type": "adjacent-box", "b_tens": 1200, "h_tens": 150}, "too far apart"),
        *(({name: None}, f"{name} is missing") for name in ("surfacing", "barrier", "skew", "hf")),
        (PRECAST | {"girder_shape": "IX"}, "not a known section"),
        (PRECAST | {"h": 1372}, "not the depth of girder_shape"),
        (PRECAST | {"strands": "36x0.45in"}, "standard size"),
        (PRECAST | {"fci": None}, "fci is missing"),
        (PRECAST | {"debonded": "6@20"}, "beyond the middle"),
        (PRECAST | TOP | {"spans": "25+25"}, "continuous is missing"),
        (PRECAST | {"debonded": "six"}, "write it as 6@3"),
    ],
)
def test_a_drawing_that_does_not_add_up(changes, cause):
    found = rated(**changes)
    assert set(found.status) == {"invalid"}
    assert cause in found.message.iloc[0]


def test_a_girder_with_typed_loads_only_carries_its_drawing():
    own = {"deck_type": "RC", "girder": "G2", "skew": "varies", "roadway": "A40", "strands": "none"}
    tables = [GIRDER], [GIRDER | own], [GIRDER | own, DECK]
    plain, carried, mixed = (shearcli.rate(pd.DataFrame(t), vehicles="su4").iloc[0] for t in tables)
    for row in (carried, mixed):
        assert (row.rating_factor, row.verdict) == (plain.rating_factor, "pass")
        assert row[list(own)].tolist() == list(own.values())


@pytest.mark.parametrize(
    ("more", "verdict"),
    [
        ({"barrier": 5}, "unverified"),
        ({"surfacing": 80}, "unverified"),
        ({"surfacing": 80, "g_surfacing": 3}, "pass"),
        ({"fck_deck": 20}, "unverified"),
        ({"barrier": 0, "girders": 5, "skew": 30}, "pass"),
    ],
)
def test_what_typed_loads_may_leave_out(more, verdict):
    table = pd.DataFrame([GIRDER | more | {"deck_type": "t-beam"}])
    assert shearcli.rate(table, vehicles="su4").verdict[0] == verdict


@pytest.mark.slow
def test_the_gate_knows_the_two_girders_apart(shear):
    weak = deck({"girder": "exterior", "As": 5000})
    weak.to_csv("in.csv", index=False)
    gate = shear("check", "in.csv", "--vehicles", "hl-93")
    assert "D (exterior) under hl-93" in gate.out + gate.err
    shear("rate", "in.csv", "--vehicles", "hl-93", "-o", "known.csv")
    assert shear("check", "in.csv", "--vehicles", "hl-93", "--known", "known.csv").status == 0
    weak.replace("exterior", "interior").assign(As=[9650, 4000]).to_csv("in.csv", index=False)
    assert shear("check", "in.csv", "--vehicles", "hl-93", "--known", "known.csv").status == 1


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{}, SLAB, PRECAST | {"debonded": "6@2", "roadway": 8}])
@pytest.mark.parametrize("vehicle", ["hl-93", "lm1"])
def test_the_sheet_derives_what_the_results_give(shear, changes, vehicle):
    path = write("in.csv", deck(**changes).to_csv(index=False))
    results = pd.read_csv(io.StringIO(shear("rate", path, "--vehicles", vehicle).out))
    sheet = " ".join(shear("explain", path, "D", "--vehicles", vehicle).out.split())
    for _, row in results.iterrows():
        assert all(f"= {value:.5g}" in sheet for value in (row.g_kN_per_m, row.df_V, row.df_M))
        assert "from-drawing" in notes(row)
    page = shear("report", path, "--vehicles", vehicle, "--ids", "D", "--format", "html").out
    assert page.count("The cross-section of the deck") == len(results)


@pytest.mark.slow
def test_the_summary_counts_the_passes_under_the_loads_own_code(shear):
    path = write("in.csv", deck(**SLAB | {"As": 4500}).to_csv(index=False))
    shown = " ".join(shear("rate", path, "--vehicles", "hl-93", "--format", "table").out.split())
    assert "aashto-lrfd, 2 of 2 members pass hl-93" in shown
    assert "2 members against a factor of 1: 2 fail" in shown
    assert "own code" not in shear("rate", path, "--vehicles", "lm1", "--format", "table").out


@pytest.mark.parametrize(
    ("rows", "changes", "cause"),
    [
        ([{"girder": "interior", "loss_Asw": 80}], {"girders": 2, "girder_spacing": 6}, "only two"),
        ([{"girder": "exterior", "bw": 500}], SLAB, "not the As of that width"),
        ([{"girder": "exterior", "girder_spacing": 2.3}], {}, "differs between its girders"),
        ([{"girder": "exterior", "loss_Asw": 10}, {"to": 3, "loss_Asw": 60}], {}, "has less loss"),
    ],
)
def test_a_girder_s_row_that_cannot_override_its_deck(rows, changes, cause):
    assert cause in rated(*rows, **changes).message.iloc[-1]


def test_an_inventory_with_no_ids_keeps_its_row_numbers():
    table = pd.DataFrame([GIRDER | {"girder": "G7"}]).drop(columns="id")
    assert shearcli.rate(table, vehicles="su4").id[0] != "G7"


def test_models_side_by_side_keep_the_id_and_the_girder():
    found = rated(options={"models": "loa-2,aashto-lrfd"})
    assert found.id.to_dict() == {"interior": "D", "exterior": "D"}
