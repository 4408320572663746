import numpy as np
import pytest

import shearcli
from tests.files import BRIDGES, STIRRUPS, assess_one, csv_of, notes
from tests.random_beams import random_beams

# LoA 0 gives this beam more than LoA III does.
UNORDERED = {"Asw": 314, "s": 200, "fyw": 500, "b": 2400, "hf": 150}


@pytest.mark.slow
def test_reports_the_lowest_level_that_passes_if_the_most_refined_does():
    beams = random_beams(1500, seed=3)
    auto = shearcli.assess(beams, loa="auto")
    levels = [shearcli.assess(beams, loa=level) for level in ("0", "I", "II", "III")]
    assert list(auto.status) == list(levels[-1].status)
    passing = np.array([level.status == "pass" for level in levels])
    chosen = np.where(passing[-1], passing.argmax(axis=0), 3)
    expected = np.array([level.V_Rd_kN for level in levels])[chosen, np.arange(len(beams))]
    np.testing.assert_array_equal(auto.V_Rd_kN, expected)
    assert set(auto.model[auto.status == "pass"]) == {"loa-0", "loa-1", "loa-2", "loa-3"}


def test_a_beam_that_the_most_refined_level_fails_is_a_fail():
    low, refined = (assess_one({"loa": level}, **UNORDERED).V_Rd_kN for level in ("0", "III"))
    assert low > refined
    row = assess_one({"loa": "auto"}, **UNORDERED, V_Ed=(low + refined) / 2)
    assert (row.status, row.model) == ("fail", "loa-3")


def test_a_stricter_gate_is_held_at_the_most_refined_level_too(shear):
    refined = assess_one({"loa": "III"}, **UNORDERED).V_Rd_kN
    csv_of("in.csv", UNORDERED | {"V_Ed": 0.901 * refined})
    assert shear("check", "in.csv", "--loa", "auto", "--max-utilisation", "0.9").status == 1


@pytest.mark.slow
def test_without_a_load_it_reports_the_most_refined_level():
    assert assess_one({"loa": "auto"}, **STIRRUPS).model == "loa-3"
    assert assess_one({"loa": "auto"}, a=1000).model == "loa-2"


def test_missing_data_limits_the_levels_with_a_note():
    row = assess_one({"loa": "auto"}, a=None)
    assert row.model == "loa-1"
    assert "levels-limited" in notes(row)


def test_the_summary_counts_by_level(shear):
    result = shear("assess", BRIDGES, "--loa", "AUTO")
    at_zero = (result.table.model == "loa-0").sum()
    assert f"{at_zero} pass at loa-0" in result.err
