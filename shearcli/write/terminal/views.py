"""What each command shows on a terminal."""

import math
import re
from collections.abc import Iterable
from typing import Any

import polars as pl
from rich.console import Console
from rich.text import Text

from shearcli.beams import Note
from shearcli.beams.units import output_unit
from shearcli.commands.assess_summary import Summary
from shearcli.commands.compare import Comparison
from shearcli.run.provenance import basis_line, method
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_MESSAGES, SHOWN_WHOLE, Tally
from shearcli.write import text
from shearcli.write.terminal.widgets import (
    STYLES,
    Cell,
    NoteKeys,
    filled_table,
    paragraph,
    status,
    table,
)
from shearcli.write.totals import governing

MARKS = {"pass": " ", "fail": "!", "unverified": "?"}
THE_REST = "For every row, add -o results.xlsx or --format csv."
MOST_GROUPS = 60
_CORNER = re.compile(r" ?\(V m.., M m..\)$")  # of an envelope, which a narrow table leaves out


def heading(
    console: Console, run: Run, title: str | None = None, models: Iterable[str] = ()
) -> None:
    """The model and the basis, above a table."""
    paragraph(console, title or method(run), "bold")
    paragraph(
        console, basis_line(run, models).replace("design", "Design").replace("mean", "Mean"), "dim"
    )
    console.print()


def _unit(run: Run, si: str) -> str:
    return output_unit(si, run.options.units).name


def closing(console: Console, tally: Tally, title: str = "Not assessed") -> None:
    """Says why rows were not verified, and why others were not assessed."""
    most = SHOWN_WHOLE if tally.rows <= SHOWN_WHOLE else SHOWN_MESSAGES
    doubts = [
        f"{', '.join(ids)}{f' and {count - len(ids):,} more' * (count > len(ids))}: {reason}"
        for reason, (ids, count) in list(tally.doubts.items())[:most]
    ]
    messages, rest = tally.messages(most)
    for name, lines in (("Not verified", doubts), (title, messages)):
        if lines:
            console.print()
            paragraph(console, name, "bold")
        for line in lines:
            paragraph(console, line, "yellow")
    if rest:
        paragraph(console, f"And {rest:,} more, in the message column.")
    console.print()
    if tally.rows > SHOWN_WHOLE:
        paragraph(console, THE_REST)


def assessment(console: Console, run: Run, summary: Summary) -> None:
    """Every beam or the worst ones, the governing mechanisms, and the notes."""
    heading(console, run)
    rows, keys = summary.first.rows, NoteKeys()
    if summary.rows > SHOWN_WHOLE:
        worst = summary.worst.rows
        rows = worst if worst.height else rows.head(15)
        which = "most utilised" if worst.height else "first"
        paragraph(console, f"The {rows.height} {which} of {summary.rows:,} {summary.noun}s", "bold")
    force, several = _unit(run, "kN"), set(summary.models) - {run.choice.name}
    headers = ["id", "model", f">V_Rd {force}", f">V_Ed {force}", ">util.", "verdict", "governing"]
    lines: list[list[Cell]] = [
        [
            row["id"],
            (row["model"] or "") * bool(several),
            *(text.fixed(row[name]) for name in ("V_Rd", "V_Ed")),
            text.utilisation(row["utilisation"]),
            status(row["verdict"]),
            governing(row),
            text.fixed(row.get("x"), 2),
            _CORNER.sub("", row.get("case") or ""),
            keys(row["notes"]),
        ]
        for row in rows.iter_rows(named=True)
    ]
    filled_table(console, [*headers, f">x {_unit(run, 'm')}", "case", "notes"], lines)
    if run.options.detail:
        _details(console, rows)
    _mechanisms(console, summary)
    keys.legend(console, run, summary.notes)
    closing(console, summary)


def _details(console: Console, rows: pl.DataFrame) -> None:
    console.print()
    paragraph(console, "Intermediate quantities", "bold")
    for row in rows.filter(pl.col("governing").is_not_null()).iter_rows(named=True):
        values = ", ".join(f"{name}={v:.5g}" for name, v in row["details"].items() if v is not None)
        paragraph(console, row["id"], "cyan")
        paragraph(console, values, indent=2)


def _mechanisms(console: Console, summary: Summary) -> None:
    mechanisms = summary.mechanisms()
    if not mechanisms.height:
        return
    headers = ["mechanism", ">beams", ">share", ">fail", "worst beam", ">util."]
    lines = [
        [*group, name, f"{n:,}", f"{share:.0%}", f"{fail:,}", worst or "", text.utilisation(used)]
        for *group, name, n, share, fail, worst, used, _ in mechanisms.head(MOST_GROUPS).rows()
    ]
    table(console, mechanisms.columns[:-7] + headers, lines, "Governing mechanisms")
    if mechanisms.height > MOST_GROUPS:
        paragraph(console, f"And {mechanisms.height - MOST_GROUPS:,} more: add --mechanisms FILE.")


def _first_rows(console: Console, tally: Tally) -> Iterable[dict[str, Any]]:
    if tally.rows > SHOWN_WHOLE:
        paragraph(console, f"The first {SHOWN_WHOLE} of {tally.rows:,} {tally.noun}s", "bold")
    return tally.first.rows.iter_rows(named=True)


def _model_cell(row: dict[str, Any], model: str, *, members: bool, with_ratio: bool) -> Text:
    verdict, V_Rd = row[f"verdict_{model}"], row[f"V_Rd_{model}"]
    if V_Rd is None:
        return status("invalid" if row[f"status_{model}"] == "invalid" else "n/a")
    shown = text.utilisation(row[f"utilisation_{model}"]) if members else f"{V_Rd:.0f}"
    ratio = f" {text.fixed(row[f'ratio_{model}'], 2):>4}" * with_ratio
    return Text.assemble((shown + MARKS[verdict], STYLES[verdict]), (ratio, "dim"))


def comparison(console: Console, run: Run, result: Comparison) -> None:
    """Each beam under each model, and the models' verdicts against the baseline's."""
    base, keys = result.baseline, NoteKeys()
    members = bool(run.options.forces)  # each model has its own station, and so its own V_Ed
    what = "Utilisation" if members else f"V_Rd in {_unit(run, 'kN')}"
    ratio = "the ratio of resistance" if members else "its ratio"
    heading(
        console, run, f"{what} (! fails, ? is not verified), and {ratio} to {base}", result.models
    )
    rows, across = list(_first_rows(console, result)), max((console.width - 20) // 12, 1)
    for start in range(0, len(result.models), across):
        models = result.models[start : start + across]
        lines: list[list[Cell]] = [
            [
                row["id"],
                "" if members else text.fixed(row["V_Ed"], 0),
                *(_model_cell(row, n, members=members, with_ratio=n != base) for n in models),
                keys(*(row[f"notes_{name}"] for name in models)),
            ]
            for row in rows
        ]
        filled_table(console, ["id", ">V_Ed", *(f">{name}" for name in models), "notes"], lines)
    summary, only = result.summary(), (">only this passes", f">only {base} passes")
    counts = [
        [*map(str, row[:-7]), *(f"{n:,}" for n in row[-7:-2]), text.fixed(row[-2], 2)]
        for row in summary.head(MOST_GROUPS).rows()
    ]
    headers = [*summary.columns[:-8], "model", ">assessed", ">pass", ">fail", *only, ">mean ratio"]
    table(console, headers, counts, f"Against {base}")
    keys.legend(console, run)
    closing(console, result, "Not assessed by every model")


def design(console: Console, run: Run, tally: Tally) -> None:
    """What each beam has, with its verdict now, and what it needs."""
    heading(console, run)
    keys, us = NoteKeys(), run.options.units == "us"
    ends, scale = ("from", "to") if run.options.forces else (), 1000 if us else 1

    def amount(row: dict[str, Any], name: str) -> str:
        value = row[f"Asw_s_{name}"]
        return text.fixed(value and math.ceil(value * scale - 1e-6) / scale, 3 * us)

    def action(row: dict[str, Any]) -> list[str]:
        size, spacing = row["diameter"], row["spacing"]
        if row["status"] == "sufficient" and Note.BELOW_MINIMUM not in (row["notes"] or ""):
            return ["keep", "", keys(row["notes_now"])]
        if spacing is None:
            return [row["status"], "", keys(row["notes"])]
        bars = f"{row['legs']}{f'#{size * 8:.0f}' if us else f'Ø{size:g}'}@{spacing:g}"
        bars = "min " * (row["status"] == "sufficient") + bars
        return [bars, text.utilisation(row["utilisation"]), keys(row["notes"])]

    lines = [
        [
            row["id"],
            *(text.fixed(row[end], 2) for end in ends),
            status(row["verdict"]),
            amount(row, "existing"),
            text.utilisation(row["utilisation_now"]),
            *(amount(row, name) for name in ("required", "shortfall")),
            *action(row),
        ]
        for row in _first_rows(console, tally)
    ]
    legend = (
        f"Stirrups are in {_unit(run, 'mm²/m')}. A proposal (legs, size and spacing) replaces "
        "those that are there. With min, the beam carries its load without it, but has less than "
        "the code's minimum."
    )
    paragraph(console, legend, "dim")
    stands, needed = (">has", ">util. now"), (">needs", ">short", "proposal", ">util. then")
    headers = ["id", *(f">{end}" for end in ends), "verdict now", *stands, *needed, "notes"]
    table(console, headers, lines)
    keys.legend(console, run)
    closing(console, tally, "No design")


def validation(console: Console, run: Run, statistics: pl.DataFrame) -> None:
    """The statistics of each model."""
    heading(console, run, "V_test/V_Rd", run.options.models)
    lines = [
        [*row[:-8], *(f"{n:,}" for n in row[-8:-5]), *map(text.fixed, row[-5:], (3, 1, 2, 2, 1))]
        for row in statistics.rows()
    ]
    headers = [">n", ">left out", ">other model", ">mean", ">CoV %", ">5th pctl", ">min"]
    table(console, [*statistics.columns[:-8], *headers, ">% below 1"], lines)
