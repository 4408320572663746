import pytest

from tests.files import STIRRUPS, csv_of


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"d": None}, "column d is missing"),
        ({"fck": "thirty"}, "column fck, value 'thirty', is not a number"),
        ({"d": 600}, "not less than h"),
        ({"b": 200, "hf": 100}, "narrower than the web"),
        ({"b": 900}, "hf is missing"),
        ({"bw": None, "b": 900, "hf": 100}, "bw is missing"),
        ({"bw": 0.3, "h": 0.6, "d": 0.55}, "'bw [m]'"),
        ({"As": None, "rho_l": 0.0145}, "a fraction"),
        ({"fck": 4000}, "'fck [psi]'"),
        ({"Es": 200}, "'Es [GPa]'"),
        ({"Es": 50_000}, "for FRP give bar_type"),
        ({"bar_type": "gfrp"}, "FRP has no default"),
        ({"bar_type": "wood"}, "not one of steel"),
        ({"As": -2400}, "outside"),
        ({"V_Ed": 250_000}, "'V_Ed [N]'"),
        (STIRRUPS | {"s": 20}, "'s [cm]'"),
        (STIRRUPS | {"s": 0}, "give s"),
        (STIRRUPS | {"fyw": None}, "give fyw or ftu"),
        (STIRRUPS | {"ftu": 900}, "not both"),
        (STIRRUPS | {"alpha": 30}, "45 to 90"),
        (STIRRUPS | {"rho_w": 0.5}, "disagrees with Asw"),
        ({"fck": None, "fc": 50, "fcm": 30}, "below f_ck"),
        ({"shape": "inverted-T", "b": 900, "hf": 200}, "not one of"),
        ({"c1": 400}, "not both"),
        ({"rho_l": 2}, "disagrees with As"),
        ({"a_d": 3}, "disagrees with a"),
        ({"b_w": 350}, "disagrees with column 'bw'"),
        ({"a": None, "span": 9000}, "give support"),
        ({"N_Ed": -50}, "M_Ed is missing"),
        ({"N_Ed": 50, "h": None}, "h is missing"),
        ({"N_Ed": "#DIV/0!"}, "is an error"),
        ({"cycles": 0.5}, "outside"),
        ({"cycles": 1e6, "V_Ed": 10, "V_min": 20}, "larger than V_Ed"),
        ({"spalling": 300}, "leaves no web"),
        ({"P": 900, "Ap": 100, "dp": 500}, "beyond their strength"),
    ],
    ids=str,
)
@pytest.mark.slow
def test_a_bad_row_is_invalid_and_the_others_are_assessed(shear, change, words):
    result = shear("assess", csv_of("in.csv", {}, change, {}))
    assert result.status == 3
    assert list(result.table.status) == ["computed", "invalid", "computed"]
    assert result.table.message[1].startswith("in.csv, row 3: ")
    assert words in result.table.message[1]


@pytest.mark.parametrize(
    "change",
    [
        {"rho_l": 1.45, "a_d": 4, "b_w": 300, "fc": 30},
        {"bw": None, "b": 300},
        dict.fromkeys(("Asw", "s", "fyw", "P", "Ap", "N_Ed", "Vf", "b", "hf", "loss_As"), 0),
        {"position": "midspan"},
    ],
    ids=str,
)
def test_the_same_beam_said_another_way(shear, change):
    table = shear("assess", csv_of("in.csv", {}, change)).table
    assert table.V_Rd_kN[1] == table.V_Rd_kN[0]
