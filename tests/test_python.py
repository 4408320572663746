"""The Python interface: its functions' own options, the kinds of input, and what they return."""

import inspect
import pydoc
import warnings

import pandas as pd
import pytest
import typer

import shearcli
from shearcli.cli import app
from tests.files import BEAM, BRIDGES, SAMPLES, frame

LOADED = BEAM | {"V_Ed": 85}  # a utilisation of 0.92
FUNCTIONS = "assess calibrate check compare design explain rate reliability report validate"


@pytest.mark.parametrize("name", FUNCTIONS.split())
@pytest.mark.slow
def test_a_function_declares_its_commands_options_and_no_others(name):
    flags = {p.name for p in typer.main.get_command(app).commands[name].params}
    declared = set(inspect.signature(getattr(shearcli, name)).parameters) - {"beams", "id"}
    assert declared <= flags
    files = {"output", "format", "mechanisms", "junit", "plot", "file", "files", "beam", "id"}
    assert flags - declared <= files
    assert name in dir(shearcli)
    assert f"{name}(beams" in pydoc.plain(pydoc.render_doc(shearcli))


def test_an_option_of_another_command_gives_a_warning_at_the_callers_line():
    with pytest.warns(shearcli.InputWarning, match="max_utilisation is not an option") as caught:
        table = shearcli.assess(LOADED, max_utilisation=0.8)
    assert (table.verdict[0], caught[0].filename) == ("pass", __file__)
    with warnings.catch_warnings(action="error"):
        assert shearcli.check(LOADED, max_utilisation=0.8).exit_status == 1
    with pytest.raises((shearcli.InputError, TypeError), match="gama_v"):
        shearcli.assess(LOADED, gama_v=1.5)


def test_a_dict_and_a_list_of_dicts_are_read_like_a_frame():
    rows = [LOADED, LOADED | {"id": "B2", "bw": "0.25 m"}]
    expected = shearcli.assess(pd.DataFrame(rows))
    assert list(expected.verdict) == ["pass", "fail"]
    pd.testing.assert_frame_equal(shearcli.assess(rows), expected)
    pd.testing.assert_frame_equal(shearcli.assess(pd.DataFrame(rows).to_dict("list")), expected)
    assert shearcli.assess(LOADED).utilisation[0] == expected.utilisation[0]


@pytest.mark.parametrize("beams", [[], 5, [LOADED, "beams.csv"], {"bw": [1, 2], "d": [1]}])
def test_what_is_no_table_is_an_input_error(beams):
    with pytest.raises(shearcli.InputError):
        shearcli.assess(beams)


@pytest.mark.parametrize(("change", "status"), [({}, 0), ({"V_Ed": 95}, 1), ({"V_Ed": None}, 3)])
def test_check_is_true_only_if_it_passed(change, status):
    gate = shearcli.check([LOADED, LOADED | change])
    assert (gate.exit_status, gate.passed, bool(gate)) == (status, not status, not status)
    assert (len(gate.table), len(gate.findings)) == (2, bool(status))


def test_check_does_not_pass_on_a_doubt():
    with pytest.warns(shearcli.InputWarning, match="Korrosion"):
        gate = shearcli.check(LOADED | {"Korrosion [%]": 15})
    assert (gate.exit_status, gate.table.verdict[0]) == (3, "unverified")


def test_a_sheet_displays_in_a_notebook_and_styles_only_itself():
    sheet = shearcli.explain(LOADED, "B1")
    page = sheet._repr_html_()
    assert "<math" in page
    assert "92.3" in page
    assert page.startswith("<style>.shear {")
    assert not any(tag in page for tag in ("<html", "<body", "<script"))
    assert "PASS. V_Ed = 85.0 kN" in str(sheet)
    with pytest.raises(shearcli.InputError, match="No beam has the id 'B2'"):
        shearcli.explain(LOADED, "B2")


@pytest.mark.parametrize(
    ("ending", "start"),
    [("html", b"<!"), ("md", b"# "), ("docx", b"PK"), ("pdf", b"%P")],
)
@pytest.mark.slow
def test_a_sheet_is_saved_by_its_extension(tmp_path, ending, start):
    shearcli.explain(LOADED, "B1").save(path := tmp_path / f"sheet.{ending}")
    assert path.read_bytes()[:2] == start


@pytest.mark.slow
def test_the_documents_are_those_of_the_commands(shear, tmp_path):
    inventory = SAMPLES / "rating" / "girders.csv"
    shear("explain", inventory, "HR-G1", "--vehicles", "su7", "-o", "command.md")
    assert (
        str(shearcli.explain(inventory, "HR-G1", vehicles="su7"))
        == (tmp_path / "command.md").read_text()
    )
    shear("report", BRIDGES, "--worst", 1, "-o", "command.html")
    shearcli.report(BRIDGES, "function.html", worst=1)
    assert (tmp_path / "function.html").read_text() == (tmp_path / "command.html").read_text()


def test_earlier_results_may_be_a_data_frame():
    beams = frame({"V_Ed": 160})
    assert shearcli.check(beams, known=shearcli.assess(beams)).passed
    assert not shearcli.check(frame({"V_Ed": 170}), known=shearcli.assess(beams)).passed


def test_an_option_that_is_warned_of_changes_no_verdict():
    with pytest.warns(shearcli.InputWarning, match="deny"):
        table = shearcli.assess(frame({"V_Ed": 60, "a": 700}), deny="load-near-support")
    assert table.verdict[0] == "pass"
