import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shearcli
from shearcli.models import glossary
from shearcli.models.registry import built_in
from tests.arrays import run
from tests.random_beams import random_beams

LEVELS = ["loa-0", "loa-1", "loa-2", "loa-3"]
QUICK = [name for name in built_in() if name != "sliding-numerical"]


@st.composite
def beams(draw):
    bw, d = draw(st.floats(150, 800)), draw(st.floats(200, 1800))
    return {
        "bw": bw,
        "d": d,
        "h": 1.1 * d,
        "a": d * draw(st.floats(2.6, 7)),
        "fck": draw(st.floats(15, 95)),
        "As": bw * d * draw(st.floats(0.003, 0.04)),
    }


STIRRUPS = {"Asw": 157, "s": 150, "fyw": 500}


@given(beams(), st.sampled_from(LEVELS[2:]))
@pytest.mark.slow
def test_continuous_where_the_neutral_axis_leaves_the_flange(beam, model):
    beam |= {"b": 4 * beam["bw"]}
    x = run(model, **beam, hf=100)["x"][0]
    inside, outside = run(model, **beam, hf=[x * (1 + 1e-7), x * (1 - 1e-7)])["V_Rd"]
    assert inside == pytest.approx(outside, rel=1e-5)


@given(beams(), st.sampled_from(LEVELS))
@pytest.mark.slow
def test_continuous_as_prestress_vanishes_with_stirrups(beam, model):
    tiny, none = run(model, **beam, **STIRRUPS, Ap=500, dp=0.9 * beam["d"], P=[1e-4, 0])["V_Rd"]
    assert tiny == pytest.approx(none, rel=1e-5)


@given(beams(), st.sampled_from([{}, STIRRUPS]))
def test_concrete_share_is_continuous_at_the_slender_limit(beam, stirrups):
    beam["a"] = beam["d"] * np.array([2.5 - 1e-6, 2.5])
    outcome = run("loa-2", **beam, **stirrups)
    assert list(outcome.where("extension", "non-slender")) == [True, False]
    assert outcome["V_cu"][0] == pytest.approx(outcome["V_cu"][1], rel=1e-5)
    assert outcome["V_su"][0] <= outcome["V_su"][1] * (1 + 1e-5)


@given(beams(), st.sampled_from(LEVELS), st.sampled_from([{}, STIRRUPS, {"N_Ed": 100}]))
def test_a_tee_as_wide_as_its_web_is_a_rectangle(beam, model, more):
    tee = run(model, **beam, **more, b=beam["bw"], hf=80)["V_Rd"]
    assert tee == pytest.approx(run(model, **beam, **more)["V_Rd"], nan_ok=True)


@given(beams(), st.sampled_from(LEVELS))
def test_more_stirrups_never_lower_a_resistance(beam, model):
    resistances = run(model, **beam, Asw=[0, 30, 100, 400, 3000], s=150, fyw=500)["V_Rd"]
    assert (np.diff(resistances) >= 0).all()


@pytest.fixture(scope="module")
def inventory():
    return random_beams(4000)


@pytest.mark.parametrize(
    "options", [{"loa": name[-1]} for name in LEVELS] + [{"model": n} for n in QUICK], ids=str
)
@pytest.mark.slow
def test_guards_never_raise_and_every_resistance_is_a_number(inventory, options):
    guarded = shearcli.assess(inventory, **options)
    published = shearcli.assess(inventory, as_published=True, **options)
    assert not (guarded.V_Rd_kN > published.V_Rd_kN * (1 + 1e-9)).any()
    for result in (guarded, published):
        done = result.status.isin(["pass", "fail"])
        assert (np.isfinite(result.V_Rd_kN[done]) & (result.V_Rd_kN[done] >= 0)).all()
        assert result.governing[done].notna().all()
        assert result.V_Rd_kN[~done].isna().all()
        assert result.message[~done].notna().all()
        assert not result.message.str.contains("finds no resistance").any()
        if "loa" in options:
            assert done.mean() > 0.8
            assert not (result.status == "invalid").any()


@pytest.mark.slow
def test_a_guard_that_changes_a_result_leaves_its_note(inventory):
    guards = "|".join(guard.note for guard in glossary.guards(built_in().values()))
    for loa in ("II", "III"):
        guarded = shearcli.assess(inventory, loa=loa)
        published = shearcli.assess(inventory, loa=loa, as_published=True)
        lowered = guarded.V_Rd_kN < published.V_Rd_kN * (1 - 1e-9)
        assert lowered.sum() > 100
        assert guarded.notes[lowered].str.contains(guards).all()
        assert not published.notes.str.contains(guards).any()


@pytest.mark.parametrize("loa", ["II", "III", "auto"])
@pytest.mark.slow
def test_a_row_does_not_depend_on_its_neighbours(inventory, loa):
    together = shearcli.assess(inventory[:60], loa=loa, detail=True).drop(columns="message")
    alone = pd.concat(
        shearcli.assess(inventory[i : i + 1], loa=loa, detail=True) for i in range(60)
    )
    pd.testing.assert_frame_equal(
        alone.drop(columns="message").reset_index(drop=True), together, check_dtype=False
    )
