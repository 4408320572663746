"""Where along one member each check is worst."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shearcli.beams import Outcome, Symbol
from shearcli.members.sections.batch import MemberBatch, batch_of
from shearcli.members.sections.governing import worst_rows
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.checks import CHECKS
from shearcli.models.checks.check import SHEAR, Check

ALIKE = 1e-4  # of a utilisation: a station as close as this to the worst stands for it


class Worst(NamedTuple):
    """The worst section in one check, in N and mm."""

    row: int  # among the member's sections
    batch: MemberBatch
    utilisation: float
    compared: list[float]  # the size of its load, and its resistance

    @property
    def place(self) -> tuple[float, str | None]:
        """Its x and its case."""
        return self.batch.at[0, "x"], self.batch.at[0, "case"]


def symbols_compared(check: Check) -> tuple[str, ...]:
    """The symbols of a check's load and of its resistance, if it has one of each."""
    return (Symbol.V_checked, Symbol.V_Rd) if check is SHEAR else check.compares


def worst_sections(
    sections: LoadedSections, outcome: Outcome, shown: int | None = None
) -> dict[Check, Worst]:
    """The worst section in each check that was made. Of equals, it takes the row `shown`."""
    found = {}
    for check in CHECKS:
        used = outcome[check.column]
        row = int(worst_rows(used, sections.member)[0])
        if (
            shown is not None
            and used[shown] >= used[row] * (1 - ALIKE)
            and (used[shown] > 1) == (used[row] > 1)
        ):
            row = shown
        if not np.isnan(used[row]):
            compared = [abs(float(outcome[symbol][row])) for symbol in symbols_compared(check)]
            batch = batch_of(sections, np.array([row]))
            found[check] = Worst(row, batch, float(used[row]), compared)
    return found


class Elsewhere(NamedTuple):
    """A section other than the one that governs, and where its values come from."""

    batch: MemberBatch
    origins: Mapping[str, str]
