"""The commands `models` and `columns`, which list what there is."""

import sys
from typing import TYPE_CHECKING

from shearcli.cli.common.command import WRITING, command
from shearcli.run.options import Options

if TYPE_CHECKING:
    import polars as pl


@command(*WRITING)
def models(options: Options) -> int:
    """List the models, with their sources and scope."""
    import polars as pl

    from shearcli.models.registry import all_models

    rows = [(m.name, m.title, m.source, m.scope, m.needs) for m in all_models().values()]
    names = ["model", "title", "source", "scope", "needs"]
    shown = [
        (name, f"{title}. {source}.\n{scope}. Needs {needs}.")
        for name, title, source, scope, needs in rows
    ]
    return _list(options, pl.DataFrame(rows, schema=names, orient="row"), {"": shown})


@command(
    "units", "members", *WRITING, members="List those of a schedule and a force table instead."
)
def columns(options: Options) -> int:
    """List the input columns, with their units."""
    from shearcli.write.tables.member_template import MEMBER_COLUMNS
    from shearcli.write.tables.template import column_table

    table = (
        column_table(options.units, MEMBER_COLUMNS)
        if options.members
        else column_table(options.units)
    )
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, group, unit, meaning, allowed, also in table.rows():
        text = f"{meaning}{f': {allowed}' if allowed else ''}.{f' Also {also}.' if also else ''}"
        groups.setdefault(group, []).append((f"{name} [{unit}]" if unit else name, text))
    return _list(options, table, groups)


def _list(options: Options, table: "pl.DataFrame", groups: dict[str, list[tuple[str, str]]]) -> int:
    from shearcli.cli.common.delivery import Delivery
    from shearcli.write.tables.formats import choose_format, write_tables
    from shearcli.write.terminal.widgets import definitions

    with Delivery([], options) as delivery:
        default = "table" if sys.stdout.isatty() else "csv"
        kind = choose_format(options.output, options.format, default)
        delivery.file = delivery.open(options.output)
        if kind == "table":
            delivery.show(lambda console: definitions(console, groups))
        else:
            write_tables(delivery.file, kind, [table], name="List")
    return 0
