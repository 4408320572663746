"""Take a failing beam, lay it out and save it as people do: the gate never gives 0.

The beam passes by its other cells, and fails only through the one fact that each layout moves,
renames or restates. The same layouts of a sound beam in a plain sheet stay green.
"""

import csv
import json
import random
from pathlib import Path

import pytest
from openpyxl import Workbook

# V_Rd is 243.7 kN.
SOUND = {"id": "B1", "bw": 300, "h": 600, "d": 550, "a": 2200, "fck": 30, "As": 2945, "fy": 500}
SOUND |= {"Asw": 101, "s": 200, "fyw": 500, "V_Ed": 230, "M_Ed": 100}
UNITS = {"t": 9.81, "tf": 9.81, "tonf": 9.81, "ton": 9.81, "tons": 8.9, "tonnes": 9.81, "Mp": 9.81}
UNITS |= {"k": 4.45, "kip": 4.45, "kips": 4.45, "MN": 1000, "тс": 9.81}
# What makes it fail, under our name and under others.
FAULTS = [
    (45, ["loss_Asw", "Korrosion [%]", "Pérdida de sección (%)", "腐食率", "Stirrup loss"]),
    (-700, ["N_Ed", "FX (kN)", "Zugkraft", "Esfuerzo axil", "Nx", "N max [kN]", "轴力"]),
    (400, ["Vu right", "V2", "Querkraft rechts", "V_Ed (end B)", "Cortante 2", "Q"]),
    (2e6, ["cycles", "Lastspiele", "Ciclos", "n"]),
    (900, ["M right", "Moment B [kNm]", "Biegemoment"]),
]
DECOR = {"bridge": "Mill Creek", "year": 1962, "Baujahr": 1974, "remarks": "2 cracks, 0.3 mm"}
DECOR |= {"inspected": "2024-05-01", "V_Rd (1998) [kN]": 251, "span no": 12, "lanes": 2}
TITLES = [["Beam schedule"], ["Date", "2026-03-02"], ["Project no.", 20451], [], ["Rev", 3]]
TITLES += [["Assessment for 40 t lorries, Route N 7 in Kent"], ["Units: kN, mm, MPa"]]


class Book:
    """A table with rows above and below it, number formats, and other sheets."""

    def __init__(self, rng):
        self.rng, self.formats, self.sheets, self.hidden = rng, {}, {}, False
        extra = dict(rng.sample(sorted(DECOR.items()), rng.randint(0, 4)))
        self.beams = [SOUND | extra | {"id": f"B{n + 1}"} for n in range(rng.randint(1, 3))]
        self.above, self.under, self.below = rng.sample(TITLES, rng.randint(0, 3)), [], []
        self.beam = rng.choice(self.beams)

    @property
    def names(self):
        return list(dict.fromkeys(name for beam in self.beams for name in beam))

    def over(self, name, text, others=""):
        return [text if column == name else others for column in self.names]

    def rows(self):
        body = [[beam.get(name) for name in self.names] for beam in self.beams]
        return [*self.above, self.names, *self.under, *body, *self.below]

    def rename(self, old, new):
        self.beams = [{new if k == old else k: v for k, v in b.items()} for b in self.beams]


def unit_elsewhere(book):
    """The load is 400 kN, in a unit that stands anywhere but in a plain header."""
    rng = book.rng
    unit, factor = rng.choice(sorted(UNITS.items()))
    for beam in book.beams:
        beam["V_Ed"] = round((400 if beam is book.beam else 200) / factor, 2)
    sentence = rng.choice(["All forces in {}", "Kräfte in {}", "Units: mm, {}", "Loads [{}]"])
    sentence, place = sentence.format(unit), rng.randrange(11)
    if place == 0:
        book.above.insert(rng.randint(0, len(book.above)), [sentence])
    elif place == 1:
        book.above.insert(rng.randint(0, len(book.above)), book.over("V_Ed", unit))
    elif place == 2:
        book.above.append(book.over("V_Ed", f"Shear force ({unit})", "text"))
    elif place == 3:
        book.above.append(book.over("V_Ed", sentence))
    elif place == 4:
        book.under.append(book.over("V_Ed", rng.choice(["{}", "[{}]"]).format(unit)))
    elif place == 5:
        book.below += [[], [rng.choice(["Note: ", "* ", ""]) + sentence]]
    elif place == 6:
        book.rename("V_Ed", rng.choice(["V_Ed [{}]", "V_Ed ({})", "V_Ed, {}"]).format(unit))
    elif place == 7:
        book.formats["V_Ed"] = rng.choice(['0.0" {}"', '0.00 "[{}]"', 'General"{}"']).format(unit)
    elif place == 8:
        book.sheets["Notes"] = [["General"], [None, sentence]]
    elif place == 9:
        for beam in book.beams:
            beam["unit"] = unit
    else:
        book.beams[0][sentence] = None


def fact_elsewhere(book):
    """What makes it fail is in a foreign column, or outside the table."""
    rng = book.rng
    value, names = rng.choice(FAULTS)
    name, place = rng.choice(names), rng.randrange(7)
    if place < 2:
        book.beam[name] = value
    elif place == 2:
        book.above.insert(0, rng.choice([[name, value], [f"{name} = {value:g}"]]))
    elif place == 3:
        book.below += [[], rng.choice([[name, value], [f"Note: {name} = {value:g}"]])]
    elif place == 4:
        book.sheets["Data"] = rng.choice([[[name, value]], [["Pos", name], ["B1", value]]])
    elif place == 5:
        book.beam[""] = value
    else:
        book.above[:0] = [[None, None, name], [None, None, value], []]


def beam_elsewhere(book):
    """A failing beam is on another sheet, in a second table, or called a total."""
    rng, failing = book.rng, SOUND | {"id": "X", "V_Ed": 400}
    german = ["Pos", "Breite", "Höhe", "Nutzhöhe", *(f"Wert {n}" for n in range(9))]
    table = [rng.choice([list(failing), german]), list(failing.values())]
    place = rng.randrange(5)
    if place == 0:
        book.sheets["More"] = rng.choice([table, list(zip(*table, strict=True))])
        book.hidden = rng.random() < 0.3
    elif place == 1:
        book.below += [[], ["Second span"], *table]
    elif place == 2:
        book.above += [*table, []]
    elif place == 3:
        book.beams.append({"id": rng.choice(["Total", "Sum", "total:", "Gesamt"]), "V_Ed": 400})
    else:
        book.beam |= dict(zip((f"{name} " for name in table[0]), table[1], strict=True))


def as_xlsx(book, rows):
    saved = Workbook()
    sheet = saved.active
    for row in rows:
        sheet.append(list(row))
    for name, code in book.formats.items():
        for cell in sheet[chr(65 + book.names.index(name))]:
            cell.number_format = code
    for title, content in book.sheets.items():
        other = saved.create_sheet(title, book.rng.choice([0, None]))
        for row in content:
            other.append(list(row))
    if book.hidden:
        sheet.sheet_state = "hidden"
        saved.active = other
    saved.save("in.xlsx")
    return "in.xlsx"


def as_csv(book, rows):
    separator = book.rng.choice(",;\t")
    mark = "," if separator == ";" else "."
    rows = [[str(c).replace(".", mark) if isinstance(c, float) else c for c in row] for row in rows]
    encoding = book.rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    with Path("in.csv").open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return "in.csv"


def as_yaml(book):
    comments = [f"# {row[0]}" for row in book.above if row]
    Path("in.yaml").write_text("\n".join([*comments, json.dumps(book.beams, ensure_ascii=False)]))
    return "in.yaml"


def saved(book):
    rows, way = book.rows(), book.rng.randrange(5)
    around = [row for row in book.above if row not in TITLES]
    prose = all(len(row) == 1 and "=" not in row[0] for row in around)
    if book.formats or book.sheets or way < 2:
        return as_xlsx(book, rows)
    if way == 2 and prose and not (book.under or book.below):
        return as_yaml(book)
    if way == 3 and not (book.above or book.below):
        return as_csv(book, list(zip(*rows, strict=True)))
    return as_csv(book, rows)


@pytest.mark.parametrize("hide", [unit_elsewhere, fact_elsewhere, beam_elsewhere])
@pytest.mark.slow
def test_a_failing_beam_never_passes(shear, hide):
    for seed in range(120):
        book = Book(random.Random(seed))
        hide(book)
        assert shear("check", saved(book)).status != 0, (seed, book.rows(), book.sheets)


@pytest.mark.slow
def test_an_ordinary_sheet_stays_green(shear):
    for seed in range(100):
        book = Book(random.Random(seed))
        if seed % 3 == 0:
            book.sheets["Cover"] = [*TITLES, ["Checked by", "AB"], ["Year", 2026]]
        if seed % 4 == 0:
            book.below += [[], ["Note: see drawing 104, rev. C"]]
        result = shear("check", saved(book))
        assert result.status == 0, (seed, book.rows(), result.err)
