"""The verdict: which checks a row fails. Every command and output takes it from here."""

from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Flag, Mask, Member, Note, Outcome


class Check(NamedTuple):
    name: str
    column: str  # of its utilisation, in results and in an Outcome
    note: str = ""  # on the rows that exceed it


SHEAR = Check("shear", "utilisation")
BENDING = Check("bending", "utilisation_bending", Note.BENDING_FAILS)
OTHER_CHECKS = (BENDING,)  # which --shear-only leaves out
CHECKS = (SHEAR, *OTHER_CHECKS)

# A row with one of these notes may look fine, and is not verified.
UNVERIFIED_NOTES = {
    Note.ARCH_UNCONFIRMED: "its short shear span may not be that of a point load: give span and"
    " support, or confirm it with point_load = yes",
    Note.DOUBTFUL_CELL: "one of its cells may have been misread: see the warning",
    Note.TORSION_NOT_CHECKED: "its torsion is not checked: see the warning",
    Note.HALF_ENVELOPE: "an envelope lacks its maximum or its minimum: export both",
    Note.STATIONS_MISSING: "a case covers only a part of it: export all its stations",
    Note.CASES_MISSING: "it lacks a case that others have: export it, or --ignore cases-missing",
    Note.FORCES_HIDDEN: "a support or a larger shear lies between two stations: export one there",
    Note.STATIONS_NOT_ASSESSED: "some of its stations were not assessed: see --all-rows",
    Note.SHORT_ROW: "the line has fewer cells than the header: add its separators",
    Note.UNREAD_COLUMN: "it has a value in a column that was not read: give --map or --ignore",
}


def judge(m: Member, outcome: Outcome, check: Check, load: Array, resistance: Array) -> None:
    """Records the utilisation of one check: NaN if it was not made, infinite with no resistance."""
    load, resistance = np.asarray(load), np.asarray(resistance)
    used = np.where((load == 0) & (resistance == 0), 0, load / resistance)
    outcome.values[check.column] = used
    if check.note:
        outcome.note(check.note, used > 1)
    if check is SHEAR or not m.basis.shear_only:
        outcome.flag(Flag("failed", check.name), used > 1)


def fails(outcome: Outcome) -> Mask:
    return outcome.where("failed")


def passes(outcome: Outcome, limit: float = 1) -> Mask:
    """Rows whose shear is within `limit`, and that fail no check."""
    return (outcome[SHEAR.column] <= limit) & ~fails(outcome)


def deciding(outcome: Outcome) -> Array:
    """The utilisation to rank by: that in shear, or a higher one of another check that fails."""
    used = outcome[SHEAR.column]
    for check in OTHER_CHECKS:
        failed = outcome.where("failed", check.name)
        if failed.any():
            used = np.where(failed, np.fmax(used, outcome[check.column]), used)
    return used
