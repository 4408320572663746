"""One run of a command: its options, its inputs, and the model and basis that they choose."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shearcli.beams import Basis, Beams, Outcome
from shearcli.beams.basis import FACTORS
from shearcli.beams.outcome import REFUSALS
from shearcli.models.engine import Choice, evaluate
from shearcli.read.doubts.account import Doubt
from shearcli.read.formats.opening import Source
from shearcli.read.inventory import Batch
from shearcli.run.inputs import Inputs
from shearcli.run.notices import Say, doubts_of
from shearcli.run.options import Options


class Run:
    def __init__(self, sources: Sequence[Source], options: Options, say: Say) -> None:
        self.options, self.basis = options, _basis(options)
        name = str(options.model or options.loa or "loa-2")
        self.choice = Choice(name, not options.model, min(options.max_utilisation, 1))
        self.inputs = Inputs(sources, options, self.basis, say)

    def doubts(self) -> list[Doubt]:
        return doubts_of(self.inputs.tables, self.options)


def _basis(o: Options) -> Basis:
    defaults = FACTORS["mean" if o.basis == "mean" else o.situation]
    given = (o.gamma_v, o.gamma_c, o.gamma_s, o.gamma_frp)
    v, c, s, frp = (own or default for own, default in zip(given, defaults, strict=True))
    accidental, guards = o.situation == "accidental", not o.as_published
    basis = Basis(o.basis == "design", v, c, s, frp, accidental, o.fatigue, guards)
    return replace(basis, detail=o.detail, shear_only=o.shear_only)


def outcome_of(batch: Batch, basis: Basis, choice: Choice, beams: Beams | None = None) -> Outcome:
    """The reader's findings, and the model's for the rows that the reader let through."""
    beams = beams or batch.beams
    outcome = Outcome(beams.size)
    rows = np.flatnonzero(~batch.faults.refused)
    outcome.put(rows, evaluate(beams.subset(rows), basis, choice))
    for flag, mask in batch.faults.flags.items():
        outcome.flag(flag, mask if flag.kind in REFUSALS else mask & ~outcome.refused)
    return outcome
