"""V_test/V_Rd on the mean basis, against what Cladera et al. 2019 found on larger collections."""

import pandas as pd
import pytest

import shearcli
from tests.files import DATA

pytestmark = pytest.mark.skipif(
    not DATA.is_dir(), reason="the laboratory data are not ours to distribute, and are absent"
)


def ratios(name, model):
    tests = pd.read_csv(DATA / f"{name}.csv")
    return tests.V_test / shearcli.assess(tests, model=model, basis="mean").V_Rd_kN


@pytest.mark.parametrize(
    ("name", "model", "mean"),
    [("slender-rc", "ec2-2004", 1.10), ("punching", "punching-ec2", 1.17)],
)
def test_the_published_mean(name, model, mean):
    assert ratios(name, model).mean(skipna=False) == pytest.approx(mean, abs=0.03)


@pytest.mark.parametrize("name", ["slender-rc", "short-rc", "sfrc", "corroded"])
@pytest.mark.parametrize(
    "model", ["ec2-2004", "ec2-2023", "mc2010", "aci-318-19", "aashto-lrfd", "csa-a23.3"]
)
@pytest.mark.slow
def test_every_test_is_assessed_and_most_are_safe(name, model):
    found = ratios(name, model)
    assert found.notna().all()
    assert found.median() > 1
