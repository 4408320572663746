"""The manual's generated tables. `python -m tests.manual` rewrites them."""

import re

from shearcli.beams.annex import EVERY_FORMULA, PARAMETERS
from shearcli.beams.deck_columns import DECK
from shearcli.beams.member_columns import ALONG, DRAWN, FORCES, RATING
from shearcli.beams.units import output_column
from shearcli.models import glossary
from shearcli.models.registry import built_in
from shearcli.write.tables.template import column_table
from tests.evidence import FROM_DATA, calibration, table
from tests.files import DATA, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GENERATED = re.compile(r"(<!-- generated: (\S+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)


def code(names):
    return ", ".join(f"`{name}`" for name in names.split(", ")) if names else ""


def columns():
    parts = []
    for (group,), rows in column_table().group_by("group", maintain_order=True):
        lines = [(code(n), u, m, a, code(also)) for n, _, u, m, a, also in rows.rows()]
        headers = ["Column", "Unit", "Meaning", "Allowed", "Also"]
        parts.append(f"\n## {group[0].upper()}{group[1:]}\n\n{table(headers, lines)}")
    return "".join(parts)


def member_columns(*groups):
    listed = [column for group in groups for column in group.values()]
    lines = [
        (code(n), u, m, a, code(also)) for n, _, u, m, a, also in column_table("si", listed).rows()
    ]
    return lambda: "\n" + table(["Column", "Unit", "Meaning", "Allowed", "Also"], lines)


def meanings(title, find):
    return lambda: table([title, "Meaning"], [(code(k), v) for k, v in find(built_in().values())])


def annex():
    def formula(parameter):
        more = ", ".join(parameter.names.split()[len(EVERY_FORMULA.split()) :])
        return f"also with {code(more)}" if more else "yes" if parameter.names else "no"

    rows = [
        (code(n), p.meaning, p.clause, f"`{p.recommended}`", formula(p))
        for n, p in PARAMETERS.items()
    ]
    names = code(", ".join(EVERY_FORMULA.split()))
    return f"\nAny formula may use {names}.\n\n" + table(
        ["Parameter", "Meaning", "Clause", "Recommended", "Formula"], rows
    )


TABLES = {
    "annex": annex,
    "columns": columns,
    "schedule": member_columns(ALONG, DRAWN),
    "forces": member_columns(FORCES),
    "rating": member_columns(RATING),
    "decks": member_columns(DECK),
    "calibration": calibration,
    "notes": meanings("Note", lambda models: sorted(glossary.notes(models).items())),
    "mechanisms": meanings("Mechanism", lambda models: glossary.mechanisms(models).items()),
    "details": meanings(
        "Column",
        lambda models: [
            (output_column(d.column, d.unit, "si")[0], d.help) for d in glossary.details(models)
        ],
    ),
}


def refreshed(text):
    def replace(match):
        if match[2] in FROM_DATA and not DATA.is_dir():
            return match[0]
        return match[1] + (TABLES | FROM_DATA)[match[2]]() + match[4]

    return GENERATED.sub(replace, text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text()))
