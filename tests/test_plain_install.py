"""The test extras bring pyarrow and matplotlib, which a user's install lacks."""

import subprocess
import sysconfig
import tomllib
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.files import ROOT, SAMPLES


def installed_with(requirements):
    """The names of these distributions and of all that they need."""
    for needed in map(Requirement, requirements):
        if not needed.marker or needed.marker.evaluate({"extra": ""}):
            yield needed.name
            yield from installed_with(distribution(needed.name).requires or ())


@pytest.mark.slow
def test_the_declared_dependencies_are_enough(tmp_path):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    venv.create(home := tmp_path / "plain", symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "shearcli").symlink_to(ROOT / "shearcli")
    for package in map(distribution, set(installed_with(declared))):
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(package.locate_file(top))
    command = [home / "bin/python", "-I", ROOT / "tests/plain_install.py", SAMPLES]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
