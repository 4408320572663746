import re

import pandas as pd
import pytest

import shearcli
from shearcli.beams import COLUMNS
from shearcli.models.registry import built_in
from shearcli.write.tables.template import header_of
from tests.files import BRIDGES, CASES, SAMPLES, csv_of, frame
from tests.sheets import evaluate_printed

BEAMS = pd.concat(
    [
        pd.read_csv(CASES / "beams.csv").assign(fp=1900),
        *map(pd.read_csv, sorted((SAMPLES / "extensions").glob("*.csv"))),
    ]
).assign(fy=lambda beams: beams.fy.fillna(500))


def printed_steps(markdown):
    """Each step as its symbol, its last formula (the one in numbers) and its value."""
    for line in re.findall(r"^    `(.*)`$", markdown, re.MULTILINE):
        symbol, *parts = line.split(" = ")
        if re.search(r" (kNm?|kip·ft)$", parts[-1]):
            parts.pop()
        yield symbol, parts[-2] if len(parts) > 2 else None, evaluate_printed(parts[-1].split()[0])


@pytest.mark.parametrize("model", built_in())
@pytest.mark.slow
def test_every_printed_formula_gives_its_printed_value(shear, model):
    results = shearcli.assess(BEAMS, model=model)
    done = results.V_Rd_kN.notna().to_numpy()
    step = 5 if model.startswith("sliding") else 1
    BEAMS[done][::step].assign(id="all").to_csv("in.csv", index=False)
    out = shear("explain", "in.csv", "all", "--model", model, "--format", "markdown").out
    steps = list(printed_steps(out))
    for symbol, numbers, value in steps:
        if numbers:
            assert evaluate_printed(numbers) == pytest.approx(value, rel=5e-4), (symbol, numbers)
    resistances = [value / 1000 for symbol, _, value in steps if symbol == "V_Rd"]
    assert resistances
    assert resistances == pytest.approx(list(results.V_Rd_kN[done][::step]), rel=1e-4)


@pytest.mark.parametrize("model", built_in())
@pytest.mark.slow
def test_us_steps_add_up_in_kip_in_and_ksi(shear, model):
    results = shearcli.assess(BEAMS, model=model)
    done, step = results.V_Rd_kN.notna().to_numpy(), 7 if model.startswith("sliding") else 2
    beams = BEAMS[done][::step].assign(id="all")
    beams.rename(
        columns=lambda name: header_of(COLUMNS[name], "si") if name in COLUMNS else name
    ).to_csv("in.csv", index=False)
    options = ("--model", model, "--units", "us", "--format", "markdown")
    out = shear("explain", "in.csv", "all", *options).out
    steps = list(printed_steps(out))
    for symbol, numbers, value in steps:
        if numbers:
            assert evaluate_printed(numbers) == pytest.approx(value, rel=5e-4), (symbol, numbers)
    resistances = [value * 4.44822 for symbol, _, value in steps if symbol == "V_Rd"]
    assert resistances == pytest.approx(list(results.V_Rd_kN[done][::step]), rel=1e-4)
    lines = re.findall(r"^(?:[0-9]+\. |    `).*", out, re.MULTILINE)
    assert not [line for line in lines if re.search(r"\b(mm|MPa|kNm?)\b|[0-9] N\b", line)]


def test_us_steps_have_the_constants_that_the_american_codes_print(shear):
    shear("template", "t.csv", "--units", "us")
    options = ("--model", "aashto-lrfd", "--units", "us", "--format", "markdown")
    assert "f_v = 0.0316 · √(f)" in shear("explain", "t.csv", "example-1", *options).out


def test_the_sheet_names_cells_sources_limits_and_the_verdict(shear):
    result = shear("explain", SAMPLES / "bridges.xlsx", "MC-G4", "--loa", "III", "--set", "dg=2 cm")
    text = " ".join(result.out.split())
    assert result.status == 0
    for words in (
        "400 mm cell D5",
        "20 mm --set",
        "Cladera et al. 2026, Eq. 11",
        "γ_v 1.4",
        "dowel action",
    ):
        assert words in text
    assert "the limit f_yd is active" in text
    assert "FAIL. V_Ed = 385.0 kN >" in text
    assert max(map(len, result.out.splitlines())) <= 80


def test_the_sheet_of_a_guarded_beam_is_that_of_the_result_reported(shear):
    change = {"b": 1500, "hf": 150, "M_Ed": -100, "V_Ed": 50}
    out = shear("explain", csv_of("in.csv", change), "B1", "--loa", "auto").out
    row = shearcli.assess(frame(change), loa="auto").iloc[0]
    assert f"({row.model})" in out
    assert f"V_Rd = {row.V_Rd_kN:.1f} kN" in out
    assert "hogging-flange-ignored" in shear("explain", "in.csv", "B1").out


def test_an_unknown_id_suggests_near_ones(shear):
    result = shear("explain", BRIDGES, "mc-g9")
    assert (result.status, "Did you mean MC-G" in result.err) == (2, True)


@pytest.mark.parametrize("kind", ["table", "markdown", "html"])
@pytest.mark.slow
def test_a_row_that_was_not_assessed_says_why(shear, kind):
    result = shear("explain", csv_of("in.csv", {"fck": "lots"}), "B1", "--format", kind)
    assert (result.status, "lots" in result.out, "INVALID" in result.out) == (3, True, True)
