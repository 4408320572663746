from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.files import BRIDGES, assess_one, csv_of, frame


@pytest.mark.slow
def test_compare_sets_each_models_own_result_side_by_side(shear):
    result = shear("compare", BRIDGES)
    code = shearcli.assess(BRIDGES, model="ec2-2004")
    assert result.status == 0
    for name in ("loa-0", "loa-1", "loa-2", "loa-3"):
        own = shearcli.assess(BRIDGES, model=name)
        assert list(result.table[f"status_{name}"]) == list(own.status)
        np.testing.assert_allclose(result.table[f"V_Rd_{name}_kN"], own.V_Rd_kN)
        np.testing.assert_allclose(result.table[f"ratio_{name}"], own.V_Rd_kN / code.V_Rd_kN)
        saved = ((code.status == "fail") & (own.status == "pass")).sum()
        lost = ((code.status == "pass") & (own.status == "fail")).sum()
        assert f"{name}: {saved} fail ec2-2004 and pass here; {lost} pass ec2-2004" in result.err


def test_compare_adds_its_baseline_and_does_not_use_model_cells(shear):
    csv_of("in.csv", {"model": "loa-0", "V_Ed": 5})
    row = shear("compare", "in.csv", "--models", "loa-3", "--baseline", "II").table.iloc[0]
    assert row["ratio_loa-3"] == pytest.approx(
        assess_one({"loa": 3}).V_Rd_kN / assess_one().V_Rd_kN
    )


def test_compare_is_status_three_for_a_row_that_no_model_takes(shear):
    assert shear("compare", csv_of("in.csv", {"a": 900})).status == 0
    assert shear("compare", csv_of("in.csv", {"a": 100})).status == 3


def test_compare_summary_by_group(shear):
    shear("compare", BRIDGES, "--group-by", "bridge", "-o", "out.xlsx")
    summary = pd.read_excel("out.xlsx", "Summary")
    assert summary.groupby("model").assessed.sum()["loa-2"] == 20
    assert summary.bridge.nunique() == 5


@pytest.fixture
def tests():
    """Five invented tests with known ratios, the last of them short."""
    beams = frame(*({"series": name} for name in "AABB"), {"series": "B", "a": 900})
    return beams.assign(
        V_test=shearcli.assess(beams, basis="mean").V_Rd_kN * [0.8, 1.1, 1.2, 1.4, 2]
    )


def test_validate_statistics(tests):
    whole, first, second = shearcli.validate(tests, group_by="series").itertuples()
    assert (whole.n, first.n, second.n) == (5, 2, 3)
    found = whole.mean, whole.cov_pct, whole.percentile_5, whole.min, whole.below_1_pct
    assert found == pytest.approx((1.3, 34.401, 0.86, 0.8, 20), rel=1e-4)
    assert first.mean == pytest.approx(0.95)


def test_validate_compares_models_on_the_same_rows(shear, tests):
    tests.to_csv("in.csv", index=False)
    result = shear("validate", "in.csv", "--models", "loa-2,loa-3")
    assert result.status == 3
    assert result.table[["n", "left_out"]].values.tolist() == [[4, 1], [4, 1]]
    assert result.table["mean"][0] == pytest.approx(1.125)
    assert "1 of 5 rows were left out" in result.err


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.svg", b"<?xml")])
@pytest.mark.slow
def test_validate_plot(shear, tests, name, start):
    tests.to_csv("in.csv", index=False)
    assert shear("validate", "in.csv", "--plot", name, "--format", "table").status == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.slow
def test_validate_needs_tests(shear):
    assert "V_test" in shear("validate", BRIDGES).err


def test_validate_counts_the_rows_that_another_model_assessed(tests):
    assert shearcli.validate(tests, loa="III").other_model[0] == 1
