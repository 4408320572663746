"""Output files that are either whole or untouched."""

import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from shearcli.errors import InputError

STDOUT = "-"
COPY_BLOCK = 1 << 20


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


def is_on_disk(file: BinaryIO) -> bool:
    """Whether this is an ordinary file, and not a pipe or a terminal."""
    try:
        return stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    except OSError:
        return False


def _unwritable(path: str, error: OSError) -> InputError:
    remedy = "Close it in other programs, and check the folder and its permissions."
    if isinstance(error, FileNotFoundError):
        remedy = "Make its folder first."
    return InputError(f"Cannot write {path}: {error.strerror}. {remedy}")


@contextmanager
def open_target(path: str | None) -> Iterator[BinaryIO]:
    """Standard output, or a temporary file whose content goes to `path` once it is complete."""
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
    with _draft_of(target) as draft:
        yield draft
        draft.seek(0)
        with _name_beside(target) as whole:
            with whole.open("xb") as file:
                shutil.copyfileobj(draft, file, COPY_BLOCK)
            if mode is not None:
                whole.chmod(stat.S_IMODE(mode))
            whole.replace(target)


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    """A file that the system removes however the process ends, even by the closing of a console.

    Not tempfile's, which on Windows goes on trying names in a folder that it may not write to.
    """

    def until_closed(path: str, flags: int) -> int:
        return os.open(path, flags | getattr(os, "O_TEMPORARY", 0), 0o600)

    with _name_beside(target) as name, open(name, "x+b", opener=until_closed) as draft:
        if os.name != "nt":
            with suppress(OSError):  # some shares keep an open file
                name.unlink()
        yield draft


@contextmanager
def _name_beside(target: Path) -> Iterator[Path]:
    """A hidden name in the target's folder. No file has it afterwards."""
    name = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        yield name
    finally:
        with suppress(OSError):
            name.unlink()
