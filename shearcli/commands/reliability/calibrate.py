"""The γ_v at which beams loaded to their design resistance reach a target β on average."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import polars as pl

from shearcli.beams import Array, Beams, Mask, Outcome, Symbol
from shearcli.commands.reliability.index import ALPHA_R, GAMMA_G, GAMMA_Q, nominal_outcome, solve
from shearcli.commands.reliability.limit_state import LimitState, limit_state, random_loads
from shearcli.errors import InputError
from shearcli.models.engine import AUTO, Choice, evaluate
from shearcli.models.registry import LEVELS
from shearcli.read.messages import messages
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_MESSAGES

SEARCHED = (0.5, 5.0)
_SPREAD: dict[str, Callable[[Array], Any]] = {
    "mean": np.mean,
    "sd": np.std,
    "min": np.min,
    "max": np.max,
}


@dataclass
class _Part:
    """The usable rows of one batch. The loads are those of a design shear of 1 N."""

    beams: Beams
    state: LimitState
    random: Mask


class Calibration:
    """Finds, for each model, the γ_v at which the beams' mean β equals the target."""

    def __init__(self, run: Run) -> None:
        options, self.run = run.options, run
        run.refuse_averaging("calibrate")
        if options.loa == AUTO or not run.basis.design:
            raise InputError("calibrate works on the design basis, one level at a time.")
        chosen = options.model or options.loa
        self.models = list(options.models or ([str(chosen)] if chosen else LEVELS.values()))
        self.parts: dict[str, list[_Part]] = {model: [] for model in self.models}
        self.unused, self.messages = 0, list[str]()
        for batch in run.batches():
            beams = batch.beams.replace(model=None, V_relief=None)
            used = np.zeros(beams.size, dtype=bool)
            for model in self.models:
                outcome, scatter = nominal_outcome(batch, beams, run.basis, Choice(model))
                usable = ~outcome.refused & (outcome[Symbol.V_Rd] > 0)
                self.parts[model].append(self._part(beams, outcome, scatter, usable))
                used |= usable
            self.unused += int((~used).sum())
            reasons = messages(batch, outcome).filter(~used).drop_nulls()
            self.messages += reasons.head(SHOWN_MESSAGES).to_list()
        run.inputs.say_overrides("have a model cell, which calibrate does not use")

    def _part(
        self, beams: Beams, nominal: Outcome, scatter: tuple[Array, Array], usable: Mask
    ) -> _Part:
        permanent, variable = np.abs(beams["V_G"]), np.abs(beams["V_Q"])
        design = GAMMA_G * permanent + GAMMA_Q * variable
        # Each beam is loaded to its resistance, which is a net shear.
        beams = beams.replace(V_G=np.where(design > 0, permanent, np.nan), V_p=None)
        random, rows = random_loads(beams), np.flatnonzero(usable)
        with np.errstate(all="ignore"):
            loads = np.where(random, permanent / design, 1), np.where(random, variable / design, 0)
            state = limit_state(beams, self.run.basis, nominal, scatter, loads)
        return _Part(beams.take(rows), state.take(rows), random[rows])

    def _betas(self, model: str, gamma_v: float, samples: int) -> Array:
        """The β of each usable beam when it is loaded to its design resistance under this γ_v."""
        basis, by_part = replace(self.run.basis, gamma_v=gamma_v, other_checks=False), []
        for part in self.parts[model]:
            load, state = evaluate(part.beams, basis, Choice(model))["V_Rd"], part.state
            state = replace(state, permanent=state.permanent * load, variable=state.variable * load)
            with np.errstate(all="ignore"):
                beta = solve(state, samples, self.run.options.seed).beta
            by_part.append(beta / np.where(part.random, 1, ALPHA_R))
        betas = np.concatenate(by_part)
        return betas[~np.isnan(betas)]

    def _row(self, model: str) -> dict[str, object]:
        run, target = self.run, self.run.options.target_beta
        size = sum(part.beams.size for part in self.parts[model])
        row: dict[str, object] = {"model": model, "n": size, "left_out": run.inputs.rows - size}
        row |= {"target_beta": target, "gamma_v_before": run.basis.gamma_v}
        if not size:
            return row | {"message": "no row can be used: see `shear reliability` for the reasons"}

        @cache
        def by_form(gamma_v: float) -> float:
            return float(self._betas(model, gamma_v, 0).mean())

        def reaching(aim: float) -> float | None:
            low, high = SEARCHED
            if not by_form(low) < aim < by_form(high):
                return None
            while high - low > 0.01:
                middle = (low + high) / 2
                low, high = (middle, high) if by_form(middle) < aim else (low, middle)
            return round(float(np.interp(aim, [by_form(low), by_form(high)], [low, high])), 3)

        factors = {"before": run.basis.gamma_v}
        if (gamma := reaching(target)) and run.options.samples:
            # Sampling lowers the β of some rows; aim FORM higher by as much.
            sampled = self._betas(model, gamma, run.options.samples).mean()
            gamma = reaching(target + by_form(gamma) - sampled)
        if gamma:
            factors["after"] = row["gamma_v"] = gamma
        else:
            span = " to ".join(f"{by_form(factor):.2f}" for factor in SEARCHED)
            row["message"] = f"γ_v from {SEARCHED[0]} to {SEARCHED[1]:g} gives a mean β of {span}"
        for when, gamma_v in factors.items():
            betas = self._betas(model, gamma_v, run.options.samples)
            for name, statistic in _SPREAD.items():
                row[f"beta_{name}_{when}"] = round(float(statistic(betas)), 4)
        return row

    def table(self) -> pl.DataFrame:
        """One row a model: the calibrated γ_v, and the spread of β before and after."""
        numbers = ["target_beta", "gamma_v_before", *(f"beta_{name}_before" for name in _SPREAD)]
        numbers += ["gamma_v", *(f"beta_{name}_after" for name in _SPREAD)]
        schema = {"model": pl.String, "n": pl.Int64, "left_out": pl.Int64}
        schema |= dict.fromkeys(numbers, pl.Float64) | {"message": pl.String}
        return pl.DataFrame([self._row(model) for model in self.models], schema=schema)
