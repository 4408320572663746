"""The meanings of notes, mechanisms and --detail columns, with those of guards and plug-ins."""

from collections.abc import Collection, Iterable

from shearcli.beams import Mechanism, Note, Symbol
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.guarding import Cap, Guard
from shearcli.models.guards import GUARDS
from shearcli.models.model import Detail, Model

_OF_CHECKS = [note for c in OTHER_CHECKS for note in (c.fails, c.partly, *c.notes) if note]
NOTES = {note.value: note.meaning for note in (*Note, *_OF_CHECKS)}
# The notes that keep a row from passing, each with why and what to do.
BLOCKING = {note.value: note.blocks for note in (*Note, *_OF_CHECKS) if note.blocks}
# And those that leave its failure unproven.
UNPROVEN = {note.value: note.unproven for note in Note if note.unproven}
# A member takes these from any of its sections, and the others only from the one that governs.
OF_ANY_SECTION = {*BLOCKING, *UNPROVEN, *_OF_CHECKS, Note.STIRRUPS_AVERAGED}
MECHANISMS = {mechanism.value: mechanism.meaning for mechanism in Mechanism}
DETAILS = [Detail(s, s.column, s.unit, s.meaning) for s in Symbol if s.column]
# Those after the last of format 1 follow the user's own columns, so that none of these moves.
NEWER_DETAILS = DETAILS[[detail.symbol for detail in DETAILS].index(Symbol.region) + 1 :]


def guards(models: Iterable[Model]) -> list[Guard | Cap]:
    """The guards of every beam model, then the models' own."""
    of_models = [guard for model in models for guard in model.guards]
    return list({guard.note: guard for guard in (*GUARDS, *of_models)}.values())


def notes(models: Collection[Model]) -> dict[str, str]:
    """The meaning of every note, by its code."""
    guarded = {guard.note: f"Guard: {guard.reason}" for guard in guards(models)}
    return NOTES | guarded | {code: text for model in models for code, text in model.notes.items()}


def mechanisms(models: Iterable[Model]) -> dict[str, str]:
    """The meaning of every governing mechanism, by its code."""
    return MECHANISMS | {code: text for m in models for code, text in m.mechanisms.items()}


def details(models: Iterable[Model]) -> list[Detail]:
    """The intermediate quantities that --detail writes, in the order of their columns."""
    listed = [*DETAILS, *(detail for model in models for detail in model.details)]
    return list({detail.column: detail for detail in listed}.values())
