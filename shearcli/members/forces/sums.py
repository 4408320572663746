"""Takes a combination apart: which load cases, times a factor each, add up to its forces."""

from itertools import compress, product

import numpy as np

from shearcli.beams import Array, Mask, Rows

NOISE = 0.01  # of the forces that are checked
ALIKE = 0.005  # loads whose shapes differ by less cannot be told apart
LEAST_FACTOR, LEAST_ALONE, LEAST_ON_ALL = 0.05, 0.95, 1.15
# The factors on permanent and on variable loads, in the usual codes.
USUAL = [(1.35, 1.5), (1.35, 1.35), (1.2, 1.6), (1.2, 1.5), (1.25, 1.5), (1.25, 1.75), (1.3, 1.5)]
USUAL += [
    (1.4, 1.5),
    (1.4, 1.6),
    (1.4, 1.7),
    (1.2, 1),
    (1.25, 1.35),
    (1, 1.5),
    (0.9, 1),
    (0.9, 1.6),
]
MOST_ALIKE = 8


def terms_of(loads: Array, sums: Array) -> tuple[Mask, Mask]:
    """The columns of `loads` that are part of a column of `sums`, and the sums they explain."""
    shape, size = _shapes(loads)
    distinct = np.unique(shape[size != 0])
    terms = loads[:, distinct] / size[distinct]
    factors = np.linalg.pinv(terms, rtol=ALIKE / 10) @ sums
    exact = np.abs(terms @ factors - sums).max(axis=0) <= NOISE * np.abs(sums).max(axis=0)
    factors = _round_ones(terms, factors[:, exact], size[distinct])
    shown, least = np.zeros(len(shape), bool), LEAST_ALONE if len(distinct) == 1 else LEAST_FACTOR
    for first, totals in zip(distinct, factors, strict=True):
        alike = np.flatnonzero((shape == first) & (size != 0))
        for total in totals:
            shown[alike] |= _adding_up(size[alike] * np.copysign(1, total), abs(total), least)
    return shown, exact


def _round_ones(terms: Array, factors: Array, size: Array) -> Array:
    """Where one load is a sum of others, many factors fit. Any round ones are then those meant."""
    if not terms.size or np.linalg.matrix_rank(terms, rtol=ALIKE / 10) != terms.shape[1] - 1:
        return factors
    free = np.linalg.svd(terms.T @ terms)[2][-1]
    meant = []
    for fitted in factors.T:
        without = [fitted - free * fitted[n] / free[n] for n in np.flatnonzero(np.abs(free) > 0.01)]
        steps = 20 * np.array(without) / size
        meant += [*compress(without, (np.abs(steps - np.round(steps)) < 0.02).all(axis=1))] or [
            fitted
        ]
    return np.array(meant).reshape(-1, len(size)).T


def _shapes(loads: Array) -> tuple[Rows, Array]:
    """For each load, the first that has its shape, and its size in that one's direction."""
    size = np.linalg.norm(loads, axis=0)
    unit = loads / np.where(size > 0, size, 1)
    cosine = unit.T @ unit
    shape = (1 - cosine**2 < ALIKE**2).argmax(axis=0)
    return shape, size * np.sign(cosine[shape, np.arange(len(shape))])


def _adding_up(sizes: Array, total: float, least: float) -> Mask:
    """Those of some loads of one shape that can be in a `total`, as on any simple span.

    Of two opposite loads, a combination holds the one that acts its own way.
    """
    own = sizes > 0 if (sizes > 0).any() else sizes < 0
    if own.sum() == 1 and total >= least * np.abs(sizes[own]):
        return own
    if total >= LEAST_ON_ALL * np.abs(sizes[own]).sum() or len(sizes) > MOST_ALIKE:
        return np.asarray(own & (total >= LEAST_ON_ALL * np.abs(sizes).max()))
    roles = np.array(list(product(range(3), repeat=len(sizes))))
    factors = np.concatenate([np.array([0, *pair])[roles] for pair in USUAL])
    fitting = factors[np.abs(factors @ sizes - total) <= 1e-3 * total] > 0
    # By chance, many loads can add up to anything. So only the shortest sums count.
    counts = fitting.sum(axis=1)
    return np.asarray(fitting[counts == counts.min(initial=len(sizes))].any(axis=0))
