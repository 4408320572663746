"""Makes one value of several columns for one input: two ends, zones of links, or a repeat."""

from collections.abc import Callable, Sequence

import numpy as np
import polars as pl

from shearcli.beams import Array, Outcome
from shearcli.read.layout.headers import Header, headers_of, option_name
from shearcli.read.values.numbers import cell_code, rounding
from shearcli.shell import option

# The power of each figure of the links that gives their area for a unit of length.
LINK_FIGURES = {"s": -1, "stirrup_diameter": 2, "legs": 1, "stirrups": 1}
SUMMED = ("V_part", "V_permanent", "V_variable", "M_permanent", "M_variable")


class Repeats:
    """Collects the `columns` of one chunk. `links` gives A_sw/s and 1 if plain, for `stirrups`."""

    def __init__(
        self, headers: Sequence[Header], chunk: pl.DataFrame, links: Callable[[Array], Array]
    ) -> None:
        self.headers, self.chunk, self.links = headers, chunk, links
        self.columns: dict[str, Array] = {}

    def add(self, header: Header, values: Array, faults: Outcome) -> None:
        """Takes in the values of one column."""
        name, earlier = header.name, self.columns.get(header.name)
        if earlier is None:
            self.columns[name] = values
            return
        if header.meaning and name in LINK_FIGURES:
            both = self._weaker_links(name, earlier, values)
        elif header.meaning and (header.meaning.at_an_end or name in SUMMED):
            if name.startswith("M_"):  # the other face has other bars
                text = "has another sign than the row's other moment: give a row for each"
                faults.invalid(earlier * values < 0, cell_code(header), text)
            larger = np.where(np.abs(earlier) > np.abs(values), earlier, values)
            total = np.copysign(np.abs(earlier) + np.abs(values), larger)
            both = larger if header.meaning.at_an_end else total
        else:
            both = self._less_rounded(header, earlier, values, faults)
        both = np.where(np.isnan(earlier), values, both)
        self.columns[name] = np.where(np.isnan(values), earlier, both)

    @np.errstate(all="ignore")
    def _weaker_links(self, name: str, earlier: Array, values: Array) -> Array:
        """The weaker of two zones' figures. It keeps their ratio, for the best reading."""
        if name == "stirrups":
            (first, first_plain), (second, plain) = self.links(earlier), self.links(values)
            known = self.columns.get("ribbed_links", np.nan)
            self.columns["ribbed_links"] = np.where((first_plain > 0) | (plain > 0), 0, known)
        else:
            first, second = earlier ** LINK_FIGURES[name], values ** LINK_FIGURES[name]
        ratio = np.nan_to_num(np.minimum(first, second) / np.maximum(first, second), nan=1)
        self.columns["weaker_links"] = self.columns.get("weaker_links", 1) * ratio
        return np.where(second < first, values, earlier)

    def _less_rounded(
        self, header: Header, earlier: Array, values: Array, faults: Outcome
    ) -> Array:
        """Two columns that say the same must agree, and the less rounded one counts."""
        first, gap = headers_of(self.headers, header.name)[0], np.abs(values - earlier)
        differs, finer = gap > 1e-3 * np.abs(values), np.zeros(len(values), dtype=bool)
        if differs.any() and header.unit and first.unit:
            slack = rounding(self.chunk[header.key], header.unit)
            first_slack = rounding(self.chunk[first.key], first.unit)
            rounded = differs & (gap <= np.maximum(slack, first_slack)) & (slack != first_slack)
            differs, finer = differs & ~rounded, rounded & (slack < first_slack)
        text = f"disagrees with column {first.text!r}: correct one"
        if not header.newer:
            text += f", or give {option('ignore', option_name(self.headers, header))}"
        faults.invalid(differs, cell_code(header), text)
        return np.where(finer, values, earlier)
