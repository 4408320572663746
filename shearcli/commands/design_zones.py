"""Divides each member into a few zones, all of whose rows get the same stirrups."""

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Rows
from shearcli.commands.design_detailing import Stirrups
from shearcli.members.runs import ends, starts
from shearcli.members.schedule.zones import cut_places
from shearcli.members.sections.loading import LoadedSections
from shearcli.run.result_columns import quantity

PARTS = 10  # of a member, from which its zones are made up
WORTH_A_ZONE = 1.25  # the least ratio of the largest need in a member to the smallest
_SEVERITY = ("sufficient", "add-stirrups", "not-applicable", "invalid", "no-solution")


class StirrupZones:
    """The zones of some members. Once they are chosen, `zone` is that of each row."""

    def __init__(self, sections: LoadedSections) -> None:
        self.layout, self.member = layout, member = sections.layout, sections.member
        self._edges = cut_places(layout.schedule, layout.extent, PARTS).T
        middle = (layout.pieces.x0 + layout.pieces.x1)[sections.states.sections.piece] / 2
        self._part = (self._edges[member, 1:-1] <= middle[:, None]).sum(axis=1)

    def choose(self, amount: Array) -> Array:
        """Sets the zones, heavy or light, by what each row needs. Returns its zone's amount."""
        need = np.full((len(self._edges), PARTS), np.nan)
        np.fmax.at(need, (self.member, self._part), amount)
        most, least = (reduce.reduce(need, axis=1, keepdims=True) for reduce in (np.fmax, np.fmin))
        heavy = ~(need < (most + least) / 2) | (most < WORTH_A_ZONE * least)
        # One light part is not worth a zone.
        beside = np.pad(heavy, ((0, 0), (1, 1)), constant_values=True)
        heavy |= beside[:, :-2] & beside[:, 2:]
        opens = starts(heavy.ravel()) | (np.arange(heavy.size) % PARTS == 0)
        self._from = self._edges[:, :-1].ravel()[opens]
        self._to = self._edges[:, 1:].ravel()[ends(opens)]
        self.zone: Rows = (np.cumsum(opens) - 1)[self.member * PARTS + self._part]
        return np.where(np.isnan(amount), np.nan, self._over(np.fmax, amount))

    def _over(
        self, reduce: np.ufunc, values: Array, rows: Rows | Mask | slice = slice(None)
    ) -> Array:
        """Reduces the values of these rows in each zone, for every row of it."""
        result, zone = np.full(len(self._from), np.nan), self.zone[rows]
        result[zone] = values[rows]
        reduce.at(result, zone, values[rows])
        return result[self.zone]

    def shared(self, trial: Stirrups, wanted: Mask) -> Stirrups:
        """The stirrups that fit all the `wanted` rows of a zone."""
        diameter, legs = (self._over(np.maximum, values, wanted) for values in trial[:2])
        spacing = self._over(np.minimum, trial.spacing, wanted)
        return Stirrups(diameter, legs, np.where(wanted, spacing, np.nan))

    def all_pass(self, rows: Rows, passes: Mask) -> Mask:
        """Of these rows, those in whose zone every one of them passes."""
        return ~np.isin(self.zone[rows], self.zone[rows[~passes]])

    def summed_up(
        self, columns: list[pl.Series], system: str
    ) -> tuple[Rows, list[pl.Series], list[pl.Series]]:
        """The row that stands for each zone, its columns with the zone's worst, and its ends."""
        table = pl.DataFrame(columns)
        required, shortfall, diameter, legs, spacing = (
            next(name for name in table.columns if name.startswith(start))
            for start in ("Asw_s_required", "Asw_s_shortfall", "diameter", "legs", "spacing")
        )
        severity = table["status"].cast(pl.Enum(_SEVERITY)).to_physical().to_numpy()
        keys = (*(np.nan_to_num(table[n].to_numpy()) for n in ("utilisation", required)), severity)

        def worst_rows() -> Rows:
            order = np.lexsort((*keys, self.zone))
            return np.asarray(order[ends(starts(self.zone[order]))])

        # Neighbours that came out with the same stirrups are one zone.
        rows = worst_rows()
        bars = (table[name].to_numpy()[rows] for name in (diameter, legs, spacing))
        opens = np.logical_or.reduce([starts(v) for v in (self.member[rows], *bars)])
        self._from = self._from[self.zone[rows[opens]]]
        self._to = self._to[self.zone[rows[ends(opens)]]]
        self.zone = (np.cumsum(opens) - 1)[np.searchsorted(self.zone[rows], self.zone)]
        rows, done = worst_rows(), pl.col("message").is_null()
        table = table.with_columns(
            pl.when(done).then(pl.col(required, shortfall).max().over(pl.Series(self.zone)))
        )
        placed = np.where(self.layout.findings.flags.refused[self.member[rows]], np.nan, 1)
        limits = {"from": self._from[self.zone[rows]], "to": self._to[self.zone[rows]]}
        ends_at = [quantity(name, placed * x, "m", system) for name, x in limits.items()]
        return rows, table[rows].get_columns(), ends_at
