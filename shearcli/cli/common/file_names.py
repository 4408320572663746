"""Expands the names of files as a Unix shell does, since those of Windows leave it to programs."""

import glob
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from shearcli import shell
from shearcli.errors import InputError

LARGEST_LOCK = 1024  # bytes; Excel's have 165, and no workbook is that small
_LOCK = re.compile(r"~\$.*\.(?:xl\w+|ods|docx?)", re.IGNORECASE)
# The arguments and options that name files. Any other value, such as ULS*, is left as it is.
_SEVERAL = ("files", "forces", "words", "vehicles")
_ONE = ("file", "config", "known", "annex", "program")
_WRITTEN = ("out", "output", "mechanisms", "junit", "plot")


def with_files_expanded(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A command's arguments, with each pattern for files replaced by the files that it matches."""
    expanded = dict(arguments)
    for name, value in arguments.items():
        if value and name in _SEVERAL:
            expanded[name] = _inputs(value)
        elif value and name in _ONE:
            expanded[name], *others = _inputs([value])
            if others:
                raise InputError(f"{value} matches {len(others) + 1} files: name one of them.")
        elif value and name in _WRITTEN:
            expanded[name] = _with_variables(value)
    return expanded


def _inputs(patterns: Iterable[str]) -> list[str]:
    names = [name for pattern in patterns for name in _matches(_with_variables(pattern))]
    # A shell that expands *.xlsx itself hands on the lock files too.
    kept = [name for name in names if not _is_lock(Path(name))]
    if not kept:
        raise InputError(f"{names[0]} is the lock of an open file: name that file, without the ~$.")
    return kept


def _with_variables(name: str) -> str:
    """The name with ~ and %NAME% filled in, unless a file has it as it stands."""
    if not shell.WINDOWS or os.path.lexists(name) or name.startswith("~$"):
        return name
    return os.path.expandvars(os.path.expanduser(name))  # noqa: PTH111 - Path would respell it


def _matches(pattern: str) -> list[str]:
    if not shell.WINDOWS or os.path.lexists(pattern):
        return [pattern]
    # Brackets are more often part of a folder's name, as in "Job [2024]", than a set of letters.
    for reading in (pattern.replace("[", "[[]"), pattern):
        if found := glob.glob(reading, recursive=True):  # noqa: PTH207 - it may start at a drive
            return sorted(found, key=str.casefold)
    if re.search(r"[*?]", pattern):
        raise InputError(f"No file matches {pattern}: check the name and the folder.")
    return [pattern]


def _is_lock(path: Path) -> bool:
    """Whether this is the small file that Excel or Word keeps beside one that it has open."""
    try:
        return bool(_LOCK.fullmatch(path.name)) and path.stat().st_size <= LARGEST_LOCK
    except OSError:
        return False
