"""Each beam under several models, side by side."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import polars as pl

from shearcli.beams import Outcome, Symbol
from shearcli.commands.assess_summary import named_groups
from shearcli.models.checks.check import SHEAR
from shearcli.models.registry import LEVELS, get_model
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.run.result import Result, judged, side_by_side
from shearcli.run.result_columns import (
    any_message,
    failed_checks,
    labels,
    quantity,
    result_table,
    station_columns,
    statuses,
    under_model,
    without_units,
)
from shearcli.run.run import Part, Run
from shearcli.run.tally import Tally
from shearcli.run.user_columns import grouping

DEFAULT_BASELINE = "ec2-2004"


def baseline_of(models: Sequence[str], named: str | None) -> str:
    """The model that the others are set against: by default the first design code."""
    return named or next((m for m in models if get_model(m).code.baseline), models[0])


def status_under_all(results: Mapping[str, Result]) -> pl.Series:
    """Whether a row is at fault. That one model of several does not apply is only a finding."""
    status = np.array([result.rows["status"].to_numpy() for result in results.values()])
    faults = [(status == "invalid").any(axis=0), (status == "not-applicable").all(axis=0)]
    return pl.Series(np.select(faults, ["invalid", "not-applicable"], "computed"), dtype=pl.String)


def against_baseline(verdict: pl.Expr, baseline: pl.Expr) -> dict[str, pl.Expr]:
    """The counts of a model's verdicts, and of those that differ from the baseline's."""
    return {
        "passes": (verdict == "pass").sum(),
        "failures": (verdict == "fail").sum(),
        "fail_baseline_pass_model": ((baseline == "fail") & (verdict == "pass")).sum(),
        "pass_baseline_fail_model": ((baseline == "pass") & (verdict == "fail")).sum(),
    }


class Comparison(Tally):
    """Runs the comparison, and counts each model's verdicts against the baseline's."""

    def __init__(self, run: Run, models: Sequence[str] = (), *, grouped: bool = True) -> None:
        super().__init__(run.noun)
        options, self.run = run.options, run
        models = (
            models or options.models or (*LEVELS.values(), options.baseline or DEFAULT_BASELINE)
        )
        self.baseline = baseline_of(models, options.baseline)
        self.models = list(dict.fromkeys([*models, self.baseline]))
        run.inputs.compared = self.models
        self._group_of = grouping(run.inputs, results=False) if grouped else None
        self._totals: list[pl.DataFrame] = []

    def tables(self) -> Iterator[pl.DataFrame]:
        """The table of results, a chunk at a time."""
        for table, results in self.run.doubts.settled(map(self.compare, self.run.parts())):
            self.count(results)
            shown = {f"{c.name}_{n}": c for n, result in results.items() for c in result.rows}
            first = without_units(*table[:, :2], table["message"]).with_columns(**shown)
            self.add(first, status_under_all(results))
            yield side_by_side(table, results)
        self.run.inputs.say_overrides("have a model cell, which compare does not use")

    def compare(self, part: Part) -> tuple[pl.DataFrame, dict[str, Result]]:
        """The table of some beams, and their result under each model."""
        run, system, members = self.run, self.run.options.units, not isinstance(part, Batch)
        assessed = {m: run.assessed(part, m, all_rows=run.options.all_rows) for m in self.models}
        batch, base = assessed[self.baseline]
        columns = [quantity("V_Ed", batch.beams["V_Ed"], "kN", system)]
        trouble, results, failed, stations = Outcome(base.size), {}, [], []
        group = self._group_of(batch, pl.DataFrame()) if self._group_of else pl.lit("")
        for name, (governing, outcome) in assessed.items():
            # In a member each model has its own station, and so its own shear.
            with np.errstate(all="ignore"):
                ratio = outcome[Symbol.V_Rd] / base[Symbol.V_Rd]
                ratio = base[SHEAR.column] / outcome[SHEAR.column] if members else ratio
            shown = [
                quantity("V_Rd", outcome[Symbol.V_Rd], "kN", system),
                statuses(outcome),
                quantity("ratio", np.where(np.isfinite(ratio), ratio, np.nan)),
                labels(outcome, "note", "notes"),
            ]
            used, message = (
                quantity(SHEAR.column, outcome[SHEAR.column]),
                messages(governing, outcome),
            )
            rows = without_units(
                batch.ids.alias("id"), used, *shown, *judged(run, governing, outcome, message)
            )
            results[name] = Result(
                run, batch.inventory, rows, rows.with_columns(group=group, message=message)
            )
            columns += [under_model(column, name) for column in shown]
            failed += failed_checks(run, outcome, f"_{name}")
            if members:
                stations += [
                    under_model(c, name) for c in (used, *station_columns(run, governing)[:2])
                ]
            for flag, refused in outcome.of_kind("invalid", "not-applicable"):
                named = flag.kind == "invalid" or name in flag.text
                trouble.flag(flag if named else flag._replace(text=f"{name}: {flag.text}"), refused)
        each = (result.facts["message"] for result in results.values())
        columns.append(
            (any_message(each) if members else messages(batch, trouble)).alias("message")
        )
        return result_table(run, batch, columns, failed + stations), results

    def count(self, results: Mapping[str, Result]) -> None:
        """Adds the results of some beams to the totals."""
        baseline = results[self.baseline].rows["verdict"]
        self.count_verdicts(*results.values())
        for name, result in results.items():
            groups = result.rows.with_columns(baseline=baseline).group_by(
                "group", maintain_order=True
            )
            counts = groups.agg(
                model=pl.lit(name),
                assessed=pl.sum("assessed"),
                **against_baseline(pl.col("verdict"), pl.col("baseline")),
                ratio_sum=pl.sum("ratio"),
                ratios=pl.count("ratio"),
                unverified=(pl.col("verdict") == "unverified").sum(),
            )
            self._totals.append(counts)
        self._totals = [
            pl.concat(self._totals).group_by("group", "model", maintain_order=True).sum()
        ]

    def summary(self, *, grouped: bool = True) -> pl.DataFrame:
        """For each model: its verdicts, and how they differ from the baseline's."""
        totals = self._totals[0] if grouped else self._totals[0].with_columns(group=pl.lit(""))
        totals = totals.group_by("group", "model", maintain_order=True).sum()
        mean = (pl.col("ratio_sum") / pl.col("ratios")).fill_nan(None).round(6).alias("mean_ratio")
        table = totals.select(pl.exclude("ratio_sum", "ratios", "unverified"), mean, "unverified")
        return named_groups(table, self.run.options.group_by if grouped else None)
