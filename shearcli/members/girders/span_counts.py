"""Refuses the girders whose `spans` is a count, or is one length beside a count."""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from shearcli.beams import Array, Mask, Note
from shearcli.read.inventory import Batch
from shearcli.read.layout.headers import Header
from shearcli.read.values.cells import quantity_in
from shearcli.read.values.stated_units import stated_units

_SPAN = r"span|weite|luz|luce|port[ée]e|feld|van[oi]|trav[ée]e"
_PLURAL = r"spans|felder|vanos|trav[ée]es|campate"
_COUNT = re.compile(
    rf"(?i)(\b(no|nos|nr|n|nb|num\w*|count|qty|anzahl)|#).*({_PLURAL})|feld(er)?(an)?zahl"
    rf"|({_PLURAL})\W*(no|nr|number)|span\w*\W*(count|qty)|^n_?spans?$"
)
_LABEL = re.compile(r"(?i)\b(no|nr|number|id|name|ref|type|index|ratio)\b|#|^span$|^feld$")
_LENGTH = re.compile(r"(?i)length|l[äa]nge|long|lunghezza|^l\b")
STOCKY = 6  # in depths h: a whole number that gives a shorter span is more likely a count
CLEAR = 0.8  # a clear span is at least this share of its span
_REMEDY = "write the lengths, as 3x16, or one length with its unit, as 16 m"


def _numbers(batch: Batch) -> Iterator[tuple[Header, str, Array]]:
    """Each column that is not read, with its header in plain words and its numbers."""
    for header in (h for h in batch.inventory.headers if not (h.column or h.ignored)):
        words = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", header.text)
        if _COUNT.search(words) or _LENGTH.search(words) or re.search(f"(?i){_SPAN}", words):
            cells = batch.cells[header.key].cast(pl.String)
            read = {t: q[0] for t in cells.drop_nulls().unique() if (q := quantity_in(t))}
            values = cells.replace_strict(read, default=None, return_dtype=pl.Float64)
            yield header, words, values.to_numpy()


def miscounted(batch: Batch) -> Iterator[tuple[Mask, str]]:
    """Some rows, and why their `spans` cannot be taken as it stands. A mere suspicion is a note."""
    beams, texts = batch.beams, batch.text("spans").fill_null("")
    for spans in batch.inventory.headers_of("spans")[:1]:
        assert spans.unit is not None
        size, h = spans.unit.factor, beams["h"]
        single = beams.given("spans") & ~texts.str.contains("[+x×*@]").to_numpy()
        bare = texts.str.contains(r"^\s*[0-9]{1,2}(\.0)?\s*$").to_numpy() & (
            not stated_units(spans.text)
        )
        count = np.where(bare, beams["spans"] / size, np.nan)
        batch.faults.note(Note.SPANS_MAY_COUNT, (count <= STOCKY) & (beams["spans"] < STOCKY * h))
        differs = beams["span"] < CLEAR * count * size
        yield differs & ~beams.given("support"), f"spans may be a count, beside span: {_REMEDY}"
        for header, words, values in _numbers(batch):
            if _COUNT.search(words):
                joined = single & (values > 1) & ~beams.chose("continuous", "no")
                text = f"spans is one length, but {header.text!r} counts several: write it as 3x16"
                yield joined, f"{text}, or give continuous = no"
            elif not _LABEL.search(words):
                units = (stated.unit for stated in stated_units(words))
                stated = [unit.factor for unit in units if unit and unit.dimension == "length"]
                length = values * (stated[0] if stated else size)
                # Of a span, or of the whole bridge if each of so many spans would be a beam.
                each = length if re.search(f"(?i){_SPAN}", words) else length / count
                ratio = length / (count * size)
                other = ((ratio < CLEAR) | (ratio > 1.1)) & (each > STOCKY * h)
                yield other, f"spans may be a count, beside {header.text!r}: {_REMEDY}"
