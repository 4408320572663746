"""Beams that the tests of the sliding models share."""

import numpy as np

BOTH = ["sliding", "sliding-numerical"]
# The beam of the paper's parameter study, with bars strong enough to stay elastic.
PLAIN = {
    **{"bw": 250, "h": 550, "d": 500, "a": 1500, "As": 1250, "fy": 2000},
    **{"fc": 40, "fct": 3.5, "Ec": 36000},
}
BEAM = PLAIN | {"sigma_tu": 1.75}
STIRRUPS = {"Asw": 100, "s": 150, "fyw": 500}
TEE = {"b": 400, "hf": 80}
EYE = TEE | {"b_tens": 400, "h_tens": 120}
CURVE = "0:2.4 0.5:1.9 2.5:0.8"

CASES = {
    "plain": PLAIN,
    "fibres": BEAM,
    "axis in the web of a T": BEAM | TEE,
    "axis in the flange of a T": BEAM | {"b": 700, "hf": 250},
    "I": BEAM | EYE,
    "axis in the tension flange": BEAM | {"b_tens": 300, "h_tens": 450},
    "elastic stirrups": BEAM | STIRRUPS,
    "yielded stirrups": BEAM
    | STIRRUPS
    | {"fyw": 150, "tau_max": 60, "bond_slip": 0.3, "S_cr": 100},
    "yielded bars": BEAM | {"fy": 450},
    "I with stirrups": BEAM | EYE | STIRRUPS | {"As": 4000, "fy": 500},
    "flexure": BEAM | STIRRUPS | {"Asw": 400, "As": 600, "fy": 400, "a": 3000},
    "short": BEAM | {"a": 600},
}


def random_beams(size, seed=1):
    """Valid rows of every kind, some far from good practice."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), size))

    def sometimes(values):
        return np.where(rng.random(size) < 0.5, values, np.nan)

    bw, d = spread(60, 1000), spread(150, 1900)
    h, s = d * spread(1.03, 1.3), d * spread(0.1, 1.2)
    b, b_tens = sometimes(bw * spread(1.1, 8)), sometimes(bw * spread(1.1, 4))
    return {
        **{"bw": bw, "d": d, "h": h, "a": d * spread(1, 10), "fc": spread(15, 140)},
        **{"As": bw * d * spread(0.003, 0.06), "fy": spread(250, 900)},
        **{"b": b, "hf": h * spread(0.08, 0.3), "b_tens": b_tens, "h_tens": h * spread(0.08, 0.3)},
        **{"Asw": sometimes(bw * s * spread(0.0005, 0.02)), "s": s, "fyw": spread(220, 600)},
        **{"sigma_tu": sometimes(spread(0.1, 4))},
        **{"As_comp": sometimes(bw * d * spread(0.001, 0.02)), "d_comp": h - d},
    }
