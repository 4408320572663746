"""The chapter of a report that sets several models side by side."""

from collections.abc import Callable, Sequence
from typing import Any

from shearcli.beams.units import output_unit
from shearcli.commands.compare import Comparison
from shearcli.commands.rate.ranking import Ranking
from shearcli.commands.report import MOST_ROWS, Report
from shearcli.models.registry import get_model
from shearcli.run.provenance import basis_line
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.totals import comparison_lines, ranking_lines

ACROSS = 3  # models in one table
Row = dict[str, Any]
Figures = dict[str, Callable[[Row, str], str]]  # by header: its cell, for a row and a model


def _opening(run: Run, models: Sequence[str], baseline: str, lines: list[str]) -> list[b.Block]:
    rows = [
        [name + " (baseline)" * (name == baseline), get_model(name).title, basis_line(run, [name])]
        for name in models
    ]
    own = f"The verdict, the other chapters and the sheets are those of {run.choice.name}."
    return [
        b.Heading("Models side by side", 1),
        b.Paragraph(f"{own} Here every row is under each of these models."),
        b.Table(["Model", "", "Factors"], rows, (2.5, 5, 5)),
        *[b.Bullets(lines)] * bool(lines),
    ]


def _tables(
    noun: str, rows: list[Row], models: Sequence[str], figures: Figures, total: int
) -> list[b.Block]:
    """A row for each beam or bridge, with each model's `figures` and verdict."""
    blocks: list[b.Block] = []
    for start in range(0, len(models), ACROSS):
        some = models[start : start + ACROSS]
        headers, cells = [f" {noun}"], [list[b.Text]([row["id"]]) for row in rows]
        for model in some:
            headers += [*(f">{model} {title}" for title in figures), "Verdict"]
            for line, row in zip(cells, rows, strict=True):
                line += [figure(row, model) for figure in figures.values()]
                line.append(b.Span(row[f"verdict_{model}"], "status"))
        widths = [2.5, *[1.6] * (len(headers) - 1)]
        blocks.append(b.Table(headers, cells, widths))
    more = f"{total - len(rows):,} more are left out; the counts above include them."
    return [*blocks, *[b.Paragraph(more, quiet=True)] * (total > len(rows))]


def of_beams(report: Report, comparison: Comparison) -> list[b.Block]:
    """Each beam's verdict, resistance and highest utilisation under each model."""
    run, models = report.run, comparison.models
    force = output_unit("kN", run.options.units).name
    figures: Figures = {
        f"V_Rd {force}": lambda row, model: text.fixed(row[f"V_Rd_{model}"]),
        "util.": lambda row, model: text.utilisation(row[f"deciding_{model}"]),
    }
    rows = report.compared.rows.rows(named=True)
    return [
        *_opening(run, models, comparison.baseline, comparison_lines(comparison)[1:]),
        *_tables("Beam", rows, models, figures, report.summary.rows),
    ]


def of_ratings(comparison: Ranking) -> list[b.Block]:
    """Each bridge's verdict and lowest rating factor under each model."""
    run, models, table = comparison.run, comparison.models, comparison.compared()
    table = table.rename({"group": "id"} | {f"status_{m}": f"verdict_{m}" for m in models})
    figures: Figures = {"factor": lambda row, model: text.rating(row[f"rating_factor_{model}"])}
    rows = table.head(MOST_ROWS).rows(named=True)
    return [
        *_opening(run, models, comparison.baseline, ranking_lines(comparison)[1:]),
        *_tables(run.options.group_by or "Member", rows, models, figures, table.height),
    ]
