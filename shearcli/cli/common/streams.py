"""Standard output and standard error, fit for any text wherever they lead."""

import errno
import io
import os
import sys
from pathlib import Path
from typing import Any, TextIO

from shearcli import shell


class WindowsPipe(io.FileIO):
    """Raises BrokenPipeError once its reader has gone, where Windows says "Invalid argument"."""

    def write(self, data: Any) -> int:
        """Writes bytes, and returns how many."""
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise


def prepare_streams() -> None:
    """Makes a file or a pipe get UTF-8, where Windows would give it a code page without Greek."""
    out = sys.__stdout__
    if shell.WINDOWS and out and not out.isatty() and sys.stdout is out:
        pipe = WindowsPipe(out.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(pipe), "utf-8")
    for name, errors in (("stdout", "replace"), ("stderr", "backslashreplace")):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors=errors)


def discard(stream: TextIO) -> None:
    """Sends a stream nowhere, once its reader or its terminal has gone."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
