"""The referee against closed forms, and then the product against the referee on a small sample."""

import numpy as np
import pytest

import shearcli
from tests.referee import consistency, rating, safety, traffic
from tests.referee.beams import Beam, Case, Zone
from tests.referee.diagrams import shear_spans
from tests.referee.members import rows_of_case
from tests.referee.sample import Sample, referee
from tests.referee.sections import together
from tests.referee.solver import Frame
from tests.referee.specimens import random_girder

pytestmark = pytest.mark.slow

SECTION = {"bw": 400, "h": 1000, "d": 900, "As": 12000, "Asw_s": 900}
SECTION |= {"fck": 40, "fy": 500, "fyw": 500}
AT_THE_PIER = np.array([10 - 1e-9])


def test_two_spans_have_the_closed_forms_of_a_load_and_of_a_straight_tendon():
    frame = Frame(Beam(20, (0, 10, 20), SECTION | {"P": 1000, "dp": 800}))
    uniform, central = Case(patches=((0, 20, 12),)), Case(points=((5, 64), (15, 64)))
    assert np.ravel(frame.forces(AT_THE_PIER, uniform)) == pytest.approx([-75, -150])
    assert np.ravel(frame.forces(AT_THE_PIER, central)) == pytest.approx([-44, -120])
    assert frame.secondary(AT_THE_PIER)[1] == pytest.approx([1.5 * 1000 * 0.3])


def test_a_haunched_end_span_has_the_reaction_of_the_unit_load_method():
    beam = Beam(10, (0, 10), SECTION, (Zone(7, 10, {"h": (1000, 1500)}),), clamps=(10,))
    x = np.linspace(0.0005, 9.9995, 10_000)
    flexibility = np.interp(x, (7, 10), (1, 1.5)) ** -3
    reaction = np.sum(12 * x**3 / 2 * flexibility) / np.sum(x**2 * flexibility)
    V, _ = Frame(beam).forces(np.array([1e-9]), Case(patches=((0, 10, 12),)))
    assert pytest.approx([reaction], rel=0.001) == V


def test_the_shear_span_is_that_of_the_stretch_of_uniform_load():
    beam = Beam(10, (0, 10), SECTION)
    x = beam.stations(100, [1])
    for case, near, beyond in (
        (Case(patches=((0, 10, 10),)), 2.5, 2.5),
        # The reaction is 140 kN, V is 30 kN past the load, and the peak moment is 180 kNm.
        (Case(patches=((0, 10, 10),), points=((1, 100),)), 180 / 140, 180 / 30),
    ):
        V, M = Frame(beam).forces(x, case)
        a, *_ = shear_spans(V[None], M[None], (x > 1)[None] * len(case.points))
        assert np.interp([0.5, 2], x, a[0]) == pytest.approx([near, beyond], rel=0.001)


def test_the_beam_of_the_manual_has_its_other_face_and_its_control_sections():
    cells = SECTION | {"h": 550, "d": 500, "d_top": 500, "As_top": 2454, "direct_support": "both"}
    beam = Beam(8, (0, 8), cells, clamps=(8,))
    case = Case(patches=((0, 8, 40),), points=((4, 64),))
    sections, at, face, rows, counted = rows_of_case(beam, Frame(beam), case)
    V, M = rows["V_Ed"] * counted[:, 0], rows["M_Ed"]
    sagging = np.argmax(V * (face > 0))
    assert (sections.x[at[sagging]], V[sagging]) == pytest.approx((6.451, 182.04), rel=0.001)
    assert (V[0], M[0], V.max(), M.min()) == pytest.approx((120, 65, 224, -416), rel=0.001)


def test_a_simple_span_rates_as_by_hand():
    cells = SECTION | {"g": 15, "df_V": 0.5, "direct_support": "no"}
    (section,) = referee([Beam(10, (0, 10), cells, model="ec2-2004", vehicle="lm1")])
    V_Rd = shearcli.assess(SECTION | {"a": 4000}, model="ec2-2004").V_Rd_kN[0]
    V_Q = 1.35 * 0.5 * (300 + 300 * 8.8 / 10 + 27 * 5)
    assert section["factor"] == pytest.approx((V_Rd - 1.35 * 15 * 5) / V_Q, rel=0.002)


def test_screening_hides_no_state_that_fails(monkeypatch):
    monkeypatch.setattr(traffic, "PARTS", 6)
    monkeypatch.setattr(traffic, "STEPS", 4)

    def failing_and_suspected(beam):
        frame = Frame(beam)
        factor = 1.1 * (yield from rating.rate(beam, frame))["factor"]
        loads = traffic.Traffic(beam, frame)
        states = np.indices((2, *loads.V_Q.shape)).reshape(4, -1)
        states = states[:, :: 1 + 2 * (states.shape[1] // 20_000)]
        utilisations, _ = yield from rating.assess_states(loads, states, factor)
        suspects = yield from rating.suspects(loads, factor)
        return [set(map(tuple, some.T)) for some in (states[:, utilisations > 1], suspects)]

    found = together(failing_and_suspected(random_girder(seed)) for seed in range(20))
    assert sum(len(failing) for failing, _ in found) > 100
    assert [failing - suspected for failing, suspected in found] == [set()] * len(found)


@pytest.fixture(scope="module")
def sample():
    return Sample(members=120, girders=36)


@pytest.mark.parametrize(
    "check",
    [
        safety.ratings,
        safety.tables,
        consistency.worse_members,
        consistency.worse_girders,
        consistency.same_members,
        consistency.same_girders,
    ],
    ids=lambda check: check.__name__,
)
def test_the_product_has_the_property(sample, check):
    report = check(sample)
    assert report.tried >= 30
    assert report.holds, f"{check.__doc__}\n{report}"
