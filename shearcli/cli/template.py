"""The command `shear template`."""

from pathlib import Path
from typing import Annotated

import typer

from shearcli.cli.common.command import command
from shearcli.cli.common.exit_status import tell
from shearcli.errors import InputError
from shearcli.run.options import Options
from shearcli.shell import quoted

_TEMPLATES = {".xlsx": "xlsx", ".csv": "csv", ".yaml": "yaml", ".yml": "yaml"}


@command(None, "units", "members", "rating")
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
    if options.members and options.rating:
        raise InputError("Give --members or --rating, not both.")
    if options.rating:
        return _for_rating(out, kind, options.units)
    if options.members:
        return _for_members(out, kind, options.units)
    _refuse_to_replace(out)
    with open_target(out) as file:
        write_template(file, kind, options.units)
    tell(f"Replace the two examples in {out} with your beams, then run: shear assess {quoted(out)}")
    if kind == "xlsx":
        tell("The + above the last column unfolds the rest: flanges, prestress, corrosion, ...")
    return 0


def _refuse_to_replace(*paths: str) -> None:
    for path in paths:
        if Path(path).is_file() and Path(path).stat().st_size:
            raise InputError(f"{path} exists and may hold your beams: choose another name.")


def _warn_of_excel(out: str, kind: str) -> None:
    if kind == "csv" and Path(out).is_file() and not Path(out).read_bytes().isascii():
        tell(f"Excel would garble the Ø in {out}. To fill it in there, write it as .xlsx.")


def _for_members(out: str, kind: str, system: str) -> int:
    from shearcli.write.files import open_target
    from shearcli.write.tables.member_template import write_member_csv, write_member_workbook

    if out == "-" or kind == "yaml":
        raise InputError("--members writes two tables: name a file that ends in .xlsx or .csv.")
    forces = out if kind == "xlsx" else f"{out[:-4]}-forces.csv"
    _refuse_to_replace(out, forces)
    with open_target(out) as file:
        if kind == "xlsx":
            write_member_workbook(file, system)
        else:
            with open_target(forces) as second:
                write_member_csv(file, second, system)
    _warn_of_excel(out, kind)
    call = f"shear assess {quoted(out)} --forces {quoted(forces)}"
    tell(f"Replace the example with your members, then run: {call}")
    return 0


def _for_rating(out: str, kind: str, system: str) -> int:
    from shearcli.write.files import open_target
    from shearcli.write.tables.member_template import write_rating_template

    if kind == "yaml":
        raise InputError("--rating writes a table: name a file that ends in .xlsx or .csv.")
    _refuse_to_replace(out)
    with open_target(out) as file:
        write_rating_template(file, kind, system)
    _warn_of_excel(out, kind)
    call = f"shear rate {quoted(out)} --vehicles hl-93"
    tell(f"Replace the examples with your girders, then run: {call}")
    return 0
