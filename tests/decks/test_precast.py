"""Standard sections, strands, their losses, and the deck's own concrete."""

import numpy as np
import pytest

from shearcli.beams.units import INCH, unit
from shearcli.errors import InputError
from shearcli.read.decks.shapes import read_shapes, shape_key
from shearcli.read.decks.strands import debonded_in, strands_in
from tests.decks.decks import PRECAST, deck, rated
from tests.rating.girders import trial

approx = pytest.approx
# Widths by height, in inches, as the standard drawings dimension them.
OUTLINES = {
    "AASHTO-I": {0: 16, 5: 16, 10: 6, 21: 6, 24: 12, 28: 12},
    "AASHTO-II": {0: 18, 6: 18, 12: 6, 27: 6, 30: 12, 36: 12},
    "Type III": {0: 22, 7: 22, 14.5: 7, 33.5: 7, 38: 16, 45: 16},
    "IV": {0: 26, 8: 26, 17: 8, 40: 8, 46: 20, 54: 20},
    "AASHTO-V": {0: 28, 8: 28, 18: 8, 51: 8, 55: 16, 58: 42, 63: 42},
    "AASHTO-VI": {0: 28, 8: 28, 18: 8, 60: 8, 64: 16, 67: 42, 72: 42},
    **{
        f"BT-{h}": {0: 26, 6: 26, 10.5: 6, h - 7.5: 6, h - 5.5: 10, h - 3.5: 42, h: 42}
        for h in (54, 63, 72)
    },
    **{
        f"B{kind}-{b}": {
            0: b,
            5.5: b,
            5.5001: 16,
            8.5: 10,
            h - 8.5: 10,
            h - 5.5001: 16,
            h - 5.5: b,
            h: b,
        }
        for kind, h in (("I", 27), ("II", 33), ("III", 39), ("IV", 42))
        for b in (36, 48)
    },
}


@pytest.mark.parametrize("name", OUTLINES)
def test_a_shape_has_the_properties_of_its_outline(name):
    shape, outline = read_shapes()[shape_key(name)], OUTLINES[name]
    y = (np.arange(20000) + 0.5) / 20000 * max(outline)
    areas = np.interp(y, list(outline), list(outline.values())) * max(outline) / 20000
    centroid = areas @ y / areas.sum()
    drawn = areas.sum(), centroid, areas @ (y - centroid) ** 2
    listed = shape.area / INCH**2, shape.centroid / INCH, shape.inertia / INCH**4
    assert listed == approx(
        drawn, rel=0.03 if "-3" in name or "-4" in name else 0.001
    )  # shear keys


def test_a_file_of_shapes_in_the_wrong_unit(tmp_path):
    figures = "depth: 900, web: 150, bottom_width: 500, bottom_thickness: 200, top_width: 400"
    (path := tmp_path / "own.yaml").write_text(
        f"units: mm\nY1: {{{figures}, area: 0.3, inertia: 2.5e10, centroid: 400}}"
    )
    with pytest.raises(InputError, match="Y1 do not fit"):
        read_shapes(str(path))


def test_strands_come_from_a_table():
    assert strands_in("32x0.5in").area / INCH**2 == approx(0.153)
    assert strands_in('32 - 1/2"').area_250 / INCH**2 == approx(0.144)
    assert strands_in("24x15,2")[:3] == (24, 15.2, 139)
    assert debonded_in("6@3, 4@1,5;2@10 ft", unit("m")) == [(6, 3000), (4, 1500), (2, approx(3048))]
    found = rated(**PRECAST | {"fpu": 1725}).iloc[0]
    assert (found.Ap_mm2, found.transfer_length_mm) == approx((36 * 0.144 * INCH**2, 762))


def test_wbfl_losses_over_time(tmp_path):
    # Its girder has 564,858 mm². The other figures bear only on the elastic shortening.
    (shapes := tmp_path / "own.yaml").write_text(
        "units: mm\nW: {depth: 1500, web: 160, bottom_width: 700, bottom_thickness: 200, "
        "top_width: 1000, area: 564858, inertia: 1.7e11, centroid: 720}"
    )
    girder = {"girder_shape": "W", "Ap": 5180, "fpu": 1382.54 / 0.75, "fci": "5.2 ksi", "dp": 1500}
    given = PRECAST | girder | {"humidity": 75, "options": {"shapes": [str(shapes)]}}
    low = rated(**given, strand_type="low-relaxation").P_kN.iloc[0] / 5.18
    # The elastic shortening by iteration, where the product has a closed form.
    e, M, Eci, stress = 520, 23.563e-6 * 564858 * 26000**2 / 8, 2500 * 5.2**0.33 * 6.89476, 1382.54
    for _ in range(20):
        at_strands = stress * 5180 * (1 / 564858 + e**2 / 1.7e11) - M * e / 1.7e11
        stress = 1382.54 - 195000 / Eci * at_strands
    assert stress - low == approx(177.07, abs=0.05)
    assert rated(**given).P_kN.iloc[0] / 5.18 < low - 100


def test_debonded_strands_count_only_beyond_their_sheaths():
    s = trial(deck(**PRECAST, debonded="6@3, 4@6"), model="aashto-lrfd").loads.stations
    x, beams = s.x[s.member == 0], s.sections.beams
    strands = np.interp([0, 2700, 5700, 13000, 23300], x, beams["Ap"][: len(x)]) / 98.71
    assert strands[[0, 1, 3, 4]] == approx([26, 26, 36, 26], rel=1e-3)
    assert 29 < strands[2] < 32


@pytest.mark.slow
def test_debonding_lowers_the_factor_in_shear():
    options = {"model": "aashto-lrfd"}
    bonded, one, many = (
        rated(**PRECAST, options=options, debonded=cell).rating_factor_shear["interior"]
        for cell in (None, "1@6", "14@6")
    )
    assert many < one < 0.96 * bonded  # ϕ falls from 0.9 to 0.85


@pytest.mark.slow
@pytest.mark.parametrize("model", ["loa-2", "ec2-2004", "aashto-lrfd"])
def test_the_slab_s_own_concrete(model):
    heavy = {"options": {"model": model}, "As": 14000, "b": 900, "df_V": 0.8, "df_M": 0.6}
    strong, weak, mixed = (
        rated(**heavy, fck=web, fck_deck=slab).loc["interior"]
        for web, slab in ((45, None), (25, None), (45, 25))
    )
    assert mixed.rating_factor_bending == approx(weak.rating_factor_bending)
    assert mixed.rating_factor_shear == approx(
        (weak if model == "loa-2" else strong).rating_factor_shear
    )
    assert weak.rating_factor_bending < 0.95 * strong.rating_factor_bending


def test_debonded_lengths_follow_a_unit_in_the_cell_of_spans():
    cells = (("26", "6@3"), ("26000 mm", "6@3000"), ("26", "6@300 cm"))
    found = [
        rated(**PRECAST | {"spans": L, "debonded": cell}).rating_factor_bending for L, cell in cells
    ]
    assert all(each.equals(found[0]) for each in found)


def test_the_tie_at_a_debonded_end_takes_the_strut_of_the_control_section():
    # More strands are bonded there, so the strut is flatter. The value is an independent solver's.
    plan = {"spans": "29.68", "girders": 4, "girder_spacing": 2.73, "deck_width": 10.92}
    plan |= {"roadway": 9.92, "surfacing": 100, "barrier": 9.16, "skew": 15}
    girder = {"girder_shape": "BT-72", "fck": 55, "fci": 35, "overhang": 450, "bearing": 0}
    strands = {"strands": "34x0.5in", "dp": 1929, "debonded": "8@1.0, 4@5.4", "loss_Ap": 15}
    strands |= {"strand_type": "low-relaxation"}
    found = rated(**PRECAST | plan | girder | strands, options={"model": "aashto-lrfd"})
    assert found.rating_factor_tie["interior"] == approx(0.66, abs=0.005)


def test_inspect_says_that_a_deck_needs_its_vehicles(tmp_path, shear):
    deck(**PRECAST, debonded="6@3").to_csv(path := tmp_path / "decks.csv", index=False)
    shown = " ".join(shear("inspect", path).out.split())
    assert "looks like girders to rate" in shown
    assert "--map debonded" not in shown
