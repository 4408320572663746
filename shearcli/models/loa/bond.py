"""Slip of FRP tendons at the critical crack: section 8.2 of Cladera et al. 2026."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Mask, Mechanism, Member, Note, Rows, Symbol
from shearcli.beams.arrays import bisect
from shearcli.models.loa.chord import eq
from shearcli.models.loa.uncracked import cracking_moment
from shearcli.models.model import Resistance

Static = Callable[[Member], Resistance]
SCAN = 64  # V_Rd jumps where the section cracks, so bisection alone could miss the largest P


def _lengths(m: Member, result: Resistance) -> tuple[Array, Array]:
    """The available and the required bond length."""
    assert result.V_cu is not None
    assert result.V_su is not None
    M_cr, beams = np.maximum(cracking_moment(m, m.gamma_v), 0), m.beams
    force = (M_cr + 0.85 * result.V_cu * m.d + 0.2125 * result.V_su * m.d) / (0.9 * m.d)
    force = m.step("F_p", force, "N", "Force in the tendons at the crack", eq(41))
    required = force / (beams["tendon_perimeter"] * beams["tau_bond"] / m.gamma_c)
    available = beams["overhang"] + M_cr / result.V_Rd
    available = m.step(Symbol.l_av, available, source=eq(40))
    return available, m.step(Symbol.l_req, required, source=eq(40))


def _anchored(m: Member, static: Static, rows: Rows, P: Array) -> Mask:
    trial = m.scratch(rows)
    trial.P = P
    available, required = _lengths(trial, static(trial))
    return available >= required


def _largest_anchored(m: Member, static: Static, rows: Rows) -> Array:
    """The largest prestress that the bond can hold; NaN where there is none."""
    full = np.asarray(m.P)[rows]
    trials = full[:, None] * np.linspace(1, 0, SCAN + 1)
    holds = _anchored(m, static, np.repeat(rows, SCAN + 1), trials.ravel()).reshape(trials.shape)
    good = trials[np.arange(len(rows)), holds.argmax(axis=1)]
    P = bisect(lambda P: _anchored(m, static, rows, P), good, good + full / SCAN, steps=30)
    return np.where(holds.any(axis=1), P, np.nan)


def with_bond_check(m: Member, static: Static) -> Resistance:
    """The resistance by `static`, at the largest prestress that the FRP tendons can anchor.

    Rows that lack the inputs for this check keep their full prestress, with a note.
    """
    beams = m.beams
    bonded_frp = m.frp_tendons & m.bonded
    checked = bonded_frp & beams.given("tendon_perimeter") & beams.given("tau_bond")
    checked &= beams.given("overhang") & beams.given("dp")
    m.note(Note.BOND_NOT_CHECKED, bonded_frp & ~checked)
    if not checked.any():
        return static(m)
    intact = m.scratch()
    unslipped = static(intact)
    slips = checked & np.less(*_lengths(intact, unslipped))
    if slips.any():
        P = np.array(m.P)
        P[slips] = _largest_anchored(m, static, np.flatnonzero(slips))
        m.refuse(np.isnan(P), "the tendon is not anchored at any prestress: check its bond length")
        title = "Largest prestress at which l_av ≥ l_req"
        P = m.step(Symbol.P_red, P, "N", title, eq(40), uses=[m.P])
        m = type(m)(beams, m.basis, m.features, m.outcome)
        m.P = P
    result = static(m)
    for symbol, length in zip((Symbol.l_av, Symbol.l_req), _lengths(m, result), strict=True):
        m.report(symbol, np.where(checked, length, np.nan))
    if not slips.any():
        return result
    # Less prestress can relieve the struts, but slip must never raise a resistance.
    title = "Resistance at the full prestress"
    full = m.step("V_Rd,P", unslipped.V_Rd, "N", title, "its steps: leave tau_bond blank", uses=())
    V_Rd = np.where(np.asarray(full < result.V_Rd), full, result.V_Rd)
    return replace(result, V_Rd=V_Rd, governing=[*result.governing, (Mechanism.TENDON_BOND, slips)])
