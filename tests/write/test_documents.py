"""Word and PDF: the same content as the HTML page, in their own structures."""

import html
import re
import shutil
import subprocess
from pathlib import Path

import docx
import pandas as pd
import pypdf
import pytest

import shearcli
from shearcli.models.registry import built_in
from tests.commands.test_explain import BEAMS
from tests.files import BRIDGES, SAMPLES, program

KINDS = ("html", "docx", "pdf")
MARKUP = '#read("x") $a$ <b>&amp; *V_Ed* \\ {{7*7}}'
MEMBERS = SAMPLES / "members"
JOBS = {
    "beams": [BRIDGES, "--worst", 1],
    "members": [MEMBERS / "bridge.yaml", "--forces", MEMBERS / "bridge-csibridge.csv"],
    "rating": [SAMPLES / "rating/inventory.csv", "--vehicles", SAMPLES / "rating/permit.yaml"],
}


def text_of(name):
    """Without white space, which each format sets in its own way."""
    if name.endswith("pdf"):
        text = "".join(page.extract_text() for page in pypdf.PdfReader(name).pages)
    elif name.endswith("docx"):
        text = "".join(docx.Document(name).element.xpath("//w:t/text()"))
    else:
        text = html.unescape(re.sub("<[^>]+>", "", Path(name).read_text()))
    return re.sub(r"\s", "", text)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_format_has_the_verdict_the_title_block_and_each_beam(shear, kind):
    Path("c.yaml").write_text("project: Ring road\nauthor: AB\nchecker: CD\nrevision: '02'")
    options = ("--config", "c.yaml", "--checker", "EF", "--worst", 1)
    assert shear("report", BRIDGES, *options, "-o", f"r.{kind}").status == 0
    text = text_of(f"r.{kind}")
    assert "RingroadABEF02" in text
    assert "4of20beamsfail" in text
    for row in shearcli.assess(BRIDGES).itertuples():
        assert re.search(f"{row.id}loa-2{row.V_Rd_kN:.1f}{row.V_Ed_kN:.1f}.{{4}}{row.status}", text)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("job", JOBS)
@pytest.mark.slow
def test_no_document_shows_a_folder(shear, job, kind):
    shear("report", *JOBS[job], "--worst", 1, "-o", f"r.{kind}")
    text = text_of(f"r.{kind}")
    assert JOBS[job][0].name in text
    assert "samples/" not in text


def test_folders_stay_where_they_tell_two_files_apart(shear):
    for folder in ("north", "south"):
        Path(folder).mkdir()
        shutil.copy(BRIDGES, folder)
    files = [Path(folder, BRIDGES.name).resolve() for folder in ("north", "south")]
    shear("report", *files, "--worst", 2, "-o", "r.html")
    assert f"south/{BRIDGES.name}" in text_of("r.html")
    assert Path.cwd().name not in text_of("r.html")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_users_text_stays_text(shear, kind):
    table = pd.read_csv(BRIDGES).head(2).assign(bridge=MARKUP, id=[MARKUP, "bell\x07"])
    table.to_csv("in.csv", index=False)
    options = ("--group-by", "bridge", "--project", MARKUP, "--title", MARKUP)
    assert shear("report", "in.csv", *options, "-o", f"r.{kind}").status == 0
    assert text_of(f"r.{kind}").count(MARKUP.replace(" ", "")) >= 6


@pytest.mark.slow
def test_word_has_heading_styles_a_contents_field_and_native_equations(shear):
    shear("report", BRIDGES, "--ids", "MC-G4", "-o", "r.docx")
    steps = shear("explain", BRIDGES, "MC-G4", "--format", "markdown").out.count("\n    `")
    document = docx.Document("r.docx")
    chapters = [p.text for p in document.paragraphs if p.style.name == "Heading 1"]
    listed = [p.text.strip() for p in document.paragraphs if p.style.name == "toc 1"]
    assert listed == [title.split("  ")[0] for title in chapters]
    assert (listed[0], listed[-1]) == ("Basis", "MC-G4")
    body = document.element
    assert any("TOC" in code for code in body.xpath("//w:instrText/text()"))
    assert set(body.xpath("//w:hyperlink/@w:anchor")) <= set(body.xpath("//@w:name"))
    assert len(body.xpath("//w:tc[.//m:oMath]")) == steps
    assert all(body.xpath(f"//m:{part}") for part in ("f", "rad", "sSub", "sSup"))


@pytest.mark.slow
def test_another_program_opens_the_word_file(shear, tmp_path):
    shear("explain", BRIDGES, "MC-G4", "-o", "s.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("lowriter"), profile, "--headless", "--convert-to", "pdf", "s.docx"]
    subprocess.run(command, check=True, capture_output=True)
    assert "Shearresistance" in text_of("s.pdf")


@pytest.mark.slow
def test_the_contents_of_a_pdf_give_the_right_pages(shear):
    shear("report", BRIDGES, "--worst", 2, "-o", "r.pdf")
    pages = [page.extract_text() for page in pypdf.PdfReader("r.pdf").pages]
    entries = re.findall(
        r"^(\S+) +Calculation sheet[ .]+([0-9]+)$", pages[0].replace("\u2060", ""), re.M
    )
    assert len(entries) == 2
    assert all(pages[int(page) - 1].startswith(name) for name, page in entries)


@pytest.mark.parametrize("model", built_in())
@pytest.mark.slow
def test_every_models_equations_can_be_set(shear, model):
    done = shearcli.assess(BEAMS, model=model).dropna(subset="V_Rd_kN")
    kinds = done.drop_duplicates(["extensions", "governing"]).index[
        : 1 if "sliding" in model else 4
    ]
    BEAMS.iloc[kinds].assign(id="all").to_csv("in.csv", index=False)
    assert shear("explain", "in.csv", "all", "--model", model, "-o", "s.pdf").status == 0
    assert text_of("s.pdf").count("Calculationsheet") == len(kinds)


@pytest.mark.parametrize(
    ("title", "more"), [("Forces in tonnes\n", ""), ("", ",500")], ids=["doubt", "note"]
)
@pytest.mark.slow
def test_no_document_is_green_where_the_gate_is_not(shear, title, more):
    header = "id,bw,d,a,fck,As,V_Ed" + ",anchorage" * bool(more)
    Path("in.csv").write_text(f"{title}{header}\nB1,300,550,2200,30,2400,7{more}\n")
    assert (shear("check", "in.csv").status, shear("assess", "in.csv").table.status[0]) == (
        3,
        "pass",
    )
    for command in (("explain", "in.csv", "B1"), ("report", "in.csv")):
        shear(*command, "-o", "d.html")
        page = Path("d.html").read_text()
        assert "NOT VERIFIED" in page
        assert title.strip() in page
        assert not re.search('class="verdict[ a-z]* pass|>pass<', page)


def test_a_sheet_on_the_mean_basis_says_that_it_verifies_nothing(shear):
    assert "not a design verification" in " ".join(
        shear("explain", BRIDGES, "MC-G4", "--basis", "mean").out.split()
    )


@pytest.mark.slow
def test_metric_girders_in_a_us_report(shear):
    options = ("--vehicles", "hl-93", "--model", "aashto-lrfd")
    inventory = JOBS["rating"][0]
    si, us = (shear("rate", inventory, *options, "--units", u).table for u in ("si", "us"))
    assert list(us.rating_factor) == list(si.rating_factor)
    assert shear("report", inventory, *options, "--units", "us", "-o", "r.html").status == 0


def test_a_us_sheet_of_an_anchorage(shear):
    Path("in.csv").write_text(
        "id,bw,h,d,a,fck,As,fy,V_Ed,anchorage\nB,12,24,21,86,4000,3#8,60,15,12"
    )
    assert "Holds in the tie" in " ".join(
        shear("explain", "in.csv", "B", "--units", "us").out.split()
    )


@pytest.mark.slow
def test_a_load_factor_asks_for_the_rating(shear):
    Path("in.csv").write_text("id,bw,d,a,fck,As,V_G,V_Q\nB1,300,550,2200,30,2400,40,90")
    assert "Rating factor" in shear("explain", "in.csv", "B1", "--gamma-q", 1.35).out
