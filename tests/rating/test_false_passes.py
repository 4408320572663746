"""Girders that a simpler rating would pass wrongly."""

import pandas as pd
import pytest

import shearcli
from tests.rating.girders import GIRDER, girder, rated, vehicle_file
from tests.referee.inputs import schedule
from tests.referee.sample import referee
from tests.referee.specimens import random_girder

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
@pytest.mark.slow
def test_a_weak_end_before_the_control_section_counts(damage):
    found = rated({"from": 0, "to": 0.9} | damage, bearing=400)
    assert found.rating_factor < 0.9 * rated(bearing=400).rating_factor
    assert found.x_m <= 0.9


@pytest.mark.slow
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
@pytest.mark.slow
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


@pytest.mark.slow
def test_uplift(shear):
    spans = {"spans": "5+30+5", "df_V": 0.5}
    assert "uplift" in rated(**spans).notes
    assert gate(shear, girder(**spans)).status == 3
    assert gate(shear, girder(**spans, hold_down="yes")).status == 0
    for usual in ("20", "2x20", "16+20+16"):
        assert "uplift" not in rated(spans=usual).notes


@pytest.mark.slow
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


@pytest.mark.slow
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


def test_the_worst_position_in_a_haunch_is_that_of_the_shear_with_the_chord():
    """0.971 is from a frame solver, with the tandem at every position."""
    section = {"bw": 450, "h": 900, "b": 2000, "hf": 180, "d": 820, "d_top": 820, "As": 12000}
    section |= {"As_top": 10000, "Asw": None, "s": None, "Asw_s": 1200, "fy": 500}
    loads = {"spans": "15+15", "g": 26.1, "g_surfacing": 3, "df_V": 0.69}
    haunches = [
        {"from": start, "to": start + 3, "h": h, "d": d, "d_top": d}
        for start, h, d in ((12, "900..1700", "820..1620"), (15, "1700..900", "1620..820"))
    ]
    row = rated(*haunches, vehicles="lm1", options={"model": "ec2-2004"}, **section, **loads)
    assert (row.rating_factor, "chord" in row.case) == (pytest.approx(0.971, abs=0.002), True)


@pytest.mark.slow
def test_a_position_between_the_largest_shear_and_the_largest_moment_can_govern():
    """The referee's girder 572, which the four extreme positions rate 5 % too high."""
    table = schedule([beam := random_girder(572)])
    row = shearcli.rate(table, vehicles=beam.vehicle).iloc[0]
    assert row.case == "V and M together"
    assert row.rating_factor == pytest.approx(referee([beam])[0]["factor"], rel=0.003)
    sheet = str(shearcli.explain(table, row.id, vehicles=beam.vehicle))
    assert "utilisation 1.00" in sheet


def test_fpu_alone_is_enough_for_bending():
    tendons = {"P": 2000, "Ap": 1900, "dp": 1150, "fpu": 1860, "As": 500, "fy": 500}
    row = rated(**tendons)
    assert (row.governing, "fp-assumed" in row.notes) == ("bending", True)
    assert row.rating_factor == rated(**tendons, fp=1581).rating_factor


def test_a_half_joint_is_not_verified_but_a_step_over_a_pier_is():
    shallow = {"h": 900, "d": 800, "d_top": 820}
    light = {"spans": "14+14", "df_V": 0.3, "hold_down": "yes"}
    assert rated({"from": 14, "to": 28} | shallow, **light).verdict == "pass"
    assert "half-joint" in rated({"from": 13.6, "to": 14.4} | shallow, **light).reason


@pytest.mark.parametrize(
    "cells",
    [
        {"spans": 3, "Max span (m)": 16},
        {"spans": 12, "Stützweite": 20},
        {"spans": 12, "span": 9000},
        {"spans": 8, "Total length [m]": 160},
        {"spans": 16, "No. of spans": 3},
        {"spans": 4},
        {"spans": "10,12"},
    ],
)
@pytest.mark.filterwarnings("ignore::shearcli.InputWarning")
def test_a_count_of_spans_is_never_rated_as_a_length(cells):
    assert rated(**cells).verdict == "unverified"


@pytest.mark.parametrize(
    "cells",
    [
        {"spans": 12, "Max span (m)": 12},
        {"spans": 12, "Span no": 2},
        {"spans": 15, "clear span [m]": 13.4},
        {"spans": 12, "Bridge length [m]": 36},
        {"spans": 12, "No. of spans": 3, "continuous": "no"},
        {"spans": "4 m"},
    ],
)
@pytest.mark.slow
def test_but_a_length_beside_such_columns_is(cells):
    assert rated(df_V=0.5, **cells).verdict == "pass"


@pytest.mark.parametrize(
    ("text", "share", "meant"),
    [("14,16", "0.5", "14+16"), ("14,16", "0,5", "14.16"), ("14, 16; 15", "1", "14+16+15")],
)
@pytest.mark.slow
def test_a_comma_in_spans_follows_the_decimal_mark_of_the_file(tmp_path, text, share, meant):
    girder(spans=text, df_V=share).to_csv(tmp_path / "in.csv", index=False)
    found = shearcli.rate(tmp_path / "in.csv", vehicles="hl-93").rating_factor[0]
    assert found == rated(spans=meant, df_V=share.replace(",", ".")).rating_factor


@pytest.mark.parametrize(("V_Ed", "verdict"), [(160, "pass"), (900, "unverified")])
def test_a_rating_covers_a_rows_own_shear_only_up_to_the_load_at_its_factor(V_Ed, verdict):
    beam = {"bw": 400, "d": 900, "a": 3000, "fck": 30, "As": 4800, "V_G": 50, "V_Q": 60}
    assert shearcli.rate(beam | {"V_Ed": V_Ed}).verdict[0] == verdict
    assert rated(df_V=0.5, V_Ed=V_Ed).verdict == "unverified"


def test_tendons_that_cross_mid_depth_rate_the_same_however_their_zone_is_split():
    tendons = {"P": 2500, "Ap": 2400, "dp": 1150, "fp": 1640, "spans": "2x20", "As": 3000}
    whole = [{"from": 12, "to": 20, "dp": "1150..150"}, {"from": 20, "to": 28, "dp": "150..1150"}]
    cuts = [(12, 16, "1150..650"), (16, 16.4, "650..600"), (16.4, 20, "600..150")]
    split = [{"from": start, "to": end, "dp": dp} for start, end, dp in cuts]
    rows = (
        rated(*zones, options={"model": "ec2-2004"}, **tendons)
        for zones in (whole, [*split, whole[1]])
    )
    assert next(rows).rating_factor == pytest.approx(next(rows).rating_factor, rel=1e-5)


def test_bending_at_midspan_is_not_called_a_failure_of_the_tie():
    row = rated(fy=500, As=7000, Asw=452, options={"model": "aashto-lrfd"})
    assert (row.governing, row.x_m) == ("bending", pytest.approx(10, abs=1))


def test_a_corroded_girder_with_tendons_is_slender_as_built_too():
    tendons = {"P": 2500, "Ap": 2400, "dp": 800, "loss_As": 20, "spans": "12"}
    assert rated(options={"model": "loa-3"}, **tendons).status in ("pass", "fail")


@pytest.mark.parametrize("text", ["axles: [12, 12]\nweight: 24 t", "axles: [12, 12 t]"])
def test_axles_that_seem_to_be_in_tonnes_are_refused(tmp_path, text):
    with pytest.raises(shearcli.InputError, match="unit"):
        rated(vehicles=vehicle_file(tmp_path, text + "\nspacings: [2]"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [184, 201, 362, 759, 951, 975])
def test_girders_on_which_the_referee_found_a_fault(seed):
    """An axle on a station; V_p in a haunch; few stations; V near 0; and a weak sagging face."""
    table = schedule([beam := random_girder(seed)])
    found = shearcli.rate(table, vehicles=beam.vehicle).rating_factor[0]
    assert found == pytest.approx(referee([beam])[0]["factor"], rel=0.01)
