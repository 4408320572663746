"""The forces that the permanent load causes at the stations of some girders."""

from itertools import pairwise

import numpy as np

from shearcli.members.girders.moving import Girder
from shearcli.members.girders.stations import GirderStations
from shearcli.members.runs import starts


class Permanent:
    """The unfactored permanent forces. Each is V and M, with a column for each station."""

    def __init__(self, s: GirderStations) -> None:
        layout, pieces, first = s.girders, s.girders.pieces, np.flatnonzero(starts(s.member))
        span, numbers = s.span - layout.first_span[s.member], s.member[first]
        slices = (slice(*ends) for ends in pairwise([*first, len(s.x)]))
        self.girders = [
            Girder(layout.lines[number], rows, s.x[rows], span[rows])
            for number, rows in zip(numbers, slices, strict=True)
        ]
        self.g, self.surfacing, self.secondary = np.zeros((3, 2, len(s.x)))
        self.over_pier = np.zeros(len(s.x), dtype=bool)
        counts = [len(girder.points) for girder in self.girders]
        x = np.concatenate([girder.points for girder in self.girders])
        piece = pieces.index(np.repeat(numbers, counts), x)
        loads = [
            np.nan_to_num(pieces.start[name][piece])
            + pieces.slope(name)[piece] * (x - pieces.x0[piece])
            for name in ("g", "g_surfacing", "g_late")
        ]
        each = np.split(np.array(loads), np.cumsum(counts)[:-1], axis=1)
        for number, girder, (g, surfacing, late) in zip(numbers, self.girders, each, strict=True):
            rows, lengths, lines = girder.rows, girder.lengths, girder.lines
            self.surfacing[:, rows] = lines @ (surfacing * lengths)
            self.over_pier[rows] = lines[1] @ lengths < -1e-6 * girder.edges[-1] ** 2
            if layout.made_continuous[number]:
                self.g[:, rows], g = lines @ (late * lengths), g - late
                lines = girder.line.lines(girder.x, girder.span, girder.points, simple=True)
            self.g[:, rows] += lines @ (g * lengths)
            if (primary := layout.primary.get(int(number))) is not None:
                self.secondary[:, rows] = girder.line.secondary(girder.x, girder.span, primary)
        if s.sections.beams.any("permanent_skew"):
            skew = s.sections.beams.get("permanent_skew", 1)[: len(s.x)]
            self.g[0] *= skew
            self.surfacing[0] *= skew
