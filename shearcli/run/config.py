"""Gathers the options of a run from the command line or Python, and from a config file."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any, TypeVar

from shearcli.errors import DoubtCameLateError, InputError, suggest
from shearcli.run.options import FLAGS, MEMBERS, Options

T = TypeVar("T")
_OF_MEMBERS = {n for n, flag in FLAGS.items() if flag.heading == MEMBERS} - {"forces", "members"}
_OF_CASES = {"permanent", "surfacing", "secondary", "live"}


def load_options(**given: Any) -> Options:
    """Builds the options from `given`, over any config file. None means not given."""
    values = _converted({key: value for key, value in given.items() if value is not None}, "")
    kept: dict[str, Any] = {}
    if "config" in values:
        saved = _converted(_read_config(values["config"]), f"{values['config']}: ")
        if values.keys() & {"loa", "model", "models"}:
            saved = {k: v for k, v in saved.items() if k not in ("loa", "model", "models")}
        if values.keys() & {"sheet", "all_sheets"}:
            saved = {k: v for k, v in saved.items() if k not in ("sheet", "all_sheets")}
        kept = {key: value for key, value in saved.items() if key not in values}
        for key in saved.keys() & values.keys():
            if key in ("map", "set"):
                kept[key] = {k: v for k, v in saved[key].items() if k not in values[key]}
                values[key] = kept[key] | values[key]
            elif key in ("ignore", "deny"):
                kept[key] = saved[key]
                values[key] = saved[key] + values[key]
        values = saved | values
    options = Options()
    vars(options).update(values, given=frozenset(key for key in given if given[key] is not None))
    vars(options).update(saved=kept)
    if options.sheet is not None and options.all_sheets:
        raise InputError("Give --sheet or --all-sheets, not both.")
    for name in sorted(options.given & _OF_MEMBERS) if not options.forces else ():
        raise InputError(
            f"--{name.replace('_', '-')} is for a force table: give --forces FILE too."
        )
    for name in sorted(options.given & _OF_CASES) if not options.forces else ():
        raise InputError(f"--{name} names cases of a force table: give --forces FILE too.")
    try:
        b"a".decode(options.encoding or "utf-8", "ignore")
    except (LookupError, UnicodeError):
        raise InputError(f"--encoding {options.encoding!r} is unknown: try cp1250.") from None
    return options


def run_with(work: Callable[[Options], T], options: Options) -> T:
    """Runs a command, and runs it again if a doubt about a long input was found too late."""
    try:
        return work(copy(options))
    except DoubtCameLateError as late:
        (options.late_doubts,) = late.args
        return work(options)


def _converted(given: Mapping[str, Any], where: str) -> dict[str, Any]:
    values = {}
    for key, value in given.items():
        name = key.lstrip("-").replace("-", "_")
        if name not in FLAGS or name in values or (where and name == "config"):
            raise InputError(
                f"{where}{key!r} is not an option, or is repeated.{suggest(key, FLAGS)}"
            )
        try:
            values[name] = FLAGS[name].convert(value)
        except InputError:
            raise
        except ValueError as error:
            flag = f"--{name.replace('_', '-')}"
            value = " ".join(map(str, value)) if isinstance(value, list) and not where else value
            raise InputError(f"{where}{flag} is {value!r}: give {error}.") from None
    if "loa" in values and "model" in values:
        raise InputError(f"{where}Give --loa or --model, not both.")
    return values


def _read_config(path: str) -> dict[str, Any]:
    from shearcli.read.formats.yaml_beams import yaml_content

    content = yaml_content(path) or {}
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold options and their values, such as `loa: II`.")
    return {key: value for key, value in content.items() if value is not None}


def on_mean_basis(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options of `validate`: no partial factors, whatever a shared config file says."""
    if str(given.get("basis") or "mean").casefold() != "mean":
        raise InputError("validate compares with tests, on the mean basis: leave out --basis.")
    if given.get("forces") is not None:
        raise InputError("validate takes tested beams, each with its V_test: leave out forces.")
    return {
        **given,
        "forces": (),
        "basis": "mean",
        **dict.fromkeys(("gamma_v", "gamma_c", "gamma_s", "gamma_frp"), 1),
    }
