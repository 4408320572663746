"""Runs models on plain numbers, without the reader. Values are in the columns' default units."""

from dataclasses import replace

import numpy as np

from shearcli.beams import COLUMNS, Basis, Beams
from shearcli.beams.basis import FACTORS
from shearcli.models.engine import Choice, evaluate

DESIGN = Basis()
MEAN = Basis(False, *FACTORS["mean"])


def make_beams(traced=False, **values):
    size = max(np.size(value) for value in values.values())
    columns, texts = {}, {}
    for name, value in values.items():
        column, cells = COLUMNS[name], np.broadcast_to(value, size)
        if column.si:
            numbers = cells.astype(float) * column.unit().factor
            blank = (numbers == 0) & column.zero_is_none & (not column.keep_zero)
            columns[name] = np.where(blank, np.nan, numbers)
        else:
            known = list(column.choices) or texts.setdefault(name, sorted(set(cells) - {""}))
            columns[name] = np.array([known.index(c) if c in known else np.nan for c in cells])
    return Beams(size, columns, texts, traced=traced)


def run(model, basis=DESIGN, *, traced=False, **values):
    """The Outcome of exactly this model, in N and mm, with every step's values."""
    return evaluate(make_beams(traced, **values), replace(basis, detail=True), Choice(model))


def codes(outcome, kind):
    return {flag.code for flag, _ in outcome.of_kind(kind)}
