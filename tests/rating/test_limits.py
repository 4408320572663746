"""Input far beyond real use is told its limit, in a line."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from shearcli.members.girders import layout, live, states
from tests.rating.girders import girder, rated, vehicle_file


def zones(count, length, varied=True):
    edges = np.linspace(0, length, count + 1)
    return [
        {"from": edges[n], "to": edges[n + 1], "s": 150 + varied * 10 * (n % 7)}
        for n in range(count)
    ]


@pytest.mark.parametrize(
    "spans",
    ["200x20", "41x20", "99x30", "3x20+1000x20", "9" * 5000 + "x20", "20; " * 41],
    ids=lambda text: text[:12],
)
def test_too_many_spans(spans):
    assert "has over 40 spans, the limit for one girder" in rated(spans=spans).message


def test_too_many_spans_in_set():
    with pytest.raises(shearcli.InputError, match="200x20 has over 40 spans"):
        rated(spans=None, options={"set": {"spans": "200x20"}})


@pytest.mark.slow
def test_the_most_spans_are_rated():
    assert rated(spans="40x20", vehicles="type-3").rating_factor > 0


def test_too_many_axles(tmp_path):
    vehicle = vehicle_file(tmp_path, f"axles: {[100] * 500}\nspacings: {[2] * 499}")
    with pytest.raises(shearcli.InputError, match="500 loads, over the limit of 60") as error:
        rated(vehicles=vehicle)
    assert len(str(error.value)) < len(vehicle) + 120


def test_a_long_list_is_not_quoted_whole(tmp_path):
    vehicle = vehicle_file(tmp_path, f"axles: [100, 100]\nspacings: {[2] * 499}")
    with pytest.raises(shearcli.InputError, match="…: give a list") as error:
        rated(vehicles=vehicle)
    assert len(str(error.value)) < len(vehicle) + 160


@pytest.mark.parametrize(
    "name", ["1-99999999", "B1..B9999999999", "1+...+99999999", "7+1+…+999999"]
)
def test_too_long_a_range(name):
    schedule = {"member": name, "bw": 300, "h": 600, "d": 550, "fck": 30, "As": 2000}
    forces = {"member": "1", "x": [0, 3, 6], "V_Ed": [100, 0, -100], "M_Ed": [0, 150, 0]}
    row = shearcli.assess(schedule, forces=pd.DataFrame(forces), force_units="kN,m").iloc[0]
    assert "numbers, over the limit of 100,000" in row.message
    assert row.verdict == "unverified"


@pytest.mark.parametrize(
    ("spans", "part"),
    [("60", "span, over the limit of 2,500"), ("6x10", "girder, over the limit of 5,000")],
)
@pytest.mark.slow
def test_too_many_zones_refuse_that_girder_alone(spans, part):
    table = pd.concat([girder(*zones(10_000, 60), spans=spans), girder(id="H")])
    many, plain = shearcli.rate(table, vehicles="hl-93").itertuples()
    assert f"places in one {part}" in many.message
    assert plain.rating_factor == rated().rating_factor


def test_zones_that_change_nothing_do_not_count(monkeypatch):
    monkeypatch.setitem(layout.MOST_CHANGES, "span", 10)
    assert rated(*zones(50, 20, varied=False)).rating_factor == rated(s=150).rating_factor
    assert rated(*zones(11, 20)).rating_factor > 0
    assert "changes at 11 places" in rated(*zones(12, 20)).message


@pytest.mark.slow
def test_working_in_blocks_changes_no_factor(monkeypatch):
    whole = rated(*zones(30, 40), spans="2x20")
    monkeypatch.setattr(live, "GRID_AT_A_TIME", 300)
    monkeypatch.setattr(states, "BLOCK_CELLS", 3000)
    assert rated(*zones(30, 40), spans="2x20").equals(whole)
