"""An input with several readings matters only if the verdict turns on it.

Rows are assessed with the worst reading of each. Those that fail are tried with the best.
"""

from collections.abc import Callable

import numpy as np

from shearcli.beams import Beams, Mask, Note, Outcome

# The column with the best reading, the inputs that it stands for, and the question.
QUESTIONS = {
    "fyw_best": (("fyw",), Note.LINK_STEEL_OPEN),
    "fck_best": (("fck", "fc"), Note.CONCRETE_OPEN),
    "Asw_best": (("Asw",), Note.LEGS_OPEN),
    "a_d_best": (("a_d",), Note.SHEAR_SPAN_OPEN),
    "d_best": (("d",), Note.DEPTH_OPEN),
    "s_best": (("s",), Note.LINK_ZONE_OPEN),
    "V_Ed_best": (("V_Ed",), Note.LOAD_FACTORS_OPEN),
    "M_Ed_best": (("M_Ed",), Note.LOAD_FACTORS_OPEN),
}


def _at_best(beams: Beams, names: list[str]) -> Beams:
    columns = {
        column: np.where(beams.given(column) & beams.given(name), beams[name], beams[column])
        for name in names
        for column in QUESTIONS[name][0]
    }
    return beams.replace(same_section=None, **columns)


def note_open_questions(
    beams: Beams, outcome: Outcome, fails: Callable[[Beams], Mask], failing: Mask
) -> None:
    """Notes the rows that were read at their worst, and asks of the `failing` ones that may pass.

    A row gets the one question that would settle it alone, or else all that it has.
    """
    names = [name for name in QUESTIONS if beams.any(name)]
    uncertain = beams.given(*names) & ~outcome.refused
    outcome.note(Note.WORST_READING, uncertain)
    if len(rows := np.flatnonzero(uncertain & failing)):
        rows = rows[~fails(_at_best(beams.take(rows), names))]
    for name in names if len(rows) else ():
        if len(rows):
            alone = ~fails(_at_best(beams.take(rows), [name]))
            outcome.note(QUESTIONS[name][1], np.isin(np.arange(beams.size), rows[alone]))
            rows = rows[~alone]
    for name in names:
        outcome.note(QUESTIONS[name][1], np.isin(np.arange(beams.size), rows) & beams.given(name))
