"""The calculation sheet of one beam: the same code as any run, with its arithmetic traced."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from shearcli.beams import COLUMNS, Array, Basis, Beams, Member, Outcome, Symbol
from shearcli.beams.member_columns import RATING
from shearcli.beams.trace import Node, labelled
from shearcli.beams.us_steps import in_us_units
from shearcli.beams.us_words import in_words_of
from shearcli.commands.assess import Assessed
from shearcli.commands.explain_inputs import Input, inputs_of
from shearcli.commands.explain_member import MemberSheet, member_sheet
from shearcli.commands.explain_worst import Elsewhere, Worst
from shearcli.errors import InputError, suggest
from shearcli.members.sections.batch import MemberBatch
from shearcli.models import glossary
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR, Check
from shearcli.models.engine import Choice, evaluate
from shearcli.models.model import Model
from shearcli.models.registry import LEVELS, get_model
from shearcli.read.inventory import Batch
from shearcli.read.values.cells import is_blank
from shearcli.read.values.unfactored import FACTORS
from shearcli.run.note_meanings import note_meanings
from shearcli.run.run import Run, outcome_of

ACTIONS = {
    Symbol.V_chord: "compression chord",
    Symbol.V_web: "cracked web",
    Symbol.V_dowel: "dowel action",
    Symbol.V_stirrups: "web reinforcement",
    Symbol.V_fibres: "fibres",
    "V_tendons": "tendons",
}
# The values that each other check adds to a sheet, after those of shear.
LATER = {check: {*check.reported} for check in OTHER_CHECKS}
LATER[BENDING].add(Symbol.V_flexure)
# Values that no column holds, shown where a step uses them.
WORKED_OUT = (
    "M_region",
    "M_anchored",
    "transfers",
    "As_other",
    "size_As",
    "d_other",
    "link_cover",
    "size_Asw",
    "to_end",
    "M_control",
    "transfers_control",
    "bonded_gain",
)
UNFACTORED = [f"{load}_{kind}" for load in "VM" for kind in FACTORS] + ["V_part"]
LISTED = (*COLUMNS, *UNFACTORED, *RATING, "fck_deck", "bonded_share", "V_relief", "M_tension")
IDS_FOR_HINTS = 20_000


@dataclass
class Sheet:
    """What the calculation sheet of one section shows."""

    batch: Batch
    outcome: Outcome
    result: dict[str, Any]  # its row of results, as in `Result.rows`
    model: Model | None
    inputs: list[Input]
    constants: list[Node]
    steps: list[Node]
    checks: dict[Check, list[Node]]  # the further steps of each other check
    notes: dict[str, str]
    shares: dict[str, float]
    member: MemberSheet | None = None
    worst: dict[Check, Worst] = field(default_factory=dict)  # along its member or girder
    elsewhere: dict[Check, "Sheet"] = field(default_factory=dict)  # where that is another section

    @property
    def guards(self) -> list[str]:
        """The guards whose assessment the sheet shows."""
        return sorted(flag.code for flag, _ in self.outcome.of_kind("guard"))

    @property
    def slenderness(self) -> float:
        """a/d as entered or, where the row gives no shear span, as assumed."""
        m = Member(self.batch.beams, Basis())
        with np.errstate(all="ignore"):
            return float((np.where(m.has_span, m.a_given, self.outcome[Symbol.a]) / m.d)[0])

    @property
    def mechanism(self) -> str:
        """What the governing mechanism means, in a sentence."""
        meanings = glossary.mechanisms([self.model] if self.model else [])
        return meanings.get(self.result["governing"], "")


def make_sheet(run: Run, batch: Batch, origins: Mapping[str, str] = {}) -> Sheet:
    """Builds the sheet of the one row in `batch`. `origins` are those of values with no cell."""
    if not (isinstance(batch, MemberBatch) and batch.rebuild and batch.at[0, "x"] is not None):
        return _section_sheet(run, batch, origins)
    batch, member = member_sheet(run, batch)
    sheet = _section_sheet(run, batch, member.origins)
    sheet.member, sheet.result = member, sheet.result | member.verdict
    add_worst_sections(run, sheet, member.worst, member.elsewhere)
    return sheet


def add_worst_sections(
    run: Run, sheet: Sheet, worst: dict[Check, Worst], elsewhere: Mapping[Check, Elsewhere]
) -> None:
    """Gives a sheet the worst section in each check, and the steps of those that lie elsewhere."""
    sheet.worst = worst
    sheet.elsewhere = {c: _section_sheet(run, *each, only=c) for c, each in elsewhere.items()}


def _section_sheet(
    run: Run, batch: Batch, origins: Mapping[str, str], only: Check | None = None
) -> Sheet:
    """With `only`, its steps are all that this check rests on, and no others."""
    traced = Beams(1, batch.beams.columns, batch.beams.texts, traced=True)
    outcome = outcome_of(batch, replace(run.basis, detail=True), run.choice, traced)
    result = Assessed(run, batch, outcome, table=False).rows.row(0, named=True)
    nodes, checks = _parts(outcome.roots)
    if only is SHEAR:
        checks = {}
    elif only:
        nodes, checks = _steps(r for r in outcome.roots if _symbol(r) in only.reported), {}
    if run.options.units == "us":
        nodes = [*map(in_us_units, nodes)]
        checks = {check: [*map(in_us_units, steps)] for check, steps in checks.items()}
    given = [n for part in (nodes, *checks.values()) for n in part if n.op == "given"]
    used = {n.label.column for n in given if n.label}
    meanings, notes = note_meanings(run, partial(_gives, batch)), dict[str, str]()
    for flag, _ in sorted(outcome.of_kind("note"), key=lambda item: item[0]):
        why = f" Here: {in_words_of(run.options.units, flag.text)}." if flag.text else ""
        notes[flag.code] = notes.get(flag.code, meanings.get(flag.code, "")) + why
    shares = {name: float(outcome[symbol][0]) for symbol, name in ACTIONS.items()}
    if not shares["cracked web"] > 0 and shares["compression chord"] > 0:
        shares = {
            "concrete" if name == "compression chord" else name: v for name, v in shares.items()
        }
    return Sheet(
        batch,
        outcome,
        result,
        get_model(result["model"]) if result["model"] else None,
        inputs_of(batch, origins, [*LISTED, *(n for n in WORKED_OUT if n in used)], run.options),
        [n for n in given if n.label and not n.label.column],
        [node for node in nodes if node.op != "given" and not _repeats_a_share(node)],
        {c: steps for c, part in checks.items() if (steps := [n for n in part if n.op != "given"])},
        notes,
        {name: value for name, value in shares.items() if value > 0},
    )


def _gives(batch: Batch, name: str) -> bool:
    """Whether the user gave this input for the one row in `batch`."""
    return batch.inventory.is_set(name) or not is_blank(batch.text(name)[0] or "")


def _symbol(node: Node) -> str:
    return node.label.symbol if node.label else ""


def _steps(roots: Iterable[Node]) -> list[Node]:
    # Under a guard, a symbol can have two values: as entered, and as changed.
    return list({(_symbol(n), f"{n.value:.9g}"): n for n in labelled(roots)}.values())


def _parts(roots: Sequence[Node]) -> tuple[list[Node], dict[Check, list[Node]]]:
    """The steps for shear, which read towards V_Rd, and those that each other check adds."""
    # A slab's V_flexure is part of its own model.
    bent = any(_symbol(root) == Symbol.M_Rd for root in roots)
    later = {
        c: [r for r in roots if _symbol(r) in symbols]
        for c, symbols in LATER.items()
        if bent or c is not BENDING
    }
    first = [root for root in roots if not any(root in part for part in later.values())]
    shown = sorted(first, key=lambda root: _symbol(root) == Symbol.V_Rd)
    shear, parts = _steps(shown), {}
    for check, part in later.items():
        before, shown = len(_steps(shown)), shown + part
        parts[check] = _steps(shown)[before:]
    return shear, parts


def _repeats_a_share(node: Node) -> bool:
    """Whether a share is just another step's value, and so needs no line of its own."""
    assert node.label is not None
    return node.label.symbol in ACTIONS and node.op == "step" and node.args[0].label is not None


def resistance_curve(run: Run, sheet: Sheet) -> tuple[Array, Array]:
    """V_Rd of the same beam against a/d; NaN where the model does not apply."""
    assert sheet.model is not None
    ratio = sheet.slenderness
    marks = [2.499, 2.5, *([ratio] if np.isfinite(ratio) else [])]
    ratios = np.unique([*np.linspace(min(1, *marks), max(7, *marks), 49), *marks])
    beams = sheet.batch.beams.take(np.zeros(len(ratios), dtype=np.intp))
    beams = beams.replace(a=None, span=None, V_relief=None, model=None, a_d=ratios)
    choice = Choice(sheet.model.name, dispatch=sheet.model.name in LEVELS.values())
    return ratios, evaluate(beams, replace(run.basis, other_checks=False), choice)["V_Rd"]


def refuse_unknown(wanted: Iterable[str], known: Iterable[str], seen: list[str], noun: str) -> None:
    """Raises an InputError for an id that is `wanted` and not `known`. `seen` are the first ids."""
    for name in sorted(set(wanted) - set(known)):
        hint = suggest(name, seen) or f" The first ids are {', '.join(seen[:3])}."
        raise InputError(f"No {noun} has the id {name!r}.{hint if seen else ''}")


def sheets_named(run: Run, name: str) -> list[Sheet]:
    """The sheet of every beam with this id."""
    rows, seen, spellings = [], list[str](), [name, unicodedata.normalize("NFC", name)]
    for batch in run.batches():
        seen += batch.ids.head(IDS_FOR_HINTS - len(seen)).to_list()
        rows += [batch.take(np.array([index])) for index in batch.ids.is_in(spellings).arg_true()]
    refuse_unknown([name], [name] * len(rows), seen, "beam")
    return [make_sheet(run, row) for row in rows]
