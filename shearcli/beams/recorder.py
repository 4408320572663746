"""How a model says what it did: steps, notes, extensions and refusals."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from shearcli.beams import trace
from shearcli.beams.arrays import Array, Mask
from shearcli.beams.basis import Basis
from shearcli.beams.columns import COLUMNS
from shearcli.beams.outcome import Flag, Outcome
from shearcli.beams.table import INTERNAL_UNIT, Beams
from shearcli.beams.vocabulary.symbols import Symbol


class Recorder:
    """Rows of beams, with the `Outcome` in which a model records its steps and notes."""

    def __init__(self, beams: Beams, basis: Basis, outcome: Outcome | None = None) -> None:
        self.beams = beams
        self.basis = basis
        self.size = beams.size
        self.outcome = outcome or Outcome(beams.size)

    def step(
        self,
        symbol: str,
        value: Array,
        unit: str = "",
        title: str = "",
        source: str = "",
        *,
        uses: Sequence[Array] | None = None,
    ) -> Array:
        """Names a value, in N and mm, and returns it for use in further formulas.

        The sheet shows the step if the result depends on it. A `Symbol` brings its unit and title.
        `uses` marks a value found by iteration, and lists the steps that it was found from.
        """
        if self.basis.detail:
            self.outcome.values[symbol] = trace.plain(value)
        if self.beams.traced:
            if isinstance(symbol, Symbol) and not title:
                unit, title = INTERNAL_UNIT.get(symbol.unit, symbol.unit), symbol.meaning
            return trace.named(value, trace.Label(symbol, unit, title, source), uses)
        return value

    def report(self, symbol: str, value: Array) -> None:
        """Keeps a value as a result, and on the sheet, though V_Rd may not depend on it."""
        self.outcome.values[symbol] = trace.plain(value)
        if self.beams.traced and not np.isnan(self.outcome.values[symbol][0]):
            self.outcome.roots.append(trace.node_of(value))

    @property
    def explaining(self) -> bool:
        """Whether --detail or a sheet is wanted, and so also the values that V_Rd does not need."""
        return self.basis.detail or self.beams.traced

    def share(self, action: str, value: Array, title: str, source: str = "") -> None:
        """Records the shear that one action carries: `Symbol.V_chord`, or "chord" for short."""
        if self.explaining:
            symbol = action if isinstance(action, Symbol) else f"V_{action}"
            self.report(symbol, self.step(symbol, value, "N", title, source))

    def constant(self, symbol: str, value: float, unit: str, title: str, source: str) -> Array:
        """The same number for every row, which the sheet's formulas show by its symbol."""
        values = self.beams.full(value)
        if self.beams.traced:
            return trace.given(values, trace.Label(symbol, unit, title, source))
        return values

    def worked_out(self, name: str, label: trace.Label) -> Array:
        """A column that no cell gives, which the sheet lists with the source in `label`."""
        values = self.beams.columns[name]
        return trace.given(values, label) if self.beams.traced else values

    def default(self, name: str, value: float, note: str = "") -> Array:
        """An input column with `value`, in N and mm, in its blanks, and `note` on those rows."""
        column = COLUMNS[name]
        if note:
            self.note(note, ~self.beams.given(name))
        unit = INTERNAL_UNIT.get(column.si, column.si)
        return self.beams.get(
            name, lambda: self.constant(column.symbol, value, unit, column.help, "default")
        )

    def note(self, code: str, rows: Mask | bool = True, why: str = "") -> None:
        """Attaches the note `code` to these rows; `why` adds a few words of detail."""
        self.outcome.note(code, rows, why)

    def extend(self, name: str, rows: Mask | bool = True) -> None:
        """Records that these rows use the named extension of the model, such as fatigue."""
        self.outcome.flag(Flag("extension", name), rows)

    def refuse(self, rows: Mask | bool, reason: str, code: str = "") -> None:
        """Marks rows as outside the model's scope."""
        self.outcome.refuse(rows, reason, code)

    def require(self, *names: str, rows: Mask | bool = True, why: str = "") -> None:
        """Marks rows as invalid where they give none of these columns."""
        remedy = f"give {' or '.join(names)}" + (f" ({why})" if why else "")
        self.outcome.invalid(~self.beams.given(*names) & rows, names[0], f"is missing: {remedy}")

    def _factor(self, symbol: str, value: float, what: str) -> Array:
        return self.constant(symbol, value, "", f"Partial factor for {what}", "basis")

    @cached_property
    def gamma_v(self) -> Array:
        """Partial factor γ_v on the concrete's share of the shear resistance."""
        return self._factor("γ_v", self.basis.gamma_v, "the concrete's share of shear")

    @cached_property
    def gamma_c(self) -> Array:
        """Partial factor γ_c on the strength of concrete."""
        return self._factor("γ_c", self.basis.gamma_c, "concrete")

    @cached_property
    def gamma_s(self) -> Array:
        """Partial factor γ_s on the strength of bars, stirrups and tendons of steel."""
        return self._factor("γ_s", self.basis.gamma_s, "steel")

    @cached_property
    def gamma_frp(self) -> Array:
        """Partial factor γ_frp on the strength of fibre-reinforced polymer."""
        return self._factor("γ_frp", self.basis.gamma_frp, "FRP")
