"""The analytical form: one crack at the angle of Eq. 44, linear concrete, smeared stirrups."""

from dataclasses import dataclass

import numpy as np

from shearcli.beams import Array, Feature, Mechanism, Member, Note, Rows, Symbol
from shearcli.models.model import Resistance
from shearcli.models.sliding.beam import PAPER, Beam, describe, eq
from shearcli.models.sliding.crack import Action, Crack, Opening, RecordStep, Scan, flattest_angle
from shearcli.models.sliding.fibres import constant_stress
from shearcli.models.sliding.guards import FLEXURE_CAPPED, OPEN_CRACK
from shearcli.models.sliding.numerical import flexural_limit
from shearcli.models.sliding.path import CrackFailure, in_blocks, load_to_failure
from shearcli.models.sliding.result import NOT_CONVERGED, direction, resistance

BLOCK = 8192  # rows solved together: their arrays stay in the cache


@dataclass(frozen=True)
class LinearCrack(Crack):
    """A crack with linear elastic concrete, and stirrups smeared along the beam."""

    before_yield = Scan(2, 3)
    after_yield = Scan(10, 1.35)
    softens = False

    def last_strain(self) -> Array:
        """The top strain at which the stress averages f: no real stress block can do more."""
        return 2 * self.beam.f / self.beam.Ec

    def concrete(self, at: Opening, step: RecordStep) -> Action:
        """The concrete's force, Eqs. 25 and 26, with flanges. Eq. 24 prints S_cr for S_cr/2."""
        b, (x, theta, top, bottom) = self.beam, at
        stress = b.Ec * theta * x / (b.S_cr / 2 * self.sin**2)
        stress = step("σ_c", stress, "MPa", "Linear stress at the compressed face", eq(24))
        force, moment = b.bw * x / 2, b.bw * x**2 / 6
        if self.flanged:
            lower = b.outstand_tens * bottom**2 / (2 * x)
            force = force + b.outstand * top * (1 - top / (2 * x)) + lower
            moment = moment + b.outstand * top**2 * (0.5 - top / (3 * x))
            moment = moment + lower * (x - 2 * bottom / 3)
        return Action(
            step(Symbol.F_c, stress * force, "N", "Force in the compressed concrete", eq(25)),
            step("M_c", stress * moment, "N·mm", "Its moment about the compressed face", eq(26)),
        )

    def stirrups(self, at: Opening, step: RecordStep) -> Action:
        """The stirrups' force, Eq. 20, from mid-depth to the bars: elastic to y_2, then yielded."""
        b, x, theta, cot = self.beam, at.x, at.theta, self.cos / self.sin
        stiffness = self.stirrup_stiffness((b.h / 2 + b.d) / 2)
        stiffness = step("k_st", stiffness, "N/mm³", "Stirrup stress per unit of slip", eq(17))
        rate = stiffness * theta / (self.sin * self.cos)
        rate = step("g_st", rate, "N/mm³", "Its rise with depth below the axis", eq(20))
        y1 = np.minimum(np.maximum(x, b.h / 2), b.d)
        y1 = step("y_1", y1, "mm", "Depth from which stirrups count", eq(30))
        y2 = step("y_2", np.clip(x + b.fyw / rate, y1, b.d), "mm", "Depth from which they yield")
        s1 = step("σ_1", np.minimum(rate * (y1 - x), b.fyw), "MPa", "Stirrup stress at y_1", eq(20))
        s2 = step("σ_2", np.minimum(rate * (y2 - x), b.fyw), "MPa", "Stirrup stress at y_2", eq(20))
        force = b.Asw_s * cot * ((s1 + s2) / 2 * (y2 - y1) + b.fyw * (b.d - y2))
        elastic = (y2 - y1) * (s1 * (2 * y1 + y2) + s2 * (y1 + 2 * y2)) / 6
        moment = b.Asw_s * cot**2 * (elastic + b.fyw * (b.d**2 - y2**2) / 2)
        return Action(
            step("F_st", force, "N", "Force in the stirrups", eq(20)),
            step("M_st", moment, "N·mm", "Its moment about the top of the crack", eq(3)),
        )


def _angle(m: Member, beam: Beam) -> Array:
    slenderness = beam.span / beam.d
    ratio = (beam.friction * slenderness - 1) / (beam.friction + slenderness)
    ratio = m.step("t_β", ratio, "", "Term for the crack angle", eq(44))
    flattest = m.step("β_min", flattest_angle(beam), "°", "Crack from the support", eq(10))
    angle = np.maximum(np.degrees(np.arctan(np.sqrt(1 + ratio**2) - ratio)), flattest)
    return m.step(Symbol.crack_angle, angle, "°", "Angle of the critical crack", eq(44))


def _solve(crack: LinearCrack) -> CrackFailure:
    sin, cos = np.asarray(crack.sin), np.asarray(crack.cos)

    def solve(rows: Rows) -> CrackFailure:
        return load_to_failure(LinearCrack(crack.beam.take(rows), sin[rows], cos[rows]))

    return in_blocks(solve, len(sin), BLOCK)


def resist(m: Member) -> Resistance:
    """The shear at which the crack of Eq. 44 slides or crushes, guarded against bending failure."""
    stress = constant_stress(m)
    beam = describe(m, stress, stress)
    m.note(Note.COMPRESSION_BARS_IGNORED, m.beams.given("As_comp"))
    crack = LinearCrack(beam, *direction(m, _angle(m, beam)))
    failure = _solve(crack)
    if m.has(Feature.STIRRUPS):
        reach = (beam.d - failure.x) * crack.cos / crack.sin
        m.outcome.values[OPEN_CRACK] = np.asarray(reach)
    result = resistance(m, crack, failure, Mechanism.CHORD_CRUSHING)
    if not m.basis.guards:
        return result
    limit = flexural_limit(m, beam, result.V_Rd * m.gamma_v)
    m.refuse(np.isnan(limit) & ~m.outcome.refused, NOT_CONVERGED, "no-convergence")
    if np.isfinite(limit).any():
        title = "Shear at which a vertical crack fails, as in sliding-numerical"
        limit = m.step("V_fl", limit, "N", title, f"{PAPER}, Fig. 4", uses=()) / m.gamma_v
    FLEXURE_CAPPED(m, result.V_Rd, limit)
    return result.limited(limit, Mechanism.FLEXURE)
