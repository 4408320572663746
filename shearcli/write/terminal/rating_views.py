"""What `shear rate` shows on a terminal."""

import re

from rich.console import Console
from rich.text import Text

from shearcli.beams.units import output_unit
from shearcli.commands.rate.columns import TONS
from shearcli.commands.rate.ranking import Ranking
from shearcli.run.run import Run
from shearcli.run.tally import SHOWN_WHOLE
from shearcli.write import text
from shearcli.write.terminal.views import MARKS, closing, heading
from shearcli.write.terminal.widgets import (
    STYLES,
    Cell,
    NoteKeys,
    filled_table,
    paragraph,
    status,
    table,
)

SCOPE = (
    "Line girders: settlement and temperature are yours to allow for, and skew in a typed df_V. "
    "The factor covers only the checks in the column checks."
)


def show_ranking(console: Console, run: Run, ranking: Ranking) -> None:
    """The bridges or the ratings, lowest first."""
    title = "Lowest rating factor (! fails, ? is not verified)"
    heading(console, run, title if ranking.baseline else None, filter(None, ranking.models))
    for line in run.inputs.loads:
        paragraph(console, line, "dim")
    keys = NoteKeys()
    (_side_by_side if ranking.baseline else _ranked)(console, run, ranking, keys)
    keys.legend(console, run, ranking.notes)
    closing(console, ranking, "Not rated")
    paragraph(console, SCOPE, "dim")


def _title(count: int, what: str) -> str:
    if count > SHOWN_WHOLE:
        return f"The {SHOWN_WHOLE} lowest of {count:,} {what}"
    return f"{what.capitalize()}, lowest first"


def _ranked(console: Console, run: Run, ranking: Ranking, keys: NoteKeys) -> None:
    name, system = run.options.group_by, run.options.units
    rows, title = ranking.bridges(), f"by {name}" if name else "members"
    if not name and ranking.rows <= SHOWN_WHOLE:
        rows = ranking.first.rows.sort("rating_factor", nulls_last=True, maintain_order=True)
        title = "ratings"
    headers = [name or "", "id", "vehicle", "model", ">factor", f">safe {TONS[system][0]}"]
    headers.append(f">post {TONS[system][0]}")
    headers += ["verdict", "governing", f">x {output_unit('m', system).name}", "notes"]
    lines: list[list[Cell]] = [
        [
            row["group"] if name else "",
            re.sub(r" \((in|ex)terior\)$", r" \1t.", row["id"]),  # the table is wide enough
            row["vehicle"] or "",
            row["model"] if row["model"] not in (None, run.choice.name) else "",
            text.rating(row["rating_factor"]),
            *(text.fixed(row[n] and row[n] // 0.1 / 10) for n in ("safe_load", "posting_load")),
            status(row["verdict"]),
            row["governing"] or "",
            text.fixed(row["x"], 2),
            keys(row["notes"]),
        ]
        for row in rows.head(SHOWN_WHOLE).iter_rows(named=True)
    ]
    filled_table(console, headers, lines, _title(rows.height, title))


def _side_by_side(console: Console, run: Run, ranking: Ranking, _: NoteKeys) -> None:
    rows = ranking.compared()
    lines: list[list[Cell]] = [
        [
            row["group"],
            *(
                Text(text.rating(row[f"rating_factor_{name}"]) + MARKS[word], STYLES[word])
                for name in ranking.models
                for word in [row[f"status_{name}"]]
            ),
        ]
        for row in rows.head(SHOWN_WHOLE).iter_rows(named=True)
    ]
    name = run.options.group_by
    headers = [name or "id", *(f">{model}" for model in ranking.models)]
    table(console, headers, lines, _title(rows.height, f"by {name}" if name else "members"))
