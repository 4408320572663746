"""Seeded members such as people build, as arrays in the columns' default units."""

import numpy as np


def random_members(size, seed, *, plain=False):
    """`plain` leaves out prestress, axial force and the like, for models that take none."""
    rng = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), size))

    def share(of_rows):
        return rng.random(size) < of_rows

    def only(rows, **columns):
        return {name: np.where(rows, values, np.nan) for name, values in columns.items()}

    bw, d, fck = between(150, 800), between(250, 1900), between(20, 90)
    h, area = d * rng.uniform(1.12, 1.2, size), bw * d
    a = d * between(1.0, 8)
    special = share(0 if plain else 1)
    prestressed, stirrups, by_span = special & share(0.35), share(0.6), share(0.2)
    axial = special & share(0.2)
    P = bw * h * fck * between(0.03, 0.25) / 1000
    spacing = np.clip(d * between(0.15, 0.9), 75, 600)
    V = area * between(0.4, 2.5) / 1000
    bare = ~prestressed & ~axial & ~stirrups
    frp = special & ~prestressed & ~axial & share(0.1)
    members = {
        **{"bw": bw, "h": h, "d": d, "fck": fck, "dg": rng.uniform(12, 25, size)},
        **{"As": area * np.where(prestressed, between(0.002, 0.012), between(0.005, 0.03))},
        **{"V_Ed": V, "fyw": rng.uniform(240, 550, size)},
        **only(~frp, fy=rng.uniform(300, 550, size)),
        **only(frp, Es=between(40_000, 140_000), ffu=between(600, 1800)),
        **only(~by_span, a=a),
        **only(by_span, span=4 * a),
        **only(axial | share(0.4), M_Ed=V * a * between(0.2, 1.6) / 1000),
        **only(share(0.45), b=bw * between(1.5, 6), hf=h * rng.uniform(0.1, 0.2, size)),
        **only(prestressed & share(0.5), b_tens=bw * between(1.3, 3), h_tens=0.15 * h),
        **only(stirrups, Asw=bw * spacing * between(0.0007, 0.012), s=spacing),
        **only(stirrups & special & ~prestressed & share(0.1), alpha=rng.uniform(50, 80, size)),
        **only(share(0.1), rho_h=between(0.1, 0.5)),
        **only(prestressed, P=P, Ap=P / 1.05, fp=1600, dp=d * rng.uniform(0.7, 0.95, size)),
        **only(axial, N_Ed=bw * h * between(0.2, 5) * rng.choice([-0.15, 1], size) / 1000),
        **only(share(0.7) if plain else bare & ~frp & share(0.3), sigma_tu=between(0.4, 2)),
        **only(special & share(0.08), Asw_ext=bw * between(0.1, 0.4), s_ext=200, f_ext=300),
    }
    fatigued = special & bare & ~frp & np.isnan(members["sigma_tu"] * 1) & share(0.3)
    members |= only(fatigued, cycles=between(1e3, 1e8), V_min=V * rng.uniform(-0.6, 0.6, size))
    members["support"] = np.where(by_span, "simple", "")
    members["bar_type"] = np.where(frp, "gfrp", "")
    return members
