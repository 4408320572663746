"""Reads the word lists, and looks a header up in them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fnmatch import translate
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from shearcli.beams import Column
from shearcli.beams.member_columns import COLUMNS_OF, EVERY_COLUMN
from shearcli.beams.units import find_unit
from shearcli.errors import InputError, suggest
from shearcli.read.layout.spellings import header_key, spellings

# What a list may name besides an input, and the input that each gives.
OTHER_INPUTS = {"size": "bw", "size_turned": "bw", "axis": "d", "steel": "fy"}
OTHER_INPUTS |= {"concrete": "fck", "cube": "fck", "bar_count": "bar_count"}
HARMLESS = {"labels": "labels", "inventory": "inventory data", "results": "a result"}
HARMLESS |= {"remarks": "remarks"}
_BY_NAME = ("inputs", "nouns", "derived")
# Words that a header can do without, and the inputs whose meaning they would change.
_FILLERS = {"filler": (), "factored": (), "at_supports": ("M_Ed", "As"), "in_the_span": ("V_Ed",)}
_LOAD_KINDS = ("permanent", "variable", "service")
_PARTS = (
    *_BY_NAME,
    *HARMLESS,
    *_FILLERS,
    *_LOAD_KINDS,
    "ends",
    "required",
    "neighbours",
    "not_as_designed",
    "warnings",
)
_ALIKE = str.maketrans(dict.fromkeys("⌀∅φϕф", "ø") | {"×": "x"} | dict.fromkeys("°º:()?;", ""))
_NEGATED = r"\b(?:no|not|without|kein\w*|ohne|sin|sans|pas d\w*|senza|nessun\w*|geen|sem)\W+$"
_AT_ENDS = ("V_Ed", "M_Ed", "stirrups", "s", "stirrup_diameter", "legs")
_LOADS = {"V_Ed": "shear", "M_Ed": "moment"}
COMBINATION = re.compile(
    r"[=(\[ ]*1[.,][2-5]5? ?[·*x]?[GD][kL]? ?\+ ?1[.,][4-7] ?[·*x]?[QL][kL]?[)\]]?"
)
_OF_BARS = {"stirrup_diameter": "bar_diameter", "bar_count": "bar_count"}
_SAME_INPUT = {"b": "bw", "concrete": "fck", "fc": "fck", "steel": "fy"}


class Meaning(NamedTuple):
    """What a word stands for: the `part` of its list, and the `name` that it is listed under."""

    part: str
    name: str = ""
    at_an_end: bool = False  # it holds for one end of the beam
    per_metre: bool = False  # it holds for a metre's width of a slab


# What a design shear is beside such a word.
_SHEARS = {"in_the_span": Meaning("derived", "lesser_shear"), "required": Meaning("inputs", "V_Ed")}


def column_of(meaning: Meaning) -> Column:
    """The input that a word of the part `inputs` gives."""
    return EVERY_COLUMN[OTHER_INPUTS.get(meaning.name, meaning.name)]


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFD", text.casefold().translate(_ALIKE))
    return "".join(letter for letter in text if not unicodedata.combining(letter))


def word_key(text: str) -> str:
    """A header reduced for comparing, without its accents too."""
    return _plain(header_key(text.translate(_ALIKE)))


def _spelt_out(name: str) -> str:
    """A header with words for its signs: Mu+, Steel (-), V @ d, or a combination of loads."""
    name = COMBINATION.sub(" ULS ", name).replace("@", " at ").strip()
    name = re.sub(r"(?<=.) ?\(?\+\)?$", " positive", re.sub(r"(?<=\w)[*·](?=\w)", "", name))
    return re.sub(r"(?i)^((?:a|st|re)\w*) ?\([-−]\)$", r"\1 negative", name)


class Lexicon:
    """The words of every language together, since offices mix them."""

    def __init__(self) -> None:
        self._exact: dict[str, list[Meaning]] = defaultdict(list)
        self._patterns: dict[str, list[str]] = defaultdict(list)
        self._warnings: list[str] = []

    def add(self, words: Any, file: str) -> None:
        """Takes in one list. Raises an InputError for a part or an input that does not exist."""
        if not isinstance(words, Mapping):
            raise InputError(f"{file} is not a word list: start it with `inputs:` or `labels:`.")
        for part, entries in words.items():
            if part not in _PARTS or isinstance(entries, Mapping) != (part in _BY_NAME):
                raise InputError(
                    f"{file}: {part} must be one of {', '.join(_PARTS)}, and only the first three "
                    "have names under them."
                )
            for name, listed in entries.items() if part in _BY_NAME else [("", entries)]:
                known = [*COLUMNS_OF["drawn"], *OTHER_INPUTS]
                if part in ("inputs", "nouns") and name not in known:
                    raise InputError(
                        f"{file}: there is no input {name}.{suggest(str(name), known)}"
                    )
                self._add(Meaning(part, name), listed)

    def _add(self, meaning: Meaning, listed: Any) -> None:
        for word in listed if isinstance(listed, list) else str(listed or "").split(", "):
            if not (key := word_key(str(word))):
                continue
            if meaning.part == "warnings":
                self._warnings.append(re.escape(_plain(str(word))))
            elif "*" in key and meaning.part in (*HARMLESS, "not_as_designed"):
                self._patterns[meaning.part].append(translate(key))
            elif meaning not in self._exact[key]:
                self._exact[key].append(meaning)

    def listed(self, text: str, *parts: str) -> list[Meaning]:
        """What a text stands for in these parts of the lists."""
        return [meaning for meaning in self._exact.get(word_key(text), ()) if meaning.part in parts]

    def inputs(self, text: str) -> list[Meaning]:
        """The inputs that a text names, by the lists or by one of our own spellings."""
        released = spellings("drawn").get(header_key(text))
        spelt = [Meaning("inputs", released.name)] if released else []
        return self.listed(text, "inputs") + spelt

    def _without(self, part: str, words: list[str]) -> Iterator[list[str]]:
        """The header less some words of this part, at its start or at its end."""
        for at in range(1, len(words)):
            if self.listed("".join(words[at:]), part):
                yield words[:at]
            if part in _FILLERS and self.listed("".join(words[:at]), part):
                yield words[at:]

    def meanings(self, name: str) -> list[Meaning]:
        """All that a header without its unit may mean, the likeliest first."""
        name = _spelt_out(name)
        if len(languages := name.split(" / ")) == 2:
            first, second = (self.meanings(part) or self.inputs(part) for part in languages)
            return first or second
        found = self.listed(name, "inputs") + self.listed(name, "derived", *HARMLESS)
        words = [word for word in re.split(r"[\s_,.;()\[\]-]+", name) if word][:8]
        if words and len(words[-1]) > 1 and find_unit(words[-1]):  # as tf, which is also a symbol
            words = []
        found += self._composed(words)
        for part, changed in _FILLERS.items():
            for rest in self._without(part, words):
                plain = "".join(rest)
                shorter = self.inputs(plain) + self.listed(plain, "derived") + self._composed(rest)
                found += [meaning for meaning in shorter if meaning.name not in changed]
        found += self._word_by_word(words)
        for part, meaning in _SHEARS.items():
            shears = (m for rest in self._without(part, words) for m in self.inputs("".join(rest)))
            found += [meaning for m in shears if m.name == "V_Ed"]
        found = [m._replace(part="inputs") if m.part == "nouns" else m for m in found]
        found.sort(key=lambda meaning: meaning.name.startswith("plain_"))  # as in Shear ULS
        key = word_key(name)
        by_pattern = (p for p, listed in self._patterns.items() if re.match("|".join(listed), key))
        return found + [Meaning(part) for part in by_pattern if part in HARMLESS]

    def _phrases(self, words: list[str]) -> Iterator[list[Meaning]]:
        """The meanings of each longest run of words that is listed; none for an unknown word."""
        start = 0
        while start < len(words):
            for end in range(len(words), start, -1):
                text = "".join(words[start:end])
                if meanings := self._exact.get(word_key(text), []) + self.inputs(text):
                    break
            yield meanings
            start = end

    def _word_by_word(self, words: list[str]) -> Iterator[Meaning]:
        """The input on which all words of a header agree, in any order, as in V left ULS."""
        phrases, said = list(self._phrases(words)), set[str]()
        named = (m.name for phrase in phrases for m in phrase if m.part in ("inputs", "nouns"))
        for name in dict.fromkeys(named) if len(words) > 1 else ():
            said.clear()
            for phrase in phrases:
                parts = [m.part for m in phrase if m.name == name and m.part != "derived"]
                parts += [m.part for m in phrase if name not in _FILLERS.get(m.part, (name,))]
                parts += [m.part for m in phrase if m.part == "ends" and name in _AT_ENDS]
                kinds = {meaning.part for meaning in phrase}
                if kinds & {*_LOAD_KINDS} and name in _LOADS:  # as L, which may be the live load
                    parts = []
                said |= {"factored"} & kinds | {*parts[:1]} if parts else {"unknown"}
            sure = "inputs" in said or (name in _LOADS and "factored" in said)
            if sure and "unknown" not in said:
                yield Meaning("inputs", name, at_an_end="ends" in said)

    def hints(self, header: str) -> set[str]:
        """The inputs that some word of a header names; none if another puts that in question."""
        words = re.findall(r"[^\W\d_]+", header)[:8]
        meanings = [meaning for phrase in self._phrases(words) for meaning in phrase]
        names = {m.name for m in meanings if m.part in ("inputs", "nouns")}
        factored = {(m.part, m.name) for m in meanings} & {("inputs", "V_Ed"), ("factored", "")}
        names -= set() if factored else {"V_Ed"}
        if "As_top" in names or any(meaning.part == "at_supports" for meaning in meanings):
            names -= {"As"}
        if self.warning_in(header) or "1" in header:  # as links for torsion, or of one leg
            names -= {"stirrups"}
        return set() if self.changes(header, "stirrups") else names

    def _composed(self, words: list[str]) -> list[Meaning]:
        """The inputs that a header names by two of its parts."""
        found = [*self._named_twice(words), *self._part_of_bars(words)]
        found += self._part_of_bars(
            [w for w in words if len(w) > 3 or not self.listed(w, "filler")]
        )
        found += self._unfactored("".join(words))
        for load in self._without("ends", words):
            loads = (m for m in self.inputs("".join(load)) if m.name in ("V_Ed", "M_Ed"))
            found += [meaning._replace(at_an_end=True) for meaning in loads]
            found += [m for m in self.inputs("".join(load)) if m.name in _AT_ENDS[2:]]
        for at, stop in combinations(range(len(words) + 1), 2):
            if self.listed("".join(words[at:stop]), "ends"):
                rest = self._unfactored("".join(words[:at] + words[stop:]))
                found += [meaning._replace(at_an_end=True) for meaning in rest]
        return found

    def _unfactored(self, text: str) -> Iterator[Meaning]:
        """The load of a header such as Shear, Vg or Dead moment, which is no design value."""
        key = word_key(text)
        key = re.sub(r"(?<=\w{9})(?:dl\+ll|g\+q)$", "", key)  # as in Working shear DL+LL
        for at in range(1, len(key) + 1):
            for load, kind in ((key[:at], key[at:]), (key[at:], key[:at])):
                kinds = [m.part for m in self._exact.get(kind, ()) if m.part in _LOAD_KINDS]
                for noun in self._exact.get(load, ()):
                    if noun.part == "nouns" and noun.name in _LOADS:
                        for name in kinds if kind else ["plain"]:
                            yield Meaning("derived", f"{name}_{_LOADS[noun.name]}")

    def changes(self, heading: str, name: str) -> bool:
        """Whether the input `name` is something else under a heading such as SLS or Required."""
        words = re.split(r"[\s_,.;()\[\]-]+", heading)
        others = "|".join(self._patterns["not_as_designed"])
        if any(self.listed(w, "not_as_designed") or re.match(others, word_key(w)) for w in words):
            return name in ("V_Ed", "M_Ed", "As", "Asw", "Asw_s", "s", "stirrups")
        return any(name in changed and self.listed(heading, p) for p, changed in _FILLERS.items())

    def _named_twice(self, words: list[str]) -> Iterator[Meaning]:
        """The input of a header that has both its word and its symbol, as in `Width b`."""
        for at in range(1, len(words)):
            first, second = "".join(words[:at]), "".join(words[at:])
            symbols = {_SAME_INPUT.get(m.name, m.name): m for m in self.inputs(second)}
            if second == "D":
                symbols["h"] = Meaning("inputs", "h")
            for meaning in self.inputs(first) + self.listed(first, "nouns"):
                if symbol := symbols.get(_SAME_INPUT.get(meaning.name, meaning.name)):
                    yield meaning if symbol.name == "b" else symbol
                elif meaning.name == "size" and "size_turned" in symbols:
                    yield symbols["size_turned"]
                elif meaning.name == "concrete" and "cube" in symbols:
                    yield symbols["cube"]
                elif meaning.name == "h" and second == "d":  # as in Depth d
                    yield Meaning("inputs", "d")
            for meaning in self.listed(first, "derived"):
                if meaning in self.listed(second, "derived"):
                    yield meaning

    def _part_of_bars(self, words: list[str]) -> Iterator[Meaning]:
        """The input of a header that names bars or links and one of their figures, in any order."""
        for at in range(1, len(words)):
            halves = "".join(words[:at]), "".join(words[at:])
            for bars, figure in (halves, halves[::-1]):
                kinds = {meaning.name for meaning in self.inputs(bars)}
                for meaning in self.listed(figure, "nouns") + self.inputs(figure):
                    if "stirrups" in kinds and meaning.name in ("stirrup_diameter", "s", "legs"):
                        yield Meaning("inputs", meaning.name)
                    elif meaning.name == "loss_As" and "stirrups" in kinds:
                        yield Meaning("inputs", "loss_Asw")  # a word for bars may mean links too
                    elif "As" in kinds and meaning.part == "nouns" and meaning.name in _OF_BARS:
                        yield Meaning("inputs", _OF_BARS[meaning.name])

    def warning_in(self, text: str) -> str:
        """The first word of a remark that tells of a further load or a loss; empty if none does."""
        plain = _plain(text)
        for match in re.finditer(rf"\b(?:{'|'.join(self._warnings)})\w*", plain):
            if not re.search(_NEGATED, plain[: match.start()]):
                return match[0]
        return ""


@cache
def lexicon(*own: str) -> Lexicon:
    """The built-in lists, after the user's `own` files, whose words therefore come first."""
    import yaml

    words = Lexicon()
    for path in (*map(Path, own), *sorted(Path(__file__).parent.glob("*.yaml"))):
        try:
            loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # which keeps No and On as text
            words.add(yaml.load(path.read_text(encoding="utf-8-sig"), loader), path.name)
        except (OSError, UnicodeError, yaml.YAMLError) as error:
            reason = " ".join(str(error).split())
            raise InputError(f"--words {path} cannot be read ({reason}): correct it.") from None
    return words
