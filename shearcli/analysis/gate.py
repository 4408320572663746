"""The verdict of `shear check`: which rows fail, which are unverified, and what has changed."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import polars as pl

from shearcli.analysis.assess import Assessed
from shearcli.analysis.columns import NEWER
from shearcli.analysis.options import Options
from shearcli.analysis.run import Notice, Run
from shearcli.errors import InputError, suggest
from shearcli.models import glossary
from shearcli.models.registry import all_models
from shearcli.models.verdict import BENDING, CHECKS, OTHER_CHECKS, UNVERIFIED_NOTES
from shearcli.read.messages import NO_COLUMN
from shearcli.read.raw import ReadOptions
from shearcli.read.sources import open_tables

WORSE = 1e-5  # above the rounding of a results file, far below any real change
FAILING = ("fail", "new", "worsened", "denied")
_KNOWN_COLUMNS = {"id", "status", "utilisation"}
Key = tuple[str, str, str]  # file, sheet and id
Known = tuple[float | None, ...]  # the deciding utilisation, then that of each check


class Gate:
    def __init__(self, run: Run) -> None:
        self.run, self.limit, self.deny = run, run.options.max_utilisation, run.options.deny
        notes = glossary.notes(all_models().values())
        for code in set(self.deny) - notes.keys():
            raise InputError(f"--deny {code!r} is not a note.{suggest(code, notes)}")
        # A stricter limit is for shear alone; the other checks fail above 1.
        others = np.inf if run.basis.shear_only else max(self.limit, 1)
        self.limits = (self.limit, *(others for _ in OTHER_CHECKS))
        self.known = _read_known(run.options, self.limits) if run.options.known else None
        if self.known:
            self._check_matching()
        self._known_by_row = all(name.isdecimal() for *_, name in self.known or ())
        self._parts: list[pl.DataFrame] = []
        self.gone: list[str] = []  # known failures that are no longer in the input

    def _check_matching(self) -> None:
        inventories = self.run.inventories
        known = self.known or {}
        if self.run.options.all_sheets and not any(sheet for _, sheet, _ in known):
            text = "The known results name no sheets, so one sheet's failure could excuse another's"
            raise InputError(f"{text}: write them with `shear assess --all-sheets`.")
        if self.run.several_files and not any(file for file, _, _ in known):
            text = "The known results name no files, so one file's failure could excuse another's"
            raise InputError(f"{text}: write them with `shear assess` from all these files.")
        if not all(inventory.has("id") for inventory in inventories):
            text = "With no id column, known failures are matched by row number. Add ids."
            self.run.say(Notice(text, loud=True))

    def take(self, chunk: Assessed) -> None:
        rows = chunk.located()
        used, notes = pl.col("utilisation"), pl.col("notes").str.split(";")
        unread = pl.coalesce(
            pl.when(notes.list.contains(c)).then(pl.lit(t)) for c, t in UNVERIFIED_NOTES.items()
        )
        where = "" if chunk.batch.inventory.has("V_Ed") else NO_COLUMN
        no_load = pl.lit(f"it has no V_Ed: give the design shear{where}")
        no_load = pl.when(used.is_null()).then(no_load)
        denied: list[pl.Expr] = [
            pl.when(notes.list.contains(code)).then(pl.lit(code)) for code in self.deny
        ]
        denied = denied or [pl.lit(None, pl.String)]
        # Results of format 1 name such a beam by its row.
        by_row = any(header.newer for header in chunk.batch.inventory.headers_of("id"))
        rows = rows.with_columns(
            former_id=pl.col("row" if by_row and self._known_by_row else "id").cast(pl.String),
            over=(pl.col("deciding") > self.limit).fill_null(False)
            | ((pl.col("status") == "fail") & (self.limit <= 1)),
            denied=pl.concat_str(denied, separator=", ", ignore_nulls=True).replace("", None),
            doubt=pl.coalesce("message", no_load, unread),
        )
        wanted = pl.col("over") | pl.col("denied").is_not_null() | pl.col("doubt").is_not_null()
        if self.run.options.junit:
            wanted = pl.lit(True)
        elif self.known:
            names = list({name for *_, name in self.known})
            wanted |= pl.col("id").is_in(names) | pl.col("former_id").is_in(names)
        self._parts.append(rows.filter(wanted))

    def findings(self) -> pl.DataFrame:
        """The rows kept, worst first, with a `finding` (null if none) and the known utilisation."""
        rows = pl.concat(self._parts).sort(
            "deciding", descending=True, nulls_last=True, maintain_order=True
        )
        rows = rows.with_columns(self._matched(rows))
        before, over = pl.col("before"), pl.col("over")
        # Check by check, so that a known failure in shear does not excuse a new one in bending.
        pairs = [
            (pl.col(check.column), pl.col(f"before_{check.name}"), limit)
            for check, limit in zip(CHECKS, self.limits, strict=True)
        ]
        worse = pl.any_horizontal(
            (now > limit) & (now > was.fill_null(0) * (1 + WORSE)) for now, was, limit in pairs
        )
        better = pl.any_horizontal(
            (was > limit) & (now < was * (1 - WORSE)) for now, was, limit in pairs
        )
        finding = (
            pl.when(over & before.is_null())
            .then(pl.lit("fail" if self.known is None else "new"))
            .when(over & worse)
            .then(pl.lit("worsened"))
            .when(pl.col("denied").is_not_null())
            .then(pl.lit("denied"))
            .when(pl.col("doubt").is_not_null())
            .then(pl.lit("unverified"))
            .when(over & better)
            .then(pl.lit("improved"))
            .when(over)
            .then(pl.lit("known"))
            .when(before.is_not_null())
            .then(pl.lit("fixed"))
        )
        return rows.with_columns(finding=finding)

    def _matched(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Pairs rows with known failures of the same id, worst with worst, one for one."""
        names = ["before", *(f"before_{check.name}" for check in CHECKS)]
        before: list[Known] = [(None,) * len(names)] * rows.height
        if self.known:
            left = {key: list(values) for key, values in self.known.items()}
            places = rows.select("file", "sheet", "id", "former_id").iter_rows()
            for index, (file, sheet, *ids) in enumerate(places):
                sheet = sheet if self.run.options.all_sheets else ""
                keys = ((f, sheet, name) for name in ids for f in (_file_key(file), ""))
                if values := next(filter(None, map(left.get, keys)), None):
                    before[index] = values.pop()
            self.gone = [name for (*_, name), values in left.items() for _ in values]
        return pl.DataFrame(before, schema=dict.fromkeys(names, pl.Float64), orient="row")

    def exit_status(self, findings: pl.DataFrame) -> int:
        if self.run.empty:
            return 2
        if findings["finding"].is_in(FAILING).any():
            return 1
        return 3 if (findings["finding"] == "unverified").any() or self.run.doubts() else 0


def _file_key(file: str) -> str:
    return file.replace("\\", "/").removeprefix("./")


def _read_known(options: Options, limits: Sequence[float]) -> dict[Key, list[Known]]:
    """The utilisations of the known failures, lowest first, by file, sheet and id."""
    path = options.known or ""

    def recognise(cells: Sequence[str]) -> set[str]:
        return _KNOWN_COLUMNS & set(cells)

    wrong = InputError(f"--known {path} is not a results file: write one with `shear assess -o`.")
    try:
        (table,) = open_tables(path, ReadOptions(), recognise)
    except InputError as error:
        raise (wrong if "header" in str(error) else error) from None
    keys = {text: str(index) for index, text in table.headers.items()}
    if not keys.keys() >= _KNOWN_COLUMNS:
        raise wrong

    def used(name: str) -> pl.Expr:
        """A column that the file lacks is blank."""
        if name not in keys:
            return pl.lit(None, pl.Float64)
        while NEWER + name in keys:
            name = NEWER + name
        text = pl.col(keys[name]).cast(pl.String).str.strip_chars().str.replace(",", ".")
        return text.cast(pl.Float64, strict=False)

    each = {check.name: used(check.column) for check in CHECKS}
    if BENDING.column not in keys and "notes" in keys:
        # Without M_Ed, only the tie of a short span fails in bending.
        unit = "kN" if "V_Ed_kN" in keys else "kip"
        tie = pl.col(keys["notes"]).cast(pl.String).str.contains(BENDING.note)
        shear = pl.coalesce(used(f"V_checked_{unit}"), used(f"V_Ed_{unit}")).abs()
        each[BENDING.name] = pl.when(tie).then(shear / used(f"V_flexure_{unit}"))
    deciding = pl.max_horizontal(
        pl.when(value > limit).then(value)
        for value, limit in zip(each.values(), limits, strict=True)
    )
    file = pl.col(keys["file"]) if "file" in keys else pl.lit("")
    sheets = [keys[name] for name in (f"{NEWER}sheet", "sheet") if name in keys]
    sheet = pl.col(sheets[0]).cast(pl.String) if sheets and options.all_sheets else pl.lit("")
    known: dict[Key, list[Known]] = defaultdict(list)
    for chunk in table.chunks:
        ids = pl.col(keys["id"]).cast(pl.String)
        rows = chunk.select(file=file, sheet=sheet, id=ids, worst=deciding, **each)
        for file_name, sheet_name, name, *values in rows.drop_nulls("worst").iter_rows():
            # CSV output guards an id such as =A1 with an apostrophe.
            name = re.sub(r"^'(?=[=+@-])", "", (name or "").strip())
            known[_file_key(file_name or ""), sheet_name or "", name].append(tuple(values))
    return {key: sorted(values, key=lambda row: row[0] or 0) for key, values in known.items()}
