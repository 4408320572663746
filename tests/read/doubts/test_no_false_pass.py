"""Files that hide a failing beam. The section resists 92.3 kN without stirrups."""

import json
import subprocess
from decimal import Decimal

import pandas as pd
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import shearcli
from tests.files import BEAM, SHEAR, csv_of, frame, libreoffice, workbook, write

H, S = "id,bw,h,d,a,fck,As,V_Ed", "300,600,550,2200,30,2400"
SECTION = [
    part for name in ("bw", "d", "a", "fck", "As") for part in ("--set", f"{name}={BEAM[name]}")
]
STIRRUPS = ["--set", "Asw=100", "--set", "s=200", "--set", "fyw=500"]
SLAB = "id,d,a,fck,fy,rho_l,V_Ed,position\nS1,200,1500,30,500,1,200,corner"
DEFAULTS = "defaults: {bw: 300, d: 550, a: 2200, fck: 30, As: 2400, Asw: 100, s: 200, fyw: 500}\n"
CASES = {
    "0 is not a blank for --set": (f"{H},Asw\nB1,{S},150,0", STIRRUPS, 1),
    "nor is 0 in another form": (f"{H},rho_w\nB1,{S},150,0", STIRRUPS, 1),
    "0 against a second column": (f"{H},Asw,Av\nB1,{S},150,0,100", STIRRUPS, 3),
    "0 against another form": (f"{H},Asw,rho_w\nB1,{S},150,0,0.3", STIRRUPS, 3),
    "a slab by --set": (SLAB, ["--set", "c1=300"], 1),
    "load cases named like totals": ("id,V_Ed\nLC1,60\nMax,80\nTotal,900", SECTION, 1),
    "a load case with no section": (f"{H}\nB1,{S},60\nmax,,,,,,,900", [], 3),
    "a total of one beam is no sum": (f"{H}\nB1,{S},60\nTotal,{S},900", [], 1),
    "a named beam under the load case Total": (
        f"case,{H}\nDead,B1,{S},60\nTotal,B2,300,600,550,2200,C?,2400,900",
        [],
        3,
    ),
    "and one with no section": (f"case,{H}\nDead,B1,{S},60\nTotal load,B2,,,,,,,900", [], 3),
    "an id that looks like a unit": (f"{H}\nm,,,,,,,\nB1,{S},60", [], 3),
    "a remark that looks like a unit": (f"{H},note\nB0,,,,,,,,m\nB1,{S},60,", [], 3),
    "a unit under a mapped blank header": (
        f"id,bw,h,d,a,fck,As,,note\n,,,,,,,MN,\nB1,{S},0.9,",
        ["--map", "column_H=V_Ed"],
        1,
    ),
    "half a beam above the header": (f"A1,300,,550,,,,900\n{H}\nB1,{S},60", [], 2),
    "a unit inside a mapped header": (
        f"{H} [MN] max\nB1,{S},0.9",
        ["--map", "V_Ed [MN] max=V_Ed"],
        1,
    ),
    "an unknown unit there": (f"{H} tons\nB1,{S},50", ["--map", "V_Ed tons=V_Ed"], 2),
    "a thousands comma before a blank": (f"{H},note\nB1,{S},60,\nB2,{S},1,200,", [], 3),
    "a beam above the header": (f"A1,{S},900\n{H}\nB1,{S},60", [], 2),
    "units above the header": (f",mm,mm,mm,mm,MPa,mm2,MN\n{H}\nB1,{S},0.9", [], 1),
    "a caption above the header": (f",,,,,,,Load [MN]\n{H}\nB1,{S},0.9", [], 1),
    "units after a blank line": (f"{H}\n\n,mm,mm,mm,mm,MPa,mm2,MN\nB1,{S},0.9", [], 1),
    "descriptions under the header": (
        f"{H}\n,Web width,Height,,Shear span,,,Load (MN)\nB1,{S},0.9",
        [],
        1,
    ),
    "a name in the upper row alone": (f",,,,,,,,cycles\n{H},\nB1,{S},80,2e6", [], 1),
    "a title with known words": (f"Span,north,Position,east,Model,FE\n\n{H}\nB1,{S},900", [], 1),
    "ditto marks": (f'{H},note\nB2,{S},60,"\nB3,{S},900,"', [], 2),
    "--ignore of a like name": (f"{H},N_Ed,M_Ed\nB1,{S},80,-900,50", ["--ignore", "nEd"], 1),
    "--map over --ignore": (f"{H},n\nB1,{S},80,2e6", ["--ignore", "n", "--map", "n=cycles"], 1),
    "a comma in a YAML number": (DEFAULTS + "beams: [{V_Ed: 1,200}]", [], 2),
    "a YAML default in another form": (DEFAULTS + "beams: [{V_Ed: 150, rho_w: 0}]", [], 1),
    "a separator after every line": (f"{H}\nB1,{S},60,\nB2,{S},900,", [], 1),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_the_gate_is_not_fooled(shear, case):
    text, options, status = CASES[case]
    assert shear("check", write("in.txt", text + "\n"), *options).status == status


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@pytest.mark.slow
def test_a_unit_in_a_number_format_counts(tmp_path, extension):
    def edit(sheet):
        sheet["H2"].number_format = '0.000 "MN"'

    book = workbook(tmp_path / "in.xlsx", [H.split(","), [*BEAM.values(), 1.125]], edit)
    assert shearcli.assess(libreoffice(book, extension, tmp_path)).V_Ed_kN[0] == 1125


def test_a_header_merged_over_two_loads(shear):
    workbook(
        "in.xlsx",
        [H.split(","), [*BEAM.values(), 60, 900]],
        lambda sheet: sheet.merge_cells("H1:I1"),
    )
    assert "disagrees" in shear("assess", "in.xlsx").table.message[0]


def test_every_cell_of_an_unsaved_array_formula(shear):
    def edit(sheet):
        sheet["I2"] = ArrayFormula("I2:I3", "=H2:H3*1e5")

    workbook("in.xlsx", [[*BEAM, "V_Ed", "cycles"], *[[*BEAM.values(), 80]] * 2], edit)
    assert list(shear("assess", "in.xlsx").table.status) == ["invalid", "invalid"]


@pytest.mark.slow
def test_known_results_of_one_file_do_not_serve_several(shear):
    shear("assess", csv_of("a.csv", {"V_Ed": 120}), "-o", "known.jsonl")
    assert shear("check", "a.csv", "--known", "known.jsonl").status == 0
    assert (
        shear("check", "a.csv", csv_of("b.csv", {"V_Ed": 9}), "--known", "known.jsonl").status == 2
    )


@pytest.mark.slow
def test_a_closed_output_is_no_pass(tmp_path):
    path = csv_of(tmp_path / "in.csv", *[{"V_Ed": 900}] * 2000)
    with subprocess.Popen(
        [*SHEAR, "check", path, "--junit", "-"], stdout=subprocess.PIPE
    ) as process:
        process.stdout.close()
    assert process.returncode == 2


def test_numbers_among_text_and_unusual_types_keep_their_value(shear):
    beams = frame({"V_Ed": 90.125}, {"V_Ed": "60,5"})
    assert list(shearcli.assess(beams).V_Ed_kN) == [90.125, 60.5]
    beams = beams.assign(V_Ed=Decimal("60.125"), month=pd.Period("2026-01"))
    beams.to_parquet("in.parquet")
    assert list(shearcli.assess("in.parquet").V_Ed_kN) == [60.125] * 2
    assert shearcli.assess(write("in.json", json.dumps([BEAM | {"id": "😀"}]))).id[0] == "😀"
