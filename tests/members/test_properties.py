"""What must hold for any member: seeded beams with point loads, end moments and zones."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.members.statics import SECTION, STIRRUPS, envelope, span

pytestmark = pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
COUNT, LENGTH = 120, 10


def random_members(stations=11, seed=0):
    """Point loads lie on the stations of a table with eleven."""
    rng, schedule, forces = np.random.default_rng(seed), [], []
    for name in (f"B{n}" for n in range(COUNT)):
        support = rng.choice(["both", "no"])
        schedule.append({"member": name, "fy": 500, "direct_support": support} | SECTION | STIRRUPS)
        for change in (
            {"s": 330},
            {"As": 1100},
            {"As_top": 900},
            {"h": "600..800", "d": "550..750"},
        ):
            if rng.random() < 0.5:
                low, high = np.sort(rng.choice(np.arange(5, 96), 2, replace=False)) / 10
                schedule.append({"member": name, "from": low, "to": high} | change)
        for case in "AB":
            loads = [
                (x, rng.uniform(10, 60))
                for x in rng.choice(np.arange(1, 10), rng.integers(3), replace=False)
            ]
            ends = -rng.uniform(20, 200, 2) * rng.integers(0, 2, 2)
            forces.append(span(LENGTH, rng.uniform(5, 25), loads, ends, stations, name, case))
    return pd.DataFrame(schedule), pd.concat(forces, ignore_index=True)


def worst(schedule, forces, **options):
    rows = shearcli.assess(schedule, forces=forces, all_rows=True, **options)
    assert set(rows.status) == {"pass", "fail"}
    return rows.groupby("id")[["utilisation", "utilisation_bending"]].max().to_numpy()


def as_envelopes(forces):
    """Without the point loads' second rows, so that both cases have the same stations."""
    single = forces.drop_duplicates(["member", "case", "x"])
    return envelope(*(single[single.case == case] for case in "AB"))


@pytest.mark.parametrize("form", [lambda forces: forces, as_envelopes], ids=["cases", "envelopes"])
@pytest.mark.parametrize(("model", "stations"), [("loa-2", 11), ("mc2010", 11), ("loa-2", 4)])
@pytest.mark.slow
def test_mirroring_changes_nothing(form, model, stations):
    schedule, forces = random_members(stations)
    forces = form(forces)
    mirrored = schedule.assign(**{"from": LENGTH - schedule["to"], "to": LENGTH - schedule["from"]})
    mirrored = mirrored.replace({"600..800": "800..600", "550..750": "750..550"})
    turned = forces.assign(x=LENGTH - forces.x)
    assert worst(mirrored, turned, model=model) == pytest.approx(
        worst(schedule, forces, model=model), rel=1e-6
    )


@pytest.mark.slow
def test_neither_the_order_of_the_rows_nor_the_chunks_change_anything(monkeypatch):
    schedule, forces = random_members()
    expected = shearcli.assess(schedule, forces=forces)
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "700")
    shuffled = shearcli.assess(
        schedule.sample(frac=1, random_state=1), forces=forces.sample(frac=1, random_state=2)
    )
    pd.testing.assert_frame_equal(shuffled.set_index("id").loc[expected.id].reset_index(), expected)


@pytest.mark.slow
def test_few_stations_never_flatter_a_member():
    coarse, fine = (worst(*random_members(stations)) for stations in (11, 201))
    assert (coarse >= 0.995 * fine).all()
    assert np.median(coarse / fine) < 1.005


@pytest.mark.slow
def test_a_members_verdict_is_the_worst_of_its_rows():
    schedule, forces = random_members()
    rows = shearcli.assess(schedule, forces=forces, all_rows=True).groupby("id", sort=False)
    members = shearcli.assess(schedule, forces=forces)
    assert list(members.status) == list(rows.status.min())
    assert list(members.sections) == list(rows.size())
    assert list(members.utilisation_bending) == list(rows.utilisation_bending.max())


def test_combining_is_the_same_as_combined_forces():
    schedule = pd.DataFrame([{"member": "B1"} | SECTION])
    wind = span(10, 0, ends=(-40, 40), case="1.4W", stations=11)
    dead = span(10, 10, case="Dead-1", stations=11)
    live = span(10, 0, [(3, 50)], case="Live", stations=11)
    formula = "U=1.35*Dead-1 + 1.5 Live - 0.5*1.4W"
    built = shearcli.assess(schedule, forces=pd.concat([dead, wind, live]), combine=formula)
    whole = span(10, 13.5, [(3, 75)], (20, -20), 11, case="U")
    pd.testing.assert_frame_equal(built, shearcli.assess(schedule, forces=whole))


def test_a_negative_factor_swaps_the_halves_of_an_envelope():
    schedule = pd.DataFrame([{"member": "B1"} | SECTION])
    sways = [span(10, 0, ends=(-m, m), case="E") for m in (10, 60)]
    table = pd.concat([span(10, 10, case="G"), envelope(*sways, case="E")])
    built = shearcli.assess(schedule, forces=table, combine={"U": "G - 2 E"})
    direct = envelope(*(span(10, 10, ends=(2 * m, -2 * m)) for m in (10, 60)), case="U")
    assert built.utilisation.item() == pytest.approx(
        shearcli.assess(schedule, forces=direct).utilisation.item()
    )
