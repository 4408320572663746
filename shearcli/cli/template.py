from pathlib import Path
from typing import Annotated

import typer

from shearcli.cli.common.command import command
from shearcli.cli.common.exit_status import tell
from shearcli.errors import InputError
from shearcli.run.options import Options

_TEMPLATES = {".xlsx": "xlsx", ".csv": "csv", ".yaml": "yaml", ".yml": "yaml"}


@command("units")
def template(
    out: Annotated[str, typer.Argument(metavar="FILE", help="A new .xlsx, .csv or .yaml file.")],
    options: Options,
) -> int:
    """Write a file to fill in."""
    from shearcli.write.files import open_target
    from shearcli.write.tables.template import write_template

    kind = "csv" if out == "-" else _TEMPLATES.get(Path(out).suffix.casefold())
    if kind is None:
        raise InputError(f"Cannot tell the format of {out}: end it in .xlsx, .csv or .yaml.")
    if Path(out).is_file() and Path(out).stat().st_size:
        raise InputError(f"{out} exists and may hold your beams: choose another name.")
    with open_target(out) as file:
        write_template(file, kind, options.units)
    tell(f"Replace the two examples in {out} with your beams, then run: shear assess {out}")
    return 0
