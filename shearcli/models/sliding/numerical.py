"""The numerical form: the weakest of all cracks, with non-linear materials, Fig. 4."""

from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mechanism, Member, Note, Rows, Symbol
from shearcli.models.model import Resistance
from shearcli.models.sliding.beam import ASSUMED, PAPER, Beam, describe, eq
from shearcli.models.sliding.crack import Action, Crack, Opening, RecordStep, Scan, flattest_angle
from shearcli.models.sliding.curve import COLUMN, Curves
from shearcli.models.sliding.fibres import constant_stress
from shearcli.models.sliding.path import CrackFailure, balance, in_blocks, load_to_failure
from shearcli.models.sliding.result import direction, resistance

BLOCK = 512  # beams swept together
ANGLES = 10  # of the first sweep
REFINEMENTS = 2  # each looks three times closer around the weakest crack so far
VERTICAL = 90.0
TRIAL_STRAIN = 10 / 1.5**3  # times ε_c1: a step of the scan, near the highest moment
MOST_STIRRUPS = 24  # closer stirrups are lumped into this many
SERVICE_WIDTH = 0.5  # mm: f_pc of a curve is its mean stress up to here
LAW = "σ = f n η/(n − 1 + η^n), η = ε/ε_c1, n = E_cm/(E_cm − f/ε_c1)"

# Gauss points from 0 to 1, drawn towards 0, where the strain of Eq. 7 changes fastest.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
POINTS = (((_ROOTS + 1) / 2) ** 2)[:, None]
WEIGHTS = (_WEIGHTS * (_ROOTS + 1) / 2)[:, None]


def peak_strain(beam: Beam) -> Array:
    """ε_c1 of EN 1992-1-1:2004, Table 3.1, kept clear of the elastic strain at f."""
    return np.maximum(np.minimum(0.7 * beam.f**0.31, 2.8) / 1000, 1.2 * beam.f / beam.Ec)


def concrete_stress(strain: Array, peak: Array, beam: Beam) -> Array:
    """The concrete's stress: it starts at the slope E_c, is f at `peak`, and then softens."""
    n = beam.Ec / (beam.Ec - beam.f / peak)
    ratio = strain / peak
    return beam.f * n * ratio / (n - 1 + ratio**n)


@dataclass(frozen=True)
class NonLinearCrack(Crack):
    """A crack with softening concrete, single stirrups, compression bars and fibre curves."""

    curves: Curves | None

    before_yield = after_yield = Scan(10, 1.5)
    softens = True

    def last_strain(self) -> Array:
        """A top strain far beyond crushing, since Eq. 7 concentrates the strain in a thin skin."""
        return 10 * peak_strain(self.beam)

    def strain(self, depth: Array, x: Array, theta: Array) -> Array:
        """The strain of the concrete at a depth, Eq. 7."""
        length = self.beam.S_cr / 2 * self.sin**2 + depth * (self.sin * self.cos)
        return theta * (x - depth) / length

    def layers(self) -> list[tuple[Array, Array, Array]]:
        """The width, top and bottom of the web and of the flanges' outstands."""
        b, zero = self.beam, np.zeros(len(self.sin))
        layers = (b.bw, zero, b.h), (b.outstand, zero, b.hf), (b.outstand_tens, b.h - b.h_tens, b.h)
        return [layer for layer in layers if layer[0].any()]

    def concrete(self, at: Opening, step: RecordStep) -> Action:
        """The concrete's force and moment, by Gauss integration of its stress over each layer."""
        b, x, theta = self.beam, at.x, at.theta
        force, moment = Action.zero(x)
        peak = step("ε_c1", peak_strain(b), "", "Strain at peak stress", ASSUMED)
        for width, top, bottom in self.layers():
            thickness = np.clip(x, top, bottom) - top
            if thickness.any():
                depth = top + POINTS * thickness
                strain = np.maximum(self.strain(depth, x, theta), 0)
                stress = WEIGHTS * concrete_stress(strain, peak, b)
                force = force + width * thickness * stress.sum(axis=0)
                moment = moment + width * thickness * (stress * depth).sum(axis=0)
        top_strain = theta * x / (b.S_cr / 2 * self.sin**2)
        uses = [peak, step("ε_top", top_strain, "", "Strain at the compressed face", eq(7))]
        title, source = "Force in the compressed concrete", f"{LAW}, integrated over {eq(7)}"
        return Action(
            step(Symbol.F_c, force, "N", title, source, uses=uses),
            step("M_c", moment, "N·mm", "Its moment about the compressed face", source, uses=uses),
        )

    def top_bars(self, at: Opening, step: RecordStep) -> Action:
        """The force and moment of the compression bars, which are elastic up to their yield."""
        b, x, theta = self.beam, at.x, at.theta
        if not b.As_comp.any():
            return Action.zero(x)
        force = b.As_comp * np.clip(b.Es * self.strain(b.d_comp, x, theta), 0, b.fy)
        force = step("F_rc", force, "N", "Force in the compression bars", eq(7))
        return Action(force, force * b.d_comp)

    def fibres(self, at: Opening, step: RecordStep) -> Action:
        """The fibres' force and moment, from the row's curve or else from its constant stress."""
        if self.curves is None:
            return super().fibres(at, step)
        x, theta = at.x, at.theta
        opening = 2 * theta / self.sin  # for each mm below the neutral axis, Eq. 4
        force, moment = Action.zero(x)
        for width, top, bottom in self.layers():
            edges = np.maximum(np.stack([top - x, bottom - x]), 0) * opening
            area, first = (v[1] - v[0] for v in self.curves.integrals(self.beam.curve, edges))
            force = force + width * area / (opening * self.sin)
            moment = moment + width * (x * area + first / opening) / (opening * self.sin**2)
        if self.beam.fibre_stress.any():  # other rows of the group have no curve
            constant = super().fibres(at, step)
            force, moment = force + constant.force, moment + constant.moment
        title, source = "Force in the fibres, normal to the crack", f"{COLUMN} over {eq(4)}"
        uses = [x, theta]
        return Action(
            step("F_f", force, "N", title, source, uses=uses),
            step("M_f", moment, "N·mm", "Its moment about the top of the crack", source, uses=uses),
        )

    def stirrups(self, at: Opening, step: RecordStep) -> Action:
        """The stirrups' force, Eq. 20 for each. The crack just misses one at the tension bars."""
        b, x, theta = self.beam, at.x, at.theta
        run = b.d * self.cos / self.sin
        pitch = np.maximum(b.spacing, run / MOST_STIRRUPS)
        pitch = step("s_st", pitch, "mm", "Spacing of the stirrups as modelled")
        count = np.nan_to_num(np.asarray(run / pitch)).max(initial=0)
        distance = np.maximum(run - np.arange(1, int(count) + 1)[:, None] * pitch, 0)
        depth = distance * (self.sin / self.cos)
        slip = np.maximum(depth - x, 0) * (theta / (self.sin * self.cos))
        each = np.minimum(self.stirrup_stiffness(depth) * slip, b.fyw) * (b.Asw_s * pitch)
        title, source = "Stirrups that the open crack crosses", f"sum over {eq(20)}"
        crossed = step("N_st", np.maximum(np.ceil(run * (1 - x / b.d) / pitch) - 1, 0), "", title)
        uses = [crossed, theta, b.lambda_st, b.fyw]
        force, moment = each.sum(axis=0), (each * distance).sum(axis=0)
        force = step("F_st", force, "N", "Force in the stirrups", source, uses=uses)
        title = "Its moment about the top of the crack"
        return Action(force, step("M_st", moment, "N·mm", title, source, uses=uses))


def _at(beam: Beam, curves: Curves | None, a: Array, angles: Array) -> CrackFailure:
    """The failure of each beam (a column of `angles`) on each of its cracks."""
    rows, beta = np.tile(np.arange(len(a)), len(angles)), angles.ravel()
    many = _spanning(beam.take(rows), a[rows], beta)
    crack = NonLinearCrack(many, np.sin(np.radians(beta)), np.cos(np.radians(beta)), curves)
    return CrackFailure._make(field.reshape(angles.shape) for field in load_to_failure(crack))


def _spanning(beam: Beam, a: Array, angle: Array) -> Beam:
    """Adapts the beam to its crack: a vertical one lies under the load and crosses no stirrup."""
    inclined = np.asarray(angle) < VERTICAL
    span, Asw_s = np.where(inclined, beam.span, a), np.where(inclined, beam.Asw_s, 0)
    return replace(beam, span=span, Asw_s=Asw_s)


def _weakest(*failures: CrackFailure) -> CrackFailure:
    """The weakest crack, or one that did not converge and so could be the weakest."""
    joined = CrackFailure._make(np.vstack(field) for field in zip(*failures, strict=True))
    lowest = np.argmin(joined.shear, axis=0)
    return CrackFailure._make(field[lowest, np.arange(len(lowest))] for field in joined)


def sweep(beam: Beam, curves: Curves | None, a: Array) -> CrackFailure:
    """The weakest crack from β_min up to the vertical one, which gives the flexural capacity."""
    flattest = flattest_angle(beam)
    ratio = (VERTICAL / flattest) ** (1 / ANGLES)
    angles = np.vstack([flattest * ratio ** np.arange(ANGLES)[:, None], np.full(len(a), VERTICAL)])
    first = _at(beam, curves, a, angles)
    flexure = CrackFailure._make(field[-1] for field in first)

    def stopped(cracks: CrackFailure) -> CrackFailure:
        """Cracks that have carried the flexural capacity, on which sliding no longer counts."""
        passed = (cracks.peak > flexure.shear) & ~np.isnan(cracks.shear)
        return cracks._replace(shear=np.where(passed, cracks.peak, cracks.shear))

    best = _weakest(stopped(CrackFailure._make(field[:-1] for field in first)))
    for _ in range(REFINEMENTS):
        ratio = np.cbrt(ratio)
        angles = best.angle * ratio ** np.array([[-2], [-1], [1], [2]])
        best = _weakest(best, stopped(_at(beam, curves, a, np.maximum(angles, flattest))))
    return _weakest(flexure, best)


def _describe(m: Member) -> tuple[Beam, Curves | None]:
    curved = m.beams.given(COLUMN)
    stress = post_cracking = constant_stress(m, unless=curved)
    curves, index = None, m.beams.full(0)
    if curved.any():
        curves = Curves(m)
        index = curves.index
        m.extend(Extension.SFRC, curves.peak > 0)
        mean = curves.integrals(index, m.beams.full(SERVICE_WIDTH))[0] / SERVICE_WIDTH
        title = f"Mean stress of the fibres up to a crack of {SERVICE_WIDTH} mm"
        post_cracking = m.step("f_pc", mean + stress, "MPa", title, COLUMN, uses=())
    beam = describe(m, stress, post_cracking)
    return replace(_with_top_bars(m, beam), curve=index), curves


def _with_top_bars(m: Member, beam: Beam) -> Beam:
    return replace(beam, As_comp=m.beams.get("As_comp", 0), d_comp=m.beams.get("d_comp", 0))


def flexural_limit(m: Member, beam: Beam, shear: Array) -> Array:
    """The shear at which the vertical crack fails; infinite where it plainly carries `shear`."""
    vertical = m.beams.full(VERTICAL)
    beam = _spanning(_with_top_bars(m, beam).take(np.arange(m.size)), np.asarray(m.a), vertical)
    beta = np.radians(vertical)
    crack = NonLinearCrack(beam, np.sin(beta), np.cos(beta), None)
    # One state on the loading path costs a twentieth of following it.
    state = balance(crack, TRIAL_STRAIN * peak_strain(beam), beam.d / 3)
    rows = np.flatnonzero(~((state.shear >= np.asarray(shear)) & (state.sliding < 0)))
    limit = m.beams.full(np.inf)
    if len(rows):
        failure = in_blocks(lambda at: load_to_failure(crack.take(rows[at])), len(rows), 16 * BLOCK)
        limit[rows] = failure.shear
    return limit


def resist(m: Member) -> Resistance:
    """The shear at which the weakest crack slides, or at which the beam fails in bending."""
    beam, curves = _describe(m)
    m.note(Note.STIRRUPS_SMEARED, m.has(Feature.STIRRUPS) & ~m.beams.given("s"))

    def solve(rows: Rows) -> CrackFailure:
        return sweep(beam.take(rows), curves, np.asarray(m.a)[rows])

    failure = in_blocks(solve, m.size, BLOCK)
    flattest = m.step("β_min", flattest_angle(beam), "°", "Crack from the support", eq(10))
    title, uses = "Angle of the weakest crack", [flattest, *vars(beam).values()]
    angle = m.step(Symbol.crack_angle, failure.angle, "°", title, f"{PAPER}, Fig. 4", uses=uses)
    crack = NonLinearCrack(_spanning(beam, m.a, angle), *direction(m, angle), curves)
    return resistance(m, crack, failure, Mechanism.FLEXURE)
