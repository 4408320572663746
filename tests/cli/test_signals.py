"""However a run is stopped, the old output stays whole and no temporary file stays."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from shearcli.cli.common.signals import stop_on_signals
from tests.files import BRIDGES, write

if sys.platform == "win32":
    pytest.skip("Windows has no such signals", allow_module_level=True)

STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# A test runner in the background may ignore these signals, and a child would inherit that.
HEARING = "import signal; [signal.signal(s, signal.SIG_DFL) for s in (1, 2, 15)]\n"
START = "import shearcli.__main__"
# Sends the signal at the last moment, while the finished file has its temporary name.
BEFORE_RENAMING = "import os, pathlib; pathlib.Path.replace = lambda *_: os.kill(os.getpid(), {})\n"
HEADER, ROW = b"id,bw,d,a,fck,As,V_Ed,V_test\n", b"B,300,550,2200,30,2400,80,150\n"
OUTPUTS = [
    *(f"assess -o out.{kind}" for kind in ("csv", "xlsx", "parquet", "json", "jsonl", "md", "txt")),
    *(f"report -o out.{kind}" for kind in ("html", "pdf", "docx")),
    "assess -o other.csv --mechanisms out.csv",
    "check --junit out.xml",
    "validate --plot out.png",
]
each_stop = pytest.mark.parametrize("stop", STOPS, ids=lambda stop: stop.name)


def launched(folder, arguments, before="", **streams):
    """shear, with `folder` for its outputs and for the system's temporary files alike."""
    command = [sys.executable, "-c", HEARING + before + START, *map(str, arguments)]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE} | streams
    env = os.environ | {"TMPDIR": str(folder), "SHEAR_CHUNK_ROWS": "5000"}
    return subprocess.Popen(command, cwd=folder, env=env, **streams)


@contextmanager
def under_way(folder, call, before="", rows=ROW * 30_000, **streams):
    """A run that has read more than a pipe holds, and waits for the rest."""
    with launched(folder, [*call.split(), "-"], before, stdin=subprocess.PIPE, **streams) as run:
        run.stdin.write(HEADER + rows)
        run.stdin.flush()
        yield run


def left_in(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


@pytest.mark.parametrize(
    ("call", "stop"),
    [(call, signal.SIGHUP) for call in OUTPUTS]
    + [(call, stop) for call in OUTPUTS[:3] for stop in (signal.SIGINT, signal.SIGTERM)],
)
@pytest.mark.slow
def test_a_stop_during_the_work(tmp_path, call, stop):
    old = write(tmp_path / call.split()[-1], "old")
    with under_way(tmp_path, call) as run:
        run.send_signal(stop)
        assert run.wait(60) == 130
        assert run.stderr.read().decode().splitlines()[-1] == "Interrupted. No file was changed."
    assert left_in(tmp_path) == {old.name: "old"}


@each_stop
@pytest.mark.slow
def test_a_stop_just_before_the_file_gets_its_name(tmp_path, stop):
    write(tmp_path / "out.xlsx", "old")
    call = ["assess", BRIDGES, "-o", "out.xlsx"]
    with launched(tmp_path, call, BEFORE_RENAMING.format(int(stop))) as run:
        assert run.wait(60) == 130
    assert left_in(tmp_path) == {"out.xlsx": "old"}


@pytest.mark.parametrize("stop", [signal.SIGHUP, signal.SIGKILL], ids=lambda stop: stop.name)
@pytest.mark.slow
def test_a_stop_while_input_is_spooled(tmp_path, stop):
    on_disk = (
        "import tempfile; spool = tempfile.SpooledTemporaryFile\n"
        "tempfile.SpooledTemporaryFile = lambda _: spool(1)\n"
    )
    # 2,400 may be thousands or not, so these rows wait for one that settles the decimal mark.
    rows = b'B,300,550,2200,30,"2,400",80,150\n' * 30_000
    with under_way(tmp_path, "assess -o out.xlsx", on_disk, rows) as run:
        run.send_signal(stop)
        assert run.wait(60) == (130 if stop == signal.SIGHUP else -stop)
    assert left_in(tmp_path) == {}


@pytest.mark.slow
def test_a_terminal_that_has_gone(tmp_path):
    window, terminal = os.openpty()
    with under_way(tmp_path, "assess -o out.csv", stdout=terminal, stderr=terminal) as run:
        os.close(window)
        os.close(terminal)
        run.send_signal(signal.SIGHUP)
        assert run.wait(60) == 130
    assert left_in(tmp_path) == {}


@pytest.mark.slow
def test_a_run_under_nohup_goes_on(tmp_path):
    with under_way(tmp_path, "assess -o out.csv", "signal.signal(1, signal.SIG_IGN)\n") as run:
        run.send_signal(signal.SIGHUP)
    assert (run.returncode, left_in(tmp_path)["out.csv"].count("\n")) == (0, 30_001)


def test_a_second_signal_lets_the_tidying_finish():
    before, tidied = signal.signal(signal.SIGTERM, signal.SIG_DFL), []
    stop_on_signals()
    try:
        signal.raise_signal(signal.SIGTERM)
    except KeyboardInterrupt:
        try:
            signal.raise_signal(signal.SIGTERM)
            tidied.append(True)
        except KeyboardInterrupt:
            pass
    finally:
        signal.signal(signal.SIGTERM, before)
    assert tidied
