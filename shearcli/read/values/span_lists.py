"""Lists of spans: those that are too long, and commas, which a decimal comma can look like."""

import re
from collections.abc import Sequence

import polars as pl

from shearcli.read.limits import MAX_SPANS
from shearcli.read.raw_table import RawTable
from shearcli.read.values.cells import decimal_evidence, tidy
from shearcli.read.values.decimal_mark import written

TWO_WAYS = "may be one span or several: write it as 10+12, or give --decimal point or comma"
TOO_MANY = f"has over {MAX_SPANS} spans, the limit for one girder: split it at a joint"
_REPEATS = re.compile(r"\s*([1-9][0-9]*) ?[x×*@]")
_THOUSANDS = r"(?<![0-9.])[0-9]{1,3},[0-9]{3}(?![0-9])"


def mark_beside_spans(table: RawTable, cells: pl.DataFrame, keys: Sequence[str]) -> str | None:
    """The decimal mark that the columns `keys` prove. With none, a file split at ; has a comma."""
    texts = (
        cells.filter(written(table, pl.col(key)))[key].drop_nulls().unique()
        for key in keys
        if cells[key].dtype == pl.String
    )
    marks = {decimal_evidence(text) for column in texts for text in column} & {".", ","}
    if not marks and table.texts is None and not table.comma_separated:
        return ","
    return marks.pop() if len(marks) == 1 else None


def too_many(text: str) -> bool:
    """Whether a sum such as 18+200x20 has more spans than a girder may."""
    repeats = (_REPEATS.match(term) for term in tidy(text).split("+"))
    return sum(float(each[1]) if each else 1 for each in repeats) > MAX_SPANS


def as_a_sum(text: str, mark: str | None) -> str | None:
    """A list of spans with + between them, or any other text as it is. None if it is unclear."""
    if "+" in text:
        return text
    if re.search(r";|, ", text):
        return "+".join(filter(None, re.split(r"\s*;\s*|,\s+", text.strip())))
    if "," not in re.sub(_THOUSANDS, "", text) or mark == ",":
        return text
    return text.replace(",", "+") if mark == "." or "." in text else None
