"""The command line on a simulated Windows: its code page, its wildcards, its shells and Excel."""

import codecs
import errno
import io
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shearcli import shell
from shearcli.cli.common.questions import answers_to
from shearcli.cli.common.streams import WindowsPipe
from shearcli.read.doubts.account import Doubt
from tests.files import BEAM, BRIDGES, csv_of, program, workbook, write

SHELLS = ("cmd", "powershell", "pwsh", "bash")
LOCK = b"\x05Maria".ljust(165)
# Typer asks os.name, which pathlib does too: so only Typer is told that it is "nt".
AS_ON_WINDOWS = """
import os, types, typer.core
from shearcli import shell
shell.WINDOWS, shell.windows_shell = True, lambda: "cmd"
typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
import shearcli.__main__
"""


def in_cmd(folder, *arguments, stdout=subprocess.PIPE):
    """Runs shear as cmd.exe would with a redirect: in a code page, and with nothing expanded."""
    command = [sys.executable, "-c", AS_ON_WINDOWS, *map(str, arguments)]
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    return subprocess.run(command, cwd=folder, env=env, stdout=stdout, stderr=subprocess.PIPE)


def pretend(patch, name="cmd"):
    patch.setattr(shell, "WINDOWS", True)
    patch.setattr(shell, "windows_shell", lambda: name)


@pytest.fixture
def windows(monkeypatch):
    pretend(monkeypatch)


@pytest.mark.parametrize(
    ("arguments", "stream", "text"),
    [
        (["--help"], "stdout", "γ_v"),
        (["assess", "--help"], "stdout", '"Web width=bw"'),
        (["explain", BRIDGES, "MC-G1"], "stdout", "√"),
        (["assess", "ρ.csv"], "stderr", "Cannot read ρ.csv"),
        (["ρ 1.csv"], "stderr", 'shear assess "ρ 1.csv"'),
        (["assess", BRIDGES, "--map", "'Web", "width=bw'"], "stderr", 'write "Web width=bw"'),
    ],
)
@pytest.mark.slow
def test_what_a_redirect_gets(tmp_path, arguments, stream, text):
    written = getattr(in_cmd(tmp_path, *arguments), stream).decode()
    assert text in " ".join(written.split())


@pytest.mark.parametrize("code", [errno.EINVAL, errno.ENOSPC])
def test_a_closed_pipe_is_told_from_a_full_disk(tmp_path, code):
    class Failing(io.FileIO):
        def write(self, _):
            raise OSError(code, os.strerror(code))

    class Pipe(WindowsPipe, Failing): ...

    said = "Broken pipe" if code == errno.EINVAL else "No space"
    with Pipe(tmp_path / "out", "w") as pipe, pytest.raises(OSError, match=said):
        pipe.write(b"id")


@pytest.mark.slow
def test_only_files_are_expanded(tmp_path):
    write(tmp_path / "ULS results.txt", "")
    write(tmp_path / "schedule.csv", "member,bw,h,d,fck,As\nB1,300,600,550,30,2400\n")
    rows = [
        f"B1,{c},{x},{40 - 20 * x},{10 * x * (4 - x)}" for c in ("ULS1", "SLS") for x in range(5)
    ]
    write(tmp_path / "forces-1.csv", "\n".join(["member,case,x [m],V_Ed,M_Ed", *rows]))
    call = ["assess", "sched*.csv", "--forces", "forces-?.csv", "--cases", "ULS*", "--all-rows"]
    done = in_cmd(tmp_path, *call, "--format", "json")
    assert {row["case"] for row in json.loads(done.stdout)} == {"ULS1"}


@pytest.mark.slow
def test_a_pattern_gives_its_files_in_order_without_locks(shear, windows):
    Path("Job [2024]").mkdir()
    for name in ("b", "A", "~$real"):
        workbook(f"Job [2024]/{name}.xlsx", [BEAM, (BEAM | {"id": name}).values()])
    write("Job [2024]/~$b.xlsx", LOCK)
    done = shear("assess", "Job [2024]/*.xlsx", "--format", "jsonl")
    assert [json.loads(line)["id"] for line in done.out.splitlines()] == ["A", "b", "~$real"]


def test_a_lock_is_skipped_where_the_shell_expands(shear):
    lock = write("~$in.xlsx", LOCK)
    assert list(shear("assess", csv_of("in.csv"), lock).table.id) == ["B1"]
    alone = shear("assess", lock)
    assert (alone.status, "without the ~$" in alone.err) == (2, True)


def test_patterns_that_match_too_few_or_too_many(shear, windows):
    assert "No file matches *.csv" in shear("assess", "*.csv").err
    csv_of("a.csv", {"id": "a*"})
    assert "V_Rd" in shear("explain", "*.csv", "a*").out
    csv_of("b.csv")
    assert "matches 2 files" in shear("explain", "*.csv", "B1").err


def test_the_home_folder_and_a_name_with_brackets(shear, windows, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    csv_of("in[1].csv", {"id": "meant"})
    csv_of("in1.csv")
    assert shear("assess", "~/in[1].csv", "-o", "~/out.csv").status == 0
    assert "meant" in Path("out.csv").read_text()


def test_elsewhere_a_pattern_is_left_to_the_shell(shear):
    csv_of("in.csv")
    assert "Cannot read *.csv" in shear("assess", "*.csv").err


@pytest.mark.parametrize(
    ("name", "value", "written"),
    [
        *((name, "sheet:Notes", "sheet:Notes") for name in SHELLS),
        *((name, "Owner's ρ (%)=rho_l[%]", '"Owner\'s ρ (%)=rho_l[%]"') for name in SHELLS),
        ("powershell", "a,b", '"a,b"'),
        ("cmd", 'h (") & $', '"h ("") & $"'),
        ("cmd", "a%PATH%b", '"a%"PATH"%b"'),
        ("cmd", "C:\\a b\\", '"C:\\a b\\\\"'),
        ("powershell", 'h (")', "'h (\\\")'"),
        ("pwsh", 'h (")', "'h (\")'"),
        ("pwsh", "Owner's $", "'Owner''s $'"),
        ("bash", "Owner's $", shlex.quote("Owner's $")),
    ],
)
def test_quoting(monkeypatch, name, value, written):
    pretend(monkeypatch, name)
    assert shell.quoted(value) == written


@pytest.mark.parametrize("name", SHELLS)
@given(st.text("a ,;.'’\"\\%^$ρ", min_size=1, max_size=8))
def test_inspect_reads_back_the_option_that_a_remedy_suggests(name, value):
    with pytest.MonkeyPatch.context() as patch:
        pretend(patch, name)
        doubt = Doubt("", "", f"Give {shell.option('map', f'{value}=bw')}, or leave it")
        assert [answer.value for answer in answers_to(doubt)] == [f"{value}=bw"]


@pytest.mark.parametrize("name", ["bash", "pwsh"])
@pytest.mark.slow
def test_a_real_shell_hands_on_what_was_quoted(monkeypatch, name):
    values = [
        "ULS*",
        "a,b",
        "@a",
        'h (")',
        "Owner’s $x",
        "it's `a`",
        "“a”",
        "a\\",
        "(a);{b}",
        "1kb",
    ]
    pretend(monkeypatch, name)
    line = " ".join(["printf", '"%s\\n"', *map(shell.quoted, values)])
    assert subprocess.check_output([program(name), "-c", line], text=True).splitlines() == values


def test_no_message_quotes_an_option_by_hand():
    by_hand = re.compile(r"--[a-z-]+ '|(?:give|with) --[a-z-]+ \{.*!r\}")
    sources = (path.read_text() for path in Path(shell.__file__).parent.rglob("*.py"))
    assert [found for source in sources for found in by_hand.findall(source)] == []


def test_a_doubt_is_settled_with_double_quotes(shear, windows):
    beams = csv_of("in.csv", {"V_Ed": 50, "Axial load": 100})
    assert '--ignore "Axial load"' in shear("check", beams, "--strict").err


def test_suggested_options_have_double_quotes(shear, windows):
    assert 'shear assess "my beams.csv"' in shear("template", "my beams.csv").err
    assert '-o "my results.xlsx"' in shear("assess", BRIDGES, "my results.xlsx").err


@pytest.mark.parametrize("command", ["assess", "check", "design", "compare"])
@pytest.mark.slow
def test_csv_for_excel_is_the_same_file_with_a_mark(shear, command):
    beams = csv_of("in.csv", {"id": "Brücke", "V_Ed": 200, "fyw": 500}, {"id": "=1+1"})
    plain = shear(command, beams, "-o", "plain.csv")
    marked = shear(command, beams, "-o", "excel.csv", "--format", "csv-excel")
    assert Path("plain.csv").read_bytes().startswith(b"id,")
    assert Path("excel.csv").read_bytes() == codecs.BOM_UTF8 + Path("plain.csv").read_bytes()
    assert (plain.err.count("csv-excel"), "Excel" in marked.err) == (1, False)


@pytest.mark.slow
def test_csv_for_excel_has_one_mark_and_serves_as_known_failures(shear, monkeypatch):
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "1")
    beams = csv_of("in.csv", *({"id": f"Brücke {n}", "V_Ed": 200} for n in range(3)))
    shear("assess", beams, "-o", "out.csv", "--format", "csv-excel", "--mechanisms", "m.csv")
    assert [Path(n).read_bytes().count(codecs.BOM_UTF8) for n in ("out.csv", "m.csv")] == [1, 1]
    assert shear("check", beams, "--known", "out.csv").status == 0


@pytest.mark.slow
def test_only_a_file_that_excel_would_garble_is_remarked_on(shear, tmp_path):
    beams = csv_of("in.csv", {"id": "Brücke"})
    assert "Excel" not in shear("assess", csv_of("ascii.csv"), "-o", "out.csv").err
    assert "Excel" not in shear("assess", beams, "-o", "out.csv", "--format", "csv").err
    assert b"Excel" not in in_cmd(tmp_path, "assess", beams).stderr
    with Path("redirected.csv").open("wb") as file:
        assert b"csv-excel" in in_cmd(tmp_path, "assess", beams, stdout=file).stderr
    assert "write it as .xlsx" in shear("template", "girders.csv", "--rating").err
