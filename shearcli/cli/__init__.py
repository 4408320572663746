"""The command line. A command imports what it needs when it runs, so that --help is quick."""

import gc
import os
import sys
from collections.abc import Callable
from copy import copy
from typing import Annotated

import typer

from shearcli import __version__, shell
from shearcli.cli import (
    assess,
    calibrate,
    check,
    compare,
    design,
    explain,
    inspect,
    lists,
    rate,
    reliability,
    report,
    template,
    validate,
)
from shearcli.cli.common.command import GroupedHelp
from shearcli.cli.common.exit_status import tell
from shearcli.cli.common.streams import prepare_streams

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
    rate.rate,
    report.report,
    validate.validate,
    reliability.reliability,
    calibrate.calibrate,
    template.template,
    lists.models,
    lists.columns,
    lists.vehicles,
):
    app.command(cls=GroupedHelp)(_command)


def _without_options(command: Callable[..., None]) -> Callable[[], None]:
    """A stand-in that is only listed, with the command's name and help."""

    def listed() -> None: ...

    listed.__name__, listed.__doc__ = command.__name__, command.__doc__
    return listed


def main() -> None:
    """The entry point of `shear`."""
    # Imports make many objects and no garbage; looking for some costs a tenth of a short run.
    gc.set_threshold(100_000)
    prepare_streams()
    if value := shell.single_quoted(sys.argv[1:]):
        tell(f"cmd.exe takes single quotes as text: write {shell.quoted(value)}.", "Warning: ")
    first, *rest = sys.argv[1:] or [""]
    if first == "help":
        sys.argv[1:] = [*rest[:1], "--help"]
    elif "." in first and not first.startswith("-"):
        tell(
            f"Name a command before the file, as in: shear assess {shell.quoted(first)}", "Error: "
        )
        sys.exit(2)
    # Building the options of every command would take a tenth of the time of --help.
    lean, completing = copy(app), "_SHEAR_COMPLETE" in os.environ
    lean.registered_commands = [copy(info) for info in app.registered_commands]
    for info in lean.registered_commands:
        if info.callback and not completing and info.callback.__name__ not in sys.argv[1:]:
            info.callback = _without_options(info.callback)
    try:
        lean(prog_name="shear", windows_expand_args=False)  # it would expand --cases ULS* too
    finally:
        gc.freeze()
