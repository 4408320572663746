"""The shares of the traffic, against WBFL, a search over all places, and the referee's grillage."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.decks.decks import DECK, SLAB, TOP, rated
from tests.files import notes
from tests.rating.girders import vehicle_file
from tests.referee import grillage

US = {"options": {"units": "us"}, "surfacing": 3, "barrier": 0.4, "fck": 5000, "fy": 60, "fyw": 60}
US |= {"stirrups": "2#4@8 in", "As": 12}
approx = pytest.approx


def test_wbfl_i_beams(tmp_path):
    # The girder's top lies 3 in under the slab, which gives e_g = 46.587 in.
    (shapes := tmp_path / "shapes.yaml").write_text(
        "units: in\nWF: {depth: 74, web: 6.125, bottom_width: 38, bottom_thickness: 8, "
        "top_width: 49, area: 977.36, inertia: 960951, centroid: 34.163}"
    )
    girder = {"deck_type": "i-girder", "girder_shape": "WF", "bw": None, "h": 84.5, "hf": 7.5}
    plan = {"spans": "151", "girders": 6, "girder_spacing": 8, "deck_width": 47, "roadway": 44}
    concrete = {"fck": 14800, "fck_deck": 4000}  # n = 1.54
    given = US | girder | plan | concrete | {"d": 80, "diaphragms": "no"}
    found = rated(**given | {"options": {"units": "us", "shapes": [str(shapes)]}})
    assert tuple(found.loc["interior", ["df_M", "df_V"]]) == approx((0.6767, 0.8144), abs=2e-4)
    assert tuple(found.loc["exterior", ["df_M", "df_V"]]) == approx((0.75, 0.75), abs=2e-4)


def test_wbfl_spread_boxes_and_slab():
    box = {
        "deck_type": "spread-box",
        "bw": 10,
        "b_tens": 48,
        "h_tens": 6,
        "h": 48,
        "hf": 8,
        "d": 44,
    }
    plan = {"spans": "114", "girder_spacing": 8.57, "deck_width": 42, "roadway": 39, "skew": 20}
    assert rated(**US | box | plan).df_V["interior"] == approx(0.9261, abs=3e-4)
    slab = {"spans": "30", "deck_width": 39, "roadway": 36, "bw": 12, "h": 20, "d": 18, "As": 2}
    found = rated(**US | SLAB | slab)
    assert 1 / found.df_M["strip"] == approx(11.1, abs=0.05)
    # 18 in to the kerb, 12 in, and a quarter of the strip carry one line of wheels.
    assert found.df_M["edge"] == approx(0.5 * 12 / (18 + 12 + 133.26 / 4), rel=1e-3)


def test_the_worked_deck_under_load_model_1():
    found = rated(vehicles="lm1")[["df_V", "df_M", "df_lane"]]
    assert found.loc["exterior"].tolist() == approx([0.75, 0.75, 0.75], abs=1e-3)
    assert found.loc["interior"].tolist() == approx([0.667, 0.667, 0.637], abs=1e-3)


def lever(count, spacing, girder, y):
    place = y / spacing + (count - 1) / 2
    bay = np.clip(np.floor(place), 0, count - 2)
    return np.where(bay == girder, bay + 1 - place, np.where(bay + 1 == girder, place - bay, 0))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_place_of_the_trucks_is_worse_by_the_lever_rule(seed):
    rng = np.random.default_rng(seed)
    spacing, overhang, kerb = rng.uniform(9, 15), rng.uniform(2, 5), rng.uniform(1, 2)
    width = 2 * spacing + 2 * overhang
    plan = {
        "girders": 3,
        "girder_spacing": spacing,
        "deck_width": width,
        "roadway": width - 2 * kerb,
    }
    section = {"spans": "60", "bw": 18, "h": 48, "hf": 8, "d": 44}
    found, half = rated(**US | plan | section), width / 2 - kerb
    left = np.arange(-half + 2, half - 8 + 1e-9, 0.02)
    for name, girder in (("exterior", 0), ("interior", 1)):
        one = (lever(3, spacing, girder, left) + lever(3, spacing, girder, left + 6)) / 2
        apart = (left[:, None] - left >= 10) & (half >= 12)
        most = max(1.2 * one.max(), ((one[:, None] + one) * apart).max())
        assert found.df_V[name] >= most - 1e-6
        assert "outside-formulas" in notes(found.loc[name])


@pytest.mark.slow
def test_national_factors_number_the_lanes_for_the_most(tmp_path):
    text = "based_on: lm1\nalpha_Q: [0.8, 1.5, 1]\nalpha_q: [1.33, 2.4, 1.2]\nimpact: 0"
    plan = {"girders": 2, "girder_spacing": 6, "hf": 300}
    found = rated(vehicles=vehicle_file(tmp_path, text), **plan).loc["exterior"]
    eta = lever(2, 6, 0, np.array([-3.5, -0.5, 2.5]))  # one line, so a lane has that of its centre
    assert found.df_V == approx(max(eta @ Q for Q in permutations([240, 300, 100])) / 300)
    rest = 1.2 * 2.5 * (8 * 8 / 12)
    uniform = rest + 3 * (eta[0] * (1.33 * 9 - 3) + eta[1] * (2.4 * 2.5 - 3))
    assert found.df_lane == approx(uniform / 27, rel=1e-3)
    assert "shares-of-code" not in notes(found)


def grillage_ratios(count):
    """The grillage's share over ours: by deck, girder, effect, and tandem or uniform load."""
    decks, rows = [grillage.random_deck(np.random.default_rng(n)) for n in range(count)], []
    for number, deck in enumerate(decks):
        row = {"id": number, "spans": f"{deck.span} m", "girders": deck.girders}
        row |= {"girder_spacing": deck.spacing, "deck_width": deck.deck_width}
        row |= {"roadway": deck.roadway, "diaphragms": "yes" if deck.cross_beam else "no"}
        row |= {name: 1000 * getattr(deck, name) for name in ("bw", "h", "hf")}
        rows.append(DECK | row | {"d": 900 * deck.h, "As": 15000 * deck.bw * deck.h})
    ours = shearcli.rate(pd.DataFrame(rows), vehicles="lm1")
    ours = ours[["df_V", "df_lane"]].to_numpy().reshape(count, 2, 1, 2)
    theirs = [
        [
            [found[girder, effect][:2] for effect in ("shear", "moment")]
            for girder in ("interior", "exterior")
        ]
        for found in map(grillage.shares, decks)
    ]
    return np.array(theirs) / ours


@pytest.mark.slow
def test_no_share_of_load_model_1_is_below_the_grillage():
    ratios = grillage_ratios(100)
    assert ratios.min() > 0.35
    assert ratios.max() <= 1


def test_each_span_has_its_own_share_and_a_pier_the_larger():
    short, long = (rated(spans=L).df_M["interior"] for L in ("12", "22"))
    simple = rated(spans="22+12", continuous="no").loc["interior"]
    pier = rated(spans="22+12", **TOP | {"As_top": 2500}).loc["interior"]
    assert short > 1.1 * long
    assert (simple.x_m < 22, simple.df_M) == (True, approx(long))
    assert (pier.face, pier.df_M) == ("hogging", approx(short))


def test_a_skewed_slab_raises_its_permanent_shear_too():
    right, skew = (rated(**SLAB | {"skew": angle}, vehicles="lm1").iloc[0] for angle in (0, -15))
    factor = 1 + np.tan(np.radians(15))
    assert (skew.x_m, skew.df_M) == (right.x_m, right.df_M)
    assert (skew.V_G_kN, skew.V_Q_kN) == approx(
        (factor * right.V_G_kN, factor * right.V_Q_kN), rel=0.01
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"skew": 65},
        SLAB | {"skew": 25},
        {"deck_type": "adjacent-box", "girders": 4, "girder_spacing": 1.2, "h_tens": 150}
        | {"deck_width": 4.8, "roadway": 4},
    ],
)
def test_a_deck_beyond_the_rules_is_unverified_until_its_share_is_typed(changes):
    light = {"vehicles": "su4", "options": {"model": "aashto-lrfd"}}
    assert set(rated(**changes | light).verdict) == {"unverified"}
    assert set(rated(**changes | light, df_V=0.3).verdict) == {"pass"}


def test_a_footway_carries_a_crowd_only_under_the_design_loads():
    wide = {"roadway": 7, "vehicles": "lm1,hl-93,type-3"}
    walked, bare = (rated(**wide, footway=width).loc["exterior"] for width in (None, 0))
    more = (walked.df_lane - bare.df_lane).tolist()
    # By the lever rule η falls from 1.75 to 0.75 over the footway's 2 m.
    assert more == approx([2.5 * 3 / 27, 2.5 * 3.591 / 9.34, 0], abs=1e-3)
    assert "footway-loaded" in notes(walked.iloc[0])


def test_other_vehicles(tmp_path):
    crane = vehicle_file(tmp_path, "axles: [120, 120]\nspacings: [2]")
    for vehicle in ("lm71", crane):
        assert "df_V is missing" in rated(vehicles=vehicle).message.iloc[0]
        assert rated(vehicles=vehicle, df_V=0.4).g_kN_per_m["interior"] == approx(22.4)
    coded = vehicle_file(tmp_path, "axles: [120, 120]\nspacings: [2]\ncode: aashto", "coded")
    found = rated(vehicles=f"{coded},type-3").loc["interior"]
    assert found.df_V.nunique() == 1
    assert ["shares-of-code" in notes(row) for _, row in found.iterrows()] == [True, False]


def test_three_boxes_take_their_typed_share_in_bending_too():
    boxes = {"deck_type": "adjacent-box", "girders": 3, "girder_spacing": 1.2, "h_tens": 150}
    assert set(rated(**boxes, deck_width=3.6, roadway=3.2, df_V=0.6).df_M) == {0.6}


@pytest.mark.parametrize(
    "text", ["based_on: hl-93\nunits: us\nalpha_Q: [2]", "axles: [90]\ncode: eurocode\nfootway: 3"]
)
def test_a_vehicle_s_key_that_would_do_nothing_is_refused(tmp_path, text):
    with pytest.raises(shearcli.InputError, match="give it only"):
        rated(vehicles=vehicle_file(tmp_path, text))
