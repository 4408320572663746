"""The shares of HL-93, against those that cases/civilpy_decks.py recorded from civilpy 0.6.1."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.files import CASES

pytestmark = pytest.mark.slow

RECORDED = pd.read_csv(CASES / "civilpy_shares.csv", index_col="id")


@pytest.fixture(scope="module")
def found():
    decks = RECORDED.drop(columns=RECORDED.filter(regex="_[VM]$").columns).reset_index()
    # No share depends on these.
    decks = decks.assign(surfacing=2, barrier=0.4, As=0.012 * decks.d * decks.bw.fillna(12), fy=60)
    options = {"model": "aashto-lrfd", "units": "us", "shear_only": True}
    return shearcli.rate(decks, vehicles="hl-93", **options).set_index(["girder", "id"])


@pytest.mark.parametrize("force", ["V", "M"])
@pytest.mark.parametrize(("girder", "count"), [("interior", 170), ("exterior", 110), ("strip", 30)])
def test_the_shares_are_civilpys(found, girder, count, force):
    theirs = RECORDED[f"{girder}_{force}"].dropna()
    assert len(theirs) == count
    if (girder, force) == ("strip", "V"):
        # Our own rule for the obtuse corner. AASHTO has none, and civilpy only widens the strip.
        theirs *= 1 + np.tan(np.radians(RECORDED["skew"][theirs.index]))
    ours = found.loc[girder][f"df_{force}"][theirs.index]
    # A lane under 10 ft has no 2 ft beside each wheel. The record keeps them at the kerb, and our
    # rigid section comes out as if the truck were centred in its lane, which is a little worse.
    tight = RECORDED.roadway[theirs.index].between(18, 20) & (girder == "exterior")
    ratio = ours / theirs
    assert ratio[~tight].to_numpy() == pytest.approx(1, abs=1e-4)
    assert ratio[tight].between(0.9999, 1.012).all()


def test_no_deck_is_taken_to_be_outside_the_formulas(found):
    assert len(found) == 400
    assert set(found.status) <= {"pass", "fail"}
    assert not found.notes.str.contains("shares-").any()
