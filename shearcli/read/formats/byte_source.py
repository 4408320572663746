"""Bytes from a file or a pipe, as blocks of whole UTF-8 lines."""

import codecs
import hashlib
import io
import os
import select
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO, cast

from shearcli.errors import InputError, suggest
from shearcli.read.limits import MAX_CELL, MAX_COLUMNS
from shearcli.read.raw_table import chunk_rows

STDIN = "-"
WIDEST_ROW = 160  # bytes; wider rows come in smaller chunks
FIRST_BLOCK = 1 << 17
IDLE = 0.1  # seconds after which a pipe's rows so far go on alone
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class ByteSource:
    """A file, a pipe or standard input, read once in blocks. `head` is the first block."""

    def __init__(self, path: str) -> None:
        name = "standard input" if path == STDIN else os.fsencode(path).decode(errors="replace")
        self.path, self.name = path, name
        self.size: int | None = None
        self.position = 0
        self._pipe: BinaryIO | None = None
        self._hash = hashlib.sha256()
        try:
            if path == STDIN:
                if sys.stdin is None or sys.stdin.isatty():
                    raise InputError("Standard input is a terminal: name a file, or pipe one in.")
                self._pipe = sys.stdin.buffer
            elif Path(path).is_file():
                self.size = Path(path).stat().st_size
            else:
                self._pipe = Path(path).open("rb")  # noqa: SIM115 - read until the run ends
        except OSError as error:
            raise self._unreadable(error) from error
        self.head = self._read(FIRST_BLOCK)
        while 0 < len(self.head) < 8 and (more := self._read(FIRST_BLOCK)):
            self.head += more

    def _unreadable(self, error: OSError) -> InputError:
        path, remedy = Path(self.name), " Check the name and access."
        if isinstance(error, IsADirectoryError):
            remedy = f" Name its files, as in {path / '*.csv'}."
        elif isinstance(error, FileNotFoundError):
            beside = [other.name for other in islice(path.parent.glob("*.*"), 5000)]
            alike = [name for name in beside if name.startswith(f"{path.stem}.")]
            remedy = f" Did you mean {' or '.join(alike[:3])}?" if alike else ""
            remedy = remedy or suggest(path.name, beside) or " Check the name and the folder."
        return InputError(f"Cannot read {self.name}: {error.strerror}.{remedy}")

    def _read(self, size: int) -> bytes:
        try:
            if self._pipe is not None:
                data = _read_pipe(self._pipe, size)
                self._hash.update(data)
            else:
                # Opened for each block, so that thousands of files can wait their turn.
                with Path(self.path).open("rb") as file:
                    file.seek(self.position)
                    data = file.read(size)
        except OSError as error:
            raise self._unreadable(error) from error
        self.position += len(data)
        return data

    def blocks(self) -> Iterator[bytes]:
        """All the bytes, `head` first, in blocks of about one chunk of rows."""
        size = chunk_rows() * min(len(self.head) // (self.head.count(b"\n") or 1) + 1, WIDEST_ROW)
        yield self.head
        while block := self._read(size):
            yield block

    def whole(self, limit: int) -> bytes:
        """All the bytes at once. Raises InputError if there are more than `limit`."""
        parts = []
        for block in self.blocks():
            if max(self.size or 0, self.position) > limit:
                raise InputError(f"{self.name} is over the limit of {limit >> 20:,} MB: use CSV.")
            parts.append(block)
        return b"".join(parts)

    def digest(self) -> str:
        """SHA-256 of the file, or of all that came through the pipe."""
        if self._pipe is not None:
            return self._hash.hexdigest()
        with Path(self.path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def progress(self) -> float | None:
        """The share of the file read so far, from 0 to 1; None for a pipe."""
        return self.position / self.size if self.size else None


def _read_pipe(pipe: BinaryIO, size: int) -> bytes:
    try:
        descriptor = pipe.fileno()
    except io.UnsupportedOperation:
        return pipe.read(size)
    while os.name != "nt" and not select.select([descriptor], [], [], 1)[0]:
        pass  # waiting here, not in the read, lets Ctrl-C through
    # Unbuffered: a thread blocked in a buffered read would stall the exit.
    parts = [os.read(descriptor, size)]
    total = len(parts[0])
    while parts[-1] and total < size and os.name != "nt":
        if not select.select([descriptor], [], [], IDLE)[0]:
            break
        parts.append(os.read(descriptor, size - total))
        total += len(parts[-1])
    return b"".join(parts)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    bad = cast(UnicodeDecodeError, error)
    return bytes(bad.object[bad.start : bad.end]).decode("cp1252", "replace"), bad.end


codecs.register_error("shear-windows", _as_windows)


def encoding_of(head: bytes, declared: str | None) -> str | None:
    """The encoding of a file that starts with `head`; None means UTF-8 or Windows-1252.

    A byte order mark wins over `declared`, which is the user's --encoding.
    """
    for mark, name in _BOMS:
        if head.startswith(mark):
            return name
    if declared is None and head[:200].count(0) > len(head[:200]) // 4:
        return "utf-16-le" if head[1:200:2].count(0) > head[:200:2].count(0) else "utf-16-be"
    return declared


def utf8_lines(source: ByteSource, declared: str | None, remarks: list[str]) -> Iterator[bytes]:
    """The text as UTF-8 blocks of whole lines, whatever the file's encoding and line ends."""
    encoding = encoding_of(source.head, declared)
    blocks = source.blocks() if encoding is None else _recoded(source, encoding)
    rest, first = b"", True
    for block in _with_final_newline(blocks):
        data = rest + block
        # A CR at the very end may be half of a CR LF.
        end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, len(data) - 1)) + 1
        data, rest = data[:end], data[end:]
        if len(rest) > MAX_COLUMNS * MAX_CELL // 8:
            raise InputError(f"{source.name} has a line of over 4 MB: is it a table of beams?")
        if b"\0" in data:
            raise InputError(f"{source.name} is not text or a workbook: save it as CSV or XLSX.")
        if data and first:
            data, first = data.removeprefix(codecs.BOM_UTF8), False
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if data:
            yield data if data.isascii() else _valid_utf8(data, source.name, remarks)


def _with_final_newline(blocks: Iterator[bytes]) -> Iterator[bytes]:
    last = b"\n"
    for block in blocks:
        last = block[-1:] or last
        yield block
    if last != b"\n":
        yield b"\n"


def _recoded(source: ByteSource, encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in source.blocks():
            yield decoder.decode(block).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError as error:
        text = f"{source.name} is not valid {encoding}: save it as UTF-8, or give --encoding."
        raise InputError(text) from error


def _valid_utf8(data: bytes, name: str, remarks: list[str]) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError:
        remark = f"{name} is not UTF-8 and was read as Windows-1252; --encoding names another."
        if remark not in remarks:
            remarks.append(remark)
        return data.decode(errors="shear-windows").encode()
    return data
