"""Known numbers: the paper's parameter study, its quartic, and laboratory tests."""

import numpy as np
import pytest

from shearcli.models.sliding import numerical
from tests.arrays import MEAN, codes, run
from tests.files import DATA
from tests.models.sliding.beams import BEAM, PLAIN


def test_the_beam_of_the_parameter_study():
    out = run("sliding", MEAN, **BEAM)
    assert out["V_Rd"] == pytest.approx(354.0e3, abs=50)
    assert out["d_NA"] == pytest.approx(150.0, abs=0.05)
    assert out["β_cr"] == pytest.approx(30.0, abs=0.05)
    assert codes(out, "governing") == {"sliding"}


def test_the_crack_spacing_hardly_matters():
    V = run("sliding", MEAN, **BEAM, S_cr=[25, 200])["V_Rd"]
    assert pytest.approx([352e3, 357e3], abs=500) == V


def test_the_numerical_form_with_linear_concrete(monkeypatch):
    monkeypatch.setattr(numerical, "concrete_stress", lambda strain, _, beam: beam.Ec * strain)
    assert run("sliding-numerical", MEAN, **BEAM)["V_Rd"] == pytest.approx(356e3, rel=0.01)


@pytest.mark.parametrize("stirrups", [{}, {"Asw": 200, "s": 100, "fyw": 1600}])
@pytest.mark.parametrize("beam", [BEAM, PLAIN, BEAM | {"a": 2500, "As": 3000, "sigma_tu": 0.6}])
def test_the_root_of_the_papers_quartic(beam, stirrups):
    """Eqs. 31 to 37, which the product never forms."""
    out = run("sliding", MEAN, **beam, **stirrups)
    b, h, d, ff = beam["bw"], beam["h"], beam["d"], beam.get("sigma_tu", 0)
    c, m, K, a = (out[symbol][0] for symbol in ("c", "m", "K_rt", "a′"))
    beta, E = np.radians(out["β_cr"][0]), beam["Ec"] / (out["S_cr"][0] / 2)
    sin, cos, tan = np.sin(beta), np.cos(beta), np.tan(beta)
    at = (h / 2 + (np.arange(500) + 0.5) / 500 * (d - h / 2)) / tan
    K_st = out["k_st"][0] * 2 * (d - h / 2) / tan / 500 if stirrups else 0
    A = [-ff * b * h, c * b / tan + ff * b]
    B = [K * d / sin**2, -K / sin**2, -b / 2 * E * (m / tan + 1)]
    C = [
        -ff * b * h * (h / (2 * sin**2) - a / tan),
        a * c * b - ff * b * a / tan,
        ff * b / (2 * sin**2),
    ]
    D = [
        K * d**2 / sin**2 + np.sum(K_st * at * (at - a)) / cos**2,
        -K * d / sin**2 - np.sum(K_st * (at - a)) / (sin * cos),
        -E * b * a / 2 * (m - 1 / tan),
        -E * b / (6 * sin**2),
    ]
    A, B, C, D = map(np.polynomial.Polynomial, (A, B, C, D))
    roots = [x.real for x in (A * D - B * C).roots() if x.imag == 0 and 1 < x.real < d]
    (root,) = (x for x in roots if A(x) / B(x) > 0)
    assert out["d_NA"] == pytest.approx(root, rel=1e-5)
    assert out["θ_cr"] == pytest.approx(A(root) / B(root), rel=1e-4)


@pytest.mark.skipif(not DATA.is_dir(), reason="the laboratory data are not distributed")
@pytest.mark.parametrize(("model", "mean"), [("sliding", 1.7), ("sliding-numerical", 2.0)])
@pytest.mark.slow
def test_beams_without_fibres_are_far_stronger_than_predicted(model, mean):
    """The file has no h or fy, which are taken as max(1.1 d, d + 30) and 500 MPa."""
    tests = np.genfromtxt(DATA / "slender-rc.csv", delimiter=",", names=True)
    values = {name: tests[name] for name in ("bw", "d", "a", "As", "fcm")}
    out = run(model, MEAN, **values, h=np.maximum(1.1 * tests["d"], tests["d"] + 30), fy=500)
    assert np.mean(1000 * tests["V_test"] / out["V_Rd"]) == pytest.approx(mean, abs=0.07)
    assert out.where("note", "weak-evidence").all()
