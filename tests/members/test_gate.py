"""Nothing that is wrong with a schedule or a force table leaves the gate green."""

from xml.etree import ElementTree

import pandas as pd
import pytest

from tests.files import workbook, write
from tests.members.statics import STIRRUPS, continuous, envelope, schedule, span

FORCES = span(8, 20)
TWO_SPANS = continuous([6, 6], [10, 10], ["B1", "B1"], stations=6)
TWO_SPANS.loc[6:, "x"] += 6


@pytest.fixture
def check(shear):
    def run(forces=FORCES, rows=None, *options, command="check"):
        forces.to_csv("forces.csv", index=False)
        (schedule() if rows is None else rows).to_csv("schedule.csv", index=False)
        return shear(command, "schedule.csv", "--forces", "forces.csv", *options)

    return run


def changed(row, **cells):
    table = FORCES.astype(object)
    for name, value in cells.items():
        table.loc[row, name] = value
    return table


FAULTS = {
    "no row": (pd.concat([FORCES, span(8, 20, member="B2")]), None, "no row of the schedule"),
    "no forces": (FORCES, schedule(member="B1-B2"), "has no member 'B2'"),
    "no name": (changed(3, member=None), None, "row 5): column member is blank"),
    "a zone without a name": (
        FORCES,
        schedule({"member": None, "from": 1, "bw": 100}),
        "names no member",
    ),
    "blank shear": (changed(3, V_Ed=None), None, "row 5: column V_Ed is blank"),
    "error cell": (changed(3, M_Ed="#REF!"), None, "row 5: column M_Ed, value '#REF!'"),
    "blank case": (changed(3, case=None), None, "column case is blank"),
    "bad zone cell": (FORCES, schedule({"from": 1, "to": 2, "bw": "x"}), "row 3: column bw"),
    "bad end of a range": (FORCES, schedule({"from": 1, "to": 2, "bw": "300..3"}), "'300..3'"),
    "range past h": (FORCES, schedule({"from": 1, "to": 2, "d": "550..650"}), "d in row 3"),
    "overlap": (
        FORCES,
        schedule({"to": 3, "bw": 400}, {"from": 2, "bw": 350}),
        "rows 3 and 4 both give bw",
    ),
    "two whole rows": (FORCES, schedule({"bw": 400}), "both give bw"),
    "backwards zone": (FORCES, schedule({"from": 3, "to": 2, "bw": 100}), "not less than its to"),
    "zone in cm": (FORCES, schedule({"from": 100, "to": 200, "bw": 100}), "lies beyond"),
    "over 100 %": (FORCES, schedule({"from": "120%", "bw": 100}), "over 100 %"),
    "x in cm": (FORCES.assign(x=100 * FORCES.x), None, "over 100 depths"),
    "x as a share": (FORCES.assign(x=FORCES.x / 80), None, "less than half the depth"),
    "x in ft": (FORCES.assign(x=FORCES.x / 0.3048), None, "another unit"),
    "one station": (FORCES[:1], None, "one station"),
    "truncated": (FORCES[:7], schedule(length=8), "not its length"),
    "half a case": (pd.concat([FORCES, FORCES[:4].assign(case="U2")]), None, "only a part"),
    "half an envelope": (envelope(FORCES, FORCES)[:-1], None, "lacks its maximum"),
    "two members, one name": (pd.concat([FORCES, span(8, 15)]), None, "several sets of forces"),
    "other sign": (
        FORCES.assign(M_Ed=-FORCES.M_Ed),
        schedule(As_top=2400),
        "--moment-sign hogging",
    ),
    "unread force": (FORCES.assign(Nx=-500.5), None, "column Nx"),
    "load in the schedule": (FORCES, schedule(V_Ed=500), "it is not used"),
    "half stirrups": (FORCES, schedule({"to": 2, "stirrups": "2Ø8@200"}), "fyw is missing"),
    "unknown section": (
        FORCES,
        schedule({"member": None, "section": "S1", "bw": 90}),
        "has this section",
    ),
    "no rows": (FORCES[:0], None, "has no member 'B1'"),
    "a case too few": (
        pd.concat([FORCES, FORCES.assign(case="U2"), FORCES.assign(member="B2")]),
        schedule(member="B1, B2"),
        "lacks a case",
    ),
    "an element without a case": (
        pd.concat(
            [
                *(span(4, 5, member=n) for n in "123"),
                *(span(4, 6, member=n, case="U2") for n in "13"),
            ]
        ),
        schedule(member="1+2+3"),
        "only a part",
    ),
    "a support between stations": (TWO_SPANS[TWO_SPANS.x != 6], None, "between two stations"),
    "a shear between stations": (
        FORCES.assign(M_Ed=FORCES.M_Ed + 60 * FORCES.x.eq(1)),
        None,
        "between two stations",
    ),
    "a zone past the end": (FORCES, schedule({"from": 8.5, "bw": 100}), "lies beyond"),
    "a zone under other headers": (
        FORCES,
        schedule({"start": 0, "end": 2} | STIRRUPS),
        "may limit a zone",
    ),
    "a dash": (FORCES, schedule({"to": 2, "Asw": "-"}, **STIRRUPS), "may mean none"),
    "stirrups in words": (FORCES, schedule({"to": 2, "stirrups": "omitted"}), "is not legs"),
}


def test_the_sound_member_passes(check):
    assert check().status == 0


@pytest.mark.parametrize("name", FAULTS)
@pytest.mark.slow
def test_a_fault_is_named_and_not_green(check, name):
    forces, rows, said = FAULTS[name]
    result = check(forces, rows)
    assert result.status == 3
    assert said in result.out + result.err


@pytest.mark.parametrize("command", ["compare", "design", "reliability", "report", "inspect"])
@pytest.mark.parametrize("name", ["no row", "no rows", "overlap", "range past h", "blank shear"])
@pytest.mark.slow
def test_every_command_takes_a_faulty_member(check, command, name):
    forces, rows, said = FAULTS[name]
    result = check(forces, rows, "--set", "fyw=500", command=command)
    assert result.status == (0 if command == "inspect" else 3)
    assert said.split()[-1].strip("'") in result.out


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("no row", ["--ignore", "member:B2"]),
        ("other sign", ["--moment-sign", "hogging"]),
        ("a case too few", ["--ignore", "cases-missing"]),
        ("load in the schedule", ["--ignore", "schedule:V_Ed"]),
    ],
)
@pytest.mark.slow
def test_the_remedy_settles_it(check, name, options):
    assert check(*FAULTS[name][:2], *options).status == 0


@pytest.mark.slow
def test_unfactored_cases_stop_the_run(check):
    forces = pd.concat([span(8, 10, case="Dead"), span(8, 10, case="Live")])
    assert "--combine" in check(forces).err
    assert check(forces, None, "--cases", "Dead").status == 0
    assert check(forces, None, "--combine", "U=1.35*Dead+1.5*Live").status == 1
    assert "Did you mean" in check(forces, None, "--cases", "Deed").err
    assert "'+1.5*Lve'" in check(forces, None, "--combine", "U=1.35*Dead+1.5*Lve").err
    assert "same stations" in check(forces[:-1], None, "--combine", "U=Dead+Live").out


@pytest.mark.slow
def test_a_case_of_unknown_type_is_checked(check):
    parts = [span(8, 5, case="Dead"), span(8, 5, case="Live"), span(8, 40, case="ULS1")]
    assert check(pd.concat(parts), None, "--combine", "U=1.35*Dead+1.5*Live").status == 1
    typed = [
        FORCES.assign(case="A", case_type="Combination"),
        parts[2].assign(case_type="Envelope"),
    ]
    assert check(pd.concat(typed)).status == 1
    typed = [typed[0], typed[1].assign(case="B"), parts[0].assign(case_type="LinStatic")]
    assert check(pd.concat(typed)).status == 1
    assert check(pd.concat([typed[0], parts[1]])).status == 2
    assert check(pd.concat([*parts[:2], FORCES.assign(case="EQX")])).status == 2


@pytest.mark.parametrize("zone", [{"loss_Asw": "0..90"}, {"Asw": "101..0"}])
@pytest.mark.slow
def test_a_range_may_start_or_end_at_zero(check, zone):
    forces = span(8, 45)
    assert check(forces, schedule(**STIRRUPS)).status == 0
    assert check(forces, schedule({"from": 6} | zone, **STIRRUPS)).status == 1


def test_prestress_is_never_counted_twice(check):
    rows, option = schedule(P=900, Ap=900, dp=400, **STIRRUPS), "--prestress-in-forces"
    assert "--ignore compression" in check(FORCES.assign(N_Ed=900), rows, option, "none").err
    assert "cannot be taken out" in check(FORCES, rows.assign(V_p=50), option, "all").out
    assert "cannot apply" in check(FORCES, None, "--set", "V_Ed=900").err


def test_set_fills_the_member_and_not_its_zones(check):
    rows = schedule({"to": 2, "s": 100}, bw=200, **STIRRUPS)
    plain, filled = (
        check(FORCES, rows, "--all-rows", *o, command="assess") for o in ([], ["--set", "bw=900"])
    )
    assert filled.out == plain.out


@pytest.mark.slow
def test_a_zone_can_take_the_stirrups_away(check):
    forces = span(8, 40)
    assert check(forces, schedule(**STIRRUPS)).status == 0
    for none in ({"stirrups": "none"}, {"stirrups": "no"}, {"Asw": 0}, {"rho_w": 0}):
        assert check(forces, schedule({"to": 1} | none, **STIRRUPS)).status == 1


def test_known_failures_and_junit_are_by_member(check):
    forces = pd.concat([span(8, 40), span(8, 20, member="B2")])
    rows = schedule(member="B1, B2")
    check(forces, rows, "-o", "known.csv", command="assess")
    assert check(forces, rows, "--known", "known.csv", "--junit", "j.xml").status == 0
    assert len(ElementTree.parse("j.xml").findall(".//testcase")) == 2
    forces.loc[forces.member == "B1", ["V_Ed", "M_Ed"]] *= 1.1
    assert "WORSENED B1" in check(forces, rows, "--known", "known.csv").out


@pytest.mark.slow
def test_a_known_failure_does_not_excuse_a_station_that_was_not_assessed(check):
    forces, rows = span(8, 40, ends=(0, -90)), schedule(As_top=None)
    assert check(forces, rows, "-o", "known.csv", command="assess").status == 0
    assert check(forces, rows, "--known", "known.csv").status == 3


@pytest.mark.slow
def test_bending_and_denied_notes_count_at_any_station(check):
    result = check(span(12, 15), schedule(As=900, fy=500, **STIRRUPS))
    assert (result.status, "fails in bending" in result.out, "x = 6 m" in result.out) == (
        1,
        True,
        True,
    )
    assert "V_Ed 90.0 kN" in result.out
    sheet = check(span(12, 15), schedule(As=900, fy=500, **STIRRUPS), "B1", command="explain").out
    assert "governs: x = 6 m" in " ".join(sheet.split())
    rows = schedule({"from": 3.5, "to": 4.5, "s": 500}, **STIRRUPS)
    assert (check(FORCES, rows).status, check(FORCES, rows, "--deny", "wide-spacing").status) == (
        0,
        1,
    )


def test_one_workbook_holds_both_and_a_third_sheet_is_still_a_doubt(shear):
    def cells(table):
        return [list(table), *table.to_numpy().tolist()]

    book = workbook("b.xlsx", cells(schedule()), Forces=cells(FORCES))
    assert shear("check", book, "--forces", book, "--strict").status == 0
    workbook(book, cells(schedule()), Forces=cells(FORCES), More=[["load"], [123.4]])
    result = shear("check", book, "--forces", book)
    assert (result.status, result.err.count("Warning")) == (3, 1)


def test_options_of_members_need_forces_and_the_forces_are_never_overwritten(shear, check):
    assert "give --forces" in shear("assess", write("b.csv", "bw,d\n"), "--cases", "U").err
    assert check(FORCES, None, "-o", "forces.csv", command="assess").status == 2
