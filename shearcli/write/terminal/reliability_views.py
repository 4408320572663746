"""What `shear reliability` and `shear calibrate` show on a terminal."""

from typing import Any

import polars as pl
from rich.console import Console

from shearcli.run.provenance import method
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_WHOLE, Tally
from shearcli.write import text
from shearcli.write.terminal.views import closing
from shearcli.write.terminal.widgets import Cell, NoteKeys, paragraph, status, table

CAVEAT = (
    "These are results under the assumptions in the manual's page on reliability, not code values."
)
_SAMPLED = ("beta_sampling", "beta_sampling_error")


def _weightiest(row: dict[str, Any]) -> str:
    alphas = {
        key[6:]: value
        for key, value in row.items()
        if key.startswith("alpha_") and isinstance(value, float)
    }
    return ", ".join(
        f"{name} {alphas[name]:.2f}" for name in sorted(alphas, key=lambda n: -abs(alphas[n]))[:2]
    )


def indices(console: Console, run: Run, tally: Tally) -> None:
    """The reliability index of every beam, or of the least reliable."""
    paragraph(console, f"Reliability against a target β of {run.options.target_beta:g}", "bold")
    paragraph(
        console, method(run) if run.options.loa != "auto" else "The most refined level", "dim"
    )
    console.print()
    rows, keys = tally.first.rows, NoteKeys()
    if tally.rows > SHOWN_WHOLE:
        rows = tally.worst.rows
        paragraph(console, f"The {rows.height} least reliable of {tally.rows:,} beams", "bold")
    lines: list[list[Cell]] = [
        [
            row["id"],
            text.beta(row["beta"]),
            "" if row["Pf"] is None else f"{row['Pf']:.1e}",
            "met" if row["status"] == "pass" else status(row["status"]),
            status(row["verdict"]),
            "±".join(filter(None, (text.fixed(row[name], 2) for name in _SAMPLED))),
            _weightiest(row),
            keys(row["notes"]),
        ]
        for row in rows.iter_rows(named=True)
    ]
    table(
        console, ["id", ">β", ">Pf", "target", "verdict", ">sampled β", "largest α", "notes"], lines
    )
    keys.legend(console, run)
    closing(console, tally)
    paragraph(console, CAVEAT, "dim")


def calibration(console: Console, run: Run, results: pl.DataFrame) -> None:
    """Each model's γ_v and its reliability, before and after."""
    paragraph(console, f"γ_v for a mean β of {run.options.target_beta:g}", "bold")
    paragraph(console, "Each beam is loaded to its design resistance.", "dim")
    console.print()
    lines = []
    for row in results.iter_rows(named=True):
        for when, factor in (("before", "gamma_v_before"), ("after", "gamma_v")):
            start = [row["model"], f"{row['n']:,}", f"{row['left_out']:,}"]
            start = start if when == "before" else [""] * 3
            spread = (
                text.fixed(row[f"beta_{name}_{when}"], 2) for name in ("mean", "sd", "min", "max")
            )
            lines.append([*start, when, text.fixed(row[factor], 2), *spread])
    table(
        console, ["model", ">n", ">left out", "", ">γ_v", ">mean β", ">sd", ">min", ">max"], lines
    )
    console.print()
    for model, message in results.select("model", "message").drop_nulls().rows():
        paragraph(console, f"{model}: {message}.", "yellow")
    paragraph(console, CAVEAT, "dim")
