"""Draws the manual's pictures: python -m tests.pictures. It needs Chromium."""

import os
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from rich.console import Console
from rich.text import Text

from tests import station_pictures
from tests.files import DATA, ROOT, SAMPLES, SHEAR, program
from tests.test_manual import BLOCK

IMAGES = ROOT / "docs" / "images"
SAMPLE = "samples/bridges.xlsx"
TITLE = ("--project", "District 4 bridges", "--revision", "A")
PAGE = '<meta charset="utf-8"><style>{stylesheet}</style><pre style="display:inline-block;margin:0;padding:16px;font:14px/1.25 monospace;background:#f6f8fa">{code}</pre>'  # noqa: E501


def terminal(folder, *arguments):
    settings = os.environ | {"FORCE_COLOR": "1", "COLUMNS": "80", "TERM": "xterm"}
    command = [*SHEAR, *arguments, "--format", "table"]
    shown = subprocess.check_output(command, cwd=folder, env=settings, text=True)
    console = Console(record=True, width=81)
    console.print(Text.from_ansi(f"$ shear {' '.join(arguments)}\n{shown.rstrip()}"))
    return console.export_html(code_format=PAGE)


SHEETS = {
    "member": (
        "members/bridge.yaml",
        "Creek/Exterior Girder",
        "--forces",
        "members/bridge-csibridge.csv",
    ),
    "gate": ("members/building.csv", "107", "--forces", "members/building-etabs.xlsx"),
    "rating": ("rating/inventory.csv", "SR", "--vehicles", "su7"),
}
PLOTS = {
    "slender": ("slender-rc.csv", "loa-2,loa-3,ec2-2004"),
    "short": ("short-rc.csv", "loa-2,ec2-2004"),
    "punching": ("punching.csv", "punching,punching-ec2"),
}
station_pictures.draw(IMAGES)
for name, (tests, models) in PLOTS.items() if DATA.is_dir() else ():
    plot = ["--models", models, "--plot", IMAGES / f"{name}.png"]
    assert subprocess.call([*SHEAR, "validate", DATA / tests, *plot]) in (0, 3)

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    report = Path(folder) / "report.html"
    subprocess.run(
        [*SHEAR, "report", SAMPLE, "--group-by", "bridge", "--worst", "4", *TITLE, "-o", report],
        cwd=ROOT,
        check=True,
    )
    browser = playwright.chromium.launch(executable_path=program("chromium", "google-chrome"))
    page = browser.new_page(viewport={"width": 900, "height": 1270})
    for _, name, text in BLOCK.findall((ROOT / "docs/tutorials/sections.md").read_text()):
        if name:
            Path(folder, name).write_text(text)
    page.set_content(terminal(folder, "assess", "survey.csv", "--config", "survey.yaml"))
    page.locator("pre").screenshot(path=IMAGES / "sections.png")
    page.goto(report.as_uri())
    page.screenshot(path=IMAGES / "report.png")
    page.evaluate("document.getElementById('sheet-2').scrollIntoView()")
    page.screenshot(path=IMAGES / "sheet.png")
    for name, arguments in SHEETS.items():
        subprocess.run([*SHEAR, "explain", *arguments, "-o", report], cwd=SAMPLES, check=True)
        page.goto(report.as_uri())
        figures = page.locator("section").first.locator("> figure:not(:has(.deck))")
        first, last = figures.first.bounding_box(), figures.last.bounding_box()
        area = first | {"height": last["y"] + last["height"] - first["y"]}
        page.screenshot(path=IMAGES / f"{name}.png", clip=area)
    deck = ("rating/inventory.csv", "ML", "--vehicles", "lm1")
    subprocess.run([*SHEAR, "explain", *deck, "-o", report], cwd=SAMPLES, check=True)
    page.goto(report.as_uri())
    page.locator("figure:has(.deck)").first.screenshot(path=IMAGES / "deck.png")
