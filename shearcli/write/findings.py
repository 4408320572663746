"""The findings of `shear check` as lines, GitHub annotations and JUnit XML."""

from collections.abc import Iterator
from typing import Any, BinaryIO
from xml.etree import ElementTree

import polars as pl

from shearcli.analysis.gate import FAILING, Gate
from shearcli.analysis.summary import counted
from shearcli.beams.units import output_column, output_unit
from shearcli.models.verdict import OTHER_CHECKS, SHEAR, Check
from shearcli.write import text

Row = dict[str, Any]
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


def as_table(findings: pl.DataFrame, gate: Gate) -> pl.DataFrame:
    system = gate.run.options.units
    forces = (pl.col(name).alias(output_column(name, "kN", system)[0]) for name in ("V_Rd", "V_Ed"))
    return listed(findings).select(
        pl.col("id", "finding", "file"),
        pl.col("sheet").replace("", None),
        pl.col("row", "model", "status"),
        *forces,
        pl.col("utilisation"),
        pl.col("before_shear").alias("known_utilisation"),
        pl.col("governing", "notes"),
        pl.col("doubt").alias("message"),
        pl.col("failed_checks", *(check.column for check in OTHER_CHECKS)),
    )


def _place(row: Row) -> str:
    sheet = f", sheet {row['sheet']}" if row["sheet"] else ""
    return f"{row['file']}{sheet}, row {row['row']}"


def _reason(row: Row, gate: Gate) -> str:
    def used(check: Check) -> str:
        now, before = row[check.column], row[f"before_{check.name}"]
        return text.utilisation(now) if before is None else f"{now:.3f} (was {before:.3f})"

    failed = (row["failed_checks"] or "").split(";")
    parts = [f"fails in {c.name}, utilisation {used(c)}" for c in OTHER_CHECKS if c.name in failed]
    if row["utilisation"] is not None:
        unit = output_unit("kN", gate.run.options.units).name
        parts.append(
            f"{'in shear, ' if parts else ''}utilisation {used(SHEAR)}, "
            f"V_Ed {abs(row['V_Ed']):.1f} {unit}, "
            f"V_Rd {row['V_Rd']:.1f} {unit}, {row['governing']}"
        )
    if row["denied"]:
        parts.append(f"denied note {row['denied']}")
    if row["doubt"]:
        parts.append(
            row["doubt"].split(f" {row['row']}: ", 1)[-1] if row["message"] else row["doubt"]
        )
    return "; ".join(parts)


def lines(findings: pl.DataFrame, gate: Gate) -> Iterator[str]:
    for row in listed(findings).iter_rows(named=True):
        yield text.printable(
            f"{row['finding'].upper()} {row['id']} ({_place(row)}): {_reason(row, gate)}"
        )
    for name in gate.gone:
        yield text.printable(f"GONE {name}: a known failure that is no longer in the input")


def _escaped(value: str, extra: str = "") -> str:
    value = text.printable(value)
    for character in f"%{extra}":
        value = value.replace(character, f"%{ord(character):02X}")
    return value


def annotations(findings: pl.DataFrame, gate: Gate) -> Iterator[str]:
    for row in listed(findings).iter_rows(named=True):
        level = "notice" if row["finding"] in CHANGES else "error"
        title = _escaped(f"{row['finding']} {row['id']}", ":,")
        message = _escaped(f"{row['id']} ({_place(row)}): {_reason(row, gate)}")
        file = _escaped(row["file"], ":,")
        yield f"::{level} file={file},line={row['row']},title={title}::{message}"
    for problem in _file_problems(gate):
        yield f"::error::{_escaped(problem)}"
    for name in gate.gone:
        yield f"::notice::{_escaped(name)} is a known failure that is no longer in the input"


def _file_problems(gate: Gate) -> list[str]:
    return gate.run.doubts() + [f"{i.table.place} has no beams." for i in gate.run.empty]


def verdict(findings: pl.DataFrame, gate: Gate) -> str:
    counts, run = counted(findings["finding"]), gate.run
    parts = [f"{counts[finding]:,} {words}" for finding, words in _WORDS.items() if counts[finding]]
    passing = run.rows - counts.total() + counts["fixed"]
    word = ("PASSED", "FAILED", "NOT VERIFIED", "NOT VERIFIED")[gate.exit_status(findings)]
    limit = "" if gate.limit == 1 else f", utilisation up to {gate.limit:g}"
    return (
        f"{word}. {text.count(run.rows, 'beam')}: {', '.join([f'{passing:,} pass', *parts])} "
        f"({run.choice.name}, {run.basis.describe()}{limit})."
    )


def write_junit(file: BinaryIO, findings: pl.DataFrame, gate: Gate) -> None:
    """A test case for each row. An unverified row is an error, and a known failure is skipped."""
    tags = {**dict.fromkeys(FAILING, "failure"), "unverified": "error"}
    tags |= {"known": "skipped", "improved": "skipped"}
    root = ElementTree.Element("testsuites", name="shear check")
    suite = ElementTree.SubElement(root, "testsuite", name="shear check")
    cases = [
        (
            row["file"],
            f"{row['id']} (row {row['row']})",
            tags.get(row["finding"]),
            f"{_place(row)}: {_reason(row, gate)}",
        )
        for row in findings.iter_rows(named=True)
    ]
    cases += [("input", f"input {n}", "error", t) for n, t in enumerate(_file_problems(gate), 1)]
    for file_name, name, tag, reason in cases:
        case = ElementTree.SubElement(
            suite, "testcase", classname=text.printable(file_name), name=text.printable(name)
        )
        if tag:
            ElementTree.SubElement(case, tag, message=text.printable(reason)).text = text.printable(
                reason
            )
    for element in (root, suite):
        element.set("tests", str(len(cases)))
        for name, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            element.set(name, str(sum(case[2] == tag for case in cases)))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)
