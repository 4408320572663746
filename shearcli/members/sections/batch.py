"""Rows of members as the commands report them: with their cells, their station and their case."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from shearcli.beams import Beams, Rows
from shearcli.members.schedule.layout import Layout
from shearcli.members.schedule.zones import group_of
from shearcli.members.sections.loading import LoadedSections
from shearcli.members.sections.states import States
from shearcli.models.checks import OTHER_CHECKS
from shearcli.read.inventory import Batch
from shearcli.read.raw_table import ROW


@dataclass
class MemberBatch(Batch):
    """Rows that stand for members. Their cells are those of the schedule that hold at the station.

    `at` has a row for each: `id`, `member` (its number in the roster), `file`, `sheet` and any
    `refusal` of the whole member; and `x`, `case`, `M` and `face` of the station, in N and mm.
    `index` is the row's place among the member's `sections`.
    """

    at: pl.DataFrame
    rebuild: Callable[[Rows], States] | None = None

    def take(self, rows: Rows) -> Self:
        """These rows, which may repeat."""
        return replace(super().take(rows), at=self.at[rows])

    @property
    def ids(self) -> pl.Series:
        """The name of each row's member."""
        return self.at["id"]

    def all_states(self) -> States:
        """Every state of the members in this batch, which came from a force table."""
        assert self.rebuild
        return self.rebuild(self.at["member"].unique(maintain_order=True).to_numpy())

    def worded(self, messages: pl.Series) -> pl.Series:
        """The messages with their stations, or else the refusal of the whole member."""
        factor, unit = self.inventory.length_unit()
        x = (pl.col("x") / factor).round(3)
        place = pl.format(f" That is at x = {{}} {unit}{{}}.", x, "under").fill_null("")
        return self.at.select(pl.coalesce("refusal", pl.lit(messages) + place)).to_series()


def whole_members(layout: Layout, member: Rows) -> MemberBatch:
    """The main row of each of these members, with what was found about it and no station."""
    findings, table = layout.findings, layout.schedule.inventory.table
    at = pl.DataFrame({"id": layout.roster.names.gather(layout.numbers[member])}).with_columns(
        *(pl.lit(None, pl.Float64).alias(name) for name in ("x", "M")),
        *(pl.lit(None, pl.String).alias(name) for name in ("case", "face", "under", "refusal")),
        member=layout.numbers[member],
        file=pl.lit(table.file),
        sheet=pl.lit(table.sheet),
    )
    main = layout.main_row[member]
    cells, faults = layout.schedule.cells_and_a_blank[main], findings.flags.take(member)
    if len(refused := np.flatnonzero(faults.refused)):
        texts = pl.Series([findings.messages[number] for number in member[refused]])
        at = at.with_columns(at["refusal"].scatter(refused, texts))
    if len(unknown := np.flatnonzero(main < 0)):
        places = pl.DataFrame([findings.elsewhere[m] for m in member[unknown]], orient="row")
        at = at.with_columns(map(pl.Series.scatter, at["file", "sheet"], [unknown] * 2, places))
        cells = cells.with_columns(cells[ROW].scatter(unknown, places[:, 2]))
    return MemberBatch(layout.schedule.inventory, cells, Beams(len(member), {}), faults, at)


def stations_of(sections: LoadedSections, rows: Rows, blank: pl.Series) -> list[pl.Series]:
    """The x and the case of these rows, but for those that are `blank`."""
    x, case = pl.Series("x", sections.x[rows], nan_to_null=True), sections.states.case_names(rows)
    return [column.set(blank, None) for column in (x, case.alias("case"))]


def batch_of(sections: LoadedSections, rows: Rows) -> MemberBatch:
    """These rows of some members, ready to report."""
    layout, member = sections.layout, sections.member[rows]
    whole, counts = whole_members(layout, member), np.bincount(sections.member)
    refused = pl.Series(whole.faults.refused)
    x, case = stations_of(sections, rows, refused)
    faces = pl.Series(["sagging", "hogging"]).gather(sections.hogging[rows].astype(np.intp))
    at = whole.at.with_columns(
        *(c.alias(f"{c.name}_{check.name}") for check in OTHER_CHECKS for c in (x, case)),
        x=x,
        case=case,
        under=(" under " + case).fill_null(""),
        M=pl.Series(sections.M[rows] + 0.0, nan_to_null=True),
        face=faces.set(refused, None),
        index=rows - (np.cumsum(counts) - counts)[member],
        sections=counts[member] * ~whole.faults.refused,
    )
    cells = _with_zones(whole.cells, layout, member, sections.states.sections.piece[rows])
    beams, faults = sections.beams.take(rows), sections.faults.take(rows)
    if len(rows) < len(sections.member):  # a copy, so that the other rows can be freed
        beams = Beams(beams.size, dict(beams.columns), beams.texts)
    return MemberBatch(whole.inventory, cells, beams, faults, at, sections.states.rebuild)


def _with_zones(cells: pl.DataFrame, layout: Layout, member: Rows, piece: Rows) -> pl.DataFrame:
    """The members' cells, with those of the zones that hold in each piece."""
    written, main = layout.schedule.cells_and_a_blank, layout.main_row[member]
    for header in (header for header in layout.schedule.inventory.headers if header.column):
        source = layout.pieces.source.get(group_of(header.name))
        if source is not None and ((source[piece] >= 0) & (source[piece] != main)).any():
            zoned = written[header.key, ROW][np.where(source[piece] < 0, main, source[piece])]
            cells = cells.with_columns(zoned.rename({ROW: f"{ROW}{header.key}"}))
    return cells
