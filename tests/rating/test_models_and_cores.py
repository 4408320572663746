"""Each member has its own model's load factors, and its result depends on no other member."""

import subprocess
import time

import pandas as pd
import pytest

import shearcli
from shearcli.run import girder_inputs, spare_cores
from tests.files import workbook
from tests.rating.girders import GIRDER, random_inventory

SECTION = {"id": "S1", "bw": 400, "d": 900, "a": 3000, "fck": 30, "As": "6Ø32"}
SECTION |= {"stirrups": "2Ø10@200", "fyw": 500}
LOADED = SECTION | {"V_G": 150, "V_Q": 250}
FACTORS = {"ec2-2004": (1.35, 1.5), "aashto-lrfd": (1.25, 1.75)}


def test_a_model_cell_brings_its_own_load_factors():
    table = shearcli.rate([LOADED | {"id": name, "model": name} for name in FACTORS])
    assert list(zip(table.V_G_kN / 150, table.V_Q_kN / 250, strict=True)) == [*FACTORS.values()]
    assert (round(table.rating_factor[1], 3), table.verdict[1]) == (0.975, "fail")


def test_so_does_each_model_of_a_list():
    both = shearcli.rate(LOADED, models=list(FACTORS))
    for name in FACTORS:
        alone = shearcli.rate(LOADED, model=name)
        assert both[f"rating_factor_{name}"][0] == alone.rating_factor[0]


@pytest.mark.slow
def test_and_a_model_that_is_set():
    table = shearcli.rate(LOADED, set={"model": "aashto-lrfd"})
    assert round(table.rating_factor[0], 3) == 0.975


def test_a_member_under_two_codes_takes_the_severest_of_each_factor():
    forces = [
        {"member": "S1", "case": case, "x": x, "V_Ed": w * (5 - x), "M_Ed": w * x * (10 - x) / 2}
        for case, w in (("Dead", 20), ("Truck", 30))
        for x in range(11)
    ]
    zone = {"id": "S1", "from": 4, "to": 6, "model": "aashto-lrfd"}
    schedule = [SECTION | {"model": "ec2-2004", "a": None}, zone]
    row = shearcli.rate(schedule, forces=forces, permanent="Dead", live="Truck").iloc[0]
    assert (row.x_m, row.V_G_kN, row.V_Q_kN) == (0, 1.35 * 100, 1.75 * 150)


@pytest.mark.slow
def test_and_each_member_of_a_force_table():
    forces = [
        {"member": name, "case": case, "x": x, "V_Ed": w * (5 - x), "M_Ed": w * x * (10 - x) / 2}
        for name in FACTORS
        for case, w in (("Dead", 20), ("Truck", 30))
        for x in range(11)
    ]
    loads = {"forces": forces, "permanent": "Dead", "live": "Truck"}
    schedule = [SECTION | {"id": name, "model": name, "a": None} for name in FACTORS]
    table = shearcli.rate(schedule, **loads)
    for row, (gamma_g, gamma_q) in enumerate(FACTORS.values()):
        typed = shearcli.rate(schedule, gamma_g=gamma_g, gamma_q=gamma_q, **loads)
        assert table.rating_factor[row] == typed.rating_factor[row]


def test_several_models_on_all_sheets_keep_the_sheet(tmp_path):
    rows = [[*GIRDER, "owner"], [*GIRDER.values(), "county"]]
    book = workbook(tmp_path / "in.xlsx", rows, South=rows)
    table = shearcli.rate(book, vehicles="su7", all_sheets=True, models=list(FACTORS))
    assert table[["owner", "sheet"]].values.tolist() == [["county", "Beams"], ["county", "South"]]
    assert "checks" not in table


@pytest.fixture
def in_pieces(monkeypatch):
    """Rates a small inventory in many groups, on this many cores."""

    def rate(cores):
        monkeypatch.setenv("SHEAR_CORES", str(cores))
        return shearcli.rate(random_inventory(12), vehicles="hl-93")

    monkeypatch.setattr(girder_inputs, "STATIONS_AT_A_TIME", 200)
    return rate


@pytest.mark.slow
def test_a_girder_rates_the_same_in_any_company(in_pieces, monkeypatch):
    apart = in_pieces(1)
    monkeypatch.undo()
    pd.testing.assert_frame_equal(apart, shearcli.rate(random_inventory(12), vehicles="hl-93"))


@pytest.mark.slow
def test_a_helper_that_cannot_start_changes_nothing(in_pieces, monkeypatch):
    tried = []

    def refuse(*arguments, **_):
        tried.append(arguments)
        raise PermissionError

    monkeypatch.setattr(subprocess, "Popen", refuse)
    pd.testing.assert_frame_equal(in_pieces(3), in_pieces(1))
    assert len(tried) == 2


@pytest.mark.slow
def test_what_a_helper_rates_is_what_this_process_would(monkeypatch):
    inventory, taken, result = random_inventory(300), [], spare_cores.Helpers.result

    def wait_for_the_last(helpers, key):
        for _ in range(2400):
            if key[0] == 2 and key not in helpers._pieces[0]:
                time.sleep(0.05)
        taken.append(result(helpers, key))
        return taken[-1]

    monkeypatch.setenv("SHEAR_CORES", "1")
    alone = shearcli.rate(inventory, vehicles="type-3")
    monkeypatch.setenv("SHEAR_CORES", "2")
    monkeypatch.setattr(spare_cores.Helpers, "result", wait_for_the_last)
    pd.testing.assert_frame_equal(shearcli.rate(inventory, vehicles="type-3"), alone)
    assert taken[-1] is not None
