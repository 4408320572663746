"""A root finder for nested solves, where plain bisection would be too slow."""

from collections.abc import Callable

import numpy as np

from shearcli.beams import Array, Rows

MOST_STEPS = 80
NUDGE = 0.01  # from the guess to the second point, as a share of the guess
TOLERANCE = 1e-7  # of the last step, as a share of the root


def find_root(
    residual: Callable[[Array, Rows], Array], low: Array, high: Array, guess: Array
) -> Array:
    """Where a rising `residual` is 0, between positive bounds; NaN where that is not found.

    `residual` gets the trial values and the rows that they belong to. A row leaves as soon as it
    has converged, so its answer does not depend on the others.
    """
    rows, root = np.arange(len(guess)), np.full(len(guess), np.nan)
    x, last, last_value = guess, guess, guess
    moved = moved_before = np.full(len(guess), np.inf)
    for iteration in range(MOST_STEPS):
        if not len(rows):
            break
        value = residual(x, rows)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        if iteration:
            move = value * (last - x) / (value - last_value)
        else:
            move = -NUDGE * np.sign(value) * x
        # The secant while it stays inside the bounds and its steps shrink, else bisection.
        sound = (x + move >= low) & (x + move <= high) & (np.abs(move) < moved_before / 2)
        move = np.where(sound, move, (low + high) / 2 - x)
        last, last_value, x, moved_before = x, value, x + move, moved
        moved = np.abs(move) if iteration else moved
        done = (np.abs(move) <= TOLERANCE * x) | np.isnan(value)
        if done.any():
            root[rows[done]] = np.where(np.isnan(value), np.nan, x)[done]
            left = np.flatnonzero(~done)
            rows = rows[left]
            x, low, high, last, last_value, moved, moved_before = (
                v[left] for v in (x, low, high, last, last_value, moved, moved_before)
            )
    return root
