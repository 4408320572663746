"""Opens an input by what it holds, whatever its name says."""

import os
import re
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from shearcli.beams.member_columns import ZONED
from shearcli.errors import InputError
from shearcli.read.formats.byte_source import ByteSource, encoding_of
from shearcli.read.formats.delimited import open_delimited
from shearcli.read.formats.frames import PARQUET, open_frame, open_parquet
from shearcli.read.formats.workbook import OLE, ZIP, open_workbook
from shearcli.read.raw_table import RawTable, ReadOptions, Recogniser

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | pl.DataFrame"
_YAML = re.compile(r"(?:\s*#.*\n)*\s*(?:---|%YAML|-\s|beams\s*:|defaults\s*:|\[\s*\{|\{)")


def open_tables(origin: Source, options: ReadOptions, recognise: Recogniser) -> list[RawTable]:
    """Opens a file or DataFrame: one table, or with `all_sheets` one for each sheet of beams."""
    if isinstance(origin, str | os.PathLike):
        source = ByteSource(os.fspath(origin))
        if source.head.startswith((ZIP, OLE)):
            tables = open_workbook(source, options, recognise)
        else:
            tables = [_open_flat(source, options, recognise)]
        digest = cache(source.digest)
        for table in tables:
            table.digest = digest
    else:
        tables = [open_frame(origin)]
    for table in tables:
        table.account.ignore = options.ignore
    return tables


def _open_flat(source: ByteSource, options: ReadOptions, recognise: Recogniser) -> RawTable:
    if source.head.startswith(PARQUET):
        return open_parquet(source)
    if source.head.startswith(b"\x1f\x8b"):
        raise InputError(f"{source.name} is compressed: use `zcat FILE | shear assess -`.")
    suffix = source.path.rpartition(".")[2].casefold()
    start = source.head[:4000].decode(encoding_of(source.head, None) or "utf-8", "ignore")
    looks_like_yaml = suffix not in ("csv", "tsv") and _YAML.match(start.lstrip("\ufeff"))
    if suffix in ("yaml", "yml", "json") or looks_like_yaml:
        from shearcli.read.formats.yaml_beams import open_yaml

        return open_yaml(source, options.encoding, zones=options.kind in ZONED)
    return open_delimited(source, options.encoding, recognise)
