"""The least stirrups that carry V_Ed, found through the model itself, and bars to build."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from shearcli.beams import COLUMNS, Array, Mask, Mechanism, Member, Note, Outcome, Rows
from shearcli.beams.outcome import REFUSALS
from shearcli.commands.design_detailing import Stirrups, candidates, detailing_rules
from shearcli.commands.design_zones import PARTS, StirrupZones
from shearcli.commands.search import first_pass, with_input
from shearcli.members.sections.batch import batch_of
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.check import SHEAR
from shearcli.models.checks.torsion.truss import WIDEST, fewest_legs
from shearcli.models.engine import evaluate, models_of
from shearcli.models.guards import too_wide
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.run.member_inputs import MemberInputs
from shearcli.run.result import Result, deciding, verdicts_of
from shearcli.run.result_columns import checked_shear, labels, quantity, result_table, without_units
from shearcli.run.run import Part, Run, outcome_of

# Trial ratios A_sw/(b_w s). A model may take only a window of them, so a scan comes first.
RATIOS = np.geomspace(1e-4, 0.06, 40)
# The least that can be entered. At LoA III, far less would do to switch dowel action on.
LEAST = COLUMNS["Asw_s"].low * COLUMNS["Asw_s"].unit().factor
MENDED = [check for check in OTHER_CHECKS if check.remedy]  # those that stirrups can change


def design(run: Run) -> Iterator[Result]:
    """Designs every beam, or each zone of a member. The verdict is that of the beam as it is."""
    run.refuse_averaging("design")
    if isinstance(run.inputs, MemberInputs):
        run.inputs.cuts = PARTS
    yield from run.doubts.settled(_Design(run, part).result() for part in run.parts())
    run.inputs.say_overrides()


def _enough(outcome: Outcome) -> Mask:
    """Rows that pass every check that stirrups can change."""
    lacking = outcome.where("failed", *(check.name for check in MENDED))
    lacking |= outcome.where("note", Note.FEW_LINKS, Note.TORSION_LINKS_WIDE)
    return (outcome[SHEAR.column] <= 1) & ~lacking


class _Design:
    @np.errstate(all="ignore")
    def __init__(self, run: Run, part: Part) -> None:
        self.run, self.part = run, part
        self.zones = None if isinstance(part, Batch) else StirrupZones(part)
        batch = part if isinstance(part, Batch) else batch_of(part, np.arange(part.beams.size))
        self.batch, self.m = batch, (m := Member(batch.beams, run.basis))
        self.rules, models = detailing_rules(m, run.choice), models_of(m.beams, run.choice)
        further = any(
            check.applies(model, m.beams).any() for check in MENDED for model, _ in models
        )
        self.basis = replace(run.basis, other_checks=further, detail=False)
        self.existing = np.where(too_wide(m, "s") & run.basis.guards, 0, m.Asw_s)
        self.bare = batch.beams.replace(Asw=None, s=None, rho_w=None, Asw_s=None)
        self.bare = self.bare.replace(legs_Asw=None, size_Asw=None, Asw_best=None)
        if m.beams.any("Asb") and m.beams.any("loss_Asw"):  # they corrode with the old stirrups
            bars, stirrups = (1 - m.beams.get(loss, 0) for loss in ("loss_As", "loss_Asw"))
            self.bare = self.bare.replace(Asb=m.beams["Asb"] * np.fmin(stirrups / bars, 1))
        self.bare = self.bare.replace(loss_Asw=None)
        if m.beams.any("T_Ed"):  # only the outer legs carry torsion
            self.bare = self.bare.replace(legs=np.fmax(m.beams["legs"], fewest_legs(m)))
        self._with = with_input(self.bare, "Asw_s", self.basis, run.choice)

    def _least(self, rows: Rows) -> tuple[Array, Mask]:
        """The least amount above none that passes, or NaN, and whether the search converged."""
        trials = np.maximum(np.outer([0, *RATIOS], self.m.bw_built[rows]), LEAST)
        # What is there may pass and yet lie between two trials.
        there = self.existing[rows]
        trials[1:] = np.where((trials[:-1] < there) & (there < trials[1:]), there, trials[1:])
        least, converged = first_pass(
            lambda at, Asw_s: _enough(self._with(rows[at], Asw_s)), trials
        )
        # Rounded up to what is printed, so that the printed amount passes too.
        return np.ceil(least * 1e6 - 1e-9) / 1e6, converged

    def _build(self, amount: Array, for_torsion: Array) -> tuple[Stirrups, Outcome]:
        """The first candidate that, assessed again with its real spacing, passes."""
        size = self.m.size
        chosen, outcome = Stirrups(*np.full((3, size), np.nan)), Outcome(size)
        zones, wanted = self.zones, ~np.isnan(amount)
        amount = np.maximum(amount, self.rules.least)
        if zones:
            amount = zones.choose(amount)
        widest = np.fmin(self.rules.widest, for_torsion)
        for trial in candidates(self.m, amount, widest, self.run.options.units):
            trial = zones.shared(trial, wanted) if zones else trial
            rows = np.flatnonzero(np.isnan(chosen.spacing) & ~np.isnan(trial.spacing))
            if len(rows):
                bars = {"stirrup_diameter": trial.diameter, "legs": trial.legs}
                beams = self.bare.replace(Asw=trial.area, s=trial.spacing, **bars).take(rows)
                result = evaluate(beams, replace(self.basis, other_checks=True), self.run.choice)
                passes = _enough(result)
                passes = zones.all_pass(rows, passes) if zones else passes
                outcome.overwrite(rows, result, passes)
                for kept, values in zip(chosen, trial, strict=True):
                    kept[rows[passes]] = values[rows[passes]]
        return chosen, outcome

    @np.errstate(all="ignore")
    def result(self) -> Result:
        beams = self.batch.beams
        result = outcome_of(self.batch, replace(self.basis, other_checks=True), self.run.choice)
        sufficient, for_torsion = _enough(result), result[WIDEST]
        standing = pl.Series("utilisation_now", deciding(result), nan_to_null=True)
        as_it_is = pl.DataFrame([standing, labels(result, "note", "notes_now")])
        failed = {c: result.where("failed", c.name) for c in OTHER_CHECKS if not c.remedy}
        result.refuse(beams.given("c1"), "shear design proposes stirrups for beams, not for slabs")
        result.invalid(~beams.given("V_Ed") & ~result.refused, "V_Ed", "is missing: give the load")
        rows = np.flatnonzero(~result.where("invalid") & ~beams.given("c1") & beams.given("V_Ed"))
        needs_none, least = np.zeros(beams.size, dtype=bool), beams.full(np.nan)
        needs_none[rows] = _enough(evaluate(self.bare.take(rows), self.basis, self.run.choice))
        needs_none &= sufficient
        has_steel = beams.given("fyw", "ftu")
        text = "is missing: give the strength of the stirrups to design (--set fyw=500)"
        result.invalid(~has_steel & ~needs_none & ~result.refused, "fyw", text)
        rows = rows[has_steel[rows]]
        converged = np.ones(beams.size, dtype=bool)
        least[rows], converged[rows] = self._least(rows)
        required = np.where(needs_none, 0, least)
        chosen, built = self._build(least, for_torsion)
        proposed = ~np.isnan(chosen.spacing)
        unsolved = np.isnan(required) & ~result.refused
        result.overwrite(np.arange(beams.size), built, proposed)
        self._say_why(result, np.flatnonzero(unsolved))
        text = "no usual stirrups fit: widen the web, or clear stirrup_diameter and legs"
        result.refuse(~proposed & ~sufficient & (required > 0), text, "fit")
        unsolved |= result.where("not-applicable", "fit")
        for check, rows_failed in failed.items():
            rows_failed |= built.where("failed", check.name)
            rows_failed &= ~result.where("invalid")
            text = f"the section fails {check.within}, which stirrups do not mend: strengthen it,"
            result.refuse(rows_failed, f"{text} or give --shear-only")
            unsolved |= rows_failed
        result.clear(result.refused, keep=(*REFUSALS, "model"))
        chosen = Stirrups(*(np.where(result.refused, np.nan, values) for values in chosen))
        proposed &= ~result.refused
        for check, rows_failed in failed.items():
            result.note(check.fails or "", rows_failed & bool(check.fails))
        done = ~result.refused
        minimum = self.rules.least
        for flag, mask in self.batch.faults.of_kind("note"):
            result.flag(flag, mask & done)
        result.note(Note.SEARCH_UNSETTLED, done & ~converged)
        result.note(Note.NO_STIRRUPS_PROPOSED, done & ~proposed)
        result.note(Note.SOUND_STIRRUPS, proposed & beams.given("loss_Asw"))
        result.note(Note.MINIMUM_GOVERNS, proposed & (minimum > least))
        result.note(Note.BELOW_MINIMUM, done & sufficient & (self.existing < minimum))
        status = np.select(
            [unsolved, result.where("invalid"), ~done, sufficient],
            ["no-solution", "invalid", "not-applicable", "sufficient"],
            "add-stirrups",
        )
        existing = np.where(result.where("invalid"), np.nan, self.existing)
        return self._by_zone(
            self._columns(result, status, required, existing, chosen), result, as_it_is
        )

    def _say_why(self, result: Outcome, rows: Rows) -> None:
        heavy = self._with(rows, 0.02 * self.m.bw_built[rows])
        reasons = Outcome(len(rows))
        crushes = heavy.where("governing", Mechanism.STRUT_CRUSHING)
        crushes &= heavy.where("failed", SHEAR.name)
        reasons.refuse(crushes, "the struts crush below V_Ed: widen or deepen the section")
        for check in MENDED:
            text = f"it fails {check.within} with any stirrups: {check.remedy}"
            reasons.refuse(heavy.where("failed", check.name) & ~crushes, text)
        for flag, mask in heavy.of_kind(*REFUSALS):
            why = f"{flag.code} {flag.text}" if flag.kind == "invalid" else flag.text
            reasons.refuse(mask, f"stirrups cannot help, because {why}")
        reasons.refuse(~reasons.refused, "no amount of stirrups carries V_Ed in this model")
        result.put(rows, reasons)

    def _columns(
        self, result: Outcome, status: Array, required: Array, existing: Array, chosen: Stirrups
    ) -> list[pl.Series]:
        beams, system = self.batch.beams, self.run.options.units
        amounts = {
            "Asw_s_required": required,
            "Asw_s_existing": existing,
            "Asw_s_shortfall": np.maximum(required - existing, 0),
            "Asw_s_proposed": chosen.area / chosen.spacing,
        }
        return [
            labels(result, "model", "model"),
            pl.Series("status", status, dtype=pl.String),
            quantity("V_Ed", beams["V_Ed"], "kN", system),
            *(quantity(name, values, "mm²/m", system) for name, values in amounts.items()),
            quantity("diameter", chosen.diameter, "mm", system),
            quantity("legs", chosen.legs).cast(pl.Int64),
            quantity("spacing", chosen.spacing, "mm", system),
            quantity("Asw", chosen.area, "mm²", system),
            quantity("V_Rd", result["V_Rd"], "kN", system),
            quantity("utilisation", result[SHEAR.column]),
            labels(result, "governing", "governing"),
            labels(result, "note", "notes"),
            messages(self.batch, result).alias("message"),
        ]

    def _by_zone(
        self, columns: list[pl.Series], outcome: Outcome, as_it_is: pl.DataFrame
    ) -> Result:
        """The result, in which the rows of a member are summed up to one for each zone."""
        run, part, batch, last = self.run, self.part, self.batch, checked_shear(self.run, outcome)
        if self.zones and isinstance(part, LoadedSections):
            rows, columns, limits = self.zones.summed_up(columns, run.options.units)
            batch, last = batch.take(rows), [*(column[rows] for column in last), *limits]
            worst = pl.max("utilisation_now").over(pl.Series(self.zones.zone))
            # The verdict is the member's, at the stations that `check` takes.
            assert part.states.rebuild
            whole = LoadedSections(part.states.rebuild(part.layout.numbers), run.choice)
            as_it_is = as_it_is.with_columns(worst)[rows].hstack(
                verdicts_of(run, whole)[part.member[rows]]
            )
        else:
            as_it_is = as_it_is.hstack(verdicts_of(run, part))
        shown = without_units(batch.ids.alias("id"), *columns, *last, *as_it_is)
        return Result(run, batch.inventory, result_table(run, batch, columns, last), shown)
