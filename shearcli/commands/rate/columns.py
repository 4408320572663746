"""The columns of some ratings."""

from collections.abc import Callable

import numpy as np
import polars as pl

from shearcli.beams import Array, Flag, Note, Outcome, Symbol
from shearcli.beams.outcome import REFUSALS
from shearcli.beams.units import KGF, KIP
from shearcli.commands.rate.deck_columns import girder_name, numbers_used, with_girders
from shearcli.commands.rate.trial import Rated
from shearcli.members.decks.roster import DeckRoster
from shearcli.members.schedule.roster import Roster
from shearcli.models.checks import CHECKS, OTHER_CHECKS, in_the_verdict
from shearcli.models.checks.check import SHEAR
from shearcli.models.registry import get_model
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.read.raw_table import blank_text
from shearcli.run.result import judged
from shearcli.run.result_columns import (
    appended,
    labels,
    quantity,
    result_table,
    statuses,
    without_units,
)
from shearcli.run.run import Run

TONS = {"si": ("t", 1000 * KGF), "us": ("ton", 2 * KIP)}
LEAST_POSTED = 0.3  # AASHTO MBE, 6A.8.3
NOT_ASSESSED = "not-assessed"
Grouping = Callable[[Batch, pl.DataFrame], pl.Series]


@np.errstate(all="ignore")
def rating_tables(
    run: Run,
    roster: Roster,
    rated: Rated,
    part: int,
    group_of: Grouping | None,
    *,
    each_check: bool,
) -> list[pl.DataFrame]:
    """Some ratings: their table, their rows under fixed names, the user's columns, and last."""
    batch, system, factor = rated.batch, run.options.units, printed(rated)
    message, mechanism = messages(batch, rated.outcome), _mechanism(run, rated.outcome)
    outcome = _as_a_whole(run, rated)
    refused, vehicle, (ton, size) = outcome.refused, rated.vehicle, TONS[system]
    mechanism = mechanism.set(pl.Series(rated.outcome.refused), NOT_ASSESSED)
    weight = np.nan if vehicle.weight is None else vehicle.weight * vehicle.scale / size
    posted = np.clip((factor - LEAST_POSTED) / (1 - LEAST_POSTED), 0, 1)
    posted = np.where(vehicle.posting & (factor < 1), posted * weight, np.nan)
    condition, (V_G, V_Q, M_G, M_Q) = batch.beams.get("condition", 1), rated.forces
    shears = {"V_Rd": condition * rated.outcome[Symbol.V_Rd], "V_G": V_G, "V_Q": V_Q}
    moments = {"M_Rd": condition * rated.outcome[Symbol.M_Rd], "M_G": M_G, "M_Q": M_Q}
    figures = [
        quantity("rating_factor", factor),
        quantity(f"safe_load_{ton}", np.floor(factor * weight * 100) / 100),
        quantity("x", batch.at["x"].to_numpy(), "m", system),
        mechanism,
        *(quantity(name, values, "kN", system) for name, values in shears.items()),
        labels(outcome, "note", "notes"),
    ]
    last = [
        labels(outcome, "checked", "checks"),
        *batch.at["case", "face"],
        *(quantity(name, values, "kNm", system) for name, values in moments.items()),
        quantity(f"posting_load_{ton}", np.floor(posted * 100) / 100),
    ]
    figures, last = ([c.set(pl.Series(refused), None) for c in group] for group in (figures, last))
    name = pl.Series("vehicle", [vehicle.name or None] * outcome.size, dtype=pl.String)
    message = message.set(pl.Series(~refused), None).alias("message")
    first = [name, labels(outcome, "model", "model"), statuses(outcome), *figures, message]
    table = result_table(run, batch, first, last)
    after = table.columns[len(first) + 1 :]
    ours = after[-len(last) - run.options.all_sheets :][: len(last)]
    by_check = (
        quantity(
            f"rating_factor_{check.name}", _floored(rated.by_check.get(check, factor * np.nan))
        )
        for check in CHECKS * each_check
    )
    closing, names = list[pl.Series](), batch.ids
    if run.inputs.has("deck_type"):
        members = batch.at["member"].to_numpy()
        girders = (
            roster.roles(members)
            if isinstance(roster, DeckRoster)
            else blank_text(len(members)).alias("girder")
        )
        table, closing = with_girders(table, girders), numbers_used(rated, system)
        names = pl.select(id=girder_name(pl.lit(names), pl.lit(girders))).to_series()
    rows = without_units(names, *first, *last, *judged(run, batch, outcome, message)).with_columns(
        group=group_of(batch, table) if group_of else names,
        deck=batch.ids,
        member=batch.at["member"],
        part=part,
        choice=pl.lit(rated.choice.name),
        dispatch=rated.choice.dispatch,
    )
    return [
        appended(table, (column.set(pl.Series(refused), None) for column in by_check)),
        rows,
        table.drop(table.columns[1 : len(first) + 1] + ours),
        pl.DataFrame([batch.ids, *closing]),
    ]


def printed(rated: Rated) -> Array:
    """The rating factors as the results give them, rounded down."""
    return _floored(rated.factor)


def _floored(factor: Array) -> Array:
    return np.floor(factor * 1e6) / 1e6


def _mechanism(run: Run, outcome: Outcome) -> pl.Series:
    """The check that sets each factor or, if that is shear, its mechanism."""
    checks = in_the_verdict(run.basis)
    used = np.nan_to_num([outcome[check.column] for check in checks], nan=-1, posinf=1e12)
    # Rounded, because the tie at a peak is the check of bending over again.
    check = pl.Series([check.name for check in checks]).gather(np.round(used, 7).argmax(axis=0))
    return labels(outcome, "governing", "governing").zip_with(check == SHEAR.name, check)


def _as_a_whole(run: Run, rated: Rated) -> Outcome:
    """The outcome of each rating, whose utilisation is the pass mark over its factor."""
    options, section, vehicle, factor = run.options, rated.outcome, rated.vehicle, printed(rated)
    outcome, passes = Outcome(section.size), factor >= options.min_rating
    # A section that cannot be assessed matters only below the pass mark.
    refused = section.refused & ~passes
    for flag, rows in section.of_kind("model", "checked", "note", "invalid", "not-applicable"):
        outcome.flag(flag, rows & ~passes if flag.kind in REFUSALS else rows)
    outcome.values[SHEAR.column] = np.where(refused, np.nan, options.min_rating / factor)
    outcome.flag(Flag("failed", SHEAR.name), ~passes & ~refused)
    outcome.note(Note.RATING_LIMITED, section.refused & passes)
    assumed = not vehicle.name and None in (options.gamma_g, options.gamma_q)
    outcome.note(Note.LOAD_FACTORS_ASSUMED, assumed)
    for flag, rows in section.of_kind("model"):
        mixed = vehicle.code not in ("", get_model(flag.code).code.family)
        outcome.note(Note.CODES_MIXED, rows & mixed)
    outcome.note(
        Note.SHARES_OF_CODE, outcome.where("note", Note.FROM_DRAWING) & (not vehicle.built_in)
    )
    # At the rating factor one check is at its limit, and beyond a jump just over it.
    exceeded = (check.fails for check in OTHER_CHECKS if check.fails)
    outcome.drop_notes(*exceeded, Note.FLEXURE_FIRST, Note.SMALL_LOAD)
    outcome.clear(refused, keep=(*REFUSALS, "model"))
    return outcome
