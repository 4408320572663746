"""The gate of `shear check`: which rows need attention, and what has changed since --known."""

from collections.abc import Iterator
from functools import cached_property

import polars as pl

from shearcli.commands.assess import assess
from shearcli.commands.check_known import Known, file_key, rated_name, read_known
from shearcli.errors import InputError, suggest
from shearcli.models import glossary
from shearcli.models.checks import CHECKS, OTHER_CHECKS
from shearcli.models.registry import all_models
from shearcli.run.notices import Notice
from shearcli.run.provenance import basis_line
from shearcli.run.result import Result
from shearcli.run.run import Run
from shearcli.run.tally import Tally

WORSE = 1e-5  # above the rounding of a results file, far below any real change
FAILING = ("fail", "new", "worsened", "denied")


class Gate(Tally):
    """Turns a run's verdicts into findings and an exit status, once `tables` has been read."""

    def __init__(self, run: Run) -> None:
        super().__init__(run.noun, brief=True)
        self.run, notes = run, glossary.notes(all_models().values())
        for code in set(run.options.deny) - notes.keys():
            raise InputError(f"--deny {code!r} is not a note.{suggest(code, notes)}")
        if run.inputs.rating and run.options.max_utilisation != 1:
            raise InputError("--max-utilisation is not for a rating: give --min-rating.")
        if not (run.basis.design and run.basis.guards):
            run.inputs.say(Notice(f"This gate runs on the {basis_line(run)}.", loud=True))
        known = run.options.known  # a DataFrame has no truth value, and a blank name is none
        self.known = read_known(run) if known is not None and str(known) else None
        if self.known:
            self._check_matching()
        self._known_by_row = all(name.isdecimal() for *_, name in self.known or ())
        self._parts: list[pl.DataFrame] = []
        self.gone: list[str] = []  # known failures that are no longer in the input

    def _check_matching(self) -> None:
        inventories = self.run.inputs.tables
        known = self.known or {}
        if self.run.options.all_sheets and not any(sheet for _, sheet, _ in known):
            text = "The known results name no sheets, so one sheet's failure could excuse another's"
            raise InputError(f"{text}: write them with `shear assess --all-sheets`.")
        if self.run.inputs.several_files and not any(file for file, _, _ in known):
            text = "The known results name no files, so one file's failure could excuse another's"
            raise InputError(f"{text}: write them with `shear assess` from all these files.")
        if not (self.run.options.forces or all(inventory.has("id") for inventory in inventories)):
            text = "With no id column, known failures are matched by row number. Add ids."
            self.run.inputs.say(Notice(text, loud=True))

    def tables(self) -> Iterator[pl.DataFrame]:
        """Assesses or rates every beam, and yields the tables of results."""
        if self.run.inputs.rating:
            from shearcli.commands.rate.results import Rating

            return map(self.take, Rating(self.run))
        return map(self.take, assess(self.run))

    def take(self, result: Result) -> pl.DataFrame:
        """Counts a result, keeps the rows that need attention, and returns its table."""
        rows, inputs = result.rows, self.run.inputs
        if inputs.rating:  # its utilisation is the pass mark over the factor
            blanks = (pl.lit(None, pl.Float64).alias(check.column) for check in OTHER_CHECKS)
            name = rated_name(pl.col("id"), pl.col("vehicle"))
            rows = rows.with_columns(*blanks, id=name, utilisation="deciding")
        # Results of format 1 name a beam by its row if its id is under a newer header.
        by_row = any(header.newer for header in result.inventory.headers_of("id"))
        by_row &= self._known_by_row and not (inputs.rating or self.run.options.forces)
        rows = rows.with_columns(former_id=pl.col("row" if by_row else "id").cast(pl.String))
        wanted = pl.col("verdict") != "pass"
        if self.run.options.junit:
            wanted = pl.lit(True)
        elif self.known:
            names = list({name for *_, name in self.known})
            wanted |= pl.col("id").is_in(names) | pl.col("former_id").is_in(names)
        self._parts.append(rows.filter(wanted))
        return super().take(result)

    @cached_property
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
            for check, limit in self.run.limits.items()
        ]
        worse = pl.any_horizontal(
            (now > limit) & (now > was.fill_null(0) * (1 + WORSE)) for now, was, limit in pairs
        )
        better = pl.any_horizontal(
            (was > limit) & (now < was * (1 - WORSE)) for now, was, limit in pairs
        )
        finding = (
            pl.when(pl.col("unproven") & (before.is_null() | worse) & pl.col("denied").is_null())
            .then(pl.lit("unverified"))
            .when(over & before.is_null())
            .then(pl.lit("fail" if self.known is None else "new"))
            .when(over & worse)
            .then(pl.lit("worsened"))
            .when(pl.col("denied").is_not_null())
            .then(pl.lit("denied"))
            .when(pl.col("doubt").is_not_null() & (pl.col("blocked") | ~over))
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
                keys = ((f, sheet, name) for name in ids for f in (file_key(file), ""))
                if values := next(filter(None, map(left.get, keys)), None):
                    before[index] = values.pop()
            self.gone = [name for (*_, name), values in left.items() for _ in values]
        return pl.DataFrame(before, schema=dict.fromkeys(names, pl.Float64), orient="row")

    @property
    def exit_status(self) -> int:
        """0 if all is well, 1 for a failure, 2 for a file with no beams, and 3 if not verified."""
        findings = self.findings
        if self.run.inputs.empty:
            return 2
        if findings["finding"].is_in(FAILING).any():
            return 1
        return 3 if (findings["finding"] == "unverified").any() or self.run.doubts.all() else 0
