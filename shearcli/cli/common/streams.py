"""Standard output and standard error, fit for any text wherever they lead."""

import io
import os
import sys
from pathlib import Path
from typing import TextIO


def prepare_streams() -> None:
    """Makes a file or a pipe get UTF-8, where Windows would give it a code page without Greek."""
    for name, errors in (("stdout", "replace"), ("stderr", "backslashreplace")):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors=errors)


def discard(stream: TextIO) -> None:
    """Sends a stream nowhere, once its reader or its terminal has gone."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
