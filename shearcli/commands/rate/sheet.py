"""What the sheet of a rating shows: the girder under its vehicle, then the governing section."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array
from shearcli.commands.explain import (
    IDS_FOR_HINTS,
    Sheet,
    add_worst_sections,
    make_sheet,
    refuse_unknown,
)
from shearcli.commands.explain_member import ORIGINS
from shearcli.commands.explain_worst import Elsewhere, worst_sections
from shearcli.commands.explain_zones import ZoneTable, zone_table
from shearcli.commands.rate import deck_sheet
from shearcli.commands.rate.deck_sheet import DeckView, deck_view
from shearcli.commands.rate.girders import GirderTrial
from shearcli.commands.rate.groups import Group
from shearcli.commands.rate.results import Rating, Ratings
from shearcli.commands.rate.trial import MOST, Trial
from shearcli.commands.search import Turn, first_failure
from shearcli.members.decks.layout import DeckGirders
from shearcli.members.girders.combinations import VARIANTS, Combinations
from shearcli.members.runs import starts
from shearcli.members.sections.batch import MemberBatch
from shearcli.members.sections.envelope import envelope
from shearcli.models.checks.check import Check
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.run import Run, outcome_of

_FROM_THE_LOADS = dict.fromkeys(("V_Ed", "M_Ed", "M_anchored"), "from the loads above")
_OF_A_GIRDER = (
    deck_sheet.ORIGINS
    | ORIGINS
    | _FROM_THE_LOADS
    | {
        "a": "from this position's diagram",
        "support": "from the moment",
        "V_relief": "from the control section",
        "M_region": "from the envelope",
        "bonded_gain": "from debonded",
        "bonded_share": "from debonded; it is in A_p and P",
    }
)


class LoadTerm(NamedTuple):
    """One load at the governing station, in N and mm: unfactored, and its factor."""

    name: str
    V: float
    M: float
    factor: float


@dataclass
class GirderView:
    """A girder under the position of its vehicle that governs, in N and mm."""

    supports: Array
    envelope: pl.DataFrame  # at the rating factor, with each station's own `factor`
    axles: list[tuple[float, float]]  # the place and the load of each, in the governing position
    lane: list[tuple[float, float]]  # the stretches that the lane load covers
    terms: list[LoadTerm]
    dynamic: float
    schedule: ZoneTable
    deck: DeckView | None
    terms_elsewhere: dict[Check, list[LoadTerm]]  # where a check is worst at another section


@dataclass
class RatingSheet:
    """What the sheet of one rating shows. A member that was not rated has no `section`."""

    row: dict[str, Any]  # of `Ratings.rows`
    vehicle: Vehicle
    run: Run  # with the model that was used
    section: Sheet | None
    girder: GirderView | None
    condition: float = 1


def _with_model(run: Run, choice: Choice) -> Run:
    other = copy(run)
    other.choice = choice
    return other


def rating_sheet(group: Group, row: dict[str, Any]) -> RatingSheet:
    """Rates the member of one row of results again, and keeps what its sheet shows."""
    run = _with_model(group.run, Choice(row["choice"], row["dispatch"]))
    (trial,) = group.only(row["member"], row["vehicle"]).trials(run.choice)
    if row["message"] or not isinstance(trial, Trial):
        return RatingSheet(row, trial.vehicle, run, None, None)
    (rated, turn), moving = trial.solve(), isinstance(trial, GirderTrial)
    section = make_sheet(run, rated.batch, _OF_A_GIRDER if moving else _FROM_THE_LOADS)
    girder = _view(trial, turn, rated.batch, section) if isinstance(trial, GirderTrial) else None
    condition = rated.batch.beams.get("condition", 1)
    return RatingSheet(row, trial.vehicle, run, section, girder, float(condition[0]))


def _terms(combinations: Combinations, row: int) -> list[LoadTerm]:
    """The loads of one combination. The vehicle comes last."""
    station, (live, position, column) = combinations.station[row], combinations.placed(row)
    low, factors = VARIANTS[int(combinations.variant[row])], live.vehicle.factors
    permanent = live.permanent
    loads = (
        ("Permanent load g", permanent.g, factors["permanent" + "_low" * low[0]].value),
        ("Surfacing", permanent.surfacing, factors["surfacing" + "_low" * low[1]].value),
        ("Secondary effects of the prestress", permanent.secondary, 1),
    )
    fixed = (LoadTerm(name, V[station], M[station], factor) for name, (V, M), factor in loads)
    V, M = live.forces[:, position, column]
    vehicle = LoadTerm(
        "Vehicle, with its distribution and impact", V, M, combinations.gamma[station]
    )
    return [*(term for term in fixed if term.V or term.M), vehicle]


def _along(
    trial: GirderTrial, turn: Turn, governing: MemberBatch, sheet: Sheet
) -> tuple[pl.DataFrame, dict[Check, list[LoadTerm]]]:
    """Checks the whole girder at the rating factor, and gives the sheet its worst sections.

    Returns the envelope, with each station's own factor, and the loads at those sections.
    """
    station, rows = trial.loads.station, np.arange(len(trial.member))
    each = first_failure(lambda rows, load, _: trial.used(rows, load), station, trial.at_rest, MOST)
    sections, origin = trial.loaded(rows, np.full(len(rows), float(turn.shown[0])))
    outcome = outcome_of(sections, trial.basis, trial.choice)
    same_face = sections.hogging == (governing.at[0, "face"] == "hogging")
    shown = int(((origin == turn.row[0]) & same_face).argmax())
    worst = worst_sections(sections, outcome, shown)
    others = {check: found for check, found in worst.items() if found.row != shown}
    elsewhere = {check: Elsewhere(found.batch, _OF_A_GIRDER) for check, found in others.items()}
    add_worst_sections(_with_model(trial.run, trial.choice), sheet, worst, elsewhere)
    terms = {check: _terms(trial.loads, origin[found.row]) for check, found in others.items()}
    return envelope(sections, outcome, factor=each.value[station[origin]]), terms


def _deck(trial: GirderTrial, turn: Turn, governing: MemberBatch) -> DeckView | None:
    girders, s, station = trial.girders, trial.loads.stations, trial.loads.station[turn.row]
    if not (isinstance(girders, DeckGirders) and girders.from_drawing[0]):
        return None
    place = s.span[station], s.piece[station], s.x[station]
    return deck_view(girders, place, governing, trial.vehicle, trial.run.options)


@np.errstate(all="ignore")
def _view(trial: GirderTrial, turn: Turn, governing: MemberBatch, sheet: Sheet) -> GirderView:
    live, position, column = trial.loads.placed(turn.row[0])
    (girder,) = live.girders
    places, loads_of_axles = (v[:, position, column].tolist() for v in (live.places, live.axles))
    axles = zip(places, loads_of_axles, strict=True)
    loaded = (live.lane(girder)[column, position] > 0) & (live.vehicle.lane > 0)
    first, edges = np.flatnonzero(starts(loaded)), girder.edges
    stretches = zip(first, [*first[1:], len(loaded)], strict=True)
    along, terms_elsewhere = _along(trial, turn, governing, sheet)
    return GirderView(
        girder.line.supports,
        along,
        [(x, load) for x, load in axles if load and 0 <= x <= edges[-1]],
        [(float(edges[a]), float(edges[b])) for a, b in stretches if loaded[a]],
        _terms(trial.loads, turn.row[0]),
        float(live.dynamic[column]),
        zone_table(trial.girders),
        _deck(trial, turn, governing),
        terms_elsewhere,
    )


def ratings_named(run: Run, name: str) -> list[RatingSheet]:
    """A sheet for each vehicle, of every member with this name."""
    rating, results, seen = Rating(run), [], list[str]()
    for group in rating.groups():
        names = group.roster.names.gather(group.numbers)
        seen += names.head(IDS_FOR_HINTS - len(seen)).to_list()
        for number in group.numbers[(names == name).to_numpy()]:
            alone = replace(group, numbers=np.array([number]))
            parts = rating.tables(alone, run.choice)  # none for a slab's edge that is not rated
            results += [Ratings(alone, parts)] if parts else []
    refuse_unknown([name], [name] * len(results), seen, "member")
    return [rating_sheet(each.group, row) for each in results for row in each.rows.rows(named=True)]
