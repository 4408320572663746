"""How well models predict tests: statistics of V_test/V_Rd on the mean basis."""

from dataclasses import replace

import numpy as np
import polars as pl

from shearcli.beams import Member, Symbol
from shearcli.beams.outcome import Kind
from shearcli.commands.assess_summary import named_groups
from shearcli.errors import InputError
from shearcli.models.engine import AUTO, Choice
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.run.result_columns import labels, statuses
from shearcli.run.run import Run, outcome_of
from shearcli.run.tally import SHOWN_MESSAGES
from shearcli.run.user_columns import grouping
from shearcli.shell import option

ALL = "all"
_LABELS: list[tuple[Kind, str]] = [("model", "model"), ("extension", "extensions")]
_LABELS += [("governing", "governing"), ("note", "notes")]
_STATISTICS = {
    "n": pl.col("ratio").count().cast(pl.Int64),
    "left_out": pl.col("ratio").null_count().cast(pl.Int64),
    "other_model": pl.col("other_model").sum().cast(pl.Int64),
    "mean": pl.col("ratio").mean(),
    "cov_pct": 100 * pl.col("ratio").std() / pl.col("ratio").mean(),
    "percentile_5": pl.col("ratio").quantile(0.05, "linear"),
    "min": pl.col("ratio").min(),
    "below_1_pct": 100 * (pl.col("ratio") < 1).mean(),
}


class Validation:
    """Gathers V_test/V_Rd for each model, on the rows that all of them can assess."""

    def __init__(self, run: Run) -> None:
        if not run.inputs.has("V_test"):
            mapped = option("map", "V=V_test")
            raise InputError(f"No input has a V_test column: add it, or give {mapped}.")
        self.run = run
        names = dict.fromkeys(run.options.models)
        self.choices = [Choice(name, forced=len(names) > 1) for name in names] or [run.choice]
        if self.choices[0].name == AUTO:
            raise InputError("--loa auto depends on a load, not a test: give a level or a model.")
        self._group_of = grouping(run.inputs)
        self.messages: list[str] = []
        self.points = pl.concat([self._points(batch) for batch in run.inputs.batches()])
        self.left_out = self.points["ratio"].null_count() // len(self.choices)
        if len(self.choices) > 1:
            run.inputs.say_overrides("have a model cell, which is not used with several models")
        else:
            run.inputs.say_overrides()

    def _points(self, batch: Batch) -> pl.DataFrame:
        beams, basis = batch.beams, replace(self.run.basis, other_checks=False)
        outcomes = [outcome_of(batch, basis, choice) for choice in self.choices]
        for outcome in outcomes:
            outcome.invalid(
                ~beams.given("V_test") & ~outcome.refused, "V_test", "is missing: give it"
            )
            outcome.refuse(outcome[Symbol.V_Rd] == 0, "the model predicts no resistance")
            self.messages += messages(batch, outcome).drop_nulls().head(SHOWN_MESSAGES).to_list()
        self.messages = list(dict.fromkeys(self.messages))[:SHOWN_MESSAGES]
        common = ~np.logical_or.reduce([outcome.refused for outcome in outcomes])
        m, parts = Member(beams, basis), []
        for choice, outcome in zip(self.choices, outcomes, strict=True):
            status = statuses(outcome).replace(["pass", "fail"], "computed")  # tests get no verdict
            results = pl.DataFrame([status, *(labels(outcome, *names) for names in _LABELS)])
            with np.errstate(all="ignore"):
                ratio = np.where(beams.given("c1"), beams["rho_l"], m.web_steel_ratio)
                values = {
                    "V_test": beams["V_test"],
                    "V_Rd": outcome[Symbol.V_Rd],
                    "ratio": np.where(common, beams["V_test"] / outcome[Symbol.V_Rd], np.nan),
                    "other_model": common & ~outcome.where("model", choice.name),
                    "d": m.d,
                    "a_d": m.a_given / m.d,
                    "fc": m.f_uncapped,
                    "rho": 100 * ratio,
                }
            group = self._group_of(batch, results) if self._group_of else pl.lit(ALL)
            points = pl.DataFrame(values, nan_to_null=True)
            parts.append(points.with_columns(model=pl.lit(choice.name), group=group))
        return pl.concat(parts)

    def statistics(self) -> pl.DataFrame:
        """The count, mean and scatter of V_test/V_Rd for each model, and for each group."""
        parts = [self.points.with_columns(group=pl.lit(ALL))]
        parts += [self.points] if self._group_of else []
        tables = [
            p.group_by("model", "group", maintain_order=True).agg(**_STATISTICS) for p in parts
        ]
        table = pl.concat(tables).with_columns(pl.col(pl.Float64).round_sig_figs(7))
        return named_groups(table, self.run.options.group_by)
