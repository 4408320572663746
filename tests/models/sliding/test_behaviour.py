"""Properties that hold whatever the beam, the guards, and the refusals."""

from dataclasses import replace

import numpy as np
import pytest

from shearcli.models import glossary
from shearcli.models.registry import get_model
from shearcli.models.sliding import analytical, numerical, roots
from shearcli.models.sliding.crack import Scan
from tests.arrays import DESIGN, MEAN, codes, run
from tests.models.sliding.beams import BEAM, BOTH, CASES, EYE, PLAIN, STIRRUPS, random_beams

AS_PUBLISHED = replace(MEAN, guards=False)
both = pytest.mark.parametrize("model", BOTH)


def resistance(model, basis=MEAN, **values):
    return run(model, basis, **values)["V_Rd"]


def reasons(out):
    return " ".join(flag.text for flag, _ in out.of_kind("invalid", "not-applicable"))


@pytest.mark.parametrize(("model", "size"), [("sliding", 3000), ("sliding-numerical", 24)])
@pytest.mark.slow
def test_random_rows_get_a_positive_number_or_a_reason(model, size):
    out = run(model, **random_beams(size))
    V = out["V_Rd"]
    assert (np.isnan(V) == out.refused).all()
    assert out.refused.mean() < 0.1
    assert not out.where("not-applicable", "no-convergence").any()
    assert (np.isfinite(V) & (V > 0) & (out["V_Rd,max"] >= V))[~out.refused].all()
    assert codes(out, "note") <= set(glossary.notes([get_model(model)]))
    assert codes(out, "governing") <= set(glossary.mechanisms([get_model(model)]))


@both
@pytest.mark.slow
def test_a_row_does_not_depend_on_the_others(model, monkeypatch):
    beams = BEAM | EYE | STIRRUPS
    beams |= {"s": [40, 150, 300], "fy": [400, 2000, 900], "b_tens": [400, np.nan, 300]}
    together = resistance(model, **beams)
    for form in (analytical, numerical):
        monkeypatch.setattr(form, "BLOCK", 1)
    assert resistance(model, **beams) == pytest.approx(together, rel=1e-9)


@both
@pytest.mark.parametrize(
    ("beam", "name", "low", "high"),
    [
        (BEAM, "fy", 350, 800),  # the bars yield, and flexure takes over
        (BEAM | {"b": 380}, "hf", 100, 230),  # the neutral axis leaves the web
        (BEAM | STIRRUPS, "a", 900, 1500),  # through a/d = 2.5; stirrups enter the crack
        (CASES["yielded stirrups"], "fyw", 150, 400),
    ],
)
@pytest.mark.slow
def test_no_jumps(model, beam, name, low, high):
    V = resistance(model, **beam | {name: np.geomspace(low, high, 41)})
    assert np.abs(np.diff(np.log(V))).max() < 0.02


@both
def test_a_vanishing_flange_stirrup_or_fibre_changes_nothing(model):
    vanishing = {"b": 250.01, "hf": 100, "b_tens": 250.01, "h_tens": 100, "sigma_tu": 1e-5}
    V = resistance(model, **PLAIN | vanishing | STIRRUPS | {"Asw": 1e-3})
    assert pytest.approx(resistance(model, **PLAIN), rel=1e-3) == V


@both
@pytest.mark.slow
def test_fibres_and_stirrups_help(model):
    assert (np.diff(resistance(model, **PLAIN, sigma_tu=[0, 0.3, 1, 2, 3])) > 0).all()
    assert (np.diff(resistance(model, **BEAM | STIRRUPS | {"Asw": [0, 50, 100, 300]})) > 0).all()


@both
def test_the_design_value_is_the_result_over_gamma_v(model):
    out = run(model, DESIGN, **BEAM | STIRRUPS)
    assert 1.4 * out["V_Rd"] == pytest.approx(resistance(model, **BEAM | STIRRUPS))
    assert out["V_chord"] + out["V_fibres"] + out["V_stirrups"] == pytest.approx(out["V_Rd"])
    assert out["V_cu"] + out["V_su"] == pytest.approx(out["V_Rd"])
    assert "uncalibrated" in codes(out, "note")


def test_flexure_agrees_with_the_rectangular_stress_block():
    out = run("sliding-numerical", MEAN, **PLAIN | {"a": 12000, "fy": 400, "As": [600, 1250]})
    assert codes(out, "governing") == {"flexure"}
    assert out["V_Rd"] == pytest.approx(out["V_flexure"], rel=0.01)


def test_a_finer_sweep_finds_no_weaker_crack(monkeypatch):
    beams = BEAM | STIRRUPS | {"sigma_tu": [0.3, 1, 2.5], "fy": [500, 700, 2000]}
    V = resistance("sliding-numerical", **beams)
    monkeypatch.setattr(numerical, "ANGLES", 60)
    assert resistance("sliding-numerical", **beams) == pytest.approx(V, rel=2e-3)


def test_sliding_just_after_the_bars_yield_is_not_stepped_over(monkeypatch):
    """The stirrups of this beam would relieve the sliding plane again, and carry 40 % more."""
    beam = {"bw": 130.62, "d": 277.01, "h": 344.64, "a": 2310.54, "fc": 83.62, "As": 853.23}
    beam |= {"fy": 432.96, "b": 210.66, "hf": 40.02, "Asw": 56.84, "s": 46.15, "fyw": 393.94}
    out = run("sliding", AS_PUBLISHED, **beam)
    assert codes(out, "governing") == {"sliding"}
    monkeypatch.setattr(analytical.LinearCrack, "after_yield", Scan(100, 1.03))
    assert out["V_Rd"] == pytest.approx(run("sliding", AS_PUBLISHED, **beam)["V_Rd"], rel=1e-5)


@both
@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"b": 2000, "hf": 100}, "flange-width-capped"),
        ({"b_tens": 900, "h_tens": 80}, "flange-width-capped"),
        ({"sigma_tu": 5}, "fibre-stress-capped"),
    ],
)
@pytest.mark.slow
def test_a_guard_lowers_the_result_and_says_so(model, change, note):
    guarded, bare = (run(model, basis, **BEAM | change) for basis in (MEAN, AS_PUBLISHED))
    assert guarded["V_Rd"] < bare["V_Rd"]
    assert note in codes(guarded, "note") - codes(bare, "note")


@both
def test_stirrups_that_the_crack_passes_between_carry_nothing(model):
    V = resistance(model, **BEAM | STIRRUPS | {"Asw": 400, "s": 750})
    assert pytest.approx(resistance(model, **BEAM)) == V


def test_a_thin_web_crushes():
    beam = BEAM | {"bw": 40, "b": 600, "hf": 280, "b_tens": 400, "h_tens": 200, "As": 3000}
    out = run("sliding", MEAN, **beam)
    assert codes(out, "governing") == {"strut-crushing"}
    assert out["V_Rd"] == run("loa-2", MEAN, **beam)["V_Rd,max"]


@both
def test_each_assumption_is_noted_until_its_column_is_given(model):
    given = {"cohesion": 4, "friction": 1.1, "tau_max": 16, "bond_slip": 1, "bond_exponent": 0.4}
    given |= {"bar_diameter": 16, "A_ct": 30000, "stirrup_diameter": 8}
    rows = np.arange(len(given) + 1)
    columns = {name: np.where(rows == i, np.nan, v) for i, (name, v) in enumerate(given.items())}
    out = run(model, MEAN, **BEAM | STIRRUPS | columns)
    assumed = out.where("note", *(code for code in codes(out, "note") if "assumed" in code))
    assert assumed.tolist() == [True] * len(given) + [False]
    assert len(set(out["V_Rd"])) == len(rows)


def test_fibres_are_counted_only_where_they_give_a_stress():
    lengths = {"lf": [50, np.nan], "df": [0.8, np.nan]}
    out = run("sliding", MEAN, **PLAIN | STIRRUPS, Vf=0.75, fR3=3, **lengths)
    assert out.where("extension", "sfrc").tolist() == [True, False]
    assert out.where("note", "fibres-assumed").tolist() == [True, False]
    assert out.where("note", "fibres-ignored").tolist() == [False, True]
    assert out["V_Rd"][1] == pytest.approx(resistance("sliding", **PLAIN | STIRRUPS))


@pytest.mark.parametrize("change", [{"h": 800, "d": 740, "a": 2400}, {"a": 1000}, {"sigma_tu": 0}])
def test_weak_evidence(change):
    assert "weak-evidence" not in codes(run("sliding", **BEAM), "note")
    assert "weak-evidence" in codes(run("sliding", **BEAM | change), "note")


@both
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"h": np.nan}, "give h"),
        ({"fy": np.nan}, "give fy"),
        ({"cohesion": 15}, "give friction"),
        ({"S_cr": 800}, "crack spacing"),
        ({"S_cr": 2000, "a": 500}, "crack spacing"),
        ({"h": 2300, "d": 2200, "a": 7000, "As": 6000}, "cover d up to"),
        ({"h": 1500, "d": 60, "a": 6000, "S_cr": 100}, "below the tension bars"),
        ({"N_Ed": -50}, "axial tension"),
        ({"P": 300, "Ap": 300, "dp": 450}, "prestress"),
        ({"loss_As": 10}, "corrosion"),
        ({"cycles": 1e6}, "fatigue"),
        (STIRRUPS | {"alpha": 45}, "inclined"),
    ],
)
def test_refusals(model, change, reason):
    out = run(model, **BEAM | change)
    assert reason in reasons(out)
    assert np.isnan(out["V_Rd"])


@both
def test_a_row_that_does_not_converge_gives_no_number(model, monkeypatch):
    monkeypatch.setattr(roots, "MOST_STEPS", 2)
    out = run(model, **BEAM)
    assert codes(out, "not-applicable") == {"no-convergence"}
    assert np.isnan(out["V_Rd"])
    assert not codes(out, "governing")


@both
def test_a_solution_out_of_balance_gives_no_number(model, monkeypatch):
    monkeypatch.setattr(roots, "TOLERANCE", 0.1)
    assert codes(run(model, **BEAM), "not-applicable") == {"no-convergence"}
