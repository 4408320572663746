"""The referee of a member: dense stations under its true loads."""

from dataclasses import replace

import numpy as np

from tests.referee.beams import HAIR
from tests.referee.diagrams import faces
from tests.referee.sections import (
    ALL_CHECKS,
    CHECKS,
    Sections,
    control_distance,
    curtailment_ends,
    largest_depth,
)

PARTS = 60


def design_forces(frame, x, case):
    return np.add(frame.forces(x, case), frame.secondary(x))


def zeros(x, y):
    """Where y changes sign."""
    i = np.flatnonzero(np.diff(y > 0))
    return x[i] - y[i] * (x[i + 1] - x[i]) / (y[i + 1] - y[i])


def control_sections(beam, M_start, M_end):
    """(end, control section, sign of V under which the bearing presses) for each direct support."""
    named = beam.cells.get("direct_support")
    found = []
    for name, end, M, sign in (("start", 0, M_start, 1), ("end", beam.length, M_end, -1)):
        if named in (name, "both"):
            distance = control_distance(beam, end + sign * HAIR, 1 if M >= 0 else -1)
            if distance <= beam.length / 2 and np.isfinite(distance):
                found.append((end, end + sign * distance, sign))
    return found


def rows_of_case(beam, frame, case):
    """The sections, and for each row its station, face, cells and the checks that count."""
    x = beam.stations(10 * PARTS, case.changes())
    V, M = design_forces(frame, x, case)
    controls = control_sections(beam, M[0], M[-1])
    points = zeros(x, M)
    reach = largest_depth(beam, points) - 10 * HAIR
    marks = [*points, *(points - reach), *(points + reach), *zeros(x, V), *case.changes()]
    marks += [*curtailment_ends(beam), *(section for _, section, _ in controls)]
    x = beam.stations(PARTS, marks)
    V, M = design_forces(frame, x, case)
    stretch = np.searchsorted(sorted([*case.changes(), *beam.supports]), x)
    diagram = (line[None] for line in (x, V, M, stretch, largest_depth(beam, x)))
    at, face, other, a, peak = faces(*diagram, np.zeros(len(x), int), np.arange(len(x)))
    shear, moment = V[at], np.where(other, 0, M[at])
    relieved = np.zeros(len(at), bool)
    for end, section, sign in controls:
        first, last = np.abs(x - end).argmin(), np.abs(x - section).argmin()
        if stretch[first] == stretch[last] and sign * V[last] >= 0:
            near = (sign * (section - x[at]) > 0) & (sign * shear > sign * V[last])
            larger = face * np.maximum(face * moment, face * M[last])
            shear, moment = np.where(near, V[last], shear), np.where(near & ~other, larger, moment)
            relieved |= near
    # Crushing is checked with the station's own shear.
    again = np.flatnonzero(relieved)
    pick = np.concatenate([np.arange(len(at)), again])
    shear = np.concatenate([shear, V[at[again]]])
    moment = np.concatenate([moment, np.where(other, 0, M[at])[again]])
    counted = np.tile(ALL_CHECKS, (len(pick), 1))
    counted[len(at) :] = np.array(CHECKS) == "crushing"
    sections, at, face = Sections(beam, x), at[pick], face[pick]
    return (
        sections,
        at,
        face,
        sections.rows(at, face, shear, moment, a[:, pick], peak[pick]),
        counted,
    )


def judge(beam, frame):
    """A job that finds the member's governing section, in whichever check is worst."""
    worst = []
    for number, case in enumerate(beam.cases, 1):
        sections, at, face, rows, counted = rows_of_case(beam, frame, case)
        utilisations = (yield rows) * counted
        row = utilisations.max(axis=1).argmax()
        worst.append(sections.describe(rows, utilisations, at, face, row) | {"case": number})
    return max(worst, key=lambda section: section["utilisation"])


def scaled(beam, factor):
    return replace(beam, cases=tuple(case.times(factor) for case in beam.cases))


def load_to(beam, frame, utilisation):
    """A job that scales the loads to about this utilisation, and judges the member under them."""
    section = yield from judge(beam, frame)
    for _ in range(3):
        factor = utilisation / section["utilisation"]
        if abs(factor - 1) < 0.01:
            break
        beam = scaled(beam, float(np.clip(factor, 0.4, 2.5)))
        section = yield from judge(beam, frame)
    return beam, section
