"""Which cases of a force table count, and which the user builds from others."""

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from itertools import product
from math import prod
from typing import NamedTuple

from shearcli.errors import InputError, suggest
from shearcli.members.schedule.roster import plain_name
from shearcli.shell import option

# What a row is of its case. EXTREME is the maximum or minimum of something that is not known to us,
# and a CANDIDATE is one of the combinations that govern at its station.
CONCURRENT, MAXIMUM, MINIMUM, ABSOLUTE, EXTREME, CANDIDATE = range(6)
# A set is the forces that go with one component's extreme: FIRST_SET + 2 × component, + 1 at a min.
FIRST_SET, COMPONENTS, MOST_COMPONENTS = 16, "VMNT", 8
MANY_KEYS = "*"
MOST_NAMED = 8
MOST_SUMS = 1000  # that one formula makes of the keys of its terms
MOST_IN_AN_ERROR = 500  # which stops `shear inspect` too, so it must show the cases itself
_BOUNDS = {"": CONCURRENT, "max": MAXIMUM, "maximum": MAXIMUM, "min": MINIMUM, "minimum": MINIMUM}
_UNFACTORED = re.compile(
    r"(?i)((super(imposed)? ?)?dead|(roof ?)?live|s?[dl]l?|sidl|[gq]k?|sw|self[ _-]?weight|wind"
    r"|snow|modal|permanent|imposed|lc|load case)( loads?)?[ _-]?[0-9]*"
)
_FACTORED = re.compile(
    r"(?i)uls|elu|gzt|slu|[ck]omb|env|str|fact|[+*]|[0-9]\.[0-9]|^(u|c|co|lcb)[ _-]?[0-9]*$"
)
_FACTOR = r"\s*([-+]?)\s*(?:([0-9]*\.?[0-9]+)\s*[*×]?\s*)??"


class Series(NamedTuple):
    """The rows of a table that have the same words in its columns about the case."""

    case: str
    step: str
    envelope: str
    combination: bool | None  # None where the table does not tell
    kind: str = ""  # of analysis, in the table's words
    component: int | None = None  # the force whose extreme the envelope is, in a set
    key: str = ""  # of the combination, where its case has several

    @property
    def bound(self) -> int:
        """Whether its rows act together, or are one side of an envelope."""
        word = self.envelope.casefold()
        if self.component is not None:
            return FIRST_SET + 2 * self.component + word.startswith("min")
        if self.key == MANY_KEYS and not word:
            return CANDIDATE
        other = EXTREME if word.startswith(("max", "min")) else CONCURRENT
        return ABSOLUTE if word == "all" else _BOUNDS.get(word, other)

    @property
    def label(self) -> str:
        """The name under which it is checked and reported."""
        kind = self.envelope * (self.envelope.casefold() not in (*_BOUNDS, "all"))
        key = f"[{self.key}]" * bool(self.key and self.bound == CONCURRENT)
        return " ".join(filter(None, (self.case, kind or "step" * bool(self.step), self.step, key)))


class Combination(NamedTuple):
    """A case that is built as the sum of others."""

    case: int
    terms: dict[int, float]  # the factor on each case
    envelope: bool
    # In a rating, each term takes the load factor of this name, and "live" grows.
    roles: Mapping[int, str] = {}

    def factored(self, factors: Mapping[str, float]) -> "Combination":
        """The same combination of a rating, with these load factors."""
        terms = {case: factors.get(role, 1) for case, role in self.roles.items()}
        return self._replace(terms=self.terms | terms)


RatedCases = Mapping[str, Sequence[str]]  # the patterns of permanent, surfacing, secondary and live


def named_as_a_load(name: str) -> bool:
    """Whether this is a usual name of an unfactored load case, such as Dead or G2."""
    return bool(_UNFACTORED.fullmatch(name))


def listed(names: Sequence[str], most: int = MOST_IN_AN_ERROR) -> str:
    """The names up to `most`, and how many more there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


class Cases:
    """The cases of a force table: which are checked, built from others, or left out.

    `names` are sorted, so that no result depends on the order of the rows.
    """

    def __init__(
        self,
        series: Sequence[Series],
        place: str,
        chosen: Sequence[str],
        formulas: Mapping[str, str],
        *,
        must_choose: bool,
        rated: RatedCases | None = None,
    ) -> None:
        self.series, self.place = series, place
        known = sorted({s.case for s in series})
        for name in formulas.keys() & {s.label for s in series}:
            raise InputError(
                f"--combine {name!r}: {place} has a case of that name. Choose another."
            )
        built = self._rated(rated, known) if rated else {}
        sums = {
            label: terms
            for name, text in formulas.items()
            for label, terms in self._for_each_key(name, self._parsed(name, text, known)).items()
        }
        self.names = sorted({s.label for s in series} | set(sums) | set(built))
        self.number = {name: at for at, name in enumerate(self.names)}
        varying = {s.label for s in series if s.bound != CONCURRENT}
        self.combinations = [
            Combination(
                self.number[name],
                {self.number[label]: factor for label, factor in terms.items()},
                not varying.isdisjoint(terms),
            )
            for name, terms in sums.items()
        ]
        for name, by_label in built.items():
            envelope = not varying.isdisjoint(by_label)
            roles = {self.number[label]: role for label, role in by_label.items()}
            unfactored = dict.fromkeys(roles, 1.0)
            self.combinations.append(Combination(self.number[name], unfactored, envelope, roles))
        self.unclaimed = set[str]()  # of unknown type, and checked only as no formula uses them
        if built:
            counted = set()
        elif chosen:
            every = sorted({*known, *formulas})
            counted = {name for pattern in chosen for name in self._matching(pattern, every)}
        else:
            if not formulas:
                self._ask_if_unsure(known, must_choose=must_choose)
            # Of cases whose kind is not told, one too many can only make the check stricter.
            parts = {self.names[case] for built in self.combinations for case in built.terms}
            counted = {
                s.case
                for s in series
                if s.combination or (s.combination is None and s.label not in parts)
            }
            if formulas:
                self.unclaimed = counted - {s.case for s in series if s.combination} - {""}
        self.bounds: dict[int, set[int]] = {}  # what the rows of each case are
        for s in series:
            self.bounds.setdefault(self.number[s.label], set()).add(s.bound)
        signed = {s.label for s in series if s.bound in (MAXIMUM, FIRST_SET)}
        # An envelope of absolute values adds nothing to its maximum and minimum.
        self.read = [not (s.bound == ABSOLUTE and s.label in signed) for s in series]
        self.counted = sorted(
            {s.label for s in series if s.case in counted} | set(sums) | set(built)
        )
        self.terms = {case for combination in self.combinations for case in combination.terms}
        terms = {self.names[case] for case in self.terms}
        self.left_out = sorted(
            {s.case for s in series if s.case not in counted and s.label not in terms}
        )

    def _rated(self, rated: RatedCases, known: Sequence[str]) -> dict[str, dict[str, str]]:
        """Two combinations for each live case, each with the load factor's name for each label."""
        taken: dict[str, str] = {}

        def labels(option: str, patterns: Sequence[str]) -> list[str]:
            names = {
                name for pattern in patterns for name in self._matching(pattern, known, option)
            }
            for name in sorted(names):
                steps = [s for s in self.series if s.case == name]
                if (other := taken.setdefault(name, option)) != option:
                    raise InputError(f"{name!r} is named by both {other} and {option}: choose one.")
                if all(s.bound == ABSOLUTE for s in steps) or (
                    option != "--live" and len({s.label for s in steps}) > 1
                ):
                    raise InputError(
                        f"{option} {name!r} has several steps, or no signs: export it anew."
                    )
            return sorted({s.label for s in self.series if s.case in names})

        fixed = {
            label: role
            for role in ("permanent", "surfacing", "secondary")
            for label in labels(f"--{role}", rated[role])
        }
        return {
            f"{live} with {word} permanent load": {
                **{label: role + ending for label, role in fixed.items()},
                live: "live",
            }
            for live in labels("--live", rated["live"])
            for word, ending in (("full", ""), ("least", "_low"))
        }

    def _ask_if_unsure(self, known: Sequence[str], *, must_choose: bool) -> None:
        """Stops the run unless every case is a combination, a load case, or safe to check."""
        untold = sorted({s.case for s in self.series if s.combination is None})
        names = untold if any(s.combination for s in self.series) else known
        unfactored = any(map(_UNFACTORED.fullmatch, names)) and not any(
            map(_FACTORED.search, names)
        )
        if untold and (must_choose or names != known) and (must_choose or unfactored):
            why = "does not tell which are combinations"
        elif names and (unfactored or not untold):
            why = "seems to hold only unfactored load cases"
        else:
            return
        raise InputError(
            f"{self.place} {why} ({listed(names)}). Name the factored ones with "
            f"{option('cases', 'ULS*')}, or build one, as in "
            f"{option('combine', 'ULS=1.35*Dead+1.5*Live')}."
        )

    def describe(self, *, briefly: bool = False) -> str:
        """Which cases are checked and which are left out: all of them, or `briefly` the first."""
        longest = max(len(self.counted), len(self.left_out))
        most = MOST_NAMED if briefly else longest
        names = listed([name or "no name" for name in self.counted], most)
        text = f"Cases checked ({len(self.counted):,}): {names}."
        left = f" Left out ({len(self.left_out):,}): {listed(self.left_out, most)}."
        return text + left * bool(self.left_out) + " `shear inspect` lists all." * (longest > most)

    def _matching(self, pattern: str, known: Sequence[str], option: str = "--cases") -> list[str]:
        pattern = pattern if pattern in known else plain_name(pattern)
        if pattern in known:
            return [pattern]
        names = [name for name in known if fnmatchcase(name.casefold(), pattern.casefold())]
        if not names and "," in pattern:
            parts = map(str.strip, pattern.split(","))
            return [name for part in parts for name in self._matching(part, known, option)]
        if not names:
            hint = suggest(pattern, known) or f" It has {listed(known)}."
            raise InputError(f"{option} {pattern!r} matches no case of {self.place}.{hint}")
        return names

    def _parsed(self, name: str, formula: str, known: Sequence[str]) -> dict[str, float]:
        """The factor on each case of a formula."""
        names = "|".join(map(re.escape, sorted(filter(None, known), key=len, reverse=True)))
        term = re.compile(rf"{_FACTOR}({names or '(?!)'})\s*(?=[-+]|$)")
        terms, at, formula = dict[str, float](), 0, plain_name(formula)
        while at < len(formula) or not terms:
            if not (match := term.match(formula, at)):
                raise InputError(
                    f"--combine {name}: {formula[at:]!r} does not start with a factor and a case, "
                    f"as in 1.35*Dead+1.5*Live. {self.place} has {listed(known)}."
                )
            steps = [s for s in self.series if s.case == match[3]]
            unsigned = all(s.bound in (ABSOLUTE, EXTREME) for s in steps)
            if len({s._replace(key="").label for s in steps}) > 1 or unsigned:
                raise InputError(
                    f"--combine {name}: {match[3]!r} has several steps, or no signs. "
                    "Combine it in the analysis program."
                )
            if len(halves := {s.bound for s in steps} & {MAXIMUM, MINIMUM}) == 1:
                has, lacks = ("maximum", "minimum")[:: 1 if MAXIMUM in halves else -1]
                raise InputError(
                    f"--combine {name}: {self.place} has only the {has} of {match[3]!r}. Export "
                    f"its {lacks} too or, if it is a response spectrum, say so in its case type."
                )
            case, at = match[3], match.end()
            terms[case] = terms.get(case, 0) + float(match[1] + (match[2] or "1"))
        return terms

    def _for_each_key(self, name: str, terms: Mapping[str, float]) -> dict[str, dict[str, float]]:
        """The factor on each label, in one sum for each choice among the keys of the `terms`."""
        choices = [sorted({s.label for s in self.series if s.case == case}) for case in terms]
        if prod(map(len, choices)) > MOST_SUMS:
            raise InputError(
                f"--combine {name}: the combination keys of its cases make over {MOST_SUMS:,} "
                "sums. Combine them in the analysis program."
            )
        sums = {}
        for labels in product(*choices):
            keyed = [label for label, of in zip(labels, choices, strict=True) if len(of) > 1]
            named = f"{name} with {' and '.join(keyed)}" if keyed else name
            sums[named] = dict(zip(labels, terms.values(), strict=True))
        return sums
