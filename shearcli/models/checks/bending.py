"""The check of bending: M_Rd, the least moment under axial force, and V_flexure = M_Rd/a."""

from functools import partial

import numpy as np

from shearcli.beams import Array, Feature, Mask, Member, Note, Outcome, Rows, Symbol
from shearcli.models.checks.check import Assessment, Check
from shearcli.models.flexure import Bending, has_strengths
from shearcli.models.guarding import lowest
from shearcli.models.guards import ARCH_AGAINST_SPAN, HOGGING_FLANGE_IGNORED

_AT_FAILURE = "Shear at flexural failure"
HIGH_COMPRESSION = 0.3  # of f b_w y_t: under less, no code's block reaches the centroid


def _with_deck_concrete(m: Member) -> Member:
    """The same rows with the slab's concrete, where it is the weaker and is compressed."""
    beams, sags = m.beams, ~np.asarray(m.beams["turned"] == 1)
    strengths = {}
    for name in filter(beams.any, ("fck", "fc", "fcm")):
        mean = name == "fcm" or (name == "fc" and not m.basis.design)
        weaker = np.minimum(beams[name], beams["fck_deck"] + 8 * mean)
        weaker = m.step("f_min", weaker, "MPa", "The weaker concrete, for bending")
        strengths[name] = np.where(sags & beams.given("fck_deck"), weaker, beams[name])
    return type(m)(beams.replace(**strengths), m.basis, m.features)


def _sections_of(m: Member, rows: Rows, kind: type[Bending]) -> Outcome:
    """M_Rd of these rows. The stations of a member share a few sections, each solved once."""
    solve = partial(_moment_resistance, kind)
    if m.beams.any("fck_deck") and not m.takes_deck_concrete:
        m = _with_deck_concrete(m)
    if len(rows) > 1 and m.beams.any("same_section"):
        keys = np.asarray(m.beams["same_section"])[rows].astype(np.intp)
        if m.beams.any("transfers"):
            developing = kind(m.scratch(rows)).undeveloped()
            keys[developing] = keys.max() + 1 + np.arange(developing.sum())
        example = np.zeros(keys.max() + 1, dtype=np.intp)
        example[keys] = np.arange(len(rows))
        solved = example[keys] == np.arange(len(rows))
        bent = lowest(m.scratch(rows[solved]), [HOGGING_FLANGE_IGNORED], solve, Symbol.M_Rd)
        return bent.take((np.cumsum(solved) - 1)[example[keys]])
    part = m if len(rows) == m.size else m.scratch(rows)
    return lowest(part, [HOGGING_FLANGE_IGNORED], solve, Symbol.M_Rd)


def _check_bending(assessment: Assessment, rows: Mask) -> None:
    """Judges the rows that give the strengths of their steel, as they were entered.

    The shear equations assume bars that have not yielded, so a section that fails here has no
    shear resistance to speak of.
    """
    model, m, result = assessment
    beams, outcome = m.beams, result.outcome
    assessed, known = rows & ~beams.given("c1"), has_strengths(m)
    meant = m.frp_bars | m.frp_tendons | (beams.given("fy", "fp", "fpu") & beams.given("M_Ed"))
    result.note(Note.FLEXURE_NOT_CHECKED, assessed & ~known & meant)
    able = np.flatnonzero(assessed & known & (m.has_span | beams.given("M_Ed")))
    if not len(able):
        return
    for note in (Note.FP_ASSUMED, Note.FPU_ASSUMED):
        result.note(note, m.outcome.where("note", note) & assessed)
    bent = Outcome(m.size)
    bent.put(able, _sections_of(m, able, model.code.bending))
    result.note(HOGGING_FLANGE_IGNORED.note, bent.where("guard"))
    M_Rd = bent.traced(Symbol.M_Rd)
    # Formulas only: the --detail columns are those of the shear check.
    step = Member(beams, m.basis).step
    result.report(Symbol.M_Rd, M_Rd)
    if Symbol.T_p in bent.values:
        result.report(Symbol.T_p, bent.traced(Symbol.T_p))
    typed, assessed_span = beams.given("a", "a_d"), outcome.traced(Symbol.a)
    a = np.where(typed & ~outcome.where("guard", ARCH_AGAINST_SPAN.note), m.a_given, assessed_span)
    shear = step(Symbol.V_flexure, np.where(m.has_span, M_Rd / a, np.nan), "N", _AT_FAILURE)
    others = outcome[Symbol.V_flexure]  # a slab's own
    result.report(Symbol.V_flexure, np.where(np.isnan(others), shear, others))
    result.note(Note.FLEXURE_FIRST, np.asarray(shear) < outcome[Symbol.V_Rd])

    moment = np.abs(beams["M_Ed"])
    # The tie of an arch has one force from end to end.
    arch = (typed & m.non_slender) | outcome.where("feature", Feature.NON_SLENDER)
    arch &= beams.given("V_Ed")
    if arch.any():
        peak = np.abs(result.beams["V_Ed"]) * np.where(typed, m.a_given, assessed_span)
        peak = np.where(beams.given("M_Ed"), np.maximum(moment, peak), peak)
        moment = np.where(arch, peak, moment)
    result.report(Symbol.M_d, step(Symbol.M_d, moment))
    load, resistance = np.asarray(moment), np.asarray(M_Rd)
    if beams.any("N_Ed"):
        load, resistance = _within_the_diagram(m, result, bent, load, resistance)
    BENDING.judge(result, load, resistance)
    if model.code.borrows and model.code.bending is Bending:
        result.note(Note.EN_1992_USED, ~np.isnan(load + resistance), "bending")


def _within_the_diagram(
    m: Member, result: Member, bent: Outcome, load: Array, resistance: Array
) -> tuple[Array, Array]:
    """The load and the resistance, on the rows that lie beyond another side of the diagram."""
    N, moment = np.abs(np.asarray(m.N)), np.abs(np.asarray(m.beams["M_Ed"]))
    least, beyond = bent[Symbol.M_Rd_min], bent[Symbol.N_Rd] < N
    below = (moment < least) & ~beyond & (m.pulled | m.has_other_bars | np.asarray(m.N > 0))
    # Under tension, bars that the row leaves out may be just what the section needs.
    unknown = below & np.asarray(m.N < 0) & ~m.has_other_bars
    result.note(Note.OTHER_FACE_UNKNOWN, unknown)
    below &= ~unknown & (load <= resistance)
    result.note(Note.OUTSIDE_DIAGRAM, below | beyond)
    for symbol, rows in ((Symbol.M_Rd_min, (least > 0) & ~beyond), (Symbol.N_Rd, beyond)):
        result.report(symbol, np.where(rows, bent.traced(symbol), np.nan))
    # A moment below the least is measured from M_Rd, so that its utilisation starts at 1.
    load = np.where(below, resistance - moment, np.where(beyond, N, load))
    left = np.maximum(resistance - least, 0)
    resistance = np.where(below, left, np.where(beyond, bent[Symbol.N_Rd], resistance))
    return np.where((resistance == 0) & (load == 0) & (N > 0), 1, load), resistance


def _moment(section: Bending, alone: Member) -> tuple[Array, Array]:
    """The neutral axis at failure, and the moment about the centroid, which may be negative."""
    m, name = section.m, section.name
    when = "flexural failure" + (" of the other face" if section.turned else "")
    x = (section.trial() if m.beams.traced else section).neutral_axis()
    x = m.step(name("x_u"), x, "mm", f"Neutral axis at {when}", "equilibrium", uses=())
    bars, tendons = section.tension(x)
    bars = m.step(name("T_s"), bars, "N", f"Force in the bars at {when}")
    moment = np.where(np.asarray(section.As) > 0, bars * section.ds, 0)
    if m.beams.any("P") or section.tendons:
        tendons = m.step(name(Symbol.T_p), tendons, "N", f"Force in the tendons at {when}")
        if not section.turned:
            alone.report(Symbol.T_p, tendons)
        moment = moment + np.where(m.beams.given("dp"), tendons * section.dp, 0)
    if m.beams.any("N_Ed"):
        arm = m.y_t if section.turned else m.y_top
        moment = moment + np.where(m.beams.given("N_Ed"), section.axial(x) * arm, 0)
    if section.has_top_bars.any():
        top = m.step(name("C_s"), section.top_bars(x), "N", "Compression in the other bars")
        moment = moment - np.where(section.has_top_bars, top * section.top_depth, 0)
    return x, moment - section.compression(x)[1]


def _moment_resistance(kind: type[Bending], m: Member) -> Outcome:
    section, alone = kind(m), Member(m.beams, m.basis)
    x, moment = _moment(section, alone)
    moment = section.factored(np.maximum(moment, 0), x)
    if m.beams.any("N_Ed"):
        pushed = np.asarray((m.N > 0) & (HIGH_COMPRESSION * m.f * m.bw * m.y_t < m.F))
        if len(rows := np.flatnonzero(pushed | np.asarray(m.N < 0))):
            part = m if len(rows) == m.size else m.scratch(rows)
            alone.outcome.put(rows, _other_sides(kind, part))
            moment = np.where(alone.outcome[Symbol.N_Rd] < np.abs(np.asarray(m.N)), 0, moment)
    alone.report(Symbol.M_Rd, m.step(Symbol.M_Rd, moment, source=section.source))
    return alone.outcome


def _other_sides(kind: type[Bending], m: Member) -> Outcome:
    """The rest of the interaction diagram: the least moment, and the greatest axial force."""
    alone, pulled, section = Member(m.beams, m.basis), np.asarray(m.N < 0), kind(m)
    most = np.maximum(np.where(pulled, *section.trial().axial_limits()), 0)
    alone.report(Symbol.N_Rd, m.step(Symbol.N_Rd, most, source=section.source, uses=()))
    x, moment = _moment(section.turn_over(), alone)
    # Until the block reaches the centroid, compression only helps against the prestress.
    counts = pulled | np.asarray(section.depth_ratio * x > m.y_t)
    least = np.where(counts, -section.factored(moment, x), np.nan)
    alone.report(Symbol.M_Rd_min, m.step(Symbol.M_Rd_min, least, source=section.source))
    return alone.outcome


BENDING = Check(
    "bending",
    "bending",
    "Check of bending, on the section as entered",
    inputs=("M_Ed",),
    applies=lambda _, beams: beams.given("fy", "fp", "fpu", "bar_type", "tendon_type"),
    make=_check_bending,
    compares=(Symbol.M_d, Symbol.M_Rd),
    unit="kNm",
    symbols=(Symbol.T_p, Symbol.M_Rd_min, Symbol.N_Rd),
    columns=(Symbol.M_Rd,),
    fails=Note.BENDING_FAILS,
    notes=(Note.OUTSIDE_DIAGRAM, Note.OTHER_FACE_UNKNOWN),
    partly=Note.BENDING_PARTLY_CHECKED,
)
