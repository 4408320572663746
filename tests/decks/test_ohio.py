"""Ohio DOT's standard slabs and box beams, rated from their drawings.

The figures are Ohio DOT's, as civilpy 0.6.1 transcribes them: see cases/civilpy_decks.py. What that
leaves open is assumed in slab() and box(), and was settled before any factor was compared.
"""

import pandas as pd
import pytest
import yaml

import shearcli
from tests.files import CASES

pytestmark = pytest.mark.slow

SLABS = pd.read_csv(CASES / "ohio_slabs.csv")
BOXES = pd.read_csv(CASES / "ohio_boxes.csv")
BOXES.index = BOXES.box + " at " + BOXES.span.astype(str)
CONCRETE = 0.150 / 144  # kip/ft for each in²
FUTURE_SURFACING = 12 * 0.060 / 0.140  # the inches that weigh 60 psf
RAILING = 0.080  # TST-2, which hangs outside the deck
OVERHANG = 6


def slab(row, edge, **changes):
    """The narrowest roadway, square, under the future surfacing that Ohio designs for.

    The top inch is weight alone. Only the main bars count, 2.5 in above the soffit. The table's X
    is read as the width of the edge beam.
    """

    def section(width, depth, bars):
        weight = width * CONCRETE
        return {"bw": width, "h": depth - 1, "d": depth - 3.5, "As": bars, "g_extra": weight}

    name = {"id": f"{edge} at {row.span}"}
    deck = {"deck_type": "slab", "spans": f"{row.span} ft", "roadway": 24, "skew": 0}
    deck |= {"surfacing": FUTURE_SURFACING, "fck": "4.5 ksi", "fy": "60 ksi", "bearing": 9}
    deck["deck_width"], deck["barrier"] = (24, RAILING) if edge == "open" else (27, 0.475)
    beam = section(*(row[f"{edge}_{part}"] for part in ("width", "depth", "bars")))
    strip = section(6 * row.spacing, row.thickness, f"6#{row.bar}")
    return [name | deck | strip | changes, name | {"girder": "edge"} | beam]


def box(row, **changes):
    """Seven boxes under a roadway of 28 ft, square, as built: with no future surfacing.

    A composite box has 5 in of topping and an inch that is weight alone; the others have 3 in of
    asphalt. The diaphragms' weight is spread, and the solid ends are left out. Stirrups are two
    legs of No. 4, at the wider of the table's spacings beyond the end zone. The table has neither
    the debonding nor the extra bars at the ends, so there are none. 0.52in is strand of 0.167 in².
    """
    topping = 5 if row.box.startswith("C") else 0
    h, end = row.depth + topping, (row.end_zone - OVERHANG) / 12
    solid = 36 * (row.depth - 11) * 1.5 * row.diaphragms / row.span
    deck = {"id": row.name, "deck_type": "adjacent-box", "girder_shape": f"OH-{row.depth}"}
    deck |= {"spans": f"{row.span} ft", "girders": 7, "deck_width": 28, "roadway": 28, "skew": 0}
    deck |= {"barrier": RAILING, "g_extra": (solid + (48 if topping else 0)) * CONCRETE}
    deck |= {"surfacing": 0, "hf": topping, "fck_deck": "4.5 ksi"} if topping else {"surfacing": 3}
    deck |= {"fck": "7 ksi", "fci": "5 ksi", "fpu": "270 ksi", "fy": "60 ksi", "fyw": "60 ksi"}
    deck |= {"strands": f"{row.strands}x0.52in", "strand_type": "low-relaxation", "humidity": 70}
    deck |= {"dp": h - row.strand_height, "As": "2#5", "d": h - 2}
    deck |= {"overhang": OVERHANG, "bearing": row.pad, "stirrups": f"2#4@{row.spacing:g} in"}
    close = {"id": row.name, "stirrups": f"2#4@{row.end_spacing:g} in"}
    ends = [close | {"from": start, "to": start + end} for start in (0, row.span - end)]
    return [deck | changes, *ends]


def rate_slabs(changes=None, **options):
    rows = []
    for edge in ("open", "parapet"):
        for _, row in SLABS.iterrows():
            rows += slab(row, edge, **changes or {})
    found = shearcli.rate(rows, vehicles="hl-93", units="us", **options)
    found["edge"] = found.id.str.split().str[0]
    return found


def passes(found):
    return (found.verdict == "pass").groupby([found.edge, found.girder]).sum().to_dict()


def extent(values):
    return pytest.approx([values.min(), values.max()], abs=0.015)


def spread(values):
    return pytest.approx([values.min(), values.median(), values.max()], abs=0.015)


@pytest.fixture(scope="module")
def rate_boxes(tmp_path_factory):
    """Each web is 6 in thick, less 1.25 in for the shear key."""
    walls = {"web": 9.5, "bottom_width": 48, "bottom_thickness": 5.5, "top_width": 48}
    shapes = {
        f"OH-{shape['depth']}": shape | walls | {"box_top": 5.5}
        for shape in BOXES[["depth", "area", "inertia", "centroid"]].to_dict("records")
    }
    path = tmp_path_factory.mktemp("ohio") / "shapes.yaml"
    path.write_text(yaml.safe_dump({"units": "in"} | shapes))

    def rate(boxes, vehicle, changes=None, **options):
        rows = [r for _, row in boxes.iterrows() for r in box(row, **changes or {})]
        return shearcli.rate(rows, vehicles=vehicle, units="us", shapes=path, **options)

    return rate


def ratios(found, column, vehicle):
    """The lower of a deck's two girders, over the published factor."""
    decks = found.id.str.replace(r" \(.*", "", regex=True)  # `models` adds the girder to the id
    ours = found[column].groupby(decks).min()
    return ours / BOXES[vehicle][ours.index]


def test_every_slab_passes_aashto_as_built():
    found = rate_slabs({"surfacing": 0}, model="aashto-lrfd")
    assert list(passes(found).values()) == [28] * 4
    assert extent(found.rating_factor[found.girder == "strip"]) == [1.04, 1.29]
    assert extent(found.rating_factor[found.girder == "edge"]) == [1.20, 1.71]


def test_under_future_surfacing_some_strips_fall_just_short_in_bending():
    found = rate_slabs(model="aashto-lrfd")
    assert passes(found) == {
        ("open", "strip"): 25,
        ("open", "edge"): 28,
        ("parapet", "strip"): 22,
        ("parapet", "edge"): 28,
    }
    assert set(found.governing[found.verdict != "pass"]) == {"bending"}
    assert found.rating_factor_shear.min() > 1.05
    assert extent(found.rating_factor[found.girder == "strip"]) == [0.95, 1.17]
    assert extent(found.rating_factor[found.girder == "edge"]) == [1.15, 1.69]

    # 2 in²/ft at 20.75 in, under the tandem and the lane at mid-span, on a strip of 10.5 ft.
    resistance = 0.9 * 120 * (20.75 - 120 / (0.85 * 4.5 * 12) / 2) / 12
    permanent = (1.25 * (24.25 * 0.0125 + 2 * RAILING / 24) + 1.5 * 0.060) * 35**2 / 8
    live = 1.75 * (1.33 * 25 * (35 / 2 - 2) + 0.64 * 35**2 / 8) / 10.5
    strip = found.query("id == 'open at 35' and girder == 'strip'").rating_factor.item()
    assert strip == pytest.approx((resistance - permanent) / live, abs=0.005)


def test_no_slab_carries_its_shear_under_the_default_model_and_future_surfacing():
    found = rate_slabs(shear_only=True)
    strips = found[found.girder == "strip"]
    assert list(strips.verdict) == ["fail"] * 56
    assert (passes(found)["open", "edge"], passes(found)["parapet", "edge"]) == (0, 3)
    assert extent(strips.rating_factor) == [0.62, 0.97]
    assert extent(found.rating_factor[found.girder == "edge"]) == [0.59, 1.01]


@pytest.fixture(scope="module")
def inventory(rate_boxes):
    # Beside `models` there is no search for each check, which would take most of the time.
    return rate_boxes(BOXES, "hl-93", models=["aashto-lrfd"])


def test_every_box_carries_hl_93_and_the_shallow_ones_are_outside_the_formulas(inventory):
    assert inventory["rating_factor_aashto-lrfd"].min() > 1
    shallow = inventory.id.str.match("B17|B21|CB17")  # I is below 40,000 in⁴
    assert shallow.sum() == 2 * 15
    assert set(inventory["verdict_aashto-lrfd"][~shallow]) == {"pass"}
    assert set(inventory["verdict_aashto-lrfd"][shallow]) == {"unverified"}
    assert inventory["notes_aashto-lrfd"][shallow].str.contains("shares-unverified").all()


def test_an_inventory_factor_is_above_ohios_only_where_service_governs_that(inventory):
    ratio = ratios(inventory, "rating_factor_aashto-lrfd", "hl-93")
    assert spread(ratio) == [0.65, 0.825, 1.13]
    assert list(ratio.index[ratio > 1.05]) == ["CB42-48 at 75"]
    # Where strength governs both, the operating factor is 1.75/1.35 of the inventory one.
    service = BOXES["hl-93-operating"] / BOXES["hl-93"] > 1.5
    assert service[ratio.index[ratio > 1]].all()


@pytest.mark.parametrize(
    ("vehicle", "expected"),
    [("hl-93-operating", [0.645, 0.79, 0.89]), ("su7", [0.63, 0.805, 0.90])],
)
def test_no_factor_for_strength_is_above_ohios(rate_boxes, vehicle, expected):
    """SU7 has our live load factor of 1.45, which need not be Ohio's."""
    found = rate_boxes(BOXES, vehicle, models=["aashto-lrfd"])
    assert spread(ratios(found, "rating_factor_aashto-lrfd", vehicle)) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({}, [1.00, 1.07, 1.10]), ({"As": None, "d": None}, [0.92, 1.01, 1.04])],
    ids=["as drawn", "strands alone"],
)
def test_bending_is_near_ohios_factor_where_it_governs_that(rate_boxes, changes, expected):
    """From six boxes to eight, the share in bending falls by 6 % and that in shear stays.

    So Ohio's factor tells when bending governs it. Our excess is that of the two No. 5 bars.
    """
    boxes = BOXES[(BOXES.operating_of_8 / BOXES.operating_of_6).between(1.05, 1.08)]
    assert len(boxes) == 11
    found = rate_boxes(boxes, "hl-93-operating", changes, model="aashto-lrfd")
    assert spread(ratios(found, "rating_factor_bending", "hl-93-operating")) == expected
