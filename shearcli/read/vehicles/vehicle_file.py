"""Reads a vehicle from its YAML file."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from shearcli.beams import Column
from shearcli.errors import InputError, suggest
from shearcli.read.formats.yaml_beams import yaml_content, yaml_files
from shearcli.read.values.cells import read_number
from shearcli.read.vehicles.vehicle import DYNAMIC, FACTORS, Factor, Train, Vehicle

MOST_AXLES = 60
_AXLE = Column("axle", "", si="kN", us="kip", low=1, high=1500)
_WEIGHT = replace(_AXLE, high=30_000)
_SPACING = Column("spacing", "", si="m", us="ft", low=0.3, high=500)
_LANE = Column("lane", "", si="kN/m", us="kip/ft", low=0, high=300)
_SHARE = Column("share", "", si="-", us="-", low=0, high=1)
_UPPER, _LOWER = replace(_SHARE, low=1, high=3), replace(_SHARE, low=0.3, high=1.5)
_GAP = replace(_SPACING, low=0)
_NUMBERS = {"lane": _LANE, "weight": _WEIGHT, "further_above": _SPACING, "lane_gap": _GAP}
_NUMBERS["footway"] = Column("footway", "", si="kPa", us="ksf", low=0, high=10)
_ALPHA = replace(_SHARE, high=4)
_ALPHAS = ("alpha_Q", "alpha_q")
_TRAIN_KEYS = ("axles", "spacings", "share", "only_over_piers")
_SWITCHES = ("impact_on_lane", "drop_relieving_axles", "posting", "rail")
_KEYS = ("title", "based_on", "code", "units", "axles", "spacings", "alternatives", "lane")
_OTHER_KEYS = ("lane_gap", "impact", "factors", "notional", "weight", "source", *_SWITCHES)
_FURTHER_KEYS = ("name", "further_load", "further_above", "footway", *_ALPHAS)
LONGEST_QUOTE = 60  # characters of a wrong value that its message repeats
HEAVIER = 2  # than the sum of its axles: a weight beyond this shows a wrong unit
_LOWEST = {"permanent_low": 0.9, "surfacing_low": 0.65}


def built_in() -> dict[str, Path]:
    """The files of the vehicles that come with the package, by the name that --vehicles takes."""
    return yaml_files(Path(__file__).parent)


def read_vehicle(name: str, system: str = "si") -> Vehicle:
    """The built-in vehicle of this name, or the one in this file. `system` is for bare numbers."""
    plain = {key.replace("-", ""): key for key in built_in()}
    known = plain.get(name.casefold().replace("-", "").replace(" ", ""))
    if known is None and not Path(name).exists():
        hint = suggest(name, built_in())
        raise InputError(
            f"There is no vehicle or file {name!r}.{hint} `shear vehicles` lists the built-in ones."
        )
    content = yaml_content(built_in()[known] if known else name)
    vehicle = _File(name, content, system).vehicle(known or Path(name).stem)
    return replace(vehicle, built_in=bool(known) or vehicle.built_in)


class _File:
    """The content of a vehicle's file, checked key by key."""

    def __init__(self, file: str, content: object, system: str) -> None:
        self.file = file
        self.content = self._mapping("the file", content, (*_KEYS, *_OTHER_KEYS, *_FURTHER_KEYS))
        stated, self.unsure = self._word("units", ("si", "us")), ""
        self.system = stated or system
        base = self._word("based_on", tuple(built_in()))
        self.based_on = read_vehicle(base) if base else None
        if self.based_on and not stated and (self.based_on.code == "aashto") != (system == "us"):
            self.unsure = f"{base} is not in the units of this run"

    def _wrong(self, key: str, value: object, remedy: str) -> InputError:
        quoted = repr(value)
        quoted = quoted[:LONGEST_QUOTE] + "…" * (len(quoted) > LONGEST_QUOTE)
        stated = "is missing" if value is None else f"is {quoted}"
        return InputError(f"{self.file}: {key} {stated}: give {remedy}.")

    def _mapping(self, what: str, value: object, keys: tuple[str, ...]) -> dict[str, Any]:
        if not isinstance(value, dict):
            examples = f"{keys[0]} and {keys[-1]}"
            raise InputError(f"{self.file}: {what} must hold keys such as {examples}.")
        for key in value.keys() - set(keys):
            hint = suggest(key, keys) or f" The keys are {', '.join(keys)}."
            raise InputError(f"{self.file}: {key!r} is not a key of {what}.{hint}")
        return value

    def _word(self, key: str, words: tuple[str, ...], within: dict[str, Any] | None = None) -> str:
        value = (self.content if within is None else within).get(key)
        if value is not None and str(value).casefold() not in words:
            raise self._wrong(key, value, " or ".join(words))
        return str(value or "").casefold()

    def _switch(self, key: str, within: dict[str, Any] | None = None) -> bool:
        return self._word(key, ("yes", "no", "true", "false"), within) in ("yes", "true")

    def _number(self, key: str, text: object, column: Column) -> float:
        unit = column.unit(self.system)
        if self.unsure and column.si != "-" and not any(c.isalpha() for c in str(text)):
            raise self._wrong(key, text, f"its unit, or units: si or us, since {self.unsure}")
        value = read_number(text, column, unit, ".").value if isinstance(text, str) else math.nan
        if not column.low <= value / column.unit().factor <= column.high:
            raise self._wrong(key, text, f"{column.limits(unit)} {unit.name}".removesuffix(" -"))
        return value

    def _spacing(self, text: object) -> tuple[float, float]:
        low, dots, high = str(text).partition("..")
        unit = high.lstrip(" .0123456789") if low.strip()[-1:].isdigit() else ""
        least = self._number("a spacing", f"{low.strip()} {unit}".strip(), _SPACING)
        if not high.strip():
            return least, math.inf if dots else least
        if (most := self._number("a spacing", high, _SPACING)) < least:
            raise self._wrong("a spacing", text, "the least first, as in 4.3..9")
        return least, most

    def _train(self, entry: dict[str, Any]) -> Train:
        axles, spacings = entry.get("axles"), entry.get("spacings") or []
        if isinstance(axles, list) and len(axles) > MOST_AXLES:
            raise InputError(
                f"{self.file}: axles has {len(axles):,} loads, over the limit of {MOST_AXLES}: "
                "keep those that fit on the girder, or give the rest as lane."
            )
        if not isinstance(axles, list) or not axles:
            raise self._wrong("axles", axles, f"1 to {MOST_AXLES} loads, as in [60, 115, 115]")
        if not isinstance(spacings, list) or len(spacings) != len(axles) - 1:
            remedy = f"a list of the {len(axles) - 1} distances between its {len(axles)} axles"
            raise self._wrong("spacings", entry.get("spacings"), remedy)
        loads = tuple(self._number("an axle", axle, _AXLE) for axle in axles)
        units = {text.lstrip(" .0123456789") for text in map(str, axles)}
        if "" in units and units - {"", _AXLE.unit(self.system).name}:
            raise self._wrong("axles", axles, "each its unit, since some have one")
        return Train(
            loads,
            tuple(map(self._spacing, spacings)),
            self._number("share", entry.get("share", "1"), _SHARE),
            self._switch("only_over_piers", entry),
        )

    def _factors(self, inherited: Mapping[str, Factor], source: str) -> dict[str, Factor]:
        factors = dict(inherited)
        stated = self._mapping("factors", self.content.get("factors") or {}, tuple(FACTORS))
        if "live" in stated:
            factors.pop("live_light_traffic", None)
        for key, text in stated.items():
            limits = _LOWER if key in _LOWEST else _UPPER
            factors[key] = Factor(self._number(f"the factor {key}", text, limits), source)
        for key in ("permanent", "live"):
            if key not in factors:
                remedy = "it under factors, or take a code's with based_on: type-3 or lm1"
                raise self._wrong(f"the factor {key}", None, remedy)
        lowest = {key: Factor(value, "default") for key, value in _LOWEST.items()}
        return lowest | {"surfacing": factors["permanent"]} | factors

    def _base(self) -> Vehicle:
        if (vehicle := self.based_on) is None:
            return Vehicle("", weight=0)
        if "axles" not in self.content:
            return vehicle
        # Other axles make another vehicle, which takes only the rules for its factors.
        return replace(
            vehicle,
            lane=0,
            lane_gap=None,
            drop_relieving_axles=False,
            weight=0,
            built_in=False,
            footway=0,
        )

    def vehicle(self, name: str) -> Vehicle:
        """The vehicle that the file describes, called `name` unless the file names it."""
        content, base = self.content, self._base()
        name = str(content.get("name") or name)
        source = str(content.get("source") or Path(self.file).name)
        changes: dict[str, Any] = {key: self._switch(key) for key in _SWITCHES if key in content}
        if content.keys() & {"axles", "spacings", "alternatives"} or not base.trains:
            others = content.get("alternatives") or []
            others = others if isinstance(others, list) else [others]
            listed = (self._mapping("an alternative", other, _TRAIN_KEYS) for other in others)
            changes["trains"] = (self._train(content), *map(self._train, listed))
            changes["weight"] = sum(changes["trains"][0].axles)
        for key, column in _NUMBERS.items():
            if key in content:
                changes[key] = self._number(key, content[key], column)
        for key in content.keys() & _ALPHAS:
            factors = content[key] if isinstance(content[key], list) else [content[key]]
            if not 0 < len(factors) <= 4:
                raise self._wrong(key, factors, "one to four factors, by lane, as in [1, 0.8]")
            changes[key] = tuple(self._number(key, factor, _ALPHA) for factor in factors)
        code = self._word("code", ("aashto", "eurocode")) or base.code
        for key in content.keys() & _ALPHAS if code != "eurocode" else ():
            raise self._wrong(key, content[key], "it only with code: eurocode")
        if changes.get("footway") and not changes.get("lane", base.lane):
            raise self._wrong("footway", content["footway"], "it only beside a lane load")
        if "axles" in content and changes["weight"] > HEAVIER * sum(changes["trains"][0].axles):
            raise self._wrong(
                "weight", content["weight"], "no more than its axles: check their unit"
            )
        if self._switch("notional"):
            changes["weight"] = None
        elif "notional" in content and not changes.get("weight", base.weight):
            changes["weight"] = sum(base.trains[0].axles)
        if "impact" in content or not base.trains:
            impact = content.get("impact")
            if impact is None:
                raise self._wrong("impact", None, "a share such as 0.33, 0 for none, or phi_2")
            value = impact if str(impact) in DYNAMIC else self._number("impact", impact, _SHARE)
            changes |= {"impact": value, "impact_source": source}
        return replace(
            base,
            name=name,
            title=str(content.get("title") or name),
            source=source,
            code=code,
            factors=self._factors(base.factors, source),
            further_load=str(content.get("further_load") or base.further_load),
            **changes,
        )
