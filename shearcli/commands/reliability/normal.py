"""The standard normal distribution, far into its tails. SciPy would add 140 MB for these."""

import math
from statistics import NormalDist

import numpy as np
import polars as pl

from shearcli.beams import Array

TAIL = -35.0  # below this the probability nears the smallest float


def cdf(x: Array) -> Array:
    """Φ(x), the probability that a standard normal variable lies below x."""
    values = pl.Series(np.ravel(x) / -math.sqrt(2), dtype=pl.Float64).erfc().to_numpy()
    return np.asarray(values.reshape(np.shape(x)) / 2)


def log_cdf(x: Array) -> Array:
    """ln Φ(x), accurate even where Φ(x) itself would round to 0 or 1."""
    tail = cdf(-np.minimum(np.abs(x), -TAIL))
    log_p = np.where(x > 0, np.log1p(-tail), np.log(tail))
    if (far := x < TAIL).any():  # Abramowitz and Stegun 1964, 26.2.12
        square = x[far] ** 2
        series = np.log1p((3 / square - 1) / square)
        log_p[far] = series - (square + np.log(2 * np.pi * square)) / 2
    return log_p


def quantile_of_log(log_p: Array) -> Array:
    """The inverse of `log_cdf`, but not below TAIL."""
    inverse = NormalDist().inv_cdf
    return np.maximum([inverse(math.exp(max(p, -700))) if p < 0 else np.nan for p in log_p], TAIL)
