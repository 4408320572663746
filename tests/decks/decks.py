"""Decks for the tests, in kN, m and mm unless they say otherwise."""

import numpy as np
import pandas as pd

import shearcli
from tests.rating.girders import random_inventory

PLAN = {"girders": 5, "girder_spacing": 2, "deck_width": 11, "roadway": 10}
LOADS = {"surfacing": 80, "barrier": 6, "skew": 0}
SECTION = {"bw": 400, "h": 1200, "hf": 200, "d": 1080, "As": 9650, "stirrups": "2Ø12@150"}
DECK = {"id": "D", "deck_type": "t-beam", "spans": "16"} | PLAN | LOADS | SECTION
DECK |= {"fck": 30, "fy": 500, "fyw": 500}
TOP = {"As_top": 9000, "d_top": 1100}
SLAB = dict.fromkeys(("girders", "girder_spacing", "hf", "stirrups"))
SLAB |= {"deck_type": "slab", "spans": "9", "bw": 1000, "h": 550, "d": 490, "As": 5600}
PRECAST = dict.fromkeys(("bw", "h", "d", "As")) | {"deck_type": "i-girder", "spans": "26"}
PRECAST |= {"girder_shape": "AASHTO-IV", "strands": "36x0.5in", "dp": 1440, "overhang": 300}
PRECAST |= {"fck": 50, "fci": 38, "fpu": 1860}
DERIVED = {"g": "g_kN_per_m", "g_surfacing": "g_surfacing_kN_per_m", "b": "b_mm"}
DERIVED |= {"df_V": "df_V", "df_M": "df_M"}


def deck(*rows, **changes):
    """DECK, and further rows for it. None removes a value."""
    table = pd.DataFrame([DECK | changes, *({"id": "D"} | row for row in rows)])
    return table.dropna(axis=1, how="all")


def rated(*rows, vehicles="hl-93", options=None, **changes):
    """The results by girder."""
    results = shearcli.rate(deck(*rows, **changes), vehicles=vehicles, **options or {})
    return results.set_index("girder")


def random_decks(size, seed=0):
    """The three-span girders of the benchmark, each as a deck."""
    table, rng = random_inventory(size, seed), np.random.default_rng(seed)
    main, count = table.spans.notna(), rng.integers(4, 8, len(table))
    spacing = rng.uniform(1.8, 2.6, len(table)).round(2)
    width = (count * spacing + 0.4).round(2)
    plan = {"girders": count, "girder_spacing": spacing, "deck_width": width, "roadway": width - 1}
    drawing = pd.DataFrame(plan | LOADS | {"deck_type": "t-beam"})[main]
    return table.drop(columns=list(DERIVED)).join(drawing)


def as_typed(decks, results):
    """The same decks as two girders each, with the numbers that their results give."""
    girders = decks.drop(columns=[*PLAN, *LOADS, "deck_type"]).assign(order=range(len(decks)))
    numbers = results[["id", "girder", *DERIVED.values()]].set_axis(
        ["id", "girder", *DERIVED], axis=1
    )
    table = girders.merge(numbers, on="id").sort_values(["id", "girder", "order"])
    table.loc[table.spans.isna(), list(DERIVED)] = np.nan
    return table.assign(id=table.id + "-" + table.girder).drop(columns=["girder", "order"])
