"""V_test/V_Rd against the statistics of an independent implementation."""

import pandas as pd
import pytest

import shearcli
from shearcli.commands.reliability.model_scatter import MEASURED

STATISTICS = [
    ("slender-rc", None, {"loa": "0"}, 391, 1.852, 21.1),
    ("slender-rc", None, {"loa": "I"}, 391, 1.277, 18.1),
    ("slender-rc", None, {"loa": "II"}, 391, 1.157, 14.8),
    ("slender-rc", None, {"loa": "III"}, 391, 1.049, 14.5),
    ("slender-rc", None, {"model": "cccm-2016"}, 391, 1.167, 15.1),
    ("slender-rc", None, {"model": "masm-2015-simplified"}, 391, 1.180, 15.1),
    ("short-rc", "rho_w.isna() and rho_h.isna()", {"loa": "II"}, 322, 1.521, 26.5),
    ("short-rc", "rho_w.notna() and rho_h.isna()", {"loa": "II"}, 243, 1.196, 20.0),
    ("short-rc", "rho_w.notna() and rho_h.notna()", {"loa": "II"}, 251, 1.311, 23.8),
    ("frp", "a_d >= 2.5 and rho_w.isna()", {"loa": "II"}, 237, 1.368, 24.9),
    ("frp", "a_d >= 2.5 and rho_w.notna()", {"loa": "II"}, 91, 1.316, 27.5),
    ("sfrc", None, {"loa": "II"}, 26, 1.270, 27.2),
    ("corroded", None, {"loa": "II"}, 158, 1.191, 30.4),
    ("columns", "N_Ed > 0 and a < 2.5 * d", {"loa": "II"}, 31, 1.040, 26.5),
    ("columns", "N_Ed > 0 and a >= 2.5 * d", {"loa": "II"}, 9, 1.005, 33.0),
    ("slender-stirrups", None, {"loa": "II"}, 19, 1.150, 18.3),
    ("slender-stirrups", None, {"loa": "III"}, 19, 1.012, 15.8),
    ("punching", None, {"model": "punching"}, 336, 1.158, 15.7),
]


@pytest.mark.parametrize(("name", "subset", "options", "n", "mean", "cov"), STATISTICS)
@pytest.mark.slow
def test_statistics(data, name, subset, options, n, mean, cov):
    tests = pd.read_csv(data / f"{name}.csv")
    found = shearcli.validate(tests.query(subset) if subset else tests, **options).iloc[0]
    assert (found.n, found.left_out) == (n, 0)
    assert found["mean"] == pytest.approx(mean, abs=0.0006)
    assert found.cov_pct == pytest.approx(cov, abs=0.06)


def test_assess_takes_every_laboratory_beam(shear, data):
    files = [data / f"{name}.csv" for name in ("slender-rc", "short-rc", "frp", "sfrc", "corroded")]
    result = shear("assess", *files, "--basis", "mean")
    assert result.status == 0
    assert list(result.table.status) == ["computed"] * 1838
    assert result.table.test_ratio[:391].mean() == pytest.approx(1.157, abs=0.0006)


def test_the_flexural_limit_lifts_the_low_tail_of_punching(data):
    slabs = shearcli.assess(data / "punching.csv", basis="mean")
    assert slabs.test_ratio.quantile(0.05) == pytest.approx(0.86, abs=0.01)
    assert (slabs.V_test_kN / slabs.V_cu_kN).quantile(0.05) == pytest.approx(0.68, abs=0.01)


def test_without_the_guard_short_columns_fail_below_their_prediction(data):
    tests = pd.read_csv(data / "columns.csv").query("N_Ed > 0 and a < 2.5 * d")
    assert shearcli.validate(tests, as_published=True)["mean"][0] == pytest.approx(0.78, abs=0.01)


@pytest.mark.parametrize(
    ("kind", "name", "subset"),
    [
        ("high-strength", "slender-rc", "fcm > 70"),
        ("compressed", "columns", "N_Ed > 0 and a >= 2.5 * d"),
        ("compressed short", "columns", "N_Ed > 0 and a < 2.5 * d"),
    ],
)
@pytest.mark.slow
def test_the_scatter_that_reliability_takes_from_our_tests(data, kind, name, subset):
    tests = pd.read_csv(data / f"{name}.csv").query(subset)
    for model, (mean, cov) in MEASURED[kind].items():
        found = shearcli.validate(tests, model=model).iloc[0]
        assert found["mean"] == pytest.approx(mean, abs=0.006)
        assert found.cov_pct == pytest.approx(cov, abs=0.06)
