"""Each beam under several models, side by side."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from shearcli.beams import Flag, Outcome, Symbol
from shearcli.commands.assess_summary import named_groups
from shearcli.models.engine import Choice
from shearcli.models.registry import LEVELS
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.run.result_columns import failed_checks, labels, quantity, result_table, statuses
from shearcli.run.run import Run, outcome_of
from shearcli.run.tally import Tally
from shearcli.run.user_columns import grouping

DEFAULT_BASELINE = "ec2-2004"
_CODES = ("ec2-2004", "ec2-2023", "mc2010", "aci-318-19", "punching-ec2")


class Comparison(Tally):
    def __init__(self, run: Run) -> None:
        super().__init__()
        options, self.run = run.options, run
        models = options.models or (*LEVELS.values(), options.baseline or DEFAULT_BASELINE)
        self.baseline = options.baseline or next((m for m in models if m in _CODES), models[0])
        self.models = list(dict.fromkeys([*models, self.baseline]))
        self._group_of = grouping(run.inputs, results=False)
        self._totals: list[pl.DataFrame] = []

    def tables(self) -> Iterator[pl.DataFrame]:
        for batch in self.run.inputs.batches():
            yield self._compare(batch)
        self.run.inputs.say_overrides("have a model cell, which compare does not use")

    def _compare(self, batch: Batch) -> pl.DataFrame:
        run, beams = self.run, batch.beams.replace(model=None)
        outcomes = {m: outcome_of(batch, run.basis, Choice(m), beams) for m in self.models}
        columns = [quantity("V_Ed", beams["V_Ed"], "kN", run.options.units)]
        trouble = Outcome(beams.size)
        for name, outcome in outcomes.items():
            with np.errstate(all="ignore"):
                ratio = outcome[Symbol.V_Rd] / outcomes[self.baseline][Symbol.V_Rd]
            columns += [
                quantity(f"V_Rd_{name}", outcome[Symbol.V_Rd], "kN", run.options.units),
                statuses(outcome, name=f"status_{name}"),
                quantity(f"ratio_{name}", np.where(np.isfinite(ratio), ratio, np.nan)),
                labels(outcome, "note", f"notes_{name}"),
            ]
            for flag, rows in outcome.of_kind("invalid", "not-applicable"):
                named = flag.kind == "invalid" or name in flag.text
                trouble.flag(
                    flag if named else Flag(flag.kind, flag.code, f"{name}: {flag.text}"), rows
                )
        columns.append(messages(batch, trouble).alias("message"))
        failed = [c for name, o in outcomes.items() for c in failed_checks(run, o, f"_{name}")]
        table = result_table(run, batch, columns, failed)
        # That one model of several does not apply is a finding of the comparison, not a fault.
        by_none = np.logical_and.reduce([outcome.refused for outcome in outcomes.values()])
        status = np.where(
            trouble.where("invalid"), "invalid", np.where(by_none, "not-applicable", "computed")
        )
        self._count(batch, table)
        return self.add(table, pl.Series(status, dtype=pl.String))

    def _count(self, batch: Batch, table: pl.DataFrame) -> None:
        group = self._group_of(batch, table) if self._group_of else pl.lit("")
        base = pl.col(f"status_{self.baseline}")
        for name in self.models:
            status, ratio = pl.col(f"status_{name}"), pl.col(f"ratio_{name}")
            rows = table.select(*{f"status_{self.baseline}", f"status_{name}"}, ratio, group=group)
            counts = rows.group_by("group", maintain_order=True).agg(
                model=pl.lit(name),
                assessed=status.is_in(["pass", "fail", "computed"]).sum(),
                passes=(status == "pass").sum(),
                failures=(status == "fail").sum(),
                fail_baseline_pass_model=((base == "fail") & (status == "pass")).sum(),
                pass_baseline_fail_model=((base == "pass") & (status == "fail")).sum(),
                ratio_sum=ratio.sum(),
                ratios=ratio.count(),
            )
            self._totals.append(counts)
        self._totals = [
            pl.concat(self._totals).group_by("group", "model", maintain_order=True).sum()
        ]

    def summary(self, *, grouped: bool = True) -> pl.DataFrame:
        """For each model: its verdicts, and how they differ from the baseline's."""
        totals = self._totals[0]
        if not grouped:
            totals = (
                totals.with_columns(group=pl.lit(""))
                .group_by("group", "model", maintain_order=True)
                .sum()
            )
        mean = (pl.col("ratio_sum") / pl.col("ratios")).fill_nan(None).round(6)
        table = totals.with_columns(mean_ratio=mean).drop("ratio_sum", "ratios")
        return named_groups(table, self.run.options.group_by if grouped else None)
