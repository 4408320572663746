import numpy as np
import pandas as pd
import pystra
import pytest
from scipy import stats

import shearcli
from shearcli.commands.reliability import normal, solvers
from tests.arrays import MEAN, run
from tests.files import BEAM, BRIDGES, GIRDER, STIRRUPS, frame, notes
from tests.random_beams import random_beams

FIXED = {"cov_fc": 0, "bias_fc": 1, "sd_d": 0, "sd_bw": 0}


def beta_of(options=None, **change):
    return shearcli.reliability(frame(change), **options or {}).iloc[0]


def resistance(fc, d, bw, fyw):
    """The mean resistance of BEAM with STIRRUPS, in kN."""
    return (
        run("loa-2", MEAN, bw=bw, d=d, a=2200, fcm=fc, As=2400, **STIRRUPS | {"fyw": fyw})["V_Rd"]
        / 1000
    )


@pytest.mark.parametrize("load", [40, 90, 250])
def test_a_lognormal_resistance_in_closed_form(load):
    # Without stirrups and above the minimum, only the model factor is left to vary.
    mean = 1.16 * shearcli.assess(frame(), basis="mean").V_Rd_kN[0]
    zeta = np.sqrt(np.log(1 + 0.18**2))
    chance = stats.lognorm(zeta, scale=mean * np.exp(-(zeta**2) / 2)).cdf(load)
    row = beta_of(**FIXED, V_Ed=load)
    assert row.beta == pytest.approx(-stats.norm.ppf(chance) / 0.8, abs=1e-3)
    assert row.beta_sampling == pytest.approx(row.beta, abs=1e-3)
    assert row.Pf == pytest.approx(stats.norm.cdf(-row.beta), rel=1e-4)
    assert (row.alpha_model, "resistance-side" in notes(row)) == (1, True)


@pytest.mark.slow
def test_against_crude_monte_carlo():
    rng, size = np.random.default_rng(1), 400_000

    def lognormal(mean, cov):
        return mean / np.sqrt(1 + cov**2) * rng.lognormal(0, np.sqrt(np.log(1 + cov**2)), size)

    scale = 0.2 * 0.8 * 110 * np.sqrt(6) / np.pi
    load = rng.normal(120, 12, size) + rng.gumbel(0.8 * 110 - 0.5772 * scale, scale, size)
    sizes = rng.normal(550, 10, size), rng.normal(300, 5.8, size)
    strength = lognormal(1.14, 0.142) * resistance(
        lognormal(0.95 * 38, 0.156), *sizes, rng.normal(560, 30, size)
    )
    expected = -stats.norm.ppf((strength < load).mean())
    row = beta_of({"samples": 20_000}, **STIRRUPS, V_G=120, V_Q=110)
    assert row.beta_sampling == pytest.approx(expected, abs=0.02)
    assert row.beta_form == pytest.approx(expected, abs=0.08)


def test_against_pystra():
    model = pystra.StochasticModel()
    for variable in (
        pystra.Lognormal("model", 1.14, 1.14 * 0.142),
        pystra.Lognormal("fc", 0.95 * 38, 0.95 * 38 * 0.156),
        pystra.Normal("fyw", 560, 30),
        pystra.Normal("d", 550, 10),
        pystra.Normal("bw", 300, 5.8),
        pystra.Normal("G", 90, 9),
        pystra.Gumbel("Q", 56, 11.2),
    ):
        model.addVariable(variable)

    def margin(model, fc, fyw, d, bw, G, Q):
        return model * resistance(*map(np.ravel, (fc, d, bw, fyw))) - G - Q

    form = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(margin))
    form.run()
    row = beta_of(**STIRRUPS, V_G=90, V_Q=70)
    assert row.beta_form == pytest.approx(form.getBeta(), abs=2e-3)
    alphas = [row[f"alpha_{name}"] for name in ("model", "fc", "fyw", "d", "bw", "G", "Q")]
    assert alphas == pytest.approx(list(-form.getAlpha().ravel()), abs=5e-3)


def test_a_row_where_form_does_not_converge_is_sampled_and_says_so(monkeypatch):
    expected = beta_of(**STIRRUPS, V_G=90, V_Q=70)
    monkeypatch.setattr(solvers, "ITERATIONS", 1)
    row = beta_of({"samples": 0}, **STIRRUPS, V_G=90, V_Q=70)
    assert (row.method, "sampled" in notes(row), np.isnan(row.beta_form)) == (
        "sampling",
        True,
        True,
    )
    assert row.beta == pytest.approx(expected.beta_sampling, abs=4 * expected.beta_sampling_error)


def test_sampling_finds_the_cliff_that_form_cannot_see():
    """Once their yield strength falls below the minimum, mc2010 counts no stirrups."""
    scatter = {"bias_model": 1.2, "cov_model": 15, "cov_fyw": 12, "Asw": 120}
    row = beta_of({"model": "mc2010"}, **STIRRUPS | scatter, V_Ed=150)
    assert row.method == "sampling"
    assert row.beta < row.beta_form - 0.1


def test_form_alone_never_passes_a_beam_that_sampling_fails():
    row = beta_of(V_G=40, V_Q=30)
    assert row.beta_sampling < row.beta_form
    assert beta_of({"target_beta": row.beta_form - 0.005}, V_G=40, V_Q=30).status == "fail"


@pytest.mark.slow
def test_the_same_beam_gets_the_same_answer_anywhere(monkeypatch):
    beams = random_beams(120, seed=2)
    whole = shearcli.reliability(beams)
    monkeypatch.setenv("SHEAR_CHUNK_ROWS", "17")
    pd.testing.assert_frame_equal(shearcli.reliability(beams), whole)
    done = whole.beta.notna()
    assert done.sum() > 30
    assert list((whole.filter(regex="^alpha_")[done] ** 2).sum(axis=1)) == pytest.approx(
        [1] * done.sum(), abs=1e-4
    )


@pytest.mark.slow
def test_site_data_count(shear):
    plain = beta_of(V_Ed=90).beta
    assert beta_of(V_Ed=90, fcm=45, cov_fc=8).beta > plain
    assert beta_of({"set": {"cov_model": 30}}, V_Ed=90).beta < plain
    assert beta_of(
        V_Ed=90, As=None, rho_l=2400 / 1650, a=None, a_d=4, bw=None, b=300
    ).beta == pytest.approx(plain)
    assert beta_of(V_Ed=90, loss_As=20).alpha_loss < 0
    assert shear("reliability", BRIDGES, "--loa", "auto").table.model[0] == "loa-3"


def test_with_no_published_scatter_the_user_must_give_one():
    strips = {"Asw_ext": 60, "s_ext": 200, "f_ext": 300, "V_Ed": 100}
    row = beta_of(**strips)
    assert (row.status, "cov_model" in row.message) == ("not-applicable", True)
    assert beta_of(**strips, bias_model=1.1, cov_model=20).beta > 0


@pytest.mark.parametrize("change", [{}, {"V_G": 50}, {"V_Ed": 0}])
def test_no_load_no_verdict(change):
    assert beta_of(**change).status in ("invalid", "not-applicable")


@pytest.mark.parametrize("loads", [{}, {"V_G": 2, "V_Q": 1}], ids=str)
@pytest.mark.slow
def test_beams_loaded_at_the_calibrated_factor_reach_the_target(loads):
    beams = pd.DataFrame([BEAM | loads | {"fck": f, "d": d} for f in (25, 40) for d in (300, 550)])
    table = shearcli.calibrate(beams, samples=0).set_index("model")
    assert list(table.index) == ["loa-0", "loa-1", "loa-2", "loa-3"]
    assert table.gamma_v["loa-3"] > table.gamma_v["loa-2"]
    design = shearcli.assess(beams, loa="III", gamma_v=table.gamma_v["loa-3"]).V_Rd_kN
    share = {name: value * design / (1.35 * 2 + 1.5 * 1) for name, value in loads.items()}
    betas = shearcli.reliability(beams.assign(V_Ed=design, **share), loa="III", samples=0).beta
    assert betas.mean() == pytest.approx(3.8, abs=0.005)
    assert betas.min() == pytest.approx(table.beta_min_after["loa-3"], abs=0.005)


def test_calibrate_says_when_no_factor_reaches_the_target(shear):
    frame({"Asw": 452, "s": 100, "fyw": 500}).to_csv("in.csv", index=False)
    row = shear("calibrate", "in.csv", "--loa", "II", "--target-beta", "7.5").table.iloc[0]
    assert (np.isnan(row.gamma_v), "gives a mean β of" in row.message) == (True, True)
    assert "before" in shear("calibrate", "in.csv", "--format", "table").out


@pytest.mark.parametrize(
    ("flange", "bias"),
    [
        ({"b_tens": 900, "h_tens": 100}, 1.09),
        ({"b": 301, "hf": 10}, 1.09),
        ({"b": 900, "hf": 150}, 1.21),
    ],
)
def test_only_a_real_compression_flange_gets_the_scatter_of_t_beams(flange, bias):
    assert beta_of({"loa": "III"}, **STIRRUPS, **flange, V_Ed=200).model_bias == bias


def test_a_row_that_changes_level_is_sampled_at_that_level():
    girder = GIRDER | STIRRUPS | {"P": 3600, "V_Ed": 400}
    low = beta_of({"loa": "I"}, **girder)
    assert (low.model, low.beta) == ("loa-2", beta_of(**girder).beta)


@pytest.mark.parametrize("typed", [{"fct": 2.8965}, {"fct": 3.3908}, {"Ec": 31_939}], ids=str)
@pytest.mark.slow
def test_a_typed_tensile_strength_or_modulus_varies_with_the_strength(typed):
    site = {"cov_fc": 30, "V_Ed": 83}
    assert beta_of(**site, **typed).beta == pytest.approx(beta_of(**site).beta, abs=0.002)
    assert beta_of(**site, fct=2.5).beta < beta_of(**site).beta < beta_of(**site, fct=3.8).beta


@pytest.mark.parametrize(
    ("change", "bias", "cov"),
    [
        ({"fck": 60}, 1.16, 18),
        ({"fck": 70}, 1.01, 18),
        ({"N_Ed": 300}, 1.00, 33),
        ({"N_Ed": 300, "a": 900}, 1.04, 29.5),
        ({"a": 900, "M_Ed": 200}, 1.16, 18),  # a guard takes it as slender
    ],
    ids=str,
)
def test_the_scatter_is_the_worse_of_the_papers_and_our_tests(change, bias, cov):
    row = beta_of(**change, V_Ed=50)
    assert (row.model_bias, row.model_cov_pct) == pytest.approx((bias, cov))


def test_a_tendon_that_adds_to_the_shear_lowers_the_index():
    girder = GIRDER | STIRRUPS | {"cov_P": 0}
    assert beta_of(**girder, V_Ed=300, V_p=-100).beta == beta_of(**girder, V_Ed=400).beta


@pytest.mark.parametrize("loa", ["0", "III"])
def test_a_contradicted_arch_has_the_index_of_the_longer_span(loa):
    short, long = (beta_of({"loa": loa}, a=a, V_Ed=60, M_Ed=207) for a in (900, 3450))
    assert short.beta == pytest.approx(long.beta, abs=0.05)


def test_random_loads_alone_still_meet_the_guard_and_the_tie_of_a_short_span():
    assert "arch-contradicted" in notes(beta_of(a=900, M_Ed=345, V_G=70, V_Q=30))
    tie = beta_of(a=900, As=400, fy=500, Asw=400, s=100, fyw=500, V_G=100, V_Q=30)
    assert (tie.status, tie.beta > 3.8) == ("fail", True)


def test_the_normal_distribution_equals_scipys():
    x = np.linspace(-200, 30, 2301)
    assert normal.log_cdf(x) == pytest.approx(stats.norm.logcdf(x), rel=1e-9, abs=0)
    x = x[(x > -34) & (x < 5)]
    assert normal.cdf(x) == pytest.approx(stats.norm.cdf(x), rel=1e-9, abs=0)
    assert normal.quantile_of_log(stats.norm.logcdf(x)) == pytest.approx(x, abs=1e-8)
