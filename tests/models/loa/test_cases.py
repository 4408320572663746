import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.files import CASES

EXPECTED = pd.read_csv(CASES / "expected.csv", dtype={"loa": str})


def test_there_are_728_cases():
    assert len(EXPECTED) == 728


@pytest.mark.parametrize("loa", ["0", "I", "II", "III"])
@pytest.mark.parametrize("basis", ["design", "mean"])
@pytest.mark.slow
def test_agrees_with_the_independent_implementation(basis, loa):
    expected = EXPECTED[(EXPECTED.basis == basis) & (EXPECTED.loa == loa)].set_index("id")
    found = shearcli.assess(CASES / "beams.csv", loa=loa, basis=basis).set_index("id")
    assert len(expected) == 91
    for column in ("V_Rd_kN", "V_cu_kN", "V_su_kN", "V_Rd_max_kN"):
        np.testing.assert_allclose(found.loc[expected.index, column], expected[column], rtol=1e-4)
