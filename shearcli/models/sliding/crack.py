"""The free body beside a straight diagonal crack, Fig. 1b: what both forms share.

Depths run from the compressed face, and moments are about the top of the crack.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Protocol, Self

import numpy as np

from shearcli.beams import Array, Rows, Symbol
from shearcli.models.sliding.beam import Beam, eq


class RecordStep(Protocol):
    """The signature of `Member.step`, so that solver and sheet run the same code."""

    def __call__(
        self,
        symbol: str,
        value: Array,
        unit: str,
        title: str,
        source: str = "",
        *,
        uses: Sequence[Array] | None = None,
    ) -> Array: ...


def unrecorded(symbol: str, value: Array, *_: object, **__: object) -> Array:
    """Stands in for `Member.step` while the solver iterates: returns the value, records nothing."""
    return value


class Scan(NamedTuple):
    """The loading path is searched at this many strains, rising by this ratio to the last."""

    steps: int
    ratio: float


class Opening(NamedTuple):
    """How far a crack has opened: its neutral axis in mm, and its rotation in radians."""

    x: Array  # d_NA
    theta: Array
    top: Array  # the compressed thickness of the compression flange
    bottom: Array  # and of the tension flange


class Action(NamedTuple):
    """A force in N, and its moment about the top of the crack in N·mm."""

    force: Array
    moment: Array

    @classmethod
    def zero(cls, like: Array) -> Self:
        """No force and no moment, on as many rows as `like` has."""
        zeros = np.zeros(len(like))
        return cls(zeros, zeros)


class CrackForces(NamedTuple):
    """The internal forces on the free body, and the area of its compression zone in mm²."""

    bars: Action
    fibres: Action  # normal to the crack
    stirrups: Action
    concrete: Action
    top_bars: Action
    area: Array  # in compression

    @property
    def moment(self) -> Array:
        """The moment of the internal forces: the right side of Eq. 3."""
        tension = self.bars.moment + self.fibres.moment + self.stirrups.moment
        return tension - self.top_bars.moment - self.concrete.moment


@dataclass(frozen=True)
class Crack(ABC):
    """One crack a row, at the angle β, opened by a rotation θ about the depth x = d_NA.

    `sin` and `cos` are those of β. A subclass supplies the laws of the concrete and the stirrups.
    """

    beam: Beam
    sin: Array
    cos: Array

    before_yield: ClassVar[Scan]
    after_yield: ClassVar[Scan]
    softens: ClassVar[bool]

    @abstractmethod
    def last_strain(self) -> Array:
        """The strain of the compressed face at which the loading path ends."""

    @abstractmethod
    def concrete(self, at: Opening, step: RecordStep) -> Action:
        """The force in the compressed concrete, and its moment."""

    @abstractmethod
    def stirrups(self, at: Opening, step: RecordStep) -> Action:
        """The vertical force in the stirrups that cross the crack, and its moment."""

    def top_bars(self, at: Opening, step: RecordStep) -> Action:
        """The force in the compression bars and its moment; none unless a subclass counts them."""
        return Action.zero(at.x)

    def take(self, rows: Rows) -> Self:
        """The cracks of these rows, which must be distinct and in order."""
        if len(rows) == len(self.sin):
            return self
        return replace(self, beam=self.beam.take(rows), sin=self.sin[rows], cos=self.cos[rows])

    def rotation(self, x: Array, top_strain: Array) -> Array:
        """The crack's rotation θ, from Eq. 7 at the compressed face."""
        return top_strain * self.beam.S_cr / 2 * self.sin**2 / x

    def elastic_bar_force(self, x: Array, theta: Array) -> Array:
        """The force in the tension bars in N if they did not yield, as in Eq. 19."""
        return self.beam.K_rt * theta * (self.beam.d - x) / self.sin**2

    def stirrup_stiffness(self, depth: Array) -> Array:
        """Stress per unit of slip, in N/mm³, in a stirrup that the crack crosses at `depth`.

        This is K_st/A_st of Eq. 17. Bond is taken over the whole depth of the beam, which is the
        softest reading.
        """
        rate = self.beam.lambda_st
        embedded: Array = np.tanh(rate * depth) + np.tanh(rate * (self.beam.h - depth))
        return 2 * self.beam.Esw * rate / embedded

    @cached_property
    def flanged(self) -> bool:
        """Whether any of the beams has a flange."""
        return bool(self.beam.outstand.any() or self.beam.outstand_tens.any())

    def fibres(self, at: Opening, step: RecordStep) -> Action:
        """The fibres' force at a constant stress: Eqs. 21 and 22, over the flanges too."""
        b, (x, _, top, bottom) = self.beam, at
        if not b.fibre_stress.any():
            return Action.zero(x)
        area, first = b.bw * (b.h - x), b.bw * (b.h**2 - x**2) / 2
        if self.flanged:
            lower = b.h_tens - bottom
            area = area + b.outstand * (b.hf - top) + b.outstand_tens * lower
            first = first + b.outstand * (b.hf**2 - top**2) / 2
            first = first + b.outstand_tens * lower * (b.h - lower / 2)
        force, moment = b.fibre_stress * area / self.sin, b.fibre_stress * first / self.sin**2
        return Action(
            step("F_f", force, "N", "Force in the fibres, normal to the crack", eq(21)),
            step("M_f", moment, "N·mm", "Its moment about the top of the crack", eq(22)),
        )

    def forces(self, x: Array, theta: Array, step: RecordStep = unrecorded) -> CrackForces:
        """All internal forces for the neutral axis at x, in mm, and the rotation θ, in radians."""
        b = self.beam
        bars = np.minimum(self.elastic_bar_force(x, theta), b.fy * b.As)
        bars = step(Symbol.F_rt, bars, "N", "Force in the tension bars", eq(19))
        area = b.bw * x
        top = bottom = np.zeros(len(x))
        if self.flanged:
            top = step("t_c", np.minimum(x, b.hf), "mm", "Compressed part of the flange")
            bottom = np.maximum(x - (b.h - b.h_tens), 0)
            bottom = step("t_t", bottom, "mm", "Compressed part of the tension flange")
            area = area + b.outstand * top + b.outstand_tens * bottom
        at = Opening(x, theta, top, bottom)
        return CrackForces(
            Action(bars, bars * b.d),
            self.fibres(at, step),
            self.stirrups(at, step) if b.Asw_s.any() else Action.zero(x),
            self.concrete(at, step),
            self.top_bars(at, step),
            step("A_cc", area, "mm²", "Area of concrete in compression", eq(28)),
        )

    def pull(self, forces: CrackForces) -> Array:
        """The horizontal part of the sliding force, S cos β, from Eq. 1."""
        tension = forces.bars.force + forces.fibres.force * self.sin
        return tension - forces.top_bars.force - forces.concrete.force

    def lift(self, forces: CrackForces) -> Array:
        """The vertical part of the sliding force, S sin β, from Eq. 2 at the shear of Eq. 3."""
        carried = forces.fibres.force * self.cos + forces.stirrups.force
        return forces.moment / self.beam.span - carried

    def imbalance(self, forces: CrackForces) -> Array:
        """The residual of Eqs. 1 to 3. It rises with x, and stays finite at β = 90°."""
        return self.lift(forces) * self.cos - self.pull(forces) * self.sin

    def sliding_force(self, forces: CrackForces) -> Array:
        """S, the force in N along the sliding plane that equilibrium requires."""
        return self.lift(forces) * self.sin + self.pull(forces) * self.cos

    def sliding_capacity(self, forces: CrackForces) -> Array:
        """S_cap, the force in N at which the compression zone slides, Eq. 28."""
        b = self.beam
        friction = forces.concrete.force * (b.friction * self.sin - self.cos)
        return friction + b.cohesion * forces.area / self.sin


def flattest_angle(beam: Beam) -> Array:
    """β_min in degrees, Eq. 10: the crack that starts at the support."""
    return np.degrees(np.arctan(beam.h / beam.span))
