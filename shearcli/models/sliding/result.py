"""From a solved crack to the resistance, with the steps that let a reader check the solution."""

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mechanism, Member, Note, Symbol
from shearcli.models.loa.chord import Chord
from shearcli.models.model import Governing, Resistance
from shearcli.models.sliding.beam import PAPER, eq
from shearcli.models.sliding.crack import Crack, CrackForces
from shearcli.models.sliding.path import CrackFailure

DEEPEST_TESTED = 700  # h in mm
WIDE_CRACK = 2.5  # mm
NOT_CONVERGED = "the sliding analysis did not converge: check the row, or use another model"


def direction(m: Member, angle: Array) -> tuple[Array, Array]:
    """The sine and the cosine of a crack angle given in degrees, as steps of the sheet."""
    beta = np.radians(angle)
    sin = m.step("sinβ", np.sin(beta), "", "Sine of the crack angle")
    return sin, m.step("cosβ", np.cos(beta), "", "Cosine of the crack angle")


def resistance(m: Member, crack: Crack, failure: CrackFailure, otherwise: str) -> Resistance:
    """The resistance of a solved crack; the mechanism `otherwise` governs if it does not slide."""
    b, slides = crack.beam, failure.slides
    _refuse(m, crack, failure)
    uses, source = [crack.sin, crack.cos, *vars(b).values()], f"{PAPER}, Eqs. 1 to 3"
    title = "Depth of the neutral axis at failure"
    x = m.step(Symbol.d_NA, failure.x, "mm", title, source, uses=uses)
    title = "Rotation at failure"
    theta = m.step(Symbol.crack_rotation, failure.theta, "rad", title, source, uses=uses)
    forces = crack.forces(x, theta, m.step)
    width = 2 * theta * (b.h - x) / crack.sin
    width = m.step(Symbol.w_D, width, "mm", "Crack width at the tension face", eq(4))
    m.report(Symbol.w_D, width)
    _note(m, crack, forces, width)

    title = "Sliding capacity of the compression zone"
    capacity = m.step(Symbol.S_cap, crack.sliding_capacity(forces), "N", title, eq(28))
    chord, fibres = capacity * crack.sin, forces.fibres.force * crack.cos
    stirrups = forces.stirrups.force
    sliding = m.step("V_cap", chord + fibres + stirrups, "N", "Shear at sliding", eq(30))
    title = "Shear in equilibrium with the moment of these forces"
    bending = m.step(Symbol.V_M, forces.moment / b.span, "N", title, eq(3))
    if m.explaining:  # S = S_cap and V_M = V_cap show that the iteration found sliding
        force = np.where(failure.angle < 90, crack.pull(forces) / crack.cos, bending)
        m.report(Symbol.S, m.step(Symbol.S, force, source=eq(11)))
        m.report(Symbol.S_cap, capacity)
        m.report(Symbol.V_M, bending)

    def share(force: Array) -> Array:
        return np.where(slides, force / m.gamma_v, np.nan)

    m.share(Symbol.V_chord, share(chord), "Carried by the sliding plane")
    if m.has(Feature.FIBRES):
        m.share(Symbol.V_fibres, share(fibres), "Carried by the fibres")
    if m.has(Feature.STIRRUPS):
        m.share(Symbol.V_stirrups, share(stirrups), "Carried by the stirrups")
    V_cu = m.step(Symbol.V_cu, share(chord + fibres), source=eq(30))
    V_su = m.step(Symbol.V_su, share(stirrups), source=eq(30))
    V_Rd = np.where(slides, sliding, bending) / m.gamma_v
    governing: Governing = [(otherwise, True), (Mechanism.SLIDING, slides)]
    # The paper has no check of the web, which thin webs and heavy stirrups need.
    crushing = Chord(m).crushing
    result = Resistance(V_Rd, governing, V_cu, V_su, crushing, PAPER)
    return result.limited(crushing, Mechanism.STRUT_CRUSHING)


def _refuse(m: Member, crack: Crack, failure: CrackFailure) -> None:
    b = crack.beam
    # a′ = a − S_cr/2 would take so much off the span that the resistance is inflated.
    crowded = np.asarray(b.S_cr > m.a / 2)
    reason = "the crack spacing exceeds half the shear span: check As, bar_diameter and S_cr"
    m.refuse(crowded, reason)
    lost = np.isnan(failure.shear)
    m.refuse(lost & ~crowded, NOT_CONVERGED, "no-convergence")
    reason = "the neutral axis lies below the tension bars: check d and h, or use another model"
    m.refuse((failure.x >= b.d) & ~lost & ~crowded, reason)


def _note(m: Member, crack: Crack, forces: CrackForces, width: Array) -> None:
    b = crack.beam
    m.note(Note.UNCALIBRATED, m.basis.design)
    m.note(Note.BARS_YIELD, forces.bars.force >= b.fy * b.As)
    m.note(Note.WIDE_CRACK, (width > WIDE_CRACK) & (b.fibre_stress > 0))
    why = f"tests deeper than {DEEPEST_TESTED} mm failed at as little as 0.7 of the prediction"
    m.note(Note.WEAK_EVIDENCE, b.h > DEEPEST_TESTED, why)
    why = "the sliding models were tested on fibre concrete"
    m.note(Note.WEAK_EVIDENCE, ~m.outcome.where("extension", Extension.SFRC), why)
    why = "the sliding models leave out the arch action of a short span"
    m.note(Note.WEAK_EVIDENCE, m.has(Feature.NON_SLENDER), why)
