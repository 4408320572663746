"""Makes a Python function of a command: its beams, its own options, and its warnings."""

import inspect
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from inspect import Parameter
from traceback import walk_stack
from typing import Any, ParamSpec, Protocol, TypeAlias, TypeVar, cast, overload

import pandas as pd
import polars as pl

from shearcli.errors import InputError, InputWarning
from shearcli.run.config import load_options, on_mean_basis, run_with
from shearcli.run.notices import Notice
from shearcli.run.options import DEFAULTS, FLAGS, Options, ValidateOptions, names_of
from shearcli.run.run import Run

One: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Mapping[str, Any]
Beams: TypeAlias = One | pl.DataFrame | Sequence[One | pl.DataFrame]
P = ParamSpec("P")
T = TypeVar("T")
U = TypeVar("U")
Polars_co = TypeVar("Polars_co", covariant=True)
Pandas_co = TypeVar("Pandas_co", covariant=True)
_FILE_OPTIONS = ("output", "format", "mechanisms", "junit", "plot")


def warn(text: str) -> None:
    """Gives an InputWarning that points at the caller's own line."""
    modules = [
        frame.f_globals.get("__name__", "") for frame, _ in walk_stack(inspect.currentframe())
    ]
    ours = [at for at, name in enumerate(modules) if name.startswith("shearcli.")]
    warnings.warn(text, InputWarning, stacklevel=ours[-1] + 2)


def _say(notice: Notice) -> None:
    if notice.loud:
        warn(notice.text)


def _tables(given: Any) -> list[Any]:
    """Paths and DataFrames. A dict is one row, or holds columns; a list of dicts is one table."""
    listed = list(given) if isinstance(given, list | tuple) else [given]
    if isinstance(given, Mapping) and any(map(pd.api.types.is_list_like, given.values())):
        try:
            return [pd.DataFrame(dict(given))]
        except ValueError as error:
            raise InputError(f"The dict's columns make no table ({error}): check them.") from None
    if listed and all(isinstance(row, Mapping) for row in listed):
        return [pd.DataFrame([dict(row) for row in listed], dtype=object)]
    kinds = (str, os.PathLike, pd.DataFrame, pl.DataFrame)
    if not listed or not all(isinstance(table, kinds) for table in listed):
        raise InputError(
            "Give a path, a DataFrame, or a list of them; or a dict or a list of dicts."
        )
    return listed


def call(
    group: type,
    work: Callable[[Run], T],
    beams: Beams,
    positional: Sequence[Any],
    given: dict[str, Any],
    rating: bool | None = False,
) -> T:
    """Does the `work` of a command whose options are `group`. With None, they say if it rates."""
    command, sources = group.__name__.removesuffix("Options").lower(), _tables(beams)
    if positional[1:] or (positional and "loa" in given):
        raise TypeError(f"{command}() takes its options as keywords, each once")
    given = dict(zip(["loa"], positional, strict=False)) | given
    for name in given.keys() & _FILE_OPTIONS:
        raise InputError(f"{name} is for the command line: save the DataFrame that is returned.")
    stray = [name for name in given if name in FLAGS and name not in names_of(group)]
    stray = [name for name in stray if given[name] is not None]
    if isinstance(forces := given.get("forces"), Mapping | list) and forces:
        given["forces"] = _tables(forces)
    options = load_options(**(on_mean_basis(given) if group is ValidateOptions else given))
    for name in stray:
        warn(f"{name} is not an option of shearcli.{command}: leave it out, or see help(shearcli).")
    # These would change the verdict. The limit has always set the level that `auto` takes.
    for name in {"deny", "strict", *["max_utilisation"] * (options.loa != "auto")} & set(stray):
        setattr(options, name, getattr(load_options(config=options.config), name))

    def attempt(options: Options) -> T:
        run = Run(sources, options, _say, rating=options.rates if rating is None else rating)
        done = work(run)
        for line in run.inputs.advice:
            warn(line)
        return done

    return run_with(attempt, options)


class Function(Protocol[P, Polars_co, Pandas_co]):
    """A function of some beams and a group of options. It answers a polars DataFrame in kind."""

    @overload
    def __call__(self, beams: pl.DataFrame, *args: P.args, **options: P.kwargs) -> Polars_co: ...

    @overload
    def __call__(
        self, beams: One | Sequence[One | pl.DataFrame], *args: P.args, **options: P.kwargs
    ) -> Pandas_co: ...


def with_options(function: Callable[..., T], group: type) -> Callable[..., T]:
    """Shows a group's options as the keywords of a function, to help() and to editors."""
    plain, declared = inspect.signature(function), {each.name: each for each in fields(group)}
    first = [p for p in plain.parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    keywords = [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY if declared[name].kw_only or first[1:] else first[0].kind,
            default=DEFAULTS[name],
            annotation=declared[name].type,
        )
        for name in names_of(group)
    ]
    keywords.sort(key=lambda parameter: parameter.kind)
    vars(function)["__signature__"] = plain.replace(parameters=[*first, *keywords])
    return function


def command(
    group: Callable[P, object], for_pandas: Callable[[T], U], rating: bool | None = False
) -> Callable[[Callable[[Run], T]], Function[P, T, U]]:
    """Turns a function of a run into one of `beams`, whose keywords mypy then knows.

    Its result goes through `for_pandas`, unless `beams` is a polars DataFrame.
    """
    assert isinstance(group, type)

    def decorate(work: Callable[[Run], T]) -> Function[P, T, U]:
        def function(beams: Beams, *positional: Any, **given: Any) -> T | U:
            done = call(group, work, beams, positional, given, rating)
            return done if isinstance(beams, pl.DataFrame) else for_pandas(done)

        for name in ("__module__", "__name__", "__qualname__", "__doc__"):
            setattr(function, name, getattr(work, name))
        function.__annotations__["return"] = for_pandas.__annotations__["return"]
        return cast("Function[P, T, U]", with_options(function, group))

    return decorate
