"""Less never gives more, in any beam model, but for what docs/steps.md lists."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from shearcli.models.engine import Choice, evaluate
from shearcli.models.registry import LEVELS, built_in
from tests.arrays import DESIGN, make_beams
from tests.random_members import random_members

BEAM_MODELS = [name for name, model in built_in().items() if "slab" not in model.covers]
CODES = [name for name in BEAM_MODELS if not built_in()[name].uses_span]
SIZES = {"sliding": 150, "sliding-numerical": 12}
every_model = pytest.mark.parametrize("model", BEAM_MODELS)


@cache
def members(model, seed=1):
    return random_members(SIZES.get(model, 800), seed, plain=model in SIZES)


def assess(model, rows, **basis):
    basis = replace(DESIGN, other_checks=False, **basis)
    return evaluate(make_beams(**rows), basis, Choice(model, dispatch=model in LEVELS.values()))


@cache
def sound(model):
    outcome = assess(model, members(model))
    assert (~outcome.refused).sum() >= 0.1 * outcome.size
    return outcome


def gains(before, after, by=1e-8):
    return after["V_Rd"] > before["V_Rd"] * (1 + by)


def differs(first, second, kind, code):
    return first.where(kind, code) != second.where(kind, code)


@every_model
@pytest.mark.parametrize(
    "change",
    [
        {"loss_As": 40},
        {"loss_Asw": 99},
        {"loss_Asw": 100},
        {"loss_Ap": 30},
        {"spalling": 60},
        {"loss_As": 15, "loss_Asw": 30, "loss_Ap": 10, "spalling": 25},
        {"alpha_l": 0.4},
        {"alpha_l": 0},
        {"Ec": 12_000},
        {"Ec": 26_000, "alpha_l": 0.7, "loss_As": 20},
    ],
    ids=str,
)
@pytest.mark.slow
def test_no_beam_beats_itself_sound_fully_prestressed_and_as_stiff_as_the_formula(model, change):
    assert not gains(sound(model), assess(model, members(model) | change)).any()


@every_model
@pytest.mark.parametrize("name", ["loss_As", "loss_Asw", "spalling"])
@pytest.mark.slow
def test_further_damage_helps_only_the_struts_or_a_beam_under_compression(model, name):
    less, more = (assess(model, members(model) | {name: amount}) for amount in (20, 45))
    excused = less.where("feature", "prestress", "compression")
    excused |= less.where("governing", "strut-crushing")
    excused |= less.where("feature", "non-slender") & (model == "loa-2-or-truss")
    assert not (gains(less, more, 2e-3) & ~excused).any()


@every_model
@pytest.mark.parametrize("name", ["fck", "fct", "fy", "fyw", "fp", "sigma_tu", "f_ext"])
@pytest.mark.slow
def test_a_weaker_material_gives_less(model, name):
    rows = members(model) | ({"fct": 3.0} if name == "fct" else {})
    strong = assess(model, rows) if name == "fct" else sound(model)
    weak = assess(model, rows | {name: 0.85 * rows[name]}, detail=model == "ec2-2023")
    prestressed = strong.where("feature", "prestress")
    listed = np.zeros(strong.size, dtype=bool)
    if model in ("loa-0", "loa-1"):
        listed = differs(strong, weak, "note", "level-changed")
    elif model.startswith(("mc2010", "aci", "aashto", "csa", "loa-2-or")) and name == "fck":
        listed = differs(strong, weak, "note", "few-stirrups")
        listed |= (rows["fck"] > 70) & model.startswith("mc2010")
        listed |= (rows["fck"] > 60) & model.startswith("csa")
    elif model.startswith("aci") and name in ("fy", "fp"):
        listed = prestressed
    elif model == "ec2-2023" and name in ("fy", "fp"):
        listed = weak.where("governing", "concrete-minimum") | (weak["cotθ"] > 2.5)
    elif model in ("cccm-2016", "masm-2015-simplified") and name == "fct":
        listed = strong.where("feature", "prestress", "compression")
    assert not (gains(strong, weak, 0.01) & ~listed).any()


@every_model
@pytest.mark.slow
def test_adding_a_moment_raises_only_a_code_and_only_below_the_moment_that_it_assumed(model):
    rows = members(model)
    rows = rows | {"M_Ed": rows["M_Ed"] * np.where(np.arange(len(rows["d"])) % 3, 1, -1)}
    without, given = (assess(model, r, detail=True) for r in (rows | {"M_Ed": np.nan}, rows))
    listed = np.zeros(given.size, dtype=bool)
    if model in CODES:
        listed = given["a_M"] < without["a_M"]
        listed |= given.where("feature", "prestress", "tension") & (model == "ec2-2023")
    assert not (gains(without, given) & ~listed).any()
