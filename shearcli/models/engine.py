"""Runs beams through the models: dispatch, guards, the checks, and `--loa auto`."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from shearcli.beams import (
    Array,
    Basis,
    Beams,
    Extension,
    Feature,
    Flag,
    Mask,
    Member,
    Note,
    Outcome,
    Rows,
    Symbol,
)
from shearcli.beams.features import groups
from shearcli.beams.outcome import REFUSALS
from shearcli.models.cautions import note_cautions, note_unconfirmed_arch
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.check import SHEAR, Assessment, passes
from shearcli.models.crack_rule import show_crack
from shearcli.models.guarding import Guard, lowest, with_own_switch
from shearcli.models.guards import GUARDS
from shearcli.models.loa.levels import needs_level_2
from shearcli.models.model import Model, Resistance
from shearcli.models.punching import beyond_mechanical_model
from shearcli.models.registry import LEVELS, get_model
from shearcli.models.support import crushing_at_support

AUTO = "auto"
MOVABLE = " or as dispatched"  # after a level in a model cell; no user can write it


class Choice(NamedTuple):
    """A model's name or `auto`. With `dispatch`, a row moves to the model that it needs."""

    name: str
    dispatch: bool = False
    limit: float = 1.0  # the utilisation up to which `auto` takes a level as passing
    forced: bool = False  # it overrides the rows' own `model` cells

    @property
    def model(self) -> Model:
        """The model chosen. For `auto` it is LoA II, whose code and supports all levels share."""
        return get_model(LEVELS["II"] if self.name == AUTO else self.name)


LEVEL_CHOICES = [Choice(name, dispatch=True) for name in LEVELS.values()]  # the lowest first


def _choices(beams: Beams, choice: Choice) -> Iterator[tuple[Choice, Mask]]:
    """Each choice in use, with its rows: a row's `model` cell wins, unless `choice` is forced."""
    if choice.forced or not beams.any("model"):
        yield choice, np.ones(beams.size, dtype=bool)
        return
    yield choice, ~beams.given("model")
    for name in dict.fromkeys(beams.texts["model"]):
        named = Choice(name.removesuffix(MOVABLE), name.endswith(MOVABLE), choice.limit)
        yield named, beams.chose("model", name)


def models_of(beams: Beams, choice: Choice) -> list[tuple[Model, Mask]]:
    """Each model that these rows use, with its rows."""
    return [(chosen.model, rows) for chosen, rows in _choices(beams, choice) if rows.any()]


def evaluate(beams: Beams, basis: Basis, choice: Choice) -> Outcome:
    """Assesses each row under its model: the resistance, the guards and every check."""
    outcome = Outcome(beams.size)
    with np.errstate(all="ignore"):  # blanks are NaN, and `_resist` refuses a NaN result
        for chosen, mask in _choices(beams, choice):
            if len(rows := np.flatnonzero(mask)):
                assess = _lowest_passing if chosen.name == AUTO else _judged
                outcome.put(rows, assess(beams.subset(rows), basis, chosen))
    return outcome


def level_to_report(invalid: Mask, passing: Mask, factor: Array | None = None) -> tuple[Rows, Mask]:
    """The rule of `--loa auto`: the lowest level that passes, if the most refined one does too.

    Each argument has a row for each level, the lowest first. A rating's `factor` must also be no
    higher than the most refined level's. Returns the level of each beam, and whether a lack of
    data kept it from the highest. A finding of not-applicable moves no beam down.
    """
    beams, highest = np.arange(invalid.shape[1]), len(invalid) - 1
    refined = highest - (~invalid[::-1]).argmax(axis=0)
    enough = passing & passing[refined, beams]
    if factor is not None:
        enough &= factor <= factor[refined, beams]
    return np.where(enough.any(axis=0), enough.argmax(axis=0), refined), refined < highest


def _lowest_passing(beams: Beams, basis: Basis, choice: Choice) -> Outcome:
    levels = [_judged(beams, basis, level) for level in LEVEL_CHOICES]
    invalid = np.array([level.where("invalid") for level in levels])
    chosen, limited = level_to_report(invalid, np.array([passes(o, choice.limit) for o in levels]))
    result = Outcome(beams.size)
    for number, level in enumerate(levels):
        result.overwrite(np.arange(beams.size), level, chosen == number)
    result.drop_notes(Note.LEVEL_CHANGED)
    result.note(Note.LEVELS_LIMITED, limited & ~result.refused)
    return result


def _judged(beams: Beams, basis: Basis, choice: Choice) -> Outcome:
    """The lowest resistance that the guards leave, and the checks of the row as entered."""
    model, annex = get_model(choice.name), basis.annex
    basis = basis.as_recommended() if model.code.own_factors else basis
    m = entered = model.member(beams, basis, frozenset())
    load = model.load(entered)
    notes = list(entered.outcome.of_kind("note"))
    if load is not None:
        m = model.member(beams.replace(V_Ed=load), basis, frozenset())
    assess = with_own_switch(partial(_dispatched, choice=choice), model.input_guards)
    outcome = lowest(m, GUARDS, assess)
    moved = [name for name in LEVELS.values() if name != model.name]
    if choice.dispatch:
        outcome.note(Note.LEVEL_CHANGED, outcome.where("model", *moved) & ~outcome.refused)
    result = Member(m.beams, basis, outcome=outcome)
    if load is not None:
        result.report(Symbol.V_checked, load)
    for flag, rows in notes:
        outcome.flag(flag, rows & ~outcome.refused)
    checked = m.beams["V_Ed"]
    if beams.any("V_relief"):
        checked = crushing_at_support(result, checked)
    outcome.values[Symbol.V_checked] = np.asarray(checked)
    note_unconfirmed_arch(entered, m, outcome, model)
    SHEAR.judge(result, np.abs(checked), outcome[Symbol.V_Rd])
    if annex and not model.takes_annex:
        outcome.note(Note.ANNEX_NOT_USED, ~outcome.refused)
    if basis.other_checks:
        _make_other_checks(Assessment(model, entered, result))
    return outcome


def _make_other_checks(assessment: Assessment) -> None:
    m, outcome = assessment.checked, assessment.checked.outcome
    for check in OTHER_CHECKS:
        if (rows := check.applies(assessment.model, m.beams)).any():
            check.make(assessment, rows & ~outcome.refused)
        if m.basis.shear_only:
            outcome.drop_notes(*(note for note in check.notes if note.blocks))
    for check in OTHER_CHECKS:
        check.conclude(assessment)


def _groups(m: Member) -> Iterator[tuple[frozenset[str], Rows]]:
    """Groups the rows by their features, which no model's own materials may change."""
    return groups(m if type(m) is Member else Member(m.beams, m.basis))


def _dispatched(whole: Member, choice: Choice) -> Outcome:
    outcome = Outcome(whole.size)
    asked = get_model(choice.name)
    for features, rows in _groups(whole):
        beams = whole.beams.subset(rows)
        for model, part in _models_for(Member(beams, whole.basis, features), asked, choice):
            m = model.member(beams.subset(part), whole.basis, features)
            outcome.put(rows[part], _with_own_guards(model, m))
    return outcome


def _with_own_guards(model: Model, group: Member) -> Outcome:
    """Assesses a group under one model and its own guards, with no move to another model."""

    def assess(m: Member) -> Outcome:
        if m is group:
            return _checked(model, m.beams, m.basis, m.features)
        outcome = Outcome(m.size)
        for features, rows in _groups(m):
            outcome.put(rows, _checked(model, m.beams.subset(rows), m.basis, features))
        return outcome

    return lowest(group, [guard for guard in model.guards if isinstance(guard, Guard)], assess)


def _models_for(m: Member, asked: Model, choice: Choice) -> Iterator[tuple[Model, Rows]]:
    other, moved = asked, np.zeros(m.size, dtype=bool)
    if choice.dispatch and m.has(Feature.SLAB):
        asked, other = get_model("punching"), get_model("punching-ec2")
        moved = beyond_mechanical_model(m) | m.has(Feature.STIRRUPS)
    elif choice.dispatch:
        other, moved = get_model("loa-2"), needs_level_2(m, asked)
    for model, mask in ((asked, ~moved), (other, moved)):
        if mask.any():
            yield model, np.flatnonzero(mask)


def _checked(model: Model, beams: Beams, basis: Basis, features: frozenset[str]) -> Outcome:
    m = model.member(beams, basis, features)
    if Feature.BENT in features:
        counted = model.bent_bars(m) & (Feature.BENT in model.covers)
        if not counted.all():
            return _with_fewer_bent_bars(model, m, counted)
    # A missing span is for the model's own check; fibres can be left out safely.
    outside = features - model.covers - {Feature.NO_SPAN, Feature.FIBRES}
    if Feature.SLAB in model.covers and Feature.SLAB not in features and beams.any("bw", "b"):
        m.refuse(True, f"{model.name} is for slabs, which give c1")
    elif outside:
        named = [feature for feature in sorted(Feature) if feature in outside]
        for feature in [Feature.SLAB] if Feature.SLAB in named else named:
            m.refuse(True, f"{model.name} does not cover {feature.meaning}", feature)
    else:
        model.check(m)
    outcome, refused = m.outcome, m.outcome.refused
    if not refused.any():
        _resist(model, m)
    else:
        outcome.clear(refused, keep=REFUSALS)
        if not refused.all():
            rows = np.flatnonzero(~refused)
            rest = model.member(beams.take(rows), basis, features)
            _resist(model, rest)
            outcome.put(rows, rest.outcome)
    outcome.clear(outcome.refused, keep=REFUSALS)
    outcome.flag(Flag("model", model.name))
    for name in features:
        outcome.flag(Flag("feature", name))
    return outcome


def _with_fewer_bent_bars(model: Model, m: Member, counted: Mask) -> Outcome:
    """Assesses a group of which only the `counted` rows may use their bent-up bars."""
    outcome = Outcome(m.size)
    for rows, features in ((counted, m.features), (~counted, m.features - {Feature.BENT})):
        if len(part := np.flatnonzero(rows)):
            outcome.put(part, _checked(model, m.beams.subset(part), m.basis, features))
    outcome.note(Note.BENT_BARS_IGNORED, ~counted & ~outcome.refused)
    return outcome


def _resist(model: Model, m: Member) -> None:
    if m.beams.traced and m.beams.any("Asw_crossed"):
        show_crack(m, model.crack_rule)
    result = model.resist(m)
    V_Rd = m.step(Symbol.V_Rd, result.V_Rd, source=result.source or model.source)
    for symbol, value in (
        (Symbol.V_cu, result.V_cu),
        (Symbol.V_su, result.V_su),
        (Symbol.V_Rd_max, result.V_Rd_max),
    ):
        if value is not None:
            m.report(symbol, value)
    m.report(Symbol.V_Rd, V_Rd)
    V_Rd = np.asarray(V_Rd)
    broken = ~(np.isfinite(V_Rd) & (V_Rd >= 0)) & ~m.outcome.refused
    m.refuse(broken, f"{model.name} finds no resistance for these values: check the row")
    _flag_governing(m.outcome, result)
    if m.has(Feature.CORROSION):
        m.extend(Extension.CORROSION)
    if m.has(Feature.BENT):
        m.extend(Extension.BENT)
    note_cautions(m, V_Rd)
    if m.basis.other_checks and not m.has(Feature.SLAB, Feature.NO_SPAN):
        m.report(Symbol.a, m.a)


def _flag_governing(outcome: Outcome, result: Resistance) -> None:
    open_rows: Mask = np.ones(outcome.size, dtype=bool)
    for mechanism, rows in reversed(result.governing):
        mask = open_rows & np.asarray(rows)
        outcome.flag(Flag("governing", mechanism), mask)
        open_rows &= ~mask
