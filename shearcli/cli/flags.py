"""The options of all commands, each declared once. analysis/options.py checks their values."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from shearcli.cli.ending import finish

Files = Annotated[
    list[str],
    typer.Argument(metavar="FILE...", help="CSV, workbook, YAML or Parquet; - is standard input."),
]

# name: (placeholder, help). No placeholder makes a switch; one ending in ... can be repeated.
_FLAGS = {
    "loa": ("LEVEL", "Level of approximation: 0, I, II (default), III or auto."),
    "model": ("NAME", "Exactly this model; see `shear models`."),
    "models": ("A,B,C", "The models to set side by side."),
    "baseline": ("NAME", "The model that ratios refer to (default: the first design code)."),
    "basis": ("BASIS", "design (default), or mean: mean strengths and no partial factors."),
    "situation": ("NAME", "persistent (default) or accidental."),
    "gamma_v": ("FACTOR", "Partial factor for the concrete's share of shear (1.4)."),
    "gamma_c": ("FACTOR", "Partial factor for concrete (1.5)."),
    "gamma_s": ("FACTOR", "Partial factor for steel (1.15)."),
    "gamma_frp": ("FACTOR", "Partial factor for FRP (1.5)."),
    "fatigue": ("METHOD", "fracture (default) or mc2010."),
    "as_published": ("", "Switch the guards off, to compare with the papers."),
    "shear_only": ("", "Leave bending out of the verdict."),
    "sheet": ("NAME", "The sheet to read."),
    "all_sheets": ("", "Read every sheet that holds a table of beams."),
    "map": (
        "HEADER=COLUMN...",
        "Read your column as ours: 'Web width=bw', 'rho=rho_l[-]', 'N=-N_Ed', 'column_J=d', "
        "'col=column_shape{C:circular,S:rectangular}'.",
    ),
    "set": ("COLUMN=VALUE...", "Fill blank cells and absent columns: fyw=500."),
    "ignore": ("NAME...", "Set aside a column, column_J, sheet:NAME or a text outside the table."),
    "units": ("SYSTEM", "si (default) or us: output, and input that names no unit."),
    "decimal": ("MARK", "point or comma, where the file does not settle it."),
    "encoding": ("NAME", "The encoding of a text file, such as cp1250."),
    "config": ("FILE", "Any of these options, in YAML."),
    "output": ("FILE", "Write to this file; its extension gives the format."),
    "format": ("FORMAT", "table, csv, xlsx, json, jsonl, parquet or markdown."),
    "group_by": ("COLUMN", "Summarise by this column, such as bridge."),
    "detail": ("", "Add the intermediate quantities and each action's share."),
    "mechanisms": ("FILE", "Write the governing-mechanism table to this file."),
    "max_utilisation": ("LIMIT", "Fail above this utilisation (1)."),
    "strict": ("", "Pass only if every column and sheet is read, or set aside by name."),
    "deny": ("NOTE...", "Fail a beam that carries this note."),
    "known": ("FILE", "Earlier results: only new and worsened failures fail the run."),
    "junit": ("FILE", "Write a JUnit XML report."),
    "plot": ("FILE", "Draw the ratios, as PNG or SVG."),
    "title": ("TEXT", "The report's title."),
    "worst": ("N", "Calculation sheets for the N most utilised beams."),
    "ids": ("A,B,C...", "Calculation sheets for these beams."),
    "reliability": ("", "Add the reliability index of each beam."),
    "target_beta": ("BETA", "The reliability index to reach (3.8)."),
    "samples": ("N", "Samples a beam for the check of FORM (500); 0 for none."),
    "seed": ("N", "The seed of the sampling (0)."),
}
CHOICE = ("loa", "model")
METHOD = ("fatigue", "as_published")
FACTORS = ("situation", "gamma_v", "gamma_c", "gamma_s", "gamma_frp")
BASIS = ("basis", *FACTORS, *METHOD, "shear_only")
READING = ("sheet", "all_sheets", "map", "set", "ignore", "units", "decimal", "encoding", "config")
WRITING = ("output", "format")


def _parameter(name: str, text: str | None) -> inspect.Parameter:
    placeholder, usual = _FLAGS[name]
    spellings = [f"--{name.replace('_', '-')}", *(["-o"] if name == "output" else [])]
    kind: Any = bool | None
    if placeholder:
        kind = list[str] | None if placeholder.endswith("...") else str | None
    option = typer.Option(
        *spellings, metavar=placeholder.rstrip(".") or None, help=text or usual, show_default=False
    )
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
    )


def command(*names: str, **reworded: str) -> Callable[[Callable[..., int]], Callable[..., None]]:
    """Gives a function these options as `**given`, and makes its result the exit status."""

    def decorate(function: Callable[..., int]) -> Callable[..., None]:
        @wraps(function)
        def run(**arguments: Any) -> None:
            raise typer.Exit(finish(lambda: function(**arguments)))

        own = [p for p in inspect.signature(function).parameters.values() if p.name != "given"]
        parameters = [*own, *(_parameter(name, reworded.get(name)) for name in names)]
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate
