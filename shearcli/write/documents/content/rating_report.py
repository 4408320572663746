"""The report of a rating."""

from typing import Any

import polars as pl

from shearcli.beams.units import output_unit
from shearcli.commands.rate.columns import TONS
from shearcli.commands.rate.ranking import Ranking
from shearcli.commands.rate.report import RatingReport
from shearcli.commands.report import WORST_SHEETS
from shearcli.run.provenance import method
from shearcli.run.run import Run
from shearcli.run.tally import counted
from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.documents.content import comparison, front, report
from shearcli.write.documents.content.rating_sheet import (
    LINE_GIRDER,
    OF_A_DECK,
    checks_of,
    rating_part,
)
from shearcli.write.documents.html import SORTABLE
from shearcli.write.totals import lowest_rating, unchecked_line

POSTING = (
    "The safe load is the factor times the vehicle's weight. The posting load, for a legal load "
    "with a factor below 1, is its weight times (factor − 0.3)/0.7: AASHTO MBE, 6A.8.3."
)


def _headline(ranking: Ranking, bridges: pl.DataFrame, models: list[str]) -> b.Verdict:
    run, verdicts = ranking.run, counted(bridges["verdict"])
    failing, unsure, mark = verdicts["fail"], verdicts["unverified"], run.options.min_rating
    total = text.count(bridges.height, "bridge" if run.options.group_by else "member")
    number, side = (failing, "below") if failing else (verdicts["pass"], "at least")
    headline = f"{number:,} of {total} rate{'s' * (number == 1)} {side} {mark:g}."
    if unsure and not failing:
        headline = f"{unsure:,} of {total} could not be verified."
    detail = [f"{verdicts['pass']:,} pass." * bool(failing or unsure)]
    detail.append(f"{unsure:,} could not be verified." * bool(failing and unsure))
    detail += [lowest_rating(bridges).strip(), report.whose_verdict(run, models)]
    detail.append(unchecked_line(ranking))
    return front.headline(run, verdicts, headline, detail)


def _ratings(
    run: Run, rows: list[dict[str, Any]], anchors: dict[Any, int], *, every: bool
) -> b.Table:
    def name(row: dict[str, Any]) -> b.Span:
        number = anchors.get((row["id"], row["vehicle"], row["rating_factor"]))
        return b.Span(row["id"], link=f"sheet-{number}" if number else "")

    group, system = run.options.group_by, run.options.units
    columns: list[report.Column] = (
        [(f" {group}", 2.6, [row["group"] for row in rows])] if group else []
    )
    columns += [
        ("Member", report.id_width(rows), [name(row) for row in rows]),
        ("Vehicle", 1.5, [row["vehicle"] or "" for row in rows]),
        (">Factor", 1.3, [text.rating(row["rating_factor"]) for row in rows]),
        (f">Safe load {TONS[system][0]}", 1.2, [text.fixed(row["safe_load"], 2) for row in rows]),
        (f">Posting load {TONS[system][0]}", 1.2, [text.fixed(r["posting_load"], 2) for r in rows]),
        report.verdict_column(rows),
        ("Governing", 2.7, [row["governing"] or "" for row in rows]),
        (f">x {output_unit('m', system).name}", 1, [text.fixed(row["x"], 2) for row in rows]),
    ]
    columns = [column for column in columns if any(column[2]) or not rows]
    if every:
        cells: list[b.Text] = [[f"{checks_of(r)}; ", report.note_cell(r["notes"])] for r in rows]
        columns.append(("Checks; notes", 4.2, cells))
    return report.table_of(columns, rows, SORTABLE * every)


def rating_report(ratings: RatingReport) -> b.Document:
    """The whole report of a rating."""
    run, ranking, sheets = ratings.run, ratings.ranking, ratings.sheets(WORST_SHEETS, "member")
    bridges, rows = ranking.bridges(), ratings.rows.rows.rows(named=True)
    anchors = {
        (s.row["id"], s.row["vehicle"], s.row["rating_factor"]): n for n, s in enumerate(sheets, 1)
    }
    limits = [
        *(
            []
            if run.options.forces
            else [OF_A_DECK if run.inputs.has("deck_type") else LINE_GIRDER]
        ),
        "A factor covers only the checks that its row names. The deck, bearings, piers, "
        "foundations, fatigue and serviceability are not rated.",
        *report.EVIDENCE,
    ]
    blocks: list[b.Block] = [
        _headline(ranking, bridges, ratings.models),
        *front.doubts(run),
        b.Contents(),
    ]
    blocks += report.basis_chapters(run, [("Model", method(run))], limits, ratings.models_run)
    lowest = bridges.head(report.MOST_GROUPS).rows(named=True)
    blocks += [b.Heading("Ranking, lowest first", 1), _ratings(run, lowest, anchors, every=False)]
    words = "more are left out; shear rate -o results.xlsx ranks them all."
    blocks += report.left_out(bridges.height - len(lowest), words)
    blocks += [b.Paragraph(POSTING, quiet=True)] * any(r["posting_load"] is not None for r in rows)
    blocks.append(b.Heading("Ratings", 1))
    if more := ranking.rows - ranking.refused - len(rows):
        line = f"This table lists the {len(rows):,} lowest ratings and leaves out {more:,}."
        blocks.append(b.Verdict("invalid", line))
    blocks.append(_ratings(run, rows, anchors, every=True))
    blocks += comparison.of_ratings(ratings.comparison) if ratings.comparison else []
    blocks += report.notes_chapter(run, ranking.notes, "Ratings") + report.unverified_chapter(
        run, ranking
    )
    blocks += report.refused_chapter(run, ratings.refused.rows, ranking.refused)
    line = (
        f"Sheets follow for {text.count(len(sheets), 'member')}, each under the vehicle that rates "
        "it lowest. --ids and --worst choose them."
    )
    blocks.append(b.Paragraph(line, quiet=True))
    blocks += [rating_part(sheet, number, paged=True) for number, sheet in enumerate(sheets, 1)]
    return front.document(run, run.options.title or "Load rating", blocks, heading=True)
