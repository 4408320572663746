import re
import zipfile
from datetime import date

import pandas as pd
import pytest

import shearcli
from shearcli.read.formats import workbook as reader
from tests.files import BEAM, assess_one, libreoffice, workbook

HEAD, ROW = list(BEAM), list(BEAM.values())
PLAIN = assess_one().V_Rd_kN


def rewrite(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, change(content) if part in name else content)


@pytest.fixture(scope="module")
def untidy(tmp_path_factory):
    """A title, an offset, merged and percent cells, text numbers, formulas, errors and a total."""

    def edit(sheet):
        for area in ("B1:H1", "C5:C9", "H5:H6", "B3:B4"):
            sheet.merge_cells(area)
        for row in range(5, 10):
            sheet[f"G{row}"].number_format = "0.00%"

    ratio = 2400 / 300 / 550
    rows = [
        [None, "Deck beams"],
        [],
        [None, "id", "bw", "d", "a", "fck", "rho_l", "V_Ed", "N_Ed", "h", "M_Ed"],
        [None, None, "cm", "mm", "m", "MPa", "%", "kN", "kN", "mm", "kNm"],
        [None, "007", 30, 550, 2.2, 30, ratio, 50.125, None, 600],
        [None, "NA", None, "550", "2,2", "C30/37", ratio, None, "-", 600],
        [
            None,
            "calc",
            None,
            "=500+50",
            "=D7*4/1000",
            30,
            f"={ratio}",
            "=2*50",
            '=IF(1>2,5,"")',
            600,
        ],
        [None, "div", None, 550, 2.2, 30, ratio, 50, "=1/0", 600],
        [None, "na", None, 550, 2.2, 30, ratio, 50, "=NA()", 600],
        [],
        [None, "Total", None, None, None, None, None, "=SUM(H5:H9)"],
    ]
    path = tmp_path_factory.mktemp("untidy") / "untidy.xlsx"
    return workbook(
        path, rows, edit, Notes=[["Checked"]], Materials=[["fck", "fy", "Es"], [30, 500, 2e5]]
    )


@pytest.mark.parametrize("extension", ["xlsx", "xlsm", "xls", "ods"])
@pytest.mark.slow
def test_an_untidy_workbook_saved_by_libreoffice(untidy, tmp_path, extension):
    result = shearcli.assess(libreoffice(untidy, extension, tmp_path))
    assert list(result.id) == ["007", "NA", "calc", "div", "na"]
    assert list(result.status) == ["pass", "pass", "fail", "invalid", "invalid"]
    assert list(result.V_Rd_kN[:3]) == pytest.approx([PLAIN] * 3)
    assert list(result.V_Ed_kN[:3]) == [50.125, 50.125, 100]
    assert (
        "sheet Beams, row 8: column N_Ed (cell I8), value '#DIV/0!', is an error"
        in result.message[3]
    )


def test_a_formula_with_no_saved_value_is_never_blank(untidy):
    result = shearcli.assess(untidy)
    assert list(result.status) == ["pass", "pass", "invalid", "invalid", "invalid"]
    assert "(cell I8)" in result.message[3]
    assert "no saved value" in result.message[3]


def test_the_zero_that_a_library_saves_for_a_formula_is_no_value(shear):
    workbook("in.xlsx", [[*HEAD, "V_Ed"], [*ROW, "=400+100"]])
    rewrite("in.xlsx", "sheet1", lambda xml: re.sub(rb"</f><v\s*(/>|></v>)", b"</f><v>0</v>", xml))
    assert "no saved value" in shear("assess", "in.xlsx").table.message[0]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml,
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["plain", "no addresses", "prefixed"],
)
def test_an_error_cell_is_found_however_the_xml_is_written(shear, change):
    workbook("in.xlsx", [[*HEAD, "N_Ed"], [*ROW, 0], [*ROW, "#REF!"]])
    rewrite("in.xlsx", "sheet1", change)
    table = shear("assess", "in.xlsx").table
    assert table.V_Rd_kN[0] == PLAIN
    assert "(cell H3), value '#REF!'" in table.message[1]


@pytest.mark.parametrize("cell", [date(2026, 5, 1), True, "1.200"])
def test_a_date_a_truth_value_or_doubtful_text_is_no_number(shear, cell):
    workbook("in.xlsx", [[*HEAD, "V_Ed"], [*ROW, 12.345], [*ROW, cell]])
    assert list(shear("assess", "in.xlsx").table.status) == ["pass", "invalid"]


def test_a_quoted_percent_sign_is_only_a_label(shear):
    def edit(sheet):
        sheet["H2"].number_format = '0" %"'

    workbook("in.xlsx", [[*HEAD, "loss_As"], [*ROW, 20]], edit)
    assert shear("assess", "in.xlsx").table.V_Rd_kN[0] == assess_one(loss_As=20).V_Rd_kN


@pytest.mark.slow
def test_two_tables_need_a_choice(shear):
    workbook("in.xlsx", [HEAD, ROW], South=[HEAD, ["S1", *ROW[1:]]])
    result = shear("assess", "in.xlsx")
    assert (result.status, "--sheet" in result.err) == (2, True)
    assert shear("assess", "in.xlsx", "--sheet", "south").table.id[0] == "S1"
    assert "'Beams', 'South'" in shear("assess", "in.xlsx", "--sheet", "North").err


@pytest.mark.slow
def test_limits(shear, monkeypatch):
    def far_away(sheet):
        sheet["ZZ1000000"] = sheet["XFD2"] = 1

    result = shear("assess", workbook("far.xlsx", [HEAD, ROW], far_away))
    assert list(result.table.id) == ["B1", "1000000"]
    monkeypatch.setattr(reader, "MAX_UNPACKED", 10_000)
    assert "unpacks to over the limit" in shear("assess", workbook("in.xlsx", [HEAD, ROW])).err


def test_parquet_keeps_numbers_and_text(shear):
    pd.DataFrame(
        [BEAM | {"id": "007", "V_Ed": 1.234, "N_Ed": float("nan"), "As": "24 cm2"}]
    ).to_parquet("in.parquet")
    assert shear("assess", "in.parquet", "-o", "out.parquet").status == 0
    pd.testing.assert_frame_equal(pd.read_parquet("out.parquet"), shearcli.assess("in.parquet"))
    assert tuple(pd.read_parquet("out.parquet").loc[0, ["id", "V_Ed_kN", "V_Rd_kN"]]) == (
        "007",
        1.234,
        PLAIN,
    )
