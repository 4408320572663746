"""Output files that are either whole or untouched."""

import os
import secrets
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from shearcli.errors import InputError

STDOUT = "-"


def _identity(path: str) -> object:
    """A key that is the same for two names of one file, links and standard input included."""
    try:
        status = os.fstat(sys.stdin.fileno()) if path == "-" else Path(path).stat()
    except (OSError, ValueError, AttributeError):
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else object()


def refuse_clashes(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Raises InputError if an output would overwrite an input or another output."""
    read = {_identity(path) for path in inputs if path}
    written = set()
    for path in outputs:
        if not path or path == STDOUT:
            continue
        identity = _identity(path)
        if identity in read:
            raise InputError(f"{path} is an input and would be overwritten: choose another name.")
        if identity in written:
            raise InputError(f"{path} is named for two outputs: give each its own name.")
        written.add(identity)


def _unwritable(path: str, error: OSError) -> InputError:
    remedy = "Close it in other programs, and check the folder and its permissions."
    if isinstance(error, FileNotFoundError):
        remedy = "Make its folder first."
    return InputError(f"Cannot write {path}: {error.strerror}. {remedy}")


@contextmanager
def open_target(path: str | None) -> Iterator[BinaryIO]:
    """Standard output, or a temporary file that takes the name `path` once it is complete."""
    if path is None or path == STDOUT:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a device or a named pipe
            with target.open("wb") as device:
                yield device
        else:
            with _replacing(target.resolve()) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error) from error


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    mode = target.stat().st_mode if target.exists() else None
    if mode is not None:
        if not mode & 0o222:
            raise PermissionError(13, "it is read-only")
        target.open("r+b").close()  # fails now, not after the work, if Excel holds it
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as file:
            yield file
        if mode is not None:
            temporary.chmod(stat.S_IMODE(mode))
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()
