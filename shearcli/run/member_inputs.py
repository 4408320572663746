"""Opens the schedules and force tables of a run, and hands out whole members as rows."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from shearcli.beams import Rows
from shearcli.beams.member_columns import OF_A_LINE_GIRDER, TableKind
from shearcli.errors import InputError
from shearcli.members.forces.cases import RatedCases
from shearcli.members.forces.diagrams import MOST_CASES, MOST_MEMBERS
from shearcli.members.forces.doubts import MemberDoubts
from shearcli.members.forces.layout import TableSource
from shearcli.members.forces.left_out import is_a_mode
from shearcli.members.forces.roster import rosters, total_rows
from shearcli.members.forces.states import TableStates
from shearcli.members.forces.table import ForceTables
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.engine import Choice
from shearcli.read.doubts.account import BY_NAME, option
from shearcli.read.formats.opening import Source, open_tables
from shearcli.read.inventory import Batch, Inventory
from shearcli.read.layout.headers import recognised
from shearcli.read.layout.mapping import for_kind
from shearcli.read.programs import force_table
from shearcli.read.programs.units import force_units
from shearcli.read.raw_table import ROW, ReadOptions, chunk_rows
from shearcli.read.schedule import NOT_USED, OWN, Schedule
from shearcli.run import option_values
from shearcli.run.inputs import Inputs, model_name
from shearcli.run.notices import Notice, say_doubts
from shearcli.run.threads import ahead


def _same_file(first: Source, second: Source) -> bool:
    paths = isinstance(first, str | os.PathLike) and isinstance(second, str | os.PathLike)
    try:
        return paths and os.path.samefile(first, second)  # type: ignore[arg-type]  # noqa: PTH121
    except OSError:
        return False


class MemberInputs(Inputs):
    """Schedules with force tables. `rows` counts members.

    `cuts` divides each member into that many parts, besides its zones.
    """

    cuts = 1
    _members = 0
    rated: RatedCases | None = None  # the cases of a rating, set before the rows are read

    def _open(self, sources: Sequence[Source], reading: ReadOptions) -> list[Inventory]:
        options = self.options
        signs = {"moment": options.moment_sign, "axial": options.axial_sign}
        mapping = for_kind(reading.mapping, "forces")
        adjusted = replace(
            reading, sheet=options.forces_sheet, mapping=mapping, defaults={}, kind="forces"
        )
        units = force_units(options.force_units) if options.force_units else None
        self.force_tables = [
            table
            for source in option_values.tables(options.forces)
            for table in force_table.open_forces(source, adjusted, options.program, signs, units)
        ]
        kind: TableKind = "girders" if self.rating else "schedule"
        reading = replace(reading, mapping=for_kind(reading.mapping, kind), kind=kind)
        reading = replace(reading, ignore=[name.removeprefix(OWN) for name in reading.ignore])
        self.schedules = [s for source in sources for s in self._schedules(source, reading)]
        described = [schedule.inventory for schedule in self.schedules]
        for inventory in described:
            if not inventory.headers_of("member", "id", "section"):
                raise InputError(
                    f"{inventory.table.place} has no column member or section, so its rows cannot "
                    "be matched with the forces: add one, or give "
                    f"{option('map', 'HEADER=member')}."
                )
        for account in (inventory.table.account for inventory in described):
            account.used |= {f"{OWN}{name}" for name in account.used}
        self.tables = [*described, *(table.inventory for table in self.force_tables)]
        return described

    def _schedules(self, source: Source, reading: ReadOptions) -> list[Schedule]:
        """In a workbook that holds the forces too, the schedule accounts for the other sheets."""
        shared = [table for table in self.force_tables if _same_file(source, table.source)]
        if shared and not shared[0].inventory.table.sheet:
            text = "cannot be both the schedule and the force table, unless it is a workbook"
            raise InputError(f"{shared[0].inventory.table.file} {text}.")
        taken = {table.inventory.table.sheet for table in shared}
        taken |= {name for table in shared for name in table.other_sheets}
        taken |= {name for table in shared if table.geometry for name in table.geometry.sheets}
        adjusted = replace(reading, ignore=(*reading.ignore, *(f"sheet:{name}" for name in taken)))
        tables = open_tables(source, adjusted, lambda texts: recognised(texts, reading))
        for name in taken:
            tables[0].account.left_out.pop(("sheet", f"sheet:{name}"), None)
        for table in (table.inventory.table for table in shared):
            others = set(force_table.sheets_left(table.account)) - taken
            force_table.excuse_sheets(table, others, BY_NAME)
            for name in others:
                del table.account.left_out["sheet", f"sheet:{name}"]
        not_used = (*NOT_USED, *OF_A_LINE_GIRDER * self.rating)
        return [Schedule(table, reading, model_name, not_used) for table in tables]

    def has(self, name: str) -> bool:
        """Whether the rows of any member can have a value in this column."""
        if name == "V_p":  # where the shear checked can differ from V_Ed
            return super().has("P") or super().has("direct_support")
        if name == "T_Ed":
            return any(table.inventory.has(name) for table in self.force_tables)
        return name in ("V_Ed", "M_Ed") or (name not in NOT_USED and super().has(name))

    def progress(self) -> float | None:
        """The share of the members that have been handed out."""
        return self.rows / self._members if self._members else None

    def parts(self, choice: Choice) -> Iterator[LoadedSections]:
        """The rows of some whole members at a time."""
        choices = choice, *(Choice(name, forced=True) for name in self.compared)
        sources = [replace(source, choices=choices) for source in self._read()]
        doubts = MemberDoubts(sources[0].forces)

        states = (TableStates(each, n, self.cuts) for each in sources for n in _chunks(each))
        for sections in ahead(LoadedSections(chunk, choice) for chunk in states):
            assert isinstance(sections.states, TableStates)
            self.rows += sections.layout.size
            self.overrides += len(np.unique(sections.member[sections.beams.given("model")]))
            doubts.look(sections.states)
            yield sections
        doubts.finish()
        say_doubts(self.tables, self.options, self.say)

    def _watched(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        for batch in ahead(batches):
            self.watch(batch)
            yield batch

    def _doubt_cases_left_out(self, forces: ForceTables) -> None:
        """A load case that is left out may be a load that nothing checks."""
        table, cases = self.force_tables[0].inventory.table, forces.cases
        combined = {
            series.case for series in cases.series if series.combination or is_a_mode(series)
        }
        unrated = [name for name in cases.left_out if name not in combined]
        for name in dict.fromkeys([*forces.unchecked, *cases.left_out, *cases.unclaimed]):
            doubted = name in (unrated if self.rated else forces.unchecked)
            if not table.account.set_aside(f"case:{name}") and doubted:
                why, remedy = "is not in the rating", "Name it with --permanent or --live"
                if name in cases.unclaimed:
                    why = "is in no --combine, and may be a load that it lacks"
                    remedy = "Add it to --combine, name it with --cases if it is a combination"
                elif not self.rated:
                    why = "is not checked, and is not shown to be part of a case that is"
                    remedy = "Add it with --cases or --combine"
                remedy += f", or give {option('ignore', f'case:{name}')}"
                table.account.doubt(("case", name), table.place, f"the case {name!r} {why}", remedy)

    def _read(self) -> list[TableSource]:
        options = self.options
        for schedule in self.schedules:
            schedule.read(self.watch)
            self._conclude(schedule.inventory, empty=not schedule.batch.beams.size)
            stressed = (schedule.batch.beams["P"] > 0).any() or schedule.inventory.is_set("P")
            if stressed and not options.prestress_in_forces:
                raise InputError(
                    f"{schedule.inventory.table.place} has prestress, which would count twice if "
                    "the forces hold it too. Say what they hold of it: "
                    "--prestress-in-forces none, secondary or all."
                )
        cases, formulas = option_values.items(options.cases), option_values.pairs(options.combine)
        forces = ForceTables(self.force_tables, cases, formulas, self.rated)
        self.statements += [table.describe() for table in self.force_tables]
        for text in self.statements:
            self.say(Notice(text))
        forces.read(self._watched)
        if len(forces.cases.names) > MOST_CASES:
            raise InputError(f"{forces.cases.place} has over {MOST_CASES:,} cases: export fewer.")
        self.statements.append(forces.cases.describe())
        self.say(Notice(forces.cases.describe(briefly=True)))
        for text in forces.assumptions():
            self.statements.append(text)
            self.say(Notice(text))
        listed = rosters(self.schedules, forces)
        forces.review_cases(np.concatenate([roster.link_element for roster in listed]))
        self._doubt_cases_left_out(forces)
        for table in self.force_tables:
            self._conclude(table.inventory, empty=False)
        for schedule in self.schedules:
            for row in schedule.batch.cells[ROW].filter(total_rows(schedule, forces)):
                self.say(Notice(f"{schedule.inventory.table.at(row)} is a total, not a member."))
        if aside := listed[-1].set_aside:
            self.statements.append(f"Members set aside with --ignore: {aside:,}.")
            self.say(Notice(self.statements[-1]))
        self._members = sum(len(roster.names) for roster in listed)
        return [
            TableSource(each, forces, self.basis, options.prestress_in_forces) for each in listed
        ]


def _chunks(members: TableSource) -> Iterator[Rows]:
    """The numbers of whole members, about a chunk of force rows at a time; at least once."""
    roster, size = members.roster, len(members.roster.names)
    # The last count, of none, is for the names that the force table lacks.
    counts = np.bincount(members.forces.rows.element, minlength=len(members.forces.elements) + 1)
    rows = np.bincount(roster.link_member, counts[roster.link_element], size)
    growth = 1 + any(series.bound for series in members.forces.cases.series)  # four cases of two
    weight = np.cumsum(np.maximum(rows * growth / chunk_rows(), 2 / MOST_MEMBERS))
    edges = [0, *(np.flatnonzero(np.diff(np.floor(weight))) + 1), size]
    return (np.arange(start, stop) for start, stop in pairwise(edges))
