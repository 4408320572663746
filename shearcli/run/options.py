"""Every option, declared once for the command line, the config file and the Python functions.

Options come in groups, and each command takes some of the groups.
This module loads nothing heavy, because `shear --help` needs it.
"""

# ruff: noqa: E501

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from types import MappingProxyType
from typing import (
    TYPE_CHECKING,
    Any,
    Literal,
    NamedTuple,
    TypeAlias,
    TypeVar,
    dataclass_transform,
    get_args,
)

from shearcli.run import option_values as read
from shearcli.shell import quoted

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

T = TypeVar("T")
MODEL, BASIS, READING, OUTPUT = "Model", "Basis and factors", "Reading the input", "Output"
GATE, DOCUMENT, RELIABILITY, MEMBERS = "Verdict", "Document", "Reliability", "Whole members"
RATING = "Rating"
_MAPS = ("Web width=bw", "rho=rho_l[-]", "N=-N_Ed", "column_J=d", "col=column_shape{1:circular,2:rectangular}")  # fmt: skip
Table: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | pl.DataFrame | Mapping[str, Any]"
Format = Literal["table", "csv", "csv-excel", "xlsx", "json", "jsonl", "parquet", "markdown", "html", "docx", "pdf", "github", "md"]  # fmt: skip


class Option(NamedTuple):
    """How one option appears in --help, and how its value is read."""

    heading: str  # in --help
    placeholder: str  # none makes a switch; one that ends in ... can be repeated; a|b lists choices
    help: str
    convert: Callable[[Any], Any]


def option(heading: str, placeholder: str, text: str, convert: Callable[[Any], Any] = read.text, *, default: Any, kw_only: bool = True) -> Any:  # fmt: skip
    """Declares an option: its place in --help, its default, and how its text is read."""
    declared = {"option": Option(heading, placeholder, text, convert)}
    return field(default_factory=lambda: default, kw_only=kw_only, metadata=declared)


@dataclass_transform(kw_only_default=True, field_specifiers=(option,))
def _typed(cls: type[T]) -> type[T]:
    """A dataclass, whose keywords editors and mypy then know. Only Options is ever made."""
    cls.__doc__ = cls.__doc__ or "Some options."  # or dataclass takes a millisecond to write one
    return dataclass(cls, init=cls.__name__ == "Options", repr=False, eq=False)


_factor = read.number_between(1, 5)  # below 1 it is a slip, or a strength reduction factor φ
_lower_factor = read.number_between(0.3, 1.5)


# fmt: off
@_typed
class _Level:
    loa: str | int | None = option(MODEL, "0|I|II|III|auto", "Level of approximation (default II).", read.level, default=None, kw_only=False)
    model: str | None = option(MODEL, "NAME", "Exactly this model; see `shear models`.", read.model, default=None)


@_typed
class _Method:
    fatigue: Literal["fracture", "mc2010"] = option(MODEL, "", "The method for fatigue.", default="fracture")
    as_published: bool = option(MODEL, "", "Switch the guards off, to compare with the papers.", read.switch, default=False)
    annex: str | os.PathLike[str] | None = option(BASIS, "NAME", "The national annex to EN 1992-1-1:2004: de, de-bridges, uk, fr, or your own YAML file.", default=None)


@_typed
class _Strengths:
    basis: Literal["design", "mean"] = option(BASIS, "", "mean has mean strengths and no partial factors.", default="design")


@_typed
class _Factors(_Method):
    situation: Literal["persistent", "accidental"] = option(BASIS, "", "Sets the partial factors.", default="persistent")
    gamma_v: float | None = option(BASIS, "FACTOR", "For the concrete's share of shear (1.4).", _factor, default=None)
    gamma_c: float | None = option(BASIS, "FACTOR", "For concrete (1.5).", _factor, default=None)
    gamma_s: float | None = option(BASIS, "FACTOR", "For steel (1.15).", _factor, default=None)
    gamma_frp: float | None = option(BASIS, "FACTOR", "For FRP (1.5).", _factor, default=None)
    compatibility_torsion: bool = option(GATE, "", "The torsion comes only from stiffness, and equilibrium does not need it: leave it out.", read.switch, default=False)


@_typed
class _ShearOnly:
    shear_only: bool = option(GATE, "", "Leave bending, the tie and torsion out of the verdict.", read.switch, default=False)


@_typed
class _Averaging:
    average_stirrups: bool = option(MODEL, "", "Along a member or a girder, count the mean of the stirrups that the crack crosses.", read.switch, default=False)


@_typed
class Reading:
    """How an input is read."""

    sheet: str | None = option(READING, "NAME", "The sheet to read.", default=None)
    all_sheets: bool = option(READING, "", "Read every sheet that holds a table of beams.", read.switch, default=False)
    map: Mapping[str, str] = option(READING, "HEADER=COLUMN...", f"Read your column as ours: {', '.join(map(quoted, _MAPS))}.", read.pairs, default={})
    set: Mapping[str, str | float] = option(READING, "COLUMN=VALUE...", "Fill blank cells and absent columns: fyw=500.", read.pairs, default={})
    ignore: Sequence[str] = option(READING, "NAME...", "Set aside a column, column_J, sheet:NAME or a text outside the table.", read.items, default=())
    words: Sequence[str] = option(READING, "FILE...", "Your office's own headers, as a word list.", read.items, default=())
    units: Literal["si", "us"] = option(READING, "", "For the output, and for input that names no unit.", default="si")
    decimal: Literal["point", "comma", ".", ","] | None = option(READING, "point|comma", "The decimal mark, where the file does not settle it.", default=None)
    encoding: str | None = option(READING, "NAME", "The encoding of a text file, such as cp1250.", default=None)
    config: str | os.PathLike[str] | None = option(READING, "FILE", "Any of these options, in YAML.", default=None)
    as_drawn: bool = option(READING, "", "Rows have top and bottom bars and flanges, and are turned over where M_Ed hogs.", read.switch, default=False)


@_typed
class _ForceTable(Reading):
    forces: "Table | Sequence[Table]" = option(MEMBERS, "FILE...", "A force table, such as an analysis program's export. The input is then a schedule of members.", read.tables, default=())
    forces_sheet: str | None = option(MEMBERS, "NAME", "The one sheet of forces to read.", default=None)
    program: str | None = option(MEMBERS, "NAME", "The table's layout, if it is not recognised: etabs, sap2000, csibridge, midas, robot, saf, plain, or your own YAML file.", default=None)
    force_units: str | None = option(MEMBERS, "FORCE,LENGTH", "The units of a force table that states none, such as kN,m.", default=None)
    moment_sign: Literal["sagging", "hogging"] | None = option(MEMBERS, "", "What a positive moment is in the force table.", default=None)
    axial_sign: Literal["compression", "tension"] | None = option(MEMBERS, "", "What a positive axial force is there.", default=None)
    prestress_in_forces: Literal["none", "secondary", "all"] | None = option(MEMBERS, "", "What the forces already hold of the prestress.", default=None)


@_typed
class WithForces(_ForceTable):
    """The same, with a force table and the cases to check."""

    cases: str | Sequence[str] = option(MEMBERS, "PATTERN...", f"The cases to check, such as {quoted('ULS*')} (default: all combinations).", read.items, default=())
    combine: Mapping[str, str] | str | Sequence[str] = option(MEMBERS, "NAME=SUM...", f"Build a combination: {quoted('ULS=1.35*Dead+1.5*Live')}.", read.pairs, default={})


@_typed
class _AllRows:
    all_rows: bool = option(MEMBERS, "", "A result for every station and case, not one a member.", read.switch, default=False)


@_typed
class _Rating:
    vehicles: str | Sequence[str] = option(RATING, "A,B,C...", "The vehicles to rate: built in (see `shear vehicles`), or your own YAML files.", read.words, default=())
    shapes: Sequence[str] = option(RATING, "FILE...", "Your own precast sections, for girder_shape.", read.items, default=())
    min_rating: float = option(RATING, "FACTOR", "The rating factor that passes (1).", read.number_between(0.01, 20), default=1.0)
    permanent: str | Sequence[str] = option(RATING, "CASE...", "In a force table, the unfactored permanent cases. They are added.", read.items, default=())
    surfacing: str | Sequence[str] = option(RATING, "CASE...", "Likewise those of the surfacing.", read.items, default=())
    secondary: str | Sequence[str] = option(RATING, "CASE...", "Likewise those of the prestress, which take a factor of 1.", read.items, default=())
    live: str | Sequence[str] = option(RATING, "CASE...", "The unfactored live cases, with their impact. Each is rated, and the worst counts.", read.items, default=())
    gamma_g: float | None = option(RATING, "FACTOR", "For the permanent load, in place of the vehicle's own factor.", _factor, default=None)
    gamma_g_low: float | None = option(RATING, "FACTOR", "The same where less of it is worse.", _lower_factor, default=None)
    gamma_surfacing: float | None = option(RATING, "FACTOR", "For the surfacing.", _factor, default=None)
    gamma_surfacing_low: float | None = option(RATING, "FACTOR", "The same where less of it is worse.", _lower_factor, default=None)
    gamma_q: float | None = option(RATING, "FACTOR", "For the live load.", _factor, default=None)
    impact: float | str | None = option(RATING, "SHARE", "The impact, in place of the vehicle's own: a share such as 0.2, phi_2 or phi_3.", read.impact, default=None)
    load_scale: float | None = option(RATING, "FACTOR", "A factor on the whole vehicle, such as α of LM71.", read.number_between(0.3, 3), default=None)
    stations: int = option(RATING, "N", "The least number of parts into which stations divide a span (20).", read.whole(20, 200), default=20)


@_typed
class _Grouped:
    group_by: str | None = option(OUTPUT, "COLUMN", "Summarise by this column, such as bridge.", default=None)


@_typed
class _Detail:
    detail: bool = option(OUTPUT, "", "Add the intermediate quantities and each action's share.", read.switch, default=False)


@_typed
class _Models:
    models: Sequence[str] = option(MODEL, "A,B,C", "The models to set side by side.", read.models, default=())


@_typed
class _Baseline(_Models):
    baseline: str | None = option(MODEL, "NAME", "The model that ratios refer to (default: the first design code).", read.model, default=None)


@_typed
class _Sampling:
    target_beta: float = option(RELIABILITY, "BETA", "The reliability index to reach (3.8).", read.number_between(0.5, 8), default=3.8)
    samples: int = option(RELIABILITY, "N", "Samples a beam for the check of FORM (500); 0 for none.", read.whole(0, 1_000_000), default=500)
    seed: int = option(RELIABILITY, "N", "The seed of the sampling (0).", read.whole(0, 2**32), default=0)


@_typed
class DesignOptions(_Level, _Strengths, _Factors, _ShearOnly, WithForces):
    """The options of `design`."""


@_typed
class AssessOptions(DesignOptions, _Averaging, _Grouped, _Detail, _AllRows):
    """The options of `assess`."""


@_typed
class CompareOptions(_Baseline, _Grouped, _Strengths, _Factors, _ShearOnly, WithForces, _Averaging, _AllRows):
    """The options of `compare`."""


@_typed
class RateOptions(_Rating, _Level, _Baseline, _Grouped, _Strengths, _Factors, _ShearOnly, _ForceTable, _Averaging):
    """The options of `rate`."""


@_typed
class ValidateOptions(_Level, _Models, _Grouped, _Strengths, _Method, Reading):
    """The options of `validate`."""


@_typed
class ReliabilityOptions(_Level, _Sampling, _Factors, _ShearOnly, WithForces, _AllRows):
    """The options of `reliability`."""


@_typed
class CalibrateOptions(_Level, _Models, _Sampling, _Factors, WithForces):
    """The options of `calibrate`."""


@_typed
class CheckOptions(DesignOptions, _Averaging, _Detail, _Rating):
    """The options of `check`."""

    strict: bool = option(GATE, "", "Pass only if every column and sheet is read, or set aside by name.", read.switch, default=False)
    max_utilisation: float = option(GATE, "LIMIT", "Fail above this utilisation (1).", read.number_between(0.01, 10), default=1.0)
    deny: Sequence[str] = option(GATE, "NOTE...", "Fail a beam that carries this note.", read.words, default=())
    known: "str | os.PathLike[str] | pd.DataFrame | pl.DataFrame | None" = option(GATE, "FILE", "Earlier results: only new and worsened failures fail the run.", read.table, default=None)


@_typed
class ExplainOptions(DesignOptions, _Averaging, _Rating):
    """The options of `explain`."""

    title: str | None = option(DOCUMENT, "TEXT", "The document's title.", default=None)
    project: str | None = option(DOCUMENT, "TEXT", "For the title block: the project.", default=None)
    author: str | None = option(DOCUMENT, "NAME", "Who made the calculation.", default=None)
    checker: str | None = option(DOCUMENT, "NAME", "Who checked it.", default=None)
    revision: str | None = option(DOCUMENT, "TEXT", "Its revision.", default=None)


@_typed
class ReportOptions(ExplainOptions, _Grouped, _Sampling, _Baseline):
    """The options of `report`."""

    worst: int | None = option(DOCUMENT, "N", "Calculation sheets for the N most utilised beams.", read.whole(0, 500), default=None)
    ids: Sequence[str] = option(DOCUMENT, "A,B,C...", "Calculation sheets for these beams.", read.words, default=())
    reliability: bool = option(RELIABILITY, "", "Add the reliability index of each beam.", read.switch, default=False)


@_typed
class Options(ReportOptions, CheckOptions, _AllRows):
    """The options of any run. Those declared here are for the command line alone."""

    members: bool = option(MEMBERS, "", "For a schedule and a force table.", read.switch, default=False)
    rating: bool = option(RATING, "", "For an inventory to rate.", read.switch, default=False)
    output: str | None = option(OUTPUT, "FILE", "Write to this file; its extension gives the format.", default=None)
    format: Format | None = option(OUTPUT, "table|csv|csv-excel|xlsx|json|jsonl|parquet|markdown", "By default a table on a terminal, and CSV in a pipe. csv-excel is CSV whose accents Excel shows rightly.", default=None)
    mechanisms: str | None = option(OUTPUT, "FILE", "Write the governing-mechanism table to this file.", default=None)
    junit: str | None = option(OUTPUT, "FILE", "Write a JUnit XML report.", default=None)
    plot: str | None = option(OUTPUT, "FILE", "Draw the ratios, as PNG or SVG.", default=None)

    given = frozenset[str]()  # those that the call itself names, not its config file
    saved = MappingProxyType[str, Any]({})  # the values that hold from its config file
    late_doubts = MappingProxyType[int, Any]({})  # those that a first reading found too late, by input

    def config_of(self, name: str, item: str | None = None) -> str:
        """The name of the config file if this option, or this item of it, comes from there."""
        saved = name in self.saved and (item is None or item in self.saved[name])
        return os.path.basename(self.config) if saved and self.config else ""  # noqa: PTH119

    def origin(self, name: str, item: str | None = None) -> str:
        """Where an option was given, for a document: as its flag, or in the config file."""
        config = self.config_of(name, item)
        return f"{config}, {name}" if config else f"--{name.replace('_', '-')}"

    @property
    def rates(self) -> bool:
        """Whether check, explain, report and inspect are about a rating."""
        asked = any(FLAGS[name].heading == RATING for name in self.given & FLAGS.keys())
        return bool(self.vehicles or self.live or asked)
# fmt: on


def _with_choices(declared: Option, kind: Any, default: Any) -> Option:
    """An option whose type is a Literal takes those words, and its help lists them."""
    choices = [word for part in (kind, *get_args(kind)) for word in get_args(part)]
    if not (choices := [word for word in choices if isinstance(word, str)]):
        return declared
    text = f"{declared.help} Default: {default}." if default else declared.help
    return Option(declared.heading, declared.placeholder or "|".join(choices), text, read.one_of(*choices))  # fmt: skip


DEFAULTS = vars(Options())
FLAGS = {
    f.name: _with_choices(f.metadata["option"], f.type, DEFAULTS[f.name]) for f in fields(Options)
}


def names_of(group: type) -> list[str]:
    """The names of the options in a group, in the order in which it lists its parts."""
    return [name for part in group.__mro__ for name in vars(part).get("__annotations__", ())]
