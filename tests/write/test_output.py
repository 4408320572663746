import hashlib
import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import shearcli
from shearcli.write.tables import xlsx as excel
from tests.benchmarks.inventories import clean
from tests.files import BRIDGES, SAMPLES, SHEAR, csv_of, libreoffice, write

CONTRACT = ["id", "model", "extensions", "status", "V_Rd_kN", "V_cu_kN", "V_su_kN", "V_Rd_max_kN"]
CONTRACT += ["V_flexure_kN", "V_Ed_kN", "utilisation", "governing", "notes", "message"]
HOSTILE = ["=1+1", "[red]x[/red]", "@SUM(A1)", "a|b <b>&amp;", "\x1b[2J", "_x0041_", "-2+3"]
READERS = {
    "csv": pd.read_csv,
    "xlsx": pd.read_excel,
    "json": pd.read_json,
    "jsonl": lambda path: pd.read_json(path, lines=True),
    "parquet": pd.read_parquet,
}


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.slow
def test_every_format_holds_the_table_that_python_returns(shear, kind):
    result = shear("assess", BRIDGES, "-o", f"out.{kind}")
    assert (result.status, result.out) == (0, "")
    found, expected = READERS[kind](f"out.{kind}"), shearcli.assess(BRIDGES)
    assert list(found.columns) == list(expected.columns)
    assert list(found.columns[:14]) == CONTRACT
    assert list(found.status) == list(expected.status)
    assert list(found.V_Rd_kN) == pytest.approx(list(expected.V_Rd_kN), rel=1e-9)


@pytest.mark.slow
def test_a_file_with_no_beams_still_has_its_header(shear):
    write("in.csv", "id,bw,d\n")
    assert list(shear("assess", "in.csv").table.columns) == [*CONTRACT, "verdict", "reason"]
    assert json.loads(shear("assess", "in.csv", "--format", "json").out) == []
    for command in ("assess", "compare", "design", "reliability"):
        assert shear(command, "in.csv", "--format", "table").status == 0
        assert shear(command, "in.csv", "-o", "out.xlsx").status == 0
    assert shear("report", "in.csv", "-o", "out.html").status == 0


def test_the_workbook(shear):
    shear("assess", BRIDGES, "--group-by", "bridge", "--gamma-v", "1.45", "-o", "out.xlsx")
    book = load_workbook("out.xlsx")
    results, run = book["Results"], dict(book["Run"].values)
    assert book.sheetnames == ["Results", "Mechanisms", "Run"]
    assert (results.freeze_panes, results.auto_filter.ref) == ("B2", results.dimensions)
    for row in results.iter_rows(min_row=2):
        assert isinstance(row[4].value, float)
        assert (row[0].fill.fill_type == "solid") == (row[3].value == "fail")
    assert run["gamma_v"] == 1.45
    assert shearcli.__version__ in run["version"]
    assert run["input SHA-256"] == hashlib.sha256(BRIDGES.read_bytes()).hexdigest()


@pytest.mark.slow
def test_rows_past_excels_limit_continue_on_further_sheets(shear, monkeypatch):
    monkeypatch.setattr(excel, "MAX_ROWS", 9)
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "5")
    shear("assess", SAMPLES / "bridges.xlsx", "-o", "out.xlsx")
    sheets = pd.read_excel("out.xlsx", sheet_name=["Results", "Results 2", "Results 3"])
    assert list(pd.concat(sheets).id) == list(shearcli.assess(BRIDGES).id)


def test_the_mechanism_table(shear):
    shear("assess", BRIDGES, "--group-by", "Bridge", "--mechanisms", "m.csv")
    found = pd.read_csv("m.csv").set_index(["Bridge", "governing"])
    results = shearcli.assess(BRIDGES)
    for key, rows in results.groupby(["bridge", "governing"]):
        row = found.loc[key]
        assert (row["count"], row.failures) == (len(rows), (rows.status == "fail").sum())
        assert row.share == pytest.approx(len(rows) / (results.bridge == key[0]).sum())
        assert row.worst_beam == rows.id[rows.utilisation.idxmax()]
    assert found["count"].sum() == len(results)


@pytest.mark.slow
def test_text_stays_text(shear, tmp_path):
    csv_of("in.csv", *({"id": text, "=own": text, "V_Ed": -500} for text in HOSTILE))
    table = shear("assess", "in.csv").table
    assert (
        list(table.id) == list(table["'=own"]) == [f"'{t}" if t[0] in "=@-" else t for t in HOSTILE]
    )
    shown = shear("assess", "in.csv", "--format", "table").out + shear("check", "in.csv").out
    assert "[red]x[/red]" in shown
    assert "\x1b" not in shown
    assert r"| a\|b \<b\>\&amp; |" in shear("assess", "in.csv", "--format", "markdown").out
    shear("assess", "in.csv", "-o", "out.xlsx")
    assert not any(
        c.data_type == "f" for sheet in load_workbook("out.xlsx") for row in sheet for c in row
    )
    opened = pd.read_csv(libreoffice("out.xlsx", "csv", tmp_path), encoding_errors="replace")
    assert [t for t in opened.id if "2J" not in t] == [t for t in HOSTILE if "2J" not in t]


@pytest.mark.parametrize("command", ["assess", "compare", "design", "reliability"])
@pytest.mark.slow
def test_the_terminal_table_fits_80_columns_and_cuts_nothing(shear, command):
    csv_of(
        "in.csv",
        {"id": "Viaduct-" * 6, "V_Ed": 12345.6, "fyw": 500},
        {"a": 100},
        {"a": 900, "V_Ed": 9},
    )
    out = shear(
        command,
        "in.csv",
        "--loa" if command != "compare" else "--baseline",
        "III",
        "--format",
        "table",
    ).out
    assert max(map(len, out.splitlines())) <= 80
    assert "…" not in out
    assert "a/d is below 0.25" in " ".join(out.split())


def test_a_large_inventory_shows_the_worst_and_how_to_get_the_rest(shear):
    clean(500).write_csv("in.csv")
    results, out = shearcli.assess("in.csv"), shear("assess", "in.csv", "--format", "table").out
    assert len(out.splitlines()) < 50
    assert results.id[results.utilisation.idxmax()] in out
    assert "-o results.xlsx" in out
    assert f"{(results.status == 'fail').sum()} fail" in out


def test_a_failing_beam_never_shows_a_utilisation_of_one(shear):
    csv_of("in.csv", {"V_Ed": shearcli.assess(csv_of("in.csv")).V_Rd_kN[0] * 1.0001})
    assert "1.01  fail" in shear("assess", "in.csv", "--format", "table").out


def on_a_terminal(command):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        command, stdout=theirs, stderr=theirs, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(theirs)
        seen = b""
        try:
            while block := os.read(ours, 4096):
                seen += block
        except OSError:  # how Linux says that the other end has closed
            pass
    os.close(ours)
    return seen.decode()


@pytest.mark.slow
def test_a_terminal_gets_a_table_and_a_progress_bar_and_a_pipe_gets_neither():
    impatient = (
        "import shearcli.cli.common.progress as j; j.PATIENCE = -1; import shearcli.__main__"
    )
    command = [sys.executable, "-c", impatient, "assess", BRIDGES]
    seen, piped = on_a_terminal(command), subprocess.run(command, capture_output=True, text=True)
    assert "Governing mechanisms" in seen
    assert "20 rows" in seen
    assert piped.stdout.startswith("id,model")
    assert "20 rows" not in piped.stderr


@pytest.mark.slow
def test_an_input_is_never_overwritten(shear):
    before = Path(csv_of("in.csv")).read_bytes()
    Path("link.csv").symlink_to("in.csv")
    for options in (["-o", "./in.csv"], ["-o", "link.csv"], ["--mechanisms", "in.csv"]):
        assert shear("assess", "in.csv", *options).status == 2
    assert shear("template", "in.csv").status == 2
    with Path("in.csv").open() as redirected:
        assert (
            subprocess.run([*SHEAR, "assess", "-", "-o", "in.csv"], stdin=redirected).returncode
            == 2
        )
    assert Path("in.csv").read_bytes() == before


def test_a_failure_leaves_the_old_file_whole(shear):
    write("out.csv", "old")
    write("in.csv", Path(csv_of("in.csv")).read_text() + '"unclosed')
    assert shear("assess", "in.csv", "-o", "out.csv").status == 2
    assert Path("out.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]  # noqa: PTH208


def test_an_unwritable_target_is_refused_before_the_work(shear):
    Path(write("locked.csv", "old")).chmod(0o444)
    for target in ("locked.csv", "nowhere/out.csv"):
        result = shear("assess", "absent.csv", "-o", target)
        assert (result.status, f"Cannot write {target}" in result.err) == (2, True)
