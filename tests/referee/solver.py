"""Forces in a beam. pycba gives the influence lines of the reactions, and statics the rest.

M is positive in sagging, and V has the sign of dM/dx.
"""

import numpy as np
import pycba
from scipy.interpolate import CubicHermiteSpline

HAUNCH_ELEMENTS = 12


class Frame:
    """A beam on rigid supports, with the gross stiffness of each zone."""

    def __init__(self, beam):
        self.beam = beam
        nodes = {0, beam.length, *beam.supports}
        for zone in beam.zones:
            if "h" in zone.cells:
                nodes.update(np.linspace(zone.start, zone.end, HAUNCH_ELEMENTS + 1))
        self.nodes = np.unique(np.round(sorted(nodes), 8))
        # A clamp holds the rotation, which is the second freedom of its node.
        self.holds = [(x, 0) for x in beam.supports] + [(x, 1) for x in beam.clamps]
        freedoms = [2 * int(np.abs(self.nodes - x).argmin()) + turn for x, turn in self.holds]
        restraints = [-1 if i in freedoms else 0 for i in range(2 * len(self.nodes))]
        stiffness = beam.gross((self.nodes[1:] + self.nodes[:-1]) / 2)[2]
        stiffness = list(stiffness / stiffness.min())
        shapes = []
        for freedom in freedoms:
            # Müller-Breslau: a reaction's influence line is the shape when its support moves by 1.
            moved = [1.0 if i == freedom else None for i in range(len(restraints))]
            analysis = pycba.BeamAnalysis(np.diff(self.nodes), stiffness, restraints, [], D=moved)
            analysis.analyze(npts=4)
            shapes.append(analysis.beam_results.D)
        shapes = np.transpose(shapes)
        self.lines = CubicHermiteSpline(self.nodes, shapes[0::2], shapes[1::2])
        self.areas = self.lines.antiderivative()

    def from_reactions(self, x, reactions):
        """V and M from the reactions to the left of x, which run along the last axis."""
        V = M = 0
        for i, (place, turn) in enumerate(self.holds):
            if turn:
                M = M - reactions[..., i] * (x > place)
            else:
                V = V + reactions[..., i] * (x > place)
                M = M + reactions[..., i] * np.maximum(x - place, 0)
        return V, M

    def influence(self, x, place):
        """V and M at x under 1 kN at a place, which may be off the beam. The two broadcast."""
        on = (place >= 0) & (place <= self.beam.length)
        V, M = self.from_reactions(x, self.lines(place) * on[..., None])
        return V - (on & (x > place)), M - on * np.maximum(x - place, 0)

    def forces(self, x, case):
        """V and M under a case."""
        V, M = np.zeros((2, len(x)))
        for place, load in case.points:
            v, m = self.influence(x, np.array([place]))
            V, M = V + load * v, M + load * m
        for start, end, w in case.patches:
            v, m = self.from_reactions(x, self.areas(end) - self.areas(start))
            covered = np.clip(x, start, end) - start
            V = V + w * (v - covered)
            M = M + w * (m - covered * (x - start - covered / 2))
        return V, M

    def secondary(self, x):
        """The secondary V and M of the prestress, by Betti's theorem."""
        beam = self.beam
        if "P" not in beam.cells or len(self.holds) == 2:
            return np.zeros((2, len(x)))
        edges = np.union1d(np.linspace(0, beam.length, 601), self.nodes)
        middles = (edges[1:] + edges[:-1]) / 2
        eccentricity = (beam.value("dp", middles) - beam.gross(middles)[1]) / 1000
        turns = np.diff(self.lines(edges, 1), axis=0)
        return self.from_reactions(x, beam.cells["P"] * eccentricity @ turns)
