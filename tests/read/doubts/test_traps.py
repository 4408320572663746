"""Files on which version 0.1.0 was wrong. traps.csv gives the statuses that are right."""

import csv
import shlex

import pytest

from tests.files import ROOT

TRAPS = ROOT / "tests" / "traps"
ROWS = list(csv.DictReader((TRAPS / "traps.csv").read_text().splitlines()))


@pytest.mark.parametrize("trap", ROWS, ids=lambda trap: trap["file"])
@pytest.mark.slow
def test_the_gate_gives_a_right_status(shear, trap):
    result = shear("check", TRAPS / trap["file"], *shlex.split(trap["options"]))
    assert str(result.status) in trap["right_statuses"].split(), trap["why"]
