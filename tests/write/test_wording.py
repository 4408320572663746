"""Documents speak of what their user gave, in the user's units, and of the factors that count."""

import re
from pathlib import Path

import pytest

import shearcli
from shearcli.beams.basis import PARTIAL_FACTORS
from shearcli.beams.us_words import in_words_of
from shearcli.models import glossary
from shearcli.models.registry import all_models, built_in, get_model
from tests.commands.test_explain import BEAMS
from tests.files import BRIDGES
from tests.rating.girders import girder
from tests.write.test_documents import JOBS, KINDS, text_of

BEAM = {"id": "B", "bw": 300, "d": 550, "a": 2200, "fck": 30, "As": 2400, "V_Ed": 70}
DRAPED = {"P": 1500, "Ap": 1400, "dp": "700..1100", "fp": 1600}


def notes_of(document):
    return dict(re.findall(r"(?m)^([a-z-]+): (.*)$", str(document)))


@pytest.mark.slow
def test_notes_name_no_input_that_was_worked_out(shear):
    table = girder(**DRAPED)
    notes = notes_of(shearcli.explain(table, "G", vehicles="type-3"))
    assert "worked out from dp" in notes["gross-shear"]
    assert "give transfer_length" in notes["full-transfer-assumed"]
    table.to_csv("in.csv", index=False)
    legend = shear("rate", "in.csv", "--vehicles", "type-3", "--format", "table").out
    report = str(shearcli.report(table, vehicles="type-3", worst=0))
    for text in (" ".join(notes.values()), legend, report):
        assert "slope" in text
        assert not re.search("V_p|alpha_l", text)


def test_a_note_still_names_a_V_p_that_was_given():
    beam = BEAM | {"h": 600, "P": 500, "dp": 450, "V_p": 20}
    assert "V_p is given" in notes_of(shearcli.explain(beam, "B"))["gross-shear"]


def test_every_note_can_be_read_in_us_units():
    meanings = glossary.notes(all_models().values())
    us = {code: in_words_of("us", text) for code, text in meanings.items()}
    # That one says how a metric cell is read.
    assert [c for c, text in us.items() if re.search(r"\b(mm|MPa|kN|MN)\b", text)] == ["size-read"]
    assert "0.63 in" in us["aggregate-assumed"]
    assert "60.9 ksi in ACI 318, 75 ksi in AASHTO" in us["stirrup-strength-capped"]
    assert "0.0305 √f_ck/f_yk" in us["few-stirrups"]


@pytest.mark.parametrize("model", ["loa-3", "aashto-lrfd", "aci-318-19"])
@pytest.mark.slow
def test_a_us_sheet_has_no_si_unit(model):
    beam = {"id": "B", "bw": 12, "h": 24, "d": 21, "a": 86, "fck": 12_000, "As": "3#8", "fy": 60}
    sheet = str(shearcli.explain(beam | {"V_Ed": 15, "anchorage": 3}, "B", units="us", model=model))
    assert "anchorage-short" in sheet
    assert not re.findall(r".*\b(?:mm|MPa|GPa|kN)\b.*", sheet)


@pytest.mark.slow
def test_a_config_files_values_name_that_file(shear):
    Path("job.yaml").write_text("set: {fy: 400, dg: 20}\ngamma_q: 1.4\nvehicles: type-3")
    options = {"config": Path("job.yaml").resolve(), "set": {"fy": 500}}
    report = str(shearcli.report(girder(), model="loa-3", **options))
    assert "| From job.yaml | gamma_q: 1.4 |\n|  | set: dg=20 |" in report
    assert "| --set | fy=500 |" in report
    assert "| Live load | 1.4 | job.yaml, gamma_q |" in report
    assert re.search(r"20 mm.*\| job.yaml, set \|", report)
    assert re.search(r"500 MPa.*\| --set \|", report)
    assert "--gamma-q" not in report


@pytest.mark.parametrize("model", built_in())
@pytest.mark.slow
def test_a_model_declares_just_the_factors_that_change_its_results(model):
    plain = shearcli.assess(BEAMS, model=model)
    changed = (shearcli.assess(BEAMS, model=model, **{name: 1.9}) for name in PARTIAL_FACTORS)
    counting = {
        n for n, table in zip(PARTIAL_FACTORS, changed, strict=True) if not table.equals(plain)
    }
    assert get_model(model).factors_used == counting


@pytest.mark.parametrize(
    ("model", "listed"),
    [("aci-318-19", set()), ("ec2-2004", {"c", "s"}), ("loa-2", {"v", "c", "s", "frp"})],
)
@pytest.mark.slow
def test_only_those_factors_are_listed(shear, model, listed):
    report = str(shearcli.report(BRIDGES, model=model, worst=1))
    table = shear("assess", BRIDGES, "--model", model, "--format", "table").out
    gate = shear("check", BRIDGES, "--model", model)
    for text in (report, table, gate.out + gate.err):
        assert set(re.findall("γ([a-z]+)=", text)) == listed
    assert ("is borrowed from" in report) == ("v" in listed)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_report_sets_models_side_by_side(shear, kind):
    models = ("loa-2", "ec2-2004")
    done = shear("report", BRIDGES, "--models", ",".join(models), "--worst", 0, "-o", f"r.{kind}")
    text, compared = text_of(f"r.{kind}"), shearcli.compare(BRIDGES, models=models)
    for _, row in compared.iterrows():
        each = (f"{row[f'V_Rd_{m}_kN']:.1f}.{{4}}{row[f'verdict_{m}']}" for m in models)
        assert re.search(row.id + "".join(each), text)
    assert f"{sum(compared['verdict_ec2-2004'] == 'fail')}of20beamsfail" in text
    assert "Thatisunderec2-2004" in text
    assert "fail ec2-2004 and pass here" in done.err


@pytest.mark.slow
def test_which_model_a_report_of_several_is_under(tmp_path):
    (config := tmp_path / "job.yaml").write_text("models: [aci-318-19, loa-3]")
    for options, own in [
        ({"models": ["loa-3", "aci-318-19"]}, "aci-318-19"),
        ({"models": ["loa-3", "aci-318-19"], "baseline": "loa-3"}, "loa-3"),
        ({"models": ["aci-318-19"], "loa": "I"}, "loa-1"),
        ({"config": config, "group_by": "governing"}, "loa-2"),
    ]:
        report = str(shearcli.report(BEAM, worst=0, **options))
        V_Rd = shearcli.assess(BEAM, model=own).V_Rd_kN[0]
        assert f"| {own} | {V_Rd:.1f} |" in report
        assert f"| {own} V_Rd kN |".replace("_", "") in report.replace("_", "")
    with pytest.raises(shearcli.InputError, match="give --models"):
        shearcli.report(BEAM, baseline="loa-3")


@pytest.mark.slow
def test_a_rating_report_sets_models_side_by_side():
    options = {"vehicles": "type-3", "models": ["aashto-lrfd", "loa-2"]}
    report = str(shearcli.report(JOBS["rating"][0], worst=0, **options))
    for _, row in shearcli.rate(JOBS["rating"][0], **options).iterrows():
        each = (
            f"{int(row[f'rating_factor_{m}'] * 100) / 100:.2f} | {row[f'verdict_{m}']}"
            for m in options["models"]
        )
        name = f"{row.id} ({row.girder})" if isinstance(row.girder, str) else row.id
        assert f"| {name} | {' | '.join(each)} |" in report
