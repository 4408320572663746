from xml.etree import ElementTree

import pytest

from tests.files import BEAM, SAMPLES, csv_of, workbook, write

PASS, FAIL = {"id": "ok", "V_Ed": 80}, {"id": "bad", "V_Ed": 120}


@pytest.mark.parametrize(
    ("rows", "options", "status"),
    [
        ([PASS], [], 0),
        ([PASS, FAIL], [], 1),
        ([PASS, {}], [], 3),
        ([PASS, PASS | {"d": "?"}], [], 3),
        ([PASS, PASS | {"a": 100}], [], 3),
        ([FAIL, {}], [], 1),
        ([PASS | {"NEd [kN] max": None}], [], 3),
        ([PASS], ["--max-utilisation", "0.8"], 1),
        ([FAIL], ["--max-utilisation", "1.4"], 0),
        ([PASS], ["--max-utilisation", "nan"], 2),
        ([PASS | {"fck": 110}], ["--deny", "strength-capped"], 1),
        ([PASS], ["--deny", "strength-capped,wide-spacing"], 0),
        ([PASS], ["--deny", "no-such-note"], 2),
        ([PASS | {"cycles": 1e13}], ["--fatigue", "mc2010"], 1),
    ],
)
@pytest.mark.slow
def test_exit_status(shear, rows, options, status):
    assert shear("check", csv_of("in.csv", *rows), *options).status == status


def test_never_green_on_what_it_did_not_verify(shear):
    csv_of("good.csv", PASS)
    assert shear("check", "good.csv", write("empty.csv", "id,bw,d,V_Ed\n")).status == 2
    assert shear("check", "good.csv", "absent.csv").status == 2
    assert (
        shear(
            "check", write("cut.csv", "bw,h,d,a,fck,As,V_Ed,cycles\n300,600,550,2200,30,2400,80")
        ).status
        == 3
    )
    assert "mean basis" in shear("check", "good.csv", "--basis", "mean").err


def test_lists_only_what_needs_attention_worst_first(shear):
    rows = [
        [*BEAM, "V_Ed"],
        *(
            [name, *list(BEAM.values())[1:], load]
            for name, load in zip("ABCD", (None, 100, 10, 200), strict=True)
        ),
    ]
    lines = shear("check", workbook("in.xlsx", rows)).out.splitlines()
    assert [line.split(":")[0] for line in lines] == [
        "FAIL D (in.xlsx, sheet Beams, row 5)",
        "FAIL B (in.xlsx, sheet Beams, row 3)",
        "UNVERIFIED A (in.xlsx, sheet Beams, row 2)",
    ]
    assert list(shear("check", "in.xlsx", "--format", "csv").table.id) == ["D", "B", "A"]


def test_github_annotations_cannot_be_forged_by_an_id(shear):
    csv_of("in.csv", PASS, FAIL | {"id": "a,b\n::set-output 5%"})
    (line,) = shear("check", "in.csv", "--format", "github", "-o", "all.csv").out.splitlines()
    assert line.startswith("::error file=in.csv,line=3,title=fail a%2Cb %3A%3Aset-output 5%25::")
    assert len(shear("assess", "in.csv").table) == 2


@pytest.mark.slow
def test_junit(shear):
    csv_of("in.csv", PASS, FAIL | {"id": "<&\x01>"}, {})
    assert shear("check", "in.csv", "--junit", "out.xml").status == 1
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert [suite.get(name) for name in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert "utilisation 1.31" in suite.find("testcase/failure").get("message")


@pytest.mark.parametrize("known", ["known.csv", "known.xlsx", "known.json"])
@pytest.mark.parametrize(
    ("rows", "status", "listed"),
    [
        ([PASS, FAIL], 0, []),
        ([PASS, FAIL | {"V_Ed": 120.1}], 1, ["WORSENED"]),
        ([PASS | {"V_Ed": 100}, FAIL], 1, ["NEW"]),
        ([FAIL | {"V_Ed": 100}, FAIL], 1, ["NEW"]),
        ([PASS, FAIL | {"V_Ed": 100}], 0, ["IMPROVED"]),
        ([PASS, FAIL | {"V_Ed": 10}], 0, ["FIXED"]),
        ([PASS], 0, ["GONE"]),
        ([PASS, FAIL | {"V_Ed": None}], 3, ["UNVERIFIED"]),
    ],
)
@pytest.mark.slow
def test_known_failures(shear, known, rows, status, listed):
    shear("assess", csv_of("in.csv", PASS, FAIL), "-o", known)
    result = shear("check", csv_of("in.csv", *rows), "--known", known)
    assert (result.status, [line.split()[0] for line in result.out.splitlines()]) == (
        status,
        listed,
    )


def test_a_known_failure_excuses_its_own_file_alone(shear):
    files = csv_of("a.csv", FAIL | {"id": "=x"}), csv_of("b.csv", PASS | {"id": "=x"})
    shear("assess", *files, "-o", "known.csv")
    assert shear("check", *files, "--known", "known.csv").status == 0
    csv_of("a.csv", PASS | {"id": "=x"}), csv_of("b.csv", FAIL | {"id": "=x"})
    assert shear("check", *files, "--known", "known.csv").status == 1


def test_known_must_be_results(shear):
    result = shear("check", csv_of("in.csv", FAIL), "--known", SAMPLES / "bridges.csv")
    assert (result.status, "not a results file" in result.err) == (2, True)
