"""How do I start, and what is there?"""

import subprocess
import sys

import pytest
from openpyxl import load_workbook

import shearcli
from shearcli.beams import COLUMNS
from tests.files import BRIDGES, SAMPLES


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", ["t.xlsx", "t.csv", "t.yaml"])
@pytest.mark.slow
def test_a_template_passes_the_gate_as_it_is(shear, name, units):
    assert shear("template", name, "--units", units).status == 0
    result = shear("check", name)
    assert (result.status, "Columns not used" in result.err) == (0, False)


@pytest.mark.slow
def test_the_workbook_template_has_help_and_drop_downs(shear):
    shear("template", "t.xlsx")
    book = load_workbook("t.xlsx")
    rules = {rule.promptTitle: rule for rule in book["Beams"].data_validations.dataValidation}
    assert "gfrp" in rules["bar_type"].formula1
    assert "loa-3" in rules["model"].formula1
    assert [cell.value for cell in book["Help"]["A"][1:]] == list(COLUMNS)


def test_lists(shear):
    assert {"loa-2", "ec2-2023", "sliding-numerical", "punching"} <= set(
        shear("models").table.model
    )
    assert list(shear("columns").table.column) == list(COLUMNS)
    assert "Web width" in shear("columns", "--format", "table").out
    assert shear("--version").out == f"shear {shearcli.__version__}\n"


@pytest.mark.parametrize(
    "path", sorted((SAMPLES / "extensions").glob("*.csv")), ids=lambda p: p.stem
)
@pytest.mark.slow
def test_each_sample_shows_its_extension(shear, path):
    result = shear("assess", path)
    assert result.status == 0
    assert (
        result.table[["model", "extensions"]]
        .map(str)
        .agg(";".join, axis=1)
        .str.contains(path.stem)
        .any()
    )


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], "numpy"), (["assess", str(BRIDGES), "--format", "table"], "pandas")],
)
@pytest.mark.slow
def test_start_up_loads_no_more_than_it_needs(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "shearcli", *arguments]
    loaded = {
        line.split("|")[-1].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "typer" in loaded
    assert not loaded & {unwanted, "scipy", "matplotlib", "openpyxl", "pyarrow"}
