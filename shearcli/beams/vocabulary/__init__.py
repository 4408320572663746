"""The words of the results. Each is a string that also carries its meaning."""

from enum import StrEnum
from typing import Self


class Term(StrEnum):
    """A code as users see it, declared as `NAME = code, meaning`."""

    meaning: str

    def __new__(cls, code: str, meaning: str, *_: str) -> Self:
        term = str.__new__(cls, code)
        term._value_, term.meaning = code, meaning
        return term
