"""The report of an assessment."""

from collections import Counter
from collections.abc import Collection
from typing import Any

import polars as pl

from shearcli.beams.basis import GAMMA_V_CAVEAT
from shearcli.beams.units import output_unit
from shearcli.commands.report import BINS, WORST_SHEETS, Report
from shearcli.models import glossary
from shearcli.models.registry import all_models, get_model
from shearcli.run.note_meanings import note_meanings
from shearcli.run.provenance import factors_used, method
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_WHOLE, Tally
from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.documents import figures, member_text
from shearcli.write.documents.content import comparison, front
from shearcli.write.documents.content.sheet import sheet_part
from shearcli.write.documents.html import SORTABLE
from shearcli.write.totals import failed_line, governing, settled_line, unchecked_line

MOST_GROUPS = 300
EVIDENCE = (
    "The program's own validation holds no prestressed, flanged, tensioned, twisted or fatigued "
    "beam, and none with bent-up bars. There the model rests on its authors' tests.",
    "Corrosion counts as loss of section alone.",
)
Column = tuple[str, float, list[b.Text]]  # its header, its width and its cells


def table_of(columns: list[Column], rows: list[dict[str, Any]], anchor: str = "") -> b.Table:
    """A table of these columns, in which each row is styled by its verdict."""
    headers, widths, cells = zip(*columns, strict=True)
    lines = [list(line) for line in zip(*cells, strict=True)]
    return b.Table(headers, lines, widths, [row["verdict"] for row in rows], anchor)


def verdict_column(rows: list[dict[str, Any]]) -> Column:
    """The verdict of each row, in its colour."""
    return "Verdict", 1.7, [b.Span(row["verdict"], "status") for row in rows]


def id_width(rows: list[dict[str, Any]]) -> float:
    """A width for the column of ids, by the longest."""
    return min(max([1.7, *(len(row["id"]) / 5.5 for row in rows)]), 4)


def note_cell(notes: str | None) -> b.Span:
    """A row's notes, as a cell."""
    return b.Span((notes or "").replace(";", ", "), "quiet")


def whose_verdict(run: Run, compared: Collection[str]) -> str:
    """Which model the verdict is of, in a report that has several."""
    return f"That is under {run.choice.name}; see Models side by side." * bool(compared)


def report_document(report: Report) -> b.Document:
    """The whole report of an assessment."""
    run, summary = report.run, report.summary
    sheets = report.sheets(SHOWN_WHOLE if summary.rows <= SHOWN_WHOLE else WORST_SHEETS, "beam")
    anchors = {
        (s.result["file"], s.result["row"], s.result["id"]): n for n, s in enumerate(sheets, 1)
    }
    blocks: list[b.Block] = [_headline(report), *front.doubts(run), b.Contents(), *_basis(report)]
    if summary.statuses["pass"] or summary.statuses["fail"]:
        bins = list(zip(BINS.tolist(), report.histogram.tolist(), strict=True))
        blocks += [b.Heading("Utilisation", 1), figures.histogram(bins)]
    blocks += [*_mechanisms(report), *_groups(report), *_beams(report, anchors)]
    blocks += comparison.of_beams(report, report.comparison) if report.comparison else []
    blocks += [*notes_chapter(run, summary.notes, "Beams"), *unverified_chapter(run, summary)]
    blocks += refused_chapter(run, report.refused.rows, summary.refused)
    line = f"Calculation sheets follow for {len(sheets):,} of {summary.rows:,} beams."
    if len(sheets) < summary.rows - summary.refused:
        line += " The others are left out; --ids and --worst choose them."
    blocks.append(b.Paragraph(line, quiet=True))
    blocks += [sheet_part(run, sheet, number, paged=True) for number, sheet in enumerate(sheets, 1)]
    return front.document(run, run.options.title or "Shear assessment", blocks, heading=True)


def _headline(report: Report) -> b.Verdict:
    run, summary, verdicts = report.run, report.summary, report.summary.verdicts
    total, failing, unsure = summary.rows, verdicts["fail"], verdicts["unverified"]
    if not total:
        headline = "The input has no beams."
    elif failing:
        checks = (
            f": {line}"
            if (line := failed_line(summary))
            else " in shear" * bool(summary.failed.total())
        )
        headline = f"{failing:,} of {total:,} beams fail{'s' * (failing == 1)}{checks}."
    elif unsure:
        headline = f"{unsure:,} of {text.count(total, 'beam')} could not be verified."
    else:
        headline = f"{'The beam passes' if total == 1 else f'All {total:,} beams pass'} in shear."
    detail = [f"{verdicts['pass']:,} pass." * bool(failing or unsure)]
    refused = f", of which {summary.refused:,} could not be assessed" * bool(summary.refused)
    detail.append(f"{unsure:,} unverified{refused}." * bool(unsure))
    for worst in report.rows.rows[:1].drop_nulls("deciding").iter_rows(named=True):
        used = text.utilisation(worst["deciding"])
        detail.append(f"The highest utilisation is {used}, in {worst['id']}.")
    if count := summary.notes["flexure-first"]:
        detail.append(f"{count:,} resist{'s' * (count == 1)} less in bending than in shear.")
    detail.append(whose_verdict(run, report.models))
    if report.with_beta:
        lacking = f", and {report.without_beta:,} have no β" * bool(report.without_beta)
        target = f"below the target of {run.options.target_beta:g}{lacking}"
        detail.append(f"{report.below_target:,} have a reliability index β {target}.")
    return front.headline(
        run, verdicts, headline, [*detail, unchecked_line(summary), settled_line(summary)]
    )


def _basis(report: Report) -> list[b.Block]:
    run, models = report.run, report.summary.models
    rows = [("Model", method(run))]
    if len(models) > 1 or run.choice.name not in models:
        rows.append(
            ("Models run", ", ".join(f"{n} ({count:,})" for n, count in sorted(models.items())))
        )
    rows += [
        ("Source", s) for s in sorted({get_model(name).source.split(",")[0] for name in models})
    ]
    covered = (
        "The other checks are only noted."
        if run.basis.shear_only
        else "It covers bending only where a row gives the strength of its steel, and M_Ed or a "
        "short span; torsion only where it gives T_Ed; and the anchorage of the bars only where it "
        "gives their length."
    )
    limits = [
        f"The verdict is for shear at the sections and loads entered. {covered} Bearings and "
        "serviceability are not checked.",
        *EVIDENCE,
    ]
    if report.with_beta:
        limits.append(
            "β holds under the distributions in the program's manual, and is not a code value."
        )
    return basis_chapters(run, rows, limits, models)


def basis_chapters(
    run: Run, first: list[tuple[str, str]], limits: list[str], models: Collection[str]
) -> list[b.Block]:
    """What a report under these models rests on, and the limits of its method."""
    borrowed = "gamma_v" in factors_used(run, [*models, *run.options.models])
    limits = [GAMMA_V_CAVEAT] * borrowed + limits
    basis, bullets = front.basis(run, first, models), b.Bullets(list(map(b.own, limits)))
    return [b.Heading("Basis", 1), basis, b.Heading("Limits of the method", 1), bullets]


def _mechanisms(report: Report) -> list[b.Block]:
    meanings = glossary.mechanisms(all_models().values())
    rows: list[list[b.Text]] = [
        [
            name,
            b.own(meanings.get(name, "")),
            f"{n:,}",
            f"{share:.0%}",
            f"{fail:,}",
            worst or "",
            text.utilisation(used),
        ]
        for name, n, share, fail, worst, used, _ in report.summary.mechanisms(grouped=False).rows()
    ]
    headers = ["Mechanism", "", ">Beams", ">Share", ">Fail", "Worst beam", ">Utilisation"]
    table = b.Table(headers, rows, (2.6, 4.6, 1, 1, 0.8, 1.8, 1.4))
    return [b.Heading("Governing mechanisms", 1), table] if rows else []


def _groups(report: Report) -> list[b.Block]:
    if not (name := report.summary.group_name):
        return []
    groups = report.summary.by_group()
    shown = groups.head(MOST_GROUPS).rows()
    rows = [
        [
            group,
            *(f"{n:,}" for n in (count, count - fail - unsure, fail, unsure)),
            worst or "",
            text.utilisation(used),
        ]
        for group, count, fail, unsure, worst, used in shown
    ]
    headers = [
        f" {name}",
        ">Beams",
        ">Pass",
        ">Fail",
        ">Not verified",
        "Worst beam",
        ">Utilisation",
    ]
    verdicts = ["fail" if fail else "unverified" * bool(unsure) for _, _, fail, unsure, *_ in shown]
    table = b.Table(headers, rows, (4, 1, 1, 1, 1.6, 2.4, 1.4), verdicts)
    more = left_out(groups.height - len(shown), "groups with lower utilisations are left out.")
    return [b.Heading(f"By {name}", 1), table, *more]


def left_out(count: int, words: str) -> list[b.Block]:
    """A line that says how many rows a table leaves out; nothing if it has them all."""
    return [b.Paragraph(f"{count:,} {words}", quiet=True)] * bool(count)


def _beams(report: Report, anchors: dict[tuple[str, int, str], int]) -> list[b.Block]:
    run, summary, rows = report.run, report.summary, report.rows.rows.rows(named=True)
    force, length = (output_unit(si, run.options.units) for si in ("kN", "m"))

    def name(row: dict[str, Any]) -> b.Span:
        number = anchors.get((row["file"], row["row"], row["id"]))
        return b.Span(row["id"], link=f"sheet-{number}" if number else "")

    def beta(value: float | None) -> b.Span:
        low = value is not None and value < run.options.target_beta
        return b.Span(text.beta(value), "low" if low else "")

    columns: list[Column] = [("Beam", id_width(rows), [name(row) for row in rows])]
    if summary.group_name:
        columns.append((f" {summary.group_name}", 2.2, [row["group"] for row in rows]))
    columns.append(("Model", 1.3, [row["model"] for row in rows]))
    columns += [
        (f">{n} {force.name}", 1.2, [text.fixed(row[n]) for row in rows]) for n in ("V_Rd", "V_Ed")
    ]
    columns.append((">Utilisation", 1.55, [text.utilisation(row["deciding"]) for row in rows]))
    if report.with_beta:
        columns.append((">β", 0.8, [beta(row["beta"]) for row in rows]))
    columns.append(verdict_column(rows))
    columns.append(("Governing", 2.7, [governing(row) for row in rows]))
    if run.options.forces:
        places = (member_text.place(run, row["x"] * length.factor, row["case"]) for row in rows)
        columns.append(("Where", 2.4, [*places]))
    columns.append(("Notes", 2.8, [note_cell(row["notes"]) for row in rows]))
    blocks: list[b.Block] = [b.Heading("Beams", 1)]
    if more := summary.rows - summary.refused - len(rows):
        failing = summary.verdicts["fail"] - sum(row["verdict"] == "fail" for row in rows)
        line = (
            f"This table lists the {len(rows):,} most utilised beams and leaves out {more:,}, "
            f"of which {failing:,} fail. The totals above count every beam; shear assess -o "
            "results.xlsx lists them all."
        )
        blocks.append(b.Verdict("invalid", line))
    return [*blocks, table_of(columns, rows, SORTABLE)]


def notes_chapter(run: Run, counts: Counter[str], noun: str) -> list[b.Block]:
    """Each note with its meaning, and how many rows have it."""
    meanings = note_meanings(run)
    rows: list[list[b.Text]] = [
        [code, f"{n:,}", b.own(meanings.get(code, ""))] for code, n in sorted(counts.items())
    ]
    table = b.Table(["Note", f">{noun}", "Meaning"], rows, (2.6, 1, 8))
    return [b.Heading("Notes", 1), table] if rows else []


def unverified_chapter(run: Run, tally: Tally) -> list[b.Block]:
    """Why rows that were assessed are not verified, with the first of each kind."""
    short = front.without_folders(run)
    cells = [
        [", ".join(ids) + "…" * (count > len(ids)), f"{count:,}", short(reason)]
        for reason, (ids, count) in tally.doubts.items()
    ]
    table = b.Table(["Beams", ">Rows", "Why"], cells, (3, 1, 8))
    return [b.Heading("Not verified", 1), table] if cells else []


def refused_chapter(run: Run, rows: pl.DataFrame, count: int) -> list[b.Block]:
    """The first rows that were not assessed, of `count` in all, with their messages."""
    short = front.without_folders(run)
    cells = [[*row, short(why)] for *row, why in rows["id", "verdict", "status", "message"].rows()]
    table = b.Table(["Beam", "Verdict", "Status", "Why"], cells, (2, 1.5, 1.7, 7), anchor="refused")
    more = left_out(count - rows.height, "more are left out; the results list them all.")
    return [b.Heading("Not assessed", 1), table, *more] if cells else []
