"""Runs `explain` or `report` for beams, members or ratings, and gives the document."""

from collections.abc import Callable
from typing import Any

from shearcli.commands.explain import sheets_named
from shearcli.commands.report import Report
from shearcli.errors import InputError
from shearcli.run.run import Run
from shearcli.run.tally import Tally
from shearcli.write import totals
from shearcli.write.documents.blocks import Document
from shearcli.write.documents.content.sheet import sheets_document

Builder = Callable[[bool], Document]  # told whether it is for a page, and so has figures


def explanation(run: Run, name: str) -> tuple[Builder, list[dict[str, Any]]]:
    """What builds the sheets of every beam with this id, and their rows of results."""
    if run.inputs.rating:
        from shearcli.commands.rate.sheet import ratings_named
        from shearcli.write.documents.content.rating_sheet import ratings_document

        ratings = ratings_named(run, name.strip())
        return lambda paged: ratings_document(run, ratings, paged=paged), [s.row for s in ratings]
    sheets = sheets_named(run, name.strip())
    return lambda paged: sheets_document(run, sheets, paged=paged), [s.result for s in sheets]


def report(run: Run) -> tuple[Document, Tally, list[str]]:
    """The report of a run, its counts, and the lines that sum it up."""
    with_beta = run.options.reliability or "target_beta" in run.options.given
    if not run.inputs.rating:
        from shearcli.write.documents.content.report import report_document

        beams = Report(run, with_beta=with_beta)
        lines = totals.comparison_lines(beams.comparison)[1:] if beams.comparison else []
        lines += totals.assessment_lines(beams.summary)
        return report_document(beams), beams.summary, lines
    if with_beta:
        raise InputError("A rating has no reliability index: leave out --reliability.")
    from shearcli.commands.rate.report import RatingReport
    from shearcli.write.documents.content.rating_report import rating_report

    ratings = RatingReport(run)
    lines = totals.ranking_lines(ratings.comparison)[1:] if ratings.comparison else []
    return rating_report(ratings), ratings.ranking, lines + totals.ranking_lines(ratings.ranking)
