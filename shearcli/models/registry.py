"""Finds the models: every module here with a MODELS tuple, and other packages' entry points."""

import pkgutil
import re
from functools import cache
from importlib import import_module

import shearcli.models
from shearcli.errors import InputError, suggest
from shearcli.models.loa import levels
from shearcli.models.model import Model

ENTRY_POINT = "shearcli.models"
LEVELS = {"0": "loa-0", "I": "loa-1", "II": "loa-2", "III": "loa-3"}


@cache
def built_in() -> dict[str, Model]:
    """The package's models by name: the four levels first, then the rest alphabetically."""
    modules = pkgutil.walk_packages(shearcli.models.__path__, "shearcli.models.")
    models = [m for info in modules for m in getattr(import_module(info.name), "MODELS", ())]
    models.sort(key=lambda model: (model.name not in LEVELS.values(), model.name))
    return {model.name: model for model in models}


@cache
def _plugins() -> dict[str, Model]:
    from importlib.metadata import entry_points

    plugins: dict[str, Model] = {}
    for point in entry_points(group=ENTRY_POINT):
        try:
            model = point.load()
        except Exception as error:  # another package's code can fail in any way
            text = f"The model {point.value} does not load ({error}): repair or uninstall it."
            raise InputError(text) from error
        if not isinstance(model, Model) or model.name in built_in() | plugins:
            raise InputError(f"{point.value} must be a shearcli Model with a name of its own.")
        plugins[model.name] = model
    return plugins


def all_models() -> dict[str, Model]:
    """The built-in models and those of installed plug-ins, by name."""
    return built_in() | _plugins()


def level_name(text: str) -> str | None:
    """The name of the model for a level such as II, 2 or LoA II; None for other text."""
    level = re.sub(r"^LOA[\s_-]*", "", text.strip().upper())
    return LEVELS.get(level) or (f"loa-{level}" if level in ("1", "2", "3") else None)


def find_model(text: str) -> Model | None:
    """The model that a name or a level stands for; None if there is none."""
    name = level_name(text) or text.strip().casefold()
    # The other models, and other packages, are loaded only when they are asked for.
    if name in LEVELS.values():
        return next(model for model in levels.MODELS if model.name == name)
    return built_in().get(name) or _plugins().get(text.strip()) or _plugins().get(name)


def _called(text: str) -> list[str]:
    """The models that go by this name: EC2, Eurocode, EN 1992 or ACI 318."""

    def key(words: str) -> str:
        return re.sub(r"[\W_]", "", words.casefold())

    models, wanted = all_models().values(), key(text)
    by_name = [m.name for m in models if key(m.name).startswith(wanted)]
    others = [m.name for m in models if wanted in key(m.title) or key(m.source).startswith(wanted)]
    return by_name or others if len(wanted) > 1 else []


def get_model(text: str) -> Model:
    """The model that a name or a level stands for; raises InputError, with a hint, if none."""
    model = find_model(text)
    if model is None:
        named = " or ".join(_called(text)[:4])
        hint = f" Did you mean {named}?" if named else suggest(text, all_models())
        raise InputError(f"There is no model {text!r}.{hint} `shear models` lists them.")
    return model
