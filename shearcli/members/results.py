"""One result a member: which of its rows governs, and that row with its cells and its place."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Note, Outcome, Rows, Symbol
from shearcli.beams.outcome import REFUSALS
from shearcli.members.diagrams import case_label, case_of, variant_of
from shearcli.members.layout import Members
from shearcli.members.rows import MemberRows
from shearcli.members.runs import highest, spread, starts
from shearcli.members.sections import Sections
from shearcli.members.zones import group_of
from shearcli.models import verdict
from shearcli.read.inventory import Batch
from shearcli.read.raw_table import ROW


@dataclass
class MemberBatch(Batch):
    """Rows of members. Their cells are those of the schedule that hold at the station."""

    members: Members
    # id, member, index (among its member's rows), x, case, M, face, sections, refusal, file, sheet
    at: pl.DataFrame

    def take(self, rows: Rows) -> Self:
        return replace(super().take(rows), at=self.at[rows])

    @property
    def ids(self) -> pl.Series:
        return self.at["id"]

    def worded(self, messages: pl.Series) -> pl.Series:
        factor, unit = self.inventory.length_unit()
        case = pl.concat_str(pl.lit(" under "), "case").fill_null("")
        place = pl.format(
            f" That is at x = {{}} {unit}{{}}.", (pl.col("x") / factor).round(3), case
        )
        return self.at.select(pl.coalesce("refusal", pl.lit(messages) + place)).to_series()

    def all_rows(self) -> MemberRows:
        """Every row of the members in this batch."""
        return MemberRows(self.members, self.at["member"].unique(maintain_order=True).to_numpy())


def batch_of(sections: Sections, rows: Rows) -> MemberBatch:
    own, members = sections.rows, sections.rows.members
    schedule, forces, member = members.schedule, members.forces, own.member[rows]
    written, main = schedule.batch.cells, own.main_row[member]
    written = pl.concat([written, written.clear(1)])  # row -1 is blank
    cells = [written[ROW].gather(main)]
    for header in schedule.inventory.headers:
        source = own.pieces.source.get(group_of(header.name)) if header.column else None
        taken = (
            main
            if source is None
            else np.where(source[own.piece[rows]] < 0, main, source[own.piece[rows]])
        )
        cells.append(written[header.key].gather(taken))
        if source is not None:
            cells.append(written[ROW].gather(taken).alias(f"{ROW}{header.key}"))
    # A member that the schedule lacks is found by its forces.
    unknown = main < 0
    force_row = own.first_force_row[member[unknown]]
    cells[0] = cells[0].scatter(np.flatnonzero(unknown), forces.rows.row[force_row])
    tables, table = (
        [schedule.inventory.table, *(t.inventory.table for t in forces.tables)],
        0 * main,
    )
    table[unknown] = 1 + forces.rows.table[force_row]

    s, counts = own.stations.take(rows), np.bincount(own.member)
    refused = own.found.flags.refused[member]
    kinds, kind = np.unique(case_of(s.diagram) * 16 + variant_of(s.diagram), return_inverse=True)
    names = forces.cases.names or [""]
    labels = pl.Series([case_label(names[k // 16], k % 16) or None for k in kinds], dtype=pl.String)
    refusals = pl.Series(member).replace_strict(
        own.found.messages, default=None, return_dtype=pl.String
    )
    known = pl.Series(~refused)
    at = pl.select(
        id=members.roster.names.gather(own.numbers[member]),
        member=pl.Series(own.numbers[member]),
        index=pl.Series(rows - (np.cumsum(counts) - counts)[member]),
        x=pl.Series(s.x, nan_to_null=True),
        case=pl.when(known).then(labels.gather(kind)),
        M=pl.Series(sections.M[rows], nan_to_null=True),
        face=pl.when(known).then(
            pl.Series(["sagging", "hogging"]).gather(own.hogging[rows].astype(np.intp))
        ),
        sections=pl.Series(counts[member] * ~refused),
        refusal=refusals,
        file=pl.Series([t.file for t in tables]).gather(table),
        sheet=pl.Series([t.sheet for t in tables]).gather(table),
    )
    beams, faults = sections.beams.take(rows), sections.faults.take(rows)
    return MemberBatch(schedule.inventory, pl.DataFrame(cells), beams, faults, members, at)


def rank(outcome: Outcome, first: Mask, shear: Array, limit: float = 1) -> Array:
    """Highest for the row that governs: a failure, then a row not assessed, then the most used."""
    fails, bending = verdict.fails(outcome), outcome[verdict.BENDING.column]
    over = outcome.where("failed", verdict.SHEAR.name) | (
        (shear > limit) & spread(np.logical_or, fails, first)
    )
    level = np.select([over, fails, outcome.where("invalid"), outcome.refused], [4, 3, 2, 1], 0)
    used = np.clip(np.nan_to_num(np.where(level == 3, bending, shear)), 0, 1e6)
    # Rounded, so that of two stations that mirror each other the first governs.
    return np.asarray(level + np.round(used / (1 + used), 10))


def governing(
    sections: Sections, outcome: Outcome, limit: float = 1, watched: Collection[str] = ()
) -> tuple[MemberBatch, Outcome]:
    """Each member's governing row, with what its other rows add to the verdict."""
    first = starts(sections.rows.member)
    rows = highest(rank(outcome, first, outcome[verdict.SHEAR.column], limit), first)
    batch, result = batch_of(sections, rows), outcome.take(rows)
    add_other_rows(result, batch, outcome, first, watched)
    bending = outcome[verdict.BENDING.column]
    worst = highest(np.nan_to_num(bending, nan=-1), first)
    for symbol in (verdict.BENDING.column, Symbol.M_Rd):
        result.values[symbol] = np.where(result.refused, np.nan, outcome[symbol][worst])
    return batch, result


def add_other_rows(
    result: Outcome, batch: MemberBatch, outcome: Outcome, first: Mask, watched: Collection[str]
) -> None:
    """Adds the checks that fail anywhere in a member, and the notes that bear on its verdict."""
    at, assessed = np.flatnonzero(first), ~result.refused
    notes = {*verdict.UNVERIFIED_NOTES, *watched, *(check.note for check in verdict.CHECKS)}
    for flag, rows in outcome.of_kind("failed", "note", *REFUSALS):
        anywhere = np.logical_or.reduceat(rows, at) & assessed
        if flag.kind in REFUSALS:
            flag = flag._replace(kind="note", code=Note.STATIONS_NOT_ASSESSED, text="")
        if flag.kind == "failed" or flag.code in notes:
            result.flag(flag, anywhere)
        if flag.code in verdict.UNVERIFIED_NOTES:
            batch.faults.flag(flag, anywhere)
