"""What the rules for a girder's share of the traffic have in common."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from shearcli.beams import Array, Rows
from shearcli.members.decks.across import Lines
from shearcli.members.decks.cross_section import CrossSection
from shearcli.members.decks.lanes import Placing, Roadway
from shearcli.members.runs import highest, ranges, starts

MOST_LANES = 20
LEVER, RIGID = "the lever rule", "the rigid section"


class Worst(NamedTuple):
    """For each row, the placing that loads its girder most; of interior girders, the worst one."""

    share: Array
    girder: Rows  # counted from the edge at which y is least
    centres: Array  # as in Placing
    wheels: Array  # y and η, of the left and the right wheel in each lane
    line: Array  # η at DRAWN places across the deck, for a drawing


DRAWN = np.linspace(-0.5, 0.5, 121)


class Positions(NamedTuple):
    """Some girders of decks that have `number` each, and each one's `row` of the sections."""

    number: int
    row: Rows
    girder: Rows
    spacing: Array
    half: Array
    road: Roadway

    def lever(self) -> Lines:
        """Their influence lines by the lever rule."""
        return Lines.lever(self.number, self.girder, self.spacing, self.half)

    def rigid(self) -> Lines:
        """Those of the rigid section."""
        return Lines.rigid(self.number, self.girder, self.spacing, self.half)


class Across:
    """The girders that some rows stand for: the outer one, or every inner one up to the middle."""

    def __init__(self, deck: CrossSection, rows: Rows, lanes: Array, width: Array) -> None:
        self.size, self.traced = deck.size, deck.beams.traced
        N, S, B, kerb, lanes, width = (
            np.asarray(v) for v in (deck.N, deck.S, deck.B, deck.kerb, lanes, width)
        )
        self.groups = []
        for count in np.unique(N[rows]).astype(int).tolist():
            some = rows[N[rows] == count]
            outer = deck.exterior[some]
            which, girder = ranges(np.where(outer, 0, 1), np.where(outer, 1, (count + 1) // 2))
            row = some[which]
            y = (girder - (count - 1) / 2) * S[row]
            road = Roadway(B[row] / 2 - kerb[row], lanes[row], width[row], y)
            self.groups.append(Positions(count, row, girder, S[row], B[row] / 2, road))

    def worst(
        self, lines: Callable[[Positions], Lines], place: Callable[[Lines, Positions], Placing]
    ) -> Worst:
        """The most that `place` finds on the `lines` of each row's girders; 0 on other rows."""
        most = MOST_LANES * self.traced
        centres, wheels = (
            np.full((self.size, most), np.nan),
            np.full((self.size, 2, 2, most), np.nan),
        )
        line = np.zeros((self.size, len(DRAWN) * self.traced))
        worst = Worst(np.zeros(self.size), np.zeros(self.size, np.intp), centres, wheels, line)
        for group in self.groups:
            placing = place(each := lines(group), group)
            best = highest(placing.share, starts(group.row))
            row = group.row[best]
            worst.share[row], worst.girder[row] = placing.share[best], group.girder[best]
            if self.traced:
                count = placing.centres.shape[1]
                eta = each.at(np.nan_to_num(placing.wheels))
                centres[row, :count] = placing.centres[best]
                wheels[row, ..., :count] = np.stack([placing.wheels, eta], axis=1)[best]
                line[row] = each.at(2 * group.half[:, None] * DRAWN)[best]
        return worst


def footways(deck: CrossSection, across: Across) -> Iterator[Array]:
    """The width of the two footways whose load a girder carries, in mm, by each of two rules."""
    width = np.asarray(deck.footway)

    def place(lines: Lines, group: Positions) -> Placing:
        inner = group.half - width[group.row]
        reach = lines.adverse(-group.half, -inner) + lines.adverse(inner, group.half)
        return Placing(reach, np.empty((len(reach), 0)), np.empty((len(reach), 2, 0)))

    for name, lines in ((LEVER, Positions.lever), (RIGID, Positions.rigid)):
        reach, title = across.worst(lines, place).share, f"∫η over the footways, by {name}"
        yield deck.step(f"b_η,{name.split()[1]}", reach, "mm", title, uses=(deck.footway,))


class Shares(NamedTuple):
    """A girder's shares, a row each. NaN in `lane` stands for `shear` and `bending`."""

    shear: Array
    bending: Array
    lane: Array
    lane_skew: Array
    footway: Array
    placings: dict[str, Worst]  # by what each is, for the sheet
