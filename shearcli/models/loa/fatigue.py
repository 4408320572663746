"""Fatigue of reinforced beams without stirrups: section 8.4 of Cladera et al. 2026."""

from dataclasses import replace

import numpy as np

from shearcli.beams import Array, Extension, Feature, Mechanism, Member, Note, Symbol
from shearcli.models.loa.chord import eq
from shearcli.models.model import Resistance

EXCLUDED = (
    Feature.STIRRUPS,
    Feature.STRENGTHENED,
    Feature.PRESTRESS,
    Feature.TENSION,
    Feature.FRP,
    Feature.FIBRES,
    Feature.NON_SLENDER,
)


def check(m: Member) -> None:
    """Refuses the fatigue rows that have a feature outside the model, such as stirrups."""
    for feature in EXCLUDED:
        if m.has(feature):
            reason = f"the fatigue model does not cover {feature.meaning}: verify fatigue otherwise"
            m.refuse(True, reason, feature)


def with_fatigue(m: Member, static: Resistance) -> Resistance:
    """Lowers the static resistance for the row's load cycles, and reports the life at V_Ed."""
    m.extend(Extension.FATIGUE)
    V_ref = m.step(Symbol.V_ref, static.V_Rd, "N", "Static resistance", static.source)
    V_min = m.beams.get("V_min", 0)
    V_min = np.where(np.asarray(m.beams["V_Ed"]) < 0, -V_min, V_min)
    m.note(Note.WEAK_EVIDENCE, V_min < 0, "no fatigue test has reversed shear")
    load = np.abs(m.beams["V_Ed"])
    method = _tensile_strength if m.basis.fatigue == "mc2010" else _fracture
    V_Rd, life, source = method(m.beams["cycles"], V_ref, V_min, load)
    life = np.where(load > V_ref, 0, life)
    m.report(Symbol.N_f, m.step(Symbol.N_f, life, source=source))
    governing = [*static.governing, (Mechanism.FATIGUE, V_Rd < V_ref)]
    return replace(static, V_Rd=V_Rd, governing=governing, source=source)


def _fracture(N: Array, V_ref: Array, V_min: Array, load: Array) -> tuple[Array, Array, str]:
    """The resistance after N cycles, the cycles to failure under `load`, and their source.

    By Eq. 49, which prints ≤ 0.5 where "not less than" is meant.
    """
    kept = 1 / N ** (1 / 17)
    # No test supports that floor under reversal, so there it falls with the reversed shear.
    floor = np.where(np.asarray(V_min) < 0, np.maximum(0.5 * (V_ref + V_min), 0), 0.5 * V_ref)
    V_Rd = np.clip(V_ref * kept + V_min * (1 - kept), floor, V_ref)
    life = np.where(load <= floor, np.inf, ((V_ref - V_min) / (load - V_min)) ** 17)
    return V_Rd, life, eq(49)


def _tensile_strength(N: Array, V_ref: Array, _: Array, load: Array) -> tuple[Array, Array, str]:
    """The same three results as `_fracture`, by Eq. 47."""
    V_Rd = np.maximum(V_ref * (1 - np.log10(N) / 12), 0)
    return V_Rd, np.where(load == 0, np.inf, 10 ** (12 * (1 - load / V_ref))), eq(47)
