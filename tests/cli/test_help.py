"""Each option is declared once, and reaches the help, the shell and Python's tools."""

import inspect
import os
import re
import subprocess
import sys

import pytest
import typer.main

import shearcli
from shearcli.cli import app
from shearcli.run.options import FLAGS
from tests.files import ROOT, SHEAR

COMMANDS = typer.main.get_command(app).commands


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.slow
def test_the_help_shows_no_python_types(shear, command):
    result = shear(command, "--help")
    assert result.status == 0
    assert not re.search(r"<(str|int|float|path)|\b(None|list\[|INTEGER|FLOAT)", result.out)


def test_the_help_groups_options_and_lists_choices(shear):
    text = shear("assess", "--help").out
    reading = text.partition("Reading the input:")[2]
    assert "--units si|us" in reading
    assert "--situation persistent|accidental" in text.removesuffix(reading)


def test_every_option_belongs_to_a_command():
    assert FLAGS.keys() <= {p.name for command in COMMANDS.values() for p in command.params}


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("as", {"assess"}),
        ("assess --gamma-f", {"--gamma-frp"}),
        ("assess --basis ", {"design", "mean"}),
        ("compare --models loa-2,ec2-20", {"loa-2,ec2-2004", "loa-2,ec2-2023"}),
        ("check --deny weak", {"weak-evidence"}),
    ],
)
@pytest.mark.slow
def test_the_shell_completes(typed, offered):
    words = {"COMP_WORDS": f"shear {typed}", "COMP_CWORD": str(typed.count(" ") + 1)}
    environment = os.environ | words | {"_SHEAR_COMPLETE": "complete_bash"}
    done = subprocess.run(SHEAR, env=environment, capture_output=True, text=True)
    assert set(done.stdout.split()) == offered


def test_the_functions_show_their_keywords():
    keywords = inspect.signature(shearcli.assess).parameters
    assert keywords["basis"].default == "design"
    assert {"beams", "loa", "gamma_v", "map"} <= keywords.keys()
    assert "output" not in keywords


@pytest.mark.slow
def test_mypy_finds_a_misspelt_keyword_and_a_wrong_choice(tmp_path):
    pytest.importorskip("mypy", reason="mypy comes with the lint extra")
    calls = ['loa="II", gamma_v=1.5', "gama_v=1.5", 'basis="avg"']
    script = tmp_path / "script.py"
    script.write_text("import shearcli\n" + "".join(f'shearcli.assess("b", {c})\n' for c in calls))
    command = [sys.executable, "-m", "mypy", str(script)]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert set(re.findall(r"script.py:(\d): error", report)) == {"3", "4"}
