"""Forces of a line girder: published values, closed forms, and pycba."""

import numpy as np
import pycba
import pytest
from scipy.integrate import quad

from shearcli.beams.units import KIP
from shearcli.read.vehicles.vehicle_file import built_in, read_vehicle
from tests.rating.girders import forces, girder, trial, vehicle_file

TENDON = {"P": 3000, "Ap": 2600, "fp": 1600}
CENTROID = 650


def at(found, x, side=0):
    return np.flatnonzero(np.isclose(found.x, x))[side]


@pytest.mark.parametrize(("span", "printed"), [(70, 84.8), (100, 97.28), (150, 115.52)])
def test_the_published_end_shears_of_hl_93(span, printed):
    found = forces(spans=f"{span} ft")
    assert (found.V[0, 0], -found.V[1, -1]) == pytest.approx([printed * KIP / 1000] * 2, rel=1e-6)


def test_the_published_moment_of_hl_93():
    """At the middle of 100 ft: 1520 kip·ft from the truck, and 800 from the lane."""
    found = forces(spans="100 ft")
    assert found.M[2].max() == pytest.approx(2320 * KIP / 1000 * 0.3048, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "tons", "feet"),
    [
        *[("type-3", 25, 19), ("type-3s2", 36, 41), ("type-3-3", 40, 54), ("su4", 27, 18)],
        *[
            ("su5", 31, 22),
            ("su6", 34.75, 26),
            ("su7", 38.75, 30),
            ("ev2", 28.75, 15),
            ("ev3", 43, 19),
        ],
    ],
)
def test_the_known_weights_and_lengths_of_the_legal_loads(name, tons, feet):
    vehicle = read_vehicle(name)
    length = sum(low for low, _ in vehicle.trains[0].spacings)
    assert (vehicle.weight / KIP / 2, length / 304.8) == pytest.approx((tons, feet))


def test_a_uniform_load_on_two_spans():
    found = forces(spans="20+20", g=30, g_surfacing=6)
    assert found.g[:, at(found, 20)] == pytest.approx([-5 / 8 * 600, -30 * 400 / 8], rel=1e-4)
    assert found.surfacing == pytest.approx(found.g / 5)
    later = forces(spans="20+20", g=30, g_surfacing=6, continuous="live")
    assert later.g[:, at(later, 20)] == pytest.approx([-300, 0])
    assert later.surfacing[1].min() == pytest.approx(-300, rel=1e-4)
    apart = forces(spans="20+20", continuous="no")
    assert apart.V[0, at(apart, 20, 1)] == pytest.approx(forces().V[0, 0])
    assert not apart.M[3].any()


def test_a_lane_load_covers_only_the_adverse_parts(tmp_path):
    """The textbook coefficients of three equal spans."""
    lane = vehicle_file(tmp_path, "axles: [1]\nlane: 300")
    found = forces(spans="3x20", vehicles=lane)
    assert found.M[3, at(found, 20)] / (300 * 400) == pytest.approx(-7 / 60, rel=5e-4)
    assert found.V[1, at(found, 20)] / (300 * 20) == pytest.approx(-37 / 60, rel=5e-4)
    assert found.M[2, at(found, 30)] / (300 * 400) == pytest.approx(0.075, rel=1e-3)
    simple = forces(vehicles=lane)
    assert simple.V[0, at(simple, 10)] == pytest.approx(300 * 20 / 8 + 0.5)


def test_a_haunch_draws_moment_to_the_pier():
    """By symmetry each span is propped and fixed, and the virtual work is one integral."""
    haunch = [{"from": 14, "to": 20, "h": "1300..2200"}, {"from": 20, "to": 26, "h": "2200..1300"}]
    found = forces(*haunch, spans="20+20", g=30)

    def work(moment):
        return quad(
            lambda x: moment(x) * x / 20 / max(1.3, 1.3 + 0.15 * (x - 14)) ** 3, 0, 20, points=[14]
        )[0]

    pier = -work(lambda x: 15 * x * (20 - x)) / work(lambda x: x / 20)
    assert pier < -1.15 * 1500
    assert found.g[1, at(found, 20)] == pytest.approx(pier, rel=1e-4)


@pytest.mark.slow
def test_the_secondary_moment_of_a_straight_and_of_a_harped_tendon():
    straight = forces(spans="20+20", dp=CENTROID + 400, **TENDON)
    assert straight.secondary[:, at(straight, 20)] == pytest.approx(
        [1.5 * 1200 / 20, 1.5 * 1200], rel=1e-4
    )
    slopes = [
        {"from": 10 * n, "to": 10 * n + 10, "dp": ("650..1050", "1050..650")[n % 2]}
        for n in range(4)
    ]
    harped = forces(*slopes, spans="20+20", dp=CENTROID, **TENDON)
    # The tendon lifts each span by 4 P e/L at its middle, and the pier takes 3/16 of that times L.
    assert harped.secondary[1, at(harped, 20)] == pytest.approx(3 / 16 * 4 * 1200, rel=1e-4)
    assert not forces(
        spans="20+20", dp=1050, continuous="live", transfer_length=700, **TENDON
    ).secondary.any()


def by_pycba(spans, stiffness, places, loads):
    """V and M along each span, as functions of x."""
    supports = np.append(0, np.cumsum(spans))
    span = np.searchsorted(supports, places) - 1
    matrix = [
        [s + 1, 2, P, x - supports[s]]
        for s, x, P in zip(span, places, loads, strict=True)
        if 0 <= s < len(spans)
    ]
    beam = pycba.BeamAnalysis(list(spans), stiffness, [-1, 0] * (len(spans) + 1), matrix)
    beam.analyze(npts=20)
    reactions = beam.beam_results.R
    on = (span >= 0) & (span < len(spans))

    def section(x, own):
        up, down = np.arange(len(supports)) <= own, on & (places < x)
        V = reactions[up].sum() - loads[down].sum()
        return V, reactions[up] @ (x - supports[up]) - loads[down] @ (x - places[down])

    return section


@pytest.mark.slow
def test_envelopes_and_concurrent_forces_equal_pycbas(tmp_path):
    spans, axles, gaps = np.array([14.0, 20, 16]), np.array([60.0, 120, 100]), np.array([3.0, 1.5])
    truck = vehicle_file(tmp_path, f"axles: {axles.tolist()}\nspacings: {gaps.tolist()}")
    deeper = {"from": 14, "to": 34, "h": 1500}
    found, stiffness = forces(deeper, spans="14+20+16", vehicles=truck), [1.3**3, 1.5**3, 1.3**3]
    offsets, tried = np.append(0, np.cumsum(gaps)), []
    # Every axle comes a hair to each side of the stations on a grid of 0.1 m.
    on_grid = np.flatnonzero(np.isclose(found.x * 10, np.round(found.x * 10)))
    for way, hair in ((1, 1e-6), (1, -1e-6), (-1, 1e-6), (-1, -1e-6)):
        for lead in np.arange(-45, 546) / 10 + hair:
            places = lead + way * offsets
            if ((places > 0) & (places < 50)).any():
                section = by_pycba(spans, stiffness, places, axles)
                tried.append([section(found.x[n], found.span[n]) for n in on_grid])
    tried, columns = np.array(tried), np.arange(len(on_grid))
    for state, (force, sign) in enumerate([(0, 1), (0, -1), (1, 1), (1, -1)]):
        best = tried[(sign * tried[..., force]).argmax(axis=0), columns]
        ours = np.column_stack([found.V[state], found.M[state]])[on_grid]
        assert ours[:, force] == pytest.approx(best[:, force], rel=1e-3, abs=0.01)
        if force == 0:  # the moment that acts with it
            assert ours[:, 1] == pytest.approx(best[:, 1], rel=2e-3, abs=0.1)


@pytest.mark.slow
def test_the_envelope_of_pycbas_own_vehicle_run(tmp_path):
    truck = vehicle_file(tmp_path, "axles: [100, 100]\nspacings: [2]")
    found = forces(spans="20+20", vehicles=truck)
    bridge = pycba.BridgeAnalysis(
        pycba.BeamAnalysis([20, 20], 1, [-1, 0] * 3),
        pycba.Vehicle(np.array([2]), np.array([100, 100])),
    )
    envelope = bridge.run_vehicle(0.1)
    assert (found.M[2].max(), found.M[3].min()) == pytest.approx(
        (envelope.Mmax.max(), envelope.Mmin.min()), rel=2e-3
    )
    assert found.V[0].max() == pytest.approx(envelope.Vmax.max(), rel=7e-3)


@pytest.mark.parametrize("name", ["hl-93", "lm71", "lm1", "legal-lane"])
@pytest.mark.parametrize("spans", ["8+9+8", "30+42+25"])
@pytest.mark.slow
def test_no_position_beats_the_one_found(name, spans):
    """Tries every position, direction and spacing, a tenth of a metre apart."""
    own = trial(girder(spans=spans), name, impact=0).loads
    line, s, vehicle = own.stations.girders.lines[0], own.stations, own.live.vehicle
    step, pad, total = 100, 90_000, line.supports[-1]
    places = np.arange(-pad, total + pad, step) + 0.37 * step
    for n in range(0, len(s.x), 5):
        V, M = line.lines(s.x[[n]], s.span[[n]], places)[:, 0]
        for state, values in enumerate([V, -V, M, -M]):
            lane, best = np.cumsum(np.maximum(values, 0)) * step * vehicle.lane, 0
            values = np.maximum(values, 0) if vehicle.drop_relieving_axles else values
            for train in [*vehicle.trains, *(t.reversed() for t in vehicle.trains)]:
                if train.only_over_piers and not (state == 3 and own.live.permanent.over_pier[n]):
                    continue
                lows, highs = np.reshape(train.spacings, (-1, 2)).T
                for more in np.linspace(
                    0, most := min((highs - lows).max(), 45_000), int(most / 500) + 1
                ):
                    offsets = np.rint(
                        np.append(0, np.cumsum(np.minimum(lows + more, highs))) / step
                    ).astype(int)
                    effect = sum(
                        P * np.roll(values, -o) for P, o in zip(train.axles, offsets, strict=True)
                    )
                    if vehicle.lane_gap is not None:
                        effect = effect - np.abs(np.roll(lane, -offsets[-1] - 8) - np.roll(lane, 8))
                    best = max(best, train.share * (effect.max() + lane[-1]))
            found = abs(own.live.forces[state // 2, state, n])
            scale = np.abs(own.live.forces[state // 2]).max()
            assert best - 0.004 * scale <= found <= best + 0.015 * scale, (n, state)


@pytest.mark.parametrize("name", built_in())
@pytest.mark.slow
def test_each_diagram_is_in_equilibrium_with_its_own_state(name):
    live = trial(girder(spans="14+20+16", df_M=0.7, df_lane=0.9), name).loads.live
    s, stations = live._s, np.arange(len(live._s.x))
    assert live.diagrams[:, s.index, :, stations].transpose(1, 2, 0) == pytest.approx(
        live.forces, rel=1e-4, abs=1e3
    )
    # The ends of the girder carry no moment, under any position in their span.
    assert np.abs(live.diagrams[1, 0, :, s.span == 0]).max() < 1e-5 * live.forces[1].max()
    assert np.abs(live.diagrams[1, -1, :, s.span == 2]).max() < 1e-5 * live.forces[1].max()


def test_impact_is_on_the_axles_of_a_us_load_and_on_all_of_a_train():
    lane = 0.64 * KIP / 304.8 * 10
    bare, real = (forces(options={"impact": share}).V[0, 0] for share in (0, None))
    assert real == pytest.approx(1.33 * (bare - lane) + lane)
    for spans, phi in (("20", 1.157), ("3x20", 1.114), ("4", 1.62)):  # L_Φ is 20, 26 and 4 m
        bare, real = (
            forces(spans=spans, vehicles="lm71", options={"impact": i}).V[0, 0] for i in (0, None)
        )
        assert real / bare == pytest.approx(phi, abs=1e-3)
    # 4 × 250 kN from the support, and 80 kN/m from 5.6 m.
    assert forces(vehicles="lm71").V[0, 0] == pytest.approx(880 + 80 * 14.4**2 / 40, rel=1e-3)


def test_the_shares_of_the_girder():
    whole, shared = forces(), forces(df_V=0.8, df_M=0.5)
    assert (pytest.approx(0.8 * whole.V), pytest.approx(0.5 * whole.M)) == (shared.V, shared.M)
    assert forces(vehicles="lm1", df_V=0.5, df_lane=2).V[0, 0] == pytest.approx(0.5 * 582 + 2 * 270)
