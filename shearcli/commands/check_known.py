"""Reads the earlier results that `shear check --known` compares with."""

import re
from collections import defaultdict
from collections.abc import Sequence

import polars as pl

from shearcli.beams import Note
from shearcli.commands.rate.deck_columns import girder_name
from shearcli.errors import InputError
from shearcli.models.checks import CHECKS
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR
from shearcli.read.formats.opening import open_tables
from shearcli.read.raw_table import ReadOptions
from shearcli.run import option_values
from shearcli.run.result_columns import NEWER
from shearcli.run.run import Run

Key = tuple[str, str, str]  # file, sheet and id
Known = tuple[float | None, ...]  # the deciding utilisation, then that of each check


def file_key(file: str) -> str:
    """A file's name in the form in which two results are matched."""
    return file.replace("\\", "/").removeprefix("./")


def rated_name(member: pl.Expr, vehicle: pl.Expr) -> pl.Expr:
    """The name of a rating, such as "G1 under hl-93"."""
    return pl.concat_str(member, vehicle, separator=" under ", ignore_nulls=True)


def read_known(run: Run) -> dict[Key, list[Known]]:
    """The utilisations of the known failures, lowest first, by file, sheet and id."""
    options, source = run.options, option_values.table(run.options.known)
    path = source if isinstance(source, str) else "DataFrame"

    needed = {"id", "status", "rating_factor" if options.rates else "utilisation"}

    def recognise(cells: Sequence[str]) -> set[str]:
        return needed & set(cells)

    command = "rate" if options.rates else "assess"
    wrong = InputError(
        f"--known {path} is not a results file: write one with `shear {command} -o`."
    )
    try:
        # A workbook's first such sheet has the results: a ranking may follow.
        table = next(iter(open_tables(source, ReadOptions(all_sheets=True), recognise)))
    except InputError as error:
        raise (wrong if "header" in str(error) else error) from None
    keys = {text: str(index) for index, text in table.headers.items()}
    if not keys.keys() >= needed:
        raise wrong

    def used(name: str) -> pl.Expr:
        """The utilisations in one check; blank where the file lacks the column."""
        if name not in keys:
            return pl.lit(None, pl.Float64)
        while NEWER + name in keys:
            name = NEWER + name
        text = pl.col(keys[name]).cast(pl.String).str.strip_chars().str.replace(",", ".")
        return text.cast(pl.Float64, strict=False)

    each = {check.name: used(check.column) for check in CHECKS}
    ids = pl.col(keys["id"]).cast(pl.String)
    if options.rates:  # a factor of 0 cannot fall, so it excuses nothing
        each = dict.fromkeys(each, used("")) | {
            SHEAR.name: options.min_rating / used("rating_factor").replace(0, None)
        }
        if keys.keys() >= {"girder", "notes"}:
            drawn = pl.col(keys["notes"]).cast(pl.String).str.contains(str(Note.FROM_DRAWING))
            ids = girder_name(ids, pl.when(drawn).then(pl.col(keys["girder"]).cast(pl.String)))
        ids = rated_name(ids, pl.col(keys["vehicle"]).cast(pl.String)) if "vehicle" in keys else ids
    elif BENDING.column not in keys and "notes" in keys:
        # Without M_Ed, only the tie of a short span fails in bending.
        unit = "kN" if "V_Ed_kN" in keys else "kip"
        tie = pl.col(keys["notes"]).cast(pl.String).str.contains(str(BENDING.fails))
        shear = pl.coalesce(used(f"V_checked_{unit}"), used(f"V_Ed_{unit}")).abs()
        each[BENDING.name] = pl.when(tie).then(shear / used(f"V_flexure_{unit}"))
    deciding = pl.max_horizontal(
        pl.when(each[check.name] > limit).then(each[check.name])
        for check, limit in run.limits.items()
    )
    file = pl.col(keys["file"]) if "file" in keys else pl.lit("")
    sheets = [keys[name] for name in (f"{NEWER}sheet", "sheet") if name in keys]
    sheet = pl.col(sheets[0]).cast(pl.String) if sheets and options.all_sheets else pl.lit("")
    known: dict[Key, list[Known]] = defaultdict(list)
    for chunk in table.chunks:
        rows = chunk.select(file=file, sheet=sheet, id=ids, worst=deciding, **each)
        for file_name, sheet_name, name, *values in rows.drop_nulls("worst").iter_rows():
            # CSV output guards an id such as =A1 with an apostrophe.
            name = re.sub(r"^'(?=[=+@-])", "", (name or "").strip())
            known[file_key(file_name or ""), sheet_name or "", name].append(tuple(values))
    return {key: sorted(values, key=lambda row: row[0] or 0) for key, values in known.items()}
