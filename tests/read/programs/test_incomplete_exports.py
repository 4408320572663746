"""Exports that lack something are not passed, and sound ones with more in them are not refused."""

import numpy as np
import pandas as pd
import pytest

import shearcli
from tests.files import notes, workbook
from tests.members import statics
from tests.members.statics import STIRRUPS, envelope, member, span
from tests.read.programs.test_moving_loads import GIRDER, NODES, ULS, saf, sheets

pytestmark = [
    pytest.mark.slow,
    pytest.mark.usefixtures("shear"),  # that gives an empty folder
    pytest.mark.filterwarnings("ignore::shearcli.InputWarning"),
]
STRONG = STIRRUPS | {"bw": 400, "s": 100}
BEAMS = "Element Forces - Beams"


def girder(book, *zones, name=GIRDER, changes=None, **options):
    forces = workbook("f.xlsx", [], **book)
    return member(forces, *zones, options=ULS | options, member=name, **STRONG | (changes or {}))


def with_case(name, factor):
    book = sheets()
    header, *rows = book["Dead"]
    more = [[row[0], name, row[2], *(factor * force for force in row[3:])] for row in rows]
    return book | {"More": [header, *more]}


@pytest.mark.parametrize("cases", [None, "ULS", "G"])
@pytest.mark.parametrize("name", ["SDL", "G2", "Pavimento"])
def test_a_load_that_the_formula_forgets_is_a_doubt(name, cases):
    row = girder(with_case(name, 0.3), cases=cases)
    assert (row.verdict, f"case {name!r}" in row.reason) == ("unverified", True)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("SDL", {"ignore": "case:SDL"}),
        ("SDL", {"combine": "ULS=1.35*G+1.35*SDL+1.5*Q"}),
        ("Mine", {"cases": "Mine"}),
        ("cLCB1", {}),
        ("SLS rare", {}),
    ],
)
def test_a_case_that_is_accounted_for_is_no_doubt(name, options):
    assert girder(with_case(name, 0.3), **options).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "w", "cases", "verdict"),
    [
        ("Mine", 1.35 * 8 + 1.5 * 4, None, "pass"),
        ("Mine", 1.35 * 8 + 1.5 * 4, "U", "pass"),
        ("Mine", 19, None, "pass"),
        ("Mine", 19, "U", "unverified"),
        ("Mine", 15, None, "unverified"),
        ("Dead", 19, None, "unverified"),
    ],
)
def test_a_case_that_reaches_the_sum_is_a_combination(name, w, cases, verdict):
    forces = pd.concat([span(6, 8, case="G"), span(6, 4, case="Q"), span(6, w, case=name)])
    options = {"combine": "U=1.35*G+1.5*Q", "cases": cases}
    assert member(forces, options=options).verdict == verdict


def test_cases_may_name_a_combination_that_is_built():
    row = girder(sheets(), cases="ULS")
    assert (row.verdict, row.utilisation) == ("pass", girder(sheets()).utilisation)


@pytest.mark.parametrize("options", [{}, {"combine": None, "cases": ["G", "Q"]}])
@pytest.mark.parametrize(
    ("sheet", "rows", "note"),
    [
        ("min", slice(19, 21), "half-envelope"),
        ("max", slice(19, 21), "half-envelope"),
        ("min", slice(19, 20), "stations-missing"),
        ("Dead", slice(20, 21), "stations-missing"),
    ],
)
def test_a_neighbour_does_not_stand_in_for_an_elements_rows(sheet, rows, note, options):
    book = sheets(components=())
    assert note not in notes(girder(book, **options))
    del book[sheet][rows]
    row = girder(book, **options)
    assert (row.verdict, note in notes(row)) == ("unverified", True)


@pytest.mark.parametrize("name", [f"{BEAMS} 2", "Frame forces", "Sheet2"])
@pytest.mark.parametrize("above", [[], [0], [0, 2]])
def test_a_sheet_that_goes_on_without_a_header_is_a_doubt(name, above):
    more = statics.etabs(span(8, 90, case="ULS2"))
    book = {BEAMS: statics.etabs(span(8, 10)), name: [*(more[n] for n in above), *more[3:]]}
    forces = workbook("f.xlsx", [], **book)
    row = member(forces)
    assert (row.verdict, "has no header" in row.reason) == ("unverified", True)
    assert member(forces, options={"ignore": f"sheet:{name}"}).verdict == "pass"


def renumbered(ids):
    """The girder with these numbers for its elements, from its left end."""
    book = sheets()
    for name in ("Bars", "Dead", "max", "min"):
        for row in book[name][1:]:
            row[0] = ids[row[0] - 1]
    return book


LAST = len(NODES) - 1


@pytest.mark.parametrize(
    ("ids", "from_left"),
    [
        ([LAST, *range(1, LAST)], True),
        ([5, 1, 2, 3, 4, *range(6, LAST + 1)], True),
        ([*range(LAST - 1, 0, -1), LAST], False),
    ],
)
def test_a_range_starts_at_the_end_nearer_its_first_element(ids, from_left):
    zone = {"from": 0, "to": 2.1, "bw": 150, "s": 400}
    mirrored = zone | {"from": 17.9, "to": 20}
    found, expected = (
        girder(renumbered(ids), zone),
        girder(sheets(), zone if from_left else mirrored),
    )
    assert found.x_m < 2.2
    assert found.utilisation == pytest.approx(expected.utilisation)
    rows = statics.stations(workbook("f.xlsx", [], **renumbered(ids)), options=ULS, member=GIRDER)
    assert (2.2 in set(rows.x_m.round(3))) == from_left  # a node near the left end only


@pytest.mark.parametrize(
    ("zones", "changes", "verdict"),
    [
        ([], {}, "pass"),
        ([{"from": 9, "to": 11, "s": 90}], {}, "pass"),
        ([{"from": 9, "to": 11.2, "s": 90}], {}, "unverified"),
        ([], {"bw": "400..450"}, "unverified"),
        ([], {"direct_support": "start"}, "unverified"),
    ],
)
def test_an_unclear_start_is_a_doubt_where_the_ends_differ(zones, changes, verdict):
    book = renumbered([*range(2, 13), 1, *range(13, LAST + 1)])
    row = girder(book, *zones, changes=changes)
    assert (row.verdict, "start-unclear" in notes(row)) == (verdict, verdict != "pass")
    assert girder(book, *zones, changes=changes, name="2+...+12+1+13+...+23").verdict == "pass"


def stated(program, forces):
    if program == "saf":
        members = [["Name", "Cross section", "Length [m]"], ["B1", "CS1", 8]]
        return workbook("f.xlsx", statics.saf(forces), StructuralCurveMember=members)
    title, header = ["TABLE:  Frame Assignments - Summary"], ["Story", "UniqueName", "Length"]
    members = [title, header, [None, None, "mm"], ["Story1", "B1", 8000]]
    return workbook("f.xlsx", statics.etabs(forces), **{"Frame Assigns - Summary": members})


@pytest.mark.parametrize(
    ("program", "start", "end", "verdict"),
    [
        ("saf", 0, 8, "pass"),
        ("saf", 0, 7.5, "unverified"),
        ("saf", 0.5, 8, "unverified"),
        ("etabs", 0.5, 7.5, "pass"),
        ("etabs", 0.5, 6, "unverified"),
        ("etabs", 2, 7.5, "unverified"),
    ],
)
def test_stations_must_cover_the_length_that_the_workbook_states(program, start, end, verdict):
    forces = stated(program, span(8, 10, stations=np.arange(start, end + 0.1, 0.5)))
    row = member(forces)
    assert (row.verdict, "stations-missing" in notes(row)) == (verdict, verdict != "pass")
    assert member(forces, length=end - start).verdict == "pass"


def test_the_envelope_of_a_moving_load_shows_its_spans():
    def spans(count, length):
        places = np.linspace(0, length, 9)
        one = envelope(*(span(length, 0, [(x, 20)], stations=places) for x in places[1:] - 0.01))
        one.loc[one.envelope == "max", "V_Ed"] = one.V_Ed.clip(lower=0.1)
        return pd.concat(one.assign(x=one.x + n * length) for n in range(count))

    assert member(spans(10, 8)).status == "pass"
    assert "over 100 depths" in member(spans(1, 80)).message


@pytest.mark.parametrize(("w", "V"), [(10, 40), (12, 48)])
def test_design_forces_are_combinations(w, V):
    rows = statics.etabs(span(8, w, case="DCon1"))
    rows[1][3] = "Combo"
    design = [["TABLE:  Design Forces - Beams"], *(row[:4] + row[6:] for row in rows[1:])]
    book = {"Design Forces - Beams": design, BEAMS: statics.etabs(span(8, 10))}
    row = member(workbook("f.xlsx", [], **book))
    assert (row.verdict, abs(row.V_Ed_kN)) == ("pass", pytest.approx(V, abs=0.01))


@pytest.mark.parametrize(
    ("header", "verdict"),
    [
        ("Node|Load|FX (kN)|FY (kN)|FZ (kN)|MX (kN*m)|MY (kN*m)|MZ (kN*m)", "pass"),
        ("Node|Load|DX (m)|DY (m)|DZ (m)|RX ([rad])|RY ([rad])|RZ ([rad])", "pass"),
        ("ID|Name|Area (m^2)|Iyy (m^4)", "pass"),
        ("Elem|Load|Force-I (kN)|Force-J (kN)", "pass"),
        ("Elem|Load|Extra-I (kN)|Extra-J (kN)", "unverified"),
    ],
)
def test_the_other_tables_of_midas_are_known_by_their_headers(header, verdict):
    header = header.split("|")
    other = [header, [101, "G", *[120.5] * (len(header) - 2)]]
    assert girder(sheets() | {"Other": other}).verdict == verdict


def test_a_member_that_is_set_aside_raises_no_doubt_on_the_others():
    book = sheets()
    for case in ("G", "ULS pier"):
        book["Dead"] += [[50, case, part, -500, 0, 0, 0, 0, 0] for part in ("I[60]", "J[61]")]
    assert girder(book, ignore="member:50").verdict == "pass"


def test_a_member_of_the_schedule_keeps_its_doubts_though_it_is_ignored():
    assert girder(with_case("SDL", 0.3), ignore="member:*").verdict == "unverified"


def test_a_combination_with_several_keys_gives_a_sum_for_each():
    keyed = [span(8, w).assign(key=f"{w / 10}*G") for w in (10, 13.5)]
    forces = saf(pd.concat([*keyed, span(8, 2, case="W").assign(kind="LinStatic")]))
    row = member(forces, options={"combine": "U2=ULS+1.5*W"})
    assert (row.case, abs(row.V_Ed_kN)) == ("U2 with ULS [1.35*G]", pytest.approx(4 * 16.5))
    assert shearcli.check(statics.schedule(), forces=forces, combine="U2=ULS+W", cases="U2").passed
