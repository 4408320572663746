"""What was written for, or saved by, version 0.1.0 still works."""

import importlib
import json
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


@pytest.mark.parametrize("name", INTERFACE["results"])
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


@pytest.mark.parametrize("name", ["assess.csv", "known.xlsx", "known.json", "known.parquet"])
def test_saved_results_are_known_failures(shear, name):
    result = shear("check", SAVED / "bridges.csv", "--known", SAVED / name)
    assert (result.status, "4 known failures" in result.err) == (0, True)


def test_no_command_flag_or_name_has_gone():
    commands = typer.main.get_command(app).commands
    for name, flags in INTERFACE["flags"].items():
        assert set(flags.split()) <= {flag for p in commands[name].params for flag in p.opts}
    assert set(INTERFACE["notes"].split()) <= glossary.notes(registry.built_in().values()).keys()
    assert set(INTERFACE["models"].split()) <= registry.built_in().keys()
    spellings = {name for c in COLUMNS.values() for name in (c.name, *c.aliases.split())}
    assert set(INTERFACE["columns"].split()) <= spellings
    for module, names in INTERFACE["python"].items():
        assert all(hasattr(importlib.import_module(module), name) for name in names.split())


def test_every_input_that_is_newer_is_still_carried_through():
    newer = [name for name in COLUMNS if name not in INTERFACE["columns"].split()]
    assert len(newer) > 3
    assert set(newer) <= set(shearcli.assess(frame(dict.fromkeys(newer))).columns)


def test_a_plug_in_model_still_runs_and_gets_the_guards(monkeypatch):
    model = importlib.import_module("tests.released.format_1.company_rule").MODEL
    monkeypatch.setattr(registry, "_plugins", lambda: {model.name: model})
    beams = frame({"fck": 36, "V_Ed": 60}, {"fck": 36, "V_Ed": 60, "M_Ed": 900, "fy": 500})
    table = shearcli.assess(beams, model="company-rule")
    assert list(table.V_Rd_kN) == [66, 66]
    assert list(table.status) == ["pass", "fail"]
