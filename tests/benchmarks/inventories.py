"""Seeded inventories of any size for the benchmarks."""

import numpy as np
import polars as pl

PIECE = 500_000


def clean(size, seed=0):
    """Reinforced beams, rectangular and T, with and without stirrups: 15 columns."""
    rng = np.random.default_rng(seed)
    d = rng.integers(30, 150, size) * 10
    bw = rng.integers(5, 13, size) * 50
    tee, stirrups = rng.random(size) < 0.4, rng.random(size) < 0.75
    index = pl.int_range(seed * PIECE, seed * PIECE + size, eager=True)

    def some(rows, values):
        return pl.Series(np.where(rows, values, np.nan), nan_to_null=True).cast(pl.Int64)

    return pl.DataFrame(
        {
            "id": "B" + index.cast(pl.String),
            "bridge": "Bridge " + (index // 40).cast(pl.String),
            "bw": bw,
            "h": d + 60,
            "d": d,
            "b": some(tee, bw + 900),
            "hf": some(tee, 150),
            "a": (d * rng.uniform(2.6, 6, size)).astype(int),
            "fck": rng.choice([20, 25, 30, 35, 40, 50], size),
            "As": (bw * d * rng.uniform(0.006, 0.02, size)).round(1),
            "fy": rng.choice([400, 500], size),
            "Asw": some(stirrups, rng.choice([101, 157, 226], size)),
            "s": some(stirrups, rng.choice([100, 150, 200, 250], size)),
            "fyw": some(stirrups, 500),
            "V_Ed": (bw * d * rng.uniform(0.3, 1.3, size) / 1000).round(1),
        }
    )


def mixed(size, seed=0):
    """The same beams, half of them with one extension each, and 1 % with a bad cell."""
    rng = np.random.default_rng(seed + 1000)
    beams = clean(size, seed).with_columns(kind=rng.integers(0, 18, size), bad=rng.random(size))
    kind, area = pl.col("kind"), pl.col("bw") * pl.col("d")

    def on(number, value):
        return pl.when(kind == number).then(value)

    bare = kind.is_in([3, 4, 5])
    return beams.with_columns(
        *(pl.when(~bare).then(name) for name in ("Asw", "s", "fyw")),
        a=on(0, pl.col("d") * 3 // 2).otherwise("a"),
        N_Ed=on(1, -area // 2000),
        M_Ed=on(1, area // 500),
        bar_type=on(2, pl.lit("gfrp")),
        Es=on(2, 50000),
        Vf=on(3, 0.75),
        lf=on(3, 60),
        df=on(3, 0.75),
        cycles=on(4, 2000000),
        P=pl.when(kind.is_in([5, 6])).then(area // 400),
        Ap=pl.when(kind.is_in([5, 6])).then(area // 400),
        dp=pl.when(kind.is_in([5, 6])).then(pl.col("d") - 50),
        loss_Asw=on(7, 12.5),
        Asw_ext=on(8, 60),
        s_ext=on(8, 200),
        f_ext=on(8, 300),
        fck=pl.when(pl.col("bad") < 0.005)
        .then(pl.lit("t.b.c."))
        .otherwise(pl.col("fck").cast(pl.String)),
        h=pl.when(pl.col("bad") > 0.995).then("d").otherwise("h"),
    ).drop("kind", "bad")


def write_csv(path, make, size, **style):
    with path.open("wb") as file:
        for seed, start in enumerate(range(0, size, PIECE)):
            make(min(PIECE, size - start), seed).write_csv(file, include_header=not seed, **style)
    return path


def write_xlsx(path, size):
    """With shared strings, as Excel saves it."""
    from openpyxl import Workbook

    book, beams = Workbook(write_only=True), clean(size)
    sheet = book.create_sheet("Beams")
    for row in (beams.columns, *beams.iter_rows()):
        sheet.append(row)
    book.save(path)
    return path


def members(folder, size, *, envelopes=False):
    """A shuffled force table of `size` rows, 100 a member in ten cases, and its schedule."""
    rng, count = np.random.default_rng(0), size // 100
    beams = clean(count).drop("a", "V_Ed", "bridge").rename({"id": "member"})
    beams = beams.with_columns(As_top="As", d_top="d", fyw=500)
    zones = [
        beams.select("member", pl.lit(low).alias("from"), to=pl.lit(high), Asw=157, s=125)
        for low, high in (("0%", "25%"), ("75%", "100%"))
    ]
    pl.concat([beams, *zones], how="diagonal_relaxed").write_csv(folder / "schedule.csv")
    member, case, station = np.indices((count, 10, 10)).reshape(3, -1)
    length = (beams["d"].to_numpy() * 0.012)[member]
    w = np.repeat(rng.uniform(10, 60, count * 10), 10)
    start, end = np.repeat(rng.uniform(-0.1, 0, (2, count * 10)), 10, axis=1) * w * length**2
    x, shear = length * station / 9, w * length / 2 + (end - start) / length
    forces = pl.DataFrame(
        {
            "member": beams["member"].gather(member),
            "x": x.round(3),
            "case": "ULS" + pl.Series(case // (1 + envelopes)).cast(pl.String),
            "V_Ed": (shear - w * x).round(2),
            "M_Ed": (start + shear * x - w * x**2 / 2).round(2),
            "N_Ed": np.repeat(rng.normal(0, 3, count * 10), 10).round(2),
            "T_Ed": np.repeat(rng.normal(0, 0.1, count * 10), 10).round(2),
        }
    )
    if envelopes:
        forces = forces.with_columns(envelope=pl.Series(["max", "min"]).gather(case % 2))
    forces.sample(fraction=1, shuffle=True, seed=0).write_csv(folder / "forces.csv")
