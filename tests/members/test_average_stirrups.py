"""--average-stirrups on members from a force table. kN and m, but sections in mm."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from shearcli.models import Feature, Mechanism, Model, Resistance, registry
from tests.members.statics import SECTION, by_hand, continuous, envelope, schedule, span

pytestmark = pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
ON, NOTE = {"average_stirrups": True}, "stirrups-averaged"
WEAK = {
    "Asw": 100,
    "s": 250,
    "fyw": 500,
    "fy": 500,
    "d_top": 550,
}  # 0.4 mm²/mm; the minimum is 0.26
CLOSE = {"from": 0, "to": 2, "s": 100}  # 1.0 mm²/mm
UNIFORM = span(10, 40, stations=11)
HALF = 0.85 * 0.55 / 2
MODELS = [
    name
    for name, model in registry.all_models().items()
    if Feature.STIRRUPS in model.covers and Feature.SLAB not in model.covers
]


def rows(forces, *zones, model="loa-2", average=True, options=None, **changes):
    beams, options = schedule(*zones, **WEAK | changes), options or {}
    return shearcli.assess(
        beams, forces=forces, model=model, all_rows=True, average_stirrups=average, **options
    )


def at(table, x):
    found = table[np.isclose(table.x_m, x, atol=6e-4)]
    assert len(found)
    return found


def V_su(area, model="loa-2"):
    """Of an ordinary row with this A_sw/s in mm²/mm."""
    return by_hand({"model": model}, a=3000, Asw_s=1000 * area, fyw=500).V_su_kN


def test_both_sides_of_a_boundary_count_the_mean():
    table = rows(UNIFORM, CLOSE)
    # 1.4 × 0.85 × 550 mm × 0.7 mm²/mm × 500/1.15 MPa
    assert list(at(table, 2).V_su_kN) == pytest.approx([199.196] * 2, abs=1e-3)
    assert all(NOTE in notes for notes in at(table, 2).notes)
    assert at(table, 2 + HALF / 2).V_su_kN.to_numpy() == pytest.approx(V_su(0.55), rel=1e-4)
    assert at(table, 2 + HALF).V_su_kN.to_numpy() == pytest.approx(V_su(0.4), rel=1e-4)
    assert at(table, 2 - HALF).V_su_kN.to_numpy() == pytest.approx(V_su(1.0), rel=1e-4)
    assert not at(table, 4).notes.fillna("").str.contains(NOTE).any()


@pytest.mark.parametrize(
    ("model", "length"),
    [
        # The closer stirrups set θ: cot²θ = 0.528 × 20 × 300/(2.5 × 434.8) − 1, and z = 495.
        ("ec2-2004", 495 * 1.3837),
        ("aci-318-19", 550),
        ("aashto-lrfd-simplified", 495),
        ("aashto-lrfd", 495 * 0.8391),  # θ is at most 50°
        ("csa-a23.3", 495 * 0.8391),
        ("mc2010", 495 * 0.8391),
        ("sliding", 467.5),
    ],
)
def test_the_worst_section_lies_half_a_crack_from_the_boundary(model, length):
    ends = CLOSE | {"s": 40}, {"from": 7, "to": 10, "s": 40}
    forces = span(10, 0, [(5, 300)], stations=11)
    table = rows(forces, *ends, model=model)
    off = rows(forces, *ends, model=model, average=False)
    gains = table[(table.x_m > 1.9995) & (table.x_m < 2 + length / 2000 + 1e-3)]
    *nearer, last = gains.groupby("x_m").V_Rd_kN.min()
    assert gains.x_m.max() == pytest.approx(2 + length / 2000, abs=1e-3)
    assert min(nearer) > last
    assert at(off, 3).V_Rd_kN.min() <= last * 1.001 <= at(off, 2).V_Rd_kN.min() * 1.002


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_every_model_gains_at_a_boundary_and_nothing_with_uniform_stirrups(model):
    both = CLOSE, {"from": 8, "to": 10, "s": 100}
    on, off = (rows(UNIFORM, *both, model=model, average=each) for each in (True, False))
    assert at(on, 2).utilisation.max() < 0.99 * at(off, 2).utilisation.max()
    assert on.utilisation.max() <= off.utilisation.max()
    other = {"from": 3, "to": 6, "As": 3000}
    on, off = (rows(UNIFORM, other, model=model, average=each) for each in (True, False))
    pd.testing.assert_frame_equal(on, off)


def test_losses_and_strengths_count_and_bent_up_bars_do_not():
    zone = CLOSE | {"loss_Asw": 20, "fyw": 400, "Asb": 900, "s_bent": 400}
    weak_side = at(rows(UNIFORM, zone), 2).iloc[-1]
    assert weak_side.V_su_kN == pytest.approx(V_su((0.8 * 0.8 + 0.4) / 2))


def test_a_neighbour_counts_only_with_the_strength_that_the_code_allows():
    table = rows(UNIFORM, CLOSE | {"fyw": 700}, model="aci-318-19", fyw=420)
    # 0.75 × 0.7 mm²/mm × 420 MPa × 550 mm
    assert at(table, 2).V_su_kN.to_numpy() == pytest.approx(121.275)


@pytest.mark.parametrize(("zone", "mean"), [({"Asw": 2000, "s": 900}, 0.2), ({"alpha": 45}, 0.4)])
def test_stirrups_that_a_crack_can_miss_or_of_another_angle_give_no_gain(zone, mean):
    assert at(rows(UNIFORM, CLOSE | zone), 2).iloc[-1].V_su_kN == pytest.approx(V_su(mean))


def test_a_zone_below_the_minimum_gains_nothing_and_still_weakens_its_neighbour():
    strong, few = at(rows(UNIFORM, CLOSE, s=400), 2).itertuples()
    assert few.V_su_kN == pytest.approx(V_su(0.25))
    assert NOTE not in few.notes
    assert strong.V_su_kN == pytest.approx(V_su(0.625))


def test_the_crack_stops_at_a_point_load_of_its_own_case():
    places = np.sort([*range(11), 2.1])
    loaded = span(10, 20, [(2.1, 100)], stations=places, case="P")
    table = rows(pd.concat([loaded, span(10, 40, stations=places)]), CLOSE)
    before, after = at(table[table.case == "P"], 2.1).V_su_kN.iloc[[0, -1]]
    assert before == pytest.approx(V_su((0.1 * 0.4 + (HALF - 0.1) * 1.0) / HALF))
    assert after == pytest.approx(V_su(0.4))
    whole = ((HALF + 0.1) * 0.4 + (HALF - 0.1) * 1.0) / (2 * HALF)
    assert at(table[table.case == "ULS"], 2.1).V_su_kN.to_numpy() == pytest.approx(V_su(whole))


def test_the_crack_stops_at_a_support():
    forces = continuous([8, 8], [40, 40], names=["B1", "B1"])
    forces.loc[9:, "x"] += 8
    table = rows(forces, {"from": 6, "to": 8, "s": 100}, {"from": 0, "to": 0.1, "s": 100})
    off = rows(forces, {"from": 6, "to": 8, "s": 100}, average=False)
    assert list(at(table, 8).V_su_kN) == pytest.approx(list(at(off, 8).V_su_kN))
    mean = (0.1 * 1.0 + (HALF - 0.1) * 0.4) / HALF
    assert at(table, 0).V_su_kN.to_numpy() == pytest.approx(V_su(mean))


def test_no_gain_where_a_point_load_may_stand_between_two_stations():
    table = rows(span(10, 20, [(2.4, 150)], stations=11), CLOSE)
    assert at(table, 2).V_su_kN.min() == pytest.approx(V_su(0.4))


def test_the_tie_and_a_large_torque_keep_the_zones_own_stirrups():
    on, off = (rows(UNIFORM, CLOSE, model="aashto-lrfd", average=each) for each in (True, False))
    assert list(at(on, 2).utilisation_tie) == list(at(off, 2).utilisation_tie)
    for torque, area in ((30, 0.4), (2, 0.7)):
        table = rows(UNIFORM.assign(T_Ed=torque), CLOSE)
        assert at(table, 2).V_su_kN.min() == pytest.approx(V_su(area))


def test_a_deep_chord_and_axial_tension_shorten_the_crack():
    def reach(forces, **changes):
        table = rows(forces, CLOSE, **changes)
        return table[table.notes.fillna("").str.contains(NOTE)].x_m.max() - 2

    assert reach(UNIFORM.assign(N_Ed=-200), model="ec2-2023") == pytest.approx(0.2475, abs=1e-3)
    pressed = UNIFORM.assign(N_Ed=2000)
    x = at(rows(pressed, CLOSE, options={"detail": True}), 2).x_mm.iloc[0]
    assert reach(pressed) == pytest.approx(2.5 * (550 - x) / 2000, abs=1e-3)
    assert reach(pressed) < 0.9 * HALF


def random_members(count, stations, seed=1):
    """Five zones each, some very short, with losses; one point load on a whole metre, or none."""
    rng, beams, forces, drawn = np.random.default_rng(seed), [], [], {}
    for name in (f"B{n}" for n in range(count)):
        edges = np.array([0, *np.sort(rng.choice(np.arange(1, 100), 4, replace=False)) / 10, 10])
        s, loss = rng.choice([60, 100, 150, 250], 5), rng.choice([0, 0, 20], 5)
        beams.append(
            {"member": name, "direct_support": rng.choice(["both", "no"])} | SECTION | WEAK
        )
        for zone in zip(edges, edges[1:], s, loss, strict=False):
            beams.append(
                {"member": name} | dict(zip(("from", "to", "s", "loss_Asw"), zone, strict=True))
            )
        loads = [(int(rng.integers(2, 9)), 80)] * int(rng.integers(2))
        w = rng.uniform(20, 40)
        forces.append(span(10, w, loads, stations=stations, member=name))
        drawn[name] = edges, 100 / s * (1 - loss / 100), w, loads
    return pd.DataFrame(beams), pd.concat(forces, ignore_index=True), drawn


def worst(beams, forces, model):
    return shearcli.assess(beams, forces=forces, model=model, **ON).utilisation.to_numpy()


@pytest.mark.slow
@pytest.mark.parametrize("model", ["loa-2", "ec2-2004", "aashto-lrfd", "mc2010"])
def test_mirroring_and_finer_stations_change_little(model):
    beams, forces, _ = random_members(60, 11)
    mirrored = beams.assign(**{"from": 10 - beams["to"], "to": 10 - beams["from"]})
    coarse = worst(beams, forces, model)
    turned = forces.assign(x=10 - forces.x)
    assert worst(mirrored, turned, model) == pytest.approx(coarse, rel=1e-4)
    assert (worst(beams, random_members(60, 401)[1], model) < 1.01 * coarse).all()
    moving = envelope(forces, forces.assign(V_Ed=forces.V_Ed / 2, M_Ed=forces.M_Ed / 2))
    assert worst(mirrored, moving.assign(x=10 - moving.x), model) == pytest.approx(
        worst(beams, moving, model), rel=1e-4
    )


@pytest.mark.slow
def test_a_dense_scan_of_the_moving_mean_finds_nothing_worse():
    """The Eurocode's truss from its equations, at every centimetre and with 1 mm slices."""
    beams, forces, drawn = random_members(60, 11)
    found = worst(beams.drop(columns="direct_support"), forces, "ec2-2004")
    z, fywd, struts = 495, 500 / 1.15, 0.528 * 20 * 300
    slices, scanned = (np.arange(10_000) + 0.5) / 1000, []

    def cot(area):
        return np.clip(np.sqrt(struts / (area * fywd) - 1), 1, 2.5)

    for edges, areas, w, loads in drawn.values():
        area, used = areas[np.searchsorted(edges, slices) - 1], []
        stretch = np.searchsorted([a for a, _ in loads], slices)
        for x in [1e-6, *np.arange(0.005, 10, 0.01), 10 - 1e-6]:
            away = np.abs(slices - x)
            half = np.maximum(z * cot(area) / 2000, away).min()
            crossed = (away <= half) & (stretch == stretch[int(1000 * x)])
            mean = area[crossed].mean()
            V = w * (5 - x) + sum(P * (1 - a / 10 - (a < x)) for a, P in loads)
            used.append(1000 * abs(V) / (mean * fywd * z * cot(mean)))
        scanned.append(max(used))
    assert (np.array(scanned) < 1.003 * found).all()
    assert scanned == pytest.approx(found, rel=0.01)


def test_a_plug_in_that_declares_no_crack_takes_0_85_d(monkeypatch):
    def resist(m):
        return Resistance(m.Asw_s * m.fywd * m.d, [(Mechanism.STIRRUP_YIELD, True)])

    model = Model(
        "links", "Links", "", "", "", frozenset({Feature.STIRRUPS}), lambda _: None, resist
    )
    monkeypatch.setattr(registry, "_plugins", lambda: {"links": model})
    table = rows(UNIFORM, CLOSE, model="links")
    assert at(table, 2 + HALF / 2).V_Rd_kN.to_numpy() == pytest.approx(131.522, abs=0.01)


BOTH_ENDS = schedule(CLOSE, {"from": 8, "to": 10, "s": 100}, **WEAK)


@pytest.mark.slow
def test_compare_and_check_agree_with_assess():
    models = ["loa-2", "ec2-2004"]
    beside = shearcli.compare(BOTH_ENDS, forces=UNIFORM, models=models, **ON).iloc[0]
    for model in models:
        alone, off = (
            shearcli.assess(BOTH_ENDS, forces=UNIFORM, model=model, **each).iloc[0]
            for each in (ON, {})
        )
        assert beside[f"utilisation_{model}"] == pytest.approx(alone.utilisation)
        assert alone.utilisation < 0.95 * off.utilisation
        assert NOTE in alone.notes


def test_commands_that_do_not_average_refuse_it(tmp_path):
    (config := tmp_path / "shear.yaml").write_text("average_stirrups: yes")
    for command in (shearcli.design, shearcli.reliability, shearcli.calibrate):
        with pytest.raises(shearcli.InputError, match=r"own stirrups: leave out shear\.yaml"):
            command(BOTH_ENDS, forces=UNIFORM, config=config)
    assert NOTE in shearcli.assess(BOTH_ENDS, forces=UNIFORM, config=config).notes[0]
    with pytest.raises(shearcli.InputError, match="needs the zones of a member"):
        by_hand(ON, a=3000)


@pytest.mark.slow
def test_the_sheet_derives_the_mean_and_the_record_names_the_option(tmp_path):
    forces = span(10, 0, [(2.1, 400)], stations=np.sort([*range(11), 2.1]))
    beams = schedule(CLOSE, **WEAK)
    sheet = " ".join(str(shearcli.explain(beams, "B1", forces=forces, **ON)).split())
    assert "l_cr = k_cr · z_cr = 0.85 × 550 = 467.5 mm" in sheet
    # 133.75 mm at 1.0 mm²/mm and 100 mm at 0.4, up to the load
    assert "a_w,m = A_sw,cr / (x_to − x_from) = 173.75 / (2100 − 1866" in sheet
    shearcli.report(beams, path := tmp_path / "report.html", forces=forces, **ON)
    assert "stirrups averaged" in path.read_text(encoding="utf-8")
    assert "--average-stirrups" in path.read_text(encoding="utf-8")


def test_members_that_are_refused_stay_so():
    beams = pd.concat([BOTH_ENDS, BOTH_ENDS.assign(member="B2", bw=None)])
    forces = pd.concat([UNIFORM.assign(member=name) for name in ("B1", "B2", "B3")])
    table = shearcli.assess(beams, forces=forces, **ON)
    assert list(table.status[1:]) == ["invalid", "invalid"]
    assert table.utilisation[0] == worst(BOTH_ENDS, UNIFORM, "loa-2")[0]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["ec2-2004", "ec2-2023"])
def test_finer_stations_change_little_beside_tapers_and_zones_without_stirrups(model):
    """There the truss falls to the concrete's own resistance somewhere within half a crack."""
    beams, forces, _ = random_members(60, 11, seed=3)
    beams.loc[(beams.s == 60) & (beams.index % 3 == 0), "Asw"] = 0
    beams["s"] = beams.s.astype(object).where(beams.s != 150, "100..300")
    finer = worst(beams, random_members(60, 401, seed=3)[1], model)
    assert (finer < 1.01 * worst(beams, forces, model)).all()
