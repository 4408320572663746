import pandas as pd
import pytest

import shearcli
from shearcli.beams import COLUMNS
from shearcli.read.doubts.near_miss import near_miss
from shearcli.read.layout.headers import match_headers
from shearcli.read.layout.spellings import header_key
from shearcli.read.raw_table import RawTable, ReadOptions
from tests.files import BEAM, SAMPLES, STIRRUPS, assess_one, csv_of, write


def match(text):
    header = match_headers(RawTable("f", {0: text}, ()), ReadOptions())[0][0]
    return header.column and (header.column.name, header.unit and header.unit.name)


def test_no_two_columns_share_a_spelling():
    owners = {}
    for column in COLUMNS.values():
        for spelling in (column.name, *column.aliases.split()):
            assert owners.setdefault(header_key(spelling), column.name) == column.name
        assert match(column.name)[0] == column.name


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("b_w", ("bw", "mm")),
        ("BW [cm]", ("bw", "cm")),
        ("bw\n(in)", ("bw", "in")),
        ("f'c (psi)", ("fc", "psi")),
        ("f’c", ("fc", "MPa")),
        ("fcm", ("fcm", "MPa")),
        ("f_c_m", ("fcm", "MPa")),
        ("ρl", ("rho_l", "%")),
        ("rho_l [-]", ("rho_l", "-")),
        ("Av", ("Asw", "mm²")),
        ("Vu, kip", ("V_Ed", "kip")),
        ("V_Ed_kN", ("V_Ed", "kN")),
        ("V_Ed_MN", ("V_Ed", "MN")),
        ("M_Ed [kN·m]", ("M_Ed", "kNm")),
        ("fck N/mm2", ("fck", "MPa")),
        ("d_s", ("d", "mm")),
        ("alpha_1", ("alpha_l", "-")),
        ("a/d", ("a_d", "-")),
        ("V_f [%]", ("Vf", "%")),
        ("a_sw [cm2/m]", ("Asw_s", "cm²/m")),
        ("e_p [mm]", None),
        ("v_Ed [MPa]", None),
        ("P_n", None),
    ],
)
def test_spellings(text, expected):
    assert match(text) == expected


@pytest.mark.parametrize("text", ["V_f", "e_p", "v_Ed", "a_sw", "c_1", "bw [kN]", "V_Ed (mm)"])
def test_a_treacherous_header_asks_for_a_map(text):
    with pytest.raises(shearcli.InputError, match="--map"):
        match(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "NEd [kN] max",
            "cylces",
            "N_Ed2",
            "Axial force",
            "N",
            "VEd (ULS)",
            "N_Ed [tons]",
            "spaling",
        ),
        *("Number of cycles", "N_cyc", "N* [kN]", "N ULS", "Tensile force [kN]", "#DIV/0!"),
        *(
            "loss_Aws",
            "Corrosion %",
            "MEd_max",
            "fywd",
            "max N_Ed",
            "bondd",
            "d max [mm] eff",
            "#REF!",
        ),
    ],
)
def test_near_misses(text):
    assert near_miss(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "bridge",
            "year",
            "series",
            "specimen",
            "load_case",
            "Span no",
            "comment",
            "location",
            "name",
        ),
        *(
            "V_Rd_kN",
            "utilisation",
            "status",
            "w_tp",
            "lane",
            "owner",
            "date",
            "girder",
            "type",
            "road",
        ),
        *(
            "Row",
            "n_spans",
            "member",
            "region",
            "station",
            "x",
            "inspector",
            "section",
            "latitude",
            "Author",
            "remarks",
        ),
    ],
)
def test_innocent_columns(text):
    assert near_miss(text) is None


@pytest.mark.slow
def test_a_near_miss_is_loud_until_it_is_mapped_or_ignored(shear):
    csv_of("in.csv", {"V_Ed": 70, "cylces": 2e6})
    assert "Warning" in shear("assess", "in.csv").err
    assert shear("check", "in.csv").status == 3
    assert shear("check", "in.csv", "--map", "cylces=cycles").status == 1
    assert shear("check", "in.csv", "--ignore", "cylces").status == 0
    with pytest.warns(shearcli.InputWarning, match="cylces"):
        shearcli.assess("in.csv")


def test_unknown_columns_are_carried_through_and_listed_once(shear):
    result = shear(
        "assess", csv_of("a.csv", {"status": "open", "owner": "0042"}), csv_of("b.csv", {"*": "x"})
    )
    assert result.out.splitlines()[0].endswith(",file,input_status,owner,*,verdict,reason")
    assert ",a.csv,open,0042,,unverified," in result.out.splitlines()[1]
    assert result.err.count("owner") == 1


def test_map_set_and_config_read_a_foreign_file(shear):
    write(
        "in.csv", "Name,Web width [cm],d,a,rho,fck,Asw,s\nB1,30,550,2200,0.0145454545,30,101,200\n"
    )
    write("c.yaml", "map: {Web width: bw, Name: id, rho: 'rho_l[-]'}\nset: {fyw: 400}\nloa: III\n")
    row = shear(
        "assess", "in.csv", "--config", "c.yaml", "--set", "fyw=500", "--loa", "2"
    ).table.iloc[0]
    assert (row.id, row.V_Rd_kN) == ("B1", pytest.approx(assess_one(**STIRRUPS).V_Rd_kN))


def test_set_fills_only_blanks():
    beams = pd.DataFrame([BEAM | {"V_Ed": v} for v in (None, 0, "#REF!", "-")])
    result = shearcli.assess(beams, set={"V_Ed": "0.5 MN", "a_d": 9})
    assert list(result.status) == ["fail", "pass", "invalid", "fail"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--map", "nowhere=bw"], "no input has that column"),
        (["--map", "bw=bww"], "Did you mean bw"),
        (["--map", "bw"], "NAME=VALUE"),
        (["--set", "fyw=5"], "outside"),
        (["--set", "fyw=1,500"], "two ways"),
        (["--loa", "IV"], "0, I, II, III or auto"),
        (["--loa", "I", "--model", "loa-2"], "not both"),
        (["--model", "ec2"], "no model"),
        (["--group-by", "nothing"], "no input has that column"),
        (["--config", "bad.yaml"], "gamma_v"),
        (["--encoding", "klingon"], "unknown"),
        (["-o", "out.doc"], "--format"),
    ],
)
@pytest.mark.slow
def test_a_wrong_call_is_status_two(shear, options, words):
    write("bad.yaml", "gama_v: 1.5\n")
    result = shear("assess", csv_of("in.csv"), *options)
    assert (result.status, result.out) == (2, "")
    assert words in result.err


def test_us_units_in_and_out():
    us = pd.DataFrame(
        [
            {
                "bw": 12,
                "d": 20,
                "a": 80,
                "f'c": 4000,
                "As": 3,
                "Av": 0.22,
                "s": 8,
                "fyt": 60,
                "Vu": 30,
            }
        ]
    )
    si = {
        "bw": 304.8,
        "d": 508,
        "a": 2032,
        "fck": 27.579,
        "As": 1935.48,
        "Asw": 141.935,
        "s": 203.2,
    }
    expected = assess_one(**si, fyw=413.685, V_Ed=133.4466)
    row = shearcli.assess(us, units="us").iloc[0]
    assert row.V_Rd_kip == pytest.approx(expected.V_Rd_kN / 4.448222, rel=1e-5)
    assert row.utilisation == pytest.approx(expected.utilisation, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "cleaned", "rows"),
    [("megahed-deep-beams", "short-rc", 840), ("wakjira-frp-beams", "frp", 427)],
)
def test_published_workbooks_give_the_results_of_their_cleaned_files(data, name, cleaned, rows):
    found = shearcli.assess(
        data / "as-published" / f"{name}.xlsx", config=SAMPLES / "configs" / f"{name}.yaml"
    )
    expected = shearcli.assess(data / f"{cleaned}.csv", basis="mean")
    assert list(found.status) == ["computed"] * rows
    pairs = iter(found[["V_test_kN", "V_Rd_kN"]].values)  # the cleaned file drops duplicates
    for pair in expected[["V_test_kN", "V_Rd_kN"]].values:
        assert any(other == pytest.approx(pair, rel=0.02) for other in pairs)


def test_the_punching_workbook_is_asked_for_what_it_lacks(shear, data):
    maps = ("Nr=id", "fym=fy", "V_test=V_test[MN]")
    book = data / "as-published" / "siburg-punching.xlsx"
    result = shear(
        "assess", book, "--basis", "mean", *(part for m in maps for part in ("--map", m))
    )
    assert result.status == 3
    assert "a is missing: give a or a_d (column face to zero moment)" in result.err
