"""What a source of forces hands on. A state is the forces on one face of one station."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Member, Rows
from shearcli.members.schedule.layout import Layout
from shearcli.members.sections.cross_sections import CrossSections
from shearcli.members.sections.crossed_stirrups import Places
from shearcli.models.engine import Choice

ZERO = 1e-3  # of a diagram's largest force: anything less is rounding
LEAST_MOMENT = 1e3  # N·mm: and so is this


def negligible_moment(largest: Array) -> Array:
    """The moment that counts as none, in a diagram whose largest moment is `largest`."""
    return np.maximum(ZERO * largest, LEAST_MOMENT)


class ControlForces(NamedTuple):
    """The states between a direct support and its control section, and the forces there."""

    rows: Rows
    way: Array  # from the support into the span: 1 along x, or -1
    x: Array
    V: Array
    M: Array
    covered: Mask  # the control section is checked too, and is no stronger than this one


class AxialForces(NamedTuple):
    """What an analysis program gives besides V and M, with the noise that it leaves in them."""

    N: Array
    T: Array
    moment_reverses: Mask  # an envelope of M spans 0


class States(ABC):
    """An array entry for each state, in N and mm. M is positive when it sags, and V is dM/dx."""

    layout: Layout
    sections: CrossSections
    V: Array
    M: Array
    other_face: Mask  # the face is that beyond a nearby point of contraflexure
    small_moment: Mask  # the face in tension has no steel, so the other one counts
    region_span: Array  # max|M| of its region, over max|V| of its stretch of uniform load
    # Where tendons or a haunch add to the shear: the region's max|M|, and that over its max|V|.
    whole_region: tuple[Array, Array] | None = None
    other_moment: Array | float = 0  # that a state for the other face takes
    sure: Mask | np.bool_ = np.True_  # that V has the sign of dM/dx
    printed_sign: Array | float = 1  # turns V into the sign that the user knows it by
    piece_of_girder: Mask | bool = False  # the diagram may be cut off before its peak
    fixed_loads = False  # only a load that stays in its place can form an arch
    axial: AxialForces | None = None  # None leaves N_Ed and T_Ed to the schedule
    rebuild: "Callable[[Rows], States] | None" = None  # all states of some members of the roster

    def at_least(self, failing: Rows, excess: Array) -> "tuple[Rows, States] | None":
        """The members whose `failing` states may rest on bounds, and their least states instead.

        `excess` is the utilisation of each of those states over its limit.
        """
        return None

    def places(self) -> Places:
        """Where each state's crack is centred."""
        s = self.sections
        return Places(s.member, s.x, s.piece, s.hogging, *self.sides())

    @abstractmethod
    def region_peaks(self) -> Array:
        """The largest moment of each state's region; NaN where that is not known."""

    @abstractmethod
    def reversed_shears(self) -> Mask:
        """The states whose shear acts against the largest shear of their station."""

    @abstractmethod
    def control_forces(self, m: Member, choice: Choice) -> ControlForces | None:
        """The forces at the control sections of this model. `m` has the section of each state."""

    @abstractmethod
    def case_names(self, rows: Rows) -> pl.Series:
        """The load case of these states, in words."""

    @abstractmethod
    def sides(self) -> tuple[Mask, Mask]:
        """For a chart: the states just before their place, and those just after it."""
