from pathlib import Path
from typing import Any

from shearcli.cli.ending import tell
from shearcli.cli.flags import READING, Files, command
from shearcli.errors import InputError


@command("output", *READING, output="Also write a config file to edit, such as config.yaml.")
def inspect(files: Files, **given: Any) -> int:
    """Show how a file is read, and any doubts. Run it first on a file of your own."""
    import sys
    from collections import deque

    from shearcli.analysis.inspect import Inspection
    from shearcli.analysis.run import Notice, Run
    from shearcli.cli.job import Job
    from shearcli.write import inspection
    from shearcli.write.terminal import make_console

    def say(notice: Notice) -> None:
        if notice.loud and not notice.doubt:
            tell(notice.text, "Warning: ")

    path = given.pop("output")
    if path and path != "-":
        if Path(path).suffix.casefold() not in (".yaml", ".yml"):
            raise InputError(f"-o {path}: inspect writes a config file, so end it in .yaml.")
        if Path(path).is_file() and Path(path).stat().st_size:
            raise InputError(f"{path} exists and may hold your settings: choose another name.")
    with Job(files, given) as job:
        file = job.open(path) if path else None
        job.run = Run(files, job.options, say)
        result = Inspection(job.run)
        deque(job.with_progress(result.read()), 0)
        if path != "-":
            inspection.show(make_console(sys.stdout), result)
        if file:
            file.write(inspection.config(result).encode())
    if path and path != "-":
        tell(f"Edit {path}, then give --config {path} to any command.")
    return 0
