"""The results of `shear rate`: a row for each member and vehicle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array, Flag, Note, Outcome, Symbol
from shearcli.beams.outcome import REFUSALS
from shearcli.beams.units import KGF, KIP
from shearcli.commands.rate.deck_columns import girder_name, numbers_used, with_girders
from shearcli.commands.rate.each_check import factors_by_check
from shearcli.commands.rate.groups import Group, groups
from shearcli.commands.rate.loads import describe, vehicles_of
from shearcli.commands.rate.trial import Rated, Trial
from shearcli.members.decks.roster import DeckRoster
from shearcli.models.checks import CHECKS, OTHER_CHECKS, in_the_verdict
from shearcli.models.checks.check import SHEAR
from shearcli.models.engine import AUTO, LEVEL_CHOICES, Choice, level_to_report
from shearcli.models.registry import get_model
from shearcli.read.formats.opening import Source
from shearcli.read.messages import messages
from shearcli.read.raw_table import blank_text
from shearcli.run.options import Options
from shearcli.run.result import Result, judged
from shearcli.run.result_columns import labels, quantity, result_table, statuses, without_units
from shearcli.run.run import Run
from shearcli.run.spare_cores import Helpers
from shearcli.run.user_columns import grouping

TONS = {"si": ("t", 1000 * KGF), "us": ("ton", 2 * KIP)}
LEAST_POSTED = 0.3  # AASHTO MBE, 6A.8.3
OWN_MODELS = {"aashto": "aashto-lrfd", "eurocode": "ec2-2004"}  # by the code of the loads
NOT_ASSESSED = "not-assessed"
Parts = list[Sequence[pl.DataFrame]]  # what `Rating._tables` gives, for each trial


class Ratings(Result):
    """The result of one group. `carried` has the user's own columns, with `file` and `sheet`."""

    def __init__(self, group: Group, parts: Parts) -> None:
        table, rows, carried, closing = (pl.concat(frames) for frames in zip(*parts, strict=True))
        order = np.lexsort((rows["part"].to_numpy(), rows["member"].to_numpy()))
        super().__init__(group.run, group.roster.schedule.inventory, table[order], rows[order])
        self.group, self.carried = group, carried[order].get_columns()[1:]
        self.closing = closing[order].get_columns()


class Rating:
    """Rates every member of a run under each of its vehicles. Iterating gives the results."""

    def __init__(self, run: Run, *, each_check: bool = False) -> None:
        """With `each_check`, it also finds the factor in each check alone, which takes longer."""
        self.run, self.vehicles, self.each_check = run, vehicles_of(run.options), each_check
        self._group_of = grouping(run.inputs, results=False)
        run.inputs.loads += [describe(vehicle, run.options.units) for vehicle in self.vehicles]

    def own_codes(self) -> dict[Choice, str]:
        """The model of each code of the vehicles that is not the run's, with that code's name."""
        codes = dict.fromkeys(vehicle.code for vehicle in self.vehicles)
        others = (code for code in codes if code not in ("", self.run.choice.model.code.family))
        return (
            {}
            if self.run.options.models
            else {Choice(OWN_MODELS[code], forced=True): code for code in others}
        )

    def groups(self) -> Iterator[Group]:
        """The members, a few at a time."""
        return groups(self.run, self.vehicles)

    def __iter__(self) -> Iterator[Ratings]:
        return (results[0] for results in self.under([self.run.choice]))

    def under(self, choices: list[Choice]) -> Iterator[list[Ratings]]:
        """The results of each group under each of these models."""
        return self.run.doubts.settled(self._shared(choices))

    def _shared(self, choices: list[Choice]) -> Iterator[list[Ratings]]:
        run, helped = self.run, False
        with Helpers() as helpers:
            for number, group in enumerate(self.groups()):
                many = len(group.roster.names) > 2 * len(group.numbers) and not group.table
                if many and not number and (helped := not run.doubts.piped):
                    helpers.start(
                        partial(_pieces, run.sources, run.options, choices, self.each_check)
                    )
                tables = helpers.result(_key(number, group)) if helped else None
                tables = tables or self.under_each(group, choices)
                yield [Ratings(group, parts) for parts in tables]

    def under_each(self, group: Group, choices: list[Choice]) -> list[Parts]:
        """The parts of a group's result under each model."""
        np.empty(30_000_000, np.uint8)  # once this is freed, glibc reuses memory: a tenth quicker
        return [self.tables(group, choice) for choice in choices]

    def tables(self, group: Group, choice: Choice) -> Parts:
        """The parts of a group's result under this model, or the level that `auto` reports."""
        if code := self.own_codes().get(choice):
            theirs = [vehicle for vehicle in group.vehicles if vehicle.code == code]
            trials = replace(group, vehicles=theirs).trials(choice)
            return [self._tables(group, n, _solved(trial)) for n, trial in enumerate(trials)]
        if choice.name != AUTO:
            return [
                self._tables(group, n, self._rated(trial))
                for n, trial in enumerate(group.trials(choice))
            ]
        levels = [list(map(self._rated, group.trials(level))) for level in LEVEL_CHOICES]
        parts, mark = Parts(), self.run.options.min_rating
        for part, alike in enumerate(zip(*levels, strict=True)):
            factor = np.array([_printed(rated) for rated in alike])
            invalid = np.array([r.outcome.where("invalid") for r in alike]) & ~(factor >= mark)
            chosen, limited = level_to_report(invalid, factor >= mark, factor)
            for level, rated in enumerate(alike):
                rated.outcome.drop_notes(Note.LEVEL_CHANGED)
                rated.outcome.note(Note.LEVELS_LIMITED, limited)
                parts.append(
                    [frame.filter(chosen == level) for frame in self._tables(group, part, rated)]
                )
        return parts

    def _rated(self, trial: Trial | Rated) -> Rated:
        if not (self.each_check and isinstance(trial, Trial)):
            return _solved(trial)
        rated, turn = trial.solve()
        return replace(rated, by_check=factors_by_check(trial, rated, turn))

    @np.errstate(all="ignore")
    def _tables(self, group: Group, part: int, rated: Rated) -> list[pl.DataFrame]:
        """Some ratings: their table, their rows under fixed names, the user's columns, and last."""
        run, batch, system, factor = self.run, rated.batch, self.run.options.units, _printed(rated)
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
        figures, last = (
            [c.set(pl.Series(refused), None) for c in group] for group in (figures, last)
        )
        name = pl.Series("vehicle", [vehicle.name or None] * outcome.size, dtype=pl.String)
        message = message.set(pl.Series(~refused), None).alias("message")
        first = [name, labels(outcome, "model", "model"), statuses(outcome), *figures, message]
        table = result_table(run, batch, first, last)
        after = table.columns[len(first) + 1 :]
        ours = after[-len(last) - run.options.all_sheets :][: len(last)]
        closing = [
            quantity(
                f"rating_factor_{check.name}", _floored(rated.by_check.get(check, factor * np.nan))
            )
            for check in CHECKS
        ]
        closing, names = [column.set(pl.Series(refused), None) for column in closing], batch.ids
        if run.inputs.has("deck_type"):
            roster, members = group.roster, batch.at["member"].to_numpy()
            girders = (
                roster.roles(members)
                if isinstance(roster, DeckRoster)
                else blank_text(len(members)).alias("girder")
            )
            table, closing = with_girders(table, girders), closing + numbers_used(rated, system)
            names = pl.select(id=girder_name(pl.lit(names), pl.lit(girders))).to_series()
        rows = without_units(
            names, *first, *last, *judged(run, batch, outcome, message)
        ).with_columns(
            group=self._group_of(batch, table) if self._group_of else names,
            deck=batch.ids,
            member=batch.at["member"],
            part=part,
            choice=pl.lit(rated.choice.name),
            dispatch=rated.choice.dispatch,
        )
        return [
            table,
            rows,
            table.drop(table.columns[1 : len(first) + 1] + ours),
            pl.DataFrame(closing),
        ]


def _key(number: int, group: Group) -> tuple[int, int]:
    """Names a group by its number and its table's cells, in case the file has just changed."""
    cells = group.roster.schedule.batch.cells.cast(pl.String)
    return number, int(cells.hash_rows().sum())


def _pieces(
    sources: Sequence[Source], options: Options, choices: list[Choice], each_check: bool
) -> Iterator[Any]:
    """The job of a helper, which reads the inputs again."""
    rating = Rating(Run(sources, options, lambda _: None, rating=True), each_check=each_check)
    for number, group in enumerate(rating.groups()):
        # A copy, since the list of pieces would keep all that a group works out.
        yield _key(number, group), lambda g=group: rating.under_each(replace(g), choices)


def _solved(trial: Trial | Rated) -> Rated:
    return trial.solve()[0] if isinstance(trial, Trial) else trial


def _printed(rated: Rated) -> Array:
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
    options, section, vehicle, factor = run.options, rated.outcome, rated.vehicle, _printed(rated)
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
