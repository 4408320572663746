"""The commands `models`, `columns` and `vehicles`, which list what there is."""

import sys
from typing import TYPE_CHECKING

from shearcli.cli.common.command import WRITING, command
from shearcli.run.options import Options

if TYPE_CHECKING:
    import polars as pl


@command(None, *WRITING)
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
    None,
    *("units", "members", "rating", *WRITING),
    rating="List those of an inventory to rate instead.",
    members="List those of a schedule and a force table instead.",
)
def columns(options: Options) -> int:
    """List the input columns, with their units."""
    from shearcli.beams import COLUMNS
    from shearcli.write.tables.member_template import MEMBER_COLUMNS, RATING_COLUMNS
    from shearcli.write.tables.template import column_table

    listed = MEMBER_COLUMNS if options.members else COLUMNS.values()
    table = column_table(options.units, RATING_COLUMNS if options.rating else listed)
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, group, unit, meaning, allowed, also in table.rows():
        text = f"{meaning}{f': {allowed}' if allowed else ''}.{f' Also {also}.' if also else ''}"
        groups.setdefault(group, []).append((f"{name} [{unit}]" if unit else name, text))
    return _list(options, table, groups)


@command(None, "units", *WRITING)
def vehicles(options: Options) -> int:
    """List the built-in vehicles, with their load factors and sources."""
    import polars as pl

    from shearcli.commands.rate import loads
    from shearcli.read.vehicles.vehicle_file import built_in, read_vehicle

    listed, factors = list(map(read_vehicle, built_in())), ("permanent", "surfacing", "live")
    rows = [
        (
            v.name,
            v.title,
            loads.axles(v, options.units),
            loads.impact(v),
            *(v.factors[k].value for k in factors),
            v.source,
        )
        for v in listed
    ]
    names = ["vehicle", "title", "loads", "impact", *factors, "source"]
    shown = [
        (v.name, f"{v.title}. {v.source}.\n{loads.describe(v, options.units).partition(': ')[2]}")
        for v in listed
    ]
    return _list(options, pl.DataFrame(rows, schema=names, orient="row"), {"": shown})


def _list(options: Options, table: "pl.DataFrame", groups: dict[str, list[tuple[str, str]]]) -> int:
    from shearcli.cli.common.delivery import Delivery
    from shearcli.write.tables.formats import choose_format
    from shearcli.write.terminal.widgets import definitions

    with Delivery([], options) as delivery:
        default = "table" if sys.stdout.isatty() else "csv"
        kind = choose_format(options.output, options.format, default)
        delivery.file = delivery.open(options.output)
        if kind == "table":
            delivery.show(lambda console: definitions(console, groups))
        else:
            delivery.write(delivery.file, kind, [table], name="List")
    return 0
