import pytest

from tests.files import assess_one, write

BEAM = "{bw: 300, d: 550, a: 2200, fck: 30, As: 2400}"
BOMB = "- &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"- &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 10)
)


def test_defaults_units_and_merges(shear):
    text = """
defaults: {bw: 25 cm, fck: C30/37, V_Ed: 1.200}
beams:
  - &first {id: 007, b_w: 0.3 m, d: 550, a: 2200, As: 24 cm2}
  - {<<: *first, id: no, V_Ed: null}
  - {<<: *first, d: deep}
"""
    table = shear("assess", write("in.yaml", text)).table
    assert list(table.id) == ["007", "no", "007"]
    assert list(table.status) == ["pass", "computed", "invalid"]
    assert (table.V_Rd_kN[0], table.V_Ed_kN[0]) == (assess_one().V_Rd_kN, 1.2)
    assert table.message[2].startswith("in.yaml, line 6: column d, value 'deep'")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("- bw: 300\n  V_Ed: 900\n  V_Ed: 9\n", "line 3: duplicate key 'V_Ed'"),
        (f"default: {{N_Ed: -500}}\nbeams: [{BEAM}]\n", "unknown key 'default'"),
        (f"- {BEAM}\n---\n- {BEAM}\n", "second document"),
        ("- {bw: [300, 400]}\n", "one value"),
        ("- 300\n", "names and values"),
        ("beams: [\n", "not valid YAML"),
        ("- *nothing\n", "no anchor"),
        ("[" * 30 + "]" * 30, "nested deeper"),
        ("[" * 5000, "nest"),
        (BOMB, "aliases expand"),
        ("", "no list of beams"),
    ],
    ids=lambda value: value[:15],
)
@pytest.mark.slow
def test_refusals(shear, text, words):
    result = shear("assess", write("in.yaml", text))
    assert result.status == 2
    assert words in result.err
