"""One result a member: the row that governs, and what its other rows add to the verdict."""

from collections.abc import Collection

import numpy as np
import polars as pl

from shearcli.beams import Array, Flag, Mask, Note, Outcome, Rows
from shearcli.members.runs import highest, spread, starts
from shearcli.members.sections.batch import MemberBatch, batch_of, stations_of
from shearcli.members.sections.loading import LoadedSections
from shearcli.models import glossary
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.check import SHEAR

TIES = 9  # decimals to which utilisations are rounded, so that mirrored stations are equal
MOST = 1e6  # stands for an infinite utilisation


def worst_rows(used: Array, member: Rows) -> Rows:
    """The most utilised row of each member; of equals, the first. NaN is the least."""
    rank = np.round(np.where(np.isnan(used), -1, used), TIES)
    if (member[1:] >= member[:-1]).all():
        return highest(rank, starts(member))
    order = np.argsort(member, kind="stable")
    return order[highest(rank[order], starts(member[order]))]


def in_any_section(outcome: Outcome, member: Rows, size: int, deny: Collection[str]) -> Outcome:
    """What `size` members take from all their rows: checks made and failed, and some notes."""

    def anywhere(rows: Mask) -> Mask:
        return np.bincount(member[rows], minlength=size) > 0

    members, assessed = Outcome(size), ~outcome.refused
    for flag, rows in outcome.of_kind("failed", "checked", "note"):
        if flag.kind != "note" or flag.code in glossary.OF_ANY_SECTION or flag.code in deny:
            members.flag(flag, anywhere(rows))
    members.note(Note.STATIONS_NOT_ASSESSED, anywhere(~assessed))
    for check in OTHER_CHECKS:
        if check.partly and (made := Flag("checked", check.name)) in members.flags:
            partly = members.flags[made] & anywhere(assessed & ~outcome.flags[made])
            members.note(check.partly, partly)
            members.flags[made] &= ~partly
    return members


def add_other_rows(result: Outcome, members: Outcome) -> None:
    """Gives each member's own row what `in_any_section` found, unless it was not assessed."""
    result.flags = {flag: rows for flag, rows in result.flags.items() if flag.kind != "checked"}
    assessed = ~result.refused
    for flag, rows in members.flags.items():
        result.flag(flag, rows & assessed)


def governing(
    sections: LoadedSections, outcome: Outcome, deny: Collection[str] = ()
) -> tuple[MemberBatch, Outcome]:
    """Each member's most utilised row in shear, with its worst row in each other check.

    A row that was not assessed governs instead, unless the member fails anyway.
    """
    member, used = sections.member, np.minimum(np.nan_to_num(outcome[SHEAR.column]), MOST)
    if (refused := outcome.refused).any():
        fails = spread(np.logical_or, outcome.where("failed"), starts(member))
        used = np.where(refused, np.where(fails, -1, MOST + 1 + outcome.where("invalid")), used)
    rows = worst_rows(used, member)
    batch, result = batch_of(sections, rows), outcome.take(rows)
    add_other_rows(result, in_any_section(outcome, member, len(rows), deny))
    for check in OTHER_CHECKS:
        worst = rows
        if check.column in outcome.values:
            worst = worst_rows(outcome[check.column], member)
            for symbol in (check.column, *check.reported):
                result.values[symbol] = np.where(result.refused, np.nan, outcome[symbol][worst])
        station = stations_of(sections, worst, pl.Series(np.isnan(result[check.column])))
        batch.at = batch.at.with_columns(c.alias(f"{c.name}_{check.name}") for c in station)
    return batch, result
