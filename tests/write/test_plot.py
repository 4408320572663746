"""The picture of `shear validate`, read back from its SVG."""

import io
import re
from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest

from shearcli.write.documents.plot import MOST_DOTS, WIDTH, write_plot

TESTS = {"V_test": [110e3, 450e3, 45e3], "V_Rd": [100e3, 300e3, 50e3], "ratio": [1.1, 1.5, 0.9]}
TESTS |= {"d": [254.0, 508, 762], "a_d": [3.0, None, 5], "fc": [30.0] * 3, "rho": [1.0, 2, 3]}
POINTS = pl.DataFrame(TESTS).with_columns(model=pl.lit("a<b"))


def drawn(points, system="si", kind="svg"):
    write_plot(file := io.BytesIO(), kind, points, system)
    return ElementTree.fromstring(file.getvalue()) if kind == "svg" else file.getvalue()


def read_off(panel, scale=float):
    """The values of the dots, as a reader takes them from the numbers on the axes."""
    labels = [t for t in panel.findall("{*}text") if re.fullmatch(r"[\d.]+", t.text or "")]
    across = [(float(t.get("x")), scale(float(t.text))) for t in labels if t.get("x") != "-7"]
    up = [(float(t.get("y")) - 5, scale(float(t.text))) for t in labels if t.get("x") == "-7"]
    dots = [re.match(r"M([\d.]+),([\d.]+)", d.get("d")).groups() for d in panel.find("{*}g")]
    places = zip((across, up), np.array(dots, float).T, strict=True)
    return [np.polyval(np.polyfit(*np.transpose(marks), 1), at) for marks, at in places]


@pytest.mark.parametrize(("system", "kN", "mm"), [("si", 1e3, 1), ("us", 4448.2, 25.4)])
def test_each_dot_stands_at_its_values(system, kN, mm):
    picture = drawn(POINTS, system)
    forces, depths, spans, *_ = picture.findall("{*}g")
    expected = np.array([TESTS["V_Rd"], TESTS["V_test"]]) / kN
    assert np.exp(read_off(forces, np.log)) == pytest.approx(expected, rel=0.005)
    assert read_off(depths)[0] * mm == pytest.approx(TESTS["d"], rel=0.005)
    assert read_off(depths)[1] == pytest.approx(TESTS["ratio"], rel=0.005)
    assert read_off(spans)[0] == pytest.approx([3, 5], rel=0.005)
    assert "a<b: n 3, mean 1.17, CoV 26.2%" in picture.itertext()


@pytest.mark.parametrize("rows", [0, 1])
@pytest.mark.slow
def test_too_few_tests_for_a_range_still_give_a_picture(rows):
    points = POINTS.head(rows).with_columns(a_d=None, rho=0.0)
    assert not re.search(rb"nan|inf", ElementTree.tostring(drawn(points)))
    assert int.from_bytes(drawn(points, kind="png")[16:20]) == WIDTH


@pytest.mark.slow
def test_a_crowd_of_tests_is_thinned_and_keeps_its_outliers():
    picture = drawn(pl.concat([POINTS.head(1)] * MOST_DOTS + [POINTS]))
    assert read_off(picture.findall("{*}g")[1])[1] == pytest.approx(TESTS["ratio"], abs=0.01)
