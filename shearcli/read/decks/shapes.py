"""Reads the files of standard precast sections."""

import math
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from shearcli.beams.units import find_unit
from shearcli.errors import InputError
from shearcli.read.formats.yaml_beams import yaml_content

_POWERS = {"area": 2, "inertia": 4}


class Shape(NamedTuple):
    """A precast section, in mm. Only a box has a `box_top`, the thickness of its top flange."""

    name: str
    depth: float
    web: float
    bottom_width: float
    bottom_thickness: float
    top_width: float
    area: float
    inertia: float
    centroid: float  # above the soffit
    box_top: float = math.nan


def shape_key(name: str) -> str:
    """A name for comparing, so that Type IV, IV and AASHTO-IV are one."""
    return re.sub(r"^(?:aashto|pci)?(?:type)?(?=.)", "", re.sub(r"[\s_-]", "", name.casefold()))


def _shape(file: str, name: str, figures: object, size: float) -> Shape:
    keys = Shape._fields[1:]
    try:
        assert isinstance(figures, dict)
        values = {key: float(text) * size ** _POWERS.get(key, 1) for key, text in figures.items()}
        shape = Shape(name, **values)
    except (AssertionError, TypeError, ValueError):
        raise InputError(
            f"{file}: {name} must give a number for each of {', '.join(keys[:-1])}, "
            "and for a box box_top."
        ) from None
    outline = shape.depth * max(shape.bottom_width, shape.top_width)
    fits = (
        100 < shape.depth < 6000
        and 0 < shape.web <= shape.bottom_width
        and 0 < shape.bottom_thickness < shape.depth > shape.centroid > 0
        and 0.8 * shape.web * shape.depth <= shape.area <= outline
        and 1 / 20 < shape.inertia / shape.area / shape.depth**2 < 1 / 4
    )
    if not fits:
        raise InputError(f"{file}: the figures of {name} do not fit each other: check their units.")
    return shape


def _in_file(file: str) -> list[Shape]:
    content = yaml_content(file)
    stated = content.get("units") if isinstance(content, dict) else None
    unit = find_unit(str(stated))
    if not isinstance(content, dict) or unit is None or unit.dimension != "length":
        raise InputError(
            f"{file} is not a file of shapes: start it with `units: mm` or `units: in`."
        )
    named = ((str(name), figures) for name, figures in content.items() if name != "units")
    return [_shape(file, name, figures, unit.factor) for name, figures in named]


@cache
def _built_in() -> list[Shape]:
    return _in_file(str(Path(__file__).with_suffix(".yaml")))


def read_shapes(*own: str) -> dict[str, Shape]:
    """The built-in sections and those of the user's `own` files, which win, by `shape_key`."""
    every = (*_built_in(), *(shape for file in own for shape in _in_file(file)))
    return {shape_key(shape.name): shape for shape in every}
