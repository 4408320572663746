"""The findings of `shear check` as lines, GitHub annotations or a table."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from shearcli.beams.units import output_column, output_unit
from shearcli.commands.check import FAILING, Gate
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.check import SHEAR, Check
from shearcli.read.messages import NO_COLUMN
from shearcli.run.notices import not_read
from shearcli.run.provenance import basis_line
from shearcli.run.result import IN_DOUBT
from shearcli.run.tally import counted
from shearcli.write import text
from shearcli.write.totals import place_of, unchecked_line

Row = dict[str, Any]
MOST_NAMED = 12
_VERDICT = ("verdict", "reason")
CHANGES = ("improved", "fixed")
_WORDS = {
    "fail": "fail",
    "new": "new failures",
    "worsened": "worsened",
    "denied": "with a denied note",
    "unverified": "unverified",
    "known": "known failures",
    "improved": "known failures improved",
    "fixed": "fixed",
}


def listed(findings: pl.DataFrame) -> pl.DataFrame:
    """What needs attention, failures first, then the changes against --known."""
    order = {**dict.fromkeys(FAILING, 0), "unverified": 1, **dict.fromkeys(CHANGES, 2)}
    rows = findings.filter(pl.col("finding").is_in(list(order)))
    return rows.sort(pl.col("finding").replace_strict(order, default=0), maintain_order=True)


def as_table(gate: Gate) -> pl.DataFrame:
    """The findings as the table of `--format csv` and its kin."""
    options, rows = gate.run.options, listed(gate.findings)

    def in_units(name: str, si: str) -> pl.Expr:
        return pl.col(name).alias(output_column(name, si, options.units)[0])

    first = "id", "finding", "file", pl.col("sheet").replace("", None), "row", "model", "status"
    words = "governing", "notes", pl.col("doubt").alias("message")
    if gate.run.inputs.rating:
        known = (options.min_rating / pl.col("before_shear")).round(6).alias("known_rating_factor")
        return rows.select(*first, "rating_factor", known, in_units("x", "m"), *words, *_VERDICT)
    known = pl.col("before_shear").alias("known_utilisation")
    checks = sorted(gate.run.limits, key=lambda check: check.name)
    names = (pl.when(pl.col(check.column) > 1).then(pl.lit(check.name)) for check in checks)
    failed = pl.concat_str(names, separator=";", ignore_nulls=True).replace("", None)
    station = [in_units("x", "m"), pl.col("case")] if "x" in rows else []
    others = [check.column for check in OTHER_CHECKS]
    shear = in_units("V_Rd", "kN"), in_units("V_Ed", "kN"), SHEAR.column, known
    rows = rows.with_columns(failed_checks=failed)
    return rows.select(
        *first, *shear, *words, "failed_checks", others[0], *station, *others[1:], *_VERDICT
    )


def reason_for(row: Row, gate: Gate) -> str:
    """What is wrong with a row, with its figures."""

    def used(check: Check) -> str:
        now, before = row[check.column], row[f"before_{check.name}"]
        return text.utilisation(now) if before is None else f"{now:.3f} (was {before:.3f})"

    def place(check: str) -> str:
        if (x := row.get(f"x{check}")) is None:
            return ""
        case = f" under {name}" if (name := row[f"case{check}"]) else ""
        return f", at x = {round(x, 3):g} {output_unit('m', gate.run.options.units).name}{case}"

    parts = [
        f"{'fails ' * (not row['unproven'])}{c.within}, utilisation {used(c)}{place(f'_{c.name}')}"
        for c in OTHER_CHECKS
        if row[f"over_{c.name}"] or (row["unproven"] and (row[c.column] or 0) > 1)
    ]
    if row.get("rating_factor") is not None:
        before, mark = row["before_shear"], gate.run.options.min_rating
        factor = (
            text.rating(row["rating_factor"])
            if before is None
            else f"{row['rating_factor']:.3f} (was {mark / before:.3f})"
        )
        parts.append(f"rating factor {factor}, {row['governing']}{place('')}")
    elif row["utilisation"] is not None:
        unit = output_unit("kN", gate.run.options.units).name
        parts.append(
            f"{'in shear, ' if parts else ''}utilisation {used(SHEAR)}, "
            f"V_Ed {abs(row['V_Ed']):.1f} {unit}, "
            f"V_Rd {row['V_Rd']:.1f} {unit}, {row['governing']}{place('')}"
        )
    if row["denied"]:
        parts.append(f"denied note {row['denied']}")
    if row["doubt"]:
        parts.append(
            row["doubt"].split(f" {row['row']}: ", 1)[-1] if row["message"] else row["doubt"]
        )
    return "; ".join(parts)


def _each_or_together(gate: Gate) -> Iterator[tuple[Row, str, str]]:
    """Each finding's row, name and text. Rows with one fault of a whole table share one."""
    shared: dict[tuple[str, str, str], list[Row]] = {}
    for row in listed(gate.findings).iter_rows(named=True):
        reason = (
            row["doubt"] if (row["doubt"] or "").startswith(IN_DOUBT) else reason_for(row, gate)
        )
        if row["finding"] == "unverified" and (NO_COLUMN in reason or IN_DOUBT in reason):
            shared.setdefault((row["file"], row["sheet"], reason), []).append(row)
        else:
            yield row, row["id"], f"{row['id']} ({place_of(row)}): {reason}"
    for (*_, reason), (row, *others) in shared.items():
        name = f"{row['id']} and {len(others):,} more" if others else row["id"]
        yield row, name, f"{name} ({place_of(row)}): {reason}"


def lines(gate: Gate) -> Iterator[str]:
    """A line for each finding, for a terminal or a log."""
    for row, _, message in _each_or_together(gate):
        yield text.for_log(f"{row['finding'].upper()} {message}")
    for name in gate.gone:
        yield text.for_log(f"GONE {name}: a known failure that is no longer in the input")


def _escaped(value: str, extra: str = "") -> str:
    value = text.for_log(value)
    for character in f"%{extra}":
        value = value.replace(character, f"%{ord(character):02X}")
    return value


def annotations(gate: Gate) -> Iterator[str]:
    """The findings as GitHub's workflow commands, which mark the lines of the files."""
    for row, name, message in _each_or_together(gate):
        level = "notice" if row["finding"] in CHANGES else "error"
        title = _escaped(f"{row['finding']} {name}", ":,")
        file = _escaped(row["file"], ":,")
        yield f"::{level} file={file},line={row['row']},title={title}::{_escaped(message)}"
    for problem in file_problems(gate):
        yield f"::error::{_escaped(problem)}"
    for name in gate.gone:
        yield f"::notice::{_escaped(name)} is a known failure that is no longer in the input"


def file_problems(gate: Gate) -> list[str]:
    """What is wrong with whole inputs: their doubts, and any that has no beams."""
    run = gate.run
    return [
        *map(str, run.doubts.all()),
        *(f"{i.table.place} has no beams." for i in run.inputs.empty),
    ]


def summary_line(gate: Gate) -> str:
    """The last line of `shear check`: its verdict, its counts and its basis."""
    counts, run = counted(gate.findings["finding"]), gate.run
    parts = [f"{counts[finding]:,} {words}" for finding, words in _WORDS.items() if counts[finding]]
    passing = gate.rows - counts.total() + counts["fixed"]
    word = ("PASSED", "FAILED", "NOT VERIFIED", "NOT VERIFIED")[gate.exit_status]
    doubts = f" {text.count(n, 'doubt')} about the input." if (n := len(run.doubts.all())) else ""
    limit = f", utilisation up to {run.limits[SHEAR]:g}" * (run.limits[SHEAR] != 1)
    if run.inputs.rating:
        limit = f", rating factor from {run.options.min_rating:g}"
    beams = f"{text.count(gate.rows, gate.noun)}: {', '.join([f'{passing:,} pass', *parts])}"
    method = f"{run.choice.name}, {basis_line(run)}{limit}"
    return f"{word}. {beams} ({method}).{doubts}{_not_read(gate)} {unchecked_line(gate)}".rstrip()


def _not_read(gate: Gate) -> str:
    parts = []
    for part in ("column", "sheet"):
        unread = (item.name for item in not_read(gate.run.inputs.tables) if item.part == part)
        names = list(dict.fromkeys(name.removeprefix(f"{part}:") for name in unread))
        more = f" and {len(names) - MOST_NAMED:,} more" if names[MOST_NAMED:] else ""
        if names:
            parts.append(f"{part}{'s' * (len(names) > 1)} {', '.join(names[:MOST_NAMED])}{more}")
    return f" Not read: {'; '.join(parts)}." if parts else ""
