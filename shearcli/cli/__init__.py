"""The command line. A command imports what it needs when it runs, so that --help is quick."""

import gc
from typing import Annotated

import typer

from shearcli import __version__
from shearcli.cli import (
    assess,
    calibrate,
    check,
    compare,
    design,
    explain,
    inspect,
    lists,
    reliability,
    report,
    template,
    validate,
)
from shearcli.cli.common.command import GroupedHelp

app = typer.Typer(
    name="shear",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done, 1 a beam fails (check), 2 wrong call or unreadable file, "
    "3 some rows were not assessed.",
)


def _version(asked: bool) -> None:
    if asked:
        print(f"shear {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Shear resistance, governing mechanism and verdict for inventories of concrete beams.

    Start with `shear inspect FILE` for a file of your own, or `shear template beams.xlsx` for a
    new one. Then run `shear assess`.
    """


for _command in (
    inspect.inspect,
    assess.assess,
    check.check,
    explain.explain,
    compare.compare,
    design.design,
    report.report,
    validate.validate,
    reliability.reliability,
    calibrate.calibrate,
    template.template,
    lists.models,
    lists.columns,
):
    app.command(cls=GroupedHelp)(_command)


def main() -> None:
    # Imports make many objects and no garbage; looking for some costs a tenth of a short run.
    gc.set_threshold(100_000)
    try:
        app(prog_name="shear")
    finally:
        gc.freeze()
