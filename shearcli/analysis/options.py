"""Every option of every command, from the command line, a config file or Python."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from shearcli.beams.basis import FACTORS, Basis
from shearcli.errors import InputError, suggest
from shearcli.models.engine import AUTO, Choice
from shearcli.models.registry import get_model, level_name
from shearcli.read.raw import ReadOptions

FORMATS = ("table", "csv", "xlsx", "json", "jsonl", "parquet", "markdown", "html", "github")


def _text(value: Any) -> str:
    if isinstance(value, list | tuple | dict):
        raise ValueError("one value")
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _one_of(*choices: str) -> Callable[[Any], str]:
    def convert(value: Any) -> str:
        if (text := _text(value).strip().casefold()) not in choices:
            raise ValueError(" or ".join(choices))
        return text

    return convert


def _switch(value: Any) -> bool:
    return _one_of("true", "false", "yes", "no", "on", "off")(value) in ("true", "yes", "on")


def number_between(low: float, high: float) -> Callable[[Any], float]:
    def convert(value: Any) -> float:
        try:
            number = float(_text(value))
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            raise ValueError(f"a number from {low:,.10g} to {high:,.10g}")
        return number

    return convert


def _whole(low: int, high: int) -> Callable[[Any], int]:
    return lambda value: int(number_between(low, high)(value))


def _level(value: Any) -> str:
    name = AUTO if _text(value).casefold() == AUTO else level_name(_text(value))
    if name is None:
        raise ValueError("0, I, II, III or auto")
    return name


def _items(value: Any) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list | tuple) else [value]))


def _words(value: Any) -> tuple[str, ...]:
    return tuple(word.strip() for item in _items(value) for word in item.split(",") if word.strip())


def _pairs(value: Any) -> dict[str, str]:
    if isinstance(value, Mapping):
        return {str(key): "" if item is None else _text(item) for key, item in value.items()}
    pairs: dict[str, str] = {}
    for item in _items(value):
        left, equals, right = (part.strip() for part in item.rpartition("="))
        if not (equals and left) or pairs.setdefault(left, right) != right:
            raise ValueError("NAME=VALUE, each name once")
    return pairs


def _option(convert: Callable[[Any], Any], default: Any = None) -> Any:
    return field(default_factory=lambda: default, metadata={"convert": convert})


_factor = number_between(1, 5)  # below 1 it is a slip, or a strength reduction factor φ


@dataclass(frozen=True)
class Options:
    loa: str | None = _option(_level)
    model: str | None = _option(lambda value: get_model(_text(value)).name)
    basis: str = _option(_one_of("design", "mean"), "design")
    situation: str = _option(_one_of("persistent", "accidental"), "persistent")
    gamma_v: float | None = _option(_factor)
    gamma_c: float | None = _option(_factor)
    gamma_s: float | None = _option(_factor)
    gamma_frp: float | None = _option(_factor)
    fatigue: str = _option(_one_of("fracture", "mc2010"), "fracture")
    as_published: bool = _option(_switch, False)
    shear_only: bool = _option(_switch, False)

    sheet: str | None = _option(_text)
    all_sheets: bool = _option(_switch, False)
    map: Mapping[str, str] = _option(_pairs, {})
    set: Mapping[str, str] = _option(_pairs, {})
    ignore: tuple[str, ...] = _option(_items, ())
    units: str = _option(_one_of("si", "us"), "si")
    decimal: str | None = _option(_one_of("point", "comma", ".", ","))
    encoding: str | None = _option(_text)
    config: str | None = _option(_text)

    output: str | None = _option(_text)
    format: str | None = _option(_one_of(*FORMATS, "md"))
    group_by: str | None = _option(_text)
    detail: bool = _option(_switch, False)
    mechanisms: str | None = _option(_text)

    max_utilisation: float = _option(number_between(0.01, 10), 1.0)
    strict: bool = _option(_switch, False)
    deny: tuple[str, ...] = _option(_words, ())
    known: str | None = _option(_text)
    junit: str | None = _option(_text)

    models: tuple[str, ...] = _option(lambda v: tuple(get_model(m).name for m in _words(v)), ())
    baseline: str | None = _option(lambda value: get_model(_text(value)).name)
    plot: str | None = _option(_text)

    title: str | None = _option(_text)
    worst: int | None = _option(_whole(0, 500))
    ids: tuple[str, ...] = _option(_words, ())
    reliability: bool = _option(_switch, False)

    target_beta: float = _option(number_between(0.5, 8), 3.8)
    samples: int = _option(_whole(0, 1_000_000), 500)
    seed: int = _option(_whole(0, 2**32), 0)

    @property
    def choice(self) -> Choice:
        name = self.model or self.loa or "loa-2"
        return Choice(name, dispatch=not self.model, limit=min(self.max_utilisation, 1))

    @property
    def run_basis(self) -> Basis:
        defaults = FACTORS["mean" if self.basis == "mean" else self.situation]
        given = (self.gamma_v, self.gamma_c, self.gamma_s, self.gamma_frp)
        v, c, s, frp = (own or default for own, default in zip(given, defaults, strict=True))
        return Basis(
            self.basis == "design",
            v,
            c,
            s,
            frp,
            accidental=self.situation == "accidental",
            fatigue=self.fatigue,
            guards=not self.as_published,
            detail=self.detail,
            shear_only=self.shear_only,
        )

    @property
    def reading(self) -> ReadOptions:
        decimal = {"point": ".", "comma": ","}.get(self.decimal or "", self.decimal)
        return ReadOptions(
            self.sheet,
            self.encoding,
            decimal,
            self.units,
            self.map,
            self.set,
            self.ignore,
            self.all_sheets,
        )


def load_options(**given: Any) -> Options:
    """`given` overrides the config file that it may name; None means not given."""
    values = _converted({key: value for key, value in given.items() if value is not None}, "")
    if "config" in values:
        saved = _converted(_read_config(values["config"]), f"{values['config']}: ")
        if values.keys() & {"loa", "model", "models"}:
            saved = {k: v for k, v in saved.items() if k not in ("loa", "model", "models")}
        if values.keys() & {"sheet", "all_sheets"}:
            saved = {k: v for k, v in saved.items() if k not in ("sheet", "all_sheets")}
        for key in saved.keys() & values.keys():
            if key in ("map", "set"):
                values[key] = {
                    k: v for k, v in saved[key].items() if k not in values[key]
                } | values[key]
            elif key in ("ignore", "deny"):
                values[key] = saved[key] + values[key]
        values = saved | values
    options = Options(**values)
    if options.sheet is not None and options.all_sheets:
        raise InputError("Give --sheet or --all-sheets, not both.")
    try:
        b"a".decode(options.encoding or "utf-8", "ignore")
    except (LookupError, UnicodeError):
        raise InputError(f"--encoding {options.encoding!r} is unknown: try cp1250.") from None
    return options


def _converted(given: Mapping[str, Any], where: str) -> dict[str, Any]:
    known = {option.name: option.metadata["convert"] for option in fields(Options)}
    values = {}
    for key, value in given.items():
        name = key.lstrip("-").replace("-", "_")
        if name not in known or name in values or (where and name == "config"):
            raise InputError(
                f"{where}{key!r} is not an option, or is repeated.{suggest(key, known)}"
            )
        try:
            values[name] = known[name](value)
        except InputError:
            raise
        except ValueError as error:
            flag = f"--{name.replace('_', '-')}"
            raise InputError(f"{where}{flag} is {value!r}: give {error}.") from None
    if "loa" in values and "model" in values:
        raise InputError(f"{where}Give --loa or --model, not both.")
    return values


def _read_config(path: str) -> dict[str, Any]:
    from shearcli.read.stream import ByteSource
    from shearcli.read.yaml_beams import read_yaml

    content = read_yaml(ByteSource(path), None, []).plain() or {}
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold options and their values, such as `loa: II`.")
    return {key: value for key, value in content.items() if value is not None}


def on_mean_basis(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options of `validate`: no partial factors, whatever a shared config file says."""
    if str(given.get("basis") or "mean").casefold() != "mean":
        raise InputError("validate compares with tests, on the mean basis: leave out --basis.")
    return {
        **given,
        "basis": "mean",
        **dict.fromkeys(("gamma_v", "gamma_c", "gamma_s", "gamma_frp"), 1),
    }
