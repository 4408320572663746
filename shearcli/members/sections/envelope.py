"""The envelope of one member's forces and its resistances, for a chart or a table."""

import numpy as np
import polars as pl

from shearcli.beams import Outcome, Symbol
from shearcli.members.sections.loading import LoadedSections
from shearcli.models.checks.check import SHEAR


def envelope(sections: LoadedSections, outcome: Outcome, **least: np.ndarray) -> pl.DataFrame:
    """A row for each side of each station, in N and mm, with the sign that V_Ed has.

    V_max and V_min are of the shear checked. V_Rd and `utilisation` are those of the station's
    most utilised state. M_Rd_sagging and M_Rd_hogging go with M_max and M_min. Each further
    keyword is a value for each state, of which the least at the station is kept.
    """
    states, beams, checked = sections.states, sections.beams, outcome[Symbol.V_checked]
    condition = beams.get("condition", 1)
    columns = {
        "x": sections.x,
        "V": np.copysign(
            np.where(np.isnan(checked), states.V, checked), states.V * states.printed_sign
        ),
        "M": states.M,
        "V_Rd": np.where(beams.given("struts_only"), np.nan, condition * outcome[Symbol.V_Rd]),
        "M_Rd": np.where(sections.hogging, -1, 1) * condition * outcome[Symbol.M_Rd],
        "utilisation": outcome[SHEAR.column] / condition,
    }
    rows = pl.DataFrame(columns | least, nan_to_null=True)
    sides = [rows.filter(side).with_columns(side=n) for n, side in enumerate(states.sides())]
    used, M_Rd = pl.col("utilisation").fill_null(np.inf), pl.col("M_Rd")
    stations = (
        pl.concat(sides)
        .group_by("x", "side")
        .agg(
            pl.col("V_Rd", "utilisation").sort_by(used, -pl.col("V_Rd")).last(),
            pl.max("V", "M").name.suffix("_max"),
            pl.min("V", "M").name.suffix("_min"),
            *map(pl.min, least),
            M_Rd_sagging=M_Rd.filter(M_Rd > 0).min(),
            M_Rd_hogging=M_Rd.filter(M_Rd < 0).max(),
        )
    )
    return stations.sort("x", "side").drop("side").unique(maintain_order=True)
