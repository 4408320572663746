"""The four levels as registry entries, each with the extensions that it has."""

from collections.abc import Callable

import numpy as np

from shearcli.beams import Extension, Feature, Mask, Member, Note
from shearcli.beams.materials import PAPER
from shearcli.models.guards import GAINS_NOT_COMBINED
from shearcli.models.loa import fatigue, uncracked
from shearcli.models.loa.bond import with_bond_check
from shearcli.models.loa.chord import CHORD_CRACK, crack_inclination
from shearcli.models.loa.level_2 import level_2
from shearcli.models.loa.level_3 import TENSION_FLANGE_CAPPED, level_3
from shearcli.models.loa.non_slender import SHORT_SPAN_CAPPED
from shearcli.models.loa.sfrc import FIBRES_ON_WEB, fibre_concrete
from shearcli.models.loa.short_forms import level_0, level_1, overestimates
from shearcli.models.model import Model, Resistance, require_beam
from shearcli.models.support import crack_distance

EVERY_LEVEL = frozenset(
    {
        Feature.STIRRUPS,
        Feature.INCLINED,
        Feature.STRENGTHENED,
        Feature.PRESTRESS,
        Feature.COMPRESSION,
        Feature.CORROSION,
    }
)
LEVEL_2_ONLY = frozenset(
    {Feature.NON_SLENDER, Feature.TENSION, Feature.FRP, Feature.SFRC, Feature.FATIGUE}
)
HIGH_STRENGTH = 70  # MPa
HIGH_COMPRESSION = 0.1  # of f A_c


def needs_level_2(m: Member, asked: Model) -> Mask:
    """The rows that `--loa` moves to LoA II."""
    if asked.name in ("loa-0", "loa-1") and not m.has(*LEVEL_2_ONLY):
        return overestimates(m)
    return np.full(m.size, m.has(*LEVEL_2_ONLY))


def check_chord(m: Member, *, steel: bool = True, span: bool = True) -> None:
    """Requires the inputs of a compression chord model; `steel` and `span` as in require_beam."""
    require_beam(m, steel=steel, span=span)
    if uncracked.applies(m):
        m.require("dp", why="for the cracking moment")
    if m.has(Feature.TENSION):
        m.require("M_Ed", rows=m.F < 0, why="with axial tension")


def check_multi_action(m: Member) -> None:
    """Requires the inputs of LoA III: those of the chord, and h with a tension flange."""
    check_chord(m)
    m.require("h", rows=m.has_tension_flange, why="with a tension flange")


def _check_short_form(m: Member, *, steel: bool) -> None:
    check_chord(m, steel=steel, span=False)
    m.refuse(overestimates(m), "LoA 0 and I overestimate under this much compression: use LoA II")


def _check_level_2(m: Member) -> None:
    check_chord(m)
    if m.has(Feature.FATIGUE):
        fatigue.check(m)


def record_extensions(m: Member, *, arch: bool = True) -> None:
    """Records the extensions that the group uses, and notes where tests support it poorly.

    `arch` is false for a model that has no equations for a short span.
    """
    short = arch and m.has(Feature.NON_SLENDER)
    for feature, name in ((Feature.TENSION, Extension.AXIAL_TENSION), (Feature.FRP, Extension.FRP)):
        if m.has(feature):
            m.extend(name)
    if not m.has(Feature.STIRRUPS):
        why = "above 70 MPa, tests without stirrups have no margin"
        m.note(Note.WEAK_EVIDENCE, m.f_uncapped > HIGH_STRENGTH, why)
    if m.has(Feature.COMPRESSION):
        why = "tests under this much axial compression have no margin"
        m.note(Note.WEAK_EVIDENCE, HIGH_COMPRESSION * m.f * m.Ac < m.N, why)
    if m.has(Feature.BENT):
        m.note(Note.WEAK_EVIDENCE, why="no test has bent-up bars")
    if short:
        m.extend(Extension.NON_SLENDER)
        m.note(Note.LOAD_NEAR_SUPPORT)
        why = "no non-slender test has prestress or flanges"
        m.note(Note.WEAK_EVIDENCE, m.flanged | m.has(Feature.PRESTRESS), why)
        why = "non-slender tests with FRP stirrups scatter widely"
        m.note(Note.WEAK_EVIDENCE, m.beams.given("ftu") & m.has(Feature.STIRRUPS), why)
        m.note(Note.STRENGTHENING_IGNORED, m.has(Feature.STRENGTHENED))
    elif m.has(Feature.STRENGTHENED):
        m.extend(Extension.STRENGTHENED)
        m.note(Note.WEAK_EVIDENCE, why="external strengthening has no published equations or tests")


def _at_every_level(cracked: Callable[[Member], Resistance]) -> Callable[[Member], Resistance]:
    """Adds to a model for cracked beams the checks of the web that every level makes."""

    def resist(m: Member) -> Resistance:
        record_extensions(m)
        result = cracked(m)
        if uncracked.limits_only(m):
            return uncracked.with_web_limit(m, result, m.gamma_v)
        if m.has(Feature.STIRRUPS, Feature.STRENGTHENED):
            return uncracked.with_few_stirrups(m, result, m.gamma_v)
        return uncracked.with_web_check(m, result, m.gamma_v) if uncracked.applies(m) else result

    return resist


def _resist_level_2(m: Member) -> Resistance:
    static = _at_every_level(fibre_concrete if m.has(Feature.SFRC) else level_2)
    if m.has(Feature.FRP) and m.has(Feature.PRESTRESS):
        return with_bond_check(m, static)
    return fatigue.with_fatigue(m, static(m)) if m.has(Feature.FATIGUE) else static(m)


def _counts_bent_bars(m: Member) -> Mask:
    """Only the equations of a slender beam under static load have a term for inclined bars."""
    return m.beams.given("s_bent") & (not m.has(Feature.NON_SLENDER, Feature.SFRC, Feature.FATIGUE))


_SLENDER = "Slender steel-reinforced or prestressed beams"
MODELS = (
    Model(
        "loa-0",
        "Level 0: preliminary lower bound",
        f"{PAPER}, Eq. 24",
        _SLENDER,
        "bw, d, fck",
        EVERY_LEVEL,
        lambda m: _check_short_form(m, steel=False),
        _at_every_level(level_0),
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
    ),
    Model(
        "loa-1",
        "Level I: simple design",
        f"{PAPER}, Table 3",
        _SLENDER,
        "bw, d, fck, As",
        EVERY_LEVEL,
        lambda m: _check_short_form(m, steel=True),
        _at_every_level(level_1),
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
    ),
    Model(
        "loa-2",
        "Level II: Compression Chord Capacity Model",
        f"{PAPER}, Table 2 and section 8",
        "Slender and short beams; prestress, axial force, FRP, fibres, fatigue",
        "bw, d, fck, As, a",
        EVERY_LEVEL | LEVEL_2_ONLY | {Feature.BENT},
        _check_level_2,
        _resist_level_2,
        guards=(GAINS_NOT_COMBINED, SHORT_SPAN_CAPPED, FIBRES_ON_WEB, uncracked.TOKEN_STIRRUPS),
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
        bent_bars=_counts_bent_bars,
    ),
    Model(
        "loa-3",
        "Level III: Multi-Action Shear Model",
        f"{PAPER}, Table 1",
        _SLENDER,
        "bw, d, fck, As, a",
        EVERY_LEVEL | {Feature.BENT},
        check_multi_action,
        _at_every_level(level_3),
        guards=(TENSION_FLANGE_CAPPED, uncracked.TOKEN_STIRRUPS),
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
    ),
)
