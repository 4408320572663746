"""EN 1992-1-1:2004 on published examples, and its national annexes."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import shearcli
from shearcli.beams.annex import PARAMETERS
from shearcli.read.annexes.annex_file import built_in, read_annex
from tests.arrays import DESIGN, run
from tests.files import STIRRUPS, assess_one, csv_of, frame, notes, write
from tests.models.codes.beams import SLAB, kN
from tests.models.codes.test_random import beams
from tests.sheets import check_sheet

GERMAN = {"model": "ec2-2004", "annex": "de", "detail": True}


def under(annex, **row):
    return assess_one(GERMAN | {"annex": annex}, **row)


def required(annex=None, **row):
    table = frame({"a": None, "h": None, "fyw": 500} | row)
    return shearcli.design(table, model="ec2-2004", annex=annex).Asw_s_required_mm2_per_m[0]


@pytest.mark.parametrize(
    ("row", "printed"),
    [
        ({"bw": 220, "d": 800, "fck": 25, "As": 1608, "V_Ed": 222.62}, 1e4 / 35.11),  # Roux
        ({"bw": 300, "d": 392, "fck": 30, "As": 600, "V_Ed": 164.5}, 429),  # Concrete Centre, 4.1.6
    ],
)
def test_published_stirrups(row, printed):
    assert required(**row) == pytest.approx(printed, rel=2e-3)


def test_published_resistances():
    slab = {"bw": 1000, "d": 360, "fck": 35, "As": 1848}  # the JRC's bridge deck
    assert kN("ec2-2004", slab) == pytest.approx(198, rel=3e-3)
    # The European Concrete Platform's Example 6.5, as XC has it.
    inclined = {"bw": 150, "d": 750, "fck": 30, "Asw": 157.08, "s": 150, "fyw": 450, "alpha": 45}
    assert kN("ec2-2004", inclined) == pytest.approx(608.9, rel=3e-3)


def test_a_load_near_the_support_after_roux():
    """a_v = 3 m, so β = 0.811. For the reduced 3527 kN he finds one cm² every 2.78 cm."""
    beam = {"bw": 750, "h": 2050, "d": 1850, "fck": 25, "As": 10452, "a": 3000}
    outcome = run("ec2-2004", **beam, Asw_s=1e4 / 2.78, fyw=500)
    assert outcome["V_Rd,a"] * outcome["β"] == pytest.approx(3527e3, rel=3e-3)
    assert outcome["V_lim"] == pytest.approx(6256e3, rel=3e-3)


def test_inclined_stirrups_of_2023_after_blueprints():
    """Eq. 8.59. Axial tension of five times the shear holds the struts at cot θ = 2."""
    rho, fywd, alpha, cot, printed = 0.002, 435, 60, 2, 1.941884
    beam = {"bw": 300, "h": 600, "d": 550, "fck": 40, "As": 6000, "rho_w": 100 * rho, "a": 2000}
    V = printed * 300 * 495 / 1000
    found = run("ec2-2023", **beam, fyw=1.15 * fywd, alpha=alpha, N_Ed=-5 * V)
    assert (found["cotθ"][0], found["V_Rd"][0]) == pytest.approx((cot, 1000 * V), rel=1e-5)


def test_the_flattest_struts_of_2023_under_compression():
    """1 MPa gives 2.5 + 1/6 in the draft for structuralcodes."""
    beam = {"bw": 200, "h": 500, "d": 400, "fck": 40, "As": 400, "fy": 500, "a": 2000}
    assert run("ec2-2023", **beam | STIRRUPS, N_Ed=100)["cotθ_min"] == pytest.approx(2.5 + 1 / 6)


def test_the_struts_of_sofistik_dce_en6():
    row = under("de", h=500, d=450, cover_comp=36, Asw=1500, s=100, fyw=500)
    assert (row.z_mm, row.f_cd_MPa, row.cot_theta) == pytest.approx((384, 17, 1))
    assert row.V_Rd_kN == pytest.approx(734.4)


@pytest.mark.slow
def test_a_german_beam():
    beam = {"As": 1257, "cover_comp": 35, "V_Ed": 250}
    assert under("de", **beam).V_Rd_kN == pytest.approx(75.061, rel=1e-4)
    assert required("de", **beam) == pytest.approx(559.17, rel=1e-4)
    row = under("de", **beam, Asw_s=559.17, fyw=500)
    found = row.z_mm, row.cot_theta, row.V_Rd_max_kN, row.V_Rd_kN
    assert found == pytest.approx((485, 2.1202, 715.75, 250), rel=1e-4)
    assert under("de-bridges", **beam, Asw_s=559.17, fyw=500).cot_theta == 1.75
    assert under("de", bw=400, h=1000, d=950, a=4000, As=3000).V_Rd_kN == pytest.approx(
        159.20, rel=1e-4
    )


def test_an_unknown_cover_is_on_the_safe_side():
    assumed, given = (under("de", **STIRRUPS, cover_comp=c) for c in (None, 38))
    assert (assumed.V_Rd_kN < given.V_Rd_kN, "cover-assumed" in notes(assumed)) == (True, True)


def test_the_uk():
    assert under("uk", fck=80).V_Rd_kN == under(None, fck=50).V_Rd_kN
    pulled = STIRRUPS | {"N_Ed": -100}
    assert under("uk", **pulled).V_su_kN == pytest.approx(under(None, **pulled).V_su_kN / 2)
    uk, plain = (under(annex, **STIRRUPS, fy=500, M_Ed=10, V_Ed=10) for annex in ("uk", None))
    assert (uk.V_Rd_max_kN == plain.V_Rd_max_kN, uk.M_Rd_kNm < plain.M_Rd_kNm) == (True, True)


def test_france():
    slab = {"bw": 1000, "h": 400, "d": 360, "fck": 35, "As": 400}
    beam, plain = (under(annex, **slab).V_Rd_kN for annex in ("fr", None))
    assert beam / plain == pytest.approx(0.053 / 1.5 / 0.035)
    assert under("fr", **slab, redistribution="yes").V_Rd_kN == pytest.approx(482.8, rel=1e-3)
    assert under(None, **slab, redistribution="yes").V_Rd_kN == plain


@pytest.mark.slow
def test_an_annex_of_the_recommended_values_changes_nothing(tmp_path):
    same = {
        n: p.recommended
        for n, p in PARAMETERS.items()
        if p.recommended not in (*PARAMETERS, "none")
    }
    (file := tmp_path / "same.yaml").write_text("".join(f"{n}: {v}\n" for n, v in same.items()))
    plain, own = (
        run("ec2-2004", replace(DESIGN, annex=a), **beams()) for a in (None, read_annex(str(file)))
    )
    assert own["V_Rd"] == pytest.approx(plain["V_Rd"], nan_ok=True)


@pytest.mark.parametrize("name", built_in())
@pytest.mark.slow
def test_every_beam_has_a_number_and_a_sheet_that_adds_up(name):
    basis = replace(DESIGN, annex=read_annex(name))
    outcome = run("ec2-2004", basis, **beams())
    assert not any("finds no" in flag.text for flag, _ in outcome.of_kind("not-applicable"))
    for row in np.flatnonzero(~outcome.refused)[:25]:
        alone = run("ec2-2004", basis, traced=True, **{n: v[row] for n, v in beams().items()})
        assert alone["V_Rd"][0] == pytest.approx(outcome["V_Rd"][row])
        assert "V_Rd" in check_sheet(alone)


def test_the_report_names_the_annex_and_what_it_changed(shear):
    write("own.yaml", "title: <b>Owner</b>\nbased_on: uk\ngamma_c: 1.45\n")
    page = shear("report", csv_of("in.csv"), "--model", "ec2-2004", "--annex", "own.yaml").out
    for words in ("&lt;b&gt;Owner", "gamma_c = 1.45, in place of 1.5", "f_ck_max = 50", "γc=1.45"):
        assert words in page
    assert "<b>Owner" not in page
    assert "γc=1.6" in shear("check", "in.csv", "--annex", "own.yaml", "--gamma-c", "1.6").err


def test_a_model_that_has_no_annex_says_so():
    row = assess_one({"annex": "de"})
    assert (row.V_Rd_kN, notes(row)) == (assess_one().V_Rd_kN, {"annex-not-used"})
    slab = SLAB | {"bw": None, "As": None}
    assert assess_one({"annex": "de", "model": "punching-ec2"}, **slab).status == "not-applicable"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("alpha_c: 0.85", "Did you mean alpha_c"),
        ("C_Rd_c: 0.18", "comes to 0.18"),
        ("alpha_cc: 85", "outside 0.6 to 1"),
        ("alpha_cc: 0,85", "decimal point"),
        ("alpha_cc: f_ck/35", "plain number"),
        ("alpha_cc:", "give a number"),
        ("nu: fck/60", "use only f_ck"),
        ("nu: f_ck.real", "formula with"),
        ("nu: open('x')", "formula with"),
        ("nu: 9^9^9^9", "comes to inf"),
        ("nu: 1/0", "comes to inf"),
        ("nu: a\nwhere: {a: b, b: a}", "must stand above"),
        ("nu: 0.5\nwhere: {d: 1}", "has a meaning already"),
        ("nu: 0.5\nbased_on: at", "give de or"),
        ("- 1", "must hold parameters"),
    ],
)
@pytest.mark.slow
def test_a_wrong_file_stops_the_run(shear, text, words):
    Path("own.yaml").write_text(text)
    result = shear("assess", csv_of("in.csv"), "--annex", "own.yaml")
    assert (result.status, words in " ".join(result.err.split())) == (2, True), result.err
