"""What a design code declares besides its equations for shear."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from shearcli.beams import Array, Member
from shearcli.models.flexure import Bending


class LoadFactors(NamedTuple):
    """The factors on loads for which no vehicle gives any. `_low` is for a load that helps."""

    family: str  # of the code that sets them
    source: str
    permanent: float
    permanent_low: float
    surfacing: float | None  # None for that of the permanent load
    surfacing_low: float
    live: float


EN_1990 = LoadFactors("eurocode", "EN 1990, Table A1.2(B)", 1.35, 1, None, 1, 1.5)
STRENGTH_I = LoadFactors(
    "aashto", "AASHTO LRFD, Tables 3.4.1-1 and 3.4.1-2", 1.25, 0.9, 1.5, 0.65, 1.75
)


class TieForces(NamedTuple):
    """What a code asks of the tension chord, and the factors on what the chord can give."""

    at_section: Array  # from moment, shear and axial force
    at_end: Array  # the same without the moment, under the whole shear at an end support
    per_moment: Array  # the force that 1 N·mm gives
    bars: Array  # their design stress
    tendons: Array  # the share of their force that counts
    source: str


@dataclass(frozen=True)
class DesignCode:
    """A code's family, load factors and rules. A rule left out is that of EN 1992-1-1:2004."""

    family: str = "eurocode"  # a vehicle of another family gets the note codes-mixed
    load_factors: LoadFactors = EN_1990
    bending: type[Bending] = Bending
    tie: Callable[[Member], TieForces] | None = None  # checked on every row that gives M_Ed
    torsion_limit: Callable[[Member], Array] | None = None  # above which the code does not apply
    borrows: bool = True  # False if the rules left out are the code's own, and need no note
    baseline: bool = True  # whether other models are set against it by default


NO_CODE = DesignCode(baseline=False)


def code_named_by(source: str) -> DesignCode:
    """The code of a model that declares none: a North American one if its source starts so."""
    for family in ("aashto", "aci", "csa"):
        if source.casefold().startswith(family):
            return DesignCode(family, STRENGTH_I, baseline=False)
    return NO_CODE
