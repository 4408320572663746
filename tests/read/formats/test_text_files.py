"""Every ordinary way of saving the CSV sample gives the clean result."""

import csv
import io
import re

import pandas as pd
import pytest

import shearcli
from tests.files import BRIDGES, SAMPLES, assess_one, write

TEXT = BRIDGES.read_text().replace("Mill Creek", "Mühlbach")
ROWS = list(csv.reader(io.StringIO(TEXT)))
HEADER = "id,bw,h,d,a,fck,As,V_Ed\n"


def saved(rows=ROWS, cell=str, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([[cell(text) for text in row] for row in rows])
    return out.getvalue()


def continental(text):
    if re.fullmatch(r"[\d.]+", text) and len(text) > 1 and not text.startswith(("19", "20")):
        return f"{float(text):,.2f}".translate(str.maketrans(",.", ".,"))
    return text


UNITS = {"bw": "[mm]", "fck": "MPa", "As": "mm²", "V_Ed": "(kN)", "alpha_l": "-", "loss_As": "%"}
WAYS = {
    **{
        e: TEXT.encode(e)
        for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no final newline": TEXT.rstrip(),
    "semicolons": saved(delimiter=";"),
    "tabs": saved(delimiter="\t").encode("utf-16"),
    "declared": "sep=;\n" + saved(delimiter=";"),
    "quoted": saved(quoting=csv.QUOTE_ALL),
    "padded": TEXT.replace(",", " , "),
    "decimal commas": saved(cell=continental, delimiter=";"),
    "quoted decimal commas": saved(cell=continental),
    "thousands": saved(
        cell=lambda t: f"{int(t):,}" if t.isdigit() and t[:2] not in ("19", "20") else t
    ),
    "hard spaces": saved(cell=lambda t: re.sub(r"^(3)(\d{3})$", "\\1\u00a0\\2\u00a0", t)),
    "dashes": saved(cell=lambda t: t or "-"),
    "n/a": saved(cell=lambda t: t or "N/A"),
    "titles": "Inventory, 2026\n\nfck,30,fyw,500,dg,16\n" + TEXT,
    "offset": saved([[], *(["", "", *row] for row in ROWS)]),
    "units row": saved([ROWS[0], [UNITS.get(name, "") for name in ROWS[0]], *ROWS[1:]]),
    "footer": TEXT + ",,,\n\nTotal" + "," * 25 + "12000\nSource: survey\n",
    "repeated header": saved([*ROWS[:5], ROWS[0], *ROWS[5:]]),
    "trailing separators": TEXT.replace("\n", ",\n"),
    "upper case": saved([[name.upper() for name in ROWS[0]], *ROWS[1:]]),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.slow
def test_reads_as_the_clean_file(tmp_path, way):
    found = shearcli.assess(write(tmp_path / "in.csv", WAYS[way]))
    pd.testing.assert_frame_equal(found.iloc[:, :14], shearcli.assess(BRIDGES).iloc[:, :14])
    assert found.iloc[0, -4].strip() == "Mühlbach"


@pytest.mark.parametrize("name", ["bridges.csv", "bridges.xlsx", "bridges.yaml"])
@pytest.mark.slow
def test_the_samples_agree_from_a_file_and_from_standard_input(shear, name):
    expected = shear("assess", BRIDGES).out
    assert shear("assess", SAMPLES / name).out == expected
    assert shear("assess", "-", stdin=(SAMPLES / name).read_bytes()).out == expected


def test_another_code_page_is_named_with_an_option(shear):
    write("in.csv", (HEADER + "Łódź,300,600,550,2200,30,2400,50\n").encode("cp1250"))
    assert "--encoding" in shear("assess", "in.csv").err
    assert shear("assess", "in.csv", "--encoding", "cp1250").table.id[0] == "Łódź"


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,200", 1200, 1.2), ("1.200", 1.2, 1200)])
@pytest.mark.slow
def test_a_number_that_reads_two_ways_is_reported_until_something_settles_it(
    shear, cell, point, comma
):
    lines = HEADER.replace(",", ";") + f"A;300;600;550;2200;30;2400;{cell}\n"
    result = shear("assess", write("in.csv", lines))
    assert (result.status, "--decimal" in result.table.message[0]) == (3, True)
    for mark, proof, value in (("point", "30.5", point), ("comma", "30,5", comma)):
        assert shear("assess", "in.csv", "--decimal", mark).table.V_Ed_kN[0] == value
        write("more.csv", lines + f"B;300;600;550;2200;{proof};2400;7\n")
        assert shear("assess", "more.csv").table.V_Ed_kN[0] == value


def test_a_column_with_both_marks_refuses_only_what_reads_two_ways(shear):
    rows = "".join(f"A;300;600;550;2200;30;2400;{cell}\n" for cell in ("12,5", "12.5", "1.200"))
    table = shear("assess", write("in.csv", HEADER.replace(",", ";") + rows)).table
    assert list(table.status) == ["pass", "pass", "invalid"]


def test_an_unquoted_decimal_comma_does_not_shift_the_row_in_silence(shear):
    rows = "".join(f"A,300,600,550,2200,30,2400{end}\n" for end in (",5,500", "", ",5"))
    table = shear("assess", write("in.csv", HEADER + rows)).table
    assert list(table.status) == ["invalid", "computed", "pass"]
    assert "more cells" in table.message[0]
    assert table.notes[1] == "short-row"


def test_rows_are_numbered_by_line_across_quoted_line_breaks(shear):
    rows = '"two\nlines",300,600,550,2200,30,2400,5\n\n12" web,300,600,550,2200,x,2400,5\n'
    table = shear("assess", write("in.csv", HEADER + rows)).table
    assert list(table.id) == ["two\nlines", '12" web']
    assert table.message[1].startswith("in.csv, row 5: column fck, value 'x'")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        ("x,y\n1,2\n", "--map"),
        (b"\x89PNG\0\0\0\r" + bytes(range(1, 200)), "not text"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"PAR1 broken", "Parquet"),
        (HEADER + '"A,300,600,550,2200,30,2400,5\nB,300,600,550,2200,30,2400,500\n', "row 2"),
        (HEADER + "A,300,600,550,2200,30,2400,5\nid,d,h,bw,a,fck,As,V_Ed\n", "second table"),
        (HEADER + "A" * 40_000 + ",300,600,550,2200,30,2400,5\n", "32,767"),
        (HEADER.strip() + ",x" * 1000 + "\n", "1,000"),
    ],
    ids=lambda value: str(value)[:12],
)
@pytest.mark.slow
def test_an_unreadable_file_gets_one_clear_message(shear, content, words):
    result = shear("assess", write("in.csv", content))
    assert result.status == 2
    assert "in.csv" in result.err
    assert words in result.err


@pytest.mark.slow
def test_a_beam_is_never_taken_for_a_total_or_a_note(shear):
    rows = (
        "Total,300,600,550,2200,30,2400,500\nMax,300,600,550,2200,x,2400,5\nB7,,,,,,,\n#3,,,,,,,9\n"
    )
    table = shear("assess", write("in.csv", HEADER + rows)).table
    assert list(table.status) == ["fail", "invalid", "invalid", "invalid"]


def test_ids_stay_as_typed_or_are_the_row_number(shear):
    rows = "".join(
        f"{name},300,600,550,2200,30,2400,5\n" for name in ("007", "NA", "1e3", "1.10", "")
    )
    assert list(shear("assess", write("in.csv", HEADER + rows)).table.id) == [
        "007",
        "NA",
        "1e3",
        "1.10",
        "6",
    ]
    assert assess_one(id=None).id == "1"


def test_a_total_of_every_column_is_no_beam_though_it_looks_like_one(shear):
    rows = "A,300,600,550,2200,30,2400,5\n" * 2 + "Total,600,1200,1100,4400,60,4800,10\n"
    result = shear("assess", write("in.csv", HEADER + rows))
    assert (list(result.table.id), "row 4: 'Total'" in result.err) == (["A", "A"], True)
