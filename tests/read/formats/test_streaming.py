import subprocess
import threading

import pytest

from shearcli.read.formats import byte_source as stream
from tests.benchmarks.inventories import mixed
from tests.files import SHEAR, write

HEADER = "id;bw;d;a;fck;As;V_Ed;remark\n"
ROW = "B;300;550;2200;30;2400;{};{}\n"


def outputs(shear, monkeypatch, *arguments):
    """The same command in one chunk and in many."""
    monkeypatch.setattr(stream, "FIRST_BLOCK", 300)
    found = []
    for rows in (100_000, 37, 200):
        monkeypatch.setenv("SHEAR_CHUNK_ROWS", str(rows))
        found.append(shear(*arguments))
    assert found[0] == found[1] == found[2]
    return found[0]


@pytest.mark.parametrize(
    "command",
    [
        ("assess", "--detail"),
        ("assess", "--format", "table", "--group-by", "bridge", "--loa", "auto"),
        ("assess", "--format", "json"),
        ("compare", "--format", "table", "--models", "loa-2,loa-3"),
        ("check",),
    ],
    ids=" ".join,
)
@pytest.mark.slow
def test_results_and_summaries_do_not_depend_on_the_chunks(shear, monkeypatch, command):
    mixed(400).write_csv("in.csv", separator=";", decimal_comma=True)
    assert outputs(shear, monkeypatch, command[0], "in.csv", *command[1:]).status in (1, 3)


@pytest.mark.parametrize(("proof", "first"), [("12,5", 1200), ("12.5", 1.2)])
@pytest.mark.slow
def test_a_number_format_decided_late(shear, monkeypatch, proof, first):
    write(
        "in.csv",
        HEADER + ROW.format("1.200", "") + ROW.format(7, "") * 1500 + ROW.format(proof, ""),
    )
    assert outputs(shear, monkeypatch, "assess", "in.csv").table.V_Ed_kN[0] == first


@pytest.mark.slow
def test_a_late_cell_against_the_decided_format_is_refused(shear, monkeypatch):
    write("in.csv", HEADER + ROW.format("1.5", "") * 1500 + ROW.format("12,5", ""))
    assert (
        "lacks the decimal point"
        in outputs(shear, monkeypatch, "assess", "in.csv").table.message[1500]
    )


@pytest.mark.slow
def test_a_quoted_cell_may_span_blocks(shear, monkeypatch):
    remark = '"' + "é;line\r\n" * 400 + '"'
    write("in.csv", HEADER + ROW.format(7, "") * 150 + ROW.format(8, remark) + ROW.format("x", ""))
    table = outputs(shear, monkeypatch, "assess", "in.csv").table
    assert (len(table), table.message[151].split(":")[0]) == (152, "in.csv, row 553")


@pytest.mark.slow
def test_results_flow_before_the_input_ends():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*SHEAR, "assess", "-"], **pipes) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        process.stdin.write((HEADER + ROW.format(7, "")).encode())
        process.stdin.flush()
        lines = [process.stdout.readline() for _ in range(2)]
        watchdog.cancel()
        process.stdin.close()
    assert lines[1].startswith(b"B,loa-2,,pass")
    assert process.returncode == 0


@pytest.mark.parametrize(("command", "status"), [("assess", 0), ("check", 1)])
@pytest.mark.slow
def test_a_closed_pipe_ends_quietly_and_never_turns_a_gate_green(tmp_path, command, status):
    path = write(tmp_path / "in.csv", HEADER + ROW.format(700, "") * 20_000)
    with subprocess.Popen(
        [*SHEAR, command, path], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        errors = process.stderr.read().decode()
    assert process.returncode == status
    assert "Error" not in errors
