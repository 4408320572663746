"""FORM and importance sampling, for all rows at once. A row's answer depends on no other row."""

from typing import NamedTuple, Protocol, Self

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.commands.reliability.limit_state import MODEL
from shearcli.commands.reliability.normal import log_cdf, quantile_of_log

STEP = 1e-4
ITERATIONS = 30
PLAIN_ITERATIONS = 8  # after these the steps are halved, which settles most kinks
FARTHEST = 30.0
WIDE_SHARE, WIDE_SD = 0.25, 2.0  # of the samples: they look for other ways to fail
POINTS_AT_ONCE = 100_000


class RandomMargin(Protocol):
    """What the solvers need of a limit state: a margin that depends on random variables."""

    @property
    def cov(self) -> Array:
        """Coefficients of variation, of shape (rows, variables); 0 for a fixed variable."""

    def take(self, rows: Rows) -> Self:
        """The same limit state for these rows, which may repeat."""

    def margin(self, u: Array) -> Array:
        """Each row's margin, negative at failure, at standard normal `u` (rows, variables)."""


class Form(NamedTuple):
    """The result of FORM: β for each row, and the sensitivities α (rows, variables)."""

    beta: Array
    alpha: Array  # positive for a variable that helps
    converged: Mask


class Sampled(NamedTuple):
    """The result of importance sampling: β for each row, its error, and α (rows, variables)."""

    beta: Array
    error: Array  # standard error of beta
    alpha: Array


def form(state: RandomMargin) -> Form:
    """β of each row by FORM: Hasofer-Lind-Rackwitz-Fiessler iteration, forward differences."""
    size, count = state.cov.shape
    u, alpha = np.zeros((2, size, count))
    beta, converged = np.zeros(size), np.zeros(size, dtype=bool)
    for iteration in range(ITERATIONS):
        rows = np.flatnonzero(~converged)
        if not len(rows):
            break
        margin, gradient = _linearised(state.take(rows), u[rows])
        slope = np.linalg.norm(gradient, axis=1)
        # No resistance at all leaves no slope: stay, and let sampling take the row.
        stuck = ~(slope > 0)
        slope[stuck] = np.inf
        alpha[rows] = gradient / slope[:, None]
        distance = margin / slope - (alpha[rows] * u[rows]).sum(axis=1)
        beta[rows] = np.clip(distance, -FARTHEST, FARTHEST)
        move = -beta[rows, None] * alpha[rows] - u[rows]
        converged[rows] = ~stuck & (np.abs(move).max(axis=1) < 2e-3) & (np.abs(margin) < 1e-3)
        u[rows] += move * (1 if iteration < PLAIN_ITERATIONS else 0.5)
    return Form(beta, alpha, converged)


def _linearised(state: RandomMargin, u: Array) -> tuple[Array, Array]:
    size = len(u)
    rows, variables = np.nonzero(state.cov > 0)
    stepped = u[rows]
    stepped[np.arange(len(rows)), variables] += STEP
    margins = state.take(np.concatenate([np.arange(size), rows])).margin(np.vstack([u, stepped]))
    gradient = np.zeros(u.shape)
    gradient[rows, variables] = (margins[size:] - margins[rows]) / STEP
    return margins[:size], gradient


def importance_sampling(state: RandomMargin, guess: Form, samples: int, seed: int) -> Sampled:
    """β of each row, from samples drawn mostly round the design point of `guess`.

    The lognormal model factor is not sampled but integrated exactly.
    """
    size, count = state.cov.shape
    normal = np.random.default_rng(seed).standard_normal((samples, count))
    result = Sampled(np.empty(size), np.empty(size), np.empty((size, count)))
    for start in range(0, size, at_once := max(POINTS_AT_ONCE // samples, 1)):
        rows = np.arange(start, min(start + at_once, size))
        part = _sample(state.take(rows), guess.beta[rows], guess.alpha[rows], normal)
        for whole, values in zip(result, part, strict=True):
            whole[rows] = values
    return result


def _sample(state: RandomMargin, beta: Array, alpha: Array, normal: Array) -> Sampled:
    size, samples = len(beta), len(normal)
    active = state.cov > 0
    active[:, MODEL] = False
    centre = (-beta[:, None] * alpha * active)[:, None, :]
    wide = int(samples * WIDE_SHARE)
    spread_out = np.broadcast_to(WIDE_SD * normal[:wide], (size, *normal[:wide].shape))
    u = np.concatenate([spread_out, centre + normal[wide:]], axis=1)
    u *= active[:, None, :]
    radius = (u**2).sum(axis=2)
    scaling = active.sum(axis=1)[:, None] * np.log(WIDE_SD)
    log_wide = np.log(wide / samples) - radius / (2 * WIDE_SD**2) - scaling
    log_near = np.log(1 - wide / samples) - ((u - centre) ** 2).sum(axis=2) / 2
    density = np.logaddexp(log_wide, log_near)
    repeated = state.take(np.repeat(np.arange(size), samples))
    margin = repeated.margin(u.reshape(size * samples, -1)).reshape(size, samples)
    # Count the rarer of failing and surviving, which keeps the error small on both sides.
    side = np.where(beta < 0, -1.0, 1.0)[:, None]
    edge = -side * margin / np.sqrt(np.log1p(state.cov[:, [MODEL]] ** 2))
    beyond = log_cdf(edge)
    terms = beyond - radius / 2 - density
    total = np.logaddexp.reduce(terms, axis=1)
    weights = np.exp(terms - total[:, None])
    log_p = np.minimum(total - np.log(samples), -1e-9)
    index = -quantile_of_log(log_p)
    spread = np.sqrt(np.maximum((weights**2).sum(axis=1) - 1 / samples, 0))
    error = spread * np.exp(log_p + index**2 / 2) * np.sqrt(2 * np.pi)
    u[:, :, MODEL] = -side * np.exp(-(edge**2) / 2 - beyond) / np.sqrt(2 * np.pi)
    direction = -side * (weights[:, :, None] * u).sum(axis=1)
    alpha = direction / np.linalg.norm(direction, axis=1, keepdims=True)
    return Sampled(side[:, 0] * np.minimum(index, FARTHEST), error, alpha)
