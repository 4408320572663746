"""The user's own columns: carried through to the results, and used to group them."""

from collections.abc import Callable, Sequence

import polars as pl

from shearcli.beams import Column
from shearcli.errors import InputError, suggest
from shearcli.read.inventory import Batch
from shearcli.read.layout.spellings import header_key, spellings
from shearcli.read.raw_table import blank_text
from shearcli.run.inputs import Inputs

GROUPS = ("model", "extensions", "status", "governing", "notes")
RESERVED = ("file", "status", "governing", "utilisation", "notes", "extensions", "message")


def carried_columns(inputs: Inputs, batch: Batch, taken: Sequence[str]) -> list[pl.Series]:
    """The unknown columns of all inputs, and the --group-by column, as text."""
    carried, columns = batch.inventory.carried, []
    for name in inputs.carried:
        cells = batch.cells[carried[name].key] if name in carried else blank_text(batch.beams.size)
        columns.append(cells.cast(pl.String).alias(name))
    grouped = _read_group(inputs)
    if grouped and grouped.name not in taken and _carried_group(inputs) is None:
        columns.append(batch.text(grouped.name))
    used = {name.casefold() for name in (*taken, *RESERVED)}
    for index, cells in enumerate(columns):
        name = cells.name
        while name.casefold() in used or (name != cells.name and name in inputs.carried):
            name = f"input_{name}"
        columns[index] = cells.alias(name)
    return columns


def _read_group(inputs: Inputs) -> Column | None:
    """The input column that --group-by names, by the user's own header or by ours."""
    key = header_key(inputs.options.group_by or "")
    headers = (h for table in inputs.described for h in table.headers if h.column and key)
    columns = (h.column for h in headers if key in map(header_key, (h.text, h.text.split("[")[0])))
    return next(columns, None) or spellings().get(key)


def _carried_group(inputs: Inputs) -> str | None:
    wanted = inputs.options.group_by or ""
    near = (name for name in inputs.carried if header_key(name) == header_key(wanted))
    return wanted if wanted in inputs.carried else next(near, None)


def grouping(
    inputs: Inputs, *, results: bool = True
) -> Callable[[Batch, pl.DataFrame], pl.Series] | None:
    """What gives the --group-by value of each row, from its cells or its results."""
    wanted = inputs.options.group_by
    if wanted is None:
        return None
    key, carried = header_key(wanted), _carried_group(inputs)
    column = _read_group(inputs)
    ours = [*(GROUPS if results else ()), "file", *["sheet"] * inputs.options.all_sheets]
    if carried is None and key not in ours and not (column and inputs.has(column.name)):
        hint = suggest(wanted, [*(h.text for i in inputs.described for h in i.headers), *ours])
        raise InputError(f"--group-by {wanted!r}: no input has that column.{hint}")

    def values(batch: Batch, table: pl.DataFrame) -> pl.Series:
        size = batch.beams.size
        if carried is not None:
            header = batch.inventory.carried.get(carried)
            cells = batch.cells[header.key] if header else blank_text(size)
        elif key in ("file", "sheet"):
            cells = blank_text(size).fill_null(getattr(batch.inventory.table, key))
        else:
            cells = table[key] if key in ours else batch.text(column.name if column else "")
        cells = cells.cast(pl.String).str.strip_chars().replace("", None)
        return cells.fill_null("(blank)").alias("group")

    return values
