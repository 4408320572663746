"""The rating factor in each check alone, which owners record apart."""

from copy import copy
from dataclasses import replace

import numpy as np

from shearcli.beams import Array
from shearcli.commands.rate.trial import SAME, Rated, Trial
from shearcli.commands.search import Turn, utilisation
from shearcli.models.checks import in_the_verdict
from shearcli.models.checks.check import SHEAR, Check


@np.errstate(all="ignore")
def factors_by_check(trial: Trial, rated: Rated, turn: Turn) -> dict[Check, Array]:
    """Searches again for each check that was made and does not govern. NaN where it was not made.

    `rated` and `turn` are what the trial found under all its checks.
    """
    factors, outcome = {}, rated.outcome
    limit = (1 - SAME) * rated.batch.beams.get("condition", 1)
    for check in in_the_verdict(trial.basis):
        made = outcome.where("checked", check.name)
        governs = utilisation(outcome, trial.basis, check) >= limit
        factors[check] = np.where(made, turn.value, np.nan)
        if (sought := made & ~governs).any():
            alone = copy(trial)
            alone.only, alone.settled = check, ~sought
            alone.basis = replace(trial.basis, other_checks=check is not SHEAR)
            factors[check][sought] = np.maximum(alone.search().value, turn.value)[sought]
    return factors
