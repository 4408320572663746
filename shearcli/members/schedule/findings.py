"""What is found about whole members, apart from any one station."""

from collections.abc import Callable

import numpy as np

from shearcli.beams import Flag, Mask, Outcome, Rows
from shearcli.read.inventory import Batch
from shearcli.read.raw_table import ROW
from shearcli.read.schedule import Schedule


class Findings:
    """The notes and refusals of some members, which are numbered from 0."""

    def __init__(self, schedule: Batch, rows: Rows) -> None:
        """`rows` has the row of the schedule that stands for each member."""
        self.size, self._schedule, self._rows = len(rows), schedule, rows
        self.flags = Outcome(self.size)
        self.messages: dict[int, str] = {}
        # The file, sheet and row of a member that has forces but no row in the schedule.
        self.elsewhere: dict[int, tuple[str, str, int]] = {}

    def _mask(self, members: Rows) -> Mask:
        mask = np.zeros(self.size, dtype=bool)
        mask[members] = True
        return mask

    def note(self, code: str, members: Rows) -> None:
        """Adds a note to these members."""
        self.flags.note(code, self._mask(members))

    def take_in(self, schedule: Schedule, member: Rows, row: Rows) -> None:
        """Passes on what the reader found in each `row` of a `member`."""
        faults = schedule.batch.faults
        bad = np.flatnonzero(faults.refused[row])
        self.quote(member[bad], lambda at: schedule.messages[int(row[bad[at]])])
        for flag, rows in faults.of_kind("note"):
            self.note(flag.code, member[rows[row]])

    def quote(self, members: Rows, message: Callable[[int], str], *, invalid: bool = True) -> None:
        """Refuses these members with a whole message. A member keeps its first refusal.

        `message` is called with a position in `members`.
        """
        new = np.flatnonzero(~self.flags.refused[members])
        distinct, first = np.unique(members[new], return_index=True)
        self.messages |= {
            int(m): message(int(at)) for m, at in zip(distinct, new[first], strict=True)
        }
        self.flags.flag(Flag("invalid" if invalid else "not-applicable", ""), self._mask(distinct))

    def refuse(
        self, members: Rows, reason: str | Callable[[int], str], *, invalid: bool = True
    ) -> None:
        """Refuses these members, with a reason that follows their place in the schedule."""

        def message(at: int) -> str:
            text = reason if isinstance(reason, str) else reason(at)
            row = self._schedule.cells[int(self._rows[members[at]]), ROW]
            return f"{self._schedule.inventory.table.at(row)}: {text}{'.' * (text[-1] not in '.?')}"

        self.quote(members, message, invalid=invalid)
