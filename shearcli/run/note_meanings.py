"""What each note means in one run: in its units, and in terms of what its user gave."""

from collections.abc import Callable

from shearcli.beams import Note
from shearcli.beams.us_words import in_words_of
from shearcli.models import glossary
from shearcli.models.registry import all_models
from shearcli.run.run import Run

_OF_WHOLE_MEMBERS: dict[str, str] = {
    Note.FULL_TRANSFER_ASSUMED: (
        "The prestress was taken to act in full up to the ends, as in a post-tensioned member. "
        "For pretensioned strands that is unsafe: give transfer_length."
    ),
}
_BY_SLOPE = "The tendons slope, so their vertical component was worked out from dp"
_WITH_NO_V_P: dict[str, str] = {
    Note.GROSS_SHEAR: f"{_BY_SLOPE}. It was taken off the shear where it helps, and else added.",
    Note.TENDON_RESISTS: (
        f"{_BY_SLOPE}. The code checks the gross shear, and counts that component as a "
        "resistance: ACI 318-19 in V_cw alone."
    ),
}
_WITH_SOME_V_P: dict[str, str] = {
    Note.GROSS_SHEAR: (
        "V_Ed was taken as the gross shear, and the tendons' vertical component was taken off it. "
        "That is V_p where the schedule gives it, and else follows from the slope of dp."
    ),
}


def note_meanings(run: Run, gives: Callable[[str], bool] | None = None) -> dict[str, str]:
    """The meaning of every note, by its code.

    `gives` says whether the user filled a column of one row; by default, whether the input has it.
    """
    meanings, gives = glossary.notes(all_models().values()), gives or run.inputs.has
    if run.options.forces or (run.inputs.rating and gives("spans")):
        meanings |= _OF_WHOLE_MEMBERS | (_WITH_SOME_V_P if gives("V_p") else _WITH_NO_V_P)
    return {code: in_words_of(run.options.units, text) for code, text in meanings.items()}
