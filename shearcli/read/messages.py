"""Says why a row was not assessed: file, sheet, row, cell, the value and what to do."""

import numpy as np
import polars as pl

from shearcli.beams import Flag, Outcome
from shearcli.beams.outcome import REFUSALS
from shearcli.read.inventory import Batch
from shearcli.read.layout.headers import Header
from shearcli.read.raw_table import ROW, blank_text, column_letters

LONGEST_SHOWN = 40
NO_COLUMN = " in a new column, or with --map or --set"  # where no column gives the input


def messages(batch: Batch, outcome: Outcome) -> pl.Series:
    """A message for each refused row, and null for the others."""
    refused = outcome.refused
    if not refused.any():
        return blank_text(outcome.size)
    rows, table = np.flatnonzero(refused), batch.inventory.table
    invalid = outcome.where("invalid")[rows]
    parts = []
    flags = sorted(outcome.of_kind(*REFUSALS), key=lambda item: (item[0].code.rjust(20), item[0]))
    for flag, mask in flags:
        # A row with invalid input gets only those faults, not a model's reasons as well.
        applies = mask[rows] if flag.kind == "invalid" else mask[rows] & ~invalid
        parts.append(pl.when(pl.lit(pl.Series(applies))).then(_fault(batch, flag)))
    start = pl.concat_str(pl.lit(f"{table.place}, {table.row_word} "), ROW, pl.lit(": "))
    text = start + pl.concat_str(parts, separator="; ", ignore_nulls=True) + "."
    texts = batch.cells[rows].select(text).to_series()
    return batch.worded(pl.concat([blank_text(1), texts]).gather(refused.cumsum() * refused))


def _fault(batch: Batch, flag: Flag) -> pl.Expr:
    """The words for one fault, after the column and the value that it concerns."""
    inventory = batch.inventory
    if flag.kind != "invalid":
        return pl.lit(flag.text)
    if not flag.code:
        return pl.lit(f"the row {flag.text}")
    if flag.code.startswith("@"):
        headers = [header for header in inventory.headers if header.key == flag.code[1:]]
    else:
        headers = inventory.headers_of(flag.code)
    if not headers:
        hint = "" if inventory.has(flag.code) else NO_COLUMN
        return pl.lit(f"{flag.code} {flag.text}{hint if 'missing' in flag.text else ''}")
    return pl.concat_str(_cell(batch, headers[0]), pl.lit(f" {flag.text}"))


def _cell(batch: Batch, header: Header) -> pl.Expr:
    """Names a cell and its value, as in: column bw (cell C7), value '30'."""
    table, rows = batch.inventory.table, batch.cell_rows(header)
    name = pl.lit(f"{'row' if table.transposed else 'column'} {header.text}")
    if table.has_addresses:
        letters = column_letters(header.index)
        name = pl.concat_str(name, pl.lit(f" (cell {letters}"), rows, pl.lit(")"))
    elif rows != ROW:
        elsewhere = pl.concat_str(name, pl.lit(f" in {table.row_word} "), rows)
        name = pl.when(pl.col(rows) != pl.col(ROW)).then(elsewhere).otherwise(name)
    value = pl.col(header.key).cast(pl.String).str.slice(0, LONGEST_SHOWN)
    return pl.concat_str(name, ", value '" + value + "',", ignore_nulls=True)
