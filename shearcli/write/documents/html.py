"""The report and the calculation sheet as one self-contained HTML page."""

import re
from collections.abc import Sequence
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from shearcli import __version__
from shearcli.beams.basis import GAMMA_V_CAVEAT
from shearcli.beams.units import output_unit
from shearcli.commands.explain import Sheet
from shearcli.commands.report import BINS, Report
from shearcli.models import glossary
from shearcli.models.registry import all_models, get_model
from shearcli.run.provenance import method, run_facts
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import drawings, mathml, member_text, sheet_text
from shearcli.write.totals import failed_line, governing, settled_line

MOST_GROUPS = 300
_SUBSCRIPTED = re.compile(
    r"(?<![\w-])(?!b_tens|f_fibre)([A-Za-zα-ω]′?)_([A-Za-z0-9]+(?:,[A-Za-z]+)?)(?!\w)"
)


def _subscripts(own: str) -> Markup:
    """V_Rd as V with a subscript. For the product's own sentences, never for a user's text."""
    return Markup(_SUBSCRIPTED.sub(r"\1<sub>\2</sub>", str(escape(own))))


def _render(name: str, run: Run, **values: Any) -> bytes:
    environment = Environment(
        loader=PackageLoader("shearcli.write.documents"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: text.printable(value) if type(value) is str else value,
    )
    environment.filters |= {
        "fixed": text.fixed,
        "utilisation": text.utilisation,
        "beta": text.beta,
        "governing": governing,
        "thousands": "{:,}".format,
        "percent": "{:.0%}".format,
        "short": "{:g}".format,
        "sub": _subscripts,
        "symbol": lambda symbol: Markup(mathml.math(mathml.symbol(symbol))),
        "expression": lambda node, digits: Markup(mathml.expression(node, digits)),
        "result": lambda result: Markup(mathml.result(result)),
    }
    environment.globals |= {
        "run": run,
        "version": __version__,
        "words": sheet_text,
        "member_words": member_text,
        "drawings": drawings,
        "length": output_unit("m", run.options.units).factor,
        "force": output_unit("kN", run.options.units).name,
    }
    return environment.get_template(name).render(values).encode()


def sheets_page(run: Run, sheets: Sequence[Sheet]) -> bytes:
    return _render("explain.html", run, sheets=sheets, title=f"Shear: {sheets[0].result['id']}")


def report_page(report: Report) -> bytes:
    run, summary, models = report.run, report.summary, all_models().values()
    sheets, groups = report.sheets(), summary.by_group()
    return _render(
        "report.html",
        run,
        title=run.options.title or "Shear assessment",
        report=report,
        summary=summary,
        counts=summary.statuses,
        method=method(run),
        sources=sorted({get_model(name).source.split(",")[0] for name in summary.models}),
        facts=run_facts(run),
        doubts=[str(doubt) for doubt in run.doubts()],
        caveat=GAMMA_V_CAVEAT,
        failed=failed_line(summary),
        settled=settled_line(summary),
        rows=report.rows.rows.rows(named=True),
        refused=report.refused.rows.rows(named=True),
        groups=groups.head(MOST_GROUPS).rows(named=True),
        more_groups=max(groups.height - MOST_GROUPS, 0),
        mechanisms=summary.mechanisms(grouped=False).rows(named=True),
        mechanism_texts=glossary.mechanisms(models),
        note_texts=glossary.notes(models),
        bins=list(zip(BINS.tolist(), report.histogram.tolist(), strict=True)),
        sheets=sheets,
        anchors={
            (s.result["file"], s.result["row"], s.result["id"]): n for n, s in enumerate(sheets, 1)
        },
    )
