"""What the sheet of a rating shows: the girder under its vehicle, then the governing section."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array
from shearcli.commands.explain import IDS_FOR_HINTS, Sheet, make_sheet, refuse_unknown
from shearcli.commands.explain_member import ORIGINS
from shearcli.commands.rate.girders import GirderTrial
from shearcli.commands.rate.groups import Group
from shearcli.commands.rate.results import Rating, Ratings
from shearcli.commands.rate.trial import MOST, Trial
from shearcli.commands.search import Turn, first_failure
from shearcli.members.girders.combinations import VARIANTS
from shearcli.members.runs import starts
from shearcli.members.sections.envelope import envelope
from shearcli.models.engine import Choice
from shearcli.read.vehicles.vehicle import Vehicle
from shearcli.run.run import Run, outcome_of

_FROM_THE_LOADS = dict.fromkeys(("V_Ed", "M_Ed", "M_anchored"), "from the loads above")
_OF_A_GIRDER = ORIGINS | {
    "a": "from this position's diagram",
    "support": "from the moment",
    "V_relief": "from the control section",
    "M_region": "from the envelope",
}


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


@dataclass
class RatingSheet:
    """What the sheet of one rating shows. A member that was not rated has no `section`."""

    row: dict[str, Any]  # of `Ratings.rows`
    vehicle: Vehicle
    run: Run  # with the model that was used
    section: Sheet | None
    girder: GirderView | None
    condition: float = 1


def rating_sheet(group: Group, row: dict[str, Any]) -> RatingSheet:
    """Rates the member of one row of results again, and keeps what its sheet shows."""
    run = copy(group.run)
    run.choice = Choice(row["choice"], row["dispatch"])
    (trial,) = group.only(row["member"], row["vehicle"]).trials(run.choice)
    if row["message"] or not isinstance(trial, Trial):
        return RatingSheet(row, trial.vehicle, run, None, None)
    (rated, turn), origins, girder = trial.solve(), _FROM_THE_LOADS, None
    if isinstance(trial, GirderTrial):
        origins, girder = origins | _OF_A_GIRDER, _view(trial, turn)
    section, condition = (
        make_sheet(run, rated.batch, origins),
        rated.batch.beams.get("condition", 1),
    )
    return RatingSheet(row, trial.vehicle, run, section, girder, float(condition[0]))


def _along(trial: GirderTrial, factor: float) -> pl.DataFrame:
    """The envelope at the rating factor, with each station's own factor."""
    station, rows = trial.loads.station, np.arange(len(trial.member))
    each = first_failure(lambda rows, load, _: trial.used(rows, load), station, trial.at_rest, MOST)
    sections, origin = trial.loaded(rows, np.full(len(rows), factor))
    outcome = outcome_of(sections, trial.basis, trial.choice)
    return envelope(sections, outcome, factor=each.value[station[origin]])


@np.errstate(all="ignore")
def _view(trial: GirderTrial, turn: Turn) -> GirderView:
    combinations, row = trial.loads, turn.row[0]
    station, (live, position, column) = combinations.station[row], combinations.placed(row)
    (girder,), permanent = live.girders, live.permanent
    places, loads_of_axles = (v[:, position, column].tolist() for v in (live.places, live.axles))
    axles = zip(places, loads_of_axles, strict=True)
    loaded = (live.lane(girder)[column, position] > 0) & (live.vehicle.lane > 0)
    first, edges = np.flatnonzero(starts(loaded)), girder.edges
    stretches = zip(first, [*first[1:], len(loaded)], strict=True)
    low, factors = VARIANTS[int(combinations.variant[row])], live.vehicle.factors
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
    return GirderView(
        girder.line.supports,
        _along(trial, float(turn.shown[0])),
        [(x, load) for x, load in axles if load and 0 <= x <= edges[-1]],
        [(float(edges[a]), float(edges[b])) for a, b in stretches if loaded[a]],
        [*(term for term in fixed if term.V or term.M), vehicle],
        float(live.dynamic[column]),
    )


def ratings_named(run: Run, name: str) -> list[RatingSheet]:
    """A sheet for each vehicle, of every member with this name."""
    rating, results, seen = Rating(run), [], list[str]()
    for group in rating.groups():
        names = group.roster.names.gather(group.numbers)
        seen += names.head(IDS_FOR_HINTS - len(seen)).to_list()
        for number in group.numbers[(names == name).to_numpy()]:
            alone = replace(group, numbers=np.array([number]))
            results.append(Ratings(alone, rating.tables(alone, run.choice)))
    refuse_unknown([name], [name] * len(results), seen, "member")
    return [rating_sheet(each.group, row) for each in results for row in each.rows.rows(named=True)]
