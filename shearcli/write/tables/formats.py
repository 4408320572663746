"""Writes a stream of result chunks in a machine format."""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import BinaryIO

import polars as pl

from shearcli.errors import InputError
from shearcli.write import text

Frames = Iterable[pl.DataFrame]
Extras = Callable[[], Mapping[str, pl.DataFrame]]  # further tables, known once the rows are done

EXTENSIONS = {
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".parquet": "parquet",
    ".md": "markdown",
    ".markdown": "markdown",
    ".txt": "table",
    ".html": "html",
    ".htm": "html",
    ".docx": "docx",
    ".pdf": "pdf",
}
TABULAR = ("table", "csv", "csv-excel", "xlsx", "json", "jsonl", "parquet", "markdown")
# Columns that the product fills from its own words; all other text is checked for formulas.
_OWN_TEXT = {"model", "extensions", "status", "governing", "notes"}
_FORMULA = r"^(?:[\t\r]|\s*[=+@-])"
_CONTROL = re.compile(rb"[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]")
_HARMLESS = r"^(?:[+-]?[0-9]*[.,]?[0-9]+(?:[eE][+-]?[0-9]+)?|-)$"


def choose_format(
    path: str | None, stated: str | None, default: str, allowed: Iterable[str] = TABULAR
) -> str:
    """The format that --format states, else that of the file's extension, else `default`."""
    allowed = list(allowed)
    by_name = EXTENSIONS.get(Path(path).suffix.casefold()) if path else None
    if stated is None and path not in (None, "-") and by_name not in allowed:
        known = ", ".join(ending for ending, name in EXTENSIONS.items() if name in allowed)
        if by_name in ("html", "docx", "pdf") and "csv" in allowed:
            raise InputError(f"{path} is a document: use `shear report`, or end it in {known}.")
        if by_name in ("csv", "xlsx", "json", "jsonl", "parquet") and "pdf" in allowed:
            raise InputError(f"{path} is a table: use `shear assess`, or end it in {known}.")
        raise InputError(f"Cannot tell the format of {path}: end it in {known}, or give --format.")
    chosen = "markdown" if stated == "md" else stated or by_name or default
    if chosen not in allowed:
        raise InputError(f"--format {chosen} is not for this command: give {', '.join(allowed)}.")
    if by_name not in (None, chosen) and {by_name, chosen} & {"docx", "pdf"}:
        raise InputError(f"{path} is not the name of a {chosen} file: leave out --format.")
    return chosen


def write_tables(
    file: BinaryIO, kind: str, frames: Frames, extras: Extras = dict, name: str = "Results"
) -> bool:
    """Writes the chunks of a table. A workbook and Markdown also take the `extras`.

    Returns whether Excel would garble it, as it does any CSV beyond ASCII that is not marked UTF-8.
    """
    if kind in ("csv", "csv-excel"):
        only_ascii = _csv(file, frames, codecs.BOM_UTF8 if kind == "csv-excel" else b"")
        return kind == "csv" and not only_ascii
    if kind == "xlsx":
        from shearcli.write.tables.xlsx import write_workbook

        write_workbook(file, name, frames, extras)
    elif kind == "parquet":
        from shearcli.write.tables.parquet import write_parquet

        write_parquet(file, frames)
    elif kind == "markdown":
        _markdown(file, frames)
        for title, table in extras().items():
            file.write(f"\n## {title}\n\n".encode())
            _markdown(file, [table])
    else:
        {"json": _json, "jsonl": _json_lines}[kind](file, frames)
    return False


def _send(file: BinaryIO, write: Callable[[BinaryIO], object]) -> bool:
    """Writes through a buffer, so that a closed pipe or a full disk raises Python's error.

    Returns whether it was all ASCII.
    """
    buffer = io.BytesIO()
    write(buffer)
    data = buffer.getvalue()
    # On a terminal, an escape code in a user's text would be obeyed.
    file.write(_CONTROL.sub(b"?", data) if file.isatty() else data)
    file.flush()
    return data.isascii()


def _defused(cells: pl.Series) -> pl.Series:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    name, cells = cells.name, cells.alias("")  # polars takes a name such as ^x$ for a pattern
    risky = cells.str.contains(_FORMULA)
    if not risky.any():
        return cells.alias(name)
    risky = (risky & ~cells.str.contains(_HARMLESS)).fill_null(False)
    return ("'" + cells).zip_with(risky, cells).alias(name)


def _csv(file: BinaryIO, frames: Frames, mark: bytes) -> bool:
    only_ascii = True
    for index, frame in enumerate(frames):
        own = (
            _OWN_TEXT | {"verdict", "reason"}
            if frame.columns[-2:] == ["verdict", "reason"]
            else _OWN_TEXT
        )
        safe = pl.DataFrame(
            [_defused(c) if c.dtype == pl.String and c.name not in own else c for c in frame]
        )
        if index == 0:
            names = _defused(pl.Series(frame.columns)).to_frame().transpose()
            file.write(mark)
            only_ascii &= _send(file, partial(names.write_csv, include_header=False))
        only_ascii &= _send(file, partial(safe.write_csv, include_header=False))
    return only_ascii


def _json_lines(file: BinaryIO, frames: Frames) -> None:
    for frame in frames:
        _send(file, frame.write_ndjson)


def _json(file: BinaryIO, frames: Frames) -> None:
    opening = b"[\n"
    for frame in frames:
        if frame.height:
            file.write(opening + frame.write_ndjson().encode()[:-1].replace(b"\n", b",\n"))
            file.flush()
            opening = b",\n"
    file.write(b"[]\n" if opening == b"[\n" else b"\n]\n")


def _markdown(file: BinaryIO, frames: Frames) -> None:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |\n"

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.7g}"
        return "" if value is None else text.markdown(value)

    for index, frame in enumerate(frames):
        if index == 0:
            rule = ("---:" if kind.is_numeric() else "---" for kind in frame.dtypes)
            file.write((line(map(text.markdown, frame.columns)) + line(rule)).encode())
        file.write("".join(line(map(cell, row)) for row in frame.iter_rows()).encode())
        file.flush()
