"""What the product raises when a call or a file is wrong."""

from collections.abc import Iterable


class InputError(ValueError):
    """A wrong call or an unreadable file: exit status 2. The text says what to do."""


class InputWarning(UserWarning):
    """Something about the input that may change a verdict, such as a misspelt column."""


class DoubtCameLateError(Exception):
    """Rows were given a pass before a doubt about their input was found, so the run must repeat."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest of `known`, or nothing."""
    from difflib import get_close_matches

    by_key = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), by_key, n=3, cutoff=0.6)
    if word.casefold() in by_key:
        near = [word.casefold()]
    elif len(word) > 2:
        near = near or [key for key in by_key if key.startswith(word.casefold())][:3]
    return f" Did you mean {' or '.join(by_key[key] for key in near)}?" if near else ""
