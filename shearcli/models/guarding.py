"""How guards work. A guard only ever lowers a result, and notes the rows that it changes.

A `Guard` assesses its rows again with other inputs. A `Cap` limits one term of an equation,
which cannot raise anything, and so needs no second assessment.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Flag, Mask, Member, Outcome, Rows, Symbol
from shearcli.beams.outcome import REFUSALS

Change = Callable[[Member], Mapping[str, Array | float]]  # new values by column; NaN is a blank
Assess = Callable[[Member], Outcome]
NOISE = 1e-9  # a result this much lower is the same result


@dataclass(frozen=True)
class Cap:
    """A limit on one term of an equation, with the note for the rows on which it acts."""

    note: str
    reason: str

    def __call__(self, m: Member, value: Array, limit: Array | float) -> Array:
        """The lower of `value` and `limit`, unless the guards are off."""
        if not m.basis.guards:
            return value
        m.note(self.note, np.asarray(limit < value))
        return np.minimum(value, limit)


@dataclass(frozen=True)
class Guard:
    """A second assessment of some rows with changed inputs, of which the lower result is kept."""

    note: str
    reason: str
    rows: Callable[[Member, Outcome], Mask]  # from the row and its assessment so far
    change: Change
    or_else: Change | None = None  # a second change; the higher of the two results is the limit
    # True if the changed row is a different beam that bounds this one, such as the undamaged one.
    bound: bool = False
    excuses: str = ""  # a refusal that the change removes
    remedy: str = ""


def lowest(
    m: Member, guards: Sequence[Guard], assess: Assess, symbol: str = Symbol.V_Rd
) -> Outcome:
    """Assesses the rows under every combination of their guards, and keeps the lowest `symbol`.

    A row that one guard changes goes through the guards before it. Other rows are assessed once.
    """
    outcome = assess(m)
    for at, guard in enumerate(guards if m.basis.guards else ()):
        rows = _rows(guard, m, outcome)
        if not len(rows):
            continue
        changed = lowest(_changed(m, rows, guard.change), guards[:at], assess, symbol)
        if guard.or_else:
            second = lowest(_changed(m, rows, guard.or_else), guards[:at], assess, symbol)
            higher = (second[symbol] > changed[symbol]) | changed.refused
            changed.overwrite(np.arange(len(rows)), second, higher)
        _keep_lower(guard, outcome, rows, changed, symbol)
    return outcome


def _rows(guard: Guard, m: Member, outcome: Outcome) -> Rows:
    """The guard's rows, less those refused for a reason that its change does not remove."""
    mask = np.asarray(guard.rows(m, outcome))
    for flag, refused in outcome.of_kind(*REFUSALS) if mask.any() else ():
        if not guard.excuses or flag[:2] != ("not-applicable", guard.excuses):
            mask = mask & ~refused
    return np.flatnonzero(mask)


def _changed(m: Member, rows: Rows, change: Change) -> Member:
    part = type(m)(m.beams.subset(rows), m.basis, frozenset())
    columns: dict[str, Array | None] = {}
    for name, value in change(part).items():
        values = value if isinstance(value, np.ndarray) else part.beams.full(value)
        columns[name] = None if np.isnan(np.asarray(values)).all() else values
    return type(m)(part.beams.replace(**columns), m.basis, frozenset())


def _keep_lower(guard: Guard, outcome: Outcome, rows: Rows, changed: Outcome, symbol: str) -> None:
    """Keeps the lower of each row's two results in `outcome`.

    If the changed row is refused, so is the row: the missing result might have been the lower.
    """
    before, lost = outcome[symbol][rows], changed.refused
    lower = ~lost & ~(changed[symbol] >= before * (1 - NOISE))
    lost &= ~np.isnan(before)
    if not (lower | lost).any():
        return
    unguarded = np.fmax(outcome[Symbol.V_entered][rows], before)
    changed.values[Symbol.V_entered] = np.where(lost, np.nan, unguarded)
    if guard.bound:
        _inherit(changed, outcome, rows, lower)
    changed.note(guard.note, lower)
    changed.flag(Flag("guard", guard.note), lower)
    cause = f"under the guard {guard.note}{f'; {guard.remedy}' if guard.remedy else ''}"
    for flag, _ in list(changed.of_kind(*REFUSALS)):
        changed.flag(flag._replace(text=f"{flag.text} ({cause})"), changed.flags.pop(flag))
    outcome.overwrite(rows, changed, lower | lost)


def _inherit(bound: Outcome, outcome: Outcome, rows: Rows, chosen: Mask) -> None:
    """Gives a bounding result the features and notes of the row as entered."""
    bound.flags = {f: mask for f, mask in bound.flags.items() if f.kind not in ("feature", "note")}
    for flag, mask in list(bound.of_kind("guard")):
        bound.note(flag.code, mask)
    for flag, mask in outcome.of_kind("feature", "extension", "note"):
        if Flag("guard", flag.code) not in outcome.flags:
            bound.flag(flag, mask[rows] & chosen)


def with_own_switch(assess: Assess, notes: Sequence[str]) -> Assess:
    """Wraps `assess` so that a plug-in's changes to its inputs can only lower a result.

    The plug-in changes them while `Member.guarding_inputs` is true, and adds one of `notes`. Those
    rows are assessed again with it false, and the lower result is kept.
    """

    def both(m: Member) -> Outcome:
        outcome = assess(m)
        rows = np.flatnonzero(outcome.where("note", *notes))
        if len(rows):
            basis = replace(m.basis, input_guards=False)
            bare = assess(type(m)(m.beams.subset(rows), basis, frozenset()))
            outcome.overwrite(rows, bare, bare[Symbol.V_Rd] < outcome[Symbol.V_Rd][rows])
        return outcome

    return both if notes else assess
