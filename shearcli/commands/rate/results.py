"""The results of `shear rate`: a row for each member and vehicle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Note
from shearcli.commands.rate.columns import printed, rating_tables
from shearcli.commands.rate.each_check import factors_by_check
from shearcli.commands.rate.groups import Group, groups
from shearcli.commands.rate.loads import describe, vehicles_of
from shearcli.commands.rate.trial import Rated, Trial
from shearcli.models.engine import AUTO, LEVEL_CHOICES, Choice, level_to_report
from shearcli.read.formats.opening import Source
from shearcli.run.options import Options
from shearcli.run.result import Result
from shearcli.run.run import Run
from shearcli.run.spare_cores import Helpers
from shearcli.run.user_columns import grouping

OWN_MODELS = {"aashto": "aashto-lrfd", "eurocode": "ec2-2004"}  # by the code of the loads
Parts = list[Sequence[pl.DataFrame]]  # what `rating_tables` gives, for each trial


class Ratings(Result):
    """The result of one group. `carried` has the user's own columns, with `file` and `sheet`."""

    def __init__(self, group: Group, parts: Parts) -> None:
        table, rows, carried, closing = (pl.concat(frames) for frames in zip(*parts, strict=True))
        order = np.lexsort((rows["part"].to_numpy(), rows["member"].to_numpy()))
        super().__init__(group.run, group.roster.schedule.inventory, table[order], rows[order])
        self.group, self.carried = group, carried[order].get_columns()[1:]
        self.closing = closing[order].get_columns()[1:]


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
            factor = np.array([printed(rated) for rated in alike])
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

    def _tables(self, group: Group, part: int, rated: Rated) -> list[pl.DataFrame]:
        return rating_tables(
            self.run, group.roster, rated, part, self._group_of, each_check=self.each_check
        )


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
