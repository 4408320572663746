"""The columns that an inventory of decks adds to a rating: the girder, and what it was given."""

import polars as pl

from shearcli.commands.rate.trial import Rated
from shearcli.members.girders.live import shares_of
from shearcli.run.result_columns import quantity


def numbers_used(rated: Rated, system: str) -> list[pl.Series]:
    """What was worked out or typed for each governing section; of strands, before any debonding."""
    beams = rated.as_drawn or rated.batch.beams
    (shear, bending), (lane, _) = shares_of(rated.batch.beams, rated.vehicle)
    return [
        *(quantity(name, beams[name], "mm", system) for name in ("b", "transfer_length")),
        quantity("Ap", beams["Ap"], "mm²", system),
        *(quantity(name, beams[name], "kN/m", system) for name in ("g", "g_surfacing")),
        quantity("df_V", shear),
        quantity("df_M", bending),
        quantity("df_lane", lane),
        quantity("P", beams["P"], "kN", system),
    ]


def with_girders(table: pl.DataFrame, girders: pl.Series) -> pl.DataFrame:
    """The table with the column `girder`. Where the user has one, a deck's rows fill that."""
    own = next((name for name in table.columns if name.casefold() == girders.name), None)
    return table.with_columns(girders.fill_null(table[own]).alias(own) if own else girders)


def girder_name(deck: pl.Expr, girder: pl.Expr) -> pl.Expr:
    """How summaries name a girder, as in "B1 (exterior)". A typed one is its id alone."""
    return (deck + " (" + girder + ")").fill_null(deck)
