"""M_Rd against structuralcodes, which integrates a parabola-rectangle over the section."""

import math

import numpy as np
import pytest
from shapely import box, union
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.constitutive_laws import Elastic, ElasticPlastic, InitialStrain
from structuralcodes.sections import BeamSection

from tests.arrays import run
from tests.files import assess_one

BEAM = {"bw": 300, "h": 600, "d": 550, "a": 2000, "fck": 30}


def library_moment(beam, layers, axial=0.0):
    outline = box(-beam["bw"] / 2, -beam["h"], beam["bw"] / 2, 0)
    if "b" in beam:
        outline = union(outline, box(-beam["b"] / 2, -beam["hf"], beam["b"] / 2, 0))
    concrete = ConcreteEC2_2004(beam["fck"], alpha_cc=1.0, gamma_c=1.5)
    geometry = SurfaceGeometry(outline, concrete)
    for area, depth, law in layers:
        steel = GenericMaterial(7850, law)
        geometry = add_reinforcement(geometry, (0, -depth), math.sqrt(4 * area / math.pi), steel)
    section = BeamSection(geometry.translate(0, -outline.centroid.y))
    return abs(section.section_calculator.calculate_bending_strength(n=-axial * 1e3).m_y)


@pytest.mark.parametrize(
    "change",
    [
        {"As": 1500},
        {"As": 7000},
        {"As": 3000, "fck": 70},
        {"As": 5000, "b": 900, "hf": 60},
        {"As": 1500, "N_Ed": 600},
        {"As": 1500, "N_Ed": -250, "M_Ed": 100},
    ],
    ids=str,
)
def test_steel_bars(change):
    beam = BEAM | change
    steel = ElasticPlastic(200_000, 500 / 1.15, eps_su=0.2)
    expected = library_moment(beam, [(beam["As"], 550, steel)], beam.get("N_Ed", 0))
    assert run("loa-2", **beam, fy=500)["V_flexure"] * 2000 == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("area", [600, 3000])
def test_compression_bars(area):
    steel = ElasticPlastic(200_000, 500 / 1.15, eps_su=0.2)
    expected = library_moment(BEAM, [(4500, 550, steel), (area, 50, steel)])
    found = run("loa-2", **BEAM, As=4500, As_comp=area, d_comp=50, fy=500)["M_Rd"]
    assert found == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("area", "strength"), [(3000, np.nan), (3000, 1000), (500, 700)])
def test_frp_bars_crush_the_concrete_or_rupture(area, strength):
    law = Elastic(50_000, eps_u=0.2 if np.isnan(strength) else strength / 1.5 / 50_000)
    found = (
        run("loa-2", **BEAM, As=area, bar_type="gfrp", Es=50_000, ffu=strength)["V_flexure"] * 2000
    )
    assert found == pytest.approx(library_moment(BEAM, [(area, 550, law)]), rel=0.025)


@pytest.mark.parametrize("area", [600, 2200])
def test_bonded_tendons(area):
    law = InitialStrain(ElasticPlastic(195_000, 1600 / 1.15, eps_su=0.2), 1000 / 195_000)
    found = run("loa-2", **BEAM, Ap=area, P=area, dp=500, fp=1600)["V_flexure"] * 2000
    assert found == pytest.approx(library_moment(BEAM, [(area, 500, law)]), rel=0.025)


def test_flexure_is_reported_only_with_a_strength_and_leaves_the_resistance_alone():
    without, with_strength = assess_one(As=300), assess_one(As=300, fy=400)
    assert np.isnan(without.V_flexure_kN)
    assert with_strength.V_flexure_kN < with_strength.V_Rd_kN == without.V_Rd_kN
