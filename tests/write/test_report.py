import hashlib
import re
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import shearcli
from tests.benchmarks.inventories import clean
from tests.files import BRIDGES, CASES, SAMPLES, program

MARKUP = '<img src=x onerror="document.title=1"></script><b>V_Ed</b>'


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Opens a file, and fails the test on any console error or request."""
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on(
        "request",
        lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url),
    )

    def open_page(name):
        page.goto(Path(name).resolve().as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def column(page, number):
    return page.locator(f"#beams tbody tr:visible td:nth-child({number})").all_inner_texts()


@pytest.mark.slow
def test_sorting_filtering_and_markup_as_text(shear, visit):
    beams = pd.read_csv(BRIDGES)
    beams.loc[0, ["id", "bridge"]] = MARKUP
    beams.loc[2, ["id", "d"]] = [MARKUP + "2", 9999]
    beams.to_csv("in.csv", index=False)
    assert (
        shear("report", "in.csv", "--group-by", "bridge", "--title", MARKUP, "-o", "r.html").status
        == 3
    )
    page = visit("r.html")
    assert page.title() == MARKUP
    assert page.locator("img").count() == 0
    assert MARKUP in column(page, 1)
    assert "is not less than h" in page.inner_text("#refused")

    resistances = sorted(map(float, column(page, 4)))
    page.click("#beams th:nth-child(4)")
    assert list(map(float, column(page, 4))) == resistances
    page.click("#beams th:nth-child(4)")
    assert list(map(float, column(page, 4))) == resistances[::-1]
    page.fill("#filter", "quarry")
    assert len(column(page, 1)) == 4
    page.select_option("#status", "fail")
    assert column(page, 1) == ["QR-S3"]
    assert page.inner_text("#shown") == "Filtered: 1 of 19 rows are shown."
    page.click("#beams a:visible")
    assert page.inner_text(":target h2").startswith("QR-S3")


@pytest.mark.parametrize(
    "options", [[], ["--loa", "III"], ["--model", "ec2-2023"], ["--model", "sliding"]], ids=str
)
@pytest.mark.slow
def test_nothing_runs_off_an_a4_page(shear, visit, options):
    files = [CASES / "beams.csv", *(SAMPLES / "extensions").glob("*.csv")]
    shear("report", *files, "--set", "fy=500", "--worst", "200", *options, "-o", "r.html")
    page = visit("r.html")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # 180 mm
    assert page.locator(".sheet math").count() > 500
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    assert not re.search(r"\bnan\b", Path("r.html").read_text())


@pytest.mark.slow
def test_the_verdict_and_the_basis_come_first(shear):
    shear("report", BRIDGES, "--reliability", "-o", "r.html")
    page = Path("r.html").read_text()
    lowest = shearcli.reliability(BRIDGES).beta.min()
    order = [
        "4 of 20 beams fail",
        hashlib.sha256(BRIDGES.read_bytes()).hexdigest(),
        "not calibrated",
    ]
    order += [">Governing mechanisms</h2>", 'id="beams"', 'id="sheet-20"']
    assert sorted(order, key=page.index) == order
    assert f"β = {int(lowest * 100) / 100:.2f}" in page
    assert "http" not in page.replace("http-equiv", "")


@pytest.mark.slow
def test_a_large_report_says_what_it_leaves_out(shear, monkeypatch):
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "1000")
    clean(5000).write_csv("in.csv")
    worst = shearcli.assess("in.csv").nlargest(3, "utilisation").id

    def sheets(*options):
        shear("report", "in.csv", *options, "-o", "r.html")
        return re.findall(r"<h2>(\w+) <span", Path("r.html").read_text())

    assert sheets("--worst", "3") == list(worst)
    assert "leaves out 4,000" in Path("r.html").read_text()
    assert sheets("--ids", "B7,B4999") == ["B7", "B4999"]
    assert shear("report", "in.csv", "--ids", "B5000x", "-o", "r.html").status == 2
