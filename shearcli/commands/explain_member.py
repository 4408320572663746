"""What a member's sheet adds to that of its governing row: the diagram, and its forces' cells."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array, Symbol
from shearcli.beams.member import ASSUMED_SPAN
from shearcli.beams.us_words import in_words_of
from shearcli.commands.assess import Assessed
from shearcli.commands.explain_worst import Elsewhere, Worst, worst_sections
from shearcli.commands.explain_zones import ZoneTable, zone_table
from shearcli.members.forces.diagrams import case_label, case_of, variant_of
from shearcli.members.forces.states import TableStates
from shearcli.members.sections.batch import MemberBatch
from shearcli.members.sections.envelope import envelope
from shearcli.members.sections.governing import governing
from shearcli.members.sections.loading import LoadedSections
from shearcli.models import glossary
from shearcli.models.checks.check import SHEAR, Check
from shearcli.read.raw_table import column_letters
from shearcli.run.run import Run

ORIGINS = {  # of the values that the rules for members give a section
    "V_p": "from the slope of dp",
    "alpha_l": "from transfer_length",
    "transfers": "from transfer_length",
    "transfers_control": "from transfer_length",
    "to_end": "the station's place",
    "M_control": "from the station's moment and shear",
    "M_tension": "|M_Ed|, and at least |V_Ed| d",
}
_FIELDS = {"V_Ed": "V", "M_Ed": "M", "N_Ed": "N", "T_Ed": "T"}


class ForceRow(NamedTuple):
    """A row of the force table, in N and mm, with sagging and compression positive."""

    place: str
    case: str  # with its factor, in a combination of the user's
    x: float
    forces: dict[str, float]
    cells: dict[str, str]


@dataclass
class MemberSheet:
    """What a sheet shows of the whole member, in N and mm."""

    at: dict[str, Any]  # the station that is shown: its x, case and face, of so many sections
    shear: float  # that is checked there, with the sign that the force table gives it
    control_x: float  # NaN unless the shear is that of a control section
    envelope: pl.DataFrame
    zones: Array  # the places at which the schedule changes
    sources: list[ForceRow]
    schedule: ZoneTable
    worst: dict[Check, Worst]
    elsewhere: dict[Check, Elsewhere]  # of the checks that are worst at another section
    sources_elsewhere: dict[Check, list[ForceRow]]
    origins: dict[str, str]  # of the inputs that no cell of the schedule gives
    verdict: dict[str, Any]  # the member's, with what it rests on


def member_sheet(run: Run, batch: MemberBatch) -> tuple[MemberBatch, MemberSheet]:
    """The row to show: that of the results or, if only other checks fail, the worst in those."""
    states = batch.all_states()
    assert isinstance(states, TableStates)
    sections = LoadedSections(states, run.choice)
    outcome = run.of_members(sections)
    worst = worst_sections(sections, outcome)
    failed = [check for check in worst if outcome.where("failed", check.name).any()]
    if failed and SHEAR not in failed:
        batch = max((worst[check] for check in failed), key=lambda w: w.utilisation).batch
    whole = Assessed(run, *governing(sections, outcome, run.options.deny), table=False)
    for code in glossary.BLOCKING | glossary.UNPROVEN:
        batch.faults.note(code, whole.outcome.where("note", code))
    verdict = whole.rows.select("verdict", "reason", "doubt", "^checked_.*$").row(0, named=True)
    at, layout = batch.at.row(0, named=True), states.layout
    places = np.unique([layout.zones.low, layout.zones.high])
    zones = places[(places > layout.extent[0][0]) & (places < layout.extent[1][0])]
    index = at["index"]
    control_x, sign = float(sections.control_x[index]), (states.V * states.printed_sign)[index]
    shear = float(np.copysign(np.nan_to_num(outcome[Symbol.V_checked][index]), sign))
    sources, worst = _sources(states, index, control_x), worst_sections(sections, outcome, index)
    others = {check: each for check, each in worst.items() if each.row != index}
    their_sources = {
        check: _sources(states, each.row, float(sections.control_x[each.row]))
        for check, each in others.items()
    }
    elsewhere = {
        check: Elsewhere(each.batch, _origins(sections, each.row, their_sources[check]))
        for check, each in others.items()
    }
    return batch, MemberSheet(
        at,
        shear,
        control_x,
        envelope(sections, outcome),
        zones,
        sources,
        zone_table(layout),
        worst,
        elsewhere,
        their_sources,
        _origins(sections, index, sources),
        verdict,
    )


def _sources(states: TableStates, index: int, control_x: float) -> list[ForceRow]:
    """The table's rows at the station and its control section, or else on both sides of them."""
    layout, forces = states.layout, states.layout.source.forces
    case, table = int(case_of(states.stations.diagram[index : index + 1])[0]), layout.table_rows
    terms = next((c.terms for c in layout.combinations if c.case == case), {case: None})
    cases, variants, sources = case_of(table.diagram), variant_of(table.diagram), []
    places = [x for x in (states.stations.x[index], control_x) if not np.isnan(x)]
    for term, factor in terms.items():
        x_of_term = table.x[cases == term]
        near = [x_of_term[x_of_term <= x + 0.05].max(initial=x_of_term.min()) for x in places]
        near += [x_of_term[x_of_term >= x - 0.05].min(initial=x_of_term.max()) for x in places]
        chosen = np.flatnonzero((cases == term) & np.isin(table.x, near))
        for at in chosen[np.lexsort((variants[chosen], table.x[chosen]))]:
            row = int(layout.force_rows[at])
            inventory = forces.tables[forces.rows.table[row]].inventory
            number, source = forces.rows.row[row], inventory.table
            headers = {name: h for name in _FIELDS for h in inventory.headers_of(name)[:1]}
            cells = {
                name: f"{source.sheet}, cell {column_letters(h.index)}{number}"
                if source.has_addresses
                else f"forces, {source.row_word} {number}, {h.text}"
                for name, h in headers.items()
            }
            label = case_label(forces.cases.names[term], variants[at])
            values = {name: float(getattr(table, _FIELDS[name])[at]) for name in headers}
            label = label if factor is None else f"{factor:g} × {label}"
            sources.append(ForceRow(forces.place(row), label, float(table.x[at]), values, cells))
    return sources


def _origins(sections: LoadedSections, index: int, sources: list[ForceRow]) -> dict[str, str]:
    combined = any(" × " in source.case for source in sources)
    span = float(sections.states.region_span[index])
    ratio = f": max|M|/max|V| is {span:.0f} mm" if np.isfinite(span) else ""
    ratio = in_words_of(sections.layout.schedule.inventory.options.units, ratio)
    if sections.beams["a"][index] < min(span, ASSUMED_SPAN[1] * sections.beams["d"][index]) - 1:
        ratio += ", less under the shear that the tendons or the haunch leave"
    origins = ORIGINS | {
        "a": f"from the moment diagram{ratio}",
        "support": "from the moment diagram",
        "V_relief": "from direct_support",
        "M_region": "from the moment diagram",
        "M_anchored": "from the forces above",
    }
    for name in _FIELDS:
        value = sections.beams[name][index]
        cells = [s.cells[name] for s in sources if s.forces.get(name) == value and not combined]
        origins[name] = cells[0] if cells else "from the forces above"
    return origins
