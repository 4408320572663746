"""A beam that fails in bending fails in every command and output, and each says so."""

from pathlib import Path

import pytest

import shearcli
from tests.files import STIRRUPS, assess_one, csv_of, frame, notes

# By hand: T = 2400 × 435 = 1043 kN, block 174 mm deep, M_Rd = 1043 × 0.463 = 483 kNm.
SOUND = STIRRUPS | {"fy": 500, "V_Ed": 100, "M_Ed": 480}
BENDS = SOUND | {"M_Ed": 600}
TIE = {"fy": 500, "As": 800, "a": 700, "V_Ed": 260, "Asw": 400, "s": 100, "fyw": 500}
DRAPED = TIE | {"P": 100, "Ap": 100, "dp": 500, "fp": 1600, "V_p": 30, "V_Ed": 420}


@pytest.mark.parametrize(
    ("change", "status", "failed"),
    [
        (SOUND, "pass", None),
        (BENDS, "fail", "bending"),
        (BENDS | {"M_Ed": -600}, "fail", "bending"),
        (BENDS | {"V_Ed": None}, "fail", "bending"),
        (BENDS | {"a": None}, "fail", "bending"),
        (BENDS | {"V_Ed": 900}, "fail", "bending;shear"),
        (SOUND | {"V_Ed": 900}, "fail", "shear"),
        (SOUND | {"loss_As": 10}, "fail", "bending"),
        (BENDS | {"fy": None}, "pass", None),  # nothing proves it
        (SOUND | {"M_Ed": 500, "As_comp": 1200, "d_comp": 50}, "pass", None),
        (SOUND | {"M_Ed": 520, "b": 1500, "hf": 150}, "pass", None),
        (SOUND | {"M_Ed": -520, "b": 1500, "hf": 150}, "fail", "bending"),
        (TIE | {"M_Ed": 20}, "fail", "bending"),
        (SOUND | {"a": 6000}, "pass", None),  # a slender beam may have more bars at its peak
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_verdict(change, status, failed):
    row = assess_one(**change).fillna("")
    assert (row.status, row.failed_checks or None) == (status, failed)
    assert ("bending-fails" in notes(row)) == ("bending" in row.failed_checks)
    old = assess_one({"shear_only": True}, **change)
    assert (old.status == "fail") == (old.utilisation > 1)
    assert old.V_Rd_kN == row.V_Rd_kN


def test_the_tie_of_a_short_span_fails_without_a_moment():
    row = assess_one(**TIE)
    assert row.V_flexure_kN < 260 < row.V_Rd_kN
    assert (row.status, "bending-fails" in notes(row)) == ("fail", True)


@pytest.mark.parametrize("beam", [BENDS, TIE], ids=["moment", "tie"])
@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("assess", 0, "1 fail (1 in bending)"),
        ("assess --format table", 0, "fail bending 1."),
        ("assess --loa auto --format jsonl", 0, '"status":"fail"'),
        ("check", 1, "fails in bending, utilisation 1."),
        ("check --format github", 1, "fails in bending"),
        ("check --format csv", 1, ",bending,"),
        ("explain B1", 0, "FAIL. Fails in bending"),
        ("report", 0, "1 of 1 beams fails: 1 in bending"),
        ("compare --models loa-2,aci-318-19", 0, ",fail,"),
        ("design", 3, "fails in bending"),
        ("reliability --target-beta 0.5", 0, ",fail,"),
    ],
)
@pytest.mark.slow
def test_every_command(shear, beam, command, status, words):
    name, *options = command.split()
    result = shear(name, csv_of("in.csv", beam), *options)
    assert (result.status, words in " ".join((result.out + result.err).split())) == (status, True)
    old = shear(name, "in.csv", *options, "--shear-only")
    assert (old.status, words in " ".join((old.out + old.err).split())) == (0, False)


def test_junit_names_the_check(shear):
    shear("check", csv_of("in.csv", BENDS), "--junit", "j.xml")
    assert '<failure message="in.csv, row 2: fails in bending' in Path("j.xml").read_text()


@pytest.mark.parametrize(("beam", "load"), [(BENDS, "M_Ed"), (TIE, "V_Ed"), (DRAPED, "V_Ed")])
@pytest.mark.slow
def test_a_known_failure_in_bending_may_not_worsen(shear, beam, load):
    shear("assess", csv_of("in.csv", beam), "-o", "known.csv")
    assert shear("check", "in.csv", "--known", "known.csv").status == 0
    worse = shear("check", csv_of("in.csv", beam | {load: beam[load] + 1}), "--known", "known.csv")
    assert (worse.status, "WORSENED" in worse.out) == (1, True)


def test_a_known_failure_in_shear_does_not_excuse_one_in_bending(shear):
    shear("assess", csv_of("in.csv", SOUND | {"V_Ed": 900}), "-o", "known.csv")
    assert shear("check", csv_of("in.csv", BENDS | {"V_Ed": 900}), "--known", "known.csv").status


def test_a_stricter_limit_is_for_shear_and_a_looser_one_for_bending_too(shear):
    assert shear("check", csv_of("in.csv", SOUND), "--max-utilisation", "0.9").status == 0
    assert shear("check", csv_of("in.csv", BENDS), "--max-utilisation", "1.2").status == 1
    assert shear("check", "in.csv", "--max-utilisation", "1.3").status == 0


def test_a_failure_in_bending_ranks_among_the_worst(shear):
    frame(*[SOUND | {"V_Ed": 200}] * 50, BENDS | {"id": "bends"}).to_csv("in.csv", index=False)
    assert "bends" in shear("assess", "in.csv", "--format", "table").out.split("B1")[0]
    assert "in bends." in shear("report", "in.csv", "--worst", "1").out


def test_a_column_of_the_users_keeps_its_name():
    table = shearcli.assess(frame(BENDS | {"M_Rd_kNm": 1}))
    assert (table.M_Rd_kNm[0], table.result_M_Rd_kNm[0]) == ("1", pytest.approx(483, abs=1))
