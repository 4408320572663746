import pytest

from tests.arrays import run
from tests.models.sliding.beams import BEAM, BOTH, CASES, CURVE, EYE, PLAIN, STIRRUPS
from tests.sheets import check_sheet

SHEETS = CASES | {
    "fibres by volume": PLAIN | {"Vf": 0.75, "lf": 60, "df": 0.75},
    "curve and compression bars": PLAIN
    | EYE
    | {"stress_crack": CURVE, "As_comp": 400, "d_comp": 40},
    "stirrups as a ratio": BEAM | {"rho_w": 0.3, "fyw": 500},
    "stirrups that the crack misses": BEAM | STIRRUPS | {"s": 750},
    "wide flange of an L": BEAM | {"b": 1500, "hf": 100, "shape": "L", "ducts": 30},
    "overrides": BEAM | {"cohesion": 4, "friction": 1, "tau_max": 9, "A_ct": 3e4, "S_cr": 120},
}


@pytest.mark.parametrize("model", BOTH)
@pytest.mark.parametrize("case", SHEETS)
@pytest.mark.slow
def test_the_sheet_adds_up_and_gives_the_same_result(model, case):
    out = run(model, traced=True, **SHEETS[case])
    steps = check_sheet(out)
    assert {"β_cr", "d_NA", "θ_cr", "F_rt", "F_c", "S", "S_cap", "V_M", "V_Rd"} <= set(steps)
    assert out["V_Rd"] == pytest.approx(run(model, **SHEETS[case])["V_Rd"], rel=1e-12)
