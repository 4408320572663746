"""How guards work. A guard only ever lowers a result, and notes the rows that it changes.

A `Guard` assesses its rows again with other inputs. A `Cap` limits one term of an equation,
which cannot raise anything, and so needs no second assessment.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.member import Member
from shearcli.beams.outcome import REFUSALS, Flag, Outcome

Change = Callable[[Member], Mapping[str, Array | float]]  # new values by column; NaN is a blank
Assess = Callable[[Member], Outcome]
NOISE = 1e-9  # a result this much lower is the same result
ENTERED = "V_Rd,entered"  # what a row that a guard lowered gives without it


@dataclass(frozen=True)
class Cap:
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
    note: str
    reason: str
    rows: Callable[[Member, Outcome], Mask]  # from the row and its assessment so far
    change: Change
    or_else: Change | None = None  # a second change; the higher of the two results is the limit
    # The changed row is another beam that this one cannot beat, not another reading of this one.
    bound: bool = False
    excuses: str = ""  # a refusal that the change removes
    remedy: str = ""


Stage = Sequence[Guard]  # guards that are switched together


def lowest(m: Member, stages: Sequence[Stage], assess: Assess, symbol: str = "V_Rd") -> Outcome:
    """The assessment with the lowest `symbol`, of every combination of the stages that apply.

    A stage's changed rows go through the stages before it. Other rows are assessed once.
    """
    outcome = assess(m)
    for at, stage in enumerate(stages if m.basis.guards else ()):
        masks = [(guard, np.asarray(guard.rows(m, outcome))) for guard in stage]
        masks = [(guard, mask) for guard, mask in masks if mask.any()]
        if not masks:
            continue
        rows = np.flatnonzero(_open(outcome, masks))
        if not len(rows):
            continue
        masks = [(guard, mask[rows]) for guard, mask in masks]
        changed = _changed(m, rows, [(guard.change, mask) for guard, mask in masks])
        other = lowest(changed, stages[:at], assess, symbol)
        for guard, mask in masks:
            if guard.or_else:
                changed = _changed(m, rows, [(guard.or_else, mask)])
                second = lowest(changed, stages[:at], assess, symbol)
                higher = (second[symbol] > other[symbol]) | other.refused
                other.overwrite(np.arange(len(rows)), second, higher)
        _keep_lower(outcome, rows, other, masks, symbol)
    return outcome


def _open(outcome: Outcome, masks: Sequence[tuple[Guard, Mask]]) -> Mask:
    """The rows of these guards, but for those with a refusal that none of them removes."""
    rows: Mask = np.logical_or.reduce([mask for _, mask in masks])
    for flag, refused in outcome.of_kind(*REFUSALS):
        for guard, mask in masks:
            if guard.excuses and flag[:2] == ("not-applicable", guard.excuses):
                refused = refused & ~mask
        rows = rows & ~refused
    return rows


def _changed(m: Member, rows: Rows, changes: Sequence[tuple[Change, Mask]]) -> Member:
    part = type(m)(m.beams.subset(rows), m.basis, frozenset())
    columns: dict[str, Array | None] = {}
    for change, mask in changes:
        for name, value in change(part).items():
            values = value if isinstance(value, np.ndarray) else part.beams.full(value)
            values = values if mask.all() else np.where(mask, values, part.beams[name])
            columns[name] = None if np.isnan(np.asarray(values)).all() else values
    return type(m)(part.beams.replace(**columns), m.basis, frozenset())


def _keep_lower(
    outcome: Outcome, rows: Rows, other: Outcome, masks: Sequence[tuple[Guard, Mask]], symbol: str
) -> None:
    """A changed row with no result leaves the row with none: it might have been the lowest."""
    before, lost = outcome[symbol][rows], other.refused
    lower = ~lost & ~(other[symbol] >= before * (1 - NOISE))
    if not (lower | lost).any():
        return
    other.values[ENTERED] = np.where(lost, np.nan, np.fmax(outcome[ENTERED][rows], before))
    refusals = list(other.of_kind(*REFUSALS))
    other.flags = {flag: mask for flag, mask in other.flags.items() if flag.kind not in REFUSALS}
    for guard, mask in masks:
        if guard.bound:
            _inherit(other, outcome, rows, lower)
        other.note(guard.note, mask & lower)
        other.flag(Flag("guard", guard.note), mask & lower)
        cause = f"under the guard {guard.note}{f'; {guard.remedy}' if guard.remedy else ''}"
        for flag, refused in refusals:
            other.flag(flag._replace(text=f"{flag.text} ({cause})"), refused & mask)
    outcome.overwrite(rows, other, lower | lost)


def _inherit(bound: Outcome, outcome: Outcome, rows: Rows, chosen: Mask) -> None:
    """The row is still the kind of beam that it was, with its own notes."""
    stale = {flag.code for flag in outcome.flags if flag.kind == "guard"}
    bound.flags = {f: mask for f, mask in bound.flags.items() if f.kind not in ("feature", "note")}
    for flag, mask in list(bound.of_kind("guard")):
        bound.note(flag.code, mask)
    for flag, mask in outcome.of_kind("feature", "extension", "note"):
        if flag.code not in stale:
            bound.flag(flag, mask[rows] & chosen)


def with_own_switch(assess: Assess, notes: Sequence[str]) -> Assess:
    """For a plug-in that changes its own inputs while `Member.guarding_inputs` is true."""

    def both(m: Member) -> Outcome:
        outcome = assess(m)
        rows = np.flatnonzero(outcome.where("note", *notes))
        if len(rows):
            basis = replace(m.basis, input_guards=False)
            bare = assess(type(m)(m.beams.subset(rows), basis, frozenset()))
            outcome.overwrite(rows, bare, bare["V_Rd"] < outcome["V_Rd"][rows])
        return outcome

    return both if notes else assess
