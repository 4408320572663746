from pathlib import Path

import pytest
import yaml

from tests.files import SAMPLES, workbook

ROWS = [
    ["Mill Creek, forces in tons"],
    ["Beam", "bw [cm]", "d", "a", "fck", "As", "V_Ed", "Baujahr", "Zug [kN]"],
    ["B1", 30, 550, 2200, 30, 2400, 6, 1962, 15],
    ["B2", 35, 550, 2200, 30, 2400, 7, 1962, 20],
]


def test_it_shows_each_column_what_was_left_out_and_the_doubts(shear, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    result = shear("inspect", workbook("in.xlsx", ROWS, Cover=[["Checked by", "AB"]]))
    text = " ".join(result.out.split())
    assert (result.status, result.err) == (0, "")
    for words in (
        "in.xlsx, sheet Beams: 2 beams, header in row 2",
        "A Beam id B1, B2",
        "B bw [cm] bw cm, from the header 30 to 35",
        "G V_Ed V_Ed kN, assumed 6 to 7",
        "H Baujahr not read: labels 1962",
        "I Zug [kN] not read: a doubt 15 to 20",
        "sheet Cover text and labels only",
        "it says 'tons', but V_Ed was read in kN",
        "2 doubts.",
    ):
        assert words in text


@pytest.mark.slow
def test_its_config_settles_no_doubt_until_it_is_edited(shear):
    workbook("in.xlsx", ROWS, Cover=[["Checked by", "AB"]])
    shear("inspect", "in.xlsx", "-o", "c.yaml", "--set", "dg=20")
    text = Path("c.yaml").read_text()
    assert yaml.safe_load(text)["ignore"] == ["sheet:Cover", "Baujahr"]
    assert "2 doubts" in shear("check", "in.xlsx", "--strict", "--config", "c.yaml").err
    text = text.replace('# "V_Ed": "V_Ed[kN]"', '"V_Ed": "V_Ed[tf]"').replace('# - "Zug', '- "Zug')
    Path("c.yaml").write_text(text)
    assert shear("check", "in.xlsx", "--strict", "--config", "c.yaml").status == 0
    assert shear("inspect", "in.xlsx", "-o", "c.yaml").status == 2
    assert Path("c.yaml").read_text() == text


@pytest.mark.slow
def test_the_config_of_a_clean_file_changes_no_result(shear):
    for path in sorted(SAMPLES.glob("bridges.*")):
        name = f"{path.suffix[1:]}.yaml"
        assert "No doubts." in shear("inspect", path, "-o", name).out
        assert shear("assess", path, "--config", name).out == shear("assess", path).out
        assert "doubt" not in shear("check", path, "--strict", "--config", name).err


@pytest.mark.slow
def test_its_config_does_not_set_aside_the_sheet_or_column_that_states_a_unit(shear):
    rows = [[*ROWS[1][:7], "Unit"], [*ROWS[2][:7], None]]
    workbook("a.xlsx", rows, Cover=[["All forces in tonnes"]])
    workbook("b.xlsx", [rows[0], [*rows[1][:7], "t"]])
    for name in "ab":
        shear("inspect", f"{name}.xlsx", "-o", f"{name}.yaml")
        assert shear("check", f"{name}.xlsx", "--config", f"{name}.yaml").status == 3
