"""A user's text comes out of a PDF or a workbook as it went in."""

import re
import subprocess
from itertools import combinations
from pathlib import Path

import openpyxl
import pandas as pd
import pypdf
import pytest
import typst

from shearcli.read.formats.xlsx_xml import unescaped
from shearcli.write.documents import blocks as b
from shearcli.write.documents import fonts
from shearcli.write.documents.pdf import pdf
from tests.files import program
from tests.write.test_wording import BEAM

LIKE_ESCAPES = ["G1_x1200", "G1_x1200_A", "_x0041__x0042_", "_x005F_", "a_x9_&", "😀_xD83D_"]
LONG = "Northern_Viaduct_Span12_Girder_G4_Left_End_Section_A"


def write_beams(*ids):
    pd.DataFrame([BEAM | {"id": name} for name in ids]).to_csv("in.csv", index=False)


def test_text_like_excels_escapes_is_read_back_as_it_was(shear):
    write_beams(*LIKE_ESCAPES)
    shear("assess", "in.csv", "-o", "out.xlsx")
    assert list(pd.read_excel("out.xlsx").id) == LIKE_ESCAPES
    given = [f"--set={name}={value}" for name, value in BEAM.items() if name != "id"]
    assert list(shear("assess", "out.xlsx", "--sheet", "Results", *given).table.id) == LIKE_ESCAPES


@pytest.mark.slow
def test_a_spreadsheet_program_reads_it_so_too(shear, tmp_path):
    write_beams(*LIKE_ESCAPES)
    shear("assess", "in.csv", "-o", "out.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    as_csv = ("--convert-to", "csv:Text - txt - csv (StarCalc):44,34,76")
    command = [program("localc"), profile, "--headless", *as_csv, "out.xlsx"]
    subprocess.run(command, check=True, capture_output=True)
    assert list(pd.read_csv("out.csv").id) == LIKE_ESCAPES


@pytest.mark.parametrize("far", [False, True], ids=["whole", "cell by cell"])
def test_an_emoji_stored_as_two_escapes_is_read(shear, far):
    book = openpyxl.Workbook()
    book.active.append(list(BEAM))
    book.active.append(list((BEAM | {"id": "G_xD83D__xDE00_"}).values()))
    if far:
        book.active["A900000"] = " "
    book.save("in.xlsx")
    assert shear("assess", "in.xlsx").table.id[0] == "G😀"


def test_half_an_emoji_becomes_a_mark():
    assert unescaped(b"G_xD83D_1") == "G\ufffd1"


@pytest.mark.slow
def test_a_long_id_is_copied_from_a_pdf_unchanged(shear):
    write_beams(LONG)
    shear("report", "in.csv", "-o", "r.pdf")
    text = "".join(page.extract_text() for page in pypdf.PdfReader("r.pdf").pages)
    assert "\u200b" not in text
    assert text.replace("\n", "").count(LONG) == text.count("Nor") >= 4


@pytest.mark.parametrize("columns", [9, 16])
@pytest.mark.slow
def test_no_words_of_a_narrow_table_collide(tmp_path, columns):
    headers = [" Superstructure", *[">Utilisation", "Governing"] * (columns // 2)]
    row = ["W" * 14, *["123456.7", LONG] * (columns // 2)]
    table = b.Table(headers, [row], [1, *[0.3, 3] * (columns // 2)])
    (path := tmp_path / "t.pdf").write_bytes(pdf(b.Document("T", [table], False), print))
    command = [program("pdftotext"), "-bbox", path, "-"]
    page = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax=".*?">(.*?)<', page)
    assert [word[3] for word in words].count("Utilisation") == columns // 2
    assert [word[3] for word in words].count("123456.7") == columns // 2
    for one, other in combinations(words, 2):
        if abs(float(one[1]) - float(other[1])) < 2:
            assert float(one[2]) <= float(other[0]) or float(other[2]) <= float(one[0])


@pytest.mark.slow
def test_a_character_with_no_font_is_named_and_no_other(shear, monkeypatch):
    monkeypatch.setattr(fonts, "fonts", lambda system: typst.Fonts(include_system_fonts=False))
    monkeypatch.setattr(fonts, "_can_show", fonts._can_show.__wrapped__)
    write_beams("Brücke-Мост ✅ ⛔")
    warning = " ".join(shear("report", "in.csv", "-o", "r.pdf").err.split())
    assert "a box for ⛔ (U+26D4), ✅ (U+2705):" in warning
    write_beams("Brücke-Мост")
    assert "box" not in shear("report", "in.csv", "-o", "r.pdf").err
    assert Path("r.pdf").exists()
