"""What a member's shape and supports make of the forces at a section. N and mm."""

import numpy as np

from shearcli.beams import Array, Mask, Member, Note, Outcome, Rows
from shearcli.beams.member import ASSUMED_SPAN, SLENDER
from shearcli.members.schedule.zones import Pieces
from shearcli.members.sections.states import States
from shearcli.models.engine import Choice, models_of
from shearcli.models.guards import SAME_SPAN


def tendon_shear(pieces: Pieces, piece: Rows, m: Member, direction: Array) -> Array:
    """V_p from the slope of the tendons, positive where it helps a shear in this direction.

    Where the depth changes, either face may be the level one, and the less helpful slope counts.
    """
    from_top = pieces.slope("dp")
    sines = np.sin(np.arctan([from_top, from_top - pieces.slope("h")]))[:, piece]
    helping = np.where(direction == 0, -np.abs(sines), direction * sines).min(axis=0)
    return np.asarray(m.beams["P"] * helping)


def net_shear(V: Array, helping: Array) -> Array:
    """|V - V_p|. `helping` has V_p for a positive shear and for a negative one."""
    return np.asarray(np.abs(np.abs(V) - np.where(V < 0, helping[1], helping[0])))


def with_chord(V: Array, chords: list[Array], sure: Mask | np.bool_, helping: Array) -> Array:
    """V less the force of an inclined chord, M tan α/z, wherever that is the worse."""
    shears = [np.where(sure, V - chord, V + np.copysign(chord, V)) for chord in chords]
    worst = V
    for shear in shears:  # a chord that helps is not counted on
        worst = np.where(np.abs(shear) > np.abs(worst), shear, worst)
    for shear in shears if helping.any() else ():
        worst = np.where(net_shear(shear, helping) > net_shear(worst, helping), shear, worst)
    return worst


def shear_span(m: Member, states: States, net: Array | None, notes: Outcome) -> Array:
    """a from the moment diagram, unless the schedule's is longer, or is short and fits it.

    `net` is the shear that tendons and chords leave, if there are any.
    """
    (shortest, longest), drawn = ASSUMED_SPAN, states.region_span
    if (
        net is not None and states.whole_region
    ):  # a small V must not lengthen the span of a large V_p
        peak, by_paper = states.whole_region
        drawn = np.where(states.other_face, drawn, np.fmin(drawn, np.fmax(peak / net, by_paper)))
    drawn = np.minimum(np.fmax(drawn, 0), longest * m.d)
    piece = states.piece_of_girder & ~m.has_span
    notes.note(Note.PIECE_OF_GIRDER, piece)
    d = m.d
    if m.beams.any("Ap") and m.beams.any("loss_As", "loss_Ap"):  # slender as built, too
        d = np.fmax(d, Member(m.beams.replace(loss_As=None, loss_Ap=None), m.basis).d)
    a = np.maximum(drawn, np.where(piece, shortest, SLENDER) * d)
    if not m.has_span.any():
        return np.asarray(a)
    longer = drawn > (1 + SAME_SPAN) * m.a_given
    notes.note(Note.SPAN_FROM_DIAGRAM, longer)
    arch = m.non_slender & m.beams.given("a", "a_d") & ~longer & states.fixed_loads
    return np.where(arch, m.a_given, np.fmax(a, m.a_given))


def control_distances(m: Member, choice: Choice) -> Array:
    """From the face of a direct support to the control section; NaN for a model that has none."""
    distance = m.beams.full(np.nan)
    for model, rows in models_of(m.beams, choice):
        if model.control:
            by_model = model.control(model.member(m.beams, m.basis, frozenset()))
            distance = np.where(rows, by_model, distance)
    return distance
