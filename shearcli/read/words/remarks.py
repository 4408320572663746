"""What the running text of a remark or a title says, by the word lists."""

import re

from shearcli.read.words.lexicon import COMBINATION, Lexicon

_MEASUREMENT = re.compile(
    r"(?<![\w./-])(?!19[0-9]{2}\b|20[0-9]{2}\b)[1-9][0-9]{1,3}(?:[.,][0-9]+)?(?![0-9/-])"
)


def speaks_of_the_beam(words: Lexicon, remark: str, *, links: bool = True) -> bool:
    """Whether a remark names the `links` or a size of the section, or gives a measurement.

    A number after a label or a quantity is none, as in Drawing 12; nor is that of a 230 wall.
    """
    written = re.findall(r"[^\W\d_]{3,}", remark)
    if len(written) < 2:
        return False
    names = {meaning.name for word in written for meaning in words.inputs(word)}
    if names & {"bw", "h", "d"} or (links and names & {"stirrups", "s", "legs"}):
        return True
    return any(_measures(words, remark, number) for number in _MEASUREMENT.finditer(remark))


def _measures(words: Lexicon, remark: str, number: re.Match[str]) -> bool:
    before = "".join(re.findall(r"[^\W\d_]{2,}", remark[: number.start()])[-1:])
    after = "".join(re.findall(r"[^\W\d_]{3,}", remark[number.end() :])[:1])
    if (before.isupper() and len(before) < 5) or words.listed(after, "neighbours"):  # ACI 318
        return False
    return not any(m.part in ("labels", "inventory") for m in words.meanings(before))


def without_combinations(words: Lexicon, text: str) -> str:
    """A text less each rule such as Vu = 1.2D + 1.6L, and its words for unfactored loads."""
    written = COMBINATION.sub(" ", text).split()
    kept = (word for word in written if not words.listed(word, "service"))
    return " ".join(word for word in kept if not words.inputs(word))
