"""The referee of a rating: the least factor at which any state of the girder fails.

A state is left out only if a row that is at least as bad in every respect passes at the best
factor so far. Every other state is assessed with its own diagram.
"""

import numpy as np
import pandas as pd

from tests.referee.traffic import Traffic

LOWEST, HIGHEST = 0.01, 12.0
MARGIN = 0.999  # no state may fail at this share of the factor that is returned
BATCH = 1500


def assess_states(traffic, states, factor):
    """A job that gives each state's utilisation, and the governing section of them all."""
    which, face, rows = traffic.rows(states, np.broadcast_to(factor, states.shape[1]))
    station = states[1, which]
    checks = (yield rows) * traffic.counted[station] / traffic.beam.cells.get("condition", 1)
    utilisations = np.zeros(states.shape[1])
    np.maximum.at(utilisations, which, checks.max(axis=1))
    row = checks.max(axis=1).argmax()
    return utilisations, (rows, checks, station, face, row)


def bisect(traffic, states, high):
    """A job that finds the least factor at which one of these states fails, eight cuts a round."""
    low, count = 0, states.shape[1]
    while high - low > (1 - MARGIN) * max(high, 0.1) / 2:
        cuts = np.linspace(low, high, 10)
        utilisations, _ = yield from assess_states(
            traffic, np.tile(states, 8), np.repeat(cuts[1:-1], count)
        )
        fails = np.append(utilisations.reshape(8, count).max(axis=1) > 1, True)
        low, high = cuts[fails.argmax()], cuts[fails.argmax() + 1]
    return high


def assess_bounds(traffic, station, face, V, M, peak):
    """A job that gives the worst utilisation in boxes, each with two values of V and two of |M|."""
    beam = traffic.beam
    # Only a tendon or an inclined chord can make less force worse.
    if "P" in beam.cells or traffic.sections.h_slope.any():
        corners = [(v, m) for v in V for m in M]
    else:
        corners = [(np.abs(V).max(axis=0), M[1])]
    V, M = np.concatenate(corners, axis=1)
    station, face, peak = (np.tile(values, len(corners)) for values in (station, face, peak))
    longest = peak / np.maximum(np.abs(V), 1e-9)
    checks = yield traffic.sections.rows(station, face, V, face * M, [longest] * 2, peak)
    worst = (checks * traffic.counted[station]).max(axis=1) / beam.cells.get("condition", 1)
    return worst.reshape(len(corners), -1).max(axis=0)


def envelope(permanent, live, factor):
    """The least and the largest force at each station."""
    least = permanent.min(axis=0) + factor * live.min(axis=(1, 2))
    return np.array([least, permanent.max(axis=0) + factor * live.max(axis=(1, 2))])


def suspects(traffic, factor):
    """A job that gives the states which may fail at this factor, the likeliest first."""
    V = envelope(traffic.V_G[:, traffic.shear_at], traffic.V_Q, factor)
    M = envelope(traffic.M_G[:, traffic.at], traffic.M_Q, factor)
    same_span = traffic.span[:, None] == traffic.span
    # No diagram has a higher peak than the envelope, or a steeper slope.
    peaks = {1: (same_span * M[1]).max(axis=1), -1: (same_span * -M[0]).max(axis=1)}
    peaks = 1.01 * np.array([peaks[1], peaks[-1]])
    largest_V, largest_M = np.abs(V).max(axis=0), np.abs(M).max(axis=0)
    reach = traffic.depth.max()
    within = np.abs(traffic.x[:, None] - traffic.x) <= reach + np.diff(traffic.grid).max()
    steepest = (within * largest_V).max(axis=1) * max(1, traffic.df_M / traffic.df_V)
    near_zero = 1.2 * reach * steepest

    side, station = np.nonzero((np.array([M[1], -M[0]]) > -near_zero) & (peaks > 1e-3))
    face = 1 - 2 * side
    moments = np.maximum(np.sort(face * M[:, station], axis=0), 0) * [[0], [1]]
    bound = yield from assess_bounds(
        traffic, station, face, V[:, station], moments, peaks[side, station]
    )
    station, face = station[bound > 1], face[bound > 1]

    # The stations that are left have their states sorted into ever smaller boxes.
    shape = (2, len(station), *traffic.V_Q.shape[1:])
    V = traffic.V_G[:, traffic.shear_at[station], None, None] + factor * traffic.V_Q[station]
    M = traffic.M_G[:, traffic.at[station], None, None] + factor * traffic.M_Q[station]
    M *= face[:, None, None]
    left = np.flatnonzero(-near_zero[station, None, None] < M)
    V, M = V.ravel()[left], np.maximum(M.ravel()[left], 0)
    entry = left // (shape[2] * shape[3]) % max(shape[1], 1)
    bound = np.zeros(0)
    for parts in (4, 16, 64):
        if not len(left):
            break
        at = station[entry]
        row = ((V / largest_V[at] + 1) * parts).astype(int)
        column = (M / np.maximum(largest_M[at], 1e-9) * parts).astype(int)
        box, keys = pd.factorize((entry * 256 + row) * 256 + column)
        limits = np.tile([[np.inf], [-np.inf]], (2, 1, len(keys)))
        for (least, largest), values in zip(limits, (V, M), strict=True):
            np.minimum.at(least, box, values)
            np.maximum.at(largest, box, values)
        at, sign = station[keys // 256**2], face[keys // 256**2]
        peak = peaks[(sign < 0).astype(int), at]
        bound = (yield from assess_bounds(traffic, at, sign, *limits, peak))[box]
        left, V, M, entry, bound = (values[bound > 1] for values in (left, V, M, entry, bound))
    states = np.array(np.unravel_index(left[np.argsort(-bound)], shape))
    states[1] = station[states[1]]
    return states


def first_guess(traffic):
    """States that are likely to govern. They only start the search, which tries all the others."""
    count, _, positions = traffic.V_Q.shape
    lines = (traffic.V_Q, -traffic.V_Q, traffic.M_Q, -traffic.M_Q)
    best = np.concatenate([line.reshape(count, -1).argmax(axis=1) for line in lines])
    station = np.tile(np.arange(count), 4)
    return np.array([np.zeros_like(best), station, best // positions, best % positions])


def rate(beam, frame):
    """A job that finds the rating factor, and the section that governs at it."""
    traffic = Traffic(beam, frame)
    count = len(traffic.x)
    unloaded = np.zeros((4, 2 * count), int)
    unloaded[:2] = np.indices((2, count)).reshape(2, -1)
    utilisations, section = yield from assess_states(traffic, unloaded, 0.0)
    if utilisations.max() > 1:
        return traffic.sections.describe(*section) | {"factor": 0.0}
    states = first_guess(traffic)
    utilisations, _ = yield from assess_states(traffic, states, 1.0)
    factor = HIGHEST
    while utilisations is not None and factor > LOWEST:
        worst = states[:, np.argsort(-utilisations)[:8]]
        factor = yield from bisect(traffic, worst, factor)
        left, utilisations = (yield from suspects(traffic, MARGIN * factor)), None
        for first in range(0, left.shape[1], BATCH):
            states = left[:, first : first + BATCH]
            found, _ = yield from assess_states(traffic, states, MARGIN * factor)
            if found.max() > 1:
                factor, utilisations = MARGIN * factor, found
                break
    utilisations, section = yield from assess_states(traffic, worst, factor)
    state = worst[:, [utilisations.argmax()]]
    loads, places, effect, _ = traffic.axles(state)
    return traffic.sections.describe(*section) | {
        "factor": float(factor),
        "axles": places[loads > 0].round(3).tolist(),
        "lane": ("V+", "V-", "M+", "M-", "haunch+", "haunch-")[effect[0]],
        "permanent": ("upper", "lower")[state[0, 0]],
    }
