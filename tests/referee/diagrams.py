"""What the manual reads off a diagram: the shear span, the peak moment and the other face.

Each array has a row for each diagram, and a column for each of its stations in order.
"""

import numpy as np

NEGLIGIBLE = 0.001  # of the diagram's largest moment


def largest_of_run(values, breaks):
    """For each station, the largest value among its neighbours up to a break on either side."""
    starts = np.insert(breaks, 0, True, axis=1).ravel()
    largest = np.maximum.reduceat(values.ravel(), np.flatnonzero(starts))
    return largest[np.cumsum(starts) - 1].reshape(values.shape)


def shear_spans(V, M, stretch):
    """The shear span in m, before its limits; that of the paper; and the region's peak moment.

    `stretch` numbers the stretches of uniform load.
    """
    bends = np.diff(M > 0, axis=1)
    regions = bends | np.diff(V > 0, axis=1)
    peak = largest_of_run(np.abs(M), regions)
    # The point of contraflexure belongs to the stretch on both of its sides.
    share = -M[:, :-1] / np.where(bends, np.diff(M, axis=1), 1)
    at_point = np.where(bends, np.abs(V[:, :-1] + share * np.diff(V, axis=1)), 0)
    shear = np.abs(V)
    shear[:, :-1] = np.maximum(shear[:, :-1], at_point)
    shear[:, 1:] = np.maximum(shear[:, 1:], at_point)
    runs = (regions | (np.diff(stretch, axis=1) != 0), regions)
    return *(peak / np.maximum(largest_of_run(shear, run), 1e-9) for run in runs), peak


def faces(x, V, M, stretch, depth, diagram, at, moving=False):
    """The faces to check at station `at` of each `diagram`.

    Returns which of those stations each check is for, its face (1 sagging, -1 hogging), whether
    that is the other face, its longest and shortest shear span, and its peak moment.
    """
    a, by_paper, peak = shear_spans(V, M, stretch)
    bent = peak > NEGLIGIBLE * np.abs(M).max(axis=1, keepdims=True)
    face = np.where(M > 0, 1, -1)
    distance = np.abs(x[diagram] - x[diagram, at][:, None])
    opposite = (face[diagram] != face[diagram, at][:, None]) & bent[diagram]
    distance[~opposite | (distance > depth[diagram])] = np.inf
    own = np.flatnonzero(bent[diagram, at])
    other = np.flatnonzero(np.isfinite(distance.min(axis=1)))
    which = np.concatenate([own, other])
    source = diagram[which], np.concatenate([at[own], distance[other].argmin(axis=1)])
    span, here = a[source], (diagram[which], at[which])
    if moving:  # beyond an axle, the other face takes the shear of the station's own stretch
        parted = stretch[source] != stretch[here]
        span = np.where(parted, a[here] * peak[source] / np.maximum(peak[here], 1e-9), span)
    is_other = np.arange(len(which)) >= len(own)
    spans = np.array([span, np.where(is_other, span, by_paper[source])])
    return which, face[source], is_other, spans, peak[source]
