"""The figures of a document, as SVG. `drawings` has their geometry, and a template draws it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from shearcli.commands.explain import Sheet
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import drawings
from shearcli.write.documents.blocks import Figure, own


@cache
def templates() -> Environment:
    """The Jinja templates, which escape all text."""
    loader = PackageLoader("shearcli.write.documents")
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"fixed": text.fixed, "thousands": "{:,}".format, "short": "{:g}".format}
    environment.globals |= {"drawings": drawings}
    return environment


def drawn(macro: str, *values: Any) -> str:
    """The SVG that a macro of figures.html draws."""
    return str(getattr(templates().get_template("figures.html").module, macro)(*values)).strip()


def standalone(figure: Figure, font: str) -> bytes:
    """The figure as a file, with the styles that a page would lend it."""
    styles = templates().get_template("figures.css").render()
    opening, _, rest = figure.svg.partition(">")
    namespace = 'xmlns="http://www.w3.org/2000/svg"'
    return f'{opening} {namespace} font-family="{font}"><style>{styles}</style>{rest}'.encode()


def section(run: Run, sheet: Sheet, number: int) -> Figure:
    """The drawing of a sheet's cross-section."""
    shape = drawings.section(run, sheet)
    caption = f"The section ({shape['unit']}), compressed face on top; bars are schematic."
    if shape["axis"]:
        borrowed = "" if shape["axis_is_own"] else " as at LoA II, for orientation only"
        caption += f" Dashed: the neutral axis{borrowed}."
    return Figure(drawn("section_figure", shape, number), caption)


def curve(run: Run, sheet: Sheet) -> list[Figure]:
    """V_Rd against the shear span; none if the model gives no V_Rd along it."""
    if (shape := drawings.curve(run, sheet)) is None:
        return []
    dot = " The dot is this beam." * bool(shape["beam"])
    caption = f"V_Rd against the shear span, all else unchanged.{dot}"
    return [Figure(drawn("curve_figure", shape), own(caption))]


def histogram(bins: Sequence[tuple[float, int]]) -> Figure:
    """The number of beams in each range of utilisation."""
    return Figure(drawn("histogram", bins), "")
