"""One run of a command: its options, its inputs, and the model and basis that they choose."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Protocol, TypeAlias

import numpy as np

from shearcli.beams import Basis, Beams, Mask, Note, Outcome
from shearcli.beams.basis import FACTORS
from shearcli.beams.outcome import REFUSALS
from shearcli.errors import InputError
from shearcli.members.sections.batch import batch_of
from shearcli.members.sections.governing import governing
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.checks import in_the_verdict
from shearcli.models.checks.check import SHEAR, Check
from shearcli.models.engine import Choice, evaluate
from shearcli.models.registry import LEVELS
from shearcli.read.formats.opening import Source
from shearcli.read.inventory import Batch
from shearcli.run.input_doubts import InputDoubts
from shearcli.run.inputs import Inputs
from shearcli.run.notices import Say
from shearcli.run.open_questions import QUESTIONS, note_open_questions
from shearcli.run.option_values import tables
from shearcli.run.options import Options

Part: TypeAlias = Batch | LoadedSections


class Run:
    """What every command starts from. `progress` may wrap the parts, to show how far it has got."""

    def __init__(
        self, sources: Sequence[Source], options: Options, say: Say, *, rating: bool = False
    ) -> None:
        self.options, limit = options, options.max_utilisation
        self.basis = _basis(options, along_members=bool(options.forces) or rating)
        asked = options.average_stirrups and "average_stirrups" in options.given
        if asked and not self.basis.average_stirrups:
            raise InputError(
                "--average-stirrups needs the zones of a member: give --forces FILE or --vehicles."
            )
        name = str(options.model or options.loa or LEVELS["II"])
        self.choice = Choice(name, not options.model, min(limit, 1))
        # A stricter limit is for shear alone; the other checks fail above 1.
        self.limits = dict.fromkeys(in_the_verdict(self.basis), max(limit, 1)) | {SHEAR: limit}
        kind = Inputs
        if options.forces:  # loaded late, to start quickly
            from shearcli.run.member_inputs import MemberInputs

            kind = MemberInputs
        elif rating:
            from shearcli.run.girder_inputs import GirderInputs

            kind = GirderInputs
        self.sources = sources
        say = (lambda _: None) if options.late_doubts else say  # the first reading said it all
        self.inputs = kind(sources, options, self.basis, say, rating)
        self.doubts = InputDoubts(self.inputs, [*sources, *tables(options.forces)])
        self.progress: Callable[[Iterator[Any]], Iterator[Any]] = iter

    @property
    def noun(self) -> str:
        """What a row of the results is."""
        if self.inputs.rating:
            return "rating"
        return "section" if self.options.all_rows and self.options.forces else "beam"

    def refuse_averaging(self, what: str) -> None:
        """Stops `what`, which takes each zone's own stirrups, if the run is to average them."""
        if self.basis.average_stirrups:
            origin = self.options.origin("average_stirrups")
            raise InputError(f"{what} takes each zone's own stirrups: leave out {origin}.")

    def parts(self) -> Iterator[Part]:
        """The rows for the models, a chunk at a time."""
        return self.progress(self.inputs.parts(self.choice))

    def batches(self) -> Iterator[Batch]:
        """A row for each beam; of a member, the row that governs."""
        return (p if isinstance(p, Batch) else self.assessed(p)[0] for p in self.parts())

    def assessed(
        self, part: Part, model: str | None = None, *, all_rows: bool = False
    ) -> tuple[Batch, Outcome]:
        """The rows to report, and their outcome. `model` overrides the run's and each row's own."""
        choice = Choice(model, forced=True) if model else self.choice
        if isinstance(part, Batch):
            return part, outcome_of(part, self.basis, choice)
        part = LoadedSections(part.states, choice) if model else part
        outcome = self.of_members(part)
        if all_rows:
            return batch_of(part, np.arange(outcome.size)), outcome
        return governing(part, outcome, self.options.deny)

    def over(self, outcome: Outcome) -> dict[Check, Mask]:
        """The rows that exceed each limit. A typed limit is met as it is printed."""
        return {
            check: outcome[check.column] > limit * (1 if limit == 1 else 1 + 1e-9)
            for check, limit in self.limits.items()
            if check.column in outcome.values
        }

    def of_members(self, sections: LoadedSections) -> Outcome:
        """The outcome of every section, with a note on the failures that rest on a bound."""

        def failing(outcome: Outcome) -> Mask:
            return np.asarray(
                np.logical_or.reduce([outcome.refused & False, *self.over(outcome).values()])
            )

        fails = failing(outcome := outcome_of(sections, self.basis, sections.choice))
        excess = np.fmax.reduce(
            [outcome[check.column][fails] / limit for check, limit in self.limits.items()]
        )
        rows = np.flatnonzero(fails)
        if least := sections.states.at_least(rows, excess):
            members, again = least[0], LoadedSections(least[1], sections.choice)
            proven = members[again.member[failing(outcome_of(again, self.basis, again.choice))]]
            unproven = np.isin(sections.member, np.setdiff1d(members, proven))
            outcome.note(Note.FAILS_BETWEEN, fails & unproven)
        return outcome


def _basis(o: Options, *, along_members: bool) -> Basis:
    accidental, guards, annex = o.situation == "accidental", not o.as_published, None
    defaults = list(FACTORS["mean" if o.basis == "mean" else o.situation])
    if o.annex is not None:
        from shearcli.read.annexes.annex_file import read_annex

        annex = read_annex(str(o.annex))
        for at, name in enumerate(("gamma_c", "gamma_s") if o.basis == "design" else (), 1):
            defaults[at] = annex.number(name + "_accidental" * accidental) or defaults[at]
    given = (o.gamma_v, o.gamma_c, o.gamma_s, o.gamma_frp)
    v, c, s, frp = (typed or default for typed, default in zip(given, defaults, strict=True))
    basis = Basis(o.basis == "design", v, c, s, frp, accidental, o.fatigue, guards, annex=annex)
    basis = replace(basis, compatibility_torsion=o.compatibility_torsion)
    basis = replace(basis, average_stirrups=o.average_stirrups and along_members)
    return replace(basis, detail=o.detail, shear_only=o.shear_only)


class Assessable(Protocol):
    """Beams for a model, with what their reader or their member found wrong with them."""

    beams: Beams
    faults: Outcome


def outcome_of(
    batch: Assessable, basis: Basis, choice: Choice, beams: Beams | None = None
) -> Outcome:
    """The reader's findings, and the model's for the rows that the reader let through."""
    beams = beams or batch.beams
    outcome = Outcome(beams.size)
    rows = np.flatnonzero(~batch.faults.refused)
    outcome.put(rows, evaluate(beams.subset(rows), basis, choice))
    for flag, mask in batch.faults.flags.items():
        outcome.flag(flag, mask if flag.kind in REFUSALS else mask & ~outcome.refused)
    if beams.any(*QUESTIONS):
        quick = replace(basis, detail=False)

        def fails(some: Beams) -> Mask:
            return evaluate(some, quick, choice).where("failed")

        note_open_questions(beams, outcome, fails, outcome.where("failed"))
    return outcome
