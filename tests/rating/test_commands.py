"""The rating as users meet it: commands, vehicle files and bad input."""

import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest

import shearcli
from tests.files import SAMPLES
from tests.rating.girders import girder, rated, vehicle_file

INVENTORY, PERMIT = SAMPLES / "rating" / "girders.csv", SAMPLES / "rating" / "permit.yaml"
AXLES = "axles: [100, 100]\nspacings: [2]"


def saved(*tables, name="in.csv"):
    pd.concat(tables).to_csv(name, index=False)
    return name


def words(text):
    return " ".join(text.split())


@pytest.mark.slow
def test_the_sample_ranks_a_dozen_bridges_by_their_lowest_factor(shear):
    options = ("--vehicles", f"hl-93,type-3,{PERMIT}", "--group-by", "bridge")
    done = shear("rate", INVENTORY, *options, "-o", "r.xlsx")
    rows = pd.read_excel("r.xlsx")
    assert (done.status, set(rows.status)) == (0, {"pass", "fail"})
    assert list(rows.vehicle[:3]) == ["hl-93", "type-3", "crane-60t"]
    assert rows.safe_load_t.isna().equals(rows.vehicle == "hl-93")
    lowest = rows.groupby("bridge").rating_factor.min().sort_values()
    book = openpyxl.load_workbook("r.xlsx")
    listed = [row[0] for sheet in book.worksheets[1:] for row in sheet.values if row]
    assert [name for name in listed if name in lowest] == list(lowest.index)
    assert len(lowest) == 12
    assert f"{(lowest < 1).sum()} fail" in done.err


@pytest.mark.slow
def test_models_side_by_side_name_the_bridges_on_which_they_differ(shear):
    options = ("--vehicles", "su7", "--group-by", "bridge")
    done = shear("rate", INVENTORY, *options, "--models", "ec2-2004,loa-2")
    for model in ("ec2-2004", "loa-2"):
        alone = shearcli.rate(INVENTORY, vehicles="su7", model=model)
        assert list(done.table[f"rating_factor_{model}"]) == list(alone.rating_factor)
    assert "Of those that fail ec2-2004, 1 pass here: Old Tollgate." in words(done.err)
    assert "Of those that pass ec2-2004, 1 fail here: Salt Marsh." in words(done.err)


@pytest.mark.slow
def test_auto_never_passes_what_the_most_refined_level_fails():
    auto, top = (shearcli.rate(INVENTORY, vehicles="type-3", loa=loa) for loa in ("auto", "III"))
    assert list(auto.status) == list(top.status)
    assert (auto.rating_factor <= top.rating_factor).all()
    assert auto.model.nunique() > 1


@pytest.mark.slow
def test_the_gate(shear):
    factor, gate = rated().rating_factor, ("check", saved(girder()), "--vehicles", "hl-93")
    assert shear(*gate, "--min-rating", factor - 0.01).status == 0
    done = shear(*gate, "--min-rating", factor + 0.01, "--junit", "j.xml")
    assert done.status == 1
    assert len(ElementTree.parse("j.xml").findall(".//failure")) == 1
    assert shear(*gate, "--deny", "codes-mixed").status == 1


@pytest.mark.parametrize("change", [{"df_V": None}, {"g_surfaceing": 4}, {"g": 5}])
def test_the_gate_is_not_green_on_what_it_could_not_rate(shear, change):
    assert shear("check", saved(girder(**change)), "--vehicles", "type-3").status == 3


@pytest.mark.slow
def test_a_known_low_rating_is_excused_until_it_falls(shear):
    options = ("--vehicles", "hl-93,type-3", "--min-rating", 9)
    shear("rate", saved(girder()), *options, "-o", "known.csv")
    assert shear("check", "in.csv", *options, "--known", "known.csv").status == 0
    worse = shear("check", saved(girder(g=26)), *options, "--known", "known.csv")
    assert (worse.status, worse.out.count("WORSENED")) == (1, 2)


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"spans": "18+"}, "spans"),
        ({"spans": "18000"}, "spans"),
        ({"spans": "2+20"}, "spans"),
        ({"g": None}, "g"),
        ({"g": 10}, "g"),
        ({"df_V": None}, "df_V"),
        ({"condition": "bad"}, "condition"),
        ({"continuous": "partly"}, "continuous"),
        ({"spans": "2x20", "As_top": None}, "As_top"),
    ],
)
@pytest.mark.slow
def test_a_bad_girder_is_named_and_the_others_are_rated(shear, change, column):
    done = shear("rate", saved(girder(**change), girder(id="H")), "--vehicles", "type-3")
    bad, good = done.table.itertuples()
    assert (done.status, bad.status, good.status) == (3, "invalid", "pass")
    assert re.search(rf"in.csv, row 2\b.*\b{column}\b", bad.message)


def test_two_girders_with_one_name_are_not_merged(shear):
    done = shear("rate", saved(girder(), girder(s=400)), "--vehicles", "type-3")
    assert done.status == 3 or len(done.table) == 2
    assert not (done.table.rating_factor > rated(s=400, vehicles="type-3").rating_factor).all()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("axles: [100, 100]", "spacings is missing"),
        ("axles: [100, 100]\nspacings: [2, 2]", "the 1 distances"),
        ("axles: [100000, 100]\nspacings: [2]", "an axle is '100000'"),
        (f"{AXLES}\nlanes: 9", "Did you mean lane"),
        (f"{AXLES}\nimpact: 1.33", "impact is '1.33'"),
        (f"{AXLES}\nfactors: {{permanent: 1.35}}", "the factor live is missing"),
        ("axles: [100, 100]\nspacings: [9..4]", "the least first"),
    ],
)
@pytest.mark.slow
def test_a_bad_vehicle(shear, tmp_path, text, said):
    done = shear("rate", saved(girder()), "--vehicles", vehicle_file(tmp_path, text))
    assert done.status == 2
    assert said in words(done.err)


def test_a_vehicle_file_equal_to_a_built_in_one_rates_the_same(tmp_path):
    own = tmp_path / "own.yaml"
    own.write_text("based_on: su4\naxles: [16 kip, 17 kip, 17 kip]\nspacings: [15 ft, 4 ft]")
    assert rated(vehicles=str(own)).rating_factor == rated(vehicles="type-3").rating_factor


@pytest.mark.slow
def test_vehicles_must_be_named(shear):
    assert "--vehicles" in shear("rate", saved(girder())).err
    assert "Did you mean type-3" in shear("rate", "in.csv", "--vehicles", "typ3").err
    assert {"hl-93", "su7", "lm71"} <= set(shear("vehicles").table.iloc[:, 0])


@pytest.mark.parametrize("name", ["t.xlsx", "t.csv"])
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.slow
def test_the_template_passes_the_gate(shear, name, units):
    shear("template", "--rating", name, "--units", units)
    assert shear("check", name, "--vehicles", "hl-93", "--strict").status == 0
    assert "spans" in shear("inspect", name, "--vehicles", "hl-93").out


@pytest.mark.slow
def test_the_sheet_shows_the_girder_and_then_its_governing_section(shear):
    row = shearcli.rate(INVENTORY, vehicles="hl-93").set_index("id").loc["HR-G1"]
    shear("explain", INVENTORY, "HR-G1", "--vehicles", "hl-93", "--gamma-g", 1.25, "-o", "s.html")
    page = Path("s.html").read_text()
    order = [f"Rating factor {int(row.rating_factor * 100) / 100}", "governing position"]
    order += ["The envelope at", "The factor at each", "Skew, settlement", "--gamma-g", "MBE"]
    order += [f"{row.V_G_kN:.1f}", "utilisation 1.00", "Shear resistance"]
    assert sorted(order, key=page.rindex)[:6] == order[:6]
    assert all(part in page for part in order)
    assert "Axles: 142.3 kN" in shear("explain", INVENTORY, "HR-G1", "--vehicles", "hl-93").out


@pytest.mark.slow
def test_the_report_has_a_sheet_for_the_lowest_and_lists_what_was_not_rated(shear):
    tables = (girder(), girder(id="weak", s=600), girder(id="blank", df_V=None))
    done = shear("report", saved(*tables), "--vehicles", "hl-93", "--worst", 1, "-o", "r.html")
    page = Path("r.html").read_text()
    assert done.status == 3
    assert re.findall(r"<h2>(\w+) under", page) == ["weak"]
    assert "1 could not be verified" in page


@pytest.mark.slow
def test_strands_that_end_at_the_bearing_are_noted():
    table = pd.read_csv(INVENTORY).query("id == 'QL-G3'").filter(regex="^(?!overhang|bearing)")
    (row,) = shearcli.rate(table, vehicles="hl-93", model="aashto-lrfd").itertuples()
    assert (row.governing, row.rating_factor) == ("tie", 0)
    assert "overhang-assumed" in row.notes
