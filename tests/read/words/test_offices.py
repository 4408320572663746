"""Sheets in the trade's own words: the sound ones pass, and the misreadable ones do not."""

import csv
import shlex

import pytest
import yaml

import shearcli
from shearcli.cli import inspect
from shearcli.read.words.lexicon import lexicon
from tests.files import ROOT, assess_one, notes, write

OFFICES = ROOT / "tests" / "offices"
CALLS = [
    row["arguments"] for row in csv.DictReader((OFFICES / "calls.csv").read_text().splitlines())
]
PLAIN = {"a": None, "As": "4Ø20", "fy": 500, "stirrups": "2Ø8@150", "fyw": 500, "M_Ed": 100}
GERMAN = "Pos.;b/h [cm];d [cm];Beton;Betonstahl;Bew. unten;Bügel;Vd [kN];Md [kNm]"
ROW = "U1;30/60;55;C30/37;B500B;4 Ø 20;Ø8/15;150;100"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def read(text, **options):
    return shearcli.assess(write("in.csv", text + "\n"), **options).iloc[0]


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.slow
def test_a_sound_sheet_passes(shear, monkeypatch, call):
    monkeypatch.chdir(OFFICES)
    done = shear("check", *shlex.split(call))
    assert done.status == 0, done.err


@pytest.mark.parametrize(
    "text",
    [
        f"{GERMAN}\n{ROW}",
        "Mark,Size (D x W),Eff. depth,fcu,Steel,Btm bars,Links,ULS shear (kN),M* (kNm)\n"
        "B1,600x300,550,37,Fe500,4 Nos 20 dia,2L-8mm @ 150 c/c,150,100",
        "Beton C30/37 - Acier B500B, γc = 1.5\n"
        "Repère;Largeur (m);Hauteur (m);Enrobage (mm);Aciers inf.;Cadres;Vu (daN);Mu (kN.m)\n"
        "P1;0,3;0,6;32;4 HA 20;HA8 e=15;15000;100",
        "Trave,b,h,d,Rck,Acciaio,Armatura inferiore,Staffe,,,VEd sx,VEd dx,MEd\n"
        ",,,,,,,Ø [mm],passo [cm],bracci,,,\nT1,300,600,550,37,B500B,4φ20,8,15,2,-150,90,100",
    ],
    ids=["german", "british", "title", "two rows"],
)
def test_it_gives_what_plain_columns_give(text):
    plain, row = assess_one(**PLAIN, V_Ed=150), read(text)
    assert row.verdict == "pass"
    assert (row.utilisation, row.M_Rd_kNm) == pytest.approx((plain.utilisation, plain.M_Rd_kNm))


def test_a_slab_by_the_metre():
    head = "Strip,Width,d,fck,Steel,Main bars,V* (kN/m),M* (kNm/m)\n"
    whole, half = (read(f"{head}S,{width},170,30,D500N,N12-150,80,40") for width in (1000, 500))
    assert (half.V_Ed_kN, half.M_Rd_kNm) == pytest.approx((40, whole.M_Rd_kNm / 2))
    assert whole.M_Rd_kNm == pytest.approx(754 * 434.8 * (170 - 8.2) / 1e6, rel=1e-3)


def test_the_run_says_what_it_read_and_still_carries_it(shear):
    done = shear("assess", write("in.csv", f"{GERMAN}\n{ROW}\n"))
    assert "Beton as fck, Betonstahl as fy and fyw" in done.err
    assert (done.table.id[0], done.table["Bügel"][0]) == ("U1", "Ø8/15")


def test_options_and_our_own_names_win():
    by_word, text = read(f"{GERMAN}\n{ROW}"), f"{GERMAN}\n{ROW}"
    lower = read(text, set={"fck": 20}), read(f"{GERMAN};fck\n{ROW};20")
    assert lower[0].V_Rd_kN == lower[1].V_Rd_kN < by_word.V_Rd_kN
    assert read(text, ignore=["Bügel"]).status == "fail"


def test_a_list_of_ones_own(shear):
    words = write("ours.yaml", "inputs:\n  V_Ed: Tværkraft, Vdim\n")
    sheet = write("in.csv", f"{GERMAN.replace('Vd', 'Tværkraft')}\n{ROW}\n")
    assert (shear("check", sheet).status, shear("check", sheet, "--words", words).status) == (3, 0)
    wrong = shear("check", sheet, "--words", write("bad.yaml", "inputs:\n  VEd: Vdim\n"))
    assert (wrong.status, "Did you mean V_Ed" in wrong.err) == (2, True)


@pytest.mark.parametrize(
    ("worst", "best", "open_", "note"),
    [
        ({"fck": 20}, {"fck": 25}, {"fck": "B25"}, "concrete-open"),
        ({"fyw": 220}, {}, {"fyw": None}, "link-steel-open"),
        (
            {"bw": 180, "stirrups": "1Ø8@150"},
            {"bw": 180},
            {"bw": 180, "stirrups": "Ø8/150"},
            "legs-open",
        ),
    ],
)
@pytest.mark.slow
def test_an_open_question_matters_only_between_its_readings(worst, best, open_, note):
    beam = PLAIN | {"a": 2200, "M_Ed": None}
    low, high = (assess_one(**beam | change).V_Rd_kN for change in (worst, best))
    rows = [assess_one(**beam | open_, V_Ed=V) for V in (0.99 * low, (low + high) / 2, 1.01 * high)]
    assert [row.verdict for row in rows] == ["pass", "unverified", "fail"]
    assert (note in notes(rows[1]), "turns on" in rows[1].reason) == (True, True)


def test_plain_links_do_not_share_the_steel_of_the_bars():
    assert (
        read(f"{GERMAN}\n{ROW.replace('Ø8/15', 'R8-150')}").V_su_kN
        < 0.55 * read(f"{GERMAN}\n{ROW}").V_su_kN
    )


def test_the_indian_fck_is_of_cubes():
    table = "id,bw,d,a,fck,As,V_Ed\nB1,300,550,2200,25,2400,50"
    assert read(f"Beams to IS 456:2000\n{table}").V_Rd_kN == assess_one(fck=20).V_Rd_kN


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("z [cm]", "49,5", "pass"),
        ("z [cm]", "30", "unverified"),
        ("fcd", "17", "pass"),
        ("γc", "1,5", "pass"),
        ("γc", "1,8", "unverified"),
        ("Vk [kN]", "105", "pass"),
        ("Vk [kN]", "140", "unverified"),
        ("As vorh. [cm²]", "12,57", "pass"),
        ("Abrostung", "20", "unverified"),
        ("Td [kNm]", "20", "unverified"),
        ("Bemerkung", "keine Korrosion", "pass"),
        ("Bemerkung", "Bügel vor Ort mit 40 cm", "unverified"),
        ("Bemerkung", "Bügel korrodiert", "unverified"),
    ],
)
def test_a_column_that_adds_nothing_is_no_doubt(header, cell, verdict):
    assert read(f"{GERMAN};{header}\n{ROW};{cell}").verdict == verdict


def test_under_an_unknown_name_it_must_agree_on_several_rows():
    rows = [f"B{d},300,{d},2200,30,2400,50,{0.9 * d}" for d in (450, 500, 550)]
    verdicts = [read("\n".join(["id,bw,d,a,fck,As,V_Ed,arm_x", *rows[:n]])).verdict for n in (1, 3)]
    assert verdicts == ["unverified", "pass"]


@pytest.mark.parametrize("header", ["Vk", "fcd", "fyd", "Vz", "N", "Korrosion [%]", "Qx [kN]"])
def test_advice_is_no_guess_and_no_placeholder(shear, header):
    text = f"id,bw,d,a,fck,As,{header}\nB1,300,550,2200,30,2400,33.3\n"
    warning = next(
        line for line in shear("check", write("in.csv", text)).err.splitlines() if "Warning" in line
    )
    assert ("--map" in warning, "COLUMN" in warning) == (False, False)


def test_inspect_asks_once_and_saves_the_answers(shear, monkeypatch):
    head = "id,bw,d,a,fck,As,V_Ed,Korrosion [%],Qx [kN],Qy [kN]"
    sheet = write(
        "in.csv", f"{head}\nB1,300,550,2200,30,2400,50,15,3,4\nB2,300,550,2200,30,2400,50,5,3,4\n"
    )
    monkeypatch.setattr(inspect, "on_a_terminal", lambda: True)
    assert (
        shear("inspect", sheet, "-o", "shear.yaml", stdin="1\n1\n0\n").err.count("Leave it open")
        == 3
    )
    with open("shear.yaml", encoding="utf-8") as file:  # noqa: PTH123
        saved = yaml.safe_load(file)
    assert (saved["map"], saved["ignore"]) == ({"Korrosion [%]": "loss_As"}, ["Qx [kN]"])


HEAD = "Beam;Width;Depth;d;Concrete;Steel;Bottom bars;Links"
BEAM = "B1;300;600;550;C30/37;B500B;4H25;H10-200"


@pytest.mark.parametrize(
    "text",
    [
        "Concrete C30/37, fy = 500 MPa\nBeam;Size;d;Bottom bars;Links;VEd;MEd\n"
        "B1;300x600;550;4H25;H10-200;150;600",
        "Concrete: columns C40/50\nBeam;Size;d;Bottom bars;VEd;MEd\nB1;300x600;550;4H25;70;50",
        *(f"{HEAD};Top bars;VEd;{M}\n{BEAM};2H12;200;300" for M in ("Mu-", "MEd support")),
        f"{HEAD};VEd;MEd\n{BEAM};200;-300",
        *(f"{HEAD};VEd;MEd;{more}\n{BEAM};200;150;450" for more in ("Vu max", "Point load")),
        f"{HEAD};VEd;MEd;Link type\n{BEAM};250;150;R",
        f"{HEAD};VEd;MEd;Verlust\n{BEAM};290;150;8",
        f"Stirrups Fe250\n{HEAD};VEd;MEd\n{BEAM.replace('H10-', 'Ø10/')};250;150",
        f"{HEAD};VEd;MEd\n{BEAM.replace('B500B', 'A615')};280;150",
        f";Section;;;;;;;SLS;\n{HEAD};Vd;Md\n{BEAM};250;150",
        "Viga;Sección (cm);d (cm);Hormigón;Acero;Armadura;Estribos;Vd (kN);Md (kNm)\n"
        "V1;40x120;110;HA-25;B500S;4Ø25;eØ8c/60;500;300",
        "Rib;bw;b;hf;h;d;Concrete;Bottom bars;VEd (kN/m);Md (kNm/m)\n"
        "S1;200;900;80;400;360;C30/37;2H20;100;100",
    ],
)
def test_a_beam_that_a_misreading_would_pass(text):
    assert read(text).verdict != "pass"


def test_the_cells_settle_what_a_word_leaves_open():
    plain = assess_one(**PLAIN, V_Ed=150).utilisation
    for head, cells in (
        ("Main steel;Rebar;Shear steel", "4B20;B500B;Ø8/150"),
        ("As;Onderwapening;Main steel;Shear steel;Beugels", "A;4Ø20;Fe500;Fe500;Ø8/150"),
    ):
        row = read(f"bw;d;fck;VEd;MEd;{head}\n300;550;30;150;100;{cells}")
        assert (row.verdict, row.utilisation) == ("pass", pytest.approx(plain))


def test_us_strengths_and_metric_tons():
    head = "Mark,b,d,f'c,fy,Bot bars,Vu,Mu\n"
    psi, ksi = (read(f"{head}B,12,22,{f},3#8,9,50", units="us") for f in ("4000,60000", "4,60"))
    assert psi.M_Rd_kip_ft == ksi.M_Rd_kip_ft > 200
    row = read("Trabe,b (cm),d (cm),f'c (kg/cm2),As (cm2),Vu (ton),Mu (ton-m)\nT,30,55,250,20,5,3")
    assert row.V_Ed_kN == pytest.approx(49.03, abs=0.01)


def test_bars_as_an_area_allow_for_two_layers():
    row = read("Mark,Width,Depth,Cover,fck,As,VEd,MEd\nB,300,630,30,30,2400,50,20")
    assert row.V_Rd_kN == assess_one(a=None, V_Ed=50, M_Ed=20).V_Rd_kN


def test_links_that_are_not_read_leave_a_row_unverified():
    head, row = GERMAN.replace("Bügel", "Bøjler"), ROW.replace("Ø8/15", "1 cadre HA8/15")
    assert read(f"{head}\n{row}").verdict == "unverified"
    assert read(f"{GERMAN};Bøjler\n{ROW};1 cadre HA8/40").verdict == "unverified"
    assert read(f"{GERMAN};Anmerkung\n{ROW};Rest-Ø 5 mm").verdict == "unverified"


def test_both_ends_by_the_metre_are_taken_over_the_width_once():
    head = "Strip;Width;d;fck;Main bars;Md (kNm/m);Vd links (kN/m);Vd rechts"
    assert read(f"{head} (kN/m)\nS;500;170;30;N12-150;40;200;100").V_Ed_kN == 100
    assert read(f"{head} (kN)\nS;500;170;30;N12-150;40;20;70").verdict == "unverified"


@pytest.mark.parametrize(("V_Ed", "verdict"), [(120, "pass"), (200, "unverified"), (400, "fail")])
@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Links at support;Links midspan", "2Ø8@100;2Ø8@300"),
        ("Links LH;Links RH", "2Ø8@300;2Ø8@100"),
        ("Link dia;Legs;Spacing ends;Spacing mid", "8;2;100;300"),
    ],
)
def test_the_weakest_zone_of_links_is_the_worst_reading(head, cells, V_Ed, verdict):
    row = read(f"Width;d;a;fck;As;fyw;V_Ed;{head}\n300;550;2200;30;2400;500;{V_Ed};{cells}")
    weak = assess_one(stirrups="2Ø8@300", fyw=500)
    assert (row.verdict, row.V_Rd_kN) == (verdict, pytest.approx(weak.V_Rd_kN))
    assert ("link-zone-open" in notes(row)) == (verdict == "unverified")


@pytest.mark.parametrize(
    ("head", "cells", "V_Ed"),
    [
        ("Shear Gk;Shear Qk", "60;-40", 1.5 * 60 + 1.7 * 40),
        ("VD;VL", "60;40", 158),
        ("V G1;V G2;V (Q)", "45;15;40", 158),
        ("Vk [kN]", "100", 170),
        ("Querkraft [kN]", "100", 170),
        ("Taglio sx kN;Taglio dx kN", "80;100", 170),
        ("VEd;Vg;Vq", "141;60;40", 141),
    ],
)
def test_unfactored_loads_take_the_largest_factors(head, cells, V_Ed):
    row = read(f"{HEAD};a;{head}\n{BEAM};2200;{cells}")
    assert (row.verdict, row.V_Ed_kN) == ("pass", pytest.approx(V_Ed))


@pytest.mark.parametrize(
    ("head", "cells", "verdict"),
    [
        ("Vk [kN]", "200", "unverified"),
        ("Vk [kN]", "300", "fail"),
        ("VEd;Vg;Vq", "100;60;40", "unverified"),
        ("Vg;Vq", "60;", "unverified"),
        ("Vg [kN]", "60", "unverified"),
        ("Vk [kN];V [kN]", "60;400", "unverified"),
    ],
)
def test_unfactored_loads_that_do_not_settle_it(head, cells, verdict):
    assert read(f"{HEAD};a;{head}\n{BEAM};2200;{cells}").verdict == verdict


@pytest.mark.parametrize("M_Ed", [60, 100, 140, 200])
def test_the_largest_factor_is_the_worst_beside_a_design_moment(M_Ed):
    rows = (read(f"{HEAD};MEd;{V}\n{BEAM};{M_Ed};100") for V in ("V [kN]", "VEd"))
    assert next(rows).utilisation > next(rows).utilisation


def test_written_bars_come_before_their_ratio_and_a_cover_may_precede_its_word():
    title = "f'c = 4,000 PSI; 1 1/2\" CLR. TO STIRRUPS\n"
    table = "Mark,W,H,Bottom,ρl [%],Stirrups,fy,Vu,Mu\nB,14,30,(4) #7,0.62,#4 @ 6,60,45,189"
    row = read(title.replace(",", "") + table, units="us")
    plain = read("bw,d,fck,As,stirrups,fy,V_Ed,M_Ed\n14,27.56,4000,4#7,2#4@6,60,45,189", units="us")
    assert (row.verdict, row.V_Rd_kip) == ("pass", pytest.approx(plain.V_Rd_kip, rel=1e-3))


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Cls;Acciaio;Inferiori;Staffe;V sx SLU;V dx SLU", 'C30/37;B500B;4ø20;ø8/15";90;150'),
        ("Mix;Steel;Tensile reo;Ties;V* 1.2G+1.5Q", "C30/37;B500B;4/N20;8 dia 2 legged @ 150;150"),
        ("Qual;Steel;As tracción;Beugels;Vd", "C30/37;B500B;4 diam 20;diam 8 om de 15 cm;150"),
        ("Mix;Steel;Tracción;Links;Vd", "C30/37;B500B;4B20;2B8 @ 150 c/c;150"),
        ("Mix;Steel;Bot;Links as detailed;Shear left ULS", "C30/37;B500B;4H20;H8-150;150"),
    ],
)
def test_words_in_any_order_and_cells_that_can_be_one_thing(head, cells):
    row = read(f"b [cm];d [cm];MEd;{head}\n30;55;100;{cells}")
    plain = assess_one(**PLAIN, V_Ed=150)
    assert (row.verdict, row.utilisation) == ("pass", pytest.approx(plain.utilisation))


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Links 1 leg", "H10-200"),
        ("Links required", "H10-200"),
        ("Links;Qual trasv", "H10-200;FeB22k"),
        ("Links;Infittimento", "H10-200;a destra passo 50"),
    ],
)
def test_an_unknown_header_does_not_flatter_the_links(head, cells):
    row = read(
        f"Width;d;Concrete;Steel;Bot;VEd;MEd;{head}\n300;550;C30/37;B500B;4H25;240;150;{cells}"
    )
    assert row.verdict != "pass"


BASE = "Mark,Width,d,Concrete,Steel,Bot,Span (m)"
CELLS = "B1,300,450,C30/37,B500B,4H20,6"


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{BASE},VEd,Links left,Links right\n{CELLS},140,H8-200,{right}"
            for right in ("R8-200", "none", "nominal")
        ),
        f"{BASE},Links,VEd,Reinforcement loss (%)\n{CELLS},H8-200,150,40",
        f"{BASE},Links,VEd,M(-) (kNm),Top bars\n{CELLS},H8-200,100,100,2H12",
        f"U = 1.3D + 2.17L\n{BASE},Links,Shear Gk,Shear Qk\n{CELLS},H8-200,20,78",
        f"{BASE},Links,VEd (kN),VEd slab (kN/m)\n{CELLS},H8-200,160,150",
        f"{BASE},Links,VEd,h,Eff cover\n{CELLS},H8-200,165,500,100",
        f"ULS check\n{BASE},Links,V (kN)\n{CELLS},H8-200,140",
        f"{BASE},Links,V (kN),Vu required (kN)\n{CELLS},H8-200,80,220",
        f"{BASE},Links,VEd,VEd mid\n{CELLS},H8-200,80,220",
        *(f"{BASE},Links,VEd,Link type\n{CELLS},H8-200,140,{kind}" for kind in ("S240", "plain")),
        *(
            f"{BASE},Links,VEd\n{CELLS},H8-200,165\n\n{note}"
            for note in ("Note: links are R8", "Multiply shears by 1.5", "* B1 tested as C16/20")
        ),
        *(
            f"{title}\nMark,Width,h,Concrete,Steel,Bot,Span (m),Links,VEd\n"
            "B1,300,500,C30/37,B500B,3H20,6,H8-200,162"
            for title in ("Cover: 25 mm top; 75 mm bottom", "Slab cover 20 mm")
        ),
        "Beams: concrete C20/25\nMark,Width,d,Column concrete,Steel,Bot,Span (m),Links,VEd\n"
        f"{CELLS.replace('C30/37', 'C40/50')},H8-200,170",
    ],
)
def test_what_else_a_sheet_says_keeps_its_beam_from_passing(text):
    assert read(text).verdict != "pass"


@pytest.mark.parametrize(
    "text",
    [
        f"{BASE},Links,VEd\n{CELLS},H8-200,140\n\nDesign to BS 8110",
        f"{BASE},Links,VEd,VEd mid,MEd span,V left SLS,ρ min (%)\n"
        f"{CELLS},H8-200,140,30,150,100,0.13",
        f"{BASE},Links,Shear Gk left,Shear Qk left,Shear Gk right,Shear Qk right,γG\n"
        f"{CELLS},H8-200,50,40,45,35,1.35",
        f"{BASE},VEd,Link dia left,Link dia right,Link spacing support,Link spacing span\n"
        f"{CELLS},140,8,12,100,200",
    ],
)
def test_what_else_a_sound_sheet_says_does_not(text):
    assert set(shearcli.assess(write("in.csv", text + "\n")).verdict) == {"pass"}


@pytest.mark.parametrize(("V_Ed", "verdict"), [(150, "pass"), (205, "unverified"), (300, "fail")])
def test_an_overall_depth_alone_bounds_the_effective_one(V_Ed, verdict):
    row = read(
        f"Width;D;a;Concrete;Steel;Bot;Links;VEd\n300;600;2200;C30/37;B500B;4H25;H8-200;{V_Ed}"
    )
    assert (row.verdict, "depth-open" in notes(row)) == (verdict, verdict == "unverified")


@pytest.mark.parametrize(
    ("remark", "verdict"),
    [
        ("Only 330 at the wall", "unverified"),
        ("Construida sin cercos", "unverified"),
        ("Hauteur moindre sur appui", "unverified"),
        ("See drawing 112", "pass"),
        ("Built 1968, see S-210", "pass"),
        ("Edge beam, class 2 finish", "pass"),
    ],
)
def test_a_remark_that_speaks_of_the_section_or_measures_something(remark, verdict):
    assert read(f"{GERMAN};Remarks\n{ROW};{remark}").verdict == verdict


@pytest.mark.parametrize(
    ("title", "head", "cells"),
    [
        ("", "Vu @ d [kN],phi*Vn [kN],Mu+ (kNm),Concrete (CY)", "140,200,100,2.2"),
        ("", "VEd,M* sag (kNm),Remarks", "140,100,230 wall above"),
        ("Characteristic shears; VEd = 1.35G + 1.5Q\n", "Vg,Vq", "50,40"),
    ],
)
def test_more_that_a_sound_sheet_may_hold(title, head, cells):
    assert (
        read(f"{title}{BASE},Links,{head}\n{CELLS},Ø8 a cada 20 cm - 2R,{cells}").verdict == "pass"
    )


def test_a_loss_of_the_links_is_read_by_its_words():
    row = read(f"{BASE},Links,VEd,Link section loss (%)\n{CELLS},H8-200,100,8")
    assert row.V_Rd_kN == read(f"{BASE},Links,VEd,loss_Asw\n{CELLS},H8-200,100,8").V_Rd_kN < 170


def test_a_remark_on_links_cannot_weaken_a_slab_without_any():
    text = f"{BASE},Links,VEd,Notes\n{CELLS},LINKS,40,Slab strip with no links"
    verdicts = [read(text.replace("LINKS", links)).verdict for links in ("-", "H8-200")]
    assert verdicts == ["pass", "unverified"]


def test_bars_that_need_two_layers_get_them():
    head = "Mark,Width,h,Cover,Concrete,Steel,Bot,MEd,Links,VEd\nB1,250,500,30,C30/37,B500B,"
    one, two = (read(f"{head}{bars},100,H8-200,100") for bars in ("2H32", "8H16"))
    assert (two.verdict, "bars-unsized" in notes(two)) == ("pass", True)
    assert two.M_Rd_kNm < 0.95 * one.M_Rd_kNm


def test_the_sheet_names_every_cell_behind_a_worst_reading(shear):
    text = f"{BASE},Links LH,Links RH,Vg left,Vg right,Vq left,Vq right\n"
    text += f"{CELLS},H8-100,H8-200,40,50,30,20"
    out = " ".join(
        shear("explain", write("in.csv", text), "B1", "--format", "markdown").out.split()
    )
    assert "the weakest of row 2, Links LH and row 2, Links RH" in out
    assert "the worse of row 2, Vg left and row 2, Vg right" in out
    assert "next zone" not in out


@pytest.mark.parametrize(
    ("head", "cells", "verdict"),
    [
        ("VEd floor (kN),VEd from post (kN)", "90,50", "pass"),
        ("VEd,Vu seismic (kN)", "90,-50", "pass"),
        ("VEd floor (kN),VEd from post (kN)", "140,50", "unverified"),
        ("VEd,Extra V* (kN)", "200,5", "fail"),
        ("VEd floor (kN),VEd from post (kN),VEd total (kN)", "90,50,140", "pass"),
        ("VEd floor (kN)", "50", "unverified"),
    ],
)
def test_several_design_shears_add_up_at_the_worst(head, cells, verdict):
    row = read(f"{BASE},Links,{head}\n{CELLS},H8-200,{cells}")
    assert row.verdict == verdict
    assert verdict != "pass" or row.V_Ed_kN == 140


def test_a_key_to_the_bars_and_signatures_are_no_doubt():
    title = "T = high yield (460 N/mm2); R = mild steel (250 N/mm2)\n"
    text = f"{title}{BASE},Links,VEd\n{CELLS},R10-200,100\n\nPrepared: JH,,Checked: RF\n"
    assert shearcli.assess(write("in.csv", text)).verdict.tolist() == ["pass"]
    unfilled = shearcli.assess(write("in.csv", text.replace("Prepared: JH,,Checked: RF", "B2,,")))
    assert unfilled.verdict.tolist() == ["pass", "unverified"]


def test_a_sign_tells_the_top_bars_from_the_bottom_ones():
    row = read("Width,d,fck,fy,Acero (-),Acero (+),VEd,MEd\n300,550,30,500,6Ø25,4Ø20,50,100")
    assert row.M_Rd_kNm == pytest.approx(assess_one(**PLAIN, V_Ed=50).M_Rd_kNm)


def test_the_indian_code_in_a_footnote_is_a_doubt():
    text = "Width,d,a,fck,As,V_Ed\n300,550,2200,30,2400,50\n\nDesign as per IS 456:2000"
    assert read(text).verdict == "unverified"


def test_no_word_is_listed_for_both_faces():
    words = lexicon()
    for name in ("As", "Acero", "Steel", "Bars", "Bewehrung", "Armadura", "Wapening"):
        assert "As_top" not in {meaning.name for meaning in words.inputs(name)}
