"""The sheets of members and ratings agree with their results, and with themselves."""

import re

import pytest

import shearcli
from shearcli.commands.explain import sheets_named
from shearcli.run.config import load_options
from shearcli.run.run import Run
from tests.files import SAMPLES
from tests.rating.girders import girder
from tests.write.test_documents import KINDS, text_of

BRIDGE, FORCES = SAMPLES / "members/bridge.yaml", SAMPLES / "members/bridge-csibridge.csv"
EXTERIOR = "Creek/Exterior Girder"


def table_under(markdown, title):
    """The cells of the first table under a heading."""
    table = re.search(rf"(?s)## {title}.*?\| --- \|\n(.*?)\n\n", markdown)[1]
    return [line.replace("\\", "")[2:-2].split(" | ") for line in table.splitlines()]


@pytest.mark.parametrize("kind", [*KINDS, "md", "terminal"])
@pytest.mark.slow
def test_a_members_sheet_has_its_worst_bending_and_its_zones(shear, kind):
    output = () if kind == "terminal" else ("-o", f"s.{kind}")
    shown = shear("explain", BRIDGE, EXTERIOR, "--forces", FORCES, *output).out
    text = text_of(f"s.{kind}") if output else re.sub(r"\s", "", shown)
    assert re.search(r"Holdsinbending:.{10,50}6882.3kNm,utilisation0.58,atx=18m", text)
    assert "utilisation0.00" not in text
    assert "Theworststationineachcheck" in text
    assert "spalling40mm" in text


@pytest.mark.slow
def test_the_worst_stations_are_those_of_the_results_and_are_worked_out():
    row = shearcli.assess(BRIDGE, forces=FORCES).iloc[0]
    sheet = str(shearcli.explain(BRIDGE, EXTERIOR, forces=FORCES))
    shear, bending = table_under(sheet, "The worst station in each check")
    assert (float(shear[1]), shear[5]) == (row.x_m, f"{row.V_Rd_kN:.1f} kN")
    assert bending[1:4] == [f"{row.x_bending_m:.2f}", row.case_bending, "hogging"]
    assert bending[5] == f"{row.M_Rd_kNm:.1f} kNm"
    steps = sheet.partition("## The worst station in bending")[2]
    assert re.search(f"`M_Rd = .* = {row.M_Rd_kNm:.0f} kNm`", steps)
    assert table_under(sheet, "Zones")[1] == [
        "0.00",
        "3.00",
        "loss_Asw 30 %, spalling 40 mm",
        "line 25",
    ]


@pytest.mark.slow
def test_the_diagram_has_the_sign_of_the_force_table():
    (sheet,) = sheets_named(Run([BRIDGE], load_options(forces=FORCES), print), EXTERIOR)
    in_table = sheet.member.sources[0].forces["V_Ed"]
    assert in_table == pytest.approx(-599_325)
    assert sheet.member.shear == sheet.member.envelope["V_min"][0] == pytest.approx(in_table)


@pytest.mark.slow
def test_a_member_that_fails_in_bending_gives_its_worst_shear_too():
    schedule = {"member": "B", "bw": 300, "h": 600, "d": 550, "fck": 30, "As": 500, "fy": 500}
    schedule |= {"stirrups": "2Ø10@150", "fyw": 500}
    forces = {"member": "B", "x": list(range(7)), "V_Ed": [90 - 30 * x for x in range(7)]}
    forces["M_Ed"] = [90 * x - 15 * x**2 for x in range(7)]
    options = {"forces": forces, "force_units": "kN,m"}
    row = shearcli.assess(schedule, **options).iloc[0]
    sheet = str(shearcli.explain(schedule, "B", **options))
    assert "FAIL. Fails in bending" in sheet
    assert re.search(f"In shear: .*V_Rd = {row.V_Rd_kN:.1f} kN, .*at x = {row.x_m:g} m", sheet)
    assert "## The worst station in shear" in sheet


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_torsion_and_the_tie_have_their_worst_stations(tmp_path, kind):
    schedule = {"member": "B", "bw": 300, "h": 600, "d": 550, "fck": 30, "As": "4Ø25", "fy": 500}
    schedule |= {"As_top": "4Ø16", "d_top": 550, "stirrups": "2Ø10@150", "fyw": 500}
    forces = {"member": "B", "x": list(range(7)), "V_Ed": [90 - 30 * x for x in range(7)]}
    forces |= {"M_Ed": [90 * x - 15 * x**2 for x in range(7)], "T_Ed": [5, 5, 5, 40, 5, 5, 5]}
    options = {"forces": forces, "force_units": "kN,m", "set": {"anchorage": 400}}
    row, sheet = (
        shearcli.assess(schedule, **options).iloc[0],
        shearcli.explain(schedule, "B", **options),
    )
    listed = {line[0]: line for line in table_under(str(sheet), "The worst station in each check")}
    for noun, name in (("torsion", "torsion"), ("the tie", "tie")):
        assert float(listed[noun][6]) == pytest.approx(row[f"utilisation_{name}"], abs=0.01)
    sheet.save(path := tmp_path / f"s.{kind}")
    assert "Theworststationintorsion" in text_of(str(path))


@pytest.mark.slow
def test_a_rating_has_zones_worst_stations_and_one_sign_of_shear():
    table = girder({"from": 15, "to": 20, "s": 400}, fy=500, As=12_000)
    row = shearcli.rate(table, vehicles="type-3").iloc[0]
    sheet = str(shearcli.explain(table, "G", vehicles="type-3"))
    assert table_under(sheet, "Zones")[1][:3] == ["15.00", "20.00", "s 400 mm"]
    shear, bending = table_under(sheet, "The worst station in each check")
    assert (shear[1], shear[6]) == (f"{row.x_m:.2f}", "1.00")
    assert 9 <= float(bending[1]) <= 11
    moment = table_under(sheet, "The worst station in bending")[-1][2]
    assert float(moment) == pytest.approx(float(bending[4].split()[0]), abs=0.2)
    total = float(table_under(sheet, "Forces at the governing section")[-1][1])
    V_Ed = next(line[2] for line in table_under(sheet, "Inputs") if line[0] == "V_Ed")
    assert total < 0
    assert total == pytest.approx(float(V_Ed.split()[0]), abs=0.1)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_rating_report_gives_the_posting_load_in_both_tables(shear, kind):
    girder(df_V=2.5).to_csv("in.csv", index=False)
    row = shear("rate", "in.csv", "--vehicles", "su7").table.iloc[0]
    assert 0 < row.posting_load_t < row.safe_load_t
    shear("report", "in.csv", "--vehicles", "su7", "--worst", 0, "-o", f"r.{kind}")
    assert text_of(f"r.{kind}").count(f"{row.safe_load_t:.2f}{row.posting_load_t:.2f}fail") == 2
    shown = shear("rate", "in.csv", "--vehicles", "su7", "--format", "table").out
    assert f" {int(row.posting_load_t * 10) / 10} " in shown
