"""The opening of a member's sheet in words and tables, for every format."""

import math
from collections.abc import Callable

import polars as pl

from shearcli.beams.units import output_unit
from shearcli.commands.explain_member import ForceRow, MemberSheet
from shearcli.commands.explain_worst import Worst
from shearcli.commands.explain_zones import ZoneTable
from shearcli.models.checks.check import Check
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents.blocks import Block, Heading, Paragraph, Span, Table, Text

MOST_STATIONS = 24
BAR = 20  # characters, for a utilisation of 1
STATIONS = "Shear checked along the member, with the force table's sign"
SOURCES = "Forces in the table, with sagging and compression positive"


def place(run: Run, x: float, case: str | None) -> str:
    """A station, given in mm, and its case, in the run's units."""
    unit = output_unit("m", run.options.units)
    return f"x = {round(x / unit.factor, 3):g} {unit.name}" + (f" under {case}" if case else "")


def opening(run: Run, member: MemberSheet) -> str:
    """Which section the sheet shows."""
    at = member.at
    sentences = [
        f"{text.count(at['sections'], 'section')} checked. The sheet is that of the one that "
        f"governs: {place(run, at['x'], at['case'])}, {at['face']}."
    ]
    if not math.isnan(member.control_x):
        sentences.append(f"It takes its shear from {place(run, member.control_x, None)}.")
    return " ".join(sentences)


def zones(run: Run, schedule: ZoneTable) -> list[Block]:
    """The rows of the schedule that make up the member, each with its stretch."""
    length = output_unit("m", run.options.units)
    rows: list[list[Text]] = [
        [
            *(f"{x / length.factor:.2f}" for x in (zone.low, zone.high)),
            ", ".join(zone.values),
            Span(zone.place, "quiet"),
        ]
        for zone in schedule.zones
    ]
    headers = [f">from {length.name}", f">to {length.name}", "values, as written", "from"]
    blocks: list[Block] = [
        Heading("Zones", aside="A zone replaces only the values that it gives" * (len(rows) > 1)),
        Table(headers, rows, (1, 1, 9, 1.2)),
    ]
    more = schedule.total - len(rows)
    return blocks + [Paragraph(f"{more:,} more zones are left out.", quiet=True)] * bool(more)


def worst_stations(run: Run, worst: dict[Check, Worst], aside: str = "") -> list[Block]:
    """Where each check is worst, with its load and its resistance there."""
    length, rows = output_unit("m", run.options.units), list[list[Text]]()
    for check, each in worst.items():
        (x, case), unit = each.place, output_unit(check.unit, run.options.units)
        sides = [f"{value / unit.factor:.1f} {unit.name}" for value in each.compared]
        sides += [""] * (2 - len(sides))  # torsion has no single resistance
        where = f"{x / length.factor:.2f}", case or "", each.batch.at[0, "face"]
        rows.append([check.noun, *where, *sides, text.utilisation(each.utilisation)])
    headers = ["check", f">x {length.name}", "case", "face", ">load", ">resistance", ">util."]
    table = Table(headers, rows, (1.4, 1, 4, 1.3, 2, 2, 1))
    return [Heading("The worst station in each check", aside=aside), table] if rows else []


def stations(run: Run, envelope: pl.DataFrame) -> Table:
    """An envelope as a table, with each station's utilisation or else its rating factor.

    Of many stations, it has the worst of each stretch.
    """
    length, force = (output_unit(si, run.options.units) for si in ("m", "kN"))
    rated, stretch = "factor" in envelope, pl.int_range(pl.len()) * MOST_STATIONS // pl.len()
    worse = -pl.col("factor") if rated else pl.col("utilisation").fill_null(math.inf)
    rows = envelope.with_columns(stretch=stretch).filter(worse == worse.max().over("stretch"))
    lines = [
        [
            f"{row['x'] / length.factor:.2f}",
            *(text.fixed(row[n] and row[n] / force.factor) for n in ("V_max", "V_min", "V_Rd")),
            *([text.rating(row["factor"])] if rated else _with_bar(row["utilisation"])),
        ]
        for row in rows.unique("stretch", maintain_order=True).iter_rows(named=True)
    ]
    headers = [f">x {length.name}", f">V max {force.name}", ">V min", ">V_Rd"]
    headers += [">factor"] if rated else [">util.", ""]
    return Table(headers, lines, [1] * len(headers))


def _with_bar(used: float | None) -> list[str]:
    if used is None:
        return ["", "not assessed"]
    return [text.utilisation(used), "█" * math.ceil(BAR * min(used, 1)) + " fails" * (used > 1)]


def sources(run: Run, rows: list[ForceRow], short: Callable[[str], str]) -> Table:
    """The rows of the force table that a section's forces come from."""
    length = output_unit("m", run.options.units)
    names = list(dict.fromkeys(name for source in rows for name in source.forces))
    units = {n: output_unit("kNm" if n[0] in "MT" else "kN", run.options.units) for n in names}
    headers = ["from", "case", f">x {length.name}"]
    headers += [f">{name[0]} {unit.name}" for name, unit in units.items()]
    lines = []
    for source in rows:
        forces = (f"{source.forces.get(n, 0) / unit.factor:.5g}" for n, unit in units.items())
        lines.append([short(source.place), source.case, f"{source.x / length.factor:.5g}", *forces])
    return Table(headers, lines, [4, 2.5, *[1] * (len(headers) - 2)])
