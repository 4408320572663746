"""The reliability index of each beam: the table of `shear reliability`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from shearcli.beams import Array, Basis, Beams, Feature, Flag, Mask, Member, Note, Outcome, Symbol
from shearcli.beams.outcome import REFUSALS
from shearcli.commands.reliability.limit_state import (
    VARIABLES,
    LimitState,
    limit_state,
    random_loads,
)
from shearcli.commands.reliability.model_scatter import model_scatter
from shearcli.commands.reliability.normal import cdf
from shearcli.commands.reliability.solvers import Form, Sampled, form, importance_sampling
from shearcli.errors import InputError
from shearcli.members.sections.batch import MemberBatch, batch_of
from shearcli.members.sections.governing import add_other_rows, in_any_section, worst_rows
from shearcli.members.sections.loading import LoadedSections
from shearcli.members.sections.states import States
from shearcli.models.checks.check import SHEAR
from shearcli.models.engine import AUTO, Choice
from shearcli.read.inventory import Batch
from shearcli.read.messages import messages
from shearcli.run.result import Result, verdicts_of
from shearcli.run.result_columns import (
    failed_checks,
    labels,
    quantity,
    result_table,
    statuses,
    texts_column,
)
from shearcli.run.run import Part, Run, outcome_of

ALPHA_R = 0.8  # EN 1990, Annex C
GAMMA_G, GAMMA_Q = 1.35, 1.5  # EN 1990, Eq. 6.10
FALLBACK_SAMPLES = 20_000
FEWEST_SAMPLES = 100
DISAGREEMENT = 0.1  # in β, by which sampling must be lower than FORM to replace it
ROWS_AT_ONCE = 5000


@dataclass
class Indices:
    """The reliability indices of the margin as posed, before any division by α_R."""

    beta: Array
    alpha: Array
    form: Form
    check: Sampled
    sampled: Mask


def solve(state: LimitState, samples: int, seed: int, target: Array | float = np.inf) -> Indices:
    """Finds β by FORM, or by sampling where FORM fails or is too favourable."""
    first, size = form(state), state.beams.size

    def overruled() -> Mask:
        passes_alone = (check.beta < target) & (first.beta >= target)
        return ~first.converged | (check.beta < first.beta - DISAGREEMENT) | passes_alone

    check = Sampled(np.full(size, np.nan), np.full(size, np.nan), np.full_like(first.alpha, np.nan))
    if samples:
        check = importance_sampling(state, first, max(samples, FEWEST_SAMPLES), seed)
    rows = np.flatnonzero(overruled())
    guess = Form(first.beta[rows], first.alpha[rows], first.converged[rows])
    closer = importance_sampling(state.take(rows), guess, max(samples, FALLBACK_SAMPLES), seed)
    for whole, values in zip(check, closer, strict=True):
        whole[rows] = values
    sampled = overruled()
    beta = np.where(sampled, check.beta, first.beta)
    return Indices(
        beta, np.where(sampled[:, None], check.alpha, first.alpha), first, check, sampled
    )


def fixed_level(beams: Beams, choice: Choice) -> tuple[Beams, Choice]:
    """The model for a random load: the most refined level in place of `auto`."""
    names = ["loa-3" if name == AUTO else name for name in beams.texts.get("model", ())]
    beams = Beams(beams.size, beams.columns, {**beams.texts, "model": names})
    return beams, Choice("loa-3", dispatch=True) if choice.name == AUTO else choice


def nominal_outcome(
    batch: Batch, beams: Beams, basis: Basis, choice: Choice
) -> tuple[Outcome, tuple[Array, Array]]:
    """The design assessment and the model's scatter, refusing rows for which there is none."""
    outcome = outcome_of(batch, replace(basis, detail=False), choice, beams)
    mean, cov = model_scatter(beams, outcome, basis)
    done = ~outcome.refused
    for name, other in (("V_G", "V_Q"), ("V_Q", "V_G")):
        half = beams.given(other) & ~beams.given(name)
        outcome.invalid(half & done, name, f"is missing: give it with {other}, 0 if there is none")
    # On the mean basis the code takes a column as concentric, which a real one is not.
    text = "is missing: give the eccentricity factor"
    outcome.invalid(outcome.where("note", Note.BETA_RECOMMENDED), "beta_ecc", text)
    outcome.refuse(
        done & np.isnan(mean + cov),
        "no model scatter is published for this kind of beam: "
        "give bias_model and cov_model from `shear validate`",
    )
    typed = beams.given("bias_model") & beams.given("cov_model")
    outcome.note(Note.CORROSION_SCATTER, outcome.where("feature", Feature.CORROSION) & ~typed)
    return outcome, (mean, cov)


def reliability_of(run: Run, batch: Batch) -> tuple[Outcome, dict[str, Array]]:
    """The outcome and the indices of each beam; of a member, those of its least reliable row."""
    if isinstance(batch, MemberBatch):
        return _of_members(run, batch.all_states(), all_rows=False)[1:]
    return _of_rows(run, batch)


def _of_members(
    run: Run, states: States, *, all_rows: bool
) -> tuple[Batch, Outcome, dict[str, Array]]:
    """β of the most used row of each zone and face. Every station takes its own shear."""
    run.refuse_averaging("The reliability index")
    sections = LoadedSections(states, run.choice, control=False)
    if all_rows:
        batch = batch_of(sections, np.flatnonzero(sections.beams["V_Ed"] != 0))
        return batch, *_of_rows(run, batch)
    whole = outcome_of(sections, run.basis, fixed_level(sections.beams, run.choice)[1])
    used = np.where(whole.refused, np.inf, np.nan_to_num(whole[SHEAR.column], posinf=1e9))
    chosen = worst_rows(used, 2 * states.sections.piece + sections.hogging)
    chosen = np.union1d(chosen[used[chosen] > 0], worst_rows(used, sections.member))
    batch = batch_of(sections, chosen)
    outcome, values = _of_rows(run, batch)
    beta = values["beta"]
    danger = np.where(beta < run.options.target_beta, 2000, 0) - np.nan_to_num(beta, nan=-1000)
    worst = worst_rows(danger, sections.member[chosen])
    batch, result = batch.take(worst), outcome.take(worst)
    add_other_rows(result, in_any_section(outcome, sections.member[chosen], len(worst), ()))
    add_other_rows(result, in_any_section(whole, sections.member, len(worst), ()))
    return batch, result, {name: column[worst] for name, column in values.items()}


def _of_rows(run: Run, batch: Batch) -> tuple[Outcome, dict[str, Array]]:
    options = run.options
    if not run.basis.design:
        raise InputError("Reliability finds the mean values itself: leave out --basis mean.")
    beams, choice = fixed_level(batch.beams, run.choice)
    # The guards and the tie of a short span need its design shear.
    short = Member(beams, run.basis).non_slender & ~beams.given("V_Ed")
    design = GAMMA_G * np.abs(beams["V_G"]) + GAMMA_Q * np.abs(beams["V_Q"])
    beams = beams.replace(V_Ed=np.where(short, design, beams["V_Ed"]))
    outcome, scatter = nominal_outcome(batch, beams, run.basis, choice)
    random = random_loads(beams)
    text = "is missing: give it, or V_G and V_Q"
    outcome.invalid(~outcome.refused & ~random & ~beams.given("V_Ed"), "V_Ed", text)
    permanent = np.abs(np.where(random, beams["V_G"], beams["V_Ed"]))
    loads = permanent, np.abs(np.where(random, beams["V_Q"], 0))
    outcome.refuse(
        ~outcome.refused & (loads[0] + loads[1] == 0), "there is no load, so β has no bound"
    )
    outcome.note(Note.RESISTANCE_SIDE, ~random)
    outcome.note(Note.LOADS_ADDED, beams["V_G"] * beams["V_Q"] < 0)
    outcome.clear(outcome.refused, keep=(*REFUSALS, "model"))
    names = ["beta", "beta_form", "beta_sampling", "beta_sampling_error"]
    names += [f"alpha_{variable}" for variable in VARIABLES]
    indices, sampled = np.full((beams.size, len(names)), np.nan), np.zeros(beams.size, dtype=bool)
    with np.errstate(all="ignore"):
        state = limit_state(beams, run.basis, outcome, scatter, loads)
        todo = np.flatnonzero(~outcome.refused)
        for rows in np.split(todo, range(ROWS_AT_ONCE, len(todo), ROWS_AT_ONCE)):
            share = np.where(random[rows], 1, ALPHA_R)
            result = solve(
                state.take(rows), options.samples, options.seed, share * options.target_beta
            )
            by_form = np.where(result.form.converged, result.form.beta, np.nan)
            betas = np.column_stack([result.beta, by_form, result.check.beta, result.check.error])
            indices[rows, :4] = betas / share[:, None]
            indices[rows, 4:] = np.where(state.cov[rows] > 0, result.alpha, np.nan)
            sampled[rows] = result.sampled
    outcome.note(Note.SAMPLED, sampled)
    outcome.refuse(~outcome.refused & np.isnan(indices[:, 0]), "neither FORM nor sampling finds β")
    used = {"model_bias": scatter[0], "model_cov_pct": 100 * scatter[1]}
    used = {name: np.where(outcome.refused, np.nan, values) for name, values in used.items()}
    return outcome, dict(zip(names, np.round(indices, 6).T, strict=True)) | used


def reliabilities(run: Run) -> Iterator[Result]:
    """The reliability of every beam. Its status is against the target, beside its verdict."""
    yield from run.doubts.settled(_result(run, part) for part in run.parts())
    run.inputs.say_overrides()


def _result(run: Run, part: Part) -> Result:
    target, system, every = run.options.target_beta, run.options.units, run.options.all_rows
    verdicts = verdicts_of(run, part, all_rows=every)
    if isinstance(part, Batch):
        batch, outcome, values = part, *_of_rows(run, part)
    else:
        batch, outcome, values = _of_members(run, part.states, all_rows=every)
        if every:
            loaded = LoadedSections(part.states, run.choice, control=False).beams["V_Ed"] != 0
            verdicts = verdicts.filter(loaded)
    beta = values.pop("beta")
    # β takes the place of the check of shear; the other checks stand.
    outcome.flags.pop(Flag("failed", SHEAR.name), None)
    outcome.flag(Flag("failed", SHEAR.name), beta < target)
    method = np.where(np.isnan(beta), 0, 1 + outcome.where("note", Note.SAMPLED))
    columns = [
        labels(outcome, "model", "model"),
        statuses(outcome, beta >= target),
        quantity("beta", beta),
        pl.Series("Pf", cdf(-beta), nan_to_null=True).round_sig_figs(6),
        quantity("target_beta", batch.beams.full(target)),
        texts_column("method", ["", "form", "sampling"], method),
        quantity("V_Rd", outcome[Symbol.V_Rd], "kN", system),
        quantity("V_Ed", batch.beams["V_Ed"], "kN", system),
        *(quantity(name, column) for name, column in values.items()),
        labels(outcome, "note", "notes"),
        messages(batch, outcome).alias("message"),
    ]
    table = result_table(run, batch, columns, failed_checks(run, outcome))
    return Result(run, batch.inventory, table, pl.DataFrame([table[:, 0], *columns, *verdicts]))
