"""The manual's tables are current, its links lead somewhere, and its examples run."""

import io
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml

from tests.files import ROOT, SAMPLES, SHEAR, csv_of, program
from tests.manual import PAGES, refreshed

BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@each_page
@pytest.mark.slow
def test_generated_tables_are_current(page):
    assert refreshed(page.read_text()) == page.read_text(), "run python -m tests.manual"


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


@each_page
@pytest.mark.slow
def test_examples_run(page, tmp_path):
    """A block with a file name is saved under it. `sh` and `python` blocks are run.

    Each line of a `text` block must be in what the block before it printed.
    """
    printed = ""
    shutil.copytree(SAMPLES, tmp_path / "samples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, name, text in BLOCK.findall(page.read_text()):
        if name:
            (tmp_path / name).write_text(text)
        elif language == "text":
            assert [line for line in text.splitlines() if line not in printed] == [], printed
        elif language == "yaml":
            assert isinstance(yaml.safe_load(text), dict)
        elif language in ("sh", "python"):
            if " jq " in text:
                program("jq")
            runner = ["bash", "-eo", "pipefail"] if language == "sh" else [sys.executable]
            done = subprocess.run(
                [*runner, "-c", text],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                capture_output=True,
                text=True,
            )
            assert done.returncode == 0, text + done.stderr
            printed = " ".join((done.stdout + done.stderr).split())


@pytest.mark.slow
def test_the_example_model_registers_through_its_entry_point(tmp_path):
    page = (ROOT / "docs/extending.md").read_text()
    blocks = {name or kind: text for kind, name, text in BLOCK.findall(page)}
    ((group, points),) = tomllib.loads(blocks["toml"])["project"]["entry-points"].items()
    (tmp_path / "company_rule.py").write_text(blocks["company_rule.py"])
    (info := tmp_path / "company_rule-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: company-rule\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        f"[{group}]\n" + "".join(f"{k} = {v}\n" for k, v in points.items())
    )
    beams = csv_of(tmp_path / "in.csv", {"fck": 36, "model": "company-rule"})
    out = subprocess.check_output([*SHEAR, "explain", beams, "B1"], cwd=tmp_path, text=True)
    assert "min(0.1 × √(36), 0.7) / 1.5" in out
    assert "V_Rd = 66.0 kN" in out


@pytest.mark.slow
def test_the_example_column_notes_check_and_export_work_everywhere(tmp_path):
    shutil.copytree(ROOT / "shearcli", tmp_path / "shearcli")
    folders = {"stress.py": "models/checks", "acme.yaml": "read/programs"}
    for kind, name, text in BLOCK.findall((ROOT / "docs/extending.md").read_text()):
        if name in folders:
            (tmp_path / "shearcli" / folders[name] / name).write_text(text)
        for hunk in text.split("--- ")[1:] if kind == "diff" else ():
            path, *lines = hunk.splitlines(keepends=True)
            old, new = ("".join(line[1:] for line in lines if line[0] != c) for c in "+-")
            source = tmp_path / path.strip()
            assert source.read_text().count(old) == 1
            source.write_text(source.read_text().replace(old, new))

    def run(*arguments):
        command = [sys.executable, "-m", "shearcli", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    def table(*arguments):
        return pd.read_csv(io.StringIO(run(*arguments)))

    # 66 kN on 300 by 550 mm is 0.4 MPa.
    beams = csv_of(tmp_path / "in.csv", *({"V_Ed": 66, "v_limit": v} for v in (0.5, 0.32, 6)))
    rows = table("assess", beams)
    assert list(rows.utilisation_stress[:2]) == [0.8, 1.25]
    assert list(rows.verdict) == ["pass", "fail", "unverified"]
    assert list(rows.reason[1:]) == [
        "It fails in shear stress.",
        "Its v_limit is above 5 MPa: correct it.",
    ]
    assert "Owner's rule 2.3" in run("explain", beams, "B1")

    loads = {"V_G": 20, "V_Q": 20, "v_limit": 0.4, "V_Ed": None}
    rated = table("rate", csv_of(tmp_path / "rated.csv", loads), "--gamma-g", 1.3, "--gamma-q", 1.6)
    assert (rated.rating_factor[0], rated.governing[0]) == (pytest.approx(1.25, 1e-5), "stress")

    (tmp_path / "schedule.csv").write_text("id,bw,d,fck,As,v_limit\nB1,300,550,30,2400,0.32\n")
    (tmp_path / "forces.csv").write_text(
        "Bar,Abscissa [m],Combination,Qz [kN],My [kNm]\n"
        "B1,0,ULS,66,0\nB1,3,ULS,66,198\nB1,3,ULS,-66,198\nB1,6,ULS,-66,0\n"
    )
    member = table("assess", "schedule.csv", "--forces", "forces.csv", "--cases", "ULS")
    assert (member.utilisation_stress[0], member.verdict[0]) == (1.25, "fail")


def test_the_pre_commit_hook_runs_the_gate(shear):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert re.search(hook["files"], "beams/deck.xlsx")
    assert shear(*hook["entry"].split()[1:], SAMPLES / "bridges.xlsx").status == 1


@pytest.mark.slow
def test_the_three_uses_in_the_readme_run_as_written(shear):
    shutil.copytree(SAMPLES, "samples")
    calls = re.findall(r"\| `shear (.+?)` \|", (ROOT / "README.md").read_text())
    assert [shear(*call.split()).status for call in calls] == [0, 0, 0]


def test_ci_calls_the_readmes_test_command():
    (command,) = re.findall(r"^.*bin/pytest.*$", (ROOT / "README.md").read_text(), re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text()


def test_no_note_is_a_bare_string_without_a_meaning():
    source = "".join(path.read_text() for path in (ROOT / "shearcli").rglob("*.py"))
    assert source.count(".note(Note.") > 30
    assert not re.findall(r'\.note\(\s*"', source)
