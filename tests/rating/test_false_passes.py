"""Girders that a simpler rating would pass wrongly."""

import pandas as pd
import pytest

import shearcli
from tests.rating.girders import GIRDER, girder, rated

STRANDS = {"P": 3000, "Ap": 2800, "dp": 1100, "fp": 1600, "transfer_length": 760, "overhang": 300}
SECTION = {"id": "S", "bw": 400, "d": 900, "a": 3000, "fck": 30, "As": 4800, "V_G": 50, "V_Q": 60}


def gate(shear, table, *options):
    table.to_csv("in.csv", index=False)
    return shear("check", "in.csv", "--vehicles", "type-3", *options)


@pytest.mark.parametrize("model", ["loa-2", "ec2-2004", "aashto-lrfd"])
@pytest.mark.parametrize("dp", [1000, 500])
@pytest.mark.slow
def test_strands_that_end_at_a_pier_carry_no_moment_over_it(model, dp):
    spans = {"spans": "2x20", "continuous": "live", "fy": 420, "As_top": 2500}
    harp = {"from": 12, "to": 20, "dp": f"1100..{dp}"}, {"from": 20, "to": 28, "dp": f"{dp}..1100"}
    bare = rated(**spans, options={"model": model})
    stressed = rated(*harp, **spans, **STRANDS, options={"model": model})
    assert bare.x_m == 20
    assert stressed.rating_factor <= 1.005 * bare.rating_factor
    assert "no-restraint-moments" in stressed.notes
    assert rated(**spans, **STRANDS | {"transfer_length": None}).status == "invalid"


@pytest.mark.parametrize("damage", [{"loss_Asw": 80}, {"loss_Asw": "80..0"}, {"df_V": 1.3}])
def test_a_weak_end_before_the_control_section_counts(damage):
    found = rated({"from": 0, "to": 0.9} | damage, bearing=400)
    assert found.rating_factor < 0.9 * rated(bearing=400).rating_factor
    assert found.x_m <= 0.9


def test_notes_on_the_whole_girder_reach_its_result(shear):
    assert "loads-not-used" in rated(V_G=900, V_Q=900).notes
    assert gate(shear, girder(spans="2x20")).status == 0
    assert gate(shear, girder(spans="2x20"), "--deny", "further-load").status == 1
    assert "further-load" not in rated(spans="2x20", vehicles="type-3,legal-lane").notes


def test_a_short_line_is_not_verified(shear, tmp_path):
    header, row = ",".join(GIRDER), ",".join(map(str, GIRDER.values()))
    (tmp_path / "in.csv").write_text(f"{header},loss_As\n{row}\n")
    assert shear("check", "in.csv", "--vehicles", "type-3").status == 3


@pytest.mark.parametrize("column", ["bridge", "Bauwerk"])
def test_a_zone_of_another_bridge_is_not_borrowed(column):
    weak, zone = GIRDER | {column: "A", "s": 600}, {"id": "G", "from": 0, "to": 20, "s": 150}
    all_zones = [weak, GIRDER | zone | {column: "B"}]
    misplaced = [weak, GIRDER | {column: "B"}, zone | {column: "A"}]
    for rows in (all_zones, misplaced):
        assert set(shearcli.rate(pd.DataFrame(rows), vehicles="type-3").status) == {"invalid"}
    in_order = pd.DataFrame([weak, zone | {column: "A"}, GIRDER | {column: "B"}])
    assert list(shearcli.rate(in_order, vehicles="type-3").status) == ["pass", "pass"]


def test_a_zones_own_remark_and_other_spans():
    assert rated({"from": 0, "to": 2, "remark": "leak"}, remark="edge").status != "invalid"
    assert rated({"from": 0, "to": 2, "spans": "6+24"}, spans="15+15").status == "invalid"


@pytest.mark.parametrize(
    ("row", "options"), [({}, {"load_scale": 1.33}), ({}, {"impact": 0.3}), ({"df_V": 2}, {})]
)
def test_what_acts_only_on_a_vehicle_is_not_dropped_from_a_section(row, options):
    assert shearcli.rate(pd.DataFrame([SECTION | row]), **options).status[0] == "invalid"


def test_a_further_vehicle_never_raises_a_sections_factor():
    one, two = (shearcli.rate(pd.DataFrame([SECTION]), vehicles=v) for v in ("hl-93", "ev2,hl-93"))
    assert two.rating_factor[0] == one.rating_factor[0]


def test_bare_numbers_over_a_vehicle_of_the_other_system(tmp_path):
    (own := tmp_path / "v.yaml").write_text("based_on: hl-93\nlane: 0.8")
    with pytest.raises(shearcli.InputError, match="units: si or us"):
        rated(vehicles=str(own))


def test_uplift(shear):
    spans = {"spans": "5+30+5", "df_V": 0.5}
    assert "uplift" in rated(**spans).notes
    assert gate(shear, girder(**spans)).status == 3
    assert gate(shear, girder(**spans, hold_down="yes")).status == 0
    for usual in ("20", "2x20", "16+20+16"):
        assert "uplift" not in rated(spans=usual).notes


def test_bending_that_is_checked_in_one_zone_alone(shear):
    zone = {"from": 0, "to": 2, "fy": 500}
    assert rated(zone).checks == "shear"
    assert gate(shear, girder(zone)).status == 3
    assert gate(shear, girder(zone), "--shear-only").status == 0
    forces = pd.DataFrame(
        {"member": "G", "x": [0, 10, 20], "V_Ed": [99, 0, -99], "M_Ed": [0, 495, 0]}
    )
    schedule = girder(zone, spans=None, g=None, df_V=None).dropna(axis=1, how="all")
    assert "bending-partly-checked" in shearcli.assess(schedule, forces=forces).notes[0]


def test_a_factor_of_0_is_never_excused(shear):
    girder(g=200).to_csv("in.csv", index=False)
    shear("rate", "in.csv", "--vehicles", "type-3", "-o", "known.csv")
    assert gate(shear, girder(g=300), "--known", "known.csv").status == 1


def test_bare_places_beside_spans_in_feet(shear):
    table = girder({"from": 0, "to": 6, "s": 100}, spans="66").rename(
        columns={"spans": "spans [ft]"}
    )
    done = gate(shear, table)
    assert done.status == 3
    assert "unlike spans [ft]" in done.err


def test_what_blocks_a_pass_is_judged_at_the_pass_mark():
    """a is M/V under the loads as given, though not under those that break the beam."""
    beam = {"bw": 300, "h": 600, "d": 550, "a": 700, "fck": 30, "As": "4Ø25", "fy": 500}
    beam |= {"stirrups": "2Ø8@200", "fyw": 500, "V_G": 100, "V_Q": 90, "M_G": 125, "M_Q": 13.5}
    row = shearcli.rate(beam).iloc[0]
    assert (row.status, row.verdict) == ("pass", "unverified")


def test_a_factor_stops_where_the_beam_can_no_longer_be_verified():
    beam = {"bw": 400, "h": 900, "d": 830, "a": 3000, "fck": 30, "As": "6Ø32", "fy": 500}
    beam |= {"stirrups": "2Ø8@250", "fyw": 500, "Asb": "2Ø25", "s_bent": 700}
    row = shearcli.rate(beam | {"V_G": 80, "V_Q": 80}, model="ec2-2004").iloc[0]
    assert (row.verdict, "rating-limited" in row.notes) == ("pass", True)
    shears = (108 + 120 * row.rating_factor * share for share in (0.999, 1.001))
    typed = shearcli.assess([beam | {"V_Ed": V} for V in shears], model="ec2-2004")
    assert list(typed.verdict) == ["pass", "unverified"]
