"""Loads a crack until its compression zone slides, or until it fails in bending: Fig. 4.

The crack is loaded by raising the strain of the compressed face, rather than the rotation, because
that strain has a natural upper end.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Mask, Rows
from shearcli.models.sliding.crack import Crack, Scan
from shearcli.models.sliding.roots import find_root

UNLOADED = 1e-9  # the strain at which loading starts
BALANCE = 1e-5  # of the forces, for accepting a solution
HALVINGS = 3  # of the step, around a peak
NEAR = -0.3  # a margin above this could reach 0 within one step


class Equilibrium(NamedTuple):
    """A crack in equilibrium under `shear`, in N.

    `sliding` and `yielding` are relative margins: negative until the compression zone slides, and
    until the tension bars yield.
    """

    x: Array
    theta: Array
    shear: Array
    sliding: Array
    yielding: Array


class CrackFailure(NamedTuple):
    """The state of each crack at failure; `shear` is NaN where it did not converge."""

    x: Array
    theta: Array
    shear: Array
    slides: Mask
    angle: Array  # β in degrees
    peak: Array  # the highest shear met on the way, which softening can put above `shear`


Margin = Callable[[Equilibrium], Array]


def _slides_or_yields(state: Equilibrium) -> Array:
    return np.maximum(state.sliding, state.yielding)


def balance(crack: Crack, strain: Array, guess: Array) -> Equilibrium:
    """Solves Eqs. 1 to 3 for the neutral axis at this strain of the compressed face."""

    def imbalance(x: Array, rows: Rows) -> Array:
        part = crack.take(rows)
        return x * part.imbalance(part.forces(x, part.rotation(x, strain[rows])))

    b = crack.beam
    x = find_root(imbalance, 1e-6 * b.h, b.h, guess)
    theta = crack.rotation(x, strain)
    forces = crack.forces(x, theta)
    excess = crack.sliding_force(forces) - crack.sliding_capacity(forces)
    sliding = excess * crack.sin / (b.cohesion * forces.area)
    yielding = crack.elastic_bar_force(x, theta) / (b.fy * b.As) - 1
    return Equilibrium(x, theta, forces.moment / b.span, sliding, yielding)


class _Path:
    """Follows each crack as it is loaded, and remembers the highest shear met.

    Once a step fails to converge, the row's highest shear stays NaN.
    """

    def __init__(self, crack: Crack) -> None:
        self.crack = crack
        self.last = crack.last_strain()
        self.x = crack.beam.d / 3
        self.peak = np.zeros(len(self.last))
        self.peak_strain, self.peak_x = self.last.copy(), self.x.copy()

    def visit(self, rows: Rows, strain: Array) -> Equilibrium:
        """Solves these rows at this strain of the compressed face, and updates their peaks."""
        state = balance(self.crack.take(rows), strain, self.x[rows])
        higher = state.shear > self.peak[rows]
        self.peak_strain[rows[higher]], self.peak_x[rows[higher]] = strain[higher], state.x[higher]
        self.x[rows], self.peak[rows] = state.x, np.maximum(self.peak[rows], state.shear)
        return state

    def first(self, margin: Margin, scan: Scan, start: Array, at_start: Array) -> Array:
        """The first strain after `start` at which `margin` reaches 0; infinite if it never does.

        The strain rises in the steps of `scan` until the margin changes sign, and the root is then
        found within that step. `at_start` is the margin at `start`.
        """
        earlier, before, after = start.copy(), start.copy(), np.full(len(start), np.inf)
        short, rising, guess = at_start.copy(), np.ones(len(start), dtype=bool), start.copy()
        for remaining in reversed(range(scan.steps)):
            strain = self.last / scan.ratio**remaining
            rows = np.flatnonzero(np.isinf(after) & (strain > before))
            if not len(rows):
                continue
            value = margin(self.visit(rows, strain[rows]))
            share = short[rows] / (short[rows] - value)
            guess[rows] = before[rows] + share * (strain[rows] - before[rows])
            after[rows[value >= 0]] = strain[rows[value >= 0]]
            # The margin may have touched 0 between two steps: where it turns, or at the very end.
            falls = value < short[rows]
            turns = np.where(falls, rising[rows], not remaining)
            crest = rows[turns & (value < 0) & (np.maximum(short[rows], value) > NEAR)]
            if len(crest):
                after[crest] = self._crest(margin, crest, earlier[crest], strain[crest])
                crest = crest[np.isfinite(after[crest])]
                before[crest], guess[crest] = earlier[crest], (earlier[crest] + after[crest]) / 2
            short[rows], rising[rows] = value, ~falls
            rows = rows[np.isinf(after[rows])]
            earlier[rows], before[rows] = before[rows], strain[rows]
        crossed = np.flatnonzero(np.isfinite(after))
        after[crossed] = find_root(
            lambda strain, rows: margin(self.visit(crossed[rows], strain)),
            before[crossed],
            after[crossed],
            guess[crossed],
        )
        return after

    def _crest(self, margin: Margin, rows: Rows, low: Array, high: Array) -> Array:
        """Climbs to the highest `margin`: a strain at which it is 0 or more, else infinity."""
        centre, reach = np.sqrt(low * high), np.sqrt(high / low)
        highest = margin(self.visit(rows, centre))
        for _ in range(HALVINGS):
            reach = np.sqrt(reach)
            for strain in (centre / reach, centre * reach):
                value = margin(self.visit(rows, strain))
                centre, highest = np.where(value > highest, (strain, value), (centre, highest))
        return np.where(highest >= 0, centre, np.inf)

    def sharpen_peak(self, rows: Rows) -> None:
        """Looks ever closer on both sides of the highest shear so far, for a higher one."""
        for halving in range(1, HALVINGS + 1):
            centre, ratio = self.peak_strain[rows], self.crack.after_yield.ratio ** (0.5**halving)
            self.x[rows] = self.peak_x[rows]
            self.visit(rows, centre / ratio)
            self.visit(rows, np.minimum(centre * ratio, self.last[rows]))


def load_to_failure(crack: Crack) -> CrackFailure:
    """The state at first sliding or, on a crack that never slides, at the highest shear."""
    path, size = _Path(crack), len(crack.sin)
    # Stirrups can relieve the sliding plane once the bars yield, so a search that stepped over
    # the yield point could step over a failure too.
    start, margin = np.full(size, UNLOADED), np.full(size, -1.0)
    strain = path.first(_slides_or_yields, crack.before_yield, start, margin)
    rows = np.flatnonzero(np.isfinite(strain))
    state = path.visit(rows, strain[rows])
    yielded = rows[state.sliding < np.minimum(state.yielding, 0)]
    start = np.full(size, np.inf)
    start[yielded], margin[rows] = strain[yielded], state.sliding
    later = path.first(lambda state: state.sliding, crack.after_yield, start, margin)
    strain[yielded] = later[yielded]
    slides = ~np.isinf(strain)
    if crack.softens and not slides.all():
        path.sharpen_peak(np.flatnonzero(~slides))
    strain, x = np.where(slides, strain, path.peak_strain), np.where(slides, path.x, path.peak_x)
    state = balance(crack, strain, x)
    forces = crack.forces(state.x, state.theta)
    sound = np.abs(crack.imbalance(forces)) <= BALANCE * forces.concrete.force
    sound &= ~np.isnan(path.peak) & (~slides | (np.abs(state.sliding) <= BALANCE))
    angle = np.degrees(np.arctan2(crack.sin, crack.cos))
    peak = np.where(path.peak_strain < strain, path.peak, state.shear)
    shear = np.where(sound, state.shear, np.nan)
    return CrackFailure(state.x, state.theta, shear, slides, angle, peak)


def in_blocks(solve: Callable[[Rows], CrackFailure], size: int, block: int) -> CrackFailure:
    """Solves `block` rows at a time, which bounds the memory."""
    parts = [solve(np.arange(first, min(first + block, size))) for first in range(0, size, block)]
    return CrackFailure._make(np.concatenate(field) for field in zip(*parts, strict=True))
