"""Writes a suggested option so that it can be pasted into the user's shell."""

import re
import shlex
import sys
from contextlib import suppress
from functools import cache

WINDOWS = sys.platform == "win32"
# A value as `quoted` writes it for any shell. A full stop after a bare one ends the sentence.
QUOTED = r"""(?:'[^']*'|"[^"]*"|(?<=%")\w+(?="%))+|[^\s,;'"]+(?<!\.)"""
_BARE = re.compile(r"\w[\w:./=+-]*", re.ASCII)
# What cmd.exe, PowerShell or Git Bash would not leave alone between double quotes.
_ACTIVE = re.compile(r'["“”„$`!]|%\w+%|\\\\|\\$')
_POWERSHELL_QUOTE = "['‘’‚‛]"


@cache
def windows_shell() -> str:
    """The shell that started this program on Windows: cmd, powershell, pwsh, bash or another.

    It is empty if there is none.
    """
    import shellingham

    with suppress(OSError, RuntimeError):
        return str(shellingham.detect_shell()[0])
    return ""


def _for_program(value: str, quote: str) -> str:
    """Escapes double quotes, and the backslashes before them, as a Windows program reads them."""
    return re.sub(r'(\\*)"', lambda found: found[1] * 2 + quote, value)


def quoted(value: str) -> str:
    """The value as one word of a command.

    On Windows it has double quotes wherever all its shells read them alike.
    """
    if not WINDOWS:
        return shlex.quote(value)
    if _BARE.fullmatch(value):
        return value
    if not _ACTIVE.search(value):
        return f'"{value}"'
    shell = windows_shell() or "cmd"
    if shell == "cmd":
        value = re.sub(r"\\+$", r"\g<0>\g<0>", _for_program(value, '""'))
        # Quotes within %NAME% keep it from being taken for a variable, and the program drops them.
        return '"' + re.sub(r"(?<=%)\w+(?=%)", r'"\g<0>"', value) + '"'
    if shell in ("powershell", "pwsh"):
        # Windows PowerShell, unlike its successor pwsh, hands double quotes on unescaped.
        value = _for_program(value, '\\"') if shell == "powershell" else value
        return "'" + re.sub(_POWERSHELL_QUOTE, r"\g<0>\g<0>", value) + "'"
    return shlex.quote(value)


def _as_program_reads(text: str, quote: str) -> str:
    return re.sub(rf"(\\*)\1{re.escape(quote)}", r'\1"', text)


def unquoted(word: str) -> str:
    """The value that `quoted` made this word of."""
    if WINDOWS and word.startswith('"'):
        value = re.sub(r'(?<=%)"(\w+)"(?=%)', r"\1", word[1:-1])
        return _as_program_reads(re.sub(r"(\\+)\1$", r"\1", value), '""')
    if WINDOWS and word.startswith("'") and windows_shell() in ("powershell", "pwsh"):
        value = re.sub(rf"({_POWERSHELL_QUOTE})\1", r"\1", word[1:-1])
        return _as_program_reads(value, '\\"') if windows_shell() == "powershell" else value
    return shlex.split(word)[0]


def option(flag: str, value: str) -> str:
    """An option with its value, quoted so that it can be pasted into a shell."""
    return f"--{flag} {quoted(value)}"


def single_quoted(arguments: list[str]) -> str:
    """The first value that came with its single quotes, as cmd.exe passes them on; or nothing."""
    found = re.search(r"(?:^| )(?:--[\w-]+=)?'([^']+)'(?= |$)", " ".join(arguments))
    return found[1] if WINDOWS and found and windows_shell() == "cmd" else ""
