"""The command `shear inspect`."""

import sys
from pathlib import Path

from shearcli.cli.common.command import Files, command
from shearcli.cli.common.exit_status import tell
from shearcli.errors import InputError
from shearcli.run.options import Options, WithForces
from shearcli.shell import option


def on_a_terminal() -> bool:
    """Whether somebody is there to answer a question."""
    return sys.stdin.isatty() and sys.stderr.isatty()


@command(
    WithForces,
    "output",
    "rating",
    "vehicles",
    output="Also write a config file to edit, such as config.yaml.",
)
def inspect(files: Files, options: Options) -> int:
    """Show how a file is read, and any doubts. Run it first on a file of your own."""
    from shearcli.cli.common import questions
    from shearcli.cli.common.delivery import Delivery
    from shearcli.commands.inspect import Inspection
    from shearcli.run.notices import Notice
    from shearcli.run.run import Run
    from shearcli.write.terminal import inspection
    from shearcli.write.terminal.widgets import make_console

    def say(notice: Notice) -> None:
        if notice.loud and not notice.doubt:
            tell(notice.text, "Warning: ")

    path = options.output if "output" in options.given else None
    if path and path != "-":
        if Path(path).suffix.casefold() not in (".yaml", ".yml"):
            raise InputError(f"-o {path}: inspect writes a config file, so end it in .yaml.")
        if Path(path).is_file() and Path(path).stat().st_size:
            raise InputError(f"{path} exists and may hold your settings: choose another name.")
    with Delivery(files, options) as delivery:
        file = delivery.open(path) if path else None
        result = Inspection(Run(files, options, say, rating=options.rating or options.rates))
        delivery.watch(result.run)
        result.read()
        if path != "-":
            inspection.show(make_console(sys.stdout), result)
        if file and path != "-" and on_a_terminal() and not result.run.doubts.piped:
            answered = questions.settled(result.run.doubts.all(), options)
            result = Inspection(Run(files, answered, say, rating=result.run.inputs.rating))
            result.read()
        if file:
            file.write(inspection.config(result).encode())
    if path and path != "-":
        tell(f"Edit {path}, then give {option('config', path)} to any command.")
    return 0
