"""Draws the manual's pictures: python -m tests.pictures. It needs Chromium."""

import os
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from rich.console import Console
from rich.text import Text

from tests.files import DATA, ROOT, SHEAR, program

IMAGES = ROOT / "docs" / "images"
SAMPLE = "samples/bridges.xlsx"
PAGE = '<meta charset="utf-8"><style>{stylesheet}</style><pre style="display:inline-block;margin:0;padding:16px;font:14px/1.25 monospace;background:#f6f8fa">{code}</pre>'  # noqa: E501


def terminal():
    settings = os.environ | {"FORCE_COLOR": "1", "COLUMNS": "80", "TERM": "xterm"}
    command = [*SHEAR, "assess", SAMPLE, "--format", "table"]
    shown = subprocess.check_output(command, cwd=ROOT, env=settings, text=True)
    console = Console(record=True, width=81)
    console.print(Text.from_ansi(f"$ shear assess {SAMPLE} --loa II\n{shown.rstrip()}"))
    return console.export_html(code_format=PAGE)


PLOTS = {
    "slender": ("slender-rc.csv", "loa-2,loa-3,ec2-2004"),
    "short": ("short-rc.csv", "loa-2,ec2-2004"),
    "punching": ("punching.csv", "punching,punching-ec2"),
}
for name, (tests, models) in PLOTS.items() if DATA.is_dir() else ():
    plot = ["--models", models, "--plot", IMAGES / f"{name}.png"]
    assert subprocess.call([*SHEAR, "validate", DATA / tests, *plot]) in (0, 3)

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    report = Path(folder) / "report.html"
    subprocess.run(
        [*SHEAR, "report", SAMPLE, "--group-by", "bridge", "-o", report], cwd=ROOT, check=True
    )
    browser = playwright.chromium.launch(executable_path=program("chromium", "google-chrome"))
    page = browser.new_page(viewport={"width": 900, "height": 1270})
    page.set_content(terminal())
    page.locator("pre").screenshot(path=IMAGES / "terminal.png")
    page.goto(report.as_uri())
    page.screenshot(path=IMAGES / "report.png")
    page.evaluate("document.getElementById('sheet-2').scrollIntoView()")
    page.screenshot(path=IMAGES / "sheet.png")
    forces = ["--forces", "samples/members/bridge-csibridge.csv", "-o", report]
    girder = ["samples/members/bridge.yaml", "Creek/Exterior Girder"]
    subprocess.run([*SHEAR, "explain", *girder, *forces], cwd=ROOT, check=True)
    page.goto(report.as_uri())
    page.locator("figure").first.screenshot(path=IMAGES / "member.png")
