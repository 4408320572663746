"""Every output gives each row the same verdict, for sections, members and ratings."""

import io
import json
import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from openpyxl import load_workbook

import shearcli
from shearcli.run import input_doubts
from tests.files import STIRRUPS, csv_of, frame, write
from tests.rating.girders import GIRDER

# In each input, the row "open" passes by its numbers, but something keeps it from being verified.
EXPECTED = {"sound": "pass", "weak": "fail", "open": "unverified", "typo": "unverified"}


def sections():
    changes = {"V_Ed": 60}, {"V_Ed": 160}, {"V_Ed": 100, "a": 700, "M_Ed": 70}, {"d": "55O"}
    csv_of("in.csv", *({"id": name} | c for name, c in zip(EXPECTED, changes, strict=True)))
    return {}


def members():
    beam = {"bw": 300, "h": 600, "d": 550, "fck": 30, "As": 2400, "fy": 500} | STIRRUPS
    rows = [{"id": "sound"} | beam, {"id": "weak"} | beam, {"id": "typo"} | beam | {"d": "55O"}]
    # Only one zone gives the strength of its bars, so the rest is not checked in bending.
    rows += [{"id": "open"} | beam | {"fy": None}, {"id": "open", "from": 0, "to": 1, "fy": 500}]
    pd.DataFrame(rows).to_csv("in.csv", index=False)
    forces = [
        {"member": name, "x": x, "V_Ed": w * (3 - x), "M_Ed": w * x * (6 - x) / 2}
        for name, w in zip(EXPECTED, (30, 150, 30, 30), strict=True)
        for x in (step / 2 for step in range(13))
    ]
    pd.DataFrame(forces).to_csv("forces.csv", index=False)
    return {"forces": "forces.csv"}


def ratings():
    # Beside a long span, a short end span lifts off its bearing.
    changes = {}, {"df_V": 4}, {"spans": "6+24", "df_V": 0.3}, {"d": "12OO"}
    rows = (GIRDER | {"id": name} | c for name, c in zip(EXPECTED, changes, strict=True))
    pd.DataFrame(rows).to_csv("in.csv", index=False)
    return {"vehicles": "type-3"}


def by_id(table, column="verdict"):
    return dict(zip(table["id"], table[column], strict=True))


def on_lines(text, words):
    """The first of these words on the first line that has each id."""
    found = {name: re.search(rf"(?m)^\W*{name}\b.*?\b({words})\b", text) for name in EXPECTED}
    return {name: match and match[1] for name, match in found.items()}


@pytest.mark.slow
@pytest.mark.parametrize("make", [sections, members, ratings])
def test_every_output_gives_the_same_verdict(shear, monkeypatch, make):
    monkeypatch.setenv("COLUMNS", "160")
    options = make()
    call = ["in.csv", *(word for name, v in options.items() for word in (f"--{name}", v))]
    command = "rate" if make is ratings else "assess"

    result = shear(command, *call)
    table = result.table
    assert list(table.columns[-2:]) == ["verdict", "reason"]
    assert by_id(table) == EXPECTED
    assert by_id(table, "status")["open"] == "pass"
    assert list(table.reason.isna()) == list(table.verdict == "pass")
    assert all(re.fullmatch(r"[A-Z].*\.", reason) for reason in table.reason.dropna())
    assert re.search(r"1 pass, 1 fail.*, 2 unverified", result.err)
    assert "Checks not made:" in result.err

    said = {
        "Python": by_id(getattr(shearcli, command)("in.csv", **options)),
        "shearcli.check": by_id(shearcli.check("in.csv", **options).table),
        "JSON": by_id(pd.DataFrame(json.loads(shear(command, *call, "--format", "json").out))),
        "terminal": on_lines(
            shear(command, *call, "--format", "table").out, "pass|fail|unverified"
        ),
    }
    side_by_side = shear("rate" if make is ratings else "compare", *call, "--models", "loa-2,loa-3")
    said["side by side"] = by_id(side_by_side.table, "verdict_loa-2")
    for other in ("design", "reliability") if make is not ratings else ():
        said[other] = by_id(shear(other, *call).table)

    gate = shear("check", *call, "--junit", "junit.xml", "-o", "gate.csv")
    assert gate.status == 1
    assert "1 pass, 1 fail, 2 unverified" in gate.err
    listed = re.findall(r"(?m)^(FAIL|UNVERIFIED) (\w+)", gate.out)
    said["check"] = {"sound": "pass"} | {name: word.lower() for word, name in listed}
    said["check -o"] = by_id(pd.read_csv("gate.csv"))
    tags = {"failure": "fail", "error": "unverified"}
    said["JUnit"] = {
        case.get("name").split()[0]: tags[case[0].tag] if len(case) else "pass"
        for case in ElementTree.parse("junit.xml").iter("testcase")
    }

    shear(command, *call, "-o", "out.xlsx")
    cells = next(load_workbook("out.xlsx").worksheets[0].iter_cols(min_row=2))
    fills = {cell.value: cell.fill.fill_type and cell.fill.fgColor.rgb for cell in cells}
    assert fills["sound"] is None
    assert None is not fills["weak"] != fills["open"] == fills["typo"] is not None

    shear("report", *call, "-o", "report.html")
    report = Path("report.html").read_text()
    shown = re.findall(r"<td[^>]*>(?:<a[^>]*>)?(\w+)<.*?>(pass|fail|unverified)<", report)
    said["report"] = {name: word for name, word in shown if name in EXPECTED}
    words = {"PASS": "pass", "FAIL": "fail", "NOT VERIFIED": "unverified"}
    for name in ("sound", "weak", "open"):
        sheet = shear("explain", *call, name, "--format", "markdown").out
        assert {words[w] for w in re.findall("|".join(words), sheet)} == {EXPECTED[name]}
    assert said == dict.fromkeys(said, EXPECTED)


def test_the_gates_own_options_are_in_its_verdict(shear):
    csv_of("in.csv", {"V_Ed": 85}, {"V_Ed": 60, "a": 700}, {"V_Ed": 60})
    limits = "--max-utilisation", 0.9, "--deny", "load-near-support"
    assert shear("check", "in.csv", *limits, "-o", "out.csv").status == 1
    table = pd.read_csv("out.csv", keep_default_na=False)
    assert list(table.verdict) == ["fail", "fail", "pass"]
    assert list(table.reason) == [
        "It fails in shear against a limit of 0.9.",
        "It has the denied note load-near-support.",
        "",
    ]


def test_a_users_own_verdict_keeps_its_name_and_place():
    with pytest.warns(shearcli.InputWarning, match="result_verdict"):
        table = shearcli.assess(frame({"V_Ed": 160, "verdict": "fine", "reason": "seen on site"}))
    assert list(table.columns[-4:]) == ["verdict", "reason", "result_verdict", "result_reason"]
    assert list(table.iloc[0, -4:]) == ["fine", "seen on site", "fail", "It fails in shear."]


def test_a_beam_that_is_unverified_under_two_models_is_named_once(shear):
    csv_of("in.csv", {"V_Ed": 100, "a": 700, "M_Ed": 70})
    assert "\nB1: Its short" in shear("compare", "in.csv", "--format", "table").out


FOOTNOTE = (
    "id,bw,d,a,fck,As,V_Ed\n" + "B,300,550,2200,30,2400,7\n" * 300 + "\nNote: forces in tonnes\n"
)


@pytest.mark.parametrize("most_held", [10, 1000])
@pytest.mark.slow
def test_a_doubt_at_the_end_of_a_file_leaves_no_pass_before_it(shear, monkeypatch, most_held):
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "50")
    monkeypatch.setattr(input_doubts, "MOST_HELD", most_held)
    result = shear("assess", write("in.csv", FOOTNOTE), "-o", "out.csv")
    table = pd.read_csv("out.csv").query("id == 'B'")
    assert Counter(table.verdict) == {"unverified": 300}
    assert "tonnes" in table.reason[0]
    assert result.err.count("Warning") == 1


def test_rows_that_had_gone_down_a_pipe_are_called_back(shear, monkeypatch):
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "50")
    monkeypatch.setattr(input_doubts, "MOST_HELD", 10)
    result = shear("assess", write("in.csv", FOOTNOTE))
    verdicts = set(pd.read_csv(io.StringIO(result.out)).verdict)
    assert "pass" not in verdicts or "does not hold" in " ".join(result.err.split())
    assert shear("check", "-", stdin=FOOTNOTE).status == 3


@pytest.mark.slow
def test_a_workbook_of_several_models_is_coloured_by_the_worst(shear):
    csv_of("in.csv", {"V_Ed": 10}, {"V_Ed": 500}, {"V_Ed": None})
    shear("compare", "in.csv", "-o", "out.xlsx")
    cells = next(load_workbook("out.xlsx").worksheets[0].iter_cols(min_row=2))
    fills = [cell.fill.fill_type and cell.fill.fgColor.rgb[-6:] for cell in cells]
    assert fills == [None, "FFC7CE", "FFEB9C"]


def test_a_condition_factor_outside_a_rating_is_a_doubt(shear):
    csv_of("in.csv", {"V_Ed": 60, "condition": 0.85}, {"V_Ed": 60, "condition": 2})
    assert list(shear("assess", "in.csv").table.verdict) == ["unverified", "pass"]


@pytest.mark.parametrize("cells", [{"No. of broken bars": 12}, {"condition": "GFRP bars"}])
def test_a_count_or_a_condition_can_still_hold_a_doubt(shear, cells):
    assert shear("check", csv_of("in.csv", {"V_Ed": 60} | cells)).status == 3


def test_a_blank_name_for_the_known_results_is_none(shear):
    assert shear("check", csv_of("in.csv", {"V_Ed": 60}), "--known", "").status == 0
