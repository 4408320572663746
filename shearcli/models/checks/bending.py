"""The check of bending: M_Rd, and the shear at which it is reached, V_flexure = M_Rd/a."""

from functools import partial

import numpy as np

from shearcli.beams import Feature, Mask, Member, Note, Outcome, Rows, Symbol
from shearcli.models.checks.check import Assessment, Check
from shearcli.models.flexure import DEVELOPMENT, Bending, has_strengths
from shearcli.models.guarding import lowest
from shearcli.models.guards import ARCH_AGAINST_SPAN, HOGGING_FLANGE_IGNORED

_AT_FAILURE = "Shear at flexural failure"


def _sections_of(m: Member, rows: Rows, kind: type[Bending]) -> Outcome:
    """M_Rd of these rows. The stations of a member share a few sections, each solved once."""
    solve = partial(_moment_resistance, kind)
    if len(rows) > 1 and m.beams.any("same_section"):
        keys = np.asarray(m.beams["same_section"])[rows].astype(np.intp)
        developing = np.asarray(m.beams["transfers"])[rows] < DEVELOPMENT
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
    result.note(Note.FP_ASSUMED, m.outcome.where("note", Note.FP_ASSUMED) & assessed)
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
    BENDING.judge(result, moment, M_Rd)


def _moment_resistance(kind: type[Bending], m: Member) -> Outcome:
    section, alone = kind(m), Member(m.beams, m.basis)
    x = (kind(m.scratch()) if m.beams.traced else section).neutral_axis()
    x = m.step("x_u", x, "mm", "Neutral axis at flexural failure", "equilibrium", uses=())
    bars, tendons = section.tension(x)
    bars = m.step("T_s", bars, "N", "Force in the bars at flexural failure")
    moment = np.where(m.has_bars, bars * m.ds, 0)
    if m.beams.any("P") or section.tendons:
        tendons = m.step(Symbol.T_p, tendons)
        alone.report(Symbol.T_p, tendons)
        moment = moment + tendons * m.beams.get("dp", 0)
    if m.beams.any("N_Ed"):
        moment = moment + np.where(m.beams.given("N_Ed"), m.N * m.y_top, 0)
    if section.has_top_bars.any():
        top = m.step("C_s", section.top_bars(x), "N", "Force in the compression bars")
        moment = moment - top * m.beams.get("d_comp", 0)
    moment = section.factored(np.maximum(moment - section.compression(x)[1], 0), x)
    alone.report(Symbol.M_Rd, m.step(Symbol.M_Rd, moment, source=section.source))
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
    symbols=(Symbol.T_p,),
    columns=(Symbol.M_Rd,),
    fails=Note.BENDING_FAILS,
    partly=Note.BENDING_PARTLY_CHECKED,
)
