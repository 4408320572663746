"""The search: where the verdict turns as one quantity changes, for many members at once.

The quantity may be a load, or any input column through `with_input`. `first_failure` raises one
that harms until some row of each member fails, and `first_pass` raises one that helps. Each
brackets the turn in its own way, and both then narrow the bracket alike.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Basis, Beams, Mask, Outcome, Rows
from shearcli.members.runs import highest, starts
from shearcli.members.sections.governing import worst_rows
from shearcli.models.checks import in_the_verdict
from shearcli.models.checks.check import Check
from shearcli.models.engine import Choice, evaluate

CLOSE = 1e-6  # in utilisation, and as a share of the quantity
RIVALS = 1.1  # rows whose first estimate is within this of the lowest are all solved
# Utilisation need not rise with the quantity, so these shares of the answer are tried too,
SHARES = (0.25, 0.5, 0.75)
BUSY = 0.5  # on the rows that are at least this utilised at 0 or at the answer.
MOST_STEPS, MOST_ROUNDS = 80, 12
_MANY_SHARES = np.arange(1, 16) / 16

# The utilisations of some rows, each at a value of its own. The flag says that they are all the
# rows of their members, at one value a member.
Used = Callable[[Rows, Array, bool], Array]


class Turn(NamedTuple):
    """Where each member first fails."""

    value: Array  # at which every row still passes; 0 if one fails even there
    shown: Array  # the same or, where the utilisation jumps there, the value just beyond
    row: Rows  # the one that fails first
    converged: Mask


def with_input(
    beams: Beams, name: str, basis: Basis, choice: Choice
) -> Callable[[Rows, Array], Outcome]:
    """What assesses some of these rows, each with a value of its own in the column `name`."""
    apart = beams.replace(same_section=None)  # rows of one section may now differ
    return lambda rows, values: evaluate(apart.take(rows).replace(**{name: values}), basis, choice)


def utilisation(outcome: Outcome, basis: Basis, only: Check | None = None) -> Array:
    """The highest of each row's checks, or that of `only` one. A row not assessed is failing."""
    columns = (check.column for check in ([only] if only else in_the_verdict(basis)))
    used = np.zeros(outcome.size)
    for column in filter(outcome.values.__contains__, columns):
        used = np.fmax(used, outcome[column])
    return np.where(outcome.refused, np.inf, np.minimum(used, 1e12))


class _Bracket:
    """For each row, a value that is short of the turn and one that is beyond it."""

    def __init__(self, rows: Rows, low: Array, at_low: Array, high: Array, at_high: Array) -> None:
        self.rows, self.low, self.at_low, self.high, self.at_high = rows, low, at_low, high, at_high

    def narrow(
        self, used: Used, close: float, matters: Callable[[], Mask | bool], at_jumps: int
    ) -> Mask:
        """The rule of false position. Every third step halves the bracket, for it may hold a jump.

        From the step `at_jumps` on, the few rows that are left try many values at once.
        Returns the rows that had not converged at the end.
        """
        low, at_low, high, at_high = self.low, self.at_low, self.high, self.at_high
        for step in range(MOST_STEPS + 1):
            done = (at_low > 1 - 2 * CLOSE) | (high - low < close * np.maximum(high, 1e-3))
            unsettled: Mask = ~done & matters()
            if step == MOST_STEPS or not len(active := np.flatnonzero(unsettled)):
                break
            share = (1 - CLOSE - at_low[active]) / (at_high[active] - at_low[active])
            shares = np.where((step % 3 == 2) | ~(share > 0), 0.5, share)[None]
            if step >= at_jumps:
                shares = np.sort([*shares, *np.outer(_MANY_SHARES, np.ones(len(active)))], axis=0)
            trials = low[active] + shares * (high[active] - low[active])
            at_trials = used(np.tile(self.rows[active], len(trials)), trials.ravel(), False)
            for trial, at_trial in zip(trials, at_trials.reshape(trials.shape), strict=True):
                # Aimed a little short, so that a row which mirrors this one passes too.
                inside, over = trial < high[active], at_trial > 1 - CLOSE / 2
                for end, at_end, moves in ((high, at_high, over), (low, at_low, ~over)):
                    end[active[moves & inside]] = trial[moves & inside]
                    at_end[active[moves & inside]] = at_trial[moves & inside]
        return unsettled


def first_pass(passes: Callable[[Rows, Array], Mask], trials: Array) -> tuple[Array, Mask]:
    """The least value at which each row passes, or NaN, and whether the search converged.

    `trials` has a column of rising values for each row. The first only bounds the search. They
    are tried in turn, since a row may pass only within a window of values.
    """
    low, high = trials[0].copy(), np.full(trials.shape[1], np.nan)
    for trial in trials[1:]:
        if len(left := np.flatnonzero(np.isnan(high))):
            passed = passes(left, trial[left])
            high[left[passed]], low[left[~passed]] = trial[left[passed]], trial[left[~passed]]
    rows, converged = np.flatnonzero(~np.isnan(high)), np.ones(len(high), dtype=bool)
    bracket = _Bracket(rows, low[rows], np.zeros(len(rows)), high[rows], np.full(len(rows), np.inf))
    turned: Used = lambda rows, values, _: np.where(passes(rows, values), np.inf, 0)  # noqa: E731
    converged[rows] = ~bracket.narrow(turned, CLOSE / 20, lambda: True, MOST_STEPS)
    high[rows] = bracket.high
    return high, converged


def first_failure(
    used: Used, member: Rows, at_rest: Rows, most: float = 100, likely: Mask | bool = True
) -> Turn:
    """The value, from 0 up to `most`, at which the first row of each member fails.

    `member` numbers the members in order. `at_rest` names, for each row, one that equals it at 0.
    The first guess looks only at the `likely` rows, which saves time and changes no answer.
    """
    return _FirstFailure(used, member, at_rest, most).run(likely)


class _FirstFailure:
    """Guesses which rows fail first, solves those, and then checks all rows at the answer."""

    def __init__(self, used: Used, member: Rows, at_rest: Rows, most: float) -> None:
        self.used, self.member, self.most = used, member, most
        distinct = np.flatnonzero(np.bincount(at_rest))
        self.at_zero = used(distinct, np.zeros(len(distinct)), True)[
            np.searchsorted(distinct, at_rest)
        ]
        self.row = worst_rows(np.minimum(self.at_zero, 1e9), member)
        self.value = np.where(self.at_zero[self.row] > 1, 0.0, most)
        self.shown, self.converged = self.value.copy(), np.ones(len(self.row), dtype=bool)

    def run(self, likely: Mask | bool) -> Turn:
        member, pending = self.member, self.value > 0
        if len(rows := np.flatnonzero(pending[member] & likely)):
            self._estimate(rows)
        for _ in range(MOST_ROUNDS):
            if not len(rows := np.flatnonzero(pending[member])):
                break
            before = self.value.copy()
            at_answer = self._lower(rows, before[member[rows]], whole=True)
            stands = (self.value == before)[member[rows]]
            if len(busy := rows[stands & (np.maximum(at_answer, self.at_zero[rows]) > BUSY)]):
                values = np.outer(SHARES, before[member[busy]]).ravel()
                self._lower(np.tile(busy, len(SHARES)), values)
            pending = self.value < before
        return Turn(self.value, self.shown, self.row, self.converged & ~pending)

    def _estimate(self, rows: Rows) -> None:
        """Solves the rows that would fail first if their utilisation were linear."""
        member, at_zero, most, probe = (
            self.member[rows],
            self.at_zero[rows],
            self.most,
            min(self.most, 1),
        )
        rise = np.minimum(self.used(rows, np.full(len(rows), probe), False), 2 + at_zero) - at_zero
        guess = np.where(
            rise > 0, np.minimum(probe * (1 - at_zero) / np.maximum(rise, 1e-300), most), most
        )
        lowest = highest(-guess, starts(member))
        self.row[member[lowest]] = rows[lowest]
        rivals = (guess < most) & (guess <= RIVALS * guess[lowest][np.cumsum(starts(member)) - 1])
        rows, trial = rows[rivals], np.clip(1.02 * guess[rivals], CLOSE, most)
        while len(rows):
            going = (self._lower(rows, trial) <= 1) & (trial < self.value[self.member[rows]])
            rows = rows[going]
            trial = np.minimum(1.5 * trial[going], self.value[self.member[rows]])

    def _lower(self, rows: Rows, values: Array, *, whole: bool = False) -> Array:
        """Tries these rows, and lowers the answer of the members in which any fails."""
        used = self.used(rows, values, whole)
        if (fails := used > 1).any():
            rows = rows[fails]
            self._solve(
                _Bracket(rows, np.zeros(len(rows)), self.at_zero[rows], values[fails], used[fails])
            )
        return used

    def _least(self, rows: Rows, values: Array) -> Array:
        least = self.value.copy()
        np.minimum.at(least, self.member[rows], values)
        return least

    def _solve(self, bracket: _Bracket) -> None:
        rows, low, high, member = bracket.rows, bracket.low, bracket.high, self.member[bracket.rows]
        # A row drops out once another of its member is known to fail sooner.
        unsettled = bracket.narrow(
            self.used, CLOSE, lambda: low < self._least(rows, high)[member], 4
        )
        self.converged[member[unsettled]] = False
        least = self._least(rows, low)
        # Of rows that fail together, the first along the member is named.
        named = np.flatnonzero(
            (low <= least[member] * (1 + 5 * CLOSE)) & (least < self.value)[member]
        )
        named = named[np.lexsort((rows[named], member[named]))]
        named = named[starts(member[named])]
        lowered = member[named]
        self.value[lowered], self.row[lowered] = least[lowered], rows[named]
        self.shown[lowered] = np.where(bracket.at_low[named] > 0.999, least[lowered], high[named])
