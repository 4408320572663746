"""Turns what was given for an option into its value. A ValueError says what it should be."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any


def text(value: Any) -> str:
    """One value, as text."""
    if isinstance(value, list | tuple | dict):
        raise ValueError("one value")
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def one_of(*choices: str) -> Callable[[Any], str]:
    """A reader that takes only these words, in any case."""

    def convert(value: Any) -> str:
        if (word := text(value).strip().casefold()) not in choices:
            raise ValueError(f"{', '.join(choices[:-1])} or {choices[-1]}".removeprefix(" or "))
        return word

    return convert


def switch(value: Any) -> bool:
    """True or false, also written yes, no, on or off."""
    return one_of("true", "false", "yes", "no", "on", "off")(value) in ("true", "yes", "on")


def number_between(low: float, high: float) -> Callable[[Any], float]:
    """A reader of numbers from `low` to `high`."""

    def convert(value: Any) -> float:
        try:
            number = float(text(value))
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            form = ", with a decimal point" * ("," in str(value))
            form += ", as a share and not a percentage" * ("%" in str(value))
            raise ValueError(f"a number from {low:,.10g} to {high:,.10g}{form}")
        return number

    return convert


def whole(low: int, high: int) -> Callable[[Any], int]:
    """A reader of whole numbers from `low` to `high`."""
    return lambda value: int(number_between(low, high)(value))


def impact(value: Any) -> float | str:
    """A share of the load, or the name of a dynamic factor."""
    try:
        return (
            one_of("phi_2", "phi_3")(value)
            if "phi" in text(value).casefold()
            else number_between(0, 1)(value)
        )
    except ValueError:
        raise ValueError("a share from 0 to 1, phi_2 or phi_3") from None


def level(value: Any) -> str:
    """The name of the model for a level of approximation, or auto."""
    from shearcli.models.registry import find_model, level_name

    name = "auto" if text(value).casefold() == "auto" else level_name(text(value))
    if name is None:
        other = "; a model's name goes after --model" * bool(find_model(text(value)))
        raise ValueError(f"0, I, II, III or auto{other}")
    return name


def items(value: Any) -> tuple[str, ...]:
    """One value or a list of them, as texts."""
    return tuple(map(text, value if isinstance(value, list | tuple) else [value]))


def table(value: Any) -> Any:
    """A path, or from Python also a DataFrame."""
    return value if hasattr(value, "columns") else text(value)


def tables(value: Any) -> tuple[Any, ...]:
    """One of those, or a list of them."""
    return tuple(map(table, value if isinstance(value, list | tuple) else [value]))


def words(value: Any) -> tuple[str, ...]:
    """The same, with each text split at its commas."""
    return tuple(word.strip() for item in items(value) for word in item.split(",") if word.strip())


def pairs(value: Any) -> dict[str, str]:
    """NAME=VALUE texts, or a mapping, as a dict of texts."""
    if isinstance(value, Mapping):
        return {str(key): "" if item is None else text(item) for key, item in value.items()}
    values: dict[str, str] = {}
    for item in items(value):
        left, equals, right = (part.strip() for part in item.rpartition("="))
        if not (equals and left) or values.setdefault(left, right) != right:
            raise ValueError("NAME=VALUE, each name once")
    return values


def model(value: Any) -> str:
    """The registered name of a model."""
    from shearcli.models.registry import get_model

    return get_model(text(value)).name


def models(value: Any) -> tuple[str, ...]:
    """The registered names of a list of models."""
    return tuple(map(model, words(value)))
