"""A girder's share of Load Model 1 of EN 1991-2, by placing its lanes across the deck."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial, reduce

import numpy as np

from shearcli.beams import Array, Note
from shearcli.members.decks.aashto import AashtoDeck
from shearcli.members.decks.across import HARMONICS, Lines, harmonics_of_shear
from shearcli.members.decks.lanes import Placing, with_uniform_load, with_vehicles
from shearcli.members.decks.shares import LEVER, RIGID, Positions, Shares, Worst

SOURCE = "EN 1991-2, 4.3.2"
LANE, TRACK, WHEELBASE = 3000, 2000, 1200  # mm
TANDEMS, UNIFORM = (300, 200, 100), (9, 2.5, 2.5, 2.5)  # kN an axle, and kN/m², by lane
STIFFER = (4, 16, 64, 1e9)  # than the slab alone, for cross-beams whose size is not known
ELASTIC = "the slab on girders that bend"
Place = Callable[[Lines, Positions], Placing]
Rule = Callable[[Positions], Lines]


def _adjusted(loads: Sequence[float], alphas: Sequence[float]) -> list[float]:
    return [load * alphas[min(at, len(alphas) - 1)] for at, load in enumerate(loads)]


class EurocodeDeck(AashtoDeck):
    """Girders at the middle of a span. The Eurocode has no rule for skew, and takes AASHTO's."""

    @cached_property
    def lanes(self) -> Array:
        """The number of notional lanes."""
        w = self.beams["roadway"]
        lanes = np.where(w < 5400, 1, np.maximum(np.floor(w / LANE), 2))
        return self.step("n_l", lanes, "", "Number of lanes", "EN 1991-2, Table 4.1")

    @cached_property
    def lane_width(self) -> Array:
        """The width of a lane in mm."""
        width = np.minimum(self.beams["roadway"] / self.lanes, LANE)
        return self.step("w_l", width, "mm", "Width of a lane", "EN 1991-2, Table 4.1")

    @cached_property
    def edge(self) -> Array:
        """The width of slab that carries an edge's barrier, in mm: that of a lane."""
        return self.lane_width + self.kerb

    @cached_property
    def slab_stiffness(self) -> Array:
        """The stiffness of the slab across the deck, over that of the girders along it."""
        top, L = self.beams["hf"], self.beams["deck_span"]
        inertia = self.step("I_c", self.with_slab(self.S).I, "mm⁴", "Second moment with the slab")
        ratio = top**3 * L**4 / (12 * np.pi**4 * inertia * self.S**3)
        return self.step("β_s", ratio, "", "Stiffness of the slab over the girders'")

    def _bending(self, group: Positions, stiffer: float = 1) -> Lines:
        slab = np.asarray(self.slab_stiffness)[group.row] * stiffer
        first = np.outer(np.ones(len(slab)), HARMONICS == 1)
        return Lines.elastic(group.number, group.girder, group.spacing, group.half, slab, first)

    def _shear(self, group: Positions) -> Lines:
        """At 0.85 h from a support. Twist holds a middle girder of three as if none could sink."""
        h, L, slab = (
            np.asarray(v)[group.row] for v in (self.h, self.beams["deck_span"], self.slab_stiffness)
        )
        section = np.minimum(0.85 * h / L, 0.25)
        parts = harmonics_of_shear(
            section, np.column_stack([section, np.minimum(section + WHEELBASE / L, 1)])
        )
        slab = slab * ((group.number != 3) | (group.girder == 0))
        return Lines.elastic(group.number, group.girder, group.spacing, group.half, slab, parts)

    def _cross_beam(self, group: Positions, stiffer: float, moment: Array) -> Lines:
        """A cross-beam at mid-span evens out the girders with a point load.

        Its moment is `moment` times that of the load that it takes from them. A deck that has no
        cross-beam keeps the lever rule here.
        """
        factor = np.where(self.beams.chose("diaphragms", "no"), 0, moment)[group.row]
        return self._bending(group, stiffer).beyond(group.lever(), factor)

    def _most(
        self, symbol: str, title: str, place: Place, moment: Array, *more: Rule
    ) -> tuple[Array, dict[str, Worst]]:
        """The largest share by the lever rule, the rigid section and the elastic deck."""
        across = self._across(~self.is_slab)
        tied = (partial(self._cross_beam, stiffer=n, moment=moment) for n in STIFFER)
        rules: list[Rule] = [self._bending, *tied, *more]
        elastic = [across.worst(rule, place) for rule in rules]
        worst = {
            LEVER: across.worst(Positions.lever, place),
            RIGID: across.worst(Positions.rigid, place),
        }
        worst[ELASTIC] = max(elastic, key=lambda each: float(each.share[0]))._replace(
            share=np.max([each.share for each in elastic], axis=0)
        )
        uses = (self.S, self.overhang, self.kerb, self.lane_width)
        steps = [
            self.step(
                f"{symbol},{rule.split()[1]}",
                each.share,
                "",
                f"{title}, by {rule}",
                SOURCE,
                uses=(*uses, *[self.slab_stiffness] * (rule == ELASTIC)),
            )
            for rule, each in worst.items()
        ]
        return reduce(np.maximum, steps), worst

    def shares(self) -> Shares:
        """The shares of the tandem and of the lane load, with their notes."""
        axles = [Q / TANDEMS[0] for Q in _adjusted(TANDEMS, self.traffic.alpha_Q)]
        loads = [q / UNIFORM[0] / LANE for q in _adjusted(UNIFORM, self.traffic.alpha_q)]

        L = np.maximum(np.asarray(self.beams["deck_span"]), 4 * WHEELBASE)

        def tandems(lines: Lines, group: Positions) -> Placing:
            clear = (group.road.width - TRACK) / 2
            return with_vehicles(lines, group.road, TRACK, clear, [sorted(axles, reverse=True)])

        def uniform(lines: Lines, group: Positions) -> Placing:
            return with_uniform_load(lines, group.road, loads)

        tandem, of_tandems = self._most(
            "η_Q", "Σ α_Q Q η/300 kN", tandems, L / (L - WHEELBASE), self._shear
        )
        lane, of_lanes = self._most(
            "η_q", "∫ α_q q η dy/27 kN/m", uniform, np.full(self.size, 1.25)
        )
        tandem = np.where(self.is_slab, max(axles) * self.bw / self.lane_width, tandem)
        tandem = self.step("η_Q", tandem, "", "Share of the tandem", SOURCE)
        lane = np.where(self.is_slab, max(loads) * self.bw, lane)
        placings = {f"Tandems, by {rule}": worst for rule, worst in of_tandems.items()}
        placings |= {f"Uniform load, by {rule}": worst for rule, worst in of_lanes.items()}
        skewed = np.asarray(self.skew) > 1
        self.note(Note.SKEW_BORROWED, skewed & ~self.is_slab)
        lane_skew = np.where(skewed, self.skew, np.nan)
        return Shares(tandem * self.skew, tandem, lane, lane_skew, self.footway_reach(), placings)
