"""The commands on the samples of members."""

import re

import pandas as pd
import pytest
from openpyxl import load_workbook

import shearcli
from tests.files import SAMPLES
from tests.members.statics import STIRRUPS, continuous, schedule, span

FOLDER = SAMPLES / "members"
BUILDING = FOLDER / "building.csv", "--forces", FOLDER / "building-etabs.xlsx"
BRIDGE = FOLDER / "bridge.yaml", "--forces", FOLDER / "bridge-csibridge.csv"


@pytest.mark.slow
def test_a_member_has_todays_columns_and_then_its_place(shear):
    table = shear("assess", *BUILDING).table
    ordinary = list(shear("assess", SAMPLES / "bridges.csv").table)[:14]
    assert list(table)[:14] == ordinary
    assert list(table)[-10:-5] == ["x_m", "case", "M_Ed_kNm", "face", "sections"]
    assert list(table)[-5:-2] == ["utilisation_torsion", "x_torsion_m", "case_torsion"]
    assert list(table.id[table.status == "fail"]) == ["107"]
    assert "x_ft" in shear("assess", *BRIDGE, "--map", "h=h[mm]", "--units", "us").table


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize(("name", "forces"), [("t.xlsx", "t.xlsx"), ("t.csv", "t-forces.csv")])
@pytest.mark.slow
def test_the_template_passes_as_it_is(shear, name, forces, units):
    assert shear("template", "--members", name, "--units", units).status == 0
    assert shear("check", name, "--forces", forces, "--strict").status == 0


@pytest.mark.slow
def test_each_force_on_the_sheet_traces_to_its_cell(shear):
    text = shear("explain", BUILDING[0], "107", *BUILDING[1:], "--format", "markdown").out
    sheet = load_workbook(BUILDING[2])["Element Forces - Beams"]
    for name, header in (("V", "V2"), ("M", "M3")):
        value, cell = re.search(rf"\| {name}\\?_Ed \|.*?\| \\?(\S+) kN.*cell (\w+)", text).groups()
        assert sheet[f"{cell[0]}2"].value == header
        assert sheet[cell].value * 9.80665 == pytest.approx(float(value), rel=1e-5)
    assert text.count("## Calculation") == 1
    assert re.search(r"As\\?_top", text)


def test_the_sheet_of_a_combination_lists_its_terms(shear):
    options = "--combine", "U=3*Dead+3*Live", "--format", "markdown"
    text = shear("explain", BUILDING[0], "101", *BUILDING[1:], *options).out
    assert "3 × Dead" in text
    assert "3 × Live" in text


@pytest.mark.slow
def test_the_report_has_a_diagram_and_one_sheet_a_member(shear):
    page = shear("report", *BRIDGE, "--reliability").out
    assert page.count('class="sheet"') == page.count('class="envelope"') == 2
    assert "sagging positive" in page
    assert "nan" not in re.findall(r"\w+", page.casefold())


@pytest.mark.slow
def test_compare_gives_each_model_its_own_station():
    options = {"forces": BUILDING[2]}
    both = shearcli.compare(BUILDING[0], models="loa-2,mc2010", **options)
    for model in ("loa-2", "mc2010"):
        alone = shearcli.assess(BUILDING[0], model=model, **options)
        assert list(both[f"utilisation_{model}"]) == list(alone.utilisation)
        assert list(both[f"x_{model}_m"]) == list(alone.x_m)


def test_the_zones_that_design_proposes_cover_the_member_and_pass():
    forces = continuous([9, 9], [75, 75], stations=10).assign(member="B1")
    forces.loc[10:, "x"] += 9
    zones = shearcli.design(schedule(fyw=500), forces=forces)
    assert 3 <= len(zones) <= 5
    assert [0, *zones.to_m] == [*zones.from_m, 18]
    built = [
        {"from": z.from_m, "to": z.to_m, "Asw": z.Asw_mm2, "s": z.spacing_mm}
        for z in zones.itertuples()
    ]
    result = shearcli.assess(schedule(*built, fyw=500), forces=forces).iloc[0]
    assert (result.status, result.utilisation > 0.9) == ("pass", True)


def test_reliability_is_that_of_the_least_reliable_row():
    rows = schedule({"from": 2, "to": 6, "Asw": 0}, **STIRRUPS)
    options = {"forces": span(8, 42), "samples": 0}
    every = shearcli.reliability(rows, all_rows=True, **options)
    assert shearcli.reliability(rows, **options).beta.item() == every.beta.min()


def test_calibrate_takes_the_governing_rows():
    assert shearcli.calibrate(BUILDING[0], "II", forces=BUILDING[2], samples=0).n.item() == 13


@pytest.mark.slow
def test_inspect_writes_a_config_that_repeats_the_run(shear):
    options = "--cases", "ULS all", "--combine", "U=Dead+3*Live"
    assert "read as ETABS" in " ".join(
        shear("inspect", *BUILDING, *options, "-o", "c.yaml").out.split()
    )
    again = shear("assess", BUILDING[0], "--config", "c.yaml").table
    pd.testing.assert_frame_equal(again, shear("assess", *BUILDING, *options).table)
