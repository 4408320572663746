"""A grillage of a right, simply supported T-beam deck, and its girders' shares of Load Model 1.

Units are m and kN; x runs along the span and y across it, from the deck's centre. The girders are
elastic beams without shear strain, on rigid bearings. Strips of slab join them at every station,
and a load enters through its strip's fixed-end forces and moments. The slab hands no load along
the span to a cross-beam, which errs towards more shear in the girders.

A wheel is spread across the deck over its 0.4 m and down to the slab's mid-depth, without
surfacing. It is a point along the span, so that the whole of an axle lies inside a section.
"""

from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

EFFECTS = ("shear", "support", "moment")
AXLES = (300.0, 200.0, 100.0)
WHEELBASE, TRACK, CONTACT = 1.2, 2.0, 0.4
HEAVY, LIGHT = 9.0, 2.5  # kN/m² on lane 1, and on the rest
SHEAR_MODULUS = 1 / 2.4  # over Young's, which cancels
CRACKED = 0.1  # what is left of every member's stiffness in torsion
STEP = 0.025  # across the deck


@dataclass(frozen=True)
class Deck:
    """Equal girders under a centred roadway. Cross-beams are 0.3 m wide and 0.8 h deep."""

    span: float
    girders: int
    spacing: float
    deck_width: float
    roadway: float
    bw: float
    h: float
    hf: float
    cracked: bool = False
    cross_beam: bool = False  # at mid-span
    end_beams: bool = True  # usual in a deck cast in place

    @property
    def lines(self) -> np.ndarray:
        """The y of each girder."""
        return self.spacing * (np.arange(self.girders) - (self.girders - 1) / 2)

    @property
    def overhang(self) -> float:
        """From the outer girder's centre to the edge."""
        return (self.deck_width - (self.girders - 1) * self.spacing) / 2

    def section(self, effect: str) -> float:
        """The x at which an effect is taken."""
        return {"shear": 0.85 * self.h, "support": 0.0, "moment": self.span / 2}[effect]


class Share(NamedTuple):
    """A girder's force over a line girder's, with the lanes placed anew for each field."""

    tandem: float  # over one tandem of 2 x 300 kN
    uniform: float  # over 27 kN/m
    total: float  # both in the same lanes, over the sum of those two


def random_deck(rng: np.random.Generator) -> Deck:
    """A realistic T-beam deck with end cross-beams, and room for at least one lane."""
    while True:
        girders, spacing = int(rng.integers(3, 11)), rng.uniform(1, 3.5)
        width = (girders - 1) * spacing + 2 * min(rng.uniform(0.3, 0.6) * spacing, 1.8)
        roadway = width - 2 * rng.uniform(0.3, 0.9)
        if roadway >= 3:
            break
    span = rng.uniform(8, 35)
    h = max(span / rng.uniform(12, 18), 0.6)
    bw = min(rng.uniform(0.3, 0.6), 0.4 * spacing)
    hf = 0.12 + 0.03 * spacing + rng.uniform(0, 0.05)
    cracked, cross_beam = (bool(coin) for coin in rng.integers(2, size=2))
    return Deck(span, girders, spacing, width, roadway, bw, h, hf, cracked, cross_beam)


def _inertia(bw: float, h: float, b: float, hf: float) -> float:
    """The second moment of a T's area."""
    area = bw * h + (b - bw) * hf
    first = (bw * h**2 + (b - bw) * hf**2) / 2
    return (bw * h**3 + (b - bw) * hf**3) / 3 - first**2 / area


def _torsion_constant(a: float, b: float) -> float:
    """Saint-Venant's constant of a rectangle."""
    thin, wide = sorted((a, b))
    return wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))


def _bending(length: np.ndarray) -> np.ndarray:
    """Stiffness matrices for EI = 1, on the deflection and slope of each end."""
    unit = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    power = np.array([0, 1, 0, 1])
    return unit * length[..., None, None] ** (power[:, None] + power - 3.0)


def _stations(deck: Deck, fineness: int) -> np.ndarray:
    """Nodes at each section, and closest beside them, where the surfaces have a step or a kink."""
    control, middle = deck.section("shear"), deck.section("moment")
    ends = [(0, control, 8), (control, middle, 32), (middle, deck.span, 24)]
    parts = [
        a + (b - a) * (1 - np.cos(np.linspace(0, np.pi, n * fineness + 1)[:-1])) / 2
        for a, b, n in ends
    ]
    return np.concatenate([*parts, [deck.span]])


class Grillage:
    """The deck's stiffness, factorised once. Each node has w, dw/dx and dw/dy.

    `fineness` multiplies the number of stations. `torsion` and `cross_beam` scale the stiffness in
    torsion and that of the cross-beam at mid-span, to reach the limits that have closed forms.
    """

    def __init__(self, deck: Deck, fineness: int = 1, torsion: float = 1, cross_beam: float = 1):
        self.deck, self.x = deck, _stations(deck, fineness)
        self.dofs = np.arange(self.x.size * deck.girders * 3).reshape(self.x.size, -1, 3)
        shear_modulus = SHEAR_MODULUS * torsion * (CRACKED if deck.cracked else 1)
        dx = np.diff(self.x)[:, None]

        outstands = np.full((deck.girders, 2), (deck.spacing - deck.bw) / 2)
        outstands[[0, -1], [0, 1]] = max(deck.overhang - deck.bw / 2, 0)
        # Shear lag, as in EN 1992-1-1.
        lag = np.minimum(0.2 * outstands + 0.1 * deck.span, 0.2 * deck.span)
        flange = deck.bw + np.minimum(outstands, lag).sum(axis=1)
        self.along = _inertia(deck.bw, deck.h, flange, deck.hf)[:, None, None] * _bending(dx)
        # A slab's torsion is shared by the two directions, hence 1/6 and not 1/3.
        j_along = (deck.bw + outstands.sum(axis=1)) * deck.hf**3 / 6
        j_along += _torsion_constant(deck.bw, deck.h - deck.hf)

        strip = (np.vstack([dx, [0]]) + np.vstack([[0], dx])) / 2
        i_across, j_across = strip * deck.hf**3 / 12, strip * deck.hf**3 / 6
        beams = {0: 1, -1: 1} if deck.end_beams else {}
        if deck.cross_beam:
            beams[self._node("moment")] = cross_beam
        for node, scale in beams.items():
            i_across[node] += scale * _inertia(0.3, 0.8 * deck.h, 0.3 + deck.spacing / 5, deck.hf)
            j_across[node] += _torsion_constant(0.3, 0.8 * deck.h - deck.hf)

        d, twist = self.dofs, shear_modulus * np.array([[1, -1], [-1, 1]])
        across = i_across[..., None, None] * _bending(np.array(deck.spacing))
        members = [
            (d[:-1, :, :2], d[1:, :, :2], self.along),
            (d[:-1, :, 2:], d[1:, :, 2:], (j_along / dx)[..., None, None] * twist),
            (d[:, :-1, ::2], d[:, 1:, ::2], across),
            (d[:, :-1, 1:2], d[:, 1:, 1:2], (j_across / deck.spacing)[..., None, None] * twist),
        ]
        entries = []
        for start, end, matrices in members:
            both = np.concatenate([start, end], axis=-1)
            spread = np.broadcast_arrays(matrices, both[..., None], both[..., None, :])
            entries.append([part.ravel() for part in spread])
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        self.free = np.setdiff1d(d, d[[0, -1], :, 0])
        stiffness = coo_array((values, (rows, columns))).tocsc()
        self.factors = splu(stiffness[self.free][:, self.free])

    def _node(self, effect: str) -> int:
        return int(np.abs(self.x - self.deck.section(effect)).argmin())

    def _strip(self, y: np.ndarray) -> np.ndarray:
        """The forces and moments that a unit load at each y puts on the girders, were they held."""
        lines, s = self.deck.lines, self.deck.spacing
        within = np.clip(y, lines[0], lines[-1])
        bay = np.minimum(((within - lines[0]) / s).astype(int), lines.size - 2)
        t, each = (within - lines[bay]) / s, np.arange(y.size)
        loads = np.zeros((lines.size, 3, y.size))
        loads[bay, 0, each] = (1 - t) ** 2 * (1 + 2 * t)
        loads[bay + 1, 0, each] = t**2 * (3 - 2 * t)
        loads[bay, 2, each] = s * t * (1 - t) ** 2 + np.minimum(y - within, 0)
        loads[bay + 1, 2, each] = -s * t**2 * (1 - t) + np.maximum(y - within, 0)
        return loads.reshape(-1, y.size)

    def surface(self, effect: str, girder: int, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Stations x, and the girder's force under a unit load at each (x, y).

        In shear the section comes twice, a nanometre apart: just outside, then just inside.
        """
        node = self._node(effect)
        # A strip stands for slab on both sides of its node, so take the mean of both members.
        sides = [(node, 0), (node - 1, 1)] if node else [(node, 0)]
        force = np.zeros(self.dofs.size)
        for member, end in sides:
            matrix = self.along[member, girder]
            row = (1 - 2 * end) * matrix[1 + 2 * end] if effect == "moment" else -matrix[0]
            force[self.dofs[member : member + 2, girder, :2].ravel()] += row / len(sides)
        # By reciprocity, one solution gives the force for a load on every degree of freedom.
        nodal = np.zeros(self.dofs.size)
        nodal[self.free] = self.factors.solve(force[self.free])
        nodal, x = nodal.reshape(self.dofs.shape), self.x
        if effect != "moment":
            nodal = np.insert(nodal, node, nodal[node], axis=0)
            x = np.insert(x, node, x[node] - 1e-9)
            nodal[node + 1, girder, 0] += 1 / len(sides)
            nodal[node, girder, 0] += 1 / len(sides) - 1
        return x, nodal.reshape(x.size, -1) @ self._strip(y)


def line_girder(deck: Deck, effect: str) -> tuple[float, float]:
    """The force from one tandem of 2 x 300 kN, and from 27 kN/m where it is adverse."""
    span, rest = deck.span, deck.span - deck.section(effect)
    if effect == "moment":
        return 300 * (span - WHEELBASE) / 2, 27 * span**2 / 8
    return 300 * (2 * rest - WHEELBASE) / span, 27 * rest**2 / (2 * span)


def _at(x: np.ndarray, values: np.ndarray, where: np.ndarray) -> np.ndarray:
    """Rows of values, interpolated along the first axis."""
    i = np.clip(np.searchsorted(x, where, side="right") - 1, 0, x.size - 2)
    t = ((where - x[i]) / (x[i + 1] - x[i]))[:, None]
    return (1 - t) * values[i] + t * values[i + 1]


def _band(y: np.ndarray, values: np.ndarray, centres: np.ndarray, width: float) -> np.ndarray:
    """The integral of each column of values over a band about each centre."""
    areas = np.diff(y)[:, None] * (values[1:] + values[:-1]) / 2
    running = np.vstack([np.zeros(values.shape[1]), areas.cumsum(axis=0)])
    return _at(y, running, centres + width / 2) - _at(y, running, centres - width / 2)


def _best_lanes(centres: np.ndarray, width: float, gains: list[np.ndarray]) -> float:
    """The largest sum of each lane's gain at its centre, in any order and with any gaps."""
    clear = np.searchsorted(centres, centres - width + 1e-9, side="right") - 1
    best = 0.0
    for first, *others in permutations(gains):
        so_far = np.maximum.accumulate(first)
        for gain in others:
            so_far = np.maximum.accumulate(gain + np.where(clear < 0, -np.inf, so_far[clear]))
        best = max(best, float(so_far[-1]))
    return best


def girder_share(grillage: Grillage, effect: str, girder: int, staggered: bool = False) -> Share:
    """One girder's share, with the lanes placed and numbered for the most."""
    deck = grillage.deck
    road, section = deck.roadway, deck.section(effect)
    count, width = (1, 3) if road < 5.4 else (2, road / 2) if road < 6 else (int(road / 3), 3)
    # Stepping in from both kerbs lets the lanes pack exactly against either.
    inwards = (road - width) / 2 - np.arange(0, road - width + 1e-9, STEP)
    centres = np.union1d(inwards, -inwards)
    y = np.linspace(-deck.deck_width / 2, deck.deck_width / 2, int(deck.deck_width / STEP))
    x, surface = grillage.surface(effect, girder, y)

    starts = section - np.linspace(0, WHEELBASE, 5) if effect == "moment" else np.array([section])
    if staggered:
        starts = np.union1d(starts, x[(x >= 0) & (x <= deck.span - WHEELBASE)])
    axles = (_at(x, surface, starts) + _at(x, surface, starts + WHEELBASE)).T
    patch = CONTACT + deck.hf
    wheels = sum(_band(y, axles, centres + side * TRACK / 2, patch) for side in (-1, 1))
    # A tandem that relieves the girder is left off.
    tandem = np.maximum(wheels.max(axis=1), 0) / (2 * patch)
    tandems = [axle * tandem for axle in AXLES[:count]]

    adverse = np.trapezoid(np.maximum(surface, 0), x, axis=0)[:, None]
    everywhere = LIGHT * _band(y, adverse, np.zeros(1), road).item()
    lane_1 = (HEAVY - LIGHT) * _band(y, adverse, centres, width)[:, 0]
    together = _best_lanes(centres, width, [tandems[0] + lane_1, *tandems[1:]])
    of_tandem, of_uniform = line_girder(deck, effect)
    return Share(
        _best_lanes(centres, width, tandems) / of_tandem,
        (everywhere + float(lane_1.max())) / of_uniform,
        (everywhere + together) / (of_tandem + of_uniform),
    )


def shares(deck: Deck, fineness: int = 1, staggered: bool = False) -> dict[tuple[str, str], Share]:
    """The shares by ("exterior" or "interior", effect); each interior figure is the worst one.

    The effects are "shear" at 0.85 h and at the "support", with the first axles just inside the
    section, and the "moment" at mid-span, with the tandems astride it. If `staggered`, each tandem
    stands wherever along its lane it is worst, as EN 1991-2 allows.
    """
    grillage, found = Grillage(deck, fineness), {}
    for effect in EFFECTS:
        half = range((deck.girders + 1) // 2)
        outer, *inner = (girder_share(grillage, effect, girder, staggered) for girder in half)
        found["exterior", effect] = outer
        found["interior", effect] = Share(*map(max, zip(*inner, strict=True)))
    return found
