"""Girders for the tests of rating, in kN, m and mm, and their forces before any model."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

import shearcli
from shearcli.commands.rate.results import Rating
from shearcli.run.config import load_options
from shearcli.run.run import Run

SECTION = {"bw": 450, "h": 1300, "d": 1200, "d_top": 1220, "fck": 35, "As": 8000, "As_top": 9000}
GIRDER = {"id": "G", "spans": "20", "g": 25, "df_V": 1, "Asw": 226, "s": 200, "fyw": 500} | SECTION


def girder(*zones, **changes):
    """GIRDER, and a row for each zone. None removes a value."""
    return pd.DataFrame([GIRDER | changes, *({"id": "G"} | zone for zone in zones)])


def rated(*zones, vehicles="hl-93", options=None, **changes):
    return shearcli.rate(girder(*zones, **changes), vehicles=vehicles, **options or {}).iloc[0]


def trial(table, vehicles="hl-93", **options):
    run = Run([table], load_options(vehicles=vehicles, **options), print, rating=True)
    return next(Rating(run).groups()).trials(run.choice)[0]


def forces(*zones, vehicles="hl-93", options=None, **changes):
    """Unfactored, without impact. `V` and `M` have a row for each of the four states."""
    states = trial(girder(*zones, **changes), vehicles, **{"impact": 0} | (options or {})).loads
    scale, own = np.array([[1e3], [1e6]]), states.live.permanent
    V, M = states.live.forces / scale[:, None]
    permanent = {name: getattr(own, name) / scale for name in ("g", "surfacing", "secondary")}
    return SimpleNamespace(
        x=states.stations.x / 1000, span=states.stations.span, V=V, M=M, **permanent
    )


def vehicle_file(folder, text, name="permit"):
    (path := folder / f"{name}.yaml").write_text(
        text
        + "\nimpact: 0" * ("impact" not in text)
        + "\nfactors: {permanent: 1.35, live: 1.35}" * ("factors" not in text)
    )
    return str(path)


def random_inventory(size, seed=0):
    """Three-span girders, with more stirrups and top bars round the piers."""
    rng, rows = np.random.default_rng(seed), []
    for number in range(size):
        side, middle = rng.uniform(12, 22), rng.uniform(18, 30)
        spans = np.round([side, middle, side * rng.uniform(0.85, 1.15)], 1)
        h, bw = round(middle * rng.uniform(55, 70), -1), round(rng.uniform(350, 600), -1)
        row = {"id": f"G{number}", "bridge": f"B{number // 4}", "spans": "+".join(map(str, spans))}
        row |= {"g": round(25e-6 * (bw * h + 1800 * 200) + 3, 1), "g_surfacing": 4, "bearing": 400}
        row |= {
            "df_V": round(rng.uniform(0.6, 0.9), 2),
            "df_M": 0.6,
            "bw": bw,
            "h": h,
            "b": 2200,
            "hf": 200,
        }
        row |= {"d": h - 100, "d_top": h - 80, "As": round(330 * middle), "As_top": 3000}
        rows.append(
            row | {"stirrups": "2Ø12@300", "fck": rng.choice([30, 35, 40]), "fy": 500, "fyw": 500}
        )
        for pier in np.cumsum(spans)[:2]:
            zone = {"id": row["id"], "from": round(pier - 7, 1), "to": round(pier + 7, 1)}
            rows.append(zone | {"stirrups": "2Ø12@150", "As_top": round(380 * middle)})
    return pd.DataFrame(rows)
