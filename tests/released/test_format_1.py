"""What was written for, or saved by, versions 0.1.0 and 0.2.0 still works."""

import importlib
import inspect
import json
import runpy
import warnings
from pathlib import Path

import pandas as pd
import pytest
import typer

import shearcli
from shearcli.beams import COLUMNS
from shearcli.cli import app
from shearcli.models import glossary, registry
from tests.files import frame

SAVED = Path(__file__).parent / "format_1"
INTERFACE = json.loads((SAVED / "interface.json").read_text())
LATER = SAVED / "0.2.0"
LATER_INTERFACE = json.loads((LATER / "interface.json").read_text())


@pytest.mark.parametrize("name", INTERFACE["results"])
@pytest.mark.slow
def test_the_same_call_gives_the_same_columns_and_values(shear, monkeypatch, name):
    monkeypatch.chdir(SAVED)
    result = shear(*INTERFACE["results"][name]["call"].split())
    assert result.status == INTERFACE["results"][name]["status"]
    then = pd.read_csv(name, dtype={"id": str}, keep_default_na=False, na_values=[""])
    now = result.table.iloc[:, : len(then.columns)]
    assert list(now.columns) == list(then.columns)
    # Notes may be added, and the beams with alpha_l below 1 have corrected results.
    kept = ~then.id.str.startswith("SL-")
    columns = [column for column in then if not column.startswith("notes")]
    pd.testing.assert_frame_equal(now[kept][columns], then[kept][columns], rtol=1e-5)


@pytest.mark.parametrize("name", LATER_INTERFACE["results"])
@pytest.mark.slow
def test_a_call_of_0_2_0_gives_the_same_columns_and_values(shear, monkeypatch, name):
    monkeypatch.chdir(LATER)
    result = shear(*LATER_INTERFACE["results"][name]["call"].split())
    assert result.status == LATER_INTERFACE["results"][name]["status"]
    then = pd.read_csv(name, dtype={"id": str}, keep_default_na=False, na_values=[""])
    now = result.table.iloc[:, : len(then.columns)]
    assert list(now.columns) == list(then.columns)
    # Notes may be added, and so may stations.
    columns = [column for column in then if not column.startswith(("notes", "sections"))]
    # Some rating factors were too high, as CHANGELOG.md says.
    factors = [column for column in then if column.startswith("rating_factor")]
    ratio = now[factors] / then[factors]
    assert ratio.stack().between(0.9, 1.01).all()
    kept = ((ratio - 1).abs() < 1e-5).all(axis=1)
    assert kept.mean() >= 0.5
    if factors:  # where bending governs, V_Rd follows a shear span that was too short
        kept &= (then.filter(regex="^governing$") != "bending").all(axis=1)
    pd.testing.assert_frame_equal(now[kept][columns], then[kept][columns], rtol=1e-4)


@pytest.mark.parametrize(
    "call",
    [
        "building.csv --config shear.yaml --known members.csv",
        "inventory.csv --vehicles su7 --known known-ratings.xlsx",
    ],
)
@pytest.mark.slow
def test_saved_members_and_ratings_are_known_failures(shear, monkeypatch, call):
    monkeypatch.chdir(LATER)
    result = shear("check", *call.split())
    assert (result.status, "known failure" in result.err) == (0, True)


def test_every_keyword_of_0_2_0_is_still_taken():
    """An option of another command is a warning now, never an error, and None is not even that."""
    unset = dict.fromkeys(LATER_INTERFACE["keywords"].split())
    with warnings.catch_warnings(action="error"):
        assert shearcli.assess(frame({"V_Ed": 60}), **unset).status[0] == "pass"
    assert shearcli.assess(frame(), "III").model[0] == "loa-3"
    fields = inspect.signature(shearcli.models.Model).parameters
    assert list(fields)[: len(kept := LATER_INTERFACE["model_fields"].split())] == kept


@pytest.mark.parametrize("name", ["assess.csv", "known.xlsx", "known.json", "known.parquet"])
@pytest.mark.slow
def test_saved_results_are_known_failures(shear, name):
    result = shear("check", SAVED / "bridges.csv", "--known", SAVED / name)
    assert (result.status, "4 known failures" in result.err) == (0, True)


@pytest.mark.parametrize("released", [INTERFACE, LATER_INTERFACE], ids=["0.1.0", "0.2.0"])
def test_no_command_flag_or_name_has_gone(released):
    commands = typer.main.get_command(app).commands
    for name, flags in released["flags"].items():
        assert set(flags.split()) <= {flag for p in commands[name].params for flag in p.opts}
    assert set(released["notes"].split()) <= glossary.notes(registry.built_in().values()).keys()
    assert set(released["models"].split()) <= registry.built_in().keys()
    spellings = {name for c in COLUMNS.values() for name in (c.name, *c.aliases.split())}
    assert set(released["columns"].split()) <= spellings
    for module, names in released["python"].items():
        assert all(hasattr(importlib.import_module(module), name) for name in names.split())


@pytest.mark.slow
def test_every_input_that_is_newer_is_still_carried_through():
    newer = [name for name in COLUMNS if name not in INTERFACE["columns"].split()]
    assert len(newer) > 3
    assert set(newer) <= set(shearcli.assess(frame(dict.fromkeys(newer))).columns)


@pytest.mark.parametrize("folder", [SAVED, LATER], ids=["0.1.0", "0.2.0"])
def test_a_plug_in_model_still_runs_and_gets_the_guards(monkeypatch, folder):
    model = runpy.run_path(str(folder / "company_rule.py"))["MODEL"]
    monkeypatch.setattr(registry, "_plugins", lambda: {model.name: model})
    beams = frame({"fck": 36, "V_Ed": 60}, {"fck": 36, "V_Ed": 60, "M_Ed": 900, "fy": 500})
    table = shearcli.assess(beams, model="company-rule")
    assert list(table.V_Rd_kN) == [66, 66]
    assert list(table.status) == ["pass", "fail"]
