"""Torsion with shear: the thin-walled tube of EN 1992-1-1:2004, 6.3.2, on the web alone."""

from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Mask, Member, Note, Symbol
from shearcli.beams.arrays import bisect
from shearcli.models.checks.check import Assessment, Check
from shearcli.models.checks.chord import TensionChord, tension_chords
from shearcli.models.codes.ec2_2004 import CODE, Member2004, cracked_resistance, eq
from shearcli.models.codes.truss import crushing
from shearcli.models.design_code import DesignCode

SMALL = 0.25  # of the cracking torque
MOST_AXIS_DISTANCE = 50  # mm, where the cover is not given
SIDE_COVER = 25  # the least that is usual, which puts the legs furthest apart
LARGEST_PAIR = 405  # mm², two legs of 16 mm
STRUTS, BAR_FORCE = "cotθ_T", "F_T"  # reported where the torsion needs steel, for the tie


class Tube:
    """The web as a thin-walled tube, in N and mm."""

    def __init__(self, m: Member2004) -> None:
        self.m = m
        self.h = m.beams.get("h", m.ds)
        wall = m.bw * self.h / (2 * (m.bw + self.h))
        self.wall = m.step(
            "t_ef", wall, "mm", "Effective thickness of the wall", f"{CODE}, 6.3.2(1)"
        )
        area = (m.bw - self.wall) * (self.h - self.wall)
        self.area = m.step("A_k", area, "mm²", "Area within the centre of the walls")

    @cached_property
    def cracking(self) -> Array:
        """T_Rd,c, the torque that cracks the web."""
        m, stress = self.m, self.m.fctd
        if m.has(Feature.TENSION):
            stress = stress * np.sqrt(np.clip(1 + m.sigma_n / m.fctd, 0, 1))
        return m.step(Symbol.T_Rd_c, 2 * self.area * self.wall * stress, source=eq("6.26"))

    def crushing(self, cot: Array) -> Array:
        """T_Rd,max, the torque that crushes struts at this cot θ."""
        m = self.m
        strength = m.national("nu_torsion", m.nu) * m.alpha_cw * m.fcd
        wall = self.wall * m.bw_net / m.bw if m.beams.any("ducts") else self.wall
        torque = 2 * strength * self.area * wall * cot / (1 + cot**2)
        return m.step(Symbol.T_Rd_max, torque, source=eq("6.30"))

    @cached_property
    def steel_wall(self) -> Array:
        """The wall for the steel: centred on the corner bars at least, which shortens their arm."""
        m, beams = self.m, self.m.beams
        axis = np.where(beams.given("h"), np.minimum(m.h - m.ds, MOST_AXIS_DISTANCE), 0)
        axis = np.where(beams.given("cover_comp"), beams["cover_comp"] + 10, axis)
        thicker = np.asarray(2 * axis > self.wall * (1 + 1e-9)) & m.basis.guards
        wall = m.step("t_s", np.minimum(2 * axis, m.bw / 2), "mm", "Wall for the steel")
        return np.where(thicker, wall, self.wall)

    def flow(self, T: Array) -> Array:
        """The shear flow from the torque T, in N/mm."""
        wall = self.steel_wall
        flow = T / (2 * (self.m.bw - wall) * (self.h - wall))
        return self.m.step("q_T", flow, "N/mm", "Shear flow", eq("6.26"))

    @cached_property
    def perimeter(self) -> Array:
        """u_k, the length of the centre of the walls."""
        length = 2 * (self.m.bw + self.h - 2 * self.steel_wall)
        return self.m.step("u_k", length, "mm", "Length of the centre of the walls")


def fewest_legs(m: Member) -> Array:
    """The legs that a web of this width needs: Eq. 9.8N."""
    across = np.minimum(0.75 * np.minimum(m.d, m.ds), 600)
    return np.asarray(np.maximum(np.ceil((m.bw_built - 2 * SIDE_COVER) / across) + 1, 2))


def widest_in_torsion(m: Member) -> Array:
    """The largest spacing of the links: 9.2.3(3)."""
    h = m.beams.get("h", m.ds)
    return np.asarray(np.minimum((m.bw_built + h) / 4, np.minimum(m.bw_built, h)))


def small_torque(m: Member) -> Array:
    """The torque up to which torsion is left out."""
    return SMALL * Tube(Member2004(m.beams, m.basis, m.features)).cracking


class _Truss:
    """The utilisations of the struts, the links and the bars, at a given inclination."""

    def __init__(self, chord: TensionChord) -> None:
        self.chord, self.m = chord, chord.code
        self.tube, self.T = Tube(self.m), np.abs(self.m.beams["T_Ed"])
        self.flow = self.tube.flow(self.T)

    def struts(self, cot: Array) -> Array:
        m = self.m
        shear = self.chord.whole_shear / crushing(m, m.strut_strength, cot)
        used = self.T / self.tube.crushing(cot) + shear
        return m.step("η_c", used, "", "Utilisation of the struts", eq("6.29"))

    @cached_property
    def legs(self) -> Array:
        beams = self.m.beams
        by_area = 2 * np.ceil(np.asarray(beams["Asw"]) / LARGEST_PAIR)
        by_size = np.round(np.asarray(beams["Asw"] / (np.pi * beams["stirrup_diameter"] ** 2 / 4)))
        stated = np.fmax(np.fmax(np.asarray(beams["legs"]), np.asarray(beams["legs_Asw"])), by_size)
        return np.where(np.isnan(stated), np.fmax(by_area, np.asarray(fewest_legs(self.m))), stated)

    def links(self, cot: Array) -> Array:
        """The outer legs take the torsion; what they have left, and the others, take the shear."""
        m, V = self.m, self.chord.V
        leg = m.step(Symbol.a_sw_T, self.flow / (m.fywd * cot), source=f"{CODE}, 6.3.2(2)")
        self.leg = leg
        if m.has(Feature.BENT):  # links carry at least half of the shear
            V = np.maximum(V - m.z * m.bent_truss(cot), 0.5 * V)
        shear = m.step(
            "a_V", V / (m.z * m.fywd * cot), "mm²/mm", "Stirrups for the shear", eq("6.8")
        )
        legs = m.step("n_l", self.legs, "", "Legs of one stirrup")
        used = np.maximum(2 * leg + shear, legs * leg) / m.Asw_s
        return m.step("η_w", used, "", "Utilisation of the links")

    def bar_force(self, cot: Array) -> Array:
        force = self.flow * self.tube.perimeter * cot
        return self.m.step(
            BAR_FORCE, force, "N", "Force of the torsion in all the bars", eq("6.28")
        )

    @cached_property
    def side_bars(self) -> Array:
        """The force of the horizontal web bars between the chords."""
        m, beams = self.m, self.m.beams
        area = np.where(beams.given("Ash"), beams["Ash"] / beams["sh"], beams["rho_h"] * m.bw_built)
        height = np.maximum(m.z - beams.get("sh", 0), 0)
        left = 1 - np.maximum(beams.get("loss_As", 0), beams.get("loss_Asw", 0))
        force = area * height * left * beams.get("fyh", beams["fyw"]) / m.gamma_s
        force = m.step("F_h", force, "N", "Force of the horizontal web bars")
        return np.where(beams.given("Ash", "rho_h"), force, 0)

    def bars(self, cot: Array) -> Array:
        """Each chord takes half of the force; bending relieves the compressed one (6.3.2(3))."""
        m, chord, force = self.m, self.chord, self.bar_force(cot)
        if m.beams.any("Ash", "rho_h"):  # they take at most the side walls' part of the tube
            force = force - np.minimum(self.side_bars, force * self.tube.h / (m.bw + self.tube.h))
        half = m.step("F_T2", force / 2, "N", "Force of the torsion in each chord")
        resistance = chord.resistance(m.fyd, chord.tendon_share)
        shear = 0.5 * chord.V * cot + 0.5 * chord.pull
        other = np.maximum(
            half + chord.other_pull + np.minimum(0.5 * chord.V * cot - chord.M / m.z, 0), 0
        )
        self.other = other = m.step("F_2", other, "N", "Tension left in the compressed chord")
        given = ~np.isnan(np.asarray(chord.other_bars))
        # Bars that the row does not give are none, so the tension chord must hold it all.
        tension = chord.capped(chord.M / m.z + shear, resistance) + half + np.where(given, 0, other)
        tension = m.step(
            "F_1", tension, "N", "Force in the tension chord, with torsion", eq("6.18")
        )
        second = np.where(given & (np.asarray(other) > 0), other / chord.other_bars, 0)
        used = m.step(
            "η_l", np.maximum(tension / resistance, second), "", "Utilisation of the bars"
        )
        return np.where(chord.known, used, 0)

    def limits(self) -> tuple[Array, Array]:
        """The least and the largest cot θ, under the shear that matches the more loaded wall."""
        m = self.m
        V = np.maximum(self.chord.V + self.flow * m.z * m.bw / self.tube.wall, 1)
        steepest, flattest = (np.asarray(limit) + m.beams.full(0) for limit in m.cot_limits(V))
        return steepest, flattest

    def best_cot(self) -> Array:
        """Flatter struts spare the links, and load the struts and the bars."""

        def links_lead(cot: Array) -> Mask:
            return self.links(cot) >= np.maximum(self.struts(cot), self.bars(cot))

        return bisect(links_lead, *self.limits(), 30)


def _check_torsion(assessment: Assessment, rows: Mask) -> None:
    m = assessment.checked
    m.note(Note.TORSION_NOT_CHECKED, rows & m.beams.given("c1"))
    for chord in tension_chords(assessment, rows):
        _check_group(assessment.model.code, chord)


def _check_group(rules: DesignCode, chord: TensionChord) -> None:
    m, code, out = chord.m, chord.code, chord.out
    T, tube = np.abs(m.beams.get("T_Ed", 0)), Tube(code)
    limit = rules.torsion_limit(m) if rules.torsion_limit else SMALL * tube.cracking
    large = np.asarray(limit < T)
    out.note(Note.SMALL_TORSION, (np.asarray(T) > 0) & ~large)
    if m.basis.compatibility_torsion:
        out.note(Note.COMPATIBILITY_TORSION, large)
        return
    if rules.torsion_limit or m.has(Feature.FRP, Feature.LIGHTWEIGHT, Feature.FATIGUE):
        out.note(Note.TORSION_NOT_CHECKED, large)
        return
    if not large.any():
        return
    out.note(Note.EN_1992_USED, large & rules.borrows, "torsion")
    V, V_c = chord.V, cracked_resistance(code)[0]
    used = T / tube.cracking + np.where(np.asarray(V) > 0, V / V_c, 0)
    if isinstance(most := code.national("T_without_steel", 0, V_Ed=V, V_Rd_c=V_c), np.ndarray):
        used = np.maximum(used, T / np.maximum(most, 0))
    used = code.step("η_0", used, "", "Utilisation without steel for torsion", eq("6.31"))
    chord.report(Symbol.T_Rd_c, tube.cracking, large)
    # Only links at right angles close the tube: 9.2.3(1).
    if m.has(Feature.STIRRUPS) and not m.has(Feature.INCLINED):
        used = _with_steel(chord, used, large & ~(np.asarray(used) <= 1))
    used = code.step("η_T", used, "", "Utilisation in torsion with shear", f"{CODE}, 6.3.2")
    chord.report("η_T", used, large)
    chord.report(Symbol.T_d, code.step(Symbol.T_d, T), large)
    TORSION.judge(out, np.where(large, np.asarray(used), np.nan), m.beams.full(1))


def _with_steel(chord: TensionChord, alone: Array, rows: Mask) -> Array:
    """The lower of the utilisation `alone` and that of the truss, on the `rows` that need steel."""
    if not rows.any():
        return alone
    m, out, truss = chord.code, chord.out, _Truss(chord)
    trial = truss
    if m.beams.traced:
        plain = chord.earlier.take(np.arange(m.size))
        trial = _Truss(TensionChord(chord.m.scratch(), plain))
    title = "Inclination of the struts with the lowest utilisation"
    cot = m.step(STRUTS, trial.best_cot(), "", title, eq("6.7N"), uses=())
    used = np.maximum(np.maximum(truss.struts(cot), truss.links(cot)), truss.bars(cot))
    rows = rows & (truss.legs >= 2) & np.asarray(used < alone)
    force = truss.bar_force(cot)
    chord.report(Symbol.T_Rd_max, truss.tube.crushing(cot), rows)
    chord.report(Symbol.a_sw_T, truss.leg, rows)
    chord.report(Symbol.A_sl_T, m.step(Symbol.A_sl_T, force / m.fyd, source=eq("6.28")), rows)
    out.note(Note.CLOSED_LINKS_ASSUMED, rows)
    out.note(Note.WALL_THICKENED, rows & np.asarray(truss.tube.steel_wall > truss.tube.wall))
    unknown = np.isnan(np.asarray(chord.other_bars)) & (np.asarray(truss.other) > 0)
    unknown |= ~m.beams.given("M_Ed") & (np.asarray(chord.V) > 0)
    out.note(Note.TORSION_BARS_UNCHECKED, rows & (~chord.known | unknown))
    spacing = np.asarray(m.beams["s"])
    out.note(Note.SPACING_EXCEEDED, rows & (spacing > widest_in_torsion(m)), "for torsion")
    out.note(Note.TORSION_LINKS_WIDE, rows & np.asarray(spacing > np.fmin(m.bw_built, m.h)))
    chord.report(STRUTS, cot, rows)
    chord.report(BAR_FORCE, force, rows)
    return np.where(rows, used, alone)


def _refuse_unchecked(assessment: Assessment) -> None:
    """A torque that the model has no rule for is out of scope, unless the row fails anyway."""
    model, _, m = assessment
    outcome = m.outcome
    if (beyond := outcome.where("note", Note.TORSION_NOT_CHECKED)).any():
        beyond &= ~outcome.where("failed") & ~m.beams.given("c1")
        outcome.clear(beyond, keep=("model", "feature"))
        reason = (
            f"T_Ed is above the threshold of {model.name}, which has no rule for it in this beam: "
            "check it by other means or under ec2-2004, or give --compatibility-torsion if "
            "equilibrium does not need it"
        )
        outcome.refuse(beyond, reason, "torsion")


TORSION = Check(
    "torsion",
    "torsion",
    "Check of torsion with shear",
    inputs=("T_Ed",),
    applies=lambda _, beams: beams.given("T_Ed") & (np.asarray(beams["T_Ed"]) != 0),
    make=_check_torsion,
    compares=(Symbol.T_d,),
    unit="kNm",
    symbols=(
        Symbol.T_Rd_c,
        Symbol.T_Rd_max,
        Symbol.a_sw_T,
        Symbol.A_sl_T,
        "η_T",
        STRUTS,
        BAR_FORCE,
    ),
    fails=Note.TORSION_FAILS,
    notes=(
        *(Note.TORSION_NOT_CHECKED, Note.TORSION_BARS_UNCHECKED, Note.TORSION_LINKS_WIDE),
        *(Note.COMPATIBILITY_TORSION, Note.CLOSED_LINKS_ASSUMED, Note.WALL_THICKENED),
        Note.EN_1992_USED,
    ),
    remedy="enlarge the section or add bars",
    conclude=_refuse_unchecked,
)
