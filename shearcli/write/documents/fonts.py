"""Finds which characters of a text Typst has no font for."""

from functools import cache

import typst

MOST_NAMED = 5
_SURELY_THERE = {*map(chr, range(0x7F)), *"²³·×Øαβγδεζηθλμνξπρστφ′−√≤≥–…"}


@cache
def fonts(*, system: bool) -> typst.Fonts:
    """Typst's own fonts and, with `system`, the machine's, which take a while to search."""
    return typst.Fonts(include_system_fonts=system)


def fonts_for(text: str) -> typst.Fonts:
    """The fonts with which to set this text."""
    return fonts(system=not _can_show(_unusual(text), system=False))


def missing(text: str) -> list[str]:
    """The first few characters of the text that no font of this machine has."""
    found, left = list[str](), [_unusual(text)]
    while left and len(found) < MOST_NAMED:
        some = left.pop()
        if _can_show(some, system=False) or _can_show(some, system=True):
            continue
        if len(some) == 1:
            found.append(some)
        else:
            left += [some[len(some) // 2 :], some[: len(some) // 2]]
    return found


def _unusual(text: str) -> str:
    return "".join(sorted(set(text) - _SURELY_THERE))


@cache
def _can_show(characters: str, *, system: bool) -> bool:
    """Typst prints a box in silence, but refuses to put one in a PDF/A."""
    if not characters:
        return True
    source = f'#"{" ".join(characters)}"'.encode()
    try:
        compiler = typst.Compiler(source, font_paths=fonts(system=system))
        compiler.compile(format="pdf", pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True
